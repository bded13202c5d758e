"""Embedded walls by limit equilibrium: cantilevers, and walls on one anchor with free
earth support."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from loads.earth.coefficients import ACTIVE, PASSIVE, NoEquilibrium
from models.checks import Check
from models.eurocode import Eurocode
from models.ground.approaches import PartialFactors

from .embedded_balance import DEEPER, Balance
from .embedded_input import EmbeddedWall
from .inputs import ROUGH_PLANE
from .result import GroundResult, Row, impossible
from .sketch import Diagram, pit_sketch

__all__ = ["EmbeddedWall", "embedded_wall_design"]


def _heave(wall: EmbeddedWall, toe: float, f: PartialFactors) -> Iterator[Check]:
    """On Terzaghi's prism: in effective stresses, Eq. (2.9b), and in total ones, Eq. (2.9a)."""
    back, front = wall.waters
    ground = wall.soil.dug_to(wall.dig, wall.water_depth_front)
    d = toe - wall.dig
    if back < front < toe:
        lost = (
            (wall.flow_net[1] + 2 * wall.flow_net[2]) / (3 * wall.flow_net[0])
            if wall.flow_net
            else 0.5
        )
        excess = ground.gamma_water * (front - back) * (1 - lost)
        check = partial(Check, part=wall.name, case="HYD", clause="EN 1997-1 2.4.7.5")
        weight, total = float(ground.effective_stress(d)), float(ground.total_stress(d))
        yield check(
            check="heave",
            demand=f.G * excess * d / 2,
            capacity=f.G_favourable * weight * d / 2,
            unit="kN/m",
        )
        pressure = float(ground.pore_pressure(d)) + excess
        yield check(
            check="heave in total stress",
            demand=f.G * pressure,
            capacity=f.G_favourable * total,
            unit="kPa",
        )


def _embedment(wall: EmbeddedWall, case: str, length: float) -> list[Check]:
    if not wall.length:
        return []
    return [
        Check(
            part=wall.name,
            check="embedment",
            case=case,
            clause="EN 1997-1 9.7.4",
            demand=length - wall.dig,
            capacity=wall.length - wall.dig,
            unit="m",
        )
    ]


def _solved(case: Balance, name: str) -> tuple[Row, list[Check], list[Diagram]]:
    wall, toe, anchor = case.wall, case.toe(), case.wall.anchor_depth
    if toe is None:
        idle: Row = {
            "case": name,
            "length": wall.dig,
            "anchor_force": None if anchor is None else 0.0,
        }
        idle |= {"M_max": 0.0, "overdig": wall.overdig, "d": 0.0}
        return idle, _embedment(wall, name, wall.dig), []
    loads, d = case.loads(toe), toe - wall.dig
    net, length = loads.force(toe), wall.dig + d * (DEEPER if anchor is None else 1)
    z = np.union1d(
        np.linspace(0, toe, 160), [wall.dig, anchor or 0, min((anchor or 0) + 1e-6, toe)]
    )

    def forces(depth: float) -> tuple[float, float]:
        held = net if anchor is not None and depth > anchor else 0.0
        return loads.force(depth) - held, loads.moment(depth, depth) - held * (
            depth - (anchor or 0)
        )

    V, M = np.array([forces(depth) for depth in z]).T
    turns = np.flatnonzero(V[:-1] * V[1:] < 0)
    peaks = [*(z[turns] - V[turns] * np.diff(z)[turns] / np.diff(V)[turns]), z[np.abs(M).argmax()]]
    at = max(peaks, key=lambda depth: abs(forces(depth)[1]))
    layer = wall.soil.layer_at(wall.dig)
    (Ka, _), (Kp, _) = case.law(ACTIVE, layer, wall.slope), case.law(PASSIVE, layer)
    row: Row = {"case": name, "length": length, "anchor_force": None if anchor is None else net}
    row |= {
        "M_max": abs(forces(at)[1]),
        "z_M_max": at,
        "V_max": np.abs(V).max(),
        "overdig": wall.overdig,
    }
    row |= {
        "d": d,
        "embedment": length - wall.height,
        "phi": math.degrees(case.f.strength(layer, case.short_term)[0]),
    }
    row |= {"Ka": Ka.weight, "Kac": Ka.cohesion, "Kp": Kp.weight, "Kpc": Kp.cohesion}
    row |= {
        "pa_top": loads.active.p[0, 0],
        "pa_toe": loads.active.p[-1, 1],
        "pp_top": loads.passive.p[0, 0],
        "pp_toe": loads.passive.p[-1, 1],
    }
    row |= {
        "Pa": loads.active.force,
        "Pp": loads.passive.force,
        "M_passive": abs(loads.passive.moment(toe if anchor is None else anchor)),
    }
    row |= {"P_water": loads.water.force, "gradient": loads.gradient} if loads.water.force else {}
    row["friction"] = loads.active.downward + loads.passive.downward
    check, checks = partial(Check, part=wall.name, case=name, clause="EN 1997-1 9.7.4"), []
    if anchor is None:
        row["toe_force"] = -net
        checks.append(
            check(
                check="toe reaction",
                demand=max(-net, 0),
                capacity=case.toe_resistance(toe),
                unit="kN/m",
            )
        )
    checks += _embedment(wall, name, length)
    inside = np.minimum(z, toe - 1e-6)
    curves = {"active": loads.active.at(inside), "passive": -loads.passive.at(inside)}
    curves |= {"net water": loads.water.at(inside)} if loads.water.force else {}
    return (
        row,
        checks,
        [
            Diagram("pressure [kPa]", z, dict(curves)),
            Diagram("V [kN/m]", z, {"": V}),
            Diagram("M [kNm/m]", z, {"": M}),
        ],
    )


