"""Two-branch idealisations that enclose the same area as a curve through the origin."""

import math

import numpy as np

from .tables import Array


def up_to(x: Array, y: Array, end: float) -> tuple[Array, Array]:
    """The curve cut off at x = end."""
    keep = x < end
    return np.append(x[keep], end), np.append(y[keep], np.interp(end, x, y))


def hardening_knee(*, end: float, last: float, area: float, slope: float) -> float:
    """x at the knee of two branches that enclose `area` and stop at the point (`end`, `last`)."""
    return (2 * area - last * end) / (slope * end - last)


def flat_knee(*, end: float, area: float, strength: float) -> float:
    """x at the knee, for a flat top at a given strength. EN 1998-1:2004, Eq. (B.6)."""
    return 2 * (end - area / strength)


def hardening_yield(x: Array, y: Array, slope: float) -> float | None:
    """x at the knee, for a given first slope and a second branch that ends where the curve does.

    None if no knee lies within the curve.
    """
    gap = slope * x[-1] - y[-1]
    if gap <= 1e-9 * abs(y[-1]):
        return None
    area = float(np.trapezoid(y, x))
    knee = float(hardening_knee(end=x[-1], last=y[-1], area=area, slope=slope))
    return knee if 0 < knee < x[-1] else None


def flat_yield_for_slope(x: Array, y: Array, slope: float) -> float | None:
    """x at the knee, for a given first slope and a flat top; None if the area does not fit."""
    square = x[-1] ** 2 - 2 * np.trapezoid(y, x) / slope
    return float(x[-1] - math.sqrt(square)) if square >= 0 else None
