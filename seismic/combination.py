"""Combining the peaks of modes, and of directions."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from models.tables import Array


def modal_correlation(periods: ArrayLike, damping: float = 0.05) -> Array:
    """The matrix of coefficients for modes of equal damping. EN 1998-2:2005, 4.2.1.3."""
    T = np.asarray(periods, dtype=float)
    r = T[:, None] / T
    return 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)


_correlation = lru_cache(maxsize=1)(modal_correlation)


def cqc(peaks: ArrayLike, periods: ArrayLike, damping: float = 0.05) -> Array:
    """The complete quadratic combination of signed modal peaks, with modes along the first axis."""
    E = np.asarray(peaks, dtype=float)
    mixed = np.tensordot(_correlation(tuple(np.ravel(periods).tolist()), damping), E, axes=1)
    return np.sqrt(np.maximum((E * mixed).sum(axis=0), 0))


def directions_100_30(leading: Array, accompanying: Array) -> Array:
    """Peaks of one quantity under two horizontal components. EN 1998-2:2005, 4.2.1.4."""
    return leading + 0.3 * accompanying
