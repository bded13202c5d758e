"""The working of a check: its formulas in symbols and in numbers, from the code that computes it.

docs/working.md explains how a formula takes part.
"""

from .expressions import evaluate, printed
from .naming import angle_step, named, renamed, step, symbol_of, tagged
from .notation import key_source
from .places import EVERYWHERE, SECTION_PROPERTIES, SHOWN, Place, altered
from .rounding import agrees, rounded, settled
from .steps import Compare, Sides, Step, Working, WorkingError, steps_of
from .sums import magnitude, opposed, subtotalled, times, total, unless_one, unless_zero
from .terms import constant, greater, greatest, is_term, least, lesser

__all__ = [
    "EVERYWHERE",
    "SECTION_PROPERTIES",
    "SHOWN",
    "Compare",
    "Place",
    "Sides",
    "Step",
    "Working",
    "WorkingError",
    "agrees",
    "altered",
    "angle_step",
    "constant",
    "evaluate",
    "greater",
    "greatest",
    "is_term",
    "key_source",
    "least",
    "lesser",
    "magnitude",
    "named",
    "opposed",
    "printed",
    "renamed",
    "rounded",
    "settled",
    "step",
    "steps_of",
    "subtotalled",
    "symbol_of",
    "tagged",
    "times",
    "total",
    "unless_one",
    "unless_zero",
]
