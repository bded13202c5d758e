"""Embedded walls by limit equilibrium: cantilevers, and walls on one anchor with free
earth support."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from loads.earth.coefficients import ACTIVE, PASSIVE, Coefficients, NoEquilibrium, coefficients
from loads.earth.pressure import Pressure, effective_pressure, straight
from models.checks import Check
from models.eurocode import Eurocode
from models.ground.approaches import PartialFactors
from models.soils import Soil, SoilLayer
from models.tables import Array, Mask

from .embedded_input import EmbeddedWall
from .result import GroundResult, Row, impossible
from .sketch import Diagram, Ground, Sketch, block

__all__ = ["EmbeddedWall", "embedded_wall_design", "pit_sketch"]

_DEEPER = 1.2  # Of a cantilever below its point of rotation.


@dataclass(frozen=True, eq=False)
class _Loads:
    """Design pressures down to a toe. The water's is the net one."""

    active: Pressure
    passive: Pressure
    water: Pressure
    gradient: float

    def force(self, depth: float) -> float:
        return sum(s * p.down_to(depth).force for s, p in self._signed)

    def moment(self, depth: float, about: float) -> float:
        return sum(s * p.down_to(depth).moment(about) for s, p in self._signed)

    @property
    def _signed(self) -> tuple[tuple[int, Pressure], ...]:
        return (1, self.active), (-1, self.passive), (1, self.water)


class _Case:
    def __init__(self, wall: EmbeddedWall, f: PartialFactors, short_term: bool) -> None:
        self.wall, self.f, self.short_term = wall, f, short_term
        self.front = wall.soil.dug_to(wall.dig, wall.water_depth_front)

    def law(self, sign: int, layer: SoilLayer, slope: float = 0.0) -> tuple[Coefficients, float]:
        phi, c = self.f.strength(layer, self.short_term)
        slope *= not layer.is_undrained(self.short_term)  # There it is a surcharge.
        return coefficients(
            self.wall.method, sign, phi, self.wall.wall_friction * phi, math.radians(slope)
        ), -sign * c

    def _gradients(self, toe: float) -> tuple[float, float]:
        """Downwards behind the wall, and upwards in front."""
        (back, front), wall = self.wall.waters, self.wall
        if toe <= max(back, front) or wall.seepage == "none":
            return 0.0, 0.0
        behind, ahead = toe - max(back, 0), max(toe - max(front, wall.dig), 1e-9)
        if wall.seepage == "din":
            between = math.sqrt(behind * ahead)
            return 0.7 * (front - back) / (behind + between), 0.7 * (front - back) / (
                ahead + between
            )
        return ((front - back) / (behind + ahead),) * 2

    def _active(self, z: Array, stress: Array) -> Pressure:
        """No coefficient holds for a slope without friction, so there its weight is added."""
        wall, f, soil = self.wall, self.f, self.wall.soil

        def under(levels: Array, stresses: Array) -> Pressure:
            return effective_pressure(
                soil,
                levels,
                stresses,
                lambda s, _: self.law(ACTIVE, s, wall.slope),
                f.Q_ground * wall.surcharge,
                f.G_ground,
            )

        def undrained(pressure: Pressure) -> Mask:
            layers = (soil.layer_at(depth) for depth in pressure.z.mean(axis=1))
            return np.array([layer.is_undrained(self.short_term) for layer in layers])

        plain = under(z, stress)
        if not wall.slope or not undrained(plain).any():
            return plain
        highest = wall.slope_height or math.inf
        levels = soil.levels(0, z[-1], *z, min(highest / wall.slope_rise, z[-1]))
        added = (soil.layers[0].gamma or 0) * np.minimum(wall.slope_rise * levels, highest)
        loaded = under(levels, np.interp(levels, z, stress) + added)
        return plain.only(~undrained(plain)).beside(loaded.only(undrained(loaded)))

    def loads(self, toe: float) -> _Loads:
        wall, f, soil, (back, front) = self.wall, self.f, self.wall.soil, self.wall.waters
        down, up = self._gradients(toe)
        z = soil.levels(0, toe, wall.dig, min(front, toe))
        lost = soil.gamma_water * down * np.maximum(z - max(back, 0), 0)
        gained = soil.gamma_water * up * np.maximum(z - max(front, wall.dig), 0)
        net = soil.pore_pressure(z) - lost - self.front.pore_pressure(z - wall.dig) - gained
        active = self._active(z, soil.effective_stress(z) + lost)
        below = z >= wall.dig - 1e-6
        stress = np.maximum(self.front.effective_stress(z[below] - wall.dig) - gained[below], 0)
        factor = (f.G_ground if wall.single_source else f.G_favourable) / f.passive
        passive = effective_pressure(
            soil, z[below], stress, lambda s, _: self.law(PASSIVE, s), 0, factor
        )
        return _Loads(
            active, passive, straight(z, net * np.where(net > 0, f.G_ground, f.G_favourable)), up
        )

    def unbalanced(self, toe: float) -> float:
        """The moment that turns it into the pit."""
        anchor = self.wall.anchor_depth
        return (
            self.loads(toe).moment(toe, toe)
            if anchor is None
            else -self.loads(toe).moment(toe, anchor)
        )

    def toe(self) -> float | None:
        """The depth at which the moments balance; None if the cut stands by itself."""
        from scipy.optimize import brentq

        wall = self.wall
        depths = wall.dig + np.r_[1e-4, np.geomspace(0.02 * wall.dig, wall.deepest - wall.dig, 70)]
        last = None
        for depth in depths.tolist():
            if self.unbalanced(depth) > 1e-9:
                last = depth
            elif last is not None:
                return (
                    brentq(self.unbalanced, last, depth, xtol=1e-9)
                    if self.unbalanced(depth) < 0
                    else depth
                )
        if last is None:
            cut = self.loads(depths[0])
            if all(abs(p.moment(wall.dig)) < 1e-3 for p in (cut.active, cut.water)):
                return None
            raise NoEquilibrium(
                "The water in front pushes it back into the ground. Check water_depth_front."
                if wall.anchor_depth is None
                else "The anchor lies below the thrust, so free earth support does not apply. "
                "Raise it."
            )
        raise NoEquilibrium(
            f"No embedment up to {wall.deepest - wall.dig:.0f} m balances the moments."
        )

    def toe_resistance(self, pivot: float) -> float:
        """Of a cantilever's length below its point of rotation, where the pressures
        change sides."""
        wall = self.wall
        extra = (_DEEPER - 1) * (pivot - wall.dig)
        z = pivot + extra / 2
        layer = wall.soil.layer_at(z)
        (Kp, c), (Ka, _) = self.law(PASSIVE, layer), self.law(ACTIVE, layer)
        net = Kp.weight * wall.soil.effective_stress(z) - Ka.weight * self.front.effective_stress(
            z - wall.dig
        )
        net += (Kp.cohesion + Ka.cohesion) * c * layer.is_undrained(self.short_term)
        return (
            float(extra * net)
            * (self.f.G_ground if wall.single_source else self.f.G_favourable)
            / self.f.passive
        )


