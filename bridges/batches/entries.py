"""What a batch runs: each bridge as a job that needs no disk."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from models.core.directions import Engine
from models.core.errors import InputError
from models.io.text import FileRead, located, naming, noting_reads, read_bytes

from ..project.keys import path_keys
from ..project.loader import changed_tables, read_file
from ..project.national_set import is_national_set
from ..project.source import Source


@dataclass(frozen=True)
class Entry:
    """One row of a batch: a file, and what changes in it."""

    name: str
    file: Path
    variant: str | None = None
    changes: tuple[tuple[str, Any], ...] = ()
    labels: Mapping[str, Any] = field(default_factory=dict)
    """Columns of the inventory, which the table repeats."""
    problem: str | None = None
    """Why its row of the inventory cannot be used."""


@dataclass(frozen=True)
class Job:
    """All that a worker needs."""

    tables: dict[str, Any]
    files: dict[str, bytes]
    """The content of those that the tables name, by their paths as written there."""
    only: tuple[str, ...] | None
    engine: Engine
    report: bool
    source: Source | None = None
    """For the title block of its report. It changes no result, so `digest` leaves it out."""

    @cached_property
    def digest(self) -> str:
        """Saved rows are found by it, so its recipe is part of the format of the journal."""
        files = {name: hashlib.sha256(content).hexdigest() for name, content in self.files.items()}
        parts = [self.tables, files, self.only and sorted(self.only), self.engine, self.report]
        return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()[:32]


def _is_bridge_file(path: Path) -> bool:
    return path.suffix.lower() == ".toml" and path.name[0] != "." and not is_national_set(path)


def bridge_files(paths: Iterable[Path]) -> list[Path]:
    """With each folder replaced by the bridge files in it, and none twice."""
    unique: dict[Path, Path] = {}
    for path in paths:
        files = sorted(filter(_is_bridge_file, path.iterdir())) if path.is_dir() else [path]
        if not files:
            raise InputError("holds no .toml file. Give the folder of the bridge files.", str(path))
        for file in files:
            unique.setdefault(file.resolve(), file)
    return list(unique.values())


def file_entries(files: Sequence[Path]) -> list[Entry]:
    """Each is called by its stem, or by its path where two have the same."""
    stems = Counter(file.stem for file in files)
    return [Entry(file.stem if stems[file.stem] == 1 else str(file), file) for file in files]


def _named_files(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from _named_files(item, name)
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _named_files(item, key)
    elif isinstance(value, str | Path) and key in path_keys():
        yield str(value)


class Packer:
    """Makes the jobs of one batch. A file that many of them share is read once."""

    def __init__(self, only: tuple[str, ...] | None, engine: Engine, report: bool) -> None:
        self._options = only, engine, report
        self._tables, self._content = lru_cache(8)(self._parse), lru_cache(64)(self._read)
        self.warnings: dict[str, None] = {}
        """What had to be guessed about the text of the files."""

    def _parse(self, path: Path) -> tuple[dict[str, Any], FileRead]:
        with noting_reads() as read:
            tables, warnings = read_file(path)
        self.warnings |= dict.fromkeys(f"{path}: {warning}" for warning in warnings)
        return tables, read[0]

    @staticmethod
    def _read(folder: Path, name: str) -> bytes | None:
        """None where there is no file: the check of the job's input will say so, with its key."""
        path = located(folder, name)
        with naming(path):
            return read_bytes(path) if os.path.isfile(path) else None

    def job(self, entry: Entry) -> Job:
        if entry.problem:
            raise InputError(entry.problem)
        as_read, file = self._tables(entry.file)
        tables, problems = changed_tables(as_read, entry.variant, entry.changes)
        if problems:
            raise InputError(problems)
        contents = {name: self._content(entry.file.parent, name) for name in _named_files(tables)}
        files = {name: content for name, content in contents.items() if content is not None}
        source = Source(file=file, variant=entry.variant, changes=entry.changes)
        return Job(tables, files, *self._options, source)
