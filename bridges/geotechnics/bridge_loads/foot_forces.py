"""The combinations of forces that a bridge puts on what carries one of its supports."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from loads.factored import EffectName
from models.beams.influence_lines import Index
from models.core.tables import Array, Mask
from models.core.working import SHOWN, step, unless_zero

BASE_FORCES = (
    "base_R",
    "base_H_along",
    "base_H_across",
    "base_twist",
    "base_M_along",
    "base_M_turning",
)
"""The structural model's names for V, Hx, Hy, Mx, My and Mz at the foot of a pier."""
V, HX, HY, MX, MY, MZ = range(len(BASE_FORCES))
NAMES = (
    EffectName("F_z", "vertical force of the support", "kN"),
    EffectName("F_x", "force of the support along x", "kN"),
    EffectName("F_y", "force of the support along y", "kN"),
    EffectName("M_x", "moment of the support about x", "kNm"),
    EffectName("M_y", "moment of the support about y", "kNm"),
    EffectName("M_z", "torque of the support", "kNm"),
)
"""Theirs in a working."""

Written = Callable[[int, bool], Sequence[float]]
"""The six forces of a row as terms, with their partial factors or without."""
Lean = Callable[[int, int], float]
"""The eccentricity of a row as a term, along (0) or across (1) the bridge."""


def lean_name(axis: int) -> tuple[str, str, str]:
    """The symbol, the meaning and the unit of the eccentricity of a pier's load."""
    way = "xy"[axis]
    return f"e_p_{way}", f"lean and sway of the pier along {way}", "m"


def given_lean(eccentricity: float, axis: int, *, source: str) -> float:
    return SHOWN.given(eccentricity, *lean_name(axis), source=source)


def _with_lean(*, M: Any, N: Any, offset: Any) -> Any:
    return M + unless_zero(offset * np.abs(N))


@dataclass(frozen=True, eq=False, kw_only=True)
class FootForces:
    """At the foot of the pier, or at the bearings if there is none. x runs along the bridge, and
    square to the line of a skew support.

    Each row is one combination, and they exclude one another.
    """

    names: Sequence[str]
    design: Array
    """(rows, 6): V, Hx, Hy, Mx, My and Mz, in kN and kNm."""
    characteristic: Array
    """(rows, 6): the same loads without their partial factors."""
    least: Mask
    """(rows,): whether V is among the least of its situation."""
    ground: Array | None = None
    """(rows, 3): in an earthquake, the inertia of a weight along x and y and downwards, over that
    weight."""
    cap: Array | None = None
    """(rows, 3): in an earthquake, what the piles or springs of the bridge's model carry beyond Hx,
    Hy and V, in kN."""
    working: Written | None = field(default=None, repr=False)
    ground_working: Callable[[int], Sequence[float]] | None = field(default=None, repr=False)
    """A row of `ground` as terms."""

    def written(self, row: int, *, factored: bool) -> list[float]:
        """The forces of one row as terms. One that is zero is a plain number."""
        if self.working:
            return [unless_zero(force) for force in self.working(row, factored)]
        forces, kind = (self.design, "Ed") if factored else (self.characteristic, "char")
        given = SHOWN.given
        return [
            unless_zero(
                given(
                    force,
                    f"{name.stem}_{kind}",
                    name.meaning,
                    name.unit,
                    source="the structural model",
                )
            )
            for force, name in zip(forces[row], NAMES, strict=True)
        ]

    @classmethod
    def joined(cls, parts: Iterable["FootForces"]) -> "FootForces":
        """The rows of several sets, none of which is of an earthquake."""
        parts = list(parts)

        def written(row: int, factored: bool) -> Sequence[float]:
            for part in parts:
                if row < len(part.design):
                    break
                row -= len(part.design)
            return part.written(row, factored=factored)

        return cls(
            working=written,
            names=[name for part in parts for name in part.names],
            design=np.vstack([part.design for part in parts]),
            characteristic=np.vstack([part.characteristic for part in parts]),
            least=np.concatenate([part.least for part in parts]),
        )

    def rows(self, chosen: Index) -> "FootForces":
        """Some rows of a set that is not of an earthquake."""
        return FootForces(
            names=[self.names[row] for row in chosen],
            design=self.design[chosen],
            characteristic=self.characteristic[chosen],
            least=self.least[chosen],
            working=lambda row, factored: self.written(int(chosen[row]), factored=factored),
        )

    def leaning(self, eccentricities: Array, working: Lean | None = None) -> "FootForces":
        """With the moments that V adds through the pier's lean and sway.

        EN 1992-1-1:2004, 5.2 and 5.8. They add to the moments of first order, and act both ways
        where they could reverse those.

        Args:
            eccentricities: (2,) or (rows, 2): along and across the bridge, in m.
        """
        by_row = np.broadcast_to(eccentricities, (len(self.design), 2))

        def lean(row: int, axis: int) -> float:
            if working:
                return working(row, axis)
            return given_lean(by_row[row, axis], axis, source="EN 1992-1-1 5.2 and 5.8")

        along, origins = self._leaning_about(MY, by_row[:, 0], lambda row: lean(row, 0))
        both_ways, _ = along._leaning_about(
            MX, by_row[origins, 1], lambda row: lean(int(origins[row]), 1)
        )
        return both_ways

    def _leaning_about(
        self, moment: int, eccentricities: Array, lean: Callable[[int], float]
    ) -> tuple["FootForces", Index]:
        """The new rows, and for each the row that it comes from."""
        senses = np.where(self.design[:, moment] < 0, -1.0, 1.0)
        reversible = np.abs(self.design[:, moment]) < eccentricities * np.abs(self.design[:, V])
        origins = np.r_[np.arange(len(senses)), np.flatnonzero(reversible)]
        both = self.rows(origins)
        signs = np.r_[senses, -senses[reversible]]
        offsets = eccentricities[origins] * signs

        def moved(forces: Array) -> Array:
            result = forces.copy()
            result[:, moment] = _with_lean(M=forces[:, moment], N=forces[:, V], offset=offsets)
            return result

        def written(row: int, factored: bool) -> Sequence[float]:
            forces, name = both.written(row, factored=factored), NAMES[moment]
            offset = float(signs[row]) * lean(int(origins[row]))
            forces[moment] = step(
                _with_lean(M=forces[moment], N=forces[V], offset=offset),
                f"{name.stem}_II_{'d' if factored else 'k'}",
                f"{name.meaning}, with the lean and sway of the pier",
                name.unit,
                clause="EN 1992-1-1 5.8",
            )
            return forces

        leaning = replace(
            both,
            design=moved(both.design),
            characteristic=moved(both.characteristic),
            working=written,
        )
        return leaning, origins
