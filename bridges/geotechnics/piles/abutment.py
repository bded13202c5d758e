"""The loads that an abutment's wall, its fill and its deck put on the heads of its piles."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from loads.earth.actions import NO_ALTERNATIVES, ActionComponent, Alternatives, Combos
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Unchecked
from models.core.working import EVERYWHERE, Place

from ..abutments.loads import on_whole_wall
from ..base.loaded import given_kh
from ..bridge_loads.before_deck import BEFORE_THE_DECK
from ..bridge_loads.foot_forces import HY
from ..bridge_loads.from_deck import DeckLoads
from ..bridge_loads.seat import ShakenWeight
from ..earthquake import shaking_of, sliding_ground
from ..result import Row
from ..retaining.design import fill_warnings, unchecked_in_earthquake, with_traffic_on_fill
from ..retaining.inputs import RetainingWall
from ..retaining.loads import WallCase
from ..retaining.stem import stem_forces, without_compaction
from .cap import foundation_weight
from .given import given_pile
from .inputs import PileFoundation


class PiledAbutment:
    """Loads are in kN and kNm about the centre of the pile heads, with x towards the toe.

    Args:
        quake: The bridge's ag·S/g.
    """

    def __init__(
        self, pile: PileFoundation, *, code: Eurocode, deck: DeckLoads | None, quake: Quake | None
    ) -> None:
        wall = pile.wall
        assert wall is not None
        self.pile = pile
        self.code = code
        self.deck = deck
        self.length = pile.cap_plan[1]
        self.shaking = shaking_of(None, quake)
        self.wall, self._warnings = with_traffic_on_fill(wall, deck)
        self.thrusts: dict[str, Row] = {}
        """The intermediate values of the thrust per metre, of each case that has been loaded."""

    def _foundation(self, at: Place, *, case: str) -> ActionComponent:
        """The piles and their cap, per metre of wall."""
        pile = given_pile(at, self.pile)
        source = "the size of the foundation"
        length = at.given(self.length, "L", "length of the wall", "m", source=source)
        foundation = ActionComponent(
            name="weight",
            V=foundation_weight(at, self.pile) / length,
            working=partial(self._foundation, case=case),
        )
        if case == "seismic" and self.shaking and not self.deck:  # A deck's loads hold this.
            inertia = given_kh(at, self.shaking.ground) * pile.cap_weight / length
            return replace(foundation, Hx=inertia, My=inertia * pile.cap_thickness / 2)
        return foundation

    def _wall_case(self, wall: RetainingWall, case: str) -> WallCase:
        """With the piles and their cap, in place of the wall's own slab, as its first source."""
        foundation = self._foundation(EVERYWHERE, case=case)
        return WallCase(wall, case, self.code.partial_factors(case), None, foundation=foundation)

    def angles_of_fill(self, at: Place, *, case: str) -> Iterable[object]:
        """The terms that tell why its fill cannot stand."""
        return self._wall_case(self.wall, case).angles_of_fill(at)

    def _from_deck(self, wall_case: WallCase) -> Alternatives:
        if self.deck is None:
            return NO_ALTERNATIVES
        weight, height = wall_case.shaken_weight()
        seat = replace(
            wall_case.seat(self.deck),
            length=1.0,
            shaken=ShakenWeight(self.pile.cap_weight, self.pile.cap_thickness / 2),
            shaken_across=ShakenWeight(weight * self.length, height),
        )
        loads = self.deck.choices(wall_case.case, seat)
        # The deck's force across the bridge acts over the stem, and so turns the cap in plan.
        turning = seat.offset * self.deck.at_foot(wall_case.case).design[:, HY]
        return replace(loads, design={**loads.design, "Mz": loads.force("Mz") + turning})

    def loads(self, case: str) -> Combos:
        """Of the finished abutment. Raises NoEquilibrium if the fill cannot stand."""
        wall_case = self._wall_case(self.wall, case)
        per_metre = wall_case.in_both_terms(self.shaking if case == "seismic" else None)
        self.thrusts[case] = wall_case.row
        self._warnings += wall_case.warnings
        return on_whole_wall(per_metre, length=self.length, choices=self._from_deck(wall_case))

    def loads_before_deck(self, case: str) -> Combos:
        """Under the fill and the permanent loads alone."""
        per_metre = self._wall_case(self.wall.without_variable_loads(), case).in_both_terms(None)
        no_deck = Alternatives(names=[f"permanent, {BEFORE_THE_DECK}"])
        return on_whole_wall(per_metre, length=self.length, choices=no_deck)

    def stem_rows(self) -> list[Row]:
        """The forces at the foot of the stem, per metre."""
        shaking = self.shaking if "seismic" in self.thrusts else None
        rows, _ = stem_forces(self.wall, self.code, self.deck, shaking)
        return rows

    def warnings(self) -> list[str]:
        """Of the cases that have been loaded."""
        of_fill = fill_warnings(self.wall, list(self.thrusts.values()), self.shaking)
        return [*self._warnings, *of_fill]

    def unchecked(self) -> Iterator[Unchecked]:
        name = self.pile.name
        yield Unchecked(
            part=name,
            limit_state="stability of the embankment",
            reason="No slip circle is tried under the abutment, and the embankment does not push "
            "the ground against its piles, as it does in soft clay. Check it under [[slopes]].",
        )
        yield from without_compaction(self.wall)
        if self.shaking:
            yield from unchecked_in_earthquake(self.wall, self.deck)
            yield from self.shaking.unchecked(name, self.wall.total_height)
            yield from sliding_ground(name, self._warnings)
