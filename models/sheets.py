"""Tables with named columns, as text or Excel, in the forms in which people save them."""

import csv
import io
import math
import os
import re
import unicodedata
import zipfile
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .errors import InputError
from .extras import extra
from .tables import Array
from .text import read_bytes, read_text
from .units import conversion

_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:{}\d{{3}})+"
_UNIT = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]]|[_/,]\s*([a-zA-Z%]+[23]?))")
_SPELLINGS = ("mm", "cm", "m", "in", "kN", "kip", "lbf", "kPa", "MPa", "ksi", "psi", "kNm", "kN/m")
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")  # Unlike the errors of a spreadsheet.
_EMPTY = ("", "-", "–", "—", "n/a", "na", "none", "null")


def tidied(text: str) -> str:
    """With plain digits, signs and blanks, and none at the ends."""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return re.sub("[\u200b\ufeff\x1a]", "", plain).strip()


def is_workbook(path: str | os.PathLike[str]) -> bool:
    return zipfile.is_zipfile(io.BytesIO(read_bytes(path)))


def _excel_rows(path: str | os.PathLike[str]) -> list[list[str]]:
    openpyxl = extra("openpyxl", "excel", "Reading an Excel file")
    try:
        with io.BytesIO(read_bytes(path)) as file:
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheets = [list(sheet.iter_rows(values_only=True)) for sheet in book.worksheets]
    except Exception as error:  # It raises whatever its XML and ZIP readers do.
        raise InputError(f"is no Excel workbook ({error}). Save it as .xlsx or CSV.") from None
    return [["" if cell is None else str(cell) for cell in row] for row in max(sheets, key=len)]


def _text_rows(text: str, words: bool) -> tuple[list[list[str]], str]:
    """Split by the sign that divides the most lines alike; or else by blanks, if `words`."""
    sample = [line for line in text.split("\n") if line.strip()][-200:]

    def agreement(sign: str) -> float:
        counts = Counter(len(row) for row in csv.reader(sample, delimiter=sign) if len(row) > 1)
        return max(counts.values(), default=0) / max(len(sample), 1)

    try:
        shares = {sign: agreement(sign) for sign in "\t;|,"}
        sign = next((s for s, share in shares.items() if share >= 0.5), " ")
        if sign == " " and words:  # A unit in brackets belongs to the word before it.
            word = re.compile(r"[^\s]+(?:\s+[(\[][^)\]]*[)\]])?")
            return [word.findall(line) for line in text.split("\n")], sign
        if sign == " ":
            sign = max(shares, key=shares.__getitem__)
        return list(csv.reader(io.StringIO(text), delimiter=sign, skipinitialspace=True)), sign
    except csv.Error as error:
        raise InputError(f"cannot be split into cells ({error}). Save it as CSV.") from None


@dataclass(frozen=True, eq=False)
class Sheet:
    """The cells below a header, as text."""

    headings: list[str]
    rows: list[list[str]]
    lines: list[int]
    """The number of each row in the file."""
    above: list[str]
    """The lines of text over the header."""
    separator: str
    comments: list[int]
    """The lines below the header that were left out because they start with #."""

    @cached_property
    def decimal(self) -> str | None:
        """The decimal sign, or None if no cell shows it."""
        cells = {cell for row in self.rows for cell in row if re.fullmatch(r"[-+\d.,eE ']+", cell)}
        shown = {
            sign
            for sign in ".,"
            for cell in cells
            if re.fullmatch(rf".*\{sign}\d+([eE][-+]?\d+)?", cell)
            and not re.fullmatch(_GROUPED.format(rf"\{sign}"), cell)
        }
        return "." if "." in shown else "," if shown or self.separator == ";" else None

    def find(self, pattern: str, skip: int = 0) -> int | None:
        """The first column whose heading matches, apart from its unit and its letter case."""
        found = [i for i, heading in enumerate(self.headings) if _matches(pattern, heading)]
        return found[skip] if skip < len(found) else None

    def only(self, pattern: str, what: str) -> int:
        first, second = self.find(pattern), self.find(pattern, skip=1)
        if first is None:
            raise InputError(f'has no column "{what}". Add it.')
        if second is not None:
            names = f'"{self.headings[first]}" and "{self.headings[second]}"'
            raise InputError(f"has both {names} for the {what}. Rename or remove one.")
        return first

    def unit(self, column: int) -> str | None:
        return _split(self.headings[column])[1]

    def number(self, row: int, column: int) -> float | None:
        """None for an empty cell."""
        cell = text = self.rows[row][column]
        if cell.lower() in _EMPTY:
            return None
        place = f'has "{cell[:40]}" under "{self.headings[column]}" on line {self.lines[row]}'
        if self.decimal is None and re.fullmatch(_GROUPED.format(","), cell):
            raise InputError(f"{place}: its comma may be a decimal one. Write it without a comma.")
        decimal = "," if self.decimal == "," and "," in cell else "."
        grouped = re.match(
            _GROUPED.format("[ ',]" if decimal == "." else "[ '.]") + r"(?!\d)", cell
        )
        if grouped:
            text = re.sub("[ ',.]", "", grouped[0]) + cell[grouped.end() :]
        try:
            value = float(text.replace(decimal, ".").replace("_", "?"))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f"{place}, which is no number. Mend it.")
        return value

    def numbers(self, column: int, unit: str | None = None, given: str | None = None) -> Array:
        """A whole column, in `unit`. `given` is its own unit, if the heading states none."""
        values = [self.number(row, column) for row in range(len(self.rows))]
        heading = self.headings[column]
        if None in values:
            line = self.lines[values.index(None)]
            raise InputError(f'has no value under "{heading}" on line {line}. Fill or remove it.')
        return np.array(values, dtype=float) * (self.factor(column, unit, given) if unit else 1)

    def factor(self, column: int, unit: str, given: str | None = None) -> float:
        """To a unit, or to "ratio" for a strain or "mass" for t, in which g is a gram."""
        heading, stated = self.headings[column], self.unit(column)
        if unit == "mass":
            return 1e-6 if stated == "g" else self.factor(column, "t")
        if unit == "ratio":
            sizes = {
                "%": 1e-2,
                "‰": 1e-3,
                "microstrain": 1e-6,
                "με": 1e-6,
                "μm/m": 1e-6,
                "mm/m": 1e-3,
            }
            if (
                size := (sizes | dict.fromkeys(("1", "-", "m/m", "mm/mm"), 1.0)).get(stated or "")
            ) is None:
                raise InputError(
                    f'states no unit of strain for "{heading}". Write (%), (microstrain) or (m/m).'
                )
            return size
        if not (stated or given):
            raise InputError(
                f'states no unit for "{heading}". Write "{heading} ({unit})" or the like.'
            )
        if stated and given and conversion(stated, given) not in (None, 1):
            raise InputError(f'has "{heading}", but {given} is given. Leave out the latter.')
        if (factor := conversion(stated or given or "", unit)) is None:
            raise InputError(
                f'has "{heading}" in {stated or given}. Give it in {unit} or the like.'
            )
        return factor


