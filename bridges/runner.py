"""Running the analyses that a project describes."""

from collections.abc import Iterable
from concurrent.futures import Executor
from functools import cached_property, reduce
from itertools import pairwise
from typing import Any

import numpy as np

from loads.traffic.effects import TrafficEffects
from loads.traffic.envelopes import envelopes_on
from models.curvature.analysis import moment_curvature
from models.directions import Engine, check_engine
from models.errors import AnalysisError, InputError, Problem, refuse, suggestion
from models.girder import Girder
from models.permanent import permanent_forces
from models.progress import Progress, tracked
from seismic.fundamental import fundamental_mode_of
from seismic.specimens.comparison import pier_test
from seismic.study import SeismicStudy

from .design.actions import DeckActions
from .design.analysis import design_deck
from .design.combined import bearing_schedule, combinations_of
from .ground.from_deck import DeckLoads
from .ground.works import KINDS, GroundRun
from .launching.analysis import envelope_of
from .launching.model import LaunchModel
from .launching.search import nose_study
from .launching.tendons import tendons_of
from .prestress.analysis import prestress_on, tendon_ends
from .project import Project
from .results import IncompleteRun, Results
from .transverse.analysis import transverse_forces

_ACTIONS = (
    "traffic",
    "tendons",
    "settlement",
    "has_gradient",
    "wind",
    "bearing_replacement",
    "design",
)
ANALYSES = {
    "permanent": ("deck",),
    "launch": ("launch",),
    "launch_prestress": ("launch.prestress",),
    "nose_study": ("launch.search",),
    "traffic": ("traffic",),
    "prestress": ("tendons",),
    "combinations": _ACTIONS,
    "bearings": _ACTIONS,
    "design": ("design", "can_be_checked"),
    "transverse": ("transverse",),
    "moment_curvature": ("moment_curvature",),
    "pier_tests": ("pier_tests",),
    "modal": ("seismic",),
    "response_spectrum": ("seismic",),
    "fundamental_mode": ("seismic",),
    "pier_design": ("has_piers_to_check",),
    "movements": ("has_movements_to_check",),
    "pushover": ("pushover", "assessment"),
    "assessment": ("assessment",),
    "time_history": ("time_history",),
    **{kind: (kind,) for kind in KINDS},
}
"""Each analysis in the order of running, with the tables of which one switches it on."""
_SEISMIC = list(ANALYSES)[list(ANALYSES).index("modal") : list(ANALYSES).index("time_history") + 1]


class _Run:
    """One property per analysis, and the intermediate results that they share."""

    def __init__(
        self,
        project: Any,
        engine: Engine,
        progress: Progress | None,
        executor: Executor | None = None,
    ) -> None:
        self.project, self.engine = project, engine
        self.progress, self.executor = progress, executor

    @cached_property
    def permanent(self) -> Any:
        return permanent_forces(self.project.bridge, engine=self.engine)

    @cached_property
    def launch_model(self) -> LaunchModel:
        return LaunchModel(self.project.deck, self.project.launch, self.engine, self.progress)

    @cached_property
    def launch(self) -> Any:
        tendons = self.launch_prestress
        return envelope_of(self.launch_model, self.project.factors, tendons and tendons.secondary)

    @cached_property
    def launch_prestress(self) -> Any:
        p = self.project
        return p.launch and p.launch.prestress and tendons_of(self.launch_model, p.eurocode)

    @cached_property
    def nose_study(self) -> Any:
        p = self.project
        return nose_study(p.deck, p.launch, engine=self.engine, progress=self.progress)

    @cached_property
    def traffic_effects(self) -> TrafficEffects:
        p, launch = self.project, self.project.launch
        marks = tendon_ends(p.tendons)
        marks += [
            x
            for steel in (p.design.reinforcement if p.design else ())
            for x in (steel.start, steel.end)
        ]
        zones = launch.prestress.zones if launch and launch.prestress else ()
        marks += [p.deck.length - zone.end for zone in zones if zone.end]
        for start, end in pairwise(p.deck.support_positions if p.design or p.tendons else ()):
            if p.deck.station_spacing > (end - start) / 25:  # The checks must not miss a peak.
                marks += list(np.linspace(start, end, 31)[1:-1])
        return TrafficEffects(Girder(p.deck, self.engine, filter(None, marks)))

    @cached_property
    def traffic(self) -> Any:
        return envelopes_on(self.traffic_effects, self.project.traffic)

    @cached_property
    def prestress(self) -> Any:
        p, tendons = self.project, self.launch_prestress
        earlier = tendons.groups if tendons and tendons.settings.in_service else ()
        if p.tendons or earlier:
            return prestress_on(self.traffic_effects.girder, p.tendons, p.creep, earlier)
        return None

    @cached_property
    def actions(self) -> DeckActions:
        return DeckActions(self.project, self.traffic_effects, self.prestress)

    @cached_property
    def combinations(self) -> Any:
        return combinations_of(self.actions, self.permanent)

    @cached_property
    def bearings(self) -> Any:
        return bearing_schedule(self.actions)

    @cached_property
    def design(self) -> Any:
        return design_deck(
            self.actions, self.project.launch and self.launch_model, self.launch_prestress
        )

    @cached_property
    def transverse(self) -> Any:
        return transverse_forces(self.project, self.progress)

    @cached_property
    def moment_curvature(self) -> Any:
        return tuple(
            moment_curvature(c.section, c.N, c.direction, sense=c.sense, engine=self.engine)
            for c in tracked(self.project.moment_curvature, "Moment-curvature", self.progress)
        )

    @cached_property
    def pier_tests(self) -> Any:
        specimens = tracked(self.project.pier_tests, "Pier tests", self.progress)
        return tuple(pier_test(specimen, engine=self.engine) for specimen in specimens)

    @cached_property
    def study(self) -> SeismicStudy:
        p = self.project
        return SeismicStudy(
            p.bridge,
            p.seismic,
            p.eurocode,
            self.engine,
            self.progress,
            lambda: self.actions.slow_movements(),
        )

    @cached_property
    def modal(self) -> Any:
        return self.study.model.modes

    @cached_property
    def response_spectrum(self) -> Any:
        return self.study.response

    @cached_property
    def fundamental_mode(self) -> Any:
        return fundamental_mode_of(self.study.model)

    @cached_property
    def pier_design(self) -> Any:
        return self.study.pier_design

    @cached_property
    def movements(self) -> Any:
        return self.study.movements

    @cached_property
    def pushover(self) -> Any:
        return tuple(self.study.pushovers(self.project.pushover))

    @cached_property
    def assessment(self) -> Any:
        return self.study.assessment(self.project.assessment, self.pushover)

    @cached_property
    def time_history(self) -> Any:
        p = self.project
        return self.study.time_history(p.time_history, p.assessment, self.executor)

    @cached_property
    def ground(self) -> GroundRun:
        p = self.project

        def deck_loads(support: str) -> DeckLoads:
            study = self.study if p.seismic else None
            return DeckLoads(
                p.bridge.names.index(support), self.actions, self.permanent, study, p.eurocode
            )

        return GroundRun(p, deck_loads, self.progress)


