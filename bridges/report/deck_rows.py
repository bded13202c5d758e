"""The stations that the tables of the deck's checks list."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from models.core.checks import Check
from models.core.tables import Array, Mask, Table, with_gaps

from ..design.result import DeckDesign
from .blocks import X_COLUMN, Block, Column, some_rows, table


def key_rows(x: Any) -> list[int]:
    """Both sides of each support, and the stations nearest to the quarter points."""
    x = np.asarray(x)
    twins = np.flatnonzero(np.diff(x) == 0)
    rows = {*twins[1:], *(twins[:-1] + 1)}
    for start, end in zip(x[twins], x[twins][1:], strict=False):
        points = (0.25, 0.5, 0.75) if len(twins) < 9 else (0.5,)
        rows |= {int(np.abs(x - start - t * (end - start)).argmin()) for t in points}
    return sorted(rows)


def checks_named(result: DeckDesign, names: Sequence[str], prefix: str = "") -> list[Check]:
    return [check for check in result.checks if check.check in [prefix + name for name in names]]


def _governing_rows(data: Table, checks: Iterable[Check]) -> list[int]:
    """A check's case ends with its x. Where that has two sides, both are listed."""
    found = (re.search(r"x = (\S+) m$", check.case) for check in checks)
    governing = {place[1] for place in found if place}
    return [row for row, x in enumerate(data["x"]) if f"{round(x, 3):g}" in governing]


def listed_rows(result: DeckDesign, name: str, checks: Iterable[Check]) -> list[int]:
    """Of the table `name` of `result.sections`: the key rows, and those that govern the checks."""
    data, usual = result.sections[name], result.tables["stresses"]["x"]
    is_key = np.isin(data["x"], usual[key_rows(usual)]) & data["reported"]
    return sorted({*np.flatnonzero(is_key).tolist(), *_governing_rows(data, checks)})


def at_rows(
    caption: str, data: Table, rows: Sequence[int], fails: Mask | Array, *columns: Column
) -> Block:
    """`fails` has an entry for each row of `data`. Two sides that read alike are listed once."""
    columns = (X_COLUMN, ("side", "Side", None), *columns)
    figures = np.array([data[key] for key, _, form in columns if form is not None]).T
    sides, listed = list(data["side"]), list[int]()

    def are_alike(row: int, other: int) -> bool:
        if data["x"][row] != data["x"][other] or fails[row] != fails[other]:
            return False
        return np.allclose(figures[row], figures[other], rtol=1e-4, atol=1e-4, equal_nan=True)

    for row in rows:
        if listed and are_alike(row, listed[-1]):
            sides[listed[-1]] = "both"
        else:
            listed.append(row)
    shown = with_gaps({key: data[key] for key, _, form in columns if form is not None})
    failed = [bool(fails[row]) for row in listed]
    return table(caption, some_rows(shown | {"side": sides}, listed), *columns, failed=failed)
