"""The columns of a bent take the limits of their own axial force, and soil that of the action."""

from functools import cache

import pytest
from pytest import approx

import bridges
from seismic.hinges.hinge import pier_hinge
from seismic.pushover.bents import swing_at_mechanism

DECK = {"concrete": "C30/37", "A": 5, "Iy": 0.8, "Iz": 45, "J": 1e-3}
SIDE, HEIGHT, SPACING, AXIS = 1.0, 7.0, 3.5, 1.8
COLUMN = {
    "concrete": "C30/37",
    "steel": "B500C",
    "rectangle": [SIDE, SIDE],
    "mirror": ["z"],
    "bars": [{"diameter": 0.028, "count": 10, "start": [-0.43, 0.43], "end": [0.43, 0.43]}],
    "cores": [{"size": [0.92, 0.92], "hoop_spacing": 0.08, "legs_y": 12e-4, "legs_z": 12e-4}],
}
ALIKE = {"return_periods": [475] * 3, "knowledge_level": "KL3"}


def bents(columns=2, section=COLUMN):
    end = {"bearings": {"longitudinal": "free", "transverse": "free"}}
    pier = {"height": HEIGHT, "section": section, "columns": columns, "column_spacing": SPACING}
    piers = [{"name": name, "pier": pier | {"weight": 0}} for name in ("P1", "P2")]
    project = bridges.Project(
        deck={"spans": [20, 22, 20], "section": DECK, "finishes": 30, "axis_height": AXIS},
        supports=[{"name": "A0", **end}, *piers, {"name": "A3", **end}],
        seismic={"agR": 3.0, "ground_type": "C"},
        pushover={"transverse": ["uniform"], "p_delta": False},
        assessment=ALIKE,
    )
    return bridges.run(project, only=["pushover", "assessment"])


@cache
def two_columns():
    return bents()


def statics(run, columns=2):
    """The base and top hinges of P1, and the force of the couple that balances the rest."""
    base, top = (run.seismic_model.hinge(1, "transverse", "positive", z) for z in (0, HEIGHT))
    force = columns * (base.M_y + top.M_y) / HEIGHT
    return base, (force * (HEIGHT + AXIS) - columns * base.M_y) / ((columns - 1) * SPACING)


def check_of(result, name, state=""):
    own = (c for c in result.checks if c.check == name and c.case.startswith(state))
    return next(c for c in own if c.part == "P1 base, column 1")


def test_the_swing_balances_the_overturning():
    assert swing_at_mechanism(two_columns().seismic_model, 1) == approx(statics(two_columns())[1])
    three = bents(columns=3)  # The middle column takes none.
    assert swing_at_mechanism(three.seismic_model, 1) == approx(statics(three, 3)[1])


def test_the_ultimate_rotation_is_that_of_the_leeward_column():
    # EN 1998-3, Eq. (A.1), with equal steel on both faces, fcm = 38 MPa and fym = 575 MPa.
    run = two_columns()
    base, swing = statics(run)
    nu = (base.N + swing) / (38e3 * SIDE**2)
    alpha = (1 - 0.08 / (2 * 0.92)) ** 2 * (1 - 4 * 0.92**2 / (6 * 0.92**2))
    confined = 25 ** (alpha * 12e-4 / (0.92 * 0.08) * 575 / 38)
    theta_u = 0.016 / 1.5 * 0.3**nu * 38**0.225 * (base.shear_span / SIDE) ** 0.35 * confined
    assert check_of(run.assessment, "chord rotation", "NC").capacity == approx(theta_u, rel=0.02)


def test_the_plastic_rotation_is_that_of_the_leeward_column():
    """With few hoops, so that the core is crushed before the bars break."""
    core = {"size": [0.92, 0.92], "hoop_spacing": 0.2, "legs_y": 3e-4, "legs_z": 3e-4}
    run = bents(section=COLUMN | {"cores": [core]})
    base, swing = statics(run)
    pier = run.project.bridge.piers[1]
    leeward = pier_hinge(pier, base.N + swing, "transverse", shear_span=base.shear_span)
    capacity = check_of(run.pushover[0], "plastic rotation").capacity
    assert capacity == approx((leeward.theta_u - leeward.theta_y) / 1.4)
    assert capacity < 0.8 * (base.theta_u - base.theta_y) / 1.4


