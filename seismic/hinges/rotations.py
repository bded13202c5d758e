"""The chord rotations of a concrete member at yield and at failure. EN 1998-3:2005, A.3.2."""

from models.core.units import MPA
from models.core.working import greatest, least, renamed, step
from models.resistance.shear import VRd_c

from .member_properties import MemberProperties

POOR_DETAILING = 1.2
"""Divides the rotation capacity of a member that is not detailed for earthquakes."""
GAMMA_EL_CURVATURE = 1.7
"""γel on an ultimate rotation that comes from the curvature."""
_GAMMA_EL_WHOLE, _GAMMA_EL_PLASTIC = 1.5, 1.8
_LEAST_OMEGA = 0.01
AT_YIELD, AT_FAILURE = "EN 1998-3 A.3.2.4", "EN 1998-3 A.3.2.2"


def _cracking_shear(m: MemberProperties) -> float:
    """V_R,c in kN, without partial factors."""
    code = m.at.inputs(m.eurocode)
    C_Rc = step(code.C_Rdc_unfactored, "C_R_c", "coefficient without its partial factor")
    V = VRd_c(
        bw=m.bw,
        d=m.d,
        Asl=m.tension_steel,
        sigma_cp=step(m.N / (MPA * m.area), "sigma_cp", "mean axial stress", "MPa"),
        fck=m.fc,
        fcd=m.fc,
        C_Rdc=C_Rc,
        k1=code.k1_shear,
        v_min_factor=code.v_min_factor,
    )
    return renamed(V, "V_R_c", "shear at diagonal cracking")  # type: ignore[return-value]


def yield_rotation(m: MemberProperties) -> float:
    """θy by Eqs. (A.10b) and (A.11b): bending, shear and the slip of the bars."""
    V_yield = step(m.M_y / m.L, "V_My", "shear at flexural yield", "kN", clause=AT_YIELD)
    V_cracking = _cracking_shear(m)
    cracked = V_yield > V_cracking
    a_v = m.at.given(
        1.0 if cracked else 0.0,
        "a_V",
        f"factor on the tension shift: shear cracks come {'before' if cracked else 'after'} yield",
        source=AT_YIELD,
        after=[V_yield, V_cracking],
    )
    bending = m.phi_y * (m.L + a_v * m.z) / 3
    shear = 0.0013 if m.is_wall else 0.0014 * (1 + 1.5 * m.h / m.L)
    slip = m.phi_y * m.bar * m.fy / (8 * m.fc**0.5)
    meaning = f"chord rotation at yield of a {'wall' if m.is_wall else 'column'}"
    if m.short_lap:
        shear = shear * m.M_y / m.short_lap.M_y_outside
        slip = slip * m.short_lap.stress_share
        meaning += " whose lapped bars slip"
    clause = "EN 1998-3 (A.11b)" if m.is_wall else "EN 1998-3 (A.10b)"
    return step(bending + shear + slip, "theta_y", meaning, "rad", clause=clause)


def full_lap(m: MemberProperties) -> float:
    """The lap in m that gives the full rotation capacity. A.3.2.2(4).

    Stronger bars need a longer lap, so the confidence factor multiplies their mean strength.
    """
    meaning = "mean strength of the lapped bars"
    if float(m.confidence) != 1:
        meaning += " times the confidence factor"
    fy = step(m.fy * m.confidence**2, "f_yL", meaning, "MPa", clause=AT_FAILURE)
    lap = m.bar * fy / ((1.05 + 14.5 * m.lap_confinement) * m.fc**0.5)
    return step(lap, "l_ou_min", "lap for the full rotation capacity", "m", clause=AT_FAILURE)


def lap_share(*, lap: float, needed: float) -> float:
    """The part of the plastic rotation capacity that a lap leaves. A.3.2.2(4)."""
    meaning = "part of the plastic rotation that the lap leaves"
    return step(least(lap / needed, 1), "k_lap", meaning, clause=AT_FAILURE)


