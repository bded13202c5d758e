"""Whether friction keeps unanchored bearings in place."""

from collections.abc import Iterator

import numpy as np

from loads.combinations import extremes_by_situation
from loads.traffic.effects import BEARINGS
from models.core.checks import Check, worst_check
from models.core.directions import DIRECTIONS
from models.core.tables import Array

from .deck_actions import DeckActions


def _ultimate(actions: DeckActions, quantity: str, sign: int) -> dict[str, Array]:
    """The greatest (1) or least (−1) design value at each support, by situation."""
    prestress = actions.of_prestress("ULS", quantity, sign)
    each = extremes_by_situation(
        actions.permanent, actions.variable_in("ULS"), actions.factors, "ULS", quantity, sign
    )
    return {case.name: permanent + prestress + variable for case, permanent, variable in each}


def _greatest_size(actions: DeckActions, quantity: str) -> Array:
    """(situations, supports): of a design value."""
    bounds = [list(_ultimate(actions, quantity, sign).values()) for sign in (-1, 1)]
    return np.abs(bounds).max(axis=0)


def _holding_reactions(actions: DeckActions) -> dict[str, Array]:
    """The least design reaction in kN that friction can count on at each support, by situation.

    The bearings of a line share its shear evenly, so the lighter one slips first, and all count
    with its load.
    """
    quantities = list(BEARINGS) if actions.deck.bearing_spacing else ["R"]
    each = [_ultimate(actions, quantity, -1) for quantity in quantities]
    return {name: len(each) * np.min([least[name] for least in each], axis=0) for name in each[0]}


def pad_slip(actions: DeckActions) -> Iterator[Check]:
    """H ≤ μ·N at the ultimate limit state, for bearings that friction alone keeps in place.

    Within a situation the greatest shears and the least reaction are taken to come together.
    """
    supports = actions.bridge.lines
    loose = np.array([[s.bearings.is_unanchored(d) for s in supports] for d in DIRECTIONS])
    if not loose.any():
        return
    along = _greatest_size(actions, "H_along") * loose[0]
    across = _greatest_size(actions, "H_across") * loose[1]
    least_reactions = _holding_reactions(actions)
    load = np.maximum(list(least_reactions.values()), 0)
    cases = [f"ULS, {name}" for name in least_reactions]
    for i in np.flatnonzero(loose.any(axis=0)):
        yield worst_check(
            np.hypot(along[:, i], across[:, i]),
            supports[i].bearings.friction * load[:, i],
            cases.__getitem__,
            part=supports[i].name,
            check="pad slip",
            clause="EN 1337-3 5.3.3.6",
            unit="kN",
        )
