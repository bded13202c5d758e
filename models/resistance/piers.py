"""The part of a pier's section that carries shear."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.directions import Direction, axis_of
from ..core.errors import InputError
from ..core.working import EVERYWHERE, Place, greatest, least, step, tagged
from ..materials import Steel
from ..sections.bars import bar_area
from ..sections.section import Section
from ..sections.webs import cut, webs

_LEAST_CONFINED = 0.3  # Of the gross width.
_CLAUSE = "EN 1998-2 5.6.3.4"


@dataclass(frozen=True)
class ShearWeb:
    """In m. Width and depth are those of the confined concrete: EN 1998-2:2005, 5.6.3.4."""

    width: float
    depth: float
    links: float
    """Asw/s in m²/m, such that they carry links·0.9·depth·fy."""
    steel: Steel
    gross_width: float
    height: float
    """Of the whole section, along the shear."""


def upright(shape: BaseGeometry, direction: Direction) -> BaseGeometry:
    """The shape with this direction as its second axis."""
    return shape if direction == "transverse" else shapely.transform(shape, lambda p: p[:, ::-1])


def is_round(section: Section) -> bool:
    return bool(section.circle or (section.cores and all(core.diameter for core in section.cores)))


def _dimension(at: Place, section: Section, size: float, symbol: str, meaning: str) -> float:
    return at.dimension(float(size), symbol, meaning, of=section.label)


def _round_web(
    at: Place, section: Section, direction: Direction, height: float
) -> tuple[float, float, float, float]:
    """Gross width, width, depth and Asw/s."""
    assert section.shape is not None
    dimension, bars = partial(_dimension, at, section), np.array(section.bar_layout)
    radius = np.hypot(*(bars[:, :2] - section.shape.centroid.coords[0]).T).mean()
    hoop = section.core_images[0].diameter if section.core_images else None
    inside = dimension(hoop or 2 * radius + bars[:, 2].max(), "D_sp", "diameter of the core")
    radius = dimension(radius, "r_s", "radius of the ring of bars")
    gross = height
    depth = least(height / 2 + 2 * radius / math.pi, inside)
    depth = step(depth, "d", "effective depth of the round section", "m", clause=_CLAUSE)
    width = math.pi * inside**2 / 4 / depth
    if section.shape.interiors:
        walls = min(_width_beside_voids(section, direction), float(height))
        gross = dimension(walls, "b", "width of the walls beside the void")
        width = least(greatest(gross - (height - inside), _LEAST_CONFINED * gross), width)
    width = step(width, "b_w", "width of the confined web", "m", clause=_CLAUSE)
    links = _round_hoops(at, section, axis_of(direction)) / (0.9 * depth)
    meaning = "straight links that are equivalent to the round hoops"
    return gross, width, depth, step(links, "a_sw", meaning, "m²/m", clause=_CLAUSE)


def _straight_web(
    at: Place, section: Section, direction: Direction, sizes: np.ndarray
) -> tuple[float, float, float, float]:
    """Gross width, width, depth and Asw/s."""
    assert section.shape is not None
    axis, web = axis_of(direction), webs(upright(section.shape, direction))
    width, depth, links = _within_hoops(section, axis, sizes)
    width = width or max(
        web.width - web.count * _both_covers(section, 1 - axis, sizes), _LEAST_CONFINED * web.width
    )
    if section.moments and section.moments.has_inclined_axes:
        # A skewed wall is nowhere as deep as the box around it.
        depth = min(depth, _longest_chord(section, axis) - _both_covers(section, axis, sizes))
    source = f"cores of {section.label}: legs_{'yz'[axis]} over hoop_spacing, where they are least"
    return (
        float(web.width),
        _dimension(at, section, width, "b_w", "width of the web within the hoops"),
        _dimension(at, section, depth, "d", "depth within the hoops"),
        at.given(float(links), "a_sw", "area of the links per metre", "m²/m", source=source),
    )


def shear_web(section: Section, direction: Direction, at: Place = EVERYWHERE) -> ShearWeb:
    """At a place that is shown, its sizes and links are terms."""
    if section.shape is None or not section.bars or section.steel is None:
        raise InputError(f"Shear needs a shape and bars, and {section.label} has no bars.")
    sizes, cores = np.ptp(np.reshape(section.shape.bounds, (2, 2)), axis=0), section.core_images
    height = _dimension(at, section, sizes[axis_of(direction)], "h", "depth of the section")
    if is_round(section):
        gross, width, depth, links = _round_web(at, section, direction, height)
    else:
        gross, width, depth, links = _straight_web(at, section, direction, sizes)
    if given := getattr(section.links, direction, None):

        def typed(key: str, symbol: str, meaning: str, unit: str = "m") -> float:
            source = f"links.{direction}.{key} of {section.label}"
            return at.given(float(getattr(given, key)), symbol, meaning, unit, source=source)

        width = typed("width", "b_w", "width of the web") if given.width else width
        depth = typed("depth", "d", "effective depth") if given.depth else depth
        area = typed("area", "A_sw", "area of one set of links", "m²")
        links = area / typed("spacing", "s", "spacing of the links")
        links = step(links, "a_sw", "area of the links per metre", "m²/m", clause=_CLAUSE)
    steel = (cores[0].steel if cores and not given else None) or section.steel
    return ShearWeb(width, depth, links, steel, gross, height)


def _width_beside_voids(section: Section, direction: Direction) -> float:
    """In m: the least width of concrete across the shear, at the levels of the voids."""
    assert section.shape is not None
    if section.circle and section.circle.wall:
        return 2 * section.circle.wall
    shape = upright(section.shape, direction)
    fractions = np.linspace(0.001, 0.999, 41)
    extents = (void.bounds[1::2] for void in shape.interiors)
    levels = np.concatenate([low + (high - low) * fractions for low, high in extents])
    return float(min(np.diff(cut(shape, z=z)).sum() for z in levels))


def _longest_chord(section: Section, axis: int) -> float:
    """In m, of the section's convex hull along an axis."""
    assert section.shape is not None
    hull = section.shape.convex_hull
    corners = shapely.get_coordinates(hull)
    reach = hull.length * np.eye(2)[axis]
    lines = shapely.linestrings(np.stack([corners - reach, corners + reach], axis=1))
    return float(shapely.length(shapely.intersection(lines, hull)).max())


