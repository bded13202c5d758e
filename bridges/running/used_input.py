"""The input as a run used it, table by table, in words and with units."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any, get_args, get_origin

from models.core.inputs import Input
from models.core.messages import entry_key, quantity_of
from models.core.units import GRAVITY, Quantity
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.soils import Soil
from models.materials import Concrete, Steel, Strand
from models.sections.section import Section

from ..project.project import DEFINITIONS, Project
from .resolved import Resolved, Resolver, Unused
from .results import Results

NOT_USED = "not used"
_HOMES = dict(zip((Concrete, Steel, Strand, Section, Soil), DEFINITIONS, strict=True))
_UNITS_IN_NOUNS = {
    " in degrees": "°",
    " in °C": " °C",
    " in K": " K",
    " per K": " /K",
    " in km/h": " km/h",
    " in days": " days",
    " in years": " years",
    " in kN and m": " kN/m, kNm/rad",
}
"""A quantity that takes no other unit names its own at the end of its noun."""


@dataclass(frozen=True, kw_only=True)
class Setting:
    """One key of one table."""

    key: str
    value: str
    """As it was used, with its unit."""
    given: bool
    """Whether the file gives this value."""
    note: str = ""
    """Where the value comes from, or why that of the file was not used."""


def written(value: Any) -> str:
    """As in a bridge file, but without quotes."""
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(written, value))}]"
    if isinstance(value, float):
        return f"{value:.7g}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _unit(quantity: Quantity) -> str:
    """As it follows a number, with its space."""
    if quantity.unit:
        return f" {quantity.unit}"
    return next((unit for end, unit in _UNITS_IN_NOUNS.items() if quantity.noun.endswith(end)), "")


def _units_within(annotation: Any) -> list[str]:
    """Of each number in a type, in order."""
    if isinstance(annotation, Quantity):
        return [_unit(annotation).strip() or "–"]
    return [unit for part in get_args(annotation) for unit in _units_within(part)]


def _units_of_pairs(annotation: Any) -> list[str]:
    """Of a list such as [displacement, force] pairs. Empty where one unit serves all."""
    parts = get_args(annotation)
    if get_origin(annotation) is tuple and ... not in parts:
        units = _units_within(annotation)
        return units if len(units) == len(parts) and len(set(units)) > 1 else []
    return next(filter(None, map(_units_of_pairs, parts)), [])


def _with_unit(table: Input, key: str, value: Any) -> str:
    if isinstance(value, Input):
        return getattr(value, "name", None) or "a table"
    quantity = None if isinstance(value, str) else quantity_of(type(table), key)
    if quantity is None:
        return written(value)
    if key == "agR":  # Every result gives the ground's acceleration in g.
        return f"{value / GRAVITY:.4g} g = {written(value)} {quantity.unit}"
    units = _units_of_pairs(type(table).model_fields[key].annotation)
    if units and isinstance(value, tuple):
        return f"{written(value)} in {written(units)}"
    return written(value) + _unit(quantity)


class _Walk:
    """Through the tables of a project. One that has a name is visited once, under that name."""

    def __init__(self, resolver: Resolver, unused: Collection[str]) -> None:
        self.resolver = resolver
        self.unused = unused
        self.visited: dict[str, Input] = {}
        self.tables: dict[str, list[Setting]] = {}

    def visit(self, path: str, table: Input, parent: Input | None, origin: str = "") -> None:
        """`origin` is that of the whole table, if the file does not give it."""
        self.visited[path] = table
        settings = self.tables.setdefault(path, [])
        resolutions = self.resolver.keys_of(table, parent)
        for key in type(table).model_fields:
            given = key in table.model_fields_set and not origin
            if (key == "name" and path) or (key in self.unused and not path and not given):
                continue
            stated = getattr(table, key)
            match resolutions.get(key):
                case Unused(reason) if given:
                    note = f"the file has {_with_unit(table, key, stated)}, but {reason}"
                    settings.append(Setting(key=key, value=NOT_USED, given=True, note=note))
                case Resolved(value, source) if value != stated:
                    note = f"{source}, in place of the file's" if given else source
                    settings += self._settings(path, table, key, value, given=False, note=note)
                case Resolved() | None:
                    settings += self._settings(path, table, key, stated, given=given, note=origin)

    def _settings(
        self, path: str, table: Input, key: str, value: Any, *, given: bool, note: str
    ) -> list[Setting]:
        """The setting of a key, if it has one. The tables that it holds are visited instead."""
        is_reference = False
        children = list(self._children(f"{path}.{key}".lstrip("."), value))
        for place, child in children:
            name = getattr(child, "name", None)
            home = f"{_HOMES.get(type(child))}.{name}"
            if type(child) in _HOMES and name and self.visited.get(home, child) == child:
                is_reference = child is value
                if home not in self.visited:
                    self.visit(home, child, table)
            elif place not in self.visited:
                self.visit(place, child, table, origin=note)
        if (children and not is_reference) or value in (None, (), {}):
            return []
        return [Setting(key=key, value=_with_unit(table, key, value), given=given, note=note)]

    def _children(self, path: str, value: Any) -> Iterator[tuple[str, Input]]:
        if isinstance(value, Input):
            yield path, value
        elif path == "eurocode.ground":  # With the recommended values of each case.
            for case in value:
                used = self.resolver.project.eurocode.partial_factors(case).model_dump()
                given = value[case].model_fields_set
                yield f"{path}.{case}", PartialFactors.model_construct(given, **used)
        elif isinstance(value, dict):
            yield from ((f"{path}.{k}", v) for k, v in value.items() if isinstance(v, Input))
        elif isinstance(value, tuple):
            for i, item in enumerate(value):
                if isinstance(item, Input):
                    yield path + entry_key(i, getattr(item, "name", None)), item


def used_input(
    project: Project, *, results: Results | None = None, unused: Collection[str] = ()
) -> dict[str, list[Setting]]:
    """The settings of each table, by its dotted key. Those outside any table are under "".

    Args:
        results: Of the project's run, for the values that only a run settles.
        unused: Tables that are left out, unless the file gives them.
    """
    walk = _Walk(Resolver(project, results), unused)
    walk.visit("", project, None)
    return walk.tables