def described(project: Project) -> list[str]:
    def has(path: str) -> bool:
        return bool(
            reduce(lambda table, key: table and getattr(table, key), path.split("."), project)
        )

    return [name for name, tables in ANALYSES.items() if any(map(has, tables))]


def _needs(analysis: str) -> str:
    return {
        "pier_design": "a [seismic] table and a pier with bars",
        "movements": "a [seismic] table and a joint, pads or a travel",
    }.get(analysis, f"a [{ANALYSES[analysis][0]}] table")


def analysis_names(only: Iterable[str] | str) -> list[str]:
    names = [name.strip() for name in (only.split(",") if isinstance(only, str) else only)]
    known = ["sections", *ANALYSES]
    refuse(
        Problem("--only", f'names "{name}", which is no analysis. {suggestion(name, known)}')
        for name in names
        if name not in known
    )
    return names


def chosen(project: Project, only: Iterable[str] | str | None) -> list[str]:
    """The analyses to run. Asking for one that the project does not describe is an error."""
    possible = described(project)
    if only is None:
        if not possible and not project.sections:
            raise InputError("describes nothing. Add a [deck] or a section: see 'bridges example'.")
        return possible
    names = analysis_names(only)
    refuse(
        Problem("--only", f'names "{name}", which needs {_needs(name)}. Add that.')
        for name in names
        if name not in ("sections", *possible)
    )
    return [name for name in possible if name in names]


def run(
    project: Project,
    only: Iterable[str] | str | None = None,
    *,
    engine: Engine = "numpy",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Results:
    """Run every analysis that the project describes, or `only` those named.

    If one cannot finish, the others still run, and IncompleteRun then carries their results.

    Args:
        engine: "opensees" solves beams and sections with generated models too.
        executor: Any, to share the time histories among; each runs in a process of its own.
        progress: Called with a label, the work done and the total.
    """
    check_engine(engine)
    job, parts, failures = _Run(project, engine, progress, executor), dict[str, Any](), {}
    for name in tracked(chosen(project, only), "Analyses", progress):
        try:
            parts[name] = job.ground.works(name) if name in KINDS else getattr(job, name)
        except AnalysisError as error:
            failures[name] = str(error)
    if "study" in vars(job) and parts.keys() & set(_SEISMIC):
        parts["seismic_model"] = job.study.model
    if stuck := [p.name for p in parts.get("pushover", ()) if p.beyond_curve and not p.converged]:
        failures["pushover"] = (
            f"Pushover ({'; '.join(stuck)}) stopped converging short of its target. Look at the "
            "curve for a sudden loss of strength, and try another pattern."
        )
    results = Results(project=project, engine=engine, failures=failures, **parts)
    if failures:
        raise IncompleteRun(results)
    return results