def _round_hoops(at: Place, section: Section, axis: int) -> float:
    """Σ π/2·Ab/s·D in m², over the first core and those beside it, across the shear.

    Interlocking spirals that stand side by side each cross the crack. Of concentric hoops only
    the first count.
    """
    cores = section.core_images
    abreast = {
        core.centre[1 - axis]: core
        for core in reversed(cores)
        if math.isclose(core.centre[axis], cores[0].centre[axis], abs_tol=1e-6)
    }
    dimension, total = partial(_dimension, at, section), 0.0
    for number, core in enumerate(abreast.values(), start=1):
        bar = dimension(core.hoop_diameter or 0, "phi_h", "diameter of the hoop's bar")
        spacing = dimension(core.hoop_spacing, "s", "spacing of the hoops")
        diameter = dimension(core.diameter or 0, "D_sp", "diameter of the core")
        hoops = math.pi / 2 * bar_area(bar) / spacing * diameter
        total += tagged(hoops, str(number), f"core {number}")
    return total


def _both_covers(section: Section, axis: int, sizes: np.ndarray) -> float:
    """To the centre lines of the hoops, at the two faces across an axis."""
    if cores := section.core_images:
        bounds = np.array([core.polygon.bounds[axis::2] for core in cores])
        return float(sizes[axis] - np.ptp(bounds))
    bars = np.array(section.bar_layout)
    return float(min(sizes[axis] - np.ptp(bars[:, axis]) - bars[:, 2].max(), 0.2))


def _within_hoops(section: Section, axis: int, sizes: np.ndarray) -> tuple[float, float, float]:
    """Width, depth and Asw/s where the cores are narrowest. The width is 0 if they leave a gap."""
    depth = sizes[axis] - _both_covers(section, axis, sizes)
    cores = [core for core in section.core_images if core.size]
    if not cores or depth < 0.6 * sizes[axis]:
        return 0.0, max(depth, 0.8 * sizes[axis]), 0.0
    low, high = np.array([core.polygon.bounds[axis::2] for core in cores]).T
    levels = low.min() + depth * (np.arange(50)[:, None] + 0.5) / 50
    crossed = (levels >= low) & (levels <= high)
    widths = crossed @ [(core.size or (0, 0))[1 - axis] for core in cores]
    links = crossed @ [((c.legs_y, c.legs_z)[axis] or 0) / c.hoop_spacing for c in cores]
    return widths.min(), depth, links.min()
