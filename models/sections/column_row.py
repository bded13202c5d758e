"""A row of overlapping jet-grout columns, and the section of one of them."""

import math
from collections.abc import Iterator
from typing import ClassVar

from ..core.errors import Problem
from ..core.inputs import Input
from ..core.quantities import Size
from ..core.working import SECTION_PROPERTIES, angle_step, step
from ..core.working.scalars import asin, sin, sqrt


class Columns(Input):
    """A row of overlapping jet-grout columns. Each counts as its circle, trimmed to the spacing."""

    notation: ClassVar = {
        "diameter": ("D", "diameter of the columns"),
        "spacing": ("s", "spacing of the columns"),
    }

    diameter: Size
    """Of each column."""
    spacing: Size
    """Between the centres of the columns; at most their diameter."""

    def _problems(self) -> Iterator[Problem]:
        if self.spacing > self.diameter:
            yield Problem(
                "spacing",
                f"is {self.spacing:g} m, so the columns do not touch. Give at most their diameter.",
            )

    @property
    def _joint(self) -> float:
        """Half the length of the joint between two columns."""
        half = sqrt(self.diameter**2 - self.spacing**2) / 2
        return step(
            half, "a_j", "half the joint between two columns", "m", clause=SECTION_PROPERTIES
        )

    @property
    def A(self) -> float:
        D, s = self.diameter, self.spacing
        area = s * self._joint + D**2 / 2 * asin(s / D)
        return step(area, "A", "area of one column", "m²", clause=SECTION_PROPERTIES)

    @property
    def I(self) -> float:  # noqa: E743
        D, s, joint = self.diameter, self.spacing, self._joint
        angle = asin(2 * joint / D)
        angle = angle_step(angle, "alpha_j", "half the angle of a joint", clause=SECTION_PROPERTIES)
        inertia = D**4 / 32 * (math.pi / 2 - angle + sin(4 * angle) / 4) + 2 * s * joint**3 / 3
        return step(inertia, "I", "its second moment of area", "m⁴", clause=SECTION_PROPERTIES)
