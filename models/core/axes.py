"""Local axes, as the rows of a 3 × 3 array, and vectors turned into and out of them."""

import numpy as np
from numpy.typing import ArrayLike

from .tables import Array

GLOBAL_AXES = np.eye(3)
_NEXT, _PREVIOUS = np.array([[1, 2, 0], [2, 0, 1]])


def level_axes(heading: ArrayLike) -> Array:
    """(…, 3, 3): the global axes, turned anticlockwise about Z by an angle in rad."""
    cos, sin = np.cos(heading), np.sin(heading)
    axes = np.zeros((*np.shape(cos), 3, 3))
    axes[..., 0, 0] = axes[..., 1, 1] = cos
    axes[..., 0, 1] = sin
    axes[..., 1, 0] = 0.0 - sin
    axes[..., 2, 2] = 1.0
    return axes


def to_local(axes: Array, vectors: ArrayLike) -> Array:
    """From global components. The last axis holds three, or six: a force and a moment, or a
    translation and a rotation. The other axes broadcast against those of `axes`."""
    vectors = np.asarray(vectors, dtype=float)
    triples = vectors.reshape(*vectors.shape[:-1], vectors.shape[-1] // 3, 3)
    if np.ndim(axes) == 2:  # One product is much quicker than a stack of small ones.
        return np.asarray(triples.reshape(-1, 3) @ np.transpose(axes)).reshape(vectors.shape)
    turned = triples @ np.swapaxes(axes, -1, -2)
    return turned.reshape(*turned.shape[:-2], vectors.shape[-1])


def to_global(axes: Array, vectors: ArrayLike) -> Array:
    """The reverse of `to_local`."""
    return to_local(np.swapaxes(axes, -1, -2), vectors)


def cross(first: ArrayLike, second: ArrayLike) -> Array:
    """As `np.cross` along the last axis, without its overhead, which a few vectors notice."""
    a, b = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
    ahead = a.take(_NEXT, axis=-1) * b.take(_PREVIOUS, axis=-1)
    return np.asarray(ahead - a.take(_PREVIOUS, axis=-1) * b.take(_NEXT, axis=-1))


def moved_by(forces: Array, offsets: Array) -> Array:
    """(…, 6): the same forces, with their moments about a point `offsets` from where they act."""
    moments = forces[..., 3:] - cross(offsets, forces[..., :3])
    return np.concatenate(np.broadcast_arrays(forces[..., :3], moments), axis=-1)


def carried_by(movements: Array, offsets: Array) -> Array:
    """(…, 6): the movement of a point that lies `offsets` away, and follows as a rigid body."""
    translations = movements[..., :3] + cross(movements[..., 3:], offsets)
    return np.concatenate(np.broadcast_arrays(translations, movements[..., 3:]), axis=-1)
