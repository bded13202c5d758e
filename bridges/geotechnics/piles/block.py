"""A group of piles with the soil between them, as one block. EN 1997-1:2004, 7.6.2.1."""

import math
from typing import Any

import numpy as np

from models.core.working import greatest, least, named, step, unless_zero
from models.geotechnics.bearing_capacity import drained_bearing
from models.geotechnics.shafts import friction_angle

from .given import of_layer
from .inputs import PileFoundation
from .resistance import Resistance
from .tip import MEYERHOF, spt_base

_SKEMPTON = "Skempton (1951)"


def block_size(pile: PileFoundation) -> tuple[float, float]:
    """In m, over the outer faces of the piles."""
    x, y = (
        named(unless_zero((n - 1) * s) + pile.width, f"B_{axis}", f"block's size along {axis}", "m")
        for n, s, axis in zip(pile.grid, pile.spacing, "xy", strict=True)
    )
    return x, y


def skempton_factor(*, depth: float, B: float, L: float) -> float:
    """Nc of a base in clay, for B ≤ L. Skempton (1951)."""
    Nc = 5 * (1 + 0.2 * least(depth / B, 2.5)) * (1 + 0.2 * B / L)
    return step(Nc, "N_c_g", "bearing factor of the block", clause=_SKEMPTON)


def _in_clay(ground: Resistance, depth: float, B: float, L: float) -> float:
    """As `_net_pressure`, undrained."""
    given, embedded = ground.soil.layer_at(depth), depth - ground.head
    layer = ground.soil.with_spt_as_clay().layer_at(depth)
    in_clay = skempton_factor(depth=embedded, B=B, L=L) * (layer.cu or 0) / ground.f.cu
    if ground.pile.method != "spt" or given.has_strength:
        return in_clay
    # Meyerhof's rule for a base of this width. No boring has loosened the ground under it.
    by_spt = spt_base(given, driven=True) * least(embedded / (10 * B), 1) / ground.f.cu
    by_spt = step(by_spt, "q_SPT", "bearing resistance by the blow count", "kPa", clause=MEYERHOF)
    return greatest(in_clay, least(by_spt, ground.tip.limit(clay=False)))


def _drained(ground: Resistance, depth: float, B: float, L: float) -> float:
    """As `_net_pressure`, by Annex D."""
    soil, layer = ground.soil, ground.soil.layer_at(depth)
    _, c = ground.f.strength(layer, ground.short_term)
    q, lower = (max(soil.effective_stress_at(z), 0.0) for z in (depth, depth + B))
    q = step(q, "q_prime", "effective overburden on that layer", "kPa")
    lower = step(lower, "q_prime_B", "effective overburden one width lower", "kPa")
    gamma = step(max(lower - q, 0.0) / B, "gamma_prime", "effective unit weight between", "kN/m³")
    strength = (friction_angle(ground.f, layer.phi or 0), c)
    bearing: Any = drained_bearing(strength, q, gamma, (B, L), (1.0, 0.0, 0.0))  # type: ignore[arg-type]
    as_footing = least(bearing["q_ult"] - q, ground.tip.limit(clay=False))
    if ground.pile.count == 1:
        return greatest(as_footing, ground.tip.full(layer))
    return as_footing


def _net_pressure(ground: Resistance, depth: float, B: float, L: float) -> float:
    """That the layer at a depth can bear beyond its overburden, in kPa, for B ≤ L."""
    layer = ground.soil.with_spt_as_clay().layer_at(depth)
    undrained = layer.is_undrained(ground.short_term)
    pressure = of_layer((_in_clay if undrained else _drained)(ground, depth, B, L), layer)
    meaning = f"net bearing resistance, {'undrained' if undrained else 'drained'}"
    return step(pressure, "q_net", meaning, "kPa")


def _effective(side: float, eccentricity: Any) -> Any:
    """The width in m that is centred on the load."""
    if not np.any(eccentricity):
        return side
    return np.maximum(side - 2 * np.abs(eccentricity), 0)


def block_base(ground: Resistance, layer: int | None, ex: Any, ey: Any) -> Any:
    """The net resistance in kN of a layer, under the block spread onto it at 2:1.

    Args:
        layer: The index of one under the tips, or None for that of the tips.
        ex: With `ey`, the eccentricities of the load in m.
    """
    pile, depth = ground.pile, ground.pile.tip
    x, y = block_size(pile)
    if layer is not None:
        depth = step(ground.soil.top_of(layer), "z_L", "depth of the weaker layer", "m")
        x, y = (
            step(side + depth - pile.tip, f"B_{axis}_L", f"size along {axis}, spread at 2:1", "m")
            for side, axis in zip((x, y), "xy", strict=True)
        )
    area = _effective(x, ex) * _effective(y, ey)
    shape = math.pi / 4 if pile.count == 1 and pile.diameter else 1.0
    area = step(shape * area, "A_prime", "effective area of the base", "m²")
    resistance = area * _net_pressure(ground, depth, *sorted((x, y)))
    return step(resistance, "R_b_g", "resistance of that base", "kN")


def _outline(pile: PileFoundation) -> float:
    x, y = block_size(pile)
    return step(2 * (x + y), "u_g", "perimeter of the block", "m")


def block_sides(ground: Resistance) -> float:
    """The resistance round a grid, in kN."""
    return ground.round_block.force(_outline(ground.pile), "R_s_g", "resistance of the sides")


def block_uplift(ground: Resistance) -> tuple[float, float]:
    """The buoyant weight of the soil in a grid, and the shaft friction round it, in kN."""
    pile, (x, y), slices = ground.pile, block_size(ground.pile), ground.tip.slices
    area = max(x * y - pile.count * pile.area, 0.0)
    weight = area * max(slices[-1].lower - slices[0].upper, 0.0)
    meaning = "buoyant weight of the soil between the piles"
    weight = ground.at.step_or_given(weight, "G_soil", meaning, "kN", source="there is none")
    return weight, ground.shaft.force(_outline(pile), "R_s_g", "friction on the block's sides")
