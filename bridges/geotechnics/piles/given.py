"""The keys of a pile foundation as the terms of a working."""

from collections.abc import Iterable
from copy import copy
from typing import TypeVar

from models.codes.eurocode import recommended_partial_factors
from models.core.working import Place, step, tagged
from models.core.working.scalars import is_term, symbol_of, unless_one, unless_zero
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
    twin = copy(row)
    for key, symbol, meaning, unit in (
        ("x", "x_r", "position", "m"),
        ("rake", "theta_r", "rake", "°"),
        ("count", "n_r", "number of piles", ""),
    ):
        name = (f"{symbol}{number}", f"{meaning} of row {number}", unit)
        vars(twin)[key] = at.given(getattr(row, key), *name, source=f"piles.rows[{number}].{key}")
    return twin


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
    twin = copy(factors)
    vars(twin).update({key: unless_one(getattr(factors, key)) for key in ("phi", "c", "cu")})
    return twin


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


def step_or_given(
    at: Place,
    value: T,
    symbol: str,
    meaning: str,
    unit: str = "",
    *,
    source: str,
    clause: str = "",
    after: Iterable[object] = (),
) -> T:
    """A step. Where no formula is left of it, as of a sum of nothing, `source` says why."""
    if is_term(value):
        return step(value, symbol, meaning, unit, clause=clause, after=after)
    return at.given(value, symbol, meaning, unit, source=source, after=after)


def number_of(layer: SoilLayer) -> str:
    """The subscript that a working has given a layer's symbols; empty for a soil of one layer."""
    return symbol_of(layer.nu).partition("_")[2]


def of_layer(value: T, layer: SoilLayer) -> T:
    """Tells the steps behind a value from those of the other layers."""
    if not is_term(value) or not (number := number_of(layer)):
        return value
    return tagged(value, number, f"in layer {number}")
