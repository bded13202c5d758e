"""The steps of footings and retaining walls, against calculations by hand."""

import pytest
from pytest import approx

import bridges
from bridges.geotechnics.retaining.loads import WallCase
from models import Eurocode
from tests.working_rules import assert_sound_working

CODE = Eurocode(design_approaches=["DA2"])
SAND = {"gamma": 20, "phi": 30, "E": 2e4}
CANTILEVER = {"height": 5, "depth": 1, "overdig": 0, "width": 4, "toe": 1}
CANTILEVER |= {"stem": 0.5, "base_thickness": 0.5}


def steps_of(checks, name):
    """By symbol, of the first check of a name."""
    check = next(check for check in checks if check.check == name)
    assert_sound_working(check)
    return {step.symbol: step for step in check.steps}


def expect_steps(steps, **expected):
    """The hand values have four digits."""
    assert {symbol: steps[symbol].value for symbol in expected} == approx(expected, rel=1e-3)


def wall_checks(case="DA2", **keys):
    wall = bridges.RetainingWall(**CANTILEVER | {"soil": SAND} | keys)
    return WallCase(wall, case, CODE.partial_factors(case), None).checked(None).all()


def test_a_pad_shows_its_actions_and_the_factors_of_annex_d():
    loads = [{"kind": "permanent", "V": 500}, {"kind": "variable", "V": 200, "My": 162.6}]
    pad = bridges.Footing(soil=SAND, size=[2, 3], thickness=0.5, depth=1, loads=loads)
    code = Eurocode(design_approaches=["DA2"], ground={"DA2": {"bearing": 1.5}})
    steps = steps_of(bridges.footing_design(pad, eurocode=code).checks, "bearing")
    # Vd = 1.35·(75 + 60 + 500) + 1.5·200, and e = 1.5·162.6/Vd. Nq and Nγ are those of 30°.
    expect_steps(steps, W_slab=75, W_fill=60, V_d=1157.25, e_x=0.2108, B_prime=1.578)
    expect_steps(steps, N_q=18.40, N_gamma=20.09, s_q=1.263, s_gamma=0.8422, q_ult=731.9)
    assert steps["V_d"].formula == "gamma_G * V_1 + gamma_G * V_L1 + gamma_Q * V_L2"
    assert steps["gamma_G"].source == "EN 1997-1 Annex A, DA2"
    assert steps["gamma_R_v"].source == "eurocode.ground.DA2"


def test_a_wall_shows_each_weight_and_thrust_with_its_lever_arm():
    steps = steps_of(wall_checks(toe_soil=False), "overturning")
    # Ka = 1/3 on 6 m of fill. The stem is 5.5 m high, and the heel 2.5 m long.
    expect_steps(steps, K_a=1 / 3, p_a_bot=40, M_a=240, M_dst_d=1.35 * 240)
    expect_steps(steps, W_s=68.75, x_s=0.75, W_b=50, W_f=275, x_f=-0.75)
    expect_steps(steps, M_stb_d=68.75 * 1.25 + 50 * 2 + 275 * 2.75)


def test_a_tension_crack_shows_its_depth():
    steps = steps_of(wall_checks(fill={"gamma": 20, "cu": 20}), "sliding")
    # 2·cu/γ deep; water fills it with 10·2²/2, and the clay below gives 80·4/2.
    expect_steps(steps, z_a=2, P_c=20, P_a=160)


def test_a_fill_that_cannot_stand_shows_its_slope_and_its_design_angle():
    wall = bridges.RetainingWall(**CANTILEVER, soil=SAND, slope=28)
    result = bridges.retaining_wall_design(wall, eurocode=Eurocode(design_approaches=["DA3"]))
    expect_steps(steps_of(result.checks, "earth pressure"), beta=28, phi_prime_d=24.79)


@pytest.mark.parametrize("case", ["DA1-2", "DA2*"])
def test_a_wall_in_layers_and_water_has_sound_workings(case):
    layers = [
        {"thickness": 1.5, "gamma": 19, "phi": 33},
        {"thickness": 1.5, "gamma": 18, "phi": 26, "c": 8},
        {"gamma": 19, "cu": 35},
    ]
    soil, fill = ({"layers": layers, "water_depth": depth} for depth in (0.4, 3.5))
    checks = wall_checks(case, soil=soil, fill=fill, surcharge=10, method="annex_C")
    assert "bearing of a lower layer undrained" in {check.check for check in checks}
    for check in checks:
        assert_sound_working(check)
