"""Numbers that remember the arithmetic that made them.

A formula is ordinary NumPy code. Given arrays it gives arrays, and `step` does nothing. Given
`Term`s it gives a `Term`, from which its working is written.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Self

import numpy as np

_OPERATORS: dict[np.ufunc, str] = {
    np.add: "+",
    np.subtract: "-",
    np.multiply: "*",
    np.divide: "/",
    np.power: "**",
    np.negative: "negative",
    np.absolute: "abs",
    np.minimum: "min",
    np.maximum: "max",
    np.fmin: "min",
    np.fmax: "max",
    np.arcsin: "asin",
    np.arccos: "acos",
    np.arctan: "atan",
    np.arctan2: "atan2",
    np.deg2rad: "radians",
    np.rad2deg: "degrees",
    **{
        function: function.__name__
        for function in (
            *(np.sqrt, np.cbrt, np.exp, np.log, np.log10, np.floor, np.ceil),
            *(np.sin, np.cos, np.tan, np.sinh, np.cosh, np.tanh, np.radians, np.degrees),
        )
    },
}
_AS_IN_PYTHON: dict[np.ufunc, Callable[[float, float], Any]] = {
    np.add: float.__add__,
    np.subtract: float.__sub__,
    np.multiply: float.__mul__,
}
"""Python gives the same result, never raises, and is much quicker for single numbers."""
_COMPARISONS: dict[np.ufunc, Callable[[float, float], bool]] = {
    np.less: float.__lt__,
    np.less_equal: float.__le__,
    np.greater: float.__gt__,
    np.greater_equal: float.__ge__,
    np.equal: float.__eq__,
    np.not_equal: float.__ne__,
}
_NUMBERS = (float, int)
_NUMERIC = (*_NUMBERS, np.generic, np.ndarray)
_GUARD = 1e-6
"""A floor up to this only keeps a division finite. It is not written unless it governs."""
_UNSEEN = 2e-4
"""A change of this fraction hardly shows in four digits."""
_CANCELLED = 1e-13
"""A sum that is smaller than this fraction of its parts is round-off."""


@dataclass(frozen=True, kw_only=True)
class Label:
    """What a step is called. One that no formula gives has a `source`."""

    symbol: str
    meaning: str
    unit: str = ""
    clause: str = ""
    source: str = ""


class Term(float):
    """One number of a working. It is a float, so code that knows nothing of it still computes.

    Attributes:
        operator: What was done to the `operands`; empty where it only names or tags one of them.
        label: Of a step. Terms without one are written out inside the formula that uses them.
        after: Steps that are listed before it, though they are not in its formula.
        tag: A subscript and a phrase, which tell its steps from others with the same symbols.
    """

    __slots__ = ("after", "label", "operands", "operator", "tag")
    operator: str
    operands: tuple[float, ...]
    label: Label | None
    after: tuple[object, ...]
    tag: tuple[str, str] | None

    def __new__(
        cls,
        value: float,
        operator: str = "",
        operands: tuple[float, ...] = (),
        *,
        label: Label | None = None,
        after: Iterable[object] = (),
        tag: tuple[str, str] | None = None,
    ) -> Self:
        term = float.__new__(cls, value)
        term.operator = operator
        term.operands = operands
        term.label = label
        term.after = tuple(after)
        term.tag = tag
        return term

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method == "__call__" and not options:
            return _apply(ufunc, *inputs)
        return getattr(ufunc, method)(*map(_plain, inputs), **options)

    def __array_function__(
        self, function: Callable[..., Any], _: object, inputs: Sequence[Any], options: Any
    ) -> Any:
        traced = _FUNCTIONS.get(function)
        result = traced(*inputs, **options) if traced else NotImplemented
        if result is NotImplemented:
            return function(*map(_plain, inputs), **{k: _plain(v) for k, v in options.items()})
        return result

    def __hash__(self) -> int:
        return float.__hash__(self)


def _method(ufunc: np.ufunc, *, reflected: bool = False) -> Callable[..., Any]:
    def method(self: Term, *other: Any) -> Any:
        if other and not isinstance(other[0], _NUMERIC):
            return NotImplemented
        return _apply(ufunc, *other, self) if reflected else _apply(ufunc, self, *other)

    return method


_ARITHMETIC = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "truediv": np.divide,
    "pow": np.power,
}
# Comparisons give NumPy's booleans, on which ~ and & work as they do on masks.
_OTHER_METHODS = {
    "neg": np.negative,
    "abs": np.absolute,
    "lt": np.less,
    "le": np.less_equal,
    "gt": np.greater,
    "ge": np.greater_equal,
    "eq": np.equal,
    "ne": np.not_equal,
}
for _name, _ufunc in (_ARITHMETIC | _OTHER_METHODS).items():
    setattr(Term, f"__{_name}__", _method(_ufunc))
for _name, _ufunc in _ARITHMETIC.items():
    setattr(Term, f"__r{_name}__", _method(_ufunc, reflected=True))


def _plain(value: Any) -> Any:
    if isinstance(value, Term):
        return np.float64(float(value))
    return type(value)(map(_plain, value)) if type(value) in (list, tuple) else value


def _is_single(value: Any) -> bool:
    return isinstance(value, _NUMBERS) or np.ndim(value) == 0


@np.errstate(all="ignore")  # A branch that is not taken may not be finite.
def _in_numpy(ufunc: np.ufunc, inputs: Sequence[Any]) -> Any:
    return ufunc(*map(_plain, inputs))


def _apply(ufunc: np.ufunc, *inputs: Any) -> Any:
    """A term; or what NumPy gives, for an array and for a function that is no arithmetic."""
    for item in inputs:
        if not (isinstance(item, _NUMBERS) or _is_single(item)):
            return _in_numpy(ufunc, inputs)
    if ufunc in _COMPARISONS:
        return np.bool_(_COMPARISONS[ufunc](*map(float, inputs)))
    if ufunc in _AS_IN_PYTHON:
        value = _AS_IN_PYTHON[ufunc](*map(float, inputs))
    elif ufunc is np.divide and (divisor := float(inputs[1])):
        value = float(inputs[0]) / divisor
    else:
        value = _in_numpy(ufunc, inputs)
    operands = tuple([item if isinstance(item, Term) else float(item) for item in inputs])
    if ufunc is np.square:
        return operands[0] ** 2
    if ufunc is np.hypot:
        return np.sqrt(operands[0] ** 2 + operands[1] ** 2)
    if ufunc not in _OPERATORS:
        return value
    operator = _OPERATORS[ufunc]
    if operator in "+-" and abs(value) < _CANCELLED * abs(float(operands[0])):
        value = 0.0
    shorter = _shortened(operator, operands)
    return Term(value, operator, operands) if shorter is None else shorter


def _shortened(operator: str, operands: tuple[float, ...]) -> float | None:
    """The result without a constant that changes nothing, or only the sign. Else None."""
    if len(operands) != 2:
        return None
    first, constant = operands
    if operator in ("+", "*", "min", "max") and isinstance(constant, Term):
        constant, first = operands
    if isinstance(constant, Term):
        is_negation = operator == "-" and not isinstance(first, Term) and first == 0
        return -constant if is_negation else None
    match operator:
        case "+" | "-" if constant == 0:
            return first
        case "*" | "/" | "**" if constant == 1:
            return first
        case "**" if constant == 0.5:
            return np.sqrt(first)
        case "*" | "/" if constant == -1:
            return -first
        case "min" if constant == np.inf:
            return first
        case "max" if constant == -np.inf or 0 < constant <= min(_GUARD, float(first)):
            return first
    return None


def _as_term(value: Any) -> Term:
    return value if isinstance(value, Term) else Term(float(value), operands=(float(value),))


def _where(condition: Any, if_true: Any, if_false: Any) -> Any:
    """Only the branch that is taken is written."""
    if not all(map(_is_single, (condition, if_true, if_false))):
        return NotImplemented
    return _as_term(if_true if condition else if_false)


def _select(conditions: Sequence[Any], choices: Sequence[Any], default: Any = 0) -> Any:
    if not all(map(_is_single, (*conditions, *choices))):
        return NotImplemented
    taken = (choice for holds, choice in zip(conditions, choices, strict=True) if holds)
    return _as_term(next(taken, default))


def _clip(value: Any, low: Any, high: Any) -> Any:
    floored = value if low is None else np.maximum(value, low)
    return floored if high is None else np.minimum(floored, high)


def _interpolate(x: Any, xs: Sequence[float], ys: Sequence[float]) -> Any:
    """The straight line of the table that x lies on, or the value at the end that it is past."""
    if not _is_single(x):
        return NotImplemented
    after = int(np.searchsorted(_plain(xs), float(x), side="right"))
    if after in (0, len(xs)) or ys[after - 1] == ys[after]:
        level = ys[max(after - 1, 0)]
        return Term(float(level), operands=(_as_term(level),), after=[x])
    x0, x1 = xs[after - 1], xs[after]
    y0, y1 = ys[after - 1], ys[after]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def _round(value: Term, decimals: int = 0) -> Any:
    """It is written only where a reader would see the difference."""
    rounded = float(np.round(float(value), decimals))
    if abs(rounded - float(value)) <= _UNSEEN * abs(rounded):
        return Term(rounded, operands=(value,))
    return np.floor(10**decimals * value + 0.5) / 10**decimals


_FUNCTIONS: dict[Callable[..., Any], Callable[..., Any]] = {
    np.where: _where,
    np.select: _select,
    np.clip: _clip,
    np.interp: _interpolate,
    np.round: _round,
}


def least(*values: Any) -> Any:
    """The least of numbers or of arrays. Python's `min` would hide from a working what it drops."""
    return _extreme(np.minimum, min, values)


def greatest(*values: Any) -> Any:
    """As `least`."""
    return _extreme(np.maximum, max, values)


def lesser(first: Any, second: Any) -> Any:
    """As `least`, but a working shows only the one that governs."""
    return np.where(second < first, second, first)


def greater(first: Any, second: Any) -> Any:
    """As `lesser`."""
    return np.where(second > first, second, first)


def _extreme(of_two: np.ufunc, of_floats: Callable[..., Any], values: Sequence[Any]) -> Any:
    if all(type(value) in (int, float) for value in values):
        return of_floats(values)
    return reduce(of_two, values)


def is_term(*values: object) -> bool:
    """Whether any of these belongs to a working that is being written."""
    return Term in map(type, values)


def constant(value: float, *, like: object) -> float:
    """A number that stays as it is written, such as the π of π + 2, if `like` is a term."""
    return Term(value, operands=(value,)) if is_term(like) and not is_term(value) else value
