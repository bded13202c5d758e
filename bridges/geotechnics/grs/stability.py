"""Slip circles under a reinforced soil abutment. x runs from the face into the fill."""

from dataclasses import replace
from functools import partial

from loads.earth.factors import given_factors
from loads.earth.quake import Quake
from models.core.working import EVERYWHERE, Place, named, step
from models.geotechnics.slip_circles import LineLoad

from ..earthquake import Shaking
from ..result import GroundResult
from ..slopes.case import Strip
from ..slopes.stability import ENDLESS, beside_a_wall, overall_stability, stepped_terrain, worst_of
from .external import Block
from .inputs import SeatPressures


def _pressure(at: Place, *, body: Block, key: str) -> float:
    """In kPa. The block and its pad count by what they weigh more than the ground."""
    loads = body.loads.given(at)
    wall = loads.wall
    if key == "block":
        added = (wall.fill.gamma - (wall.retained.layers[0].gamma or 0)) * wall.H
        return step(added, "q_block", "weight of the block above that of the retained fill", "kPa")
    if key == "pad":
        ground = wall.soil.total_stress_at(wall.base.depth, below=0.0)
        added = wall.fill.gamma * wall.base.depth - ground
        return step(added, "q_pad", "weight of the pad above that of the ground", "kPa")
    if not key.endswith("traffic"):
        return getattr(loads, key)
    symbol, meaning = SeatPressures.notation[key]
    scaled = body.traffic_scale(at) * getattr(loads, key)
    return named(scaled, f"{symbol}_scaled", f"{meaning}, scaled for its own factor", "kPa")


def _strip(body: Block, key: str, name: str, start: float, end: float) -> Strip:
    pressure = partial(_pressure, body=body, key=key)
    variable = key.endswith("traffic")
    return Strip(start, end, pressure(EVERYWHERE), variable, name=name, working=pressure)


def _push(at: Place, *, body: Block, case: str) -> tuple[float, float]:
    """The design force of the deck on the seat, in kN/m."""
    f = given_factors(at, body.code.partial_factors(case), case)
    seismic = case == "seismic"
    factor = f.Q_ground if seismic else body.traffic_scale(at) * f.Q_ground
    push = factor * body.actions().given(at).deck_push(seismic)[0]
    return -step(push, "H_bx_d", "design push of the deck", "kN/m"), 0.0


def grs_stability(body: Block, shaking: Shaking | None) -> GroundResult:
    """Circles pass under both corners of the base.

    The traffic on the fill stands behind the block, and then right up to the seat.
    """
    wall, pad = body.wall, body.wall.base
    toe = wall.width - pad.width
    seat = wall.facing + wall.setback
    corners = [(toe, -pad.depth), (wall.width, -pad.depth)]
    terrain = stepped_terrain(
        wall.soil, wall.retained, (0, wall.H, 0), wall.width, corners, fill_key="retained"
    )
    strips = [
        _strip(body, "block", "added weight of the block", 0, wall.width),
        _strip(body, "pad", "added weight of the pad", toe, wall.width),
        _strip(body, "deck", "deck", seat, seat + wall.seat),
        _strip(body, "deck_traffic", "traffic on the deck", seat, seat + wall.seat),
        _strip(body, "road_base", "road base", seat + wall.seat, ENDLESS),
    ]

    def forces(case: str) -> list[LineLoad]:
        push, point = partial(_push, body=body, case=case), (seat + wall.seat / 2, wall.H)
        source = "the middle of the seat"
        return [LineLoad(point, push(EVERYWHERE), name="deck's push", source=source, working=push)]

    def with_traffic(start: float, quake: Quake | None) -> GroundResult:
        traffic = _strip(body, "fill_traffic", "traffic on the fill", start, ENDLESS)
        result = overall_stability(
            wall.name, terrain, [*strips, traffic], body.code, quake=quake, forces=forces
        )
        return beside_a_wall(result, wall.soil, endless_slope=False)

    result = with_traffic(wall.width, shaking.circles if shaking else None)
    if not body.loads.fill_traffic or wall.rear < 1e-6:
        return result
    near, mark = with_traffic(seat + wall.seat, None), "traffic up to the seat"
    near = replace(
        near,
        rows=[row | {"case": f"{row['case']}, {mark}"} for row in near.rows],
        checks=[replace(check, case=f"{check.case}, {mark}") for check in near.checks],
    )
    return worst_of([result, near])
