"""Running the analyses that a project describes."""

from collections.abc import Collection, Iterable
from concurrent.futures import Executor
from contextlib import suppress

from models.core.directions import Engine, check_engine
from models.core.errors import AnalysisError
from models.core.progress import Progress, tracked
from models.io.text import noting_reads

from ..project.project import Project
from .analyses import ANALYSES
from .analysis import Run
from .results import IncompleteRun, Results
from .selection import NEEDS, chosen, rested_on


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
        engine: "opensees" solves the structural model, beams and sections with OpenSees too.
        executor: Any, to share the time histories among; each runs in a process of its own.
        progress: Called with a label, the work done and the total.
    """
    check_engine(engine)
    job = Run(project=project, engine=engine, progress=progress, executor=executor)
    finished: dict[str, object] = {}
    failures: dict[str, str] = {}
    with noting_reads() as files_read:
        for name in tracked(chosen(project, only), "Analyses", progress):
            try:
                finished[name] = ANALYSES[name].result(job)
            except AnalysisError as error:
                failures[name] = str(error)
        rested = _results_rested_on(job, finished)
    for name, result in finished.items():
        if reason := ANALYSES[name].stopped_short(result):
            failures[name] = reason

    underlying = []
    for name, result in rested.items():
        if name in NEEDS:
            underlying.append(result)
        else:
            finished[name] = result
    results = Results(
        project=project,
        engine=engine,
        failures=failures,
        files_read=tuple(files_read),
        underlying=(*underlying, *job.models),
        **finished,  # type: ignore[arg-type]  # `result_of` holds each field to its analysis.
    )
    if failures:
        raise IncompleteRun(results)
    return results


def _results_rested_on(job: Run, finished: Collection[str]) -> dict[str, object]:
    """By name, the results that the finished analyses rest on and that nobody asked for."""
    results = {}
    for name in rested_on(job.project, finished):
        if name not in finished:
            with suppress(AnalysisError):  # Then nothing that finished has used it.
                results[name] = ANALYSES[name].result(job)
    return results
