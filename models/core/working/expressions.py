"""Writing a formula as Python arithmetic, in symbols and in numbers."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from .terms import Term

_NAMES = {name: getattr(math, name) for name in dir(math) if not name.startswith("_")}
_NAMES |= {"min": min, "max": max, "abs": abs, "__builtins__": {}}

_SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(5)
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "**": _POWER}
_DIGITS = 4
_MOST_DIGITS = 17
_AGREEMENT = 5e-4
"""How closely the numbers as they are written must give the result."""
_SHORT = 6
"""The most digits of a constant of a standard."""
_IRRATIONAL = {"": 1.0, "pi": math.pi, "pi ** 2": math.pi**2, "sqrt(2)": 2**0.5, "sqrt(3)": 3**0.5}


def evaluate(expression: str, symbols: Mapping[str, float] | None = None) -> float:
    """The value of a step's expression; or of its formula, with the values of the symbols."""
    return float(eval(expression, _NAMES, dict(symbols or {})))


def printed(value: float, digits: int = _DIGITS) -> str:
    """To so many significant digits, but whole numbers in full, and with no zeros that trail."""
    return _printed(float(value), digits)


@lru_cache(maxsize=16384)  # A value is printed in each formula that uses it, and in the report.
def _printed(value: float, digits: int) -> str:
    if 10 ** (digits - 1) <= abs(value) < 1e10:
        return f"{value:.0f}"
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


@dataclass(slots=True)
class _Text:
    text: str
    binding: int

    def within(self, binding: int) -> str:
        """In brackets if it binds less tightly than that."""
        return f"({self.text})" if self.binding < binding else self.text


def _number(value: float, digits: int) -> _Text:
    text = _printed(float(value), digits)
    return _Text(text, _SIGN if text.startswith("-") else _ATOM)


@lru_cache(maxsize=1024)
def _constant(value: float, digits: int) -> _Text:
    """As the formula had it, before Python worked out 2/3 or pi/4."""
    if not math.isfinite(value) or math.isclose(
        float(printed(value, _SHORT)), value, rel_tol=1e-12
    ):
        return _number(value, _SHORT)
    for name, size in _IRRATIONAL.items():
        ratio = Fraction(abs(value) / size).limit_denominator(32)
        if math.isclose(ratio * size, abs(value), rel_tol=1e-13) and ratio.numerator < 32:
            factors = [str(ratio.numerator)] if ratio.numerator > 1 or not name else []
            text = " * ".join([*factors, name] if name else factors)
            text += f" / {ratio.denominator}" if ratio.denominator > 1 else ""
            if value < 0:
                return _Text(f"-{text}", _SUM)
            return _Text(text, _PRODUCT if " " in text else _ATOM)
    return _number(value, max(digits, _SHORT + 2))


def _bare(value: float) -> float:
    """Without the terms round it that neither compute nor name."""
    while isinstance(value, Term) and not value.operator and not value.label:
        value = value.operands[0]
    return value


def _negated(value: float) -> float | None:
    """x, of a term −x."""
    value = _bare(value)
    return value.operands[0] if isinstance(value, Term) and value.operator == "negative" else None


def _arguments(term: Term) -> Iterator[float]:
    """Of a function; those of a min within a min count as its own."""
    for operand in map(_bare, term.operands):
        if isinstance(operand, Term) and operand.operator == term.operator in ("min", "max"):
            yield from _arguments(operand)
        else:
            yield operand


class _Writer:
    def __init__(self, write_step: Callable[[Term], _Text], digits: int) -> None:
        self.write_step = write_step
        self.digits = digits

    def write(self, value: float) -> _Text:
        term = _bare(value)
        if not isinstance(term, Term):
            return _constant(term, self.digits)
        if term.label:
            return self.write_step(term)
        if term.operator in _BINDING:
            return self._binary(term.operator, *term.operands)
        if term.operator == "negative":
            if (twice := _negated(term.operands[0])) is not None:
                return self.write(twice)
            inner = self.write(term.operands[0])
            is_product = inner.binding == _PRODUCT and not inner.text.startswith("-")
            if is_product:
                return _Text(f"-{inner.text}", _SUM)
            return _Text(f"-{inner.within(_POWER)}", _SIGN)
        arguments = ", ".join(self.write(argument).text for argument in _arguments(term))
        return _Text(f"{term.operator}({arguments})", _ATOM)

    def _binary(self, operator: str, first: float, second: float) -> _Text:
        binding = _BINDING[operator]
        if binding == _SUM and (positive := _negated(second)) is not None:
            return self._binary("-" if operator == "+" else "+", first, positive)
        left, right = self.write(first), self.write(second)
        if right.text.startswith("-"):
            right = _Text(f"({right.text})", _ATOM)
        left_text = left.within(_ATOM if operator == "**" else binding)
        right_text = right.within(binding if operator in "+*" else binding + 1)
        return _Text(f"{left_text} {operator} {right_text}", binding)


def steps_in(value: float) -> Iterator[Term]:
    """The steps that a formula uses."""
    if isinstance(value, Term):
        if value.label:
            yield value
        else:
            for operand in value.operands:
                yield from steps_in(operand)


def in_symbols(formula: float, symbol_of: Callable[[Term], str]) -> str:
    return _Writer(lambda term: _Text(symbol_of(term), _ATOM), _DIGITS).write(formula).text


_evaluated = lru_cache(maxsize=8192)(evaluate)  # The checks of a bridge share many of their steps.


def _gives(expression: str, formula: float) -> bool:
    try:
        result = _evaluated(expression)
    except (ArithmeticError, ValueError, TypeError):  # Such as a root of what was rounded below 0.
        return False
    if (value := float(formula)) == 0:
        greatest = max((abs(float(term)) for term in steps_in(formula)), default=0)
        return abs(result) <= 1e-12 * greatest
    return math.isclose(result, value, rel_tol=_AGREEMENT)


def in_numbers(formula: float) -> str:
    """With four digits to a number, or as many more as a calculator needs to give the result."""

    def written(digits: int) -> str:
        return _Writer(lambda term: _number(term, digits), digits).write(formula).text

    attempts = map(written, range(_DIGITS, _MOST_DIGITS + 1))
    fitting = (text for text in attempts if _gives(text, formula))
    return next(fitting, None) or written(_DIGITS)
