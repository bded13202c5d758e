"""Statics and kinematics along a straight member, in its local axes.

Forces and movements have their six components along the last axis. A section's force is that which
the part after it exerts on the part before it.

`moved_back` and `carried_forward` are `moved_by` and `carried_by` for an offset along x alone. They
skip the terms that are zero, because influence lines spend much of their time here.
"""

from collections.abc import Callable

import numpy as np

from ..core.tables import Array

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(2)


def _spread(vectors: Array, distance: Array | float) -> tuple[Array, Array]:
    """A copy of the vectors, and the distances, with their leading axes broadcast together."""
    shape = np.broadcast_shapes(vectors.shape[:-1], np.shape(distance))
    return np.broadcast_to(vectors, (*shape, 6)).copy(), np.broadcast_to(distance, shape)


def moved_back(forces: Array, distance: Array | float) -> Array:
    """The same forces, with their moments about a point that lies `distance` before them."""
    moved, distance = _spread(forces, distance)
    moved[..., 4] -= distance * moved[..., 2]
    moved[..., 5] += distance * moved[..., 1]
    return moved


def carried_forward(movements: Array, distance: Array | float) -> Array:
    """The movement of a point that lies `distance` further on, and follows as a rigid body."""
    carried, distance = _spread(movements, distance)
    carried[..., 1] += distance * carried[..., 5]
    carried[..., 2] -= distance * carried[..., 4]
    return carried


def cantilever_forces_from_uniform(load: Array, section: Array) -> Array:
    """At a distance from the free start of a member, under a load per metre."""
    return -moved_back(load * section[..., None], -section / 2)


def cantilever_forces_from_point(load: Array, position: Array, section: Array) -> Array:
    """At a distance from the free start of a member, past a load at `position`."""
    return -moved_back(load, position - section)


def deformation(
    forces: Callable[[Array], Array],
    compliance: Array,
    *,
    start: Array | float,
    end: Array,
    at: Array,
) -> Array:
    """How far the strains between two distances move the point `at`, with the start held.

    It is exact for forces up to the second degree.

    Args:
        forces: From distances along the member to the forces there.
        compliance: The strain of each component under a unit force: 1/EA, 0, 0, 1/GJ, 1/EIy, 1/EIz.
    """
    half = (end - start) / 2
    total = np.zeros(6)
    for point, weight in zip(_POINTS, _WEIGHTS, strict=True):
        section = start + half * (1 + point)
        strains = forces(section) * compliance * (weight * half)[..., None]
        total = total + carried_forward(strains, at - section)
    return total
