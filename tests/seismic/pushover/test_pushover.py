import numpy as np
import pytest

import bridges
from models import AnalysisError, InputError
from models.opensees import stepping
from seismic import PushoverSettings, Seismic, n2_target, pushover_analysis

ACTION = Seismic(agR=3, ground_type="B")
ALONG = PushoverSettings(longitudinal=["uniform"], p_delta=False)


@pytest.mark.parametrize(
    ("T", "qu", "ratio"),
    [(1.0, 3, 1), (0.25, 0.8, 1), (0.25, 2, 1.5), (0.05, 5, 3)],  # Eqs. (B.9) to (B.12), TC = 0.5
)
def test_the_branches_of_annex_b(T, qu, ratio):
    Fy, elastic = 100 * ACTION.elastic(T) / qu, ACTION.displacement(T)
    n2 = n2_target([0, elastic / qu, 1], [0, Fy, Fy], 100, 1, ACTION)
    assert (n2.T_star, n2.target) == pytest.approx((T, ratio * elastic))


def test_cantilevers_with_given_hinges(stick_bridge):
    (curve,) = pushover_analysis(stick_bridge([10, 14]), ACTION, ALONG)
    h = np.array([10, 14])
    dy, Lp = 0.002 * h**2 / 3, 0.1 * h + 0.015 * 500 * 0.03
    du = dy + 0.028 * Lp * (h - Lp / 2)
    assert pytest.approx(np.minimum(curve.d[:, None] / dy, 1) @ (20_000 / h), rel=1e-3) == curve.F
    assert [(e.name, e.event) for e in curve.events] == [
        ("P0", "yield"),
        ("P1", "yield"),
        ("P0", "failure"),
    ]
    assert [e.d for e in curve.events] == pytest.approx([*dy, du[0]], rel=1e-3)
    assert [hinge.theta for hinge in curve.hinges] == pytest.approx(curve.target / h, rel=1e-3)
    assert [hinge.state for hinge in curve.hinges] == ["yielded", "elastic"]
    assert dy[0] < curve.target < dy[1]
    rotation = next(c for c in curve.checks if c.part == "P0")
    assert rotation.utilisation == pytest.approx(
        1.4 * (curve.target - dy[0]) / (du - dy)[0], rel=2e-3
    )


@pytest.mark.parametrize("direction", ["longitudinal", "transverse"])
@pytest.mark.parametrize("sense", ["positive", "negative"])
def test_p_delta(stick_bridge, direction, sense):
    settings = PushoverSettings(**{direction: ["uniform"]}, senses=[sense])
    (curve,) = pushover_analysis(stick_bridge([10, 10]), ACTION, settings)
    assert np.interp(0.2, curve.d, curve.F) == pytest.approx((40_000 - 9810 * 0.2) / 10, rel=1e-3)


def test_built_in_piers_hinge_at_both_ends(stick_bridge):
    curves = pushover_analysis(stick_bridge([10, 10], "monolithic"), ACTION, ALONG)
    assert [curve.sense for curve in curves] == ["positive", "negative"]
    assert curves[0].F.max() == pytest.approx(4 * 20_000 / 10, rel=1e-4)
    assert curves[0].n2.dy_star == pytest.approx(0.002 * 100 / 6, rel=0.03)
    assert len(curves[0].hinges) == 4


def test_the_weaker_sense_of_an_uneven_section_is_pushed(stick_bridge):
    bars = [
        {"diameter": 0.032, "count": n, "start": (y, -0.9), "end": (y, 0.9)}
        for y, n in ((-0.9, 20), (0.9, 5))
    ]
    section = {"concrete": "C30/37", "steel": "B500B", "rectangle": (2, 2), "bars": bars}
    plus, minus = pushover_analysis(stick_bridge([10, 10], section=section), ACTION, ALONG)
    # Pushed towards +X, the twenty bars at −y are in tension: about As·fy·z more per pier.
    extra = 15 * 8.04e-4 * 575e3 * 1.8
    assert plus.F.max() - minus.F.max() == pytest.approx(2 * extra / 10, rel=0.05)


def test_a_target_beyond_the_curve_fails_its_check(stick_bridge):
    (curve,) = pushover_analysis(stick_bridge([10, 10]), ACTION.replace(agR=20), ALONG)
    assert curve.beyond_curve
    assert "beyond the end of the curve" in curve.warnings[0]
    assert [check.passed for check in curve.checks] == [False] * 3