def _detailing(m: MemberProperties) -> float:
    if m.detailed:
        return 1.0
    meaning = "divisor for a member without seismic detailing"
    source = f"{AT_FAILURE}: {m.poor_detailing}"
    return m.at.given(POOR_DETAILING, "k_det", meaning, source=source)


def _from_curvature(m: MemberProperties, theta_y: float) -> float:
    """Of a circular section: Eq. (A.4) with (A.9)."""
    length = least(m.L / 30 + 0.2 * m.h + 0.11 * m.bar * m.fy / m.fc**0.5, m.L)
    length = step(length, "L_pl", "length of the plastic hinge", "m", clause="EN 1998-3 (A.9)")
    plastic = greatest(m.phi_u - m.phi_y, 0) * length * (1 - length / (2 * m.L))
    clause = "EN 1998-3 (A.4)"
    plastic = step(plastic, "theta_um_pl", "plastic chord rotation", "rad", clause=clause)
    lapped = lap_share(lap=m.lap, needed=full_lap(m)) if m.lap else 1.0
    theta = (theta_y + lapped * plastic / _detailing(m)) / m.gamma_el(GAMMA_EL_CURVATURE)
    meaning = "ultimate chord rotation of a circular section"
    return step(theta, "theta_um", meaning, "rad", clause=clause)


def _empirical(m: MemberProperties, theta_y: float) -> float:
    """Eq. (A.1), and (A.3) for the plastic part that a lap lowers."""
    clause = "EN 1998-3 (A.1)"

    def omega(area: float, symbol: str, bars: str) -> float:
        ratio = area * m.fy / (m.b * m.d * m.fc)
        return step(ratio, symbol, f"mechanical ratio of the {bars} bars", clause=clause)

    nu = step(m.N / (MPA * m.b * m.h * m.fc), "nu", "axial load ratio", clause=clause)
    compressed = omega(m.compression_steel, "omega_prime", "compressed")
    stretched = omega(m.tension_steel, "omega", "tension and web")
    steel = greatest(_LEAST_OMEGA, compressed) / greatest(_LEAST_OMEGA, stretched)
    steel = step(steel, "r_omega", "compressed over tension steel", clause=clause)
    common = least(9, m.L / m.h) ** 0.35 * 25**m.confinement / _detailing(m)
    common = step(common, "k_theta", "factor for shear span and confinement", clause=clause)
    whole = 0.016 * 0.3**nu * (steel * m.fc) ** 0.225 * common / m.gamma_el(_GAMMA_EL_WHOLE)
    whole = whole * (0.58 if m.is_wall else 1) / (1.6 if m.brittle_steel else 1)
    kind = ("wall" if m.is_wall else "column") + (" with cold-worked bars" * m.brittle_steel)
    whole = step(whole, "theta_um", f"ultimate chord rotation of a {kind}", "rad", clause=clause)
    if not m.lap:
        return whole
    gamma_el = m.gamma_el(_GAMMA_EL_PLASTIC, "gamma_el_pl")
    plastic = 0.0145 * 0.25**nu * steel**0.3 * m.fc**0.2 * common / gamma_el
    plastic = plastic * (0.6 if m.is_wall else 1) / (2 if m.brittle_steel else 1)
    plastic = step(plastic, "theta_um_pl", "its plastic part", "rad", clause="EN 1998-3 (A.3)")
    lapped = least(whole, theta_y + lap_share(lap=m.lap, needed=full_lap(m)) * plastic)
    meaning = "ultimate chord rotation with the lap"
    return step(lapped, "theta_um_lap", meaning, "rad", clause=AT_FAILURE)


def ultimate_rotation(m: MemberProperties) -> float:
    """θum, and no less than θy."""
    theta_y = yield_rotation(m)
    theta_u: float = greatest((_from_curvature if m.circular else _empirical)(m, theta_y), theta_y)
    return theta_u
