"""What a whole circle misses: a tension crack at its head, and a slip along a thin weak layer."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..core.tables import Array
from .slip_circles import Circles, LineLoad, SlipProblem, Terrain, level, water_thrust
from .slip_slices import BISHOP

_CRACKS = 6  # The depths that are tried.
_LEAST_CRACK = 0.1  # m
_THIN = 0.5  # Of the height between the ends of a circle.
_WEAK = 0.7  # Of the strength of the ground above.


def _head(circle: Circles) -> int:
    """Which of its two ends is the upper one."""
    return int(circle.ends[0, :, 1].argmax())


def _column(terrain: Terrain, x: float) -> tuple[Array, Array, Array]:
    """By layer at an x: the depth of its top, its thickness, and the total stress on its top."""
    tops = terrain.tops(np.array([x]))[:, 0]
    thickness = np.r_[-np.diff(tops), np.inf]
    weights = thickness[:-1] * [layer.gamma or 0 for _, layer in terrain.layers[:-1]]
    return tops[0] - tops, thickness, np.r_[0, np.cumsum(weights)]


def _crack_depth(problem: SlipProblem, x: float) -> float:
    """Down to which Rankine's active pressure is zero, in m."""
    tan, c = problem.strengths.T
    held = 2 * c * (tan + np.hypot(1, tan))
    layers = (layer for _, layer in problem.terrain.layers)
    for layer, limit, top, thickness, stress in zip(
        layers, held, *_column(problem.terrain, x), strict=True
    ):
        cracked = max(limit - stress, 0) / (layer.gamma or 1)
        if thickness > 1e-6 and cracked < thickness:
            return float(top + cracked)
    return 0.0


def _with_crack(problem: SlipProblem, circle: Circles, foot: Array) -> float:
    """Bishop's factor of a circle that ends at the foot of a vertical crack full of water."""
    t, head, (x, y) = problem.terrain, _head(circle), foot
    ends = circle.ends.copy()
    ends[0, head] = foot
    # The ground water already pushes on each end of a circle, so the crack adds only the rest.
    present = 0.0 if t.water is None else max(float(level(t.water, x)) - y, 0)
    full = max(float(level(t.surface, x)) - y, present)
    outwards = -1 if head else 1
    water = [
        LineLoad(
            (x, y + depth / 3), (way * water_thrust(depth=depth, gamma_water=t.gamma_water), 0)
        )
        for way, depth in ((outwards, full), (-outwards, present))
    ]
    cracked = replace(problem, forces=[*problem.forces, *water])
    return float(cracked.factors(replace(circle, ends=ends), [[BISHOP]])[0, 0])


def cracked_factor(problem: SlipProblem, circle: Circles) -> float | None:
    """The least factor of one circle with a tension crack full of water; None if none opens.

    The crack reaches at most half way down the height between the circle's ends, and leaves
    inside the slip whatever the circle must enclose.
    """
    t, head = problem.terrain, _head(circle)
    arc = circle.arc()[:: -1 if head else 1]
    deepest = min(_crack_depth(problem, arc[0, 0]), float(np.ptp(circle.ends[0, :, 1])) / 2)
    if deepest < _LEAST_CRACK:
        return None
    depths = np.maximum.accumulate(level(t.surface, arc[:, 0]) - arc[:, 1])
    tried = np.linspace(0, min(deepest, depths[-1]), _CRACKS + 1)[1:]
    x = np.interp(tried, depths, arc[:, 0])
    x = x[((x[:, None] - t.encloses[:, 0]) * (1 if head else -1) > 0).all(axis=1)]
    (xc, yc), R = circle.centre[0], circle.radius[0]
    feet = np.column_stack([x, yc - np.sqrt(np.maximum(R**2 - (x - xc) ** 2, 0))])
    return min((_with_crack(problem, circle, foot) for foot in feet), default=None)


def weak_seams(problem: SlipProblem, circle: Circles) -> Iterator[float]:
    """The strength of each thin weak layer near a circle, over the mean of the ground above it.

    It is thin under half the height between the circle's ends, and near down to that height below
    the circle. Strengths are compared under half the stress that it has at the circle's head.
    """
    x, y = circle.ends[0, _head(circle)]
    height, lowest = float(np.ptp(circle.ends[0, :, 1])), y - circle.arc()[:, 1].min()
    for n, (top, thickness, stress) in enumerate(zip(*_column(problem.terrain, x), strict=True)):
        if 1e-6 < thickness < _THIN * height and thickness < top < lowest + height:
            strengths = problem.strengths @ (stress / 2, 1)
            above = np.average(strengths[:n], weights=_column(problem.terrain, x)[1][:n])
            if strengths[n] < _WEAK * above:
                yield float(strengths[n] / above)
