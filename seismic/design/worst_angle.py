"""The worst of the linear designs at several angles of the earthquake.

Each function takes the results by their angle from X, in degrees.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from models.core.checks import Check, Unchecked, worst_first
from models.core.tables import Array, Table, from_rows

from ..linear.spectrum_result import SpectrumResponse
from .movements import Movements
from .result import PierDesign
from .ties import Ties

_Checked = TypeVar("_Checked", Movements, PierDesign)
_FORCES = ("N_max", "V_longitudinal", "M_longitudinal", "V_transverse", "M_transverse")
_Found = tuple[float, Check]


def _worst(found: Sequence[_Found]) -> _Found:
    """Of equals, the first."""
    worst = worst_first(check for _, check in found)[0]
    return next(pair for pair in found if pair[1] is worst)


def _worst_of_each(checks: Mapping[float, Iterable[Check]]) -> list[_Found]:
    """A case can hold figures of its angle, so like checks of a part are paired in their order."""
    alike: dict[tuple[str, str, int], list[_Found]] = defaultdict(list)
    for angle, at_angle in checks.items():
        seen: Counter[tuple[str, str]] = Counter()
        for check in at_angle:
            seen[check.part, check.check] += 1
            alike[check.part, check.check, seen[check.part, check.check]].append((angle, check))
    return list(map(_worst, alike.values()))


def worst_checks(checks: Mapping[float, Iterable[Check]]) -> tuple[Check, ...]:
    """Each at its own worst angle, which its case names unless the angle makes no difference."""
    everywhere = set.intersection(*map(set, checks.values()))
    return tuple(
        check if check in everywhere else replace(check, case=f"{check.case}, at {angle:.0f}°")
        for angle, check in _worst_of_each(checks)
    )


def _rows(table: Table) -> list[dict[str, Any]]:
    return [dict(zip(table, values, strict=True)) for values in zip(*table.values(), strict=True)]


def worst_forces(responses: Mapping[float, SpectrumResponse]) -> Table:
    """The greatest of each combined force at the base of each support, and its angle."""
    cases = defaultdict(list)
    for angle, response in responses.items():
        for row in _rows(response.combined()):
            cases[row["name"]].append(row | {"angle": angle})
    rows = []
    for name, of_support in cases.items():
        row = {"name": name}
        for key in _FORCES:
            worst = of_support[int(np.round([case[key] for case in of_support], 4).argmax())]
            row |= {key: worst[key], f"angle_{key}": worst["angle"]}
        rows.append(row)
    return from_rows(rows)


def _once_each(rows: Iterable[Unchecked]) -> tuple[Unchecked, ...]:
    """Of rows that differ only in their figures, the one with the greatest demand."""
    alike = defaultdict(list)
    for row in rows:
        alike[row.part, row.limit_state, re.sub(r"\d", "", row.reason)].append(row)
    return tuple(max(each, key=lambda row: row.demand) for each in alike.values())


def _governing(results: Mapping[float, _Checked], part: str | None = None) -> float:
    """The angle of the worst check that depends on it, of one part or of all."""
    everywhere = set.intersection(*(set(result.checks) for result in results.values()))
    found = [
        (angle, check)
        for angle, result in results.items()
        for check in result.checks
        if check not in everywhere and part in (None, check.part)
    ]
    return _worst(found)[0] if found else next(iter(results))


def worst_movements(results: Mapping[float, Movements]) -> Movements:
    """With the tables of the angle that governs, and each check and unchecked row at its own."""
    angle = _governing(results)
    note = f"The tables of the movements are those of the earthquake at {angle:.0f}° from X."
    of_isolators = _once_each(row for each in results.values() for row in each.isolators.unchecked)
    return replace(
        results[angle],
        checks=worst_checks({each: result.checks for each, result in results.items()}),
        warnings=(*results[angle].warnings, note),
        blows=_once_each(row for result in results.values() for row in result.blows),
        sideways=_once_each(row for result in results.values() for row in result.sideways),
        seats=_once_each(row for result in results.values() for row in result.seats),
        ties=Ties.worst([result.ties for result in results.values()]),
        isolators=replace(results[angle].isolators, unchecked=of_isolators),
    )


def _greatest(effects: Iterable[Sequence[dict[str, Array]]]) -> tuple[dict[str, Array], ...]:
    """From those by angle, support and direction of the earthquake."""
    return tuple(
        {direction: np.max([each[direction] for each in cases], axis=0) for direction in cases[0]}
        for cases in zip(*effects, strict=True)
    )


def _worst_piles(tables: Iterable[Table]) -> Table:
    rows = []
    for cases in zip(*map(_rows, tables), strict=True):
        greatest = {key: max(case[key] for case in cases) for key in ("N_max", "V", "M")}
        rows.append(cases[0] | greatest | {"N_min": min(case["N_min"] for case in cases)})
    return from_rows(rows, "name")


def worst_design(designs: Mapping[float, PierDesign]) -> PierDesign:
    """A pier's rows are those of its worst check, and a foundation takes the most of any angle."""
    checks = {angle: design.checks for angle, design in designs.items()}
    first = next(iter(designs.values()))
    of_piers = {name: _governing(designs, name) for name in first.piers["name"]}
    of_sections = {
        check.part: angle
        for angle, check in _worst_of_each(checks)
        if check.check == "biaxial bending"
    }

    def table(key: str, column: str, angles: Mapping[str, float]) -> Table:
        rows = [
            row | {"angle": angle}
            for part, angle in angles.items()
            for row in _rows(getattr(designs[angle], key))
            if row[column] == part
        ]
        return from_rows(rows, "name")

    return replace(
        first,
        checks=worst_checks(checks),
        piers=table("piers", "name", of_piers),
        shear_above=table("shear_above", "name", of_piers),
        bending=table("bending", "part", of_sections),
        diagrams=tuple(
            next(diagram for diagram in designs[angle].diagrams if diagram.part == part)
            for part, angle in of_sections.items()
        ),
        piles=_worst_piles(design.piles for design in designs.values()),
        base_effects=_greatest(design.base_effects for design in designs.values()),
        pile_shears=_greatest(design.pile_shears for design in designs.values()),
        cap_inertia=_greatest(design.cap_inertia for design in designs.values()),
        tipping_moments=_greatest(design.tipping_moments for design in designs.values()),
        unchecked=_once_each(row for design in designs.values() for row in design.unchecked),
    )
