"""Which variable actions act together, and which of them leads. EN 1990:2002, Annex A2."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from .actions import Variable
from .equations import AnyCombination, Equation
from .factored import (
    EffectName,
    Share,
    summed,
)
from .factors import Factors

_NOTATION: dict[AnyCombination, tuple[str, str, str]] = {
    "ULS": ("Ed", "ULS", "6.10"),
    "accidental": ("Ed", "accidental", "6.11b"),
    "characteristic": ("char", "characteristic", "6.14b"),
    "frequent": ("freq", "frequent", "6.15b"),
    "quasi_permanent": ("qp", "quasi-permanent", "6.16b"),
}
"""The subscript of a combination, its name in words, and its equation in EN 1990."""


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
