"""The checks and unchecked limit states of a run, sorted into families such as "Piers"."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from models.core.checks import Check, Unchecked
from seismic.assessment.settings import LIMIT_STATES as ASSESSED_STATES

from ..geotechnics.registry import KINDS
from ..running.results import Results
from ..verdict.limit_state import LimitState
from ..verdict.limit_states import LIMIT_STATES
from ..verdict.parts import DECK, Part, parts_of
from ..verdict.unchecked import owner_of

DESIGN = "Seismic design, EN 1998-2"
ASSESSMENT = "Seismic assessment, EN 1998-3"
PUSHOVER = "Pushover, EN 1998-2"
HISTORIES = "Time histories"
_LAUNCH = "Launch"
_OF_ANALYSIS = {
    **dict.fromkeys(("design", "permanent", "traffic", "combinations"), "Deck"),
    "transverse": "Deck, transverse",
    "prestress": "Tendons",
    **dict.fromkeys(("launch", "launch_prestress", "nose_study"), _LAUNCH),
    "bearings": "Bearings",
    "piers": "Piers",
    **dict.fromkeys(("abutment", "foundation"), "Abutments, foundations"),
    "pushover": PUSHOVER,
    **dict.fromkeys(("seismic_model", "modal", "response_spectrum", "fundamental_mode"), DESIGN),
    **dict.fromkeys(("pier_design", "movements"), DESIGN),
    "assessment": ASSESSMENT,
    "time_history": HISTORIES,
    "grs_abutments": "Reinforced soil abutments",
}
"""In the order of the page. Any other analysis is a family of its own, under its name."""
_OF_PART = {DECK: "design", "pier": "piers"}
"""The analysis that stands for a kind of part. Any other kind stands for itself."""
_OF_SITUATION = {"earthquake": "pier_design", "assessment": "assessment", "launch": "launch"}
"""A word in the name of a limit state that no analysis checks, and the analysis that it is near."""


@dataclass(frozen=True)
class Placed:
    """A check, with its place in the report."""

    check: Check
    analysis: str
    family: str
    part: str
    """Its column of the matrix: "P1" for a check of "P1 top"."""
    kind: str
    """Its row: the name of the check, and in an assessment its limit state."""


@dataclass(frozen=True)
class Family:
    title: str
    checks: list[Placed] = field(default_factory=list)
    """The worst first."""
    unchecked: list[Unchecked] = field(default_factory=list)


def _title(analysis: str) -> str:
    return _OF_ANALYSIS.get(analysis, analysis.replace("_", " ").capitalize())


def assessed_state(check: Check) -> str | None:
    """The limit state that the case of a check names, if any: DL, SD or NC."""
    return next((word for word in check.case.split(", ") if word in ASSESSED_STATES), None)


def placed_checks(results: Results) -> list[Placed]:
    """Every check of the run, the worst first."""
    by_analysis = reversed(results.checks_by_analysis.items())
    analyses = {check: name for name, checks in by_analysis for check in checks}
    project, placed = results.project, []
    for check in results.checks:
        analysis = analyses[check]
        is_launch = analysis == "design" and check.check.startswith("launch ")
        family = _LAUNCH if is_launch else _title(analysis)
        owner = owner_of(check.part, analysis, project)
        part = check.part if owner == DECK else owner
        state = assessed_state(check) if family == ASSESSMENT else None
        kind = f"{check.check}, {state}" if state else check.check
        placed.append(Placed(check, analysis, family, part, kind))
    return placed


def _listed_states(row: Unchecked, parts: list[Part]) -> Iterator[tuple[Part, LimitState]]:
    """Where the lists of limit states have this row. A run may add words to its name."""
    own = [(part, state) for part in parts for state in LIMIT_STATES[part.kind]]
    yield from (pair for pair in own if row.limit_state == pair[1].name)
    yield from (pair for pair in own if row.limit_state.startswith(f"{pair[1].name} by "))


def _analysis_of(row: Unchecked, parts: list[Part], reported: dict[Unchecked, str]) -> str:
    """The analysis that would check a limit state, or the nearest to it.

    Args:
        parts: Those with the row's name: the bearings, pier and foundation of one support.
        reported: The rows that an analysis gave itself, with its name.
    """
    if row in reported:
        return reported[row]
    part, state = next(_listed_states(row, parts), (parts[0] if parts else None, None))
    if state and state.analysis:
        is_launch = state.analysis == "design" and "launch" in state.name
        return "launch" if is_launch else state.analysis
    if part and part.kind in KINDS:
        return part.kind
    if row.part == DECK and "launch" not in row.limit_state:
        return _OF_PART[DECK]
    for word, analysis in _OF_SITUATION.items():
        if word in row.limit_state:
            return analysis
    return _OF_PART.get(part.kind, part.kind) if part else "other"


def families(results: Results) -> list[Family]:
    """Those that have a check or an unchecked limit state, in the order of the page."""
    found = {title: Family(title) for title in map(_title, (*_OF_ANALYSIS, *results.by_analysis))}
    for placed in placed_checks(results):
        found.setdefault(placed.family, Family(placed.family)).checks.append(placed)
    reported = {
        row: name
        for name, result in results.by_analysis.items()
        for item in (result if isinstance(result, tuple) else [result])
        for row in getattr(item, "unchecked", ())
    }
    parts = list(parts_of(results.project))
    for row in results.unchecked:
        title = _title(_analysis_of(row, [p for p in parts if p.name == row.part], reported))
        found.setdefault(title, Family(title)).unchecked.append(row)
    return [family for family in found.values() if family.checks or family.unchecked]
