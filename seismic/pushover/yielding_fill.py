"""A backfill that yields in a push.

N2 takes a capacity curve for the backbone of full loops. But fill that has yielded leaves a gap, in
which the deck then swings freely, so the target is too small.
"""

import math
from collections.abc import Iterator

import numpy as np

from loads.spectrum import Spectrum
from models.core.checks import Unchecked
from models.opensees.cut import Cut
from models.opensees.push import Push

from .result import Capacity

_NOTABLE = 1.15  # Times the target of N2.


def first_yields(cut: Cut, path: Push) -> dict[str, float]:
    """By support, the displacement in m at which a spring of its fill first yields."""
    yields: dict[str, float] = {}
    d = path.d
    for corners, pressed in zip(cut.corners, path.steps.rotations.T, strict=True):
        point = cut.frame.fill_springs.get(corners.element)
        if point and (has_yielded := pressed >= corners.places[1]).any():
            name = point.face.end.name
            yields[name] = min(yields.get(name, math.inf), float(d[has_yielded.argmax()]))
    return yields


def _yielded(curve: Capacity, target: float) -> list[str]:
    return [name for name, d in curve.fill_yields.items() if d < target]


def secant_target(curve: Capacity, spectrum: Spectrum, *, scale: float = 1.0) -> float:
    """In m: the farthest that an elastic oscillator with the curve's secant stiffness moves, under
    `scale` times the spectrum. It has no hysteresis, and is at most the end of the curve."""
    d, F = curve.d[1:], curve.F[1:]
    periods = 2 * math.pi * np.sqrt(curve.m_star * d / F)
    excess = scale * curve.gamma * spectrum.displacement(periods) - d
    last = int(np.flatnonzero(excess >= 0).max(initial=0))
    around = [min(last + 1, len(d) - 1), last]
    return float(np.interp(0, excess[around], d[around]))


def gaps_left_out(curve: Capacity, target: float) -> Iterator[Unchecked]:
    for name in _yielded(curve, target):
        yield Unchecked(
            part=name,
            limit_state="gap that the fill leaves in the pushover and the assessment",
            reason="The fill yields before the target. It then leaves a gap in which the deck "
            "swings freely, and N2 does not allow for that. So the movements and rotations may be "
            "several times too small, and the ag of the limit states too high. Verify them by "
            "time histories.",
        )


def gap_doubt(
    curve: Capacity, target: float, spectrum: Spectrum, *, scale: float = 1.0
) -> str | None:
    """On the `target` of N2 under `scale` times the spectrum, if the gap may add much to it."""
    if not (names := _yielded(curve, target)):
        return None
    secant = secant_target(curve, spectrum, scale=scale)
    if secant < _NOTABLE * target:
        return None
    beyond = " or more" if secant >= curve.d[-1] else ""
    return (
        f"the fill at {', '.join(names)} yields and leaves a gap, so the target of {target:.3f} m "
        f"may be too small. With the secant stiffness and no hysteresis it is {secant:.3f} m"
        f"{beyond}. Run time histories."
    )
