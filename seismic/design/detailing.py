"""The length of a plastic hinge, and the restraint of its bars. EN 1998-2:2005, 6.2."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from models.core.checks import Check, worst_first
from models.core.working import EVERYWHERE, Place, Sides, greatest, least, renamed, step
from models.materials import Steel
from models.sections.bars import bar_area
from models.sections.cores import Core
from models.sections.section import Section
from models.structure.bridge import Bridge

from ..hinges.hoops import core_inputs
from ..linear.ductility import Load

OPEN_HOOPS = "The hoops are lapped without hooks, and open once the cover is lost."
LIGHT_LOAD = 0.08
"""The ηk up to which a hinge needs no confinement."""
_WIDEST_GAP = 200  # In mm, between tied bars.


def buckling_spacing(steel: Steel) -> float:
    """δ: the greatest hoop spacing over the bar diameter. Eq. (6.9)."""
    delta: float = least(greatest(2.5 * steel.ftk / steel.fyk + 2.25, 5), 6)
    return step(delta, "delta", "greatest hoop spacing in bar diameters", clause="EN 1998-2 (6.9)")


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


def hoop_spacing(at: Place, section: Section, core: Core) -> float:
    """In mm."""
    spacing = 1000 * core_inputs(at, section, core).hoop_spacing
    return step(spacing, "s", "spacing of the hoops", "mm")


def thinnest_bar(at: Place, section: Section, core: Core | None) -> float:
    """The diameter in m, among the bars within a core or else among all."""
    diameters = _diameters(section, core) if core else [bars.diameter for bars in section.bars]
    meaning, source = "diameter of the thinnest longitudinal bar", f"bars of {section.label}"
    return at.given(float(min(diameters)), "d_bL", meaning, "m", source=source)


def least_side(at: Place, core: Core) -> float:
    """In m; of a round core, its diameter."""
    side = min(core.size or (core.diameter or 0,))
    source = f"{'size' if core.size else 'diameter'} of the core"
    return at.given(side, "b_min", "least dimension of the core", "m", source=source)


def if_closed(at: Place, core: Core, value: float) -> float:
    """What hoops give, which is nothing if they open."""
    if core.closed:
        return value
    meaning = "effectiveness of hoops that open"
    return value * at.given(0.0, "k_closed", meaning, source="closed = false, of the core")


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


def _tie_spacing(at: Place, *, core: Core, gap: float, load: Load) -> Sides:
    eta_k, source = load(at), "gaps_y and gaps_z of the core, or else its sides"
    demand = at.given(1000 * gap, "s_T", "widest gap between tied bars", "mm", source=source)
    if eta_k > LIGHT_LOAD:
        limit = least(1000 * least_side(at, core) / 3, _WIDEST_GAP)
        meaning = "greatest gap in a hinge that needs confinement"
        return Sides(demand, step(limit, "s_T_max", meaning, "mm", after=[eta_k]))
    meaning = "greatest gap in a hinge that needs no confinement"
    source = "EN 1998-2 6.2.2"
    return Sides(
        demand, at.given(_WIDEST_GAP, "s_T_max", meaning, "mm", source=source, after=[eta_k])
    )


def tie_checks(part: str, section: Section, load: Load) -> Iterator[Check]:
    """The gaps between tied bars in rectangular cores.

    Without confinement they still hold the bars against buckling, on sides that have bars between
    their corners.
    """
    confined, checks = load(EVERYWHERE) > LIGHT_LOAD, []
    for core in section.cores:
        if gaps := [gap for gap, count in _sides(section, core) if confined or count > 2]:
            checks.append(
                Check.of(
                    partial(_tie_spacing, core=core, gap=max(gaps), load=load),
                    part=part,
                    check="tie spacing",
                    case="between tied bars",
                    clause="EN 1998-2 6.2.1" if confined else "EN 1998-2 6.2.2",
                    unit="mm",
                )
            )
    yield from worst_by_case(checks)


def _spacing_against_buckling(at: Place, *, section: Section, core: Core | None) -> Sides:
    """Without a core, the spacing that hoops would need stands against none."""
    assert section.steel is not None
    limit = 1000 * buckling_spacing(at.inputs(section.steel)) * thinnest_bar(at, section, core)
    allowed = partial(step, symbol="s_max", meaning="greatest spacing of the hoops", unit="mm")
    if core:
        return Sides(hoop_spacing(at, section, core), allowed(if_closed(at, core, limit)))
    source = f"{section.label} has no cores"
    return Sides(allowed(limit), at.given(0.0, "s_prov", "hoops provided", "mm", source=source))


def _area_of_ties(at: Place, *, section: Section, core: Core) -> Sides:
    assert section.steel is not None
    hoops, source = core_inputs(at, section, core), f"bars of {section.label}"
    count = at.given(
        _bars_per_tie(section, core),
        "n_b",
        "longitudinal bars that one tie holds",
        source="bars_per_tie of the core" if core.bars_per_tie else f"{source}, in the widest gap",
    )
    thickest = float(_diameters(section, core).max())
    diameter = at.given(thickest, "d_bL", "diameter of the thickest bar", "m", source=source)
    held = step(1e6 * count * bar_area(diameter), "A_s", "area of the bars that a tie holds", "mm²")
    f_ys = renamed(at.inputs(section.steel).fyk, "f_ys", "yield strength of the longitudinal bars")
    f_yt = renamed(at.inputs(core.steel or section.steel).fyk, "f_yt", "yield strength of the ties")
    needed = held * f_ys / (1.6 * f_yt)
    provided = 1e6 * bar_area(hoops.hoop_diameter or 0) / hoops.hoop_spacing
    return Sides(
        step(
            needed, "a_t_req", "least area of a tie per metre", "mm²/m", clause="EN 1998-2 (6.10)"
        ),
        step(if_closed(at, core, provided), "a_t", "area of a tie per metre", "mm²/m"),
    )


def buckling_checks(part: str, section: Section) -> Iterator[Check]:
    if section.steel is None or not section.bars:
        return
    check = partial(Check.of, part=part, check="bar buckling", clause="EN 1998-2 6.2.2")
    spacing, checks = partial(check, case="hoop spacing", unit="mm"), []
    for core in section.cores:
        reason = None if core.closed else OPEN_HOOPS
        sides = partial(_spacing_against_buckling, section=section, core=core)
        checks.append(spacing(sides, reason=reason))
        if core.size and core.hoop_diameter:
            sides = partial(_area_of_ties, section=section, core=core)
            checks.append(check(sides, case="ties", unit="mm²/m", reason=reason))
    if not section.cores:
        sides = partial(_spacing_against_buckling, section=section, core=None)
        limit = sides(EVERYWHERE).demand
        reason = f"It has no cores, so no hoops hold its bars. They may be {limit:.0f} mm apart."
        checks.append(spacing(sides, reason=reason))
    yield from worst_by_case(checks)


def worst_by_case(checks: list[Check]) -> Iterator[Check]:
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
