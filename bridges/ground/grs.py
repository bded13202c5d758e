"""A reinforced soil abutment as one block. x runs from the face into the fill."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from loads.earth.actions import Combos, Source
from loads.earth.coefficients import ACTIVE, rankine
from loads.traffic.on_fill import equivalent_height
from models.checks import Check
from models.errors import refuse
from models.eurocode import Eurocode
from models.ground.approaches import PartialFactors
from models.ground.settlement import strip_influence_area
from models.soils import Soil
from models.tables import with_gaps

from .base import Base
from .base_checks import BaseChecks, base_warnings
from .from_deck import DeckLoads, need_deck
from .grs_input import GrsAbutment
from .grs_internal import Internal
from .result import GroundResult, Row
from .sketch import Diagram, Ground, Sketch, block
from .stability import overall_stability, stepped_terrain, with_stability

_CONCRETE, _EQUIVALENT_FILL = 25.0, 20.0  # kN/m³
_CASES = ("I", "II", "II-noQ")


def _pressures(wall: GrsAbutment, deck: DeckLoads | None) -> Internal:
    given, area = wall.pressures, wall.seat * wall.deck_width
    permanent, traffic = deck.reactions() if deck else (0.0, 0.0)
    behind = (
        _EQUIVALENT_FILL * equivalent_height(wall.H, wall.deck_width)
        if given.fill_traffic is None
        else given.fill_traffic
    )
    own = (
        found / area if value is None else value
        for value, found in ((given.deck, permanent), (given.deck_traffic, traffic))
    )
    return Internal(wall, next(own), next(own), given.road_base, behind)


def _traffic_scale(wall: GrsAbutment, code: Eurocode) -> float:
    """On each γQ, so that set A1 has the abutment's own."""
    return wall.traffic_factor / code.partial_factors("DA2").Q if wall.traffic_factor else 1.0


def _sources(loads: Internal, f: PartialFactors, at_base: bool) -> list[Source]:
    """About the centre of the base's width, with their x towards the toe."""
    wall, pad = loads.wall, loads.wall.base
    retained, h = wall.retained.layers[0], wall.H + pad.depth * at_base
    Ka, seat = rankine(ACTIVE, f.angle(retained.phi or 0)).weight, wall.rear + wall.seat / 2

    def weight(
        name: str, V: float, from_rear: float, variable: bool = False, ground: bool = True
    ) -> Source:
        return Source(name, V, Vx=V * (from_rear - pad.width / 2), variable=variable, ground=ground)

    def thrust(name: str, H: float, arm: float, variable: bool = False) -> Source:
        return Source(name, Hx=H, My=H * arm, variable=variable, ground=True)

    facing = wall.width - wall.facing / 2 if at_base else pad.width / 2
    return [
        weight("base", wall.fill.gamma * pad.depth * pad.width, pad.width / 2),
        weight("facing", _CONCRETE * wall.facing * wall.height, facing, ground=False),
        weight("fill", wall.fill.gamma * wall.H * wall.B, wall.B / 2),
        weight("deck", loads.deck * wall.seat, seat, ground=False),
        weight("deck traffic", loads.deck_traffic * wall.seat, seat, True, False),
        weight("road base", loads.road_base * wall.rear, wall.rear / 2),
        weight("traffic", loads.fill_traffic * wall.rear, wall.rear / 2, True),
        thrust("fill thrust", (retained.gamma or 0) * Ka * h**2 / 2, h / 3),
        thrust("road thrust", loads.road_base * Ka * h, h / 2),
        thrust("traffic thrust", loads.fill_traffic * Ka * h, h / 2, True),
    ]


def _combination(sources: list[Source], f: PartialFactors, which: str, traffic: float) -> Combos:
    """I has the least weight, II the most, and II-noQ no traffic. `traffic` scales γQ."""

    def factor(s: Source) -> float:
        if s.variable:
            present = which == "II" or (which == "I" and not s.V)
            return traffic * (f.Q_ground if s.ground else f.Q) if present else 0.0
        if which == "I" and s.V:
            return f.G_favourable
        return f.G_ground if s.ground else f.G

    return Combos(
        sources, np.array([list(map(factor, sources))]), [""], f.G_favourable, label=which
    )


