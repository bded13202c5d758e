"""The forces on the slices of one circle at its factor of safety, by Bishop's simplified method."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.tables import Array, Mask
from .slip_circles import FINE, Circles, SlipProblem
from .slip_slices import BISHOP, Slices, friction_term, is_adverse

_METHOD = np.array([BISHOP])
_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False, kw_only=True)
class Balance:
    """Arrays are by slice. Forces are in kN/m, and what drives or resists is a moment over R."""

    problem: SlipProblem
    circle: Circles
    slices: Slices
    way: int
    """1 for a slip to the left, and -1 for one to the right."""
    F: float

    @classmethod
    def of(cls, problem: SlipProblem, circle: Circles) -> "Balance":
        """In the worse sense of the slip, and of the vertical earthquake."""
        senses = [
            cls(problem=problem, circle=circle, slices=slices, way=way, F=float(F))
            for slices in problem.slices(circle, FINE)
            for way, (F,) in zip((1, -1), slices.factors_by_sense(_METHOD, _TOLERANCE), strict=True)
        ]
        return min(senses, key=lambda sense: sense.F)

    def in_slices(self, count: int) -> "Balance":
        """At the same F, with so many slices, and one more at each corner and edge of a load."""
        senses = self.problem.slices(self.circle, count)
        return replace(self, slices=next(s for s in senses if s.gravity == self.slices.gravity))

    @property
    def width(self) -> Array:
        return np.diff(self.slices.edges[0])

    @property
    def alpha(self) -> Array:
        """The angle of the base in rad, positive where the weight drives."""
        return self.way * self.slices.alpha[0]

    @property
    def levers(self) -> Array:
        """Of the weight about the centre, in m."""
        return self.circle.radius[0] * np.sin(self.alpha)

    @cached_property
    def m_alpha(self) -> Array:
        cos = np.maximum(np.cos(self.alpha), 1e-9)
        return cos + friction_term(lift=np.sin(self.alpha) * self.slices.tan[0], cos=cos, F=self.F)

    @cached_property
    def loaded(self) -> Mask:
        """Where the variable load acts."""
        s = self.slices
        drives = s.Q[0] * np.sin(self.alpha) + s.inertia_of_Q(_METHOD)[0]
        return is_adverse(resists=s.S_Q[0] / self.m_alpha, drives=drives, F=self.F)

    @property
    def Q(self) -> Array:
        """The variable load that acts."""
        return self.loaded * self.slices.Q[0]

    @property
    def weight(self) -> Array:
        """With all loads and free water."""
        return self.slices.W[0] + self.Q

    @property
    def uplift(self) -> Array:
        """Of the pore water, which takes off no more than the weight."""
        return np.minimum(self.slices.U[0], self.weight)

    @property
    def inertia(self) -> Array:
        """What the horizontal earthquake drives."""
        s = self.slices
        if s.swung is None:
            return np.zeros_like(self.width)
        return self.problem.kh * s.swung[0] + self.loaded * s.inertia_of_Q(_METHOD)[0]

    @property
    def drives(self) -> Array:
        return self.weight * np.sin(self.alpha) + self.inertia

    @property
    def pushed(self) -> float:
        """What line loads, and the free water at the two ends, drive."""
        return self.way * float(self.slices.pushed[0, BISHOP])

    @property
    def resists(self) -> Array:
        return (self.slices.S[0] + self.loaded * self.slices.S_Q[0]) / self.m_alpha

    @property
    def shares(self) -> Array:
        """(layers, slices): of each base, in each layer."""
        return -np.diff(self.slices.below_tops[:, 0], axis=0, prepend=1, append=0)

    def under(self, start: float, end: float, *, variable: bool) -> Array:
        """The width of each slice on which a strip of load acts, in m."""
        covered = np.diff(np.clip(self.slices.edges[0], start, end))
        return covered * self.loaded if variable else covered
