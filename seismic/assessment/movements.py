"""The action that uses up each joint, bearing and seat, by the worst of all analyses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.directions import DIRECTIONS
from models.core.roots import bracketed_root
from models.core.tables import Array

from ..design.movement_limits import Movement, support_movements
from ..linear.combination import directions_100_30
from ..linear.model import SeismicModel
from ..pushover.demands import TravelDemand, first_greatest
from .limit_states import MOVEMENT_STATES
from .result import PartCapacity
from .settings import LIMIT_STATES

_FARTHEST = 1000.0  # m/s²: the ag up to which the end of a movement is sought.


@dataclass(frozen=True, eq=False)
class SupportTravel:
    """The bearings and the joint of one support. `slow` is their lasting movement, in m."""

    model: SeismicModel
    index: int
    demands: Sequence[TravelDemand]
    slow: float
    code: Eurocode

    def movements(self, scale: float) -> list[Movement]:
        """Under the greatest travel of each direction, with 30 % of that of the others."""
        peaks = {demand.direction: np.zeros(5) for demand in self.demands}
        for demand in self.demands:
            direction = demand.direction
            peaks[direction] = np.maximum(peaks[direction], demand.at(scale, self.index))
        total = np.sum(list(peaks.values()), axis=0)
        led = np.array(
            [
                directions_100_30(peaks[direction], total - peaks[direction])
                for direction in DIRECTIONS
            ]
        )
        return self._under(led, scale)

    def _under(self, peaks: Array, scale: float) -> list[Movement]:
        """`peaks` are those of `TravelDemand.at`, by the direction that leads."""
        travel, (deck, top, turn) = peaks[:, :2], peaks[:, 2:].T
        whole, in_rubber = (
            support_movements(
                self.model, self.index, moved, self.slow, self.code, deck, top=top, turn=turn
            )
            for moved in (travel, np.minimum(travel, self._most_in_rubber))
        )
        return [
            rubber
            if m.check == "bearing shear strain"
            else replace(m, seismic=m.seismic + (scale - 1) * m.ground, ground=scale * m.ground)
            for m, rubber in zip(whole, in_rubber, strict=True)
        ]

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

    def _source(self, scale: float, movement: Movement) -> TravelDemand:
        """The analysis that by itself gives the most of this movement."""

        def moved(demand: TravelDemand) -> float:
            peaks = np.tile(demand.at(max(scale, 1e-3), self.index), (len(DIRECTIONS), 1))
            alone = next(m for m in self._under(peaks, 0.0) if m.check == movement.check)
            return alone.seismic

        candidates = [demand for demand in self.demands if demand.direction == movement.direction]
        return candidates[first_greatest([moved(demand) for demand in candidates])]

    def _reach(self, number: int) -> float | None:
        """The scale at which one of the movements is used up."""

        def excess(scale: float) -> float:
            movement = self.movements(scale)[number]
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
        for number in range(len(self.movements(0.0))):
            if (scale := self._reach(number)) is None:
                continue
            movement = self.movements(scale)[number]
            source = self._source(scale, movement)
            for state in LIMIT_STATES[: LIMIT_STATES.index(MOVEMENT_STATES[movement.check]) + 1]:
                yield PartCapacity(
                    limit_state=state,
                    part=movement.name,
                    mode=movement.check,
                    case=source.case,
                    ag=scale * self.model.seismic.ag,
                    analysis=source.analysis,
                )

    def checks(self, scales: dict[str, float]) -> Iterator[Check]:
        """Each movement under the action of the limit state that it belongs to."""
        for state, scale in scales.items():
            for movement in self.movements(scale):
                if MOVEMENT_STATES[movement.check] == state:
                    source = self._source(scale, movement)
                    yield movement.as_check(f"{state}, {source.case}")
