"""Settlement, tilt and springs of a shallow base, in m, kN and kPa."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.tables import Array
from ..core.working import constant, is_term, least, step, subtotalled, tagged, unless_zero
from ..core.working.scalars import log, sqrt
from .soils import Soil

_TILT = ((0.1, 0.2, 0.5, 1, 1.5, 2), (1.59, 2.29, 3.33, 3.70, 4.12, 4.38))
_SETTLEMENT = ((1, 0.95), (2, 1.30), (5, 1.83))
"""L/B and Is."""
_IS = ("I_s", "influence factor of settlement")
CIRCLE_FACTOR = 0.85
STRIP_RATIO = 10.0
"""L/B for the elastic settlement of a strip, which has no limit of its own."""


def settlement_factor(ratio: float) -> float:
    """Is for L/B. Past the table of Jelušič (2021) it is Schleicher's mean, which that rounds."""
    for (low, at_low), (high, at_high) in pairwise(_SETTLEMENT):
        if ratio <= high:
            along = log(ratio / low) / log(constant(high / low, like=ratio))
            Is = constant(at_low + unless_zero((at_high - at_low) * along), like=ratio)
            return step(Is, *_IS, clause="Jelušič (2021)", after=[ratio])
    rest = (1 + ratio**3 - (1 + ratio**2) ** 1.5) / (3 * ratio)
    Is = 2 * (_asinh(ratio) + ratio * _asinh(1 / ratio) + rest) / math.pi
    return step(Is, *_IS, clause="Schleicher")


def _asinh(x: float) -> float:
    return log(x + sqrt(x**2 + 1))


def tilt_factor(ratio: float) -> float:
    """It for L/B, with B in the plane of rotation. Below the table it goes with the root of L/B."""
    if ratio > 2:
        return np.interp(1 / ratio, [0, 0.5], [5.10, 4.38])
    return np.interp(ratio, *_TILT) * sqrt(min(ratio / 0.1, 1))


def influence_depth(B: float, L: float) -> float:
    return step((4 - unless_zero(2 * B / L)) * B, "z_I", "depth of influence", "m")


def mean_of(soil: Soil, top: float, depth: float, key: str, power: float = 1.0) -> float | None:
    """Of a property over a depth, with a weight that falls linearly to nothing at its end.

    A power of −1 gives the harmonic mean. It is None if a layer lacks the property.
    """
    strata = soil.strata(top, top + depth, dry=True)
    values = [getattr(stratum.layer, key) for stratum in strata]
    if None in values:
        return None
    if len(set(values)) == 1:
        return values[0]
    parts = []
    for number, (stratum, value) in enumerate(zip(strata, values, strict=True), 1):
        upper, lower = (unless_zero(1 - unless_zero((z - top) / depth)) for z in stratum[:2])
        weight = upper**2 - lower**2
        if is_term(weight):
            weight = step(weight, f"w_{number}", f"weight of the layer at {stratum.top:.3g} m")
        parts.append(weight / value if power == -1 else weight * value**power)
    weighted = subtotalled(parts, f"S_{key}", "weighted sum over the layers")
    return 1 / weighted if power == -1 else weighted ** (1 / constant(power, like=weighted))


def tilt_per_moment(
    soil: Soil,
    depth: float,
    size: tuple[float, float],
    elastic: tuple[float, float],
    *,
    circular: bool = False,
) -> float:
    """In rad per kNm, for B in the plane of rotation and L. A disc gives the square of its area.

    A moment strains far less depth than a force does. So the mean E and ν of the settlement give
    way to the mean over It·B/5, if that is softer. With that depth a thin layer on rock turns as a
    bed of oedometric springs does. A rigid disc turns by 6(1 − ν²)·M/(E·D³).
    """
    (B, L), (E, nu) = size, elastic
    if circular:
        It = 6 * constant(math.pi / 4, like=B) ** 1.5
    else:
        It = constant(tilt_factor(math.inf), like=B) if math.isinf(L) else tilt_factor(L / B)
    It = step(It, "I_t", "influence factor of tilt", clause="elastic half-space, rigid base")
    reach = step(It * B / 5, "z_t", "depth that a moment strains", "m")
    near_the_base = mean_of(soil, depth, reach, "long_term", -1) or E
    if near_the_base != E:
        near_the_base = tagged(near_the_base, "t", "for the tilt")
        E = step(least(E, near_the_base), "E_t", "modulus for the tilt", "kPa")
    return It * (1 - nu**2) / (E * B**2 * (L if math.inf > L else 1))


def loaded_ground(
    soil: Soil,
    depth: float,
    V: float,
    size: tuple[float, float],
    *,
    spread: float,
    start: float = 0,
) -> tuple[Array, Array]:
    """Depths under a loaded rectangle, and the stress in kPa that V adds at each.

    They run from `start` below it down to where that is a fifth of the effective stress:
    EN 1997-1:2004, 6.6.2(6). Each side grows by `spread` per metre of depth. A strip has an
    infinite side, and V per metre.
    """
    z = start + np.linspace(0, 150, 3001)
    # A layer starts exactly at its top, so that the result does not move in steps with it.
    tops = soil.tops[soil.tops > depth + start + 1e-5] - depth
    z = np.sort(np.r_[z, tops - 1e-5, tops])
    added = V / np.prod([side + spread * z for side in size if side < math.inf], axis=0)
    felt = np.r_[True, np.logical_and.accumulate(added > 0.2 * soil.effective_stress(depth + z))]
    return depth + z[felt[:-1]], added[felt[:-1]]


