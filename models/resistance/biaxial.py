"""Design resistance of any section to N with bending about both axes. EN 1992-1-1:2004, 6.1."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..codes.eurocode import Eurocode
from ..core.directions import Direction
from ..core.errors import InputError
from ..core.notebook import NotebookDisplay
from ..core.plotting import BLUE, axes
from ..core.size_limits import check_arguments
from ..core.tables import Array, Table, data_frame, to_json_types
from ..core.units import Quantity
from ..core.working import Place
from ..sections.section import Section
from .ultimate_planes import UltimatePlanes
from .ultimate_state import UltimateState, section_inputs

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_STRETCHED_STRESS = 50.0  # MPa


class _Solution(NamedTuple):
    """What a curve was solved from, and the depth in m of the neutral axis at each point."""

    section: Section
    code: Eurocode
    anchored: float
    depths: Array | None


@dataclass(frozen=True, eq=False)
class Interaction(NotebookDisplay):
    """The closed curve of moments, in kNm about the gross centroid, that go with N in kN.

    `M_longitudinal` compresses the +y face, and `M_transverse` the +z face. Both are zero if N
    alone is more than the section can take.
    """

    N: float
    M_longitudinal: Array
    M_transverse: Array
    tension_steel: Array
    """The area of the stretched bars at each point, in m². A bar with under 50 MPa counts in
    part, so that the area does not jump as the neutral axis passes it."""
    solution: _Solution | None = field(default=None, repr=False)

    @cached_property
    def _holds_N_alone(self) -> bool:
        """Whether the curve goes round the origin."""
        angles = np.unwrap(np.arctan2(self.M_transverse, self.M_longitudinal))
        return bool(angles[-1] - angles[0] > np.pi)

    def _crossings(self, M_longitudinal: ArrayLike, M_transverse: ArrayLike) -> tuple[Array, Array]:
        """By side of the curve: how far out the ray through these moments crosses it, or 0 if it
        does not, and at what fraction of that side."""
        a, b = (np.asarray(M, dtype=float)[..., None] for M in (M_longitudinal, M_transverse))
        size = np.hypot(a, b)
        divisor = np.where(size > 0, size, 1)
        a, b = np.where(size > 0, a, 1) / divisor, b / divisor
        x, y = self.M_longitudinal, self.M_transverse
        side, along = a * y - b * x, a * x + b * y
        crossed = (side[..., :-1] <= 0) & (side[..., 1:] > 0)
        fraction = side[..., :-1] / np.where(crossed, -np.diff(side), 1)
        reach = np.where(crossed, along[..., :-1] + fraction * np.diff(along), 0)
        return reach * self._holds_N_alone, fraction

    def resistance(self, M_longitudinal: ArrayLike, M_transverse: ArrayLike) -> Array:
        """M_Rd in kNm: the resultant on the curve that has the ratio of these moments."""
        return self._crossings(M_longitudinal, M_transverse)[0].max(axis=-1)

    def state(self, M_longitudinal: float, M_transverse: float) -> UltimateState | None:
        """The strains and forces that give `resistance`, or None where there is none."""
        reach, fraction = self._crossings(M_longitudinal, M_transverse)
        if self.solution is None or not reach.any():
            return None
        section, code, anchored, depths = self.solution
        assert depths is not None
        side = int(reach.argmax())
        ends = [
            UltimateState.on_plane(section, code, anchored=anchored, depths=depths, plane=plane)
            for plane in (side, (side + 1) % len(depths))
        ]
        return UltimateState.between(ends, [1 - fraction[side], fraction[side]])

    def working(
        self,
        at: Place,
        M_longitudinal: float,
        M_transverse: float,
        *,
        after: Iterable[object] = (),
        about: Direction | None = None,
    ) -> float:
        """`resistance` as a term, for `at.derived`. See `UltimateState.resistance`."""
        if state := self.state(M_longitudinal, M_transverse):
            return state.resistance(at, after=after, about=about)
        assert self.solution is not None
        section, code, anchored, _ = self.solution
        return at.given(
            0.0,
            "M_Rd",
            "design resistance to bending",
            "kNm",
            source=f"strain compatibility: {section.label} cannot carry that axial force alone",
            after=[*section_inputs(at, section, code, anchored), *after],
        )

    def _table(self) -> Table:
        return {"M_longitudinal": self.M_longitudinal, "M_transverse": self.M_transverse}

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self._table())

    def to_dict(self) -> Table:
        return to_json_types({"N": self.N, "curve": self._table()})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        ax = axes(ax)
        ax.plot(self.M_transverse, self.M_longitudinal, color=BLUE, label=f"N = {self.N:.0f} kN")
        ax.set(xlabel="M across the bridge [kNm]", ylabel="M along it [kNm]")
        return ax


def interaction(
    section: Section,
    N: float,
    *,
    eurocode: Eurocode | None = None,
    directions: int = 96,
    anchored: float = 1.0,
) -> Interaction:
    """With the parabola-rectangle law and flat-topped steel, for N in kN, compression positive.

    `directions` is the number of angles of the neutral axis. `anchored` is the part of fyd that the
    bars can develop, which is less than 1 at a short lap.
    """
    check_arguments(
        N=(N, Quantity("a force", "kN", -1e9, 1e9)),
        directions=(directions, Quantity("a whole number", "", 4, 3600)),
        anchored=(anchored, Quantity("a fraction", "", 0, 1, ("%",))),
    )
    if directions % 1:
        raise InputError(f"directions is {directions:g}. Give a whole number.")
    if section.shape is None or section.moments is None or not (section.bars and section.steel):
        raise InputError(f"Resistance needs a shape and bars, and {section.label} has no bars.")
    code = eurocode or Eurocode()
    planes = UltimatePlanes(section, code, count=int(directions), anchored=anchored)
    depths = planes.neutral_axes(N)
    curve = np.zeros((3, int(directions)))
    if depths is not None:
        stresses = planes.stresses(depths)
        curve[:2] = planes.concrete_moments(stresses) + planes.bar_moments(stresses.bars)
        curve[2] = np.clip(-stresses.bars / _STRETCHED_STRESS, 0, planes.areas).sum(axis=1)
    M_longitudinal, M_transverse, tension_steel = np.column_stack([curve, curve[:, 0]])
    solution = _Solution(section, code, anchored, depths)
    return Interaction(N, M_longitudinal, M_transverse, tension_steel, solution)
