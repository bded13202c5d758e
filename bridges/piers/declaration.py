"""The checks of the piers outside the earthquake, as an analysis of a run."""

from collections.abc import Iterator

from models.core.checks import worst_first

from ..actions.declaration import deck_actions
from ..output.formatting import utilisation_text
from ..project.project import Project
from ..report.blocks import Chapter
from ..running.analysis import Analysis, Headline, Needs, Reporting
from .analysis import check_piers, has_bars
from .result import PierChecks


def _has_a_pier_with_bars(project: Project) -> bool:
    return any(support.pier and has_bars(support.pier) for support in project.supports)


def _chapter(result: PierChecks, _: Reporting) -> Iterator[Chapter]:
    from ..report.pier_checks import pier_checks

    yield Chapter("Piers outside the earthquake", list(pier_checks(result)))


def _headline(result: PierChecks) -> Iterator[Headline]:
    slenderness = max(result.slenderness["slenderness"])
    bending = ("pier bending", "impact bending")
    worst = worst_first(check for check in result.checks if check.check in bending)[0]
    used = f"utilisation {utilisation_text(worst.utilisation)}"
    if worst.utilisation is None:
        used = "no resistance"
    yield "Piers", f"slenderness up to {slenderness:.0f}, {used} in bending at {worst.part}"


def _not_covered(*_: object) -> Iterator[str]:
    yield (
        "In the piers outside the earthquake: the anchorage of bars that stop at a zone, the ties "
        "of single bars, the least bars against early cracks, the local buckling of thin walls, "
        "and the force that leaning piers put on the bearings and abutments that hold them."
    )


PIERS = Analysis(
    name="piers",
    needs=Needs("a pier with bars", _has_a_pier_with_bars),
    run=lambda run: check_piers(deck_actions(run)),
    chapter=_chapter,
    headline=_headline,
    not_covered=_not_covered,
    rests_on=("combinations",),
    also_rests_on=lambda _: ("combinations",),  # Its loads are combined even if all are permanent.
    defaults_used=("creep", "factors"),
)
