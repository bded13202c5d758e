"""The stiffness of an elastic OpenSees model as sparse matrices, for hundreds of load cases.

OpenSeesPy takes a call for each load and each result, which on a long viaduct costs far more than
the solution does.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import numpy as np
import scipy  # It loads `sparse`, which is slow to import, on first use.

from ..core.axes import GLOBAL_AXES, carried_by, cross
from ..core.errors import AnalysisError
from ..core.tables import Array
from .model import Model

CASES_AT_ONCE = 200
"""More would only take more memory."""
_LINEAR_KINDS = {
    "element": ("elasticBeamColumn", "zeroLength", "truss"),
    "uniaxialMaterial": ("Elastic",),
    "geomTransf": ("Linear",),
}
_OF_THE_STRUCTURE = ("model", "#", "node", "mass", "fix", "rigidLink")
_OF_THE_ANALYSIS = ("constraints", "numberer", "system", "test", "algorithm", "integrator")
_STRETCH = np.array([[1, -1], [-1, 1]])
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])


def is_elastic(model: Model) -> bool:
    """Whether it is unloaded, and made only of what `Matrices` knows."""
    return all(
        arguments[0] in _LINEAR_KINDS[command]
        if command in _LINEAR_KINDS
        else command in (*_OF_THE_STRUCTURE, *_OF_THE_ANALYSIS, "analysis")
        for command, arguments in model.commands
    )


def _axes(x: Array, in_plane: Array) -> Array:
    """(3, 3): x, y and z as rows, with y towards the second vector."""
    z = cross(x, in_plane)
    axes = np.array([x, cross(z, x), z])
    return np.asarray(axes / np.linalg.norm(axes, axis=1, keepdims=True))


def _beam(properties: Sequence[float], length: float) -> Array:
    """(12, 12): the stiffness of an elasticBeamColumn in its own axes."""
    A, E, G, J, Iy, Iz = properties
    k = np.zeros((12, 12))
    k[0::6, 0::6] = E * A / length * _STRETCH
    k[3::6, 3::6] = G * J / length * _STRETCH
    for dofs, inertia, sign in (([1, 5, 7, 11], Iz, 1), ([2, 4, 8, 10], Iy, -1)):
        arms = np.tile([1, sign * length], 2)
        k[np.ix_(dofs, dofs)] = E * inertia / length**3 * _BENDING * np.outer(arms, arms)
    return k


def _option(arguments: Sequence[Any], flag: str) -> list[Any]:
    """The numbers after a flag; none if it is not there."""
    after = arguments[arguments.index(flag) + 1 :] if flag in arguments else ()
    return list(takewhile(lambda value: not isinstance(value, str), after))


class Matrices:
    """Of a model that `is_elastic`. A node or an element is in the row of its tag less one."""

    def __init__(self, model: Model) -> None:
        from scipy.sparse.linalg import splu

        self._given: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
        for command, arguments in model.commands:
            self._given[command].append(arguments)
        self._points = np.array([point for _, *point in self._given["node"]])
        self._moduli = {tag: E for _, tag, E in self._given["uniaxialMaterial"]}
        self._planes = {tag: xz for _, tag, *xz in self._given["geomTransf"]}
        self._ends = np.array([element[2:4] for element in self._given["element"]]) - 1
        self._stiffness = np.array([self._element(*element) for element in self._given["element"]])
        self._ties = self._constraints()
        K = self._ties.T @ self._assembled() @ self._ties
        try:
            self._factors = splu(K.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
        except RuntimeError:
            raise AnalysisError(
                f"{model.title}: the stiffness matrix is singular. Check the restraints."
            ) from None

    def _element(self, kind: str, _: int, start: int, end: int, *arguments: Any) -> Array:
        """(12, 12): its stiffness in the global axes."""
        if kind == "truss":  # It stands beside a rigid link, and has no stiffness.
            return np.zeros((12, 12))
        if kind == "zeroLength":
            springs = np.zeros(6)
            moduli = [self._moduli[tag] for tag in _option(arguments, "-mat")]
            np.add.at(springs, np.subtract(_option(arguments, "-dir"), 1), moduli)
            local, orient = np.kron(_STRETCH, np.diag(springs)), _option(arguments, "-orient")
            axes = _axes(*np.reshape(orient, (2, 3))) if orient else GLOBAL_AXES
        else:
            *properties, transformation = arguments
            chord = self._points[end - 1] - self._points[start - 1]
            local = _beam(properties, float(np.linalg.norm(chord)))
            axes = _axes(chord, cross(self._planes[transformation], chord))
        turn = np.zeros((12, 12))
        for first in range(0, 12, 3):
            turn[first : first + 3, first : first + 3] = axes
        return np.asarray(turn.T @ local @ turn)

    def _sparse(self, blocks: Array, rows: np.ndarray, columns: np.ndarray) -> Any:
        """The sum of square blocks, each at the movements of its nodes."""
        i, j = (
            (6 * nodes[..., None] + np.arange(6)).reshape(len(blocks), -1)
            for nodes in (rows, columns)
        )
        i, j = np.broadcast_arrays(i[:, :, None], j[:, None, :])
        used, size = blocks != 0, 6 * len(self._points)
        return scipy.sparse.csc_array((blocks[used], (i[used], j[used])), shape=(size, size))

    def _assembled(self) -> Any:
        return self._sparse(self._stiffness, self._ends, self._ends)

    def _constraints(self) -> Any:
        """From the movements that are free to those of all nodes."""
        nodes = np.arange(len(self._points))
        masters, free = nodes.copy(), np.ones((len(nodes), 6), dtype=bool)
        for _, master, node in self._given["rigidLink"]:
            masters[node - 1], free[node - 1] = master - 1, False
        for node, *fixed in self._given["fix"]:
            free[node - 1] &= np.logical_not(fixed)
        arms = carried_by(np.eye(6), (self._points - self._points[masters])[:, None])
        return self._sparse(arms.swapaxes(1, 2), nodes, masters)[:, np.flatnonzero(free)]

    def movements(self, loads: Array) -> Array:
        """Of the nodes under loads on them. Both are (cases, nodes, 6)."""
        free = self._factors.solve(self._ties.T @ loads.reshape(len(loads), -1).T)
        return np.asarray((self._ties @ free).T.reshape(loads.shape))

    def flexibility(self, chosen: np.ndarray) -> Array:
        """Among the movements of a mask (nodes, 6): each under a unit load on each other."""
        ties = self._ties.tocsr()[np.flatnonzero(chosen)]
        starts = range(0, ties.shape[0], CASES_AT_ONCE)
        loads = (ties[start : start + CASES_AT_ONCE].toarray().T for start in starts)
        return np.hstack([ties @ self._factors.solve(some) for some in loads])

    def forces(self, movements: Array) -> Array:
        """(cases, elements, 12): on the two ends of each element, in the global axes."""
        at_ends = movements[:, self._ends].reshape(len(movements), -1, 12)
        return np.asarray((self._stiffness @ at_ends.transpose(1, 2, 0)).transpose(2, 0, 1))
