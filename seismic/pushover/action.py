"""The seismic action at which demands are read, and how a working reads them off their tables."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from loads.spectrum import Spectrum
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, renamed, step

_SAME = 1e-7


@dataclass(frozen=True)
class Action:
    """The spectrum of `[seismic]` times a factor."""

    spectrum: Spectrum
    factor: Callable[[Place], float] | None = None
    """Of a limit state. Without one, the action is that of `[seismic]`."""

    def scale_at(self, at: Place) -> float:
        return self.factor(at) if self.factor else 1.0

    @cached_property
    def scale(self) -> float:
        return self.scale_at(EVERYWHERE)

    def ag(self, at: Place) -> float:
        """In m/s²."""
        ag = at.inputs(self.spectrum, "seismic").ag
        if self.factor is None:
            return ag
        meaning = "ground acceleration of the limit state"
        return step(self.factor(at) * ag, "a_g_LS", meaning, "m/s²", clause="EN 1998-1 2.1(4)")

    def as_tabulated(self, at: Place, direct: float, scales: Array, values: Array) -> float:
        """A demand as its table has it, with `direct`, the step of its formula, behind it.

        The two differ where the formula is not linear between two of the `scales`. The step is
        then the interpolation, and `direct` stands before it for comparison.
        """
        scale = self.scale
        upper = int(np.clip(np.searchsorted(scales, scale, side="right"), 1, len(scales) - 1))
        label = direct.label  # type: ignore[attr-defined]
        if math.isclose(direct, continued(scale, scales, values), rel_tol=_SAME, abs_tol=1e-12):
            return direct
        source = "the same formulas, under a neighbouring action"
        points = [
            (
                at.given(
                    scales[row] * self.spectrum.ag,
                    f"a_g_{label.symbol}_{number}",
                    f"{side} ground acceleration at which it is tabulated",
                    "m/s²",
                    source="the table of demands",
                ),
                at.given(
                    values[row],
                    f"{label.symbol}_{number}",
                    f"{label.meaning}, at that acceleration",
                    label.unit,
                    source=source,
                ),
            )
            for number, (row, side) in enumerate(((upper - 1, "lower"), (upper, "higher")), 1)
        ]
        (ag_1, first), (ag_2, second) = points
        return step(
            first + (second - first) * (self.ag(at) - ag_1) / (ag_2 - ag_1),
            label.symbol,
            f"{label.meaning}, {'extra' if scale > scales[-1] else 'inter'}polated",
            label.unit,
            clause=label.clause,
            after=[renamed(direct, f"{label.symbol}_0", f"{label.meaning}, by the formula")],
        )


def continued(x: ArrayLike, known_x: Array, known: Array) -> Array:
    """Linear between the known points, and beyond them with the last slope."""
    slope = (known[-1] - known[-2]) / max(known_x[-1] - known_x[-2], 1e-30)
    at = np.asarray(x, dtype=float)
    return np.interp(at, known_x, known) + slope * np.maximum(at - known_x[-1], 0)
