"""The steps of the checks of piles and anchors, against calculations by hand."""

import math
import random

import pytest
from pytest import approx

from bridges import Anchor, PileFoundation, anchor_design, pile_design
from models import Eurocode
from tests.working_rules import assert_sound_working

SAND = {"gamma": 20, "phi": 30, "E_oed": 20e3}
CLAY = {"gamma": 20, "cu": 100, "alpha": 0.5, "E_oed": 10e3}


def designed(approach="DA2", **keys):
    keys = {"diameter": 1, "installation": "bored", "model_factor": 1.5, "unit_weight": 0} | keys
    return pile_design(PileFoundation(**keys), eurocode=Eurocode(design_approaches=[approach]))


def steps_of(result, name):
    check = next(check for check in result.checks if check.check == name)
    assert_sound_working(check)
    return {step.symbol: step.value for step in check.steps}


def test_the_load_on_a_pile_and_its_shaft_layer_by_layer():
    result = designed(
        soil={"layers": [SAND | {"thickness": 4}, CLAY]},
        length=10,
        grid=(3, 2),
        spacing=(3, 3),
        head="free",
        Ks=1.0,
        wall_friction=1.0,
        loads=[{"kind": "permanent", "V": 6000, "My": 1200}],
    )
    by_hand = {
        "S_x": 4 * 3**2,
        "N_d": 1.35 * (6000 / 6 + 1200 * 3 / 36),
        "R_s_1": math.pi * 4 * 40 * math.tan(math.radians(30)),
        "R_s_2": math.pi * 6 * 50,
        "R_b": math.pi / 4 * 900,
        "gamma_b": 1.1,  # EN 1997-1, Table A.7, set R2
    }
    steps = steps_of(result, "compression")
    assert {symbol: steps[symbol] for symbol in by_hand} == approx(by_hand)


def test_the_buckling_load_of_a_pile_that_stands_on_stiff_ground_is_eulers():
    result = designed(
        soil={"layers": [CLAY | {"subgrade_modulus": 1e9}]},
        diameter=0.3,
        length=25,
        head_depth=-20,
        loads=[{"kind": "permanent", "V": 500}],
    )
    steps = steps_of(result, "lateral equilibrium")
    # The ground clamps it 0.11 m down, which takes 1.1 % off the load of a cantilever of 20 m.
    assert steps["N_cr"] == approx(math.pi**2 * steps["EI"] / 40**2, rel=0.015)


def test_the_bond_of_an_anchor_layer_by_layer():
    anchor = Anchor(
        soil={"layers": [CLAY | {"thickness": 5}, CLAY | {"cu": 200}]},
        force=100,
        depth=1,
        inclination=30,
        spacing=2,
        free_length=6,
        bond_length=6,
        bore=0.2,
        area=600e-6,
        fpk=1860,
    )
    steps = steps_of(anchor_design(anchor), "pull-out")
    by_hand = {
        "P_d": 200 / math.cos(math.radians(30)),
        "R_a_1": math.pi * 0.2 * 2 * 50,  # From 4 to 5 m deep.
        "R_a_2": math.pi * 0.2 * 4 * 100,
    }
    assert {symbol: steps[symbol] for symbol in by_hand} == approx(by_hand)


@pytest.mark.parametrize("seed", range(8))
def test_any_piles_in_layered_ground_have_sound_workings(seed):
    draw = random.Random(seed)
    springs = draw.choice([{}, {"subgrade_modulus": 2e4}])
    layers = [
        draw.choice([SAND | {"phi": draw.uniform(25, 38)}, CLAY | {"cu": draw.uniform(30, 200)}])
        | {"thickness": draw.uniform(2, 6), "spt": draw.uniform(5, 40)}
        | springs
        for _ in range(4)
    ]
    layers[0]["settling"] = draw.random() < 0.5
    rows = [{"x": -1, "count": 2}, {"x": 1, "count": 2}, {"x": 2, "rake": 14}]
    layouts = [{"grid": (2, 3), "spacing": (3, 3), "raft_depth": 5}, {"rows": rows}]
    result = designed(
        draw.choice(["DA2", "DA3"]),
        soil={"layers": layers, "water_depth": draw.uniform(-1, 6)},
        length=draw.uniform(6, 12),
        head_depth=1,
        cap_thickness=1,
        unit_weight=25,
        method=draw.choice(["strength", "strength", "spt"]),
        Nq={"characteristic": 50, "design": 20},
        loads=[{"kind": "permanent", "V": 1000}, {"kind": "variable", "V": -3000, "Hx": 100}],
        **layouts[seed % 2],
    )
    assert {"compression", "tension"} <= {check.check for check in result.checks}
    for check in result.checks:
        assert_sound_working(check)
