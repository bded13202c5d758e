"""The `bridges` command. Whatever is slow to import is imported by the command that needs it."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from .. import __version__
from .analyses import batch, compare, run
from .console import spell_out_missing_letters
from .measurements import pier_tests, spectrum
from .options import BAD_INPUT, INTERRUPTED, NOT_FINISHED
from .tools import demo, example, export, schema, verify
from .view import view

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
for _command in (
    demo,
    example,
    view,
    run,
    compare,
    batch,
    spectrum,
    pier_tests,
    export,
    schema,
    verify,
):
    app.command()(_command)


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


def main() -> None:
    """The entry point. It turns every error into sentences and an exit status."""
    spell_out_missing_letters()
    gc.set_threshold(200_000, 50)  # Imports and figures make many objects that all stay in use.
    atexit.register(gc.freeze)  # Collecting them at the exit would only make the user wait.
    try:
        app(prog_name="bridges")
    except (SystemExit, KeyboardInterrupt) as stop:
        if isinstance(stop, SystemExit) and stop.code != INTERRUPTED:
            raise
        print("Stopped. No file is half written; a batch resumes if run again.", file=sys.stderr)
        raise SystemExit(INTERRUPTED) from None
    except Exception as error:
        from models.core.errors import InputError, SpanwiseError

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