def _external(loads: Internal, code: Eurocode) -> Iterator[tuple[Row, list[Check]]]:
    wall = loads.wall
    base = Base(wall.soil, (wall.base.width, wall.length), wall.base.depth, per_metre=True)
    traffic = _traffic_scale(wall, code)
    under_block, under_base = (
        Source("uplift", -width * float(wall.soil.pore_pressure(depth)), ground=True)
        for width, depth in ((wall.B, 0), (wall.base.width, wall.base.depth))
    )
    for case, which in product(code.ground_cases, _CASES):
        f = code.partial_factors(case)
        found = BaseChecks(
            wall.name,
            case,
            base,
            _combination(_sources(loads, f, wall.bearing_model == "base"), f, which, traffic),
            f,
        )
        checks = list(found.bearing())
        for n, check in enumerate(checks):
            if B := found.row.get(
                {"bearing": "B_eff", "bearing undrained": "B_eff_undrained"}.get(check.check, "")
            ):
                checks[n] = replace(
                    check, demand=check.demand / B, capacity=check.capacity / B, unit="kPa"
                )
        on_top = _combination([*_sources(loads, f, False)[2:], under_block], f, which, traffic)
        H, V = float(on_top.total("Hx")[0]), float(on_top.total("V")[0])
        tangent = math.tan(f.angle(wall.fill.phi))
        angle = 2 / 3 * wall.fill.phi if isinstance(wall.interface, str) else wall.interface
        R = (
            max(V, 0)
            * (2 / 3 * tangent if wall.interface == "tangent" else math.tan(f.angle(angle)))
            / f.sliding
        )
        if which == "I":
            checks.append(
                Check(
                    part=wall.name,
                    check="sliding",
                    case=f"{case}, I",
                    clause="EN 1997-1 6.5.3",
                    demand=H,
                    capacity=R,
                    unit="kN/m",
                )
            )
            under = BaseChecks(
                wall.name,
                case,
                base,
                _combination([*_sources(loads, f, True), under_base], f, which, traffic),
                f,
            )
            checks += [
                replace(c, check=c.check.replace("sliding", "sliding under the base"))
                for c in under.sliding()
            ]
        yield found.row | {"case": f"{case}, {which}", "H_top": H, "V_top": V, "R_top": R}, checks


def _settlement(loads: Internal) -> Row:
    """Of the ground under the net permanent pressure on the base."""
    wall, soil, D = loads.wall, loads.wall.soil, loads.wall.base.depth
    if wall.settlement_depth is None:
        return {}
    weight = sum(s.V for s in _sources(loads, PartialFactors(), True) if not s.variable)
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


def _stability(loads: Internal, code: Eurocode) -> GroundResult:
    """Circles pass under both corners of the base. The block counts by its added weight."""
    wall, pad = loads.wall, loads.wall.base
    toe = wall.width - pad.width
    seat = wall.facing + wall.setback
    behind = wall.retained.layers[0].gamma or 0
    terrain = stepped_terrain(
        wall.soil,
        wall.retained,
        (0, wall.H, 0),
        wall.width,
        [(toe, -pad.depth), (wall.width, -pad.depth)],
    )
    ground = float(wall.soil.total_stress(pad.depth) - wall.soil.total_stress(0))
    traffic = _traffic_scale(wall, code)
    strips = [
        (0, wall.width, (wall.fill.gamma - behind) * wall.H, False),
        (toe, wall.width, wall.fill.gamma * pad.depth - ground, False),
        (seat, seat + wall.seat, loads.deck, False),
        (seat, seat + wall.seat, traffic * loads.deck_traffic, True),
        (seat + wall.seat, 1e3, loads.road_base, False),
        (wall.width, 1e3, traffic * loads.fill_traffic, True),
    ]
    return overall_stability(wall.name, terrain, strips, code)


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
            (wall.width, right, 1.02 * H, f"{loads.road_base + loads.fill_traffic:.0f} kPa"),
        ],
    )


def _warnings(loads: Internal, checks: list[Check], from_deck: bool) -> Iterator[str]:
    wall = loads.wall
    yield from loads.warnings()
    yield from base_warnings(
        Base(wall.soil, (wall.base.width, wall.length), wall.base.depth, friction=0), checks
    )
    if wall.bearing_model == "top":
        yield (
            'bearing_model = "top" leaves out the thrust on the base, and overstates the '
            "resistance."
        )
    if wall.soil.water < wall.base.depth:
        yield "Bearing counts neither the uplift nor the ground in front."
    if not wall.settlement_depth:
        yield "No settlement is worked out: give settlement_depth, and E_oed down to it."
    if from_deck:
        yield "The deck's pressure is its mean over the seat, without its horizontal forces."


def grs_abutment_design(
    wall: GrsAbutment, *, eurocode: Eurocode | None = None, deck: DeckLoads | None = None
) -> GroundResult:
    """Sliding, bearing and overall stability by EN 1997-1, and its inside by the FHWA guide."""
    refuse(need_deck(wall.support, deck))
    code = eurocode or Eurocode()
    wall = wall.replace(span=deck.span) if deck and wall.span is None else wall
    loads = _pressures(wall, deck)
    found = list(_external(loads, code))
    checks = [check for _, own in found for check in own] + list(loads.checks())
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
    warnings = list(_warnings(loads, checks, bool(deck)))
    table, truck = loads.table, loads.truck()
    forces = {"FHWA": table["T_fhwa"], "allowed": loads.allowed + 0 * table["depth"]}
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
        [*(own for own, _ in found), row | loads.row | _settlement(loads)],
        checks,
        warnings,
        _sketch(loads),
        diagrams,
        "characteristic",
        tables,
    )
    return with_stability(result, _stability(loads, code))
