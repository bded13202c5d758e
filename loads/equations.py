"""The combinations of EN 1990:2002: their equations, and the factors on variable actions."""

from dataclasses import dataclass
from typing import Literal, get_args

from .factored import (
    shown_action_factors,
)
from .factors import ActionFactors, Factors

Combination = Literal["ULS", "characteristic", "frequent", "quasi_permanent"]
COMBINATIONS: tuple[Combination, ...] = get_args(Combination)
AnyCombination = Combination | Literal["accidental"]
"""The accidental one is what accompanies an accident, Eq. (6.11b), without the accident itself."""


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
