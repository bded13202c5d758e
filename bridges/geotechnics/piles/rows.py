"""The axial forces in rows of raked piles under one rigid cap, by statics."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from loads.earth.coefficients import NoEquilibrium
from loads.earth.combination import Combination
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, greatest, step, total, unless_zero

from .given import given_pile
from .inputs import PileFoundation

STATICS = "statics of a rigid cap"
_UNIT_LOADS = (
    ("i_V", "a unit vertical force", ""),
    ("i_H", "a unit horizontal force", ""),
    ("i_M", "a unit moment", "1/m"),
)


def _lines(pile: PileFoundation) -> Array:
    """V, Hx and My that a unit force in one pile of each row balances."""
    rake, x = np.radians([row.rake for row in pile.rows]), np.array([row.x for row in pile.rows])
    return np.array([np.cos(rake), np.sin(rake), x * np.cos(rake)])


def layout_of_rows(pile: PileFoundation) -> list[float]:
    """The position, the rake and the number of piles of each."""
    return [value for row in pile.rows for value in (row.x, row.rake, row.count)]


def _influences(at: Place, pile: PileFoundation, row: int | slice) -> list[Any]:
    """The force in one pile of a row, under a unit V, Hx and My. All piles are equally stiff."""
    lines, counts = _lines(pile), [row.count for row in pile.rows]
    influences = np.linalg.pinv((lines * counts) @ lines.T, rcond=1e-10) @ lines
    layout = layout_of_rows(given_pile(at, pile))
    source = "equilibrium of the rigid cap on equally stiff piles, which take only axial force"
    return [
        at.given(
            values[row, None],
            symbol,
            f"force in that pile under {load} on the cap",
            unit,
            source=source,
            after=layout,
        )
        for values, (symbol, load, unit) in zip(influences, _UNIT_LOADS, strict=True)
    ]


def _shared(influences: Sequence[Any], on_cap: Sequence[Any]) -> Any:
    return total(i * load for i, load in zip(influences, on_cap, strict=True))


def _cap_centre(pile: PileFoundation) -> float:
    """The x of the cap's weight: with the loads if it is given, and else midway over the rows."""
    if "cap_weight" in pile.model_fields_set:
        return 0.0
    places = [row.x for row in pile.rows]
    return step((min(places) + max(places)) / 2, "x_cap", "position of the cap's weight", "m")


def cap_share(at: Place, pile: PileFoundation, row: int | slice) -> Any:
    """The part of the cap's weight that presses on one pile of a row."""
    share = _shared(_influences(at, pile, row), (1.0, 0.0, _cap_centre(given_pile(at, pile))))
    meaning = "share of that pile in the cap's weight"
    return step(greatest(share, 0.0), "i_cap", meaning, clause=STATICS)


def _on_cap(pile: PileFoundation, loads: Combination, on_weight: Any) -> tuple[Any, Any, Any]:
    """V, Hx and My without the piles' own weight, whose partial factor is `on_weight`."""
    V = loads.total("V") - unless_zero(on_weight * pile.count * pile.weight)
    My = loads.total("My") + unless_zero(on_weight * pile.cap_weight * _cap_centre(pile))
    return (
        step(V, "V_cap_d", "vertical force that passes through the cap", "kN", clause=STATICS),
        loads.total("Hx"),
        step(My, "M_cap_d", "moment on the cap, with that of its weight", "kNm", clause=STATICS),
    )


def _own_weight(pile: PileFoundation, on_weight: Any, rake: Any) -> Any:
    """It does not pass through the cap: the pile carries the part along it, the soil the rest."""
    return unless_zero(on_weight * pile.weight * np.cos(np.radians(unless_zero(rake))))


def row_forces(pile: PileFoundation, loads: Combination) -> Array:
    """By combination and row, in kN. The first source of `loads` is the weight of cap and piles."""
    on_weight = loads.loads.factors[:, 0]
    on_cap = _on_cap(pile, loads, on_weight)
    N = _shared(_influences(EVERYWHERE, pile, slice(None)), on_cap)
    balanced = (_lines(pile) * [row.count for row in pile.rows]) @ N
    greatest_load = np.abs([loads.total(key) for key in ("V", "Hx", "My")]).max()
    if np.abs(balanced - on_cap).max() > 1e-6 * greatest_load:
        raise NoEquilibrium(
            "Axial forces in these rows cannot balance the load. Give three that "
            "neither are parallel nor meet in a point."
        )
    rakes = np.array([[row.rake] for row in pile.rows])
    return np.asarray(N + _own_weight(pile, on_weight, rakes)).T


def row_force(at: Place, pile: PileFoundation, loads: Combination, row: int) -> float:
    """The term of one entry of `row_forces`."""
    f, shown = loads.factors, given_pile(at, pile)
    on_weight = f.G if loads.loads.factors[at.row, 0] == f.G else f.G_favourable
    N = _shared(_influences(at, pile, row), _on_cap(shown, loads, on_weight))
    return N + _own_weight(shown, on_weight, shown.rows[row].rake)
