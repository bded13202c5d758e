"""The overall stability of every work, against a plain Bishop's method with its own search."""

import math

import numpy as np
import pytest
from pytest import approx

import bridges
from loads.earth.quake import Quake
from models import Eurocode
from models.geotechnics.slip_circles import Circles, LineLoad
from models.geotechnics.slip_slices import _fixed_point

CODE = Eurocode(design_approaches=["DA1-2"])
NAMES = ("overall stability", "overall stability undrained")
STRONG = {"gamma": 20, "phi": 36, "c": 10, "cu": 90}
WEAK = {"gamma": 20, "phi": 12, "c": 2, "cu": 18}
ROCK = {"gamma": 20, "phi": 45, "c": 500}
FLOOR = 12.0  # m below the top, where the rock starts


def on_rock(layer, **keys):
    return {"layers": [layer | {"thickness": FLOOR}, ROCK]} | keys


def bishop(circles, height, tan, c, strips, kh, kv, pulls):
    """A dry cut at x = 0 whose top is at y = 0, in one soil of 20 kN/m³ (Bishop 1955).

    A strip is (start, end, pressure). A pull is (depth, horizontal force, inclination, start and
    end of its bond).
    """
    xc, yc, R = circles.T[:, :, None]
    left = xc - np.sqrt(np.maximum(R**2 - (yc + height) ** 2, 0))
    right = xc + np.sqrt(R**2 - yc**2)
    # Even in angle, with an edge at the face.
    a, face, b = (np.arcsin(np.clip((x - xc) / R, -1, 1)) for x in (left, 0, right))
    steps = np.linspace(0, 1, 41)
    angles = np.hstack([a + (face - a) * steps[:-1], face + (b - face) * steps])
    edges, alpha = xc + R * np.sin(angles), (angles[:, 1:] + angles[:, :-1]) / 2
    w, base = np.diff(edges), yc - R * np.cos(alpha)
    top = np.where(xc + R * np.sin(alpha) > 0, 0, -height)
    soil = 20 * w * np.maximum(top - base, 0)
    load = sum(p * np.diff(np.clip(edges, x0, x1)) for x0, x1, p in strips)
    moment = kh * (soil * (yc - (top + base) / 2) + load * (yc - top)).sum(axis=1)
    for depth, force, dip, start, end in pulls:
        s, dip = np.linspace(start, end, 400), math.radians(dip)
        outside = np.hypot(s * math.cos(dip) - xc, -depth - s * math.sin(dip) - yc) > R
        moment -= outside.mean(axis=1) * force * (yc + depth + xc * math.tan(dip))[:, 0]
    found = []
    for gravity in {1 - kv, 1 + kv}:
        W, F = gravity * (soil + load), np.full(len(circles), 2.0)
        drive = np.maximum((W * np.sin(alpha)).sum(axis=1) + moment / R[:, 0], 1e-9)
        for _ in range(20):
            m = np.maximum(np.cos(alpha) + np.sin(alpha) * tan / F[:, None], 0.2 * np.cos(alpha))
            F = ((c * w + W * tan) / m).sum(axis=1) / drive
        found.append(F)
    return np.min(found, axis=0)


def least(layer, undrained, height, under, strips=(), kh=0.0, kv=0.0, pulls=()):
    """With the strengths of set M2, on circles below some points and above the rock."""
    tan = 0.0 if undrained else math.tan(math.radians(layer["phi"])) / 1.25
    c = layer["cu"] / 1.4 if undrained else layer["c"] / 1.25
    rng = np.random.default_rng(0)
    trials = rng.uniform((-8, 0, 0), (6, 25, 1), (150, 3))
    for n in range(12):
        trials = np.clip(trials, (-30, 0, 0), (30, 80, 1))
        xc, yc, depth = trials.T
        smallest = np.max([np.hypot(xc - x, yc - y) for x, y in under], axis=0)
        R = smallest + depth * np.maximum(yc + FLOOR - smallest, 0)
        F = bishop(np.c_[xc, yc, R], height, tan, c, strips, kh, kv, pulls)
        F[yc + FLOOR + 1e-9 < R] = np.inf
        best = trials[F.argsort()[:4]]
        noise = rng.normal(size=(4, 15, 3)) * (2, 4, 0.3) * 0.75**n
        trials = np.vstack([best, (best[:, None] + noise).reshape(-1, 3)])
    return F.min()


