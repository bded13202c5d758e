"""A section of a pier under N with both design moments. EN 1992-1-1:2004, 5.8.9 and 6.1."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from models.beams.influence_lines import Index
from models.core.checks import Check, Comparison
from models.core.directions import DIRECTIONS, in_direction, letter_of
from models.core.tables import Array, Mask
from models.core.working import Place, Sides, renamed, step
from models.resistance.slenderness import least_eccentricity

from .dimensions import Dimensions
from .forces import SectionForces, signed
from .resistance import ResistanceSurface, axial_resistances
from .situations import DesignSection
from .sway import travel_moment

_NO_RESISTANCE = 1e-30
_DESIGN_MOMENT = "EN 1992-1-1 (5.31)"


class _Moments(NamedTuple):
    """In one direction, in kNm. Only the design moment has a sign."""

    travel: Array | float
    imperfection: Array
    second_order: Array
    design: Array


def _moments(design: DesignSection, axis: int, *, sense: Array, is_imperfect: Mask) -> _Moments:
    """With the added moments in this `sense`, and where `is_imperfect` no less than N·e0."""
    at, forces, direction = design.at, design.values, DIRECTIONS[axis]
    levers = design.eccentricities(axis, station=forces.station)
    e0 = least_eccentricity(depth=Dimensions(design.forces.section, at).depth(direction))

    def moment(lever: Array | float, symbol: str, meaning: str, clause: str) -> Array:
        return step(forces.compression * lever, symbol, meaning, "kNm", clause=clause)

    M_b = travel_moment(forces.compression, levers.travel)
    M_i = moment(levers.imperfection, "M_i", "moment from imperfections", "EN 1992-1-1 5.2(7)")
    M_2 = moment(levers.second_order, "M_2", "second-order moment", "EN 1992-1-1 (5.33)")
    M_min = moment(e0, "M_min", "moment at the minimum eccentricity", "EN 1992-1-1 6.1(4)")
    added = np.where(is_imperfect, M_b + M_2 + M_i, M_b + M_2)
    M = forces.M[axis] + signed(added, sense)
    M_least = signed(M_min, sense)
    if at.shown:
        named = partial(
            step, symbol=f"M_Ed_{letter_of(direction)}", unit="kNm", clause=_DESIGN_MOMENT
        )
        meaning = f"{direction} design moment, with{'' if is_imperfect else 'out'} the imperfection"
        first = [forces.N, forces.M[axis], added, *([M_min] if is_imperfect else [])]
        M = named(M, meaning=meaning, after=first)
        summed = renamed(M, "M_tot", "sum of the moments, which is less than the minimum")
        M_least = named(M_least, meaning=f"{direction} design moment", after=[summed])
    M = np.where(is_imperfect & (np.abs(M) < M_min), M_least, M)
    return _Moments(M_b, M_i, M_2, in_direction(M, direction))


class _Alternatives(NamedTuple):
    """The ways in which the added moments may act. The imperfection and the minimum eccentricity
    act in one direction at a time: 5.8.9(2)."""

    senses: Array
    """(2, alternatives, cases) of ±1."""
    imperfect_axis: Index
    """(alternatives, 1)"""

    @staticmethod
    def of(forces: SectionForces) -> "_Alternatives":
        senses, axes = forces.adverse_senses(), np.arange(len(DIRECTIONS))
        return _Alternatives(
            senses=np.repeat(senses, len(axes), axis=1),
            imperfect_axis=np.tile(axes, senses.shape[1])[:, None],
        )

    def moments(self, design: DesignSection) -> list[_Moments]:
        """Along and across the bridge."""
        pick = design.at.pick
        return [
            _moments(
                design, axis, sense=pick(sense), is_imperfect=pick(self.imperfect_axis == axis)
            )
            for axis, sense in enumerate(self.senses)
        ]


def _resultant(along: Array, across: Array) -> Array:
    M_Ed = np.hypot(along, across)
    return step(M_Ed, "M_Ed", "resultant design moment", "kNm", clause="EN 1992-1-1 5.8.9")


@dataclass(frozen=True, eq=False, kw_only=True)
class Bending:
    """The worst case of one section, in kN and kNm. Arrays are along and across the bridge."""

    design: DesignSection
    alternative: int
    index: int
    """Of the case, among those of the `forces`."""
    M_travel: Array
    M_imperfection: Array
    M_second_order: Array
    M: Array
    """The design moments: the sum of all, and no less than the minimum eccentricity gives."""
    M_Rd: float

    @property
    def forces(self) -> SectionForces:
        return self.design.forces

    @property
    def surface(self) -> ResistanceSurface:
        return self.design.surface

    @property
    def N(self) -> float:
        return float(self.forces.N[self.index])

    @property
    def M_Ed(self) -> float:
        return float(_resultant(*self.M))

    def _sides(self, at: Place) -> Sides:
        if not at.shown:
            return Sides(self.M_Ed, self.M_Rd)
        design = self.design.shown(at, brief="V")
        M = [each.design for each in _Alternatives.of(self.forces).moments(design)]
        N, anchored = design.values.N, design.anchored
        M_Rd = self.surface.working(at, design.code, anchored=anchored, N=N, M=M)
        return Sides(_resultant(*M), M_Rd)

    def check(self, part: str, name: str) -> Check:
        return Comparison(self._sides).at(
            (self.alternative, self.index),
            part=part,
            check=name,
            case=self.forces.case(self.index),
            clause="EN 1992-1-1 5.8.8, 6.1",
            unit="kNm",
            reason=None if self.M_Rd else self._why_there_is_no_resistance(),
        )

    def _why_there_is_no_resistance(self) -> str:
        if self.N < 0:
            return (
                f"Its bars cannot hold a tension of {-self.N:.0f} kN, so nothing is left for "
                "bending. Give it more bars."
            )
        return (
            f"It is crushed: {self.N:.0f} kN leave nothing for bending in a section that resists "
            f"{self.surface.N_compression:.0f} kN at most. Enlarge it, or use stronger concrete."
        )


def worst_bending(design: DesignSection) -> Bending:
    """Of all cases and alternatives. Round-off does not decide between alternatives."""
    alternatives = _Alternatives.of(design.forces)
    along, across = alternatives.moments(design)
    M = np.stack([along.design, across.design], axis=-1)
    N = np.tile(design.forces.N, len(M))
    M_Rd = design.surface.M_Rd(N, M.reshape(-1, 2)).reshape(len(M), -1)
    utilisation = _resultant(along.design, across.design) / np.maximum(M_Rd, _NO_RESISTANCE)
    alternative = int(utilisation.max(axis=1).round(9).argmax())
    case = int(utilisation[alternative].argmax())
    pick, senses = Place((alternative, case)).pick, alternatives.senses[:, alternative, case]
    is_imperfect = np.arange(len(DIRECTIONS)) == pick(alternatives.imperfect_axis)
    return Bending(
        design=design,
        alternative=alternative,
        index=case,
        M_travel=senses * [pick(along.travel), pick(across.travel)],
        M_imperfection=senses
        * is_imperfect
        * [pick(along.imperfection), pick(across.imperfection)],
        M_second_order=senses * [pick(along.second_order), pick(across.second_order)],
        M=M[alternative, case],
        M_Rd=float(M_Rd[alternative, case]),
    )


def most_used(sections: Sequence[Bending]) -> Bending:
    """Round-off does not decide between those that are alike."""
    return max(sections, key=lambda b: round(b.M_Ed / max(b.M_Rd, _NO_RESISTANCE), 9))


def axial_check(part: str, design: DesignSection) -> Check:
    """N alone, in compression or in tension."""
    forces = design.forces

    def compare(at: Place) -> Sides:
        N, here = forces.axial(at), design.shown(at, brief="V")
        N_Rd = axial_resistances(forces.section, here.code, anchored=here.anchored, at=at)
        return Sides(
            demand=step(np.abs(N), "N_Ed_abs", "size of the axial force", "kN"),
            capacity=np.where(N < 0, N_Rd.tension, N_Rd.compression),
        )

    def reason(case: int) -> str | None:
        if forces.N[case] <= design.surface.N_compression:
            return None
        return "It is crushed by its axial force alone. Enlarge it, or use stronger concrete."

    return Comparison(compare).worst(
        forces.case,
        reason=reason,
        part=part,
        check="pier axial force",
        clause="EN 1992-1-1 6.1",
        unit="kN",
    )
