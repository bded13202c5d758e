"""The stresses and cracks of a section of a pier. EN 1992-1-1:2004, 7.2 and 7.3.4."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from loads.combinations import Combination
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Comparison
from models.core.directions import DIRECTIONS, in_direction, letter_of
from models.core.tables import Array
from models.core.units import MM
from models.core.working import EVERYWHERE, Compare, Place, Sides, step
from models.resistance.cracked_biaxial import CrackedSection, Plane, strains
from models.structure.piers import Pier

from .cracks import crack_widths, widest_crack
from .forces import SectionForces, signed
from .sway import Sway, creep_source

_BEFORE_CREEP = 0
_STRESSES = "EN 1992-1-1 7.2"


def _stress(*, E: float, strain: Array | float) -> Array:
    """In MPa, of the kind that a positive strain gives; else zero."""
    stress: Array = E * np.maximum(strain, 0.0)
    return stress


@dataclass(frozen=True, eq=False, kw_only=True)
class Service:
    """One section under one combination, with no tension in the concrete.

    Private arrays are (ages, senses, cases): before creep and after it, and for each sense of the
    added moments. Public ones have the worst of these for each case.
    """

    forces: SectionForces
    sways: Sequence[Sway]
    cracked: CrackedSection
    combination: Combination
    phi: float
    """φ(∞, t0) of this section."""
    pier: Pier
    code: Eurocode

    def case(self, index: int) -> str:
        return f"{self.combination.replace('_', '-')}, {self.forces.case(index)}"

    def _loads(self, at: Place) -> list[Array]:
        """N in kN, and the two moments in kNm with the bearings' travel and second order."""
        forces = self.forces.values(at)
        loads = [forces.N]
        for axis, senses in enumerate(self.forces.adverse_senses()):
            added = self.sways[axis].shown(at).added_in_service(forces, self.combination)
            M = forces.M[axis] + signed(added, at.pick(senses))
            M = step(
                M,
                f"M_{letter_of(DIRECTIONS[axis])}",
                f"{DIRECTIONS[axis]} moment in service",
                "kNm",
            )
            loads.append(in_direction(M, DIRECTIONS[axis]))
        return loads

    def _moduli(self, at: Place) -> tuple[float, float]:
        """Of the concrete in MPa, before creep and after it."""
        E = at.inputs(self.forces.section.concrete).E
        phi = at.given(
            self.phi, "phi_inf", "final creep coefficient", source=creep_source(self.pier)
        )
        meaning = "effective modulus after creep, which governs"
        return E, step(E / (1 + phi), "E_c_eff", meaning, "MPa", clause="EN 1992-1-1 (7.20)")

    @cached_property
    def _planes(self) -> Array:
        """(ages, senses, cases, 3)"""
        loads = np.stack(np.broadcast_arrays(*self._loads(EVERYWHERE)), axis=-1)
        planes = [self.cracked.planes(loads.reshape(-1, 3), E=E) for E in self._moduli(EVERYWHERE)]
        return np.reshape(planes, (-1, *loads.shape))

    @cached_property
    def _concrete_stresses(self) -> Array:
        early = self._planes[[_BEFORE_CREEP]]
        shortening = strains(early, self.cracked.corners).max(axis=-1)
        return _stress(E=self.forces.section.concrete.E, strain=shortening)

    @cached_property
    def _bar_stresses(self) -> Array:
        stretch = -strains(self._planes, self.cracked.bars).min(axis=-1)
        return _stress(E=self.cracked.steel.E, strain=stretch)

    @cached_property
    def _crack_widths(self) -> Array:
        widths = crack_widths(self.cracked, self._planes.reshape(-1, 3), self.code)
        return widths.reshape(self._planes.shape[:-1])

    @property
    def concrete_stress(self) -> Array:
        """The greatest compression before creep, in MPa."""
        return _by_case(self._concrete_stresses)

    @property
    def bar_stress(self) -> Array:
        """The greatest tension before or after creep, in MPa."""
        return _by_case(self._bar_stresses)

    @property
    def crack_width(self) -> Array:
        """In m."""
        return _by_case(self._crack_widths)

    def _worst(self, at: Place, values: Array, working: Callable[[Plane], Any]) -> Array:
        """For each case. Where one is shown, `working` gives it from its worst plane of strain."""

        def shown() -> Any:
            of_case = values[..., at.row]
            age, sense = map(int, np.unravel_index(of_case.argmax(), of_case.shape))
            place = Place((sense, at.row))
            plane, E = self._planes[age, sense, at.row], self._moduli(place)[age]
            return working(self.cracked.shown(place, plane, E=E, after=self._loads(place)))

        return at.derived(_by_case(values), shown)

    def _concrete_sides(self, at: Place) -> Sides:
        code, concrete = at.inputs(self.code), at.inputs(self.forces.section.concrete)
        is_lasting = self.combination == "quasi_permanent"
        k, clause = (code.k2, f"{_STRESSES}(3)") if is_lasting else (code.k1, f"{_STRESSES}(2)")
        stress = self._worst(
            at,
            self._concrete_stresses,
            lambda plane: _stress(E=concrete.E, strain=self.cracked.strain_of_concrete(plane)),
        )
        return Sides(
            step(stress, "sigma_c", "greatest compression in the concrete, before creep", "MPa"),
            step(k * concrete.fck, "sigma_c_lim", "limit of compression", "MPa", clause=clause),
        )

    def _bar_sides(self, at: Place) -> Sides:
        code, steel = at.inputs(self.code), at.inputs(self.cracked.steel)
        stress = self._worst(
            at,
            self._bar_stresses,
            lambda plane: _stress(E=steel.E, strain=self.cracked.strain_of_bar(plane)),
        )
        limit = code.k3 * steel.fyk
        return Sides(
            step(stress, "sigma_s", "greatest tension in the bars", "MPa"),
            step(limit, "sigma_s_lim", "limit of tension", "MPa", clause=f"{_STRESSES}(5)"),
        )

    def _crack_sides(self, at: Place) -> Sides:
        w_max = at.inputs(self.code).w_max_reinforced
        if typed := self.pier.crack_width:
            w_max = at.given(typed, "w_max", "greatest crack width", "m", source="pier.crack_width")
        width = self._worst(
            at, self._crack_widths, lambda plane: widest_crack(self.cracked, plane, self.code)
        )
        return Sides(
            step(MM * width, "w", "crack width", "mm"),
            step(MM * w_max, "w_lim", "limit of the crack width", "mm", clause="EN 1992-2 7.3.1"),
        )

    def _check(self, compare: Compare, *, part: str, name: str, clause: str, unit: str) -> Check:
        return Comparison(compare).worst(self.case, part=part, check=name, clause=clause, unit=unit)

    def concrete_check(self, part: str) -> Check:
        name = "pier concrete stress"
        return self._check(self._concrete_sides, part=part, name=name, clause=_STRESSES, unit="MPa")

    def bar_check(self, part: str) -> Check:
        name = "pier bar stress"
        return self._check(self._bar_sides, part=part, name=name, clause=_STRESSES, unit="MPa")

    def crack_check(self, part: str) -> Check:
        name, clause = "pier crack width", "EN 1992-1-1 7.3.4"
        return self._check(self._crack_sides, part=part, name=name, clause=clause, unit="mm")


def _by_case(values: Array) -> Array:
    worst: Array = values.max(axis=(0, 1))
    return worst
