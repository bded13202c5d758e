"""The steps of the piers' checks, against hand calculations of the column in conftest.py."""

import math
import pickle

import pytest

from tests.working_rules import assert_sound_working

N_ED = 1.35 * 1.25 * 160 * 20
A_S = 20 * math.pi * 0.025**2 / 4


def steps(result, name):
    (check,) = (check for check in result.checks if check.check == name)
    assert_sound_working(check)
    return {step.symbol: step for step in check.steps}


@pytest.fixture(scope="module")
def cantilever(checked):
    return checked({"supports.P1.pier.effective_length": {"longitudinal": 20, "transverse": 5}})


def test_the_nominal_curvature_is_shown_step_by_step(cantilever):
    """EN 1992-1-1 5.8.8, with no first-order moment, so that φef is φ/γG."""
    shown = steps(cantilever, "pier bending")
    slenderness, phi_ef = 20 * math.sqrt(12), 2 / 1.35
    K_phi = 1 + (0.35 + 30 / 200 - slenderness / 150) * phi_ef
    curvature = K_phi * 500 / 1.15 / 200e3 / (0.45 * 0.93)
    expected = {
        "N_Ed": N_ED,
        "theta_i": 2 / math.sqrt(10) / 200,
        "lambda_L": slenderness,
        "omega": A_S * 500 / 1.15 / 17,
        "K_phi": K_phi,
        "kappa": curvature,
        "e_2_c": curvature * 20**2 / 10,
        "N_R": N_ED,
    }
    assert {symbol: shown[symbol].value for symbol in expected} == pytest.approx(expected, rel=2e-3)
    assert shown["l_0_L"].source == "pier.effective_length.longitudinal"
    assert shown["phi_inf"].source == "pier.creep_coefficient"


def test_the_forces_of_the_cracked_section_balance_its_load(cantilever):
    assert steps(cantilever, "pier concrete stress")["N_R"].value == pytest.approx(4000, rel=2e-3)


def test_the_working_survives_pickling(cantilever):
    copy = pickle.loads(pickle.dumps(cantilever))
    assert steps(copy, "pier buckling") == steps(cantilever, "pier buckling")


def test_an_impact_names_the_accidental_factors(checked):
    result = checked({"supports.P1.impact": "road"})
    for name in ("impact bending", "impact shear", "impact struts"):
        shown = steps(result, name)
        assert shown["gamma_c_A"].value == 1.2
        assert shown["gamma_c_A"].source.startswith("eurocode.gamma_c_accidental")


def test_the_stresses_of_a_buckled_pier_say_that_they_are_nominal(checked):
    pushed = {"supports.P1.pier.effective_length": {"longitudinal": 90}, "deck.weight": 560}
    result = checked(pushed, "[temperature]\nshade = [-20, 40]\n")
    failed = [check for check in result.piers[0].in_service if not check.passed]
    assert failed
    for check in failed:
        assert "The pier buckles" in check.reason
        assert_sound_working(check)
