import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import bridges
from models import Eurocode, InputError
from models.geotechnics.soils import Soil

SURFACE = [(-25, 0), (0, 0), (20, 10), (45, 10)]
SOIL = {"gamma": 20, "phi": 25, "c": 8}


def factors(surface=SURFACE, soil=SOIL, row=0, code=None, **keys):
    found = bridges.slope_stability(
        bridges.Slope(surface=surface, soil=soil, **keys), eurocode=code
    )
    return found.rows[row]["F_bishop"], found.rows[row]["F_janbu"]


@pytest.mark.parametrize(("run", "number"), [(0, 3.83), (10 / math.tan(math.radians(60)), 5.24)])
def test_taylors_stability_numbers(run, number):
    surface = [(-20, 0), (0, 0), (run, 10), (30, 10)]
    assert factors(surface, {"gamma": 20, "cu": 50})[0] == approx(number * 50 / 200, rel=0.005)


def test_a_strip_on_clay_as_fellenius_found_it():
    load = {"start": 0, "end": 3, "pressure": 100, "kind": "permanent"}
    assert factors([(-12, 0), (12, 0)], {"gamma": 20, "cu": 30}, surcharges=[load])[0] == approx(
        5.52 * 0.3, rel=0.005
    )


def test_sand_slips_as_an_infinite_slope_and_seepage_halves_it():
    dry = factors(soil={"gamma": 20, "phi": 35})
    assert dry == approx([2 * math.tan(math.radians(35))] * 2, rel=0.003)
    assert factors(soil={"gamma": 20, "phi": 35, "water_depth": 0})[0] == approx(
        dry[0] * (1 - 0.5 / 0.8), rel=0.01
    )


def test_a_slope_under_water_is_a_dry_one_with_its_buoyant_weight():
    circle = {"centre": (4, 22), "radius": 23}
    wet = factors(water_table=[(-30, 14), (50, 14)], **circle)
    assert wet == approx(factors(soil=SOIL | {"gamma": 10}, **circle), rel=1e-3)


@settings(max_examples=6)
@given(st.floats(0.5, 12), st.floats(0, 60), st.floats(-500, 500))
def test_mirroring_moving_and_splitting_change_nothing(depth, q, shift):
    own = factors(surcharges=[{"start": 21, "end": 26, "pressure": q}])
    surface = [(shift - x, y + shift) for x, y in SURFACE[::-1]]
    soil, load = (
        {"layers": [SOIL | {"thickness": depth}, SOIL]},
        {"start": shift - 26, "end": shift - 21, "pressure": q},
    )
    assert factors(surface, soil, surcharges=[load]) == approx(own, rel=2e-3)


def test_a_weak_layer_is_found_and_the_approaches_differ():
    layers = [SOIL | {"thickness": 11}, {"thickness": 2, "gamma": 18, "cu": 20}, SOIL | {"phi": 40}]
    assert factors(soil={"layers": layers}, top=10)[0] < 0.75 * factors()[0]
    assert factors(row=1)[0] == approx(factors()[0] / 1.25, rel=1e-4)
    assert factors(row=1, code=Eurocode(overall_stability="DA2"))[0] == approx(
        factors()[0] / 1.485, rel=1e-4
    )


def test_level_ground_has_no_factor_and_bad_lines_are_refused():
    assert factors([(0, 0), (10, 0)]) == (None, None)
    with pytest.raises(InputError, match="left to right"):
        factors(SURFACE[::-1])
    with pytest.raises(InputError, match="does not cut"):
        factors(centre=(0, 50), radius=5)


def test_a_wall_as_heavy_as_its_fill_is_a_cut():
    soil = {"gamma": 20, "cu": 40}
    wall = bridges.RetainingWall(
        soil=soil, height=4, depth=1, overdig=0, crest=2, unit_weight=20, surcharge=10
    )
    found = bridges.retaining_wall_design(wall).tables["overall_stability"]["F_bishop"][0]
    load = {"start": 2, "end": 99, "pressure": 10}
    cut = factors(
        [(-24, 1), (0, 1), (0, 5), (26, 5)], soil, 1, surcharges=[load], encloses=[(0, 0), (2, 0)]
    )
    assert found == approx(cut[0], rel=2e-3)


