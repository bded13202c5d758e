"""The forces at the foot of one support in the seismic situation. EN 1998-2:2005, 5.5 and 5.8."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from loads.earth.quake import Quake
from models.analysis.linear import Effects
from models.core.directions import DIRECTIONS
from models.core.tables import Array
from models.core.units import GRAVITY
from models.core.working import EVERYWHERE, Place, step
from models.core.working.scalars import named, total, unless_zero
from seismic.linear.combination import directions_100_30
from seismic.study import SeismicStudy

from ...actions.deck_actions import DeckActions
from .foot_forces import BASE_FORCES, HX, HY, MX, MZ, NAMES, FootForces

_FROM_GLOBAL_AXES = [2, 0, 1, 3, 4, 5]
"""V, Hx, Hy, Mx, My and Mz among X, Y, Z, rX, rY and rZ."""
_REACTION_TO_LOAD = np.array([1, -1, 1, 1, -1, 1])
_ACROSS = [HY, MX, MZ]
_SIGNS = (1, -1)
_MODEL = "the structural model"
_OF_PEAKS = (
    "capacity design (EN 1998-2 5.8.2), or the response spectrum analysis with q = 1 where no "
    "hinge limits it"
)


def ground_acceleration(study: SeismicStudy) -> float:
    """ag·S over g."""
    return Quake.of(study.model.seismic, r=1).kh


def _acceleration(direction: str, *, kh: float, kv: float) -> Array:
    """(3,): of the ground along x, y and z over g, in one direction of the earthquake."""
    axes = np.array([*DIRECTIONS, "vertical"])
    return np.where(axes == direction, (kh, kh, kv), 0.0)


def _with_leading(by_direction: Mapping[str, Any], leading: str) -> Any:
    """The effects of one direction of the earthquake, with 30 % of the others."""
    others = total(effects for name, effects in by_direction.items() if name != leading)
    return directions_100_30(unless_zero(by_direction[leading]), others)


class _Row(NamedTuple):
    """What one combination is made of. The arrays are (6,), in kN and kNm."""

    gravity: Array
    prestress: Array
    held: Array
    peaks: Mapping[str, Array]
    leading: str
    signs: Array

    def force(self, at: Place) -> Any:
        """All six, or the one at this place as a term. EN 1998-2:2005, Eq. (5.4)."""
        name = NAMES[at.row if at.shown else 0]

        def given(values: Array, subscript: str, cause: str, source: str) -> Any:
            if not at.shown:
                return values
            symbol, meaning = f"{name.stem}_{subscript}", f"{name.meaning} from {cause}"
            return unless_zero(at.given(values, symbol, meaning, name.unit, source=source))

        lasting = (
            given(self.gravity, "G", "the weights of the seismic situation", _MODEL)
            + given(self.prestress, "P", "prestress", _MODEL)
            + given(self.held, "T", "the slow movements that rubber bearings resist", _MODEL)
        )
        peaks = {
            direction: given(peak, f"E{direction[0]}", f"the {direction} earthquake", _OF_PEAKS)
            for direction, peak in self.peaks.items()
        }
        peak = named(
            _with_leading(peaks, self.leading),
            f"{name.stem}_E",
            "the same, with 30 % of the directions that do not lead",
            name.unit,
            clause="EN 1998-2 4.2.1.4",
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
        if not 0 < actions.bridge.lines[self.index].bearings.stiffness("longitudinal") < math.inf:
            return none
        temperature = actions.inputs.temperature
        contraction, expansion = (temperature and temperature.range) or (0.0, 0.0)
        per_degree = actions.factors.temperature.psi2 * self._at_foot(actions.warmed)

        def worse(*candidates: Array) -> Array:
            return max(candidates, key=lambda forces: along * forces[HX])

        ageing = worse(none, self._at_foot(actions.creep_and_shrinkage))
        return ageing + worse(-contraction * per_degree, expansion * per_degree)

    def _gravity(self, side: int) -> Array:
        """(6,). Forces across the bridge act both ways, so the permanent ones go with them."""
        reactions = self.study.response.gravity["bases"][self.index, _FROM_GLOBAL_AXES]
        forces = reactions * _REACTION_TO_LOAD
        forces[_ACROSS] = side * np.abs(forces[_ACROSS])
        return np.asarray(forces)

    def combined(self) -> FootForces:
        """The effects of capacity design, or the elastic ones where no hinge limits them."""
        design = self.study.pier_design
        peaks = {
            direction: forces[_FROM_GLOBAL_AXES]
            for direction, forces in design.foundation_effects(self.index).items()
        }
        shears = {direction: forces[[HX, HY]] for direction, forces in peaks.items()}
        under_cap = design.pile_shears[self.index] or shears
        kh = ground_acceleration(self.study)
        kv = float(self.study.model.seismic.vertical_elastic(0.0)) / GRAVITY
        accelerations = {direction: _acceleration(direction, kh=kh, kv=kv) for direction in peaks}
        held = {along: self._held_by_rubber(along) for along in _SIGNS}
        names, rows, least, ground, cap = [], [], [], [], []
        for leading, prestress in product(peaks, self._of_prestress()):
            peak = _with_leading(peaks, leading)
            for down, along, side in product(_SIGNS, repeat=3):
                names.append(f"{leading} leads, {'most' if down > 0 else 'least'} load")
                signs = np.array([down, along, side, side, along, side])
                rows.append(
                    _Row(self._gravity(side), prestress, held[along], peaks, leading, signs)
                )
                least.append(down < 0)
                ground.append(_with_leading(accelerations, leading) * (along, side, down))
                cap.append(_with_leading(under_cap, leading) - peak[[HX, HY]])
        forces = [row.force(EVERYWHERE) for row in rows]
        return FootForces(
            working=lambda row, _: [rows[row].force(Place((n,))) for n in range(len(NAMES))],
            names=names,
            design=np.array(forces),
            characteristic=np.array(forces),
            least=np.array(least),
            ground=np.array(ground),
            cap=np.array(cap),
        )
