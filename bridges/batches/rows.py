"""A worker's side: from one job to its row of the table."""

import re
from dataclasses import dataclass
from typing import Any

from models.core.errors import AnalysisError, InputError
from models.core.tables import to_json_types
from models.io.text import carried

from .. import __version__
from ..output.files import Files
from ..output.folder import result_files
from ..project.project import Project
from ..running.comparison import NO_CAPACITY, key_figures
from ..running.results import IncompleteRun, Results
from ..running.runner import run
from ..verdict.unchecked import parts_by_limit_state
from .entries import Job

FINISHED, NOT_FINISHED, REFUSED = "finished", "not finished", "refused"
CRASHED, TIMED_OUT = "crashed", "timed out"
Row = dict[str, Any]


@dataclass(frozen=True)
class Answer:
    row: Row
    files: Files
    """Those of the bridge's own report, if it was asked for."""


def without_result(status: str, reason: object) -> Row:
    return {"status": status, "reason": " ".join(str(reason).splitlines()), "version": __version__}


def verdict_of(row: Row) -> str:
    """A row with no result, or one saved by a version without verdicts, proves no pass."""
    return row.get("verdict") or ("fail" if row.get("failed_checks") else "incomplete")


def _steady(value: Any) -> Any:
    """To eight digits. The last ones depend on what the eigenvalue solver has done before."""
    return float(f"{value:.8g}") if isinstance(value, float) else value


def _row(results: Results) -> Row:
    checks, assessment = results.checks, results.assessment
    row: Row = {
        "status": NOT_FINISHED if results.failures else FINISHED,
        "reason": " ".join(dict.fromkeys(results.failures.values())) or None,
        "version": __version__,
        "checks": len(checks),
        "failed_checks": sum(not check.passed for check in checks),
        "warnings": results.warnings,
        "verdict": results.verdict,
        "unchecked": parts_by_limit_state(results.unchecked),
    }
    if checks:
        row |= {key: getattr(checks[0], key) for key in ("utilisation", "check", "part", "case")}
        row["passed"] = results.passed
        empty = dict.fromkeys(check.check for check in checks if check.utilisation is None)
        row["without_capacity"] = ", ".join(empty) or None
    if assessment:
        weakest = min(
            map(assessment.governing, assessment.demands),
            key=lambda part: part.ag / assessment.demands[part.limit_state],
        )
        row["capacity"] = weakest.ag / assessment.demands[weakest.limit_state]
        row["capacity_by"] = f"{weakest.limit_state}: {weakest.mode} of {weakest.part}"
    row["figures"] = {
        re.sub(r"\W+", "_", name): [unit, None if value == NO_CAPACITY else _steady(value)]
        for name, unit, value in key_figures(results)
    }
    return to_json_types({key: _steady(value) for key, value in row.items()})


def answer_to(job: Job) -> Answer:
    try:
        with carried(job.files):
            project = Project(**job.tables)
            vars(project)["source"] = job.source
            try:
                results = run(project, job.only, engine=job.engine)
            except IncompleteRun as error:
                results = error.results
            return Answer(_row(results), result_files(results) if job.report else {})
    except InputError as error:
        return Answer(without_result(REFUSED, error), {})
    except AnalysisError as error:
        return Answer(without_result(NOT_FINISHED, error), {})
