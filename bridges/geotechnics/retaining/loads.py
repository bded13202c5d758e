"""The loads on the base of a retaining wall, in one case."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial, reduce
from itertools import product

import numpy as np

from loads.earth.actions import (
    NO_ALTERNATIVES,
    ActionComponent,
    Alternatives,
    Combos,
    combos,
    given_load,
    joined,
    source_of,
)
from loads.earth.factors import given_factors
from loads.earth.pieces import (
    Thrust,
    resultant,
    water_pieces,
)
from loads.earth.pressure import Pressure
from loads.earth.quake import westergaard
from models.core.checks import Check
from models.core.working import EVERYWHERE, Place, altered, step, tagged, total, unless_zero
from models.core.working.scalars import tan
from models.geotechnics.approaches import PartialFactors, in_degrees

from ..base.checks import BaseChecks
from ..base.loaded import given_kh
from ..base.shape import Base
from ..base.uplift import uplift_check
from ..base.wall import Behind, WallBaseChecks
from ..bridge_loads.from_deck import DeckLoads
from ..bridge_loads.seat import Seat
from ..earthquake import SLIDES, Shaking
from ..result import Row
from .inputs import RetainingWall
from .thrust import WallThrust
from .weights import (
    Weight,
    as_source,
    front_and_uplift,
    of_fill,
    of_soil_on_toe,
    of_surcharge,
    of_wall,
)


class WallCase(WallThrust):
    """Sources are about the centre of the base, with their x towards the toe.

    Args:
        short_term: Whether the layers of the fill that have both strengths count by cu.
        foundation: The weight per metre of what the wall stands on, in place of that of its own
            base slab. It is the first source.
        at: If it is shown, `wall` and `f` hold terms, and so do the sources.
    """

    def __init__(
        self,
        wall: RetainingWall,
        case: str,
        f: PartialFactors,
        deck: DeckLoads | None,
        short_term: bool = False,
        *,
        foundation: ActionComponent | None = None,
        at: Place = EVERYWHERE,
    ) -> None:
        super().__init__(wall, case, f, short_term=short_term)
        self.at = at
        self.foundation = foundation
        self.deck = deck
        self.warnings = list[str]()
        self.row: Row = {}
        self.cracked_to_base = False
        """Whether the water in a crack reaches the underside, once it is checked."""

    def given(self, at: Place) -> "WallCase":
        """The same case with the terms of a working, if one is being written."""
        if not at.shown:
            return self
        return WallCase(
            self.wall.given(at),
            self.case,
            given_factors(at, self.f, self.case),
            self.deck,
            self.short_term,
            foundation=self.foundation,
            at=at,
        )

    def _weights(self, q: float) -> dict[str, list[Weight]]:
        """By the name of their source, the wall first. `q` is a surcharge that counts as one."""
        wall = self.wall
        own = list(of_wall(wall, with_slab=not self.foundation))
        weights = {"wall" if self.foundation else "weight": own}
        if wall.heel > 0:
            weights["fill"] = list(of_fill(wall))
            if q:
                weights["surcharge on the heel"] = [of_surcharge(wall, q)]
        return weights

    def _each_weight(self, q: float) -> list[Weight]:
        return [weight for weights in self._weights(q).values() for weight in weights]

    def _on_toe(self, gravity: float) -> list[ActionComponent]:
        """`gravity` is the factor on weights in an earthquake."""
        weights = of_soil_on_toe(self.at, self.wall, base_of(self.wall))
        shaken = [weight._replace(V=gravity * weight.V) for weight in weights]
        return [as_source("soil on the toe", shaken)] if shaken else []

    def _water(self) -> ActionComponent:
        """Behind, in front, on the wall and under its base."""
        pieces = water_pieces(self.fill, self.H, slope=tan(self.eta))
        thrust = resultant(pieces, depth=self.H, name="w", what="the water behind")
        back = self._thrust("water", thrust)
        rest = front_and_uplift(self.at, self.wall, u_back=pieces[0].lower if pieces else 0.0)
        forces = ("V", "Hx", "My", "Vx", "buoyancy")
        return replace(
            back, **{key: total((getattr(back, key), getattr(rest, key))) for key in forces}
        )

    def sources(
        self, quake: Shaking | None, up: bool, present: float = 0.0
    ) -> list[ActionComponent]:
        """`present` is the surcharge in the earthquake."""
        wall, top = self.wall, self.fill.layer_at(0)
        earth, in_cracks, cracks = self._pressure(present)
        self.row = {"phi_fill": in_degrees(self.angles(top)[0]), "Ka": self.law(top)[0].K}
        if wall.method == "at_rest":
            self.row["K0"] = self.row["Ka"]
        self.row |= {"Ea": math.hypot(earth.force, earth.downward)}
        if in_cracks.force:
            self.row["P_crack"] = in_cracks.force
            self.cracked_to_base |= bool(Pressure.of(cracks).at(np.array([self.H - 1e-6])).any())
        actions = [self.foundation] if self.foundation else []
        for number, (name, weights) in enumerate(self._weights(present).items()):
            actions.append(as_source(name, weights, ground=number > 0))
        thrust = earth.plus(in_cracks)
        actions.append(self._thrust("thrust", thrust))
        if (water := self._water()).V or water.Hx:
            actions.append(water)
        if wall.surcharge and not quake:
            actions += (replace(source, variable=True) for source in self._surcharges(thrust))
        if quake:
            actions.append(self._shaken(quake, up, present))
        for number, load in enumerate(wall.loads, 1):
            load = given_load(self.at, load, number, per_metre=True)
            actions.append(source_of(load, number, wall.total_height, wall.top_offset))
        return actions

    def _surcharges(self, without: Thrust) -> Iterator[ActionComponent]:
        """What it adds to the thrust, and its weight on the heel."""
        q = self.wall.surcharge
        earth, in_cracks, _ = self._pressure(q)
        yield self._thrust("surcharge", earth.plus(in_cracks).less(without))
        if self.wall.heel > 0:
            yield as_source("surcharge on the heel", [of_surcharge(self.wall, q)])

    def _shaken(self, shaking: Shaking, up: bool, q: float) -> ActionComponent:
        """The added thrust, the free water, and the inertia of the wall and what is on its heel."""
        quake = shaking.wall
        added = self.added_thrust(self.fill, self.H, quake, up, q)
        if added.unbounded:
            self.warnings.append(SLIDES)
        self.row |= {"kh": quake.kh, "K_seismic": added.K, "P_seismic": added.horizontal}
        down = step(unless_zero(added.downward), "Delta_P_v", "its downward part", "kN/m")
        thrust = Thrust(added.horizontal, down, added.moment, down * self.H / 2)
        source = self._thrust("earthquake", thrust)
        water, lever = self.free_water(shaking)
        if water:
            self.row["P_free_water"] = water
        weights = self._each_weight(q)
        W = step(total(each.V for each in weights), "W_E", "seismic weight", "kN/m")
        kv = -quake.kv if up else quake.kv
        tipping = quake.kh * total(each.V * each.y for each in weights)
        return replace(
            source,
            V=total((source.V, kv * W)),
            Hx=total((source.Hx, quake.kh * W, water)),
            My=total((source.My, tipping, water * lever)),
            Vx=total((source.Vx, kv * total(each.V * each.x for each in weights))),
        )

    def free_water(self, shaking: Shaking) -> tuple[float, float]:
        """The pull of the open water in front in kN/m, and its height above the underside in m.

        EN 1998-5:2004, E.8, which takes r = 1.
        """
        wall = self.wall
        depth = min(max(wall.overdig - wall.soil.water, 0), wall.height + wall.overdig)
        force, lever = westergaard(shaking.ground.kh, wall.soil.gamma_water, depth)
        return force, wall.depth - wall.overdig + lever

    def shaken_weight(self) -> tuple[float, float]:
        """Of the wall and the fill on its heel in kN/m, and its height above the underside in m."""
        weights = self._each_weight(0)
        whole = total(each.V for each in weights)
        return whole, total(each.V * each.y for each in weights) / whole

    def seat(self, deck: DeckLoads) -> Seat:
        """The middle of the wall's top."""
        return Seat(
            height=self.wall.total_height,
            offset=self.wall.top_offset,
            sense=deck.towards_span,
            length=self.wall.length or 1.0,
            working=lambda at: self.given(at).seat(deck),
        )

    def deck_on_top(self) -> Alternatives:
        """The deck's loads per metre, about the middle of the wall's top."""
        if not self.deck:
            return NO_ALTERNATIVES
        return self.deck.choices(self.case, replace(self.seat(self.deck), height=0.0, offset=0.0))

    def _all_sources(
        self, quake: Shaking | None, *, up: bool, surcharged: bool
    ) -> tuple[list[ActionComponent], list[ActionComponent]]:
        """Those that always act, and the soil on the toe."""
        present = self.wall.surcharge_psi2 * self.wall.surcharge if surcharged else 0.0
        gravity = quake.wall.gravity(up) if quake else 1.0
        return self.sources(quake, up, present), self._on_toe(gravity)

    def _with_working(
        self, quake: Shaking | None, *, up: bool, surcharged: bool
    ) -> tuple[list[ActionComponent], list[ActionComponent]]:
        """`_all_sources`, each of which can give its formulas later."""
        sources, on_toe = self._all_sources(quake, up=up, surcharged=surcharged)

        def written(at: Place) -> list[ActionComponent]:
            shaking = quake and _given_shaking(at, quake)
            always, toe = self.given(at)._all_sources(shaking, up=up, surcharged=surcharged)
            return [*always, *toe]

        once = cache(written)

        def one(index: int, at: Place) -> ActionComponent:
            return once(at)[index]

        every = [
            source if source is self.foundation else replace(source, working=partial(one, index))
            for index, source in enumerate([*sources, *on_toe])
        ]
        return every[: len(sources)], every[len(sources) :]

    def combinations(self, quake: Shaking | None) -> Combos:
        """With the vertical earthquake both ways, and the surcharge in it there and not.

        The soil on the toe is not relied on, so each is tried without and with it.
        `row` is left with the greatest seismic increase of the thrust.
        """
        wall = self.wall
        choices = (
            self.deck.choices(self.case, self.seat(self.deck)) if self.deck else NO_ALTERNATIVES
        )
        surcharges = (False, True) if wall.surcharge_psi2 * wall.surcharge else (False,)
        parts, rows = [], []
        for surcharged, up in product(surcharges, (False, True)) if quake else [(False, False)]:
            sources, on_toe = self._with_working(quake, up=up, surcharged=surcharged)
            parts.append(combos(sources, self.f, choices, bool(quake)))
            if on_toe:
                parts.append(combos([*sources, *on_toe], self.f, choices, bool(quake)))
            rows.append(self.row)
        self.row = max(rows, key=lambda row: row.get("P_seismic", 0))
        return reduce(joined, parts)

    def in_both_terms(self, quake: Shaking | None) -> Combos:
        """With the fill drained, and undrained too if it has both strengths."""
        wall, loads = self.wall, self.combinations(quake)
        if has_short_term(wall):
            short = WallCase(
                wall, self.case, self.f, self.deck, short_term=True, foundation=self.foundation
            )
            loads = joined(loads, short.combinations(quake))
            thrusts = (key for key in ("Ea", "P_crack", "P_seismic") if key in short.row)
            self.row |= {f"{key}_undrained": short.row[key] for key in thrusts}
            self.warnings += short.warnings
            self.cracked_to_base |= short.cracked_to_base
        return loads

    def _behind(self, *, shaken: bool) -> Behind:
        wall = self.wall
        return Behind(
            effective=self.fill.effective_stress_at(self.H) + unless_zero(self._slope_load()),
            water=self.fill.pore_pressure_at(self.H),
            variable=wall.surcharge * (wall.surcharge_psi2 if shaken else 1),
            working=lambda at: self.given(at)._behind(shaken=shaken),
        )

    def checked(self, quake: Shaking | None) -> BaseChecks:
        wall = self.wall
        loads = self.in_both_terms(quake)
        kh = quake.ground if quake else 0.0
        behind = self._behind(shaken=bool(quake))
        return WallBaseChecks(
            wall.name, self.case, base_of(wall), loads, self.f, behind=behind, kh=kh
        )

    def uplift(self, factors: PartialFactors) -> Iterator[Check]:
        """UPL in kN/m, with the deck's loads of this case, which should be EQU.

        The wall and the fill on its heel hold it; other soil and the wall friction do not.
        """

        def forces(at: Place) -> tuple[float, float]:
            case = self.given(at)
            return -case._water().V, total(weight.V for weight in case._each_weight(0))

        water, weight = forces(EVERYWHERE)
        return uplift_check(
            self.wall.name,
            factors=factors,
            water=water,
            weight=weight,
            working=forces,
            loads=self.wall.loads,
            deck=self.deck_on_top(),
            per_metre=True,
        )

    def _slope_load(self) -> float:
        """The mean weight of the slope over a width as great as the wall's height, in kPa."""
        return (self.fill.layers[0].gamma or 0) * self.H * tan(self.beta) / 2

    def angles_of_fill(self, at: Place) -> Iterator[float]:
        """As terms: those that decide whether the fill can stand."""
        case = self.given(at)
        yield from (case.beta, case.eta)
        for number, stratum in enumerate(case.fill.strata(0.0, case.H, dry=True), 1):
            for angle in case.angles(stratum.layer):
                yield tagged(angle, str(number), f"from {stratum.top:.3g} m deep")


def _given_shaking(at: Place, shaking: Shaking) -> Shaking:
    """With terms for the coefficients of the wall and of the ground."""
    wall = shaking.wall.given(at, source="retaining_walls.seismic")
    wall = altered(wall, kh=unless_zero(wall.kh), kv=unless_zero(wall.kv))
    ground = altered(shaking.ground, kh=given_kh(at, shaking.ground))
    return replace(shaking, wall=wall, ground=ground)


def has_short_term(wall: RetainingWall) -> bool:
    """Whether its fill is taken undrained too. A slope without friction has no coefficient."""
    return len(wall.fill.situations(0, wall.back_height)) > 1 and not wall.slope


def base_of(wall: RetainingWall) -> Base:
    soil = wall.soil.dug_to(wall.overdig, wall.wet_soil.water_depth)
    depth = wall.depth - wall.overdig
    if wall.overdig:
        depth = step(depth, "D_d", "depth of the underside after that excavation", "m")
    return Base(
        soil=soil,
        size=(wall.B, wall.length or math.inf),
        depth=depth,
        per_metre=True,
        working=lambda at: base_of(wall.given(at)),
        **wall.options,
    )
