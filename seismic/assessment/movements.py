"""The action that uses up each joint, bearing and seat, by the worst of all analyses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.directions import DIRECTIONS, letter_of
from models.core.roots import bracketed_root
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, least
from models.structure.bearing_types import MovementLimit

from ..design.movement_limits import Motion, Movement, SupportLimits
from ..design.slow import Slow
from ..linear.combination import with_leading
from ..linear.model import SeismicModel
from ..pushover.action import Action
from ..pushover.demands import TravelDemand, first_greatest
from .limit_states import MOVEMENT_STATES
from .result import PartCapacity
from .settings import LIMIT_STATES
from .travel_terms import COMPONENTS, TravelTerms

_FARTHEST = 1000.0  # m/s²: the ag up to which the end of a movement is sought.
_STRAIN = "bearing shear strain"


@dataclass(frozen=True, eq=False)
class SupportTravel:
    """The bearings and the joint of one support."""

    model: SeismicModel
    index: int
    demands: Sequence[TravelDemand]
    slow: Slow
    code: Eurocode

    def movement(self, limit: MovementLimit, scale: float) -> Movement:
        """Under the greatest travel of each direction, with 30 % of that of the others."""
        peaks = {demand.direction: np.zeros(5) for demand in self.demands}
        for demand in self.demands:
            direction = demand.direction
            peaks[direction] = np.maximum(peaks[direction], demand.at(scale, self.index))
        return self._under(
            limit, [with_leading(peaks, direction) for direction in DIRECTIONS], scale
        )

    @cached_property
    def _limits(self) -> SupportLimits:
        return SupportLimits(self.model, self.index, self.code)

    def _under(self, limit: MovementLimit, peaks: Sequence[Array], scale: float) -> Movement:
        """`peaks` are those of `TravelDemand.at`, by the direction that leads."""
        slow = self.slow.of(EVERYWHERE, self.index)
        motions = [Motion._make([*row.tolist(), slow]) for row in peaks]
        if limit.check == _STRAIN:
            in_rubber = [self._in_rubber(EVERYWHERE, motion) for motion in motions]
            return self._limits.movement(limit, in_rubber)
        whole = self._limits.movement(limit, motions)
        seismic = whole.seismic + (scale - 1) * whole.ground
        return replace(whole, seismic=seismic, ground=scale * whole.ground)

    def _in_rubber(self, at: Place, motion: Motion) -> Motion:
        """Without the slip."""

        def held(travel: float, axis: int) -> float:
            if (most := float(self._most_in_rubber[axis])) == np.inf:
                return travel
            meaning = f"{DIRECTIONS[axis]} deformation of the rubber at which the bearings slip"
            source = "their friction over the least stiffness of the pads"
            most = at.given(
                most, f"d_mu_{letter_of(DIRECTIONS[axis])}", meaning, "m", source=source
            )
            return least(travel, most) if travel else travel

        return motion._replace(along=held(motion.along, 0), across=held(motion.across, 1))

    def _needed(self, movement: Movement, action: Action, named: TravelDemand, at: Place) -> float:
        """The term of a movement's total, in m."""
        terms, leading = TravelTerms(at, action, self.index, named), movement.direction
        directions = dict.fromkeys(demand.direction for demand in self.demands)

        def combined(number: int) -> float:
            peaks = {way: terms.peak(self.demands, way, number) for way in directions}
            peak: float = with_leading(peaks, leading)
            if not any(value for way, value in peaks.items() if way != leading):
                return peak
            phrase = f"seismic, with the {leading} component leading"
            return COMPONENTS[number].step(peak, "E", phrase, clause="EN 1998-2 4.2.1.4")

        motion = Motion._make(
            [*map(combined, range(len(COMPONENTS))), self.slow.of(at, self.index)]
        )
        if movement.check == _STRAIN:
            motion = self._in_rubber(at, motion)
        return self._limits.needed(
            at, movement.check, motion, ground_scale=action.scale_at(at)
        ).total

    @cached_property
    def _most_in_rubber(self) -> Array:
        """Along and across, in m. Slip does not strain the pads, and softer ones slip later."""
        bearings = self.model.bridge.lines[self.index].bearings
        load = float(self.model.gravity[0].R_bearings[self.index])
        softest = min(*self.model.seismic.bearing_bounds, 1.0)
        return (
            np.array([bearings.most_in_rubber(direction, load) for direction in DIRECTIONS])
            / softest
        )

    def _source(self, limit: MovementLimit, scale: float, *, leading: str) -> TravelDemand:
        """The analysis that by itself gives the most of a movement."""

        def moved(demand: TravelDemand) -> float:
            peaks = [demand.at(max(scale, 1e-3), self.index)]
            return self._under(limit, peaks, 0.0).seismic

        candidates = [demand for demand in self.demands if demand.direction == leading]
        return candidates[first_greatest([moved(demand) for demand in candidates])]

    def _reach(self, limit: MovementLimit) -> float | None:
        """The scale at which one of the movements is used up."""

        def excess(scale: float) -> float:
            movement = self.movement(limit, scale)
            return movement.total - movement.capacity

        if excess(0.0) >= 0:
            return 0.0
        low, high = 0.0, 1.0
        while excess(high) < 0:
            if high * self.model.seismic.ag > _FARTHEST:
                return None
            low, high = high, 4 * high
        return bracketed_root(
            excess, low, high, tolerance=1e-11 * high, what="The action that uses up a movement"
        )

    def parts(self) -> Iterator[PartCapacity]:
        """What is lost at one limit state is lost at the milder ones too."""
        for limit in self._limits.capacities:
            if (scale := self._reach(limit)) is None:
                continue
            movement = self.movement(limit, scale)
            source = self._source(limit, scale, leading=movement.direction)
            for state in LIMIT_STATES[: LIMIT_STATES.index(MOVEMENT_STATES[movement.check]) + 1]:
                yield PartCapacity(
                    limit_state=state,
                    part=movement.name,
                    mode=movement.check,
                    case=source.case,
                    ag=scale * self.model.seismic.ag,
                    analysis=source.analysis,
                )

    def checks(self, actions: Mapping[str, Action]) -> Iterator[Check]:
        """Each movement under the action of the limit state that it belongs to."""
        for state, action in actions.items():
            for limit in self._limits.capacities:
                if MOVEMENT_STATES[limit.check] == state:
                    movement = self.movement(limit, action.scale)
                    source = self._source(limit, action.scale, leading=movement.direction)
                    needed = partial(self._needed, movement, action, source)
                    yield movement.as_check(f"{state}, {source.case}", needed)
