"""Concrete, bars and strands to EN 1992-1-1:2004. Strengths and moduli are in MPa."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal

from .core.errors import InputError, Problem, suggestion
from .core.inputs import Input, derived
from .core.quantities import ConcreteStrain, Measure, Modulus, Name, Strain
from .core.references import by_name
from .core.working import least, step

_CUBE_STRENGTHS = {
    12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45,
    40: 50, 45: 55, 50: 60, 55: 67, 60: 75, 70: 85, 80: 95, 90: 105,
}  # fmt: skip
_CONCRETE_GRADES = {f"C{fck}/{cube}": fck for fck, cube in _CUBE_STRENGTHS.items()}
_DUCTILITY = {"A": (1.05, 0.025), "B": (1.08, 0.05), "C": (1.15, 0.075)}  # k, εuk: Table C.1
_SLIPS = ("kPa", "Pa", "kN/cm2")
MeanStrength = Annotated[float, Measure("a strength", "MPa", 10, 250, _SLIPS)]
SteelStrength = Annotated[float, Measure("a steel strength", "MPa", 150, 2000, _SLIPS)]
SteelModulus = Annotated[float, Measure("a modulus", "MPa", 1e5, 3e5, ("GPa", *_SLIPS))]


CONCRETE_MARGIN = 8.0
"""fcm − fck in MPa. EN 1992-1-1:2004, Table 3.1."""
STEEL_MARGIN = 1.15
"""fym/fyk. EN 1998-2:2005, E.2.2."""
_STRONGEST_CLASS = 90.0  # MPa


def _until_mean_is_known() -> Any:
    """The default of a characteristic strength, which is declared before the mean that gives it."""
    return derived(lambda _: math.nan)


def _fck(f: Mapping[str, Any]) -> float:
    if math.isnan(f["fck"]):
        return float(min(f["fcm"] - CONCRETE_MARGIN, _STRONGEST_CLASS))
    return float(f["fck"])


def _fyk(f: Mapping[str, Any]) -> float:
    return float(f["fym"] / STEEL_MARGIN if math.isnan(f["fyk"]) else f["fyk"])


def _tensile_strength(f: dict[str, Any]) -> float:
    return 0.30 * _fck(f) ** (2 / 3) if _fck(f) <= 50 else 2.12 * math.log(1 + f["fcm"] / 10)


def _peak_strain(f: dict[str, Any]) -> float:
    # Annex E's 2 ‰ would make the secant stiffer than E in a high-strength concrete.
    return 0.002 if _fck(f) <= 50 else min(0.7 * f["fcm"] ** 0.31, 2.8) / 1000


def _crushing_strain(f: dict[str, Any]) -> float:
    return 0.0035 if _fck(f) <= 50 else (2.8 + 27 * (max(98 - f["fcm"], 0) / 100) ** 4) / 1000


class Concrete(Input):
    """A concrete. What is not given follows from fck by EN 1992-1-1:2004, Table 3.1."""

    notation: ClassVar = {
        "fck": ("f_ck", "characteristic cylinder strength"),
        "fcm": ("f_cm", "mean cylinder strength"),
        "fctm": ("f_ctm", "mean tensile strength"),
        "E": ("E_cm", "secant modulus of the concrete"),
        "poisson": ("nu_c", "Poisson's ratio"),
        "unit_weight": ("gamma_conc", "unit weight of the concrete"),
        "expansion": ("alpha_T", "coefficient of thermal expansion"),
        "eps_c1": ("epsilon_c1", "strain of the concrete at its peak stress"),
        "eps_cu": ("epsilon_cu", "ultimate strain of the unconfined concrete"),
    }

    name: Name | None = None
    fck: Annotated[float, Measure("the cylinder strength", "MPa", 12, 90, _SLIPS)] = (
        _until_mean_is_known()
    )
    """Characteristic cylinder strength. Give this, `fcm` or both; by default fcm − 8 MPa, and at
    most 90 MPa."""
    fcm: MeanStrength = derived(lambda f: f["fck"] + CONCRETE_MARGIN)
    """Mean cylinder strength, as tests measure it; by default fck + 8 MPa."""
    fctm: Annotated[float, Measure("a tensile strength", "MPa", 0, 12, _SLIPS[:2])] = derived(
        _tensile_strength
    )
    """Mean tensile strength; by default 0.3·fck^(2/3), or above C50 2.12·ln(1 + fcm/10)."""
    E: Modulus = derived(lambda f: 22_000 * (f["fcm"] / 10) ** 0.3)
    """Secant modulus; by default 22 000·(fcm/10)^0.3."""
    poisson: Annotated[float, Measure("Poisson's ratio", "", 0, 0.5)] = 0.2
    """Poisson's ratio, which gives the shear modulus."""
    unit_weight: Annotated[float, Measure("a unit weight", "kN/m³", 0, 80, ("N/m3",))] = 25.0
    """With the reinforcement."""
    expansion: Annotated[float, Measure("a strain per K", "", 4e-6, 2e-5)] = 1e-5
    """Coefficient of thermal expansion, per K."""
    eps_c1: ConcreteStrain = derived(_peak_strain)
    """Strain at the peak stress of the unconfined concrete, in nonlinear analysis. By default
    0.002, or above C50 that of Table 3.1."""
    eps_cu: ConcreteStrain = derived(_crushing_strain)
    """Strain at which the unconfined concrete is lost, in nonlinear analysis. By default 0.0035, or
    above C50 that of Table 3.1."""

    def model_post_init(self, context: Any, /) -> None:
        vars(self)["fck"] = _fck(vars(self))

    @classmethod
    def _problems_among(
        cls, valid: Mapping[str, Any], given: Mapping[str, Any]
    ) -> Iterator[Problem]:
        if "fck" not in given and "fcm" not in given:
            yield Problem(
                "fck",
                "is missing. Give the cylinder strength in MPa: the characteristic one as fck, "
                "or a measured mean as fcm.",
            )

    @staticmethod
    def from_grade(grade: str) -> "Concrete":
        """A standard strength class, such as "C40/50"."""
        if concrete := _concrete_grade(grade):
            return concrete
        raise InputError(f'"{grade}" is no concrete grade. {suggestion(grade, _CONCRETE_GRADES)}')

    @property
    def G(self) -> float:
        """Shear modulus in MPa."""
        return step(self.E / (2 * (1 + self.poisson)), "G_c", "shear modulus", "MPa")

    def _problems(self) -> Iterator[Problem]:
        if self.fcm < self.fck:
            yield Problem("fcm", f"is {self.fcm:g}, below fck = {self.fck:g}. Give at least fck.")
        if 1 < self.unit_weight < 4:
            yield Problem(
                "unit_weight",
                f"is {self.unit_weight:g}, which looks like t/m³. Give kN/m³, such as 25.",
            )
        if self.eps_cu < self.eps_c1:
            yield Problem(
                "eps_cu", f"is {self.eps_cu:g}, below eps_c1 = {self.eps_c1:g}. Give at least that."
            )


