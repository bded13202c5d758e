"""The result of one ground work, and of all of one kind."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from models.core.checks import Check, Unchecked
from models.core.errors import InputError, suggestion
from models.core.notebook import NotebookDisplay
from models.core.plotting import axes
from models.core.tables import Table, data_frame, to_json_types
from models.core.working import Place, Sides

from .sketch import Diagram, Sketch

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

Row = dict[str, Any]


def table_of(rows: Sequence[Row]) -> Table:
    """With None where a row lacks a key."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return {key: [row.get(key) for row in rows] for key in keys}


@dataclass(frozen=True, eq=False)
class GroundResult(NotebookDisplay):
    """In kN, m and kPa; per metre of a wall or strip."""

    name: str
    rows: Sequence[Row]
    """The intermediate values of each case."""
    checks: Sequence[Check] = ()
    warnings: Sequence[str] = ()
    sketch: Sketch | None = None
    diagrams: Sequence[Diagram] = ()
    caption: str = ""
    """What the diagrams are of."""
    tables: dict[str, Table] = field(default_factory=dict)
    unchecked: Sequence[Unchecked] = ()
    """Loads and limit states that this work has, and that its checks leave out."""
    labels: dict[str, str] = field(default_factory=dict)
    """The headings of those keys that have a meaning of their own in this work."""
    whole: tuple[str, ...] = ()
    """The cases of a wall whose forces are those of its whole length."""

    def values(self, case: str) -> Row:
        """The row of one case, or of one model."""
        rows = {str(row.get("case") or row.get("model")): row for row in self.rows}
        if case not in rows:
            raise InputError(f'"{case}" is no case of {self.name}. {suggestion(case, rows)}')
        return rows[case]

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(table_of(self.rows))

    def _repr_html_(self) -> str:
        # With nothing to draw, its plot would be empty axes.
        drawn = self.sketch or self.diagrams
        return super()._repr_html_() if drawn else GroundWorks((self,))._repr_html_()

    def details(self) -> dict[str, Any]:
        diagrams = [
            {d.axis: d.along} | {f"{d.label} {k}".strip(): v for k, v in d.curves.items()}
            for d in self.diagrams
        ]
        return to_json_types({"name": self.name, **self.tables, "diagrams": diagrams})

    def to_dict(self) -> dict[str, Any]:
        return self.details() | {"values": to_json_types(table_of(self.rows))}

    def plot(self, ax: "Axes | None" = None, diagram: int | None = None) -> "Axes":
        """The drawing, or one of the diagrams, counted from 0."""
        from .plots import draw_diagram, draw_sketch

        ax = axes(ax)
        if diagram is None and self.sketch:
            draw_sketch(self.sketch, ax)
        elif self.diagrams:
            draw_diagram(self.diagrams[diagram or 0], ax)
        return ax


@dataclass(frozen=True, eq=False)
class GroundWorks(NotebookDisplay):
    """All entries of one list of a bridge file, by their place or their name."""

    items: tuple[GroundResult, ...]

    @classmethod
    def of(cls, results: Iterable[GroundResult]) -> "GroundWorks":
        return cls(tuple(results))

    def __iter__(self) -> Iterator[GroundResult]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def __getitem__(self, key: int | str) -> GroundResult:
        return self.items[key] if isinstance(key, int) else {item.name: item for item in self}[key]

    @property
    def checks(self) -> list[Check]:
        return [check for item in self for check in item.checks]

    @property
    def unchecked(self) -> list[Unchecked]:
        return [row for item in self for row in item.unchecked]

    @property
    def warnings(self) -> list[str]:
        return [
            f"{item.name}: {warning}" for item in self for warning in dict.fromkeys(item.warnings)
        ]

    def to_dict(self) -> Table:
        return to_json_types(
            table_of([{"name": item.name} | row for item in self for row in item.rows])
        )

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.to_dict())


def impossible(
    part: str,
    check: str,
    case: str,
    clause: str,
    reason: str,
    *,
    shows: Callable[[Place], Iterable[object]] | None = None,
) -> Check:
    """For a design that cannot stand at all. `shows` gives the terms that tell why."""

    def compare(at: Place) -> Sides:
        why = shows(at) if shows and at.shown else ()
        return Sides(
            demand=at.given(1, "n_req", "states of equilibrium needed", source="the clause"),
            capacity=at.given(0, "n", "states of equilibrium found", source=reason, after=why),
        )

    return Check.of(
        compare, part=part, check=check, case=case, clause=f"EN 1997-1 {clause}", reason=reason
    )
