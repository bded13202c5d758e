"""The anchors of a staged wall, also where the wall collapses."""

from dataclasses import replace

import pytest

import bridges
from bridges.report.blocks import Grid
from bridges.report.ground import ground_work
from bridges.verification.values import check_of
from loads.earth.quake import Quake
from models.core.working import SHOWN

ANCHOR = {"name": "A", "depth": 1, "inclination": 30, "spacing": 2, "free_length": 5}
ANCHOR |= {"EA": 1e5, "lock_off": 80, "area": 140e-6, "fpk": 1860, "bore": 0.1}
WALL = {
    "soil": {"gamma": 20, "phi": 30, "subgrade_modulus": 3e4},
    "length": 9,
    "thickness": 1,
    "grout": {"E": 5000, "fc": 5},
    "models": ["elastic"],
    "anchors": [ANCHOR | {"skin_friction": 200}],
    "stages": [{"dig": 1.5}, {"stress": "A"}],
    "seismic": {"kh": 0.1},
}
OVERDUG = WALL | {"stages": [{"dig": 8}, {"stress": "A"}]}


@pytest.fixture(scope="module")
def standing():
    return bridges.staged_wall_analysis(bridges.StagedWall(**WALL), quake=Quake(kh=0.24))


@pytest.fixture(scope="module")
def collapsed():
    return bridges.run(bridges.Project(staged_walls=[OVERDUG]))


def steps_of(check):
    return {step.symbol: step for step in check.steps}


def test_a_kh_below_that_of_the_bridge_does_not_shorten_the_free_length(standing):
    # EN 1998-5, 7.4.2. Rankine's plane rises at 60°, square to the anchor, 4 m from its head.
    check = check_of(standing, "free length", "seismic")
    assert (check.demand, check.passed) == (pytest.approx(4 * (1 + 1.5 * 0.24)), False)
    assert steps_of(check)["k_h"].source == "staged_walls.seismic.kh"
    assert any("below the bridge's ag·S/g of 0.240" in text for text in standing.warnings)


def test_the_working_tells_defaults_from_keys(standing):
    steps = steps_of(check_of(standing, "pull-out", "DA1-1"))
    steps |= steps_of(check_of(standing, "tendon", "DA1-1"))
    defaults = [steps[symbol].source.endswith("by default") for symbol in ("L_b", "n_t", "D")]
    assert defaults == [True, True, False]
    assert any("proved by tests" in text for text in standing.warnings)


def test_a_wall_that_collapses_keeps_the_checks_that_need_no_force(collapsed):
    (wall,) = collapsed.staged_walls
    assert check_of(wall, "free length", "seismic").demand == pytest.approx(4 * 1.15)
    assert check_of(wall, "bond length", "detailing").passed


def test_an_elastic_wall_does_not_collapse_by_eccentricity(collapsed):
    (wall,) = collapsed.staged_walls
    assert "e_max" not in steps_of(check_of(wall, "collapse", "characteristic, elastic"))


def test_the_block_between_wall_and_anchors_is_listed_as_unchecked(collapsed):
    assert "block between wall and anchors" in {row.limit_state for row in collapsed.unchecked}


def test_anchors_without_an_area_are_listed_once():
    bare = {key: value for key, value in ANCHOR.items() if key not in ("area", "fpk", "bore")}
    results = bridges.run(bridges.Project(staged_walls=[OVERDUG | {"anchors": [bare]}]))
    listed = {row.limit_state for row in results.unchecked}
    assert listed & {"anchors", "tendon", "pull-out"} == {"anchors"}


@pytest.mark.parametrize(
    ("keys", "ending"), [({}, "B500B, by default"), ({"steel": "B450C"}, "B450C")]
)
def test_the_steel_of_the_bar_is_a_default_unless_it_is_named(keys, ending):
    wall = bridges.StagedWall(**WALL | keys | {"bar": 0.03})
    assert wall.given(SHOWN).steel.fyk.label.source == f"staged_walls.steel.fyk of {ending}"


def test_the_chapter_names_the_row_of_anchors(standing):
    grids = (block for block in ground_work(standing) if isinstance(block, Grid))
    checks = next(grid for grid in grids if grid.caption.startswith("The governing check"))
    assert any("wall, A" in row for row in checks.rows)


def test_the_table_of_design_forces_marks_the_depths_that_fail(standing):
    table = {"depth": [0, 1, 2], "bending": [0.5, None, 0.5], "shear": [1.0, 0.2, 1.1]}
    result = replace(standing, tables={"design_DA1-1": table})
    grids = (block for block in ground_work(result) if isinstance(block, Grid))
    forces = next(grid for grid in grids if grid.caption.startswith("Design forces (DA1-1)"))
    assert list(forces.failed) == [False, True, True]
