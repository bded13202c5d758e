"""What the title block says of a report's input: its files, their digests, and the changes."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from models.core.inputs import Input
from models.io.text import FileRead
from models.sections.dxf.reader import Dxf

from ..project.project import Project

_DIGITS = 16
"""Of a SHA-256, as printed."""


@dataclass(frozen=True)
class Particular:
    """A line of the title block."""

    label: str
    text: str
    digest: str | None = None


def _plain(value: Any, digests: Mapping[Path, str], named: list[Path]) -> Any:
    """An input as JSON's types, with each file as its content. `named` gains their paths."""
    if isinstance(value, Path):
        named.append(value)
        return digests.get(value, value.name)
    if isinstance(value, Dxf):  # It may have been read long before the project was made.
        named.append(value.file)
        return [value.figure.polygon.wkb_hex, repr(value.bars)]
    if isinstance(value, Input):
        value = {key: getattr(value, key) for key in type(value).model_fields}
    if isinstance(value, Mapping):
        return {str(key): _plain(item, digests, named) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, digests, named) for item in value]
    return value


def _as_used(project: Project, read: Sequence[FileRead]) -> tuple[str, list[Path]]:
    """The digest of every value and default of a project, and the files that it names."""
    named: list[Path] = []
    tables = _plain(project, {file.path: file.digest for file in read}, named)
    del tables["report"]  # Naming the checker does not make it another calculation.
    text = json.dumps(tables, sort_keys=True, default=repr)
    return hashlib.sha256(text.encode()).hexdigest()[:_DIGITS], named


def input_digest(project: Project, files_read: Sequence[FileRead] = ()) -> str:
    """Of the input as it was used, with the content of its files, wherever those lie.

    Args:
        files_read: By the analyses of its run.
    """
    return _as_used(project, [*project.files_read, *files_read])[0]


def _change(key: str, value: Any) -> str:
    return f"{key} = {json.dumps(value, ensure_ascii=False, default=str)}"


def particulars(project: Project, files_read: Sequence[FileRead] = ()) -> Iterator[Particular]:
    """The lines on the input of one run. `files_read` are those that its analyses read."""
    if source := project.source:
        yield Particular("File", source.file.path.name, source.file.digest[:_DIGITS])
        if source.variant:
            yield Particular("Variant", source.variant)
        if source.changes:
            yield Particular("Changes", "; ".join(_change(*pair) for pair in source.changes))
    else:
        yield Particular("File", "none: the project was built or changed in Python")
    read = list(dict.fromkeys([*project.files_read, *files_read]))
    for file in read:
        yield Particular("Also read", file.path.name, file.digest[:_DIGITS])
    digest, named = _as_used(project, read)
    seen = {file.path for file in read}
    if unseen := [path.name for path in dict.fromkeys(named) if path not in seen]:
        yield Particular("Also named", f"{', '.join(unseen)} (not read in this run)")
    yield Particular("Input as used", "every value and default, and all that was read", digest)
