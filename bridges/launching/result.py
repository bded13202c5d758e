"""The result of a launch analysis."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from models.core.checks import Check, Residual, Unchecked
from models.core.notebook import NotebookDisplay
from models.core.plotting import BLUE, RED, axes, plot_band
from models.core.tables import Array, Mask, Table, data_frame, to_json_types

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Extreme:
    """For each deck section, an extreme force and the row of the stage table that gives it."""

    value: Array
    stage: NDArray[np.int_]


@dataclass(frozen=True, eq=False)
class LaunchEnvelope(NotebookDisplay):
    """Forces in kN and kNm and deflections in m, all times `load_factor`.

    `s` is the distance of a section behind the nose joint. Arrays from `position` on have one
    row per stage and, where they have two axes, one column per support.
    """

    load_factor: float
    s: Array
    M_max: Extreme
    M_min: Extreme
    V_max: Extreme
    V_min: Extreme
    support_x: Array
    temporary: Mask
    R_design: Array
    """The greatest, with the factors of the ultimate limit state and not `load_factor`."""
    R_bearings: Array
    """The same, as twice that of the heavier bearing where the weight lies off the axis."""
    twist_max: Array
    """The greatest torque on each support, from a weight that lies off the axis."""
    H_max: Array
    """From friction and slope."""
    position: Array
    landed: Mask
    cast: Array
    tip_deflection: Array
    reactions: Array
    """Under the weight alone, like the tip's deflection, the support moments and the gaps."""
    reactions_max: Array
    reactions_min: Array
    support_moments: Array
    gaps: Array
    """How far the deck or the nose clears a support that it has reached."""
    stage_M_max: Array
    stage_M_min: Array
    jacking_force: Array
    holding_force: Array
    moments: Callable[[NDArray[np.int_]], Array]
    """From rows of the stage table to M under the weight at each `s`; zero where it is not cast."""
    checks: tuple[Check, ...]
    residuals: tuple[Residual, ...]
    warnings: tuple[str, ...]
    unchecked: tuple[Unchecked, ...]

    @property
    def extremes(self) -> dict[str, Extreme]:
        return {name: getattr(self, name) for name in ("M_max", "M_min", "V_max", "V_min")}

    def _envelope(self) -> Table:
        table: Table = {"s": self.s} | {name: e.value for name, e in self.extremes.items()}
        for name, extreme in self.extremes.items():
            table[f"{name}_position"] = self.position[extreme.stage]
            table[f"{name}_stage"] = extreme.stage
        return table

    def _governing(self) -> Table:
        rows = []
        for name, extreme in self.extremes.items():
            i = extreme.value.argmax() if name.endswith("max") else extreme.value.argmin()
            stage = extreme.stage[i]
            rows.append(
                (name, extreme.value[i], self.s[i], self.position[stage], self.landed[stage])
            )
        names = ("force", "value", "s", "position", "landed")
        return dict(zip(names, zip(*rows, strict=True), strict=True))

    def to_frame(self) -> "pd.DataFrame":
        """The envelope, one row per deck section."""
        return data_frame(self._envelope())

    def to_dict(self) -> dict[str, Any]:
        R = self.reactions_max
        return to_json_types(
            {
                "load_factor": self.load_factor,
                "governing": self._governing(),
                "envelope": self._envelope(),
                "supports": {
                    "x": self.support_x,
                    "temporary": self.temporary,
                    "R_max": R.max(axis=0),
                    "R_min": self.reactions_min.min(axis=0),
                    "R_design": self.R_design,
                    "twist_max": self.twist_max,
                    "H_max": self.H_max,
                    "R_max_position": self.position[R.argmax(axis=0)],
                    "gap_max": self.gaps.max(axis=0),
                },
                "stages": {
                    "position": self.position,
                    "landed": self.landed,
                    "tip_deflection": self.tip_deflection,
                    "M_max": self.stage_M_max,
                    "M_min": self.stage_M_min,
                    "cast": self.cast,
                    "jacking_force": self.jacking_force,
                    "holding_force": self.holding_force,
                    "reactions": self.reactions,
                    "support_moments": self.support_moments,
                    "gaps": self.gaps,
                },
            }
        )

    def plot(
        self, ax: "Axes | None" = None, quantity: Literal["M", "V", "R", "tip"] = "M"
    ) -> "Axes":
        """The envelope of M or V along the deck, or the reactions or tip deflection by stage."""
        ax = axes(ax)
        along = "position of the nose joint [m]"
        if quantity == "R":
            piers = self.support_x >= 0
            labels = [f"x = {x:g} m" for x in self.support_x[piers]]
            ax.plot(self.position, self.reactions_max[:, piers], label=labels)
            ax.set(xlabel=along, ylabel="greatest reaction [kN]")
            if len(labels) <= 10:
                ax.legend(ncols=5, loc="lower center", bbox_to_anchor=(0.5, 1))
        elif quantity == "tip":
            tip = 1000 * self.tip_deflection
            ax.plot(self.position, tip, color=BLUE)
            ax.set(xlabel=along, ylabel="tip deflection [mm], up positive")
            if not self.landed.all():
                before = ~self.landed
                ax.plot(self.position[before], tip[before], "o", color=RED, label="before landing")
                ax.legend()
        else:
            low, high = (self.extremes[f"{quantity}_{end}"].value for end in ("min", "max"))
            plot_band(ax, self.s, low, high, quantity)
            ax.set(xlabel="s, behind the nose joint [m]")
        return ax
