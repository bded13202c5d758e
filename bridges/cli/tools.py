"""The commands for getting started, and for checking Spanwise itself."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from .analyses import run
from .console import say
from .options import (
    CHECK_FAILED,
    File,
    Json,
    Out,
    Settings,
    Variant,
    default_folder,
    loaded,
)

DEMOS = ("launch", "viaduct")


def demo(out: Out = None) -> None:
    """Run the launch and viaduct examples, and write their reports."""
    from ..examples import example_path

    for name in DEMOS:
        run(example_path(name), out=(out or Path("spanwise-demo")) / name)
    say("Open the reports in a browser. 'bridges example viaduct' copies a file to start from.")


def example(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None, out: Out = None
) -> None:
    """List the examples, or copy one here."""
    from ..examples import example_path, examples
    from ..output.files import write_new

    if name is None:
        for stem, path in examples().items():
            say(f"{stem:16}{path.read_text(encoding='utf-8').splitlines()[0].lstrip('#')}")
        return
    source = example_path(name)
    write_new(copy := (out or Path()) / source.name, source.read_text(encoding="utf-8"))
    say(f"Wrote {copy}. Next: bridges run {copy}")


def export(file: File, variant: Variant = None, settings: Settings = None, out: Out = None) -> None:
    """Write the generated models as stand-alone OpenSeesPy scripts."""
    from ..output.export import export_scripts
    from .terminal import print_warnings

    project = loaded(file, variant, settings)
    for path in export_scripts(project, out or default_folder(file, variant, "opensees")):
        say(str(path))
    print_warnings(project.file_warnings, stream=sys.stderr)


def schema(
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it there; by default print it.")
    ] = None,
) -> None:
    """Give the JSON Schema of the bridge file, with which an editor completes and checks it."""
    from ..output.schema_file import write_schema
    from ..project.schema import schema_text

    if out is None:
        say(schema_text(), end="")
    else:
        write_schema(out)
        say(f"Wrote {out}. Start a bridge file beside it with the line: #:schema ./{out.name}")


def verify(
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[SOURCE]...", help="By default all of them.")
    ] = None,
    json: Json = False,
) -> None:
    """Recompute the published cases, and print each value beside ours. Exits with 1 on a miss."""
    from ..output.folder import json_text
    from ..verification import run as verification
    from .terminal import progress_bars

    with progress_bars() as progress:
        result = verification.verify(sources or None, progress=progress)
    say(json_text(result.to_dict()) if json else "\n".join([*result.lines(), ""]), end="")
    if not result.passed:
        raise typer.Exit(CHECK_FAILED)
