"""The general arrangement: elevation and plan, one above the other, in strips."""

from collections.abc import Iterator

from shapely import affinity

from loads.traffic.inputs import Traffic
from loads.traffic.road import notional_lanes
from models.structure.deck import DeckZone

from ..project.project import Project
from . import pens, symbols
from .canvas import LINE, Box, Canvas, Drawing, Point
from .layout import Layout, PlacedSupport
from .scaled import ROW, Scaled, metres, rectangle
from .strips import LENGTH, Strip, strip_title, strips
from .substructure import draw_soil, draw_support, pier_extent
from .wording import bearing_kind, joint_lines, section_name, traffic_note

GAUGE = 1.435
"""Of a track, in m."""

_TALLEST, _WIDEST = 330.0, 220.0  # Of the elevation and of the plan, in pixels.
_MOST_ZONES_NAMED = 4
_SOIL_MARGIN = 9.0


def traffic_edges(traffic: Traffic | None) -> list[float]:
    """The y of the kerbs and of the footways' outer edges, or of the rails."""
    if traffic is None:
        return []
    if not traffic.carriageway:
        return sorted(y + side * GAUGE / 2 for y in traffic.tracks for side in (-1, 1))
    low, high = traffic.kerbs
    return [low - traffic.footways[0], low, high, high + traffic.footways[1]]


def draw_deck(view: Scaled, layout: Layout, strip: Strip) -> None:
    """In elevation, with its zones darker."""
    deck = layout.deck
    for piece in layout.pieces_between(*strip):
        plain = (piece.section, piece.weight) == (deck.section, deck.weight)
        if layout.depth(piece):
            corners = rectangle(piece.start, piece.end, layout.soffit(piece), layout.top)
            view.polygon(corners, pens.CONCRETE if plain else pens.ZONE)
        else:
            view.line([(piece.start, 0), (piece.end, 0)], pens.SHAPELESS)


def _support_in_elevation(view: Scaled, layout: Layout, placed: PlacedSupport) -> None:
    foot = view.moved(placed.x, placed.base)
    if placed.seat < layout.top - layout.depth(placed.piece):
        view.line([(placed.x, placed.seat), (placed.x, 0)], pens.OUTLINE)
    draw_support(foot, placed, "longitudinal")
    if placed.support.joint:
        x, y = view.at(placed.x, layout.top)
        view.canvas.line([(x, y - 4), (x, view.at(0, placed.seat)[1])], pens.JOINT)


def _label_support(view: Scaled, placed: PlacedSupport) -> None:
    """With the height of each length of its pier, and its foundation."""
    foot = view.moved(placed.x, placed.base)
    if pier := placed.support.pier:
        left, right = pier_extent(placed, "longitudinal")
        foot.dimension_up([0, pier.height], x=foot.at(left, 0)[0] - 7, seen_at=left)
        if pier.zones:
            foot.dimension_up(
                [*pier.starts, pier.height], x=foot.at(right, 0)[0] + 7, seen_at=right
            )
    if placed.foundation.summary:
        x, y = foot.at(0, placed.foundation.bottom)
        clear = 14 if placed.foundation.soil else 28
        view.canvas.text((x, y + clear), placed.foundation.summary)


def _labelling(here: list[PlacedSupport], *, inner: Point) -> list[tuple[PlacedSupport, Point]]:
    """In order, each with the way in which its label dodges. The two ends give way outwards."""
    return [*((placed, inner) for placed in here[1:-1]), (here[0], (-1, 0)), (here[-1], (1, 0))]


def _dimension_spans(view: Scaled, layout: Layout, strip: Strip, here: list[PlacedSupport]) -> None:
    """Above the deck: its zones, its spans, and the name and chainage of each support."""
    canvas = view.canvas
    y = view.at(0, layout.top)[1] - 12
    pieces = layout.pieces_between(*strip)
    if len(pieces) > 1:
        view.dimension_across([strip.start, *(p.end for p in pieces)], y=y, seen_at=layout.top)
        canvas.text((view.at(strip.start, 0)[0] - 8, y - 4), "zones", anchor="end", dodge=(-1, 0))
        y = canvas.bounds.top - 8
    view.dimension_across([placed.x for placed in here], y=y, seen_at=layout.top)
    canvas.text((view.at(strip.start, 0)[0] - 8, y - 4), "spans", anchor="end", dodge=(-1, 0))
    y -= ROW
    for placed, dodge in _labelling(here, inner=(0, -1)):
        at = view.at(placed.x, 0)[0], y - LINE
        text = f"{placed.support.name}\nx = {metres(placed.x)}"
        canvas.text(at, text, headed=True, dodge=dodge)


