"""One end of a column that is shaken both ways: its two directions combine on an ellipse.

That is exact for a round column, and for any column it leaves one direction alone as it is.
Arrays go by time step and then by gauge.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from models.core.tables import Array

from .model import HingeRecorder


def resultant(components: Sequence[Any]) -> Any:
    """Of one or two directions."""
    return np.hypot(*components) if len(components) > 1 else np.abs(components[0])


def ductility_of(components: Sequence[Any], limits: Sequence[Any]) -> Any:
    """How far a vector reaches towards the ellipse through the limits of its directions."""
    return resultant([value / limit for value, limit in zip(components, limits, strict=True)])


def limit_along(components: Sequence[Any], limits: Sequence[Any]) -> Any:
    """The radius of that ellipse in the direction of the vector."""
    return resultant(components) / ductility_of(components, limits)


def rotation_with_limits(
    theta: Sequence[Any], *, yields: Sequence[Any], failures: Sequence[Any]
) -> tuple[Any, Any, Any]:
    """The resultant of rotations by direction, with those of yield and failure along it."""
    size = resultant(theta)
    if not np.any(size):
        return size, yields[0], failures[0]
    return size, limit_along(theta, yields), limit_along(theta, failures)


def resultant_shear(shears: Sequence[float], resistances: Sequence[float]) -> tuple[float, float]:
    """With the resistance in its direction. No shear is zero or negative."""
    if len(shears) == 1:
        return shears[0], resistances[0]
    pairs = [(V, V_R) for V, V_R in zip(shears, resistances, strict=True) if np.inf > V_R]
    return resultant(shears), resultant(shears) / ductility_of(*zip(*pairs, strict=True))


class ShearInstant(NamedTuple):
    """The instant at which a shear is worst beside its resistance. Arrays go by direction."""

    demand: float
    capacity: float
    V: Array
    is_reduced: bool
    """Whether `V` is cut back to the ellipse of strength."""
    theta: Array
    """The chord rotations of the greatest ductility so far."""
    peak_theta: Array
    peak_V: Array
    """These two are the greatest so far."""


class End(NamedTuple):
    """The one or two gauges of a part, with their chord rotations, moments and shears."""

    gauges: Sequence[HingeRecorder]
    theta: Array
    M: Array
    V: Array

    def share_of(self, limit_state: str) -> Array:
        """By time step: the chord rotation over that of a limit state."""
        plus, minus = np.array(
            [[limits.rotations[limit_state] for limits in gauge.limits] for gauge in self.gauges]
        ).T
        return _length(self.theta / np.where(self.theta > 0, plus, minus))

    def overstrength(self) -> Array:
        """By time step, and at least 1: how far uncoupled hinges pass the ellipse of strength."""
        if len(self.gauges) == 1 or self.gauges[0].hinge is None:
            return np.ones(len(self.M))
        return np.maximum(_length(self.M / [gauge.strength for gauge in self.gauges]), 1.0)

    def worst_rotation(self) -> Array:
        """The chord rotations at the instant that uses most of the plastic rotation capacity."""
        theta = self.theta[_length(self.theta) > 0]
        if not len(theta):
            return np.zeros(len(self.gauges))
        size, theta_y, theta_u = self.rotation_limits(theta.T)
        used = (size - theta_y) / np.maximum(theta_u - theta_y, 1e-12)
        return np.array(theta[used.argmax() if used.max() > 0 else (size / theta_y).argmax()])

    def rotation_limits(self, theta: Array) -> tuple[Any, Any, Any]:
        """`rotation_with_limits`, by the weaker law of each gauge."""
        laws = [gauge.weaker_law for gauge in self.gauges]
        yields, failures = [law.theta_y for law in laws], [law.theta_u for law in laws]
        return rotation_with_limits(list(theta), yields=yields, failures=failures)

    def worst_shear(self) -> ShearInstant | None:
        """The resultant shear and the resistance in its direction, or None if there is none.

        The ductility that has been reached so far, in any direction, wears the resistance.
        Over a base that turns, the shear span of a top is M/V at the peaks so far.
        """
        limits = [gauge.limits[0] for gauge in self.gauges]
        yields = [limit.rotations["DL"] for limit in limits]
        reached = ductility_of(list(self.theta.T), yields)
        ductility = np.maximum.accumulate(reached)
        theta, V = (np.maximum.accumulate(np.abs(values)) for values in (self.theta, self.V))
        spans = [limit.span(theta[:, k], V[:, k]) for k, limit in enumerate(limits)]
        resistances = np.column_stack(
            [limit.shear_at(ductility, spans[k]) for k, limit in enumerate(limits)]
        )
        alone = [self.V * direction for direction in np.eye(len(limits))]
        overstrength = self.overstrength()
        shears = np.abs([*alone, self.V / overstrength[:, None]])
        used = _length(shears / resistances)
        if not used.any():
            return None
        kind, time = np.unravel_index(used.argmax(), used.shape)
        acting = shears[kind, time] > 0
        demand, capacity = resultant_shear(
            shears[kind, time, acting].tolist(), resistances[time, acting].tolist()
        )
        return ShearInstant(
            demand=float(demand),
            capacity=float(capacity),
            V=shears[kind, time].copy(),
            is_reduced=bool(kind == len(alone) and overstrength[time] > 1),
            theta=self.theta[reached[: time + 1].argmax()].copy(),
            peak_theta=theta[time].copy(),
            peak_V=V[time].copy(),
        )


def _length(vectors: Array) -> Array:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def ends_of(
    gauges: Sequence[HingeRecorder], readings: Sequence[tuple[Array, Array, Array]]
) -> dict[str, End]:
    """By part. `readings` are those of `Gauge.read`."""
    ends = {}
    for part in dict.fromkeys(gauge.part for gauge in gauges):
        indices = [i for i, gauge in enumerate(gauges) if gauge.part == part]
        theta, M, V = np.stack([readings[i] for i in indices], axis=-1)
        ends[part] = End([gauges[i] for i in indices], theta, M, V)
    return ends
