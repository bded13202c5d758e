"""The earth pressure on end screens in the checks of a simple span, against closed forms."""

import pytest

import bridges

SPAN, WIDTH, DEPTH, SCREEN = 12.0, 10.0, 0.6, 3.0
GAMMA, K_0, K_STAR = 20.0, 0.5, 4.0  # φ′ = 30°
FILL = {
    "soil": {"gamma": GAMMA, "phi": 30},
    "subgrade_modulus": 5000,
    "height": SCREEN,
    "K_star": K_STAR,
}
SLAB = bridges.Project(
    deck={"spans": [SPAN], "section": {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}}
).deck.section


def designed(*, weight, fill=FILL, **tables):
    """On bearings that are too soft to restrain it."""
    end = {"bearings": {"longitudinal": 10.0}, "backfill": fill}
    project = bridges.Project(
        deck={"spans": [SPAN], "section": SLAB, "weight": weight},
        supports=[{"name": name} | end for name in "AB"],
        design={"reinforcement": [{"top": 0.03, "bottom": 0.03}]},
        **tables,
    )
    return bridges.run(project, ["design"])


def deflection(results):
    return next(check for check in results.checks if check.check == "deflection")


def test_the_fill_lifts_a_light_span_with_creep_of_the_pressure_at_rest():
    results = designed(weight=0.001)
    phi = results.design.creep_coefficient
    moment_per_K = GAMMA * SCREEN**2 / 2 * WIDTH * (2 * SCREEN / 3 - DEPTH / 2)
    EI = 34.08e6 * WIDTH * DEPTH**3 / 12
    lift = moment_per_K * (K_0 * (1 + phi) + K_STAR - K_0) * SPAN**2 / (8 * EI)
    assert deflection(results).demand == pytest.approx(1000 * lift, rel=0.01)


def test_the_fill_does_not_relieve_a_heavy_span():
    with_fill, without = (deflection(designed(weight=500, fill=fill)) for fill in (FILL, None))
    assert with_fill.demand == pytest.approx(without.demand, rel=0.002)


def test_a_working_names_the_traffic_on_the_fill():
    results = designed(weight=150, fill=FILL | {"surcharge": 15}, traffic={"carriageway": 7})
    steps = [each["steps"] for each in results.to_dict()["calculations"]]
    found = {
        (symbol, round(value))
        for table in steps
        for symbol, meaning, value in zip(
            table["symbol"], table["meaning"], table["value"], strict=True
        )
        if "traffic on the fill" in meaning
    }
    assert ("q_fill", 15) in found
    assert "M_hor" in dict(found)
