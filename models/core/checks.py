"""Checks of the structure, and checks of the calculation itself."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from .errors import AnalysisError
from .tables import Array, Mask, Table, columns
from .working import EVERYWHERE, Compare, Place, Step, Working, WorkingError

NO_WORKING = "No working could be written"


class Compared(NamedTuple):
    """What a clause compares, where a ratio of the two would mean nothing: a stress against a
    limit of zero, say. The check passes if `value` is at most `limit`."""

    quantity: str
    value: float
    limit: float


@dataclass(frozen=True, kw_only=True)
class Check:
    """A demand against a capacity, both in `unit`."""

    part: str
    check: str
    case: str
    clause: str
    demand: float
    capacity: float
    unit: str = ""
    reason: str | None = None
    compared: Compared | None = None
    id: str = field(default="", compare=False)
    """Its number in one run, from "C1" for the worst. Only those of `Results.checks` have one."""
    working: Working | None = field(default=None, compare=False, repr=False)

    @staticmethod
    def of(compare: Compare, **fields: Any) -> "Check":
        """The check that `compare` computes, with its working. See `Comparison` for arrays."""
        return Comparison(compare).at((), **fields)

    @property
    def quantity(self) -> str | None:
        """What `value` is, if it is not the demand."""
        return self.compared.quantity if self.compared else None

    @property
    def value(self) -> float:
        """What the clause compares with `limit`, in `unit`."""
        return self.compared.value if self.compared else self.demand

    @property
    def limit(self) -> float:
        return self.compared.limit if self.compared else self.capacity

    @property
    def utilisation(self) -> float | None:
        """Demand over capacity, or None when there is no capacity at all, or no number."""
        if math.isnan(self.demand) or math.isnan(self.capacity):
            return None
        if self.capacity > 0:
            return self.demand / self.capacity
        return None if self.demand > 0 else 0.0

    @property
    def passed(self) -> bool:
        return bool(self.utilisation is not None and self.utilisation <= 1)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Its working at the governing place, written when it is first read.

        A working that does not give this check's own figures is never shown. Two steps then give
        the demand and the capacity, and their `source` says so.
        """
        try:
            return self.verified_steps()
        except WorkingError as error:
            source = f"{NO_WORKING}: {error}"
            figure = partial(Step, unit=self.unit, source=source)
            return (
                figure(symbol="E_d", meaning="demand", value=self.demand, role="demand"),
                figure(symbol="R_d", meaning="capacity", value=self.capacity, role="capacity"),
            )

    def verified_steps(self) -> tuple[Step, ...]:
        """As `steps`, but a fault raises WorkingError."""
        if self.working is None:
            raise WorkingError("the check was made from its two figures alone")
        round_off = 1e-7 * max(abs(self.demand), abs(self.capacity), 1)
        steps = []
        for step in self.working.steps:
            if step.role:
                own = getattr(self, step.role)
                if not math.isclose(step.value, own, rel_tol=1e-5, abs_tol=round_off):
                    raise WorkingError(f"its {step.role} came out as {step.value:g}, not {own:g}")
                step = replace(step, unit=step.unit or self.unit)
            if not step.clause and (step.formula is not None or step.role):
                step = replace(step, clause=self.clause)
            steps.append(step)
        return tuple(steps)


class Comparison:
    """Demands and capacities at many places, from which checks are taken with their working.

    Args:
        compare: It runs once now, on whole arrays. It runs again, at one place, for each check
            whose working is read. So nothing that it uses may change afterwards.
    """

    def __init__(self, compare: Compare) -> None:
        self.compare = compare
        self.sides = compare(EVERYWHERE)

    def at(self, index: tuple[int, ...], *, quantity: str | None = None, **fields: Any) -> Check:
        """The check at one index. `quantity` names the `value` of the sides, if they have one."""
        pick, sides = Place(index).pick, self.sides
        if quantity is not None:
            fields["compared"] = Compared(
                quantity, float(pick(sides.value)), float(pick(sides.limit))
            )
        return Check(
            demand=float(pick(sides.demand)),
            capacity=float(pick(sides.capacity)),
            working=Working(self.compare, index),
            **fields,
        )

    def worst(
        self,
        case: Callable[..., str],
        *,
        where: Mask | bool = True,
        reason: Callable[..., str | None] | None = None,
        **fields: Any,
    ) -> Check:
        """The check where the utilisation is greatest. `case` and `reason` are given its index."""
        index = worst_index(self.sides.demand, self.sides.capacity, where=where)
        return self.at(
            index, case=case(*index), reason=reason(*index) if reason else None, **fields
        )


@dataclass(frozen=True, kw_only=True)
class Unchecked:
    """A limit state of a part that the file describes and loads, and that a run did not check.

    `part` is "deck", or the name of a support or of a ground work. `reason` is a sentence that
    says why, and what the user can do about it.
    """

    part: str
    limit_state: str
    reason: str
    demand: float = field(default=0.0, compare=False, repr=False)
    """The figure in `reason`, if it has one, by which the worst of several analyses is chosen."""


def worst_index(
    demand: Array | float, capacity: Array | float, *, where: Mask | bool = True
) -> tuple[int, ...]:
    """Where the demand is greatest beside the capacity."""
    ratio = np.where(where, demand / np.maximum(capacity, 1e-30), -np.inf)
    return tuple(map(int, np.unravel_index(ratio.argmax(), ratio.shape)))


def worst_first(checks: Iterable[Check]) -> list[Check]:
    """Round-off does not decide between parts that are alike."""
    return sorted(
        checks, key=lambda c: (c.utilisation is not None, c.passed, -round(c.utilisation or 0, 9))
    )


def check_table(checks: Iterable[Check]) -> Table:
    names = ("part", "check", "case", "clause", "demand", "capacity", "unit")
    outcome = ("utilisation", "passed", "reason")
    return columns(checks, (*names, *outcome, "id", "quantity", "value", "limit"))


def step_table(steps: Iterable[Step]) -> Table:
    """A value that is not finite, such as the length of a strip, is None."""
    table = columns(steps, list(Step.__dataclass_fields__))
    return table | {"value": [value if math.isfinite(value) else None for value in table["value"]]}


def unchecked_table(rows: Iterable[Unchecked]) -> Table:
    return columns(rows, ("part", "limit_state", "reason"))


@dataclass(frozen=True)
class Residual:
    """How closely a solution meets a condition that it must meet, as a relative error.

    One past its limit cannot be created: the analysis stops rather than give a wrong number.
    """

    analysis: str
    condition: str
    error: float
    limit: float

    def __post_init__(self) -> None:
        if not self.error <= self.limit:
            raise AnalysisError(
                f"{self.analysis}: the solution misses the condition '{self.condition}' by "
                f"{self.error:.1e} (limit {self.limit:.0e}), so it is not reported. Look for "
                "lengths or stiffnesses that differ by many orders of magnitude."
            )
