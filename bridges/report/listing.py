"""The report's listing of the input as it was used, with every default."""

from collections.abc import Collection
from dataclasses import dataclass

from ..project.national_values import departures
from ..project.project import Project
from ..running.results import Results
from ..running.selection import described, rested_on
from ..running.used_input import Setting, used_input, written

_TABLES = {"prestress": "tendons", "modal": "seismic"}
"""The table that asks for an analysis, where their names differ."""


@dataclass(frozen=True)
class Entry:
    key: str
    value: str
    default: bool
    """Whether the value is one that the file does not give."""


def _entry(setting: Setting) -> Entry:
    note = f" ({setting.note})" if setting.note else ""
    return Entry(setting.key, setting.value + note, default=not setting.given)


def _departure_rows(project: Project) -> list[tuple[str, list[Entry]]]:
    """The national values that are not the recommended ones, in a row for each origin."""
    rows: dict[str, list[Entry]] = {}
    for departure in departures(project):
        unit = f" {departure.unit}" if departure.unit else ""
        text = written(departure.value) + unit
        if departure.recommended is not None:
            text += f" (recommended {written(departure.recommended)}{unit})"
        heading = f"not as recommended, from {departure.origin}"
        rows.setdefault(heading, []).append(Entry(departure.key, text, default=False))
    return list(rows.items())


def _tables_not_run(results: Results) -> set[str]:
    """Those that ask for an analysis which the run left out."""
    run = rested_on(results.project, [*results.by_analysis, *results.failures])
    return {_TABLES.get(name, name) for name in described(results.project) if name not in run}


def input_listing(
    project: Project, unused: Collection[str] = (), *, results: Results | None = None
) -> list[tuple[str, list[Entry]]]:
    """Each table with its entries. What has a name is listed once, under that name.

    Args:
        unused: Tables that are left out, unless the file gives them.
        results: Of the project's run, for the values that only a run settles.
    """
    not_run = _tables_not_run(results) if results else set()
    rows = []
    for path, settings in used_input(project, results=results, unused=unused).items():
        is_idle = path.partition(".")[0].partition("[")[0] in not_run
        heading = f"{path} (its analysis was not run)" if is_idle else path or "file"
        rows.append((heading, [_entry(setting) for setting in settings]))
    return [row for row in (rows[0], *_departure_rows(project), *rows[1:]) if row[1]]
