"""The envelopes of the four combinations, and the schedule of the bearings."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from loads.combinations import COMBINATIONS, Combination
from loads.traffic.effects import BEARINGS
from loads.traffic.envelopes import SIGNS
from models.bridge import Bridge
from models.checks import Check, opposed, worst_check
from models.notebook import Shown
from models.permanent import PermanentForces, permanent_forces
from models.plotting import axes, plot_band
from models.tables import Table, data_frame, plain, tidy

from .actions import HORIZONTAL, DeckActions

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_NOTABLE_CHANGE = 0.05


@dataclass(frozen=True, eq=False)
class Combinations(Shown):
    """A table per combination, in kN and kNm, with the whole effect of the mean prestress."""

    tables: dict[Combination, Table]
    warnings: tuple[str, ...]

    def to_frame(self, combination: Combination = "ULS") -> "pd.DataFrame":
        return data_frame(self.tables[combination])

    def to_dict(self) -> dict[str, Any]:
        return plain(self.tables)

    def plot(
        self,
        ax: "Axes | None" = None,
        quantity: Literal["M", "V", "T"] = "M",
        combination: Combination = "ULS",
    ) -> "Axes":
        ax, table = axes(ax), self.tables[combination]
        plot_band(ax, table["x"], table[f"{quantity}_min"], table[f"{quantity}_max"], quantity)
        ax.set(xlabel="x [m]")
        return ax


def combinations_of(actions: DeckActions, permanent: PermanentForces) -> Combinations:
    tables = {}
    for combination in COMBINATIONS:
        keys = {f"{q}_{end}": (combination, q, sign) for q in "MVT" for end, sign in SIGNS.items()}
        values = {name: tidy(actions.extreme(*key)) for name, key in keys.items()}
        cases = {
            f"{name}_case": actions.without_prestress(*key).names for name, key in keys.items()
        }
        tables[combination] = actions.girder.table(**values, **cases)
    return Combinations(tables, tuple(_warnings(actions, permanent)))


def _change_by_supports(bridge: Bridge, frame: PermanentForces) -> float:
    """Between the permanent moments of the frame and of the beam, over the greatest."""
    beam = permanent_forces(bridge.replace(supports=()))
    change = np.abs(np.interp(beam.x, frame.x, frame.M) - beam.M).max()
    return float(change / max(np.abs(beam.M).max(), 1e-9))


def _warnings(actions: DeckActions, permanent: PermanentForces) -> Iterator[str]:
    project, lines = actions.project, actions.bridge.lines
    if built_in := [line.name for line in lines if line.bearings.monolithic]:
        yield (
            f"The deck is built in at {', '.join(built_in)}, but traffic, prestress, combinations "
            "and checks treat it as a beam on bearings. The frame's moments are not in them."
        )
    elif (
        project.supports
        and (change := _change_by_supports(actions.bridge, permanent)) > _NOTABLE_CHANGE
    ):
        yield (
            "The piers and foundations give unevenly, which changes the permanent moments by up "
            f"to {change:.0%} of the greatest. The combinations and checks are on rigid bearings: "
            "allow for it with [settlement], unless the bearings are levelled."
        )
    absent = [
        name
        for name in ("traffic", "temperature", "wind", "settlement")
        if not getattr(project, name)
    ]
    if project.traffic and not any(variable.kind == "traffic" for variable in actions.variable):
        yield "The combinations have no traffic: traffic.models names only the fatigue model."
    if absent:
        yield f"The combinations have no {', '.join(absent)}: the file does not describe them."


@dataclass(frozen=True, eq=False)
class BearingSchedule(Shown):
    """A row per support and combination, in kN, m and rad."""

    table: Table
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.table)

    def to_dict(self) -> Table:
        return plain(self.table)


def bearing_schedule(actions: DeckActions) -> BearingSchedule:
    names, paired = actions.bridge.names, actions.deck.bearing_spacing
    table: dict[str, list[Any]] = {}
    for combination in COMBINATIONS:
        part: Table = {
            "name": names,
            "x": actions.girder.supports,
            "combination": [combination] * len(names),
        }
        for end, sign in SIGNS.items():
            part[f"R_{end}"] = actions.extreme(combination, "R", sign)
            each = [sign * actions.extreme(combination, q, sign) for q in BEARINGS if paired]
            part[f"bearing_{end}"] = sign * np.max(each, axis=0) if paired else [None] * len(names)
            part[f"u_{end}"] = actions.extreme(combination, "u", sign)
            part[f"rotation_{end}"] = actions.extreme(combination, "slope", sign)
        for quantity in ("twist", *HORIZONTAL[:2]):
            part[quantity] = np.max(
                [s * actions.extreme(combination, quantity, s) for s in (1, -1)], axis=0
            )
        for key, column in part.items():
            table.setdefault(key, []).extend(column)
    _, warnings = actions.slow_movements()
    if not paired:
        single = (
            "Bearings: deck.bearing_spacing is not given, so the reactions are those of whole "
            "support lines, and one bearing may lift under torsion unseen."
        )
        warnings = [single, *warnings]
    return BearingSchedule(table, tuple(_uplift(actions)), tuple(warnings))


def _uplift(actions: DeckActions) -> Iterator[Check]:
    """EQU: the weight of each span holds a bearing down or lifts it, with a factor of its own."""
    girder, factors, deck = actions.girder, actions.factors, actions.deck
    quantities = list(BEARINGS) if deck.bearing_spacing else ["R"]
    span, q = np.searchsorted(girder.supports, girder.beam.middles), girder.beam.q + deck.finishes
    shares = np.array([girder.lines("R").total(q * (span == n)) for n in np.unique(span)])
    lifting, holding = (part / len(quantities) for part in opposed(*shares))
    others = []
    for quantity in quantities:
        own = [actions.value(effects, quantity) for effects in (actions.weight, actions.finishes)]
        counted = sum(value * np.where(value < 0, factors.G_sup, factors.G_inf) for value in own)
        eccentric = sum(own) - (holding - lifting)
        others.append(actions.extreme("ULS", quantity, -1) - counted + eccentric)
    demand, capacity = opposed(
        np.array(others), factors.EQU_inf * holding, -factors.EQU_sup * lifting
    )
    cases = [actions.without_prestress("ULS", quantity, -1).names for quantity in quantities]
    for i, line in enumerate(actions.bridge.lines):
        if not line.bearings.monolithic:
            yield worst_check(
                demand[:, i],
                capacity[:, i],
                [f"EQU, {names[i]}" for names in cases].__getitem__,
                part=line.name,
                check="bearing uplift",
                clause="EN 1990 Table A2.4(A)",
                unit="kN",
            )
