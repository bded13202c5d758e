"""How far the deck moves into each backfill in a set of time histories. EN 1998-2:2005, 6.7.3."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from models.core.checks import Check
from models.core.units import MM
from models.core.working import Place

from ..linear.abutment_movement import displacement_check
from .suite import Figure, Suite

_INTO_FILL = Figure("d_E", "peak movement into the fill, at the worse edge", "mm")


def _movement(at: Place, *, suite: Suite, number: int) -> float:
    peaks = MM * np.array([run.into_fills[number] for run in suite.runs])
    return suite.peak(_INTO_FILL, suite.each(at, _INTO_FILL, peaks))


def fill_checks(suite: Suite, *, importance: float) -> Iterator[Check]:
    for number, end in enumerate(suite.rig.frame.bridge.filled_ends):
        movement = partial(_movement, suite=suite, number=number)
        yield from displacement_check(end, movement, case=suite.case, importance=importance)
