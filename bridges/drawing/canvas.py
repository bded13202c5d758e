"""A sheet of SVG that keeps its labels apart, and grows to hold all that is drawn on it.

Places on the sheet are in pixels, with y downwards. `WIDTH` pixels fill the text of an A4 page.
Matplotlib is not used, since its import alone takes longer than all drawings of a bridge.
"""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal, NamedTuple

from .pens import INK, LEADER, Pen

Point = tuple[float, float]
Points = Sequence[Point]
Anchor = Literal["start", "middle", "end"]

WIDTH = 720.0
FONT = 10.0
LINE = 12.0
"""From one line of text to the next."""

_MARGIN = 6.0
_DODGE = 3.0  # The step by which a label moves out of another's way.
_BOLD = 1.08  # The width of bold letters over that of plain ones.
_CALLOUT_LETTERS = 36
_NARROW, _BROAD = " .,:;'()[]/|!iljtfrI", "mwMW%@…"
_LOWER, _RAISE = "\x0e", "\x0f"  # Round a subscript.
_SHARE_BEFORE = {"start": 0.0, "middle": 0.5, "end": 1.0}


@dataclass(frozen=True)
class Drawing:
    """One figure. It shows in a notebook."""

    title: str
    note: str
    """What a reader needs to know of it, in sentences."""
    svg: str
    """Empty if there is nothing to draw, as for a section without a shape."""

    @property
    def caption(self) -> str:
        return f"{self.title}. {self.note}".strip()

    def _repr_html_(self) -> str:
        return f"<figure>{self.svg}<figcaption>{escape(self.caption)}</figcaption></figure>"


class Callout(NamedTuple):
    """A note, and the place on the sheet that its leader points to, if it has one."""

    text: str
    target: Point | None = None


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "Box") -> bool:
        beside = self.right <= other.left or other.right <= self.left
        return not (beside or self.bottom <= other.top or other.bottom <= self.top)


def _letter_width(letter: str) -> float:
    if letter in (_LOWER, _RAISE):
        return 0.0
    if letter in _NARROW:
        return 0.34
    if letter in _BROAD or letter > "\u2e7f":  # From there on, the scripts of East Asia.
        return 1.0
    return 0.74 if letter.isupper() else 0.58


def text_width(text: str) -> float:
    """In pixels: a little more than Arial takes."""
    return FONT * sum(map(_letter_width, text))


def subscripted(letter: str, subscript: str) -> str:
    """A symbol for a label. Its marks are such as no name of the user's has."""
    return f"{letter}{_LOWER}{subscript}{_RAISE}"


def _markup(line: str) -> str:
    lowered = r'<tspan baseline-shift="-2" font-size="75%">\1</tspan>'
    return re.sub(f"{_LOWER}(.*?){_RAISE}", lowered, escape(line))


def _wrapped(text: str) -> str:
    return "\n".join(textwrap.fill(line, _CALLOUT_LETTERS) for line in text.split("\n"))


