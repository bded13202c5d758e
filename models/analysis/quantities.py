"""The named quantities of a structural model, each as a reading of its unknowns.

Units are kN, m and rad. A force at a support is that which the support takes from above.

| Rows | Quantity | Positive |
|---|---|---|
| Deck | N, V, M, T | Compression; dM/dx; sagging; before a load at +y |
| | V_plan, M_plan | dM_plan/dx; compressing the side at +y |
| | M_about_top, M_about_soffit | Sagging: the moment of N and M about that fibre |
| | w, w_from_chord | Upward; the same, from the line between the supports of its span |
| Supports | R, H_along, H_across | On the bearings: downward; towards +x; towards +y |
| | M_along, twist, M_turning | Tipping as H_along does; as H_across does; anticlockwise in plan |
| | u, v, slope | Of the deck's axis: towards +x; towards +y; dw/dx |
| | travel_along, travel_across | Of the deck over the bearings |
| | sway_along, sway_across | Of the support's top |
| | base_R, base_H_along, … | The six forces at the foot of the pier, as on the bearings |
| Piers | pier_R, pier_H_along, … | The six forces in a column, as on the bearings |
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import scipy  # It loads `sparse`, which is slow to import, on first use.

from ..beams.influence_lines import Index
from ..core.tables import Array, Mask
from ..frame.stations import PierStations, Stations
from .equations import Equations, rigid_arms
from .member_statics import carried_forward, deformation, moved_back

_X, _Y, _Z, _RX, _RY, _RZ = _UNITS = np.eye(6)
_DECK_FORCES = {"N": -_X, "V_plan": -_Y, "V": -_Z, "T": -_RX, "M": -_RY, "M_plan": _RZ}
_SUPPORT_FORCES = {
    "H_along": _X,
    "H_across": _Y,
    "R": -_Z,
    "twist": -_RX,
    "M_along": _RY,
    "M_turning": _RZ,
}
_BASE_FORCES = {f"base_{name}": component for name, component in _SUPPORT_FORCES.items()}
_PIER_FORCES = {f"pier_{name}": component for name, component in _SUPPORT_FORCES.items()}
_DECK_MOVEMENTS = {"u": _X, "v": _Y, "slope": -_RY}
_TRAVELS = {"travel_along": _X, "travel_across": _Y}
_SWAYS = {"sway_along": _X, "sway_across": _Y}

ALONG = (*_DECK_FORCES, "M_about_top", "M_about_soffit", "w", "w_from_chord")
"""With a row for each station of the deck."""
IN_PIERS = tuple(_PIER_FORCES)
"""With a row for each station of the piers."""
AT_SUPPORTS = (*_SUPPORT_FORCES, *_BASE_FORCES, *_DECK_MOVEMENTS, *_TRAVELS, *_SWAYS)
MOVEMENTS = ("w", "w_from_chord", *_DECK_MOVEMENTS, *_TRAVELS, *_SWAYS)
QUANTITIES = (*ALONG, *AT_SUPPORTS, *IN_PIERS)
TORSIONAL = (
    *("T", "V_plan", "M_plan", "v", "travel_across", "sway_across"),
    *(
        prefix + name
        for prefix in ("", "base_", "pier_")
        for name in ("H_across", "twist", "M_turning")
    ),
)
"""What a torque on the deck causes, and a load on its axis does not."""


@dataclass(frozen=True, eq=False, kw_only=True)
class InMembers:
    """Rows that lie inside members, where a member's own loads add to what the unknowns give."""

    member: Index
    distance: Array
    """From the member's start, in m."""
    component: Array
    """(rows, 6): the weight of each local component in the quantity."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Reading:
    """How one quantity follows from the unknowns."""

    kind: Literal["force", "movement"]
    matrix: "scipy.sparse.csr_array"
    """(rows, unknowns)"""
    inside: InMembers | None = None


class Quantities:
    """Makes the reading of a quantity by its name."""

    def __init__(self, equations: Equations, stations: Stations, piers: PierStations) -> None:
        self.equations, self.model = equations, equations.model
        self.stations, self.piers = stations, piers

    def rows(self, name: str) -> int:
        if name in ALONG:
            return len(self.stations.x)
        return len(self.piers.level if name in IN_PIERS else self.model.supports)

    def reading(self, name: str) -> Reading:
        supports = self.model.supports
        if name in _DECK_FORCES:
            return self._section_force(self._in_deck(_DECK_FORCES[name], self.stations.on_deck))
        if name == "w":
            return self._section_movement(self._in_deck(_Z, np.ones_like(self.stations.on_deck)))
        if name == "w_from_chord":
            return self._from_chord()
        if name == "M_about_top":
            return self._moment_about(self.stations.to_top)
        if name == "M_about_soffit":
            return self._moment_about(-self.stations.to_soffit)
        if name in _PIER_FORCES:
            return self._section_force(self._in_piers(_PIER_FORCES[name]))
        if name in _SUPPORT_FORCES:
            return self._bearing_force(_SUPPORT_FORCES[name])
        if name in _BASE_FORCES:
            return self._base_force(_BASE_FORCES[name])
        if name in _DECK_MOVEMENTS:
            return self._node_movement([s.deck_node for s in supports], _DECK_MOVEMENTS[name])
        if name in _SWAYS:
            return self._node_movement([s.top_node for s in supports], _SWAYS[name])
        if name in _TRAVELS:
            return self._travel(_TRAVELS[name])
        raise KeyError(f"{name!r} is no quantity of the model. It has {', '.join(QUANTITIES)}.")

    def _matrix(self, unknowns: Index, weights: Array) -> "scipy.sparse.csr_array":
        """From the unknowns that each row reads, (rows, count), and their weights."""
        weights = np.broadcast_to(weights, unknowns.shape)
        rows, columns = np.nonzero(weights)
        entries = (weights[rows, columns], (rows, unknowns[rows, columns]))
        return scipy.sparse.csr_array(entries, shape=(len(unknowns), self.equations.size))

    def _in_deck(self, component: Array, counts: Mask) -> InMembers:
        chainages = self.model.chainages
        piece = np.searchsorted(chainages[1:-1], self.stations.inside, side="right")
        return InMembers(
            member=np.array(self.model.deck_members)[piece],
            distance=self.stations.x - chainages[piece],
            component=np.outer(counts, component),
        )

    def _in_piers(self, component: Array) -> InMembers:
        """`component` is in the global axes."""
        axes = self.equations.axes[self.piers.member]
        local = np.concatenate([axes @ component[:3], axes @ component[3:]], axis=1)
        return InMembers(member=self.piers.member, distance=self.piers.distance, component=local)

    def _section_force(self, rows: InMembers) -> Reading:
        to_middle = self.equations.lengths[rows.member] / 2 - rows.distance
        weights = carried_forward(rows.component, to_middle)  # The transpose of `moved_back`.
        matrix = self._matrix(self.equations.of_elements(rows.member), weights)
        return Reading(kind="force", matrix=matrix, inside=rows)

    def _section_movement(self, rows: InMembers) -> Reading:
        """That of the member's start node, with the strains from there on."""
        equations, member = self.equations, rows.member
        middle = equations.lengths[member] / 2
        at_middle = moved_back(rows.component, rows.distance - middle)
        of_node = np.einsum("ri,rij->rj", at_middle, equations.arms[member, 0])
        per_unit_force = deformation(
            lambda section: moved_back(_UNITS[:, None], middle - section),
            equations.compliance[member],
            start=0.0,
            end=rows.distance,
            at=rows.distance,
        )
        of_forces = np.einsum("fri,ri->rf", per_unit_force, rows.component)
        unknowns = [equations.of_nodes(equations.nodes[member, 0]), equations.of_elements(member)]
        matrix = self._matrix(np.hstack(unknowns), np.hstack([of_node, of_forces]))
        return Reading(kind="movement", matrix=matrix, inside=rows)

    def _moment_about(self, height: Array) -> Reading:
        """M − N·height, with the height above the deck's axis in m by row."""
        M = self._in_deck(_DECK_FORCES["M"], self.stations.on_deck)
        N = self._in_deck(_DECK_FORCES["N"], self.stations.on_deck)
        component = M.component - height[:, None] * N.component
        return self._section_force(replace(M, component=component))

    def _from_chord(self) -> Reading:
        stations = self.stations
        span = np.searchsorted(stations.supports[1:-1], stations.inside)
        fraction = (stations.x - stations.supports[span]) / stations.spans[span]
        nodes = np.array([parts.deck_node for parts in self.model.supports])
        levels = self.equations.of_nodes(nodes)[:, 2]
        ends = np.column_stack([levels[span], levels[span + 1]])
        chord = self._matrix(ends, np.column_stack([1 - fraction, fraction]))
        w = self.reading("w")
        return replace(w, matrix=w.matrix - chord)

    def _link_forces(self, links: list[int], weights: Array) -> "scipy.sparse.csr_array":
        equations = self.equations
        return self._matrix(equations.of_elements(equations.link_elements(links)), weights)

    def _datum_force(self, component: Array) -> "scipy.sparse.csr_array":
        """What holds the deck in place of a bearing counts at the first support."""
        count, datum = len(self.model.supports), self.model.datum
        weights = np.outer(np.arange(count) == 0, component) * (datum is not None)
        return self._link_forces([datum or 0] * count, weights)

    def _bearing_force(self, component: Array) -> Reading:
        of_links = self._link_forces([parts.bearings for parts in self.model.supports], component)
        return Reading(kind="force", matrix=of_links + self._datum_force(component))

    def _base_force(self, component: Array) -> Reading:
        """The force of each foundation, with its moments about the foot of the pier."""
        model = self.model
        links = [parts.foundation for parts in model.supports]
        feet = model.nodes[[parts.foot_node for parts in model.supports]]
        points = np.array([model.links[link].point for link in links])
        axes = np.array([model.links[link].axes for link in links])
        of_links = self._link_forces(links, rigid_arms(axes, points - feet) @ component)
        return Reading(kind="force", matrix=of_links + self._datum_force(component))

    def _node_movement(self, nodes: list[int], component: Array) -> Reading:
        unknowns = self.equations.of_nodes(np.array(nodes))
        return Reading(kind="movement", matrix=self._matrix(unknowns, component))

    def _travel(self, component: Array) -> Reading:
        equations = self.equations
        elements = equations.link_elements([parts.bearings for parts in self.model.supports])
        weights = component @ equations.arms[elements] * np.array([[-1], [1]])
        unknowns = equations.of_nodes(equations.nodes[elements])
        matrix = self._matrix(unknowns.reshape(-1, 12), weights.reshape(-1, 12))
        return Reading(kind="movement", matrix=matrix)
