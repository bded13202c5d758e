"""The extreme effects of load models on a structure."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from models.analysis.linear import LinearAnalysis
from models.analysis.quantities import TORSIONAL
from models.analysis.reciprocity import UnitLoad
from models.beams.influence_lines import Index, InfluenceLines
from models.core.tables import Array
from models.structure.bridge import Bridge
from models.structure.piers import Pier

from .streams import LaneLoad, LoadModel
from .trains import Placing, Train, train_effect, worst_placings

BEARINGS = {"R_left": -1, "R_right": 1}
"""The reactions of the bearings at −y and at +y, with their side."""


def lines_of(analysis: LinearAnalysis, quantity: str, load: UnitLoad) -> InfluenceLines:
    """The influence lines of a quantity of the model, or of the reaction of one bearing."""
    if quantity not in BEARINGS:
        return analysis.influence_lines(quantity, load)
    per_twist = BEARINGS[quantity] / (analysis.stations.deck.bearing_spacing or np.inf)
    twist = analysis.influence_lines("twist", load)
    return analysis.influence_lines("R", load).mixed(0.5, twist, per_twist)


def _bents(bridge: Bridge) -> list[Pier]:
    return [pier for pier in bridge.piers.values() if pier.columns > 1]


def split_across(model: LoadModel, quantity: str, bridge: Bridge) -> LoadModel:
    """With its distributed loads cut where they begin to lift a bearing or a column: beyond the
    one on the other side."""
    cuts = set()
    if quantity in BEARINGS:
        cuts = {-BEARINGS[quantity] * (bridge.deck.bearing_spacing or 0) / 2}
    elif quantity == "pier_R":
        cuts = {float(y) for pier in _bents(bridge) for y in pier.column_places[[0, -1]]}
    for y in sorted(cuts):
        model = tuple(tuple(part for load in loads for part in load.split(y)) for loads in model)
    return model


class TrafficEffects:
    """Each train is placed once on each set of lines, whichever models and lanes share it."""

    def __init__(self, analysis: LinearAnalysis) -> None:
        self.analysis, self.stations = analysis, analysis.stations
        self._placings: dict[tuple[str, float, Train], dict[int, Placing]] = {}
        self._sums: dict[tuple[int, str, int], tuple[LoadModel, dict[str, Array]]] = {}
        self._adverse: dict[tuple[str, int], list[str]] = {}

    def _place(self, quantity: str, stream: LaneLoad, sign: int) -> tuple[Placing, float, int]:
        """The placing, the factor on its value, and the sign of the lines that it follows."""
        y = 0.0
        if quantity in BEARINGS:  # Each bearing is the other's mirror image.
            y = round(BEARINGS[quantity] * stream.y, 9)
            quantity = "R_right"
        elif quantity == "pier_R" and _bents(self.analysis.model.bridge):
            y = round(stream.y, 9)
        key = (quantity, y, stream.train)
        if (placings := self._placings.get(key)) is None:
            load: UnitLoad = "torque" if quantity in TORSIONAL else "downward"
            lines = lines_of(self.analysis, quantity, load)
            if y:
                lines = lines.mixed(1.0, lines_of(self.analysis, quantity, "torque"), y)
            placings = worst_placings(lines, stream.train, self.stations.supports)
            self._placings[key] = placings
        factor = _factor(quantity, stream)
        side = sign if factor >= 0 else -sign
        return placings[side], factor, side

    def placing(self, quantity: str, train: Train, sign: int) -> Placing:
        """The worst of a train on the axis of the deck."""
        return self._place(quantity, LaneLoad(train, 1.0, 0.0, ""), sign)[0]

    def _by_action(self, model: LoadModel, quantity: str, sign: int) -> dict[str, Array]:
        """The effect of each action's streams, by arrangement and row."""
        count = self.analysis.quantities.rows(quantity)
        sums: dict[str, Array] = defaultdict(lambda: np.zeros((len(model), count)))
        bridge = self.analysis.model.bridge
        for index, arrangement in enumerate(split_across(model, quantity, bridge)):
            for stream in arrangement:
                placing, factor, _ = self._place(quantity, stream, sign)
                sums[stream.action][index] += factor * placing.value
        return dict(sums)

    def extreme(
        self, model: LoadModel, quantity: str, sign: int, weights: Mapping[str, float] | None = None
    ) -> tuple[Array, Index]:
        """The greatest (1) or least (−1) effect, and the arrangement that gives it.

        `weights` are factors by action.
        """
        key = (id(model), quantity, sign)  # The entry keeps the model, and so its id, alive.
        if key not in self._sums:
            self._sums[key] = (model, self._by_action(model, quantity, sign))
        totals = np.sum(
            [
                part * (weights[action] if weights else 1)
                for action, part in self._sums[key][1].items()
            ],
            axis=0,
        )
        # Of arrangements that are as bad as each other, the first is the most one-sided.
        worst = (sign * totals).max(axis=0)
        return sign * worst + 0.0, (sign * totals >= worst * (1 - 1e-9)).argmax(axis=0)

    def parts(
        self, model: LoadModel, quantity: str, sign: int, weights: Mapping[str, float], row: int
    ) -> dict[str, float]:
        """The characteristic effect of each action at one row, in the arrangement of `extreme`."""
        chosen = self.extreme(model, quantity, sign, weights)[1][row]
        _, by_action = self._sums[id(model), quantity, sign]
        return {action: float(part[chosen, row]) for action, part in by_action.items()}

    def concurrent(self, model: LoadModel, quantity: str, sign: int, other: str) -> Array:
        """The `other` quantity under the loads that give this extreme."""
        values, chosen = self.extreme(model, quantity, sign)
        total, unit = np.zeros(len(values)), {}
        for index in np.unique(chosen):
            for stream in model[index]:
                placing, leading_factor, side = self._place(quantity, stream, sign)
                lines, factor = self.analysis.influence_lines(other), _factor(other, stream)
                if (stream.train, side) not in unit:
                    where = (placing.position[:, None], placing.heading[:, None])
                    effect = train_effect(
                        lines, stream.train, *where, self.analysis.influence_lines(quantity), side
                    )
                    unit[stream.train, side] = effect[:, 0] * (placing.value != 0)
                total += (
                    factor * unit[stream.train, side] * (chosen == index) * (leading_factor != 0)
                )
        return total

    def positions(self, model: LoadModel, quantity: str, sign: int) -> list[str | None]:
        """In words, for each row: where the vehicles stand and which lengths are loaded."""
        chosen, twisting = self.extreme(model, quantity, sign)[1], quantity in TORSIONAL
        words: list[dict[str, None]] = [{} for _ in chosen]
        for index in np.unique(chosen):
            for stream in model[index]:
                placing, factor, side = self._place(quantity, stream, sign)
                rows = np.flatnonzero((chosen == index) & (np.abs(factor * placing.value) > 1e-9))
                if stream.train.offsets.size:
                    lane = f" at y = {stream.y:.2f}" * twisting
                    ends = (
                        placing.position[rows, None]
                        + placing.heading[rows, None] * stream.train.offsets[[0, -1]]
                    )
                    for row, (start, end) in zip(
                        rows.tolist(), _rounded(np.sort(ends)), strict=True
                    ):
                        words[row][f"vehicle on {_range(start, end)}{lane}"] = None
                if stream.train.udl:
                    half = f" at {'+' if stream.y > 0 else '-'}y" if twisting else ""
                    lengths = self._lengths(quantity, side)
                    for row in rows.tolist():
                        words[row][f"udl on {lengths[row]}{half}"] = None
        return ["; ".join(phrases) or None for phrases in words]

    def _lengths(self, quantity: str, sign: int) -> list[str]:
        if (quantity, sign) not in self._adverse:
            lines = self.analysis.influence_lines(quantity)
            rows, ends = lines.adverse_lengths(sign)
            by_row: list[list[str]] = [[] for _ in range(len(lines))]
            for row, (start, end) in zip(rows.tolist(), _rounded(ends), strict=True):
                by_row[row].append(_range(start, end))
            self._adverse[quantity, sign] = [", ".join(ranges) for ranges in by_row]
        return self._adverse[quantity, sign]


def _factor(quantity: str, stream: LaneLoad) -> float:
    return stream.scale * (stream.y if quantity in TORSIONAL else 1)


def _rounded(places: Array) -> list[list[float]]:
    return (np.round(places, 2) + 0.0).tolist()


def _range(start: float, end: float) -> str:
    return f"{start:g}" if start == end else f"{start:g} to {end:g}"
