"""The check of a slip circle, with the moments about its centre as sums of named parts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from loads.earth.factors import given_factors
from models.core.checks import Check
from models.core.tables import Array
from models.core.working import (
    Place,
    Sides,
    Working,
    greatest,
    renamed,
    step,
    subtotalled,
    tagged,
    total,
    unless_zero,
)
from models.core.working.scalars import tan
from models.geotechnics.approaches import LEAST_ANGLE
from models.geotechnics.slip_balance import Balance
from models.geotechnics.slip_circles import (
    Circles,
    LineLoad,
    SlipProblem,
    water_moment,
    water_thrust,
)
from models.geotechnics.slip_slices import LEAST_FACTOR
from models.geotechnics.soils import SoilLayer

from .case import SlipCase, Strip, design_factor, layer_names, line_load, variable_load

_METHOD = "Bishop's simplified method"
_OF_QUAKE = "the work's own seismic"
_TO_END_OF_BOND = "its free_length plus its bond_length"
_MOST_PARTS = 8
"""More layers or loads than this are summed by the slices, and not written one by one."""
_NOTHING = 1e-9
_moment = partial(step, unit="kNm/m", clause=_METHOD)


class _Weight(NamedTuple):
    """A vertical force in kN/m that the earthquake shakes, and its moment in kNm/m."""

    force: float
    moment: float


class _Moments:
    """The terms of one circle. What the slices sum is given, and the rest follows from it."""

    def __init__(self, at: Place, case: SlipCase, circle: Circles, *, sought: bool) -> None:
        self.at = at
        self.case = case
        self.balance = Balance.of(case.problem, circle)
        self.factors = given_factors(at, case.factors, case.name)
        self.quake = case.quake and case.quake.given(at, source=_OF_QUAKE)
        self.names = case.terrain.names or layer_names("soil", len(case.terrain.layers))
        source = "the search for the least factor of safety" if sought else "centre and radius"
        of_circle = partial(at.given, unit="m", source=source)
        x, y = circle.centre[0]
        self.x = of_circle(x, "x_c", "x of the centre of the circle")
        self.y = of_circle(y, "y_c", "level of the centre of the circle")
        self.R = of_circle(circle.radius[0], "R", "radius", after=[self.x, self.y])
        self.gamma_water = at.given(
            case.terrain.gamma_water,
            "gamma_w",
            "unit weight of water",
            "kN/m³",
            source="soil.gamma_water",
        )
        count = np.count_nonzero(self.balance.width > _NOTHING)
        self.summed = partial(at.given, source=f"sum over the circle's {count} slices")

    def _layer(self, index: int) -> SoilLayer:
        key, subscript, whose = self.names[index]
        _, layer = self.case.terrain.layers[index]
        return layer.given(self.at, key, subscript=subscript, whose=whose)

    @cached_property
    def _cut(self) -> list[int]:
        """The layers that the circle runs through."""
        return np.flatnonzero(self.balance.shares @ self.balance.width > _NOTHING).tolist()

    @cached_property
    def _gravity(self) -> float:
        if self.quake is None or not self.quake.kv:
            return 1.0
        up = self.balance.slices.gravity < 1
        sense = "upwards" if up else "downwards"
        meaning = f"factor on weights, with the inertia {sense}, which governs"
        return step(self.quake.gravity(up), "g_v", meaning)

    def _lever(self, by_slice: Array, subscript: str, what: str) -> float:
        lever = by_slice @ self.balance.levers / by_slice.sum()
        meaning = f"{what}: lever about the centre, positive where it drives"
        return self.summed(lever, f"a_{subscript}", meaning, "m")

    def _weight(self, force: float, by_slice: Array, subscript: str, what: str) -> _Weight:
        moment = self._gravity * force * self._lever(by_slice, subscript, what)
        return _Weight(force, _moment(moment, f"M_{subscript}", f"{what}: moment"))

    def _soil(self) -> _Weight:
        by_slice = self.balance.slices.soil[0]
        layers = map(self._layer, self._cut if len(self._cut) <= _MOST_PARTS else ())
        keys = ("gamma", "gamma_sat") if self.balance.slices.U.any() else ("gamma",)
        weights = [getattr(layer, key) for layer in layers for key in keys]
        W = self.summed(by_slice.sum(), "W", "weight of the sliding soil", "kN/m", after=weights)
        return self._weight(W, by_slice, "W", "sliding soil")

    def _covered(self, strip: Strip) -> Array:
        return self.balance.under(strip.start, strip.end, variable=strip.variable)

    def _load(self, number: int, name: str, strips: list[Strip]) -> _Weight:
        """Of strips of one kind, with one ψ2."""
        first, given = strips[0], self.at.given
        kind, letter = ("variable", "Q") if first.variable else ("permanent", "G")
        subscript, what = f"{letter}{number}", f"{name}, {kind}"
        by_slice = np.sum([strip.pressure * self._covered(strip) for strip in strips], axis=0)
        names = f"{letter}_{number}", f"{what}: force on the circle", "kN/m"
        if len(strips) > 1:
            sources = "; ".join(dict.fromkeys(strip.source for strip in strips))
            force = given(by_slice.sum(), *names, source=f"{len(strips)} strips, from {sources}")
        else:
            pressure = (
                first.working(self.at)
                if first.working
                else given(first.pressure, f"q_{number}", what, "kPa", source=first.source)
            )
            where = "where it is unfavourable" if first.variable else "on the circle"
            width = self._covered(first).sum()
            width = self.summed(width, f"b_{number}", f"{name}: width {where}", "m")
            force = step(pressure * width, *names)
        if first.variable:
            psi2 = 1.0
            if self.case.quake:
                meaning = f"{name}: part that is present in the earthquake"
                psi2 = given(first.psi2, f"psi_2_{number}", meaning, source=first.source)
            force = variable_load(force, psi2=psi2, factors=self.factors)
            force = step(force, f"Q_{number}_d", f"{name}: design force", "kN/m")
        return self._weight(force, by_slice, subscript, name)

    def _loads(self) -> Iterator[_Weight]:
        acting = [s for s in self.case.strips if s.pressure and self._covered(s).sum() > _NOTHING]
        is_few = len({strip.name for strip in acting}) <= _MOST_PARTS
        groups = defaultdict[tuple[str, bool, float], list[Strip]](list)
        for strip in acting:
            psi2 = strip.psi2 if self.case.quake and strip.variable else 1.0
            if psi2:
                groups[strip.name if is_few else "surcharges", strip.variable, psi2].append(strip)
        for number, ((name, *_), strips) in enumerate(groups.items(), 1):
            yield self._load(number, name, strips)

    def _free_water(self) -> Iterator[float]:
        """Its weight on the ground, and its thrust on each end of the circle."""
        balance, ponded = self.balance, self.balance.slices.ponded[0]
        if ponded.sum() > _NOTHING:
            W = self.summed(ponded.sum(), "W_w", "weight of the free water on the slip", "kN/m")
            lever = self._lever(ponded, "w", "free water")
            yield _moment(W * lever, "M_w", "free water: moment of its weight")
        ends = balance.circle.ends[0]
        depths = self.case.terrain.water_over(ends)
        given = partial(self.at.given, unit="m", source="the circle, the surface and the water")
        for end, way, (_, y), depth in zip(("left", "right"), (-1, 1), ends, depths, strict=True):
            if depth > _NOTHING:
                h = given(depth, f"h_w_{end}", f"depth of the free water at the {end} end")
                y = given(y, f"y_{end}", f"level of the {end} end")
                thrust = water_thrust(depth=h, gamma_water=self.gamma_water)
                thrust = step(thrust, f"P_w_{end}", f"thrust of the water on the {end} end", "kN/m")
                moment = water_moment(thrust=thrust, depth=h, below_centre=self.y - y)
                meaning = f"free water: moment of its thrust on the {end} end"
                yield _moment(way * balance.way * moment, f"M_w_{end}", meaning)

    def _line_load(self, number: int, load: LineLoad) -> float:
        def given(value: float, symbol: str, meaning: str, source: str, unit: str = "m") -> float:
            names = f"{symbol}_{number}", f"{load.name}: {meaning}"
            return self.at.given(value, *names, unit, source=source)

        if load.working:
            Fx, Fy = load.working(self.at)
            place = load.source
        else:
            Fx = given(load.force[0], "P_x", "force to the right", load.source, "kN/m")
            Fy = given(load.force[1], "P_y", "force upwards", load.source, "kN/m")
            place = "its head on the wall, at the depth that the file gives"
        x = given(load.point[0], "x_P", "its x", place) - self.x
        y = given(load.point[1], "y_P", "its level", place) - self.y
        bond = load.bond and (
            given(load.bond[0], "l_free", "distance to the start of its bond", "its free_length"),
            given(load.bond[1], "l_end", "distance to the end of its bond", _TO_END_OF_BOND),
        )
        written = replace(load, force=(Fx, Fy), bond=bond)
        share = written.holding(x=x, y=y, R=self.R)
        moment = self.balance.way * share * line_load(written, self.factors).moment(x=x, y=y)
        moment = _moment(moment, f"M_P_{number}", f"{load.name}: moment, positive where it drives")
        return tagged(moment, str(number), f"for the {load.name}")

    def _inertia(self, weights: list[_Weight]) -> float:
        if self.quake is None or not (kh := self.quake.kh):
            return 0.0
        shaken = total(weight.force for weight in weights)
        shaken = step(shaken, "W_E", "weight that the earthquake shakes", "kN/m")
        depth = float(self.balance.inertia.sum() * self.R / (kh * shaken))
        depth = self.summed(depth, "z_E", "depth of its centroid below the centre", "m")
        moment = kh * shaken * depth
        return step(moment, "M_kh", "moment of the horizontal inertia", "kNm/m")

    def driving(self) -> float:
        weights = [self._soil(), *self._loads()]
        forces = [load for load in self.case.forces if any(load.force)]
        parts = [
            *(weight.moment for weight in weights),
            *self._free_water(),
            *(self._line_load(number, load) for number, load in enumerate(forces, 1)),
            self._inertia(weights),
        ]
        meaning = f"driving moment, of a slip to the {'left' if self.balance.way > 0 else 'right'}"
        moment = subtotalled(parts, "M_E", "driving moment", "kNm/m")
        return _moment(moment, "M_E", meaning, after=[self.R])

    def _in_layer(self, index: int, F: float) -> Iterator[float]:
        """The moments of cohesion and of friction."""
        balance, layer, name = self.balance, self._layer(index), self.names[index]
        share, where = balance.shares[index], f"in {name.whose}"
        suffix = name.subscript and f"_{name.subscript}"
        summed = partial(self.summed, after=[F])
        phi, c = self.factors.strength(layer, self.case.short_term)
        over_m = share / balance.m_alpha
        length = over_m @ balance.width
        has_friction = phi > LEAST_ANGLE or not c
        if not has_friction:  # What the least angle adds is far below the printed digits.
            length += LEAST_ANGLE * over_m @ (balance.weight - balance.uplift) / float(c)
        if c:
            symbol = "c_u_d" if layer.is_undrained(self.case.short_term) else "c_prime_d"
            kind = "undrained strength" if symbol == "c_u_d" else "cohesion"
            c = renamed(c, f"{symbol}{suffix}", f"design {kind} {where}")
            meaning = "sum of width/mα of the slices" if has_friction else "length of the arc"
            length = summed(length, f"l{suffix}", f"{meaning}, {where}", "m")
            yield _moment(c * length * self.R, f"M_c{suffix}", f"moment of the {kind} {where}")
        if has_friction:
            if phi > LEAST_ANGLE:
                names = f"phi_prime_d{suffix}", f"design friction angle {where}"
                phi = self.factors.angle(layer.phi or 0, *names)
            meaning = f"sum of (weight + loads)/mα of the slices, {where}"
            N = summed(over_m @ balance.weight, f"N{suffix}", meaning, "kN/m")
            meaning = f"sum of pore pressure × width/mα of the slices, {where}"
            U = summed(over_m @ balance.uplift, f"U{suffix}", meaning, "kN/m")
            moment = (N - unless_zero(U)) * tan(phi) * self.R
            yield _moment(moment, f"M_phi{suffix}", f"moment of the friction {where}")

    def resisting(self, F: float) -> float:
        """With the factor of safety that mα is taken at."""
        if len(self._cut) > _MOST_PARTS:
            meaning = f"design shear resistance along the arc, in {len(self._cut)} layers"
            parts = [self.summed(self.balance.resists.sum(), "T_R", meaning, "kN/m", after=[F])]
            parts[0] *= self.R
        else:
            parts = [moment for index in self._cut for moment in self._in_layer(index, F)]
        return _moment(
            subtotalled(parts, "M_R", "resisting moment", "kNm/m"), "M_R", "resisting moment"
        )

    def sides(self) -> Sides:
        driving = self.driving()
        meaning = "factor of safety in mα = cos α + sin α·tan φ/F of each slice"
        solved = self.at.given(self.balance.F, "F_0", meaning, source=f"{_METHOD}, by iteration")
        ratio = self.resisting(solved) / driving
        if self.balance.F < 2 * LEAST_FACTOR:
            ratio = greatest(ratio, solved)
        F = step(
            ratio, "F", "factor of safety with design strengths", clause=_METHOD, after=[driving]
        )
        needed = self.at.given(1.0, "F_req", "factor of safety needed", source="the clause")
        return Sides(demand=needed, capacity=design_factor(F, self.factors))


def _sides(at: Place, *, case: SlipCase, circle: Circles, sought: bool) -> Sides:
    return _Moments(at, case, circle, sought=sought).sides()


@dataclass(frozen=True, kw_only=True)
class SlipCheck(Check):
    """Overall stability, with what it takes to slice its circle again."""

    problem: SlipProblem = field(compare=False, repr=False)
    circle: Circles = field(compare=False, repr=False)


def slip_check(part: str, case: SlipCase, circle: Circles, *, F: float, sought: bool) -> SlipCheck:
    """Of a circle whose factor of safety is known, after all partial factors.

    Args:
        sought: Whether a search found the circle.
    """
    return SlipCheck(
        part=part,
        check="overall stability undrained" if case.short_term else "overall stability",
        case=case.name,
        clause="EN 1998-5 4.1.3.3" if case.quake else "EN 1997-1 11.5.1",
        demand=1,
        capacity=F,
        working=Working(partial(_sides, case=case, circle=circle, sought=sought)),
        problem=case.problem,
        circle=circle,
    )
