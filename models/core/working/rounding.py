"""Figures that differ from their formula by round-off, or by the tolerance of a solver."""

import math
from typing import Any, TypeVar, cast

import numpy as np

from .terms import Term

T = TypeVar("T")
_TOLERANCE = 5e-5  # Of a solver or an interpolation. It does not show in four digits.


def rounded(value: T, decimals: int) -> T:
    """Without its round-off. A term keeps its formula, and shows a rounding that matters."""
    if not isinstance(value, Term):
        return cast(T, np.round(cast(Any, value), decimals))
    figure = np.round(float(value), decimals)
    if not math.isclose(figure, value, rel_tol=1e-3, abs_tol=1e-12):
        return cast(T, np.round(value, decimals))
    return cast(T, Term(figure, operands=(value,)))


def agrees(term: float, found: float) -> bool:
    """Whether a formula gives what a solver or an interpolation found, in all printed digits."""
    return math.isclose(term, found, rel_tol=_TOLERANCE)


def settled(term: float, found: float) -> float:
    """The formula of `term` with the very value that was `found`. The two must agree."""
    if not agrees(term, found):
        raise ArithmeticError(f"a formula gives {term:g} where {found:g} was found")
    return Term(found, operands=(term,))
