"""Writing files without losing any of the user's."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from models.errors import InputError


def slug(text: str) -> str:
    """A name that is safe as part of a file name."""
    return re.sub(r"[^\w]+", "_", text).strip("_")[:60]


@contextmanager
def writing(place: Path) -> Iterator[None]:
    """Turn what the system refuses in the block into an error with a remedy."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{error.filename2 or place} cannot be written ({error.strerror}). Close it if it is "
            "open, or choose another folder with --out."
        ) from None


def write_files(folder: Path, files: Mapping[str, str]) -> list[Path]:
    """All are written beside their places first, so a full disk leaves the old ones whole."""
    drafts = {folder / name: folder / f".{name}.{os.getpid()}.part" for name in files}
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            for draft, text in zip(drafts.values(), files.values(), strict=True):
                draft.write_text(text, encoding="utf-8", newline="")
            for path, draft in drafts.items():
                draft.replace(path)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
    return list(drafts)


def refuse_to_replace(paths: list[Path]) -> None:
    if paths:
        raise InputError(
            f"{paths[0]} exists and is not as Spanwise wrote it, so nothing was written. Move it, "
            "or choose another folder with --out."
        )
