"""Making a table fit the width of an A4 page, where nothing can scroll."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .blocks import Grid

_PAGE = 118
"""Characters of a table's type across the page."""
_PADDING = 1.7
_LONGEST_WORD = 30
_LEAST_SCALE = 0.76


def _longest_word(text: str) -> int:
    return max(map(len, text.split(" ")))


def must_break(text: str) -> bool:
    """Whether a cell has a word so long that the page must be free to break it."""
    return _longest_word(text) > _LONGEST_WORD


def _widths(grid: Grid) -> list[float]:
    """The least of each column, in characters: text breaks at its spaces."""
    columns = zip(grid.headings, *grid.rows, strict=True)
    longest = (max(map(_longest_word, cells)) for cells in columns)
    return [min(length, _LONGEST_WORD) + _PADDING for length in longest]


def type_scale(grid: Grid) -> float:
    """The factor on the size of its type at which a table fits."""
    return round(min(1.0, _PAGE / max(sum(_widths(grid)), 1)), 2)


def _with_columns(grid: Grid, columns: Sequence[int]) -> Grid:
    is_first = columns[1:2] == [1]
    return replace(
        grid,
        caption=grid.caption if is_first else "The further columns of the table above.",
        headings=[grid.headings[column] for column in columns],
        numeric=[grid.numeric[column] for column in columns],
        rows=[[row[column] for column in columns] for row in grid.rows],
        links=grid.links if is_first else (),
    )


def fitted(grid: Grid) -> Iterator[Grid]:
    """The table, or if its type would be too small, several that repeat its first column."""
    widths = _widths(grid)
    if sum(widths) * _LEAST_SCALE <= _PAGE:
        yield grid
        return
    columns = [0]
    for column in range(1, len(widths)):
        if sum(widths[taken] for taken in (*columns, column)) > _PAGE:
            yield _with_columns(grid, columns)
            columns = [0]
        columns.append(column)
    yield _with_columns(grid, columns)