class Steel(Input):
    """A reinforcing steel. Nonlinear analysis uses the mean strengths (EN 1998-2, Annex E)."""

    notation: ClassVar = {
        "fyk": ("f_yk", "characteristic yield strength"),
        "fym": ("f_ym", "mean yield strength"),
        "ftk": ("f_tk", "characteristic tensile strength of the bars"),
        "ftm": ("f_tm", "mean tensile strength of the bars"),
        "eps_su": ("epsilon_su", "strain of the bars at their greatest force"),
        "E": ("E_s", "modulus of the bars"),
    }

    name: Name | None = None
    fyk: SteelStrength = _until_mean_is_known()
    """Characteristic yield strength. Give this, `fym` or both; by default fym/1.15."""
    fym: SteelStrength = derived(lambda f: STEEL_MARGIN * f["fyk"])
    """Mean yield strength, as tests measure it; by default 1.15·fyk."""
    ductility_class: Literal["A", "B", "C"] = "B"
    """Of EN 1992-1-1:2004, Table C.1. It gives the defaults of `ftk` and `eps_su`."""
    ftk: SteelStrength = derived(lambda f: _fyk(f) * _DUCTILITY[f["ductility_class"]][0])
    """Characteristic tensile strength; by default 1.05, 1.08 or 1.15 times fyk in class A, B or
    C. Where `fym` and `ftm` stand alone, it is at most ftm/1.15."""
    ftm: SteelStrength = derived(lambda f: f["fym"] * f["ftk"] / _fyk(f))
    """Mean tensile strength, reached at `eps_su` by linear hardening; by default fym·ftk/fyk."""
    eps_su: Strain = derived(lambda f: _DUCTILITY[f["ductility_class"]][1])
    """Strain at the greatest force; by default 0.025, 0.05 or 0.075 in class A, B or C."""
    E: SteelModulus = 200_000.0
    """Modulus of elasticity."""

    def model_post_init(self, context: Any, /) -> None:
        vars(self)["fyk"] = _fyk(vars(self))
        if self.model_fields_set & {"fyk", "ftk", "ftm"} == {"ftm"}:
            vars(self)["ftk"] = min(self.ftk, max(self.ftm / STEEL_MARGIN, self.fyk))

    @classmethod
    def _problems_among(
        cls, valid: Mapping[str, Any], given: Mapping[str, Any]
    ) -> Iterator[Problem]:
        if "fyk" not in given and "fym" not in given:
            yield Problem(
                "fyk",
                "is missing. Give the yield strength in MPa: the characteristic one as fyk, "
                "or a measured mean as fym.",
            )

    @staticmethod
    def from_grade(grade: str) -> "Steel":
        """A standard grade: B, the yield strength and the ductility class, such as "B500B"."""
        if steel := _steel_grade(grade):
            return steel
        raise InputError(f'"{grade}" is no steel grade. Give one such as "B500B" or "B450C".')

    @property
    def eps_y(self) -> float:
        """Strain at the mean yield strength."""
        return step(self.fym / self.E, "epsilon_y", "yield strain of the bars")

    def _problems(self) -> Iterator[Problem]:
        for key, lower in (("ftk", "fyk"), ("ftm", "fym")):
            value, least = getattr(self, key), getattr(self, lower)
            if value < least:
                yield Problem(key, f"is {value:g}, below {lower} = {least:g}. Give at least that.")
        if self.eps_su <= self.eps_y:
            yield Problem(
                "eps_su",
                f"is {self.eps_su:g}, not above the yield strain {self.eps_y:g}. "
                "Give the strain at the greatest force, such as 0.05.",
            )


