"""What is shown of a step: its formula and its numbers, where they say more than its result."""

import re
from functools import lru_cache
from typing import NamedTuple

from models.core.working import Step, printed

_NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(?:e-?\d+)?")
_MOST_DIGITS = 8
"""A number that needs more is there to cancel another."""
_ROUND_OFF = 1e-9
"""Of the greatest number in an expression."""


class Equation(NamedTuple):
    formula: str | None
    """None if it has no symbols."""
    expression: str | None
    """None if it only repeats the result."""
    value: float
    cancels: bool = False
    """Whether its terms add up to zero, which their rounded numbers give only nearly."""


@lru_cache(maxsize=8192)  # The checks of a bridge share many of their steps.
def _cancels(expression: str, value: float) -> bool:
    numbers = [float(text) for text in _NUMBER.findall(expression)]
    if abs(value) > _ROUND_OFF * max(numbers, default=0):
        return False
    return any(float(printed(number, _MOST_DIGITS)) != number for number in numbers)


def equation(step: Step) -> Equation:
    """The step without repetitions such as "= 1 = 1 = 1", and without digits that cancel."""
    if step.formula is None or step.expression is None:
        return Equation(None, None, step.value)
    formula = None if step.formula == step.expression else step.formula
    if _cancels(step.expression, step.value):
        rounded = _NUMBER.sub(lambda number: printed(float(number[0])), step.expression)
        return Equation(formula, rounded, 0.0, cancels=True)
    repeats = step.expression == printed(step.value)
    return Equation(formula, None if repeats else step.expression, step.value)
