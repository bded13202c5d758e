"""Each list of ground works, as an analysis of a run."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from models.core.checks import worst_first
from models.core.errors import AnalysisError

from ..actions.declaration import deck_actions
from ..earthquake.declaration import PIER_DESIGN, seismic_study
from ..launching.declaration import LAUNCH_PRESTRESS, launch_model
from ..output.formatting import number, utilisation_text
from ..project.project import Project
from ..report.blocks import Chapter
from ..running.analysis import Analysis, Headline, Needs, Reporting, Run, shared
from . import registry
from .bridge_loads.from_deck import DeckLoads
from .bridge_loads.launch_forces import Launching
from .labels import HEADLINES, heading
from .registry import KINDS, Surroundings
from .result import GroundResult, GroundWorks

_NOT_COVERED = (
    "In the ground: consolidation over time, scour, frost, and slips that are no circles."
)


_Entry = TypeVar("_Entry")


@shared
def _launching(run: Run) -> Launching | None:
    """None without a launch, or if it has no solution. The launch's own analysis reports that."""
    if run.project.launch is None:
        return None
    try:
        model = launch_model(run)
        tendons = LAUNCH_PRESTRESS.result_if_described(run)
    except AnalysisError:
        return None
    return Launching(model=model, prestress=tendons.secondary if tendons else None)


@shared
def _surroundings(run: Run) -> Surroundings:
    project = run.project

    def deck_loads(support: str) -> DeckLoads:
        index = project.bridge.names.index(support)
        return DeckLoads(
            index=index,
            actions=deck_actions(run),
            code=project.eurocode,
            study=seismic_study(run) if project.seismic else None,
            is_launched=project.launch is not None,
            launching=_launching(run),
            described_cap=project.supports[index].cap if project.supports else None,
        )

    return Surroundings(
        eurocode=project.eurocode,
        seismic=project.seismic,
        deck_loads=deck_loads,
        progress=run.progress,
    )


def _sources_of_loads(project: Project, works: Sequence[object]) -> Iterator[str]:
    """The analyses that load those of the works that carry a support."""
    if not any(getattr(work, "support", None) for work in works):
        return
    yield "combinations"  # The loads are combined even if they are all permanent.
    if project.launch:
        yield "launch"
    if project.seismic:
        yield "response_spectrum"
    if PIER_DESIGN.is_described(project):
        yield "pier_design"


def _figure(value: float) -> str:
    return number(value) if abs(value) >= 1000 else f"{value:.4g}"


def _main_figures(work: GroundResult) -> Iterator[str]:
    """The worst of each main value over the cases, and the worst check."""
    has_signless_moment = any("M_abs" in row for row in work.rows)
    for key in HEADLINES:
        values = [row[key] for row in work.rows if row.get(key) is not None]
        if not values or (key == "M_max" and has_signless_moment):
            continue
        is_safety_factor = key.startswith("F_")
        worst = min(values) if is_safety_factor else max(values)
        label, scale = heading(key, work.labels)
        name, _, unit = label.rstrip("]").partition(" [")
        yield f"{name} {_figure(scale * worst)} {unit}".strip()
    ultimate = [check for check in work.checks if check.case != "detailing"]
    for check in worst_first(ultimate)[:1]:
        if check.utilisation is None:
            yield f"{check.check} has no capacity"
        else:
            yield f"{check.check}, utilisation {utilisation_text(check.utilisation)}"


def _headline(works: GroundWorks) -> Iterator[Headline]:
    for work in works:
        yield work.name, "; ".join(_main_figures(work))


def _declared(
    kind: str, entries: Callable[[Project], Sequence[object]], analyse: Callable[[Run], GroundWorks]
) -> Analysis[GroundWorks]:
    """The analysis of one list of the bridge file, with a chapter for each of its `entries`."""

    def chapters(works: GroundWorks, _: Reporting) -> Iterator[Chapter]:
        from ..report.ground import ground_work

        for work in works:
            yield Chapter(f"{KINDS[kind]}: {work.name}", list(ground_work(work)))

    return Analysis(
        name=kind,
        needs=Needs(f"a [{kind}] table", entries),
        run=analyse,
        chapter=chapters,
        headline=_headline,
        not_covered=lambda *_: [_NOT_COVERED],
        also_rests_on=lambda project: _sources_of_loads(project, entries(project)),
        more_json=lambda works: [(f"{kind}_details", [work.details() for work in works])],
    )


def _independent(
    kind: str,
    entries: Callable[[Project], Sequence[_Entry]],
    design: Callable[[Sequence[_Entry], Surroundings], GroundWorks],
) -> Analysis[GroundWorks]:
    """That of a list whose works need no other list."""
    return _declared(kind, entries, lambda run: design(entries(run.project), _surroundings(run)))


def _embedded_walls(run: Run) -> GroundWorks:
    project = run.project
    return registry.embedded_walls(
        project.embedded_walls, _surroundings(run), anchors=project.anchors
    )


def _anchors(run: Run) -> GroundWorks:
    project = run.project
    holds_a_wall = any(anchor.wall for anchor in project.anchors)
    return registry.anchors(
        project.anchors,
        _surroundings(run),
        walls=project.embedded_walls,
        designed=EMBEDDED_WALLS.result(run) if holds_a_wall else None,
    )


EARTH_PRESSURES = _independent(
    "earth_pressures", lambda project: project.earth_pressures, registry.earth_pressures
)
FOOTINGS = _independent("footings", lambda project: project.footings, registry.footings)
RETAINING_WALLS = _independent(
    "retaining_walls", lambda project: project.retaining_walls, registry.retaining_walls
)
EMBEDDED_WALLS = _declared(
    "embedded_walls", lambda project: project.embedded_walls, _embedded_walls
)
ANCHORS = _declared("anchors", lambda project: project.anchors, _anchors)
PILES = _independent("piles", lambda project: project.piles, registry.piles)
LAB_TESTS = _independent("lab_tests", lambda project: project.lab_tests, registry.lab_tests)
SLOPES = _independent("slopes", lambda project: project.slopes, registry.slopes)
GRS_ABUTMENTS = _independent(
    "grs_abutments", lambda project: project.grs_abutments, registry.grs_abutments
)
STAGED_WALLS = _independent(
    "staged_walls", lambda project: project.staged_walls, registry.staged_walls
)
