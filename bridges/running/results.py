"""Everything that one run found."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, Protocol, TypeVar, cast

from models.core.checks import (
    Check,
    Residual,
    Unchecked,
    check_table,
    step_table,
    unchecked_table,
    worst_first,
)
from models.core.errors import AnalysisError
from models.core.notebook import NotebookDisplay
from models.core.tables import Table, columns, data_frame, to_json_types
from models.io.text import FileRead

from .. import __version__
from ..geotechnics.result import GroundWorks
from ..project.project import FORMAT, Project
from ..verdict.unchecked import in_order_of_parts, unchecked_limit_states
from .analyses import ANALYSES, AnalysisResults
from .selection import described

if TYPE_CHECKING:
    import pandas as pd

PROGRAM = "Spanwise"
Verdict = Literal["pass", "incomplete", "fail"]
T = TypeVar("T")


class _Result(Protocol):
    def to_dict(self) -> Table: ...


def _items(results: Iterable[object]) -> Iterator[object]:
    """The results one by one, with those that are tuples unpacked."""
    for result in results:
        yield from result if isinstance(result, tuple) else [result]


def _gathered(results: Iterable[object], attribute: str, kind: type[T]) -> list[T]:
    """The entries of one attribute, such as "checks", from all the results that have it."""
    return [entry for item in _items(results) for entry in getattr(item, attribute, ())]


def _as_json(result: object) -> Table | list[Table]:
    tables = [cast(_Result, item).to_dict() for item in _items([result])]
    return tables if isinstance(result, tuple) else tables[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class Results(AnalysisResults, NotebookDisplay):
    """An analysis that was not run is None, or an empty tuple."""

    project: Project
    engine: str
    failures: dict[str, str] = field(default_factory=dict)
    """Why each analysis that could not finish stopped."""
    underlying: tuple[object, ...] = field(default=(), repr=False)
    """Models and results that those above rest on. They pass on their warnings, and what they
    leave unchecked."""
    files_read: tuple[FileRead, ...] = field(default=(), repr=False)
    """Those that the analyses read, such as records, each with its digest."""

    @property
    def by_analysis(self) -> dict[str, object]:
        """The result of each analysis that gave one, in the order of running."""
        return {name: result for name in ANALYSES if (result := getattr(self, name))}

    @property
    def _with_underlying(self) -> list[object]:
        return [*self.by_analysis.values(), *self.underlying]

    @property
    def checks_by_analysis(self) -> dict[str, list[Check]]:
        """For each analysis that gave a result."""
        return {
            name: _gathered([result], "checks", Check) for name, result in self.by_analysis.items()
        }

    @cached_property
    def _numbered_checks(self) -> tuple[Check, ...]:
        checks = worst_first(dict.fromkeys(_gathered(self.by_analysis.values(), "checks", Check)))
        return tuple(replace(check, id=f"C{number}") for number, check in enumerate(checks, 1))

    @property
    def checks(self) -> list[Check]:
        """The worst first, each with its `id`."""
        return list(self._numbered_checks)

    @property
    def calculations(self) -> list[Table]:
        """For each check, its `id` and the table of its `steps`."""
        return [{"id": check.id, "steps": step_table(check.steps)} for check in self.checks]

    @property
    def passed(self) -> bool:
        """Whether every analysis finished and no check failed. See also `verdict`."""
        return not self.failures and all(check.passed for check in self.checks)

    @cached_property
    def unchecked(self) -> list[Unchecked]:
        """What the file describes and loads, and this run did not check."""
        checks = self.checks_by_analysis
        missing = {
            name: f'"{name}" did not finish.'
            if name in self.failures
            else f'"{name}" was not run. Add it to --only, or leave that option out.'
            for name in described(self.project)
            if name not in checks
        }
        standing = unchecked_limit_states(self.project, checks, missing)
        reported = _gathered(self._with_underlying, "unchecked", Unchecked)
        return in_order_of_parts(self.project, [*standing, *reported])

    @property
    def verdict(self) -> Verdict:
        """A failed check outweighs all. A pass needs every analysis to have finished, and nothing
        to be unchecked."""
        if not all(check.passed for check in self.checks):
            return "fail"
        return "incomplete" if self.failures or self.unchecked else "pass"

    @property
    def residuals(self) -> list[Residual]:
        return _gathered(self.by_analysis.values(), "residuals", Residual)

    @property
    def warnings(self) -> list[str]:
        project = self.project
        warnings = [f"Not finished: {why}" for why in self.failures.values()]
        warnings += project.file_warnings
        warnings += _gathered(project.all_sections.values(), "warnings", str)
        warnings += _gathered(self._with_underlying, "warnings", str)
        return list(dict.fromkeys(warnings))

    @property
    def ground_works(self) -> dict[str, GroundWorks]:
        results = self.by_analysis.items()
        return {name: result for name, result in results if isinstance(result, GroundWorks)}

    @property
    def sections(self) -> Table:
        sections = self.project.all_sections
        properties = [section.properties for section in sections.values()]
        return {
            "name": list(sections),
            **columns(properties, ("A", "centroid", "depth", "Iy", "Iz")),
            "J": [section.torsion_constant for section in sections.values()],
        }

    def to_frame(self) -> "pd.DataFrame":
        """The checks, the worst first."""
        return data_frame(check_table(self.checks))

    def _repr_html_(self) -> str:
        from ..report.page import notebook_html

        return notebook_html(self)

    def to_dict(self) -> Table:
        """The content of results.json."""
        data: Table = {
            "name": self.project.name,
            "engine": self.engine,
            "verdict": self.verdict,
            "unchecked": unchecked_table(self.unchecked),
            "failures": self.failures,
            "warnings": self.warnings,
            "checks": check_table(self.checks),
            "calculations": self.calculations,
            "self_checks": columns(self.residuals, ("analysis", "condition", "error", "limit")),
            "sections": self.sections,
        }
        data = stamped(to_json_types(data))
        for name, result in self.by_analysis.items():
            data[name] = _as_json(result)
            data.update(ANALYSES[name].more_json(result))
        return data


def stamped(data: Table) -> Table:
    """With what made it."""
    return {"format": FORMAT, "program": PROGRAM, "version": __version__} | data


class IncompleteRun(AnalysisError):
    """Some analyses could not finish. `results` holds those that did."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.results = results

    def __str__(self) -> str:
        return "\n".join(dict.fromkeys(self.results.failures.values()))
