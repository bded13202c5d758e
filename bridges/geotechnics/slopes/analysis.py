"""Slopes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Unchecked
from models.core.errors import Problem
from models.core.inputs import Input
from models.core.quantities import Flag, Measure, Name, Share
from models.core.size_limits import SLOPE_POINTS
from models.core.tables import Array
from models.geotechnics.slip_circles import Circles, Terrain, level
from models.geotechnics.soils import SoilRef

from ..drainage import drawn_down, long_term
from ..earthquake import shaking_of
from ..inputs import ALL_LAYERS, Pressure
from ..result import GroundResult
from ..sketch import Ground, Sketch
from .case import Strip
from .stability import layers_under, overall_stability, with_wider_circles_unchecked

Place = Annotated[float, Measure("a coordinate", "m", -10_000, 10_000)]
Line = Annotated[tuple[tuple[Place, Place], ...], Field(min_length=2, max_length=500)]
_TOUCHES = 0.01  # m: a circle no deeper than this in a layer only touches it.
_AMPLIFIES = 30.0  # m: the height from which a slope amplifies an earthquake.


class Surcharge(Input):
    """A strip of vertical load on a slope."""

    start: Place
    """The x of its left edge."""
    end: Place
    """The x of its right edge."""
    pressure: Pressure
    """Characteristic, on the area in plan."""
    kind: Literal["permanent", "variable"] = "variable"
    """A variable one acts on just those slices of a circle where it lowers the factor of safety."""
    psi2: Share = 0.3
    """The part of a variable load that is present, and shaken, in an earthquake."""

    def _problems(self) -> Iterator[Problem]:
        if self.end <= self.start:
            yield Problem("end", f"is {self.end:g}, not beyond its start. Give the greater x.")


class Slope(Input):
    """A slope, checked on slip circles. x runs to the right, and y is up."""

    name: Name = "slope"
    surface: Line
    """Points [x, y] of the ground from left to right; it may step vertically. Circles are sought
    within it."""
    soil: SoilRef
    """Its depths, and that of its water, count from the surface at each x, unless `top` is
    given."""
    top: Place | None = None
    """The level y from which the soil's depths count, so that the layers and the water are
    horizontal."""
    water_table: Line | None = None
    """Points [x, y] from left to right, in place of the soil's `water_depth`. It may lie above the
    ground."""
    surcharges: Annotated[tuple[Surcharge, ...], Field(max_length=50)] = ()
    """Loads on the surface."""
    encloses: Annotated[tuple[tuple[Place, Place], ...], Field(max_length=50)] = ()
    """Points [x, y] that every circle of the search must pass below."""
    centre: tuple[Place, Place] | None = None
    """The [x, y] of one circle to check in place of the search. It needs `radius`."""
    radius: Annotated[float, Measure("a radius", "m", 0.1, 10_000)] | None = None
    """Of the one circle about `centre`."""
    seismic: Quake | None = None
    """The slope's own coefficients; by default kh = 0.5·ag·S/g from the bridge's `[seismic]`, if
    there is one."""
    crack_water: Flag = True
    """Whether water can fill a tension crack at the head of a slip in cohesive ground. Make it
    false only where drains or a seal prevent that."""

    def _problems(self) -> Iterator[Problem]:
        problems = list(self.soil.ground_problems("soil", "a slope", 0, ALL_LAYERS))
        layers = len(self.soil.layers)
        problems += SLOPE_POINTS.problems(
            len(self.surface) * layers,
            "soil",
            f"has {layers} layers",
            "Merge some, or give fewer points.",
        )
        for key in ("surface", "water_table"):
            if points := getattr(self, key):
                steps = np.diff(points, axis=0)
                if (steps[:, 0] < 0).any() or not steps.any(axis=1).all() or not steps[:, 0].any():
                    problems.append(
                        Problem(
                            key, "must run from left to right. Sort its points by x, each once."
                        )
                    )
        if self.water_table and self.soil.water_depth is not None:
            problems.append(
                Problem("water_table", "has no use beside the soil's water_depth. Remove one.")
            )
        if (self.centre is None) != (self.radius is None):
            problems.append(
                Problem("", "has only one of centre and radius. Give both, or neither.")
            )
        elif (
            self.centre
            and self.radius
            and not problems
            and self.terrain.slips_on(self.centre, self.radius) is None
        ):
            problems.append(
                Problem(
                    "radius",
                    f"is {self.radius:g} m, and the lower half of that circle does not cut the "
                    "surface twice. Change it, or extend the surface.",
                )
            )
        yield from problems

    @property
    def terrain(self) -> Terrain:
        surface, soil = np.array(self.surface), self.soil
        datum = surface if self.top is None else np.array([(0, self.top)])
        water = np.array(self.water_table) if self.water_table else None
        if soil.water_depth is not None:
            water = datum - (0, soil.water)
        return Terrain(
            surface,
            layers_under(soil, datum),
            water,
            soil.gamma_water,
            np.array(self.encloses).reshape(-1, 2),
        )


def _unchecked(slope: Slope, shaken_by_bridge: bool) -> Iterator[Unchecked]:
    if slope.centre:
        yield Unchecked(
            part=slope.name,
            limit_state="overall stability on other circles",
            reason="Only the given circle is checked. Remove centre and radius to seek the worst.",
        )
    elif slope.encloses:
        yield Unchecked(
            part=slope.name,
            limit_state="overall stability on other circles",
            reason="Only the circles that pass below its encloses are checked. Unless a wall rules "
            "out the others, remove encloses to seek the worst.",
        )
    height = float(np.ptp(np.array(slope.surface)[:, 1]))
    if shaken_by_bridge and height > _AMPLIFIES:
        yield Unchecked(
            part=slope.name,
            limit_state="topographic amplification",
            reason=f"It is {height:.0f} m high, so it may amplify the earthquake by up to 1.4 "
            "(EN 1998-5, 4.1.3.2 and Annex A). Allow for that in its own seismic.",
        )


def _depth_reached(slope: Slope, stability: GroundResult) -> float:
    """By its surface and its critical circle, among the depths of its soil."""
    surface, slips = slope.terrain.surface, stability.sketch.slips if stability.sketch else ()
    x, y = np.vstack([surface, *slips]).T
    datum = level(surface, x) if slope.top is None else slope.top
    return max(float((datum - y).max()) - _TOUCHES, _TOUCHES)


def _drawdown(
    slope: Slope, strips: list[Strip], code: Eurocode, circle: Circles | None
) -> Iterator[Unchecked]:
    """A row, if it fails once the open water on it has gone. EN 1997-1:2004, 11.3."""
    terrain = slope.terrain
    water = None if terrain.water is None else drawn_down(terrain.surface, terrain.water)
    if water is None:
        return
    result = overall_stability(
        slope.name, replace(terrain, water=water), strips, code, circle=circle
    )
    if (F := min((check.capacity for check in result.checks), default=1.0)) < 1:
        yield Unchecked(
            part=slope.name,
            limit_state="rapid drawdown",
            reason=f"Open water holds it. If all that falls before the ground drains, F is "
            f"{F:.2f}. Check it with the water_table after the real fall.",
        )


def _drawn_loads(strips: Sequence[Strip], surface: Array) -> list[tuple[float, float, float, str]]:
    """The ends, level and label of each loaded stretch. Loads on the same one share a label."""
    pressures = defaultdict[tuple[float, float], list[str]](list)
    for strip in strips:
        pressures[strip.start, strip.end].append(f"{strip.pressure:g}")
    return [
        (
            max(start, surface[0, 0]),
            min(end, surface[-1, 0]),
            float(level(surface, np.linspace(start, end, 9)[1:-1]).max()),
            f"{' + '.join(labels)} kPa",
        )
        for (start, end), labels in pressures.items()
    ]


def slope_stability(
    slope: Slope, *, eurocode: Eurocode | None = None, quake: Quake | None = None
) -> GroundResult:
    """The least factor of safety of a circle, by each method.

    `quake` holds the bridge's ag·S/g, half of which serves if the slope has no `seismic`.
    """
    terrain, circle = slope.terrain, None
    if slope.centre and slope.radius:
        circle = terrain.slips_on(slope.centre, slope.radius)
    strips = [
        Strip(
            s.start,
            s.end,
            s.pressure,
            variable=s.kind == "variable",
            psi2=s.psi2,
            name=f"surcharge {number}",
            source=f"surcharges[{number}]",
        )
        for number, s in enumerate(slope.surcharges, 1)
    ]
    code, shaking = eurocode or Eurocode(), shaking_of(slope.seismic, quake)
    result = overall_stability(
        slope.name,
        terrain,
        strips,
        code,
        characteristic=True,
        circle=circle,
        quake=shaking.circles if shaking else None,
        crack_water=slope.crack_water,
    )
    result = with_wider_circles_unchecked(
        result, "Extend the surface, and give the soil the firm layer under any clay."
    )
    unchecked = [*result.unchecked, *_unchecked(slope, bool(quake and not slope.seismic))]
    unchecked += long_term(slope.name, slope.soil, _depth_reached(slope, result))
    unchecked += _drawdown(slope, strips, code, circle)
    warnings = list(result.warnings)
    if slope.seismic and slope.seismic.pervious:
        warnings.append("seismic.pervious has no effect on a slope. Remove it.")
    (x, y), slips = terrain.surface.T, result.sketch.slips if result.sketch else ()
    low = min([y.min(), *(point[1] for slip in slips for point in slip)]) - 0.08 * np.ptp(x)
    ground = Ground(slope.soil, [(x[0], low), *slope.surface, (x[-1], low)], slope.top)
    return replace(
        result,
        warnings=warnings,
        unchecked=unchecked,
        sketch=Sketch(
            [ground],
            slips=slips,
            loads=_drawn_loads(strips, terrain.surface),
            waters=[slope.water_table] if slope.water_table else [],
        ),
    )
