import math

import pytest
from pytest import approx

import bridges
from loads.earth.quake import Quake
from tests.working_rules import assert_sound_working

FLOODED = {
    "height": 4,
    "width": 4,
    "length": 9,
    "fill": {"gamma": 22, "phi": 42, "max_grain": 0.032},
    "retained": {"gamma": 20, "phi": 30},
    "soil": {
        "layers": [{"thickness": 2, "gamma": 19, "phi": 34}, {"gamma": 18, "cu": 45}],
        "water_depth": -1.5,
    },
    "grid": {"strength": 80, "stiffness": 1500},
    "pressures": {"deck": 100, "deck_traffic": 70, "road_base": 10, "fill_traffic": 20},
    "interface": "tangent",
    "traffic_factor": 1.35,
}


@pytest.fixture(scope="module")
def flooded():
    return bridges.grs_abutment_design(bridges.GrsAbutment(**FLOODED), quake=Quake(kh=0.1))


def values(result, name, case):
    check = next(c for c in result.checks if c.check == name and c.case.startswith(case))
    return {step.symbol: step.value for step in check.steps}


def test_each_kind_of_check_in_flood_and_earthquake_has_a_sound_working(flooded):
    for check in {(c.check, "seismic" in c.case): c for c in flooded.checks}.values():
        assert_sound_working(check)


def test_sliding_on_the_pad_by_hand(flooded):
    found, H = values(flooded, "sliding", "DA1-1"), 4.08
    assert found["P_a"] == approx(20 / 3 * H**2 / 2)
    assert found["P_t"] == approx(20 / 3 * H)
    assert found["gamma_Q_t"] == approx(1.35)
    assert found["W_r"] == approx(22 * H * 3.85)
    assert found["U_r"] == approx(10 * 1.5 * 3.85)
    assert found["mu_d"] == approx(2 / 3 * math.tan(math.radians(42)))


def test_the_earthquake_is_written_from_its_coefficients(flooded):
    found = values(flooded, "sliding", "seismic")
    assert found["F_W_r"] == approx(0.1 * 22 * 4.08 * 3.85)
    assert found["g_v"] == approx(0.95)
    circle = values(flooded, "overall stability", "seismic")
    assert (circle["k_h"], circle["k_v"]) == approx((0.05, 0.025))  # EN 1998-5, (4.1) and (4.2)


@pytest.fixture(scope="module")
def under_deck():
    """The checks of a block under a slab whose factors are above those of DA2."""

    def run(**changes):
        wall = FLOODED | {"support": "A", "pressures": {}, "soil": {"gamma": 19, "phi": 34}}
        project = bridges.Project(
            eurocode={"design_approaches": ["DA2"]},
            factors={"G_sup": 1.4, "TS": {"gamma": 1.6}},
            deck={
                "spans": [10],
                "section": {"concrete": {"fck": 35}, "outline": [[-4, 0], [4, 0], [4, 1], [-4, 1]]},
            },
            traffic={"carriageway": 6},
            supports=[{"name": "A"}, {"name": "B", "bearings": {"longitudinal": "free"}}],
            grs_abutments=[{key: v for key, v in (wall | changes).items() if v is not None}],
        )
        return bridges.run(project).checks

    return run


def test_a_factor_raised_by_the_deck_names_its_key(under_deck):
    checks = under_deck(traffic_factor=None)
    check = next(c for c in checks if (c.check, c.case) == ("bearing", "DA2, II"))
    assert_sound_working(check)
    found = {step.source: step.value for step in check.steps}
    assert (found["factors.G_sup"], found["factors.TS.gamma"]) == (1.4, 1.6)
    assert "eurocode.ground.DA2" not in found


def test_the_traffic_factor_scales_the_push_on_a_circle(under_deck):
    check = next(c for c in under_deck(traffic_factor=1.8) if c.check == "overall stability")
    found = {step.symbol: step.value for step in check.steps}
    assert found["H_bx_d"] == approx(1.3 * 1.8 / 1.5 * found["H_bx"])


def test_a_short_load_test_and_a_centred_facing_are_said():
    test = {"spacing": 0.3, "vertical": [[100, 0.004], [700, 0.04]]}
    wall = bridges.GrsAbutment(**FLOODED, bearing_model="top", composite=test)
    checks = {check.check: check for check in bridges.grs_abutment_design(wall).checks}
    for name, symbol, words in (
        ("internal capacity", "q_ult_emp", "its last stress"),
        ("overturning", "W_f", "centre of the pad"),
    ):
        assert_sound_working(checks[name])
        assert words in next(s.meaning for s in checks[name].steps if s.symbol == symbol)
