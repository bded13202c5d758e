"""The report of a comparison."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from models.core.checks import Unchecked
from models.core.directions import DIRECTIONS, Direction
from models.core.plotting import FORCE_LABELS, literal
from models.core.tables import Table
from models.core.units import GRAVITY
from seismic.assessment.settings import LIMIT_STATES
from seismic.history.plots import probability

from ..output.summary import verdict
from ..running.analysis import Reporting
from ..running.comparison import Comparison
from ..running.outcomes import NOT_MADE, Outcome
from ..running.results import Results
from ..verdict.unchecked import by_part, by_reason
from .blocks import Block, Bullets, Chapter, Grid, Text, figure, table
from .not_covered import not_covered, unchecked_reasons
from .template import page
from .title_block import joint_title_block, title_block

Curves = Callable[[Results], list[tuple[Any, Any]]]
_FAILED = Markup('<strong style="color: #9c2418">{}</strong>')
_DASHES = ("-", "--", "-.", ":")
"""They tell the runs apart without colour."""
_VERDICTS = {
    "failed": "FAIL",
    "incomplete": "incomplete",
    "none": "nothing was checked",
    "passed": "pass",
}
"""The word for each kind of banner, the worst first."""


def _overlay(comparison: Comparison, curves: Curves, labels: tuple[str, str], ax: Axes) -> None:
    for number, (name, results) in enumerate(comparison.runs.items()):
        for i, (x, y) in enumerate(curves(results)):
            ax.plot(
                x,
                y,
                "o" if np.ndim(x) == 0 else _DASHES[number % len(_DASHES)],
                color=f"C{number}",
                label=literal(name) * (i == 0),
            )
    ax.axhline(0, color="black", linewidth=0.6)
    ax.set(xlabel=labels[0], ylabel=labels[1])
    ax.legend(ncols=5, loc="lower center", bbox_to_anchor=(0.5, 1))


def _capacity(direction: str, results: Results) -> list[tuple[Any, Any]]:
    pushovers = [push for push in results.pushover if push.direction == direction]
    return [
        curve
        for push in sorted(pushovers, key=lambda push: -push.target)[:1]
        for curve in ((push.d, push.F), (push.target, np.interp(push.target, push.d, push.F)))
    ]


def _sway(direction: Direction, results: Results) -> list[tuple[Any, Any]]:
    response = results.response_spectrum
    return [(response.x, response.deck(direction)["d"])] if response else []


def _fragility(results: Results) -> list[tuple[Any, Any]]:
    history = results.time_history
    if not (history and history.settings.levels and history.fragility["median"][-1]):
        return []
    median, beta = history.fragility["median"][-1], history.fragility["beta"][-1]
    ag = median * np.linspace(0.01, 2.5, 200)
    return [(ag / GRAVITY, probability(ag, median, beta))]


def _envelope(table: Any, along: str) -> list[tuple[Any, Any]]:
    return [(table[along], table[key]) for key in ("M_max", "M_min")] if table else []


def _figures(comparison: Comparison) -> Iterator[Block]:
    push, M = ("largest deck displacement [m]", "total force [kN]"), FORCE_LABELS["M"]
    overlays: dict[str, tuple[Curves, tuple[str, str]]] = {
        **{
            f"Capacity, {direction}, with the largest target.": (
                partial(_capacity, direction),
                push,
            )
            for direction in DIRECTIONS
        },
        **{
            f"Spectrum displacement of the deck, {direction}.": (
                partial(_sway, direction),
                ("x [m]", "d [m]"),
            )
            for direction in DIRECTIONS
        },
        "The ag that reaches each limit state.": (
            lambda r: (
                [(LIMIT_STATES, [r.assessment.governing(s).ag / GRAVITY for s in LIMIT_STATES])]
                if r.assessment
                else []
            ),
            ("limit state", "ag [g]"),
        ),
        "Fragility at near collapse.": (_fragility, ("ag [g]", "probability")),
        "Moment-curvature.": (
            lambda r: [(c.curvature, c.M) for c in r.moment_curvature],
            ("curvature [1/m]", "M [kNm]"),
        ),
        "Launch envelope.": (
            lambda r: _envelope(r.launch and r.launch.to_dict()["envelope"], "s"),
            ("s [m]", M),
        ),
        "Ultimate limit state.": (
            lambda r: _envelope(r.combinations and r.combinations.tables["ULS"], "x"),
            ("x [m]", M),
        ),
        "Permanent loads.": (
            lambda r: [(r.permanent.x, r.permanent.M)] if r.permanent else [],
            ("x [m]", M),
        ),
    }
    for caption, (curves, labels) in overlays.items():
        if any(map(curves, comparison.runs.values())):
            yield figure(caption, partial(_overlay, comparison, curves, labels), height=2.4)


def _merged(
    comparison: Comparison, grouped: Callable[[list[Unchecked]], Sequence[tuple[str, ...]]]
) -> list[tuple[str, ...]]:
    """The unchecked rows of all runs. One that only some runs have names them after its parts."""
    owners: dict[tuple[str, ...], list[str]] = {}
    for name, results in comparison.runs.items():
        for row in grouped(results.unchecked):
            owners.setdefault(row, []).append(name)
    return [
        (parts if len(names) == len(comparison.runs) else f"{parts} ({', '.join(names)})", *rest)
        for (parts, *rest), names in owners.items()
    ]


def _side_by_side(
    caption: str,
    data: Table,
    headings: Sequence[str],
    form: str | None = "auto",
) -> Grid:
    """The first columns have these `headings`, and those of the runs their names."""
    keys = list(data)
    first = [(key, heading, None) for key, heading in zip(keys, headings, strict=False)]
    runs = [(key, key, form) for key in keys[len(headings) :]]
    return table(caption, data, *first, *runs)


def _differences(comparison: Comparison) -> Block:
    rows = [
        (row.key, first, *("same" if value == first else value for value in others))
        for row in comparison.shown_differences
        for first, *others in [row.values]
    ]
    if not rows:
        return Text("The runs used the same input.")
    return _side_by_side(
        "Each key as it was used, with the defaults that follow from a change. A table that some "
        "runs lack has one row, with what the file gives in it. “same” is as in the first run.",
        comparison.columns(["key"], rows),
        ["Key"],
        form=None,
    )


def _outcomes(
    comparison: Comparison,
    caption: str,
    headings: Sequence[str],
    rows: Mapping[tuple[str, ...], Sequence[Outcome]],
) -> Grid:
    texts = ((*labels, *(cell.text for cell in cells)) for labels, cells in rows.items())
    grid = _side_by_side(caption, comparison.columns(headings, texts), headings)
    marked = [
        (*labels, *(_FAILED.format(cell.text) if cell.failed else cell.text for cell in cells))
        for labels, cells in rows.items()
    ]
    return replace(grid, rows=marked)


def _checks(comparison: Comparison) -> Iterator[Block]:
    kinds: dict[tuple[str, ...], list[Outcome]] = {
        (kind,): cells for kind, cells in comparison.outcomes_by_kind.items()
    }
    if not kinds:
        return
    yield _outcomes(
        comparison,
        f"The worst utilisation of each kind of check. “{NOT_MADE}” is no pass: that run has no "
        "such check. See its warnings, and what it left unchecked.",
        ["Check"],
        kinds,
    )
    order = list(kinds)
    on_parts = comparison.outcomes_by_part
    parts: dict[tuple[str, ...], list[Outcome]] = {
        labels: cells
        for labels, cells in sorted(on_parts.items(), key=lambda row: order.index(row[0][:1]))
        if any(
            cell.failed or _is_missing(cell, kinds[labels[:1]][n]) for n, cell in enumerate(cells)
        )
    }
    if parts:
        yield _outcomes(
            comparison,
            "The parts that fail a check in some run, or that lack one which the run makes on "
            "other parts. checks.csv has every part.",
            ["Check", "Part"],
            parts,
        )


def _is_missing(on_part: Outcome, of_kind: Outcome) -> bool:
    """Whether the outcome of the kind says nothing of this part."""
    return bool(of_kind.checks) and not on_part.checks


def _not_covered(comparison: Comparison) -> list[str]:
    """Of all runs. A sentence that holds for only some of them names those."""
    owners: dict[str, list[str]] = {}
    for name, results in comparison.runs.items():
        reporting = Reporting(
            project=results.project, finished=results.by_analysis.keys(), data=results.to_dict()
        )
        for sentence in not_covered(results, reporting):
            owners.setdefault(sentence, []).append(name)
    return [
        sentence if len(names) == len(comparison.runs) else f"{', '.join(names)}: {sentence}"
        for sentence, names in owners.items()
    ]


def _banner(comparison: Comparison) -> tuple[str, str]:
    """Its kind is that of the worst run."""
    kinds = {name: verdict(results)[0] for name, results in comparison.runs.items()}
    worst = next(kind for kind in _VERDICTS if kind in kinds.values())
    return worst, " · ".join(f"{name}: {_VERDICTS[kind]}" for name, kind in kinds.items())


def comparison_html(comparison: Comparison) -> str:
    reasons = _merged(comparison, by_reason)
    figures = _side_by_side(
        "The main results. A dash: that run has no such result.",
        comparison.shown_figures,
        ["Result", "Unit"],
    )
    chapters: dict[str, list[Block]] = {
        "What differs": [_differences(comparison)],
        "Checks": list(_checks(comparison)),
        "Side by side": [figures],
        "Overlaid": list(_figures(comparison)),
        "Not checked": [unchecked_reasons(reasons)] if reasons else [],
        "Not covered": [Bullets(_not_covered(comparison))],
    }
    status, sentence = _banner(comparison)
    title_blocks = {
        name: title_block(results.project, results.files_read)
        for name, results in comparison.runs.items()
    }
    return page(
        title="Comparison",
        title_block=joint_title_block(title_blocks),
        status=status,
        verdict=sentence,
        warnings=comparison.warnings,
        unchecked=_merged(comparison, by_part),
        headlines=[(name, verdict(results)[1]) for name, results in comparison.runs.items()],
        chapters=[Chapter(title, blocks) for title, blocks in chapters.items() if blocks],
    )
