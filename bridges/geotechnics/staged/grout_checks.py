"""The checks of one column of a staged wall, or of a metre of it, by DIN 4093:2015."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.core.checks import Check, Comparison, worst_index
from models.core.tables import Array, Mask, Table
from models.core.working import EVERYWHERE, Place, Sides, step
from models.resistance.jet_grout_columns import GroutSection, eccentricity_of

from ..result import Row
from .cases import DesignForces

_NEGLIGIBLE = 1.0  # kN or kNm
_LARGEST_SMALL_COLUMN = 1.7  # m²: up to which a plain column stays compressed
_SMALLEST_BENT_COLUMN = 0.3  # m²: below which it takes no moment
_OUTSIDE = "The thrust lies outside the section, which takes no tension."
_STAYS_COMPRESSED = "A plain column so small must stay compressed throughout."
_FORCES = {
    "N": ("design axial force, compression positive", "kN"),
    "V": ("design shear force", "kN"),
    "M": ("design bending moment", "kNm"),
}


@dataclass(frozen=True, eq=False)
class GroutChecks:
    """In one case, by stage and depth."""

    forces: DesignForces
    section: GroutSection

    def _section(self, at: Place) -> GroutSection:
        if not at.shown:
            return self.section
        situation = self.forces.situation
        return situation.wall.section(at.inputs(situation.code).gamma_s, at=at)

    def force(self, at: Place, key: str) -> Array:
        """The design value of "N", or the size of "V" or "M"."""
        return self._force(at, key) if at.shown else self._everywhere[key]

    @cached_property
    def _everywhere(self) -> dict[str, Array]:
        return {key: self._force(EVERYWHERE, key) for key in _FORCES}

    def _force(self, at: Place, key: str) -> Array:
        (meaning, unit), width = _FORCES[key], self._section(at).width
        force = width * self.forces.per_metre(at, key)
        if key == "N":
            return step(force, "N_Ed", meaning, unit)
        counted = np.where(np.abs(force) > _NEGLIGIBLE, np.abs(force), 0.0)
        if at.shown and not counted:
            meaning += f", taken as zero up to {_NEGLIGIBLE:g} {unit}"
        return step(counted, f"{key}_Ed", meaning, unit, after=[force])

    def _utilisation(self, at: Place) -> Array:
        """In bending with axial force; infinite where there is no equilibrium."""
        N, M = self.force(at, "N"), self.force(at, "M")
        return np.where(np.hypot(N, M) > _NEGLIGIBLE, self._section(at).utilisation(N, M, at=at), 0)

    @cached_property
    def _use(self) -> Array:
        return self._utilisation(EVERYWHERE)

    @cached_property
    def _outside(self) -> Mask:
        return ~np.isfinite(self._use)

    def _bending(self, at: Place) -> Sides:
        """Where there is no moment, the axial force stands for it."""
        N, M, outside = self.force(at, "N"), self.force(at, "M"), at.pick(self._outside)
        size = np.where(M > 0, M, np.abs(N))
        demand = np.where(outside & (M <= 0), np.maximum(M, _NEGLIGIBLE), size)
        if at.shown and outside:
            why = (N, eccentricity_of(N=N, M=M) if N > 0 else None, self._section(at).r)
            none = at.given(0.0, "M_Rd", "bending resistance", "kNm", source=_OUTSIDE, after=why)
            return Sides(demand, none)
        use = self._utilisation(at) if at.shown else self._use
        resistance = np.where(outside, 0, size / np.maximum(use, 1e-9))
        if at.shown and not M:
            return Sides(
                step(demand, "N_Ed_abs", "size of the axial force, which acts alone", "kN"),
                step(resistance, "N_Rd", "axial resistance", "kN"),
            )
        meaning = "bending resistance at the same eccentricity"
        return Sides(demand, step(resistance, "M_Rd", meaning, "kNm"))

    def _shear(self, at: Place) -> Sides:
        N, V, M = (self.force(at, key) for key in "NVM")
        code = at.inputs(self.forces.situation.code)
        return Sides(V, self._section(at).shear_resistance(N, M, code, at=at))

    def _eccentricity(self, at: Place) -> Sides:
        section = self._section(at)
        e = eccentricity_of(N=self.force(at, "N"), M=self.force(at, "M"), least=1e-3)
        if section.A >= _SMALLEST_BENT_COLUMN:
            return Sides(e, section.kern)
        source = f"DIN 4093: none in a plain column below {_SMALLEST_BENT_COLUMN:g} m²"
        none = at.given(0.0, "e_lim", "eccentricity allowed", "m", source=source, after=[section.A])
        return Sides(e, none)

    @cached_property
    def _comparisons(self) -> dict[str, Comparison]:
        section = self.section
        kinds = {"grout bending": self._bending, "grout shear": self._shear}
        if section.columns and not section.bar and section.A <= _LARGEST_SMALL_COLUMN:
            kinds["grout eccentricity"] = self._eccentricity
        return {name: Comparison(compare) for name, compare in kinds.items()}

    def _governing(self, name: str) -> tuple[Check, Row]:
        comparison, situation = self._comparisons[name], self.forces.situation
        stage, node = index = worst_index(*comparison.sides[:2])
        N, V, M = (float(self.force(EVERYWHERE, key)[index]) for key in "NVM")
        reason = _OUTSIDE if self._outside[index] else None
        unit, reason = {
            "grout bending": ("kNm" if M or reason else "kN", reason),
            "grout shear": ("kN", reason),
            "grout eccentricity": ("m", _STAYS_COMPRESSED),
        }[name]
        check = comparison.at(
            index,
            part=situation.wall.name,
            check=name,
            case=f"{situation.case}, {self.forces.place(stage, node)}",
            clause="DIN 4093",
            unit=unit,
            reason=reason,
        )
        row: Row = {"case": situation.case, "check": name, "stage": self.forces.states[stage].name}
        row |= {"depth": float(self.forces.z[node]), "N_Ed": N, "V_Ed": V, "M_Ed": M}
        return check, row | {"utilisation": check.utilisation, "passed": check.passed}

    def governing(self) -> list[tuple[Check, Row]]:
        """The worst check of each kind, with its place and its forces."""
        return [self._governing(name) for name in self._comparisons]

    def table(self) -> Table:
        """The worst of any stage, by depth; NaN where there is no resistance."""
        V, V_Rd = self._comparisons["grout shear"].sides[:2]
        shear = np.where(V_Rd > 0, V / np.maximum(V_Rd, 1e-9), np.where(V > 0, np.inf, 0))
        columns = {
            "N_min": self.force(EVERYWHERE, "N").min(axis=0),
            "V_Ed": V.max(axis=0),
            "M_Ed": self.force(EVERYWHERE, "M").max(axis=0),
            "bending": self._use.max(axis=0),
            "shear": shear.max(axis=0),
        }
        return {"depth": self.forces.z} | {
            key: np.where(np.isfinite(values), values, np.nan) for key, values in columns.items()
        }
