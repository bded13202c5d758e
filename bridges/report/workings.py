"""The workings of a run's checks, arranged for the page."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from models.core.checks import NO_WORKING, Check
from models.core.working import Step, printed

from ..output.formatting import utilisation_text
from .families import Placed

_SHORT = 6
"""Up to so many steps, a working needs no headings."""


@dataclass(frozen=True)
class Stage:
    """The steps that lead to the demand, or to the capacity."""

    title: str | None
    given: Sequence[Step]
    """The values that it takes from the input and the analyses."""
    derived: Sequence[Step]
    """Its formulas in order, and the figures of the check itself."""


@dataclass(frozen=True)
class PrintedWorking:
    checks: Sequence[Placed]
    """All that it stands for. The steps are those of the first."""
    stages: Sequence[Stage]


def _stage(title: str | None, steps: Sequence[Step]) -> Stage:
    def is_given(step: Step) -> bool:
        return step.formula is None and step.role is None

    return Stage(title, list(filter(is_given, steps)), [s for s in steps if not is_given(s)])


def _stages(steps: Sequence[Step]) -> Iterator[Stage]:
    roles = [step.role for step in steps]
    if len(steps) <= _SHORT or "demand" not in roles or "capacity" not in roles:
        yield _stage(None, steps)
        return
    demand, capacity = roles.index("demand") + 1, roles.index("capacity") + 1
    if capacity < demand:  # The demand rests on the capacity, as in an interaction.
        yield _stage(None, steps)
        return
    yield _stage("Demand", steps[:demand])
    yield _stage("Capacity", steps[demand:])


def _as_printed(placed: Placed) -> Hashable:
    """All that the page shows of a working, but for its case and the name of its part."""
    check = placed.check
    own_name = re.compile(rf"(?<!\w){re.escape(placed.part)}(?!\w)")

    def nameless(text: str) -> str:
        return own_name.sub("", text) if placed.part in text else text

    steps = tuple(
        (
            (step.symbol, step.formula, step.expression, printed(step.value), step.unit),
            (step.clause, step.role),
            nameless(f"{step.meaning}\n{step.source}"),
        )
        for step in check.steps
    )
    outcome = (utilisation_text(check.utilisation), check.passed, check.reason)
    return placed.analysis, check.check, check.clause, outcome, steps


def workings(checks: Iterable[Placed]) -> list[PrintedWorking]:
    """In the order of the checks. Those that would be printed alike share one."""
    alike: dict[Hashable, list[Placed]] = {}
    for placed in checks:
        alike.setdefault(_as_printed(placed), []).append(placed)
    return [PrintedWorking(group, list(_stages(group[0].check.steps))) for group in alike.values()]


def lacks_working(check: Check) -> bool:
    """Whether its working is missing, or was withheld because it gave other figures."""
    return any((step.source or "").startswith(NO_WORKING) for step in check.steps)
