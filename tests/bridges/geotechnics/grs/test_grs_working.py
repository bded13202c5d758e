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