def _elevation(view: Scaled, layout: Layout, strip: Strip, here: list[PlacedSupport]) -> None:
    for placed in here:
        foot, foundation = view.moved(placed.x, placed.base), placed.foundation
        draw_soil(foot, foundation, "longitudinal", bottom=foundation.bottom, margin=_SOIL_MARGIN)
        left, right = foundation.extent("longitudinal")
        view.canvas.reserve(Box(*foot.at(left, 0), *foot.at(right, foundation.bottom)))
    draw_deck(view, layout, strip)
    for tendon in layout.project.tendons:
        if path := layout.tendon_path(tendon, *strip):
            view.line(path, pens.TENDON)
    for placed in here:
        _support_in_elevation(view, layout, placed)
    _dimension_spans(view, layout, strip, here)
    for placed in here:
        _label_support(view, placed)


def _support_in_plan(view: Scaled, placed: PlacedSupport) -> None:
    """What lies under the deck, from an origin on its axis."""
    for body in placed.foundation.bodies:
        if body.round:
            view.disc((0, 0), body.width or 0, pens.HIDDEN)
        elif body.width and body.sized:
            half = body.width / 2
            view.polygon(rectangle(body.xs[0], body.xs[-1], -half, half), pens.HIDDEN)
    for pile in placed.foundation.piles:
        if pile.square:
            half = pile.width / 2
            view.moved(pile.x, pile.y).polygon(rectangle(-half, half, -half, half), pens.HIDDEN)
        else:
            view.disc((pile.x, pile.y), pile.width, pens.HIDDEN)
    for y in placed.column_places:
        section = placed.shafts[0].section
        if section.shape is not None and section.moments:
            shape = affinity.translate(section.shape, -section.moments.y, y - section.moments.z)
            view.shape(shape, pens.ZONE)
    for y in placed.bearing_places:
        view.disc((0, y), 0, pens.SOLID, least=1.6)


def _traffic_in_plan(view: Scaled, layout: Layout, strip: Strip, traffic: Traffic) -> None:
    def line(y: float, pen: pens.Pen) -> None:
        view.line([layout.in_plan(x, y) for x in strip], pen)

    if traffic.carriageway:
        view.polygon(layout.band(*strip, *traffic.kerbs), pens.ROAD)
        count, width, rest = notional_lanes(traffic.carriageway)
        for lane in range(1, count + 1 if rest else count):
            line(traffic.kerbs[0] + lane * width, pens.LANE)
    for y in traffic_edges(traffic):
        line(y, pens.LEADER if traffic.carriageway else pens.OUTLINE)


def _deck_edges(layout: Layout) -> list[float]:
    outlines = map(layout.outline, layout.pieces)
    return [y for outline in outlines if outline is not None for y in outline.bounds[::2]]


def _offsets(layout: Layout) -> tuple[float, float]:
    """The least and the greatest y of the plan."""
    ys = [0.0, *_deck_edges(layout), *traffic_edges(layout.project.traffic)]
    for placed in layout.supports:
        ys += [*placed.foundation.extent("transverse"), *pier_extent(placed, "transverse")]
        ys += placed.bearing_places
    return min(ys), max(ys)


def _reach(placed: PlacedSupport) -> tuple[float, float]:
    """Of its pier and foundation along the bridge, from its axis."""
    xs = [*placed.foundation.extent("longitudinal"), *pier_extent(placed, "longitudinal")]
    return min(xs), max(xs)


