"""The limits on how far an integral abutment moves into its fill. EN 1998-2:2005, 6.7.3."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from models.core.checks import Check, Unchecked
from models.core.directions import DIRECTIONS
from models.core.units import MM
from models.core.working import Place, Sides, step
from models.structure.backfill import FilledEnd
from models.structure.bridge import Bridge

from .backfill import opposite_ends, passive_limits
from .combination import directions_100_30
from .quantities import Peaks

_LIMITS = {"II": 60.0, "III": 30.0}  # mm, by importance class: Table 6.2N.
_MEAN_OF_WALL = 0.5
"""Of the deck's movement: the mean over a wall that turns about its foot."""


def importance_class(importance: float) -> str:
    """That whose recommended γI this is: EN 1998-2:2005, 2.1(6)."""
    return "I" if importance < 1 else "II" if importance == 1 else "III"


def displacement_check(
    end: FilledEnd, movement: Callable[[Place], float], *, case: str, importance: float
) -> Iterator[Check]:
    """Of the term of a `movement` into the fill, in mm. Importance class I has no limit."""
    of_class = importance_class(importance)
    table = f"EN 1998-2 Table 6.2N, for importance class {of_class} by seismic.importance"

    def sides(at: Place) -> Sides:
        return Sides(
            demand=movement(at),
            capacity=at.given(_LIMITS[of_class], "d_lim", "limit of it", "mm", source=table),
        )

    if of_class in _LIMITS:
        yield Check.of(
            sides,
            part=end.name,
            check="abutment displacement",
            case=case,
            clause="EN 1998-2 6.7.3",
            unit="mm",
        )


def _combined(at: Place, *, by_component: list[float]) -> float:
    source = "response spectrum analysis, with the seismic earth pressure"
    moved = [
        at.given(MM * d, f"d_E{axis}", f"movement into the fill, {way}", "mm", source=source)
        for d, axis, way in zip(by_component, "xy", DIRECTIONS, strict=True)
    ]
    combined = directions_100_30(*sorted(moved, reverse=True))
    return step(combined, "d_E", "seismic movement", "mm", clause="EN 1998-2 4.2.1.4")


def abutment_checks(
    bridge: Bridge, peaks: Mapping[str, Peaks], *, importance: float
) -> Iterator[Check]:
    """In the response spectrum, at the worse edge of the deck."""
    for end in bridge.filled_ends:
        by_component = [float(np.max(peaks[way][f"fill_d{end.support}"])) for way in DIRECTIONS]
        movement = partial(_combined, by_component=by_component)
        yield from displacement_check(end, movement, case="earthquake", importance=importance)


def _mean_movement(peaks: Mapping[str, Peaks], end: FilledEnd) -> float:
    """Of the whole face into its fill, in m."""
    moved = sorted(float(np.mean(peaks[way][f"fill_d{end.support}"])) for way in DIRECTIONS)
    return float(directions_100_30(*moved[::-1])) * (_MEAN_OF_WALL if end.has_wall else 1.0)


def beyond_passive(bridge: Bridge, cases: Sequence[Mapping[str, Peaks]]) -> Iterator[Unchecked]:
    """The fills whose springs carry more than they can, under the peaks of any of the cases."""
    limits = passive_limits(bridge)
    for end in bridge.filled_ends if opposite_ends(bridge) else ():
        moved = max(_mean_movement(peaks, end) for peaks in cases)
        reaction = end.subgrade_modulus * end.width * end.height * moved
        resistance = end.width * limits[end.support].thrust
        if reaction > resistance:
            yield Unchecked(
                part=end.name,
                limit_state="fill beyond its passive pressure",
                reason=f"In the response spectrum its springs take {reaction:.0f} kN, and it "
                f"yields at {resistance:.0f} kN. So the movements, abutment displacement among "
                "them, and the forces in the piers, bearings and foundations are too low. Lower "
                f"backfill.subgrade_modulus from {end.subgrade_modulus:.0f} kN/m³ until the two "
                "agree, or run time histories.",
            )
