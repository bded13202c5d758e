"""Symbols in running text, headings and plots: `M_Ed` is set as M with the subscript Ed."""

import re
from collections.abc import Collection

from markupsafe import Markup, escape

_LETTER = "A-Za-zΑ-Ωα-ωϑϕϵℓØ"
_INDEX = f"[{_LETTER}0-9∞]{{1,7}}"
_SYMBOL = (
    rf"(?<![\w.\\])(?P<base>[ΔΣ]?[{_LETTER}][̄′″*]?)_"
    rf"(?:\{{(?P<braced>[^{{}}<>]+)\}}|(?P<index>{_INDEX}(?:[,_]{_INDEX})*)(?![{_LETTER}0-9_]))"
)
_IN_TEXT = re.compile(rf"`(?P<literal>[^`]+)`|{_SYMBOL}")
_IN_PLOT = re.compile(_SYMBOL)
_SVG_TEXT = re.compile(r"(<text\b[^>]*>)([^<]*_[^<]*)(?=</text>)")


def _subscript(match: re.Match[str]) -> str:
    return match["braced"] or match["index"].replace("_", ",")


def typeset(text: object, names: Collection[str] = ()) -> Markup:
    """Plain text as HTML, with real subscripts. Markup passes unchanged.

    Args:
        names: The user's own names, such as a pier "P_1". They stay as they were typed.
    """
    if isinstance(text, Markup):
        return text

    def marked_up(match: re.Match[str]) -> str:
        if match["literal"]:
            return f"<code>{match['literal']}</code>"
        if any(match[0] in name for name in names):
            return match[0]
        return f"<var>{match['base']}</var><sub>{_subscript(match)}</sub>"

    return Markup(_IN_TEXT.sub(marked_up, str(escape(text))))


def typeset_svg(svg: str) -> str:
    """With real subscripts in each of its texts. Firefox knows no baseline-shift, hence dy."""

    def lowered(match: re.Match[str]) -> str:
        return (
            f'{match["base"]}<tspan dy=".25em" font-size="80%">{_subscript(match)}</tspan>'
            '<tspan dy="-.2em">\u200b</tspan>'
        )

    return _SVG_TEXT.sub(lambda text: text[1] + _IN_PLOT.sub(lowered, text[2]), svg)
