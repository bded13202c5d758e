"""Imperfections and second-order effects of a column. EN 1992-1-1:2004, 5.2, 5.8 and 6.1.

Units are kN, m and MPa. n is N_Ed/(Ac·fcd), and ω is As·fyd/(Ac·fcd).
"""

import math

import numpy as np

from ..core.tables import Array
from ..core.units import MPA
from ..core.working import greatest, least, step

_C_UNBRACED = 0.7  # C of Eq. (5.13N), where the end moments are not relied on.
_N_BALANCED = 0.4  # n at the greatest moment of resistance.
_LEAST_ECCENTRICITY = 0.02  # m


def inclination(*, height: float, theta_0: float) -> float:
    """θi in rad, of a pier of this height in m. EN 1992-2:2005, Eq. (5.101)."""
    theta_i = theta_0 * least(2 / height**0.5, 1.0)
    return step(theta_i, "theta_i", "inclination of the pier", "rad", clause="EN 1992-2 (5.101)")


def least_eccentricity(*, depth: float) -> float:
    """e0 in m, of a section of this depth in m. 6.1(4)."""
    e0 = greatest(depth / 30, _LEAST_ECCENTRICITY)
    return step(e0, "e_0", "minimum eccentricity", "m", clause="EN 1992-1-1 6.1(4)")


def slenderness_limit(*, n: Array, omega: float, phi_ef: Array, factor: float) -> Array:
    """λlim, below which second-order effects may be ignored. Eq. (5.13N), whose `factor` is 20."""
    A = 1 / (1 + 0.2 * phi_ef)
    B = (1 + 2 * omega) ** 0.5
    return step(
        factor * A * B * _C_UNBRACED / np.sqrt(np.maximum(n, 1e-12)),
        "lambda_lim",
        "limiting slenderness, with C = 0.7",
        clause="EN 1992-1-1 (5.13N)",
    )


def axial_force_factor(*, n: Array, omega: float) -> Array:
    """Kr, by which a high axial force lessens the curvature at failure. Eq. (5.36)."""
    n_u = 1 + omega
    Kr = np.clip((n_u - n) / (n_u - _N_BALANCED), 0.0, 1.0)
    return step(Kr, "K_r", "correction for the axial force", clause="EN 1992-1-1 (5.36)")


def creep_factor(*, phi_ef: Array, fck: float, slenderness: float) -> Array:
    """Kφ, by which creep raises the curvature. Eq. (5.37)."""
    beta = 0.35 + fck / 200 - slenderness / 150
    K_phi = np.maximum(1 + beta * phi_ef, 1.0)
    return step(K_phi, "K_phi", "factor for creep", clause="EN 1992-1-1 (5.37)")


def nominal_curvature(*, Kr: Array | float, K_phi: Array, eps_yd: float, d: float) -> Array:
    """1/r in 1/m, for an effective depth d in m. Eq. (5.34)."""
    curvature = Kr * K_phi * eps_yd / (0.45 * d)
    return step(curvature, "kappa", "nominal curvature, 1/r", "1/m", clause="EN 1992-1-1 (5.34)")


def nominal_stiffness(
    *,
    n: Array,
    slenderness: float,
    phi_ef: Array,
    fck: float,
    Ecd: float,
    Ic: float,
    Es: float,
    Is: float,
) -> Array:
    """EI in kNm², with cracking and creep, from moduli in MPa. Eqs. (5.21) to (5.24)."""
    k1 = (fck / 20) ** 0.5
    k1 = step(k1, "k_1_EI", "factor for the concrete's strength", clause="EN 1992-1-1 (5.23)")
    k2 = np.clip(n * slenderness / 170, 0.0, 0.2)
    k2 = step(k2, "k_2_EI", "factor for axial force and slenderness", clause="EN 1992-1-1 (5.24)")
    Kc = k1 * k2 / (1 + phi_ef)
    Kc = step(Kc, "K_c", "factor for cracking and creep", clause="EN 1992-1-1 (5.22)")
    EI = MPA * (Kc * Ecd * Ic + Es * Is)
    return step(EI, "EI", "nominal stiffness", "kNm²", clause="EN 1992-1-1 (5.21)")


def euler_load(*, EI: Array, length: float) -> Array:
    """NB in kN, for a stiffness in kNm² and an effective length in m. 5.8.7.3(1)."""
    N_B = math.pi**2 * EI / length**2
    return step(N_B, "N_B", "buckling load", "kN", clause="EN 1992-1-1 5.8.7.3(1)")
