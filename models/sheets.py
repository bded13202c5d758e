"""Tables with named columns, as text or Excel, in the forms in which people save them."""

import csv
import io
import math
import os
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from .errors import InputError
from .extras import extra
from .tables import Array
from .text import MOST_LINES, MOST_MEGABYTES, plain_lines, read_bytes, read_decoded
from .units import conversion

_MOST_CELLS = 10_000_000
_MOST_ABOVE = 200  # Rows over the header.
_NUMBERS = {  # By decimal sign.
    point: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[ '{group}]\d{{3}})+|\d*)(\{point}\d*)?(?:[eE][-+]?\d+)?"
    )
    for point, group in (".,", ",.")
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_STRAINS = {"%": 1e-2, "‰": 1e-3, "microstrain": 1e-6, "με": 1e-6, "μm/m": 1e-6, "mm/m": 1e-3}
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|skupaj|vsota|povprečje):?", re.I)
_WORD = re.compile(r"[^\s]+(?:\s+[(\[][^)\]]*[)\]])?")  # With its unit in brackets.
_UNIT = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]]|[_/,]\s*([a-zA-Z%]+[23]?))")
_SPELLINGS = {
    unit.lower(): unit
    for unit in (
        *("mm", "cm", "m", "in", "kN", "kip", "lbf", "kPa", "MPa", "GPa", "ksi", "psi", "kNm"),
        *("kN/m", "kN/m2", "kN/m3", "m2", "cm2", "mm2", "m/s2", "g", "kg", "t", "s", "microstrain"),
    )
}
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")  # Unlike the errors of a spreadsheet.
_EMPTY = ("", "-", "–", "—", "n/a", "na", "none", "null")


def tidied(text: str) -> str:
    """With plain digits, signs and blanks, and none at the ends."""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    return re.sub("[\u200b\ufeff\x1a]", "", plain).strip()


def spelt_unit(unit: str) -> str:
    """A common unit in its proper letter case."""
    return _SPELLINGS.get(unit.lower().replace(" ", ""), unit)


def is_workbook(path: str | os.PathLike[str]) -> bool:
    return zipfile.is_zipfile(io.BytesIO(read_bytes(path)))


def _limited(rows: Iterable[Sequence[object]]) -> list[list[str]]:
    found, cells = list[list[str]](), 0
    for row in rows:
        found.append(["" if cell is None else str(cell) for cell in row])
        cells += len(row)
        if cells > _MOST_CELLS or (len(found) > MOST_LINES and any(found[-1])):
            raise _too_large()
    return found


def _too_large() -> InputError:
    return InputError(
        f"has more than {MOST_LINES:,} rows or {_MOST_CELLS:,} cells. Keep the part that is needed."
    )


def _excel_rows(path: str | os.PathLike[str]) -> list[list[str]]:
    openpyxl = extra("openpyxl", "excel", "Reading an Excel file")
    try:
        with io.BytesIO(read_bytes(path)) as file:
            if sum(p.file_size for p in zipfile.ZipFile(file).infolist()) > MOST_MEGABYTES * 10**6:
                raise InputError(f"unpacks to more than {MOST_MEGABYTES} MB. Save it as CSV.")
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some programs state too few rows.
            sheets = [_limited(sheet.iter_rows(values_only=True)) for sheet in book.worksheets]
            return max(sheets, key=lambda rows: sum(map(any, rows)))
    except InputError:
        raise
    except Exception as error:  # It raises whatever its XML and ZIP readers do.
        raise InputError(f"is no Excel workbook ({error}). Save it as .xlsx or CSV.") from None


def _text_rows(text: str, sign: str) -> Iterator[list[str]]:
    lines = io.StringIO(text)
    try:
        if sign == " ":
            yield from map(_WORD.findall, lines)
        else:
            yield from csv.reader(lines, delimiter=sign, skipinitialspace=True)
    except csv.Error as error:
        raise InputError(f"cannot be split into cells ({error}). Save it as CSV.") from None


def _filled(rows: Iterable[list[str]]) -> Iterator[tuple[int, list[str]]]:
    numbered = ((n, [tidied(cell) for cell in row]) for n, row in enumerate(rows, 1))
    return ((n, row) for n, row in numbered if any(row))


def _header(
    filled: list[tuple[int, list[str]]], patterns: Sequence[str], sign: str
) -> tuple[int, list[str]] | None:
    """The place and the headings of the first row that has one for each pattern."""
    for place, (_, row) in enumerate(filled[:_MOST_ABOVE]):
        headings = [row[0].lstrip("#% "), *row[1:]][sign == " " and row[0] in "#%" :]
        if sum(map(bool, headings)) >= len(patterns) and all(
            any(_matches(pattern, heading) for heading in headings) for pattern in patterns
        ):
            return place, headings
    return None


def _separator(text: str, patterns: Sequence[str], words: bool) -> str | None:
    """The first sign that divides the header and the rows under it; or else blanks, if `words`."""
    stated = re.match(r'\s*"?sep=([^\w\s"]|\t)', text, re.IGNORECASE)  # A line for Excel.
    undivided = dict[str, int]()
    for sign in dict.fromkeys([*(stated.groups() if stated else ()), *"\t;|,", *" " * words]):
        filled = list(islice(_filled(_text_rows(text, sign)), _MOST_ABOVE + 20))
        if header := _header(filled, patterns, sign):
            place, headings = header
            divided = [len(row) > 1 for _, row in filled[place + 1 :] if row[0][:1] != "#"]
            if sign == " " or (len(headings) > 1 and 2 * sum(divided) >= len(divided)):
                return sign
            undivided[sign] = len(headings)
    return max(undivided, key=undivided.__getitem__, default=None)


