"""What capacity design passes on to the foundations. EN 1998-2:2005, 5.8 and Annex G."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from models.core.directions import DIRECTIONS, Direction, axis_of
from models.core.tables import Array
from models.geotechnics.piles import PileGroup
from models.opensees.links import ROTATIONS

from ..linear.combination import directions_100_30
from ..linear.model import SeismicModel
from ..linear.orientation import NOTABLE_PART, cosines, nearest, support_heading
from ..linear.quantities import holds_fill, is_integral
from ..linear.spectrum_result import SpectrumResponse
from .dragging import Drags
from .offsets import load_offsets


class Foundations:
    """The seismic forces under each support, in its own axes.

    `rows` are the capacity designs of the piers. A `component` is one of the earthquake.
    """

    def __init__(
        self,
        model: SeismicModel,
        responses: Sequence[SpectrumResponse],
        rows: Sequence[dict[str, Any]],
        drags: Drags,
    ) -> None:
        self.model, self.responses, self.drags = model, responses, drags
        self.ways = list(responses[0].peaks)
        self._rows = {(row["name"], row["direction"]): row for row in rows}

    def _peak(self, direction: str, key: str) -> Array:
        return np.max([response.peaks[direction][key] for response in self.responses], axis=0)

    def _bent_in(self, component: str) -> Sequence[Direction]:
        """The directions of a support in which a component sways it."""
        if component not in DIRECTIONS:
            return ()
        return DIRECTIONS if self.model.is_oblique else (component,)

    def _factors_of_hinge(self, index: int, direction: Direction, q: float) -> Array:
        """On the six forces at a base that bends in one direction, under a component with this q.

        The moment of a column takes min(q, M0/M_E). Other forces, and the moment of a bent, can
        grow after the base has yielded, and follow V_C. Where no hinge limits them, all take q.
        """
        support = self.model.bridge.lines[index]
        row = self._rows.get((support.name, direction))
        if row is None or support.pier is None:
            return np.full(6, q)
        on_moment, q_leading = row["capacity_factor"], self.model.q(row["leading"])
        V_C = row["V_C"] - row["V_drag"]
        factors = np.full(6, np.clip(V_C / max(row["V_E"], 1e-9), on_moment, q_leading))
        if support.pier.columns == 1 or direction == "longitudinal":
            factors[ROTATIONS[direction][0]] = on_moment
        return np.where(factors < q_leading, np.minimum(factors, q), q)

    def _factors(self, index: int, component: str) -> Array:
        """On the six forces at a base. Bent both ways, each shear and moment follows its own hinge,
        and the other forces the greater of those that the component bends notably."""
        q = self.model.q(component)
        hinges = {way: self._factors_of_hinge(index, way, q) for way in self._bent_in(component)}
        if not hinges:
            return np.full(6, q)
        along = cosines(support_heading(self.model.bridge, index))[self.ways.index(component)]
        notable = [each for way, each in hinges.items() if along[axis_of(way)] > NOTABLE_PART]
        factors = np.max(notable, axis=0)
        for direction, of_hinge in hinges.items():
            own = [axis_of(direction), ROTATIONS[direction][0]]
            factors[own] = of_hinge[own]
        return np.asarray(factors)

    def _dragged(self, index: int, component: str) -> list[Array]:
        """Of each drag, the six signed reactions that it adds to those of capacity design."""
        factor = self._factors(index, component).min()
        return [
            drag.weights.get(component, 0.0) * drag.beyond(factor) * drag.base
            for drag in self.drags[index]
        ]

    def _offset_load(self, index: int, component: str) -> Array:
        """The moments in kNm of the deck's load, off centre by the travel of the bearings."""
        N = max(float(self.model.gravity[0].R_bearings[index]), 0.0)
        travel, added = self._peak(component, "travel"), np.zeros(6)
        for direction in DIRECTIONS:
            for row, own, fraction in load_offsets(self.model, index, direction):
                added[ROTATIONS[direction][0]] += N * fraction * travel[row, axis_of(own)]
        return added

    def _second_order(self, index: int, component: str) -> Array:
        """The moments that bring a foundation up to those for which its pier is checked.

        Under an abutment or a pier without bars, they are the load times the bearings' travel.
        """
        support, added = self.model.bridge.lines[index], np.zeros(6)
        is_designed = any(name == support.name for name, _ in self._rows)
        if self.model.seismic.second_order and not is_designed:
            return self._offset_load(index, component)
        # The two components share each moment, so that the 30 % rule gives the whole of it.
        weights = cosines(support_heading(self.model.bridge, index) * self.model.is_oblique)
        weights /= directions_100_30(weights.max(), weights.min())
        for direction in self._bent_in(component):
            if (row := self._rows.get((support.name, direction))) and support.pier:
                weight = weights[axis_of(direction), self.ways.index(component)]
                moment = support.pier.columns * row["M_foundation_added"]
                added[ROTATIONS[direction][0]] = weight * moment
        return added

    def base_effects(self, index: int) -> dict[str, Array]:
        """By direction of the earthquake, the six peak forces at the base of a support."""
        return {
            direction: self._factors(index, direction) * self._peak(direction, "bases")[index]
            + sum(map(np.abs, self._dragged(index, direction)))
            + self._second_order(index, direction)
            for direction in self.ways
        }

    def tipping_moments(self, index: int) -> dict[str, Array]:
        """By direction of the earthquake, the peak rY in kNm at the underside of a frame or a bank
        pad; empty at any other support.

        Under a deck that is built in, the moment at the base opposes that of its shear, so their
        sum is taken mode by mode. Where a hinge limits one of the two, their peaks add.
        """
        if not holds_fill(self.model.bridge, index):
            return {}
        key = f"under_cap{index}"
        shear, moment = axis_of("longitudinal"), ROTATIONS["longitudinal"][0]
        thickness = self.model.bridge.lines[index].cap_thickness

        def added(forces: Array) -> Array:
            return np.asarray(forces[moment] + thickness * forces[shear])

        moments = {}
        for direction, effects in self.base_effects(index).items():
            q, moments[direction] = self.model.q(direction), added(effects)
            if np.allclose(self._factors(index, direction)[[shear, moment]], q):
                of_peaks = added(self._peak(direction, "bases")[index])
                moments[direction] += q * (self._peak(direction, key)[moment] - of_peaks)
        return moments

    def cap_inertia(self, index: int) -> dict[str, Array]:
        """By direction of the earthquake, the X, Y and Z in kN that the mass of a cap or a footing
        adds to the peaks above it. No hinge limits them.

        X and Y are those on springs, for `pile_shears` holds those on piles. Z is that of an
        integral support, which bounces with its deck.
        """
        bridge = self.model.bridge
        support = bridge.lines[index]
        sways, bounces = bool(support.springs), is_integral(bridge, index)
        if not (support.cap and support.cap.mass and (sways or bounces)):
            return {direction: np.zeros(3) for direction in self.ways}

        def added(direction: str) -> Array:
            beyond = (
                self._peak(direction, f"under_cap{index}") - self._peak(direction, "bases")[index]
            )
            return np.where([sways, sways, bounces], np.maximum(beyond[:3], 0.0), 0.0)

        return {direction: self.model.q(direction) * added(direction) for direction in self.ways}

    def _moments_apart(self, index: int, component: str) -> list[Array]:
        """Those of `_second_order`, each as a load of its own, since their signs are unknown."""
        moments = np.diag(self._second_order(index, component))
        return [moments[dof] for dof, _ in ROTATIONS.values()]

    def _pile_forces(self, index: int, group: PileGroup, direction: str) -> list[Array]:
        """N, V and M of each pile, under the earthquake in one direction."""
        factors, q = self._factors(index, direction), self.model.q(direction)
        factor, heading = q, support_heading(self.model.bridge, index)
        if direction in DIRECTIONS:
            factor = factors[ROTATIONS[nearest(heading, direction)][0]]
        # The shears and moments that have a greater factor than the main moment add the difference.
        beyond = np.maximum(factors - factor, 0) * self._peak(direction, "bases")[index]
        ways = self._bent_in(direction)
        further = [
            np.diag(beyond)[dof] for way in ways for dof in (axis_of(way), ROTATIONS[way][0])
        ]
        thickness = self.model.bridge.lines[index].cap_thickness
        loads = [*further, *self._dragged(index, direction), *self._moments_apart(index, direction)]
        extras = [group.pile_forces(group.movement(load, thickness)) for load in loads]
        forces = []
        for key, *parts in zip("NVM", *extras, strict=True):
            extra = np.abs(parts).sum(axis=0)
            whole, cap = (
                self._peak(direction, f"{key}_pile{index}"),
                self._peak(direction, f"{key}_cap{index}"),
            )
            # No hinge limits the inertia of the cap, so its part of the whole is raised on to q.
            forces.append(np.sqrt((factor * whole) ** 2 + (q**2 - factor**2) * cap**2) + extra)
        return forces

    def pile_shears(self, index: int) -> dict[str, Array]:
        """By direction of the earthquake, X and Y on all the pile heads; empty without piles."""
        if (group := self.model.bridge.lines[index].pile_group) is None:
            return {}
        return {
            direction: self._pile_forces(index, group, direction)[1].sum(axis=0)
            for direction in self.ways
        }

    def piles(self, index: int) -> Iterator[dict[str, Any]]:
        """Each pile of a support, under gravity, each direction leading and 30 % of the others."""
        support = self.model.bridge.lines[index]
        if (group := support.pile_group) is None:
            return
        by_way = [self._pile_forces(index, group, direction) for direction in self.ways]
        N, V, M = (
            directions_100_30(force, force.sum(axis=0) - force)
            for force in map(np.array, zip(*by_way, strict=True))
        )
        response = self.responses[0]
        permanent = response.permanent(f"N_pile{index}")
        V += response.permanent_size(f"V_pile{index}")
        M += response.permanent_size(f"M_pile{index}")
        for j, (x, y) in enumerate(group.positions):
            yield {
                "name": support.name,
                "x": x,
                "y": y,
                "N_permanent": permanent[0, j],
                "N_max": permanent[:, j].max() + N[:, j].max(),
                "N_min": permanent[:, j].min() - N[:, j].max(),
                "V": np.hypot(V[:, j, 0], V[:, j, 1]).max(),
                "M": np.hypot(M[:, j, 0], M[:, j, 1]).max(),
            }
