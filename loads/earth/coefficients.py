"""Coefficients of earth pressure. Angles are in rad.

β is the slope of the ground, rising away from the wall; η that of the wall's back from the
vertical, positive when soil rests on it; δ the wall friction. `sign` is 1 active and −1 passive.
"""

import math
from dataclasses import dataclass
from typing import Literal

from models.core.working import angle_step, is_term, least, step, unless_zero
from models.core.working.scalars import acos, asin, atan, cos, exp, sin, sqrt, tan

Method = Literal["at_rest", "rankine", "coulomb", "din4085", "annex_C"]
ACTIVE, PASSIVE = 1, -1
_LIMIT_PRESSURE = "EN 1997-1 C.1"


class NoEquilibrium(Exception):
    """The ground cannot stand as it is described. The message says why."""


@dataclass(frozen=True)
class Coefficients:
    """The horizontal pressure per metre of depth is weight·σ′v + surcharge·q ∓ cohesion·c."""

    weight: float
    surcharge: float
    cohesion: float
    inclination: float
    """Of the thrust, below the horizontal."""
    slip: float | None = None
    """Of the slip plane, from the horizontal."""
    clause: str = _LIMIT_PRESSURE
    """Of the pressure that they give."""

    @property
    def K(self) -> float:
        """Of the whole thrust of the weight."""
        return self.weight / cos(self.inclination)


def _named(value: float, sign: int, suffix: str, meaning: str, clause: str) -> float:
    """A step such as K_ah, or K_ph if it is passive."""
    if not is_term(value):
        return value
    letter, state = ("a", "active") if sign == ACTIVE else ("p", "passive")
    return step(value, f"K_{letter}{suffix}", f"{state} coefficient{meaning}", clause=clause)


def _inclination(angle: float, clause: str) -> float:
    return angle_step(angle, "delta_h", "dip of the thrust below the horizontal", clause=clause)


def _on_surcharge(Kh: float, sign: int, beta: float, eta: float, clause: str) -> float:
    """On level ground or a vertical back it is that of the weight."""
    if not beta or not eta:
        return Kh
    Kq = Kh * cos(eta) * cos(beta) / cos(eta - beta)
    return _named(Kq, sign, "q", " of a surcharge, horizontal", clause)


def _need_standing(phi: float, beta: float) -> None:
    if abs(beta) > phi + 1e-9:
        raise NoEquilibrium(
            f"The ground slopes at {math.degrees(abs(beta)):.1f}°, more than its friction angle of "
            f"{math.degrees(phi):.1f}°."
        )


def at_rest(
    phi: float, beta: float = 0.0, OCR: float = 1.0, nu: float | None = None
) -> Coefficients:
    """Jaky's, or with `nu` the elastic one. EN 1997-1:2004, 9.5.2."""
    K = (1 - sin(phi)) * sqrt(OCR) if nu is None else nu / (1 - nu)
    K = K * (1 + sin(max(beta, 0)))
    clause = "EN 1997-1 9.5.2"
    K = step(K, "K_0", "coefficient of earth pressure at rest", clause=clause)
    return Coefficients(K, K, 0.0, max(beta, 0), clause=clause)


def rankine(sign: int, phi: float, beta: float = 0.0, eta: float = 0.0) -> Coefficients:
    """Rankine's, for any slope of the ground and of the wall's back."""
    _need_standing(phi, beta)
    clause, s = "Rankine", sin(phi)
    if beta or eta:
        turn = asin(max(min(sin(beta) / s, 1), -1)) if beta else 0.0
        omega = turn - sign * beta + unless_zero(2 * sign * eta)
        omega = angle_step(omega, "omega", "auxiliary angle", clause=clause)
        K = cos(beta - eta) * sqrt(1 + s**2 - 2 * sign * s * cos(omega))
        K /= cos(eta) ** 2 * (cos(beta) + sign * sqrt(max(s**2 - sin(beta) ** 2, 0)))
        inclination = eta + atan(s * sin(omega) / (1 - sign * s * cos(omega)))
        inclination = _inclination(inclination, clause)
    else:
        turn = inclination = 0.0
        K = (1 - sign * s) / (1 + sign * s)
    Kh = _named(K * cos(inclination), sign, "h", ", horizontal", clause)
    Kc = _named(2 * sqrt(Kh), sign, "c", " of cohesion", clause)
    slip = math.pi / 4 + (sign * (phi - turn) + beta) / 2
    return Coefficients(Kh, _on_surcharge(Kh, sign, beta, eta, clause), Kc, inclination, slip)


