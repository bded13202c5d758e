"""The steps of walls round a pit, against closed forms."""

import math

import pytest

from bridges import Anchor, EmbeddedWall, Project, run
from bridges.geotechnics.earthquake import AnchorShaking
from bridges.geotechnics.embedded.anchors import anchor_design
from bridges.geotechnics.embedded.balance import Balance
from bridges.geotechnics.embedded.loadings import loading_named
from bridges.geotechnics.embedded.wall_checks import Balanced, wall_checks
from bridges.geotechnics.result import GroundResult
from bridges.verification.values import check_of
from loads.earth.quake import Quake
from models import Eurocode
from models.core.working import EVERYWHERE, Place, steps_of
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


def anchored(*, quake=None, service_factor=1.35, **keys):
    """The anchor of a wall in 4 m of sand, which is solved without its slip circles."""
    wall = EmbeddedWall(
        soil=SAND | {"water_depth": keys.pop("water_depth", None)},
        **{"height": 4, "overdig": 0, "anchor_depth": 1, "length": 9, "method": "rankine"} | keys,
    )
    code, rows = Eurocode(design_approaches=["DA3"]), []
    for case in ("DA3", "characteristic"):
        loading = loading_named(case, wall, code, None)
        toe = Balance(loading).toe()
        force = Balanced(loading, toe).anchor_force(EVERYWHERE)
        rows.append({"case": case, "length": toe, "d": toe - 4, "anchor_force": force})
    anchor = Anchor(
        wall="wall",
        spacing=2,
        inclination=30,
        free_length=6,
        bond_length=6,
        bore=0.15,
        area=5e-4,
        fpk=1860,
        n=130,
        service_factor=service_factor,
    )
    result = GroundResult("wall", rows, [], [], None, [])
    return anchor_design(anchor, eurocode=code, wall=(wall, result), quake=quake)


def steps_of_check(result, name, case):
    check = check_of(result, name, case)
    assert_sound_working(check)
    return {step.symbol: step for step in check.steps}


@pytest.mark.parametrize(("own", "alpha_S", "warns"), [(0.1, 0.24, True), (0.3, 0.3, False)])
def test_a_walls_own_kh_never_shortens_the_seismic_free_length(own, alpha_S, warns):
    bridge = Quake(kh=0.24)
    steps = steps_of_check(anchored(seismic={"kh": own}, quake=bridge), "free length", "seismic")
    assert steps["L_e_E"].value == pytest.approx(steps["L_e"].value * (1 + 1.5 * alpha_S))
    assert steps["k_h"].source == "embedded_walls.seismic.kh"
    assert any(AnchorShaking(own=Quake(kh=own), bridge=bridge).warnings()) == warns


def test_a_characteristic_force_that_governs_comes_with_its_pressures():
    steps = steps_of_check(anchored(service_factor=2), "pull-out", "DA3")
    toe = steps["z_0"].value
    force = 9 * (toe**2 / 3 - 3 * (toe - 4) ** 2)  # Ka = 1/3 and Kp = 3.
    assert steps["F_h_k"].formula
    assert (steps["F_h_k"].value, steps["F_h"].value) == pytest.approx((force, 2 * force))


def test_seepage_in_an_anchors_working_cites_the_clause_on_water():
    steps = steps_of_check(anchored(water_depth=2, service_factor=1), "tendon", "DA3")
    assert steps["i"].clause == "EN 1997-1 9.6"


def test_an_anchor_is_drawn_on_its_wall_as_built():
    sketch = anchored(slope=20, slope_height=1).sketch
    assert min(y for _, y in sketch.solids[0]) == -9
    assert max(y for _, y in sketch.grounds[0].outline) == 1
    assert sketch.slips[0][-1][1] == pytest.approx(1)


def test_the_seismic_thrust_does_not_cite_the_clause_of_its_check():
    soil = SAND | {"water_depth": 2}
    wall = EmbeddedWall(soil=soil, height=4, anchor_depth=1, length=12, seismic={"kh": 0.1})
    loading = loading_named("seismic", wall, Eurocode(), wall.seismic)
    (check,) = wall_checks(loading, "seismic", Balance(loading).toe())
    clauses = {step.symbol: step.clause for step in check.steps}
    assert clauses["P_E_1"] == clauses["P_st_1"] == "EN 1998-5 7.3.2.3"
    assert clauses["sigma_prime_v_1"] == "EN 1997-1 9.5.1"


def test_an_anchor_with_typed_forces_lists_the_block_behind_its_wall():
    row = {"soil": SAND, "force": 100, "depth": 1, "toe_depth": 8, "spacing": 2, "inclination": 20}
    row |= {"free_length": 6, "bond_length": 6, "bore": 0.15, "area": 5e-4, "fpk": 1860, "n": 130}
    listed = {found.limit_state for found in run(Project(anchors=[row])).unchecked}
    assert "block between wall and anchors" in listed
