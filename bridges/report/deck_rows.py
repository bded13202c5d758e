"""The stations that the tables of the deck's checks list."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from models.core.checks import Check

from ..design.result import DeckDesign


def key_rows(x: Any) -> list[int]:
    """Both sides of each support, and the stations nearest to the quarter points."""
    x = np.asarray(x)
    twins = np.flatnonzero(np.diff(x) == 0)
    rows = {*twins[1:], *(twins[:-1] + 1)}
    for start, end in zip(x[twins], x[twins][1:], strict=False):
        points = (0.25, 0.5, 0.75) if len(twins) < 9 else (0.5,)
        rows |= {int(np.abs(x - start - t * (end - start)).argmin()) for t in points}
    return sorted(rows)


def listed_rows(result: DeckDesign, name: str, checks: Iterable[Check]) -> list[int]:
    """Of the table `name` of `result.sections`: the key rows, and those that govern these checks.

    A check's case ends with its x. Where that has two sides, both are listed.
    """
    data, usual = result.sections[name], result.tables["stresses"]["x"]
    found = (re.search(r"x = (\S+) m$", check.case) for check in checks)
    governing = {place[1] for place in found if place}
    is_key = np.isin(data["x"], usual[key_rows(usual)]) & data["reported"]
    return [
        row for row, x in enumerate(data["x"]) if is_key[row] or f"{round(x, 3):g}" in governing
    ]
