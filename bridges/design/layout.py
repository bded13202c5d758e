"""The concrete and steel at each row of the girder, and the checks that are made along it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry

from models.beams.lines import Index
from models.checks import Check, worst_check
from models.eurocode import Eurocode
from models.girder import Girder
from models.resistance.bending import Layers
from models.sections.section import Section
from models.tables import Array, Mask
from models.units import MPA

from ..prestress.groups import Group, elastic_at
from .inputs import Design

FACES = {"bottom": 1, "top": -1}
"""Each face, with the sign of the moment that stretches it."""


@dataclass(frozen=True, eq=False)
class Shaped:
    """A section that has a shape, and its rows."""

    section: Section
    shape: BaseGeometry
    rows: Index

    @property
    def height(self) -> float:
        return self.shape.bounds[3] - self.shape.bounds[1]


class Layout:
    def __init__(self, girder: Girder, design: Design, eurocode: Eurocode) -> None:
        self.girder, self.design, self.eurocode = girder, design, eurocode
        self.x, self.elastic = girder.inside, elastic_at(girder, girder.inside)
        self.shaped = [
            Shaped(s, s.shape, rows) for s, rows in girder.sections if s.shape is not None
        ]
        self.has_shape = np.zeros(len(self.x), dtype=bool)
        self.height = self.elastic.depth.copy()
        for part in self.shaped:
            self.has_shape[part.rows], self.height[part.rows] = True, part.height
        self.fyd = eurocode.fyd(design.steel)

        steel = (design.steel.E, self.fyd, design.steel.fyk)
        bars: list[Sequence[Any]] = [(design.bar_depth, self.provided("bottom"), *steel)]
        bars += [(self.height - design.bar_depth, self.provided("top"), *steel)]
        for part in self.shaped:
            section, own = part.section, np.isin(np.arange(len(self.x)), part.rows)
            levels = np.round([z for _, z, _ in section.bar_layout], 3) - part.shape.bounds[1]
            for z in np.unique(levels) if section.steel else ():
                material = section.steel or design.steel
                area = section.bar_areas[levels == z].sum() * own
                bars.append((z, area, material.E, eurocode.fyd(material), material.fyk))
        self._bars = self._stacked(bars)

    def _stacked(self, layers: Sequence[Sequence[Any]]) -> Array:
        """By property (height, area, E, design and characteristic strength), layer and row."""
        values = [[np.broadcast_to(value, self.x.shape) for value in layer] for layer in layers]
        return np.array(values, dtype=float).reshape(-1, 5, len(self.x)).swapaxes(0, 1)

    def provided(self, key: str) -> Array:
        """The sum of one key of the `reinforcement` entries."""
        total = np.zeros(len(self.x))
        for entry in self.design.reinforcement:
            total += getattr(entry, key) * (
                (self.x > entry.start) & (self.x < (entry.end or np.inf))
            )
        return total

    @property
    def bar_layers(self) -> int:
        return self._bars.shape[1]

    @property
    def bar_strengths(self) -> Array:
        """fyk by layer and row."""
        return self._bars[4]

    def bars_near(self, face: str, within: Array | float | None = None) -> Array:
        """Their area within a distance of a face; by default in that half of the depth."""
        z, area = self._bars[:2]
        distance = z if face == "bottom" else self.height - z
        reach = self.height / 2 if within is None else within
        return (area * (distance <= reach + 1e-9)).sum(axis=0)

    def layers(
        self, sign: int, groups: Sequence[Group], forces: Sequence[Array], bars: bool = True
    ) -> Layers:
        """The bars and then the tendons under these forces, with depths from the face that a
        moment of this sign compresses."""
        tendons = self._stacked(
            [
                (
                    t.path.height(self.x),
                    t.total_area * t.path.covers(self.x),
                    t.strand.E,
                    self.eurocode.fpd(t.strand),
                    0,
                )
                for t in (group.tendon for group in groups)
            ]
        )
        stresses = [
            force / group.tendon.total_area / MPA
            for group, force in zip(groups, forces, strict=True)
        ]
        own = self._bars if bars else self._bars[:, :0]
        z, area, E, strength, _ = np.concatenate([own, tendons], axis=1)
        prestress = np.vstack([0 * own[0], *stresses])
        return Layers(self.height - z if sign > 0 else z, area, E, strength, prestress)

    def checks(
        self,
        demand: Array,
        capacity: Array | float,
        case: Callable[..., str],
        where: Mask | bool = True,
        reason: Callable[..., str | None] | None = None,
        **fields: Any,
    ) -> Iterator[Check]:
        """The worst in each span. Rows are the last axis, and `case` is given the whole index."""
        span = np.searchsorted(self.girder.supports, self.x)
        for number in range(1, len(self.girder.supports)):
            own = np.broadcast_to(where & (span == number), demand.shape)
            if own.any():
                yield worst_check(
                    demand,
                    capacity,
                    lambda *at: f"{case(*at)}, x = {round(self.girder.x[at[-1]], 3):g} m",
                    where=own,
                    reason=reason,
                    part=f"span {number}",
                    **fields,
                )
