"""Jet grout: its strength by DIN 4093:2015, as Bratina (2022) reports it, and its laws. In MPa."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, ClassVar, Literal, get_args

import numpy as np
from pydantic import Field

from ..core.errors import InputError, Problem
from ..core.inputs import Input
from ..core.quantities import Factor, Measure, Share
from ..core.tables import Array
from ..core.units import MPA
from ..core.working import EVERYWHERE, Place, altered, least, step
from ..core.working.scalars import exp
from .soils import UnitWeight

Rule = Literal["minimum", "statistical"]
Law = Literal["elastic", "plastic", "softening", "no_tension"]
LAWS: tuple[Law, ...] = get_args(Law)
STRENGTHS = (0.1, 60.0)
Strength = Annotated[float, Measure("a strength", "MPa", *STRENGTHS, ("kPa",))]
GroutModulus = Annotated[float, Measure("a modulus", "MPa", 50, 60_000, ("GPa", "kPa"))]
_MOST = 10.0  # MPa: no more of a strength counts in a resistance
_DIN = "DIN 4093"
_FMK = ("f_m_k", "characteristic strength of the grout")
_USUAL_MODULI = (100, 1200)  # E over the strength, from grouted clay to grouted gravel


def characteristic_strength(
    cylinders: Sequence[float], rule: Rule = "minimum", *, at: Place = EVERYWHERE
) -> float:
    """Of tested cylinders, in MPa."""
    fewest = 4 if rule == "minimum" else 10
    if len(cylinders) < fewest:
        other = ', or use rule = "minimum", which needs 4' * (len(cylinders) >= 4)
        raise InputError(
            f'has {len(cylinders)} cylinders, and the rule "{rule}" needs at least '
            f"{fewest}. Test {fewest - len(cylinders)} more{other}."
        )
    if min(cylinders) <= 0:
        raise InputError("has a strength that is not positive. Check it.")

    def of_tests(value: float, symbol: str, meaning: str, unit: str = "") -> float:
        return at.given(float(value), symbol, meaning, unit, source="the grout's cylinders")

    if rule == "statistical":
        logs = np.log(cylinders)
        mean = of_tests(logs.mean(), "m_ln", "mean of the logarithms of the strengths")
        deviation = of_tests(logs.std(ddof=1), "s_ln", "their standard deviation")
        strength = least(exp(mean - 1.28 * deviation), _MOST)
    else:
        weakest = of_tests(min(cylinders), "f_m_min", "strength of the weakest cylinder", "MPa")
        mean = of_tests(float(np.mean(cylinders)), "f_m_mean", "mean strength", "MPa")
        share: float = np.interp(mean, [4, 12], [0.6, 0.75])
        share = step(
            share if at.shown else float(share), "alpha_m", "share of the mean", clause=_DIN
        )
        strength = least(weakest, mean * share, _MOST)
    return step(strength, *_FMK, "MPa", clause=_DIN)


def design_strength(fmk: float, gamma_m: float = 1.5) -> float:
    return step(0.85 * fmk / gamma_m, "f_m_d", "design strength of the grout", "MPa", clause=_DIN)


def fracture_energy(fcm: float, grain: float = 0.032) -> float:
    """In kN/m, for the largest grain in m."""
    return float(np.interp(grain, [0.008, 0.016, 0.032], [0.025, 0.030, 0.058])) * (fcm / 10) ** 0.7


def cohesion(qu: float, phi: float) -> float:
    """Of a material with this unconfined strength, and a friction angle in degrees."""
    return qu / (2 * math.tan(math.radians(45 + phi / 2)))


class Grout(Input):
    """Jet grout, with its strength as `fc` or from `cylinders`.

    The checks count at most 10 MPa of it.
    """

    notation: ClassVar = {
        "E": ("E", "Young's modulus of the grout"),
        "fc": ("f_c", "compressive strength of the grout"),
        "gamma_m": ("gamma_m", "partial factor on the strength of the grout"),
        "compression_share": ("k_c", "share of the design strength that bending may use"),
    }

    E: GroutModulus
    """Young's modulus."""
    gamma: UnitWeight = 23.0
    """Unit weight."""
    cylinders: Annotated[tuple[Strength, ...], Field(max_length=1000)] = ()
    """Compressive strengths of tested cylinders, in place of `fc`."""
    rule: Rule = "minimum"
    """How `cylinders` give the characteristic strength by DIN 4093. "minimum" needs 4 and takes the
    weakest, or 0.6 to 0.75 of the mean if that is less. "statistical" needs 10 and takes their
    log-normal 10 % fractile."""
    fc: Strength | None = None
    """Characteristic compressive strength. The material models take all of it, also above 10
    MPa."""
    ft: Annotated[float, Measure("a strength", "MPa", 0.001, 6, ("kPa",))] | None = None
    """Tensile strength, for the models that take tension; by default a tenth of the compressive
    one."""
    fracture_energy: Annotated[float, Measure("an energy", "kN/m", 1e-4, 1, ("N/m",))] | None = None
    """Of a crack in the model "softening"; by default from the compressive strength, for grains of
    32 mm."""
    crack_band: Annotated[float, Measure("a length", "m", 0.01, 5, ("mm",))] = 0.1
    """The length of wall over which the model "softening" spreads one crack."""
    gamma_m: Factor = 1.5
    """Partial factor in the design strength fmd = 0.85·fmk/γm."""
    compression_share: Share = 0.7
    """The part of the design strength that bending may use."""

    def _problems(self) -> Iterator[Problem]:
        if (self.fc is None) == (not self.cylinders):
            yield Problem("", "needs either fc or cylinders. Give one of them.")
            return
        try:
            fc = self.strength
        except InputError as error:
            yield Problem("cylinders", str(error))
            return
        if self.tension >= fc:
            yield Problem("ft", f"is {self.tension:g} MPa, not below fc. Give less.")
        elif self.open_strain <= self.tension / self.E:
            longest = self.crack_band * self.open_strain * self.E / self.tension
            yield Problem(
                "crack_band",
                f"is {self.crack_band:g} m, so a crack would snap back. Give less than "
                f"{longest:.2f} m.",
            )

    def given(self, at: Place, table: str = "grout") -> "Grout":
        """As `at.inputs`, with the formulas of a strength that comes from cylinders."""
        twin = at.inputs(self, table)
        if at.shown and self.cylinders:
            return altered(twin, fc=characteristic_strength(self.cylinders, self.rule, at=at))
        return twin

    @property
    def strength(self) -> float:
        """That of its laws, which must not crack or yield sooner than the grout does."""
        return self.fc or characteristic_strength(self.cylinders, self.rule)

    @property
    def fmk(self) -> float:
        """That of its resistances."""
        if self.cylinders:
            return self.strength
        return step(least(self.strength, _MOST), *_FMK, "MPa", clause=_DIN)

    @property
    def fmd(self) -> float:
        return design_strength(self.fmk, self.gamma_m)

    @property
    def tension(self) -> float:
        return self.ft or 0.1 * self.strength

    @property
    def open_strain(self) -> float:
        """At which a crack carries nothing any more."""
        return (
            2
            * (self.fracture_energy or fracture_energy(self.strength))
            / (MPA * self.tension * self.crack_band)
        )

    @property
    def warnings(self) -> list[str]:
        low, high = _USUAL_MODULI
        ratio = self.E / (float(np.mean(self.cylinders)) if self.cylinders else self.strength)
        messages = []
        if not low <= ratio <= high:
            messages.append(
                f"The grout's E is {ratio:.0f} times its strength, outside the usual "
                f"{low} to {high}."
            )
        if self.strength > _MOST:
            messages.append(
                f"By DIN 4093 the checks count only {_MOST:g} of the grout's {self.strength:g} MPa."
            )
        return messages

    def stress(self, law: Law, strain: Array, E: float) -> Array:
        """Compression is positive, and linear up to fc."""
        if law in ("elastic", "no_tension"):
            return E * (strain if law == "elastic" else np.maximum(strain, 0))
        crack = self.tension / E
        held = (
            np.interp(-strain, [crack, max(self.open_strain, 1.001 * crack)], [1, 0])
            if law == "softening"
            else 1
        )
        return np.clip(E * strain, -self.tension * held, self.strength)
