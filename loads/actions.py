"""Permanent and variable actions, as a combination takes them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from models.analysis.linear import Effects
from models.core.tables import Array
from models.core.working import greatest

from .equations import SINGLE_EQUATION, AnyCombination, Equation
from .factored import (
    STRUCTURAL_MODEL,
    VARIABLE_ACTIONS,
    Share,
)
from .factors import Factors
from .traffic.groups import LoadGroup

Extreme = Callable[[str, int], Array]
"""From a quantity, and 1 or −1, to the greatest or the least effect."""
Choice = Sequence[Effects]
"""Load cases of which no more than one acts at a time."""

_WITH_LM1 = {"braking": "frequent LM1", "LM3": "special vehicle with frequent LM1"}
"""The vertical loads of groups 2 and 5, by the name of their factors."""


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
    given: Callable[[], Sequence[float]] = tuple
    """Makes the terms of what its load cases rest on, which a working lists before its effect."""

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
        return Share(
            self.subscript, self.words or self.name, effect, factor, "G", after=self.given()
        )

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
    surcharges: Callable[[], Sequence[float]] | None = None
    """Makes the terms of its traffic on backfills, if it has any, for a working."""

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
        after: Sequence[float] = ()
        if part.is_horizontal and self.surcharges:
            subscript, words = "hor", f"{self.name}, traffic on the fill and any horizontal forces"
            after = self.surcharges()
        elif part.is_horizontal:
            subscript, words = "hor", f"{self.name}, horizontal forces"
        elif self.group:
            source = "influence lines of the structural model"
            if len(self.actions) == 1:
                subscript, words = "Q", f"{words}, {_WITH_LM1.get(part.action, 'vertical loads')}"
            if any(load.motion.centrifugal for load in self.group.model[-1]):
                words += ", with any centrifugal force"
        if combination != "quasi_permanent":
            words += " (leading)" if leading else " (accompanying)"
        return Share(subscript, words, part.effect, factor, "Q", source, after=after)