def stability(result, name=NAMES[0], case="DA3"):
    (check,) = (c for c in result.checks if c.check == name and c.case.startswith(case))
    return check


def expect_both(expect_check, result, layer, case="DA3", **cut):
    for undrained, name in enumerate(NAMES):
        F = least(layer, undrained, **cut)
        expect_check(stability(result, name, case), demand=1, capacity=F, rel=0.01)


@pytest.mark.check_case("slopes", "overall stability", "overall stability undrained")
def test_a_slope_with_and_without_an_earthquake(expect_check):
    load = {"start": 0, "end": 60, "pressure": 10, "psi2": 0.5}
    surface = [(-60, -5), (0, -5), (0, 0), (60, 0)]
    for layer in (STRONG, WEAK):
        slope = bridges.Slope(
            surface=surface, soil=on_rock(layer), top=0, surcharges=[load], encloses=[(0, -7)]
        )
        found = bridges.slope_stability(slope, quake=Quake(kh=0.2))
        cut = {"height": 5, "under": [(0, -7)]}
        expect_both(expect_check, found, layer, strips=[(0, 99, 13)], **cut)
        # EN 1998-5, 4.1.3.3: half of ag·S, and half of that vertically.
        shaken = {"strips": [(0, 99, 5)], "kh": 0.1, "kv": 0.05}
        expect_both(expect_check, found, layer, "seismic", **shaken, **cut)


def test_sand_in_an_earthquake_slips_as_an_infinite_slope():
    surface, beta, tan = [(-25, 0), (0, 0), (30, 10), (55, 10)], math.atan(1 / 3), 1 / 1.25
    slope = bridges.Slope(surface=surface, soil={"gamma": 20, "phi": 45}, seismic={"kh": 0.2})
    expected = tan / math.tan(beta + math.atan(0.2 / 0.9))  # Gravity, turned by the inertia.
    row = bridges.slope_stability(slope).values("seismic")
    assert (row["F_bishop"], row["F_janbu"]) == approx((expected, expected), rel=0.005)


@pytest.mark.check_case("retaining_walls", "overall stability", "overall stability undrained")
def test_a_retaining_wall_with_a_force_on_its_top(expect_check):
    for layer in (STRONG, WEAK):
        wall = bridges.RetainingWall(
            soil={"layers": [layer | {"thickness": FLOOR - 5}, ROCK]},
            fill=layer,
            height=5,
            depth=1,
            overdig=0,
            crest=3,
            loads=[{"kind": "variable", "Hx": 60}],
        )
        found = bridges.retaining_wall_design(wall, eurocode=CODE, quake=Quake(kh=0.2))
        cut = {"height": 5, "under": [(0, -6), (3, -6)], "strips": [(0, 3, 5 * 6)]}
        pushes = [[(0, -share * 60, 0, 98, 99)] for share in (1.3, 0.3)]  # γQ, and ψ2
        expect_both(expect_check, found, layer, pulls=pushes[0], **cut)
        expect_both(expect_check, found, layer, "seismic", pulls=pushes[1], kh=0.1, kv=0.05, **cut)


@pytest.mark.check_case("footings", "overall stability", "overall stability undrained")
def test_a_footing_under_the_wall_of_an_abutment(expect_check):
    for layer in (STRONG, WEAK):
        footing = bridges.Footing(
            soil={"layers": [layer | {"thickness": FLOOR - 5}, ROCK]},
            size=[3, 10],
            thickness=1,
            depth=1,
            abutment={"height": 5, "stem": 3, "fill": layer, "overdig": 0},
            loads=[{"kind": "variable", "Hx": 600}],
        )
        found = bridges.footing_design(footing, eurocode=CODE)
        cut = {"height": 5, "under": [(0, -6), (3, -6)], "strips": [(0, 3, 5 * 6)]}
        expect_both(expect_check, found, layer, pulls=[(0, -1.3 * 60, 0, 98, 99)], **cut)


