"""The forces at the foot of one support in the seismic situation. EN 1998-2:2005, 5.5 and 5.8."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from loads.earth.quake import Quake, over_gravity
from models.analysis.linear import Effects
from models.core.directions import DIRECTIONS
from models.core.tables import Array
from models.core.working import EVERYWHERE, SHOWN, Place, named, step, unless_one, unless_zero
from models.structure.bearings import Bearings
from seismic.linear.combination import with_leading
from seismic.study import SeismicStudy

from ...actions.deck_actions import DeckActions
from ..base.loaded import given_kh
from .foot_forces import BASE_FORCES, HX, HY, MX, MY, MZ, NAMES, FootForces, V

_FROM_GLOBAL_AXES = [2, 0, 1, 3, 4, 5]
"""V, Hx, Hy, Mx, My and Mz among X, Y, Z, rX, rY and rZ."""
_REACTION_TO_LOAD = np.array([1, -1, 1, 1, -1, 1])
_ACROSS = [HY, MX, MZ]
_TIPPING = {"longitudinal": MY, "transverse": MX}
_OF_A_PIER = ("name", "direction", "capacity_factor")
_SIGNS = (1, -1)
_COMPONENTS = "EN 1998-2 4.2.1.4"
_ROUND_OFF = 1e-4  # kN and kNm: what the model leaves of a force that symmetry makes zero.
_MODEL = "the structural model"
_MODEL_ACROSS = f"{_MODEL}, taken in the sense of the earthquake"


def _accelerations(at: Place, study: SeismicStudy, index: int) -> list[dict[str, float]]:
    """Of the ground over g along x, y and z of a support, each by direction of the earthquake."""
    seismic, cosines = study.model.seismic, study.support_cosines(index)
    kh = given_kh(at, Quake.of(seismic, r=1))
    ratio = at.given(
        float(seismic.vertical_elastic(0.0)) / seismic.ag,
        "r_vg",
        "vertical over horizontal ground acceleration",
        source="EN 1998-1 Table 3.4",
    )
    kv = over_gravity(at, ratio * at.inputs(seismic, "seismic").ag)
    kv = step(kv, "k_v_g", "vertical acceleration of the ground over g")

    def resolved(axis: str, direction: str, cosine: float) -> float:
        if not cosine:
            return 0.0
        meaning = f"cosine between the support's {axis} and the {direction} earthquake"
        source = "the bridge in plan, and seismic.angle"
        return unless_one(at.given(cosine, f"c_{axis}{direction[0]}", meaning, source=source)) * kh

    horizontal: list[dict[str, float]] = [
        {way: resolved(axis, way, cosine) for way, cosine in zip(DIRECTIONS, of_axis, strict=True)}
        for axis, of_axis in zip("xy", cosines.tolist(), strict=True)
    ]
    return [*horizontal, {"vertical": kv}]


class _Row(NamedTuple):
    """What one combination is made of. The arrays are (6,), in kN and kNm."""

    gravity: Array
    prestress: Array
    held: Array
    peaks: Mapping[str, Array]
    leading: str
    signs: Array

    def ground(self, accelerations: Sequence[Mapping[str, float]]) -> list[float]:
        """The inertia of a weight along x and y and downwards, over that weight."""
        coefficients = []
        for of_axis, axis, force in zip(accelerations, "xyz", (HX, HY, V), strict=True):
            along = {way: of_axis.get(way, 0.0) for way in self.peaks}
            coefficient = unless_zero(with_leading(along, self.leading) * self.signs[force])
            meaning = (
                f"seismic coefficient along {axis}, with the {self.leading} earthquake leading"
            )
            coefficients.append(step(coefficient, f"k_{axis}", meaning, clause=_COMPONENTS))
        return coefficients

    def force(self, at: Place, source_of: Callable[[str, int], str]) -> Any:
        """All six, or the one at this place as a term. EN 1998-2:2005, Eq. (5.4).

        Args:
            source_of: Tells where a peak comes from, by its direction and its place among the six.
        """
        name = NAMES[at.row if at.shown else 0]

        def given(values: Array, subscript: str, cause: str, source: str) -> Any:
            if not at.shown:
                return values
            if abs(at.pick(values)) < _ROUND_OFF:
                return 0.0
            symbol, meaning = f"{name.stem}_{subscript}", f"{name.meaning} from {cause}"
            return unless_zero(at.given(values, symbol, meaning, name.unit, source=source))

        of_weights = _MODEL_ACROSS if at.shown and at.row in _ACROSS else _MODEL
        lasting = (
            given(self.gravity, "G", "the weights of the seismic situation", of_weights)
            + given(self.prestress, "P", "prestress", _MODEL)
            + given(self.held, "T", "the slow movements that rubber bearings resist", _MODEL)
        )
        peaks = {
            direction: given(
                peak,
                f"E{direction[0]}",
                f"the {direction} earthquake",
                source_of(direction, at.row) if at.shown else "",
            )
            for direction, peak in self.peaks.items()
        }
        peak = named(
            with_leading(peaks, self.leading),
            f"{name.stem}_E",
            f"{name.meaning} from the earthquake, by the 30 % rule",
            name.unit,
            clause=_COMPONENTS,
        )
        force = lasting + peak * at.pick(self.signs)
        meaning = f"{name.meaning} in the seismic situation"
        return step(force, f"{name.stem}_Ed", meaning, name.unit, clause="EN 1998-2 (5.4)")


@dataclass(frozen=True, eq=False, kw_only=True)
class SeismicForces:
    """On the foundation of the support with this `index`."""

    index: int
    actions: DeckActions
    study: SeismicStudy

    @property
    def _bearings(self) -> tuple[Bearings, ...]:
        return self.actions.bridge.lines[self.index].all_bearings

    def _at_foot(self, effects: Effects) -> Array:
        """(6,), in kN and kNm."""
        return np.array([effects[name][self.index] for name in BASE_FORCES])

    def _of_prestress(self) -> list[Array]:
        """Its secondary forces, at transfer and in the end."""
        states = [self._at_foot(state) for state in self.actions.prestress_states]
        return states or [np.zeros(len(BASE_FORCES))]

    def _held_by_rubber(self, along: int) -> Array:
        """(6,): the forces of the deck's slow changes of length that push most along ±x.

        Only elastomeric bearings keep them, for they stay elastic: EN 1998-2:2005, 5.5(3).
        """
        actions = self.actions
        none = np.zeros(len(BASE_FORCES))
        if not any(0 < each.stiffness("longitudinal") < math.inf for each in self._bearings):
            return none
        temperature = actions.inputs.temperature
        contraction, expansion = (temperature and temperature.range) or (0.0, 0.0)
        per_degree = actions.factors.temperature.psi2 * self._at_foot(actions.warmed)

        def worse(*candidates: Array) -> Array:
            return max(candidates, key=lambda forces: along * forces[HX])

        ageing = worse(none, self._at_foot(actions.creep_and_shrinkage))
        return ageing + worse(-contraction * per_degree, expansion * per_degree)

    def _gravity(self, reactions: Array, side: int) -> Array:
        """(6,), from the permanent reactions. Forces across the bridge act both ways, so the
        permanent ones go with them.

        The earthquake's deck is cracked in torsion, and sheds the torque of a skew or a curve. A
        foundation cannot count on that, so it takes at least that of the uncracked deck, with the
        pressure of any backfill at rest.
        """
        forces = reactions[_FROM_GLOBAL_AXES] * _REACTION_TO_LOAD
        sizes, actions = np.abs(forces), self.actions
        if actions.bridge.is_in_space:
            at_rest = (each.effects["at_rest"][0] for each in actions.backfills.abutments)
            uncracked = sum(map(self._at_foot, (actions.weight, actions.finishes, *at_rest)))
            sizes = np.maximum(sizes, np.abs(uncracked))
        forces[_ACROSS] = side * sizes[_ACROSS]
        return np.asarray(forces)

    def _is_capacity_designed(self, direction: str) -> bool:
        """Whether a hinge of its pier keeps the forces below the elastic ones."""
        piers, name = self.study.pier_design.piers, self.actions.bridge.lines[self.index].name
        rows = zip(*(piers.get(key, ()) for key in _OF_A_PIER), strict=True)
        q = self.study.model.q(direction)
        return any(row[:2] == (name, direction) and row[2] < q for row in rows)

    def _source_of(self, direction: str, force: int) -> str:
        """Of one of the six peak forces under the earthquake in one direction."""
        source = "the response spectrum analysis with q = 1, as no hinge limits it"
        if self._is_capacity_designed(direction):
            source = "capacity design of the pier, EN 1998-2 5.8.2"
        if direction not in DIRECTIONS:
            return source
        is_reduced = self.study.model.q(direction) > 1
        moving = (each for each in self._bearings if each.stiffness(direction) < math.inf)
        if any(each.friction or is_reduced for each in moving):
            source += "; at least what its bearings pass on as they move"
        if force == _TIPPING[direction] and self.study.model.seismic.second_order:
            source += "; second-order moment included"
        return source

    def _source_at_foot(self, direction: str, force: int) -> str:
        source = self._source_of(direction, force)
        if force == MY and self.study.pier_design.tipping_moments[self.index]:
            source += "; that under the cap in either sense, less the shear times its thickness"
        return source

    def _pairings(self, peaks: dict[str, Array]) -> Iterator[dict[str, Array]]:
        """The peaks at the foot, with each My that may go with a positive Hx.

        At the underside of a frame or a bank pad the moment may act with the shear or against it.
        """
        if not (tipping := self.study.pier_design.tipping_moments[self.index]):
            yield peaks
            return
        thickness = self.actions.bridge.lines[self.index].cap_thickness
        for sign in _SIGNS:
            paired = {direction: forces.copy() for direction, forces in peaks.items()}
            for direction, forces in paired.items():
                forces[MY] = sign * tipping[direction] - thickness * forces[HX]
            yield paired

    def _of_cap(self, peaks: dict[str, Array], leading: str) -> Array:
        """(3,): the sizes in kN of the Hx, Hy and V that the cap adds to the peaks at the foot."""
        design = self.study.pier_design
        inertia = np.array(with_leading(design.cap_inertia[self.index], leading))
        if on_piles := design.pile_shears[self.index]:
            beyond = with_leading(on_piles, leading) - with_leading(peaks, leading)[[HX, HY]]
            inertia[:2] = np.maximum(beyond, 0.0)
        return inertia

    def combined(self) -> FootForces:
        """The effects of capacity design, or the elastic ones where no hinge limits them."""
        design = self.study.pier_design
        peaks = {
            direction: forces[_FROM_GLOBAL_AXES]
            for direction, forces in design.foundation_effects(self.index).items()
        }
        accelerations = _accelerations(EVERYWHERE, self.study, self.index)
        held = {along: self._held_by_rubber(along) for along in _SIGNS}
        names, rows, least, ground, cap = [], [], [], [], []
        permanent = self.study.response.permanent("bases")[:, self.index]
        states = product(peaks, self._of_prestress(), permanent, self._pairings(peaks))
        for leading, prestress, reactions, paired in states:
            of_cap = self._of_cap(peaks, leading)
            for down, along, side in product(_SIGNS, repeat=3):
                names.append(f"{leading} leads, {'most' if down > 0 else 'least'} load")
                signs = np.array([down, along, side, side, along, side])
                gravity = self._gravity(reactions, side)
                rows.append(_Row(gravity, prestress, held[along], paired, leading, signs))
                least.append(down < 0)
                ground.append(rows[-1].ground(accelerations))
                cap.append(of_cap * signs[[HX, HY, V]])
        forces = [row.force(EVERYWHERE, self._source_at_foot) for row in rows]
        return FootForces(
            working=lambda row, _: [
                rows[row].force(Place((n,)), self._source_at_foot) for n in range(len(NAMES))
            ],
            ground_working=lambda row: rows[row].ground(
                _accelerations(SHOWN, self.study, self.index)
            ),
            names=names,
            design=np.array(forces),
            characteristic=np.array(forces),
            least=np.array(least),
            ground=np.array(ground),
            cap=np.array(cap),
        )
