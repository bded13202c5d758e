"""The partial factors of a case of EN 1997-1:2004 in a working."""

from models.codes.eurocode import recommended_partial_factors
from models.core.working import Place, altered
from models.geotechnics.approaches import PartialFactors

_RECOMMENDED_BY = {
    "seismic": "EN 1998-5 3.1 and EN 1990 6.4.3.4, seismic situation",
    "accidental": "EN 1997-1 2.4.7.1, accidental situation",
    "characteristic": "EN 1997-1 2.4.8, serviceability",
}
_ON_RESISTANCES = ("bearing", "sliding", "passive", "slope", "anchor", "pile_tension")
"""The standards give none of these outside the persistent situation."""


def given_factors(at: Place, factors: PartialFactors, case: str) -> PartialFactors:
    """As `at.inputs`. The source of each factor is the standard, or else its key in the file."""
    if not at.shown:
        return factors
    case = case.removesuffix("*")
    recommended = recommended_partial_factors(case)
    terms = {}
    for key, (symbol, meaning) in PartialFactors.notation.items():
        value = getattr(factors, key)
        source = _RECOMMENDED_BY.get(case, f"EN 1997-1 Annex A, {case}")
        if value != getattr(recommended, key):
            source = f"eurocode.ground.{case}"
        elif key in _ON_RESISTANCES and case in ("seismic", "accidental"):
            source = f"eurocode.ground.{case}.{key}, by default"
        terms[key] = at.given(value, symbol, meaning, source=source)
    return altered(factors, **terms)
