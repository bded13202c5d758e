"""One layer of soil."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

from ..core.errors import Problem
from ..core.inputs import Input, derived
from ..core.quantities import Flag, Measure, Name, Share
from ..core.working import Place, is_term, least, renamed

UnitWeight = Annotated[float, Measure("a unit weight", "kN/m³", 3, 35, ("N/m3",))]
Modulus = Annotated[float, Measure("a subgrade modulus", "kN/m³", 0, 1e9, ("N/m3",))]
SoilStiffness = Annotated[float, Measure("a modulus", "kPa", 300, 1e8, ("MPa",))]
Friction = Annotated[float, Measure("a friction angle in degrees", "", 0, 60)]
_MOST_DRAINED_POISSON, _UNDRAINED_POISSON = 0.4, 0.45
_PY_KEYS = {"sand": ("gamma", "phi", "py_modulus"), "clay": ("gamma", "cu")}


def _from_spt(factor: str, scale: float = 1.0) -> Any:
    return derived(lambda f: scale * f[factor] * f["spt"] if f[factor] and f["spt"] else None)


class SoilLayer(Input):
    """One layer of soil, with characteristic values.

    It is checked drained if it has `phi`, undrained if it has `cu`, and both ways if it has both. A
    pile spring that is left out is zero.
    """

    notation: ClassVar = {
        "thickness": ("h", "thickness"),
        "gamma": ("gamma", "unit weight"),
        "gamma_sat": ("gamma_sat", "saturated unit weight"),
        "phi": ("phi_prime_k", "friction angle"),
        "phi_cv": ("phi_prime_cv_k", "critical-state friction angle"),
        "c": ("c_prime_k", "effective cohesion"),
        "cu": ("c_u_k", "undrained strength"),
        "spt": ("N_SPT", "blow count"),
        "E": ("E", "Young's modulus"),
        "E_oed": ("E_oed", "oedometer modulus"),
        "poisson": ("nu", "Poisson's ratio"),
        "OCR": ("OCR", "overconsolidation ratio"),
        "alpha": ("alpha", "adhesion factor"),
        "drag_ratio": ("beta_n", "downdrag over the vertical effective stress"),
        "subgrade_modulus": ("k_h", "horizontal subgrade modulus"),
    }

    name: Name | None = None
    thickness: Annotated[float, Measure("a thickness", "m", 0.001, 500, ("mm",))] | None = None
    """Of the layer. Only the last one needs none."""
    subgrade_modulus: Modulus = 0.0
    """Horizontal pressure over displacement. Times a pile's diameter, it gives the lateral spring
    per metre. Where it is 0, a staged wall takes Schmitt's, from `E_oed` or `E`."""
    shaft_stiffness: Annotated[float, Measure("a spring per metre of pile", "kN/m²", 0, 1e10)] = 0.0
    """The axial spring on a pile's shaft, in kN/m per metre of pile."""
    gamma: UnitWeight | None = None
    """Unit weight above the water table."""
    gamma_sat: UnitWeight | None = derived(lambda f: f["gamma"])
    """Saturated unit weight, not the buoyant one, below the water table; by default `gamma`."""
    phi: Friction | None = None
    """Effective friction angle φ′, in degrees."""
    phi_cv: Friction | None = None
    """Friction angle at the critical state, for sliding of a base. Without it `phi` serves, with a
    warning."""
    c: Annotated[float, Measure("a cohesion", "kPa", 0, 5000, ("Pa",))] = 0.0
    """Effective cohesion c′. It needs `phi`."""
    spt: Annotated[float, Measure("a blow count", "", 0.5, 200)] | None = None
    """Blow count N of the standard penetration test. Under a foundation, a layer with no other
    strength is checked as clay with cu = 5·N kPa."""
    f1: Annotated[float, Measure("cu per blow", "kPa", 1, 20)] | None = None
    """Undrained strength per blow of `spt`, from a chart."""
    FE: Annotated[float, Measure("E per blow", "MPa", 0.1, 20)] | None = None
    """Young's modulus per blow of `spt`."""
    cu: Annotated[float, Measure("an undrained strength", "kPa", 1, 5000, ("Pa",))] | None = (
        _from_spt("f1")
    )
    """Undrained shear strength; by default `f1` times `spt`, if both are given."""
    E: SoilStiffness | None = _from_spt("FE", 1000)
    """Young's modulus; by default `FE` times `spt`, or else from `E_oed` and `poisson`. A footing
    settles on `E_oed` if both are given and that is less."""
    E_oed: SoilStiffness | None = None
    """Oedometer modulus; by default from `E` and `poisson`."""
    E_ur: SoilStiffness | None = None
    """Modulus in unloading, for a plane-strain model; by default three times `E`."""
    poisson: Annotated[float, Measure("Poisson's ratio", "", 0, 0.5)] | None = None
    """Poisson's ratio; by default 0.3. Between `E` and `E_oed` the drained soil is taken to have at
    most 0.4, at the same shear modulus."""
    OCR: Annotated[float, Measure("a ratio", "", 1, 50)] | None = None
    """Overconsolidation ratio, which raises the pressure at rest; by default 1."""
    silt: Flag | None = None
    """Whether the direct SPT rule for the base of a pile takes the lower values of silt; by default
    those of sand."""
    alpha: (
        Annotated[
            Literal["oneill_reese"] | float,
            Measure("a factor", "", 0, 1.5, words=("oneill_reese",)),
        ]
        | None
    ) = None
    """A pile's undrained shaft friction over `cu`, or the rule of O'Neill and Reese. By default
    0.45, or 1 for a driven pile, which needs it given from cu = 50 kPa up. An anchor's bond takes
    it too, by default 0.45."""
    settling: Flag | None = None
    """Whether the layer settles and drags piles down, with all that lies above it; by default
    not."""
    drag_ratio: Share | None = None
    """Downdrag on a pile over the vertical effective stress. By default the drained shaft friction
    where the layer has `phi`, and otherwise 0.25. This layer or one below it must be
    `settling`."""
    py: Literal["sand", "clay"] | None = None
    """Nonlinear lateral springs of a pile, in place of `subgrade_modulus`. "sand" (API, cyclic)
    needs `gamma`, `phi` and `py_modulus`, and "clay" (Matlock) needs `gamma` and `cu`."""
    py_modulus: Modulus | None = None
    """Of p-y sand: times the depth, it gives the first slope of the spring per metre."""
    eps50: Annotated[float, Measure("a strain", "", 1e-3, 0.05, ("%",))] | None = derived(
        lambda f: 0.01 if f["py"] == "clay" else None
    )
    """Strain of p-y clay at half its strength; by default 0.01."""

    def _problems(self) -> Iterator[Problem]:
        for key in _PY_KEYS[self.py] if self.py else ():
            if not getattr(self, key):
                yield Problem(key, f'is missing, and py = "{self.py}" needs it. Add it.')
        if self.c and self.phi is None:
            yield Problem("phi", "is missing, and c needs it. For an undrained strength, write cu.")
        if self.phi_cv and self.phi_cv > (self.phi or 0):
            yield Problem("phi_cv", f"is {self.phi_cv:g}, above phi. Give at most that.")
        if self.gamma and self.gamma_sat and self.gamma_sat < self.gamma:
            yield Problem(
                "gamma_sat",
                f"is {self.gamma_sat:g}, below gamma. Give the saturated weight, not the "
                "buoyant one.",
            )

    def given(self, at: Place, table: str, *, subscript: str, whose: str) -> "SoilLayer":
        """As `at.inputs`, with a subscript on each symbol, and `whose` after each meaning."""
        twin = at.inputs(self, table)
        if at.shown and self.poisson is None:
            source = f"{table}.poisson, by default"
            vars(twin)["poisson"] = at.given(self.nu, *self.notation["poisson"], source=source)
        for key, (symbol, meaning) in self.notation.items():
            if is_term(value := getattr(twin, key)):
                symbol = f"{symbol}_{subscript}" if subscript else symbol
                unit = "°" if key.startswith("phi") else None
                vars(twin)[key] = renamed(value, symbol, f"{meaning} of {whose}", unit)
        return twin

    @property
    def nu(self) -> float:
        """Poisson's ratio, by default 0.3."""
        return 0.3 if self.poisson is None else self.poisson

    @property
    def young(self) -> float | None:
        """E in kPa, as given or from the oedometer's."""
        return self.E or (self.E_oed and self.E_oed * _unconfined(self.nu))

    @property
    def long_term(self) -> float | None:
        """The modulus of settlement in kPa. An E above `E_oed` is that of the short term."""
        return least(self.E, self.E_oed) if self.E and self.E_oed else self.young

    @property
    def only_short_term(self) -> bool:
        """Whether its one modulus is an undrained E."""
        return bool(self.E) and not self.E_oed and self.nu >= _UNDRAINED_POISSON

    @property
    def oedometric(self) -> float | None:
        return self.E_oed or (self.E and self.E / _unconfined(self.nu))

    def adhesion(self, default: float) -> float:
        """The factor α on cu along a shaft: as given, by O'Neill and Reese, or else the default."""
        if self.alpha == "oneill_reese":
            return 0.55 - 0.1 * min(max((self.cu or 0) / 101.3 - 1.5, 0), 1)
        return default if self.alpha is None else float(self.alpha)

    @property
    def has_strength(self) -> bool:
        return self.phi is not None or self.cu is not None

    def is_weaker_than(self, other: "SoilLayer") -> bool:
        """Whether it could bear less, drained or undrained."""
        drained = self.phi is not None and (
            other.phi is None or self.phi < other.phi or self.c < other.c
        )
        return drained or (self.cu is not None and self.cu < (other.cu or math.inf))

    def is_undrained(self, short_term: bool) -> bool:
        """A layer with only one kind of strength uses it in both situations."""
        return self.cu is not None and (short_term or self.phi is None)


def _unconfined(nu: float) -> float:
    """E over E_oed. Soil that keeps its volume only until it drains keeps its shear modulus."""
    drained = least(nu, _MOST_DRAINED_POISSON)
    return (1 + nu) * (1 - 2 * drained) / (1 - drained)
