"""Lapped bars that slip before they yield. EN 1998-3:2005, A.3.2.4."""

from models.core.working import EVERYWHERE, Place, step
from models.materials import Steel
from models.sections.section import Section

from .rotations import AT_YIELD


def lap_for_yield(bar_diameter: float, fy: float, fc: float) -> float:
    """The shortest lap in m at which ribbed bars yield, for MPa."""
    lap = 0.3 * bar_diameter * fy / fc**0.5
    return step(lap, "l_oy_min", "shortest lap at which the bars yield", "m", clause=AT_YIELD)


def given_lap(at: Place, lap: float) -> float:
    return at.given(lap, "l_o", "lap of the bars", "m", source="pier.lap_length")


def stress_share(section: Section, lap: float | None, at: Place = EVERYWHERE) -> float | None:
    """The part of their mean strength at which the bars slip. None if they yield first."""
    if not (lap and section.steel and section.bars):
        return None
    largest = max(bars.diameter for bars in section.bars)
    largest = at.dimension(largest, "d_bL_max", "diameter of the largest bars", of=section.label)
    needed = lap_for_yield(largest, at.inputs(section.steel).fym, at.inputs(section.concrete).fcm)
    if lap >= needed:
        return None
    meaning = "part of their strength at which the lapped bars slip"
    return step(given_lap(at, lap) / needed, "k_oy", meaning, clause=AT_YIELD)


def bar_stress(section: Section, lap: float | None, at: Place = EVERYWHERE) -> float | None:
    """In MPa, at which the bars yield or slip. None if the section has no steel."""
    if section.steel is None:
        return None
    fym, share = at.inputs(section.steel).fym, stress_share(section, lap, at)
    if share is None:
        return fym
    meaning = "stress at which the lapped bars slip, their strength in the moment-curvature"
    return step(share * fym, "f_yo", meaning, "MPa", clause=AT_YIELD)


def lapped(section: Section, lap: float | None) -> Section:
    """With the stress at which its bars slip as their strength. The hoops keep their own."""
    steel, stress = section.steel, bar_stress(section, lap)
    if steel is None or stress == steel.fym:
        return section
    # It is not validated, since a very short lap gives less than any real steel.
    values = dict(steel) | {"fym": stress, "ftm": stress}
    cores = [core.replace(steel=core.steel or steel) for core in section.cores]
    return section.replace(steel=Steel.model_construct(None, **values), cores=cores)
