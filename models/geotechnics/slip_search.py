"""The search for the slip circle with the least factor of safety.

A *place* names a circle by two distances along the surface, a depth from 0 to 1, and a floor.
At depth 0 it just passes below all that it must. At 1 it ends upright, or touches its floor: the
top of a stronger layer. The factor rises sharply once a circle cuts into such a
layer, so only a search that runs along the floor finds the least one. Floor 0 is none.
"""

from itertools import product

import numpy as np

from ..core.tables import Array
from .slip_circles import Circles, Slip, SlipProblem, Terrain, level
from .slip_slices import BISHOP, JANBU

_COARSE, _FLATTEST, _MOST_FLOORS = 24, 0.03, 12
_ROUNDS = ((12, 5, _COARSE), (5, 9, _COARSE), (2, 12, 100))
"""The seeds kept for each method, the steps that they take, and their slices."""
_MOVES = np.array(list(product((0, -1, 1), (0, -1, 1), (0, -1, 1), (0,))))


class _Chords:
    """Between pairs of ends. A circle on one is named by half its central angle."""

    def __init__(self, ends: Array) -> None:
        self.middle, self.span = ends.mean(axis=1), ends[:, 1] - ends[:, 0]
        self.half = np.maximum(np.hypot(*self.span.T) / 2, 1e-9)[:, None]
        self.normal = self.span[:, ::-1] * (-1, 1) / (2 * self.half)

    def through(self, points: Array) -> Array:
        """The angle by chord and point; NaN for a point that is not below the chord."""
        offsets = points - self.middle[:, None]
        below = -np.einsum("cpk,ck->cp", offsets, self.normal)
        angle = np.arctan2(2 * below * self.half, self.half**2 - (offsets**2).sum(axis=2))
        return np.where(below > 1e-9, angle, np.nan)

    def touching(self, line: Array) -> Array:
        """The angle at which a circle first meets a line below its ends; π if none does."""
        line = np.vstack([line[0] - (1e5, 0), line, line[-1] + (1e5, 0)])
        steps = np.diff(line, axis=0)
        lengths = np.maximum(np.hypot(*steps.T), 1e-12)
        ways = steps / lengths[:, None]
        ups, offsets = ways[:, ::-1] * (-1, 1), self.middle[:, None] - line[:-1]
        height, lean = (offsets * ups).sum(axis=2), self.half * (self.normal @ ups.T)
        # The centre is one radius from a tangent: lean·cos θ + height·sin θ = half.
        ratio = self.half / np.maximum(np.hypot(height, lean), 1e-12)
        angle = np.arctan2(height, lean) + np.arccos(np.minimum(ratio, 1))
        foot = (offsets * ways).sum(axis=2)
        foot += self.normal @ ways.T * self.half / np.tan(np.maximum(angle, 1e-9))
        meets = (height > 0) & (ratio < 1 + 1e-9) & (foot >= 0) & (foot <= lengths)
        angles = np.hstack([np.where(meets, angle, np.pi), self.through(line)])
        return np.nanmin(angles, axis=1)


def _deepest(t: Terrain, ends: Array, floors: Array) -> Array:
    """The angle at which a circle ends upright, or touches its floor."""
    span, touching = ends[:, 1] - ends[:, 0], np.full(len(ends), np.pi)
    for floor in set(floors.astype(int).tolist()) - {0}:
        on_floor = floors == floor
        touching[on_floor] = _Chords(ends[on_floor]).touching(t.layers[floor][0]) - 1e-7
    return np.minimum(np.arctan2(span[:, 0], np.abs(span[:, 1])), touching)


def _circles(t: Terrain, places: Array) -> tuple[Circles, np.ndarray]:
    """With which of the places have one."""
    ends = np.stack([t.point(places[:, 0]), t.point(places[:, 1])], axis=1)
    chords = _Chords(ends)
    inner = (t.along > places[:, :1] + 1e-9) & (t.along < places[:, 1:2] - 1e-9)
    needed = np.hstack([np.where(inner, chords.through(t.surface), 0), chords.through(t.encloses)])
    least = np.nanmax(needed, axis=1, initial=_FLATTEST)
    most = _deepest(t, ends, places[:, 3])
    spanned = (t.encloses[:, 0] > ends[:, :1, 0]) & (t.encloses[:, 0] < ends[:, 1:, 0])
    exists = (chords.span[:, 0] > 1e-3 * t.along[-1]) & (least <= most) & spanned.all(axis=1)
    angle, half = (least + places[:, 2] * (most - least))[exists], chords.half[exists, 0]
    centre = chords.middle[exists] + chords.normal[exists] * (half / np.tan(angle))[:, None]
    return Circles(centre, half / np.sin(angle), ends[exists]), exists


