"""Combinations of actions on bridges, EN 1990:2002 with Annex A2."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from models.analysis.linear import Effects
from models.beams.influence_lines import Index
from models.core.tables import Array
from models.core.working import greatest

from .factored import (
    SHOWN,
    STRUCTURAL_MODEL,
    VARIABLE_ACTIONS,
    EffectName,
    Share,
    shown_action_factors,
    shown_factors,
    summed,
)
from .factors import ActionFactors, Factors
from .traffic.groups import LoadGroup

Combination = Literal["ULS", "characteristic", "frequent", "quasi_permanent"]
COMBINATIONS: tuple[Combination, ...] = get_args(Combination)
AnyCombination = Combination | Literal["accidental"]
"""The accidental one is what accompanies an accident, Eq. (6.11b), without the accident itself."""
Extreme = Callable[[str, int], Array]
"""From a quantity, and 1 or −1, to the greatest or the least effect."""
Choice = Sequence[Effects]
"""Load cases of which no more than one acts at a time."""

_NOTATION: dict[AnyCombination, tuple[str, str, str]] = {
    "ULS": ("Ed", "ULS", "6.10"),
    "accidental": ("Ed", "accidental", "6.11b"),
    "characteristic": ("char", "characteristic", "6.14b"),
    "frequent": ("freq", "frequent", "6.15b"),
    "quasi_permanent": ("qp", "quasi-permanent", "6.16b"),
}
"""The subscript of a combination, its name in words, and its equation in EN 1990."""
_WITH_LM1 = {"braking": "frequent LM1", "LM3": "special vehicle with frequent LM1"}
"""The vertical loads of groups 2 and 5, by the name of their factors."""


@dataclass(frozen=True, kw_only=True)
class Equation:
    """One of the expressions of EN 1990, 6.4.3.2(3), of which the worst counts."""

    name: str = ""
    """Empty where a combination has only one."""
    xi: float = 1.0
    """The reduction of adverse dead loads."""
    has_leader: bool = True
    """False if every variable action has its combination value."""

    def label(self, situation: str) -> str:
        return f"{situation} ({self.name})" if self.name else situation


SINGLE_EQUATION = Equation()


def equations(factors: Factors, combination: AnyCombination) -> tuple[Equation, ...]:
    """Eqs. (6.10a) and (6.10b) where they are chosen, and else the combination's one equation."""
    if combination == "ULS" and factors.equation == "6.10ab":
        return Equation(name="6.10a", has_leader=False), Equation(name="6.10b", xi=factors.xi)
    return (SINGLE_EQUATION,)


@dataclass(frozen=True, eq=False, kw_only=True)
class Permanent:
    """With its partial factors where it is adverse and where it is favourable."""

    name: str
    extreme: Extreme
    choices: Sequence[Choice]
    """The load cases behind `extreme`: the action is the sum of one from each."""
    adverse: float
    favourable: float = 0.0
    is_dead_load: bool = False
    """A dead load is always there, and takes ξ. Any other action may be absent."""
    subscript: str = "G"
    words: str = ""
    """Its name in a working, if that is not `name`."""
    adverse_key: str = "G_sup"
    """The key of `[factors]` that `adverse` is."""

    def adverse_in(self, equation: Equation) -> float:
        """The partial factor where it is adverse."""
        if not self.is_dead_load or equation.xi == 1:
            return self.adverse
        factor: float = greatest(equation.xi * self.adverse, self.favourable)
        return factor

    def with_factors(self, factors: Factors) -> "Permanent":
        """With its partial factors from these, which may be terms."""
        favourable = factors.G_inf if self.is_dead_load else self.favourable
        return replace(self, adverse=getattr(factors, self.adverse_key), favourable=favourable)

    def share(self, effect: float, factor: float) -> Share:
        return Share(self.subscript, self.words or self.name, effect, factor, "G")

    def factor_on(self, effect: Array, sign: int, equation: Equation) -> Any:
        """The partial factor that makes an effect greatest (1) or least (−1)."""
        return np.where(sign * effect > 0, self.adverse_in(equation), self.favourable)

    def design_value(self, quantity: str, sign: int, equation: Equation = SINGLE_EQUATION) -> Array:
        """The greatest (1) or least (−1) effect at the ultimate limit state."""
        effect = self.extreme(quantity, sign)
        factor: Array = self.factor_on(effect, sign, equation)
        return effect * factor


