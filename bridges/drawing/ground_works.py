"""Ground works that carry no support of the bridge."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from models.geotechnics.soils import Soil

from ..geotechnics.embedded.anchor_inputs import Anchor
from ..geotechnics.embedded.inputs import EmbeddedWall
from ..geotechnics.footings.inputs import Footing
from ..geotechnics.registry import KINDS
from ..geotechnics.retaining.earth_pressure import EarthPressure
from ..geotechnics.sketch import Ground, pit_sketch
from ..geotechnics.slopes.analysis import Slope
from ..geotechnics.staged.inputs import StagedAnchor, StagedWall
from ..geotechnics.staged.springs import water_in_pit
from ..project.project import Project
from . import pens, symbols
from .canvas import Callout, Canvas, Drawing
from .foundations import Body, Foundation, of_footing, of_piles, of_reinforced_soil, of_wall
from .scaled import ROW, Scaled, metres, rectangle
from .soil import draw_ground
from .substructure import dimension_foundation, draw_foundation, draw_soil, foundation_notes

_WIDEST, _TALLEST = 400.0, 210.0  # In pixels.
_SOIL_MARGIN = 50.0
_UNKNOWN_TOE = 1.5  # Over the depth of the pit: so far is a wall without a length drawn.
_MOST_CORNERS = 10  # Of a slope's surface, for each to be dimensioned.
_IN_METRES = "Dimensions are in m."


def _view(width: float, height: float) -> Scaled:
    return Scaled(Canvas(), min(_WIDEST / width, _TALLEST / height))


def _finish(view: Scaled, notes: list[Callout], kind: str, name: str) -> Drawing:
    bounds = view.canvas.bounds
    view.canvas.callouts(notes)
    view.scale_bar((bounds.left, bounds.bottom + 12))
    return view.canvas.drawing(f'{KINDS[kind]} "{name}"', _IN_METRES)


def _foundation(foundation: Foundation, kind: str, name: str, surcharge: float = 0.0) -> Drawing:
    left, right = foundation.extent("longitudinal")
    raked = [abs(pile.x) + pile.length * abs(math.sin(pile.rake)) for pile in foundation.piles]
    reach = max([0.0, *(x - right for x in raked)])
    height = max(foundation.ground, 0) - foundation.bottom
    view = _view(1.6 * (right - left + 2 * reach), height)
    margin = _SOIL_MARGIN + view.scale * reach
    notes = draw_soil(
        view, foundation, "longitudinal", bottom=foundation.bottom - height / 8, margin=margin
    )
    draw_foundation(view, foundation, "longitudinal")
    notes += foundation_notes(view, foundation, cut_at=foundation.bottom)
    if surcharge:
        notes.append(Callout(f"Surcharge {surcharge:g} kPa"))
    bounds = view.canvas.bounds
    dimension_foundation(view, foundation, "longitudinal", bounds.bottom + ROW)
    levels = [foundation.ground, foundation.underside, foundation.bottom]
    levels += [z for body in foundation.bodies for z in body.zs]
    view.dimension_up(levels, x=bounds.left - 10, seen_at=left)
    return _finish(view, notes, kind, name)


def _footing(footing: Footing) -> Drawing:
    foundation = of_footing(footing, -1)
    if footing.column and foundation.ground > 0:
        along, across = footing.column
        column = Body(
            outline=rectangle(-along / 2, along / 2, 0, foundation.ground),
            width=across,
            note=f"Column {metres(along)} × {metres(across)}",
        )
        foundation = replace(foundation, bodies=(*foundation.bodies, column))
    return _foundation(foundation, "footings", footing.name)


def _anchor(view: Scaled, anchor: Anchor | StagedAnchor, depth: float) -> Callout:
    """From a head at this depth. Without a free length, only its direction is drawn."""
    dip = math.radians(anchor.inclination)
    free = anchor.free_length or anchor.bond_length
    head, start, end = (
        (s * math.cos(dip), -depth - s * math.sin(dip))
        for s in (0, free, free + anchor.bond_length)
    )
    view.line([head, start], pens.TENDON if anchor.free_length else pens.STRAIGHT_TENDONS)
    view.line([start, end], pens.GROUT)
    length = metres(anchor.free_length) if anchor.free_length else "not given"
    return Callout(
        f'Anchors "{anchor.name}" every {metres(anchor.spacing)}, at {anchor.inclination:g}°: free '
        f"length {length}, bond {metres(anchor.bond_length)}",
        view.at(*end),
    )


def _anchor_reach(anchors: list[Anchor] | tuple[StagedAnchor, ...]) -> float:
    return max(((a.free_length or a.bond_length) + a.bond_length for a in anchors), default=0.0)


def _pit(
    soil: Soil,
    *,
    dig: float,
    water: float | None,
    toe: float,
    reach: float,
    slope: float = 0.0,
    slope_height: float | None = None,
) -> tuple[Scaled, list[Callout]]:
    """The ground on both sides of a wall whose back is at x = 0, with the pit to its left."""
    size = max(toe, reach)
    view = _view(1.7 * size, 1.15 * size)
    behind, front = pit_sketch(soil, dig, water, size, 0.0, 0.0, slope, slope_height).grounds
    draw_ground(view, front)
    return view, draw_ground(view, behind)


def _embedded_wall(wall: EmbeddedWall, anchors: list[Anchor]) -> Drawing:
    toe = wall.length or _UNKNOWN_TOE * wall.dig
    view, notes = _pit(
        wall.soil,
        dig=wall.dig,
        water=wall.water_depth_front,
        toe=toe,
        reach=_anchor_reach(anchors),
        slope=wall.slope,
        slope_height=wall.slope_height,
    )
    view.line([(0, 0), (0, -(wall.length or wall.dig))], pens.SHAPELESS)
    if wall.length is None:
        view.line([(0, -wall.dig), (0, -toe)], pens.UNSIZED)
        notes.append(Callout("No length is given: the analysis finds it", view.at(0, -toe)))
    depths = [0.0, wall.dig, wall.length or 0.0]
    if wall.anchor_depth is not None:
        depths.append(wall.anchor_depth)
        x, y = view.at(0, -wall.anchor_depth)
        if not anchors:
            symbols.arrow(view.canvas, (x - 30, y), (x, y))
            notes.append(Callout("Prop" if wall.propped else "Anchor", (x, y)))
        notes += [
            _anchor(view, a, wall.anchor_depth if a.depth is None else a.depth) for a in anchors
        ]
    notes.append(Callout(f"Retained height {metres(wall.height)}, overdig {metres(wall.overdig)}"))
    if wall.water_depth_front is not None:
        notes.append(Callout(f"Water in front {metres(wall.water_depth_front)} below the top"))
    if wall.slope:
        crest = f", {metres(wall.slope_height)} high" if wall.slope_height else ""
        notes.append(Callout(f"Slope {wall.slope:g}°{crest}"))
    if wall.surcharge:
        notes.append(Callout(f"Surcharge {wall.surcharge:g} kPa"))
    view.dimension_up([-depth for depth in depths], x=view.canvas.bounds.left - 10, seen_at=0)
    return _finish(view, notes, "embedded_walls", wall.name)


def _lone_anchor(anchor: Anchor) -> Drawing:
    reach = _anchor_reach([anchor])
    depth = anchor.depth or 0.0
    view = _view(reach, depth + reach)
    view.line([(0, 0), (reach, 0)], pens.SURFACE)
    view.line([(0, 0), (0, -max(anchor.toe_depth or 0, depth))], pens.SHAPELESS)
    notes = [_anchor(view, anchor, depth)]
    if anchor.depth is None:
        notes.append(Callout("The depth of its head is not given"))
    view.dimension_up([0, -depth, -(anchor.toe_depth or 0)], x=-14, seen_at=0)
    return _finish(view, notes, "anchors", anchor.name)


def _staged_wall(wall: StagedWall) -> Drawing:
    view, notes = _pit(
        wall.soil,
        dig=wall.dig,
        water=water_in_pit(wall, wall.dig),
        toe=wall.length,
        reach=_anchor_reach(wall.anchors),
    )
    left = view.canvas.bounds.left
    thickness = wall.columns.diameter if wall.columns else wall.thickness or 0.0
    view.polygon(rectangle(-thickness, 0, -wall.length, 0), pens.CONCRETE)
    note = f"Wall {metres(thickness)} thick"
    if wall.columns:
        note = f"Columns Ø{metres(thickness)} every {metres(wall.columns.spacing)}"
    notes.append(Callout(f"{note}, {metres(wall.length)} long", view.at(0, -0.95 * wall.length)))
    notes += [_anchor(view, anchor, anchor.depth) for anchor in wall.anchors]
    for number, stage in enumerate(wall.stages, 1):
        if stage.dig:
            x, y = view.at(-thickness, -stage.dig)
            view.canvas.line([(left, y), (x, y)], pens.HIDDEN)
            text = f"stage {number}: {metres(stage.dig)}"
            view.canvas.text((x - 3, y - 8), text, anchor="end", dodge=(0, -1), backed=True)
    if wall.surcharge.pressure:
        notes.append(Callout(f"Surcharge {wall.surcharge.pressure:g} kPa"))
    depths = [0.0, wall.dig, wall.length, *(anchor.depth for anchor in wall.anchors)]
    view.dimension_up([-depth for depth in depths], x=view.canvas.bounds.left - 10, seen_at=0)
    return _finish(view, notes, "staged_walls", wall.name)


def _earth_pressure(entry: EarthPressure) -> Drawing:
    height = entry.height
    heel = height * math.tan(math.radians(entry.batter))
    far = max(heel, 0) + 1.2 * height
    rise = far * math.tan(math.radians(entry.slope))
    view = _view(far, 1.4 * (height + max(rise, 0)))
    outline = [(heel, -height), (0.0, 0.0), (far, rise), (far, min(rise, -height))]
    notes = draw_ground(view, Ground(entry.soil, outline))
    view.line(outline[:2], pens.SHAPELESS)
    angles = {"Slope": entry.slope, "Batter": entry.batter}
    notes += [Callout(f"{name} {angle:g}°") for name, angle in angles.items() if angle]
    if entry.surcharge:
        notes.append(Callout(f"Surcharge {entry.surcharge:g} kPa"))
    view.dimension_up([0, -height], x=view.canvas.bounds.left - 12, seen_at=0)
    return _finish(view, notes, "earth_pressures", entry.name)


def _slope(slope: Slope) -> Drawing:
    xs, ys = np.array(slope.surface).T.tolist()
    width, height = xs[-1] - xs[0], max(ys) - min(ys)
    low = min(ys) - max(0.6 * height, 0.1 * width)
    view = _view(width, max(ys) - low)
    soil = slope.soil.replace(water_depth=None) if slope.water_table else slope.soil
    notes = draw_ground(
        view, Ground(soil, [(xs[0], low), *slope.surface, (xs[-1], low)], slope.top)
    )
    if slope.water_table:
        view.line(slope.water_table, pens.WATER)
        notes.append(Callout("Water table", view.at(*slope.water_table[-1])))
    for load in slope.surcharges:
        ends = [view.at(x, float(np.interp(x, xs, ys))) for x in (load.start, load.end)]
        view.canvas.area([[*ends, *((x, y - 6) for x, y in ends[::-1])]], pens.TEMPORARY)
        middle = (ends[0][0] + ends[1][0]) / 2, min(y for _, y in ends) - 14
        view.canvas.text(middle, f"{load.pressure:g} kPa", dodge=(0, -1))
    bounds = view.canvas.bounds
    few = len(xs) <= _MOST_CORNERS
    view.dimension_across(xs if few else [xs[0], xs[-1]], y=bounds.bottom + ROW, seen_at=low)
    view.dimension_up(ys if few else [min(ys), max(ys)], x=bounds.left - 10, seen_at=xs[0])
    return _finish(view, notes, "slopes", slope.name)


def ground_work_drawings(project: Project) -> Iterator[Drawing]:
    """Those that carry a support are drawn with it."""
    yield from map(_earth_pressure, project.earth_pressures)
    yield from (_footing(footing) for footing in project.footings if not footing.support)
    for wall in project.retaining_walls:
        if not wall.support:
            yield _foundation(of_wall(wall, -1), "retaining_walls", wall.name, wall.surcharge)
    for embedded in project.embedded_walls:
        yield _embedded_wall(embedded, [a for a in project.anchors if a.wall == embedded.name])
    yield from (_lone_anchor(anchor) for anchor in project.anchors if not anchor.wall)
    for group in project.piles:
        if not group.support:
            yield _foundation(of_piles(group, 1), "piles", group.name)
    yield from map(_slope, project.slopes)
    for abutment in project.grs_abutments:
        if not abutment.support:
            yield _foundation(of_reinforced_soil(abutment, -1), "grs_abutments", abutment.name)
    yield from map(_staged_wall, project.staged_walls)
