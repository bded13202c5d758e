"""The peaks of a response spectrum analysis, and their tables."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from models.core.checks import Check, Residual, Unchecked
from models.core.directions import DIRECTIONS, Direction, axis_of
from models.core.notebook import NotebookDisplay
from models.core.plotting import BLUE, RED, axes
from models.core.tables import Array, Table, data_frame, to_json_types
from models.opensees.links import ROTATIONS
from models.structure.bridge import Bridge

from .combination import directions_100_30
from .excitation import Excitation
from .quantities import Peaks
from .row_tables import bearing_table, combined_bearing_table, slab_table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class SpectrumResponse(NotebookDisplay):
    """Peak forces under the design spectrum, and peak displacements under the elastic one.

    `peaks` holds, by direction of the earthquake, the arrays of `quantities_of`. Supports and
    bearings have their own axes there, so on a curve or a skew each direction acts in both.
    """

    bridge: Bridge
    x: Array
    peaks: dict[str, Peaks]
    gravity: Peaks
    """The same quantities, signed, under the loads that are present in the earthquake."""
    residuals: tuple[Residual, ...]
    warnings: tuple[str, ...]
    checks: tuple[Check, ...] = ()
    """Of uplift, and of the behaviour factor where no design of piers checks it."""
    excitation: Excitation = field(kw_only=True, repr=False)
    unchecked: tuple[Unchecked, ...] = field(default=(), kw_only=True)
    worst_angles: Table | None = field(default=None, kw_only=True)
    """If the worst angle is sought: by support, the greatest of each combined force, and where."""
    other_gravities: tuple[Peaks, ...] = field(default=(), kw_only=True, repr=False)
    """As `gravity`, which has gross piers, with cracked ones if the bridge holds fill."""

    def permanent(self, key: str) -> Array:
        """Signed, in `gravity` and then in each of `other_gravities`."""
        return np.array([state[key] for state in (self.gravity, *self.other_gravities)])

    def permanent_size(self, key: str) -> Array:
        """The greatest size in any of the `permanent` states."""
        return np.asarray(np.abs(self.permanent(key)).max(axis=0))

    def in_own(self, direction: Direction, key: str) -> Array:
        """The peaks that count for one of a part's own directions: those of that component, or the
        root of the sum of the squares of both if they are oblique. EN 1998-2:2005, 4.2.1.4."""
        if not self.excitation.is_oblique:
            return self.peaks[direction][key]
        return np.asarray(np.hypot(*(self.peaks[each][key] for each in DIRECTIONS)))

    def _piles(self, peaks: Peaks) -> Table:
        """The worst pile of each group. Shear and moment are resultants."""
        table: Table = {"N_pile": [], "V_pile": [], "M_pile": []}
        for i in range(len(self.bridge.lines)):
            for key, column in table.items():
                force = peaks.get(f"{key}{i}")
                if force is not None and key != "N_pile":
                    force = np.hypot(force[:, 0], force[:, 1])
                column.append(None if force is None else force.max())
        return table

    def supports(self, direction: Direction) -> Table:
        """Under the earthquake in one direction, in the like direction of each support's own axes.

        V, M and T are at the base, and `V_other` and `M_other` in the support's other direction.
        """
        peaks, axis, dof = self.peaks[direction], axis_of(direction), ROTATIONS[direction][0]
        other = DIRECTIONS[1 - axis]
        rows = map(self.bridge.rows_on, range(len(self.bridge.lines)))
        return {
            "name": self.bridge.names,
            "V": peaks["bases"][:, axis],
            "M": np.round(peaks["bases"][:, dof], 6),
            "N": np.round(peaks["bases"][:, 2], 6),
            "V_bearings": peaks["bearings"][:, axis],
            "M_top": peaks["bearings"][:, dof],
            "d_top": np.round(peaks["top_d"][:, axis], 7),
            "d_bearings": np.round([peaks["travel"][on, axis].max() for on in rows], 7),
            **self._piles(peaks),
            "V_other": np.round(peaks["bases"][:, axis_of(other)], 6),
            "M_other": np.round(peaks["bases"][:, ROTATIONS[other][0]], 6),
            "T": np.round(peaks["bases"][:, 5], 6),
            "d_top_other": np.round(peaks["top_d"][:, axis_of(other)], 7),
        }

    def led_by(self, leading: str) -> Peaks:
        """100 % of one direction with 30 % of the others."""
        others = [peaks for direction, peaks in self.peaks.items() if direction != leading]
        return {
            key: directions_100_30(peak, np.sum([peaks[key] for peaks in others], axis=0))
            for key, peak in self.peaks[leading].items()
        }

    def envelope(self) -> Peaks:
        """The greatest of each peak, whichever direction leads."""
        cases = [self.led_by(leading) for leading in self.peaks]
        return {key: np.max([case[key] for case in cases], axis=0) for key in cases[0]}

    def bearings(self, direction: str | None = None) -> Table:
        """By row: under one direction alone, or by default gravity with the worst that leads."""
        if direction is None:
            return combined_bearing_table(self.bridge, self.permanent, self.envelope())
        return bearing_table(self.bridge, self.peaks[direction])

    def link_slabs(self, direction: str | None = None) -> Table:
        """As `bearings`, by link slab."""
        if direction is None:
            return slab_table(self.bridge, self.permanent_size("slabs") + self.envelope()["slabs"])
        return slab_table(self.bridge, self.peaks[direction]["slabs"])

    def combined(self) -> Table:
        """Gravity with each direction leading in turn, at each base."""
        parts = []
        for leading in self.peaks:
            E = self.led_by(leading)
            total = {key: self.permanent_size(key) + peak for key, peak in E.items()}
            part: Table = {"name": self.bridge.names, "leading": [leading] * len(self.bridge.lines)}
            N, delta_N = self.permanent("bases")[..., 2], E["bases"][:, 2]
            forces = {"N_max": N.max(axis=0) + delta_N, "N_min": N.min(axis=0) - delta_N}
            for direction in DIRECTIONS:
                forces[f"V_{direction}"] = total["bases"][:, axis_of(direction)]
                forces[f"M_{direction}"] = total["bases"][:, ROTATIONS[direction][0]]
            least = [
                (self.permanent(key) - E[key]).min() if key in E else None
                for key in (f"N_pile{i}" for i in range(len(delta_N)))
            ]
            parts.append(part | forces | self._piles(total) | {"N_pile_min": least})
        return {key: [value for part in parts for value in part[key]] for key in parts[0]}

    def deck(self, direction: Direction) -> Table:
        """At the nodes of the model: the displacement in that direction, and in the deck's own axes
        the axial force, the torque, and the moments in the plane of sway and in the other."""
        peaks, axis = self.peaks[direction], axis_of(direction)
        return {
            "x": self.x,
            "d": peaks["deck_d"][:, axis],
            "N": peaks["deck"][:, :, 0].max(axis=0),
            "M": peaks["deck"][:, :, 4 + axis].max(axis=0),
            "M_other": peaks["deck"][:, :, 5 - axis].max(axis=0).round(6),
            "T": peaks["deck"][:, :, 3].max(axis=0).round(6),
        }

    def to_frame(self) -> "pd.DataFrame":
        """The combined forces, two rows per support."""
        return data_frame(self.combined())

    def to_dict(self) -> dict[str, Any]:
        by_direction: dict[str, Any] = {
            direction: {
                "base_shear": self.peaks[direction]["base_shear"][axis_of(direction)],
                "displacement": self.deck(direction)["d"].max(),
                "supports": self.supports(direction),
                "deck": self.deck(direction),
                "bearings": self.bearings(direction),
                "link_slabs": self.link_slabs(direction),
            }
            for direction in DIRECTIONS
        }
        if up := self.peaks.get("vertical"):
            supports = {
                "name": self.bridge.names,
                "N": up["bases"][:, 2],
                "R_bearings": up["bearings"][:, 2],
            }
            deck = {"x": self.x, "d": up["deck_d"][:, 2], "M": up["deck"][:, :, 4].max(axis=0)}
            by_direction["vertical"] = {"supports": supports, "deck": deck}
        by_direction["combined"] = {
            "supports": self.combined(),
            "bearings": self.bearings(),
            "link_slabs": self.link_slabs(),
        }
        if self.worst_angles:
            by_direction["worst_angles"] = self.worst_angles
        return to_json_types(by_direction)

    def plot(self, ax: "Axes | None" = None, quantity: Literal["V", "M"] = "V") -> "Axes":
        """The shear or the moment at the base of each support, in the greater of its directions."""
        ax, positions = axes(ax), np.arange(len(self.bridge.lines))
        for direction, shift, colour in zip(DIRECTIONS, (-0.2, 0.2), (BLUE, RED), strict=True):
            table = self.supports(direction)
            ax.bar(
                positions + shift,
                np.maximum(table[quantity], table[f"{quantity}_other"]),
                0.4,
                color=colour,
                label=direction,
            )
        ax.set_xticks(
            positions, self.bridge.names, parse_math=False, rotation=90 * (len(positions) > 14)
        )
        ax.set(ylabel="V at the base [kN]" if quantity == "V" else "M at the base [kNm]")
        ax.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
        return ax
