"""What a run shows in the terminal."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from models.core.progress import Progress
from models.core.tables import Table

from ..output.formatting import utilisation_text
from .console import say

if TYPE_CHECKING:
    from ..batches.result import Batch
    from ..running.comparison import Comparison
    from ..running.results import Results

_MOST_WARNINGS = 8
_MOST_ROWS = 15
_MOST_DIFFERENCES = 30


@contextmanager
def progress_bars() -> Iterator[Progress | None]:
    """Bars on standard error while the block runs, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    import rich.console
    import rich.progress

    console, tasks = rich.console.Console(stderr=True), {}
    with rich.progress.Progress(console=console, transient=True, redirect_stdout=False) as bars:

        def update(label: str, done: int, total: int) -> None:
            if label not in tasks:
                tasks[label] = bars.add_task(label)
            bars.update(tasks[label], completed=done, total=total, visible=done < total)

        yield update


def _print(line: str, stream: TextIO | None = None) -> None:
    """A name must not steer the terminal."""
    say(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", line), stream=stream)


def _show(first: str, text: str, stream: TextIO | None = None) -> None:
    width = max(shutil.get_terminal_size((120, 24)).columns, 60)
    lines = textwrap.fill(text, width, initial_indent=first, subsequent_indent=" " * len(first))
    _print(lines, stream)


def _tell_of_rest(count: int, shown: int, noun: str, where: str) -> None:
    """Nothing is left out without saying how much, and where it is."""
    if (rest := count - shown) > 0:
        _show("  ", f"Not shown: {rest} more {noun}{'s' * (rest > 1)}. See {where}.")


def print_warnings(warnings: Iterable[str], stream: TextIO | None = None) -> None:
    for warning in warnings:
        _show("  Warning: ", warning, stream)


def print_first_warnings(warnings: Sequence[str]) -> None:
    """For a command that writes a report, which has them all."""
    print_warnings(warnings[:_MOST_WARNINGS])
    _tell_of_rest(len(warnings), _MOST_WARNINGS, "warning", "the report, or results.json")


def _print_verdict(results: "Results", label: str = "") -> None:
    """With what fails, and all that was not checked."""
    from ..output.summary import shortfalls, verdict
    from ..verdict.unchecked import by_part

    _show(label, verdict(results)[1])
    failures = list(shortfalls(results))
    for name, text in failures:
        _show("  Fails: ", f"{name} of {text}")
    if sum(not check.passed for check in results.checks) > len(failures):
        _show("  ", "Those are the worst of each kind. The report has all that fail.")
    for parts, limit_states in by_part(results.unchecked):
        _show("  Not checked: ", f"{parts}: {limit_states}")


def _print_differences(comparison: "Comparison") -> None:
    rows = comparison.shown_differences
    say("What differs, as it was used:" if rows else "The runs used the same input.")
    for row in rows[:_MOST_DIFFERENCES]:
        owners: dict[str, list[str]] = {}
        for name, value in zip(comparison.runs, row.values, strict=True):
            owners.setdefault(value, []).append(name)
        values = (f"{', '.join(names)}: {value}" for value, names in owners.items())
        _show("  ", row.key)
        _show("      ", " | ".join(values))
    _tell_of_rest(len(rows), _MOST_DIFFERENCES, "difference", "the report, or differences.csv")


def print_comparison(comparison: "Comparison") -> None:
    _print_differences(comparison)
    say()
    print_table(comparison.shown_figures)
    if kinds := comparison.outcomes_by_kind:
        say()
        rows = ((kind, *(cell.text for cell in cells)) for kind, cells in kinds.items())
        print_table(comparison.columns(["worst utilisation"], rows), words=1)
    for name, results in comparison.runs.items():
        say()
        _print_verdict(results, f"{name}: ")
    if warnings := comparison.warnings:
        counts = (f"{name} {len(run.warnings)}" for name, run in comparison.runs.items())
        say()
        _show("Warnings of each run: ", ", ".join(counts))
        print_first_warnings(warnings)


def print_summary(results: "Results") -> None:
    from ..output.summary import headlines

    _print(results.project.name)
    rows = list(headlines(results))
    for label, text in rows:
        _show(f"  {label:{max(len(name) for name, _ in rows)}}  ", text)
    _print_verdict(results)
    # Only a few are shown, so those that repeat an unchecked row come last.
    reasons = tuple(row.reason for row in results.unchecked)
    print_first_warnings(sorted(results.warnings, key=lambda warning: warning.endswith(reasons)))


def print_workings(results: "Results", wanted: Iterable[str]) -> None:
    """Of the checks with these ids, kinds or parts."""
    from ..output.explanation import checks_named, explanation

    found = (check for what in wanted for check in checks_named(results.checks, what))
    for check in dict.fromkeys(found):
        for line in explanation(check):
            _print(line)
        say()


def print_batch(batch: "Batch") -> None:
    table, count = batch.table, len(batch.rows)
    of_checks = ("utilisation", "check", "part", "failed_checks")
    keys = ("rank", "name", *of_checks, "capacity", "status", "verdict")
    shown = {key: list(table[key][:_MOST_ROWS]) for key in keys}
    for row, empty in enumerate(table["without_capacity"][:_MOST_ROWS]):
        utilisation = shown["utilisation"][row]
        if empty or utilisation is not None:
            shown["utilisation"][row] = utilisation_text(None if empty else utilisation)
    print_table({key: cells for key, cells in shown.items() if any(c is not None for c in cells)})
    _tell_of_rest(count, _MOST_ROWS, "bridge", "the report, or batch.csv")
    saved = f" Taken from an earlier run: {batch.resumed}." * bool(batch.resumed)
    _show("", batch.verdict + saved)
    for entry, outcome in batch.unfinished[:_MOST_ROWS]:
        _show("  ", f"{entry.name}, {outcome['status']}: {outcome['reason']}")
    _tell_of_rest(len(batch.unfinished), _MOST_ROWS, "unfinished bridge", "batch.csv")
    for limit_state, names in list(batch.unchecked.items())[:_MOST_ROWS]:
        _show("  Not checked: ", f"{limit_state}, in {len(names)} of {count}")
    _tell_of_rest(len(batch.unchecked), _MOST_ROWS, "unchecked limit state", "the report")
    print_warnings(batch.warnings)
    if warned := [row["warnings"] for _, row in batch.rows if row.get("warnings")]:
        _show(
            "  ",
            f"Not shown: the warnings of {len(warned)} of {count} bridges, "
            f"{sum(map(len, warned))} in all. See the report, or the column warnings of batch.csv.",
        )


def print_table(table: Table, words: int | None = None) -> None:
    """Numbers to the right, and words to the left; or just the first `words` columns."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
        return "-" if value is None else str(value)

    columns = []
    for place, (key, values) in enumerate(table.items()):
        cells = [key, *map(cell, values)]
        is_text = all(isinstance(value, str | None) for value in values)
        align = str.ljust if is_text and (words is None or place < words) else str.rjust
        columns.append([align(text, max(map(len, cells))) for text in cells])
    for row in zip(*columns, strict=True):
        _print("  ".join(row).rstrip())
