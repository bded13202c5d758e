"""A column as a slender member, in one direction. EN 1992-1-1:2004, 5.8.

Its second-order moment is that of the nominal curvature, 5.8.8, and its buckling load that of the
nominal stiffness, 5.8.7.2.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.directions import Direction
from models.core.tables import Array
from models.core.units import MPA
from models.core.working import EVERYWHERE, Place, renamed, step, tagged
from models.materials import Concrete, Steel
from models.resistance import slenderness as formulas
from models.sections.section import Section

from .dimensions import Dimensions

NEAR_BUCKLING = 0.9
"""N/NB beyond which moments are magnified no further. Such a pier is no longer stable."""
BUCKLING_ANALYSIS = "elastic buckling analysis of the bridge"
_USUAL_STEEL = "B500B"
"""For the curvature of a section that has no bars."""
_ALIKE = 0.05  # Zones whose stiffnesses differ by less count as one section.
_RATIOS = "EN 1992-1-1 5.8.3.1(1)"


@dataclass(frozen=True, eq=False, kw_only=True)
class SlenderColumn:
    """Forces are in kN, and arrays have a value for each case."""

    section: Section
    """The one that buckling strains most."""
    zones: Mapping[Section, float]
    """For each section of the pier, ∫M²·ds over it in the buckled shape, to any scale."""
    direction: Direction
    l0: float
    """The effective length in m."""
    concrete_fraction: float = 1.0
    """Of l0², the part that the bending of concrete gives. Springs do not crack or creep."""
    N_springs: float = math.inf
    """The buckling load of a rigid column on the springs that give the rest."""
    phi: float
    """The final creep coefficient, φ(∞, t0)."""
    code: Eurocode
    at: Place = EVERYWHERE
    """Where it is shown, its section and materials give terms."""

    @property
    def has_springs(self) -> bool:
        return math.isfinite(self.N_springs)

    @cached_property
    def _sizes(self) -> Dimensions:
        return Dimensions(self.section, self.at)

    @cached_property
    def _concrete(self) -> Concrete:
        return self.at.inputs(self.section.concrete)

    @cached_property
    def _steel(self) -> Steel:
        return self.at.inputs(self.section.steel or Steel.from_grade(_USUAL_STEEL))

    @cached_property
    def _Ic(self) -> float:
        return self._sizes.Ic(self.direction)

    @cached_property
    def _Is(self) -> float:
        return self._sizes.Is(self.direction)

    @cached_property
    def _gyration(self) -> float:
        """i of the uncracked concrete, in m."""
        i: float = (self._Ic / self._sizes.Ac) ** 0.5
        return step(i, "i", "radius of gyration", "m", clause="EN 1992-1-1 5.8.3.2(1)")

    @cached_property
    def _N_concrete(self) -> float:
        return MPA * self._sizes.Ac * self.code.fcd(self._concrete)

    def _n(self, N: Array) -> Array:
        return step(N / self._N_concrete, "n", "relative axial force", clause=_RATIOS)

    @cached_property
    def _omega(self) -> float:
        omega = MPA * self._sizes.As * self.code.fyd(self._steel) / self._N_concrete
        return step(omega, "omega", "mechanical reinforcement ratio", clause=_RATIOS)

    @property
    def slenderness(self) -> float:
        """λ, Eq. (5.14)."""
        return step(self.l0 / self._gyration, "lambda_", "slenderness", clause="EN 1992-1-1 (5.14)")

    @property
    def bending_length(self) -> float:
        """The effective length without the give of the springs, in m."""
        if self.concrete_fraction == 1:
            return self.l0
        length: float = self.l0 * self.concrete_fraction**0.5
        meaning = "effective length without the flexibility of foundations and bearings"
        return step(length, "l_0_c", meaning, "m", clause="EN 1992-1-1 5.8.3.2")

    @property
    def _bending_slenderness(self) -> float:
        if self.concrete_fraction == 1:
            return self.slenderness
        return self.bending_length / self._gyration

    def slenderness_limit(self, *, N: Array, phi_ef: Array) -> Array:
        """λlim, Eq. (5.13N)."""
        return formulas.slenderness_limit(
            n=self._n(N), omega=self._omega, phi_ef=phi_ef, factor=self.code.slenderness_factor
        )

    @cached_property
    def _effective_depth(self) -> float:
        """d in m, Eq. (5.35). With no bars, is is the concrete's i."""
        As = self._sizes.As
        i_s = (self._Is / As) ** 0.5 if As > 0 else self._gyration
        d = self._sizes.depth(self.direction) / 2 + i_s
        return step(d, "d", "effective depth for the curvature", "m", clause="EN 1992-1-1 (5.35)")

    def curvature(self, *, N: Array, phi_ef: Array) -> Array:
        """1/r in 1/m, Eq. (5.34). With no bars, Kr is 1."""
        Kr = formulas.axial_force_factor(n=self._n(N), omega=self._omega)
        K_phi = formulas.creep_factor(
            phi_ef=phi_ef, fck=self._concrete.fck, slenderness=self._bending_slenderness
        )
        return formulas.nominal_curvature(
            Kr=Kr if self.section.bars else 1.0,
            K_phi=K_phi,
            eps_yd=self.code.fyd(self._steel) / self._steel.E,
            d=self._effective_depth,
        )

    @property
    def _gross_stiffness(self) -> float:
        return MPA * self._concrete.E * self._Ic

    @cached_property
    def _zones(self) -> list[tuple["SlenderColumn", float]]:
        """A column of each section, with its fraction of the work of elastic buckling."""
        columns = [replace(self, section=section) for section in self.zones]
        work = np.array([self.zones[each.section] / each._gross_stiffness for each in columns])
        return list(zip(columns, (work / work.sum()).tolist(), strict=True))

    @property
    def is_uniform(self) -> bool:
        """Whether all zones have the same concrete and bars, as 5.8.8.3(1) assumes."""
        return all(
            math.isclose(zone._gross_stiffness, self._gross_stiffness, rel_tol=_ALIKE)
            and math.isclose(zone._Is, self._Is, rel_tol=_ALIKE)
            for zone, _ in self._zones
        )

    def _section_stiffness(self, *, N: Array, phi_ef: Array) -> Array:
        """The nominal EI of its own section, in kNm². Eq. (5.21)."""
        Ecd = self._concrete.E / self.code.gamma_cE
        return formulas.nominal_stiffness(
            n=self._n(N),
            slenderness=self._bending_slenderness,
            phi_ef=phi_ef,
            fck=self._concrete.fck,
            Ecd=step(Ecd, "E_cd", "design modulus", "MPa", clause="EN 1992-1-1 (5.20)"),
            Ic=self._Ic,
            Es=self._steel.E,
            Is=self._Is,
        )

    def _stiffness(self, *, N: Array, phi_ef: Array) -> Array:
        """EI in kNm². Each zone softens the column by its fraction of the work of buckling."""
        if len(self.zones) == 1:
            return self._section_stiffness(N=N, phi_ef=phi_ef)
        softenings = []
        for number, (zone, fraction) in enumerate(self._zones, start=1):
            meaning = "fraction of the work of buckling in a zone"
            part = self.at.given(fraction, "w", meaning, source=BUCKLING_ANALYSIS)
            softening = part * zone._gross_stiffness / zone._section_stiffness(N=N, phi_ef=phi_ef)
            softenings.append(tagged(softening, str(number), f"zone {number}"))
        EI = self._gross_stiffness / sum(softenings[1:], softenings[0])
        meaning = "nominal stiffness of all zones together"
        return step(EI, "EI_eq", meaning, "kNm²", clause="EN 1992-1-1 5.8.7.2")

    def buckling_load(self, *, N: Array, phi_ef: Array) -> Array:
        """NB in kN, with the nominal stiffness under N, in series with the springs."""
        EI = self._stiffness(N=N, phi_ef=phi_ef)
        N_B = formulas.euler_load(EI=EI, length=self.bending_length)
        if not self.has_springs:
            return N_B
        N_B = renamed(N_B, "N_B_c", "buckling load on rigid foundations and bearings")
        in_series = 1 / (1 / N_B + 1 / self.N_springs)
        return step(in_series, "N_B", "buckling load", "kN", clause="EN 1992-1-1 5.8.7.3(1)")
