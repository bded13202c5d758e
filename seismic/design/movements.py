"""Joints, bearings and seats under the earthquake. EN 1998-2:2005, 2.3.6.3, 6.6.4 and 7.6."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.directions import DIRECTIONS
from models.core.notebook import NotebookDisplay
from models.core.tables import Table, columns, data_frame, to_json_types
from models.core.working import EVERYWHERE, Place
from models.structure.supports import Support

from ..linear.effects import Earthquake, Effect
from ..linear.model import SeismicModel
from ..linear.response import SpectrumResponse
from .isolators import IsolatorChecks
from .movement_limits import Motion, Movement, SupportLimits, edge_offset, joint_movement
from .pad_slip import Friction, PadSlip, pad_slips
from .slow import Slow

if TYPE_CHECKING:
    import pandas as pd

_NOTABLE = 0.001  # m across a joint
_DECK = Effect("d_deck", "longitudinal displacement of the deck", "m")
_DECK_ACROSS = Effect("d_deck_T", "transverse displacement of the deck", "m")
_TOP = Effect("d_top_L", "longitudinal displacement of the support's top", "m")
_TURN = Effect("theta", "rotation of the deck in plan", "rad")


@dataclass(frozen=True, eq=False)
class Movements(NotebookDisplay):
    movements: tuple[Movement, ...]
    bounds: Table
    """The response with each bound of the bearings."""
    warnings: tuple[str, ...]
    slips: tuple[PadSlip, ...] = ()
    blows: tuple[Unchecked, ...] = ()
    """Where the deck closes a `gap`."""
    sideways: tuple[Unchecked, ...] = ()
    """Where the deck moves across a joint."""
    isolators: IsolatorChecks = field(default_factory=IsolatorChecks)
    checks: tuple[Check, ...] = ()

    @property
    def unchecked(self) -> tuple[Unchecked, ...]:
        reason = (
            "The bearings slip, and may walk one way. The spectrum analysis only estimates how "
            "far. Anchor them, or read the travel from a time history."
        )
        drifts = (
            Unchecked(part=slip.name, limit_state="drift of bearings that slip", reason=reason)
            for slip in self.slips
            if slip.total > slip.capacity
        )
        return (*drifts, *self.blows, *self.sideways, *self.isolators.unchecked)

    def _table(self) -> Table:
        return columns(
            self.movements,
            ("name", "check", "direction", "seismic", "fixed", "total", "capacity", "edge"),
        )

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self._table())

    def to_dict(self) -> Table:
        tables = {"supports": self._table(), "bounds": self.bounds}
        if self.slips:
            keys = ("name", "direction", "seismic", "fixed", "total", "capacity")
            tables["pad_slip"] = columns(self.slips, keys)
        if self.isolators.recentring:
            lengths = ("d_cd", "d_0", "least_d_cd", "travel_needed")
            tables["recentring"] = columns(
                self.isolators.recentring, ("name", "direction", "factor", *lengths)
            )
        return to_json_types(tables)


def has_movement_limits(support: Support) -> bool:
    joint = support.joint
    return bool(
        support.bearings.movement_limits
        or support.bearings.behaviour.is_hysteretic
        or any(map(support.bearings.is_unanchored, DIRECTIONS))
        or (joint and (joint.travel, joint.seat, joint.gap) != (None, None, None))
    )


@dataclass(frozen=True, eq=False)
class _Shaken:
    """A support in the response spectrum analyses of all bounds of the bearings."""

    limits: SupportLimits
    frictions: Sequence[Friction]
    slow: Slow

    def _read(self, at: Place, leading: str, key: str, index: Any, effect: Effect) -> float:
        responses = [friction.response for friction in self.frictions]
        return Earthquake(responses, leading, combined=True).effect(at, key, index, effect)

    def _travel(self, at: Place, leading: str, axis: int) -> float:
        return max(each.travel(at, self.limits.index, leading, axis) for each in self.frictions)

    @property
    def _node(self) -> int:
        return self.limits.model.frame.supports[self.limits.index].deck_node - 1

    def motion(self, at: Place, leading: str) -> Motion:
        read, index = partial(self._read, at, leading), self.limits.index
        return Motion(
            along=self._travel(at, leading, 0),
            across=self._travel(at, leading, 1),
            deck=read("deck_d", (slice(None), 0), _DECK),
            top=read("top_d", (index, 0), _TOP),
            turn=read("deck_d", (self._node, 5), _TURN),
            slow=self.slow.of(at, index),
        )

    @cached_property
    def motions(self) -> list[Motion]:
        """By the direction that leads."""
        return [self.motion(EVERYWHERE, leading) for leading in DIRECTIONS]

    def check(self, movement: Movement) -> Check:
        def needed(at: Place) -> float:
            return self.limits.needed(at, movement.check, self.motion(at, movement.direction)).total

        return movement.as_check(movement.direction, needed)

    def blow(self) -> Iterator[Unchecked]:
        """A `gap` lies between the deck and the ground, and the linear analysis never closes it."""
        support = self.limits.support
        if support.joint and support.joint.gap is not None:
            offset = edge_offset(self.limits.model.bridge.deck, self.limits.index)
            closing = max(each.deck + each.turn * offset + each.slow for each in self.motions)
            yield from blow_on_abutment(support, closing)

    def across_joint(self) -> Iterator[Unchecked]:
        support = self.limits.support
        if not support.joint or support.joint.travel is None:
            return
        deck = max(
            self._read(EVERYWHERE, leading, "deck_d", (self._node, 1), _DECK_ACROSS)
            for leading in DIRECTIONS
        )
        moved = joint_movement(support, max(motion.across for motion in self.motions), deck)
        if moved > _NOTABLE:
            yield Unchecked(
                part=support.name,
                limit_state="joint movement across the bridge",
                reason=f"The spectrum analysis moves the deck {1000 * moved:.0f} mm across this "
                "joint, and joint.travel is checked only along the bridge. Compare the maker's "
                "limit.",
            )


def blow_on_abutment(support: Support, closing: float, where: str = "") -> Iterator[Unchecked]:
    """A row if the deck passes the `gap` by moving `closing`, in m. `where` names the analysis."""
    if support.joint and support.joint.gap is not None and closing > support.joint.gap:
        yield Unchecked(
            part=support.name,
            limit_state=f"blow of the deck on the abutment {where}".strip(),
            reason=f"The deck moves {1000 * closing:.0f} mm, and its gap is "
            f"{1000 * support.joint.gap:.0f} mm. No check of the back wall, the abutment or its "
            "foundation takes the blow. Widen the gap, or verify them by other means.",
        )


def _idle_keys(support: Support) -> Iterator[str]:
    yield from support.bearings.seismic_warnings(support.name)
    joint = support.joint
    if joint and joint.travel is None and "seismic_share" in joint.model_fields_set:
        yield f"The joint of {support.name} has no travel, so its seismic_share has no effect."


def check_movements(
    model: SeismicModel,
    responses: dict[float, SpectrumResponse],
    slow: Slow,
    code: Eurocode,
    warnings: Sequence[str] = (),
    *,
    isolators: IsolatorChecks,
) -> Movements:
    """`responses` are by the factor on the bearings."""
    frictions = [Friction(model, response) for response in responses.values()]
    supports = [
        _Shaken(SupportLimits(model, i, code), frictions, slow)
        for i, support in enumerate(model.bridge.lines)
        if has_movement_limits(support)
    ]
    movements = [(each, m) for each in supports for m in each.limits.movements(each.motions)]
    bounds: Table = {"factor": list(responses)}
    for axis, direction in enumerate(DIRECTIONS):
        bounds[f"d_{direction}"] = [r.deck(direction)["d"].max() for r in responses.values()]
        bounds[f"base_shear_{direction}"] = [
            r.peaks[direction]["base_shear"][axis] for r in responses.values()
        ]
    slips = pad_slips(frictions, slow)
    idle = [warning for support in model.bridge.lines for warning in _idle_keys(support)]
    return Movements(
        movements=tuple(movement for _, movement in movements),
        bounds=bounds,
        warnings=(*warnings, *idle, *isolators.warnings),
        isolators=isolators,
        slips=tuple(slip for slip, _ in slips),
        blows=tuple(row for support in supports for row in support.blow()),
        sideways=tuple(row for support in supports for row in support.across_joint()),
        checks=(
            *(support.check(movement) for support, movement in movements),
            *(check for _, check in slips),
            *(recentring.as_check(slow) for recentring in isolators.recentring),
        ),
    )
