"""The loads that a bridge puts on what carries one of its supports."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from loads.earth.actions import Alternatives, GroundLoad
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.errors import Problem
from models.core.tables import Array
from models.core.units import MM
from models.resistance.slenderness import inclination
from models.structure.supports import Cap, Support
from seismic.study import SeismicStudy

from ...actions.deck_actions import DeckActions
from .foot_forces import FootForces, V, given_lean
from .launch_forces import LaunchForces, Launching
from .left_out import Carrier, LeftOut, Omissions
from .seat import Seat
from .seismic_forces import SeismicForces
from .support_forces import SupportForces, factor_scale

WITHOUT_A_LEADING_LOAD = ("seismic", "accidental")
"""The cases in which every variable load of a ground work has its ψ2."""
_LAUNCHED = "the greater of the finished pier's and of its lean as a cantilever, EN 1992-1-1 5.2"

REACTIONS = (
    ("R_G", "greatest permanent reaction of the deck"),
    ("R_Q", "most that variable actions add to the reaction"),
)
"""The symbols and meanings of `DeckLoads.reactions` in a working."""


@dataclass(frozen=True, eq=False, kw_only=True)
class DeckLoads:
    """Of the support with this `index`: at the foot of its pier, or else at its bearings."""

    index: int
    actions: DeckActions
    code: Eurocode
    study: SeismicStudy | None = None
    is_launched: bool = False
    launching: Launching | None = None
    """The solved launch. Without it, that of a deck that `is_launched` is listed as unchecked."""
    described_cap: Cap | None = None
    """The support's cap as the file gives it. In the bridge's model a footing takes its place."""
    _by_case: dict[str, FootForces] = field(default_factory=dict, init=False)

    @property
    def support(self) -> Support:
        return self.actions.bridge.lines[self.index]

    @property
    def span(self) -> float:
        """That beside an abutment, in m."""
        return self.actions.deck.spans[-1 if self.index else 0]

    @property
    def towards_span(self) -> int:
        """The sense of x in which the toe of an abutment points: 1 at the first, −1 at the last."""
        return -1 if self.index else 1

    @property
    def quake(self) -> Quake | None:
        """The coefficients of the ground; None without an earthquake."""
        return Quake.of(self.study.model.seismic, r=1) if self.study else None

    @property
    def kh(self) -> float:
        """The acceleration of the ground over g; zero without an earthquake."""
        return quake.kh if (quake := self.quake) else 0.0

    @property
    def shakes_cap(self) -> bool:
        """Whether the bridge's model has piles at this support, with the mass of a cap on them."""
        support = self.support
        return bool(support.piles and support.cap and support.cap.mass)

    @property
    def pier_area(self) -> float:
        """Of all its columns at their foot, in m²; zero without a pier."""
        pier = self.support.pier
        return pier.columns * pier.section.properties.A if pier else 0.0

    @property
    def column_positions(self) -> Array:
        """(columns,): across the bridge, in m."""
        pier = self.support.pier
        return pier.column_places if pier else np.zeros(1)

    @cached_property
    def _forces(self) -> SupportForces:
        return SupportForces(index=self.index, actions=self.actions, code=self.code)

    @property
    def extra_cases(self) -> Iterator[str]:
        """The situations beside the persistent one that the bridge brings."""
        if self._forces.can_be_struck:
            yield "accidental"
        if self.study is not None:
            yield "seismic"

    def without_launch(self) -> "DeckLoads":
        """Those of the finished bridge alone."""
        return replace(self, launching=None) if self.launching else self

    def _in_launch(self, launching: Launching, case: str) -> FootForces:
        factors = self.actions.factors
        launch = LaunchForces(
            index=self.index, bridge=self.actions.bridge, launching=launching, factors=factors
        )
        if case == "characteristic":
            return launch.combined(scale=None)
        eccentricities = self._forces.eccentricities
        if pier := self.support.pier:  # It leans as a cantilever, whatever holds it later.
            lean = pier.height * inclination(height=pier.height, theta_0=self.code.theta_0)
            eccentricities = np.maximum(eccentricities, lean)
        scale = factor_scale(case, code=self.code, factors=factors)
        return launch.combined(scale).leaning(
            eccentricities, lambda _, axis: given_lean(eccentricities[axis], axis, source=_LAUNCHED)
        )

    def _combined(self, case: str) -> FootForces:
        if case == "seismic":
            assert self.study is not None
            forces = SeismicForces(index=self.index, actions=self.actions, study=self.study)
            return forces.combined()
        if case == "accidental":
            return self._forces.accidental()
        if case == "characteristic":
            finished = self._forces.characteristic()
        else:
            finished = self._forces.persistent(case)
        if self.launching is None:
            return finished
        return FootForces.joined([finished, self._in_launch(self.launching, case)])

    def at_foot(self, case: str) -> FootForces:
        """In a case of EN 1997-1:2004, or in "seismic", "accidental" or "characteristic"."""
        if case not in self._by_case:
            self._by_case[case] = self._combined(case)
        return self._by_case[case]

    def choices(self, case: str, seat: Seat) -> Alternatives:
        """The design loads of a case on a ground work."""
        return seat.loads(self.at_foot(case))

    def reactions(self) -> tuple[float, float]:
        """Characteristic, in kN: the greatest permanent one, and the most that variable loads add.

        They are those of the finished bridge.
        """
        forces = self.without_launch().at_foot("characteristic")
        vertical = forces.design[:, V]
        permanent = vertical[np.char.startswith(forces.names, "permanent")].max()
        return float(permanent), float(vertical.max() - permanent)

    def left_out(
        self, part: str, carrier: Carrier, *, in_water: bool, thickness: float = 0.0
    ) -> LeftOut:
        """A row and a warning for each action on the support that these loads do not hold.

        Args:
            part: The name of the ground work.
            carrier: What kind of work that is.
            in_water: Whether open water stands above its ground.
            thickness: Of its slab or cap, in m, if a backfill can press on that.
        """
        omissions = Omissions(
            actions=self.actions,
            index=self.index,
            carrier=carrier,
            in_water=in_water,
            thickness=thickness,
            shaken=self.study is not None,
            launched=self.is_launched,
            launch_solved=self.launching is not None,
        )
        return omissions.left_out(part)

    def unshaken(self, part: str, loads: Iterable[GroundLoad]) -> Iterator[Unchecked]:
        """Of the weights among a foundation's own loads, whose height and period are not known."""
        weight = sum(load.V for load in loads if load.kind == "permanent" and load.V > 0)
        if weight and self.kh:
            yield Unchecked(
                part=part,
                limit_state="resistance to the inertia of its loads",
                reason=f"The {weight:.0f} kN of permanent V under its loads hold it down in the "
                f"earthquake, but are not shaken. At ag·S their inertia is {self.kh * weight:.0f} "
                "kN. Give them as a weight of the pier or the cap, or allow for it apart.",
            )

    def settlement_warnings(self, checks: Iterable[Check]) -> Iterator[str]:
        """Of a foundation that its checks show to settle more than `[settlement]` has it."""
        settlement = self.actions.inputs.settlement
        if settlement is None:
            return
        by_support = np.broadcast_to(settlement.supports, len(self.actions.bridge.lines))
        assumed = MM * by_support[self.index]
        for check in checks:
            if check.check == "settlement" and check.demand > assumed:
                yield (
                    f"It settles {check.demand:.0f} mm in all, and [settlement] has {assumed:.0f} "
                    f"mm at {self.support.name}. See that this covers what it settles more than "
                    "its neighbours once the deck is continuous."
                )


def cases_with(code: Eurocode, deck: DeckLoads | None) -> list[str]:
    """The ultimate cases of a foundation."""
    cases = [*code.ground_cases, "EQU"]
    if deck is not None:
        cases += deck.extra_cases
    return cases


def need_deck(support: str | None, deck: DeckLoads | None) -> Iterator[Problem]:
    if support and deck is None:
        yield Problem("support", f'is "{support}", whose loads need its bridge. Use bridges.run.')
