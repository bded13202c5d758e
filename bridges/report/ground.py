"""The chapter of each ground work."""

from collections.abc import Iterator, Sequence
from functools import partial

from models.core.checks import worst_first
from models.core.tables import Table, to_json_types

from ..geotechnics.labels import heading
from ..geotechnics.result import GroundResult, Row, table_of
from ..output.formatting import utilisation_text
from .blocks import Block, figure, table
from .load_signs import load_signs
from .slip_circles import slice_tables

_MOST_CASES = 7
_MOST_ROWS = 80
_PRINTED_WHOLE = ("layers",)
"""Tables in which any row may govern a check."""
_OF_A_BASE = (
    "Each column is of the combination that governs bearing; sliding and overturning have their "
    "own governing combinations. They are those of the base itself, and not of a lower layer."
)
_AT_THE_END = (
    "In DA2* the forces are design values, but e and the inclination are those of the "
    "characteristic loads."
)
_OF_A_FILL = (
    "The angle and the coefficients of the fill are those of its top layer, and its thrusts have "
    "no partial factor on actions."
)
_OF_ITS_EARTHQUAKE = (
    "Its seismic values are of the combination with the greatest increment, which need not govern "
    "a check."
)
_OF_ACTIVE_THRUST = ("Ka", "K_seismic")
_OF_REINFORCED_SOIL = "Case I has the least weight, II the most, and II-noQ no traffic."
_OF_DESIGN_FORCES = (
    "the worst of any stage at each depth, on one column or a metre of plain wall. "
    "Bending and shear are utilisations, each with the forces of its own stage."
)
_CAPTIONS = {
    "governing_sections": (
        "Governing sections. Forces are those of one column, or of a metre of plain wall."
    ),
    "layers": "Values by depth.",
    "overall_stability": "The critical slip circle of each case, and its factor of safety F.",
    "points": "The points of the test.",
    "section": "Properties of the wall's section.",
    "slab": "Design forces in the slab.",
    "stages": "Results of each stage of construction.",
    "truck": "Forces in the grid under the test truck, measured and calculated.",
}
"""Of the further tables, by name."""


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


def _as_used(row: Row) -> Row:
    """A fill at rest takes neither the active coefficient nor that of Mononobe and Okabe."""
    if "K0" not in row:
        return row
    return {key: value for key, value in row.items() if key not in _OF_ACTIVE_THRUST}


def _caption(result: GroundResult, rows: Sequence[Row]) -> Iterator[str]:
    """The sentences that say what these rows hold."""
    keys = {key.removesuffix("_undrained") for row in rows for key in row}
    cases = [row.get("case") for row in rows]
    yield "Intermediate values."
    if "B_eff" in keys:
        yield _OF_A_BASE
        if "DA2*" in cases:
            yield _AT_THE_END
    if any(str(case).endswith("II-noQ") for case in cases):
        yield _OF_REINFORCED_SOIL
    if "phi_fill" in keys:
        yield _OF_A_FILL
        if "P_seismic" in keys:
            yield _OF_ITS_EARTHQUAKE
    if result.sketch and not any(check.unit == "kN" for check in result.checks):
        if any(case not in result.whole for case in cases):
            yield "Forces on walls and strips are per metre."
        yield from (
            f"The {case} forces are of the whole wall." for case in result.whole if case in cases
        )
    elif keys & {"Ea", "M_stem"}:
        yield "The thrusts and the forces in the stem are per metre of wall."
    elif "model" in keys:
        yield "Forces are per metre."


def _governing_checks(result: GroundResult) -> Block:
    """So that one on a lower layer, or of a whole block, stands beside the intermediate values."""
    checks = worst_first(result.checks)
    worst = {check.check: check for check in reversed(checks)}
    shown = [check for check in checks if check is worst[check.check] or not check.passed]
    has_parts = any(check.part != result.name for check in shown)
    columns = (
        ("check", "Check", None),
        *([("part", "Part", None)] if has_parts else []),
        ("case", "Case", None),
        ("value", "Value", "auto"),
        ("limit", "Limit", "auto"),
        ("unit", "Unit", None),
    )
    data = {key: [getattr(check, key) for check in shown] for key, _, _ in columns}
    data["utilisation"] = [utilisation_text(check.utilisation) for check in shown]
    return table(
        "The governing check of each kind, and every one that fails.",
        data,
        *columns,
        ("utilisation", "Utilisation", 2),
        failed=[not check.passed for check in shown],
    )


def _turned(rows: Sequence[Row], caption: str, own_labels: dict[str, str]) -> Block:
    """With a column for each case."""
    data = table_of(rows)
    first, *keys = data
    cases = [str(name) for name in data[first]]
    keys = [key for key in keys if any(value is not None for value in data[key])]
    headings = [heading(key, own_labels) for key in keys]
    labels, scales = zip(*headings, strict=True) if keys else ((), ())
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


def _table_caption(name: str) -> str:
    drained = name.removesuffix("_undrained")
    caption = _CAPTIONS.get(drained, f"{drained.replace('_', ' ').capitalize()}.")
    if drained.startswith("design_"):
        caption = f"Design forces ({drained.removeprefix('design_')}): {_OF_DESIGN_FORCES}"
    return caption if name == drained else f"Undrained. {caption}"


def _failed_rows(name: str, columns: Table) -> list[bool]:
    """A depth with no utilisation has no resistance."""
    if not name.startswith("design_"):
        return [not passed for passed in columns.get("passed", ())]
    depths = zip(to_json_types(columns["bending"]), to_json_types(columns["shear"]), strict=True)
    return [any(use is None or use > 1 for use in uses) for uses in depths]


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
    if result.checks:
        yield _governing_checks(result)
    for rows in _alike([_as_used(row) for row in result.rows]):
        yield _turned(rows, " ".join(_caption(result, rows)), result.labels)
    for name, columns in result.tables.items():
        count = len(next(iter(columns.values()), ()))
        if count and (count <= _MOST_ROWS or name in _PRINTED_WHOLE):
            labels = {key: heading(key, result.labels) for key in columns}
            scaled = {
                key: [
                    v * labels[key][1] if isinstance(v, float) else v for v in to_json_types(column)
                ]
                for key, column in columns.items()
            }
            yield table(
                _table_caption(name),
                scaled,
                *((key, labels[key][0], "auto") for key in columns),
                failed=_failed_rows(name, columns),
            )
    yield from slice_tables(result)
