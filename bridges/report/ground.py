"""The chapter of each ground work."""

from collections.abc import Iterator, Sequence
from functools import partial

from models.core.tables import to_json_types

from ..geotechnics.labels import heading
from ..geotechnics.result import GroundResult, Row, table_of
from .blocks import Block, figure, table
from .load_signs import load_signs
from .slip_circles import slice_tables

_MOST_CASES = 7
_MOST_ROWS = 80
_PRINTED_WHOLE = ("layers",)
"""Tables in which any row may govern a check."""
_OF_A_BASE = (
    "Each column is of the combination that governs bearing; sliding and overturning have their "
    "own governing combinations."
)


def _alike(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Runs of rows that fit one table, and that share at least half of their quantities."""
    group: list[Row] = []
    keys = set[str]()
    for row in rows:
        own = {key for key, value in list(row.items())[1:] if value is not None}
        if group and (len(group) == _MOST_CASES or 2 * len(own & keys) < min(len(own), len(keys))):
            yield group
            group, keys = [], set()
        group.append(row)
        keys |= own
    if group:
        yield group


def _turned(rows: Sequence[Row], caption: str) -> Block:
    """With a column for each case."""
    data = table_of(rows)
    first, *keys = data
    cases = [str(name) for name in data[first]]
    keys = [key for key in keys if any(value is not None for value in data[key])]
    labels, scales = zip(*map(heading, keys), strict=True) if keys else ((), ())
    columns = {
        f"{n}": [
            v * s if isinstance(v := data[key][n], float) else v
            for key, s in zip(keys, scales, strict=True)
        ]
        for n in range(len(cases))
    }
    return table(
        caption,
        {"label": labels} | columns,
        ("label", "", None),
        *((f"{n}", case, "auto") for n, case in enumerate(cases)),
    )


def ground_work(result: GroundResult) -> Iterator[Block]:
    if result.sketch:
        yield figure(f"Section of {result.name}, to scale.", result.plot, height=2.9)
    if count := len(result.diagrams):
        plots = (partial(result.plot, diagram=n) for n in range(count))
        caption = f"Diagrams of {result.name}" + f": {result.caption}" * bool(result.caption)
        yield figure(
            f"{caption}.", *plots, columns=2 if count in (4, 8) else min(count, 3), height=2.4
        )
    if any(check.check.startswith(("bearing", "compression")) for check in result.checks):
        yield load_signs()
    for rows in _alike(result.rows):
        sentences = ["Intermediate values."]
        if any("B_eff" in row or "B_eff_undrained" in row for row in rows):
            sentences.append(_OF_A_BASE)
        if result.sketch and not any(check.unit == "kN" for check in result.checks):
            sentences.append("Forces on walls and strips are per metre.")
        yield _turned(rows, " ".join(sentences))
    for name, columns in result.tables.items():
        count = len(next(iter(columns.values()), ()))
        if count and (count <= _MOST_ROWS or name in _PRINTED_WHOLE):
            labels = {key: heading(key) for key in columns}
            scaled = {
                key: [
                    v * labels[key][1] if isinstance(v, float) else v for v in to_json_types(column)
                ]
                for key, column in columns.items()
            }
            yield table(
                f"{name.replace('_', ' ').capitalize()}.",
                scaled,
                *((key, labels[key][0], "auto") for key in columns),
            )
    yield from slice_tables(result)
