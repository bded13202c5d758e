"""The drawings of a project as blocks of a page."""

from collections.abc import Iterable, Iterator

from markupsafe import Markup

from ..drawing.canvas import Drawing
from .blocks import Block, Figure, Text


def figures(drawings: Iterable[Drawing]) -> Iterator[Block]:
    """One that has nothing to draw becomes a sentence."""
    for drawing in drawings:
        yield Figure(Markup(drawing.svg), drawing.caption) if drawing.svg else Text(drawing.caption)
