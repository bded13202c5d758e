"""A box girder as a folded plate of OpenSees shell elements.

OpenSees gives the stiffness of each element, and SciPy solves them together. OpenSees itself would
integrate every element anew under each of the hundred or so sets of loads.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
import scipy  # It loads `sparse`, which is slow to import, on first use.

from ..core.errors import AnalysisError
from ..core.tables import Array, Mask
from ..core.units import MPA
from ..materials import Concrete
from ..sections.midline import Strip
from .model import Model
from .session import session

_DOFS = 6  # Of a node.
_ELEMENT_DOFS = 4 * _DOFS
_ALIKE = 12  # Decimals of a metre, to which elements of one shape agree.


def _add_element(model: Model, corners: Iterable[int], plate: Iterable[float]) -> None:
    """`plate` is E in kPa, Poisson's ratio and the thickness."""
    section = model.shared("section", "ElasticMembranePlateSection", *plate, 0.0)
    # The more common MITC4 locks when a long element of a web bends in its plane.
    model.new("element", "ShellDKGQ", *corners, section)


def _element_stiffness(title: str, size: Array, plate: Array) -> Array:
    """In global axes, of a rectangle whose diagonal is `size` and that has two sides along x."""
    model, (x, y, z) = Model(title, dimensions=3), size
    corners = [model.node(*point) for point in ((0, 0, 0), (x, 0, 0), (x, y, z), (0, y, z))]
    _add_element(model, corners, plate.tolist())
    for command in (
        ("constraints", "Plain"),
        ("numberer", "Plain"),
        ("system", "FullGeneral"),
        ("algorithm", "Linear"),
        ("integrator", "LoadControl", 1.0),
        ("analysis", "Static"),
        ("initialize",),
    ):
        model.add(*command)
    with session(model) as ops:
        return np.reshape(ops.printA("-ret"), (_ELEMENT_DOFS, _ELEMENT_DOFS), order="F")


class Shell:
    """One cross-section of `nodes` and `strips`, repeated at each of the places `x`.

    Args:
        thickness: By length between two places, and by strip.
        concretes: By length.
        held: By place and node: whether it cannot move across or vertically.
    """

    def __init__(
        self,
        title: str,
        x: Array,
        nodes: Array,
        strips: Sequence[Strip],
        thickness: Array,
        concretes: Sequence[Concrete],
        held: Mask,
    ) -> None:
        self.title, self.x, self.nodes, self.strips, self.held = title, x, nodes, strips, held
        start, end = np.array([(strip.start, strip.end) for strip in strips]).T
        self._across = nodes[end] - nodes[start]
        self._points = np.array([(position, y, z) for position in x for y, z in nodes])

        # These go by length and strip.
        rows = np.arange(held.size).reshape(held.shape)
        near, far = rows[:-1], rows[1:]
        self._corners = np.stack([near[:, start], far[:, start], far[:, end], near[:, end]], -1)
        E, poisson = np.array([(MPA * c.E, c.poisson) for c in concretes]).T[..., None]
        self._plates = np.stack(np.broadcast_arrays(E, poisson, np.round(thickness, 5)), axis=-1)

        self._fixed = np.zeros((held.size, _DOFS), bool)
        self._fixed[held.ravel(), 1:3] = True
        self._fixed[held.argmax(), 0] = True

    @cached_property
    def model(self) -> Model:
        """The whole shell for OpenSees to solve, without loads."""
        model = Model(self.title, dimensions=3)
        model.note("Nodes, cross-section by cross-section")
        tags = np.array([model.node(*point) for point in self._points])
        for row in np.flatnonzero(self.held):
            model.add("fix", tags[row], *self._fixed[row].astype(int))
        model.note("Shell elements")
        for corners, plate in zip(
            tags[self._corners].reshape(-1, 4), self._plates.reshape(-1, 3).tolist(), strict=True
        ):
            _add_element(model, corners, plate)
        model.static_analysis("SparseSYM")
        return model

    def nodal(self, downward: Array) -> Array:
        """Loads by place and node, as six components by node."""
        return -downward.reshape(-1, 1) * np.eye(_DOFS)[2]

    def solve(
        self, loads: Iterable[Array], places: Sequence[int]
    ) -> list[tuple[Array, Array, float]]:
        """For each set of downward loads by place and node:

        M and N per metre, by place asked for, strip, end of the strip and force; the deflection of
        the nodes at the first of those places; and the downward force that the elements there take.
        M is sagging when seen along the strip, and N is compression.
        """
        factors, free = self._factorised(), ~self._fixed
        solved = []
        for downward in loads:
            moved = np.zeros(free.shape)
            moved[free] = factors.solve(self.nodal(downward)[free])
            forces, taken = zip(*(self._cut(moved, place) for place in places), strict=True)
            deflection = moved[:, 2].reshape(self.held.shape)[places[0]].copy()
            solved.append((np.array(forces), deflection, taken[0]))
        return solved

    @cached_property
    def _stiffness(self) -> Array:
        """Of each element, by length and strip."""
        sizes = self._points[self._corners[..., 2]] - self._points[self._corners[..., 0]]
        elements = np.concatenate([sizes.round(_ALIKE), self._plates], axis=-1)
        kinds, kind = np.unique(elements.reshape(-1, 6), axis=0, return_inverse=True)
        matrices = np.array([_element_stiffness(self.title, *np.split(row, 2)) for row in kinds])
        return matrices[kind.reshape(elements.shape[:2])]

    def _factorised(self) -> "scipy.sparse.linalg.SuperLU":
        """The stiffness of the degrees of freedom that are free."""
        from scipy.sparse.linalg import splu

        dofs = np.arange(self._fixed.size, dtype=np.int32).reshape(self._fixed.shape)
        own = dofs[self._corners].reshape(-1, _ELEMENT_DOFS)
        rows, columns = np.repeat(own, _ELEMENT_DOFS), np.tile(own, _ELEMENT_DOFS).ravel()
        whole = scipy.sparse.coo_array((self._stiffness.ravel(), (rows, columns))).tocsc()
        free = dofs[~self._fixed]
        try:
            return splu(
                whole[free][:, free],
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                options={"SymmetricMode": True},
            )
        except RuntimeError as error:
            raise AnalysisError(
                f"{self.title}: the stiffness matrix is singular. Check the restraints."
            ) from error

    def _cut(self, moved: Array, place: int) -> tuple[Array, float]:
        """M and N by strip and end, and the downward force that the elements at a place take."""
        beside = [place - 1, place]
        movements = moved[self._corners[beside]].reshape(2, -1, _ELEMENT_DOFS, 1)
        before, after = (self._stiffness[beside] @ movements).reshape(2, -1, 4, _DOFS)
        # What the two elements pass to each other cancels, and leaves the cut along x.
        at_ends = before[:, [1, 2]] + after[:, [0, 3]]
        length = (self.x[place + 1] - self.x[place - 1]) / 2
        per_metre = at_ends * np.array([1, -1])[:, None] / length
        along = self._across / np.hypot(*self._across.T)[:, None]
        M = -per_metre[..., 3]
        N = (per_metre[..., 1:3] * along[:, None]).sum(axis=-1)
        return np.stack([M, N], axis=-1), -float(at_ends[..., 2].sum())
