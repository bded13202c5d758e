"""Slip circles under a retaining wall. x runs from the top of its face into the fill."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np
import shapely

from loads.earth.actions import given_load
from loads.earth.factors import given_factors
from models.codes.eurocode import Eurocode
from models.core.working import EVERYWHERE, Place, is_term, step, subtotalled
from models.geotechnics.slip_circles import LineLoad

from ..bridge_loads.from_deck import REACTIONS, DeckLoads
from ..earthquake import Shaking
from ..result import GroundResult
from ..slopes.case import Strip
from ..slopes.stability import ENDLESS, beside_a_wall, overall_stability, stepped_terrain
from .inputs import RetainingWall
from .loads import WallCase, base_of


def _push_of_deck(at: Place, case: WallCase) -> float:
    """The greatest towards the toe, in kN/m."""
    choices = case.deck_on_top()
    Hx = choices.force("Hx")
    push, name = float(Hx.max(initial=0)), ("H_b", "greatest push of the deck", "kN/m")
    if not (at.shown and push):
        return push
    if is_term(term := choices.written(at, int(Hx.argmax()))["Hx"]):
        return step(term, *name)
    return at.given(push, *name, source="the structural model")


def _push_on_top(
    at: Place, *, wall: RetainingWall, code: Eurocode, deck: DeckLoads | None, case: str
) -> tuple[float, float]:
    """The greatest design force towards the toe, in kN/m, as an action through the ground."""
    factors, seismic, parts = code.partial_factors(case), case == "seismic", []
    f = given_factors(at, factors, case)
    for number, load in enumerate(wall.loads, 1):
        Hx = given_load(at, load, number, per_metre=True).Hx
        if load.kind == "permanent":
            parts.append(Hx * (f.G_ground if Hx > 0 else f.G_favourable))
        elif Hx > 0:
            name = f"psi_2_L{number}", f"load {number}: part that is present in the earthquake"
            psi2 = at.given(load.psi2, *name, source=f"loads[{number}].psi2") if seismic else 1
            parts.append(f.Q_ground * Hx * psi2)
    if deck and (deck.study or not seismic):
        from_deck = WallCase(wall, "seismic" if seismic else "characteristic", factors, deck)
        parts.append(f.Q_ground * _push_of_deck(at, from_deck))
    name = "H_top_d", "design push on top of the wall"
    return -step(subtotalled(parts, *name, "kN/m"), *name, "kN/m"), 0.0


def _own_weight(wall: RetainingWall) -> Iterator[Strip]:
    """What it weighs more than the soil that it displaces."""
    (front, back), H, shape = wall.top, wall.total_height, shapely.Polygon(wall.outline)
    ahead = wall.depth - wall.overdig
    for a, b in pairwise(np.unique(np.r_[np.linspace(0, front, 4), np.linspace(back, wall.B, 4)])):
        part = shape & shapely.box(a, 0, b, H)
        soil, top = (wall.fill, H) if a >= front else (wall.soil, wall.depth)
        buried = (part & shapely.box(a, 0, b, H if a >= front else ahead)).area
        displaced = buried * (soil.layer_at(max(top - part.centroid.y, 0)).gamma or 0)
        yield Strip(
            a - front,
            b - front,
            (wall.unit_weight * part.area - displaced) / (b - a),
            name="added weight of the wall",
            source="its outline times unit_weight, less the soil that it displaces",
        )


def _on_top(wall: RetainingWall, deck: DeckLoads | None, *, crest: float) -> Iterator[Strip]:
    """Its loads and the deck, spread over the width of its top."""

    def of_load(at: Place, index: int) -> float:
        return given_load(at, wall.loads[index], index + 1, per_metre=True).V

    def of_deck(at: Place, reaction: float, name: tuple[str, str]) -> float:
        source = f"the structural model, characteristic combination at {wall.support}"
        length = at.given(wall.length or 1, "L", "length of the wall", "m", source="length")
        return at.given(reaction, *name, "kN", source=source) / length

    def strip(force: Callable[[Place], float], name: str, variable: bool) -> Strip:
        def pressure(at: Place) -> float:
            width = at.given(crest, "b_top", "width of the wall's top", "m", source="its outline")
            return force(at) / width

        return Strip(0, crest, pressure(EVERYWHERE), variable, name=name, working=pressure)

    for index, load in enumerate(wall.loads):
        name = load.name or f"load {index + 1}"
        of_this = strip(partial(of_load, index=index), name, load.kind == "variable")
        yield of_this._replace(psi2=load.psi2, source=f"loads[{index + 1}]")
    if deck:
        for reaction, variable in zip(deck.reactions(), (False, True), strict=True):
            force = partial(of_deck, reaction=reaction, name=REACTIONS[variable])
            yield strip(force, "traffic on the deck" if variable else "deck", variable)


def wall_stability(
    wall: RetainingWall, code: Eurocode, deck: DeckLoads | None, shaking: Shaking | None
) -> GroundResult:
    """Circles pass under both corners of the base. The wall counts by its added weight."""
    (front, back), H = wall.top, wall.total_height
    corners, ahead = [(-front, 0), (wall.B - front, 0)], wall.depth - wall.overdig
    crest = back - front
    terrain = stepped_terrain(
        base_of(wall).soil, wall.fill, (ahead, H, 0), crest, corners, math.radians(wall.slope)
    )
    surcharge = Strip(
        crest,
        ENDLESS,
        wall.surcharge,
        variable=True,
        psi2=wall.surcharge_psi2,
        name="surcharge on the fill",
        source="the wall's surcharge",
    )
    strips = [surcharge, *_own_weight(wall), *_on_top(wall, deck, crest=crest)]

    def forces(case: str) -> list[LineLoad]:
        push = partial(_push_on_top, wall=wall, code=code, deck=deck, case=case)
        name, source = "push on top", "the middle of the wall's top"
        return [LineLoad((crest / 2, H), push(EVERYWHERE), name=name, source=source, working=push)]

    result = overall_stability(
        wall.name,
        terrain,
        [strip for strip in strips if strip.pressure],
        code,
        quake=shaking.circles if shaking else None,
        forces=forces,
        crack_water=wall.crack_water,
    )
    return beside_a_wall(result, wall.soil, endless_slope=bool(wall.slope))
