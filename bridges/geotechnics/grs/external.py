"""A reinforced soil abutment as one rigid block: bearing, sliding, overturning and uplift."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce
from itertools import product

import numpy as np

from loads.earth.actions import NO_ALTERNATIVES, ActionComponent, Combos, joined
from loads.earth.combination import Combination
from loads.earth.factors import given_factors
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Comparison, worst_first, worst_index
from models.core.working import EVERYWHERE, Place, Sides, altered, magnitude, named, step
from models.core.working.scalars import tan
from models.geotechnics.approaches import PartialFactors

from ..base.checks import BaseChecks
from ..base.uplift import uplift_check
from ..base.wall import WallBaseChecks
from ..bridge_loads.from_deck import DeckLoads
from ..bridge_loads.seat import Seat
from ..bridge_loads.support_forces import factors_under_deck
from ..earthquake import SLIDES
from ..result import Row
from .actions import BlockActions
from .inputs import GrsAbutment
from .internal import Internal

_CASES = ("I", "II", "II-noQ")
_NOT_ON_THE_GRIDS = ("base", "facing")


def _is_worse(check: Check, others: list[Check]) -> bool:
    """Than each other one of its name."""
    return worst_first([*(c for c in others if c.check == check.check), check])[0] is check


def _friction_on_grid(wall: GrsAbutment, f: PartialFactors) -> float:
    """The design coefficient of friction between the fill and a grid."""
    if wall.interface == "tangent":
        angle = f.angle(wall.fill.phi, "phi_prime_r_d", "design friction angle of the fill")
        friction = 2 * tan(angle) / 3
    else:
        delta = wall.interface
        if isinstance(delta, str):
            delta = step(2 * wall.fill.phi / 3, *wall.notation["interface"], "°")
        friction = tan(f.angle(delta, "delta_d", "design friction angle on a grid"))
    return step(friction, "mu_d", "design coefficient of friction on a grid")


class Block:
    """Its combinations of actions and its checks, per metre."""

    def __init__(self, loads: Internal, code: Eurocode, deck: DeckLoads | None) -> None:
        self.loads = loads
        self.code = code
        self.deck = deck.without_launch() if deck else None
        self.wall = loads.wall
        self.base = self.actions().base()
        self.warnings = list[str]()
        self.under_the_base = list[BaseChecks]()
        """Each case whose sliding under the base has been checked."""
        self._scale = self.traffic_scale(EVERYWHERE)

    def actions(self, case: str = "characteristic") -> BlockActions:
        """With the design strength of the retained fill in a case."""
        factors = self.code.partial_factors(case)
        return BlockActions(pressures=self.loads, deck=self.deck, case=case, factors=factors)

    def traffic_scale(self, at: Place) -> float:
        """On each γQ, so that set A1 has the abutment's own."""
        if not (own := self.wall.given(at).traffic_factor):
            return 1.0
        name = "gamma_Q_DA2", "partial factor on variable actions in set A1"
        usual = at.given(self.code.partial_factors("DA2").Q, *name, source="the factors of DA2")
        return step(own / usual, "k_Q", "scale on the partial factors of traffic")

    def _floating(self) -> Iterator[Check]:
        """UPL in kN/m, of the block with its pad, the road base and the deck's least load."""
        wall, deck, actions = self.wall, NO_ALTERNATIVES, self.actions()
        if self.deck and wall.pressures.deck is None:
            deck = self.deck.choices("EQU", Seat(length=wall.loaded_length))

        def forces(at: Place) -> tuple[float, float]:
            return actions.given(at).against_uplift(with_deck=deck is NO_ALTERNATIVES)

        water, weight = forces(EVERYWHERE)
        return uplift_check(
            wall.name,
            factors=self.code.partial_factors("UPL"),
            water=water,
            weight=weight,
            loads=(),
            deck=deck,
            per_metre=True,
            working=forces,
        )

    def _factors(self, case: str, at: Place = EVERYWHERE) -> PartialFactors:
        """Those of a design approach. The wall's `traffic_factor` wins over the deck's."""
        of_case = given_factors(at, self.code.partial_factors(case), case)
        if self.deck is None:
            return of_case
        raised = factors_under_deck(case, code=self.code, actions=self.deck.actions, at=at)
        return altered(raised, Q=of_case.Q) if self.wall.traffic_factor else raised

    def _adverse(self, source: ActionComponent, f: PartialFactors, at: Place = EVERYWHERE) -> float:
        if not source.variable:
            return f.G_ground if source.ground else f.G
        scale = self.traffic_scale(at) if at.shown else self._scale
        symbol, whose = ("gamma_Q_t", "the fill") if source.ground else ("gamma_Q_b", "the deck")
        factor = scale * (f.Q_ground if source.ground else f.Q)
        return named(factor, symbol, f"partial factor on the traffic of {whose}")

    def _favourable(
        self, source: ActionComponent, f: PartialFactors, at: Place = EVERYWHERE
    ) -> float:
        """The weight of a support's deck has its own γG,inf as well, as on a footing."""
        if source.name != "deck" or self.deck is None:
            return f.G_favourable
        meaning = "partial factor on the deck's favourable weight"
        own = at.given(
            self.deck.actions.factors.G_inf, "gamma_G_inf", meaning, source="factors.G_inf"
        )
        return step(f.G_favourable * own, "gamma_G_b", f"{meaning}, in this case")

    def _own_factors(
        self, at: Place, source: ActionComponent, _: PartialFactors, *, case: str
    ) -> list[float]:
        f = self._factors(case, at)
        return [self._adverse(source, f, at), self._favourable(source, f, at)]

    def _one_case(self, sources: list[ActionComponent], case: str, which: str) -> Combos:
        """I has the least weight, II the most, and II-noQ no traffic."""
        f, own = self._factors(case), partial(self._own_factors, case=case)

        def factor(s: ActionComponent) -> float:
            if s.variable:
                present = (which == "II" and s.V >= 0) or (which == "I" and s.V <= 0)
                return self._adverse(s, f) if present else 0.0
            return self._favourable(s, f) if which == "I" and s.V else self._adverse(s, f)

        factors = np.array([list(map(factor, sources))])
        return Combos(sources, factors, [""], f.G_favourable, label=which, own_factors=own)

    def _every_mix(self, sources: list[ActionComponent], case: str) -> Combos:
        """Each permanent source adverse and favourable, and each variable one there and not.

        The water may sink, so its uplift may be absent too.
        """
        f, own = self._factors(case), partial(self._own_factors, case=case)
        sources = [s for s in sources if s.V or s.Hx or s.Hy]

        def options(s: ActionComponent) -> dict[float, None]:
            if s.name == "uplift":
                return dict.fromkeys((f.G_favourable, 0.0))
            favourable = f.G_favourable if case == "seismic" else self._favourable(s, f)
            return dict.fromkeys((self._adverse(s, f), 0.0 if s.variable else favourable))

        factors = np.array(list(product(*map(options, sources))))
        return Combos(sources, factors, [""] * len(factors), f.G_favourable, own_factors=own)

    def _sliding_on_top(self, case: str, f: PartialFactors, loads: Combos) -> tuple[Row, Check]:
        """On the top of the pad, where the fill rests on a grid. EN 1997-1:2004, 6.5.3."""

        def compare(at: Place) -> Sides:
            factors = given_factors(at, f, case)
            forces = Combination(at, loads, factors, per_metre=True)
            H = magnitude(forces.total("Hx"), forces.total("Hy"))
            friction = _friction_on_grid(self.wall.given(at), factors)
            R = np.maximum(forces.total("V"), 0) * friction / factors.sliding
            return Sides(
                named(H, "H_Ed", "design force along the top of the pad", "kN/m"),
                step(R, "R_d", "design sliding resistance", "kN/m", clause="EN 1997-1 (6.3)"),
            )

        comparison = Comparison(compare)
        (worst,) = worst_index(comparison.sides.demand, comparison.sides.capacity)
        check = comparison.at(
            (worst,),
            part=self.wall.name,
            check="sliding",
            case=f"{case}, {loads.name(worst)}",
            clause="EN 1997-1 6.5.3",
            unit="kN/m",
        )
        V = float(loads.total("V")[worst])
        return {"H_top": check.demand, "V_top": V, "R_top": check.capacity}, check

    def _sliding(
        self,
        case: str,
        f: PartialFactors,
        on_top: Combos,
        under: Combos,
        *,
        kh: Quake | float = 0.0,
    ) -> tuple[Row, list[Check]]:
        """On the top of the pad, and under it."""
        row, check = self._sliding_on_top(case, f, on_top)
        behind = self.actions(case).behind(self.traffic_scale)
        base = WallBaseChecks(self.wall.name, case, self.base, under, f, behind=behind, kh=kh)
        below = [
            replace(c, check=c.check.replace("sliding", "sliding under the base"))
            for c in base.sliding()
        ]
        self.under_the_base.append(base)
        return row, [check, *below]

    def _with_uplift(self, sources: list[ActionComponent]) -> list[ActionComponent]:
        return [*sources, self.actions().uplift(under_base=True)]

    def _on_top(self, sources: list[ActionComponent]) -> list[ActionComponent]:
        """Those that the fill brings down on the pad."""
        uplift = self.actions().uplift(under_base=False)
        return [*(s for s in sources if s.name not in _NOT_ON_THE_GRIDS), uplift]

    def _approach(self, case: str) -> Iterator[tuple[Row, list[Check]]]:
        """The three named cases, and then the worst of all mixes.

        That has a check of bearing or sliding only where it is worse than the three.
        """
        wall, f, actions = self.wall, self.code.partial_factors(case), self.actions(case)
        bearing = actions.sources(at_base=wall.bearing_model == "base")
        on_top = self._on_top(actions.sources(at_base=False))
        under = self._with_uplift(actions.sources(at_base=True))
        of_cases = list[Check]()
        for which in _CASES:
            base = BaseChecks(wall.name, case, self.base, self._one_case(bearing, case, which), f)
            checks = list(base.bearing(as_pressure=True))
            row, sliding = self._sliding(
                case, f, self._one_case(on_top, case, which), self._one_case(under, case, which)
            )
            if which == "I":
                checks += sliding
            of_cases += checks
            yield base.row | row | {"case": f"{case}, {which}"}, checks
        mixes = self._every_mix(self._with_uplift(bearing), case)
        base = BaseChecks(wall.name, case, self.base, mixes, f)
        _, sliding = self._sliding(
            case, f, self._every_mix(on_top, case), self._every_mix(under, case)
        )
        checks = [
            check
            for check in (*base.bearing(as_pressure=True), *sliding)
            if _is_worse(check, of_cases)
        ]
        checks += [*base.eccentricity(), *base.overturning()]
        yield base.row | {"case": f"{case}, worst mix"}, checks

    def persistent(self) -> Iterator[tuple[Row, list[Check]]]:
        """The row and the checks of each case without an earthquake."""
        for case in self.code.ground_cases:
            yield from self._approach(case)
        f = self.code.partial_factors("EQU")
        bearing = self.actions("EQU").sources(at_base=self.wall.bearing_model == "base")
        mixes = self._every_mix(self._with_uplift(bearing), "EQU")
        base = BaseChecks(self.wall.name, "EQU", self.base, mixes, f)
        checks = [*base.overturning(), *self._floating()]
        yield base.row, checks

    def seismic(self, quake: Quake) -> tuple[Row, list[Check]]:
        """The row and the checks of the earthquake, with its vertical part both ways."""
        f, actions = self.code.partial_factors("seismic"), self.actions("seismic")
        if any(
            actions.seismic_thrust(quake, at_base=True, up=up).unbounded for up in (False, True)
        ):
            self.warnings.append(SLIDES)
        ways = [
            (
                self._on_top(actions.shaken(quake, at_base=False, up=up)),
                self._with_uplift(actions.shaken(quake, at_base=True, up=up)),
            )
            for up in (False, True)
        ]
        on_top, under = (
            replace(
                reduce(joined, (self._every_mix(s, "seismic") for s in both)),
                label="permanent",
            )
            for both in zip(*ways, strict=True)
        )
        base = BaseChecks(self.wall.name, "seismic", self.base, under, f, kh=quake)
        checks = [*base.bearing(as_pressure=True), *base.eccentricity(), *base.overturning()]
        row, sliding = self._sliding("seismic", f, on_top, under, kh=quake)
        return base.row | row | {"kh": quake.kh}, [*checks, *sliding]
