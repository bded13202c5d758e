"""The factor of safety of sliced circles, by the simplified methods of Bishop and Janbu."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.roots import bracketed_roots
from ..core.tables import Array

BISHOP, JANBU = 0, 1
LEAST_FACTOR = 1e-6
_SAFE = 1e4
"""The factor from which on nothing counts as driving."""
_MOST_RELIEF = 0.8
"""Of cos α. A base that rises steeply at the toe must not give a normal force without limit."""
_NEWTON_STEPS, _ITERATIONS = 12, 60


def friction_term(*, lift: Array, cos: Array, F: Array | float) -> Array:
    """What Bishop's mα has beside cos α. `lift` is sin α·tan φ."""
    return np.maximum(lift / F, -_MOST_RELIEF * cos)


def is_adverse(*, resists: Array, drives: Array, F: Array | float) -> np.ndarray:
    """Whether a load that adds these two to a slice lowers the factor of safety."""
    return resists < F * drives


@dataclass(frozen=True, eq=False, kw_only=True)
class Slices:
    """By circle and slice. A base that rises to the right has a positive angle."""

    edges: Array
    """The x of their sides."""
    below_tops: Array
    """First by layer, from the second on: the share of a base that lies below its top."""
    alpha: Array
    tan: Array
    c: Array
    gravity: float
    """1 ± kv."""
    soil: Array
    """Its weight without the earthquake."""
    ponded: Array
    """The weight of the free water on it."""
    W: Array
    """Soil and permanent loads times `gravity`, and free water."""
    U: Array
    """The pore pressure times the width."""
    swung: Array | None
    """In an earthquake: soil and permanent loads, times their depth below the centre over R."""
    S: Array
    """c·w + (W − u·w)·tan φ."""
    Q: Array
    S_Q: Array
    """The variable load, and what it adds to S."""
    pushed: Array
    """By circle and method: what free water and line loads drive to the left."""
    inertia: Array
    """By circle and method: what the inertia of ground and permanent loads drives, either way."""
    kh: float
    surface_lever: Array
    """The depth of the surface below the centre, over the radius."""

    def inertia_of_Q(self, methods: np.ndarray) -> Array:
        """What the inertia of the variable load drives, either way."""
        return self.kh * self.Q * np.where(methods[:, None] == JANBU, 1, self.surface_lever)

    def factors(self, methods: np.ndarray, tolerance: float) -> Array:
        """With a method for each circle. The ground may slip to either side."""
        return self.factors_by_sense(methods, tolerance).min(axis=0)

    def factors_by_sense(self, methods: np.ndarray, tolerance: float) -> Array:
        """(2, circles): of a slip to the left, and of one to the right."""
        sin, cos = np.sin(self.alpha), np.maximum(np.cos(self.alpha), 1e-9)
        scale = np.where(methods[:, None] == JANBU, 1 / cos, 1)
        ways, by_sense = np.array([[1], [-1]]), np.full((2, len(methods)), np.inf)
        chosen = np.arange(len(sin)), methods
        fixed = (
            ways * ((self.W * sin * scale).sum(axis=1) + self.pushed[chosen]) + self.inertia[chosen]
        )
        free = ways[..., None] * self.Q * sin * scale
        if self.kh:
            free += self.inertia_of_Q(methods)
        least = 1e-9 * (np.abs(self.W) + self.Q).sum(axis=1)
        side, at = moves = np.nonzero(fixed + np.maximum(free, 0).sum(axis=2) > least)
        fixed = fixed[moves]
        free = free[moves]
        cos = cos[at]
        lift = ways[side] * (sin * self.tan)[at]
        S, S_Q = (self.S * scale)[at], (self.S_Q * scale)[at]
        loaded = self.Q.any()

        def correction(F: Array, newton: bool) -> Array:
            turn = friction_term(lift=lift, cos=cos, F=F[:, None])
            m = cos + turn
            resists, drives = S / m, fixed
            if loaded:
                acts = is_adverse(resists=S_Q / m, drives=free, F=F[:, None])
                resists, drives = resists + acts * S_Q / m, fixed + (acts * free).sum(axis=1)
            R = np.maximum(resists.sum(axis=1), 1e-30)
            change = R / np.maximum(drives, 1e-30) - F
            if not newton:
                return change
            slope = (resists * turn / m * (turn > -_MOST_RELIEF * cos)).sum(axis=1) / R
            return change / np.maximum(1 - slope, 1e-6)

        F = _fixed_point(correction, len(at), tolerance)
        by_sense[moves] = np.where(F < _SAFE, F, np.inf)
        return by_sense


def _fixed_point(correction: Callable[[Array, bool], Array], count: int, tolerance: float) -> Array:
    """The factors at which the correction vanishes.

    Newton's steps come first, since substitution alone creeps on a steep base. What neither
    settles is sought between the least and the greatest factor.
    """
    F = np.full(count, 2.0)
    for step in range(_ITERATIONS):
        change = np.maximum(correction(F, step < _NEWTON_STEPS), -0.9 * F)
        last, F = F, np.clip(F + change, LEAST_FACTOR, _SAFE)
        unsettled = np.abs(F / last - 1) >= tolerance
        if not unsettled.any():
            return F
    log_F = bracketed_roots(
        lambda log_F: -correction(np.exp(log_F), False),
        np.log(np.full(count, LEAST_FACTOR)),
        np.log(_SAFE),
        what="The factor of safety of a slip circle",
    )
    return np.where(unsettled, np.where(log_F < np.log(_SAFE), np.exp(log_F), _SAFE), F)
