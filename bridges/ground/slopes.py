"""Slopes, and the overall stability of what stands in the ground."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from models.checks import Check
from models.errors import Problem
from models.eurocode import Eurocode
from models.ground.approaches import cases_of
from models.ground.slip_circles import BISHOP, Circles, SlipProblem, Terrain, level
from models.ground.slip_search import critical
from models.inputs import Input
from models.limits import SLOPE_POINTS
from models.quantities import Measure, Name
from models.soils import Soil, SoilLayer, SoilRef
from models.tables import Array

from .inputs import Pressure
from .result import GroundResult, Row, table_of
from .sketch import Ground, Points, Sketch

Place = Annotated[float, Measure("a coordinate", "m", -10_000, 10_000)]
Line = Annotated[tuple[tuple[Place, Place], ...], Field(min_length=2, max_length=500)]
_LOCAL = 1.0  # m
Strip = tuple[float, float, float, bool]
"""A load's start, end and pressure, and whether it is variable."""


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

    def _problems(self) -> Iterator[Problem]:
        found = list(self.soil.ground_problems("soil", "a slope", 0, 1e4))
        layers = len(self.soil.layers)
        found += SLOPE_POINTS.problems(
            len(self.surface) * layers,
            "soil",
            f"has {layers} layers",
            "Merge some, or give fewer points.",
        )
        for key in ("surface", "water_table"):
            if line := getattr(self, key):
                steps = np.diff(line, axis=0)
                if (steps[:, 0] < 0).any() or not steps.any(axis=1).all() or not steps[:, 0].any():
                    found.append(
                        Problem(
                            key, "must run from left to right. Sort its points by x, each once."
                        )
                    )
        if self.water_table and self.soil.water_depth is not None:
            found.append(
                Problem("water_table", "has no use beside the soil's water_depth. Remove one.")
            )
        if (self.centre is None) != (self.radius is None):
            found.append(Problem("", "has only one of centre and radius. Give both, or neither."))
        elif (
            self.centre
            and self.radius
            and not found
            and self.terrain.slips_on(self.centre, self.radius) is None
        ):
            found.append(
                Problem(
                    "radius",
                    f"is {self.radius:g} m, and the lower half of that circle does not cut the "
                    "surface twice. Change it, or extend the surface.",
                )
            )
        yield from found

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


def layers_under(soil: Soil, datum: Array) -> list[tuple[Array, SoilLayer]]:
    return [(datum - (0, top), layer) for top, layer in zip(soil.tops, soil.layers, strict=True)]


def stepped_terrain(
    soil: Soil,
    fill: Soil,
    levels: tuple[float, float, float],
    width: float,
    encloses: Points,
    slope: float = 0.0,
) -> Terrain:
    """A face at x = 0, with fill behind it that rises from x = `width`.

    `levels` are those of the ground in front, the top of the face, and the bottom of the fill.
    """
    (front, top, bottom), reach = (
        levels,
        4 * (levels[1] - levels[2]) + 2 * float(np.abs(encloses).max()),
    )
    surface = np.array(
        [
            (-reach, front),
            (0, front),
            (0, top),
            (width, top),
            (width + reach, top + reach * math.tan(slope)),
        ]
    )
    behind = [pair for pair in layers_under(fill, np.array([(0, top)])) if pair[0][0, 1] > bottom]
    below = [
        (np.array([(0, y), (0, min(y, bottom))]), layer)
        for ((_, y),), layer in layers_under(soil, np.array([(0, front)]))
    ]
    # In front the fill has no thickness, since the next line lies at the surface there.
    behind = [(np.array([(0, max(y, front)), (0, y)]), layer) for ((_, y),), layer in behind]
    waters = (front - soil.water, max(top - fill.water, min(front - soil.water, top)))
    water = (
        None
        if max(waters) == -math.inf
        else np.array([(0, max(waters[0], min(bottom, waters[1]))), (width, waters[1])])
    )
    return Terrain(surface, behind + below, water, soil.gamma_water, np.array(encloses))


