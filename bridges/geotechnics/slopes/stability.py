"""The overall stability of a slope, or of what stands in the ground."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked, worst_first
from models.core.tables import Array
from models.geotechnics.approaches import cases_of
from models.geotechnics.slip_circles import Circles, LineLoad, SlipProblem, Terrain
from models.geotechnics.slip_limits import cracked_factor, weak_seams
from models.geotechnics.slip_search import critical
from models.geotechnics.slip_slices import BISHOP
from models.geotechnics.soils import Soil, SoilLayer

from ..result import GroundResult, Row, table_of
from ..sketch import Points, Sketch
from .case import SlipCase, Strip, design_factor, layer_names
from .moments import slip_check

ENDLESS = 1e4
"""In m: an x beyond the ground of any wall."""
_AT_ZERO = 5e-4  # m: what the search leaves of a centre that lies level with the ground.
_LOCAL = 1.0  # m
_CRACK_MARGIN = 1.05  # Another circle than the critical one may be a little worse with a crack.
_FARTHEST = 8  # Times the usual width of the ground beside a wall.
REACHES_END = (
    "The critical circle reaches an end of the ground that was searched, and a wider one "
    "may be worse."
)

NO_DRIVE = "Nothing drives a slip, so it has no factor of safety."


Forces = Callable[[str], Sequence[LineLoad]]
"""From a case to the design forces on a wall."""


def reaches(soil: Soil, near: float) -> list[float]:
    """The distances from a wall at which its surface has a point. The last is its end.

    A circle in a weak layer may be several times as wide as that is deep, so the ground goes on
    for three times the depth of the lowest boundary between layers.
    """
    far = min(3 * float(soil.tops[-1]), _FARTHEST * near)
    return [near, far] if far > 1.2 * near else [near]


def layers_under(soil: Soil, datum: Array) -> list[tuple[Array, SoilLayer]]:
    return [(datum - (0, top), layer) for top, layer in zip(soil.tops, soil.layers, strict=True)]


def stepped_terrain(
    soil: Soil,
    fill: Soil,
    levels: tuple[float, float, float],
    width: float,
    encloses: Points,
    slope: float = 0.0,
    *,
    fill_key: str = "fill",
) -> Terrain:
    """A face at x = 0, with fill behind it that rises from x = `width`.

    `levels` are those of the ground in front, the top of the face, and the bottom of the fill.
    """
    front, top, bottom = levels
    distances = reaches(soil, 4 * (top - bottom) + 2 * float(np.abs(encloses).max()))
    surface = np.array(
        [
            *((-distance, front) for distance in distances[::-1]),
            (0, front),
            (0, top),
            (width, top),
            *((width + distance, top + distance * math.tan(slope)) for distance in distances),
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
    names = layer_names(fill_key, len(fill.layers))[: len(behind)] + layer_names("soil", len(below))
    return Terrain(
        surface, behind + below, water, soil.gamma_water, np.array(encloses), names=names
    )


def _least(case: SlipCase, circle: Circles | None) -> tuple[Row, Circles | None]:
    """The factors of safety, and Bishop's circle."""
    worst = case.problem.worst(circle) if circle else critical(case.problem)
    row: Row = {
        key: pair and design_factor(pair[0], case.factors)
        for key, pair in zip(("F_bishop", "F_janbu"), worst, strict=True)
    }
    if (bishop := worst[BISHOP]) is None:
        return row, None
    x, y = (0.0 if abs(value) < _AT_ZERO else value for value in bishop[1].centre[0])
    return row | {
        "centre_x": x,
        "centre_y": y,
        "radius": bishop[1].radius[0],
    }, bishop[1]


def _search_warnings(terrain: Terrain, circle: Circles, loaded: bool) -> Iterator[str]:
    if np.isclose(circle.ends[0, :, 0], terrain.surface[[0, -1], 0], atol=1e-3).any():
        yield REACHES_END
    if loaded and (width := np.ptp(circle.ends[0, :, 0])) < _LOCAL:
        yield (
            f"The critical circle is only {width:.2f} m wide, so it may be a local failure "
            "under a load. To check deeper ones too, give points in encloses."
        )


def _beyond_circles(name: str, problem: SlipProblem, circle: Circles, row: Row) -> list[Unchecked]:
    """The other ways to slip that may fail although the critical circle holds."""
    F, reasons = row["F_bishop"], {}
    if F < 1:
        return []
    if row.get("F_crack", math.inf) < _CRACK_MARGIN:
        reasons["overall stability with a tension crack"] = (
            "Cohesion lets the ground crack at the head of the critical circle. With that crack "
            "full of water F, as F_crack, is near 1 or below. Keep the water out and give "
            "crack_water = false, or make it safer."
        )
    if any(F * fraction < 1 for fraction in weak_seams(problem, circle)):
        reasons["overall stability along a weak layer"] = (
            "A circle cannot follow the thin weak layer in its ground, and a slip along that "
            "layer may have a much lower F. Check surfaces that are not circles by other means."
        )
    return [Unchecked(part=name, limit_state=key, reason=text) for key, text in reasons.items()]


