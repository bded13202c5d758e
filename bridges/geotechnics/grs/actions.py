"""The characteristic actions on a reinforced soil abutment as one rigid block."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

from loads.earth.actions import NO_ALTERNATIVES, ActionComponent, Alternatives
from loads.earth.coefficients import ACTIVE, rankine
from loads.earth.factors import given_factors
from loads.earth.quake import Quake, SeismicThrust, seismic_thrust, westergaard
from models.core.working import (
    EVERYWHERE,
    Place,
    is_term,
    least,
    renamed,
    step,
    tagged,
    total,
    unless_zero,
)
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.soils import Soil

from ..base.shape import Base
from ..base.wall import Behind
from ..bridge_loads.from_deck import DeckLoads
from ..bridge_loads.seat import Seat
from .pressures import Pressures

_CONCRETE = 25.0  # kN/m³
_PHI_BEHIND = ("phi_prime_d_b", "design friction angle of the retained fill")
_WEIGHTS = {
    "base": ("W_pad", "weight of the gravel pad"),
    "facing": ("W_f", "weight of the facing"),
    "fill": ("W_r", "weight of the reinforced fill"),
    "deck": ("G_b", "permanent load of the deck"),
    "deck traffic": ("Q_b", "traffic load of the deck"),
    "road base": ("G_rb", "weight of the road base on the block"),
    "traffic": ("Q_t", "traffic on the block"),
    "deck's relief": ("Delta_V_b", "relief of the deck's reaction"),
    "deck's rocking": ("Delta_V_E", "change of the deck's reaction in the earthquake"),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockActions:
    """Per metre, about the centre of the base, with their x towards the toe.

    They are numbers `EVERYWHERE`, and terms at the place of a working.
    """

    pressures: Pressures
    deck: DeckLoads | None
    case: str = "characteristic"
    factors: PartialFactors
    """Those of `case`, for the strength of the retained fill."""
    at: Place = EVERYWHERE

    def given(self, at: Place) -> "BlockActions":
        factors = given_factors(at, self.factors, self.case)
        return replace(self, pressures=self.pressures.given(at), factors=factors, at=at)

    def _with_workings(
        self, make: Callable[["BlockActions"], list[ActionComponent]]
    ) -> list[ActionComponent]:
        def written(at: Place, index: int) -> ActionComponent:
            return make(self.given(at))[index]

        return [replace(s, working=partial(written, index=n)) for n, s in enumerate(make(self))]

    @property
    def flood(self) -> float:
        """The depth of the open water, in m. It buoys the block, and adds to no resistance."""
        depth, source = max(-self.pressures.wall.soil.water, 0.0), "soil.water_depth, negated"
        return unless_zero(self.at.given(depth, "h_w", "depth of open water", "m", source=source))

    @cached_property
    def soil(self) -> Soil:
        """With any open water taken as level with its surface."""
        soil = self.pressures.wall.soil
        if not self.flood:
            return soil
        source = "open water counts as level with the ground"
        level = self.at.given(0.0, *Soil.notation["water_depth"], "m", source=source)
        return Soil.model_construct(None, **dict(soil) | {"water_depth": level})

    def base(self) -> Base:
        wall = self.pressures.wall
        base = Base(self.soil, (wall.base.width, wall.length), wall.base.depth, per_metre=True)
        if not self.at.shown:
            return replace(base, working=lambda at: self.given(at).base())
        name = "e_lim", "greatest eccentricity over the width"
        limit = self.at.given(base.eccentricity, *name, source="EN 1997-1 6.5.4")
        return replace(base, eccentricity=limit)

    def from_deck(self, seismic: bool) -> Alternatives:
        """Characteristic, or those of the earthquake."""
        if self.deck is None or (seismic and not self.deck.study):
            return NO_ALTERNATIVES
        seat = Seat(sense=self.deck.towards_span, length=float(self.pressures.wall.loaded_length))
        return self.deck.choices("seismic" if seismic else "characteristic", seat)

    def _of_deck(self, choices: Alternatives, key: str, index: int, *name: str) -> float:
        """One force of one of the deck's loads, under a symbol and a meaning."""
        force = float(choices.force(key)[index])
        if not self.at.shown or not force:
            return force
        symbol, meaning = name
        if is_term(term := choices.written(self.at, index)[key]):
            term = tagged(term, symbol.replace("_", ""), f"for the {meaning}")
            return step(term, symbol, meaning, "kN/m")
        source = f"the structural model, {choices.names[index]}"
        return self.at.given(force, symbol, meaning, "kN/m", source=source)

    def deck_push(self, seismic: bool) -> tuple[float, float]:
        """The greatest forces of its support on the seat, towards the toe and across, in kN/m."""
        if not (choices := self.from_deck(seismic)):
            return 0.0, 0.0
        along, across = int(choices.force("Hx").argmax()), int(abs(choices.force("Hy")).argmax())
        Hx = self._of_deck(choices, "Hx", along, "H_bx", "deck's greatest push to the toe")
        Hy = self._of_deck(choices, "Hy", across, "H_by", "deck's greatest push across")
        return Hx if Hx > 0 else 0.0, Hy if Hy >= 0 else -Hy

    def _deck_change(self, *, seismic: bool, up: bool) -> float:
        """The least or the most that its support adds to the permanent pressure, in kN/m."""
        loads = self.pressures
        if loads.wall.pressures.deck is not None or not (choices := self.from_deck(seismic)):
            return 0.0
        V = choices.force("V")
        index, name = (V.argmin(), "least") if up else (V.argmax(), "greatest")
        reaction = self._of_deck(choices, "V", int(index), "V_b", f"deck's {name} reaction")
        change = reaction - loads.deck * loads.wall.seat
        return change if (change < 0) == up else 0.0

    def _offset(self, V: float, from_rear: float) -> float:
        """The moment of a vertical force about the centre of the base."""
        return V * (from_rear - self.pressures.wall.base.width / 2)

    def _weight(
        self,
        name: str,
        V: float,
        from_rear: float,
        *,
        variable: bool = False,
        ground: bool = False,
        remark: str = "",
    ) -> ActionComponent:
        symbol, meaning = _WEIGHTS[name]
        V = step(V, symbol, meaning + remark, "kN/m")
        return ActionComponent(
            name, V, Vx=self._offset(V, from_rear), variable=variable, ground=ground
        )

    def _height(self, at_base: bool) -> float:
        wall = self.pressures.wall
        if not at_base:
            return wall.H
        return step(wall.H + wall.base.depth, "h", "height of the seat above founding level", "m")

    def _weights(self, at_base: bool) -> list[ActionComponent]:
        loads, wall, weight = self.pressures, self.pressures.wall, self._weight
        pad, rear = wall.base, wall.rear
        facing = wall.width - wall.facing / 2 if at_base else pad.width / 2
        remark = "" if at_base else ', which bearing_model = "top" puts at the centre of the pad'
        name = "gamma_f", "unit weight of the facing"
        concrete = self.at.given(_CONCRETE, *name, "kN/m³", source="EN 1991-1-1 Table A.1")
        return [
            weight("base", wall.fill.gamma * pad.depth * pad.width, pad.width / 2, ground=True),
            weight("facing", concrete * wall.facing * wall.height, facing, remark=remark),
            weight("fill", wall.fill.gamma * wall.H * wall.B, wall.B / 2, ground=True),
            weight("deck", loads.deck * wall.seat, wall.to_seat),
            weight("deck traffic", loads.deck_traffic * wall.seat, wall.to_seat, variable=True),
            weight("road base", loads.road_base * rear, rear / 2, ground=True),
            weight("traffic", loads.fill_traffic * rear, rear / 2, variable=True, ground=True),
        ]

    def _thrusts(self, h: float) -> list[ActionComponent]:
        """Rankine's, over a height in m."""
        loads, retained = self.pressures, self.pressures.wall.retained.layers[0]
        Ka = rankine(ACTIVE, self.factors.angle(retained.phi or 0, *_PHI_BEHIND)).weight
        Ka = renamed(Ka, "K_a_b", "active earth pressure coefficient of the retained fill")

        def thrust(name: str, symbol: str, H: float, arm: float) -> ActionComponent:
            H = step(H, symbol, name, "kN/m", clause="Rankine")
            variable = name == "traffic thrust"
            return ActionComponent(name, Hx=H, My=H * arm, variable=variable, ground=True)

        return [
            thrust("fill thrust", "P_a", (retained.gamma or 0) * Ka * h**2 / 2, h / 3),
            thrust("road thrust", "P_rb", loads.road_base * Ka * h, h / 2),
            thrust("traffic thrust", "P_t", loads.fill_traffic * Ka * h, h / 2),
        ]

    def _sources(self, at_base: bool) -> list[ActionComponent]:
        h = self._height(at_base)
        actions = [*self._weights(at_base), *self._thrusts(h)]
        Hx, Hy = self.deck_push(seismic=False)
        if Hx or Hy:
            actions.append(ActionComponent("deck's push", 0, Hx, Hy, Hy * h, Hx * h, variable=True))
        if relief := self._deck_change(seismic=False, up=True):
            lever = self.pressures.wall.to_seat
            actions.append(self._weight("deck's relief", relief, lever, variable=True))
        return actions

    def sources(self, *, at_base: bool) -> list[ActionComponent]:
        """Without water. With `at_base` the thrust reaches down to founding level."""
        return self._with_workings(lambda actions: actions._sources(at_base))

    def _uplift(self, under_base: bool) -> ActionComponent:
        wall, flood = self.pressures.wall, self.flood
        lifted, pad = [], 0.0
        if flood:
            fill = wall.soil.gamma_water * least(flood, wall.H) * wall.B
            lifted.append((step(fill, "U_r", "buoyancy of the fill", "kN/m"), wall.B / 2))
        if flood and under_base:
            facing = wall.soil.gamma_water * least(flood, wall.height) * wall.facing
            facing = step(facing, "U_f", "buoyancy of the facing", "kN/m")
            lifted.append((facing, wall.width - wall.facing / 2))
        if under_base:
            pad = wall.base.width * self.soil.pore_pressure_at(wall.base.depth)
            pad = unless_zero(step(pad, "U_pad", "buoyancy of the pad", "kN/m"))
        return ActionComponent(
            "uplift",
            V=0.0 - (total(U for U, _ in lifted) + pad),
            Vx=0.0 - total(self._offset(U, lever) for U, lever in lifted),
            buoyancy=pad,
            ground=True,
        )

    def uplift(self, *, under_base: bool) -> ActionComponent:
        """The weight of the water that the fill displaces, and with `under_base` facing and pad.

        That is the pressure from below, less the water on the pad's toe and on the block.
        """
        return self._with_workings(lambda actions: [actions._uplift(under_base)])[0]

    def against_uplift(self, *, with_deck: bool) -> tuple[float, float]:
        """The uplift, and the permanent weights that hold it down, in kN/m."""
        weights = (
            weight.V
            for weight in self._weights(at_base=True)
            if not weight.variable and (with_deck or weight.name != "deck")
        )
        uplift = self._uplift(under_base=True)
        return -uplift.V if self.flood else uplift.buoyancy, total(weights)

    def behind(self, traffic_scale: Callable[[Place], float]) -> Behind:
        """The retained fill stands on the ground, beside the pad. An earthquake has no traffic."""
        loads, wall = self.pressures, self.pressures.wall
        fill = wall.retained.total_stress_at(wall.H) + unless_zero(loads.road_base)
        return Behind(
            effective=fill + self.soil.effective_stress_at(wall.base.depth),
            water=0.0,
            variable=0.0 if self.case == "seismic" else traffic_scale(self.at) * loads.fill_traffic,
            working=lambda at: self.given(at).behind(traffic_scale),
        )

    def _given_quake(self, quake: Quake) -> Quake:
        if not self.at.shown or self.pressures.wall.seismic:
            return self.at.inputs(quake, "grs_abutments.seismic")
        return quake.given(self.at, source="ag·S/g of [seismic], by EN 1998-5 7.3.2.2")

    def seismic_thrust(self, quake: Quake, *, at_base: bool, up: bool) -> SeismicThrust:
        return seismic_thrust(
            self.pressures.wall.retained,
            self._height(at_base),
            lambda layer: (self.factors.angle(layer.phi or 0, *_PHI_BEHIND), 0.0),
            beta=0.0,
            eta=0.0,
            quake=quake,
            up=up,
            surcharge=unless_zero(self.pressures.road_base),
        )

    def _with_inertia(self, quake: Quake, at_base: bool, up: bool) -> list[ActionComponent]:
        """The permanent weights."""
        wall, h = self.pressures.wall, self._height(at_base)
        under = wall.base.depth if at_base else 0.0
        heights = {"base": under / 2, "facing": under + wall.height / 2, "fill": under + wall.H / 2}
        meaning = f"factor on weights, with the inertia {'upwards' if up else 'downwards'}"
        gravity, shaken = step(quake.gravity(up), "g_v", meaning), []
        for s in self._weights(at_base):
            if not s.variable:
                is_in_push = s.name == "deck" and self.from_deck(seismic=True)
                H = 0.0 if is_in_push else quake.kh * s.V
                H = step(H, f"F_{_WEIGHTS[s.name][0]}", f"{s.name}: horizontal inertia", "kN/m")
                M = H * heights.get(s.name, h)
                shaken.append(replace(s, V=s.V * gravity, Vx=s.Vx * gravity, Hx=H, My=M))
        return shaken

    def _shaken(self, quake: Quake, at_base: bool, up: bool) -> list[ActionComponent]:
        wall, h, quake = self.pressures.wall, self._height(at_base), self._given_quake(quake)
        under = wall.base.depth if at_base else 0.0
        added = self.seismic_thrust(quake, at_base=at_base, up=up)
        water, lever = westergaard(quake.kh, wall.soil.gamma_water, least(self.flood, wall.H))
        Hx, Hy = self.deck_push(seismic=True)
        return [
            *self._with_inertia(quake, at_base, up),
            *(thrust for thrust in self._thrusts(h) if not thrust.variable),
            ActionComponent("seismic thrust", Hx=added.horizontal, My=added.moment),
            ActionComponent("free water", Hx=water, My=water * (under + lever)),
            ActionComponent("deck's earthquake", 0, Hx, Hy, Hy * h, Hx * h),
            self._weight("deck's rocking", self._deck_change(seismic=True, up=up), wall.to_seat),
        ]

    def shaken(self, quake: Quake, *, at_base: bool, up: bool) -> list[ActionComponent]:
        """The permanent sources, and what the earthquake adds. EN 1998-5:2004, 7.3.2.

        Traffic is absent, since its ψ2 is zero.
        """
        return self._with_workings(lambda actions: actions._shaken(quake, at_base, up))
