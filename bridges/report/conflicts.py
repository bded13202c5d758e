"""Where design by EN 1998-2 and assessment by EN 1998-3 reach opposite verdicts, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from models.core.checks import Check
from models.core.directions import DIRECTIONS
from models.core.units import GRAVITY
from seismic.assessment.settings import LIMIT_STATES

from ..output.formatting import significant
from ..running.results import Results
from ..verdict.unchecked import WHOLE_BRIDGE
from .families import ASSESSMENT, DESIGN, PUSHOVER, Placed, assessed_state

_MOVEMENT = (
    "Both compare a movement with a limit. The design takes it from the response spectrum at the "
    "design action; the assessment from its own analyses, at the action of the limit state."
)


@dataclass(frozen=True)
class _Matter:
    """One way of failing, with the names of the checks by which each standard judges it."""

    name: str
    design: tuple[str, ...]
    assessment: tuple[str, ...]
    difference: str


_MATTERS = (
    _Matter(
        "bending",
        ("biaxial bending", "bending above the hinge"),
        ("chord rotation",),
        "The design compares a moment with the design resistance. The assessment compares the "
        "chord rotation with its limit: yield at DL, and past yield at SD and NC. So a pier "
        "can lack strength and still have the ductility, or the reverse.",
    ),
    _Matter(
        "shear",
        ("pier shear", "web crushing"),
        ("cyclic shear",),
        "The design takes the shear of capacity design, or that of the analysis raised by q, "
        "against a resistance from design strengths over γ_Bd. The assessment takes the shear that "
        "its own analyses reach, against a resistance from mean strengths that falls as the "
        "hinge rotates.",
    ),
    _Matter(
        "lap splice",
        ("lap splice",),
        ("lap splice",),
        "The design allows no lap in the hinge of a ductile pier, and otherwise asks for the lap "
        "of EN 1992-1-1. The assessment asks for the length that EN 1998-3, Annex A gives.",
    ),
    *(
        _Matter(name, (name,), (name,), _MOVEMENT)
        for name in ("bearing travel", "bearing shear strain", "joint travel", "seat length")
    ),
    _Matter(
        "target displacement",
        ("target displacement",),
        ("target displacement",),
        "Both compare the N2 target with the end of a capacity curve. The pushover of EN 1998-2 "
        "takes the design action and the hinges of Annex E; the assessment takes the action of "
        "NC, and also the softer hinges of Annex A.",
    ),
)


@dataclass(frozen=True)
class Conflict:
    """A matter on which the two disagree, shown for the part where it fails worst."""

    matter: str
    parts: Sequence[str]
    design: Check
    assessment: Sequence[Check]
    """The worst of each limit state."""
    explanation: str


@dataclass(frozen=True)
class TwoStandards:
    """What the first page says of a run that is both designed and assessed."""

    sentences: Sequence[str]
    conflicts: Sequence[Conflict]


def _opponent(design: Check, assessed: Sequence[Check]) -> Check | None:
    """The check of the assessment that contradicts the design's, if one does.

    Damage limitation does not confirm a failure of the design, which is one against collapse.
    """
    ultimate = [check for check in assessed if assessed_state(check) != "DL"]
    worst = (assessed if design.passed else ultimate or assessed)[0]
    return worst if worst.passed != design.passed else None


def _ratios(design: Check, assessed: Check) -> str:
    """How the two demands and the two capacities compare, if they are of the same thing."""
    is_alike = design.unit == assessed.unit and all(
        (direction in design.case) == (direction in assessed.case) for direction in DIRECTIONS
    )
    if not is_alike or min(assessed.demand, assessed.capacity) <= 0:
        return ""
    demands = significant(design.demand / assessed.demand, 3)
    capacities = significant(design.capacity / assessed.capacity, 3)
    capacity = "the same" if capacities == "1" else f"{capacities} times the assessment's"
    place = "Here" if design.part == WHOLE_BRIDGE else f"At {design.part}"
    return (
        f" {place} the design's demand is {demands} times that of {assessed.id}, and its "
        f"capacity is {capacity}."
    )


def _conflicts(matter: _Matter, checks: Sequence[Placed]) -> Iterator[Conflict]:
    """At most two: where the design fails, and where the assessment does."""
    designed: dict[str, Check] = {}
    assessed: dict[str, dict[str | None, Check]] = {}
    for placed in checks:
        check = placed.check
        if placed.family in (DESIGN, PUSHOVER) and check.check in matter.design:
            designed.setdefault(placed.part, check)
        elif placed.family == ASSESSMENT and check.check in matter.assessment:
            assessed.setdefault(placed.part, {}).setdefault(assessed_state(check), check)
    opponents = {
        part: opponent
        for part, states in assessed.items()
        if part in designed and (opponent := _opponent(designed[part], list(states.values())))
    }
    design_fails = [part for part in designed if part in opponents and opponents[part].passed]
    assessment_fails = [part for part in opponents if not opponents[part].passed]
    for parts in filter(None, (design_fails, assessment_fails)):
        worst = parts[0]
        yield Conflict(
            matter=matter.name,
            parts=parts,
            design=designed[worst],
            assessment=[assessed[worst][s] for s in (None, *LIMIT_STATES) if s in assessed[worst]],
            explanation=matter.difference + _ratios(designed[worst], opponents[worst]),
        )


def _outcome(checks: Sequence[Check]) -> str:
    failed = sum(not check.passed for check in checks)
    return f"Of its {len(checks)} checks, {failed or 'none'} {'fail' if failed > 1 else 'fails'}."


def _without_counterpart(checks: Sequence[Check], paired: set[str]) -> str:
    names = dict.fromkeys(c.check for c in checks if not c.passed and c.check not in paired)
    return ", ".join(names)


def two_standards(results: Results, checks: Sequence[Placed]) -> TwoStandards | None:
    """None unless the run has checks by both. `checks` are all of the run, the worst first."""
    designed = [placed.check for placed in checks if placed.family == DESIGN]
    assessed = [placed.check for placed in checks if placed.family == ASSESSMENT]
    model, assessment = results.seismic_model, results.assessment
    if not (designed and assessed and model and assessment):
        return None
    along, across = (significant(model.q(direction), 3) for direction in DIRECTIONS)
    q = along if along == across else f"{along} along the bridge and {across} across it"
    actions = ", ".join(f"{ag / GRAVITY:.3f} g at {key}" for key, ag in assessment.demands.items())
    sentences = [
        "Design by EN 1998-2 asks whether the bridge meets the rules for a new one: a linear "
        f"analysis at a_g = {model.seismic.ag / GRAVITY:.3f} g with q = {q}, design strengths, and "
        f"rules of detailing. {_outcome(designed)}",
        "Assessment by EN 1998-3 asks what the bridge as it stands can take: analyses without q "
        f"at a_g = {actions}, and mean strengths with a confidence factor of "
        f"{assessment.settings.confidence_factor:g}. {_outcome(assessed)}",
    ]
    if pushed := [placed.check for placed in checks if placed.family == PUSHOVER]:
        sentences.insert(
            1,
            "The pushover is by EN 1998-2 too: the same action without q, and mean strengths. "
            f"{_outcome(pushed)}",
        )
    if names := _without_counterpart(designed, {n for m in _MATTERS for n in m.design}):
        sentences.append(f"These fail in the design, and the assessment has no such rule: {names}.")
    if names := _without_counterpart(assessed, {n for m in _MATTERS for n in m.assessment}):
        sentences.append(f"These fail in the assessment, and the design has no such rule: {names}.")
    sentences.append("A pass by one standard does not cancel a failure by the other.")
    return TwoStandards(sentences, [c for matter in _MATTERS for c in _conflicts(matter, checks)])