def coulomb(
    sign: int,
    phi: float,
    delta: float = 0.0,
    beta: float = 0.0,
    eta: float = 0.0,
    quake: float = 0.0,
) -> Coefficients:
    """With the terms of DIN 4085 for surcharge and cohesion.

    `quake` is the angle θ by which an earthquake turns gravity: EN 1998-5:2004, E.4.
    """
    _need_standing(phi, beta)
    clause = "EN 1998-5 E.4" if quake else "Coulomb"
    lean, friction = eta + sign * (delta + quake), sin(phi + delta)
    above = friction * max(sin(phi - sign * beta - quake), 0)
    if min(cos(lean), cos(eta - beta)) <= 1e-6:
        raise NoEquilibrium("The wall leans too far for a wedge of soil to bear on it.")
    root = 1 + sign * sqrt(above / (cos(lean) * cos(eta - beta)))
    if root <= 0.02:
        raise NoEquilibrium("No plane slip bounds this passive pressure. Use Annex C.")
    root = step(root, "kappa_E" if quake else "kappa", "root term of the wedge", clause=clause)
    K = cos(phi - sign * eta - quake) ** 2 / (cos(quake) * cos(eta) ** 2 * cos(lean) * root**2)
    K = _named(K, sign, "E" if quake else "", " in the earthquake" if quake else "", clause)
    inclination = eta + sign * delta
    Kc = 2 * cos(eta - beta) * cos(phi) * cos(inclination)
    Kc /= (1 + sign * sin(phi + delta + sign * (eta - beta))) * cos(eta)
    rise = sqrt(friction * cos(eta - beta) / max(sin(phi - sign * beta) * cos(inclination), 1e-30))
    slip = sign * phi + math.atan2(cos(phi - sign * eta), sign * sin(phi - sign * eta) + rise)
    Kh = K
    if inclination:
        Kh = _named(K * cos(inclination), sign, "Eh" if quake else "h", ", horizontal", clause)
    return Coefficients(
        weight=Kh,
        surcharge=_on_surcharge(Kh, sign, beta, eta, "DIN 4085"),
        cohesion=_named(Kc, sign, "c", " of cohesion, horizontal", "DIN 4085"),
        inclination=inclination,
        slip=None if quake else slip,
        clause=clause if quake else _LIMIT_PRESSURE,
    )


def annex_c(
    sign: int, phi: float, delta: float = 0.0, beta: float = 0.0, eta: float = 0.0
) -> Coefficients:
    """The curved slip of EN 1997-1:2004, C.2."""
    _need_standing(phi, beta)
    clause, f, d = "EN 1997-1 C.2", -sign * phi, -sign * delta
    at_surface = acos(max(min(-sin(beta) / sin(f), 1), -1)) if beta else math.pi / 2
    at_wall = acos(min(sin(d) / sin(f), 1)) if delta else math.pi / 2
    mt = (at_surface - f - beta) / 2
    mt = angle_step(mt, "m_t", "angle of the slip line at the surface", clause=clause)
    mw = (at_wall - f - d) / 2
    mw = angle_step(mw, "m_w", "angle of the slip line at the wall", clause=clause)
    Kn = (1 + sin(f) * sin(2 * mw + f)) / (1 - sin(f) * sin(2 * mt + f))
    Kn *= exp(2 * (mt + beta - mw - eta) * tan(f))
    Kn = _named(Kn, sign, "n", " of the normal pressure", clause)
    inclination = eta + sign * delta
    # From the normal stress on its back.
    across = cos(inclination) / (cos(delta) * cos(eta)) if eta else 1.0
    weight = across * Kn * cos(beta) * cos(beta - eta) / cos(eta)
    surcharge = across * Kn * cos(beta) ** 2
    return Coefficients(
        weight=_named(weight, sign, "h", ", horizontal", clause),
        surcharge=_named(surcharge, sign, "q", " of a surcharge, horizontal", clause),
        cohesion=_named(across * (Kn - 1) / tan(f), sign, "c", " of cohesion, horizontal", clause),
        inclination=inclination,
    )


def coefficients(
    method: Method, sign: int, phi: float, delta: float, beta: float = 0.0, eta: float = 0.0
) -> Coefficients:
    if method == "at_rest":
        return at_rest(phi, beta)
    if method == "rankine":
        return rankine(sign, phi, beta, eta)
    return (annex_c if method == "annex_C" else coulomb)(sign, phi, delta, beta, eta)


def with_adhesion(K: float, ratio: float) -> float:
    """The coefficient of cohesion for a wall adhesion of a/c. EN 1997-1:2004, C.1."""
    Kc = least(2 * sqrt(K * (1 + ratio)), 2.56 * sqrt(K))
    return step(Kc, "K_c", "coefficient of cohesion, with adhesion", clause="EN 1997-1 C.1")
