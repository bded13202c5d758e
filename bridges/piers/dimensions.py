"""The dimensions and properties of a pier's section, as its checks name them."""

import math
from dataclasses import dataclass

import numpy as np

from models.core.directions import Direction, axis_of
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place
from models.sections.section import Section


@dataclass(frozen=True)
class Dimensions:
    """In m. At a place that is shown, each is a term."""

    section: Section
    at: Place = EVERYWHERE

    def given(self, value: float, symbol: str, meaning: str, unit: str) -> float:
        """Any other property of the section."""
        return self.at.dimension(value, symbol, meaning, unit, of=self.section.label)

    @property
    def Ac(self) -> float:
        return self.given(self.section.properties.A, "A_c", "gross area of the section", "m²")

    @property
    def As(self) -> float:
        return self.given(float(self.section.bar_areas.sum()), "A_s", "area of all the bars", "m²")

    def Ic(self, direction: Direction) -> float:
        """One that is not known is taken as the other, as the structural model does."""
        properties = self.section.properties
        inertia = (properties.Iz, properties.Iy)[axis_of(direction)] or properties.Iz or math.nan
        return self.given(inertia, "I_c", "second moment of area of the concrete", "m⁴")

    def Is(self, direction: Direction) -> float:
        """Of the bars about the centroid of the concrete."""
        if self.section.shape is None or not self.section.bars:
            return 0.0
        inertia = float(self.section.bar_areas @ self.bar_offsets(direction) ** 2)
        return self.given(inertia, "I_s", "second moment of area of the bars", "m⁴")

    def bar_offsets(self, direction: Direction) -> Array:
        """Of each bar from the centroid of the concrete."""
        section, axis = self.section, axis_of(direction)
        assert section.moments is not None
        centroid = (section.moments.y, section.moments.z)[axis]
        return np.array(section.bar_layout)[:, axis] - centroid

    def depth(self, direction: Direction) -> float:
        """The size in this direction. With no shape, that of a rectangle."""
        section = self.section
        if section.circle:
            depth = section.circle.diameter
        elif section.shape is None:
            depth = math.sqrt(12 * self.Ic(direction) / self.Ac)
        else:
            low, high = section.shape.bounds[axis_of(direction) :: 2]
            depth = float(high - low)
        return self.given(depth, "h", "depth of the section", "m")
