"""For formulas of single numbers: functions as quick as those of `math`, which keep terms."""

import math
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np

from .terms import Term, step

T = TypeVar("T")
_TERMS_IN_A_LINE = 8


def _keeping_terms(plain: Callable[[float], float], traced: np.ufunc) -> Callable[[float], float]:
    def function(value: float) -> float:
        return traced(value) if type(value) is Term else plain(value)

    return function


sin = _keeping_terms(math.sin, np.sin)
cos = _keeping_terms(math.cos, np.cos)
tan = _keeping_terms(math.tan, np.tan)
asin = _keeping_terms(math.asin, np.arcsin)
acos = _keeping_terms(math.acos, np.arccos)
atan = _keeping_terms(math.atan, np.arctan)
exp = _keeping_terms(math.exp, np.exp)
log = _keeping_terms(math.log, np.log)
sqrt = _keeping_terms(math.sqrt, np.sqrt)
radians = _keeping_terms(math.radians, np.radians)


def is_term(*values: object) -> bool:
    """Whether any of these belongs to a working that is being written."""
    return Term in map(type, values)


def symbol_of(value: object) -> str:
    """That of a step; empty for anything else."""
    return value.label.symbol if isinstance(value, Term) and value.label else ""


def angle_step(
    angle: float, symbol: str, meaning: str, *, clause: str = "", after: Iterable[object] = ()
) -> float:
    """As `step`, for an angle in rad. The working gives it in degrees."""
    if not isinstance(angle, Term):
        return angle
    in_degrees = angle.operands[0] if angle.operator == "radians" else np.degrees(angle)
    return radians(step(in_degrees, symbol, meaning, "°", clause=clause, after=after))


def named(value: T, symbol: str, meaning: str, unit: str = "", *, clause: str = "") -> T:
    """As `step`, but what is a step already keeps its name, and gets no second line."""
    if isinstance(value, Term) and value.label:
        return value
    return step(value, symbol, meaning, unit, clause=clause)


def unless_zero(value: T) -> Any:
    """A term of zero becomes a plain 0, which a sum does not write. All else passes through."""
    return 0.0 if type(value) is Term and value == 0 else value


def unless_one(value: T) -> Any:
    """A term of one becomes a plain 1, which a product does not write. All else passes through."""
    return 1.0 if type(value) is Term and value == 1 else value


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


def constant(value: float, *, like: object) -> float:
    """A number that stays as it is written, such as the π of π + 2, if `like` is a term."""
    return Term(value, operands=(value,)) if is_term(like) and not is_term(value) else value