def test_the_leeward_column_takes_the_shear_of_its_greater_strength():
    run = two_columns()
    base, swing = statics(run)
    pier = run.project.bridge.piers[1]
    M_y = pier_hinge(pier, base.N + swing, "transverse").M_y
    assert M_y > 1.2 * base.M_y
    shears = (c for c in run.assessment.checks if c.check == "cyclic shear")
    greatest = max(shears, key=lambda check: check.demand)
    assert greatest.case.endswith("leeward")
    assert greatest.demand == approx(2 * M_y / HEIGHT, rel=0.08)


def test_a_bent_with_given_hinges_is_listed_as_unchecked():
    hinge = {"yield_point": [0.005, 4000], "ultimate_point": [0.08, 4000]}
    hinge |= {"depth": 0.9, "bar_diameter": 0.028}
    given = bents(section=COLUMN | {"hinge": {"transverse": hinge}})
    for run, listed in ((given, True), (two_columns(), False)):
        for result in (run.pushover[0], run.assessment):
            rows = {(row.part, row.limit_state) for row in result.unchecked}
            assert (("P1", "axial force in the columns of a bent") in rows) == listed


def on_clay(agR, periods, cu=35, bar=0.032):
    soil = {"layers": [{"py": "clay", "gamma": 18, "cu": cu, "eps50": 0.015}]}
    piles = {"diameter": 0.8, "length": 18, "grid": [2, 2], "spacing": [2.6, 2.6], "soil": soil}
    section = {
        "concrete": "C30/37",
        "steel": "B500B",
        "circle": 2.2,
        "bars": [{"diameter": bar, "count": 50, "radius": 1.02}],
        "cores": [{"diameter": 2.1, "hoop_diameter": 0.016, "hoop_spacing": 0.1}],
    }
    end = {"bearings": {"longitudinal": "free"}, "joint": {"seat": 0.8}}
    support = {
        "name": "P1",
        "pier": {"height": 7, "section": section, "segments": 3},
        "cap": {"thickness": 1.5},
        "piles": piles | {"concrete": "C25/30", "tip_stiffness": 5e5},
    }
    project = bridges.Project(
        deck={"spans": [28, 28], "section": DECK, "finishes": 35},
        supports=[{"name": "A0", **end}, support, {"name": "A2", **end}],
        seismic={"agR": agR, "ground_type": "D"},
        pushover={"longitudinal": ["uniform"]},
        assessment={"return_periods": periods},
    )
    return bridges.run(project, only=["assessment"]).assessment


def test_soil_softens_under_the_action_of_near_collapse():
    """The same action of NC gives the same movement, whichever action `[seismic]` has."""
    raised, typed = on_clay(0.6, [225, 475, 8 * 475]), on_clay(1.2, [475] * 3)
    seats = [next(c for c in a.checks if c.check == "seat length") for a in (raised, typed)]
    assert seats[0].demand - 400 == approx(seats[1].demand - 400, rel=5e-3)


@pytest.mark.parametrize(("years", "gives_way"), [(475, False), (20000, True)])
def test_soil_that_gives_way_at_near_collapse_is_reported(years, gives_way):
    assessment = on_clay(0.5, [225, 475, years], cu=5, bar=0.05)
    rows = [row for row in assessment.unchecked if row.limit_state == "soil round its piles at NC"]
    assert [row.part for row in rows] == ["P1"] * gives_way
    assert any("gives way" in warning for warning in assessment.warnings) == gives_way
    if gives_way:
        assert assessment.explored == approx(0.5)
        assert assessment.governing("NC").ag <= 0.5


def test_soil_goes_on_softening_above_the_action_of_near_collapse():
    """The ag at which the seat is lost is the bridge's own, whatever its site is given."""
    far, near = on_clay(1.0, [475] * 3), on_clay(2.9, [475] * 3)
    seats = [min(p.ag for p in a.parts if p.mode == "seat length") for a in (far, near)]
    assert seats[0] == approx(seats[1], rel=0.03)
