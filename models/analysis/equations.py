"""The equations of a structural model, and their sparse factorisation.

A prismatic member deforms as six springs at its middle would, between rigid arms. So members and
links are alike here, as *elements*: the members first, and then the links. The unknowns are the
six movements of each node, and then the six forces of each element. With the forces among the
unknowns, a fixed bearing needs no penalty stiffness, and a very short member costs no digits.
"""

from functools import cached_property
from typing import Protocol

import numpy as np
import scipy  # It loads `sparse`, which is slow to import, on first use.

from ..beams.influence_lines import Index
from ..core.axes import cross
from ..core.errors import AnalysisError
from ..core.tables import Array
from ..frame.model import GROUND, StructuralModel

_STIFFNESS_SCALE = 1e7  # kN/m: brings forces and movements to a like size.
_UNBALANCED = 1e-5  # Of unit loads.
_MECHANISM = "The structure is a mechanism. Check the restraints of its bearings."


class Solver(Protocol):
    def solve(self, actions: Array) -> Array:
        """The unknowns, from the loads on the nodes and then the free deformation of each element.

        Both are (unknowns, cases).
        """


class Equations:
    """Equilibrium, Bᵀ·s = P, and compatibility, B·u − F·s = d, of a model.

    Attributes:
        nodes: (elements, 2): the node before or below each element, and the one after or above.
        arms: (elements, 2, 6, 6): from the movement of each of them to that of the element's
            point, in its local axes.
        lengths: Of the members, in m.
        compliance: (members, 6): the strain of each component under a unit force.
        flexibility: (elements, 6): F; zero where a link is fixed, and infinite where it is free.
    """

    def __init__(self, model: StructuralModel) -> None:
        self.model = model
        members, links = model.members, model.links
        self.nodes = np.array([*(m.nodes for m in members), *(link.nodes for link in links)])
        self.axes = np.array([*(m.axes for m in members), *(link.axes for link in links)])
        ends = np.array([member.ends for member in members])
        points = np.concatenate([ends.mean(axis=1), [link.point for link in links]])
        self.arms = rigid_arms(self.axes[:, None], points[:, None] - model.nodes[self.nodes])
        self.arms[self.nodes == GROUND] = 0
        self.lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        self.compliance = np.zeros((len(members), 6))
        self.compliance[:, [0, 3, 4, 5]] = 1 / np.array([member.rigidity for member in members])
        with np.errstate(divide="ignore"):
            of_links = 1 / np.array([link.stiffness for link in links])
        self.flexibility = np.concatenate([self._member_flexibility(), of_links])
        self.size = 6 * (len(model.nodes) + len(self.nodes))

    def _member_flexibility(self) -> Array:
        """A shear at the middle bends the two halves in opposite senses, by L³/(12·EI)."""
        flexibility = self.compliance * self.lengths[:, None]
        flexibility[:, [1, 2]] = self.compliance[:, [5, 4]] * self.lengths[:, None] ** 3 / 12
        return flexibility

    def of_nodes(self, nodes: Index | int) -> Index:
        """The places of their movements among the unknowns, along a last axis of six."""
        return 6 * np.maximum(nodes, 0)[..., None] + np.arange(6)

    def of_elements(self, elements: Index | int) -> Index:
        """The places of their forces among the unknowns, along a last axis of six."""
        return self.of_nodes(np.add(elements, len(self.model.nodes)))

    def link_elements(self, links: Index | list[int] | int) -> Index:
        """The numbers of these links as elements."""
        return np.add(links, len(self.model.members))

    @cached_property
    def compatibility(self) -> "scipy.sparse.csr_array":
        """B: from the movements of the nodes to the deformations of the elements."""
        count = len(self.nodes)
        values = self.arms * np.reshape([-1, 1], (2, 1, 1))
        rows = np.broadcast_to(np.arange(6 * count).reshape(count, 1, 6, 1), values.shape)
        columns = np.broadcast_to(self.of_nodes(self.nodes)[:, :, None], values.shape)
        used = values != 0
        shape = (6 * count, 6 * len(self.model.nodes))
        return scipy.sparse.csr_array((values[used], (rows[used], columns[used])), shape=shape)


def rigid_arms(axes: Array, offsets: Array) -> Array:
    """(…, 6, 6): from a node's movement to that of a point `offsets` from it, in these axes."""
    turned = cross(offsets[..., None, :], axes)
    arms = np.zeros((*turned.shape[:-2], 6, 6))
    arms[..., :3, :3] = arms[..., 3:, 3:] = axes
    arms[..., :3, 3:] = turned
    return arms


class SparseSolver:
    """Factorises the equations once. Each case then costs one back-substitution."""

    def __init__(self, equations: Equations) -> None:
        from scipy.sparse.linalg import splu

        flexibility = equations.flexibility.ravel()
        held = np.isfinite(flexibility)
        movements = 6 * len(equations.model.nodes)
        self._active = np.concatenate([np.arange(movements), movements + np.flatnonzero(held)])
        B = equations.compatibility[np.flatnonzero(held)]
        F = scipy.sparse.diags_array(_STIFFNESS_SCALE * flexibility[held])
        try:
            self._factors = splu(scipy.sparse.block_array([[None, B.T], [B, -F]], format="csc"))
        except RuntimeError:
            raise AnalysisError(_MECHANISM) from None
        self._is_element = (self._active >= movements)[:, None]
        if not self._balances_any_load(equations):
            raise AnalysisError(_MECHANISM)

    def _balances_any_load(self, equations: Equations) -> bool:
        """Round-off can hide a mechanism from the factorisation. But no forces in the elements of
        one balance an irregular load on every node."""
        B = equations.compatibility
        movements = B.shape[1]
        actions = np.zeros((equations.size, 1))
        actions[:movements, 0] = np.cos(np.arange(movements) ** 2)
        unbalanced = B.T @ self.solve(actions)[movements:] - actions[:movements]
        return bool(np.abs(unbalanced).max() < _UNBALANCED)

    def solve(self, actions: Array) -> Array:
        scaled = actions[self._active] * np.where(self._is_element, _STIFFNESS_SCALE, 1)
        unknowns = np.zeros_like(actions)
        solution = self._factors.solve(scaled)
        unknowns[self._active] = solution / np.where(self._is_element, 1, _STIFFNESS_SCALE)
        return unknowns
