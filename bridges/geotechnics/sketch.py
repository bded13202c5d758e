"""What the drawing and the diagrams of a ground work show. y is up, in m."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from models.geotechnics.soils import Soil

Points = Sequence[tuple[float, float]]

WIDTH_BEHIND = 1.1
"""Of the ground that is drawn behind a wall, over the depth of its toe."""


@dataclass(frozen=True, eq=False)
class Ground:
    """A body of soil, whose depths count from the level `top`, or else from its surface."""

    soil: Soil
    outline: Points
    top: float | None = 0.0
    dug_away: int = 0
    """The number of layers that lay above its first, so that each keeps its shade."""


@dataclass(frozen=True, eq=False)
class Sketch:
    grounds: Sequence[Ground] = ()
    solids: Sequence[Points] = ()
    lines: Sequence[Points] = ()
    """Anchors, grids and the like."""
    slips: Sequence[Points] = ()
    loads: Sequence[tuple[float, float, float, str]] = ()
    """From one x to another at a level, with a label."""
    waters: Sequence[Points] = ()


@dataclass(frozen=True, eq=False)
class Diagram:
    """Curves by their names, along a depth or along x."""

    label: str
    along: ArrayLike
    curves: dict[str, ArrayLike] = field(default_factory=dict)
    axis: str = "depth [m]"
    points: tuple[ArrayLike, ArrayLike] | None = None
    """To be marked beside the curves."""
    logarithmic: bool = False
    """Whether the scale of `along` is."""
    unnamed: str = ""
    """What a legend calls the curve that has no name."""


def block(x0: float, x1: float, y0: float, y1: float) -> Points:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def pit_sketch(
    soil: Soil,
    dig: float,
    water_front: float | None,
    toe: float,
    thickness: float,
    surcharge: float,
    slope: float = 0.0,
    slope_height: float | None = None,
) -> Sketch:
    """The wall's back is at x = 0, and the pit to its left."""
    low, right = -1.15 * toe, WIDTH_BEHIND * toe
    rise = right * math.tan(math.radians(slope))
    crest = []
    if slope_height and slope_height < rise:
        crest, rise = [(right * slope_height / rise, slope_height)], slope_height
    grounds = [
        Ground(soil, [(0, low), (0, 0), *crest, (right, rise), (right, low)]),
        Ground(
            soil.dug_to(dig, water_front),
            [(-0.5 * toe - thickness, low), (-0.5 * toe - thickness, -dig), (0, -dig), (0, low)],
            -dig,
            dug_away=int(soil.index_at(dig)),
        ),
    ]
    loads = [(0.05 * right, right, rise + 0.02 * toe, f"{surcharge:g} kPa")] * bool(surcharge)
    return Sketch(grounds, [block(-thickness, 0, -toe, 0)], loads=loads)
