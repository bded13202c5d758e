"""The options that several commands share, and what they stand for."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from ..project.project import Project

CHECK_FAILED, BAD_INPUT, NOT_FINISHED, INTERRUPTED = 1, 2, 3, 130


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
Explain = Annotated[
    list[str] | None,
    typer.Option(metavar="WHAT", help="Print the working of a check: its id, kind or part."),
]
Excel = Annotated[bool, typer.Option("--excel", help="Also write all tables as results.xlsx.")]


def loaded(file: Path, variant: str | None, settings: list[str] | None) -> "Project":
    from ..project.loader import load
    from ..project.variants import parse_setting

    return load(file, variant=variant, changes=[parse_setting(text) for text in settings or ()])


def numbers_in(option: str, text: str, kind: type, example: str) -> list[Any]:
    from models.core.errors import InputError

    try:
        return [kind(word) for word in text.split(",")]
    except ValueError:
        raise InputError(f'{option} is "{text}". Give numbers, as in {example}.') from None


def default_folder(file: Path, variant: str | None, kind: str) -> Path:
    from ..output.files import slug

    return Path("-".join([file.stem, *([slug(variant)] if variant else []), kind]))


def destination(folder: Path | None, excel: bool) -> Path | None:
    """Checked before the work starts. None if nothing is to be written."""
    from models.core.errors import InputError

    from ..output.folder import check_folder

    if folder:
        check_folder(folder, excel)
    elif excel:
        raise InputError("--json writes no file, so --excel has no use. Leave out one of them.")
    return folder
