"""The page that every kind of report fills."""

import html
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.runtime import Context
from markupsafe import Markup, escape

from models.core.working import printed

from .. import __version__
from ..output.equations import equation
from ..output.formatting import compared_text, utilisation_text
from .blocks import Chapter
from .fitting import fitted, must_break, type_scale
from .mathematics import expression_html, formula_html, symbol_html
from .symbols import typeset, unbroken, with_minus_signs
from .title_block import TitleBlock

_OPTIONAL = (
    *("engine", "unchecked", "matrices", "failures", "standards", "warnings", "headlines"),
    *("listing", "not_covered", "workings", "unworked"),
)
"""What a report may leave out. page.py shows what each is."""
_LONGEST_RUNNING_TITLE = 70


def _css_string(text: str) -> Markup:
    """A user's text, for the margin of a printed page."""
    if len(text) > _LONGEST_RUNNING_TITLE:
        text = f"{text[:_LONGEST_RUNNING_TITLE]}…"
    safe = (
        letter if letter.isalnum() or letter == " " else f"\\{ord(letter):x} " for letter in text
    )
    return Markup(f'"{"".join(safe)}"')


_typeset_again = lru_cache(maxsize=8192)(typeset)  # Workings repeat their meanings and sources.


@jinja2.pass_context
def _typeset(context: Context, text: object) -> Markup:
    return (_typeset_again if type(text) is str else typeset)(text, frozenset(context["names"]))


def _printed(value: float) -> str:
    return printed(value).replace("-", "−").replace("inf", "∞")


@lru_cache(maxsize=8192)
def _amount(value: float, unit: str) -> Markup:
    number = _printed(value)
    return Markup(f"{number}&nbsp;{escape(unit)}" if unit else number)


@cache
def templates() -> jinja2.Environment:
    """Those of this folder and below it, by their paths."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "typeset": _typeset,
        "unbroken": unbroken,
        "minus": with_minus_signs,
        "symbol": symbol_html,
        "equation": equation,
        "formula": formula_html,
        "expression": expression_html,
        "printed": _printed,
        "amount": _amount,
        "utilisation": utilisation_text,
        "compared": lambda check: re.sub(r"(?<=\d) (?!against)", "\xa0", compared_text(check)),
        "must_break": must_break,
        "fitted": fitted,
        "type_scale": type_scale,
        "css_string": _css_string,
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


def page(
    *,
    title: str,
    status: str,
    verdict: str,
    chapters: Sequence[Chapter],
    title_block: TitleBlock | None = None,
    names: Collection[str] = (),
    **content: Any,
) -> str:
    """A whole report, with its title block, contents and running title.

    Args:
        status: The kind of banner: "failed", "incomplete", "passed" or "none".
        names: The user's own, which are never taken for symbols.
        content: The optional parts, such as `warnings` and `unchecked`.
    """
    anchored = [
        replace(chapter, anchor=chapter.anchor or f"chapter-{number}")
        for number, chapter in enumerate(chapters, 1)
    ]
    homes = {
        check.id: number for number, chapter in enumerate(chapters, 1) for check in chapter.checks
    }
    return (
        templates()
        .get_template("page.html")
        .render(
            dict.fromkeys(_OPTIONAL, ()) | content,
            title=title,
            status=status,
            verdict=verdict,
            chapters=anchored,
            homes=homes,
            title_block=title_block or TitleBlock(),
            names=frozenset(names),
            version=__version__,
            today=date.today().isoformat(),
        )
    )


def framed(content: str) -> str:
    """A page in a frame, which keeps its styles and its script apart from a notebook's."""
    style = (
        "width: 100%; height: 36rem; resize: vertical; border: 1px solid #ccc; background: white"
    )
    # Without an address of its own, a link within the frame would lead to the notebook itself.
    document = html.escape(content.replace("<head>", '<head><base href="about:srcdoc">', 1))
    return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{document}"></iframe>'
