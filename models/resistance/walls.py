"""The webs of a deck section, and the thin-walled tube that stands for it in torsion."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..tables import Array


def cut(shape: BaseGeometry, *, y: float | None = None, z: float | None = None) -> Array:
    """Rows of (start, end) of the concrete along an upright line at y, or a level one at z."""
    line = [(y, -1e3), (y, 1e3)] if z is None else [(-1e3, z), (1e3, z)]
    parts = shapely.get_parts(shapely.line_merge(shape & shapely.LineString(line)))
    spans = [part.bounds[z is None :: 2] for part in parts if part.length > 1e-9]
    return np.array(sorted(spans)).reshape(-1, 2)


@dataclass(frozen=True)
class Webs:
    """Where they are narrowest. Heights are above the soffit."""

    count: int
    width: float
    """Of all together, square to each."""
    low: float
    high: float
    """They run between these two heights."""


@lru_cache(maxsize=64)
def webs(shape: BaseGeometry) -> Webs:
    """Looked for within the middle 70 % of the depth, where the chords are not."""
    _, soffit, _, top = shape.bounds
    levels, nudge = soffit + (top - soffit) * (np.arange(100) + 0.503) / 100, 1e-5
    found = []
    for z in levels:
        here, above = cut(shape, z=z), cut(shape, z=z + nudge)
        lean = (above - here).mean(axis=1) / nudge if here.shape == above.shape else 0.0
        # An edge that is nearly level is a slab's haunch, and no leaning web.
        found.append(
            (
                float((np.diff(here)[:, 0] / np.hypot(1, lean * (np.abs(lean) < 1.5))).sum()),
                len(here),
            )
        )
    width, count = min(found[15:85])
    narrow = levels[[w < 1.5 * width for w, _ in found]] - soffit
    return Webs(count, width, float(narrow.min()), float(narrow.max()))


@dataclass(frozen=True)
class Tube:
    """EN 1992-1-1:2004, 6.3.2: area and length of the centre line, and the thinnest wall."""

    Ak: float
    uk: float
    t: float
    legs: int = 2
    """The upright walls that the shear flow runs in."""
    open: bool = False


@lru_cache(maxsize=64)
def tube(shape: BaseGeometry) -> Tube:
    outside = shapely.Polygon(shape.exterior)
    if not shape.interiors and shape.area < 0.85 * shape.convex_hull.area:
        # No shear flow can turn the corners of a T or a double T: 6.3.1(3).
        ribs = webs(shape)
        one = tube(shapely.box(0, shape.bounds[1], ribs.width / ribs.count, shape.bounds[3]))
        return Tube(ribs.count * one.Ak, ribs.count * one.uk, one.t, 2 * ribs.count, open=True)
    t = outside.area / outside.length
    line = max(shapely.get_parts(outside.buffer(-t / 2, join_style="mitre")), key=lambda p: p.area)
    if shape.interiors:
        cells = shapely.MultiPolygon(
            [shapely.Polygon(void) for void in shape.interiors]
        ).convex_hull
        points = shapely.points(
            shapely.get_coordinates(shapely.segmentize(cells, cells.length / 200))
        )
        across = shapely.shortest_line(points, outside.exterior)
        t = min(t, shapely.MultiLineString(list(shape.interiors)).distance(outside.exterior))
        t = max(t, 1e-6)  # A void may touch the outline, and then leaves no wall.
        # Halfway through the walls; a small void leaves the section as good as solid.
        line = max(
            line, shapely.multipoints(shapely.centroid(across)).convex_hull, key=lambda p: p.area
        )
    return Tube(line.area, line.length, t, max(len(shape.interiors) + 1, 2))
