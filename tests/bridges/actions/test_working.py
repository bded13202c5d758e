"""The actions and factors that a working lists, against statics and EN 1990 Annex A2."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import bridges
from bridges import Launch, Project, launch_envelope, launch_tendons
from bridges.actions.deck_actions import DeckActions
from bridges.actions.inputs import ActionInputs
from bridges.launching.analysis import section_extremes
from bridges.launching.effects import LaunchEffects
from bridges.launching.model import LaunchModel, design_weights
from loads.concurrent import FactorScale
from loads.factored import MOMENT, SHEAR
from loads.factors import Factors
from loads.traffic.effects import TrafficEffects
from models import Deck
from models.analysis.linear import LinearAnalysis
from models.core.working import Place, steps_of
from models.frame.builder import build_model
from tests.working_rules import assert_sound_working

SECTION = {"concrete": {"fck": 40, "E": 35_000}, "A": 6, "Iy": 4, "depth": 2, "centroid": 1.2}
WEIGHT = 150
NOSE = {"length": 26, "weight": 0, "stiffness_ratio": 0.2}


def actions_of(project):
    tables = {key: getattr(project, key) for key in ActionInputs.__dataclass_fields__}
    traffic = TrafficEffects(LinearAnalysis(build_model(project.bridge)))
    return DeckActions(ActionInputs(**tables), traffic, None)


@cache
def two_spans(kind):
    tables = {
        "road": {"traffic": {"carriageway": 7, "footways": [1, 2]}},
        "rail": {
            "traffic": {"tracks": [-2, 2], "models": ["LM71", "SW/2"], "radius": 900, "speed": 120},
            "factors": {"equation": "6.10ab"},
        },
    }
    deck = {"spans": [20, 26], "section": SECTION, "finishes": 30, "bearing_spacing": 4}
    others = {"temperature": {}, "wind": {"pressure": 2}, "settlement": {"supports": 0.01}}
    return actions_of(Project(deck=deck, **others, **tables[kind]))


def values(steps):
    return {step.symbol: step.value for step in steps}


def test_a_moment_is_listed_by_action_with_its_factors():
    deck = {"spans": [20], "section": SECTION, "finishes": 30}
    actions = actions_of(Project(deck=deck, traffic={"carriageway": 3}))
    middle = int(np.abs(actions.stations.x - 10).argmin())
    # One lane: 9 kN/m² on 3 m, and axles of 300 kN at midspan and 1.2 m from it.
    effects = {"M_G1": WEIGHT * 50, "M_G2": 30 * 50, "M_TS": 300 * (5 + 4.4), "M_UDL": 27 * 50}
    ultimate = values(steps_of(actions.extreme_term("ULS", "M", 1, MOMENT, row=middle)))
    assert {key: ultimate[key] for key in effects} == approx(effects)
    assert ultimate["M_Ed"] == approx(1.35 * sum(effects.values()))
    frequent = values(steps_of(actions.extreme_term("frequent", "M", 1, MOMENT, row=middle)))
    assert (frequent["psi_1_TS"], frequent["psi_1_UDL"]) == (0.75, 0.4)
    assert frequent["M_freq_Q"] == approx(0.75 * 2820 + 0.4 * 1350)
    assert "gamma_G_sup" not in frequent


@pytest.mark.parametrize("kind", ["road", "rail"])
@pytest.mark.parametrize("combination", ["ULS", "frequent"])
def test_the_listed_actions_add_up_to_the_envelope(kind, combination):
    actions, random = two_spans(kind), np.random.default_rng(1)
    for quantity in ("M", "V", "T", "R_left"):
        for sign in (1, -1):
            envelope = actions.extreme(combination, quantity, sign)
            for row in random.integers(len(envelope), size=3):
                term = actions.extreme_term(combination, quantity, sign, MOMENT, row=row)
                assert term == approx(envelope[row], abs=1e-4)


@pytest.mark.parametrize("kind", ["road", "rail"])
def test_the_listed_actions_add_up_to_each_concurrent_case(kind):
    actions = two_spans(kind)
    set_C = FactorScale(adverse=1 / 1.35, variable=1.3 / 1.5, set_B=False)
    source, blow = actions.concurrent(("M", "V")), {"A blow": actions.finishes}
    for cases in (
        source.at(9, "ULS"),
        source.at(9, "ULS", scale=set_C),
        source.at(12, "accidental", added=blow),
    ):
        for case in np.random.default_rng(2).integers(len(cases), size=5):
            for of in ("forces", "permanent", "characteristic", "quasi_permanent"):
                assert cases.term(case, "V", SHEAR, of) == approx(getattr(cases, of)[case, 1])


def test_the_long_term_movement_lists_its_temperature():
    deck, temperature = {"spans": [20], "section": SECTION}, {"uniform": [30, 20]}
    project = Project(deck=deck, temperature=temperature | {"bearing_margin": 10})
    found = values(steps_of(actions_of(project).long_term_movement(Place(()), 1)))
    assert (found["d_1K"], found["psi_2_temp"]) == approx((20e-5, 0.5))
    assert found["d_GT"] == approx(0.5 * 40 * 20e-5)


def test_the_uplift_of_a_long_bridge_adds_its_far_spans_together():
    deck = {"spans": [8, *[30] * 13], "section": SECTION}
    results = bridges.run(Project(deck=deck, settlement={"supports": 0}), "bearings")
    check = next(check for check in results.checks if check.part == "S0")
    assert_sound_working(check)
    found = values(check.steps)
    assert found["R_G_span2"] < found["R_G_up"] < 0 < found["R_G_down"] < found["R_G_span1"]
    assert len(found) <= 14


def test_the_listed_actions_add_up_to_the_envelope_of_a_launch():
    actions = {"construction_load": 10, "level_error": 0.02, "gradient": (8, 4)}
    yard = {"distance": 10, "segment_length": 20}
    launch = Launch(nose=NOSE, yard=yard, station_spacing=5, **actions)
    model, x = LaunchModel(Deck(spans=[40, 40], section=SECTION), launch), np.linspace(0, 80, 5)
    extremes, _ = section_extremes(model, x, design_weights(Factors()))
    for name, extreme in extremes.items():
        for place, stage, value in zip(x, extreme.stage, extreme.value, strict=True):
            term = LaunchEffects(model, Factors()).force(name, place, stage, MOMENT)
            assert term == approx(value, abs=1e-3)


def test_overturning_lists_each_weight_with_its_lever_arm():
    nose = {"length": 4, "weight": 10, "stiffness_ratio": 0.2}
    launch = Launch(nose=nose, start=70, end=70, construction_load=8)
    (check,) = launch_envelope(Deck(spans=[40, 40], section=SECTION), launch).checks
    expected = {"W_deck_dst": 30 * WEIGHT, "e_deck_dst": 15, "W_nose_dst": 40, "e_nose_dst": 32}
    expected |= {"W_con_dst": 240, "W_deck_stb": 40 * WEIGHT, "e_deck_stb": 20}
    assert {key: values(check.steps)[key] for key in expected} == approx(expected)


@pytest.mark.parametrize(("limit", "passes"), [(0, False), (5.5, True)])
def test_launch_tension_is_the_stress_against_its_limit(limit, passes):
    tendons = {"strand": "Y1860", "area": 15e-4, "top": 1.9, "bottom": 0.1, "tension_limit": limit}
    prestress = tendons | {"zones": [{"top": 0, "bottom": 0}]}
    launch = Launch(nose=NOSE, start=30, end=30, prestress=prestress)
    check = launch_tendons(Deck(spans=[30], section=SECTION), launch).checks[0]
    stress = WEIGHT * 30**2 / 8 * 1.2 / 4 / 1000
    assert (check.quantity, check.passed) == ("tensile stress", passes)
    assert (check.value, check.limit) == approx((stress, limit))
    assert_sound_working(check)
