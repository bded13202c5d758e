"""The ground on one face of a wall round a pit. Depths are in m from the top of the wall."""

from dataclasses import dataclass
from typing import Self

from models.core.working import altered
from models.geotechnics.soils import Soil


@dataclass(frozen=True, eq=False)
class Face:
    """Its stresses are vertical and in kPa, with still water."""

    soil: Soil
    """With the water table of this face."""
    surface: float = 0.0

    @classmethod
    def in_front(cls, soil: Soil, *, dig: float, water: float | None) -> Self:
        """What is left in the pit. `water` is None in dry ground."""
        return cls(altered(soil, water_depth=water), dig)

    def effective_stress(self, depth: float) -> float:
        return self.soil.effective_stress_at(depth, below=self.surface)

    def total_stress(self, depth: float) -> float:
        """With the weight of any water that stands on it."""
        return self.effective_stress(depth) + self.soil.pore_pressure_at(depth)
