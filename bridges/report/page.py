"""Putting the chapters together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from models.core.tables import Table

from ..output.summary import failures, headlines, verdict
from ..running.analyses import ANALYSES
from ..running.analysis import Reporting
from ..running.results import Results
from ..verdict.parts import parts_of
from ..verdict.unchecked import by_part, by_reason
from .blocks import Chapter
from .check_tables import check_tables, self_checks
from .conflicts import two_standards
from .families import Family, Placed, families, placed_checks
from .listing import input_listing
from .matrix import matrices
from .not_covered import not_covered, unchecked_reasons
from .structure import structure
from .template import framed, page
from .title_block import title_block
from .workings import lacks_working, workings


def _order_of_chapters() -> list[str]:
    """The names of the analyses as listed, but for those that declare a `chapter_after`."""
    order = list(ANALYSES)
    for name, analysis in ANALYSES.items():
        if analysis.chapter_after:
            order.remove(name)
            order.insert(order.index(analysis.chapter_after) + 1, name)
    return order


def _with_checks(chapters: Sequence[Chapter], checks: Sequence[Placed]) -> Iterator[Chapter]:
    """The chapters of one analysis. A check goes to the one named for its part, or the first."""
    named = {chapter.title.partition(": ")[2]: index for index, chapter in enumerate(chapters)}
    for index, chapter in enumerate(chapters):
        own = [placed.check for placed in checks if named.get(placed.part, 0) == index]
        yield replace(chapter, checks=own)


def _chapters(
    results: Results, reporting: Reporting, checks: Sequence[Placed], grouped: Sequence[Family]
) -> Iterator[Chapter]:
    if blocks := list(structure(results.project, results.sections)):
        yield Chapter("The structure as understood", blocks)
    if checks:
        yield Chapter("Checks", list(check_tables(grouped)))
    if results.unchecked:
        reasons = unchecked_reasons(by_reason(results.unchecked))
        yield Chapter("Not checked", [reasons], anchor="not-checked")
    finished = results.by_analysis
    for name in _order_of_chapters():
        if name in finished:
            chapters = list(ANALYSES[name].chapter(finished[name], reporting))
            yield from _with_checks(chapters, [p for p in checks if p.analysis == name])
    if results.residuals:
        yield Chapter("Checks of the calculation", list(self_checks(results.residuals)))


def report_html(results: Results) -> str:
    """The report, as one page that needs no other file."""
    return render(results, results.to_dict())


def notebook_html(results: Results) -> str:
    """The report as a notebook shows it."""
    return framed(report_html(results))


def render(results: Results, data: Table) -> str:
    """The report as HTML. `data` is `results.to_dict()`."""
    project = results.project
    reporting = Reporting(project=project, finished=results.by_analysis.keys(), data=data)
    used = {table for name in reporting.finished for table in ANALYSES[name].defaults_used}
    unused = {"creep", "factors"} - used
    status, sentence = verdict(results)
    checks, grouped = placed_checks(results), families(results)
    return page(
        title=project.name,
        names=[part.name for part in parts_of(project)],
        title_block=title_block(project, results.files_read),
        engine=results.engine,
        status=status,
        verdict=sentence,
        unchecked=by_part(results.unchecked),
        matrices=[matrix for family in grouped for matrix in matrices(family, project)],
        failures=failures(results),
        standards=two_standards(results, checks),
        warnings=results.warnings,
        headlines=list(headlines(results)),
        chapters=list(_chapters(results, reporting, checks, grouped)),
        listing=input_listing(project, unused, results=results),
        not_covered=not_covered(results, reporting),
        workings=workings(checks),
        unworked=[check.id for check in results.checks if lacks_working(check)],
    )
