"""The working of a hinge: its hoops, its shear and slip, and a lap that slips."""

import math

import pytest
from pytest import approx

from models import Eurocode, Pier
from models.core.checks import Check
from models.core.working import Sides, step
from seismic import AssessmentSettings, pier_hinge
from seismic.assessment.limit_states import hinge_limits
from seismic.pushover.laws import annex_a_hinge
from tests.working_rules import assert_sound_working

TIES = {"size": [0.74, 2.34], "hoop_spacing": 0.3, "legs_y": 3.14e-4, "legs_z": 1.57e-4}
MATERIALS = {"concrete": {"fcm": 24}, "steel": {"fym": 420}}
BLADE = MATERIALS | {
    "rectangle": [0.8, 2.4],
    "mirror": ["y"],
    "bars": [{"diameter": 0.024, "count": 15, "start": [0.35, -1.15], "end": [0.35, 1.15]}],
    "cores": [TIES | {"gaps_z": [0.5, 0.65, 0.65, 0.5]}],
}
ROUND = MATERIALS | {
    "circle": 1.5,
    "bars": [{"diameter": 0.025, "count": 24, "radius": 0.67}],
    "cores": [{"diameter": 1.38, "hoop_diameter": 0.012, "hoop_spacing": 0.2, "spiral": True}],
}


def steps_of(section, lap=None, **keys):
    """Of the yield rotation of the law, and of the limit of NC, by their symbols."""
    pier, code = Pier(height=7, section=section, lap_length=lap), Eurocode()
    law = annex_a_hinge(pier_hinge(pier, 4740, "longitudinal"), code)
    settings = AssessmentSettings(knowledge_level="KL3", **keys)
    limits = hinge_limits(law, pier, 0.0, settings, code)

    def sides(at):
        shown = limits.shown_at(at)
        return Sides(step(shown.law.theta_y, "theta_E", "yield", "rad"), shown.rotations["NC"])

    check = Check.of(
        sides, part="P1", check="chord rotation", case="NC", clause="A.3.2", unit="rad"
    )
    assert_sound_working(check)
    return {line.symbol: line for line in check.steps}


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (
            BLADE,
            {
                "alpha_n": 1 - 2 * (0.74**2 + 2 * 0.5**2 + 2 * 0.65**2) / (6 * 0.74 * 2.34),
                "alpha_s": (1 - 0.3 / 1.48) * (1 - 0.3 / 4.68),
                "rho_sx": 3.14e-4 / (2.34 * 0.3),
            },
        ),
        (ROUND, {"alpha_s": 1 - 0.2 / 2.76, "rho_sx": 2 * 1.131e-4 / (1.38 * 0.2)}),
    ],
)
def test_the_confinement_has_its_formulas(section, expected):
    steps = steps_of(section, lap=1.0)
    for symbol, value in expected.items():
        assert steps[symbol].formula
        assert steps[symbol].value == approx(value, rel=1e-3)


def test_a_lap_that_slips_lowers_every_term_of_the_yield_rotation():
    """A.3.2.4. A fibre analysis of its own gives 0.0025 1/m at first yield."""
    steps = steps_of(BLADE, lap=0.35)
    stress = 0.35 * math.sqrt(24) / (0.3 * 0.024)
    moments = steps["M_y"].value / steps_of(BLADE)["M_y"].value
    shear = 0.0014 * (1 + 1.5 * 0.8 / 7) * moments
    slip = 0.0025 * 0.024 * stress / (8 * math.sqrt(24))
    assert steps["f_yo"].value == approx(stress)
    assert steps["theta_DL"].value == approx(0.0025 * 7 / 3 + shear + slip, rel=0.015)


@pytest.mark.parametrize(
    ("closed", "detailed", "cause"),
    [
        (True, False, "assessment.seismic_detailing is false"),
        (False, True, "the hoops of a core are not closed"),
    ],
)
def test_the_divisor_for_poor_detailing_names_its_cause(closed, detailed, cause):
    section = BLADE | {"cores": [TIES | {"closed": closed}]}
    steps = steps_of(section, seismic_detailing=detailed)
    assert steps["k_det"].source == f"EN 1998-3 A.3.2.2: {cause}"
