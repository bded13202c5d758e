"""Drawings to scale, and diagrams, of ground works."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from matplotlib.axes import Axes

from models.core.plotting import AMBER, BLUE, CONCRETE, GREEN, GREY, RED, literal
from models.geotechnics.soils import SoilLayer

from .sketch import Diagram, Ground, Sketch

_SHADES = ("#f3e9d2", "#e4d5b0", "#ece3c8", "#d9c9a3")
_CLOUD = 30  # So many points are drawn small.


def _label(layer: SoilLayer) -> str:
    """Its name, weight and characteristic strength."""
    properties = (
        ("γ", layer.gamma, " kN/m³"),
        ("φ′", layer.phi, "°"),
        ("c′", layer.c, " kPa"),
        ("c_u", layer.cu, " kPa"),
    )
    values = [f"{symbol} = {value:g}{unit}" for symbol, value, unit in properties if value]
    return literal(", ".join(filter(None, [layer.name, *values])))


def _ground(ax: Axes, ground: Ground, labelled: set[str]) -> None:
    body, soil = shapely.make_valid(shapely.Polygon(ground.outline)), ground.soil
    (left, low, right, high), surface = body.bounds, np.array(ground.outline)[1:-1]
    datum = surface if ground.top is None else np.array([(left, ground.top), (right, ground.top)])
    for i, (layer, top) in enumerate(zip(soil.layers, soil.tops, strict=True)):
        under = shapely.Polygon(
            [*(datum - (0, top if i else -1e3)), (right, low - 1e3), (left, low - 1e3)]
        )
        for part in (
            part for part in shapely.get_parts(body & shapely.make_valid(under)) if part.area > 0
        ):
            ax.fill(*part.exterior.xy, color=_SHADES[(i + ground.dug_away) % 4], lw=0, zorder=0)
            x0, y0, x1, y1 = part.bounds
            if (
                min(y1 - y0, layer.thickness or high - low) > 0.06 * (high - low)
                and (text := _label(layer)) not in labelled
            ):
                x, side = (x1, "right") if abs(x1) >= abs(x0) else (x0, "left")
                y = max(float(np.interp(x, *datum.T)) - top - (layer.thickness or 1e3), y0)
                ax.text(x, y, f" {text} ", ha=side, va="bottom", fontsize=6.5, color=GREY)
                labelled.add(text)
    ax.plot(*surface.T, color=AMBER, lw=0.9, zorder=1)
    if (datum[:, 1] - soil.water > low).any():
        ax.plot(*(datum - (0, soil.water)).T, "--", color=BLUE, lw=0.8, zorder=1)


def _holding(sketch: Sketch) -> Iterator[Ground]:
    """The grounds, with their outer sides and their bottom moved out to hold the slip circles."""
    outlines = [np.array(ground.outline, dtype=float) for ground in sketch.grounds]
    if not (outlines and sketch.slips):
        yield from sketch.grounds
        return
    drawn, slips = np.vstack(outlines), np.vstack([np.array(slip) for slip in sketch.slips])
    (left, low), right = drawn.min(axis=0), drawn[:, 0].max()
    margin = 0.03 * (right - left)
    wanted = min(left, slips[:, 0].min() - margin), max(right, slips[:, 0].max() + margin)
    for ground, points in zip(sketch.grounds, outlines, strict=True):
        for end, corner, inner in ((1, 0, 2), (-2, -1, -3)):
            if (x := dict(zip((left, right), wanted, strict=True)).get(points[end, 0])) is not None:
                run, rise = points[end] - points[inner]
                points[end, 1] += rise / run * (x - points[end, 0]) if run else 0
                points[[end, corner], 0] = x
        points[points[:, 1] == low, 1] = min(low, slips[:, 1].min() - margin)
        yield replace(ground, outline=points.tolist())


def draw_sketch(sketch: Sketch, ax: Axes) -> None:
    """The outline of a ground starts and ends at its bottom, and what lies between is its
    surface."""
    labelled = set[str]()
    for ground in _holding(sketch):
        _ground(ax, ground, labelled)
    for solid in sketch.solids:
        ax.fill(*np.array(solid).T, facecolor=CONCRETE, edgecolor="black", lw=0.8, zorder=2)
    for line in sketch.lines:
        ax.plot(*np.array(line).T, color=GREEN, lw=0.9, zorder=3)
    for water in sketch.waters:
        ax.plot(*np.array(water).T, "--", color=BLUE, lw=0.8, zorder=1)
    for slip in sketch.slips:
        ax.plot(*np.array(slip).T, "--", color=RED, lw=1, zorder=3)
    for start, end, level, text in sketch.loads:
        ax.plot([start, end], [level] * 2, color=RED, lw=2.5, solid_capstyle="butt", zorder=4)
        ax.annotate(
            text,
            ((start + end) / 2, level),
            (0, 3),
            textcoords="offset points",
            ha="center",
            color=RED,
            fontsize=7,
        )
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.02, 0.08)
    ax.grid(False)
    ax.set(xlabel="x [m]", ylabel="level [m]")


def draw_diagram(diagram: Diagram, ax: Axes) -> None:
    upright = diagram.axis.startswith("depth")
    for (name, values), colour in zip(
        diagram.curves.items(), (BLUE, RED, GREEN, AMBER, GREY) * 9, strict=False
    ):
        pair = (values, diagram.along) if upright else (diagram.along, values)
        ax.plot(*pair, color=colour, label=literal(name or diagram.unnamed))
    if diagram.points:
        few = np.size(diagram.points[0]) < _CLOUD
        ax.plot(*diagram.points, ".", color=RED, markersize=7 if few else 2)
    if diagram.logarithmic:
        ax.set_xscale("log")
        ax.xaxis.set_major_formatter("{x:g}")
    low, high = ax.get_xlim() if upright else ax.get_ylim()
    if low < 0.7 * high:
        (ax.axvline if upright else ax.axhline)(0, color="black", lw=0.6)
    ax.set(
        xlabel=diagram.label if upright else diagram.axis,
        ylabel=diagram.axis if upright else diagram.label,
    )
    if upright:
        ax.invert_yaxis()
    if len(diagram.curves) > 1:
        ax.legend(fontsize="x-small", handlelength=1.2)
