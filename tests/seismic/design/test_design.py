"""EN 1998-2. The values of Jamnik (2012) are in bridges.verification."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import bridges
from bridges.verification.jamnik.inputs import BIAXIAL_USE
from models import Section, interaction
from seismic import Seismic, fundamental_mode, modal_analysis, pier_design, response_spectrum
from seismic.design.confinement import required_confinement
from seismic.linear.ductility import behaviour_factor, overstrength
from seismic.linear.equivalent import seismic_model

SITE = {"agR": 2.0, "ground_type": "B", "stiffness": "gross"}


def find(results, check, part, case=""):
    (found,) = (c for c in results.checks if (c.check, c.part) == (check, part) and case in c.case)
    return found


def row(results, name, direction):
    return results.pier_design.to_frame().set_index(["name", "direction"]).loc[name, direction]


@given(st.floats(0, 0.5), st.floats(0, 2 * math.pi), st.sampled_from([None, 0.3]))
def test_a_ring_against_a_grid_of_fibres(eta, angle, wall):
    bars = [{"diameter": 0.025, "count": 60, "radius": 0.9}]
    circle = {"diameter": 2} | ({"wall": wall} if wall else {})
    section = Section(concrete="C30/37", steel="B500B", circle=circle, bars=bars)
    N, u = eta * 30e3 * section.properties.A, np.linspace(-0.9995, 0.9995, 2000)
    width = 2 * np.sqrt(1 - u**2) - 2 * np.sqrt(np.maximum((1 - (wall or 1)) ** 2 - u**2, 0))
    ub, x = 0.9 * np.cos(np.arange(60) * math.pi / 30), np.linspace(0.05, 2, 800)[:, None]
    concrete = 17 * (1 - (1 - np.clip(1.75 * (u - 1 + x) / x, 0, 1)) ** 2) * width
    steel = np.clip(700 * (ub - 1 + x) / x, -500 / 1.15, 500 / 1.15) * 0.4909
    expected = np.interp(N, concrete.sum(1) + steel.sum(1), concrete @ u + steel @ ub)
    found = interaction(section, N).resistance(math.cos(angle), math.sin(angle))
    assert found == approx(expected, rel=0.004)


def test_the_rules_for_q_overstrength_and_confinement():
    assert [behaviour_factor(True, 4, eta) for eta in (0.3, 0.45, 0.7)] == approx([3.5, 2.25, 1])
    assert (behaviour_factor(True, 0.9, 0.1), behaviour_factor(False, 4, 0.1)) == (1, 1.5)
    assert overstrength(1.35, 0.3, True) == approx(1.35 * 1.08)
    assert required_confinement(1.2, 0.4, 20, 0.02, True, True) == approx(1.4 * (0.1776 + 0.026))


def test_ties_that_let_bars_buckle_are_warned_of(results_of):
    results = results_of("viaduct")
    assert any("twice the measured" in warning for warning in results.warnings)


def test_second_order_moments_and_the_piles(example, results_of):
    first = bridges.run(example("viaduct", changes={"seismic.second_order": False}), "pier_design")
    both = [find(r, "biaxial bending", "S4") for r in (first, results_of("viaduct"))]
    assert both[0].utilisation == approx(BIAXIAL_USE, abs=0.03)
    d_E = results_of("viaduct").response_spectrum.deck("longitudinal")["d"].max()
    assert both[1].demand - both[0].demand == approx(4.5 / 2 * 10875 * d_E, rel=0.1)
    piles = first.pier_design.piles
    own = np.array(piles["name"]) == "S4"
    assert np.array(piles["N_permanent"])[own].sum() == approx(10875 + 169 * 9.81, rel=0.002)
    V_C = row(first, "S4", "longitudinal").V_C
    assert np.array(piles["V"])[own].sum() > V_C


def test_the_hoops_as_built_fail(example):
    results = bridges.run(example("viaduct", "as_built"), "pier_design")
    for check in ("confinement", "hoop spacing", "tie spacing", "bar buckling"):
        assert not any(c.passed for c in results.checks if (c.check, c.part) == (check, "S3")), (
            check
        )


def test_joints_and_bearings_fall_short(results_of):
    results = results_of("viaduct")
    table = results.movements.to_frame().set_index(["name", "check"])
    joint = table.loc["K0", "joint travel"]
    assert not find(results.movements, "joint travel", "K0").passed
    assert not find(results.movements, "bearing travel", "S1").passed
    # 90 m from the fixed point: half of 1e-5 × 25 K, and shrinkage of about 2.5e-4.
    assert 0.02 < joint.fixed < 0.045
    ground = 2 * 0.025 * 2.87 * 1.15 * 0.6 * 2 * 90 / 400
    assert table.loc["K0", "seat length"].total == approx(0.4 + joint.total + ground, abs=1e-3)


def test_the_fundamental_mode_of_a_rigid_deck(stick_bridge):
    seismic = Seismic(**SITE)
    found = fundamental_mode(stick_bridge([10, 20]), seismic).directions["longitudinal"]
    k = 3 * 3e7 / np.array([10, 20]) ** 3
    T = 2 * math.pi * math.sqrt(1000 / k.sum())
    assert found["period"] == approx(T, rel=1e-3)
    assert found["supports"]["V"] == approx(1000 * seismic.design(T) * k / k.sum(), rel=2e-3)


def test_bounds_of_the_bearings(stick_bridge):
    bridge = stick_bridge([1, 1], {"longitudinal": 1e4, "transverse": 1e4, "travel": 0.1})
    seismic = Seismic(**SITE, bearing_bounds=(0.8, 1.5))
    project = bridges.Project(deck=bridge.deck, supports=bridge.supports, seismic=seismic)
    found = bridges.run(project, "movements").movements
    T = 2 * math.pi * np.sqrt(1000 / (2e4 * np.array([0.8, 1.5])))
    assert found.bounds["d_longitudinal"] == approx(seismic.displacement(T), rel=2e-3)
    assert found.bounds["base_shear_longitudinal"] == approx(1000 * seismic.design(T), rel=2e-3)
    assert found.movements[0].seismic == approx(1.5 * 1.044 * seismic.displacement(T[0]), rel=3e-3)


def test_lead_rubber_bearings_by_hand(stick_bridge):
    bridge = stick_bridge([1, 1], {"lead_rubber": {"strength": 250, "stiffness": 5000}})
    seismic, d = Seismic(**SITE), 0.1
    for _ in range(60):  # EN 1998-2, 7.5.4
        k = 2 * (5000 + 250 / d)
        damping = 2 * 4 * 250 * (d - 250 / 45000) / (2 * math.pi * k * d**2)
        d = float(seismic.replace(damping=damping).displacement(2 * math.pi * math.sqrt(1000 / k)))
    found = response_spectrum(bridge, seismic).deck("longitudinal")["d"].max()
    assert found == approx(d, rel=0.01)


def test_the_vertical_spectrum():
    section = {"concrete": {"fck": 30, "E": 30_000}, "A": 1e3, "Iy": 2, "Iz": 50, "J": 5}
    seismic = Seismic(**SITE, vertical=True)
    project = bridges.Project(
        deck={"spans": [30], "section": section, "weight": 98.1}, seismic=seismic
    )
    T = 2 / math.pi * 900 * math.sqrt(10 / 6e7)
    peak = 3 * 0.9 * 2.0 * 0.15 / T * (T / 2 / math.pi) ** 2 * 4 / math.pi
    found = response_spectrum(project.bridge, seismic).to_dict()["vertical"]
    assert max(found["deck"]["d"]) == approx(peak, rel=0.01)


def test_two_columns_under_a_cap_beam(stick_bridge):
    modes = modal_analysis(stick_bridge([30, 30], columns=2, column_spacing=8), Seismic(**SITE))
    periods = [modes.period[modes.dominant(way)[0]] for way in ("longitudinal", "transverse")]
    assert periods == approx(
        2 * np.pi * np.sqrt(1000 / (4 * np.array([3, 12]) * 3e7 / 30**3)), rel=3e-3
    )


def test_a_pier_whose_section_changes(stick_bridge):
    thin = stick_bridge([10, 10]).piers[0].section.replace(Iz=0.25)
    bridge = stick_bridge([10, 10], zones=[{"start": 6, "section": thin}])
    flexibility = (1000 - 64) / 9e7 + 64 / (9e7 / 4)
    modes = modal_analysis(bridge, Seismic(**SITE))
    assert modes.period[0] == approx(2 * math.pi * math.sqrt(500 * flexibility), rel=1e-3)


def test_a_deck_on_isolators_gets_no_ductile_q_and_brakes_on_unyielded_lead(stick_bridge):
    bridge = stick_bridge([20, 1], {"lead_rubber": {"strength": 500, "stiffness": 5000}})
    seismic = Seismic(**SITE, ductility="ductile", braking_force=300)
    assert seismic_model(bridge, seismic).seismic.q == 1.5
    k = 1 / (1 / 5e4 + np.array([8000, 1]) / 9e7)
    assert fundamental_mode(bridge, seismic).braking["V"] == approx(300 * k / k.sum(), rel=1e-3)


def test_the_columns_of_a_bent_take_its_overturning(stick_bridge):
    bars = [{"diameter": 0.025, "count": 24, "radius": 0.53}]
    section = {"concrete": "C30/37", "steel": "B500B", "circle": 1.2, "bars": bars}
    bridge = stick_bridge([8, 8], section=section, columns=2, column_spacing=4)
    found = pier_design(bridge, Seismic(**SITE)).to_frame().iloc[1]
    swing = (2 * found.V_E * 8 - 2 * found.M_Ed) / 4
    assert found.eta_k == approx((9810 / 4 + swing) / (30e3 * 0.36 * math.pi), rel=0.02)
