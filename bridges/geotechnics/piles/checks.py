"""The axial checks of piles: compression, tension, and the group as a block."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from loads.earth.factors import given_factors
from models.core.checks import Check, Comparison, worst_first
from models.core.working import (
    EVERYWHERE,
    Place,
    Sides,
    renamed,
    step,
    total,
    unless_one,
    unless_zero,
)
from models.core.working.scalars import cos, radians
from models.geotechnics.approaches import PartialFactors

from ..result import Row
from ..sketch import Diagram
from .block import block_base, block_sides, block_uplift
from .cap import WITHOUT_DRAG, LoadedCap
from .given import given_pile, on_strengths, resistance_factors
from .resistance import Resistance
from .rows import cap_share

_ROUNDING = 1e-6  # kN
_BY_RESISTANCE = ("DA1-2", "seismic", "accidental")
"""Cases whose factors on a pile's resistance stand in place of those on the soil's strength, which
only raise the drag. EN 1997-1:2004, 2.4.7.3.4.2."""
_FROM_GROUND_TESTS = "EN 1997-1 7.6.2.3"


def _worst_of_each(checks: Iterable[Check]) -> list[Check]:
    by_name: dict[str, list[Check]] = {}
    for check in checks:
        by_name.setdefault(check.check, []).append(check)
    return [worst_first(alike)[0] for alike in by_name.values()]


class _Axial:
    """The piles of one rake in one case, drained or undrained: in all combinations, or in one."""

    def __init__(self, at: Place, cap: LoadedCap, rake: float, short_term: bool) -> None:
        self.at = at
        self.cap = cap
        self.rake = rake
        self.short_term = short_term
        self.whole = given_pile(at, cap.group.pile)
        angle, self.pile = next(item for item in self.whole.upright.items() if item[0] == rake)
        rakes = [abs(row.rake) for row in cap.group.pile.rows] or [0.0] * cap.group.pile.count
        self.members = np.flatnonzero(np.array(rakes) == rake)
        """Its piles, or its rows."""
        self.N = cap.forces[:, self.members]
        self.f = given_factors(at, cap.factors, cap.case)
        strengths = PartialFactors() if cap.case in _BY_RESISTANCE else on_strengths(self.f)
        self.ground = Resistance(at, self.pile, strengths, short_term)
        surface = self.pile.perimeter / cos(radians(unless_zero(angle)))  # Per metre of depth.
        self.Rs = self.ground.shaft.force(surface, "R_s", "shaft resistance")
        self.drag = self.ground.downdrag(surface)

    def _check(
        self, name: str, clause: str, sides: Callable[["_Axial"], Sides], *, where: str = ""
    ) -> Check:
        def compare(at: Place) -> Sides:
            return sides(_Axial(at, self.cap, self.rake, self.short_term) if at.shown else self)

        return Comparison(compare).worst(
            lambda i: f"{self.cap.case}, {self.cap.loads.name(i)}{where}",
            part=self.pile.name,
            check=name,
            clause=f"EN 1997-1 {clause}",
            unit="kN",
        )

    def _design_drag(self) -> Any:
        """On one pile, by combination."""
        if not self.drag:
            return 0.0
        drag = self.f.G_ground * unless_one(self.f.phi) * self.drag
        drag = step(drag, "F_n_d", "design downdrag", "kN", clause="EN 1997-1 7.3.2.2")
        return self.cap.where_drag_acts(self.at, drag)

    def _with_drag(self, force: Any, count: float, symbol: str, meaning: str) -> Any:
        drag = self._design_drag()
        if self.at.shown and self.drag and not drag:
            meaning += WITHOUT_DRAG
        force = force + unless_zero(count * drag)
        return self.at.step_or_given(force, symbol, meaning, "kN", source="no load")

    def _compression_load(self) -> Any:
        """On the pile that has most."""
        if self.at.shown:
            N = self.cap.force(self.at, self.members[self.N[self.at.row].argmax()])
        else:
            N = self.N.max(axis=1)
        return self._with_drag(N, 1, "F_c_d", "design compression load on the pile")

    def _design_resistance(self, *, base: Any, shaft: float) -> Any:
        cap, model = self.cap, self.pile.model_factor
        on_base, on_shaft = resistance_factors(
            self.at, cap.factors, case=cap.case, installation=self.pile.installation
        )
        R = base / (model * on_base) + shaft / (model * on_shaft)
        return step(R, "R_c_d", "design compressive resistance", "kN", clause=_FROM_GROUND_TESTS)

    @property
    def Rb(self) -> float:
        Rb = self.ground.tip.resistance * self.pile.area
        return step(Rb, "R_b", "base resistance", "kN", clause=_FROM_GROUND_TESTS)

    def _compression(self) -> Sides:
        return Sides(self._compression_load(), self._design_resistance(base=self.Rb, shaft=self.Rs))

    def _lift_of_cap(self) -> float:
        """In kN: the cap's buoyancy, and that part of its weight that is not relied on."""
        whole = self.whole
        doubtful = unless_zero(whole.cap_weight - whole.least_cap_weight)
        meaning = "buoyancy of the cap, and its weight that is not relied on"
        return step(total((whole.cap_buoyancy, doubtful)), "U_cap", meaning, "kN")

    def _share_of_lift(self, member: int | None = None) -> Any:
        """What `_lift_of_cap` takes off one member, or off each."""
        lift, pile = self._lift_of_cap(), self.cap.group.pile
        if not lift or not pile.rows:
            return unless_zero(lift / self.whole.count)
        if member is None:
            return lift * cap_share(self.at, pile, slice(None))[self.members, 0]
        return lift * cap_share(self.at, pile, member)

    def _buoyancy(self) -> float:
        """Of one pile, in kN."""
        pile, pressure = self.pile, self.ground.soil.pore_pressure_at
        lift = pile.area * (pressure(pile.tip) - pressure(pile.head_depth))
        return step(unless_zero(lift), "U_p", "buoyancy of one pile", "kN")

    @property
    def pull_on_head(self) -> float:
        """The greatest in kN. The pile's own weight, the first source, does not relieve it."""
        loads = self.cap.loads
        weight = loads.each(loads.factors[:, 0] * self.pile.weight, np.zeros(len(loads.choices)))
        return float((weight[:, None] + self._share_of_lift() - self.N).max())

    def _pull(self, N: Any, member: int | None = None) -> Any:
        pull = self._buoyancy() + self._share_of_lift(member) - N
        return step(pull, "F_t_d", "design tension load on the pile", "kN")

    @property
    def _on_tension(self) -> float:
        return self.pile.model_factor * self.f.pile_tension

    def _tension(self) -> Sides:
        if self.at.shown:
            plain = _Axial(EVERYWHERE, self.cap, self.rake, self.short_term)
            member = self.members[plain._pull(self.N[self.at.row]).argmax()]
            pull = self._pull(self.cap.force(self.at, member), member)
        else:
            pull = self._pull(self.N).max(axis=1)
        R = self.Rs / self._on_tension
        clause = "EN 1997-1 7.6.3.3"
        return Sides(pull, step(R, "R_t_d", "design tensile resistance", "kN", clause=clause))

    def _pull_on_block(self) -> Any:
        lift = total((self.pile.count * self._buoyancy(), self._lift_of_cap()))
        pull = lift - self.cap.combination(self.at).total("V")
        return step(pull, "F_t_d", "design tension load on the group", "kN")

    def _block_uplift(self, uplift: PartialFactors) -> Sides:
        on_weight = given_factors(self.at, uplift, "UPL").G_favourable
        on_weight = renamed(on_weight, "gamma_G_stb", "partial factor on the stabilising weight")
        weight, sides = block_uplift(self.ground)
        holding = on_weight * weight + sides / self._on_tension
        holding = step(holding, "R_t_d", "design resistance of the block to uplift", "kN")
        return Sides(self._pull_on_block(), holding)

    def _tension_checks(self, suffix: str, uplift: PartialFactors) -> Iterator[Check]:
        # Piles that are given no weight have no buoyancy that could pull them by itself.
        if self.N.min() < 0 or (self.pile.unit_weight and self._pull(self.N).max() > 0):
            yield self._check("tension" + suffix, "7.6.3", _Axial._tension)
            if self.pile.count > 1 and self._pull_on_block().max() > 0:
                sides = partial(_Axial._block_uplift, uplift=uplift)
                yield self._check("block uplift" + suffix, "7.6.3.1", sides)

    def _ground_of_block(self, short_term: bool) -> Resistance:
        if short_term == self.short_term:
            return self.ground
        return Resistance(self.at, self.pile, self.ground.f, short_term)

    def _block(self, layer: int | None, short_term: bool) -> Sides:
        """On a lower layer by its index, or else at the tips.

        One pile, or one of raked rows, has its own shaft in place of the sides of a block.
        """
        at, cap, ground = self.at, self.cap, self._ground_of_block(short_term)
        if self.pile.count == 1:
            V, sides, eccentricities = self._compression_load(), self.Rs, [0.0, 0.0]
        else:
            V = cap.combination(at).total("V")
            V = self._with_drag(V, self.pile.count, "F_c_d", "design load on the block")
            sides = block_sides(ground)
            # The moments that the piles carry by axial force reach the base. Bending does not.
            eccentricities = [
                step(
                    unless_zero(cap.moment(at, axis) / np.maximum(V, 1e-9)),
                    f"e_{along}",
                    f"eccentricity of that load along {along}",
                    "m",
                )
                for axis, along in enumerate("xy")
            ]
        base = block_base(ground, layer, *eccentricities)
        return Sides(V, self._design_resistance(base=base, shaft=sides))

    def on_lower_layer(self, name: str, top: float) -> Check:
        """On the layer that starts at a depth in m."""
        layer = int(self.ground.soil.index_at(top))
        sides = partial(_Axial._block, layer=layer, short_term=self.short_term)
        return self._check(name, "7.6.2.1", sides, where=f", at {top:g} m")

    def at_the_tips(self, uplift: PartialFactors) -> tuple[Row, list[Check], Diagram]:
        pile, tip = self.pile, self.ground.tip
        suffix = " undrained" if self.short_term else ""
        compression = self._check("compression" + suffix, "7.6.2", _Axial._compression)
        checks = [compression, *self._tension_checks(suffix, uplift)]
        row = {"V": compression.demand, "stress_tip": tip.stress, "qb": tip.resistance}
        row |= {"Rb": self.Rb, "Rs": self.Rs, "R": compression.capacity}
        row |= {"drag": self.drag} if self.drag else {}
        if len(checks) > 1:
            row |= {"N_min": -checks[1].demand, "R_tension": checks[1].capacity}
        # The SPT rule has one situation for both terms, and a block in clay fails in the short one.
        short_term = self.short_term or pile.method == "spt"
        if pile.count > 1 and self.ground.soil.layer_at(pile.tip).is_undrained(short_term):
            sides = partial(_Axial._block, layer=None, short_term=short_term)
            checks.append(self._check("block failure", "7.6.2.1", sides))
            ground = self._ground_of_block(short_term)
            centric = float(block_base(ground, None, 0.0, 0.0)) + block_sides(ground)
            singly = pile.count * (self.Rb + self.Rs)
            row |= {"R_block": centric} | ({"efficiency": centric / singly} if singly else {})
        z = np.linspace(self.ground.head, pile.tip - 1e-6, 200)
        friction = self.ground.shaft.diagram.at(z) - self.ground.drag.diagram.at(z)
        return row, checks, Diagram("shaft friction [kPa]", z, {"": friction})