def overall_stability(
    name: str,
    terrain: Terrain,
    strips: Sequence[Strip],
    code: Eurocode,
    *,
    characteristic: bool = False,
    circle: Circles | None = None,
    quake: Quake | None = None,
    forces: Forces = lambda _: (),
    crack_water: bool = False,
) -> GroundResult:
    """In the cases of `eurocode.overall_stability` and the earthquake. The sketch has the circle.

    EN 1997-1:2004, 11.5.1, and the pseudo-static method of EN 1998-5:2004, 4.1.3.3.

    Args:
        characteristic: Whether a row without partial factors, and with no check, comes first.
        circle: To be checked in place of the search.
        crack_water: Whether the critical circle is tried with a tension crack full of water too,
            outside the earthquake.
    """
    both = any(layer.cu is not None and layer.phi is not None for _, layer in terrain.layers)
    cases = cases_of((code.overall_stability,))
    if characteristic:
        cases.insert(0, "characteristic")
    if quake:
        cases.append("seismic")
    rows, checks, warnings, slips = [], [], list[str](), []
    unchecked = list[Unchecked]()
    for case, short_term in product(cases, (False, True) if both else (False,)):
        f, shaken = code.partial_factors(case), quake if case == "seismic" else None
        design = SlipCase(
            name=case,
            terrain=terrain,
            strips=tuple(strips),
            forces=tuple(forces(case)),
            factors=f,
            short_term=short_term,
            quake=shaken,
        )
        problem = design.problem
        row, worst = _least(design, circle)
        rows.append({"case": f"{case}, undrained" if short_term else case} | row)
        if shaken:
            rows[-1]["kh"] = shaken.kh
        if worst is None:
            warnings.append(NO_DRIVE)
        elif case != "characteristic":
            checks.append(slip_check(name, design, worst, F=row["F_bishop"], sought=not circle))
            slips.append((row["F_bishop"], worst.arc().tolist()))
            warnings += () if circle else _search_warnings(terrain, worst, bool(strips))
            if crack_water and not shaken and (cracked := cracked_factor(problem, worst)):
                rows[-1]["F_crack"] = min(design_factor(cracked, f), row["F_bishop"])
            unchecked += _beyond_circles(name, problem, worst, rows[-1])
    sketch = Sketch(slips=[arc for _, arc in sorted(slips)[:1]])
    warnings = list(dict.fromkeys([*warnings, *(row.reason for row in unchecked)]))
    unchecked = list(dict.fromkeys(unchecked))
    return GroundResult(name, rows, checks, warnings, sketch, unchecked=unchecked)


def worst_of(results: Sequence[GroundResult]) -> GroundResult:
    """All rows of several searches, with the worst check of each case and the worst circle."""
    ranked = worst_first(check for result in results for check in result.checks)
    worst: dict[tuple[str, str], Check] = {}
    for check in ranked:
        worst.setdefault((check.check, check.case.split(",")[0]), check)
    governing = next((r for r in results if ranked and ranked[0] in r.checks), results[-1])
    return replace(
        governing,
        rows=[row for result in results for row in result.rows],
        checks=list(worst.values()),
        warnings=list(dict.fromkeys(text for result in results for text in result.warnings)),
        unchecked=list(dict.fromkeys(row for result in results for row in result.unchecked)),
    )


def with_wider_circles_unchecked(stability: GroundResult, remedy: str) -> GroundResult:
    """With a row and the remedy, if the end of the ground cut the search short."""
    if REACHES_END not in stability.warnings:
        return stability
    row = Unchecked(
        part=stability.name,
        limit_state="overall stability on wider circles",
        reason=f"{REACHES_END} {remedy}",
    )
    return replace(
        stability, warnings=[*stability.warnings, remedy], unchecked=[*stability.unchecked, row]
    )


def beside_a_wall(stability: GroundResult, soil: Soil, endless_slope: bool) -> GroundResult:
    """With what is known of a critical circle that reaches the end of the ground.

    On level ground without an earthquake, F hardly falls any more at that size.
    """
    if not soil.layers[-1].cu:
        return stability
    if endless_slope:
        return with_wider_circles_unchecked(
            stability,
            "Its fill rises without end over undrained ground without end, so F falls as the "
            "circle grows. Check the real crest of the slope and the real depth of the clay under "
            "[[slopes]].",
        )
    if any(check.case == "seismic" for check in stability.checks):
        return with_wider_circles_unchecked(
            stability,
            "In an earthquake on undrained ground without end, F falls as the circle grows. Give "
            "the soil the firm layer that lies under the clay.",
        )
    return stability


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
        unchecked=[*result.unchecked, *stability.unchecked],
        tables=result.tables | {"overall_stability": table_of(stability.rows)},
        sketch=result.sketch and replace(result.sketch, slips=slips),
    )
