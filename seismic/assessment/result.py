"""The result of an assessment."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from models.core.checks import Check, Unchecked
from models.core.notebook import NotebookDisplay
from models.core.plotting import AMBER, BLUE, RED, axes, literal
from models.core.tables import Table, columns, data_frame, to_json_types
from models.core.units import GRAVITY

from .settings import LIMIT_STATES, AssessmentSettings

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

STATE_COLOURS = dict(zip(LIMIT_STATES, (BLUE, AMBER, RED), strict=True))
_SHORT_LABEL = 4  # Letters that fit across a bar.
_PART_COLUMNS = ("limit_state", "part", "mode", "case", "analysis", "ag")


@dataclass(frozen=True)
class PartCapacity:
    """The ground acceleration on rock, in m/s², at which a part reaches a limit state."""

    limit_state: str
    part: str
    mode: str
    case: str
    ag: float
    analysis: str = "pushover"
    """That gave the demand: "pushover", "own sway", "elastic modal", or a sum of two."""


@dataclass(frozen=True, eq=False)
class Assessment(NotebookDisplay):
    settings: AssessmentSettings
    demands: dict[str, float]
    """The ag of each limit state."""
    parts: tuple[PartCapacity, ...]
    """By limit state, the weakest first."""
    explored: float
    """The ag up to which every curve was followed or has ended in a failure, and the soil held."""
    members: Table
    curves: Table
    """The pushovers and own sways with the hinges of Annex A."""
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    unchecked: tuple[Unchecked, ...] = ()

    def governing(self, limit_state: str) -> PartCapacity:
        """If nothing reaches the limit state, its case says so and `ag` is a lower bound."""
        unseen = PartCapacity(limit_state, "the curves", "the end", "a lower bound", self.explored)
        return min(
            [*(p for p in self.parts if p.limit_state == limit_state), unseen],
            key=lambda p: round(p.ag, 9),
        )

    def _limit_states(self) -> Table:
        weakest = [self.governing(state) for state in LIMIT_STATES]
        table = columns(weakest, _PART_COLUMNS)
        ratios = [p.ag / self.demands[p.limit_state] for p in weakest]
        return table | {"ag_demand": list(self.demands.values()), "ratio": ratios}

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self._limit_states())

    def to_dict(self) -> dict[str, Any]:
        parts = columns(self.parts, _PART_COLUMNS)
        tables = {"limit_states": self._limit_states(), "parts": parts, "members": self.members}
        tables["curves"] = self.curves
        return to_json_types({"confidence_factor": self.settings.confidence_factor} | tables)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The weakest part in each mode, against the action of each limit state."""
        ax, weakest = axes(ax), {(p.limit_state, p.mode): p for p in self.parts[::-1]}
        modes = list(dict.fromkeys(p.mode for p in sorted(self.parts, key=lambda p: p.ag)))
        for shift, (state, colour) in zip((-0.27, 0, 0.27), STATE_COLOURS.items(), strict=True):
            ax.axhline(
                self.demands[state] / GRAVITY,
                color=colour,
                ls="--",
                lw=1,
                label=f"action of {state}",
            )
            for part in (p for p in weakest.values() if p.limit_state == state):
                bars = ax.bar(modes.index(part.mode) + shift, part.ag / GRAVITY, 0.26, color=colour)
                label = part.part.split(", column")[0]
                upright = 90 if len(label) > _SHORT_LABEL else 0
                ax.bar_label(bars, [literal(label)], rotation=upright, padding=2)
        ax.margins(y=0.25)
        ax.set_xticks(range(len(modes)), [mode.replace(" shear ", "\nshear ") for mode in modes])
        ax.set(ylabel="a_g at the limit state [g]")
        ax.legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
        return ax
