"""The working of a check: its formulas in symbols and in numbers, from the code that computes it.

docs/working.md explains how a formula takes part.
"""

from .expressions import evaluate, printed
from .places import EVERYWHERE, Place, altered
from .steps import Compare, Sides, Step, Working, WorkingError, steps_of
from .sums import agrees, opposed, rounded, settled
from .terms import greatest, least, renamed, step, tagged

__all__ = [
    "EVERYWHERE",
    "Compare",
    "Place",
    "Sides",
    "Step",
    "Working",
    "WorkingError",
    "agrees",
    "altered",
    "evaluate",
    "greatest",
    "least",
    "opposed",
    "printed",
    "renamed",
    "rounded",
    "settled",
    "step",
    "steps_of",
    "tagged",
]
