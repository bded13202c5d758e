"""Reading PEER, ESM and ITACA files and plain columns, each recognised by what its header says."""

import os
import re
from pathlib import Path

import numpy as np

from models.columns import Columns, read_columns
from models.errors import InputError, Problem
from models.sheets import find_sheet
from models.tables import Array
from models.text import naming, read_text
from models.units import GRAVITY

from .record import Record

_VALUE = r"((?:\d+(?:,\d+|\.\d*)?|[.,]\d+)(?:e[-+]?\d+)?(?:[ \t]*(?:ms|msec|millisec\w*)\b)?)"
_COUNTS = (
    r"npts\s*=\s*(\d+)",
    r"^\s*(\d+)\s+[\d.,]+\s+npts",
    r"^ndata\s*:\s*(\d+)",
    r"^number of data\s*:\s*(\d+)",
)
_STEPS = (
    rf"\bdt\s*(?:\(s\))?\s*[=:]\s*{_VALUE}",
    rf"^\s*\d+\s+{_VALUE}\s+npts",
    rf"^sampling_interval_s\s*:\s*{_VALUE}",
    rf"time (?:increment|step)\s*(?:\(s\))?\s*[=:]\s*{_VALUE}",
)
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
_UNIT = (
    r"(?:(?:cm|mm|m|in|ft)\s*/\s*s(?:ec)?\s*(?:\^?2|²|\*\*2|/\s*s(?:ec)?)|gal|%\s*g|mg|g)(?![a-z/])"
)
_UNIT_PLACES = (
    rf"units?\s*(?:of|are|is|[:=])\s*\(?({_UNIT})",
    rf"series in ({_UNIT})",
    rf"[(\[_]\s*({_UNIT})",
)
_OTHER_DATA = (
    r"^data_type\s*:\s*(\w*(?:velocity|displacement)|[\w ]*spectr\w+)",
    r"\b(velocity|displacement) time (?:series|history)",
    r"^(?!.*acc)(?!\w+\s*:).*\b(vel(?:ocity)?|disp(?:lacement)?)\b\s*[(\[]",
)


def _found(patterns: tuple[str, ...], header: str) -> str | None:
    matches = (re.search(pattern, header, re.IGNORECASE | re.MULTILINE) for pattern in patterns)
    return next((match[1] for match in matches if match), None)


def _seconds(step: str) -> float:
    number, milli, _ = step.lower().replace(",", ".").partition("m")
    return float(number) / (1000 if milli else 1)


def _size(unit: str) -> float:
    """In m/s²."""
    word = re.sub(r"\s", "", unit.lower())
    if not re.fullmatch(_UNIT, word):
        raise InputError(f'The unit "{unit}" is no acceleration. Give g, m/s2, cm/s2 or the like.')
    sizes = {"g": GRAVITY, "%g": GRAVITY / 100, "mg": GRAVITY / 1000, "gal": 0.01}
    return sizes.get(word) or _LENGTHS[word.split("/")[0]]


def _agreed(what: str, stated: float | None, given: float | None, option: str) -> float:
    if stated is None and given is None:
        raise InputError(f"does not state its {what}. Give it with {option}.")
    if stated is not None and given is not None and abs(given - stated) > 1e-3 * stated:
        raise InputError(
            f"states a {what} that is not the one given. Leave out {option.split()[0]}."
        )
    return stated if stated is not None else given or 0.0


def _samples(columns: Columns, count: int | None) -> tuple[Array, float | None]:
    """The values, and the step if they come with their times."""
    if count is not None and not (len(columns.rows) == count and len(columns.rows[0]) == 2):
        values = columns.values
        if len(values) < count or values[count:].any():
            cause = (
                "It is truncated: fetch it again" if len(values) < count else "Correct one of them"
            )
            raise InputError(
                f"has {len(values)} values, but its header announces {count}. {cause}."
            )
        return values[:count], None
    table = columns.table()
    if table.shape[1] == 1 or len(table) < 2:
        return table[:, 0], None
    if table.shape[1] > 2:
        raise InputError(
            f"has {table.shape[1]} columns. Keep the acceleration, or the time and that."
        )
    steps, dt = np.diff(table[:, 0]), float(np.ptp(table[:, 0]) / (len(table) - 1))
    usual = float(np.median(steps))
    if usual <= 0 or np.abs(steps - usual).max() > 0.02 * usual:
        worst = int(np.abs(steps - usual).argmax())
        raise InputError(
            f"has uneven time steps: {steps[worst]:.6g} s on line {columns.lines[worst + 1]}, "
            f"against the usual {usual:.6g} s. Resample it at one step."
        )
    milliseconds = re.search(r"(time|\bt)\s*[(\[_,/]\s*ms", " ".join(columns.header), re.IGNORECASE)
    return table[:, 1], float(f"{dt / (1000 if milliseconds else 1):.10g}")


def _labelled(path: str | os.PathLike[str]) -> Columns | None:
    """The time and the acceleration of a table that names them, wherever they stand."""
    time, acceleration = r"t|time.*", r"a|ag|acc.*"
    sheet = find_sheet(path, time, acceleration)
    if sheet is None or sheet.separator == " ":
        return None
    places = [sheet.only(time, "time"), sheet.only(acceleration, "acceleration")]
    rows = np.column_stack([sheet.numbers(place) for place in places]).tolist()
    return Columns([*sheet.above, *(sheet.headings[place] for place in places)], rows, sheet.lines)


def read_record(
    path: str | os.PathLike[str], *, dt: float | None = None, unit: str | None = None
) -> Record:
    """One component of acceleration. `dt` in s and `unit` are for a file that states none."""
    with naming(path):
        columns = _labelled(path) or read_columns(read_text(path))
        header = "\n".join(columns.header)
        if kind := _found(_OTHER_DATA, header):
            kind = {"vel": "velocity", "disp": "displacement"}.get(kind.lower(), kind.lower())
            raise InputError(
                f"holds {kind}, and not an acceleration history. Use its acceleration file."
            )
        count, step, stated = (
            _found(patterns, header) for patterns in (_COUNTS, _STEPS, _UNIT_PLACES)
        )
        values, spacing = _samples(columns, None if count is None else int(count[:18]))
        stated_step = spacing or (_seconds(step) if step else None)
        stated_size, given_size = (_size(text) if text else None for text in (stated, unit))
        faults, agreed = list[Problem](), []
        for question in (
            ("time step", stated_step, dt, "--dt (dt in a bridge file)"),
            ("unit", stated_size, given_size, "--unit (unit in a bridge file)"),
        ):
            try:
                agreed.append(_agreed(*question))
            except InputError as error:
                faults += error.problems
        if faults:
            raise InputError(faults)
        time_step, size = agreed
        record = Record(size * values, time_step, Path(path).name)
        if record.pga > 10 * GRAVITY:
            raise InputError(
                f"peaks at {record.pga / GRAVITY:.0f} g, which no earthquake does. Check its unit."
            )
        return record
