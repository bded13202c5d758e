"""The folder of a run: the report, results.json, a CSV per table, and a workbook if asked."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from models.io.text import FileRead
from seismic.specimens.table import PierTestTable

from ..running.results import PROGRAM, Results, stamped
from .files import Files, refuse_to_replace, write_files, writing
from .spreadsheets import csv_text, excel_library, is_untouched, tables, workbook

REPORT, JSON, WORKBOOK = "report.html", "results.json", "results.xlsx"


def json_text(data: dict[str, Any]) -> str:
    return json.dumps(data, allow_nan=False) + "\n"


def _earlier_files(folder: Path) -> set[str]:
    names = {WORKBOOK} if is_untouched(folder / WORKBOOK) else set()
    try:
        earlier = json.loads((folder / JSON).read_text(encoding="utf-8"))
        if earlier["program"] == PROGRAM:
            return names | {REPORT, JSON, *(f"{name}.csv" for name in tables(earlier))}
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        pass
    return names


def _refuse_foreign(folder: Path, names: list[str], earlier: set[str]) -> None:
    with writing(folder):
        taken = [name for name in names if name not in earlier and (folder / name).exists()]
    refuse_to_replace([folder / name for name in taken])


def check_folder(folder: Path, excel: bool) -> None:
    """Refuse before a long run what would be refused after it."""
    if excel:
        excel_library()
    _refuse_foreign(folder, [REPORT, JSON] + [WORKBOOK] * excel, _earlier_files(folder))
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    with writing(folder):
        os.listdir(nearest)
        if not os.access(nearest, os.W_OK):
            raise PermissionError(0, "Permission denied")


def folder_files(data: dict[str, Any], page: str, excel: bool = False) -> Files:
    """results.json comes first: it tells a later run which of the others are ours."""
    files: dict[str, str | bytes] = {JSON: json_text(data), REPORT: page}
    files |= {f"{name}.csv": csv_text(table) for name, table in tables(data).items()}
    return files | ({WORKBOOK: workbook(data)} if excel else {})


def result_files(results: Results, excel: bool = False) -> Files:
    from ..report.page import render

    data = results.to_dict()
    return folder_files(data, render(results, data), excel)


def replace_files(folder: Path, files: Files) -> Path:
    """In place of those of an earlier run. Returns the path of the report."""
    earlier = _earlier_files(folder)
    _refuse_foreign(folder, list(files), earlier)
    written = {name.casefold() for name in files}
    write_files(folder, files, [name for name in earlier if name.casefold() not in written])
    return folder / REPORT


def write_results(results: Results, folder: str | os.PathLike[str], *, excel: bool = False) -> Path:
    """Write the files, with one workbook of all tables if `excel`; return the path of the report.

    Those of an earlier run in the folder are replaced or removed, so that none is stale.
    No other file is touched.
    """
    return replace_files(Path(folder), result_files(results, excel))


def write_pier_tests(
    result: PierTestTable, folder: Path, excel: bool, files_read: Sequence[FileRead] = ()
) -> Path:
    from ..report.specimens import table_html

    data = stamped(result.to_dict())
    return replace_files(folder, folder_files(data, table_html(result, data, files_read), excel))
