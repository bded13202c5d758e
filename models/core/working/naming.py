"""Naming the terms that are lines of a working. Plain numbers and arrays pass through."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar, cast

import numpy as np

from .terms import Label, Term

T = TypeVar("T")


def step(
    value: T,
    symbol: str,
    meaning: str,
    unit: str = "",
    *,
    clause: str = "",
    after: Iterable[object] = (),
) -> T:
    """Makes the result of a formula a line of the working. Plain numbers and arrays pass through.

    Args:
        symbol: An identifier, such as "V_Rd_c", "gamma_c" or "B_prime".
        clause: By default that of the check.
        after: Terms to list first, such as those that decide which formula applies.
    """
    if not isinstance(value, Term):
        return value
    label = Label(symbol=symbol, meaning=meaning, unit=unit, clause=clause)
    return cast(T, Term(value, operands=(value,), label=label, after=after))


def named(value: T, symbol: str, meaning: str, unit: str = "", *, clause: str = "") -> T:
    """As `step`, but what is a step already keeps its name, and gets no second line."""
    if isinstance(value, Term) and value.label:
        return value
    return step(value, symbol, meaning, unit, clause=clause)


def angle_step(
    angle: float, symbol: str, meaning: str, *, clause: str = "", after: Iterable[object] = ()
) -> float:
    """As `step`, for an angle in rad. The working gives it in degrees."""
    if not isinstance(angle, Term):
        return angle
    in_degrees = angle.operands[0] if angle.operator == "radians" else np.degrees(angle)
    return np.radians(step(in_degrees, symbol, meaning, "°", clause=clause, after=after))


def renamed(value: T, symbol: str, meaning: str, unit: str | None = None, clause: str = "") -> T:
    """A step under another name, where one formula serves two clauses. Its formula stays."""
    if not isinstance(value, Term) or value.label is None:
        return step(value, symbol, meaning, unit or "", clause=clause)
    label = replace(
        value.label,
        symbol=symbol,
        meaning=meaning,
        unit=value.label.unit if unit is None else unit,
        clause=clause or value.label.clause,
    )
    return cast(T, Term(value, value.operator, value.operands, label=label, after=value.after))


def tagged(value: T, subscript: str, phrase: str) -> T:
    """Tells apart the steps of a formula that one working uses twice, such as for each direction.

    Each step behind `value` whose symbol has another value elsewhere gets the subscript on its
    symbol, and the phrase after its meaning.
    """
    if not isinstance(value, Term):
        return value
    return cast(T, Term(value, operands=(value,), tag=(subscript, phrase)))


def symbol_of(value: object) -> str:
    """That of a step; empty for anything else."""
    return value.label.symbol if isinstance(value, Term) and value.label else ""
