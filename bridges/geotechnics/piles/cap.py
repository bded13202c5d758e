"""The loads on a rigid cap in one case, and the axial force that they put in each pile."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from loads.earth.actions import ActionComponent, Combos
from loads.earth.combination import Combination
from loads.earth.factors import given_factors
from models.core.tables import Array, Mask
from models.core.working import EVERYWHERE, Place, step, total, unless_zero
from models.geotechnics.approaches import PartialFactors

from .given import given_pile
from .group import PileGroup
from .inputs import PileFoundation
from .rows import STATICS, row_force, row_forces

WITHOUT_DRAG = ", without downdrag, which does not act with variable loads"
_NO_MOMENT = 1e-8  # kNm: the round-off at a free head
_AXES = (("x", "Hx", "My"), ("y", "Hy", "Mx"))
"""Each direction in plan, with the force along it and the moment that tips the cap that way."""


def foundation_weight(at: Place, pile: PileFoundation) -> float:
    """Of the cap and all its piles, in kN."""
    pile = given_pile(at, pile)
    return total((pile.cap_weight, pile.count * pile.weight))


def weight_source(pile: PileFoundation, at: Place = EVERYWHERE) -> ActionComponent:
    return ActionComponent(
        name="weight", V=foundation_weight(at, pile), working=lambda at: weight_source(pile, at)
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedCap:
    """In kN and kNm: by combination, or at one of them as the terms of a working."""

    group: PileGroup
    case: str
    loads: Combos
    factors: PartialFactors
    head_moments: Array
    """Of one head on the cap, by direction and combination."""
    swaying: float = 0.0
    """The axial force that those moments allow for; zero in first order."""

    def combination(self, at: Place) -> Combination:
        factors = given_factors(at, self.factors, self.case)
        unfactored = at.shown and self.case == "characteristic"
        return Combination(at, self.loads, factors, unfactored=unfactored)

    def _head_moment(self, at: Place, axis: int) -> Any:
        """A working gives it as the pile's shear times the lever that the analysis found."""
        moment, (along, key, _) = at.pick(self.head_moments[axis]), _AXES[axis]
        if not at.shown:
            return moment
        if abs(moment) < _NO_MOMENT:
            return 0.0
        pile = given_pile(at, self.group.pile)
        shear = self.combination(at).total(key) / pile.count
        order = f"second order under {self.swaying:.0f} kN" if self.swaying else "first order"
        lever = at.given(
            moment / shear,
            "l_M",
            "moment over shear at a fixed head",
            "m",
            source=f"{self.group.lateral_analysis()}; of {order}",
            after=self.group.lateral_inputs(at),
        )
        meaning = f"moment of one fixed head, from the force along {along}"
        return step(lever * shear, f"M_head_{along}", meaning, "kNm", clause=STATICS)

    def moment(self, at: Place, axis: int) -> Any:
        """That a grid carries by axial force, along x or y. One row has none: it bends."""
        if self.group.pile.grid[axis] == 1:
            return 0.0
        along, _, key = _AXES[axis]
        moment = unless_zero(self.combination(at).total(key))
        of_head = self._head_moment(at, axis)
        if at.shown and not of_head:
            return moment
        moment = moment + given_pile(at, self.group.pile).count * of_head
        meaning = f"moment that the axial forces carry, along {along}"
        return step(moment, f"M_N_{along}", meaning, "kNm", clause=STATICS)

    def _in_grid(self, at: Place, which: int | slice) -> Any:
        """By statics. `EVERYWHERE` the piles run along the first axis."""
        pile, places = given_pile(at, self.group.pile), self.group.places
        force = self.combination(at).total("V") / pile.count
        for axis, (along, _, _) in enumerate(_AXES):
            if pile.grid[axis] == 1:
                continue
            layout = (pile.grid[axis], pile.spacing[axis])
            lever = at.given(
                places[which, axis, None],
                f"{along}_p",
                f"distance of the governing pile from the centre, along {along}",
                "m",
                source="the grid",
                after=layout,
            )
            squares = pile.count * (layout[0] ** 2 - 1) * layout[1] ** 2 / 12
            meaning = f"sum of the squares of the piles' distances along {along}"
            squares = step(squares, f"S_{along}", meaning, "m²", clause=STATICS)
            force = force + unless_zero(self.moment(at, axis) * lever / squares)
        return force

    @cached_property
    def forces(self) -> Array:
        """By combination and pile, or row. Raises NoEquilibrium if rows cannot carry the load."""
        pile = self.group.pile
        if pile.rows:
            return row_forces(pile, self.combination(EVERYWHERE))
        by_pile = self._in_grid(EVERYWHERE, slice(None))
        return np.broadcast_to(by_pile, (pile.count, len(self.loads))).T

    def force(self, at: Place, which: int) -> float:
        """The term of one entry of `forces`, at the combination of a place."""
        pile = self.group.pile
        if pile.rows:
            force = row_force(at, pile, self.combination(at), which)
            meaning = f"design axial force in a pile of row {which + 1}"
        else:
            force, meaning = self._in_grid(at, which), "design axial force in the governing pile"
        meaning += ", positive in compression"
        return at.step_or_given(force, "N_d", meaning, "kN", source="no load", clause=STATICS)

    @cached_property
    def drag_acts(self) -> Mask:
        """By combination. EN 1997-1:2004, 7.3.2.2(7) keeps downdrag apart from variable loads."""
        loads = self.loads
        variable = loads.each(
            loads.factors @ loads.of("variable")[0],
            np.array([not name.startswith("permanent") for name in loads.choices.names], float),
        )
        return (variable == 0) | self.group.pile.drag_with_variable

    def where_drag_acts(self, at: Place, drag: float) -> Any:
        """A downdrag in kN, or nothing in a combination without it."""
        if at.shown:
            return drag if at.pick(self.drag_acts) else 0.0
        return np.where(self.drag_acts, drag, 0.0)
