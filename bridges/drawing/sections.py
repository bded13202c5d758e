"""Sections with their dimensions, bars, hoops and cores."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from models.sections.cores import Core
from models.sections.section import Section
from models.sections.webs import cut

from ..project.project import Project
from . import pens, symbols
from .canvas import Callout, Canvas, Drawing, Point, subscripted
from .deck_steel import draw_deck_steel
from .scaled import ROW, Scaled, millimetres, square_centimetres

_WIDEST, _TALLEST = 400.0, 290.0  # In pixels.
_TALLEST_SIMPLE = 190.0  # Of a circle, or of a section without bars.
_MOST_ROWS = 8  # With more entries than this, the bars are labelled by diameter.
_SMALL_SECTION = 1.5  # m
_MOST_MARKS = 12
_OFF_CORNERS = 1e-6  # In m: a cut must not run along an edge.
_UNITS = {"A": "m²", "Iy": "m⁴", "Iz": "m⁴", "J": "m⁴", "depth": "m", "centroid": "m"}


def _given(section: Section) -> str:
    values = {key: getattr(section, key) for key in _UNITS}
    return ", ".join(
        f"{key}\u00a0=\u00a0{value:.10g}\u00a0{_UNITS[key]}"
        for key, value in values.items()
        if value is not None
    )


def _hoops_note(core: Core) -> str:
    note = "Spiral" if core.spiral else "Hoops"
    if core.hoop_diameter:
        note += f" Ø{millimetres(core.hoop_diameter)}"
    note += f" at {millimetres(core.hoop_spacing)}"
    if core.size:
        note += (
            f", legs {square_centimetres(core.legs_y or 0)} along y and "
            f"{square_centimetres(core.legs_z or 0)} along z"
        )
    size = " × ".join(map(millimetres, core.size or ())) or f"Ø{millimetres(core.diameter or 0)}"
    if core.closed:
        return f"{note}. Confined core {size}"
    return f"{note}. Open, so the core {size} is not confined"


def _draw_cores(view: Scaled, section: Section, shape: BaseGeometry) -> Iterator[Callout]:
    for core in section.core_images:
        if core.closed:
            view.shape(core.polygon & shape, pens.CONFINED)
    noted = {}
    for core in section.core_images:
        view.shape(core.polygon, pens.HOOP if core.closed else pens.OPEN_HOOP)
        corners = shapely.get_coordinates(core.polygon)
        noted[_hoops_note(core)] = view.at(*corners[corners.sum(axis=1).argmax()])
    yield from map(Callout, noted, noted.values())
    covers = [
        shape.exterior.distance(core.polygon) - core.hoop_diameter / 2
        for core in section.core_images
        if core.hoop_diameter
    ]
    if covers and min(covers) > 0:
        yield Callout(f"Least cover to the hoops {1000 * min(covers):.0f}")


def _draw_bars(view: Scaled, section: Section, shape: BaseGeometry) -> Iterator[Callout]:
    if not section.bars:
        return
    groups: dict[tuple[int, float], list[list[float]]] = defaultdict(list)
    for number, (bars, places) in enumerate(zip(section.bars, section.bar_places, strict=True)):
        groups[number if len(section.bars) <= _MOST_ROWS else 0, bars.diameter] += places
    for number, ((_, diameter), places) in enumerate(groups.items()):
        for y, z in places:
            view.disc((y, z), diameter, pens.SOLID, least=0.9)
        # Each leader ends lower than the last, so that they stay apart.
        right = max(y for y, _ in places) - _OFF_CORNERS
        outer = sorted(((z, y) for y, z in places if y >= right), reverse=True)
        z, y = outer[len(outer) * (number + 1) // (2 * len(groups) + 1)]
        yield Callout(f"{len(places)} Ø{millimetres(diameter)}", view.at(y, z))

    layout = np.array(section.bar_layout)
    to_face = shapely.distance(shape.boundary, shapely.points(layout[:, :2]))
    area = float(section.bar_areas.sum())
    ratio = area / section.properties.A
    yield Callout(f"In all {len(layout)} bars, {1e4 * area:.1f} cm², {100 * ratio:.2f}\u00a0%")
    yield Callout(f"Least cover to the bars {1000 * (to_face - layout[:, 2] / 2).min():.0f}")


def _link_notes(section: Section) -> Iterator[Callout]:
    if section.links is None:
        return
    for axis, links in (("y", section.links.longitudinal), ("z", section.links.transverse)):
        if links:
            area = square_centimetres(links.area)
            yield Callout(f"Links along {axis}: {area} at {millimetres(links.spacing)}")


def _faces(shape: BaseGeometry, *, y: float | None = None, z: float | None = None) -> list[float]:
    """Where an upright line at y, or a level one at z, enters and leaves the concrete."""
    if y is None:
        return list(cut(shape, z=(z or 0) + _OFF_CORNERS).ravel().round(4))
    return list(cut(shape, y=y + _OFF_CORNERS).ravel().round(4))


def _telling_point(shape: BaseGeometry) -> Point:
    """Through which cuts show its walls: the middle of its largest void, or else of itself."""
    voids = [shapely.Polygon(ring) for part in shapely.get_parts(shape) for ring in part.interiors]
    middle = max(voids, key=shapely.area, default=shape.envelope).centroid
    return middle.x, middle.y


def _dimension(view: Scaled, section: Section, shape: BaseGeometry) -> None:
    canvas = view.canvas
    left, low, right, high = shape.bounds
    below = view.at(0, low)[1] + ROW
    if circle := section.circle:
        for diameter in filter(None, (circle.inner_diameter, circle.diameter)):
            ends = [-diameter / 2, diameter / 2]
            view.dimension_across(ends, y=below, seen_at=0, label=lambda d: f"Ø{millimetres(d)}")
            below += ROW
        return

    def shown(marks: list[float]) -> bool:
        return 2 < len({round(mark, 4) for mark in marks}) <= _MOST_MARKS

    def rounded(length: float) -> str:
        """Faces that slope are cut at no round figure. Only a small section has tenths of a mm."""
        is_small = max(high - low, right - left) < _SMALL_SECTION
        return millimetres(length if is_small else round(length, 3))

    y, z = _telling_point(shape)
    corners = shapely.get_coordinates(shape)
    soffit = corners[corners[:, 1] < low + _OFF_CORNERS, 0].tolist()
    if 0 < np.ptp(soffit) < right - left - _OFF_CORNERS:
        marks = soffit if shown(soffit) and 0 not in soffit else [min(soffit), max(soffit)]
        view.dimension_across(marks, y=below, seen_at=low, label=rounded)
        below += ROW
    if shown(across := [left, *_faces(shape, z=z), right]):
        view.dimension_across(across, y=below, seen_at=z, label=rounded)
    above = view.at(0, high)[1] - 12
    view.dimension_across([left, right], y=above, seen_at=high, label=rounded)

    edge = corners[corners[:, 0] < left + _OFF_CORNERS, 1].tolist()
    for place, faces in ((left, edge), (y, _faces(shape, y=y))):
        if shown(up := [low, *faces, high]):
            view.dimension_up(up, x=canvas.bounds.left - 8, seen_at=place, label=rounded)
    view.dimension_up([low, high], x=canvas.bounds.left - 8, seen_at=left, label=rounded)


def _centroid(canvas: Canvas, at: Point) -> None:
    x, y = at
    canvas.line([(x - 5, y), (x + 5, y)], pens.OUTLINE)
    canvas.line([(x, y - 5), (x, y + 5)], pens.OUTLINE)


def section_drawing(project: Project, name: str, section: Section) -> Drawing:
    title, shape = f'Section "{name}"', section.shape
    if shape is None or section.moments is None:
        note = f"It is given by its properties alone, so no shape is drawn: {_given(section)}."
        return Drawing(title, note, "")
    left, low, right, high = shape.bounds
    tallest = _TALLEST if section.bars and not section.circle else _TALLEST_SIMPLE
    canvas = Canvas()
    view = Scaled(canvas, min(_WIDEST / (right - left), tallest / (high - low)))
    view.shape(shape, pens.CONCRETE)
    notes = [*_draw_cores(view, section, shape), *_draw_bars(view, section, shape)]
    notes += _link_notes(section)
    notes += draw_deck_steel(view, project, section)
    materials = f"Concrete {subscripted('f', 'ck')} = {section.concrete.fck:g} MPa"
    if section.steel and section.bars:
        materials += f", bars {subscripted('f', 'yk')}\u00a0=\u00a0{section.steel.fyk:g}\u00a0MPa"
    notes.append(Callout(materials))
    if given := _given(section):
        notes.append(Callout(f"Given, in place of the shape's: {given}"))
    _centroid(canvas, view.at(section.moments.y, section.moments.z))
    _dimension(view, section, shape)

    bounds = canvas.bounds
    is_pier = any(section in s.pier.sections.values() for s in project.supports if s.pier)
    names = ("y, along the bridge", "z, across") if is_pier else ("y", "z")
    canvas.callouts(notes)
    symbols.axes(canvas, (bounds.left, bounds.bottom + 34), *names)
    note = "Dimensions are in mm, and + is the centroid of the shape."
    if not (section.circle or section.rectangle):
        note += " Widths are level, and taken where their extension lines start."
    return canvas.drawing(title, note)
