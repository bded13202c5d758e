"""The outline that is drawn for a section."""

import math

from shapely import affinity
from shapely.geometry.base import BaseGeometry

from models.sections.kinds import bearing_axis
from models.sections.section import Section
from models.sections.shapes import box


def _stand_in(section: Section) -> BaseGeometry:
    """The rectangle with the radii of gyration of a section that has no shape, or with its depth.
    A side that neither gives follows from the area."""
    own = section.properties
    width = math.sqrt(12 * (own.Iz or 0) / own.A)
    depth = own.depth or math.sqrt(12 * (own.Iy or 0) / own.A)
    return box((width or own.A / depth, depth or own.A / width))


def column_outline(section: Section) -> BaseGeometry:
    """About its centroid."""
    shape = _stand_in(section) if section.shape is None else section.shape
    return affinity.translate(shape, -shape.centroid.x, -shape.centroid.y)


def deck_outline(section: Section) -> BaseGeometry:
    """About the point of its top that lies midway between the bearings."""
    shape = _stand_in(section) if section.shape is None else section.shape
    return affinity.translate(shape, -bearing_axis(section), -shape.bounds[3])


def sides(outline: BaseGeometry) -> tuple[float, float]:
    """Of the rectangle round it, in m."""
    left, bottom, right, top = outline.bounds
    return right - left, top - bottom
