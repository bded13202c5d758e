"""Reading a bridge file."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from models.core.errors import InputError, Problem, raise_if_any, suggestion
from models.core.units import shown
from models.io.text import naming, noting_reads, paths_from, read_decoded, tell

from .national_set import THIS_BRIDGE, origins
from .project import FORMAT, Project
from .source import Source
from .spelling import respelt, respelt_file
from .syntax import COMMENT_LINE, list_warnings, parsed
from .variants import merged, nested

_MOST_MEGABYTES = 5


def load(
    path: str | os.PathLike[str],
    *,
    variant: str | None = None,
    changes: Mapping[str, Any] | Iterable[tuple[str, Any]] = (),
) -> Project:
    """Read and check a bridge file. One InputError lists all that is wrong with it.

    Args:
        variant: The name of one of its `[variants]`.
        changes: Values by dotted key, such as {"seismic.q": 1.5}, applied after the variant.
    """
    changes = list(changes.items() if isinstance(changes, Mapping) else changes)
    with naming(f"{path} (variant {variant})" if variant else path), paths_from(Path(path).parent):
        with noting_reads() as read:
            tables, guesses = read_file(Path(path))
        data, problems = changed_tables(tables, variant, changes)
        try:
            project = Project(**data)
        except InputError as error:
            raise InputError([*problems, *error.problems]) from None
        raise_if_any(problems)
    for guess in guesses:
        tell(path, guess)
    for warning in project.file_warnings:  # Those of its national set.
        tell(path, warning)
    warnings = (*(f"{Path(path).name}: {guess}" for guess in guesses), *project.file_warnings)
    layers = [(Path(path).name, tables)]
    if variant is not None:
        layers.append((f'the variant "{variant}"', tables["variants"][variant]))
    layers += [("--set or changes", respelt(nested(key, value))) for key, value in changes]
    vars(project).update(file_warnings=warnings, national_origins=_origins(project, layers))
    vars(project)["source"] = Source(file=read[0], variant=variant, changes=tuple(changes))
    return project


def _origins(project: Project, layers: Iterable[tuple[str, Mapping[str, Any]]]) -> dict[str, str]:
    """Those of the national values, each of the bridge's own named by the last layer to give it."""
    last: dict[str, str] = {}
    for name, tables in layers:
        last |= origins(tables, name)
    return {
        key: last.get(key, origin) if origin == THIS_BRIDGE else origin
        for key, origin in project.national_origins.items()
    }


def variant_names(path: str | os.PathLike[str]) -> list[str]:
    with naming(path):
        variants = read_tables(Path(path)).get("variants")
    return list(variants) if isinstance(variants, dict) else []


def changed_tables(
    tables: dict[str, Any],
    variant: str | None,
    changes: Mapping[str, Any] | Iterable[tuple[str, Any]],
) -> tuple[dict[str, Any], list[Problem]]:
    """A file's tables after the variant and the changes, and those of them that do not fit."""
    data = dict(tables)
    if isinstance(data.get("format"), str):
        raise InputError(f"format is {shown(data['format'])}. Write format = {FORMAT}, unquoted.")
    if isinstance(data.get("format"), bool) or data.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"format is {shown(data['format'])}, but this version of Spanwise reads format "
            f"{FORMAT}. Write format = {FORMAT}, or upgrade Spanwise if the file is newer."
        )
    variants, problems = data.pop("variants", {}), list[Problem]()
    if not isinstance(variants, dict) or not all(isinstance(v, dict) for v in variants.values()):
        raise InputError("variants must hold one table per variant. Write [variants.NAME].")
    if variant is not None:
        if variant not in variants:
            raise InputError(f'there is no variant "{variant}". {suggestion(variant, variants)}')
        data = merged(data | {"name": f"{data['name']} ({variant})"}, variants[variant], problems)
    for key, value in changes.items() if isinstance(changes, Mapping) else changes:
        data = merged(data, respelt(nested(key, value)), problems)
    return data, problems


def read_file(path: Path) -> tuple[dict[str, Any], list[str]]:
    """Its tables, unchecked, and what had to be guessed. With no name, it is called by its stem."""
    decoded = read_decoded(path, _MOST_MEGABYTES)
    tables = respelt_file(parsed(decoded.text))
    guesses = filter(None, (decoded.warning(COMMENT_LINE), *list_warnings(decoded.text)))
    return {"name": path.stem} | tables, list(guesses)


def read_tables(path: Path) -> dict[str, Any]:
    return read_file(path)[0]
