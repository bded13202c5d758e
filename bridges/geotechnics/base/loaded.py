"""A shallow base under the loads of one case: what each of its checks starts from."""

from dataclasses import dataclass

from loads.earth.actions import Combos
from loads.earth.combination import Combination
from loads.earth.factors import given_factors
from loads.earth.quake import Quake
from models.core.working import Place, renamed, unless_zero
from models.geotechnics.approaches import FACTORED_AT_THE_END, PartialFactors

from .resultants import Resultants
from .shape import Base

OUTSIDE = "The resultant lies outside the base."
LIFTED = "The loads lift the base."
_OF_KH = "ag·S/g of [seismic], or the work's own seismic.kh"


def given_kh(at: Place, ground: Quake | float) -> float:
    """The acceleration of the ground over g. Only a `Quake` can tell where it comes from."""
    name = ("k_h_g", "acceleration of the ground over g")
    if not isinstance(ground, Quake):
        return unless_zero(at.given(ground, *name, source=_OF_KH))
    return unless_zero(renamed(ground.given(at, source="the work's own seismic.kh").kh, *name))


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedBase:
    """In all combinations as arrays, or in one as the terms of a working."""

    at: Place
    base: Base
    factors: PartialFactors
    kh: float
    """The acceleration of the ground in an earthquake, over g."""
    combination: Combination
    design: Resultants
    shaping: Resultants
    """The loads that give the eccentricity, the inclination and the friction."""

    @classmethod
    def of(
        cls,
        at: Place,
        *,
        case: str,
        base: Base,
        loads: Combos,
        factors: PartialFactors,
        kh: Quake | float,
    ) -> "LoadedBase":
        base = base.given(at)
        factors = given_factors(at, factors, case)
        combination = Combination(
            at, loads, factors, per_metre=base.per_metre, unfactored=case == "characteristic"
        )
        design = shaping = Resultants.of(combination, base)
        if case in FACTORED_AT_THE_END:
            unfactored = Combination(at, loads, factors, per_metre=base.per_metre, unfactored=True)
            shaping = Resultants.of(unfactored, base)
        return cls(
            at=at,
            base=base,
            factors=factors,
            kh=given_kh(at, kh),
            combination=combination,
            design=design,
            shaping=shaping,
        )
