"""The commands that analyse bridge files."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .console import say
from .options import (
    CHECK_FAILED,
    NOT_FINISHED,
    EngineName,
    Excel,
    Explain,
    File,
    Jobs,
    Json,
    Only,
    Out,
    Rank,
    Scheduler,
    Settings,
    Solver,
    Strict,
    Variant,
    default_folder,
    destination,
    loaded,
)

if TYPE_CHECKING:
    from ..project.project import Project
    from ..running.results import Results


def _analysed(
    project: "Project",
    source: str,
    only: list[str] | None,
    engine: EngineName,
    jobs: int | None,
    scheduler: str | None,
) -> "Results":
    """With what did finish, if something did not."""
    from models.io.text import naming

    from ..running import runner
    from ..running.results import IncompleteRun
    from ..running.workers import workers
    from . import terminal

    try:
        with (
            workers(jobs, scheduler) as executor,
            naming(source),
            terminal.progress_bars() as progress,
        ):
            names = ",".join(only) if only else None
            return runner.run(
                project, names, engine=engine.value, executor=executor, progress=progress
            )
    except IncompleteRun as error:
        say(f"{source}: {error}", stream=sys.stderr)
        return error.results


def run(
    file: File,
    only: Only = None,
    variant: Variant = None,
    settings: Settings = None,
    engine: Solver = EngineName.numpy,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = None,
    excel: Excel = False,
    json: Json = False,
    strict: Strict = False,
    explain: Explain = None,
) -> None:
    """Analyse a bridge file, and write report.html, results.json and a CSV per table."""
    from models.core.errors import InputError

    from ..output.folder import json_text, write_results
    from .terminal import print_summary, print_workings

    if explain and json:
        raise InputError('--json has every working under "calculations". Leave out --explain.')
    project = loaded(file, variant, settings)
    folder = destination(None if json else out or default_folder(file, variant, "results"), excel)
    results = _analysed(project, str(file), only, engine, jobs, scheduler)
    if folder is None:
        say(json_text(results.to_dict()), end="")
    else:
        print_summary(results)
        say(f"\nReport: {write_results(results, folder, excel=excel)}\n")
        print_workings(results, explain or ())
    if results.failures or (strict and not results.passed):
        raise typer.Exit(NOT_FINISHED if results.failures else CHECK_FAILED)


def compare(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Bridge files.")],
    variants: Annotated[
        list[str] | None,
        typer.Option("--variant", metavar="NAME", help="Of one file; by default all of them."),
    ] = None,
    only: Only = None,
    settings: Settings = None,
    engine: Solver = EngineName.numpy,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = None,
    excel: Excel = False,
    json: Json = False,
) -> None:
    """Run several files, or one file and its variants, and set them side by side."""
    from models.core.errors import InputError

    from ..output.folder import json_text
    from ..project.loader import variant_names
    from ..running.comparison import Comparison
    from .terminal import print_comparison

    names = variants or (variant_names(files[0]) if len(files) == 1 else [])
    cases = [
        (file, variant)
        for file in dict.fromkeys(files)
        for variant in (None, *dict.fromkeys(names))
    ]
    if len(cases) < 2:
        raise InputError(f"{files[0]} has no variants. Give a second file, or add [variants.NAME].")
    stems = len({file.stem for file in files}) == len(set(files))
    labels = [
        (variant or "base")
        if len(set(files)) == 1
        else " ".join(filter(None, [file.stem if stems else str(file), variant]))
        for file, variant in cases
    ]
    projects = [loaded(file, variant, settings) for file, variant in cases]
    folder = destination(
        None if json else out or default_folder(files[0], None, "comparison"), excel
    )
    runs = {
        label: _analysed(p, label, only, engine, jobs, scheduler)
        for label, p in zip(labels, projects, strict=True)
    }
    comparison = Comparison(runs)
    if folder is None:
        say(json_text(comparison.to_dict()), end="")
    else:
        print_comparison(comparison)
        say(f"\nReport: {comparison.write(folder, excel=excel)}")
    if any(results.failures for results in runs.values()):
        raise typer.Exit(NOT_FINISHED)


def batch(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", help="Bridge files or folders; or one file and a CSV of changes."
        ),
    ],
    only: Only = None,
    variant: Variant = None,
    settings: Settings = None,
    engine: Solver = EngineName.numpy,
    rank: Annotated[Rank, typer.Option(help="What puts a bridge first.")] = Rank.utilisation,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Annotated[float, typer.Option(metavar="S", help="For each bridge.")] = 1800,
    out: Out = None,
    excel: Excel = False,
    reports: Annotated[bool, typer.Option("--reports", help="Also one for each bridge.")] = False,
    retry: Annotated[bool, typer.Option("--retry", help="Run unfinished rows again.")] = False,
    fresh: Annotated[bool, typer.Option("--fresh", help="Run all saved rows again.")] = False,
    json: Annotated[bool, typer.Option("--json", help="Print it; write only with --out.")] = False,
    strict: Strict = False,
) -> None:
    """Run many bridges, and rank them in one table. Run it again to resume."""
    from ..batches.running import run_batch
    from ..output.folder import json_text
    from ..project.variants import parse_setting
    from ..running.workers import workers
    from . import terminal

    folder = destination(out or (None if json else Path("batch-results")), excel)
    with workers(jobs, scheduler) as executor, terminal.progress_bars() as progress:
        result = run_batch(
            files,
            only=",".join(only) if only else None,
            variant=variant,
            changes=[parse_setting(text) for text in settings or ()],
            engine=engine.value,
            rank=rank.value,
            executor=executor,
            timeout=timeout,
            out=folder,
            reports=reports,
            retry=retry,
            fresh=fresh,
            progress=progress,
        )
    report = folder and result.write(folder, excel)
    if json:
        say(json_text(result.to_dict()), end="")
    else:
        terminal.print_batch(result)
        say(f"\nReport: {report}\n")
    if result.unfinished or (strict and result.failing):
        raise typer.Exit(NOT_FINISHED if result.unfinished else CHECK_FAILED)
