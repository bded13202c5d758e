"""The matrices of the first page: parts against kinds of check, one for each family."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from models.core.checks import Check
from seismic.assessment.settings import LIMIT_STATES as ASSESSED_STATES

from ..project.project import Project
from ..verdict.limit_states import LIMIT_STATES
from ..verdict.parts import DECK, parts_of
from .families import Family, assessed_state

# Widths in characters of the matrix's type, of which an A4 page takes about 125.
_LEAST_COLUMN = 6
_LONGEST_WORD = 16
_THIRD_PAGE = 25
_HALF_PAGE = 50
_WHOLE_PAGE = 100
"""What the columns may take beside the names of the checks."""

_STATES = [state for states in LIMIT_STATES.values() for state in states]
_ORDER_OF_CHECKS = list(dict.fromkeys(check for state in _STATES for check in state.checks))


@dataclass(frozen=True)
class Cell:
    check: Check | None
    """The worst of its kind in this part."""
    is_unchecked: bool
    """Whether the part has no such check, although it has the limit state."""


@dataclass(frozen=True)
class Matrix:
    title: str
    parts: Sequence[str]
    rows: Sequence[tuple[str, Sequence[Cell]]]
    unchecked: Sequence[int]
    """How many limit states of each part were not checked."""
    unchecked_in_deck: int
    """The same of the deck as a whole, where the columns are its spans."""
    abreast: int
    """How many of its width fit across the page."""

    @property
    def is_wide(self) -> bool:
        return self.abreast == 1


def _natural(name: str) -> list[tuple[float, str]]:
    """A key that puts "span 2" before "span 10"."""
    words = re.split(r"(\d+(?:\.\d+)?)", name)
    return [(float(word), "") if index % 2 else (0, word) for index, word in enumerate(words)]


def _width(part: str) -> int:
    """Of its column, whose heading breaks between words."""
    longest = max(map(len, part.split()), default=0)
    return max(_LEAST_COLUMN, min(longest, _LONGEST_WORD) + 1)


def _abreast(parts: list[str]) -> int:
    width = sum(map(_width, parts))
    if width <= _THIRD_PAGE:
        return 3
    return 2 if width <= _HALF_PAGE else 1


def _in_blocks(parts: list[str]) -> list[list[str]]:
    """As few blocks as fit the page, of about equal size."""
    most = _WHOLE_PAGE // max(map(_width, parts))
    size = math.ceil(len(parts) / math.ceil(len(parts) / most))
    return [parts[start : start + size] for start in range(0, len(parts), size)]


def _row_order(check: Check) -> tuple[int, int]:
    """As in the lists of limit states, so that two runs have their rows alike."""
    listed = [*_ORDER_OF_CHECKS, check.check].index(check.check)
    return listed, [None, *ASSESSED_STATES].index(assessed_state(check))


def matrices(family: Family, project: Project) -> Iterator[Matrix]:
    """One, or several with some of the parts each if they are too many for a page."""
    worst = {(placed.kind, placed.part): placed.check for placed in reversed(family.checks)}
    kinds = {placed.kind: placed.check for placed in family.checks}
    counts = Counter(row.part for row in family.unchecked)
    lacking = {
        (row.part, check)
        for row in family.unchecked
        for state in _STATES
        if state.name == row.limit_state
        for check in state.checks
    }
    checked = {placed.part for placed in family.checks}
    is_by_span = bool(checked) and not checked & {part.name for part in parts_of(project)}
    in_deck = counts.pop(DECK, 0) if is_by_span else 0
    order = {name: n for n, name in enumerate(dict.fromkeys(p.name for p in parts_of(project)))}
    parts = sorted({*checked, *counts}, key=lambda p: (order.get(p, len(order)), _natural(p)))

    for number, block in enumerate(_in_blocks(parts)):
        rows = [
            (kind, [Cell(worst.get((kind, p)), (p, check.check) in lacking) for p in block])
            for kind, check in sorted(kinds.items(), key=lambda pair: _row_order(pair[1]))
        ]
        yield Matrix(
            title=f"{family.title} (continued)" if number else family.title,
            parts=block,
            rows=[row for row in rows if any(cell.check or cell.is_unchecked for cell in row[1])],
            unchecked=[counts[part] for part in block],
            unchecked_in_deck=0 if number else in_deck,
            abreast=_abreast(block),
        )