def _split(heading: str) -> tuple[str, str | None]:
    """Its name, and its unit: in brackets, or a known one after a comma, slash or underscore."""
    if match := _UNIT.fullmatch(heading):
        word = (match[2] or match[3] or "").strip()
        word = {unit.lower(): unit for unit in _SPELLINGS}.get(word.lower().replace(" ", ""), word)
        if match[2] or conversion(word, word):
            return match[1], word or None
    return heading, None


def _matches(pattern: str, heading: str) -> bool:
    names = (re.sub(r"[\s_]+", " ", name) for name in (heading, _split(heading)[0]))
    return any(re.fullmatch(pattern, name, re.IGNORECASE) for name in names)


def find_sheet(
    path: str | os.PathLike[str] | io.StringIO, *patterns: str, words: bool = True
) -> Sheet | None:
    """The table under the first row that has a heading for each pattern.

    A row of units below the header joins it. Of a workbook, the longest sheet is read.
    `words` says whether blanks may divide the cells.
    """
    if isinstance(path, io.StringIO):
        cells, separator = _text_rows(path.getvalue(), words)
    else:
        cells, separator = (
            (_excel_rows(path), "") if is_workbook(path) else _text_rows(read_text(path), words)
        )
    numbered = [(n, [tidied(cell) for cell in row]) for n, row in enumerate(cells, 1)]
    filled = [(n, row) for n, row in numbered if any(row)]
    for place, (_, row) in enumerate(filled[:200]):
        headings = [row[0].lstrip("#% "), *row[1:]][separator == " " and row[0] in "#%" :]
        if sum(map(bool, headings)) >= len(patterns) and all(
            any(_matches(pattern, heading) for heading in headings) for pattern in patterns
        ):
            body = [(n, r) for n, r in filled[place + 1 :] if r != row]
            above = [" ".join(filter(None, r)) for _, r in filled[:place]]
            return _sheet(headings, body, above, separator)
    return None


def _sheet(
    headings: list[str], body: list[tuple[int, list[str]]], above: list[str], sign: str
) -> Sheet:
    width, comments = len(headings), [line for line, row in body if _COMMENT.match(row[0])]
    body = [(line, row) for line, row in body if not _COMMENT.match(row[0])]
    rows = [row + [""] * (width - len(row)) for _, row in body]
    units = [cell.strip("()[] ") for cell in rows[0]] if rows else []
    known = [
        conversion(unit, unit) is not None and not unit.isdigit()
        for unit in units
        if unit.strip("-")
    ]
    if known and all(known):
        headings = [
            f"{h} ({u})" if u.strip("-") else h for h, u in zip(headings, units, strict=False)
        ]
        rows, body = rows[1:], body[1:]
    if not rows:
        raise InputError("has a header, but no rows under it. Check that it is the right file.")
    for (line, _), row in zip(body, rows, strict=True):
        if any(row[width:]):
            raise InputError(
                f"has more cells on line {line} than in its header. If a number has a decimal "
                "comma, divide the cells by semicolons."
            )
    return Sheet(headings, rows, [line for line, _ in body], above, sign, comments)


def read_sheet(path: str | os.PathLike[str] | io.StringIO, **columns: str) -> Sheet:
    """As `find_sheet`, with each pattern under the name that an error gives it."""
    if sheet := find_sheet(path, *columns.values()):
        return sheet
    names = " and ".join(f'"{name.replace("_", " ")}"' for name in columns)
    raise InputError(f"has no header row with {names}. Name its columns so, with their units.")
