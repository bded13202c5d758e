"""Cracked sections under service loads. EN 1992-1-1:2004, 7.2 and 7.3."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..core.tables import Array
from ..core.units import MPA
from ..core.working import EVERYWHERE, Place, greatest, step, total, unless_zero
from ..materials import Concrete
from .bending import Layers
from .widths import Widths

_LEAST_TENSILE_STRENGTH = 2.9  # MPa: EN 1992-2:2005, 7.3.2(105).
_MOST_TRIES = 80
_NO_FORCE = 1e-3  # kN or kNm. Less is round-off.
_GREATEST_STRAIN = 0.05  # Between the faces. More is a mechanism.
_LONG_TERM = 0.4  # kt of Eq. (7.9)
_LEAST_MEAN_STRAIN = 0.6  # Of that at the crack, Eq. (7.9).
_RIBBED = 0.8  # k1 of Eq. (7.11)
_LEAST_BARS = "EN 1992-1-1 7.3.2(2)"


def cracked_strains(
    widths: Widths,
    E: float,
    layers: Layers,
    M: Array,
    *,
    N: Array | float = 0.0,
    axis: Array | float = 0.0,
) -> tuple[Array, Array]:
    """The shortening at the face that the depths start from, and at the other one.

    The concrete is linear, with the modulus E in MPa, and takes no tension. A layer's `prestress`
    is its stress where the concrete beside it has none. Both strains are NaN where nothing can
    balance the forces.

    Args:
        M: In kNm about the `axis`. It compresses the first face.
        N: A compression in kN, which acts at the depth `axis` in m.
    """
    h = widths.height
    powers = layers.depth ** np.arange(3)[:, None, None]
    steel = (layers.area * layers.E * powers).sum(axis=1)
    pull, pull_moment = (layers.area * layers.prestress * powers[:2]).sum(axis=1)
    force = pull + N / MPA
    moment = pull_moment + (N * axis - M) / MPA  # About the first face.
    low, high = np.zeros(len(M)), np.full(len(M), h)
    for _ in range(_MOST_TRIES):  # Newton's method: solve for the compressed zone, and renew it.
        A, S, I = E * (widths.above(high) - widths.above(low)) + steel
        determinant = np.maximum(A * I - S**2, 1e-12)
        first = (force * I - moment * S) / determinant
        rate = (moment * A - force * S) / determinant
        neutral = np.clip(-first / np.where(rate == 0, 1e-30, rate), 0, h)
        new_low = np.where(rate < 0, 0, neutral)
        new_high = np.where(rate < 0, neutral, h)
        moved = np.maximum(np.abs(new_low - low), np.abs(new_high - high))
        moved[(low == high) & (new_low == new_high)] = 0  # It stays cracked right through.
        low, high = new_low, new_high
        if moved.max(initial=0) < 1e-7 * h:
            break
    second = first + rate * h
    # With no concrete in compression, the steel alone must balance the forces.
    unbalanced = np.abs(steel[0] * first + steel[1] * rate - force)
    is_tie = (force < 0) & (unbalanced <= 1e-3 * np.abs(force))
    is_loaded = (np.abs(M) > _NO_FORCE) | (MPA * force < -_NO_FORCE)
    nothing_holds = (high - low < 1e-3 * h) & is_loaded & ~is_tie
    lost = (moved > 1e-4 * h) | (np.abs(rate * h) > _GREATEST_STRAIN) | nothing_holds
    return np.where(lost, np.nan, first), np.where(lost, np.nan, second)


def crack_width(
    *,
    stress: Array,
    ratio: Array,
    concrete: Concrete,
    Es: float,
    cover: Array | float,
    bar: Array | float,
    k2: Array,
    spacing: Array,
    tension_depth: Array,
    k3: float,
    k4: float,
    fct_eff: Array | None = None,
) -> Array:
    """wk in m, from the stress in the bars in MPa and ρp,eff, for long-term loads on ribbed bars.

    Eqs. (7.8), (7.9) and (7.11); and (7.14), from the depth in tension, for a wide `spacing`.
    Lengths are in m. `k3` and `k4` are national. `fct_eff` is the tensile strength in MPa when the
    cracks first form; by default fctm.
    """
    rho = np.maximum(ratio, 1e-9)
    fct = concrete.fctm if fct_eff is None else fct_eff
    strain = _mean_strain(stress=stress, rho=rho, fct_eff=fct, Es=Es, Ecm=concrete.E)
    s_lim = step(
        5 * (cover + bar / 2),
        "s_lim",
        "greatest spacing of the bars for Eq. (7.11)",
        "m",
        clause="EN 1992-1-1 7.3.4(3)",
    )
    spacing_of_cracks = partial(step, symbol="s_r_max", unit="m", after=[spacing, s_lim])
    close = spacing_of_cracks(
        k3 * cover + k4 * _RIBBED * k2 * bar / rho,
        meaning="greatest spacing of cracks, with close ribbed bars (k_1 = 0.8)",
        clause="EN 1992-1-1 (7.11)",
    )
    wide = spacing_of_cracks(
        1.3 * tension_depth,
        meaning="greatest spacing of cracks, with widely spaced bars",
        clause="EN 1992-1-1 (7.14)",
    )
    wk = strain * np.where(spacing <= s_lim, close, wide)
    return step(wk, "w_k", "crack width", "m", clause="EN 1992-1-1 (7.8)")


def _mean_strain(
    *, stress: Array, rho: Array, fct_eff: Array | float, Es: float, Ecm: float
) -> Array:
    """εsm − εcm under long-term loads, from stresses and moduli in MPa. Eq. (7.9)."""
    alpha_e = step(Es / Ecm, "alpha_e", "modular ratio", clause="EN 1992-1-1 7.3.4(2)")
    stiffening = step(
        _LONG_TERM * fct_eff / rho * (1 + alpha_e * rho),
        "sigma_ts",
        "tension stiffening under long-term loads (k_t = 0.4)",
        "MPa",
        clause="EN 1992-1-1 (7.9)",
    )
    return step(
        np.maximum(np.maximum(stress - stiffening, _LEAST_MEAN_STRAIN * stress), 0) / Es,
        "Delta_epsilon",
        "mean strain of the bars less that of the concrete, ε_sm − ε_cm",
        clause="EN 1992-1-1 (7.9)",
    )


def _self_stress_factor(thickness: Any, symbol: str, part: str) -> Any:
    """k of Eq. (7.1), for a thickness in m."""
    k = np.interp(thickness, [0.3, 0.8], [1.0, 0.65])
    return step(
        k, symbol, f"factor for self-equilibrating stresses in the {part}", clause=_LEAST_BARS
    )


class _TensileZone(NamedTuple):
    """Just before the first crack, in m and m²."""

    webs: Any
    flanges: Any
    flange_stress: Any
    """The mean, as a fraction of that at the face."""
    flange_thickness: Any


def _tensile_zone(widths: Widths, *, web_width: float, depth: Array, fall: Array) -> _TensileZone:
    """Down to `depth`, with a stress that loses the fraction `fall` per m."""
    depths = np.linspace(0, depth, 201)
    strip_depth = depths[1]
    fraction_of_fct = 1 - fall * (depths[:-1] + depths[1:]) / 2
    strips = np.diff(widths.above(depths)[0], axis=0)
    flange = np.maximum(strips - web_width * strip_depth, 0)
    flange_area = flange.sum(axis=0)
    return _TensileZone(
        webs=(strips - flange).sum(axis=0),
        flanges=flange_area,
        flange_stress=(flange * fraction_of_fct).sum(axis=0) / np.maximum(flange_area, 1e-30),
        flange_thickness=strip_depth * flange_area / np.maximum(flange.max(axis=0), 1e-30),
    )


def crack_control_bars(
    widths: Widths,
    concrete: Concrete,
    *,
    web_width: float,
    fyk: float,
    tension: Array | float = 0.0,
    at: Place = EVERYWHERE,
) -> Any:
    """As,min in m² at the face that the depths start from. EN 1992-1-1:2004, Eqs. (7.1) to (7.3).

    The webs run through the whole depth, and what lies beside them is flange. The k of a flange
    goes by its thickness, which is safer than by its width. Where the whole depth is stretched,
    the two faces share the bars in the ratio of their stresses.

    Args:
        tension: The mean axial tension in MPa, of one section or of many.
    """
    fct = greatest(concrete.fctm, _LEAST_TENSILE_STRENGTH)
    fct = step(
        fct, "f_ct_eff", "tensile strength at the first crack", "MPa", clause="EN 1992-2 7.3.2(105)"
    )
    h = at.dimension(widths.height, "h", "depth of the section")
    centroid = widths.moments[1, -1] / widths.moments[0, -1]
    centroid = at.dimension(centroid, "y_t", "distance from the tension face to the centroid")
    axial_fraction = np.minimum(tension / fct, 1)
    fall = (1 - axial_fraction) / centroid
    fall = step(fall, "g", "fall of the stress below the face, as a fraction of it", "1/m")
    depth = np.where(fall * h > 1, 1 / np.maximum(fall, 1e-30), h)
    depth = step(
        depth, "h_ct", "depth of the tensile zone just before the first crack", "m", after=[fall]
    )
    zone = _tensile_zone(
        widths, web_width=web_width, depth=np.asarray(depth), fall=np.asarray(fall)
    )

    given = partial(at.dimension, after=[depth])
    kc_web = 0.4 * (1 + axial_fraction / (2 / 3))
    kc_web = step(
        kc_web,
        "k_c_w",
        "factor for the stress distribution in the webs",
        clause="EN 1992-1-1 (7.2)",
    )
    webs = given(zone.webs, "A_ct_w", "area of the webs in that zone", "m²")
    mean = given(zone.flange_stress, "r_cr", "flanges' mean stress, F_cr/(A_ct·f_ct,eff)", "")
    kc_flange = np.maximum(0.9 * mean, 0.5)
    kc_flange = step(
        kc_flange, "k_c_f", "the same factor in the flanges", clause="EN 1992-1-1 (7.3)"
    )
    thickness = given(zone.flange_thickness, "h_f", "mean thickness of the flanges", "m")
    flanges = given(zone.flanges, "A_ct_f", "area of the flanges in that zone", "m²")
    in_webs = kc_web * _self_stress_factor(h, "k_w", "webs") * webs
    in_flanges = kc_flange * _self_stress_factor(thickness, "k_f", "flanges") * flanges
    at_other_face = unless_zero(np.maximum(1 - fall * h, 0))
    area = total([in_webs, in_flanges]) / (1 + at_other_face) * fct / fyk
    return step(area, "A_s_min", "minimum area of bars", "m²", clause="EN 1992-1-1 (7.1)")