def _case(
    terrain: Terrain,
    strips: Sequence[Strip],
    code: Eurocode,
    case: str,
    short_term: bool,
    circle: Circles | None,
) -> tuple[Row, Circles | None]:
    """A factor on permanent actions goes on the effect. Variable loads act where they do harm."""
    f = code.partial_factors(case)
    strengths = np.array([f.strength(layer, short_term) for _, layer in terrain.layers])
    strengths[:, 0] = np.tan(strengths[:, 0])
    loads, variable = (
        np.array([strip[:3] for strip in strips if strip[3] == kind]).reshape(-1, 3)
        for kind in (False, True)
    )
    problem = SlipProblem(terrain, strengths, loads, variable * (1, 1, f.Q_ground / f.G_ground))
    worst = problem.worst(circle) if circle else critical(problem)
    row: Row = {"case": case + ", undrained" * short_term}
    row |= {
        key: pair and pair[0] / (f.G_ground * f.slope)
        for key, pair in zip(("F_bishop", "F_janbu"), worst, strict=True)
    }
    if (bishop := worst[BISHOP]) is None:
        return row, None
    return row | {
        "centre_x": bishop[1].centre[0, 0],
        "centre_y": bishop[1].centre[0, 1],
        "radius": bishop[1].radius[0],
    }, bishop[1]


def overall_stability(
    name: str,
    terrain: Terrain,
    strips: Sequence[Strip],
    code: Eurocode,
    cases: Sequence[str] = (),
    circle: Circles | None = None,
) -> GroundResult:
    """In the cases of `eurocode.overall_stability`, after any others. The sketch has the circle."""
    both = any(layer.cu is not None and layer.phi is not None for _, layer in terrain.layers)
    design, rows, checks, warnings, slips = cases_of((code.overall_stability,)), [], [], [], []
    for case, short_term in (
        (case, term) for case in (*cases, *design) for term in (False, True)[: 1 + both]
    ):
        row, found = _case(terrain, strips, code, case, short_term, circle)
        rows.append(row)
        if found is None:
            warnings.append("Nothing drives a slip, so it has no factor of safety.")
        elif case in design:
            check = "overall stability" + " undrained" * short_term
            checks.append(
                Check(
                    part=name,
                    check=check,
                    case=case,
                    clause="EN 1997-1 11.5.1",
                    demand=1,
                    capacity=row["F_bishop"],
                )
            )
            slips.append((row["F_bishop"], found.arc().tolist()))
            if (
                not circle
                and np.isclose(found.ends[0, :, 0], terrain.surface[[0, -1], 0], atol=1e-3).any()
            ):
                warnings.append(
                    "The critical circle reaches an end of the ground that was searched, "
                    "and a wider one may be worse."
                )
            if not circle and strips and (width := np.ptp(found.ends[0, :, 0])) < _LOCAL:
                warnings.append(
                    f"The critical circle is only {width:.2f} m wide, so it may be a local failure "
                    "under a load. To check deeper ones too, give points in encloses."
                )
    return GroundResult(
        name, rows, checks, warnings, Sketch(slips=[arc for _, arc in sorted(slips)[:1]])
    )


def slope_stability(slope: Slope, *, eurocode: Eurocode | None = None) -> GroundResult:
    """The least factor of safety of a circle, by each method."""
    terrain, circle = slope.terrain, None
    if slope.centre and slope.radius:
        circle = terrain.slips_on(slope.centre, slope.radius)
    strips = [(s.start, s.end, s.pressure, s.kind == "variable") for s in slope.surcharges]
    result = overall_stability(
        slope.name, terrain, strips, eurocode or Eurocode(), ["characteristic"], circle
    )
    (x, y), slips = terrain.surface.T, result.sketch.slips if result.sketch else ()
    low = min([y.min(), *(point[1] for slip in slips for point in slip)]) - 0.08 * np.ptp(x)
    ground = Ground(slope.soil, [(x[0], low), *slope.surface, (x[-1], low)], slope.top)
    loads = [
        (
            max(a, x[0]),
            min(b, x[-1]),
            float(level(terrain.surface, np.linspace(a, b, 9)[1:-1]).max()),
            f"{p:g} kPa",
        )
        for a, b, p, _ in strips
    ]
    return replace(
        result,
        sketch=Sketch(
            [ground],
            slips=slips,
            loads=loads,
            waters=[slope.water_table] if slope.water_table else [],
        ),
    )


def with_stability(
    result: GroundResult, stability: GroundResult, shift: tuple[float, float] = (0, 0)
) -> GroundResult:
    """A work's own result with its overall stability, whose circle is moved into its sketch."""
    slips = [
        (np.array(slip) + shift).tolist()
        for slip in (stability.sketch.slips if stability.sketch else ())
    ]
    return replace(
        result,
        checks=[*result.checks, *stability.checks],
        warnings=[*result.warnings, *stability.warnings],
        tables=result.tables | {"overall_stability": table_of(stability.rows)},
        sketch=result.sketch and replace(result.sketch, slips=slips),
    )