def bishop(surface, layers, horizontal, circles, count):
    """Plainly, for a dry slope that rises to the right: even slices, each in one layer."""
    X, Y = np.array(surface, float).T
    xc, yc, R = circles.T[:, :, None]

    def cover(x):
        return np.interp(x, X, Y) - yc + np.sqrt(np.maximum(R**2 - (x - xc) ** 2, 0))

    # The last stretch of the arc that is in the ground, which must come out at both ends.
    x = np.maximum(xc - R, X[0]) + np.linspace(0, 1, 200) * (
        np.minimum(xc + R, X[-1]) - np.maximum(xc - R, X[0])
    )
    inside, ends = (cover(x) > 0).astype(int), []
    for turn in (1, -1):
        at = 198 - (np.diff(inside) == turn)[:, ::-1].argmax(axis=1)[:, None]
        a, b = np.take_along_axis(x, at, 1), np.take_along_axis(x, at + 1, 1)
        for _ in range(20):
            past = turn * cover(middle := (a + b) / 2) > 0
            a, b = np.where(past, a, middle), np.where(past, middle, b)
        ends.append(np.arcsin(np.clip((a - xc) / R, -1, 1)))
    exists = (np.diff(inside) == 1).any(axis=1) & (inside[:, -1] == 0)
    step = (ends[1] - ends[0]) / count
    alpha = ends[0] + step * (np.arange(count) + 0.5)
    x, sin, cos = xc + R * np.sin(alpha), np.sin(alpha), np.cos(alpha)
    ground, base, w = np.interp(x, X, Y), yc - R * cos, R * step * cos
    top, W, tan, c = Y[-1] if horizontal else ground, 0, 0, 0
    for layer in layers:
        bottom = top - layer.get("thickness", 1e3)
        W += layer["gamma"] * w * np.maximum(np.minimum(top, ground) - np.maximum(bottom, base), 0)
        within = (bottom < base) & (base <= top)
        tan, c = tan + within * math.tan(math.radians(layer["phi"])), c + within * layer["c"]
        top = bottom
    drive, F = (W * sin).sum(axis=1), np.full(len(circles), 2.0)
    for _ in range(25):
        m = np.maximum(cos + sin * tan / F[:, None], 0.2 * cos)
        F = np.clip(((c * w + W * tan) / m).sum(axis=1) / np.maximum(drive, 1e-9), 0.01, 99)
    return np.where(exists & (drive > 1e-3), F, 99)


def brute_force(surface, layers, horizontal):
    """Random centres and lowest points, drawn ever closer round the best so far."""
    rng, (run, H) = np.random.default_rng(0), surface[2]
    low, high = np.array([(-2 * H, H, -H), (run, 6 * H, H)])
    trials = rng.uniform(low, high, (4000, 3))
    for n in range(18):
        circles = np.c_[trials[:, :2], np.maximum(trials[:, 1] - trials[:, 2], 0.1)]
        order = bishop(surface, layers, horizontal, circles, 60 if n < 8 else 250).argsort()[:12]
        noise = rng.normal(size=(12, 25, 3)) * (H / 3, H / 2, H / 8) * 0.75**n
        trials = np.vstack([trials[order], (trials[order, None] + noise).reshape(-1, 3)])
    return bishop(surface, layers, horizontal, circles[order], 20_000).min()


def test_a_weak_cover_on_rock():
    surface = [(-30, 0), (0, 0), (16, 8), (50, 8)]
    layers = [
        {"thickness": 1.5, "gamma": 18, "phi": 22, "c": 2},
        {"gamma": 22, "phi": 40, "c": 100},
    ]
    assert factors(surface, {"layers": layers})[0] == approx(1.122, rel=2e-3)  # By brute force.


