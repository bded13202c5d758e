"""Reading text files as people save them, and the paths that a bridge file names."""

import hashlib
import logging
import os
import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from pathlib import Path, PureWindowsPath
from typing import Annotated, Any

from pydantic import BeforeValidator

from ..core.errors import InputError
from ..core.units import shown
from .decoding import Decoded, decoded

MOST_MEGABYTES = 100
MOST_LINES = 1_000_000
BACKSLASHES = "Write a path with / or in single quotes, as in 'records\\north.txt'."

_FENCED = re.compile(r"(\s*)```\w*(\n.*\n)```\s*", re.DOTALL)
_folder: ContextVar[Path] = ContextVar("folder", default=Path())
_carried: ContextVar[dict[Path, bytes] | None] = ContextVar("carried", default=None)


@dataclass(frozen=True)
class FileRead:
    """An input file, and the SHA-256 of the bytes that were read from it."""

    path: Path
    digest: str


_notes: ContextVar[tuple[list[FileRead], ...]] = ContextVar("notes", default=())


@contextmanager
def noting_reads() -> Iterator[list[FileRead]]:
    """Give a list that gains each file as it is read in the block, once for each content."""
    files: list[FileRead] = []
    token = _notes.set((*_notes.get(), files))
    try:
        yield files
    finally:
        _notes.reset(token)


@contextmanager
def carried(files: Mapping[str, bytes]) -> Iterator[None]:
    """Let these contents stand for the disk in the block, for a worker that does not share it."""
    token = _carried.set({_portable(name): content for name, content in files.items()})
    try:
        yield
    finally:
        _carried.reset(token)


def _portable(name: str | os.PathLike[str]) -> Path:
    return Path(name.replace("\\", "/") if isinstance(name, str) else name)


def read_bytes(path: str | os.PathLike[str], megabytes: int = MOST_MEGABYTES) -> bytes:
    """Every input file is read through this."""
    content = _content(path, megabytes)
    if notes := _notes.get():
        read = FileRead(_portable(os.fspath(path)), hashlib.sha256(content).hexdigest())
        for files in notes:
            if read not in files:
                files.append(read)
    return content


def _content(path: str | os.PathLike[str], megabytes: int) -> bytes:
    if (files := _carried.get()) is not None:
        return files[_portable(os.fspath(path))]
    most = megabytes * 10**6
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # A pipe has none.
            raw = b"" if size > most else file.read(-1 if size else most + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"cannot be read ({cause}). Check the path.") from None
    if max(size, len(raw)) > most:
        raise InputError(f"is larger than {megabytes} MB. Check that it is the right file.")
    return raw


def plain_lines(text: str) -> str:
    """With one kind of line end, and without the fence of a block that was copied from a page."""
    text = re.sub(r"\r{1,2}\n|\r", "\n", text)
    fenced = _FENCED.fullmatch(text)
    return fenced[1] + fenced[2] if fenced else text


def read_decoded(path: str | os.PathLike[str], megabytes: int = MOST_MEGABYTES) -> Decoded:
    """For a file whose names matter: its text, and what was guessed about its letters."""
    decoding = decoded(read_bytes(path, megabytes))
    if max(map(decoding.text.count, "\n\r")) > MOST_LINES * (1 + ("\r\r\n" in decoding.text)):
        raise InputError(f"has more than {MOST_LINES:,} lines. Keep the part that is needed.")
    rival = decoding.rival and plain_lines(decoding.rival)
    return replace(decoding, text=plain_lines(decoding.text), rival=rival)


def read_text(path: str | os.PathLike[str]) -> str:
    """From Unicode or a code page, with plain line ends."""
    return read_decoded(path).text


def tell(source: object, doubt: str | None) -> None:
    """Warn of a guess about a file. Unless logging is set up, this goes to standard error."""
    if doubt:
        logging.getLogger("spanwise").warning("%s: %s", source, doubt)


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


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def located(folder: Path, name: str | os.PathLike[str]) -> Path:
    """A path from a folder as Windows would find it: with either slash, in any letter case."""
    path = folder / _portable(name)
    if os.path.exists(path):
        return path
    resolved = Path()
    for part in path.parts:
        if not os.path.exists(resolved / part):
            try:
                (part,) = (
                    entry for entry in os.listdir(resolved) if _folded(entry) == _folded(part)
                )
            except (OSError, ValueError):
                return path
        resolved /= part
    return resolved


def located_file(value: Any) -> Path:
    """The file that a bridge file names. The ValueError reads on from its key."""
    if not isinstance(value, str | os.PathLike):
        raise ValueError(f"is {shown(value)}. Give the path of a file, in quotes.")
    name, files = str(os.fspath(value)), _carried.get()
    if escape := re.search(r"[\b\t\n\f\r]", name):
        typed = name.translate({8: r"\b", 9: r"\t", 10: r"\n", 12: r"\f", 13: r"\r"})
        raise ValueError(
            f'is "{typed}", where {typed[escape.start() :][:2]} stands for a control character. '
            + BACKSLASHES
        )
    path = located(_folder.get(), value).absolute() if files is None else _portable(name)
    if not (os.path.isfile(path) if files is None else path in files):
        where = " on this computer" if PureWindowsPath(name).drive else ""
        raise ValueError(
            f'is "{value}", which is no file{where}. Give its path from the bridge file.'
        )
    return path


FilePath = Annotated[Path, BeforeValidator(located_file)]
