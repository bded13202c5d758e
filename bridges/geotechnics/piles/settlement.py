"""The settlement of a grid of piles, by an equivalent raft. EN 1997-1:2004, 7.6.4."""

from typing import Any

import numpy as np

from models.core.checks import Check, Comparison
from models.core.working import EVERYWHERE, Place, Sides, named, step, subtotalled, unless_zero
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.settlement import loaded_ground

from ..result import Row
from .block import block_size
from .cap import WITHOUT_DRAG, LoadedCap
from .given import given_pile, number_of, of_layer
from .inputs import PileFoundation
from .resistance import Resistance

_SPREAD = 0.5
"""By which each side of the raft grows per metre of depth: 1:4 both ways."""
_MEAN_STRESS = (
    "the mean of F_k/((B_x + z/2)·(B_y + z/2)) over the layer, with z the depth below the raft"
)
_THICKNESS = (
    "the layer below the raft, down to where the added stress is a fifth of the effective "
    "overburden (EN 1997-1 6.6.2)"
)


def raft_level(pile: PileFoundation) -> float | None:
    """The depth of the equivalent raft. One below the tips gives way to the usual two thirds."""
    if pile.raft_depth is None or pile.raft_depth <= pile.tip + 1e-6:
        return pile.raft_depth
    head = max(pile.head_depth, 0.0)
    meaning = "depth of the equivalent raft, two thirds down the piles"
    return step(head + 2 / 3 * (pile.tip - head), "z_r", meaning, "m")


def _settling_load(at: Place, cap: LoadedCap) -> Any:
    """On a grid in kN, with the downdrag of all its piles."""
    pile = given_pile(at, cap.group.pile)
    drag = Resistance(at, pile, PartialFactors(), short_term=False).downdrag(pile.perimeter)
    V, meaning = cap.combination(at).total("V"), "characteristic load on the raft"
    acting = cap.where_drag_acts(at, drag)
    if at.shown and drag and not acting:
        meaning += WITHOUT_DRAG
    V = V + unless_zero(pile.count * acting)
    return at.step_or_given(V, "F_k", meaning, "kN", source="no load")


def _of_raft(at: Place, pile: PileFoundation, V: float, depth: float) -> float | None:
    """In m, layer by layer; None if a layer that the load reaches has no modulus."""
    soil, (x, y) = pile.soil, block_size(pile)
    assert soil
    z, added = loaded_ground(soil, float(depth), float(V), (float(x), float(y)), spread=_SPREAD)
    # By the trapezoidal rule each depth stands for half the way to its neighbours.
    lengths = np.diff(np.r_[z[0], (z[:-1] + z[1:]) / 2, z[-1]])
    indices, parts = soil.index_at(z), []
    for index in np.unique(indices):
        layer, inside = soil.layers[index], indices == index
        if (E := layer.oedometric) is None:
            return None
        if not (h := float(lengths[inside].sum())):
            continue
        stress, n = float(added[inside] @ lengths[inside]) / h, number_of(layer) or "1"
        if at.shown:
            where = f"from {z[inside][0]:.4g} to {z[inside][-1]:.4g} m deep"
            h = at.given(h, f"t_{n}", f"thickness {where}", "m", source=_THICKNESS, after=[depth])
            name = (f"Delta_sigma_{n}", "mean added stress there", "kPa")
            stress = at.given(stress, *name, source=_MEAN_STRESS, after=[V, x, y, h])
            E = of_layer(named(E, "E_oed", "oedometer modulus", "kPa"), layer)
        parts.append(step(stress * h / E, f"s_{n}", "compression of that layer", "m"))
    name = ("s_r", "settlement of the raft", "m")
    return at.step_or_given(subtotalled(parts, *name), *name, source="no layer is strained")


def _movements(at: Place, cap: LoadedCap, V: float) -> Row:
    """In m, under a load in kN. Down to the raft the piles shorten as free columns."""
    pile = given_pile(at, cap.group.pile)
    depth = raft_level(pile)
    if depth is None or (of_raft := _of_raft(at, pile, V, depth)) is None:
        return {}
    free = max(depth - pile.head_depth, 0.0)
    shortening = unless_zero(V / pile.count * free / cap.group.axial_stiffness(at))
    shortening = step(shortening, "s_p", "shortening of the piles above the raft", "m")
    return {"settlement": of_raft, "pile_shortening": shortening}


def settlement(cap: LoadedCap) -> tuple[Row, list[Check]]:
    """Under the heaviest characteristic combination; nothing without a raft and its moduli."""
    pile = cap.group.pile
    if pile.raft_depth is None:
        return {}, []
    loads = _settling_load(EVERYWHERE, cap)
    row = _movements(EVERYWHERE, cap, float(loads.max()))
    if not row:
        return {}, []

    def compare(at: Place) -> Sides:
        moved = _movements(at, cap, _settling_load(at, cap)) if at.shown else row
        s = 1000 * (moved["settlement"] + moved["pile_shortening"])
        limit = 1000 * given_pile(at, pile).settlement_limit
        return Sides(
            demand=step(s, "s", "settlement of the cap", "mm"),
            capacity=step(limit, "s_lim", "its limit", "mm"),
        )

    check = Comparison(compare).at(
        (int(loads.argmax()),),
        part=pile.name,
        check="settlement",
        case="characteristic",
        clause="EN 1997-1 7.6.4",
        unit="mm",
    )
    return row, [check]
