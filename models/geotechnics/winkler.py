"""An elastic pile on layered springs, solved exactly by transfer matrices.

The sweep from the tip upwards carries the stiffness of all that lies below. Unlike a product of
transfer matrices, it stays accurate however long the pile is.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..core.errors import AnalysisError
from ..core.tables import Array

Layers = Sequence[tuple[float, float]]
"""Thickness and spring per metre of each piece, from the head down."""

BUCKLED = "its piles buckle under the permanent loads. Enlarge them, or shorten their free length."
_STEP = 0.1  # m between the levels at which forces are recovered


@dataclass(frozen=True, eq=False)
class LateralPile:
    """The response to a unit displacement w of the head, and to a unit slope dw/d(depth)."""

    stiffness: Array
    """2 x 2: the head's force and moment that do work on the displacement and the slope."""
    depth: Array
    displacements: Array
    moments: Array
    """w and EI·w″ at each depth below the head, one column per unit movement."""


def lateral_pile(EI: float, layers: Layers, N: float = 0.0) -> LateralPile:
    """EI·w⁗ + N·w″ + k·w = 0 with a free tip. The state is w, w′, w″ and the shear over EI."""

    def system(k: float) -> Array:
        return np.array([[0, 1, 0, 0], [0, 0, 1, 0], [0, -N / EI, 0, 1], [-k / EI, 0, 0, 0]])

    depth, states = _sweep(system, layers)
    return LateralPile(
        EI * np.array([states[0, 3], -states[0, 2]]), depth, states[:, 0], EI * states[:, 2]
    )


def rod_stiffness(EA: float, layers: Layers, tip: float = 0.0) -> float:
    """Head stiffness of EA·u″ = k·u on a tip spring: axial, or in torsion with GJ for EA."""
    below = tip
    for thickness, k in reversed(layers):
        decay = math.sqrt(k / EA)
        length = math.tanh(decay * thickness) / decay if k else thickness
        below = (below + k * length) / (1 + below * length / EA)
    return below


def _sweep(system: Callable[[float], Array], layers: Layers) -> tuple[Array, Array]:
    """Depths, and the state at each for every unit movement of the head.

    A state y obeys y′ = system(k)·y. Its second half, the forces, is zero at the tip.
    """
    from scipy.linalg import expm

    thickness = np.array([thickness for thickness, _ in layers], dtype=float)
    A = np.array([system(k) for _, k in layers]).reshape(-1, 4, 4)
    decay = np.abs(np.linalg.eigvals(A)).max(axis=1)
    counts = np.ceil(thickness * np.maximum(1 / _STEP, decay / 2) - 1e-9).astype(int).clip(min=1)
    lengths = thickness / counts
    steps = expm(-A * lengths[:, None, None]).repeat(counts, axis=0)

    bases, downwards = [np.eye(4, 2)], []
    for upwards in steps[::-1]:
        above = upwards.dot(bases[-1])
        (a, b), (c, d) = above[:2].tolist()  # Inverted by hand, in a tenth of the time of `inv`.
        if (determinant := a * d - b * c) <= 0:
            raise AnalysisError(BUCKLED)
        downwards.append(np.array([[d, -b], [-c, a]]) / determinant)
        bases.append(above.dot(downwards[-1]))
    movements = [np.eye(2)]
    for down in reversed(downwards):
        movements.append(down.dot(movements[-1]))
    return np.append(0, lengths.repeat(counts).cumsum()), np.array(bases[::-1]) @ movements
