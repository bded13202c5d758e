"""Final creep, shrinkage and relaxation, by EN 1992-1-1:2004."""

import math
from collections.abc import Iterator
from copy import copy
from typing import Annotated, ClassVar, Literal

import numpy as np

from ..core.errors import Problem
from ..core.inputs import Input
from ..core.quantities import Measure
from ..core.tables import Value
from ..core.working import greatest, step
from ..materials import Concrete, Strand
from ..sections.section import Section

_CEMENTS = {"S": (-1, 3, 0.13, 0.38), "N": (0, 4, 0.12, 0.25), "R": (1, 6, 0.11, 0.20)}
"""α of Eq. (B.9), αds1 and αds2 of Eq. (B.11), and s of Eq. (3.2)."""
_RELAXATION = {1: (5.39, 6.7, "3.28"), 2: (0.66, 9.1, "3.29"), 3: (1.98, 8.0, "3.30")}
"""By class: the two constants of its equation, and the number of that."""
_LEAST_STRENGTH = 0.01  # MPa: what stands for none at all.


class Creep(Input):
    """What the final creep and shrinkage depend on, by EN 1992-1-1:2004, Annex B."""

    notation: ClassVar = {"age": ("t_0", "age of the concrete in days when it is stressed")}

    humidity: Annotated[float, Measure("a relative humidity", "%", 20, 100)] = 80.0
    """Relative humidity of the air."""
    age: Annotated[float, Measure("an age in days", "", 1, 1e5)] = 7.0
    """Of the concrete in days, when it is stressed and loaded."""
    cement: Literal["S", "N", "R"] = "N"
    """Its class: slow, normal or rapid hardening."""
    notional_size: Annotated[float, Measure("h0 = 2A/u", "m", 0.05, 5, ("mm",))] | None = None
    """h0 = 2A/u; by default from the section's shape, whose voids count as drying faces."""

    def missing_properties(self, section: Section) -> Iterator[Problem]:
        if self.notional_size is None and section.shape is None:
            yield Problem(
                "creep.notional_size",
                f"is missing, and {section.label} has no shape to give it. Give h0 = 2A/u in m.",
            )

    lacking = missing_properties  # Its name in release 0.1.0.

    def h0(self, section: Section) -> float:
        """The notional size in m."""
        if self.notional_size or section.shape is None:
            return self.notional_size or math.nan
        return 2 * section.shape.area / section.shape.length

    def coefficient(self, section: Section) -> float:
        """φ(∞, t0), Eqs. (B.2) to (B.9)."""
        fcm, h0 = section.concrete.fcm, 1000 * self.h0(section)
        strength = min(35 / fcm, 1)
        drying = 1 + (1 - self.humidity / 100) / (0.1 * h0 ** (1 / 3)) * strength**0.7
        t0 = max(self.age * (9 / (2 + self.age**1.2) + 1) ** _CEMENTS[self.cement][0], 0.5)
        return drying * strength**0.2 * 16.8 / math.sqrt(fcm) / (0.1 + t0**0.2)

    def shrinkage(self, section: Section) -> float:
        """εcs(∞), drying and autogenous: Eqs. (3.8) to (3.12) and (B.11)."""
        concrete, (_, a1, a2, _) = section.concrete, _CEMENTS[self.cement]
        kh = float(np.interp(self.h0(section), [0.1, 0.2, 0.3, 0.5], [1, 0.85, 0.75, 0.7]))
        basic = 0.85 * (220 + 110 * a1) * math.exp(-a2 * concrete.fcm / 10)
        drying = basic * 1.55 * (1 - (self.humidity / 100) ** 3)
        return 1e-6 * (kh * drying + 2.5 * (concrete.fck - 10))

    def when_loaded(self, concrete: Concrete) -> Concrete:
        """With the strengths that it has at `age`. Eq. (3.2)."""
        growth = step(
            np.exp(_CEMENTS[self.cement][3] * (1 - np.sqrt(28 / self.age))),
            "beta_cc",
            f"growth of strength by that age, with cement of class {self.cement}",
            clause="EN 1992-1-1 (3.2)",
        )
        return _grown(concrete, growth)

    def strength_when_loaded(self, concrete: Concrete) -> float:
        """fck(t0) in MPa, 3.1.2."""
        return self.when_loaded(concrete).fck


def _grown(concrete: Concrete, growth: float) -> Concrete:
    """With βcc = `growth`: 3.1.2(5), and Eqs. (3.1) and (3.4). No gain past 28 days counts."""
    if growth >= 1:
        return concrete
    clause = "EN 1992-1-1 3.1.2"
    fcm = step(growth * concrete.fcm, "f_cm_t", "mean strength at that age", "MPa", clause=clause)
    fck = greatest(fcm - (concrete.fcm - concrete.fck), _LEAST_STRENGTH)
    fck = step(fck, "f_ck_t", "characteristic strength at that age", "MPa", clause=clause)
    fctm = growth * concrete.fctm
    fctm = step(fctm, "f_ctm_t", "mean tensile strength at that age", "MPa", clause=clause)
    # Not validated, since young concrete may be weaker than any strength class.
    young = copy(concrete)
    vars(young).update(fck=fck, fcm=fcm, fctm=fctm)
    return young


def young_concrete(concrete: Concrete, fck: float | None) -> Concrete:
    """The concrete at the age when its strength is `fck` in MPa; with None, at 28 days."""
    if fck is None:
        return concrete
    growth = (fck + concrete.fcm - concrete.fck) / concrete.fcm
    meaning = "growth of strength by that age"
    return _grown(concrete, step(growth, "beta_cc", meaning, clause="EN 1992-1-1 (3.1)"))


def relaxation(strand: Strand, stress: Value, hours: float = 500_000) -> Value:
    """The loss in MPa from an initial stress in MPa. Eqs. (3.28) to (3.30)."""
    factor, rate, equation = _RELAXATION[strand.relaxation_class]
    clause = f"EN 1992-1-1 ({equation})"
    mu = step(stress / strand.fpk, "mu_p", "initial stress over the strength", clause=clause)
    growth = (hours / 1000) ** (0.75 * (1 - mu))
    loss: Value = stress * factor * strand.rho_1000 * np.exp(rate * mu) * growth * 1e-5
    meaning = f"relaxation in {hours:g} hours, of class {strand.relaxation_class}"
    return step(loss, "Delta_sigma_pr", meaning, "MPa", clause=clause)
