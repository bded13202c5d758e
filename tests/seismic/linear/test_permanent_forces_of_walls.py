"""A portal's weight and its fill at rest, on gross and on cracked walls, by the force method."""

import math

import numpy as np
import pytest

import bridges
from seismic import Seismic
from seismic.linear.backfill import backfill_left_out

SPAN, WALL, DEPTH, WIDTH, THICKNESS = 13.0, 6.0, 0.9, 8.0, 0.8
GAMMA, PHI, FINISHES, CRACKED = 20.0, 35.0, 40.0, 0.2


def base_forces(factor):
    """The shear and the moment at a wall's base, whose EI is this factor times the gross one.

    By symmetry the deck's middle has only an axial force and a moment, which are the redundants.
    """
    w, axis, top = 25 * WIDTH * DEPTH + FINISHES, WALL + DEPTH / 2, WALL + DEPTH
    pressure = (1 - math.sin(math.radians(PHI))) * GAMMA * WIDTH
    points = (np.arange(2000) + 0.5) / 2000
    x, z = points * SPAN / 2, points * WALL
    loaded = np.append(-w * x**2 / 2, -w * SPAN**2 / 8 - pressure * (top - z) ** 3 / 6)
    unit = np.array([np.ones(4000), np.append(0 * x, axis - z)])
    over_I = [SPAN / 2 / DEPTH**3, WALL / (factor * THICKNESS**3)]
    flexibility = np.repeat(over_I, 2000) * 12 / WIDTH / 2000
    shortening = np.diag([0, SPAN / 2 / (WIDTH * DEPTH)])
    M, N = np.linalg.solve(
        (unit * flexibility) @ unit.T + shortening, -(unit * flexibility) @ loaded
    )
    moment = M + N * axis - w * SPAN**2 / 8 - pressure * top**3 / 6
    return abs(N - pressure * top**2 / 2), abs(moment)


@pytest.fixture(scope="module")
def response():
    wall = {
        "bearings": "monolithic",
        "pier": {
            "height": WALL,
            "section": {"concrete": "C35/45", "rectangle": [THICKNESS, WIDTH]},
        },
        "backfill": {"soil": {"gamma": GAMMA, "phi": PHI, "E": "60 MPa"}, "K_star": 1.5},
    }
    slab = {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}
    project = bridges.Project(
        deck={"spans": [SPAN], "section": slab, "finishes": FINISHES},
        supports=[{"name": "A0", **wall}, {"name": "A1", **wall}],
        seismic={"agR": 1.0, "ground_type": "B", "stiffness": CRACKED},
    )
    return bridges.run(project, ["response_spectrum"]).response_spectrum


def test_each_state_has_both_loads_on_the_same_walls(response):
    found = np.abs(response.permanent("bases")[:, 0, [0, 4]])
    assert found == pytest.approx(np.array([base_forces(1.0), base_forces(CRACKED)]), abs=20)


def test_the_combined_forces_take_the_worse_state(response):
    shaken = response.led_by("longitudinal")["bases"][0]
    V, M = np.max([base_forces(1.0), base_forces(CRACKED)], axis=0)
    assert response.combined()["V_longitudinal"][0] - shaken[0] == pytest.approx(V, rel=0.02)
    assert response.combined()["M_longitudinal"][0] - shaken[4] == pytest.approx(M, rel=0.04)


def test_fill_on_one_side_tips_a_frame_in_the_design_of_its_walls():
    """On pinned feet, statics give the couple of the walls' axial forces."""
    section = {
        "concrete": "C35/45",
        "steel": "B500C",
        "rectangle": [THICKNESS, WIDTH],
        "bars": [{"diameter": 0.025, "count": 40, "start": [0.33, -3.9], "end": [0.33, 3.9]}],
        "mirror": ["y"],
    }
    wall = {
        "bearings": "monolithic",
        "pier": {"height": WALL, "section": section},
        "springs": [1e10, 1e10, 1e10, 1e10, 1, 1e10],
    }
    fill = {"soil": {"gamma": GAMMA, "phi": PHI, "E": "60 MPa"}, "K_star": 1.5}
    slab = {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}
    project = bridges.Project(
        deck={"spans": [SPAN], "section": slab, "finishes": FINISHES},
        supports=[{"name": "hill", "backfill": fill, **wall}, {"name": "valley", **wall}],
        seismic={"agR": 1.0, "ground_type": "B", "stiffness": CRACKED},
    )
    piers = bridges.run(project, ["pier_design"]).pier_design.piers

    weight = (25 * WIDTH * DEPTH + FINISHES) * SPAN / 2 + 25 * THICKNESS * WIDTH * WALL
    pressure = (1 - math.sin(math.radians(PHI))) * GAMMA * WIDTH
    couple = pressure * (WALL + DEPTH) ** 3 / 6 / SPAN
    found = dict(zip(piers["name"], piers["N"], strict=True))
    assert found == pytest.approx({"hill": weight - couple, "valley": weight + couple}, rel=0.01)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({}, []),
        ({"traffic_load": 40}, ["traffic on the fill in the earthquake"]),
        ({"vertical": True}, ["vertical earthquake in the fill"]),
    ],
)
def test_what_does_not_raise_the_earth_pressure_is_named(response, keys, named):
    rows = backfill_left_out(response.bridge, Seismic(agR=1.0, ground_type="B", **keys))
    assert [row.limit_state for row in rows if row.part == "A0"][1:] == named
