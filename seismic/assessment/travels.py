"""What the capacity curves ask of the joints and bearings as the action grows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from models.core.directions import DIRECTIONS, axis_of
from models.core.tables import Array
from models.structure.bridge import Bridge

from ..design.movements import has_movement_limits
from ..pushover.action import continued
from ..pushover.demands import CurveReading, TravelDemand
from ..pushover.result import OWN_SWAY, PUSHOVER


def _yielded(reading: CurveReading) -> NDArray[np.bool_]:
    """By scale, whether any hinge has."""
    yielded = np.zeros(len(reading.d), dtype=bool)
    for hinge in reading.capacity.hinges:
        yielded |= reading.greatest(hinge.theta) >= hinge.law.theta_y
    return yielded


def _demand(
    reading: CurveReading, *, travel: Array, deck: Array, tops: Array, turns: Array
) -> TravelDemand:
    """From movements in the direction of the curve."""
    curve = reading.capacity
    along = curve.direction == "longitudinal"
    return TravelDemand(
        analysis=curve.analysis,
        case=curve.name,
        direction=curve.direction,
        scales=reading.scales,
        travel=np.multiply.outer(travel, np.eye(len(DIRECTIONS))[axis_of(curve.direction)]),
        deck=deck * along,
        tops=tops * along,
        turns=turns,
        reading=reading,
    )


def _pushed(bridge: Bridge, reading: CurveReading) -> TravelDemand:
    """N2 leaves out the damping of isolators, so on them it counts only once a pier yields."""
    curve, yielded = reading.capacity, _yielded(reading)
    isolated = np.array([support.bearings.behaviour.is_hysteretic for support in bridge.lines])
    counts = yielded[:, None] | ~isolated
    travel, tops, turns = (
        np.column_stack([reading.greatest(history) for history in histories.T]) * counts
        for histories in (curve.travel, curve.tops, curve.turns)
    )
    deck = reading.d * counts.all(axis=1)
    return _demand(reading, travel=travel, deck=deck, tops=tops, turns=turns)


def _swayed(bridge: Bridge, reading: CurveReading) -> TravelDemand:
    """The deck stands still, so the bearings travel as far as the pier's top moves.

    A spring ties the pier to the deck, and then the modal response is the truer until it yields.
    """
    curve = reading.capacity
    index = curve.hinges[0].support
    counts = _yielded(reading) | (not bridge.lines[index].bearings.stiffness(curve.direction))
    moved = np.outer(reading.d * counts, np.arange(len(bridge.lines)) == index)
    still = np.zeros_like(moved)
    return _demand(reading, travel=moved, deck=still[:, 0], tops=moved, turns=still)


def _together(pushed: TravelDemand, swayed: TravelDemand) -> TravelDemand:
    """The deck and a pier under sliders move independently: the root of the sum of squares."""
    scales = np.union1d(pushed.scales, swayed.scales)

    def tabulated(demand: TravelDemand, values: Array) -> Array:
        return np.apply_along_axis(
            lambda column: continued(scales, demand.scales, column), 0, values
        )

    return replace(
        pushed,
        analysis=f"{pushed.analysis} + {swayed.analysis}",
        case=f"{pushed.case} + {swayed.analysis}",
        scales=scales,
        travel=np.hypot(tabulated(pushed, pushed.travel), tabulated(swayed, swayed.travel)),
        deck=tabulated(pushed, pushed.deck),
        tops=np.maximum(tabulated(pushed, pushed.tops), tabulated(swayed, swayed.tops)),
        turns=tabulated(pushed, pushed.turns),
        parts=(pushed, swayed),
    )


def curve_travels(bridge: Bridge, readings: Sequence[CurveReading]) -> Iterator[TravelDemand]:
    """Of each pushover and own sway with one bound of the bearings, and of the two together."""
    pushes = [
        _pushed(bridge, reading) for reading in readings if reading.capacity.analysis == PUSHOVER
    ]
    sways = [reading for reading in readings if reading.capacity.analysis == OWN_SWAY]
    swayed = [_swayed(bridge, reading) for reading in sways]
    yield from (*pushes, *swayed)
    for reading, sway in zip(sways, swayed, strict=True):
        support = bridge.lines[reading.capacity.hinges[0].support]
        if has_movement_limits(support) and not support.bearings.stiffness(sway.direction):
            yield from (
                _together(push, sway) for push in pushes if push.direction == sway.direction
            )
