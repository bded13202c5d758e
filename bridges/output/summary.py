"""The few sentences that open both the terminal's summary and the report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from models.core.checks import Check

from ..report.families import ASSESSMENT, DESIGN, HISTORIES, PUSHOVER, placed_checks
from ..running.analyses import ANALYSES
from ..running.analysis import Headline
from ..running.results import Results
from .formatting import compared_text, utilisation_text

_MOST_PARTS = 6
_SEISMIC = {
    DESIGN: "design, EN 1998-2",
    PUSHOVER: "pushover, EN 1998-2",
    HISTORIES: "time histories",
    ASSESSMENT: "assessment, EN 1998-3",
}
"""These families share the names of checks, so a line says which it is of."""


@dataclass(frozen=True)
class EqualFailures:
    """Parts that fail alike. `check` is that of the first."""

    check: Check
    parts: Sequence[str]


@dataclass(frozen=True)
class Failure:
    """One kind of check that fails, with the worst case of each part."""

    family: str
    worst: EqualFailures
    """With the same case and the same figures."""
    others: Sequence[EqualFailures]
    """Each with one utilisation."""


def _described(check: Check) -> str:
    figures = utilisation_text(check.utilisation)
    if check.utilisation is not None:
        figures = f"utilisation {figures}"
    if check.quantity:
        figures += f": {compared_text(check)}"
    return f"{check.check} of {check.part} ({check.case}), {figures}"


def verdict(results: Results) -> tuple[str, str]:
    """The kind of banner, and its sentences.

    The kind is "failed", "incomplete", "passed", or "none" where there was nothing to check.
    """
    checks, unchecked = results.checks, len(results.unchecked)
    failed = sum(not check.passed for check in checks)
    left = f"{unchecked} limit state{' was' if unchecked == 1 else 's were'} not checked"
    sentences = [f"Not finished: {', '.join(results.failures)}."] if results.failures else []
    if failed:
        also = f", and {left}" if unchecked else ""
        sentences.append(f"{failed} of {len(checks)} checks fail{also}.")
    elif results.verdict == "incomplete":
        made = f"no check fails ({len(checks)} made)" if checks else "no resistance was checked"
        sentences.append(f"Incomplete: {left}; {made}." if unchecked else f"Of the rest, {made}.")
    elif checks:
        sentences.append(f"Every check passes ({len(checks)}).")
    else:
        return "none", "The analyses finished. No resistance was checked."
    if checks:
        sentences.append(f"The worst check is {_described(checks[0])}.")
    if failed or results.failures:
        return "failed", " ".join(sentences)
    return "incomplete" if unchecked else "passed", " ".join(sentences)


def _together(checks: Sequence[Check]) -> EqualFailures:
    return EqualFailures(checks[0], [check.part for check in checks])


def _failure(family: str, checks: Sequence[Check]) -> Failure:
    """Of the failed checks of one kind, the worst first."""
    by_part: dict[str, Check] = {}
    for check in checks:
        by_part.setdefault(check.part, check)
    worst: list[Check] = []
    others: dict[str, list[Check]] = {}
    for check in by_part.values():
        if (check.case, compared_text(check)) == (checks[0].case, compared_text(checks[0])):
            worst.append(check)
        else:
            others.setdefault(utilisation_text(check.utilisation), []).append(check)
    return Failure(family, _together(worst), [_together(equal) for equal in others.values()])


def failures(results: Results) -> list[Failure]:
    """Each kind of check that fails, the worst first. Design and assessment are kept apart."""
    kinds: dict[tuple[str, str], list[Check]] = {}
    for placed in placed_checks(results):
        if not placed.check.passed:
            kinds.setdefault((placed.family, placed.check.check), []).append(placed.check)
    return [_failure(family, checks) for (family, _), checks in kinds.items()]


def _first_few(parts: Sequence[str]) -> str:
    more = len(parts) - _MOST_PARTS
    return ", ".join(parts[:_MOST_PARTS]) + (f" and {more} more" if more > 0 else "")


def shortfalls(results: Results) -> Iterator[tuple[str, str]]:
    """The name of each kind of check that fails, and a line on where it does."""
    for failure in failures(results):
        check = failure.worst.check
        text = f"{_first_few(failure.worst.parts)} ({check.case}): {compared_text(check)}"
        if others := [part for equal in failure.others for part in equal.parts]:
            text += f"; also {_first_few(others)}"
        if failure.family in _SEISMIC:
            text += f" [{_SEISMIC[failure.family]}]"
        yield check.check, text


def headlines(results: Results) -> Iterator[Headline]:
    """A label and its main figures, for each analysis."""
    for name, result in results.by_analysis.items():
        yield from ANALYSES[name].headline(result)
