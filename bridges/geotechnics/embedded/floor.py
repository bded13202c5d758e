"""Heave and uplift of the floor of a pit. EN 1997-1:2004, 2.4.7.4 and 2.4.7.5."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby, takewhile

from loads.earth.factors import given_factors
from models.codes.eurocode import Eurocode
from models.core.checks import Check, worst_first
from models.core.working import EVERYWHERE, Place, Sides, renamed, step

from .faces import Face
from .pit import Pit, is_described

_TOTAL, _EFFECTIVE, _UPLIFT = "EN 1997-1 (2.9a)", "EN 1997-1 (2.9b)", "EN 1997-1 (2.8)"


def _front(pit: Pit) -> Face:
    return Face.in_front(pit.soil, dig=pit.dig, water=pit.water_front)


def _excess_pressure(at: Place, pit: Pit) -> float:
    """Over still water in kPa, on the underside of Terzaghi's prism."""
    head = step(pit.water_front - pit.soil.water, "Delta_h", "difference in head", "m")
    lost = pit.head_lost
    if lost is None:
        meaning = "share of the head that is lost on the way to the prism"
        lost = at.given(0.5, "r_h", meaning, source="taken as half, without a flow net")
    excess = pit.soil.gamma_water * head * (1 - lost)
    return step(excess, "Delta_u", "excess pore pressure under Terzaghi's prism", "kPa")


@dataclass(frozen=True, eq=False)
class Floor:
    """That of the pit of a wall."""

    part: str
    code: Eurocode
    pit_at: Callable[[Place], Pit]
    """Gives the pit, with the wall's inputs as terms where a working is written."""

    @cached_property
    def pit(self) -> Pit:
        return self.pit_at(EVERYWHERE)

    def _factors(self, at: Place, case: str) -> tuple[float, float]:
        f = given_factors(at, self.code.partial_factors(case), case)
        return (
            renamed(f.G, "gamma_G_dst", "partial factor on destabilising permanent actions"),
            renamed(f.G_favourable, "gamma_G_stb", "partial factor on stabilising ones"),
        )

    def _heave(self, at: Place) -> Sides:
        pit, (adverse, favourable) = self.pit_at(at), self._factors(at, "HYD")
        d = step(pit.toe - pit.dig, "d", "depth of the prism, which is half as wide", "m")
        stress = _front(pit).effective_stress(pit.toe)
        stress = step(stress, "sigma_prime_v", "submerged weight of the ground at the toe", "kPa")
        force, weight = adverse * _excess_pressure(at, pit) * d / 2, favourable * stress * d / 2
        return Sides(
            step(force, "S_dst_d", "design seepage force", "kN/m", clause=_EFFECTIVE),
            step(weight, "G_prime_stb_d", "design submerged weight", "kN/m", clause=_EFFECTIVE),
        )

    def _heave_in_total_stress(self, at: Place) -> Sides:
        pit, (adverse, favourable) = self.pit_at(at), self._factors(at, "HYD")
        front = _front(pit)
        still = front.soil.pore_pressure_at(pit.toe)
        still = step(still, "u_0", "pressure of still water at the toe, in front", "kPa")
        stress = step(front.total_stress(pit.toe), "sigma_v", "total stress there", "kPa")
        pressure = adverse * (still + _excess_pressure(at, pit))
        return Sides(
            step(pressure, "u_dst_d", "design pore pressure", "kPa", clause=_TOTAL),
            step(favourable * stress, "sigma_stb_d", "design total stress", "kPa", clause=_TOTAL),
        )

    def heave(self) -> list[Check]:
        """On Terzaghi's prism, in effective and in total stresses."""
        pit = self.pit
        if not pit.soil.water < pit.water_front < pit.toe:
            return []
        check = partial(Check.of, part=self.part, case="HYD", clause="EN 1997-1 2.4.7.5")
        return [
            check(self._heave, check="heave", unit="kN/m"),
            check(self._heave_in_total_stress, check="heave in total stress", unit="kPa"),
        ]

    def _aquifers(self) -> Iterator[int]:
        """The first layer of each stretch of pervious ground under clay that is not cut off.

        Clay is any layer with cu. The wall cuts a stretch off if it ends in the clay below it.
        Water that stands in the pit below the top of an aquifer shows that this is pumped.
        """
        pit, tops = self.pit, self.pit.soil.tops
        layers = enumerate(takewhile(is_described, pit.soil.layers))
        stretches = groupby(layers, lambda pair: pair[1].cu is None)
        firsts = [(next(stretch)[0], pervious) for pervious, stretch in stretches]
        bottoms = [*(tops[first] for first, _ in firsts[1:]), math.inf]
        for (first, pervious), bottom in zip(firsts, bottoms, strict=True):
            if pervious and tops[first] > max(pit.dig, pit.water_front) and pit.toe <= bottom:
                yield first

    def _uplift(self, at: Place, aquifer: int) -> Sides:
        pit, (adverse, favourable) = self.pit_at(at), self._factors(at, "UPL")
        top = step(pit.soil.top_of(aquifer), "z_aq", "depth of the top of the aquifer", "m")
        pressure = pit.soil.pore_pressure_at(top)
        pressure = step(pressure, "u", "pore pressure there, at the head behind the wall", "kPa")
        weight = _front(pit).total_stress(top)
        weight = step(weight, "sigma_v", "weight of the ground and water above it", "kPa")
        return Sides(
            step(adverse * pressure, "u_dst_d", "design uplift", "kPa", clause=_UPLIFT),
            step(favourable * weight, "sigma_stb_d", "design weight", "kPa", clause=_UPLIFT),
        )

    @cached_property
    def _unrelieved(self) -> list[Check]:
        soil = self.pit.soil
        if soil.water >= self.pit.water_front:
            return []
        checks = (
            Check.of(
                partial(self._uplift, aquifer=aquifer),
                part=self.part,
                check="uplift of the floor",
                case=f"UPL, at {soil.tops[aquifer]:g} m",
                clause="EN 1997-1 2.4.7.4",
                unit="kPa",
            )
            for aquifer in self._aquifers()
        )
        return worst_first(checks)[:1]

    def checks(self) -> list[Check]:
        """Heave, and uplift of the ground above the worst aquifer, without friction on the wall."""
        return [*self.heave(), *([] if self.pit.relief_wells else self._unrelieved)]

    def warnings(self) -> Iterator[str]:
        """What relief wells would do, or are relied on to do."""
        if self.pit.relief_wells and self._unrelieved:
            yield (
                "Its floor is not checked for uplift: with relief_wells, the head under the clay "
                "must be kept at that of the water in the pit."
            )
        elif self.pit.relief_wells:
            yield "relief_wells has no effect, since no water presses under a clay floor."
        elif not all(check.passed for check in self._unrelieved):
            yield (
                "The water under its clay floor can lift it. Cut that ground off with the wall, "
                "or lower its head and give relief_wells = true."
            )
