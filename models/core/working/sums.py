"""Sums and products of numbers, arrays or terms. A working leaves out what changes nothing."""

from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np

from .naming import step
from .rounding import rounded
from .terms import Term, is_term

T = TypeVar("T")
_DECIMALS = 5  # Below them a term is round-off, in kN or MPa.
_TERMS_IN_A_LINE = 8


def unless_zero(value: T) -> Any:
    """A term of zero becomes a plain 0, which a sum does not write. All else passes through."""
    return 0.0 if type(value) is Term and value == 0 else value


def unless_one(value: T) -> Any:
    """A term of one becomes a plain 1, which a product does not write. All else passes through."""
    return 1.0 if type(value) is Term and value == 1 else value


def times(first: float, second: float) -> float:
    """The product of two single numbers, which a working leaves out if one is zero."""
    return first * second if first and second else 0.0


def total(values: Iterable[Any]) -> Any:
    """The sum, written without its parts that are zero."""
    result = 0.0
    for value in values:
        result = result + unless_zero(value)
    return result


def subtotalled(parts: Iterable[Any], symbol: str, meaning: str, unit: str = "") -> Any:
    """As `total`. A sum that is too long for a line goes by subtotals, which are steps."""
    parts = [part for part in parts if type(part) is not Term or part != 0]
    terms = [part for part in parts if type(part) is Term]
    if len(terms) <= _TERMS_IN_A_LINE:
        return total(parts)
    running = 0.0
    for number, start in enumerate(range(0, len(parts), _TERMS_IN_A_LINE), 1):
        running = running + total(parts[start : start + _TERMS_IN_A_LINE])
        if start + _TERMS_IN_A_LINE < len(parts):
            running = step(running, f"{symbol}_sub{number}", f"{meaning}, subtotal", unit)
    return running


def magnitude(x: Any, y: Any) -> Any:
    """The length of a vector, or of arrays of them. A working leaves out a part that is zero."""
    if is_term(x, y) and not (x and y):
        only = unless_zero(x or y)
        return only if only >= 0 else abs(only)
    return np.hypot(x, y)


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
    return sum(negative), sum(positive)