class Part(NamedTuple):
    """The characteristic effect of those loads of a variable action that take the same factors."""

    action: str
    """Names its factors."""
    effect: float
    is_horizontal: bool = False
    """Whether they are the horizontal forces of traffic."""
    distribution: float = 1.0
    """The effect in the worst girder over the mean of all."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Variable:
    """One of each `kind` acts at a time. Its `extreme` also takes factors by action."""

    name: str
    kind: str
    extreme: Callable[[str, int, Mapping[str, float]], Array]
    action: str
    """Names the partial and combination factors of its `choices`."""
    choices: Sequence[Choice]
    """Its load cases that do not move: it is the sum of one, or none, from each."""
    group: LoadGroup | None = None
    """Its traffic, which moves."""
    excludes: frozenset[str] = frozenset()
    """Kinds with which it never acts."""
    parts: Callable[[str, int, Mapping[str, float], int], Sequence[Part]] | None = None
    """As `extreme`, at one row and by its parts. None if all of it takes the same factors."""

    def parts_at(
        self, quantity: str, sign: int, weights: Mapping[str, float], row: int
    ) -> Sequence[Part]:
        if self.parts:
            return self.parts(quantity, sign, weights, row)
        return [Part(self.action, self.extreme(quantity, sign, {self.action: 1.0})[row])]

    @property
    def actions(self) -> list[str]:
        """The names of the factors that its parts take."""
        model = self.group.model if self.group else ()
        of_loads = dict.fromkeys(load.action for loads in model for load in loads)
        return list(of_loads) or [self.action]

    def part_name(self, action: str) -> str:
        """In words, of the part that takes these factors."""
        if len(self.actions) == 1:
            return self.name
        are_own_axles = action == "TS" and self.name != "gr1a"
        return f"{self.name}, {'axles' if are_own_axles else VARIABLE_ACTIONS[action][1]}"

    def share(
        self, part: Part, factor: float, combination: AnyCombination, *, leading: bool
    ) -> Share:
        subscript, words = VARIABLE_ACTIONS[part.action][0], self.part_name(part.action)
        source = STRUCTURAL_MODEL
        if part.is_horizontal:
            subscript, words = "hor", f"{self.name}, horizontal forces"
        elif self.group:
            source = "influence lines of the structural model"
            if len(self.actions) == 1:
                subscript, words = "Q", f"{words}, {_WITH_LM1.get(part.action, 'vertical loads')}"
        if combination != "quasi_permanent":
            words += " (leading)" if leading else " (accompanying)"
        return Share(subscript, words, part.effect, factor, "Q", source)


class Situation(NamedTuple):
    """An equation, and the variable actions that act together in it, the leading one first."""

    equation: Equation
    acting: tuple[Variable, ...] = ()

    @property
    def name(self) -> str:
        return self.equation.label(situation_name(self.acting))

    def roles(self) -> Iterator[tuple[Variable, bool]]:
        """Each action, and whether it leads."""
        for i, variable in enumerate(self.acting):
            yield variable, i == 0 and self.equation.has_leader

    def shown_equation(self, shown: Factors) -> Equation:
        """With its ξ from factors that are terms."""
        return self.equation if self.equation.xi == 1 else replace(self.equation, xi=shown.xi)

    def total(
        self, shares: Sequence[Share], name: EffectName, combination: AnyCombination
    ) -> float:
        """The sum of the shares as a step, with the symbol and the clause of the combination."""
        subscript, words, number = _NOTATION[combination]
        if combination == "ULS":
            number = self.equation.name or number
        case, clause = f"{words}, {self.name}", f"EN 1990 Eq. ({number})"
        return summed(shares, name, subscript=subscript, case=case, clause=clause)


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


def _weight(factors: ActionFactors, combination: AnyCombination, leading: bool) -> float:
    """Eqs. (6.10), (6.11b), (6.14b), (6.15b) and (6.16b)."""
    if combination in ("ULS", "characteristic"):
        gamma = factors.gamma if combination == "ULS" else 1.0
        return gamma if leading else gamma * factors.psi0
    if leading and combination in ("frequent", "accidental"):
        return factors.psi1
    return factors.psi2


def weights_of(factors: Factors, combination: AnyCombination, leading: bool) -> dict[str, float]:
    """The product of the partial and the combination factor, by the name of a variable action."""
    return {name: _weight(f, combination, leading) for name, f in factors.variable.items()}


def shown_weight(
    factors: Factors, action: str, combination: AnyCombination, leading: bool
) -> float:
    """One of `weights_of`, as a term."""
    return _weight(shown_action_factors(factors, action), combination, leading)


def situations(
    variables: Sequence[Variable], combination: AnyCombination = "ULS"
) -> Iterator[tuple[Variable, ...]]:
    """Each set that can act together, once with each member in the lead; small sets first.

    No wind accompanies an accident: A2.2.5(1).
    """
    if combination == "accidental":
        variables = [variable for variable in variables if variable.kind != "wind"]
    kinds = dict.fromkeys(variable.kind for variable in variables)
    choices = [[None, *(v for v in variables if v.kind == kind)] for kind in kinds]
    for chosen in sorted((tuple(filter(None, c)) for c in product(*choices)), key=len):
        if not any(a.kind in b.excludes for a in chosen for b in chosen):
            yield from (chosen[i:] + chosen[:i] for i in range(len(chosen)))


def situation_name(acting: Sequence[Variable]) -> str:
    """Such as "gr1a with wind and temperature": the leading action comes first."""
    if not acting:
        return "permanent"
    first, *others = (variable.name for variable in acting)
    return f"{first} with {' and '.join(others)}" if others else first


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