@pytest.mark.check_case("grs_abutments", "overall stability", "overall stability undrained")
def test_a_reinforced_abutment_with_traffic_up_to_its_seat(expect_check):
    for layer in (STRONG, WEAK):
        wall = bridges.GrsAbutment(
            height=4.9,
            gap=0.1,
            width=4,
            length=9,
            seat=1,
            base={"width": 5, "depth": 1},
            fill={"gamma": 20, "phi": 42, "max_grain": 0.032},
            retained=layer,
            soil={"layers": [layer | {"thickness": FLOOR - 5}, ROCK]},
            pressures={"deck": 90, "deck_traffic": 0, "road_base": 10, "fill_traffic": 30},
            grid={"strength": 80, "stiffness": 1500},
        )
        found = bridges.grs_abutment_design(wall, eurocode=CODE, quake=Quake(kh=0.2))
        cut, strips = (
            {"height": 5, "under": [(-1, -6), (4, -6)]},
            [(0.35, 1.35, 90), (1.35, 99, 10)],
        )
        expect_both(expect_check, found, layer, strips=[*strips, (1.35, 99, 39)], **cut)
        expect_both(expect_check, found, layer, "seismic", strips=strips, kh=0.1, kv=0.05, **cut)


@pytest.mark.check_case("embedded_walls", "overall stability", "overall stability undrained")
def test_an_embedded_wall(expect_check):
    for layer in (STRONG, WEAK):
        wall = bridges.EmbeddedWall(soil=on_rock(layer), height=4.6, length=8, surcharge=10)
        found = bridges.embedded_wall_design(wall, eurocode=CODE, quake=Quake(kh=0.2, kv=0))
        cut = {"height": 5.06, "under": [(0, -8)]}
        expect_both(expect_check, found, layer, strips=[(0, 99, 13)], **cut)
        expect_both(expect_check, found, layer, "seismic", kh=0.1, **cut)


@pytest.mark.parametrize("free_length", [9, None])
def test_an_anchor_holds_a_circle_by_the_part_of_its_bond_outside(free_length):
    sand, pile = {"gamma": 20, "phi": 30, "c": 0}, {"height": 5, "overdig": 0, "length": 7}
    wall = bridges.EmbeddedWall(soil=sand, anchor_depth=1, propped=not free_length, **pile)
    keys = {"spacing": 2, "inclination": 20, "bond_length": 6, "bore": 0.15, "n": 300}
    anchor = bridges.Anchor(wall="wall", free_length=free_length, area=6e-4, fpk=1860, **keys)
    project = bridges.Project(
        embedded_walls=[wall], anchors=[anchor] if free_length else [], eurocode=CODE
    )
    (found,) = bridges.run(project).embedded_walls
    force = found.values("characteristic")["anchor_force"]
    pull = (1, force, 20, free_length, free_length + 6) if free_length else (1, force, 0, 98, 99)
    assert stability(found).capacity == approx(least(sand, False, 5, [(0, -7)], pulls=[pull]), 0.01)


@pytest.mark.parametrize(("bond", "share"), [((2, 7), 0), ((6, 14), 0.75), ((9, 15), 1)])
def test_the_pull_on_a_circle_that_cuts_a_level_anchor_at_8_m(bond, share):
    circle = Circles(np.array([[0.0, 5.0]]), np.array([10.0]), np.zeros((1, 2, 2)))
    drives = LineLoad((0, -1), (100, 0), bond).drives(circle)
    assert drives[0] == approx([-share * 100 * 6 / 10, -share * 100])  # Bishop's, and Janbu's


@pytest.mark.check_case("staged_walls", "overall stability", "overall stability undrained")
def test_a_staged_wall(expect_check):
    for layer in (STRONG, WEAK):
        wall = bridges.StagedWall(
            soil={"layers": [layer | {"thickness": FLOOR, "E": 4e4}, ROCK]},
            length=8,
            thickness=1.5,
            grout={"E": 5000, "fc": 5},
            models=["elastic"],
            drainage="drained",
            surcharge={"pressure": 20, "variable": 0.5},
            stages=[{"dig": 5}],
        )
        found = bridges.staged_wall_analysis(wall, quake=Quake(kh=0.2, kv=0))
        cut = {"height": 5, "under": [(0, -8)]}
        expect_both(expect_check, found, layer, strips=[(0, 99, 10 + 13)], **cut)
        expect_both(expect_check, found, layer, "seismic", strips=[(0, 99, 13)], kh=0.1, **cut)


