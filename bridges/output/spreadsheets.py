"""The tables of results as CSV, and as one Excel workbook."""

import csv
import hashlib
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from models.core.errors import InputError
from models.core.extras import extra
from models.core.tables import Table

from .files import distinct, slug

_SEAL = b"Spanwise replaces this file only while it is unchanged: "
_ROWS, _COLUMNS, _CHARACTERS, _TITLE = 1_048_576, 16_384, 32_767, 31
"""The most that Excel holds in a sheet, in a cell, and in the name of a sheet."""
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _is_table(value: dict[str, Any]) -> bool:
    lists = all(isinstance(column, list) for column in value.values())
    return lists and len({len(column) for column in value.values()}) == 1


def _stacked(heading: str, named: Iterable[tuple[str, Table]]) -> Table:
    """Like tables as one, whose first column has the name of each row's table."""
    stack: Table = {heading: []}
    for name, table in named:
        stack[heading] += [name] * len(next(iter(table.values())))
        for key, column in table.items():
            stack.setdefault(key, []).extend(column)
    return stack


def _is_pushed_in_parts(pushovers: list[dict[str, Any]]) -> bool:
    return any(curve.get("part", "bridge") != "bridge" for curve in pushovers)


def _pushover_tables(pushovers: list[dict[str, Any]]) -> Iterator[tuple[str, Table]]:
    """One with a row of single values for each curve, and one of each kind for all curves."""
    kinds = [key for key, value in pushovers[0].items() if isinstance(value, dict)]
    singles = [key for key in pushovers[0] if key not in kinds]
    yield "pushover", {key: [curve[key] for curve in pushovers] for key in singles}
    for kind in kinds:
        yield f"pushover_{kind}", _stacked("case", ((c["name"], c[kind]) for c in pushovers))


def _parts(value: Any, name: str) -> Iterator[tuple[str, Any]]:
    """Every table and every single value, named by the keys that lead to it."""
    if name == "calculations":
        yield name, _stacked("id", ((each["id"], each["steps"]) for each in value))
    elif name == "pushover" and _is_pushed_in_parts(value):
        yield from _pushover_tables(value)
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _parts(item, f"{name}_{number}")
    elif isinstance(value, dict) and not _is_table(value):
        for key, item in value.items():
            yield from _parts(item, f"{name}_{slug(key)}".lstrip("_"))
    else:
        yield name, value


def tables(data: dict[str, Any]) -> dict[str, Table]:
    named = [(name, part) for name, part in _parts(data, "") if isinstance(part, dict)]
    names = distinct(name for name, _ in named)
    return {name: table for name, (_, table) in zip(names, named, strict=True)}


def _rows(table: Table) -> list[list[Any]]:
    """Under their headings. A column of lists becomes a column for each place in them."""
    flat: Table = {}
    for key, column in table.items():
        if column and isinstance(column[0], list):
            flat |= {f"{key}_{n}": part for n, part in enumerate(zip(*column, strict=True), 1)}
        else:
            flat[key] = column
    return [list(flat), *map(list, zip(*flat.values(), strict=True))]


def _inert(value: Any) -> Any:
    """A spreadsheet would run a name that starts like a formula."""
    formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if formula else value


def csv_text(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in _rows(table))
    written = text.getvalue()
    # Without the mark, Excel reads letters beyond ASCII in the code page of the machine.
    return written if written.isascii() else f"\ufeff{written}"


def excel_library() -> Any:
    return extra("openpyxl", "excel", "An Excel workbook")


def workbook(data: dict[str, Any]) -> bytes:
    """A sheet for each table, after one that lists them and one of the single values."""
    openpyxl = excel_library()
    book, bold = openpyxl.Workbook(write_only=True), openpyxl.styles.Font(bold=True)
    single = [(name, part) for name, part in _parts(data, "") if not isinstance(part, dict)]
    sheets = {"values": [["key", "value"], *map(list, single)]}
    sheets |= {name: _rows(table) for name, table in tables(data).items()}
    # The end of a long name tells more than its middle.
    short = (name if len(name) <= _TITLE else f"{name[:10]}…{name[-20:]}" for name in sheets)
    titles = distinct(["contents", *short], _TITLE)
    contents = [[*pair, len(sheets[pair[1]]) - 1] for pair in zip(titles[1:], sheets, strict=True)]
    contents = [["sheet", "table (kN, m, t, s)", "rows"], *contents]

    for title, rows in zip(titles, (contents, *sheets.values()), strict=True):
        if len(rows) > _ROWS or len(rows[0]) > _COLUMNS:
            raise InputError(f"The table {title} is too large for Excel. Leave out --excel.")
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(*rows[:50], strict=True), 1):
            width = max(len(cell) if isinstance(cell, str) else 10 for cell in column)
            letter = openpyxl.utils.get_column_letter(number)
            sheet.column_dimensions[letter].width = min(width + 2, 50)
        for number, row in enumerate(rows):
            cells = list(row)
            for index, value in enumerate(row):
                if isinstance(value, str):
                    text = _NOT_XML.sub(" ", value)[:_CHARACTERS]
                    cells[index] = cell = openpyxl.cell.WriteOnlyCell(sheet, text)
                    cell.data_type = "s"  # Never a formula or an error.
                    if not number:
                        cell.font = bold
            sheet.append(cells)
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = _seal(archive)
    return file.getvalue()


def _seal(archive: zipfile.ZipFile) -> bytes:
    sums = str([member.CRC for member in archive.infolist()])
    return _SEAL + hashlib.sha256(sums.encode()).hexdigest()[:16].encode()


def is_untouched(path: Path) -> bool:
    """Whether it is a workbook of ours in which nobody has worked."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _seal(archive)
    except (OSError, zipfile.BadZipFile):
        return False
