"""Several runs side by side."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from models.core.checks import unchecked_table, worst_first
from models.core.directions import DIRECTIONS
from models.core.notebook import NotebookDisplay
from models.core.tables import Table, data_frame, to_json_types
from models.core.units import GRAVITY

from ..output.folder import folder_files, replace_files
from .differences import Difference, differences, grouped
from .outcomes import Outcome, outcomes
from .results import Results, stamped

if TYPE_CHECKING:
    import pandas as pd

NO_CAPACITY = "no capacity"
_UTILISATION = "utilisation: "
_CHECK_COLUMNS = ("run", "part", "check", "utilisation", "status")
Figure = tuple[str, str, float | str | None]


def key_figures(results: Results) -> Iterator[Figure]:
    """The name, the unit and the value of each figure by which runs are compared."""
    yield "failed checks", "", sum(not check.passed for check in results.checks)
    yield "unchecked limit states", "", len(results.unchecked)
    yield "verdict", "", results.verdict
    for name, low, high in _moments(results):
        yield f"{name}: M max", "kNm", float(high)
        yield f"{name}: M min", "kNm", float(low)
    for direction in DIRECTIONS:
        if modes := results.modal:
            yield f"period, {direction}", "s", float(modes.period[modes.dominant(direction)[0]])
        if response := results.response_spectrum:
            yield f"deck displacement, {direction}", "m", float(response.deck(direction)["d"].max())
            yield (
                f"greatest support shear, {direction}",
                "kN",
                float(response.supports(direction)["V"].max()),
            )
        if targets := [push.target for push in results.pushover if push.direction == direction]:
            yield f"N2 target, {direction}", "m", max(targets)
        if results.time_history and direction in results.time_history.settings.directions:
            yield (
                f"mean of the time histories, {direction}",
                "m",
                results.time_history.mean_peak(direction),
            )
    for state in results.assessment.demands if results.assessment else ():
        weakest = results.assessment.governing(state)  # type: ignore[union-attr]
        yield f"{state}: reached at ag", "m/s²", weakest.ag
        yield f"{state}: by", "", f"{weakest.mode} of {weakest.part}"
    worst = {check.check: check for check in worst_first(results.checks)[::-1]}
    for name, check in sorted(worst.items()):
        yield (
            _UTILISATION + name,
            "",
            NO_CAPACITY if check.utilisation is None else check.utilisation,
        )


def _moments(results: Results) -> Iterator[tuple[str, float, float]]:
    """The least and the greatest."""
    if results.permanent:
        yield "permanent", *results.permanent.moment_range
    if results.launch:
        yield "launch", results.launch.M_min.value.min(), results.launch.M_max.value.max()
    if results.combinations:
        yield "ULS", *results.combinations.moment_range


@dataclass(frozen=True, eq=False)
class Comparison(NotebookDisplay):
    """Runs by their names."""

    runs: Mapping[str, Results]

    @property
    def table(self) -> Table:
        """A row per figure, and a column per run; None where a run has no such figure."""
        by_run = {
            name: {(figure, unit): value for figure, unit, value in key_figures(run)}
            for name, run in self.runs.items()
        }
        keys = dict.fromkeys(key for figures in by_run.values() for key in figures)
        rows = ((*key, *(figures.get(key) for figures in by_run.values())) for key in keys)
        return self.columns(("figure", "unit"), rows)

    @property
    def shown_figures(self) -> Table:
        """`table` as it is printed: ag in g, as everywhere else, and without the utilisations."""
        rows = []
        for figure, unit, *values in zip(*self.table.values(), strict=True):
            if unit == "m/s²":
                rows.append([figure, "g", *(value and value / GRAVITY for value in values)])
            elif not figure.startswith(_UTILISATION):
                rows.append([figure, unit, *values])
        return self.columns(("figure", "unit"), rows)

    def columns(self, first: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
        """Rows that hold the `first` columns and then a cell for each run, as a table."""
        keys = [*first, *(name + " run" * (name in first) for name in self.runs)]
        listed = list(rows)
        return {key: [row[n] for row in listed] for n, key in enumerate(keys)}

    @cached_property
    def _differences(self) -> list[Difference]:
        return differences(list(self.runs.values()))

    @property
    def differences(self) -> Table:
        """A row per key of the input that differs, with each run's value as it was used."""
        return self.columns(["key"], ((row.key, *row.values) for row in self._differences))

    @property
    def shown_differences(self) -> list[Difference]:
        """With one row for the entries of a list that differ alike."""
        return grouped(self._differences)

    @property
    def outcomes_by_kind(self) -> dict[str, list[Outcome]]:
        """Of each kind of check, in every run."""
        return outcomes([run.checks for run in self.runs.values()], lambda check: check.check)

    @property
    def outcomes_by_part(self) -> dict[tuple[str, str], list[Outcome]]:
        """Of each kind of check on each part, in every run."""
        checks = [run.checks for run in self.runs.values()]
        return outcomes(checks, lambda check: (check.check, check.part))

    @property
    def checks(self) -> Table:
        """A row per run, part and kind of check. Its `status` is "pass", "fail" or "not made"."""
        rows = [
            (name, part, check, outcome.utilisation, outcome.status)
            for (check, part), cells in self.outcomes_by_part.items()
            for name, outcome in zip(self.runs, cells, strict=True)
        ]
        return {key: [row[n] for row in rows] for n, key in enumerate(_CHECK_COLUMNS)}

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.table)

    @property
    def warnings(self) -> list[str]:
        """Each once, after the runs that have it. Those that tell the runs apart come first."""
        owners: dict[str, list[str]] = {}
        for name, run in self.runs.items():
            for warning in run.warnings:
                owners.setdefault(warning, []).append(name)
        ordered = sorted(owners.items(), key=lambda pair: len(pair[1]))
        return [f"{', '.join(names)}: {warning}" for warning, names in ordered]

    @property
    def unchecked(self) -> Table:
        """The rows of every run, with its name under `run`."""
        pairs = [(name, row) for name, run in self.runs.items() for row in run.unchecked]
        return {"run": [name for name, _ in pairs]} | unchecked_table([row for _, row in pairs])

    def to_dict(self) -> Table:
        data = {
            "warnings": self.warnings,
            "differences": self.differences,
            "comparison": self.table,
            "checks": self.checks,
            "unchecked": self.unchecked,
        }
        return to_json_types(stamped(data))

    def write(self, folder: str | os.PathLike[str], *, excel: bool = False) -> Path:
        """As `write_results` does for one run."""
        from ..report.comparison import comparison_html

        return replace_files(
            Path(folder), folder_files(self.to_dict(), comparison_html(self), excel)
        )
