"""The keys of a pile foundation as the terms of a working."""

from typing import TypeVar

from models.codes.eurocode import recommended_partial_factors
from models.core.working import (
    Place,
    altered,
    is_term,
    step,
    symbol_of,
    tagged,
    unless_one,
    unless_zero,
)
from models.geotechnics.approaches import INSTALLATIONS, PartialFactors
from models.geotechnics.soils import SoilLayer

from .inputs import PileFoundation, PileRow, concrete_cap_weight

T = TypeVar("T")
USUAL = "usual practice"
_KINDS = ("driven", "bored", "CFA")
_OF_A_SUPPORT = {
    "diameter": "m",
    "length": "m",
    "head_depth": "m",
    "cap_thickness": "m",
    "cap_weight": "kN",
}
"""The keys that a support can fill in, with their units."""
_ON_A_SUPPORT = {
    "head_depth": "the level of the pile heads of support {}",
    "cap_thickness": "supports.cap.thickness of {}",
    "cap_weight": "supports.cap.mass of {}, times g",
}
"""The sources of those that are no keys of the support's `piles`."""
_PAIRS = {
    "grid": ("n", "number of piles", ""),
    "spacing": ("s_p", "spacing of the piles", "m"),
    "cap_size": ("b_cap", "size of the cap", "m"),
}


def _given_row(at: Place, row: PileRow, number: int) -> PileRow:
    terms = {}
    for key, symbol, meaning, unit in (
        ("x", "x_r", "position", "m"),
        ("rake", "theta_r", "rake", "°"),
        ("count", "n_r", "number of piles", ""),
    ):
        name = (f"{symbol}{number}", f"{meaning} of row {number}", unit)
        terms[key] = at.given(getattr(row, key), *name, source=f"piles.rows[{number}].{key}")
    return altered(row, **terms)


def given_pile(at: Place, pile: PileFoundation) -> PileFoundation:
    """As `at.inputs`, with its soil, layout and rows too."""
    if not at.shown:
        return pile
    assert pile.soil
    twin = at.inputs(pile, "piles")
    keys = vars(twin)

    def source(key: str) -> str:
        if key in pile.keys_of_support:
            return _ON_A_SUPPORT.get(key, f"supports.piles.{key} of {{}}").format(pile.support)
        return f"piles.{key} of {pile.name}"

    for key, unit in _OF_A_SUPPORT.items():
        if key in pile.keys_of_support and is_term(keys[key]):
            keys[key] = at.given(keys[key], *pile.notation[key], unit, source=source(key))
    for key, (symbol, meaning, unit) in _PAIRS.items():
        if keys[key] and (key == "cap_size" or pile.grid != (1, 1)):
            keys[key] = tuple(
                at.given(v, f"{symbol}_{axis}", f"{meaning} along {axis}", unit, source=source(key))
                for v, axis in zip(keys[key], "xy", strict=True)
            )
    for key in ("head_depth", "cap_thickness", "cap_weight", "adhesion"):
        keys[key] = unless_zero(keys[key])
    keys["rows"] = tuple(_given_row(at, row, number) for number, row in enumerate(pile.rows, 1))
    keys["soil"] = pile.soil.given(at, "piles.soil")
    keys["Nq"] = pile.Nq and at.inputs(pile.Nq, "piles.Nq")
    if pile.cap_weight and "cap_weight" not in pile.model_fields_set:
        keys["cap_weight"] = step(concrete_cap_weight(keys), *pile.notation["cap_weight"], "kN")
    return twin


def on_strengths(factors: PartialFactors) -> PartialFactors:
    """The same, with those on the soil's strength left out of a working where they are 1."""
    if not is_term(factors.phi):
        return factors
    return altered(
        factors, phi=unless_one(factors.phi), c=unless_one(factors.c), cu=unless_one(factors.cu)
    )


def resistance_factors(
    at: Place, factors: PartialFactors, *, case: str, installation: str
) -> tuple[float, float]:
    """γb and γs, on the base and on the shaft in compression."""
    kind, case = INSTALLATIONS.index(installation), case.removesuffix("*")

    def factor(key: str, symbol: str, part: str) -> float:
        value: float = getattr(factors, key)[kind]
        if not at.shown:
            return value
        source = f"eurocode.ground.{case}.{key}"
        if value == getattr(recommended_partial_factors(case), key)[kind]:
            in_annex = case.startswith("DA")
            source = f"EN 1997-1 Annex A, {case}" if in_annex else f"{source}, by default"
        meaning = f"partial factor on the {part} resistance of {_KINDS[kind]} piles"
        return at.given(value, symbol, meaning, source=source)

    return factor("pile_base", "gamma_b", "base"), factor("pile_shaft", "gamma_s", "shaft")


def number_of(layer: SoilLayer) -> str:
    """The subscript that a working has given a layer's symbols; empty for a soil of one layer."""
    return symbol_of(layer.nu).partition("_")[2]


def of_layer(value: T, layer: SoilLayer) -> T:
    """Tells the steps behind a value from those of the other layers."""
    if not is_term(value) or not (number := number_of(layer)):
        return value
    return tagged(value, number, f"in layer {number}")
