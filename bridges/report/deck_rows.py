"""The stations that the tables of the deck's checks list."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from models.core.checks import Check


def key_rows(x: Any) -> list[int]:
    """Both sides of each support, and the stations nearest to the quarter points."""
    x = np.asarray(x)
    twins = np.flatnonzero(np.diff(x) == 0)
    rows = {*twins[1:], *(twins[:-1] + 1)}
    for start, end in zip(x[twins], x[twins][1:], strict=False):
        points = (0.25, 0.5, 0.75) if len(twins) < 9 else (0.5,)
        rows |= {int(np.abs(x - start - t * (end - start)).argmin()) for t in points}
    return sorted(rows)


def rows_of(checks: Iterable[Check], x: Any) -> set[int]:
    """Those at the x with which the case of each check ends; at a support, both sides."""
    found = (re.search(r"x = (\S+) m$", check.case) for check in checks)
    places = {place[1] for place in found if place}
    return {row for row, at in enumerate(x) if f"{round(at, 3):g}" in places}
