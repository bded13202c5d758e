"""Bodies of soil with their layers and their water."""

from collections.abc import Iterator

import numpy as np
import shapely

from models.geotechnics.soils import Soil, SoilLayer

from ..geotechnics.sketch import Ground
from . import pens
from .canvas import Callout, subscripted
from .scaled import Scaled, metres

_FAR = 1e3  # In m: beyond any drawing.


def level_ground(soil: Soil, *, left: float, right: float, top: float, bottom: float) -> Ground:
    return Ground(soil, [(left, bottom), (left, top), (right, top), (right, bottom)], top)


def _layer_note(layer: SoilLayer, depth: float) -> str:
    values = [
        f"{symbol} = {value:g}{unit}".replace(" ", "\u00a0")
        for symbol, value, unit in (
            ("γ", layer.gamma, " kN/m³"),
            ("φ′", layer.phi, "°"),
            ("c′", layer.c, " kPa"),
            (subscripted("c", "u"), layer.cu, " kPa"),
            ("N", layer.spt, ""),
            (subscripted("k", "s"), layer.subgrade_modulus / 1000, " MN/m³"),
        )
        if value
    ]
    name = layer.name or "Soil"
    if depth:
        name += f" from {metres(depth)} deep"
    return f"{name}: {', '.join(values)}" if values else name


def draw_ground(view: Scaled, ground: Ground) -> list[Callout]:
    """Draw it, and return a note on each layer that is seen and on the water."""
    body = shapely.make_valid(shapely.Polygon(ground.outline))
    left, low, right, _ = body.bounds
    surface = np.array(ground.outline)[1:-1]
    datum = surface if ground.top is None else np.array([(left, ground.top), (right, ground.top)])

    def below(depth: float) -> shapely.Geometry:
        corners = [*(datum - (0, depth)), (right, low - _FAR), (left, low - _FAR)]
        return shapely.make_valid(shapely.Polygon(corners))

    def layers() -> Iterator[Callout]:
        tops = [-_FAR, *ground.soil.tops[1:], _FAR / 2]
        for number, layer in enumerate(ground.soil.layers):
            parts = shapely.get_parts((body & below(tops[number])) - below(tops[number + 1]))
            seen = [part for part in parts if part.area > 0]
            for part in seen:
                view.shape(part, pens.SOILS[(number + ground.dug_away) % len(pens.SOILS)])
            if seen:
                edge = seen[-1].bounds[2]
                inside = seen[-1] & shapely.box(edge - 12 / view.scale, -_FAR, edge, _FAR)
                point = inside.representative_point()
                yield Callout(_layer_note(layer, max(tops[number], 0)), view.at(point.x, point.y))

    notes = list(layers())
    view.line(surface.tolist(), pens.SURFACE)
    depth = ground.soil.water
    if (datum[:, 1] - depth > low).any():
        water = (datum - (0, depth)).tolist()
        view.line(water, pens.WATER)
        label = f"Water table {metres(depth)} deep"
        if depth < 0:
            label = f"Water {metres(-depth)} above the ground"
        notes.append(Callout(label, view.at(*water[-1])))
    return notes
