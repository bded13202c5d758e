"""The `bridges` command. Whatever is slow to import is imported by the command that needs it."""

import gc
import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from . import __version__

if TYPE_CHECKING:
    from .project import Project
    from .results import Results

CHECK_FAILED, BAD_INPUT, NOT_FINISHED = 1, 2, 3
DEMOS = ("launch", "viaduct")

app = typer.Typer(
    help="Spanwise: concrete bridges from the launch to the earthquake. Try 'bridges demo'.",
    epilog="Exit status: 0 finished, 1 a check failed under --strict, 2 bad input, "
    "3 an analysis could not finish.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class EngineName(StrEnum):
    numpy = "numpy"
    opensees = "opensees"


class Rank(StrEnum):
    utilisation = "utilisation"
    capacity = "capacity"


File = Annotated[Path, typer.Argument(metavar="FILE", help="The bridge file, in TOML.")]
Variant = Annotated[str | None, typer.Option(metavar="NAME", help="Apply one of its [variants].")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a value, as in seismic.q=1.5."),
]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="The folder to write to.")]
Only = Annotated[
    list[str] | None,
    typer.Option(metavar="NAMES", help="Run only these analyses, as in launch,modal."),
]
Solver = Annotated[EngineName, typer.Option(help="The solver of beams and sections.")]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Processes; by default one per core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Of a Dask cluster, in place of --jobs.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check fails.")]
Json = Annotated[bool, typer.Option("--json", help="Print the results; write no file.")]


def _version(asked: bool) -> None:
    if asked:
        print(f"Spanwise {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options that come before a command."""


def _load(file: Path, variant: str | None, settings: list[str] | None) -> "Project":
    from .changes import parse_setting
    from .loader import load

    return load(file, variant=variant, changes=[parse_setting(text) for text in settings or ()])


def _listed(option: str, text: str, kind: type, example: str) -> list[Any]:
    from models.errors import InputError

    try:
        return [kind(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f'{option} is "{text}". Give numbers, as in {example}.') from None


def _folder(file: Path, variant: str | None, kind: str) -> Path:
    from .files import slug

    return Path("-".join([file.stem, *([slug(variant)] if variant else []), kind]))


def _analysed(
    project: "Project",
    source: str,
    only: list[str] | None,
    engine: EngineName,
    jobs: int | None,
    scheduler: str | None,
) -> "Results":
    """With what did finish, if something did not."""
    from models.text import naming

    from . import runner, terminal
    from .results import IncompleteRun
    from .workers import workers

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
        print(f"{source}: {error}", file=sys.stderr)
        return error.results


@app.command()
def run(
    file: File,
    only: Only = None,
    variant: Variant = None,
    settings: Settings = None,
    engine: Solver = EngineName.numpy,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = None,
    json: Json = False,
    strict: Strict = False,
) -> None:
    """Analyse a bridge file, and write report.html, results.json and a CSV per table."""
    from .output import json_text, write_results
    from .terminal import print_summary

    results = _analysed(_load(file, variant, settings), str(file), only, engine, jobs, scheduler)
    if json:
        sys.stdout.write(json_text(results.to_dict()))
    else:
        print_summary(results)
        print(f"\nReport: {write_results(results, out or _folder(file, variant, 'results'))}\n")
    if results.failures or (strict and not results.passed):
        raise typer.Exit(NOT_FINISHED if results.failures else CHECK_FAILED)


@app.command()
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
    json: Json = False,
) -> None:
    """Run several files, or one file and its variants, and set them side by side."""
    from models.errors import InputError

    from .comparison import Comparison
    from .loader import variant_names
    from .output import json_text
    from .terminal import print_table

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
    projects = [_load(file, variant, settings) for file, variant in cases]
    runs = {
        label: _analysed(p, label, only, engine, jobs, scheduler)
        for label, p in zip(labels, projects, strict=True)
    }
    comparison = Comparison(runs)
    if json:
        sys.stdout.write(json_text(comparison.to_dict()))
    else:
        print_table(comparison.table)
        print(f"\nReport: {comparison.write(out or _folder(files[0], None, 'comparison'))}")
    if any(results.failures for results in runs.values()):
        raise typer.Exit(NOT_FINISHED)


@app.command()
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
    reports: Annotated[bool, typer.Option("--reports", help="Also one for each bridge.")] = False,
    retry: Annotated[bool, typer.Option("--retry", help="Run unfinished rows again.")] = False,
    fresh: Annotated[bool, typer.Option("--fresh", help="Run all saved rows again.")] = False,
    json: Annotated[bool, typer.Option("--json", help="Print it; write only with --out.")] = False,
    strict: Strict = False,
) -> None:
    """Run many bridges, and rank them in one table. Run it again to resume."""
    from . import terminal
    from .batches.running import run_batch
    from .changes import parse_setting
    from .output import json_text
    from .workers import workers

    folder = out or (None if json else Path("batch-results"))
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
    report = folder and result.write(folder)
    if json:
        sys.stdout.write(json_text(result.to_dict()))
    else:
        terminal.print_batch(result)
        print(f"\nReport: {report}\n")
    if result.unfinished or (strict and result.failing):
        raise typer.Exit(NOT_FINISHED if result.unfinished else CHECK_FAILED)


