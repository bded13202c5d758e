"""The load of a pier against that at which it buckles. EN 1992-1-1:2004, 5.8.3 and 5.8.7.2."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from models.core.checks import Check, Comparison
from models.core.working import Place, Sides, step

from .forces import CaseForces, SectionForces
from .sway import Sway


def _load_and_buckling_load(sway: Sway, forces: CaseForces) -> Sides:
    return Sides(
        demand=step(forces.compression, "N_Ed_c", "compression at the base", "kN"),
        capacity=sway.column.buckling_load(N=sway.N_critical(forces), phi_ef=sway.phi_ef(forces)),
    )


@dataclass(frozen=True, kw_only=True)
class Stability:
    """One column in one direction, in the case that brings it nearest to buckling. In kN and m."""

    name: str
    direction: str
    case: str
    effective_length: float
    length_factor: float
    """The effective length over the height."""
    slenderness: float
    slenderness_limit: float
    theta: float
    phi: float
    phi_ef: float
    N: float
    N_B: float
    sway: Sway = field(repr=False)
    forces: SectionForces = field(repr=False)
    """At the column's base."""
    index: int = field(repr=False)
    """Of the case, among those of the `forces`."""

    def row(self) -> dict[str, object]:
        """Its figures and names, as a row of a table."""
        return {each.name: getattr(self, each.name) for each in fields(self) if each.repr}

    @property
    def buckles(self) -> bool:
        return self.N >= self.N_B

    def _sides(self, at: Place) -> Sides:
        if not at.shown:
            return Sides(self.N, self.N_B)
        return _load_and_buckling_load(self.sway.shown(at), self.forces.values(at))

    def check(self) -> Check:
        reason = (
            f"It buckles: with an effective length of {self.effective_length:.1f} m its "
            f"slenderness is {self.slenderness:.0f}. Enlarge the section, give it more bars, or "
            "hold its top."
        )
        return Comparison(self._sides).at(
            (self.index,),
            part=self.name,
            check="pier buckling",
            case=f"{self.direction}, {self.case}",
            clause="EN 1992-1-1 5.8.7.2",
            unit="kN",
            reason=reason if self.buckles else None,
        )


def stability(name: str, sway: Sway, bases: Sequence[SectionForces]) -> Stability:
    """From the ultimate cases at each base. The effective length goes with N there."""
    column = sway.column
    candidates = []
    for forces in bases:
        values = forces.values()
        N, phi_ef = sway.N_critical(values), sway.phi_ef(values)
        load, N_B, *_ = _load_and_buckling_load(sway, values)
        worst = int(np.argmax(forces.N / N_B))
        candidates.append(
            Stability(
                name=name,
                direction=column.direction,
                case=forces.names[worst],
                effective_length=column.l0,
                length_factor=column.l0 / sway.height,
                slenderness=column.slenderness,
                slenderness_limit=float(column.slenderness_limit(N=N, phi_ef=phi_ef)[worst]),
                theta=sway.theta,
                phi=column.phi,
                phi_ef=float(phi_ef[worst]),
                N=float(load[worst]),
                N_B=float(N_B[worst]),
                sway=sway,
                forces=forces,
                index=worst,
            )
        )
    return max(candidates, key=lambda candidate: candidate.N / candidate.N_B)
