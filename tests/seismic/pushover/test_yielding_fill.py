"""A backfill in the nonlinear analyses: on the wall that holds it, and once it has yielded."""

import math

import pytest

import bridges
from bridges.project.project import Project
from models.core.errors import InputError
from models.frame.builder import build_model
from models.frame.fill_face import FillFace
from models.frame.mesh import mass_mesh
from seismic.pushover.yielding_fill import secant_target

SPAN, WIDTH, DEPTH, PADS, MODULUS = 20.0, 10.0, 1.0, 5000.0, 50_000.0
MASS = 25 * SPAN * WIDTH * DEPTH / 9.81
PASSIVE = (3 - 0.5) * 20 * DEPTH**2 / 2 * WIDTH  # Rankine's less that at rest, for φ′ = 30°.
FILL = {"soil": {"gamma": 20, "phi": 30}, "subgrade_modulus": MODULUS, "wall_friction": 0}
WALL = {"height": 6, "section": {"concrete": "C35/45", "rectangle": [0.8, WIDTH]}}


def project(end, **tables):
    deck = {"spans": [SPAN], "section": {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}}
    supports = [{"name": name, "backfill": FILL} | end for name in "AB"]
    return Project(deck=deck, supports=supports, **tables)


def on_pads(agR, analysis):
    pushover = {"longitudinal": ["uniform"], "senses": ["positive"]}
    tables = {"seismic": {"agR": agR, "ground_type": "A"}, "pushover": pushover, "assessment": {}}
    return bridges.run(project({"bearings": {"longitudinal": PADS}}, **tables), only=[analysis])


@pytest.mark.parametrize("analysis", ["pushover", "assessment"])
@pytest.mark.parametrize(("agR", "expected"), [(0.05, []), (1.0, ["B"])])
def test_a_fill_that_yields_before_the_target_is_named(analysis, agR, expected):
    """On the plateau the inertia is 2.5·ag·m: 64 or 1274 kN, against 250 kN of fill."""
    results = on_pads(agR, analysis)
    assert [row.part for row in results.unchecked if "gap that" in row.limit_state] == expected
    assert any("leaves a gap" in warning for warning in results.warnings) == bool(expected)


def test_the_secant_target_by_hand():
    """Between TC and TD, d = 2.5·ag·TC·T/4π² with T = 2π·√(m·d/F), and F = P + k·d."""
    (pushed,) = on_pads(1.0, "pushover").pushover
    curve, k = pushed.capacities[0], 2 * PADS
    work = (2.5 * 1.0 * 0.4 / (2 * math.pi)) ** 2 * MASS  # F·d
    expected = (math.sqrt(PASSIVE**2 + 4 * k * work) - PASSIVE) / (2 * k)
    assert secant_target(curve, pushed.spectrum) == pytest.approx(expected, rel=0.01)
    assert curve.fill_yields == {"B": pytest.approx(PASSIVE / (MODULUS * WIDTH * DEPTH), rel=0.1)}


@pytest.mark.parametrize(("pier", "fibres"), [({}, {0: 0.45}), ({}, {0: 4.0}), ({"weight": 0}, {})])
def test_the_fill_loads_a_wall_between_its_ends(pier, fibres):
    """What bears on the deck or on the base does not pass through the wall."""
    bridge = project({"bearings": "monolithic", "pier": WALL | pier}).bridge
    model = build_model(bridge, mesh=mass_mesh(bridge, coarse=True, fibre_hinges=fibres))
    on_wall = [s for s in FillFace(model, bridge.filled_ends[0]).strips if not s.is_rigid]
    assert len(on_wall) >= 2
    assert sum(strip.bottom - strip.top for strip in on_wall) == pytest.approx(WALL["height"])


def test_too_few_segments_in_a_wall_are_refused():
    with pytest.raises(InputError, match=r"supports\.A\.pier\.segments is 2, too few"):
        project({"bearings": "monolithic", "pier": WALL | {"segments": 2}})


@pytest.mark.check_case("time_history", "abutment displacement")
def test_a_blow_drives_the_deck_into_one_fill_and_then_the_other(tmp_path, expect_check):
    """With next to no damping, an energy E is spent at d where k·d²/2 + P·(d − d_y/2) = E. The pads
    and the elastic part of the first fill then give theirs to the second."""
    k, speed, dt = 2 * PADS, 0.38, 0.01
    d_y = PASSIVE / (MODULUS * WIDTH * DEPTH)

    def reach(energy):
        return (math.sqrt(PASSIVE**2 + k * (2 * energy + PASSIVE * d_y)) - PASSIVE) / k

    first = reach(MASS * speed**2 / 2)
    second = reach(k * first**2 / 2 + PASSIVE * d_y / 2)
    (tmp_path / "blow.txt").write_text("\n".join(map(str, [0, -speed / dt, *[0] * 20])))
    blow = {"longitudinal": str(tmp_path / "blow.txt"), "dt": dt, "unit": "m/s2", "scale": 1}
    shaken = project(
        {"bearings": {"longitudinal": PADS}},
        seismic={"agR": 1.0, "ground_type": "A", "damping": 0.001},
        time_history={"records": [blow], "time_step": 0.005},
    )
    checks = bridges.run(shaken, only=["time_history"]).checks
    into = {check.part: check for check in checks if check.check == "abutment displacement"}
    expect_check(into["B"], demand=1000 * first, capacity=60, rel=0.03)
    expect_check(into["A"], demand=1000 * second, capacity=60, rel=0.03)
