"""The bearing resistance of a shallow base, in kPa. EN 1997-1:2004, Annex D.

Each function gives its factors too, and takes arrays of effective sizes and loads.
"""

import math
from typing import Any

import numpy as np

from ..core.tables import Array
from ..core.working import constant, greatest, step, total, unless_one, unless_zero
from ..core.working.scalars import exp, sin, tan

_DRAINED = "EN 1997-1 D.4"
_UNDRAINED = "EN 1997-1 D.3"
_INERTIA = "Paolucci and Pecker (1997)"
_TINY = 1e-30


def _factor(value: Any, symbol: str, meaning: str, clause: str = _DRAINED) -> Any:
    """A step, which a working leaves out where it is 1."""
    return step(unless_one(value), symbol, meaning, clause=clause)


def bearing_factors(phi: float) -> tuple[float, float, float]:
    """Nq, Nc and Nγ of a rough base, for φ in rad."""
    Nq = exp(math.pi * tan(phi)) * tan(math.pi / 4 + phi / 2) ** 2
    Nq = _factor(Nq, "N_q", "bearing factor of the overburden")
    Nc = _factor((Nq - 1) / tan(phi), "N_c", "bearing factor of cohesion")
    Ngamma = _factor(2 * (Nq - 1) * tan(phi), "N_gamma", "bearing factor of the soil's weight")
    return Nq, Nc, Ngamma


def effective_circle(diameter: float, e: Array) -> tuple[Array, Array]:
    """The rectangle with the area and the proportions of the lens that is centred on the load."""
    r = step(diameter / 2, "r", "radius of the base", "m")
    inside = r * (1 - 1e-9)
    e = np.where(e < inside, e, inside)
    half = step(np.sqrt(r**2 - e**2), "l_e", "half the length of the lens", "m")
    area = np.maximum(2 * (r**2 * np.arccos(e / r) - unless_zero(e * half)), 0)
    area = step(area, "A_e", "area of the lens that is centred on the load", "m²")
    return np.sqrt(area * (r - e) / half), np.sqrt(area * half / (r - e))


def soil_inertia_factors(phi: float, kh: float) -> tuple[float, float]:
    """On the terms of friction and of cohesion, for φ in rad. Paolucci and Pecker (1997)."""
    zq = greatest(1 - kh / tan(phi), 0) ** 0.35
    return (
        _factor(zq, "z_q", "factor for the soil's inertia, on friction", _INERTIA),
        _factor(1 - 0.32 * kh, "z_c", "factor for the soil's inertia, on cohesion", _INERTIA),
    )


def _inclination_exponent(ratio: Array, angle: Array) -> Array:
    """m, for B′/L′ and the angle of H from B′ in rad."""
    m_B = step((2 + ratio) / (1 + ratio), "m_B", "exponent across the base", clause=_DRAINED)
    m_L = step((2 * ratio + 1) / (1 + ratio), "m_L", "exponent along the base", clause=_DRAINED)
    m = unless_zero(m_L * np.sin(angle) ** 2) + m_B * np.cos(angle) ** 2
    return step(m, "m", "exponent of the inclination factors", clause=_DRAINED)


def drained_bearing(
    strength: tuple[float, float],
    q: float,
    gamma: float,
    sizes: tuple[Array, Array],
    pressures: tuple[Array, Array, Array],
    tilt: float = 0.0,
    kh: float = 0.0,
    area: Array | float = 1.0,
) -> dict[str, Array | float]:
    """For φ in rad and c, the effective overburden and weight, and B′ ≤ L′.

    Args:
        pressures: V and H on `area`, and the angle of H from B′ in rad.
        tilt: Of the base, in rad.
        kh: The acceleration of the soil itself, over g.
    """
    (phi, c), (B, L), (V, H, angle) = strength, sizes, pressures
    Nq, Nc, Ng = bearing_factors(phi)
    ratio = unless_zero(B / L)
    sq = _factor(1 + ratio * sin(phi), "s_q", "shape factor of the overburden")
    sg = _factor(1 - 0.3 * ratio, "s_gamma", "shape factor of the soil's weight")
    sc = _factor((sq * Nq - 1) / (Nq - 1), "s_c", "shape factor of cohesion")
    m = _inclination_exponent(ratio, angle)
    upright = np.maximum(1 - H / np.maximum(V + unless_zero(area * c / tan(phi)), _TINY), 0)
    iq = _factor(upright**m, "i_q", "inclination factor of the overburden")
    ig = _factor(upright ** (m + 1), "i_gamma", "inclination factor of the soil's weight")
    ic = np.maximum(iq - (1 - iq) / (Nc * tan(phi)), 0)
    ic = _factor(ic, "i_c", "inclination factor of cohesion")
    bq = _factor((1 - tilt * tan(phi)) ** 2, "b_q", "factor for the tilt of the base")
    bc = _factor(bq - (1 - bq) / (Nc * tan(phi)), "b_c", "factor for the tilt, on cohesion")
    zq, zc = soil_inertia_factors(phi, kh)
    of_cohesion = zc * c * Nc * bc * sc * ic
    of_overburden = zq * q * Nq * bq * sq * iq
    of_weight = zq * gamma * B * Ng * bq * sg * ig / 2
    q_ult = total((of_cohesion if c else 0.0, of_overburden if q else 0.0)) + of_weight
    q_ult = step(
        q_ult, "q_ult", "bearing resistance over the effective area", "kPa", clause=_DRAINED
    )
    factors = {"Nq": Nq, "Nc": Nc, "Ngamma": Ng, "sq": sq, "sc": sc, "sgamma": sg, "m": m}
    factors |= {"iq": iq, "ic": ic, "igamma": ig} | ({"bq": bq, "bc": bc} if tilt else {})
    factors |= {"zq": zq, "zc": zc} if kh else {}
    return factors | {"q": q, "gamma": gamma, "q_ult": q_ult}


def undrained_bearing(
    cu: float, q: float, ratio: Array, shear: Array, tilt: float = 0.0
) -> dict[str, Array | float]:
    """For the total overburden, B′/L′, and H over the effective area. It is zero past H = A′·cu."""
    shear = step(unless_zero(shear), "tau", "horizontal force over the effective area", "kPa")
    sc = _factor(1 + 0.2 * ratio, "s_c", "shape factor", _UNDRAINED)
    Nc = step(constant(math.pi, like=cu) + 2, "N_c", "bearing factor", clause=_UNDRAINED)
    bc = _factor(1 - 2 * tilt / Nc, "b_c", "factor for the tilt of the base", _UNDRAINED)
    ic = (1 + np.sqrt(np.maximum(1 - shear / cu, 0))) / 2
    ic = _factor(ic, "i_c", "inclination factor", _UNDRAINED)
    holds = shear <= cu
    q_ult = step(
        np.where(holds, Nc * cu * bc * sc * ic + q, 0.0),
        "q_ult",
        "bearing resistance over the effective area",
        "kPa",
        clause=_UNDRAINED,
        after=[cu, shear],
    )
    return {"sc": sc, "ic": np.where(holds, ic, 0.0), "q": q, "q_ult": q_ult}


def terzaghi_strip(
    factors: tuple[float, float, float], c: float, q: float, gamma: float, B: float
) -> float:
    """With his Nc, Nq and Nγ, which come from a chart."""
    return float(np.dot(factors, (c, q, gamma * B / 2)))


def fellenius_strip(cu: float, q: float, depth: float, B: float) -> float:
    """A circle about one edge, for φ = 0."""
    return 2 * cu * (math.pi + depth / B) + q
