"""The masses and the permanent loads of integral abutments in the pushover and the assessment."""

import math

import pytest

import bridges
from seismic.history.warnings import uneven_fills

SPAN, WIDTH, DEPTH, HEIGHT, GAMMA, PHI = 12.0, 8.0, 0.8, 5.0, 20.0, 30.0
DECK_MASS = 25 * SPAN * WIDTH * DEPTH / 9.81
FILL = {"soil": {"gamma": GAMMA, "phi": PHI}, "subgrade_modulus": 5000, "K_star": 1.0}
BARS = {"diameter": 0.02, "count": 10, "start": [0.29, -3.9], "end": [0.29, 3.9]}
SECTION = {"concrete": "C35/45", "steel": "B500B", "rectangle": [0.7, WIDTH], "mirror": ["y"]}
LINKS = {way: {"area": 0.001, "spacing": 0.2} for way in ("longitudinal", "transverse")}
WALL = {"height": HEIGHT, "section": SECTION | {"bars": [BARS], "links": LINKS}}


def project(first, second, **tables):
    deck = {"spans": [SPAN], "section": {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}}
    supports = [{"name": "A"} | first, {"name": "B"} | second]
    return bridges.Project(deck=deck, supports=supports, **tables)


def pushed(patterns, agR):
    return {
        "seismic": {"agR": agR, "ground_type": "A"},
        "pushover": {"longitudinal": patterns, "senses": ["positive"]},
    }


def test_the_mass_of_bank_pads_is_pushed_with_the_deck():
    """The deck and its pads slide as one body, on two springs and one fill."""
    mass, spring, thickness = 60.0, 1e5, 1.0
    pad = {
        "bearings": "monolithic",
        "cap": {"thickness": thickness, "mass": mass},
        "springs": [spring, *[1e10] * 5],
        "backfill": FILL,
    }
    results = bridges.run(project(pad, pad, **pushed(["uniform", "mode"], 0.05)), ["pushover"])
    total = DECK_MASS + 2 * mass
    stiffness = 2 * spring + FILL["subgrade_modulus"] * WIDTH * (DEPTH + thickness)
    period = 2 * math.pi * math.sqrt(total / stiffness)
    expected = 2.5 * 0.05 * total / stiffness  # On the plateau.
    assert 0.15 < period < 0.4
    for curve in results.to_dict()["pushover"]:
        assert curve["m_star"] == pytest.approx(total, rel=0.01)
        assert curve["target"] == pytest.approx(expected, rel=0.05)


def test_the_assessment_has_the_pressure_at_rest():
    """Each wall is a cantilever that the deck props, and the earthquake is next to nothing."""
    end = {"pier": WALL, "backfill": FILL}
    both = project(end, end, **pushed(["uniform"], 0.001), assessment={})
    checks = bridges.run(both, ["assessment"]).checks
    shear = next(c for c in checks if (c.part, c.check) == ("A", "cyclic shear"))
    per_depth = (1 - math.sin(math.radians(PHI))) * GAMMA * WIDTH
    on_wall = 5 / 8 * per_depth * DEPTH * HEIGHT + 2 / 5 * per_depth * HEIGHT**2
    assert shear.demand == pytest.approx(on_wall, rel=0.05)


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ({"backfill": FILL}, None),
        ({}, "only A has a backfill"),
        ({"backfill": FILL | {"height": 3}}, "A and B differ"),
        ({"backfill": FILL | {"wall_friction": 0}}, "A and B differ"),
    ],
)
def test_fills_that_resist_one_sense_more_are_named(second, cause):
    found = uneven_fills(project({"pier": WALL, "backfill": FILL}, {"pier": WALL} | second).bridge)
    assert cause in found if cause else found is None


PADS = {"longitudinal": 5000, "transverse": 5000}
FRAME = {"pier": WALL, "backfill": FILL}
SCREEN = {"bearings": PADS, "backfill": FILL}


@pytest.mark.parametrize(
    ("supports", "cause"),
    [
        ([SCREEN, {"bearings": PADS}, SCREEN], None),
        ([SCREEN, {"bearings": PADS, "joint": True}, SCREEN], "a joint opens"),
        ([SCREEN | {"skew": 30}, {"bearings": PADS}, SCREEN | {"skew": 30}], "turns in plan"),
        ([FRAME, {"bearings": PADS}, FRAME | {"springs": [1e6] * 6}], "the supports of S0 and S2"),
    ],
)
def test_like_fills_are_named_unless_the_reversed_record_only_swaps_the_ends(supports, cause):
    deck = {"spans": [SPAN, SPAN], "section": {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}}
    named = [{"name": f"S{i}"} | support for i, support in enumerate(supports)]
    found = uneven_fills(bridges.Project(deck=deck, supports=named).bridge)
    assert cause in found if cause else found is None


def test_a_pier_that_holds_the_deck_against_one_fill_is_named_in_the_time_histories():
    """The whole thrust on the screen passes through the fixed bearings of a cantilever."""
    height = 2.5
    screen = {"bearings": {"longitudinal": "free"}, "backfill": FILL | {"height": height}}
    one_fill = project(
        screen,
        {"pier": WALL},
        seismic={"agR": 0.01, "ground_type": "A"},
        time_history={"artificial": 1, "duration": 5, "directions": ["longitudinal"]},
    )
    rows = bridges.run(one_fill, ["time_history"]).unchecked
    (row,) = (row for row in rows if row.limit_state.startswith("holding the deck against"))
    thrust = (1 - math.sin(math.radians(PHI))) * GAMMA * WIDTH * height**2 / 2
    assert row.part == "B"
    assert float(row.reason.split(" by ")[1].split()[0]) == pytest.approx(thrust * HEIGHT, rel=0.01)
