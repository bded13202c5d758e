"""The peaks of the movement at a support in an assessment, as the terms of a working."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.core.directions import Direction
from models.core.working import Place, tagged

from ..linear.effects import Effect
from ..linear.excitation import AXES
from ..pushover.action import Action
from ..pushover.demands import TravelDemand

COMPONENTS = (
    Effect("d_b_L", "longitudinal displacement of the bearings", "m"),
    Effect("d_b_T", "transverse displacement of the bearings", "m"),
    Effect("d_deck", "longitudinal displacement of the deck", "m"),
    Effect("d_top_L", "longitudinal displacement of the support's top", "m"),
    Effect("theta", "rotation of the deck in plan", "rad"),
)
"""In the order of `TravelDemand.at`."""
_TRAVELS = 2  # The first so many components add in a sum of two analyses.


@dataclass(frozen=True, eq=False)
class TravelTerms:
    at: Place
    action: Action
    support: int
    named: TravelDemand
    """That the check names. The N2 method is written out for its curves alone."""

    def _read(self, demand: TravelDemand, number: int, subscript: str, phrase: str) -> float:
        at, action, reading = self.at, self.action, demand.reading
        inputs = [action.ag(at)]
        if reading is None:
            source = f"{demand.case}: CQC of the modes under the elastic spectrum"
        elif reading in [each.reading for each in (self.named, *self.named.parts)]:
            source, kind = reading.source(action), reading.capacity.analysis
            inputs = [tagged(reading.worked_target(at, action), kind.split()[0], kind)]
        else:
            source = f"{reading.source(action)}, {reading.target(action.scale):.4g} m by N2"
        value = demand.at(action.scale, self.support)[number]
        return COMPONENTS[number].given(at, value, subscript, phrase, source=source, after=inputs)

    def peak(self, demands: Sequence[TravelDemand], direction: Direction, number: int) -> float:
        """One of `COMPONENTS`, from the analysis of a direction that gives the most of it."""

        def value(demand: TravelDemand) -> float:
            return float(demand.at(self.action.scale, self.support)[number])

        candidates = (each for each in demands if each.direction == direction)
        # Round-off does not decide between two analyses that agree.
        demand = max(candidates, key=lambda each: round(value(each), 10))
        subscript, phrase = f"E{AXES[direction]}", f"{direction} earthquake"
        if not demand.parts:
            return self._read(demand, number, subscript, phrase)
        if number >= _TRAVELS or not all(map(value, demand.parts)):
            return self._read(max(demand.parts, key=value), number, subscript, phrase)
        deck, pier = (
            self._read(part, number, f"{subscript}_{name}", f"{phrase}, from the {name}")
            for part, name in zip(demand.parts, ("deck", "pier"), strict=True)
        )
        both = COMPONENTS[number].step(np.hypot(deck, pier), subscript, phrase, clause="SRSS")
        travels = demand.travel[:, self.support, number]
        return self.action.as_tabulated(self.at, both, demand.scales, travels)
