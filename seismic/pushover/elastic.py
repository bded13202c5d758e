"""The elastic modal response as a floor under the pushover, as in the extended N2 method.

It holds what a pushed shape lacks: the higher modes, and the piers' own mass. It takes the elastic
spectrum and cracked piers, whatever `q` and `stiffness` the linear analyses have.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from models.core.directions import DIRECTIONS, Direction, axis_of
from models.core.tables import Array
from models.opensees.gauges import gauges_of
from models.opensees.linear import gravity_state
from models.opensees.links import ROTATIONS
from models.structure.articulation import BearingRow
from models.structure.bearings import Bearings

from ..hinges.hinge import Hinge
from ..linear.backfill import opposite_ends
from ..linear.model import SENSES, SeismicModel
from ..linear.response import spectrum_response
from ..linear.spectrum_result import SpectrumResponse
from ..settings import has_hinge
from .biaxial import paired
from .demands import SCALES, HingeDemand, TravelDemand
from .heads import Head, bending_directions
from .hinged import HingeLaws, hinge_end, hinge_part, top_hinge_level
from .modal_hinges import HingePair, ModalHinge, ModalPier, node_at
from .result import ELASTIC_MODAL, HingeHistory

_RELEASED = 1e-3  # Of the stiffness of pads that have slipped. With none, the deck would be loose.
_ON_FILL = ", on the worst of the fill's springs"
_SHAKEN_FILL = ", plus the seismic earth pressure"
_FILL_AT_REST = ", with the earth pressure at rest where that is worse"


def unreduced_response(model: SeismicModel) -> SpectrumResponse:
    """Under the elastic spectrum, with what an `ElasticResponse` reads."""
    return spectrum_response(model, elastic=True, piles=False)


@lru_cache(maxsize=2)
def _released(model: SeismicModel) -> SpectrumResponse:
    """With the unanchored bearings on the piers let go, so that each pier sways by itself."""
    linear, piers = model.linear, model.bridge.piers

    def let_go(row: BearingRow) -> Bearings:
        ways = filter(row.bearings.is_unanchored, DIRECTIONS if row.support in piers else ())
        soft = {direction: _RELEASED * row.bearings.stiffness(direction) for direction in ways}
        return row.bearings.replace(**soft) if soft else row.bearings

    released = linear.with_bearings([let_go(row) for row in linear.rows])
    return unreduced_response(model.for_piers().changed(linear=released))


@dataclass(frozen=True, eq=False)
class ElasticResponse:
    """The modal response of a bridge whose piers have the stiffness of `laws` at yield."""

    model: SeismicModel
    """At the scale 1."""
    laws: HingeLaws
    responses: dict[float, SpectrumResponse]
    """By rising scale. Without isolators the response is linear, and one is enough."""
    remark: str
    """Ends the name of each case."""

    def _growth(self, direction: str, key: str) -> Array:
        """A peak at each of `SCALES`."""
        peaks = np.array([response.peaks[direction][key] for response in self.responses.values()])
        scales = np.array([0, *self.responses])
        peaks = np.concatenate([np.zeros_like(peaks[:1]), peaks])
        slope = np.maximum(peaks[-1] - peaks[-2], 0) / (scales[-1] - scales[-2])
        if len(self.responses) == 1:
            return np.multiply.outer(SCALES, slope)
        from scipy.interpolate import PchipInterpolator

        within = PchipInterpolator(scales, peaks)(np.minimum(SCALES, scales[-1]))
        beyond = np.multiply.outer(np.maximum(SCALES - scales[-1], 0), slope)
        return np.maximum.accumulate(within) + beyond

    def _case(self, direction: str) -> str:
        return f"{direction}, {ELASTIC_MODAL}{self.remark}"

    def travels(self) -> Iterator[TravelDemand]:
        gauges = gauges_of(self.model.frame)
        for direction in next(iter(self.responses.values())).peaks:
            yield TravelDemand(
                analysis=ELASTIC_MODAL,
                case=self._case(direction),
                direction=direction,  # type: ignore[arg-type]
                scales=SCALES,
                rows=tuple(range(len(self.model.bridge.rows))),
                motions=gauges.motions(self._growth(direction, "gauges")),
            )

    @cached_property
    def _gravity(self) -> dict[int, Array]:
        return gravity_state(self.model.frame).shafts

    def _permanent(self, index: int) -> Array:
        """The sizes of the forces in a pier, with the pressure of any fill where that is worse."""
        weight = np.abs(self._gravity[index])
        if not self.model.bridge.filled_ends:
            return weight
        response = next(iter(self.responses.values()))
        return np.asarray(np.maximum(weight, response.permanent_size(f"shaft{index}")))

    def _slips(self, index: int, bending: Direction) -> bool:
        head = Head.of(self.model.bridge, index, bending)
        return head.is_unanchored and not self.model.isolation

    def _in_pier(self, index: int, direction: Direction, bending: Direction, key: str) -> Array:
        """As `_growth`, for a pier that bends in one of its own directions. Bearings that slip pass
        on no more than μ·N, and the pier's own response is added to that."""
        elastic = self._growth(direction, key)
        if not self._slips(index, bending):
            return elastic
        grip = Head.of(self.model.bridge, index, bending).grip(self.model)
        shears = self._growth(direction, "bearings")[:, index, :2]
        both_ways = all(self._slips(index, way) for way in DIRECTIONS)
        shear = shears.max(axis=1) if both_ways else shears[:, axis_of(bending)]
        passed_on = np.minimum(grip / np.maximum(shear, 1e-30), 1.0)
        free_sway = np.multiply.outer(SCALES, _released(self.model).peaks[direction][key])
        return np.minimum(elastic, (elastic.T * passed_on).T + free_sway)

    def hinges(self, direction: Direction) -> Iterator[HingeDemand]:
        """Under the earthquake in one direction."""
        ways = bending_directions(self.model.bridge, direction)
        return paired(
            demand
            for index, pier in self.model.bridge.piers.items()
            for bending in ways
            if has_hinge(pier, bending)
            for demand in self._pier(index, bending, earthquake=direction)
        )

    def source(self, direction: Direction) -> str:
        """Of a peak in a working."""
        modes = len(self.model.modes.period)
        source = (
            f"response spectrum analysis ({self._case(direction)}) with the elastic spectrum and "
            f"cracked piers, CQC of {modes} modes"
        )
        bridge = self.model.bridge
        if opposite_ends(bridge):
            source += _ON_FILL
        return source + _SHAKEN_FILL if bridge.filled_ends else source

    def _modal_pier(self, index: int, direction: Direction, earthquake: Direction) -> ModalPier:
        pier, dof, axis = (
            self.model.bridge.piers[index],
            ROTATIONS[direction][0],
            axis_of(direction),
        )
        shaken = self._in_pier(index, earthquake, direction, f"shaft{index}")
        permanent = self._permanent(index)
        nodes = {level: node_at(pier, level) for level in self.model.hinge_levels(index, direction)}
        low, high = self._mechanism(index, direction, nodes, shaken[..., dof] + permanent[..., dof])

        def laws(level: float) -> tuple[Hinge, ...]:
            return tuple(self.laws(index, direction, sense, level) for sense in SENSES)

        def span(low: float, high: float) -> HingePair:
            highest = high if high < pier.height else top_hinge_level(self.model, index, direction)
            return HingePair(low, high, laws(low), laws(highest))

        slips = self._slips(index, direction)
        has_fill = bool(self.model.bridge.filled_ends)
        return ModalPier(
            pier=pier,
            M_E=shaken[..., dof],
            M_G=permanent[..., dof],
            V_E=shaken[..., axis],
            V_G=permanent[..., axis],
            sway=self._in_pier(index, earthquake, direction, "top_d")[:, index, axis],
            mechanism=(low, high),
            pairs=tuple(span(*ends) for ends in dict.fromkeys([(0.0, pier.height), (low, high)])),
            source=self.source(earthquake) + "; the bearings pass on at most μ·N" * slips,
            permanent_source="the frame under gravity" + _FILL_AT_REST * has_fill,
        )

    def _pier(
        self, index: int, direction: Direction, earthquake: Direction
    ) -> Iterator[HingeDemand]:
        pier, name = self.model.bridge.piers[index], self.model.bridge.names[index]
        modal = self._modal_pier(index, direction, earthquake)
        for level in self.model.hinge_levels(index, direction):
            # The senses count as one where they share a law.
            senses = {self.laws(index, direction, sense, level): sense for sense in SENSES[::-1]}
            for (law, sense), column in product(senses.items(), range(pier.columns)):
                hinge = ModalHinge(modal, law, level, column)
                part = hinge_part(name, hinge_end(pier, level, column))
                yield HingeDemand(
                    analysis=ELASTIC_MODAL,
                    case=self._case(earthquake),
                    direction=earthquake,
                    scales=SCALES,
                    hinge=HingeHistory(index, level, part, sense, law, *hinge.by_scale()),
                    formulas=hinge.formulas,
                )

    def _mechanism(
        self, index: int, direction: Direction, nodes: dict[float, int], M: Array
    ) -> tuple[float, float]:
        """The levels between which the pier turns: of the hinges that yield first below and above
        the point of contraflexure. Without a hinge above it, the second is the top."""

        def use(level: float) -> float:
            M_y = min(self.laws(index, direction, sense, level).M_y for sense in SENSES)
            return float(M[-1, :, nodes[level]].max() / M_y)

        pier = self.model.bridge.piers[index]
        upper = [level for level in nodes if self.model.bends_back(index, direction, level)]
        low = max((level for level in nodes if level not in upper), key=use)
        return low, max(upper, key=use, default=pier.height)