def _signs_shown(cells: Iterable[str]) -> set[str]:
    """The decimal signs of those cells that are a number with one sign, but not with the other."""
    shown = set()
    for cell in cells:
        fits = [sign for sign, number in _NUMBERS.items() if number.fullmatch(cell)]
        # Marks in threes alone, as in 1.234.567, could be a code or a date.
        if len(fits) == 1 and re.search(rf"\{fits[0]}\d", cell):
            shown.add(fits[0])
    return shown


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
    doubt: str | None = None
    """What was guessed about the letters of its file."""

    @cached_property
    def _signs(self) -> list[set[str]]:
        """The decimal signs that each column shows."""
        return [_signs_shown({row[i] for row in self.rows}) for i in range(len(self.headings))]

    @cached_property
    def _groups_by_points(self) -> bool:
        grouped = re.compile(r"[-+]?\d{1,3}(\.\d{3})+,\d+")
        return any(grouped.fullmatch(cell) for row in self.rows for cell in row)

    @cached_property
    def decimal(self) -> str | None:
        """The decimal sign, or None if no cell shows it."""
        shown = set().union(*self._signs)
        return "." if "." in shown else "," if shown or self.separator == ";" else None

    def _decimal_of(self, mark: str, column: int) -> str | None:
        """The decimal sign of a cell such as 1,234 or 1.234, or None if it could be either."""
        own = self._signs[column]
        shown = own or set().union(*self._signs)
        if shown == {mark} or (mark == "." and not self.separator):
            return mark
        if mark == ".":
            if shown == {","} and self._groups_by_points:
                return ","
            return None if shown or self.separator == ";" else "."
        if self.separator == ";" and not own:
            return None if shown else ","
        return "." if shown == {"."} else None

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
        if not cell[-1].isdigit():
            text = cell.removesuffix(self.unit(column) or "").rstrip()
        decimal = next((sign for sign, number in _NUMBERS.items() if number.fullmatch(text)), None)
        either = _EITHER.fullmatch(text)
        if either and not (decimal := self._decimal_of(either[1], column)):
            mark, whole = "comma" if either[1] == "," else "point", text.replace(either[1], "")
            raise InputError(
                f"{place}: its {mark} may be a decimal one, or divide thousands. Write {text}0 "
                f"or {whole}."
            )
        try:
            digits = re.sub(rf"[^-+\deE{decimal}]", "", text).replace(",", ".") if decimal else ""
            value = float(digits)
        except ValueError:
            value = math.nan
        if not abs(value) < 1e100:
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
            sizes = _STRAINS | dict.fromkeys(("1", "-", "m/m", "mm/mm"), 1.0)
            if (size := sizes.get(stated or "")) is None:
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
        word = spelt_unit((match[2] or match[3] or "").strip())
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
    doubt, cells = None, list[list[str]]()
    if not isinstance(path, io.StringIO) and is_workbook(path):
        cells, sign = _excel_rows(path), ""
    else:
        if isinstance(path, io.StringIO):
            text = plain_lines(path.getvalue())
        else:
            found = read_decoded(path)
            text, doubt = found.text, found.doubt()
        if sign := _separator(text, patterns, words) or "":
            cells = _limited(_text_rows(text, sign))
    filled = list(_filled(cells))
    if (header := _header(filled, patterns, sign)) is None:
        return None
    place, headings = header
    body = [(n, row) for n, row in filled[place + 1 :] if row != filled[place][1]]
    above = [" ".join(filter(None, row)) for _, row in filled[:place]]
    return replace(_sheet(headings, body, above, sign), doubt=doubt)


def _with_units(headings: list[str], row: list[str]) -> list[str] | None:
    """The headings with the units of the row below them, if it holds nothing else."""
    units = [spelt_unit(cell.strip("()[] ")) for cell in row]
    stated = [unit for unit in units if unit.strip("-")]
    if not stated or not all(u in _STRAINS or (conversion(u, u) and u != "1") for u in stated):
        return None
    found = []
    for heading, unit in zip(headings, units, strict=False):
        own = _split(heading)[1] if heading.endswith((")", "]")) else None
        own = None if own and own.isdigit() else own  # The place in a list, as in spans[2].
        if own and unit.strip("-") and own != unit:
            raise InputError(f'has the unit {unit} under "{heading}". Keep one of the two.')
        found.append(f"{heading} ({unit})" if unit.strip("-") and not own else heading)
    return found


def _sheet(
    headings: list[str], body: list[tuple[int, list[str]]], above: list[str], sign: str
) -> Sheet:
    width, comments = len(headings), [line for line, row in body if _COMMENT.match(row[0])]
    body = [(line, row) for line, row in body if not _COMMENT.match(row[0])]
    if width * len(body) > _MOST_CELLS:
        raise _too_large()
    rows = [row + [""] * (width - len(row)) for _, row in body]
    if rows and (joined := _with_units(headings, rows[0])):
        headings, rows, body = joined, rows[1:], body[1:]
    if not rows:
        raise InputError("has a header, but no rows under it. Check that it is the right file.")
    for (line, _), row in zip(body, rows, strict=True):
        if _SUMMARY.fullmatch(label := next(filter(None, row))):
            raise InputError(
                f'has a row "{label}" on line {line}, which would count as data. Remove it, or '
                "start it with #."
            )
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
