"""Reading text files as people save them, and the paths that a bridge file names."""

import codecs
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from .errors import InputError
from .units import shown

_folder: ContextVar[Path] = ContextVar("folder", default=Path())
_carried: ContextVar[dict[Path, bytes] | None] = ContextVar("carried", default=None)


@contextmanager
def carried(files: Mapping[str, bytes]) -> Iterator[None]:
    """Let these contents stand for the disk in the block, for a worker that does not share it."""
    token = _carried.set({Path(name): content for name, content in files.items()})
    try:
        yield
    finally:
        _carried.reset(token)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Every input file is read through this."""
    if (files := _carried.get()) is not None:
        return files[Path(path)]
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}). Check the path.") from None


def read_text(path: str | os.PathLike[str]) -> str:
    """UTF-8 or UTF-16, or else the Western code page of Windows; with plain line ends."""
    raw = read_bytes(path)
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp1252"):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return re.sub(r"\r*\n|\r", "\n", text)
    raise InputError("is not text. Save it as UTF-8.")


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put a file's name before the errors of the block that have none yet."""
    try:
        yield
    except InputError as error:
        raise InputError(error.problems, error.source or str(source)) from None


@contextmanager
def paths_from(folder: Path) -> Iterator[None]:
    """Let the paths of the inputs that are created in the block count from this folder."""
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def _existing(value: Any) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise ValueError(f"is {shown(value)}. Give the path of a file, in quotes.")
    files = _carried.get()
    path = (_folder.get() / value).absolute() if files is None else Path(value)
    if not (path.is_file() if files is None else path in files):
        raise ValueError(f'is "{value}", which is no file. Give its path from the bridge file.')
    return path


FilePath = Annotated[Path, BeforeValidator(_existing)]
