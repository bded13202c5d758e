"""The pieces that chapters are made of.

Symbols. Write `M_Ed`, `V_Rd,c`, `γ_c`, `φ′_d` or `ΔM_Ed` in any title, text, caption, column
heading, cell or label of a plot, and the page sets a real subscript. A symbol is one Latin or Greek
letter, an underscore, and indices of up to seven characters with commas between them. Any other
subscript goes in braces: `σ_{c,long term}`. So a key such as rubber_thickness stays as it is, and
so does all that stands between backticks, which is set as code.

Digits. The format "auto" of a column, and `significant` in a sentence, give four significant
digits. Give a number of decimals where a column should line up. The format "utilisation" gives
three, and more where a failure would round to 1.
"""

import io
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from warnings import catch_warnings, filterwarnings

from markupsafe import Markup

from models.core.checks import Check
from models.core.tables import Table, to_json_types

from ..output.formatting import number, significant, utilisation_text
from .slider import Slider
from .symbols import typeset_svg

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WIDTH = 7.2  # inches: the text width of an A4 page
_STYLE: Any = {
    "font.size": 8,
    "font.family": "sans-serif",
    "svg.fonttype": "none",
    "axes.titley": 1.0,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "legend.fontsize": 7.5,
    "lines.linewidth": 1.3,
    "text.usetex": False,
}

Column = tuple[str, str, int | str | None]
"""Key, heading and format: decimals, "auto", "utilisation", ".3e" or the like, "mm" or "cm2"
from m, or None."""
X_COLUMN: Column = ("x", "x [m]", 2)


@dataclass(frozen=True)
class Text:
    text: str
    kind: str = "text"


@dataclass(frozen=True)
class Heading:
    """The title of a section within a chapter."""

    text: str
    kind: str = "heading"


@dataclass(frozen=True)
class Html:
    """Finished markup, with any style and script of its own. Its maker escapes the user's text.

    A `<figure>` with a `<figcaption>` is numbered with the others, and is not cut in print.
    The classes "screen-only" and "print-only" show an element in one medium alone.
    """

    markup: Markup
    kind: str = "html"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    kind: str = "bullets"


@dataclass(frozen=True)
class Figure:
    svg: Markup
    caption: str
    kind: str = "figure"


@dataclass(frozen=True)
class Grid:
    """A table of finished text."""

    caption: str
    headings: Sequence[str]
    numeric: Sequence[bool]
    rows: Sequence[Sequence[str]]
    failed: Sequence[bool]
    folded: bool = False
    """Whether it is closed until it is clicked. It is printed in any case."""
    links: Sequence[str | None] = ()
    """Where the second cell of each row leads: a path, or "#" and an id on the page."""
    kind: str = "table"


Block = Text | Heading | Html | Bullets | Figure | Grid | Slider


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]
    anchor: str | None = None
    """Its id on the page, if something links to it by name."""
    checks: Sequence[Check] = ()
    """Those whose workings it links to. The page gives each chapter those of its analysis."""


def _fit(
    ax: "Axes", row: int, column: int, size: tuple[float, float], grid: tuple[int, int]
) -> None:
    """Leave room round the axes for their text. Matplotlib's own layout draws everything twice."""
    from matplotlib.ticker import AutoLocator

    legend, title = ax.get_legend(), ax.get_title()
    above = legend is not None and legend.get_bbox_to_anchor().height == 0
    rows = math.ceil(len(legend.get_texts()) / 5) if legend and above else 0
    top = 0.08 + 0.17 * (rows + (title.count("\n") + 1 if title else 0))
    left, bottom = (0.78, 0.42) if ax.axison else (0.08, 0.04)
    (width, height), (across, down) = size, grid
    ax.xaxis.set_label_coords(0.5, -0.24 / (height - bottom - top))
    ax.yaxis.set_label_coords(-0.64 / (width - left), 0.5)
    ax.locator_params(axis="y", nbins=5)
    if across > 1 and isinstance(ax.xaxis.get_major_locator(), AutoLocator):
        ax.locator_params(axis="x", nbins=4)
    x, y = (column + left / width) / across, (down - 1 - row + bottom / height) / down
    ax.set_position(
        (x, y, (1 - (left + 0.17) / width) / across, (1 - (bottom + top) / height) / down)
    )


def figure(
    caption: str, *plots: Callable[["Axes"], object], height: float = 2.5, columns: int = 1
) -> Figure:
    """The plots side by side in `columns`, each row `height` inches high."""
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    rows, text = math.ceil(len(plots) / columns), io.StringIO()
    # The salt keeps the identifiers of one figure from meeting those of the next.
    with matplotlib.rc_context(_STYLE | {"svg.hashsalt": caption}), catch_warnings():
        filterwarnings("ignore", "Glyph .* missing")  # The browser draws the text, in its fonts.
        canvas = Canvas((_WIDTH, rows * height))
        for index, plot in enumerate(plots):
            ax = canvas.add_axes((0, 0, 1, 1))
            plot(ax)
            _fit(ax, *divmod(index, columns), (_WIDTH / columns, height), (columns, rows))
        canvas.savefig(
            text, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"])
        )
    svg = text.getvalue()
    svg = re.sub(r' xmlns(:\w+)?="[^"]*"|(?<=<g) id="[^"]*"', "", svg[svg.index("<svg") :])
    svg = re.sub(r"<style.*?</style>", "", svg, flags=re.DOTALL)
    return Figure(Markup(typeset_svg(re.sub(r"\s+", " ", svg))), caption)


def _cell(value: Any, form: int | str | None) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if form is None or isinstance(value, str):
        return str(value)
    if form in ("mm", "cm2"):
        value, form = value * (1e3 if form == "mm" else 1e4), 1
    if form == "utilisation":
        text = utilisation_text(value, decimals=3)
    elif form == "auto":
        text = significant(value)
    else:
        text = number(value, form) if isinstance(form, int) else format(value, form)
    return re.sub("^-", "−", text).replace(" ", "\u202f")


def table(
    caption: str, data: Table, *columns: Column, failed: Sequence[bool] | None = None
) -> Grid:
    """The named columns of a table. One that is empty throughout is left out."""
    values = {key: to_json_types(data[key]) for key, _, _ in columns}
    shown = [c for c in columns if any(value is not None for value in values[c[0]])]
    cells = [[_cell(value, form) for value in values[key]] for key, _, form in shown]
    rows = list(zip(*cells, strict=True))
    headings, numeric = [c[1] for c in shown], [c[2] is not None for c in shown]
    return Grid(caption, headings, numeric, rows, failed or [False] * len(rows))


def some_rows(data: Table, rows: Sequence[int]) -> Table:
    return {key: [column[row] for row in rows] for key, column in data.items()}
