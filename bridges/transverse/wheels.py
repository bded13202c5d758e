"""The worst place of traffic across the deck, for each point of the section.

An effect is an array whose last axis is (M, N). It is M that is made extreme; N goes with it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from loads.traffic import rail, road
from loads.traffic.inputs import Traffic
from models.core.tables import Array

from .model import shares

_STEP = 0.05
_TRACK_WIDTH = 3.0
_LM71_AXLE, _LM71_SPACING = 250.0, 1.6  # kN and m: EN 1991-2:2003, Figure 6.1.
LM1_WHEEL, LM2_WHEEL_LENGTH, _LM2_WHEEL_WIDTH = 0.4, 0.35, 0.6
"""The sides of the contact areas, in m: Figures 4.2b and 4.3."""


def worse(sign: int, *effects: Array) -> Array:
    stacked = np.array(np.broadcast_arrays(*effects))
    return np.take_along_axis(stacked, (sign * stacked[..., :1]).argmax(axis=0)[None], axis=0)[0]


@dataclass(frozen=True, eq=False)
class Surfaces:
    """Effects of unit loads at each node `y` of the top slab."""

    y: Array
    tandem: Array
    """Of two wheels in line."""
    wheel: Array | None
    line: Array
    """Of a load per metre along the span."""
    spread: float
    """What the surfacing and half the slab add to a wheel's width."""

    def axle(self, unit: Array, centre: float, width: float) -> Array:
        """Of a unit axle, whose wheels are 2 m apart."""
        half = (width + self.spread) / 2
        taken = sum(shares(self.y, centre + side - half, centre + side + half) for side in (-1, 1))
        return np.tensordot(taken / 2, unit, axes=1)

    def pressure(self, low: float, high: float, sign: int) -> Array:
        """Of 1 kN/m² where it is adverse, summed from `low` to each step of the way to `high`."""
        edges = np.linspace(low, high, max(round((high - low) / _STEP), 1) + 1)
        taken = np.array([shares(self.y, y, y) for y in (edges[:-1] + edges[1:]) / 2])
        strips = np.tensordot(taken, self.line, axes=1) * (edges[1] - edges[0])
        return np.cumsum([0 * strips[0], *(strips * (sign * strips[..., :1] > 0))], axis=0)


def _lanes(surfaces: Surfaces, traffic: Traffic, sign: int, TS: float, UDL: float) -> Array:
    """Load Model 1. The heavy lanes may lie anywhere and in any order, so the best set of them to
    the left of each step is built up from one kerb to the other."""
    count, width, _ = road.notional_lanes(traffic.carriageway or 0)
    summed = UDL * surfaces.pressure(*traffic.kerbs, sign)
    edges = np.linspace(*traffic.kerbs, len(summed))
    steps = int(width / (edges[1] - edges[0]) + 1e-6)
    rest = max(road.lane_loads(traffic, n)[1] for n in ((0, 4) if count > 3 else (0,)))
    # In a local check the wheels of two tandems may come within 0.5 m: EN 1991-2, 4.3.2(5).
    tandems = [
        TS
        * worse(
            sign,
            0 * summed[0],
            *(
                surfaces.axle(surfaces.tandem, y + width / 2 + shift, LM1_WHEEL)
                for shift in np.array([-1, 0, 1]) * (width - 2.5) / 2
            ),
        )
        for y in edges[: len(edges) - steps]
    ]
    heavy = [road.lane_loads(traffic, n + 1) for n in range(min(count, 3))]
    sets = list(product((False, True), repeat=len(heavy)))
    best = [dict.fromkeys(sets, 0 * summed[0])] * steps
    for start, tandem in enumerate(tandems):
        band, row = summed[start + steps] - summed[start], {}
        for chosen in sets:
            last = [
                best[start][(*chosen[:n], False, *chosen[n + 1 :])]
                + axle * tandem
                + (q - rest) * band
                for n, (axle, q) in enumerate(heavy)
                if chosen[n]
            ]
            row[chosen] = worse(sign, best[-1][chosen], *last)
        best.append(row)
    return best[-1][sets[-1]] + rest * summed[-1]


def traffic_effect(
    surfaces: Surfaces, traffic: Traffic, sign: int, weights: Mapping[str, Any], slab_span: float
) -> Array:
    """The worst of the groups gr1, gr3 and gr4, or Load Model 71, with factors by action.

    A factor may be an array along the last axis of the effects.
    """
    effects = [0 * surfaces.line[0]]
    (low, high), (left, right) = traffic.kerbs, traffic.footways
    crowd = sum(
        surfaces.pressure(a, b, sign)[-1] for a, b in ((low - left, low), (high, high + right))
    )
    effects.append(weights["crowd"] * road.CROWD * crowd + effects[0])
    if "LM4" in traffic.models:
        effects.append(
            weights["LM4"] * road.CROWD * (crowd + surfaces.pressure(low, high, sign)[-1])
        )
    if "LM1" in traffic.models:
        lanes = _lanes(surfaces, traffic, sign, weights["TS"], weights["UDL"])
        effects.append(lanes + weights["footways"] * road.FOOTWAY_WITH_TRAFFIC * crowd)
    if surfaces.wheel is not None:
        load = weights["LM2"] * traffic.alpha_Q[0] * road.SINGLE_AXLE
        effects += [
            load * surfaces.axle(surfaces.wheel, y, _LM2_WHEEL_WIDTH)
            for y in np.linspace(low + 1.3, high - 1.3, 121)
        ]
    if traffic.tracks:
        # The axles of LM71 as a line load, with the dynamic factor of a slab: Table 6.2, case 4.1.
        phi = rail.dynamic_factor(traffic, [3 * slab_span])
        load = weights["rail"] * traffic.alpha * phi * _LM71_AXLE / _LM71_SPACING
        each = [
            shares(surfaces.y, y - _TRACK_WIDTH / 2, y + _TRACK_WIDTH / 2) for y in traffic.tracks
        ]
        effects.append(
            sum(
                worse(sign, effects[0], load * np.tensordot(t, surfaces.line, axes=1)) for t in each
            )
        )
    return worse(sign, *effects)
