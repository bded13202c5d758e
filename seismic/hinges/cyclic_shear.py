"""The shear resistance of a concrete member in cycles. EN 1998-3:2005, A.3.3.1."""

from typing import Any, NamedTuple

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.units import MPA
from models.core.working import greatest, least, step

from .member_properties import MemberProperties

_CLAUSE, _A_12 = "EN 1998-3 A.3.3.1", "EN 1998-3 (A.12)"
_GAMMA_EL = 1.15
_SQUAT = 2  # The shear span over the depth, up to which the struts of a column may crush.


class _Web(NamedTuple):
    """What the equations share, in kN and MPa."""

    fc: float
    N: float
    rho: float
    span_ratio: Any
    mu: Any


def _wall_crushing(m: MemberProperties, web: _Web) -> Any:
    axial = 1 + 1.8 * least(0.15, web.N / (MPA * m.area * web.fc))
    bars = 1 + 0.25 * greatest(1.75, 100 * web.rho)
    squat = 1 - 0.2 * np.minimum(2, web.span_ratio)
    V = MPA * (0.85 * (1 - 0.06 * web.mu)) * axial * bars * squat * web.fc**0.5 * m.bw * m.z
    return step(V, "V_R_max", "shear that crushes a wall's web", "kN", clause="EN 1998-3 (A.15)")


def _column_crushing(m: MemberProperties, web: _Web) -> Any:
    clause = "EN 1998-3 (A.16)"
    delta = np.arctan(0.5 / np.minimum(_SQUAT, web.span_ratio))
    delta = step(delta, "delta", "angle of the diagonal to the axis", "rad", clause=clause)
    axial = 1 + 1.35 * web.N / (MPA * m.area * web.fc)
    bars = 1 + 0.45 * (100 * web.rho)
    strength = least(40, web.fc) ** 0.5
    V = MPA * (4 / 7 * (1 - 0.02 * web.mu)) * axial * bars * strength * m.bw * m.z
    meaning = "shear that crushes the diagonal of a squat column"
    return step(V * np.sin(2 * delta), "V_R_max", meaning, "kN", clause=clause)


def cyclic_shear(m: MemberProperties, *, ductility: Any, span: Any, code: Eurocode | None) -> Any:
    """V_R in kN: Eq. (A.12), with (A.15) or (A.16) for the struts.

    Args:
        ductility: The chord rotation over θy.
        span: M/V in m.
        code: If it is given, the strengths are divided by its material factors.
    """
    fc, fyw = m.fc, m.fyw
    if code:
        code = m.at.inputs(code)
        fc = step(fc / code.gamma_c, "f_cd", "strength of the concrete", "MPa", clause=_CLAUSE)
        fyw = step(fyw / code.gamma_s, "f_ywd", "strength of the links", "MPa", clause=_CLAUSE)
    mu = np.clip(ductility - 1, 0, 5)
    rho = (m.tension_steel + m.compression_steel) / m.area
    web = _Web(
        fc=fc,
        N=m.N if m.N >= 0 else step(greatest(m.N, 0), "N_c", "compression", "kN", clause=_A_12),
        rho=step(rho, "rho_tot", "ratio of all longitudinal bars", clause=_A_12),
        span_ratio=step(span / m.h, "alpha_s_V", "shear span ratio", clause=_A_12),
        mu=step(mu, "mu_pl", "plastic part of the ductility", clause=_A_12),
    )
    x = m.x if m.x_y is None else m.x_y
    V_N = greatest(m.h - x, 0) / (2 * span) * least(web.N, MPA * (0.55 * m.area * fc))
    V_N = step(V_N, "V_N", "shear that the axial force carries", "kN", clause=_A_12)
    slender = 1 - 0.16 * np.minimum(5, web.span_ratio)
    V_c = MPA * (0.16 * greatest(0.5, 100 * web.rho) * slender * fc**0.5 * m.area)
    V_c = step(V_c, "V_c", "shear that the concrete carries", "kN", clause=_A_12)
    V_w = step(MPA * m.links * fyw, "V_w", "shear that the links carry", "kN", clause=_CLAUSE)
    V = V_N + (1 - 0.05 * web.mu) * (V_c + V_w)
    if m.is_wall:
        V = np.minimum(V, _wall_crushing(m, web))
    elif m.L / m.h <= _SQUAT:
        V = np.minimum(V, _column_crushing(m, web))
    return step(V / m.gamma_el(_GAMMA_EL), "V_R", "cyclic shear resistance", "kN", clause=_A_12)