@pytest.mark.parametrize("seed", range(8))
def test_no_circle_of_a_layered_slope_is_worse_than_the_one_found(seed):
    rng = np.random.default_rng(seed)
    H, run, horizontal = 10, rng.uniform(10, 30), bool(seed % 2)
    surface = [(-40, 0), (0, 0), (run, H), (run + 40, H)]
    layers = [
        {"thickness": rng.uniform(1, 6), "gamma": rng.uniform(17, 22)}
        | {"phi": rng.uniform(15, 40), "c": math.exp(rng.uniform(0, 4))}
        for _ in range(3)
    ] + [{"gamma": 22, "phi": 40, "c": 100}]
    slope = bridges.Slope(surface=surface, soil={"layers": layers}, top=H if horizontal else None)
    found, least = bridges.slope_stability(slope).rows[0], brute_force(surface, layers, horizontal)
    assert found["F_bishop"] < 1.002 * least
    circle = np.array([[found[key] for key in ("centre_x", "centre_y", "radius")]])
    circle[0, 2] -= 1e-6  # One through the toe ends there.
    assert bishop(surface, layers, horizontal, circle, 20_000) == approx(
        [found["F_bishop"]], rel=2e-3
    )


def test_a_variable_load_counts_only_where_it_drives():
    """On clay, F = cu·R·arc over the moment of the load on one side of the centre."""
    keys = {"surface": [(-12, 0), (12, 0)], "soil": {"gamma": 20, "cu": 30}}
    circle, resists = {"centre": (0, 3), "radius": 5}, 30 * 5**2 * 2 * math.acos(3 / 5)
    for strips, moment in (([(-4, 4, 100)], 800), ([(-4, -1, 100), (0, 4, 50)], 750)):
        loads = [{"start": a, "end": b, "pressure": p} for a, b, p in strips]
        assert factors(**keys, **circle, surcharges=loads)[0] == approx(resists / moment, rel=1e-4)


def test_a_variable_load_on_the_toe_does_not_make_up_for_one_on_the_crest():
    crest, toe = {"start": 20, "end": 30, "pressure": 40}, {"start": -20, "end": 0, "pressure": 40}
    alone = factors(surcharges=[crest | {"kind": "permanent"}])
    assert factors(surcharges=[crest, toe]) == approx(alone, rel=1e-3)


@pytest.mark.parametrize("miss", [-0.02, -0.004, 0, 0.004])
def test_a_given_circle_may_end_at_the_toe_though_it_goes_on_below_the_ground(miss):
    """Taylor's circle for a vertical cut, whose centre lies in front of the toe."""
    surface, centre = [(-40, 0), (0, 0), (0, 10), (30, 10)], (-14.07, 22.05)
    found = factors(
        surface, {"gamma": 20, "cu": 50}, centre=centre, radius=math.hypot(*centre) + miss
    )
    assert found[0] == approx(3.83 * 50 / 200, rel=0.005)


def test_a_local_failure_under_a_load_is_told_of():
    load = {"start": 25, "end": 30, "pressure": 100}
    slope = bridges.Slope(surface=SURFACE, soil={"gamma": 20, "phi": 35}, surcharges=[load])
    assert "local failure" in bridges.slope_stability(slope).warnings[0]


def test_loads_on_one_stretch_share_a_label():
    loads = [{"start": 22, "end": 25, "pressure": pressure} for pressure in (110, 50)]
    slope = bridges.Slope(surface=SURFACE, soil=SOIL, surcharges=loads, centre=(5, 25), radius=26)
    assert bridges.slope_stability(slope).sketch.loads == [(22, 25, 10, "110 + 50 kPa")]


def test_a_dug_layer_keeps_its_defaults_apart_from_what_was_typed():
    soil = Soil(layers=[SOIL | {"thickness": 2}, SOIL])
    assert "gamma_sat" not in soil.dug_to(0.4, None).layers[0].model_fields_set