def _plan(view: Scaled, layout: Layout, strip: Strip, here: list[PlacedSupport]) -> None:
    canvas, traffic = view.canvas, layout.project.traffic
    pieces = layout.pieces_between(*strip)
    for piece in pieces:
        if (outline := layout.outline(piece)) is not None:
            view.polygon(layout.band(piece.start, piece.end, *outline.bounds[::2]), pens.CONCRETE)
    if traffic:
        _traffic_in_plan(view, layout, strip, traffic)
    view.line([layout.in_plan(x, 0) for x in strip], pens.AXIS)

    low, high = _offsets(layout)
    y = view.at(0, low)[1] + symbols.REACH + 8
    for placed in here:
        local = view.moved(*layout.in_plan(placed.x, 0))
        x, top = local.at(0, high)
        canvas.line([(x, top - 5), (x, y - symbols.REACH - 2)], pens.AXIS)
        _support_in_plan(local, placed)
        symbols.bearings_in_plan(canvas, (x, y), placed.support.bearings)
    for placed, dodge in _labelling(here, inner=(0, 1)):
        support = placed.support
        lines = [support.name, bearing_kind(support.bearings)]
        if support.joint:
            lines += joint_lines(support.joint)
        at = view.at(*layout.in_plan(placed.x, 0))[0], y + symbols.REACH + 8
        canvas.text(at, "\n".join(lines), headed=True, dodge=dodge)

    if (outline := layout.outline(pieces[0])) is not None:
        x = view.at(strip.start + _reach(here[0])[0], 0)[0] - 12
        view.dimension_up(outline.bounds[::2], x=x, seen_at=strip.start)
    if traffic and traffic.carriageway:
        x = view.at(strip.end + _reach(here[-1])[1], 0)[0] + 12
        view.dimension_up(traffic.kerbs, x=x, seen_at=strip.end)


def _zone_note(project: Project, zone: DeckZone) -> str:
    parts = [f'section "{section_name(project, zone.section)}"'] if zone.section else []
    if zone.weight is not None:
        parts.append(f"a weight of {zone.weight:g} kN/m")
    return " and ".join(parts)


def _note(layout: Layout) -> str:
    project, deck = layout.project, layout.deck
    sentences = [f"Dimensions are in m, and the deck is {metres(deck.length)} long"]
    if not project.supports:
        sentences.append("No supports are given, so the deck rests on rigid ones")
    if project.traffic and (traffic := traffic_note(project.traffic)):
        sentences.append(traffic)
    if deck.zones:
        kinds = dict.fromkeys(_zone_note(project, zone) for zone in deck.zones)
        named = "; ".join(kinds) if len(kinds) <= _MOST_ZONES_NAMED else "other sections or weights"
        sentences.append(f"Darker lengths of deck are zones with {named}")
    if project.tendons:
        sentences.append("Tendons are green")
    if not _deck_edges(layout):
        sentences.append("The deck is given by its properties alone, so it has no outline in plan")
    sentences.append("The elevation shows what the bearings hold along the bridge")
    return ". ".join(sentences) + "."


def general_arrangement(layout: Layout) -> Iterator[Drawing]:
    supports = layout.supports
    parts = strips([placed.x for placed in supports])
    low, high = _offsets(layout)
    height = layout.top - min(placed.base + placed.foundation.bottom for placed in supports)
    overhang = _reach(supports[-1])[1] - _reach(supports[0])[0]
    scale = min(
        LENGTH / (max(end - start for start, end in parts) + overhang),
        _TALLEST / max(height, 1.0),
        _WIDEST / max(high - low, 1.0),
    )
    for strip in parts:
        canvas = Canvas()
        here = [placed for placed in supports if strip.holds(placed.x)]
        view = Scaled(canvas, scale, (-scale * strip.start, 0.0))
        _elevation(view, layout, strip, here)
        left = canvas.bounds.left
        canvas.text((left, canvas.bounds.top - 8), "ELEVATION", anchor="start", headed=True)
        heading = canvas.text(
            (left, canvas.bounds.bottom + 16), "PLAN", anchor="start", headed=True
        )
        plan = Scaled(canvas, scale, (view.origin[0], heading.bottom + 10 + scale * high))
        _plan(plan, layout, strip, here)
        y = canvas.bounds.bottom + 30
        symbols.axes(canvas, (left + 4, y), "x", "y")
        view.scale_bar((left + 52, y))
        symbols.key(canvas, (left + 210, y), [placed.support.bearings for placed in here])
        note = _note(layout) if strip == parts[0] else ""
        yield canvas.drawing(strip_title("Elevation and plan", strip, parts), note)
