"""The best estimate of a pier's strength, deformation and failure, from published models."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from models.core.directions import axis_of
from models.core.units import MPA
from models.curvature.result import MomentCurvature
from models.resistance.piers import shear_web
from models.sections.section import Section

from ..hinges.member import Member, member_of
from ..hinges.rotations import POOR_DETAILING

Failure = Literal["flexure", "shear", "flexure-shear"]

MOMENT_FACTOR = 1.14
"""For hardening in cycles and confinement by the footing. Fitted to 35 flexural PEER tests."""
DRIFT_FACTOR = 1.07
"""From bar buckling to 20 % loss of strength. Fitted to the 23 of them that lost so much."""
SHEAR_FACTOR = 1.23
"""On the shear strength, to tell the kind of failure. Fitted to the 416 rows of the PEER tables."""
_CURVATURES = 10  # Times that of first yield, up to which the section's peak is sought.


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """Mean values, with no safety factor. Rotations are of the chord, and forces in kN and kNm."""

    M: float
    theta_bending: float
    theta_slip: float
    theta_shear: float
    """These three add up to yield."""
    theta_u: float
    """At 20 % loss of strength."""
    failure: Failure
    V_first: float
    V_last: float
    """The shear strength before yield, and at a large ductility."""
    shear_ratio: float
    """The shear at the flexural strength, over `V_last`."""
    warnings: tuple[str, ...]

    @property
    def theta_y(self) -> float:
        return self.theta_bending + self.theta_slip + self.theta_shear


def buckling_drift(m: Member, axial_ratio: float, rho_s: float, spacing: float) -> float:
    """At which bars begin to buckle. Berry and Eberhard (2005)."""
    k = (150 if m.circular else 40) * (spacing <= 6 * m.bar)
    held = 1 + k * rho_s * (m.fy_core or m.fyw) / m.fc * m.bar / m.h
    return 0.0325 * held * (1 - axial_ratio) * (1 + m.L / (10 * m.h))


def shear_failure_drift(m: Member, axial_ratio: float, links: float, V: float) -> float:
    """With links as Asw/s, and V in kN. Elwood and Moehle (2005)."""
    stress = V / MPA / m.area
    return max(0.03 + 4 * links / m.bw - stress / math.sqrt(m.fc) / 40 - axial_ratio / 40, 0.01)


def shear_strengths(m: Member, A: float, rho_l: float, links: float) -> tuple[float, float]:
    """In kN, before yield and at a large ductility, for a shear area A.

    The links carry shear over cracks at 30° that end at the neutral axis. Kowalsky and Priestley
    (2000).
    """
    concrete = np.clip(3 - m.L / m.h, 1, 1.5) * min(0.5 + 20 * rho_l, 1) * math.sqrt(m.fc) * 0.8 * A
    rest = links * m.fyw * max(m.d - m.x, 0) * math.sqrt(3)
    rest += max(m.N, 0) / MPA * (m.h - m.x) / (2 * m.L)
    return MPA * float(0.29 * concrete + rest), MPA * float(0.05 * concrete + rest)


def _is_plain(section: Section, m: Member) -> bool:
    """Solid, with one core, and no wall: like the columns that the models were made from."""
    shape = section.shape
    solid = shape is not None and shape.area > 0.95 * shape.convex_hull.area
    return solid and len(section.core_images) == 1 and not m.is_wall


def _doubts(section: Section, m: Member, axial_ratio: float) -> Iterator[str]:
    if not _is_plain(section, m):
        yield "it is not a solid column with one core"
    if not 0 <= axial_ratio <= 0.35:
        yield f"its axial load ratio of {axial_ratio:.2f} is outside 0 to 0.35"
    if not 20 <= m.fc <= 50:
        yield f"its concrete of {m.fc:.0f} MPa is outside 20 to 50 MPa"
    if not 1.9 <= m.L / m.h <= 10.1:
        yield f"its shear span ratio of {m.L / m.h:.1f} is outside 2 to 10"
    if m.lap or not m.detailed:
        yield "it has a lap, or lacks closed hoops"


def best_estimate(curve: MomentCurvature, shear_span: float, lap: float | None = None) -> Estimate:
    """Of a cantilever, from the moment-curvature of its section. Lengths are in m."""
    section, L, first = curve.section, shear_span, curve.first_yield
    m, gross = member_of(curve, L, lap=lap, safety=False), section.properties.A
    nu, web = curve.N / (MPA * gross * m.fc), shear_web(section, curve.direction)
    M = MOMENT_FACTOR * float(curve.M[curve.curvature <= _CURVATURES * first.curvature].max())
    area = min(m.bw * m.h, gross)
    links = m.links / (0.9 * web.depth if m.circular else m.z)
    if m.circular and section.cores:  # Two legs, each at π/4 on average.
        links = m.links / (section.cores[0].diameter or m.h)
    V_first, V_last = shear_strengths(m, area, section.bar_areas.sum() / gross, links)
    failure: Failure = "flexure"
    if SHEAR_FACTOR * V_last < M / L:
        failure = "shear" if SHEAR_FACTOR * V_first < M / L else "flexure-shear"
    peak = M if failure == "flexure" else min(M, V_first * L)

    # Elwood and Eberhard (2009): a bond stress of 0.8·√fc, and a shear modulus of 0.2·E.
    phi = first.curvature * peak / first.M
    slip = phi * m.bar * m.fy / (8 * 0.8 * math.sqrt(m.fc))
    shear = peak / L / (5 / 6 * area * 0.2 * MPA * section.concrete.E)
    theta_y = phi * L / 3 + slip + shear

    hoops = [
        (
            c.closed * (c.ratio(0) + c.ratio(1) if c.size else c.ratio(axis_of(curve.direction))),
            c.hoop_spacing,
        )
        for c in section.cores
    ]
    theta_u = DRIFT_FACTOR * buckling_drift(m, nu, *min(hoops, default=(0, math.inf)))
    theta_u /= 1 if m.detailed else POOR_DETAILING
    if lap:
        theta_u = theta_y + (theta_u - theta_y) * min(lap / m.lap_needed, 1)
    if not _is_plain(section, m):
        theta_u = min(theta_u, m.theta_u)
    if failure != "flexure":
        theta_u = min(theta_u, shear_failure_drift(m, nu, links, peak / L))
    reasons = "; ".join(_doubts(section, m, nu))
    warning = f"The best estimate is outside the tests that it was fitted to: {reasons}."
    return Estimate(
        M=peak,
        theta_bending=phi * L / 3,
        theta_slip=slip,
        theta_shear=shear,
        theta_u=max(theta_u, theta_y),
        failure=failure,
        V_first=V_first,
        V_last=V_last,
        shear_ratio=M / L / V_last,
        warnings=(warning,) if reasons else (),
    )
