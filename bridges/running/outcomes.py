"""The outcome of the same checks in several runs."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from models.core.checks import Check

from ..output.formatting import utilisation_text

NOT_MADE = "not made"
_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True)
class Outcome:
    """Of one run's checks of one kind, the worst first. Without any, it is no pass."""

    checks: tuple[Check, ...]

    @property
    def failed(self) -> bool:
        return not all(check.passed for check in self.checks)

    @property
    def status(self) -> str:
        if not self.checks:
            return NOT_MADE
        return "fail" if self.failed else "pass"

    @property
    def utilisation(self) -> float | None:
        """The worst. None if it has no capacity, or was not made."""
        return self.checks[0].utilisation if self.checks else None

    @property
    def text(self) -> str:
        if not self.checks:
            return NOT_MADE
        return ("FAIL " if self.failed else "") + utilisation_text(self.utilisation)


def outcomes(
    runs: Sequence[Sequence[Check]], key: Callable[[Check], _Key]
) -> dict[_Key, list[Outcome]]:
    """For each key of any run's checks, the outcome in every run. Those that fail come first."""
    by_run: list[dict[_Key, list[Check]]] = [{} for _ in runs]
    for checks, groups in zip(runs, by_run, strict=True):
        for check in checks:
            groups.setdefault(key(check), []).append(check)
    rows = {
        name: [Outcome(tuple(groups.get(name, ()))) for groups in by_run]
        for name in dict.fromkeys(name for groups in by_run for name in groups)
    }
    return dict(sorted(rows.items(), key=lambda row: not any(cell.failed for cell in row[1])))