def test_a_staged_wall_is_tried_before_and_after_its_anchor_is_stressed():
    sand = {"gamma": 20, "phi": 30, "c": 0, "E": 4e4}
    anchor = {"name": "A", "depth": 1, "inclination": 20, "spacing": 2, "free_length": 14}
    wall = bridges.StagedWall(
        soil=sand,
        length=8,
        thickness=1.5,
        grout={"E": 5000, "fc": 5},
        models=["elastic"],
        anchors=[anchor | {"EA": 1e5, "lock_off": 200}],
        stages=[{"dig": 3}, {"stress": "A"}],
    )
    found, pull = bridges.staged_wall_analysis(wall), 100 * math.cos(math.radians(20))
    expected = [least(sand, False, 3, [(0, -8)], pulls=p) for p in ([], [(1, pull, 20, 14, 22)])]
    assert found.tables["overall_stability"]["F_bishop"] == approx(expected, rel=0.01)
    assert stability(found).case == "DA3, stage 1, dig to 3 m"
    assert [row.limit_state for row in found.unchecked] == ["anchors"]


def embedded(soil, **keys):
    wall = bridges.EmbeddedWall(soil=soil, height=7, anchor_depth=1.5, length=10.5, **keys)
    return bridges.embedded_wall_design(wall, eurocode=CODE)


def test_soft_clay_under_the_toe_fails_a_wall_that_is_long_enough():
    layers = [{"thickness": 11, "gamma": 19, "phi": 35}, {"thickness": 8, "gamma": 17, "cu": 15}]
    soil = {"layers": [*layers, {"gamma": 21, "phi": 40}]}
    found = embedded(soil, overdig=0, wall_friction=0.5)
    surface = [[-50, -7], [0, -7], [0, 0], [50, 0]]
    pit = bridges.Slope(soil=soil, top=0, surface=surface, encloses=[[0, -10.5]])
    assert [(c.check, c.passed) for c in found.checks] == [("embedment", True), (NAMES[0], False)]
    assert stability(found).capacity == approx(
        stability(bridges.slope_stability(pit)).capacity, 5e-3
    )


def test_the_ground_beside_a_wall_is_wide_enough_for_a_deep_weak_layer():
    layers = [{"thickness": 45, "gamma": 20, "cu": 60}, {"thickness": 30, "gamma": 20, "cu": 2}]
    soil = {"layers": [*layers, ROCK]}
    surface = [[-400, -7], [0, -7], [0, 0], [400, 0]]
    pit = bridges.slope_stability(bridges.Slope(soil=soil, top=0, surface=surface))
    assert stability(embedded(soil, overdig=0)).capacity == approx(stability(pit).capacity, 0.01)


def test_seepage_into_the_pit_lowers_the_factor():
    soil = {"gamma": 20, "phi": 38, "water_depth": 0}
    still, seeping = (stability(embedded(soil, seepage=s)).capacity for s in ("none", "linear"))
    surface, table = [[-50, -7.5], [0, -7.5], [0, 0], [50, 0]], [[0, -7.5], [1e-6, 0]]
    pit = bridges.Slope(
        soil=soil | {"water_depth": None}, surface=surface, water_table=table, encloses=[[0, -10.5]]
    )
    assert still == approx(stability(bridges.slope_stability(pit)).capacity, rel=0.01)
    assert seeping < still


def test_what_limits_the_search_is_unchecked():
    clay, surface = {"gamma": 20, "cu": 40}, [(-20, 0), (0, 0), (30, 5), (40, 5)]
    high = {"surface": [(-90, 0), (0, 0), (90, 35), (180, 35)], "soil": ROCK}
    found = [
        bridges.slope_stability(bridges.Slope(surface=surface, soil=clay)),
        bridges.slope_stability(
            bridges.Slope(centre=(20, 90), radius=90, **high), quake=Quake(kh=0.1)
        ),
        embedded({"layers": [{"thickness": 60, "gamma": 20, "phi": 35}, {"name": "bedrock"}]}),
    ]
    assert [row.limit_state for result in found for row in result.unchecked] == [
        "overall stability on wider circles",
        "long term",
        "overall stability on other circles",
        "topographic amplification",
        "overall stability at depth",
    ]
    assert stability(found[2]).passed


def test_a_factor_that_substitution_circles_round_is_bisected():
    assert _fixed_point(lambda F, _: 9 / F - F, 1, 1e-7) == approx([3])
