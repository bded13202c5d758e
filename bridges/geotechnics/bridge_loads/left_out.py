"""The actions on a support that do not reach what carries it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from models.core.checks import Unchecked
from models.structure.bridge import Bridge
from models.structure.supports import Support
from models.structure.tied_lengths import tied_length_of_rows

from ...actions.deck_actions import DeckActions
from .lean import sway_warnings

Carrier = Literal["foundation", "wall", "reinforced soil"]
"""A bare footing or piles; a work that has its own earth thrust; or a reinforced-soil abutment."""
_SAME_SLAB = 0.03
"""Of a slab's thickness: a cap that falls short by less is that slab."""


class _Omission(NamedTuple):
    action: str
    reason: str


@dataclass(frozen=True)
class LeftOut:
    """What goes into the result of a ground work that carries a support."""

    unchecked: tuple[Unchecked, ...] = ()
    warnings: tuple[str, ...] = ()


def _restrains_length(bridge: Bridge, index: int) -> bool:
    """Whether the support holds a length of deck along the bridge that another holds too."""
    lengths = tied_length_of_rows(bridge, before_slip=True)
    holding = [
        (length, row.support)
        for length, row in zip(lengths, bridge.rows, strict=True)
        if row.support is not None and row.bearings.stiffness("longitudinal")
    ]
    held_here = {length for length, support in holding if support == index}
    return any(length in held_here and support != index for length, support in holding)


