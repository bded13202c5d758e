"""Text for a console, or a pipe on Windows, whose code page lacks some of its letters."""

import codecs
import sys
import unicodedata

_SIGNS = {"−": "-", "–": "-", "′": "'", "…": "...", "×": "x", "·": "*", "≤": "<=", "≥": ">="}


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
