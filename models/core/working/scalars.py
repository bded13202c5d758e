"""For formulas of single numbers: functions as quick as those of `math`, which keep terms."""

import math
from collections.abc import Callable

import numpy as np

from .terms import Term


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
