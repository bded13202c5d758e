import math

import numpy as np
import pytest
from pytest import approx

import bridges
from models import Pier
from seismic import (
    AssessmentSettings,
    PushoverSettings,
    Seismic,
    assess_bridge,
    pier_hinge,
    pushover_analysis,
)
from seismic.hinges.member import member_of

SITE = Seismic(agR=2.0, ground_type="B")
ALONG = PushoverSettings(longitudinal=["uniform"], p_delta=False)
SQUARE = {
    "concrete": {"fck": 22, "fcm": 30},
    "steel": {"fyk": 400, "fym": 450},
    "rectangle": [1, 1],
    "bars": [
        {"diameter": 0.025, "count": 8, "start": [y, -0.44], "end": [y, 0.44]}
        for y in (-0.44, 0.44)
    ],
    "cores": [{"size": [0.92, 0.92], "hoop_spacing": 0.15, "legs_y": 4e-4, "legs_z": 4e-4}],
}


def member(height=5, **keywords):
    curve = pier_hinge(Pier(height=height, section=SQUARE), 3000, "longitudinal").curve
    return member_of(curve, height, **keywords)


def test_a_square_column_by_hand():
    m = member()
    alpha = (1 - 0.15 / 1.84) ** 2 * (1 - 4 / 6)
    confined = 25 ** (alpha * 4e-4 / (0.15 * 0.92) * 450 / 30)
    assert m.theta_u == approx(0.016 / 1.5 * 0.3**0.1 * 30**0.225 * 5**0.35 * confined, rel=1e-3)
    slip = m.phi_y * 0.025 * 450 / (8 * math.sqrt(30))
    assert m.theta_y == approx(m.phi_y * 5 / 3 + 0.0014 * 1.3 + slip, rel=1e-3)
    A = m.bw * m.d
    concrete = 0.16 * 100 * 16 * 4.909e-4 / A * (1 - 0.16 * 5) * math.sqrt(30) * A
    x = 0.94 - 450 / 200e3 / m.phi_y  # As the bars yield.
    steel, arch = 4e-4 / 0.15 * 0.88 * 450, (1 - x) / 10 * 3
    expected = 1000 / 1.15 * (arch + np.array([1, 0.9, 0.75]) * (concrete + steel))
    assert m.shear([1, 3, 9]) == approx(expected, rel=1e-3)


def test_poor_knowledge_open_hoops_and_short_laps_cost_capacity():
    whole = member()
    assert member(detailed=False).theta_u == approx(whole.theta_u / 1.2)
    assert member(confidence=1.35).theta_u < 0.95 * whole.theta_u
    short, shorter = (member(lap=share * whole.lap_needed) for share in (0.5, 0.25))
    assert short.theta_u - whole.theta_y == approx(2 * (shorter.theta_u - whole.theta_y))
    assert [AssessmentSettings(knowledge_level=f"KL{n}").confidence_factor for n in (1, 2, 3)] == [
        1.35,
        1.2,
        1,
    ]
    lapped, plain = (
        pier_hinge(Pier(height=5, section=SQUARE, lap_length=lap), 0, "longitudinal")
        for lap in (0.4, None)
    )
    assert lapped.M_y / plain.M_y == approx(0.4 / (0.3 * 0.025 * 450 / math.sqrt(30)), rel=0.15)


def test_the_acceleration_that_yields_a_pier(stick_bridge):
    result = assess_bridge(stick_bridge([10, 10]), SITE, pushover=ALONG)
    dy = 0.002 * 100 / 3
    T = 2 * math.pi * math.sqrt(1000 * dy / 4000)
    assert result.governing("DL").ag == approx(2.0 * dy / SITE.displacement(T), rel=2e-3)
    assert result.demands["NC"] == approx(2.0 * (2475 / 475) ** (1 / 3))


@pytest.mark.parametrize("state", ["DL", "NC"])
def test_at_its_limit_acceleration_a_pier_is_just_used_up(stick_bridge, state):
    bridge = stick_bridge([3, 3])  # Its period is below TC.
    ag = assess_bridge(bridge, SITE, pushover=ALONG).governing(state).ag
    alike = AssessmentSettings(return_periods=(475, 475, 475))
    checks = assess_bridge(bridge, SITE.replace(agR=ag), alike, pushover=ALONG).checks
    assert max(c.utilisation for c in checks if c.case.startswith(state)) == approx(1, rel=2e-3)


def test_the_example_is_limited_by_its_bearings(results_of):
    results = results_of("viaduct")
    weakest = results.assessment.governing("DL")
    assert weakest.mode == "bearing travel"
    assert weakest.ag < 2.87 * 66.5 / 250
    page = bridges.report_html(results)
    assert page.index("web crushing") < page.rindex("The structure as understood")


def test_friction_and_a_gap_in_the_capacity_curve(stick_bridge):
    bridge = stick_bridge(
        [1, 1], {"longitudinal": 1e3, "friction": 0.05, "friction_in_parallel": True}
    )
    joint = {"gap": 0.05, "stiffness": 2e4, "strength": 1000}
    bridge = bridge.replace(supports=[s.replace(joint=joint) for s in bridge.supports])
    (curve,) = pushover_analysis(bridge, SITE, ALONG.replace(max_displacement=0.3))
    d = np.array([0.03, 0.08, 0.2])
    expected = 0.05 * 9810 + 2e3 * d + np.clip(2e4 * (d - 0.05), 0, 1000)
    assert np.interp(d, curve.d, curve.F) == approx(expected, rel=3e-3)


def test_a_bent_yields_at_both_ends_of_both_columns(stick_bridge):
    bridge = stick_bridge([10, 10], columns=2, column_spacing=8)
    (curve,) = pushover_analysis(
        bridge, SITE, PushoverSettings(transverse=["uniform"], p_delta=False)
    )
    assert curve.F.max() == approx(4 * 2 * 20_000 / 10, rel=1e-3)


def test_isolators_run_out_of_travel_at_the_acceleration_that_is_reported(stick_bridge):
    bridge = stick_bridge(
        [1, 1], {"lead_rubber": {"strength": 250, "stiffness": 5000}, "travel": 0.2}
    )
    parts = assess_bridge(bridge, SITE, pushover=ALONG).parts
    site = SITE.replace(agR=next(part.ag for part in parts if part.mode == "bearing travel"))
    project = bridges.Project(deck=bridge.deck, supports=bridge.supports, seismic=site)
    assert bridges.run(project, "movements").checks[0].utilisation == approx(1, rel=0.02)