def embedded_wall_design(wall: EmbeddedWall, *, eurocode: Eurocode | None = None) -> GroundResult:
    """The length that it needs, its anchor force, shear and moment, and heave."""
    code, rows, checks = eurocode or Eurocode(), list[Row](), list[Check]()
    shown: tuple[float, str, list[Diagram]] = (0.0, "", [])
    for case, short_term in product(
        (*code.ground_cases, "characteristic"), wall.soil.situations(0, wall.deepest)
    ):
        name = case + ", undrained" * short_term
        try:
            row, own, diagrams = _solved(
                Balance(wall, code.partial_factors(case), short_term), name
            )
        except NoEquilibrium as error:
            row, diagrams = {"case": name} | dict.fromkeys(("length", "anchor_force", "M_max")), []
            own = [impossible(wall.name, "embedment", name, "9.7.4", str(error))]
        rows.append(row)
        if case != "characteristic":
            checks += own
            shown = max(shown, (row["length"] or 0, name, diagrams), key=lambda item: item[0])
    toe, warnings = wall.length or shown[0], []
    checks += _heave(wall, toe, code.partial_factors("HYD")) if toe else ()
    if upward := [
        row["case"]
        for row in rows
        if row.get("friction", 0) < -1e-6 and not row["case"].startswith("char")
    ]:
        warnings.append(
            f"In {', '.join(upward)} the friction in front lifts it by more than that "
            "behind pulls it down. Unless its "
            "weight and anchor make that up, lower wall_friction (EN 1997-1, 9.7.5)."
        )
    if standing := [row["case"] for row in rows if row.get("d") == 0]:
        warnings.append(
            f"In {'; '.join(standing)} cohesion alone holds the cut, so the wall carries nothing "
            "and needs no embedment. That holds only while no water fills the cracks and the "
            "cohesion lasts: give water_depth, and phi for the long term."
        )
    if wall.slope and any(s.cu for _, s in wall.soil.between(0, toe or wall.deepest)):
        warnings.append(
            "On undrained layers the slope counts as a surcharge, of its height where a plane "
            "at 45° from each depth meets it, up to slope_height. Check the slope's own "
            "stability under [[slopes]]."
        )
    if wall.method == "coulomb" and wall.wall_friction > 1 / 3:
        warnings.append(ROUGH_PLANE)
    toe = toe or 2 * wall.dig
    sketch = pit_sketch(
        wall.soil, wall.dig, wall.water_depth_front, toe, 0.03 * toe, wall.surcharge, wall.slope
    )
    if wall.anchor_depth is not None:
        sketch = replace(sketch, lines=[[(0, -wall.anchor_depth), (0.8 * toe, -wall.anchor_depth)]])
    return GroundResult(wall.name, rows, checks, warnings, sketch, shown[2], shown[1])
