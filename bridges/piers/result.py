"""What the checks of the piers outside the earthquake give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from models.core.checks import Check, Unchecked, worst_index
from models.core.notebook import NotebookDisplay
from models.core.plotting import GREY, RED, axes, literal
from models.core.tables import Array, Table, data_frame, from_rows, to_json_types

from .bending import Bending, most_used
from .service import Service
from .shear import Shear
from .stability import Stability

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_Row = dict[str, object]


@dataclass(frozen=True, eq=False, kw_only=True)
class Strength:
    """Every section of a pier in one design situation."""

    bending: Sequence[Bending]
    shear: Sequence[Shear]


_LEGEND_ROOM = 0.25
"""Above an interaction curve, as a share of its plot's height."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PierResult:
    """One pier. It has the worst check of each name."""

    name: str
    stability: Sequence[Stability]
    """Along and across the bridge."""
    persistent: Strength
    impact: Strength
    """Empty if nothing strikes the pier."""
    characteristic: Sequence[Service]
    quasi_permanent: Sequence[Service]
    in_service: Sequence[Check]
    """The worst of each limit: on the concrete under both combinations, the bars and the cracks."""
    foot_eccentricity: Array
    """(2,): what its foundation's load stands off, along and across the bridge, in m."""
    checks: Sequence[Check]
    unchecked: Sequence[Unchecked]

    @property
    def situations(self) -> dict[str, Strength]:
        return {"persistent": self.persistent, "impact": self.impact}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The resistance of the most used section under its N, with its moments.

        That is under an impact, if it uses more of the resistance than the persistent situation.
        """
        worst = most_used([*self.persistent.bending, *self.impact.bending])
        is_struck = any(worst is bending for bending in self.impact.bending)
        ax = worst.surface.curve(worst.N).plot(axes(ax))
        along, across = worst.forces.M[worst.index]
        ax.plot(across, along, "o", color=GREY, markersize=4, label="first order")
        ax.plot(worst.M[1], worst.M[0], "o", color=RED, markersize=4, label="design")
        situation = ", impact" if is_struck else ""
        ax.set_title(literal(f"{self.name}, {worst.forces.position}{situation}"))
        # Within the curve, the legend's markers would read as moments that are resisted.
        low, high = ax.get_ylim()
        ax.set_ylim(low, high + _LEGEND_ROOM * (high - low))
        ax.legend(loc="upper center", ncols=3, frameon=True, handlelength=0.8, columnspacing=0.8)
        return ax


def _bending_row(bending: Bending) -> _Row:
    forces = bending.forces
    row: _Row = {
        "position": forces.position,
        "level": forces.level,
        "case": forces.names[bending.index],
        "N": bending.N,
    }
    for axis, suffix in enumerate(("along", "across")):
        row[f"M_first_order_{suffix}"] = forces.M[bending.index, axis]
        row[f"M_travel_{suffix}"] = bending.M_travel[axis]
        row[f"M_imperfection_{suffix}"] = bending.M_imperfection[axis]
        row[f"M_second_order_{suffix}"] = bending.M_second_order[axis]
        row[f"M_{suffix}"] = bending.M[axis]
    return row | {"M_Ed": bending.M_Ed, "M_Rd": bending.M_Rd}


def _shear_case(shear: Shear, worst: int) -> _Row:
    forces = shear.forces
    return {
        "position": forces.position,
        "level": forces.level,
        "direction": shear.direction,
        "case": forces.names[worst],
        "N": forces.N[worst],
        "V": shear.V[worst],
        "T": abs(forces.T[worst]),
        "cot_theta": shear.cot_theta[worst],
    }


def _shear_row(shear: Shear) -> _Row:
    worst = int(shear.utilisation.argmax())
    return _shear_case(shear, worst) | {
        "V_Rd_c": shear.V_Rd_c[worst],
        "V_Rd_s": shear.V_Rd_s[worst],
        "V_Rd_max": shear.V_Rd_max[worst],
        "V_Ed": shear.demand[worst],
        "V_Rd": shear.capacity[worst],
    }


def _struts_row(shear: Shear) -> _Row:
    worst = worst_index(shear.on_struts, shear.V_Rd_max)[0]
    return _shear_case(shear, worst) | {
        "V_Ed": shear.on_struts[worst],
        "V_Rd_max": shear.V_Rd_max[worst],
    }


def _service_row(characteristic: Service, lasting: Service) -> _Row:
    return {
        "position": lasting.forces.position,
        "level": lasting.forces.level,
        "concrete_characteristic": characteristic.concrete_stress.max(),
        "concrete_quasi_permanent": lasting.concrete_stress.max(),
        "bars_characteristic": characteristic.bar_stress.max(),
        "crack_width": lasting.crack_width.max(),
    }


@dataclass(frozen=True, eq=False, kw_only=True)
class PierChecks(NotebookDisplay):
    """The piers that have bars. Tables are of one column, in kN, kNm, m and MPa."""

    piers: tuple[PierResult, ...]

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for pier in self.piers for check in pier.checks)

    @property
    def unchecked(self) -> tuple[Unchecked, ...]:
        return tuple(row for pier in self.piers for row in pier.unchecked)

    def _situations(self) -> Iterator[tuple[_Row, Strength]]:
        for pier in self.piers:
            for situation, strength in pier.situations.items():
                yield {"name": pier.name, "situation": situation}, strength

    @cached_property
    def slenderness(self) -> Table:
        """A row for each pier and direction."""
        return from_rows(
            [
                stability.row() | {"foot_eccentricity": float(eccentricity)}
                for pier in self.piers
                for stability, eccentricity in zip(
                    pier.stability, pier.foot_eccentricity, strict=True
                )
            ]
        )

    @cached_property
    def bending(self) -> Table:
        """The worst case of each section, with the terms of its moments."""
        return from_rows(
            [
                label | _bending_row(bending)
                for label, strength in self._situations()
                for bending in strength.bending
            ]
        )

    @cached_property
    def shear(self) -> Table:
        """The worst case of each section and direction."""
        return from_rows(
            [
                label | _shear_row(shear)
                for label, strength in self._situations()
                for shear in strength.shear
            ]
        )

    @cached_property
    def struts(self) -> Table:
        """The worst case for the struts of each section and direction."""
        return from_rows(
            [
                label | _struts_row(shear)
                for label, strength in self._situations()
                for shear in strength.shear
            ]
        )

    @cached_property
    def service(self) -> Table:
        """The greatest stresses and crack width of each section."""
        return from_rows(
            [
                {"name": pier.name} | _service_row(characteristic, lasting)
                for pier in self.piers
                for characteristic, lasting in zip(
                    pier.characteristic, pier.quasi_permanent, strict=True
                )
            ]
        )

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.bending)

    def to_dict(self) -> Table:
        tables = {
            "slenderness": self.slenderness,
            "bending": self.bending,
            "shear": self.shear,
            "service": self.service,
        }
        data: Table = to_json_types(tables)
        return data
