"""A group of traffic loads, as a variable action of the combinations."""

from collections.abc import Mapping
from functools import cache, reduce

import numpy as np

from loads.combinations import Extreme, Part, Variable
from loads.traffic.groups import LoadGroup
from loads.traffic.rail import TRAIN_CENTRE_HEIGHT
from loads.traffic.surfaces import BEARINGS, above_axis
from models.core.tables import Array

from .backfill import Backfills
from .curved_track import eccentric_trains
from .fill_traffic import loads_fill
from .horizontal_traffic import ForcesAcross, braking
from .loaded_structure import LoadedStructure


def traffic_action(structure: LoadedStructure, group: LoadGroup, backfills: Backfills) -> Variable:
    """Its vertical loads and its horizontal forces, also through a backfill, each at its worst."""
    on_fill = backfills.of_traffic() if loads_fill(group, among=structure.load_groups) else []
    along = [braking(structure, group, into=backfills.abutments), *on_fill]

    def horizontal_forces(train_lever: Array) -> Extreme:
        lengthwise = structure.adverse(*along)
        across = ForcesAcross(structure, group, train_lever=train_lever)
        return cache(
            lambda quantity, sign: lengthwise(quantity, sign) + across.extreme(quantity, sign)
        )

    lever = above_axis(structure.stations, TRAIN_CENTRE_HEIGHT)
    ways = [(group.model, horizontal_forces(lever))]
    if eccentric := eccentric_trains(structure, group, lever=float(lever.max())):
        ways.append((eccentric, horizontal_forces(np.zeros_like(lever))))

    def in_each_way(quantity: str, sign: int, weights: Mapping[str, float]) -> list[Array]:
        """Only a least reaction has two. Each is on the safe side, so the greater counts."""
        return [
            structure.traffic_extreme(model, quantity, sign, weights)
            + weights[group.action] * horizontal(quantity, sign)
            for model, horizontal in (ways if sign < 0 and quantity in BEARINGS else ways[:1])
        ]

    def extreme(quantity: str, sign: int, weights: Mapping[str, float]) -> Array:
        return reduce(np.maximum, in_each_way(quantity, sign, weights))

    def parts(quantity: str, sign: int, weights: Mapping[str, float], row: int) -> list[Part]:
        model, horizontal = ways[np.argmax(in_each_way(quantity, sign, weights), axis=0)[row]]
        return [
            *structure.traffic_parts(model, quantity, sign, weights, row),
            Part(group.action, horizontal(quantity, sign)[row], is_horizontal=True),
        ]

    excludes = set() if group.with_wind else {"wind"}
    if group.alone:
        excludes |= {"temperature", "jacking"}
    return Variable(
        name=group.name,
        kind="traffic",
        extreme=extreme,
        parts=parts,
        action=group.action,
        choices=along,
        surcharges=backfills.terms_of_traffic if on_fill else None,
        group=group,
        excludes=frozenset(excludes),
    )