def _tried(problem: SlipProblem, places: Array, methods: np.ndarray, count: int) -> Array:
    """`methods` has rows of one for each place."""
    (circles, exists), F = _circles(problem.terrain, places), np.full(methods.shape, np.inf)
    F[:, exists] = problem.factors(circles, methods[:, exists], count)
    return F


def _floors(problem: SlipProblem) -> list[int]:
    """The layers that gain most strength over the one above, under a low or a high stress."""
    strength = problem.strengths @ [(1, 30, 1000), (1, 1, 1)] + 1e-3
    gain = (strength[1:] / strength[:-1]).max(axis=1)
    return [int(i) + 1 for i in np.argsort(-gain)[:_MOST_FLOORS] if gain[i] > 1 + 1e-9]


def _grid(problem: SlipProblem) -> Array:
    t, floors = problem.terrain, _floors(problem)
    x, y = t.surface.T
    marks = [
        *t.corners(12),
        *np.interp(problem.load_edges[:16], x + 1e-9 * np.arange(len(x)), t.along),
    ]
    for floor in floors:  # Where it comes out on the surface.
        cover = y - level(t.layers[floor][0], x)
        at = np.flatnonzero(cover[1:] * cover[:-1] < 0)[:2]
        marks += list(t.along[at] + np.diff(t.along)[at] * cover[at] / (cover[at] - cover[at + 1]))
    known = np.unique(marks)
    # Each part of the surface has its points, however short it is beside the rest.
    count = len(known) - 1
    parts = np.interp(
        np.linspace(0, count, count * int(np.clip(24 // count, 2, 5)) + 1), range(count + 1), known
    )
    s = np.unique(np.r_[np.linspace(0, t.along[-1], 13), parts].round(9))
    ends = s[np.column_stack(np.triu_indices(len(s), 1))]
    kinds = [*product((0, 0.15, 0.35, 0.6, 1), [0]), *product([1], floors)]
    return np.hstack([np.tile(ends, (len(kinds), 1)), np.repeat(kinds, len(ends), axis=0)])


def _seeds(places: Array, F: Array, count: int) -> np.ndarray:
    """The indices of the best places, of which none is much like a better one."""
    left, seeds = np.argsort(F)[: np.isfinite(F).sum()], list[int]()
    while len(left) and len(seeds) < count:
        seeds.append(left[0])
        a, b, _, floor = places[left[0]]
        alike = np.abs(places[left, :2] - (a, b)).max(axis=1) < 0.2 * (b - a)
        left = left[~(alike & (places[left, 3] == floor))]
    return np.array(seeds, int)


def _moves(step: int) -> Array:
    """Along the axes, and in directions that change with each step, to follow any valley."""
    turn = 2.4 * (12 * step + np.arange(12))
    deeper = np.r_[np.zeros(4), np.sin(1.7 * turn[4:])]
    return np.vstack([_MOVES, np.column_stack([np.cos(turn), np.sin(turn), deeper, 0 * turn])])


def critical(problem: SlipProblem) -> list[Slip | None]:
    """By method: a grid of circles, whose best are refined together, with ever finer slices."""
    places, end = _grid(problem), problem.terrain.along[-1]
    both = np.repeat([[BISHOP], [JANBU]], len(places), axis=1)
    F, methods = _tried(problem, places, both, _COARSE).ravel(), both.ravel()
    places, sizes = np.vstack([places, places]), np.ones(len(F))
    for kept, steps, slices in _ROUNDS:
        by_method = [np.where(methods == method, F, np.inf) for method in (BISHOP, JANBU)]
        best = np.concatenate([_seeds(places, factors, kept) for factors in by_method])
        if not len(best):
            return [None, None]
        places, methods, sizes = places[best], methods[best], np.clip(2 * sizes[best], 0.05, 1)
        path = [places]
        for step in range(steps):
            reach = np.diff(places[:, :2]) * (1 / 6, 1 / 6, 0, 0) + (0, 0, 0.2, 0)
            trials = places[:, None] + _moves(step) * (sizes[:, None] * reach)[:, None]
            # Going on as it came is the quick way along a narrow valley.
            onward = np.array([[0.3], [1], [3]]) * (places - path[-4:][0])[:, None]
            trials = np.hstack([trials, places[:, None] + onward])
            trials = np.clip(trials, 0, (end, end, 1, np.inf))
            each = np.repeat(methods, trials.shape[1])[None]
            F_trials = _tried(problem, trials.reshape(-1, 4), each, slices).reshape(len(places), -1)
            moved, F = F_trials.argmin(axis=1), F_trials.min(axis=1)
            places = trials[range(len(places)), moved]
            path.append(places)
            sizes = sizes * np.where(F_trials[:, 0] * (1 - 1e-4) > F, 1, 0.45)
    return problem.worst(_circles(problem.terrain, places)[0])
