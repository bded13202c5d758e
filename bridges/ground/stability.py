"""The overall stability of a slope, or of what stands in the ground."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from models.checks import Check
from models.eurocode import Eurocode
from models.ground.approaches import cases_of
from models.ground.slip_circles import BISHOP, Circles, SlipProblem, Terrain
from models.ground.slip_search import critical
from models.soils import Soil, SoilLayer
from models.tables import Array

from .result import GroundResult, Row, table_of
from .sketch import Points, Sketch

_LOCAL = 1.0  # m
REACHES_END = (
    "The critical circle reaches an end of the ground that was searched, and a wider one "
    "may be worse."
)

Strip = tuple[float, float, float, bool]
"""A load's start, end and pressure, and whether it is variable."""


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
    front, top, bottom = levels
    reach = 4 * (levels[1] - levels[2]) + 2 * float(np.abs(encloses).max())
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
    design = cases_of((code.overall_stability,))
    rows, checks, warnings, slips = [], [], [], []
    for case, short_term in product((*cases, *design), (False, True) if both else (False,)):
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
                warnings.append(REACHES_END)
            if not circle and strips and (width := np.ptp(found.ends[0, :, 0])) < _LOCAL:
                warnings.append(
                    f"The critical circle is only {width:.2f} m wide, so it may be a local failure "
                    "under a load. To check deeper ones too, give points in encloses."
                )
    return GroundResult(
        name, rows, checks, warnings, Sketch(slips=[arc for _, arc in sorted(slips)[:1]])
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
