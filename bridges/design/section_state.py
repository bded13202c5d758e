"""One section in one situation, as the formulas of the ultimate limit state take it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from models.core.tables import Array
from models.core.working import EVERYWHERE, Place

from .layout import DesignSections, SectionGroup
from .situations import DesignForces


class SectionState:
    """Its materials and national values: plain at all its rows, or as terms at one row.

    Attributes:
        at: The place within `part.rows`.
        mature: The concrete at 28 days.
        concrete: With the strength that it has reached.
        solved_concrete: The same with no terms in it, for a solver; as is `solved_fcd`, in MPa.
    """

    def __init__(
        self,
        layout: DesignSections,
        situation: DesignForces,
        part: SectionGroup,
        at: Place = EVERYWHERE,
    ) -> None:
        self.layout, self.situation, self.part, self.at = layout, situation, part, at
        self.rows = part.rows
        self.code = at.inputs(layout.eurocode)
        self.steel = at.inputs(layout.design.steel)
        self.mature = at.inputs(part.section.concrete)
        self.concrete = situation.concrete(at, self.mature)
        self.solved_concrete = situation.concrete(EVERYWHERE, part.section.concrete)
        self.solved_fcd = layout.eurocode.fcd(self.solved_concrete)

    @classmethod
    def shown_at(cls, layout: DesignSections, situation: DesignForces, row: int) -> "SectionState":
        """For the working at one row of the deck."""
        part = next(part for part in layout.shaped if row in part.rows)
        return cls(layout, situation, replace(part, rows=np.array([row])), Place((0,)))

    @property
    def row(self) -> int:
        """That of a working."""
        return int(self.rows[0])

    def effect(self, values: Array, make_up: Callable[[int], float]) -> Array:
        """Of values at every row of the deck, those here. `make_up` gives the term at a row."""
        return self.at.derived(values[self.rows], lambda: make_up(self.row))