@app.command()
def spectrum(
    record: Annotated[Path, typer.Argument(metavar="RECORD", help="PEER, ESM, ITACA, or columns.")],
    periods: Annotated[str | None, typer.Option(metavar="0.5,1,2", help="In s.")] = None,
    damping: Annotated[float, typer.Option(metavar="RATIO", help="Of critical.")] = 0.05,
    dt: Annotated[
        float | None, typer.Option(metavar="S", help="If the file states no step.")
    ] = None,
    unit: Annotated[str | None, typer.Option(metavar="g", help="If the file states none.")] = None,
    json: Json = False,
) -> None:
    """Print the elastic response spectrum of a ground-motion record, in m and m/s²."""
    from json import dumps

    from loads.records.reading import read_record
    from loads.records.record import PERIODS

    from .terminal import print_table

    chosen = PERIODS if periods is None else _listed("--periods", periods, float, "0.5,1,2")
    motion = read_record(record, dt=dt, unit=unit)
    table = motion.spectrum(chosen, damping).to_dict()
    if json:
        print(
            dumps({"format": 1, "record": motion.to_dict(), "damping": damping, "spectrum": table})
        )
    else:
        print(
            f"{motion.name}: {len(motion.time)} points, dt = {motion.dt:g} s, peak "
            f"{motion.pga:.4g} m/s²"
        )
        print_table(
            {"period [s]": table["period"], "Sd [m]": table["Sd"], "PSa [m/s²]": table["PSa"]}
        )


@app.command("pier-tests")
def pier_tests(
    tables: Annotated[list[Path], typer.Argument(metavar="TABLE...", help="PEER's properties.")],
    numbers: Annotated[
        str | None, typer.Option(metavar="369,372", help="Only these tests.")
    ] = None,
    histories: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Files named with the number of their test.")
    ] = None,
    simulate: Annotated[bool, typer.Option(help="Simulate the tests that have a history.")] = True,
    calibrate: Annotated[
        bool, typer.Option("--calibrate", help="Fit each hinge's hysteresis.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = None,
    json: Json = False,
) -> None:
    """Predict a table of column tests, and compare the predictions with what was measured."""
    from seismic.specimens.peer import read_pier_table
    from seismic.specimens.table import pier_test_table

    from . import terminal
    from .output import json_text, write_pier_tests
    from .results import stamped
    from .workers import workers

    chosen = None if numbers is None else _listed("--numbers", numbers, int, "369,372")
    rows = [row for table in dict.fromkeys(tables) for row in read_pier_table(table, chosen)]
    with workers(jobs, scheduler) as executor, terminal.progress_bars() as progress:
        result = pier_test_table(
            rows,
            histories,
            numbers=chosen,
            simulations=simulate,
            calibrate=calibrate,
            executor=executor,
            progress=progress,
        )
    data = result.to_dict()
    if json:
        sys.stdout.write(json_text(stamped(data)))
        return
    keys = ("number", "name", "predicted_moment", "predicted_displacement", "predicted_failure")
    shown = [{key: data["specimens"][key] for key in keys}] * (len(result.rows) <= 40)
    for table in (*shown, data["accuracy"], data["classification"], data["simulation_errors"]):
        if any(table.values()):
            terminal.print_table(table)
            print()
    terminal.print_warnings(data["warnings"])
    print(f"\nReport: {write_pier_tests(result, out or _folder(tables[0], None, 'results'))}")


@app.command()
def demo(out: Out = None) -> None:
    """Run the launch and viaduct examples, and write their reports."""
    from .examples import example_path

    for name in DEMOS:
        run(example_path(name), out=(out or Path("spanwise-demo")) / name)
    print("Open the reports in a browser. 'bridges example viaduct' copies a file to start from.")


@app.command()
def example(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None, out: Out = None
) -> None:
    """List the examples, or copy one here."""
    from .examples import example_path, examples
    from .files import refuse_to_replace, write_files

    if name is None:
        for stem, path in examples().items():
            print(f"{stem:16}{path.read_text(encoding='utf-8').splitlines()[0].lstrip('#')}")
        return
    source, folder = example_path(name), out or Path()
    copy, text = folder / source.name, source.read_text(encoding="utf-8")
    if copy.exists() and not (copy.is_file() and copy.read_bytes() == text.encode()):
        refuse_to_replace([copy])
    write_files(folder, {source.name: text})
    print(f"Wrote {copy}. Next: bridges run {copy}")


@app.command()
def export(file: File, variant: Variant = None, settings: Settings = None, out: Out = None) -> None:
    """Write the generated models as stand-alone OpenSeesPy scripts."""
    from .export import export_scripts

    project = _load(file, variant, settings)
    for path in export_scripts(project, out or _folder(file, variant, "opensees")):
        print(path)


def main() -> None:
    """The entry point. It turns every error into sentences and an exit status."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    gc.set_threshold(200_000, 50)  # Imports and figures make many objects that all stay in use.
    try:
        app(prog_name="bridges")
    except Exception as error:
        from models.errors import InputError, SpanwiseError

        if os.environ.get("SPANWISE_DEBUG"):
            raise
        message = str(error)
        if not isinstance(error, SpanwiseError):
            message = (
                f"Spanwise failed unexpectedly ({type(error).__name__}: {error}). Please report "
                "this with the bridge file; SPANWISE_DEBUG=1 shows where it happened."
            )
        print(message, file=sys.stderr)
        raise SystemExit(BAD_INPUT if isinstance(error, InputError) else NOT_FINISHED) from None