def _beyond_the_mean(
    soil: Soil, depth: float, V: float, size: tuple[float, float], weight: float
) -> tuple[Array, Array]:
    """Depths, and the stress at 2:1 there that the mean over the depth of influence misses.

    The mean's weight falls to nothing at its end, where the load has not. It stands for a stress
    that starts at `weight`·q·B over half that depth.
    """
    B, L = sorted(size)
    reach, q = influence_depth(B, L), V / (B * L if math.inf > L else B)
    z, added = loaded_ground(soil, depth, V, size, spread=1, start=reach / 2)
    counted = 2 * weight * q * B / reach * np.maximum(1 - (z - depth) / reach, 0)
    return z, np.maximum(added - counted, 0)


def of_deep_layers(
    soil: Soil, depth: float, V: float, size: tuple[float, float], elastic: tuple[float, float]
) -> float | None:
    """What soft layers add to the settlement on a mean E and ν, with V spread at 2:1.

    It is None if the load reaches a layer that has no modulus.
    """
    (E, nu), (B, L) = elastic, sorted(size)
    weight = (1 - nu**2) * settlement_factor(L / B if math.inf > L else STRIP_RATIO)
    z, added = _beyond_the_mean(soil, depth, V, size, weight)
    moduli = [soil.layers[i].long_term for i in soil.index_at(z)]
    if len(z) > 1 and None in moduli:
        return None
    softer = np.maximum(1 / np.array([modulus or E for modulus in moduli]) - 1 / E, 0)
    return float(np.trapezoid(added * softer, z))


def of_long_wall(soil: Soil, depth: float, q: float, size: tuple[float, float]) -> float | None:
    """By the rule for clay or for sand, whose give is averaged over the depth of influence.

    It is None unless all that depth has cu, or all of it has spt.
    """
    B, L = sorted(size)
    reach = influence_depth(B, L)
    if cu := mean_of(soil, depth, reach, "cu", -1):
        cu = step(cu, "c_u_m", "mean undrained strength over the depth of influence", "kPa")
        return long_wall_on_clay(q, B, cu)
    blows = mean_of(soil, depth, reach, "spt", -1.4)
    blows = step(blows, "N_m", "mean blow count over the depth of influence")
    return long_wall_on_sand(q, B, blows) if blows else None


def loads_weaker_layer(soil: Soil, depth: float, V: float, size: tuple[float, float]) -> bool:
    """Whether V reaches a weaker layer at a depth where `of_long_wall` gives it little weight."""
    reach = influence_depth(*sorted(size))
    z, _ = loaded_ground(soil, depth, V, size, spread=1, start=0.75 * reach)
    layers = [soil.layers[i] for i in np.unique(soil.index_at(z))] if len(z) > 1 else []
    key, power = ("cu", -1) if mean_of(soil, depth, reach, "cu") else ("spt", -1.4)
    mean = mean_of(soil, depth, reach, key, power) or math.inf
    return any((getattr(layer, key) or 0) < 0.9 * mean for layer in layers)


def long_wall_on_sand(q: float, B: float, blows: float) -> float:
    return 2.5 * q * B**0.7 / blows**1.4 / 1000


def long_wall_on_clay(q: float, B: float, cu: float) -> float:
    """Overconsolidated, in the long term."""
    return 15 * q * B / cu / 1000


def strip_influence(z: ArrayLike, b: float) -> Array:
    """The vertical stress under the middle of a strip, over its load."""
    depth: Any = z if is_term(z) else np.asarray(z, dtype=float)
    angle = step(2 * np.arctan2(b, 2 * depth), "alpha_b", "angle that the strip subtends", "rad")
    meaning = "influence factor under the middle of the strip"
    return step((angle + np.sin(angle)) / math.pi, "I_z", meaning, clause="Boussinesq")


def strip_influence_area(z: ArrayLike, b: float) -> Array:
    """Its integral from the surface down."""
    z = np.asarray(z, dtype=float)
    return 2 / math.pi * (z * np.arctan2(b, 2 * z) + b / 2 * np.log1p(4 * z**2 / b**2))


def footing_springs(size: tuple[float, float], E: float, nu: float) -> tuple[float, ...]:
    """X, Y, Z, rX, rY, rZ of a rigid rectangle on a half-space. Pais and Kausel (1988)."""
    G, B, r = E / (2 * (1 + nu)), min(size) / 2, max(size) / min(size)
    sway = G * B / (2 - nu) * (6.8 * r**0.65 + np.array([2.4, 0.8 * r + 1.6]))
    rocking = G * B**3 / (1 - nu) * np.array([3.2 * r + 0.8, 3.73 * r**2.4 + 0.27])
    order = 1 if size[0] >= size[1] else -1  # The formulas have the longer side first.
    vertical, twist = G * B / (1 - nu) * (3.1 * r**0.75 + 1.6), G * B**3 * (4.25 * r**2.45 + 4.06)
    return (*sway[::order].tolist(), vertical, *rocking[::order].tolist(), twist)