def _heave(wall: EmbeddedWall, toe: float, f: PartialFactors) -> Iterator[Check]:
    """On Terzaghi's prism: in effective stresses, Eq. (2.9b), and in total ones, Eq. (2.9a)."""
    (back, front), ground, d = (
        wall.waters,
        wall.soil.dug_to(wall.dig, wall.water_depth_front),
        toe - wall.dig,
    )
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


def _solved(case: _Case, name: str) -> tuple[Row, list[Check], list[Diagram]]:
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
    net, length = loads.force(toe), wall.dig + d * (_DEEPER if anchor is None else 1)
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


def pit_sketch(
    soil: Soil,
    dig: float,
    water_front: float | None,
    toe: float,
    thickness: float,
    surcharge: float,
    slope: float = 0.0,
) -> Sketch:
    """The wall's back is at x = 0, and the pit to its left."""
    low, right = -1.15 * toe, 1.1 * toe
    rise = right * math.tan(math.radians(slope))
    grounds = [
        Ground(soil, [(0, low), (0, 0), (right, rise), (right, low)]),
        Ground(
            soil.dug_to(dig, water_front),
            [(-0.5 * toe - thickness, low), (-0.5 * toe - thickness, -dig), (0, -dig), (0, low)],
            -dig,
        ),
    ]
    loads = [(0.05 * right, right, rise + 0.02 * toe, f"{surcharge:g} kPa")] * bool(surcharge)
    return Sketch(grounds, [block(-thickness, 0, -toe, 0)], loads=loads)


def embedded_wall_design(wall: EmbeddedWall, *, eurocode: Eurocode | None = None) -> GroundResult:
    """The length that it needs, its anchor force, shear and moment, and heave."""
    code, rows, checks = eurocode or Eurocode(), list[Row](), list[Check]()
    shown: tuple[float, str, list[Diagram]] = (0.0, "", [])
    for case, short_term in product(
        (*code.ground_cases, "characteristic"), wall.soil.situations(0, wall.deepest)
    ):
        name = case + ", undrained" * short_term
        try:
            row, own, diagrams = _solved(_Case(wall, code.partial_factors(case), short_term), name)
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
        warnings.append(
            "A plane slip overestimates the passive pressure on a rough wall. Use annex_C."
        )
    toe = toe or 2 * wall.dig
    sketch = pit_sketch(
        wall.soil, wall.dig, wall.water_depth_front, toe, 0.03 * toe, wall.surcharge, wall.slope
    )
    if wall.anchor_depth is not None:
        sketch = replace(sketch, lines=[[(0, -wall.anchor_depth), (0.8 * toe, -wall.anchor_depth)]])
    return GroundResult(wall.name, rows, checks, warnings, sketch, shown[2], shown[1])
