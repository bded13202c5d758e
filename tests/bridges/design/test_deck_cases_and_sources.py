"""A check's case names the loads of its working, and a source names what was used."""

import re

import numpy as np
import pytest
from matplotlib.figure import Figure

import bridges
from bridges.report.deck_service import serviceability
from models.resistance.shear import compression_factor
from tests.working_rules import assert_sound_working


def steps(results, name):
    check = next(check for check in results.checks if check.check == name)
    assert_sound_working(check)
    return check, {step.symbol: step for step in check.steps}


def combinations(shown, pattern):
    meanings = (step.meaning for symbol, step in shown.items() if re.fullmatch(pattern, symbol))
    return list(dict.fromkeys(meaning.split(", ")[2] for meaning in meanings))


@pytest.fixture(scope="module")
def beam():
    """One axle on the axis bends it most at midspan, and a spread load beside it twists it."""
    vehicles = [
        {"name": "axle", "axles": [500], "y": 0},
        {"name": "queue", "udl": 60, "y": 0.4},
    ]
    project = bridges.Project(
        deck={"spans": [10, 10], "section": {"concrete": "C40/50", "rectangle": (1, 1)}},
        traffic={"vehicles": vehicles},
        eurocode={"C_Rdc_factor": 0.15},
        design={
            "reinforcement": [
                {"top": 8e-4, "bottom": 200e-4, "links": 20e-4},
                {"top": 60e-4, "start": 8.6, "end": 11.4},
            ]
        },
    )
    return bridges.run(project, "design")


def test_bending_names_the_combination_of_the_shifted_moment(beam):
    """At the end of the top bars the axle hogs most, and nearer to the support the queue does."""
    check, shown = steps(beam, "bending")
    assert check.case == "ULS, queue, hogging, x = 8.6 m"
    assert combinations(shown, r"M_ULS(_\d)?") == ["queue"]


def test_torsion_names_the_combination_of_the_torque(beam):
    assert steps(beam, "torsion bars")[0].case.startswith("ULS, queue, x")
    assert steps(beam, "torsion links")[0].case.startswith("ULS, axle, torque from queue, x")
    assert steps(beam, "shear")[0].case.startswith("ULS, axle, x")


def test_the_coefficient_of_shear_follows_from_the_key_that_was_given(beam):
    _, shown = steps(beam, "shear")
    assert shown["C_Rd"].source == "eurocode.C_Rdc_factor"
    assert shown["C_Rd_c"].value == pytest.approx(0.15 / 1.5)


def test_fatigue_shows_the_transverse_distribution_apart_from_the_moment_of_the_beam():
    project = bridges.Project(
        deck={"spans": [6], "section": {"concrete": "C40/50", "rectangle": (6, 0.6)}},
        traffic={"carriageway": 5, "models": ["FLM3"]},
        design={"reinforcement": [{"bottom": 100e-4}], "fatigue_lambda": 1},
    )
    _, shown = steps(bridges.run(project, "design"), "fatigue of bars")
    assert shown["M_Q_max"].value == pytest.approx(2 * 120 * 2.7**2 / 6, rel=0.02)
    assert shown["k_M"].value > 1.05


def test_the_working_of_decompression_at_ducts_with_two_groups():
    group = {"strand": "Y1860", "area": 1e-3, "jacking": {}, "profile": [(0, 0.3), (10, 0.3)]}
    project = bridges.Project(
        deck={"spans": [10], "section": {"concrete": "C40/50", "rectangle": (1, 1)}, "weight": 120},
        tendons=[group | {"name": "A"}, group | {"name": "B"}],
        design={"reinforcement": [{"bottom": 60e-4}], "decompression_at": "ducts"},
    )
    results = bridges.run(project, "design")
    check, shown = steps(results, "decompression")
    assert "fibre below the ducts" in shown["sigma_M"].meaning
    assert f"tension of {check.value:.2f} MPa" in check.reason
    assert (shown["n_p"].value, "summed" in shown["n_p"].source) == (2, True)
    *_, forces = serviceability(results.design)
    assert all(forces.failed)
    assert "under the quasi-permanent combination" in forces.caption


def test_struts_without_prestress_have_no_gain_and_no_cap(beam):
    _, shown = steps(beam, "struts in shear and torsion")
    assert shown["alpha_cw"].formula == "1"
    assert "no prestress" in shown["alpha_cw"].meaning


@pytest.mark.parametrize(
    ("is_prestressed", "expected"),
    [(True, [1, 1.1, 1.2, 1.125, 0.5, 0]), (False, [1, 1, 1, 1, 0.5, 0])],
)
def test_only_prestress_strengthens_the_struts(is_prestressed, expected):
    sigma_cp = 20 * np.array([-0.1, 0.1, 0.4, 0.55, 0.8, 1.1])
    found = compression_factor(
        sigma_cp=sigma_cp, fcd=20, alpha_cw_max=1.2, is_prestressed=is_prestressed
    )
    assert found == pytest.approx(expected)


def test_shear_names_no_absent_torsion_and_deflection_names_its_finishes():
    section = {"concrete": "C40/50", "rectangle": (1, 1)}
    project = bridges.Project(
        deck={"spans": [10], "section": section, "finishes": 80, "finishes_range": (0.8, 1.2)},
        design={"reinforcement": [{"bottom": 60e-4}]},
    )
    results = bridges.run(project, "design")
    assert steps(results, "shear")[0].reason.endswith("of links.")
    assert "nominal" in steps(results, "deflection")[1]["w_G2"].meaning


def test_the_deflections_of_a_deck_without_tendons_have_no_line_for_prestress(beam):
    _, labels = beam.design.plot(Figure().subplots(), "deflections").get_legend_handles_labels()
    assert labels == ["weight", "all permanent, after creep", "traffic"]
