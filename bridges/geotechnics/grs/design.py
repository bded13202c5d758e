"""A reinforced soil abutment. x runs from the face into the fill."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.errors import raise_if_any
from models.core.tables import with_gaps
from models.geotechnics.settlement import strip_influence_area
from models.geotechnics.soils import Soil

from ..base.warnings import base_warnings
from ..bridge_loads.before_deck import before_deck
from ..bridge_loads.from_deck import DeckLoads, need_deck
from ..bridge_loads.left_out import LeftOut
from ..drainage import long_term_under
from ..earthquake import shaking_of, sliding_ground
from ..result import GroundResult, Row
from ..sketch import Diagram, Ground, Sketch, block
from ..slopes.stability import with_stability
from .external import Block
from .inputs import GrsAbutment
from .internal import NO_STRAINS, Internal
from .stability import grs_stability


def _settlement(body: Block) -> Row:
    """Of the ground under the net permanent pressure on the base."""
    loads, wall = body.loads, body.wall
    soil, D = wall.soil, wall.base.depth
    if wall.settlement_depth is None:
        return {}
    weight = sum(s.V for s in body.actions().sources(at_base=True) if not s.variable)
    q = weight / wall.base.width - float(soil.total_stress(D))
    z = soil.levels(D, D + wall.settlement_depth)
    moduli = np.array([soil.layer_at(top).oedometric for top in z[:-1]], dtype=float)
    settlement = max(q, 0) * float(
        np.diff(strip_influence_area(z - D, wall.base.width)) @ (1 / moduli)
    )
    return {
        "net_pressure": q,
        "settlement": settlement,
        "precamber": settlement + loads.row.get("D_v", 0),
    }


def _sketch(loads: Internal) -> Sketch:
    wall, pad, H = loads.wall, loads.wall.base, loads.wall.H
    left = -2.2 * H
    right = wall.width + 1.3 * H
    low = -pad.depth - 0.7 * H
    seat = wall.facing + wall.setback
    fill = Soil(layers=[{"gamma": wall.fill.gamma, "phi": wall.fill.phi}])  # type: ignore[arg-type]
    toe = wall.width - pad.width
    body = [
        (toe, -pad.depth),
        (toe, 0),
        (wall.facing, 0),
        (wall.facing, H),
        (wall.width, H),
        (wall.width, -pad.depth),
    ]
    return Sketch(
        [
            Ground(wall.soil, [(left, low), (left, 0), (right, 0), (right, low)]),
            Ground(wall.retained, [(wall.width, 0), (wall.width, H), (right, H), (right, 0)], H),
            Ground(fill, body, H),
        ],
        [block(0, wall.facing, 0, wall.height), block(seat, seat + wall.seat, H, H + 0.15 * H)],
        [
            [*body[-1:], *body[:2], (wall.width, 0), body[-1]],
            *([(wall.facing, H - z), (wall.width, H - z)] for z in loads.layers[0]),
        ],
        loads=[
            (seat, seat + wall.seat, 1.17 * H, f"{loads.deck + loads.deck_traffic:.0f} kPa"),
            (seat + wall.seat, right, 1.02 * H, f"{loads.road_base + loads.fill_traffic:.0f} kPa"),
        ],
    )


def _warnings(body: Block, from_deck: bool) -> Iterator[str]:
    loads, wall = body.loads, body.wall
    yield from loads.warnings()
    yield from base_warnings(replace(body.base, soil=wall.soil), body.under_the_base)
    if wall.bearing_model == "top":
        yield (
            'bearing_model = "top" leaves out the thrust on the base, and puts the weight of the '
            "facing at its centre. That overstates the safety in bearing, eccentricity and "
            "overturning."
        )
    if wall.soil.water < wall.base.depth:
        yield "Cases I and II of bearing count neither the uplift nor the ground in front."
    if not wall.settlement_depth:
        yield "No settlement is worked out: give settlement_depth, and E_oed down to it."
    if wall.deck_width > wall.length:
        yield (
            f"deck_width is {wall.deck_width:g} m, more than its length, so the loads spread over "
            f"only those {wall.length:g} m."
        )
    if from_deck:
        yield "The deck's pressure is its mean over the seat."


def _unchecked(loads: Internal, deck: DeckLoads | None, shaken: bool) -> Iterator[Unchecked]:
    reasons = {}
    if "D_v" not in loads.row:
        reasons["strains"] = NO_STRAINS
    if loads.wall.soil.water < 0:
        reasons["falling water and scour"] = (
            "It stands in open water, which is taken as level on both sides. The water that its "
            "fill holds as a flood falls, and scour under its base, need a check of their own."
        )
    if -loads.wall.soil.water > loads.wall.H:
        reasons["water on the deck"] = (
            "The water stands above its seat. The buoyancy of the deck and the road base, and the "
            "current on the deck, are left out."
        )
    if shaken:
        reasons["internal stability in an earthquake"] = (
            "In the earthquake it is checked only as one block. Its grids, its facing and the "
            "sliding of the deck on its seat need a check of their own."
        )
    if shaken and not (deck and deck.study):
        reasons["earthquake of the deck"] = (
            "In the earthquake the deck pushes only with kh times its weight on the seat. For its "
            "real force, give the abutment a support, and the bridge its [seismic]."
        )
    for limit_state, reason in reasons.items():
        yield Unchecked(part=loads.wall.name, limit_state=limit_state, reason=reason)


def _without_deck(wall: GrsAbutment, code: Eurocode) -> Iterator[Check]:
    """The checks of the block under its own weight and the thrust of the fill alone."""
    for _, checks in Block(Internal(wall, 0.0, 0.0, 0.0, 0.0), code, None).persistent():
        yield from checks


def grs_abutment_design(
    wall: GrsAbutment,
    *,
    eurocode: Eurocode | None = None,
    deck: DeckLoads | None = None,
    quake: Quake | None = None,
) -> GroundResult:
    """Its stability as a block by EN 1997-1 and EN 1998-5, and its inside by the FHWA guide.

    `quake` holds the bridge's ag·S/g, and serves if the abutment has no `seismic`.
    """
    raise_if_any(need_deck(wall.support, deck))
    wall = wall.replace(span=deck.span) if deck and wall.span is None else wall
    loads, shaking = Internal.of(wall, deck), shaking_of(wall.seismic, quake)
    body = Block(loads, eurocode or Eurocode(), deck)
    cases = list(body.persistent())
    if shaking:
        cases.append(body.seismic(shaking.wall))
    checks = [check for _, of_case in cases for check in of_case] + list(loads.checks())
    row: Row = {
        "case": "characteristic",
        "height": wall.H,
        "width": wall.width,
        "seat": wall.seat,
        "base_width": wall.base.width,
        "base_depth": wall.base.depth,
    }
    row |= {
        f"q_{key}": getattr(loads, key)
        for key in ("deck", "deck_traffic", "road_base", "fill_traffic")
    }
    in_water = wall.soil.water < 0
    left_out = deck.left_out(wall.name, "reinforced soil", in_water=in_water) if deck else LeftOut()
    unchecked = list(_unchecked(loads, deck, bool(shaking)))
    unchecked += before_deck(wall.name, _without_deck(wall, body.code)) if loads.deck else ()
    warnings = [*_warnings(body, bool(deck)), *body.warnings, *left_out.warnings]
    warnings += [row.reason for row in unchecked if row.reason not in warnings]
    unchecked += long_term_under(wall.name, wall.soil, depth=wall.base.depth, width=wall.base.width)
    if shaking:
        warnings += shaking.warnings(wall.H)
        unchecked += shaking.unchecked(wall.name, wall.H)
        unchecked += sliding_ground(wall.name, warnings)
    table, truck = loads.table, loads.truck()
    table = table | {"T_allowed": np.full_like(table["depth"], loads.allowed)}
    forces = {"FHWA": table["T_fhwa"], "allowed": table["T_allowed"]}
    forces |= (
        {"from the test": with_gaps(table)["T_test"]}
        if np.isfinite(table.get("T_test", np.nan)).any()
        else {}
    )
    diagrams = [
        Diagram(
            "stress [kPa]",
            table["depth"],
            {"vertical": table["sigma_v"], "horizontal": table["sigma_h"]},
        ),
        Diagram("force in a grid [kN/m]", table["depth"], forces),
    ]
    if truck:
        curves = {"measured": truck["T_measured"], "FHWA": truck["T_fhwa"]}
        diagrams.append(Diagram("under the truck [kN/m]", truck["x"], curves, "x [m]"))
    tables = {"layers": with_gaps(table)} | ({"truck": truck} if truck else {})
    result = GroundResult(
        wall.name,
        [*(of_case for of_case, _ in cases), row | loads.row | _settlement(body)],
        checks,
        warnings,
        _sketch(loads),
        diagrams,
        "characteristic",
        tables,
        unchecked=[*unchecked, *left_out.unchecked],
    )
    return with_stability(result, grs_stability(body, shaking))
