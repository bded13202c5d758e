"""What an analysis asks of the hinges and bearings as the action grows.

A scale is the factor on the action of `[seismic]`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from loads.spectrum import Spectrum
from models.core.checks import Check
from models.core.directions import Direction
from models.core.tables import Array
from models.core.working import Place, Sides

from .action import Action, continued
from .result import Capacity, HingeHistory

SCALES = np.concatenate([[0], np.logspace(-3, 3, 601)])
"""At which a demand that is not linear in the action is tabulated."""
_TIE = 1e-5  # Demands as close as this are the same, and the first analysis gives the name.
_STILL = 1e-6  # Of its displacement: a step of a curve that is shorter than this stands still.


def first_greatest(values: Sequence[float]) -> int:
    """The index of the greatest value. Round-off does not decide between equal ones."""
    return int(np.argmax(np.array(values) >= (1 - _TIE) * max(values)))


def first_crossing(scales: Array, excess: Array) -> float | None:
    """The least scale at which a demand less its capacity comes to zero."""
    if not (excess >= 0).any():
        return None
    i = int((excess >= 0).argmax())
    return float(np.interp(0, excess[i - 1 : i + 1], scales[i - 1 : i + 1])) if i else 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Demand:
    """Of one analysis, under the earthquake in one direction."""

    analysis: str
    case: str
    direction: Direction
    scales: Array
    """They rise from zero."""


class Strained(NamedTuple):
    """The terms of a hinge's chord rotation in rad, and of its shear in kN."""

    theta: float
    V: float


@dataclass(frozen=True, eq=False, kw_only=True)
class HingeDemand(Demand):
    hinge: HingeHistory
    """With the greatest chord rotation and shear up to each scale."""
    formulas: Callable[[Place, Action], Strained]
    """The same under one action, at a place that is shown."""
    other: "HingeDemand | None" = None
    """What the same analysis asks of the hinge in its other direction."""

    def under(self, at: Place, action: Action) -> Strained:
        if not at.shown:
            return Strained(float(self.theta(action.scale)), float(self.V(action.scale)))
        theta, V = self.formulas(at, action)
        return Strained(
            action.as_tabulated(at, theta, self.scales, self.hinge.theta),
            action.as_tabulated(at, V, self.scales, self.hinge.V),
        )

    def theta(self, scale: ArrayLike) -> Array:
        return continued(scale, self.scales, self.hinge.theta)

    def V(self, scale: ArrayLike) -> Array:
        return continued(scale, self.scales, self.hinge.V)


@dataclass(frozen=True, eq=False, kw_only=True)
class TravelDemand(Demand):
    rows: tuple[int, ...]
    """The indices of the rows of bearings that it moves."""
    motions: Array
    """In m: by scale, each of the `rows`, and field of `Motion`."""
    reading: "CurveReading | None" = None
    """The curve that it was read from."""
    parts: tuple["TravelDemand", ...] = ()
    """The independent demands whose travels it combines."""

    def at(self, scale: ArrayLike, rows: int | Sequence[int]) -> Array:
        """The fields of `Motion`, by any scales and any rows. They go on with their last slope."""
        places = self.rows.index(rows) if isinstance(rows, int) else [*map(self.rows.index, rows)]
        known, scales = self.motions[:, places], self.scales
        lower = scales[1:-1].searchsorted(scale, side="right")
        width = np.maximum(scales[lower + 1] - scales[lower], 1e-30)
        fraction = (np.asarray(scale) - scales[lower]) / width
        return np.asarray(known[lower] + ((known[lower + 1] - known[lower]).T * fraction).T)


@dataclass(frozen=True, eq=False)
class CurveReading:
    """A capacity curve, with the scale at which the N2 target is each displacement `d`."""

    capacity: Capacity
    d: Array
    scales: Array

    @classmethod
    def at_target(cls, capacity: Capacity, spectrum: Spectrum) -> "CurveReading":
        """Good for the scale 1 only."""
        return cls(capacity, np.array([0, capacity.n2(spectrum).target]), np.array([0.0, 1.0]))

    @classmethod
    def inverse_n2(cls, capacity: Capacity, spectrum: Spectrum) -> "CurveReading":
        """Good for every scale. Past its end the curve is continued."""
        end = capacity.d[-1]
        n2 = capacity.n2(spectrum, iterate=False)
        more = [*np.geomspace(1e-3 * end, end, 60)[:-1], n2.gamma * n2.dy_star, 2 * end, 10 * end]
        d = np.union1d(capacity.d[1:], more)
        # Of several targets for one action, N2 takes the greatest.
        scales = np.minimum.accumulate(capacity.scale_for(d, spectrum)[::-1])[::-1]
        return cls(capacity, np.append(0, d), np.append(0, scales))

    @property
    def end_scale(self) -> float:
        return float(np.interp(self.capacity.d[-1], self.d, self.scales))

    def target(self, scale: float) -> float:
        return float(continued(scale, self.scales, self.d))

    def worked_target(self, at: Place, action: Action) -> float:
        """The target under an action, with the steps of N2 at a place that is shown."""
        if not at.shown:
            return self.target(action.scale)
        direct = self.capacity.worked_target(at, action)
        return action.as_tabulated(at, direct, self.scales, self.d)

    def target_check(self, action: Action, *, case: str) -> Check:
        """The target against the end of the curve."""
        return Check.of(
            lambda at: Sides(self.worked_target(at, action), self.capacity.last_displacement(at)),
            part=self.capacity.pier or "bridge",
            check="target displacement",
            case=case,
            clause="EN 1998-1 Annex B",
            unit="m",
            reason=f"The curve ends by {self.capacity.ending}.",
        )

    def source(self, action: Action) -> str:
        """Of what is read from the curve under an action."""
        beyond = self.target(action.scale) > self.capacity.d[-1]
        curve = f"capacity curve ({self.capacity.name}) at its target displacement"
        return curve + ", continued past its end" * bool(beyond)

    def _strained(self, hinge: HingeHistory, at: Place, action: Action) -> Strained:
        """`hinge` goes by scale."""
        theta, V = (continued(action.scale, self.scales, known) for known in (hinge.theta, hinge.V))
        read = partial(at.given, source=self.source(action), after=[self.worked_target(at, action)])
        return Strained(
            read(float(theta), "theta_E", "chord rotation of the hinge", "rad"),
            read(float(V), "V_E", "shear at the hinge", "kN"),
        )

    def greatest(self, history: Array) -> Array:
        """Of a quantity that is known along the curve, up to each scale.

        A curve may end while its displacement stands still. Those steps have no slope to continue,
        so the secant over the last tenth of the curve stands in.
        """
        d, peaks = self.capacity.d, np.maximum.accumulate(history)
        if d[-1] - d[-2] > _STILL * d[-1]:
            return continued(self.d, d, peaks)
        ends = np.array([0.9, 1]) * d[-1]
        beyond = continued(self.d, ends, np.interp(ends, d, peaks))
        return np.where(self.d > d[-1], beyond, np.interp(self.d, d, peaks))

    def hinges(self) -> Iterator[HingeDemand]:
        curve = self.capacity
        for hinge in curve.hinges:
            V = np.minimum(self.greatest(hinge.V), hinge.V.max())
            by_scale = replace(hinge, theta=self.greatest(hinge.theta), V=V)
            yield HingeDemand(
                analysis=curve.analysis,
                case=curve.name,
                direction=curve.direction,
                scales=self.scales,
                hinge=by_scale,
                formulas=partial(self._strained, by_scale),
            )
