"""The result of checking the piers."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from models.core.checks import Check, Unchecked
from models.core.notebook import NotebookDisplay
from models.core.plotting import RED, literal
from models.core.tables import Array, Table, data_frame, to_json_types
from models.resistance.biaxial import Interaction

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class PierDiagram(NotebookDisplay):
    """The resistance under the permanent axial force, and the design moments along and across."""

    part: str
    resistance: Interaction
    moments: Array
    governing: tuple[Interaction, Array] | None = None
    """The resistance under the axial force of the worst case, and the moments of that case."""

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The worst case against its own resistance; without one, all against `resistance`."""
        curve, moments = self.governing or (self.resistance, self.moments)
        along, across = np.atleast_2d(moments).T
        ax = curve.plot(ax)
        ax.plot(across, along, "o", color=RED, markersize=4)
        ax.set_title(f"{literal(self.part)}, N = {curve.N:.0f} kN")
        return ax


@dataclass(frozen=True, eq=False)
class PierDesign(NotebookDisplay):
    """Forces of one column in kN and kNm. Shear resistances are divided by γBd."""

    piers: Table
    piles: Table
    diagrams: tuple[PierDiagram, ...]
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    base_effects: tuple[dict[str, Array], ...] = ()
    """By support, for what lies under it."""
    unchecked: tuple[Unchecked, ...] = ()
    pile_shears: tuple[dict[str, Array], ...] = ()
    """By support and direction of the earthquake, X and Y under the cap, with its inertia."""
    bending: Table = field(default_factory=dict)
    """The terms of each check of biaxial bending, in its worst case: along and across."""
    shear_above: Table = field(default_factory=dict)
    """The shears higher up that exceed those at the base, with the resistances there."""
    tipping_moments: tuple[dict[str, Array], ...] = ()
    """By support and direction of the earthquake, rY under the cap of a frame or a bank pad."""
    cap_inertia: tuple[dict[str, Array], ...] = ()
    """By support and direction of the earthquake, the X, Y and Z that a swaying footing adds."""

    def foundation_effects(self, index: int) -> dict[str, Array]:
        """The effects of capacity design on what carries a support: EN 1998-2:2005, 5.8.

        By direction of the earthquake, the peak X, Y, Z, rX, rY, rZ in kN and kNm at the foot of
        the pier, or at the bearings if there is none. Gravity is not included.
        """
        return self.base_effects[index]

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.piers)

    def to_dict(self) -> dict[str, Any]:
        diagrams = [{"part": d.part} | d.resistance.to_dict() for d in self.diagrams]
        tables = {"piers": self.piers, "bending": self.bending, "piles": self.piles}
        return to_json_types(tables | {"shear_above": self.shear_above, "interaction": diagrams})

    def plot(self, ax: "Axes | None" = None, number: int = 1) -> "Axes":
        """One of the interaction diagrams, counted from 1."""
        return self.diagrams[number - 1].plot(ax)
