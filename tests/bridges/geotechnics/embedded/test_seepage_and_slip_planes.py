"""Water round a toe in layered ground, anchors under a slope, and the rows for what is left out."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import bridges
from bridges.geotechnics.embedded.anchor_ground import slip_plane
from models import Eurocode
from models.geotechnics.soils import Soil

SET_C = Eurocode(design_approaches=["DA1-2"])
SAND = {"gamma": 20, "phi": 30}
CLAY = SAND | {"cu": 150}
SEALED = "characteristic, sealed by clay"
TIE = {"spacing": 2, "inclination": 20, "free_length": 6, "bond_length": 8, "bore": 0.15}
TIE |= {"area": 700e-6, "fpk": 1860, "skin_friction": 200}


def states(result):
    return {row.limit_state for row in result.unchecked}


def cofferdam(top, bottom=None, **keys):
    """6 m deep and propped at 1 m, with water at 1 m and clay between two depths."""
    layers = [SAND | {"thickness": top}, CLAY]
    if bottom:
        layers[1:] = [CLAY | {"thickness": bottom - top}, SAND]
    wall = bridges.EmbeddedWall(
        soil={"layers": layers, "water_depth": 1}, height=6, overdig=0, anchor_depth=1, **keys
    )
    return bridges.embedded_wall_design(wall, eurocode=SET_C)


def free_earth_support(lost, gained):
    """Length and prop force by Rankine, for the head that is lost down to z on each face."""

    def strips(toe):
        z = (np.arange(20_000) + 0.5) * toe / 20_000
        behind = 10 * (np.maximum(z - 1, 0) - lost(z, toe))
        ahead = 10 * (np.maximum(z - 6, 0) + gained(z, toe))
        passive = 3 * np.maximum(20 * np.maximum(z - 6, 0) - ahead, 0)
        return z, ((20 * z - behind) / 3 + behind - ahead - passive) * toe / 20_000

    toe = brentq(lambda toe: (strips(toe)[0] - 1) @ strips(toe)[1], 10.5, 30)
    return toe, strips(toe)[1].sum()


def test_a_toe_in_clay_leaves_the_sand_its_head():
    def half_on_each_face(z, toe):
        return 2.5 * np.maximum(z - 10, 0) / (toe - 10)

    result = cofferdam(10)
    row = result.values(SEALED)
    expected = free_earth_support(half_on_each_face, half_on_each_face)
    assert (row["length"], row["anchor_force"]) == approx(expected, rel=1e-3)
    assert row["anchor_force"] > 1.05 * result.values("characteristic")["anchor_force"]


def test_sand_under_a_clay_floor_keeps_the_head_from_behind():
    expected = free_earth_support(lambda z, _: 0, lambda z, _: 5 * np.clip(z - 8, 0, 2) / 2)
    row = cofferdam(8, 10).values(SEALED)
    assert (row["length"], row["anchor_force"]) == approx(expected, rel=1e-3)


def test_the_wall_as_built_seals_clay_below_its_balance():
    still = free_earth_support(lambda z, _: 0, lambda z, _: 0)
    row = cofferdam(16, length=17).values(SEALED)
    assert (row["length"], row["anchor_force"]) == approx(still, rel=1e-3)


def test_a_typed_seepage_stands_with_a_row():
    result = cofferdam(10, seepage="linear")
    assert not any("sealed" in row["case"] for row in result.rows)
    assert "seepage in layered ground" in states(result)


def worst_wedge(slope):
    """The plane of the greatest thrust, parallel to the ground, in sand of 30°."""
    beta, phi = math.radians(slope), math.radians(30)
    alpha = np.radians(np.linspace(31, 85, 54_001))
    thrust = np.sin(alpha - phi) / np.cos(alpha - phi - beta) / (np.tan(alpha) - math.tan(beta))
    return alpha[thrust.argmax()]


@pytest.mark.parametrize(("slope", "passes"), [(0, True), (22, False)])
def test_the_free_length_passes_the_wedge_under_a_slope(slope, passes):
    wall = bridges.EmbeddedWall(soil=SAND, height=6, anchor_depth=1, slope=slope)
    held = wall, bridges.embedded_wall_design(wall, eurocode=SET_C)
    anchor = bridges.Anchor(wall="wall", toe_depth=11, **TIE)
    checks = bridges.anchor_design(anchor, eurocode=SET_C, wall=held).checks
    (check,) = (check for check in checks if check.check == "free length")
    dip = math.radians(20)
    needed = 10 / (math.tan(worst_wedge(slope)) * math.cos(dip) + math.sin(dip))
    assert (check.demand, check.passed) == (approx(needed, rel=1e-3), passes)


def test_a_slope_that_levels_off_flattens_the_plane_less():
    sand = Soil(layers=[SAND])
    mean = math.radians(10)
    reach = 10 / (math.tan(worst_wedge(10)) - math.tan(mean))
    assert slip_plane(sand, 10, 22, reach * math.tan(mean)) == approx(worst_wedge(10), rel=1e-4)
    assert slip_plane(sand, 10, 22, 100) == approx(worst_wedge(22), rel=1e-4)


@pytest.mark.parametrize(("length", "listed"), [(10, False), (14, True)])
def test_a_long_bond_is_listed(length, listed):
    anchor = bridges.Anchor(soil=SAND, force=100, **TIE | {"bond_length": length})
    assert ("progressive failure of the bond" in states(bridges.anchor_design(anchor))) is listed


@pytest.mark.parametrize(("water_depth", "listed"), [(0.5, True), (4, False)])
def test_seepage_under_a_retaining_wall_is_listed(water_depth, listed):
    wall = bridges.RetainingWall(
        soil=SAND | {"water_depth": 0},
        fill=SAND | {"water_depth": water_depth},
        height=4,
        depth=1,
        crest=5,
    )
    result = bridges.retaining_wall_design(wall, eurocode=SET_C)
    assert ("heave and piping at the toe" in states(result)) is listed


def test_a_staged_wall_lists_seepage_and_long_bonds():
    wall = bridges.StagedWall(
        soil=SAND | {"water_depth": 1, "subgrade_modulus": 5e4},
        length=8,
        thickness=1.5,
        grout={"E": 5000, "fc": 5},
        models=["elastic"],
        anchors=[TIE | {"name": "A", "depth": 1, "EA": 1e5, "lock_off": 100, "bond_length": 14}],
        stages=[{"dig": 2}, {"stress": "A"}],
    )
    listed = states(bridges.staged_wall_analysis(wall))
    assert {"seepage", "progressive failure of the bond"} <= listed


def test_undrained_ground_shows_no_friction_angle():
    wall = bridges.EmbeddedWall(soil={"gamma": 19, "cu": 60}, height=5, wall_friction=0.5)
    row = bridges.embedded_wall_design(wall, eurocode=SET_C).values("DA1-2")
    assert (row["phi"], row["friction"]) == (0, 0)