@dataclass(frozen=True, eq=False, kw_only=True)
class Omissions:
    """Of the support with this `index`."""

    actions: DeckActions
    index: int
    carrier: Carrier
    in_water: bool
    """Whether open water stands above the ground."""
    thickness: float
    """Of the footing or the pile cap under the support, in m."""
    shaken: bool
    launched: bool
    launch_solved: bool

    def left_out(self, part: str) -> LeftOut:
        """For the ground work of this name."""
        omissions = (
            *self._launch(),
            *self._water(),
            *self._restraint(),
            *self._abutment(),
            *self._below_face(),
            *self._not_described(),
        )
        rows = tuple(
            Unchecked(part=part, limit_state=f"resistance to {action}", reason=reason)
            for action, reason in omissions
        )
        reasons = tuple(row.reason for row in rows)
        return LeftOut(unchecked=rows, warnings=sway_warnings(self.actions, self.index) + reasons)

    @property
    def _support(self) -> Support:
        return self.actions.bridge.lines[self.index]

    @property
    def _by_hand(self) -> str:
        """The remedy. Reinforced soil has no key `loads`."""
        if self.carrier == "reinforced soil":
            return "allow for it by other means"
        return "give it under loads"

    def _launch(self) -> Iterator[_Omission]:
        if not self.launched:
            return
        name = self._support.name
        if self.carrier == "reinforced soil" or not self.launch_solved:
            yield _Omission(
                "launch",
                f"The reactions and the friction of the launch on {name}, and the force of the "
                "jacks if they bear on it, are left out. Allow for them by other means.",
            )
            return
        yield _Omission(
            "wind and side guides in the launch",
            f"In the launch {name} takes the deck's reaction, friction and slope, but no wind "
            "and no force from the side guides. Allow for them apart.",
        )
        if self._support.pier and self._support.holds_deck("longitudinal"):
            yield _Omission(
                "sway of the pier in the launch",
                f"In the launch {name} has the second-order sway that it has in the finished "
                "bridge, where the deck restrains its top. Standing free it can sway more.",
            )

    def _water(self) -> Iterator[_Omission]:
        if not self.in_water:
            return
        name = self._support.name
        yield _Omission(
            "current and scour",
            f"{name} stands in open water, whose current, ice and scour, and the buoyancy of its "
            f"shaft, are left out. Give the ground after scour. For each force, {self._by_hand}.",
        )
        if self._support.pier and self.shaken:
            yield _Omission(
                "water in the earthquake",
                f"The mass of the water that moves with {name} in an earthquake is left out, of "
                "the pier's own forces too (EN 1998-2, Annex F). Allow for it apart.",
            )

    def _restraint(self) -> Iterator[_Omission]:
        """The changes of the deck's length that the file does not describe."""
        if not _restrains_length(self.actions.bridge, self.index):
            return
        temperature = self.actions.inputs.temperature
        missing = []
        if self.actions.creep_coefficient is None:
            missing.append("creep and shrinkage, which need creep.notional_size")
        if not (temperature and temperature.range):
            missing.append("the uniform temperature, which needs temperature.shade")
        if missing:
            yield _Omission(
                "restraint of the deck's length",
                f"{self._support.name} restrains the deck's length, and has no force from "
                f"{'; nor from '.join(missing)}.",
            )

    def _abutment(self) -> Iterator[_Omission]:
        name = self._support.name
        if self.carrier == "reinforced soil":
            yield _Omission(
                "horizontal forces of the deck",
                f"The horizontal forces of the deck on {name} act only on the block as a whole, "
                "and its twist is left out. Check the seat and the grids for them apart.",
            )
            if self.actions.bridge.is_in_space:
                yield _Omission(
                    "uneven load along the seat",
                    f"The reaction of {name} is spread evenly along the seat, but a curved or "
                    "skew deck presses one end harder, even under its own weight. Check the fill, "
                    "the grids and the base there for the forces of the single bearings, which "
                    "deck.bearing_spacing gives.",
                )
        at_end = self.index in (0, len(self.actions.bridge.lines) - 1)
        if self.carrier != "foundation" or not at_end:
            return
        ends = self.actions.bridge.filled_ends
        if held := [end for end in ends if end.support == self.index and not end.is_screen]:
            yield _Omission(
                "weight of the fill",
                f"It has the earth pressure of the backfill of {name}. The weight of the fill and "
                "of the traffic on its heel count only if they are given under loads.",
            )
            if held[0].fill.soil.water < held[0].height:
                yield _Omission(
                    "uplift from the water in the fill",
                    f"The water in the backfill of {name} presses only on the face. Its uplift "
                    "counts only as far as the water_depth of the foundation's own soil gives it.",
                )
        elif self._support.pier:
            yield _Omission(
                "earth thrust",
                f"{name} is at an end of the deck. The earth thrust on it and the weight of any "
                "fill, also in an earthquake, count only if they are given under loads. If it "
                "moves with the deck, give the support a backfill instead.",
            )
        else:
            yield _Omission(
                "earth thrust",
                f'Its support "{name}" is an abutment, which passes on only the deck\'s forces, as '
                "if the bearings stood on its top. For the earth thrust, the weight of wall and "
                "fill, and the moment over the wall's height, describe the wall under abutment.",
            )

    def _below_face(self) -> Iterator[_Omission]:
        """The back of a slab that is thicker than the support's cap. A typed height stands."""
        support = self._support
        for end in self.actions.bridge.filled_ends:
            if end.support != self.index or end.is_screen or end.fill.height:
                continue
            if (bare := self.thickness - support.cap_thickness) > _SAME_SLAB * self.thickness:
                yield _Omission(
                    "earth pressure on its own back",
                    f"The backfill of {support.name} presses down to {end.height:g} m below the "
                    f"top of the deck, and not on the {bare:g} m of slab under that. Give "
                    f"supports.{support.name}.cap.thickness = {self.thickness:g}.",
                )

    def _not_described(self) -> Iterator[_Omission]:
        if not any(variable.kind == "traffic" for variable in self.actions.variable):
            yield _Omission(
                "traffic",
                "The file describes no traffic for the combinations, so none reaches it. Add "
                f"[traffic], or {self._by_hand}.",
            )
        if not self.actions.inputs.wind:
            yield _Omission(
                "wind on the deck",
                f"The file describes no wind, so none reaches it. Add [wind], or {self._by_hand}.",
            )
