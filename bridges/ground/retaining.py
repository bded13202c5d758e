"""Gravity and cantilever walls, which may carry a deck. x runs from the toe into the fill."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from loads.earth.coefficients import NoEquilibrium
from loads.earth.quake import Quake
from models.checks import Check, worst_first
from models.errors import refuse
from models.eurocode import Eurocode

from .base_checks import base_warnings
from .from_deck import DeckLoads, need_deck
from .result import GroundResult, impossible
from .retaining_input import RetainingWall
from .retaining_loads import WallCase, base_of
from .retaining_stem import stem_forces
from .sketch import Ground, Sketch
from .stability import REACHES_END, Strip, overall_stability, stepped_terrain, with_stability

__all__ = ["RetainingWall", "retaining_wall_design"]

_ENDLESS = (
    "Its fill rises without end over undrained ground without end, so F falls as the circle grows. "
    "Check the real crest of the slope and the real depth of the clay under [[slopes]]."
)


def _stability(wall: RetainingWall, code: Eurocode, deck: DeckLoads | None) -> GroundResult:
    """Circles pass under both corners of the base. The wall counts by its added weight."""
    (front, back), H, shape = wall.top, wall.total_height, shapely.Polygon(wall.outline)
    corners, ahead = [(-front, 0), (wall.B - front, 0)], wall.depth - wall.overdig
    terrain = stepped_terrain(
        base_of(wall).soil,
        wall.fill,
        (ahead, H, 0),
        back - front,
        corners,
        math.radians(wall.slope),
    )
    strips: list[Strip] = [(back - front, 1e3, wall.surcharge, True)]
    for a, b in pairwise(np.unique(np.r_[np.linspace(0, front, 4), np.linspace(back, wall.B, 4)])):
        part = shape & shapely.box(a, 0, b, H)
        soil, top = (wall.fill, H) if a >= front else (wall.soil, wall.depth)
        buried = (part & shapely.box(a, 0, b, H if a >= front else ahead)).area
        added = wall.unit_weight * part.area - buried * (
            soil.layer_at(max(top - part.centroid.y, 0)).gamma or 0
        )
        strips.append((a - front, b - front, added / (b - a), False))
    carried = [(load.V, load.kind == "variable") for load in wall.loads]
    carried += [
        (R / (wall.length or 1), bool(n)) for n, R in enumerate(deck.reactions() if deck else ())
    ]
    strips += [(0, back - front, V / (back - front), variable) for V, variable in carried]
    found = overall_stability(wall.name, terrain, [strip for strip in strips if strip[2]], code)
    if wall.slope and wall.soil.layers[-1].cu and REACHES_END in found.warnings:
        return replace(found, warnings=[*found.warnings, _ENDLESS])
    return found


def _sketch(wall: RetainingWall) -> Sketch:
    H, back, low = wall.total_height, wall.top[1], -0.4 * wall.B
    left, right = -0.5 * H, wall.B + 0.7 * H
    rise = (right - back) * math.tan(math.radians(wall.slope))
    grounds = [
        Ground(
            wall.soil,
            [
                (left, low),
                (left, wall.depth),
                (wall.top[0], wall.depth),
                (wall.top[0], 0),
                (right, 0),
                (right, low),
            ],
            wall.depth,
        ),
        Ground(wall.fill, [(back, 0), (back, H), (right, H + rise), (right, 0)], H),
    ]
    loads = [(back, right, H + rise + 0.03 * H, f"{wall.surcharge:g} kPa")] * bool(wall.surcharge)
    return Sketch(grounds, [wall.outline], loads=loads)


def retaining_wall_design(
    wall: RetainingWall,
    *,
    eurocode: Eurocode | None = None,
    deck: DeckLoads | None = None,
    quake: Quake | None = None,
) -> GroundResult:
    """Overturning, sliding, bearing and the forces in the stem. `quake` serves if it gives none."""
    refuse(need_deck(wall.support, deck))
    code, quake = eurocode or Eurocode(), wall.seismic or quake
    rows, checks, warnings, solved = [], list[Check](), list[str](), {}
    for name in (*code.ground_cases, "EQU", *["seismic"] * bool(quake)):
        case = WallCase(
            wall,
            name,
            code.partial_factors(name),
            deck if name != "seismic" or (deck and deck.study) else None,
        )
        try:
            solved[name] = case.checked(quake if name == "seismic" else None)
        except NoEquilibrium as error:
            checks.append(impossible(wall.name, "earth pressure", name, "9.5", str(error)))
            continue
        checks += solved[name].all()
        rows.append({"case": name} | case.row | solved[name].row)
        warnings += case.warnings
    stems, diagrams = stem_forces(wall, code, deck, quake if "seismic" in solved else None)
    caption = "the stem, under the pressure at rest"
    for worst in worst_first(check for check in checks if check.check.startswith("bearing"))[:1]:
        shown = solved[worst.case.split(",")[0]]
        if contact := shown.contact_diagram():
            diagrams.append(replace(contact[0], along=wall.B / 2 - np.asarray(contact[0].along)))
            caption += f"; the base, in {shown.case}"
            if len(contact[0].curves) > 1:
                caption += ", at both ends of the wall"
    if wall.fill.water_depth is None and wall.soil.water < wall.depth:
        warnings.append(
            "There is water in front of it, but none behind. Give the fill a water_depth."
        )
    if quake and deck and not deck.study:
        warnings.append(
            "The bridge has no [seismic], so the deck's weight and forces are left out of the "
            "wall's earthquake. Add it."
        )
    warnings += base_warnings(base_of(wall), checks)
    if deck or any(load.Hx for load in wall.loads):
        warnings.append("Its overall stability leaves out the horizontal loads on its top.")
    result = GroundResult(
        wall.name, [*rows, *stems], checks, warnings, _sketch(wall), diagrams, caption
    )
    return with_stability(result, _stability(wall, code, deck), (wall.top[0], 0))
