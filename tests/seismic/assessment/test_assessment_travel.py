"""What the assessment asks of bearings, joints and seats beside the travel on the deck's axis,
and the limit of significant damage in a brittle pier.

The deck is rigid, 100 m long, and weighs 1000 t. The piers are weightless, 5 m
high, and have given hinges.
"""

import math

import pytest
from pytest import approx

from models import Bridge
from seismic import AssessmentSettings, PushoverSettings, Seismic, assess_bridge

ALIKE = AssessmentSettings(return_periods=(475, 475, 475), knowledge_level="KL3")
CONCRETE = {"fck": 30, "E": 30000}
HEIGHT, PHI_Y, AG = 5.0, 0.001, 3.0


def pier(M_y, phi_u=0.06, **keys):
    hinge = {"yield_point": [PHI_Y, M_y], "ultimate_point": [phi_u, M_y]}
    hinge |= {"depth": 1.0, "bar_diameter": 0.03}
    section = {"concrete": CONCRETE, "steel": "B500B", "A": 1e3, "Iy": 9, "Iz": 9, "J": 1e-6}
    section["hinge"] = {"longitudinal": hinge, "transverse": hinge}
    return {"height": HEIGHT, "section": section, "weight": 0} | keys


def assessed(first, second, direction="longitudinal", width=0.1, **keys):
    rigid = {"concrete": CONCRETE, "A": 1e4, "Iy": 1e4, "Iz": 1e4 * width**2 / 12, "J": 1e-3}
    bridge = Bridge(
        deck={"spans": [100], "section": rigid, "weight": 98.1},
        supports=[{"name": "S0"} | first, {"name": "S1"} | second],
    )
    pushover = PushoverSettings(**{direction: ["uniform"]}, p_delta=False, **keys)
    site = Seismic(agR=AG, ground_type="B")
    return assess_bridge(bridge, site, pushover=pushover, settings=ALIKE)


def check_of(result, name, part="S1"):
    return next(c for c in result.checks if (c.check, c.part) == (name, part))


def target(mass, M_y):
    """In mm. EN 1998-1, Annex B, for a cantilever that yields, on the plateau of ground B."""
    F_y, d_y, Se = M_y / HEIGHT, PHI_Y * HEIGHT**2 / 3, 2.5 * 1.2 * AG
    T, q = 2 * math.pi * math.sqrt(mass * d_y / F_y), mass * Se / F_y
    assert 0.15 < T < 0.5
    assert q > 1
    return 1000 * d_y * (1 + (q - 1) * 0.5 / T)


def under_sliders(**keys):
    bearings = {"longitudinal": "free", "travel": 0.1}
    return {"bearings": bearings, "pier": pier(3000, head_weight=1962)} | keys


def test_a_pier_that_yields_under_its_own_mass_uses_up_the_travel_of_its_bearings():
    check = check_of(assessed({}, under_sliders()), "bearing travel")
    assert check.demand == approx(target(200, 3000), rel=0.01)
    assert "own sway" in check.case


def test_the_deck_and_a_pier_under_sliders_move_independently():
    check = check_of(assessed({"pier": pier(20000)}, under_sliders()), "bearing travel")
    assert check.demand == approx(math.hypot(target(1000, 20000), target(200, 3000)), rel=0.01)
    assert check.case == "DL, longitudinal, uniform + own sway"


def test_two_oscillators_beyond_TD_each_keep_their_own_period_in_the_working():
    sliding = under_sliders(pier=pier(600, height=30, head_weight=1962))
    check = check_of(assessed({"pier": pier(9000, height=30)}, sliding), "bearing travel")
    periods = [line.value for line in check.steps if line.symbol.startswith("T_star")]
    d_y = PHI_Y * 30**2 / 3
    expected = [2 * math.pi * math.sqrt(m * d_y * 30 / M) for m, M in ((1000, 9000), (200, 600))]
    assert sorted(periods) == approx(expected, rel=0.02)


def test_a_seat_on_a_pier_takes_the_sway_of_its_top():
    # EN 1998-2, 6.6.4: 0.4 m, the ground's movement over 100 m of 500 m, the travel and the top.
    ground = 2 * 0.025 * AG * 1.2 * 0.5 * 2.0 * 100 / 500
    check = check_of(assessed({}, under_sliders(joint={"seat": 0.6})), "seat length")
    assert check.demand - 400 - 1000 * ground == approx(2 * target(200, 3000), rel=0.01)


def test_a_joint_takes_the_turn_of_a_deck_whose_other_end_yields():
    # The deck turns about the abutment. Its edge, 6 m from the axis, moves along the bridge.
    result = assessed({"joint": {"travel": 0.1}}, {"pier": pier(6000)}, "transverse", width=12)
    curves = result.curves
    swing = curves["target_DL"][curves["case"].index("transverse, uniform")]
    check = check_of(result, "joint travel", "S0")
    assert check.demand == approx(1000 * swing / 100 * 6, rel=0.01)
    assert check.case == "DL, transverse, uniform"


@pytest.mark.parametrize("phi_u", [0.003, 0.06])
def test_significant_damage_is_three_quarters_of_near_collapse(phi_u):
    # EN 1998-3, A.3.2.3, whether or not that lies below the yield.
    result = assessed({"bearings": {"longitudinal": "free"}}, {"pier": pier(20000, phi_u)})
    members = result.members
    assert members["theta_SD"][0] == approx(0.75 * members["theta_NC"][0])
    assert members["theta_DL"][0] == approx(PHI_Y * HEIGHT / 3)
    yields = 20000 / HEIGHT / (1000 * 2.5 * 1.2)
    share = min(members["theta_SD"][0] / members["theta_DL"][0], 1)
    assert (share < 1) == (phi_u == 0.003)
    assert result.governing("DL").ag == approx(share * yields, rel=0.01)
    assert result.governing("DL").ag <= result.governing("SD").ag


def test_pads_on_a_pier_that_stays_elastic_take_no_travel_from_its_own_sway():
    # Equal masses on equal piers move as one, so what is left is the push, which spares the head.
    pads = {"bearings": {"longitudinal": 2e5, "travel": 0.1}, "pier": pier(1e5, head_weight=9810)}
    check = check_of(assessed({"pier": pier(1e5)}, pads, iterate=True), "bearing travel")
    column = 3 * 1e5 / PHI_Y / HEIGHT**3
    in_pads = column / (column + 2e5)
    k = column + 2e5 * in_pads
    T = 2 * math.pi * math.sqrt(1000 / k)
    d = 1000 * 1.2 * AG * (1 + 1.5 * T / 0.15) / k
    assert check.demand == approx(1000 * d * in_pads, rel=0.01)
