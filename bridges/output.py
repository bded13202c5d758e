"""The files of a run: the report, results.json and a CSV per table."""

import csv
import io
import json
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from models.tables import Table
from seismic.specimens.table import PierTestTable

from .files import refuse_to_replace, slug, write_files
from .results import PROGRAM, Results, stamped

REPORT, JSON = "report.html", "results.json"


def json_text(data: dict[str, Any]) -> str:
    return json.dumps(data, allow_nan=False) + "\n"


def tables(value: Any, name: str = "") -> Iterator[tuple[str, Table]]:
    """Every table in the results, named by the keys that lead to it."""
    if isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from tables(item, f"{name}_{number}")
    elif isinstance(value, dict) and value:
        lists = all(isinstance(column, list) for column in value.values())
        if lists and len({len(column) for column in value.values()}) == 1:
            yield name, value
        else:
            for key, item in value.items():
                yield from tables(item, f"{name}_{slug(key)}".lstrip("_"))


def _cell(value: Any) -> Any:
    # A spreadsheet would run a name that starts like a formula.
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@")) else value


def _csv(table: Table) -> str:
    flat: Table = {}
    for key, column in table.items():
        if column and isinstance(column[0], list):
            flat |= {f"{key}_{n}": part for n, part in enumerate(zip(*column, strict=True), 1)}
        else:
            flat[key] = column
    text = io.StringIO()
    rows = (map(_cell, row) for row in zip(*flat.values(), strict=True))
    csv.writer(text, lineterminator="\n").writerows([flat, *rows])
    # Without the mark, Excel reads other letters than ASCII in the code page of the machine.
    return "\ufeff" * (not text.getvalue().isascii()) + text.getvalue()


def _earlier_files(folder: Path) -> set[str]:
    try:
        earlier = json.loads((folder / JSON).read_text(encoding="utf-8"))
        if earlier["program"] == PROGRAM:
            return {REPORT, JSON, *(f"{name}.csv" for name, _ in tables(earlier))}
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return set()


def _files(data: dict[str, Any], page: str) -> dict[str, str]:
    """results.json comes first: it tells a later run which of the others are ours."""
    sheets = {f"{name}.csv": _csv(table) for name, table in tables(data)}
    return {JSON: json_text(data), REPORT: page} | sheets


def result_files(results: Results) -> dict[str, str]:
    from .report.page import render

    data = results.to_dict()
    return _files(data, render(results, data))


def write_folder(folder: Path, data: dict[str, Any], page: str) -> Path:
    return replace_files(folder, _files(data, page))


def replace_files(folder: Path, files: dict[str, str]) -> Path:
    earlier = _earlier_files(folder)
    refuse_to_replace([folder / n for n in files if n not in earlier and (folder / n).exists()])
    write_files(folder, files)
    for name in earlier - files.keys():
        (folder / name).unlink(missing_ok=True)
    return folder / REPORT


def write_results(results: Results, folder: str | os.PathLike[str]) -> Path:
    """Write the files, and return the path of the report.

    Those of an earlier run in the folder are replaced or removed, so that none is stale.
    No other file is touched.
    """
    return replace_files(Path(folder), result_files(results))


def write_pier_tests(result: PierTestTable, folder: str | os.PathLike[str]) -> Path:
    """As `write_results` does for a run."""
    from .report.page import page
    from .report.specimens import table_chapters

    data, rows = stamped(result.to_dict()), result.rows
    counts = [
        sum(row[key] is not None for row in rows) for key in ("predicted_moment", "measured_moment")
    ]
    verdict = f"{counts[0]} of {len(rows)} specimens are predicted; {counts[1]} have a history."
    html = page(
        title="Pier tests",
        status="none",
        verdict=verdict,
        warnings=data["warnings"],
        headlines=[],
        chapters=table_chapters(result, data),
    )
    return write_folder(Path(folder), data, html)
