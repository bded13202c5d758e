"""Bearings whose friction has bounds, and isolators whose secant does not settle."""

from pytest import approx

import bridges

DECK = {"concrete": "C35/45", "A": 6.5, "Iy": 3, "Iz": 60, "J": 3}
FREE = {"longitudinal": "free"}


def circle(D, bars, diameter):
    return {
        "concrete": "C25/30",
        "steel": {"fyk": 400},
        "circle": D,
        "bars": [{"diameter": diameter, "count": bars, "radius": D / 2 - 0.07}],
        "cores": [{"diameter": D - 0.1, "hoop_diameter": 0.012, "hoop_spacing": 0.15}],
    }


def test_a_pier_under_sliders_takes_the_upper_bound_of_their_friction():
    pier = {"height": 5, "section": circle(2.0, 40, 0.028), "weight": 0, "segments": 1}
    project = bridges.Project(
        deck={"spans": [30, 30, 30], "section": DECK},
        supports=[
            {"name": "A0", "bearings": FREE},
            {"name": "P1", "bearings": FREE | {"friction": 0.05}, "pier": pier},
            {"name": "P2", "pier": pier | {"height": 12}},
            {"name": "A3", "bearings": FREE},
        ],
        seismic={"agR": 1.0, "ground_type": "B", "bearing_bounds": [0.8, 1.5]},
        pushover={"longitudinal": ["uniform"], "p_delta": False},
        assessment={},
    )
    checks = bridges.run(project, only=["assessment"]).assessment.checks
    shear = next(c for c in checks if (c.part, c.check) == ("P1", "cyclic shear"))
    # Three equal spans put 1.1·w·L on an inner support.
    assert shear.demand == approx(1.5 * 0.05 * 1.1 * 6.5 * 25 * 30, rel=0.02)


def isolated(agR, **tables):
    """Across the bridge, two modes take turns as the one that the lead damps."""

    def isolators(strength, stiffness):
        return {"lead_rubber": {"strength": strength, "stiffness": stiffness}}

    pier = {"section": circle(1.8, 30, 0.025), "head_weight": 600}
    return bridges.Project(
        deck={"spans": [30, 30, 30], "section": DECK, "finishes": 35, "axis_height": 1},
        supports=[
            {"name": "A0", "bearings": isolators(150, 2000)},
            {"name": "P1", "bearings": isolators(400, 5000), "pier": pier | {"height": 6}},
            {"name": "P2", "bearings": isolators(400, 5000), "pier": pier | {"height": 13}},
            {"name": "A3", "bearings": isolators(150, 2000)},
        ],
        seismic={"agR": agR, "ground_type": "C"},
        **tables,
    )


def test_isolators_whose_main_mode_changes_are_taken_at_their_worst():
    run = bridges.run(isolated(0.625), only=["response_spectrum"])
    assert any("does not settle" in warning for warning in run.warnings)
    # Rounded, the trials alternate between 29 and 31 mm.
    assert run.response_spectrum.deck("transverse")["d"].max() > 0.030


def test_a_cycle_at_another_action_of_the_assessment_is_reported():
    project = isolated(2.5, pushover={"longitudinal": ["uniform"]}, assessment={})
    warnings = bridges.run(project, only=["assessment"]).warnings
    (warning,) = (text for text in warnings if "does not settle" in text)
    assert warning.startswith("Assessment: at ag = 0.064 g")  # 2.5 m/s² over 4
