"""The long-term and thermal movements that go with the earthquake. EN 1998-2:2005, 2.3.6.3."""

from collections.abc import Callable
from dataclasses import dataclass

from models.core.tables import Array
from models.core.working import Place

SlowWorking = Callable[[Place, int], float]
"""Gives the term of the movement at a support."""


@dataclass(frozen=True, eq=False)
class Slow:
    """d_G + ψ2·d_T along the bridge: creep, shrinkage and the quasi-permanent temperature."""

    values: Array
    """In m, by support."""
    working: SlowWorking | None = None

    def of(self, at: Place, support: int) -> float:
        """Zero is left out of a working."""
        value = float(self.values[support])
        if not (at.shown and value):
            return value
        if self.working:
            return self.working(at, support)
        meaning, source = "long-term and thermal displacement", "creep, shrinkage and temperature"
        return at.given(value, "d_GT", meaning, "m", source=source)
