"""The report of a batch."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

from matplotlib.axes import Axes

from models.core.plotting import BLUE, RED, literal
from models.core.tables import Table

from ..output.formatting import utilisation_text
from ..report.blocks import Block, Chapter, Grid, figure, some_rows, table
from ..report.template import page
from ..report.title_block import Particular, TitleBlock
from ..running.comparison import NO_CAPACITY
from .result import Batch
from .rows import FINISHED

_SHOWN, _MOST_WARNINGS, _MOST_PLOTS = 30, 40, 6
_AXES = {"utilisation": "worst utilisation", "capacity": "capacity / seismic action"}


def _ranking(caption: str, data: Table) -> Grid:
    use = zip(data["utilisation"], data["without_capacity"], strict=True)
    texts = [NO_CAPACITY if empty else value and utilisation_text(value) for value, empty in use]
    grid = table(
        caption,
        data | {"utilisation": texts},
        ("rank", "Rank", 0),
        ("name", "Bridge", None),
        ("utilisation", "Utilisation", 2),
        ("check", "Worst check", None),
        ("part", "Part", None),
        ("failed_checks", "Failed", 0),
        ("capacity", "Capacity", 2),
        ("capacity_by", "Reached by", None),
        ("status", "Status", None),
        ("verdict", "Verdict", None),
        failed=[passed is False for passed in data["passed"]],
    )
    return replace(grid, links=data["report"])


def _scatter(data: Table, x: str, y: str, label: str, ax: Axes) -> None:
    points: list[tuple[Any, float]] = [
        (a, b)
        for a, b in zip(data[x], data[y], strict=True)
        if isinstance(a, Real) and b is not None
    ]
    for colour, over in ((BLUE, False), (RED, True)):
        series = [p for p in points if (p[1] > 1 if y == "utilisation" else p[1] < 1) == over]
        ax.plot(
            [p[0] for p in series],
            [p[1] for p in series],
            "o",
            color=colour,
            markersize=4 if len(points) < 100 else 1.5,
        )
    ax.axhline(1, color="black", lw=0.6)
    ax.set(xlabel=literal(label), ylabel=_AXES[y], ylim=(0, None))
    if x == "rank":
        ax.locator_params(axis="x", integer=True)


def _ranks(batch: Batch, data: Table) -> Iterator[Block]:
    count = len(batch.rows)
    if any(value is not None for value in data[batch.ranking]):
        plot = partial(_scatter, data, "rank", batch.ranking, "rank")
        yield figure("Each bridge that has a rank. The line is the limit.", plot, height=2.2)
    meaning = (
        "The utilisation is the worst. Capacity is the least ratio of the ground acceleration that "
        "reaches a limit state to the one asked of it. batch.csv has every column."
    )
    yield _ranking(meaning, some_rows(data, range(min(count, _SHOWN))))
    if count > _SHOWN:
        yield replace(_ranking(f"All {count} bridges", data), folded=True)


def _patterns(batch: Batch, data: Table) -> Iterator[Block]:
    worst = Counter(check for check in data["check"] if check).most_common()
    fails = Counter(c for c, n in zip(data["check"], data["failed_checks"], strict=True) if n)
    if worst:
        yield table(
            "The check that governs.",
            {
                "check": [c for c, _ in worst],
                "n": [n for _, n in worst],
                "fails": [fails[c] for c, _ in worst],
            },
            ("check", "Check", None),
            ("n", "Bridges", 0),
            ("fails", "Failing", 0),
        )
    varied = [
        key
        for key in batch.rows[0][0].labels
        if len({value for value in data[key] if isinstance(value, Real)}) > 1
    ]
    if varied and any(value is not None for value in data[batch.ranking]):
        plots = [partial(_scatter, data, key, batch.ranking, key) for key in varied[:_MOST_PLOTS]]
        caption = "Against the first columns of the inventory that vary, in the units of the file."
        yield figure(caption, *plots, height=2.1, columns=min(len(plots), 2))


def _first_few(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def _unchecked(batch: Batch) -> list[tuple[str, str]]:
    states: dict[str, list[str]] = {}
    for limit_state, names in batch.unchecked.items():
        states.setdefault(_first_few(names), []).append(limit_state)
    return [(names, "; ".join(limit_states)) for names, limit_states in states.items()]


def _status(batch: Batch, data: Table) -> str:
    if batch.unfinished or batch.failing:
        return "failed"
    if "incomplete" in data["verdict"]:
        return "incomplete"
    return "passed" if all(data["passed"]) else "none"


def _doubts(batch: Batch) -> Iterator[Block]:
    kinds: dict[str, tuple[str, dict[str, None]]] = {}
    for _, entry, row in batch.ranked:
        for warning in row.get("warnings", ()):
            kind = re.sub(r"\S*\d\S*(\s+\S*\d\S*)*", "#", warning)  # Whatever its numbers.
            kinds.setdefault(kind, (warning, {}))[1][entry.name] = None
    owners = {text: list(names) for text, names in kinds.values()}
    common = sorted(owners.items(), key=lambda pair: -len(pair[1]))[:_MOST_WARNINGS]
    if common:
        yield table(
            "The most frequent kinds, in the words of the first bridge. batch.csv has them all.",
            {
                "text": [text for text, _ in common],
                "count": [len(names) for _, names in common],
                "names": [_first_few(names) for _, names in common],
            },
            ("text", "Warning", None),
            ("count", "Bridges", 0),
            ("names", "Which", None),
        )


def _title_block(batch: Batch) -> TitleBlock:
    files = _first_few(list(dict.fromkeys(entry.file.name for entry, _ in batch.rows)))
    digests = "in the report of each bridge, which --reports writes"
    return TitleBlock([Particular("Files", files), Particular("Digests", digests)])


def batch_html(batch: Batch) -> str:
    data = batch.table
    lost = some_rows(data, [i for i, status in enumerate(data["status"]) if status != FINISHED])
    columns = ("name", "Bridge", None), ("status", "Status", None), ("reason", "Reason", None)
    chapters: dict[str, list[Block]] = {
        "Without a full result": [table("Nothing says that these are safe.", lost, *columns)]
        if batch.unfinished
        else [],
        f"Ranked by {batch.ranking}": list(_ranks(batch, data)),
        "What governs": list(_patterns(batch, data)),
        "Warnings on the bridges": list(_doubts(batch)),
    }
    return page(
        title="Batch",
        title_block=_title_block(batch),
        status=_status(batch, data),
        verdict=batch.verdict,
        unchecked=_unchecked(batch),
        warnings=batch.warnings,
        headlines=[],
        chapters=[Chapter(title, blocks) for title, blocks in chapters.items() if blocks],
    )
