import pickle

import numpy as np
import pytest
from pytest import approx

import bridges
from bridges.geotechnics.slopes.case import Strip
from bridges.geotechnics.slopes.stability import overall_stability
from bridges.report.slip_circles import slice_tables
from loads.earth.quake import Quake
from models import Eurocode
from models.geotechnics.slip_circles import LineLoad
from tests.working_rules import assert_sound_working

SURFACE = [[-30, 0], [0, 0], [12, 6], [40, 6]]


def values(check):
    assert_sound_working(check)
    return {step.symbol: step.value for step in check.steps}


def test_a_strip_on_level_clay_has_the_moments_of_a_half_circle():
    """By hand: M_E = 1.3·q·R²/2, and M_R = π·R²·cu/1.4."""
    slope = bridges.Slope(
        surface=[[-10, 0], [10, 0]],
        soil={"gamma": 18, "cu": 35},
        surcharges=[{"start": 0, "end": 4, "pressure": 100}],
        centre=(0, 0),
        radius=4,
    )
    (check,) = bridges.slope_stability(slope).checks
    found = values(pickle.loads(pickle.dumps(check)))
    assert found["M_Q1"] == approx(1.3 * 100 * 4**2 / 2, rel=1e-4)  # The error of 400 slices.
    assert found["M_R"] == approx(np.pi * 4**2 * 35 / 1.4, rel=1e-4)


def random_result(seed):
    rng = np.random.default_rng(seed)
    side = (-1) ** seed
    layers = [
        {"thickness": 9 / count, "gamma": 18, "gamma_sat": 20, "phi": rng.uniform(20, 35)}
        | ({"c": 5, "cu": rng.uniform(20, 60)} if rng.random() < 0.5 else {})
        for count in [(1, 3, 14)[seed % 3]]
        for _ in range(count)
    ]
    soil = {"layers": layers, "water_depth": (None, 2, 4)[seed // 2 % 3]}
    terrain = bridges.Slope(
        surface=(np.array(SURFACE) * (side, 1))[::side].tolist(), soil=soil, top=6
    ).terrain
    strips = [
        Strip(start, start + 9, rng.uniform(5, 40), variable=n % 2 == 0, psi2=0.3, name=f"q{n}")
        for n, start in enumerate(rng.uniform(-18, 12, (2, 12)[seed % 4 == 3]))
    ]
    forces = [
        LineLoad((6 * side, 3), (80 * side, -30), bond=(5, 15)),
        LineLoad((3 * side, 1), (20 * side, 0)),
    ]
    return overall_stability(
        "slope",
        terrain,
        strips,
        Eurocode(overall_stability=("DA1", "DA2", "DA3")[seed % 3]),
        circle=terrain.slips_on((4 * side, 11), 14),
        quake=Quake(kh=0.15),
        forces=lambda _: forces,
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_named_moments_give_the_factor_of_the_solver(seed):
    for check in random_result(seed).checks:
        found = values(check)
        assert found["M_R"] / found["M_E"] == approx(found["F_0"], rel=1e-6)


def test_a_calculator_gets_each_printed_slice():
    result = random_result(4)
    _, *grids = slice_tables(result)
    assert len(grids) == len(result.checks)
    for grid, check in zip(grids, result.checks, strict=True):
        cells = [[float(cell.replace("−", "-")) for cell in row] for row in grid.rows[:-1]]
        of = dict(zip((head.split()[0] for head in grid.headings), np.array(cells).T, strict=True))
        alpha, tan = np.radians(of["α"]), np.tan(np.radians(of["φ_d"]))
        weight, F = of["W"] + of.get("Q_d", 0), values(check)["F"]
        m = np.cos(alpha) + np.sin(alpha) * tan / F
        resists = (of["c_d"] * of["b"] + (weight - of["u"] * of["b"]) * tan) / m
        assert of["T_R"] == approx(resists, abs=0.1)  # The printed digits.
        assert of["T_E"] == approx(weight * np.sin(alpha) + of.get("H_E", 0), abs=0.1)
        assert float(grid.caption.split("F = ")[1][:5]) == approx(F, rel=0.01)  # Few slices.


def test_only_the_force_of_an_anchor_comes_from_the_analysis_of_its_wall():
    sources = {step.symbol: step.source for step in random_result(0).checks[0].steps}
    assert sources["P_x_1"] == "the analysis of the wall"
    assert sources["l_free_1"] == "its free_length"
    assert "analysis" not in sources["y_P_1"] + sources["l_end_1"]


def test_the_slices_of_a_small_circle_keep_their_digits():
    soil = {"gamma": 20, "phi": 30}
    slope = bridges.Slope(
        surface=[[-1, 0], [0, 0], [1, 0.5]], soil=soil, centre=(0, 0.1), radius=0.1
    )
    _, grid = slice_tables(bridges.slope_stability(slope))
    assert all(float(row[-1]) > 0 for row in grid.rows)
