"""Text for a console or a pipe, which may lack some of its letters, or stop reading."""

import codecs
import errno
import os
import sys
import unicodedata
from typing import TextIO

_SIGNS = {"−": "-", "–": "-", "′": "'", "…": "...", "×": "x", "·": "*", "≤": "<=", "≥": ">="}
_READER_GONE = (errno.EPIPE, errno.EINVAL)  # Windows gives the second.


def say(text: str = "", *, end: str = "\n", stream: TextIO | None = None) -> None:
    """Print, by default on standard output.

    If the reader has gone, as `head` does, the command goes on in silence: it still writes its
    files, and ends with its own exit status.
    """
    stream = stream or sys.stdout
    try:
        print(text, end=end, file=stream, flush=True)
    except OSError as error:
        if error.errno not in _READER_GONE:
            raise
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


def _plainly(letter: str) -> str:
    words = unicodedata.name(letter, "").split()
    if words[:1] == ["GREEK"]:
        return words[-1].capitalize() if letter.isupper() else words[-1].lower()
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SIGNS.get(letter) or bare or "?"


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_plainly, error.object[error.start : error.end])), error.end


def spell_out_missing_letters() -> None:
    """φ becomes phi, and č becomes c."""
    codecs.register_error("spanwise", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="spanwise")