StrandStrength = Annotated[float, Measure("a strength", "MPa", 700, 2400, _SLIPS)]


class Strand(Input):
    """A prestressing steel."""

    notation: ClassVar = {
        "fpk": ("f_pk", "characteristic tensile strength of the tendon"),
        "fp01k": ("f_p01k", "characteristic 0.1 % proof stress"),
        "E": ("E_p", "modulus of the tendon"),
        "rho_1000": ("rho_1000", "loss by relaxation in 1000 hours"),
    }

    name: Name | None = None
    fpk: StrandStrength
    """Characteristic tensile strength."""
    fp01k: StrandStrength = derived(lambda f: 0.86 * f["fpk"])
    """Characteristic 0.1 % proof stress; by default 0.86·fpk."""
    E: SteelModulus = 195_000.0
    """Modulus of elasticity."""
    relaxation_class: Literal[1, 2, 3] = 2
    """Of EN 1992-1-1:2004, 3.3.2: 1 for ordinary wire or strand, 2 for low relaxation, 3 for
    bars."""
    rho_1000: Annotated[float, Measure("a loss", "%", 0.1, 15)] = derived(
        lambda f: {1: 8.0, 2: 2.5, 3: 4.0}[f["relaxation_class"]]
    )
    """Loss by relaxation in 1000 hours; by default 8, 2.5 or 4 % in class 1, 2 or 3."""

    def _problems(self) -> Iterator[Problem]:
        if self.fp01k > self.fpk:
            yield Problem("fp01k", f"is {self.fp01k:g}, above fpk = {self.fpk:g}. Give less.")

    def stress_limit(self, *, of_fpk: float, of_fp01k: float) -> float:
        """The lesser of two fractions of its strengths, in MPa."""
        return least(of_fpk * self.fpk, of_fp01k * self.fp01k)

    @property
    def jacking_limit(self) -> float:
        """`Eurocode.jacking_limit` with the recommended factors, in MPa."""
        return self.stress_limit(of_fpk=0.8, of_fp01k=0.9)

    @property
    def initial_limit(self) -> float:
        """`Eurocode.initial_limit` with the recommended factors, in MPa."""
        return self.stress_limit(of_fpk=0.75, of_fp01k=0.85)


def _strand_grade(name: str) -> Strand | None:
    return (
        Strand(name=name, fpk=int(name[1:])) if re.fullmatch(r"Y(1\d\d0|2[0-3]\d0)", name) else None
    )


def _concrete_grade(name: str) -> Concrete | None:
    return Concrete(name=name, fck=_CONCRETE_GRADES[name]) if name in _CONCRETE_GRADES else None


def _steel_grade(name: str) -> Steel | None:
    match = re.fullmatch(r"B([4-5]\d0|600)([ABC])", name)
    data: dict[str, Any] = {"fyk": int(match[1]), "ductility_class": match[2]} if match else {}
    return Steel(name=name, **data) if data else None


ConcreteRef = Annotated[Concrete, by_name("concretes", Concrete, _concrete_grade, _CONCRETE_GRADES)]
StrandRef = Annotated[Strand, by_name("strands", Strand, _strand_grade, ["Y1860", "Y1770"])]
SteelRef = Annotated[Steel, by_name("steels", Steel, _steel_grade, ["B500B", "B450C"])]
