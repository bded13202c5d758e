"""What the title block says of a report's input: its files, their digests, and the changes."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, repeat
from pathlib import Path
from typing import Any

from models.core.inputs import Input
from models.io.text import FileRead
from models.sections.dxf.reader import Dxf

from ..project.project import Project
from ..project.source import Report, Source

_DIGITS = 16
"""Of a SHA-256, as printed."""
_ALSO_READ = "Also read"
_MOST_FILES = 4
"""More files than these would crowd the first page, and get a chapter of their own."""


@dataclass(frozen=True)
class Particular:
    """A line of the title block."""

    label: str
    text: str
    digest: str | None = None


@dataclass(frozen=True)
class TitleBlock:
    particulars: Sequence[Particular] = ()
    report: Report = field(default_factory=Report)
    digest: str | None = None
    """Of the input as it was used. It stands at the foot of every printed page."""

    @property
    def files_apart(self) -> list[Particular]:
        """The further files that were read, if they are too many for the first page."""
        files = [line for line in self.particulars if line.label == _ALSO_READ]
        return files if len(files) > _MOST_FILES else []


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


def _change(key: str, value: Any) -> str:
    return f"{key} = {json.dumps(value, ensure_ascii=False, default=str)}"


def _file_line(label: str, file: FileRead) -> Particular:
    return Particular(label, file.path.name, file.digest[:_DIGITS])


def _source_lines(source: Source | None) -> Iterator[Particular]:
    if source is None:
        yield Particular("File", "none: the project was built or changed in Python")
        return
    yield _file_line("File", source.file)
    if source.variant:
        yield Particular("Variant", source.variant)
    if source.changes:
        yield Particular("Changes", "; ".join(_change(*pair) for pair in source.changes))


def title_block(project: Project, files_read: Sequence[FileRead] = ()) -> TitleBlock:
    """Of one project. `files_read` are those that the analyses of its run read."""
    read = list(dict.fromkeys([*project.files_read, *files_read]))
    digest, named = _as_used(project, read)
    lines = [*_source_lines(project.source), *(_file_line(_ALSO_READ, file) for file in read)]
    seen = {file.path for file in read}
    if unseen := [path.name for path in dict.fromkeys(named) if path not in seen]:
        lines.append(Particular("Also named", f"{', '.join(unseen)} (not read in this run)"))
    lines.append(Particular("Input as used", "all values, defaults and files", digest))
    return TitleBlock(lines, project.report or Report(), digest)


def files_title_block(files_read: Sequence[FileRead]) -> TitleBlock:
    """Of a report that rests on files and on no project. The first is its main one."""
    labelled = zip(chain(["File"], repeat(_ALSO_READ)), files_read, strict=False)
    return TitleBlock([_file_line(label, file) for label, file in labelled])


def joint_title_block(blocks: Mapping[str, TitleBlock]) -> TitleBlock:
    """Of several runs, by their names. A line that only some have says which."""
    owners: dict[Particular, list[str]] = {}
    for name, block in blocks.items():
        for line in block.particulars:
            if line.label != "Variant":
                owners.setdefault(line, []).append(name)
    labels = list(dict.fromkeys(line.label for line in owners))
    lines = [
        line
        if len(names) == len(blocks)
        else replace(line, text=f"{', '.join(names)}: {line.text}")
        for line, names in sorted(owners.items(), key=lambda pair: labels.index(pair[0].label))
    ]
    reports = {block.report for block in blocks.values()}
    return TitleBlock(lines, reports.pop() if len(reports) == 1 else Report())