def _path(points: Points) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[str] = []
        self._texts: list[str] = []
        self._taken: list[Box] = []
        self._corners: list[Point] = []

    @property
    def bounds(self) -> Box:
        """Of all that has been drawn."""
        xs, ys = zip(*self._corners or [(0.0, 0.0)], strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    def line(self, points: Points, pen: Pen) -> None:
        self._corners += points
        self._shapes.append(f'<path d="{_path(points)}" {pen.attributes}/>')

    def area(self, rings: Iterable[Points], pen: Pen) -> None:
        """A figure within closed boundaries. One inside another is a hole."""
        rings = list(rings)
        self._corners += [point for ring in rings for point in ring]
        outline = "".join(f"{_path(ring)}Z" for ring in rings)
        self._shapes.append(f'<path d="{outline}" {pen.attributes}/>')

    def circle(self, centre: Point, radius: float, pen: Pen) -> None:
        x, y = centre
        self._corners += [(x - radius, y - radius), (x + radius, y + radius)]
        self._shapes.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" {pen.attributes}/>'
        )

    def reserve(self, box: Box) -> None:
        """Keep later labels out of a box."""
        self._taken.append(box)

    def text(
        self,
        at: Point,
        text: str,
        *,
        anchor: Anchor = "middle",
        dodge: Point = (0, 1),
        upright: bool = False,
        headed: bool = False,
        backed: bool = False,
        colour: str = INK,
    ) -> Box:
        """Write lines of text, and return the box that they take.

        Args:
            at: The middle of the first line's height, at its `anchor`.
            dodge: The direction in which it moves until it is clear of the other labels.
            upright: Whether it reads upwards, centred on `at`.
            headed: Whether its first line is bold.
            backed: Whether it fades the lines that pass behind it.
        """
        lines = text.split("\n")
        width = max(*map(text_width, lines), _BOLD * text_width(lines[0]) if headed else 0) + 2

        def box_at(x: float, y: float) -> Box:
            if upright:
                return Box(x - LINE / 2, y - width / 2, x + LINE / 2, y + width / 2)
            left = x - _SHARE_BEFORE[anchor] * width
            return Box(left, y - LINE / 2, left + width, y + LINE * (len(lines) - 0.5))

        x, y = at
        box = box_at(x, y)
        while any(map(box.meets, self._taken)):
            x += _DODGE * dodge[0]
            y += _DODGE * dodge[1]
            box = box_at(x, y)
        self.reserve(box)
        self._corners += [(box.left, box.top), (box.right, box.bottom)]

        if backed:
            self._texts.append(
                f'<rect x="{box.left + 1:.1f}" y="{box.top + 1:.1f}" fill="white" opacity="0.8" '
                f'width="{box.right - box.left - 2:.1f}" height="{box.bottom - box.top - 2:.1f}"/>'
            )
        style = f'text-anchor="{anchor}" fill="{colour}"'
        if upright:
            style += f' transform="rotate(-90 {x:.1f} {y:.1f})"'
        for number, line in enumerate(filter(None, lines)):
            baseline = y + 0.35 * FONT + number * LINE
            weight = ' font-weight="bold"' if headed and not number else ""
            self._texts.append(
                f'<text x="{x:.1f}" y="{baseline:.1f}" {style}{weight}>{_markup(line)}</text>'
            )
        return box

    def callouts(self, callouts: Iterable[Callout]) -> None:
        """A column of notes to the right of all else, each as level with its target as it can be.

        Those without a target come last.
        """
        bounds = self.bounds
        notes = sorted(callouts, key=lambda note: note.target[1] if note.target else float("inf"))
        wrapped = [_wrapped(note.text) for note in notes]
        heights = [LINE * (text.count("\n") + 1.4) for text in wrapped]
        x = bounds.right + 22
        free = bounds.top + LINE / 2
        for number, (note, text) in enumerate(zip(notes, wrapped, strict=True)):
            lowest = bounds.bottom + LINE - sum(heights[number:])
            y = max(free, min(note.target[1], lowest)) if note.target else free
            self.text((x, y), text, anchor="start")
            if note.target:
                self.line([note.target, (x - 14, y), (x - 3, y)], LEADER)
                self.circle(note.target, 1.2, Pen(fill=LEADER.stroke))
            free = y + heights[number]

    def drawing(self, title: str, note: str = "") -> Drawing:
        """The finished figure, centred on a sheet of at least `WIDTH`."""
        left, top, right, bottom = self.bounds
        width = max(right - left + 2 * _MARGIN, WIDTH)
        height = bottom - top + 2 * _MARGIN
        frame = f"{(left + right - width) / 2:.1f} {top - _MARGIN:.1f} {width:.1f} {height:.1f}"
        svg = (
            f'<svg class="drawing" viewBox="{frame}" role="img" aria-label="{escape(title)}" '
            f'font-family="Arial, Helvetica, Liberation Sans, sans-serif" font-size="{FONT:g}" '
            f'fill-rule="evenodd" style="background: white">'
            f"{''.join(self._shapes)}{''.join(self._texts)}</svg>"
        )
        return Drawing(title, note, svg)
