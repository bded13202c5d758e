"""The worst combination of actions on a bridge, EN 1990:2002 with Annex A2.

The rest of the project takes the actions, equations and situations from here too.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from models.beams.influence_lines import Index
from models.core.tables import Array
from models.core.working import SHOWN

from .actions import Choice, Extreme, Part, Permanent, Variable
from .equations import (
    COMBINATIONS,
    SINGLE_EQUATION,
    AnyCombination,
    Combination,
    Equation,
    equations,
    shown_weight,
    weights_of,
)
from .factored import EffectName, Share, shown_factors
from .factors import Factors
from .situations import Situation, situations

__all__ = [
    "COMBINATIONS",
    "SINGLE_EQUATION",
    "AnyCombination",
    "Choice",
    "Combination",
    "Combined",
    "Equation",
    "Extreme",
    "Part",
    "Permanent",
    "Situation",
    "Variable",
    "combine",
    "equations",
    "extremes_by_situation",
    "shown_weight",
    "situations",
    "weights_of",
]


@dataclass(frozen=True, eq=False, kw_only=True)
class Combined:
    """The greatest (1) or least (−1) effect at each row, and which situation gives it."""

    value: Array
    case: Index
    situations: Sequence[Situation]
    permanent: Sequence[Permanent]
    factors: Factors
    combination: AnyCombination
    quantity: str
    sign: int

    @property
    def cases(self) -> list[str]:
        return [situation.name for situation in self.situations]

    @property
    def names(self) -> list[str]:
        cases = self.cases
        return [cases[case] for case in self.case]

    def term(
        self,
        row: int,
        name: EffectName,
        *,
        more: Sequence[Share] = (),
        situation: Situation | None = None,
    ) -> float:
        """`value[row]` as a term: each action with its effect and its factors, and their sum.

        Args:
            more: Further shares of the sum, such as that of prestress.
            situation: In place of the one that governs.
        """
        situation = situation or self.situations[self.case[row]]
        shares = [*self.shares(row, name, situation), *more]
        return situation.total(shares, name, self.combination)

    def shares(self, row: int, name: EffectName, situation: Situation) -> Iterator[Share]:
        """What each action adds at one row."""
        shown = shown_factors(self.factors)
        equation = situation.shown_equation(shown)
        for action in self.permanent:
            effect = action.extreme(self.quantity, self.sign)[row]
            factor = 1.0
            if self.combination == "ULS":
                factor = action.with_factors(shown).factor_on(effect, self.sign, equation)
            yield action.share(effect, factor)
        for variable, leading in situation.roles():
            weights = weights_of(self.factors, self.combination, leading)
            for part in variable.parts_at(self.quantity, self.sign, weights, row):
                factor = shown_weight(self.factors, part.action, self.combination, leading)
                factor *= _distribution(part, name)
                yield variable.share(part, factor, self.combination, leading=leading)


def _distribution(part: Part, name: EffectName) -> float:
    if part.distribution == 1:
        return 1.0
    return SHOWN.given(
        part.distribution,
        f"k_{name.stem}",
        f"transverse distribution factor of the {name.meaning}: worst girder over the mean",
        source="transverse distribution analysis, under the traffic of this combination",
    )


def extremes_by_situation(
    permanent: Sequence[Permanent],
    variables: Sequence[Variable],
    factors: Factors,
    combination: AnyCombination,
    quantity: str,
    sign: int,
    *,
    set_B: bool = True,
) -> Iterator[tuple[Situation, Array, Array]]:
    """Each situation, and by row the greatest (1) or least (−1) effect of its
    permanent and of its variable actions.

    Args:
        set_B: False for static equilibrium, to which Eqs. (6.10a) and (6.10b) never apply.
    """
    effects = {
        (variable, leading): variable.extreme(
            quantity, sign, weights_of(factors, combination, leading)
        )
        for variable in variables
        for leading in (True, False)
    }
    for equation in equations(factors, combination) if set_B else (SINGLE_EQUATION,):
        base: Array = np.zeros(1)
        for action in permanent:
            if combination == "ULS":
                base = base + action.design_value(quantity, sign, equation)
            else:
                base = base + action.extreme(quantity, sign)
        yield Situation(equation), base, np.zeros_like(base)
        for acting in situations(variables, combination):
            leader = effects[acting[0], equation.has_leader]
            total = sum((effects[other, False] for other in acting[1:]), leader)
            yield Situation(equation, acting), base, total


def combine(
    permanent: Sequence[Permanent],
    variables: Sequence[Variable],
    factors: Factors,
    combination: AnyCombination,
    quantity: str,
    sign: int,
    *,
    set_B: bool = True,
) -> Combined:
    """The greatest (1) or least (−1) effect, with each action adverse or favourable as it falls.

    Of situations that are as bad as each other, the one with the fewest actions is named.

    Args:
        set_B: False for static equilibrium, to which Eqs. (6.10a) and (6.10b) never apply.
    """
    each = extremes_by_situation(
        permanent, variables, factors, combination, quantity, sign, set_B=set_B
    )
    situation, first_base, _ = next(each)
    governing = [situation]
    case = np.zeros(len(first_base), dtype=int)
    worst = np.zeros_like(first_base)
    for situation, base, variable in each:
        excess = sign * (base - first_base + variable)
        better = excess > worst * (1 + 1e-9) + 1e-12
        if better.any():
            worst[better] = excess[better]
            case[better] = len(governing)
            governing.append(situation)
    return Combined(
        value=first_base + sign * worst,
        case=case,
        situations=governing,
        permanent=permanent,
        factors=factors,
        combination=combination,
        quantity=quantity,
        sign=sign,
    )