def axial_checks(
    cap: LoadedCap, *, short_term: bool, uplift: PartialFactors
) -> tuple[Row, list[Check], Diagram]:
    """Each rake ends at its own depth. The values are of the one that governs compression.

    `uplift` holds the factors of UPL.
    """
    rakes = [_Axial(EVERYWHERE, cap, rake, short_term) for rake in cap.group.pile.upright]
    by_rake = [axial.at_the_tips(uplift) for axial in rakes]
    kept = _worst_of_each(check for _, checks, _ in by_rake for check in checks)
    row, _, diagram = next(item for item in by_rake if item[1][0] is kept[0])
    for values, checks, _ in by_rake:
        if "N_min" in values and checks[1] in kept:
            row = row | {key: values[key] for key in ("N_min", "R_tension")}
    if (pull := max(axial.pull_on_head for axial in rakes)) > _ROUNDING:
        row = row | {"T_head": pull}
    return row, kept, diagram


def lower_layer_checks(cap: LoadedCap) -> list[Check]:
    """The worst of the weaker layers under the tips, however deep, drained and undrained."""
    group, soil, checks = cap.group, cap.group.soil, []
    if group.pile.method != "spt":
        soil = soil.with_spt_as_clay()
    for rake, pile in group.pile.upright.items():
        for top in group.soil.weaker_below(pile.tip):
            for short_term in soil.situations(pile.head_depth, top + 1e-3):
                name = "bearing of a lower layer"
                if soil.layer_at(top).is_undrained(short_term):
                    name += " undrained"
                checks.append(_Axial(EVERYWHERE, cap, rake, short_term).on_lower_layer(name, top))
    return _worst_of_each(checks)
