"""Numbers as they stand in sentences and tables."""

import math

import numpy as np

from models.core.checks import Check
from models.core.tables import Array

_SMALLEST_PLAIN, _LARGEST_PLAIN = 1e-5, 1e10
"""Beyond these sizes a number is written with an exponent."""


def number(value: float, decimals: int = 0) -> str:
    """With thousands set apart, and never −0."""
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace(",", " ")


def significant(value: float, digits: int = 4) -> str:
    """To so many significant digits, without trailing zeros. A whole number keeps all its own."""
    if not value or not math.isfinite(value):
        return f"{value + 0.0:g}".replace("inf", "∞").replace("nan", "–")
    if not _SMALLEST_PLAIN <= abs(value) < _LARGEST_PLAIN:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{float(mantissa):g}e{int(exponent)}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = number(value, decimals)
    return text.rstrip("0").removesuffix(".") if decimals else text


def utilisation_text(utilisation: float | None, *, decimals: int = 2) -> str:
    """With so many decimals, and with more where those would show a failure as 1.00."""
    if utilisation is None:
        return "no capacity"
    if utilisation >= 100:
        return significant(utilisation, 3)
    for shown in range(decimals, 5):
        if utilisation <= 1 or round(utilisation, shown) > 1:
            return number(utilisation, shown)
    return ">1.00"


def compared_text(check: Check) -> str:
    """What its clause compares, as "289.1 against 66.5 mm". A failure never reads as a tie."""
    for digits in range(4, 9):
        value, limit = significant(check.value, digits), significant(check.limit, digits)
        if check.passed or value != limit:
            break
    return " ".join(filter(None, (check.quantity, value, "against", limit, check.unit)))


def moment_range(low: Array | float, high: Array | float) -> str:
    """The least of `low` and the greatest of `high`, both in kNm, as a phrase."""
    return f"M from {number(np.min(low))} to {number(np.max(high))} kNm"
