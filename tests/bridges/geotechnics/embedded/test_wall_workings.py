"""The steps of walls round a pit, against closed forms."""

import math

import pytest

from bridges import EmbeddedWall
from bridges.geotechnics.embedded.balance import Balance
from bridges.geotechnics.embedded.loadings import loading_named
from bridges.geotechnics.embedded.wall_checks import wall_checks
from models import Eurocode
from models.core.working import Place, steps_of
from models.geotechnics.grout import Grout
from models.resistance.jet_grout_columns import GroutSection
from tests.working_rules import assert_sound_working

SAND = {"gamma": 18, "gamma_sat": 20, "phi": 30}


def steps_by_check(case, **keys):
    wall = EmbeddedWall(height=4, overdig=0, length=14, method="rankine", **keys)
    loading = loading_named(case, wall, Eurocode(), None)
    checks = wall_checks(loading, case, Balance(loading).toe())
    for check in checks:
        assert_sound_working(check)
    return {check.check: {step.symbol: step for step in check.steps} for check in checks}


def test_a_cantilever_in_dry_sand_balances_as_two_triangles():
    steps = steps_by_check("DA1-1", soil=SAND)["toe reaction"]
    # 1.35·Ka·(H + d)³ = Kp·d³, with Ka = 1/3 and Kp = 3.
    d = 4 / ((3 / 0.45) ** (1 / 3) - 1)
    expected = {
        "d": d,
        "d_req": 1.2 * d,
        "M_dst": 0.45 * 18 * (4 + d) ** 3 / 6,
        "M_stb": 3 * 18 * d**3 / 6,
        "R_Ed": 9 * (3 * d**2 - 0.45 * (4 + d) ** 2),
    }
    assert {symbol: steps[symbol].value for symbol in expected} == pytest.approx(expected)


def test_the_water_in_front_and_the_earthquake_are_named_by_their_keys():
    keys = {"water_depth_front": 5, "seismic": {"kh": 0.05}, "anchor_depth": 1}
    steps = steps_by_check("seismic", soil=SAND | {"water_depth": 2}, **keys)["embedment"]
    assert steps["k_h"].source == "embedded_walls.seismic.kh"
    assert steps["z_w_p"].source == "embedded_walls.water_depth_front of wall"
    toe = steps["z_0"].value
    assert steps["i"].value == pytest.approx(3 / (toe - 2 + toe - 5))


def test_the_points_of_a_plain_wall_are_triangles_of_stress():
    at = Place(())
    section = GroutSection(None, 1.0, Grout(E=4000, fc=6).given(at))
    N, M = (at.given(value, name, name, source="test") for name, value in (("N", 500), ("M", 150)))
    steps = {step.symbol: step.value for step in steps_of(section.utilisation(N, M, at=at))}
    stress, x = 1000 * 0.7 * 0.85 * 6 / 1.5, steps["x_1"]
    assert steps["N_Rd_1"] == pytest.approx(stress * x / 2)
    assert steps["M_Rd_1"] == pytest.approx(stress * x / 2 * (0.5 - x / 3))
    # At e = 0.3 m the triangle is 0.6 m deep. The points are close enough for 0.1 %.
    assert math.isclose(steps["eta"], 500 / (stress * 0.3), rel_tol=1e-3)