def test_a_bridge_on_pads_alone_stays_elastic(stick_bridge):
    bridge = stick_bridge([10, 10], {"longitudinal": 5000, "transverse": 5000})
    bridge = bridge.replace(supports=[line.replace(pier=None) for line in bridge.supports])
    (curve,) = pushover_analysis(bridge, ACTION, ALONG)
    T = 2 * np.pi * np.sqrt(0.1)
    assert (curve.n2.T_star, curve.target) == pytest.approx((T, ACTION.displacement(T)), rel=1e-4)
    assert not curve.beyond_curve


def test_a_pier_that_buckles_under_gravity_is_reported(stick_bridge):
    with pytest.raises(AnalysisError, match="not stable under its permanent loads"):
        pushover_analysis(stick_bridge([90, 90]), ACTION, ALONG.replace(p_delta=True))


def test_a_pier_without_bars_is_refused(stick_bridge):
    plain = stick_bridge([10, 10], section={"concrete": "C30/37", "circle": 2})
    with pytest.raises(InputError, match=r"supports\.P0\.pier\.section.*neither bars nor hinge"):
        pushover_analysis(plain, ACTION.replace(stiffness="gross"), ALONG)


def test_a_step_is_retried_smaller_and_with_other_algorithms():
    class Stubborn:
        def test(self, *_):
            self.tests = _

        def algorithm(self, name, *_):
            self.name = name

        def integrator(self, size):
            self.size = size

        def analyze(self, _):
            return 0 if self.size < 0.3 and self.name == "NewtonLineSearch" else -3

    ops = Stubborn()
    assert stepping.advance(ops, ops.integrator, 1.0, 1e-8) == 0.25
    assert stepping.advance(ops, ops.integrator, 1e6, 1e-8) is None


def test_a_curve_that_stops_converging_says_so(stick_bridge, monkeypatch):
    converge = stepping.converge
    monkeypatch.setattr(
        stepping, "converge", lambda ops, tol, **_: ops.getTime() < 1000 and converge(ops, tol)
    )
    bridge = stick_bridge([10, 10])
    project = bridges.Project(
        deck=bridge.deck, supports=bridge.supports, seismic=ACTION, pushover=ALONG
    )
    with pytest.raises(bridges.IncompleteRun, match="stopped converging") as error:
        bridges.run(project)
    data = error.value.results.to_dict()
    assert (data["pushover"][0]["converged"], data["pushover"][0]["end"]) == (
        False,
        "no convergence",
    )
    assert any("no equilibrium was found" in warning for warning in data["warnings"])
    assert "modal" in data


@pytest.mark.parametrize("bearings", [None, "monolithic"])
def test_a_deck_that_does_not_twist_bends_its_piers_in_double_curvature(stick_bridge, bearings):
    bridge = stick_bridge([10] * 4, bearings)
    ends = [
        line.replace(pier=None, bearings={"longitudinal": 0, "transverse": 0})
        for line in bridge.supports
    ]
    deck = bridge.deck.replace(section=bridge.deck.section.replace(J=1e5))
    bridge = bridge.replace(deck=deck, supports=[ends[0], *bridge.supports[1:3], ends[3]])
    (curve,) = pushover_analysis(
        bridge, ACTION, PushoverSettings(transverse=["uniform"], p_delta=False)
    )
    # Two cantilevers of 5 m, back to back.
    Lp, squat = 0.5 + 0.225, (5 / 1.8 / 3) ** 0.5
    du = 2 * (0.002 * 25 / 3 + squat * 0.028 * Lp * (5 - Lp / 2))
    assert (curve.F[-1], curve.d[-1]) == pytest.approx((8000, du), rel=2e-3)


def test_a_pier_under_sliding_bearings_is_checked_for_its_own_mass(stick_bridge):
    held = stick_bridge([10, 10])
    loose = stick_bridge([10, 10], {"longitudinal": "free"}, head_weight=9810).supports[1]
    (curve,) = pushover_analysis(held.replace(supports=[held.supports[0], loose]), ACTION, ALONG)
    (check,) = (check for check in curve.checks if check.part == "P1")
    top = ACTION.displacement(2 * np.pi * np.sqrt(1000 / 30_000))
    assert check.case == "longitudinal, own sway"
    assert check.demand == pytest.approx(top / 10 - 0.002 * 10 / 3)


def test_a_pier_that_holds_short_of_the_target_is_unchecked(stick_bridge):
    (curve,) = pushover_analysis(stick_bridge([6, 24]), ACTION.replace(agR=12), ALONG)
    assert [check.part for check in curve.checks] == ["bridge", "P0"]
    rows = [(row.part, row.limit_state) for row in curve.unchecked]
    assert rows == [("P1", "longitudinal plastic rotation")]
