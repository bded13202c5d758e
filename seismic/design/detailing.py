"""Confinement and the restraint of bars in a plastic hinge. EN 1998-2:2005, 6.2."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from models.codes.eurocode import Eurocode
from models.core.checks import Check, worst_first
from models.core.directions import DIRECTIONS, axis_of
from models.materials import Steel
from models.sections.bars import bar_area
from models.sections.cores import Core
from models.sections.section import Section
from models.structure.bridge import Bridge

_OPEN = "The hoops are lapped without hooks, and open once the cover is lost."
_LIGHT_LOAD = 0.08  # The ηk up to which a hinge needs no confinement.
_WIDEST_GAP = 200  # In mm, between tied bars.


def required_confinement(
    area_ratio: float,
    eta_k: float,
    strength_ratio: float,
    rho_L: float,
    ductile: bool,
    circular: bool,
) -> float:
    """The least ω_wd, from Ac/Acc, ηk, fyd/fcd and the ratio of bars. Eqs. (6.6) to (6.8)."""
    slope, least = (0.37, 0.18) if ductile else (0.28, 0.12)
    needed = area_ratio * slope * eta_k + 0.13 * strength_ratio * (rho_L - 0.01)
    return max(1.4 * needed, least) if circular else max(needed, 2 / 3 * least)


def buckling_spacing(steel: Steel) -> float:
    """δ: the greatest hoop spacing over the bar diameter. Eq. (6.9)."""
    return float(np.clip(2.5 * steel.ftk / steel.fyk + 2.25, 5, 6))


def detailed_length(depth: float, shear_span: float, eta_k: float) -> float:
    """6.2.1.5."""
    return max(depth, 0.2 * shear_span) * (1.5 if eta_k > 0.3 else 1)


def _enclosed(section: Section, core: Core) -> np.ndarray:
    """The (y, z, diameter) of each bar within a core."""
    bars = np.array(section.bar_layout)
    return bars[shapely.contains_xy(core.polygon.buffer(0.02), bars[:, 0], bars[:, 1])]


def _diameters(section: Section, core: Core) -> np.ndarray:
    """Of the bars within a core; those of all bars if it holds none."""
    bars = _enclosed(section, core)
    return (bars if bars.size else np.array(section.bar_layout))[:, 2]


def confinement_checks(
    part: str, section: Section, eta_k: float, ductile: bool, code: Eurocode
) -> Iterator[Check]:
    if eta_k <= _LIGHT_LOAD or section.steel is None:
        return
    check = partial(Check, part=part, clause="EN 1998-2 6.2.1")
    confined = sum(zone.area for zone, _ in section.confined_zones)
    fcd, A, checks = code.fcd(section.concrete), section.properties.A, []
    if not confined:
        least = required_confinement(0, 0, 0, 0, ductile, False)
        yield check(
            check="confinement",
            case=f"ηk = {eta_k:.2f}",
            demand=least,
            capacity=0,
            reason="It has no cores.",
        )
    for core in section.cores:
        ratio = code.fyd(core.steel or section.steel) / fcd
        needed = required_confinement(
            A / confined, eta_k, ratio, section.bar_areas.sum() / A, ductile, not core.size
        )
        for direction in DIRECTIONS if core.size else ("both directions",):
            omega = core.ratio(axis_of(direction) if core.size else 0) * ratio * core.closed  # type: ignore[arg-type]
            checks.append(
                check(
                    check="confinement",
                    case=direction,
                    demand=needed,
                    capacity=omega,
                    reason=None if core.closed else _OPEN,
                )
            )
        narrow = min(core.size or (core.diameter or 0,))
        limit = min(6 * _diameters(section, core).min(), narrow / 5)
        checks.append(
            check(
                check="hoop spacing",
                case="along the pier",
                demand=1000 * core.hoop_spacing,
                capacity=1000 * limit,
                unit="mm",
            )
        )
    yield from _worst_by_case(checks)


def transition_checks(part: str, section: Section, eta_k: float, code: Eurocode) -> Iterator[Check]:
    """Over one more hinge length, a ductile pier keeps half the confinement: 6.2.1.5."""
    for check in confinement_checks(part, section, eta_k, ductile=True, code=code):
        if check.check == "confinement":
            yield replace(check, case=f"{check.case}, beside the hinge", demand=check.demand / 2)


def _sides(section: Section, core: Core) -> Iterator[tuple[float, int]]:
    """Of each side of a rectangular core: its widest gap between ties in m, and the bars on it."""
    if not core.size:
        return
    bars = _enclosed(section, core)
    for axis, gaps in enumerate((core.gaps_y, core.gaps_z)):
        across = bars[:, 1 - axis] - core.centre[1 - axis]
        for sign in (1, -1):
            on_side = core.size[1 - axis] / 2 - sign * across < 2 * bars[:, 2]
            yield max(gaps or [core.size[axis]]), np.unique(bars[on_side, axis].round(3)).size


def _bars_per_tie(section: Section, core: Core) -> int:
    """As typed, or the bars that lie in the widest gap between ties."""
    if core.bars_per_tie or not core.size:
        return core.bars_per_tie or 1
    lengths = np.repeat(core.size, 2)
    sides = zip(_sides(section, core), lengths, strict=True)
    return max(1, *(round((count - 1) * gap / length) for (gap, count), length in sides))


def tie_checks(part: str, section: Section, eta_k: float) -> Iterator[Check]:
    """The gaps between tied bars in rectangular cores.

    Without confinement they still hold the bars against buckling, on sides that have bars between
    their corners.
    """
    confined, checks = eta_k > _LIGHT_LOAD, []
    for core in section.cores:
        gaps = [gap for gap, count in _sides(section, core) if confined or count > 2]
        if gaps and core.size:
            limit = min(1000 * min(core.size) / 3, _WIDEST_GAP) if confined else _WIDEST_GAP
            checks.append(
                Check(
                    part=part,
                    check="tie spacing",
                    case="between tied bars",
                    clause="EN 1998-2 6.2.1" if confined else "EN 1998-2 6.2.2",
                    demand=1000 * max(gaps),
                    capacity=limit,
                    unit="mm",
                )
            )
    yield from _worst_by_case(checks)


def buckling_checks(part: str, section: Section) -> Iterator[Check]:
    if section.steel is None or not section.bars:
        return
    check = partial(Check, part=part, check="bar buckling", clause="EN 1998-2 6.2.2")
    delta, checks = buckling_spacing(section.steel), []
    for core in section.cores:
        bars, reason = _diameters(section, core), None if core.closed else _OPEN
        limit = 1000 * delta * bars.min() * core.closed
        checks.append(
            check(
                case="hoop spacing",
                demand=1000 * core.hoop_spacing,
                capacity=limit,
                unit="mm",
                reason=reason,
            )
        )
        if core.size and core.hoop_diameter:
            held = _bars_per_tie(section, core) * bar_area(bars.max()) * section.steel.fyk
            needed = 1e6 * held / (1.6 * (core.steel or section.steel).fyk)
            given = 1e6 * bar_area(core.hoop_diameter) / core.hoop_spacing * core.closed
            checks.append(
                check(case="ties", demand=needed, capacity=given, unit="mm²/m", reason=reason)
            )
    if not section.cores:
        limit = 1000 * delta * min(bars.diameter for bars in section.bars)
        reason = f"It has no cores, so no hoops hold its bars. They may be {limit:.0f} mm apart."
        checks.append(
            check(case="hoop spacing", demand=limit, capacity=0, unit="mm", reason=reason)
        )
    yield from _worst_by_case(checks)


def _worst_by_case(checks: list[Check]) -> Iterator[Check]:
    return iter({(c.check, c.case): c for c in worst_first(checks)[::-1]}.values())


def buckling_warnings(bridge: Bridge) -> list[str]:
    weak = [
        bridge.names[i]
        for i, pier in bridge.piers.items()
        if not all(check.passed for check in buckling_checks("", pier.section))
    ]
    if not weak:
        return []
    return [
        f"The hoops of {', '.join(weak)} fail the rule against bar buckling, so their displacement "
        "capacity is not to be trusted. For a pier that was tested with such hoops, Annex E gave "
        "twice the measured value (Jamnik 2012). The rule, EN 1998-2 6.2.2, is a check only where "
        "the design relies on q above 1."
    ]
