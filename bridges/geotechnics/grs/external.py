"""A reinforced soil abutment as one rigid block: bearing, sliding, overturning and uplift."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np

from loads.earth.actions import NO_ALTERNATIVES, ActionComponent, Alternatives, Combos, joined
from loads.earth.coefficients import ACTIVE, rankine
from loads.earth.quake import Quake, seismic_thrust, westergaard
from models.codes.eurocode import Eurocode
from models.core.checks import Check, worst_check, worst_first
from models.geotechnics.approaches import PartialFactors

from ..base.checks import BaseChecks
from ..base.shape import Base
from ..base.uplift import uplift_check
from ..base.wall import Behind, WallBaseChecks
from ..bridge_loads.from_deck import DeckLoads
from ..bridge_loads.seat import Seat
from ..bridge_loads.support_forces import factors_under_deck
from ..earthquake import SLIDES
from ..result import Row
from .internal import Internal

_CONCRETE = 25.0  # kN/m³
_CASES = ("I", "II", "II-noQ")
_NOT_ON_THE_GRIDS = ("base", "facing")


def _is_worse(check: Check, others: list[Check]) -> bool:
    """Than each other one of its name."""
    return worst_first([*(c for c in others if c.check == check.check), check])[0] is check


class Block:
    """Sources are per metre, about the centre of the base, with their x towards the toe."""

    def __init__(self, loads: Internal, code: Eurocode, deck: DeckLoads | None) -> None:
        self.loads = loads
        self.code = code
        self.deck = deck.without_launch() if deck else None
        self.wall = wall = loads.wall
        self.flood = max(-wall.soil.water, 0.0)
        """The depth of the open water, in m. It buoys the block, and adds to no resistance."""
        soil = wall.soil.replace(water_depth=0.0) if self.flood else wall.soil
        self.base = Base(soil, (wall.base.width, wall.length), wall.base.depth, per_metre=True)
        self.warnings = list[str]()
        self.under_the_base = list[BaseChecks]()
        """Each case whose sliding under the base has been checked."""
        self.traffic_scale = 1.0
        """On each γQ, so that set A1 has the abutment's own."""
        if wall.traffic_factor:
            self.traffic_scale = wall.traffic_factor / code.partial_factors("DA2").Q

    def _from_deck(self, seismic: bool) -> Alternatives:
        """Characteristic, or those of the earthquake."""
        if self.deck is None or (seismic and not self.deck.study):
            return NO_ALTERNATIVES
        seat = Seat(sense=self.deck.towards_span, length=self.wall.loaded_length)
        return self.deck.choices("seismic" if seismic else "characteristic", seat)

    def deck_push(self, seismic: bool) -> tuple[float, float]:
        """The greatest forces of its support on the seat, towards the toe and across, in kN/m."""
        choices = self._from_deck(seismic)
        towards_toe = choices.force("Hx").max(initial=0)
        across = np.abs(choices.force("Hy")).max(initial=0)
        return float(towards_toe), float(across)

    def _deck_changes(self, seismic: bool) -> tuple[float, float]:
        """The least and the most that its support adds to the permanent pressure, in kN/m."""
        if self.wall.pressures.deck is not None:
            return 0.0, 0.0
        permanent = self.loads.deck * self.wall.seat
        changes = self._from_deck(seismic).force("V") - permanent
        return float(changes.min(initial=0)), float(changes.max(initial=0))

    def _weight(
        self, name: str, V: float, from_rear: float, *, variable: bool = False, ground: bool = False
    ) -> ActionComponent:
        Vx = V * (from_rear - self.wall.base.width / 2)
        return ActionComponent(name, V, Vx=Vx, variable=variable, ground=ground)

    def _height(self, at_base: bool) -> float:
        return self.wall.H + (self.wall.base.depth if at_base else 0)

    def sources(self, f: PartialFactors, at_base: bool) -> list[ActionComponent]:
        """Without water. With `at_base` the thrust reaches down to founding level."""
        loads, wall, pad, weight = self.loads, self.wall, self.wall.base, self._weight
        retained, h = wall.retained.layers[0], self._height(at_base)
        Ka, seat = rankine(ACTIVE, f.angle(retained.phi or 0)).weight, wall.rear + wall.seat / 2

        def thrust(name: str, H: float, arm: float, variable: bool = False) -> ActionComponent:
            return ActionComponent(name, Hx=H, My=H * arm, variable=variable, ground=True)

        facing = wall.width - wall.facing / 2 if at_base else pad.width / 2
        actions = [
            weight("base", wall.fill.gamma * pad.depth * pad.width, pad.width / 2, ground=True),
            weight("facing", _CONCRETE * wall.facing * wall.height, facing),
            weight("fill", wall.fill.gamma * wall.H * wall.B, wall.B / 2, ground=True),
            weight("deck", loads.deck * wall.seat, seat),
            weight("deck traffic", loads.deck_traffic * wall.seat, seat, variable=True),
            weight("road base", loads.road_base * wall.rear, wall.rear / 2, ground=True),
            weight(
                "traffic", loads.fill_traffic * wall.rear, wall.rear / 2, variable=True, ground=True
            ),
            thrust("fill thrust", (retained.gamma or 0) * Ka * h**2 / 2, h / 3),
            thrust("road thrust", loads.road_base * Ka * h, h / 2),
            thrust("traffic thrust", loads.fill_traffic * Ka * h, h / 2, True),
        ]
        Hx, Hy = self.deck_push(seismic=False)
        if Hx or Hy:
            actions.append(ActionComponent("deck's push", 0, Hx, Hy, Hy * h, Hx * h, variable=True))
        if relief := self._deck_changes(seismic=False)[0]:
            actions.append(weight("deck's relief", relief, seat, variable=True))
        return actions

    def _uplift(self, under_base: bool) -> ActionComponent:
        """The weight of the water that the fill displaces, and with `under_base` facing and pad.

        That is the pressure from below, less the water on the pad's toe and on the block.
        """
        wall, gamma = self.wall, self.wall.soil.gamma_water
        fill = gamma * min(self.flood, wall.H) * wall.B
        lifted, pad = [self._weight("fill", -fill, wall.B / 2)], 0.0
        if under_base:
            facing = gamma * min(self.flood, wall.height) * wall.facing
            lifted.append(self._weight("facing", -facing, wall.width - wall.facing / 2))
            pad = wall.base.width * float(self.base.soil.pore_pressure(wall.base.depth))
        return ActionComponent(
            "uplift",
            V=sum(part.V for part in lifted) - pad,
            Vx=sum(part.Vx for part in lifted),
            buoyancy=pad,
            ground=True,
        )

    def _floating(self) -> Iterator[Check]:
        """UPL in kN/m, of the block with its pad, the road base and the deck's least load."""
        wall = self.wall
        sources = self.sources(PartialFactors(), at_base=True)
        weights = {source.name: source.V for source in sources if not source.variable}
        deck = NO_ALTERNATIVES
        if self.deck and wall.pressures.deck is None:
            deck = self.deck.choices("EQU", Seat(length=wall.loaded_length))
            del weights["deck"]
        return uplift_check(
            wall.name,
            factors=self.code.partial_factors("UPL"),
            water=-self._uplift(under_base=True).V,
            weight=sum(weights.values()),
            loads=(),
            deck=deck,
            per_metre=True,
        )

    def _factors(self, case: str) -> PartialFactors:
        """Those of a design approach. The wall's `traffic_factor` wins over the deck's."""
        of_case = self.code.partial_factors(case)
        if self.deck is None:
            return of_case
        raised = factors_under_deck(case, code=self.code, actions=self.deck.actions)
        return raised.replace(Q=of_case.Q) if self.wall.traffic_factor else raised

    def _adverse(self, source: ActionComponent, f: PartialFactors) -> float:
        if source.variable:
            return self.traffic_scale * (f.Q_ground if source.ground else f.Q)
        return f.G_ground if source.ground else f.G

    def _favourable(self, source: ActionComponent, f: PartialFactors) -> float:
        """The weight of a support's deck has its own γG,inf as well, as on a footing."""
        if source.name == "deck" and self.deck is not None:
            return f.G_favourable * self.deck.actions.factors.G_inf
        return f.G_favourable

    def _one_case(self, sources: list[ActionComponent], f: PartialFactors, which: str) -> Combos:
        """I has the least weight, II the most, and II-noQ no traffic."""

        def factor(s: ActionComponent) -> float:
            if s.variable:
                present = (which == "II" and s.V >= 0) or (which == "I" and s.V <= 0)
                return self._adverse(s, f) if present else 0.0
            return self._favourable(s, f) if which == "I" and s.V else self._adverse(s, f)

        factors = np.array([list(map(factor, sources))])
        return Combos(sources, factors, [""], f.G_favourable, label=which)

    def _every_mix(
        self, sources: list[ActionComponent], f: PartialFactors, *, seismic: bool = False
    ) -> Combos:
        """Each permanent source adverse and favourable, and each variable one there and not.

        The water may sink, so its uplift may be absent too.
        """
        sources = [s for s in sources if s.V or s.Hx or s.Hy]

        def options(s: ActionComponent) -> dict[float, None]:
            if s.name == "uplift":
                return dict.fromkeys((f.G_favourable, 0.0))
            favourable = f.G_favourable if seismic else self._favourable(s, f)
            return dict.fromkeys((self._adverse(s, f), 0.0 if s.variable else favourable))

        factors = np.array(list(product(*map(options, sources))))
        return Combos(sources, factors, [""] * len(factors), f.G_favourable)

    def _behind(self, case: str) -> Behind:
        """The retained fill stands on the ground, beside the pad. An earthquake has no traffic."""
        wall, loads = self.wall, self.loads
        fill = float(wall.retained.total_stress(wall.H)) + loads.road_base
        return Behind(
            effective=fill + float(wall.soil.effective_stress(wall.base.depth)),
            water=0.0,
            variable=0.0 if case == "seismic" else self.traffic_scale * loads.fill_traffic,
        )

    def _sliding(
        self, case: str, f: PartialFactors, on_top: Combos, under: Combos, *, kh: float = 0.0
    ) -> tuple[Row, list[Check]]:
        """On the top of the pad, where the fill rests on a grid; and under the pad."""
        wall = self.wall
        H, V = np.hypot(on_top.total("Hx"), on_top.total("Hy")), on_top.total("V")
        if wall.interface == "tangent":
            friction = 2 / 3 * math.tan(f.angle(wall.fill.phi))
        else:
            angle = 2 / 3 * wall.fill.phi if wall.interface == "angle" else float(wall.interface)
            friction = math.tan(f.angle(angle))
        R = np.maximum(V, 0) * friction / f.sliding
        check = worst_check(
            H,
            R,
            lambda i: f"{case}, {on_top.name(i)}",
            part=wall.name,
            check="sliding",
            clause="EN 1997-1 6.5.3",
            unit="kN/m",
        )
        base = WallBaseChecks(
            wall.name, case, self.base, under, f, behind=self._behind(case), kh=kh
        )
        below = [
            replace(c, check=c.check.replace("sliding", "sliding under the base"))
            for c in base.sliding()
        ]
        self.under_the_base.append(base)
        at = (H / np.maximum(R, 1e-30)).argmax()
        return {"H_top": float(H[at]), "V_top": float(V[at]), "R_top": float(R[at])}, [
            check,
            *below,
        ]

    def _on_top(self, sources: list[ActionComponent]) -> list[ActionComponent]:
        """Those that the fill brings down on the pad."""
        return [*(s for s in sources if s.name not in _NOT_ON_THE_GRIDS), self._uplift(False)]

    def _approach(self, case: str) -> Iterator[tuple[Row, list[Check]]]:
        """The three named cases, and then the worst of all mixes.

        That has a check of bearing or sliding only where it is worse than the three.
        """
        wall, f = self.wall, self._factors(case)
        bearing = self.sources(f, at_base=wall.bearing_model == "base")
        on_top = self._on_top(self.sources(f, at_base=False))
        under = [*self.sources(f, at_base=True), self._uplift(True)]
        named = list[Check]()
        for which in _CASES:
            base = BaseChecks(wall.name, case, self.base, self._one_case(bearing, f, which), f)
            checks = list(base.bearing(as_pressure=True))
            row, sliding = self._sliding(
                case, f, self._one_case(on_top, f, which), self._one_case(under, f, which)
            )
            if which == "I":
                checks += sliding
            named += checks
            yield base.row | row | {"case": f"{case}, {which}"}, checks
        mixes = self._every_mix([*bearing, self._uplift(True)], f)
        base = BaseChecks(wall.name, case, self.base, mixes, f)
        _, sliding = self._sliding(case, f, self._every_mix(on_top, f), self._every_mix(under, f))
        checks = [
            check
            for check in (*base.bearing(as_pressure=True), *sliding)
            if _is_worse(check, named)
        ]
        checks += [*base.eccentricity(), *base.overturning()]
        yield base.row | {"case": f"{case}, worst mix"}, checks

    def persistent(self) -> Iterator[tuple[Row, list[Check]]]:
        """The row and the checks of each case without an earthquake."""
        for case in self.code.ground_cases:
            yield from self._approach(case)
        f = self.code.partial_factors("EQU")
        bearing = self.sources(f, at_base=self.wall.bearing_model == "base")
        mixes = self._every_mix([*bearing, self._uplift(True)], f)
        base = BaseChecks(self.wall.name, "EQU", self.base, mixes, f)
        checks = [*base.overturning(), *self._floating()]
        yield base.row, checks

    def _shaken(
        self, quake: Quake, f: PartialFactors, at_base: bool, up: bool
    ) -> list[ActionComponent]:
        """The permanent sources, and what the earthquake adds. EN 1998-5:2004, 7.3.2.

        Traffic is absent, since its ψ2 is zero.
        """
        wall, h = self.wall, self._height(at_base)
        under = h - wall.H
        heights = {"base": under / 2, "facing": under + wall.height / 2, "fill": under + wall.H / 2}
        heights["road base"] = h
        if not self._from_deck(seismic=True):
            heights["deck"] = h
        kv, shaken = quake.gravity(up) - 1, []
        for s in self.sources(f, at_base):
            if not s.variable:
                H = quake.kh * s.V if s.name in heights else 0.0
                M = s.My + H * heights.get(s.name, 0)
                shaken.append(replace(s, V=s.V * (1 + kv), Vx=s.Vx * (1 + kv), Hx=s.Hx + H, My=M))
        added = seismic_thrust(
            wall.retained,
            h,
            lambda layer: (f.angle(layer.phi or 0), 0.0),
            beta=0.0,
            eta=0.0,
            quake=quake,
            up=up,
            surcharge=self.loads.road_base,
        )
        if added.unbounded:
            self.warnings.append(SLIDES)
        depth = min(self.flood, wall.H)
        water, lever = westergaard(quake.kh, wall.soil.gamma_water, depth)
        Hx, Hy = self.deck_push(seismic=True)
        least, most = self._deck_changes(seismic=True)
        return [
            *shaken,
            ActionComponent("seismic thrust", Hx=added.horizontal, My=added.moment),
            ActionComponent("free water", Hx=water, My=water * (under + lever)),
            ActionComponent("deck's earthquake", 0, Hx, Hy, Hy * h, Hx * h),
            self._weight("deck's rocking", least if up else most, wall.rear + wall.seat / 2),
        ]

    def seismic(self, quake: Quake) -> tuple[Row, list[Check]]:
        """The row and the checks of the earthquake, with its vertical part both ways."""
        f = self.code.partial_factors("seismic")
        ways = [
            (
                self._on_top(self._shaken(quake, f, False, up)),
                [*self._shaken(quake, f, True, up), self._uplift(True)],
            )
            for up in (False, True)
        ]
        on_top, under = (
            replace(
                reduce(joined, (self._every_mix(s, f, seismic=True) for s in both)),
                label="permanent",
            )
            for both in zip(*ways, strict=True)
        )
        base = BaseChecks(self.wall.name, "seismic", self.base, under, f, kh=quake.kh)
        checks = [*base.bearing(as_pressure=True), *base.eccentricity(), *base.overturning()]
        row, sliding = self._sliding("seismic", f, on_top, under, kh=quake.kh)
        return base.row | row | {"kh": quake.kh}, [*checks, *sliding]
