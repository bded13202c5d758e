"""Sums that run on arrays and on terms alike."""

import math
from typing import Any, TypeVar, cast

import numpy as np

from .terms import Term

T = TypeVar("T")
_DECIMALS = 5  # Below them a term is round-off, in kN or MPa.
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


def opposed(*effects: Any) -> tuple[Any, Any]:
    """A sum that must not be negative, as a demand and a capacity: its two kinds of terms.

    In a working each of the two is a term, which the caller names with `step`. If it has no
    effects it is a term of zero, that lists them all first.
    """
    if not any(isinstance(effect, Term) for effect in effects):
        terms = np.round(np.broadcast_arrays(*effects), _DECIMALS)
        return np.maximum(-terms, 0).sum(axis=0), np.maximum(terms, 0).sum(axis=0)
    each = [rounded(effect, _DECIMALS) for effect in effects]
    nothing = Term(0.0, operands=(0.0,), after=effects)
    negative = [-effect for effect in each if effect < 0] or [nothing]
    positive = [effect for effect in each if effect > 0] or [nothing]
    return sum(negative[1:], negative[0]), sum(positive[1:], positive[0])
