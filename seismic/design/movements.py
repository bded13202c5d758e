"""Joints, bearings and seats under the earthquake. EN 1998-2:2005, 2.3.6.3, 6.6.4 and 7.6."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from models.checks import Check
from models.directions import DIRECTIONS
from models.eurocode import Eurocode
from models.notebook import Shown
from models.supports import Support
from models.tables import Array, Table, columns, data_frame, plain

from ..model import SeismicModel
from ..response import SpectrumResponse

if TYPE_CHECKING:
    import pandas as pd

_UNCORRELATED = {"A": 600, "B": 500, "C": 400, "D": 300, "E": 500}  # Lg in m, Table 3.1N
_LEAST_SEAT, _RUBBER_STRAIN = 0.4, 2.0
_CLAUSES = {
    "joint travel": "2.3.6.3",
    "bearing travel": "2.3.6.3",
    "bearing shear strain": "7.6.2",
    "seat length": "6.6.4",
}


@dataclass(frozen=True)
class Movement:
    """In m. `seismic` grows with the ground acceleration, and `fixed` does not."""

    support: int
    name: str
    check: str
    direction: str
    seismic: float
    fixed: float
    capacity: float
    share: float = 1.0
    """The factor on the travel of the deck over its support, in `seismic`."""
    ground: float = 0.0
    """The part of `seismic` that is the ground's own."""

    @property
    def total(self) -> float:
        return self.seismic + self.fixed

    def as_check(self, case: str) -> Check:
        strain = self.check == "bearing shear strain"
        scale = _RUBBER_STRAIN / self.capacity if strain else 1000
        return Check(
            part=self.name,
            check=self.check,
            case=case,
            clause=f"EN 1998-2 {_CLAUSES[self.check]}",
            demand=scale * self.total,
            capacity=scale * self.capacity,
            unit="" if strain else "mm",
        )


@dataclass(frozen=True, eq=False)
class Movements(Shown):
    movements: tuple[Movement, ...]
    bounds: Table
    """The response with each bound of the bearings."""
    warnings: tuple[str, ...]

    @property
    def checks(self) -> Iterator[Check]:
        return (m.as_check(m.direction) for m in self.movements)

    def _table(self) -> Table:
        return columns(
            self.movements, ("name", "check", "direction", "seismic", "fixed", "total", "capacity")
        )

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self._table())

    def to_dict(self) -> Table:
        return plain({"supports": self._table(), "bounds": self.bounds})


def has_movement_limits(line: Support) -> bool:
    joint = line.joint
    return bool(
        line.bearings.travel
        or line.bearings.pads
        or (joint and (joint.travel, joint.seat) != (None, None))
    )


def ground_movement(model: SeismicModel, x: float) -> float:
    """d_eg between a joint at x and the middle of the supports that hold the deck. Eq. (6.13)."""
    s, places = model.seismic, model.bridge.deck.support_positions
    k = np.array([line.bearings.stiffness("longitudinal") for line in model.bridge.lines])
    centre = places[k == math.inf if np.isinf(k).any() else k > 0].mean()
    dg = 0.025 * s.ag * s.S * s.TC * s.TD
    return 2 * dg * min(abs(x - centre) / _UNCORRELATED[s.ground_type or "D"], 1)


def _movements(
    model: SeismicModel, travel: Array, slow: Array, code: Eurocode
) -> Iterator[Movement]:
    for i, line in enumerate(model.bridge.lines):
        bearings, joint, x = line.bearings, line.joint, model.bridge.deck.support_positions[i]
        moving = [bearings.stiffness(way) < math.inf for way in DIRECTIONS]
        # By the direction that leads: what moves along and across, and the part that is slow.
        isolating = bearings.lead_rubber or any(map(model.rests_on_springs, DIRECTIONS))
        factor = code.gamma_IS if isolating else 1.0
        raised = travel[:, i] * factor * moving
        whole = np.hypot(*(raised + np.array([slow[i] * moving[0], 0])).T)
        lead = int(whole.argmax())
        seismic, along = float(np.hypot(*raised[lead])), float(travel[0, i, 0])
        rubber = (DIRECTIONS[lead], seismic, float(whole[lead]) - seismic)
        if any(moving) and bearings.travel:
            yield Movement(i, line.name, "bearing travel", *rubber, bearings.travel, factor)
        if any(moving) and bearings.pads:
            limit = _RUBBER_STRAIN * bearings.pads.rubber_thickness
            yield Movement(i, line.name, "bearing shear strain", *rubber, limit, factor)
        if joint and joint.travel is not None:
            share = joint.seismic_share
            yield Movement(
                i,
                line.name,
                "joint travel",
                DIRECTIONS[0],
                share * along,
                slow[i],
                joint.travel,
                share,
            )
        if joint and joint.seat is not None:
            ground = ground_movement(model, x) * moving[0]
            yield Movement(
                i,
                line.name,
                "seat length",
                DIRECTIONS[0],
                along + ground,
                _LEAST_SEAT + slow[i],
                joint.seat,
                ground=ground,
            )


def check_movements(
    model: SeismicModel,
    responses: dict[float, SpectrumResponse],
    slow: Array,
    code: Eurocode,
    warnings: Sequence[str] = (),
) -> Movements:
    """`responses` are by the factor on the bearings. `slow` is the movement at each support from
    creep, shrinkage and the quasi-permanent temperature."""
    travel = np.max(
        [[r.led_by(way)["travel"][:, :2] for way in DIRECTIONS] for r in responses.values()], axis=0
    )
    bounds: Table = {"factor": list(responses)}
    for axis, way in enumerate(DIRECTIONS):
        bounds[f"d_{way}"] = [r.deck(way)["d"].max() for r in responses.values()]
        bounds[f"base_shear_{way}"] = [r.peaks[way]["base_shear"][axis] for r in responses.values()]
    return Movements(tuple(_movements(model, travel, slow, code)), bounds, tuple(warnings))
