"""A haunched portal against a separate frame of 1 m beams on their own centroids."""

import pytest
from pytest import approx

from bridges import Project, run
from bridges.drawing.layout import Layout
from seismic import modal_analysis

CONCRETE = {"fck": 40, "E": 35000}
KEYS = ("A", "Iy", "Iz", "J", "depth", "centroid")
SPAN, HAUNCH, CORNER = (
    dict(zip(KEYS, values, strict=True), concrete=CONCRETE)
    for values in [
        (6, 0.6, 60, 1.5, 1.1, 0.65),
        (8, 1.6, 70, 3, 1.6, 0.9),
        (10, 3.6, 80, 6, 2.1, 1.15),
    ]
)
LENGTHS = [(0, 4, CORNER), (4, 8, HAUNCH), (8, 28, SPAN), (28, 32, HAUNCH), (32, 36, CORNER)]


@pytest.fixture(scope="module")
def portal():
    zones = [{"start": a, "end": b, "section": s} for a, b, s in LENGTHS if s is not SPAN]
    wall = {"concrete": CONCRETE, "rectangle": [1.2, 8], "J": 2.0736}
    leg = {
        "bearings": "monolithic",
        "pier": {"height": 6, "section": wall},
        "springs": [8e5, 9e5, 4e6, 3e7, 2e7, 1e7],
    }
    return Project(
        deck={"spans": [36], "section": SPAN, "zones": zones, "finishes": 40},
        supports=[{"name": name} | leg for name in ("A", "B")],
        seismic={"agR": 2.0, "ground_type": "B", "stiffness": "gross", "q": 1.0},
    )


def test_the_modes_have_the_arched_axis(portal):
    """A straight axis gives 0.3056, 0.2884 and 0.2499 s."""
    periods = modal_analysis(portal.bridge, portal.seismic).period
    assert periods[:3] == approx([0.2999, 0.2815, 0.2467], rel=2e-3)


def test_a_tendon_may_end_at_a_change_of_depth(portal):
    """Together they are one straight tendon, 0.25 m under the top."""
    steel = {"strand": "Y1860", "count": 4, "area": 0.00225, "force": 10_000}
    tendons = [
        steel | {"name": f"T{a}", "profile": [[(a, s["depth"] - 0.25), (b, s["depth"] - 0.25)]]}
        for a, b, s in LENGTHS
    ]
    final = run(portal.replace(tendons=tendons), only=["prestress"]).prestress.final
    assert final["base_M_along"] == approx([739.9, -739.9], rel=1e-3)


def test_haunches_are_drawn_under_the_deck(portal):
    layout = Layout(portal)
    assert [layout.soffit(p) + layout.depth(p) for p in layout.pieces] == approx([layout.top] * 5)
    assert [layout.top - s.seat for s in layout.supports] == approx([2.1] * 2)
