"""Combinations of forces that act together at one section, EN 1990:2002 with Annex A2.

An envelope pairs extremes that no one arrangement of the loads gives. Here each action is a set
of candidate vectors of forces. For each of a fan of directions in the space of those forces, the
candidates that reach farthest that way are summed. Each sum is a real arrangement, and together
they outline all that the actions can cause.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from models.beams.influence_lines import Index
from models.core.tables import Array, Mask
from models.core.working import SHOWN, greatest, least, step

from .combinations import (
    SINGLE_EQUATION,
    AnyCombination,
    Equation,
    Part,
    Permanent,
    Situation,
    Variable,
    equations,
    shown_weight,
    situations,
    weights_of,
)
from .factored import EffectName, Share, shown_factors
from .factors import Factors
from .fan import different_rows, first_greatest

_PARTS = _DESIGN, _PERMANENT, _CHARACTERISTIC, _QUASI_PERMANENT = range(4)


@dataclass(frozen=True, kw_only=True)
class FactorScale:
    """Multiplies the partial factors of the ultimate limit state, to give those of another set."""

    adverse: float = 1.0
    """On adverse permanent actions. It takes no factor below 1."""
    favourable: float = 1.0
    """On favourable permanent actions."""
    variable: float = 1.0
    set_B: bool = True
    """False for sets A and C, to which Eqs. (6.10a) and (6.10b) never apply."""

    def factors_on(self, action: Permanent, equation: Equation) -> tuple[float, float]:
        """Of this set on a permanent action: where it is adverse, and where it is favourable."""
        gamma = action.adverse_in(equation)
        if self.adverse != 1:
            subscript, words = action.subscript, action.name
            if action.is_dead_load:
                subscript, words = "G", "dead loads"
            gamma = step(
                greatest(self.adverse * gamma, least(gamma, 1.0)),
                f"gamma_{subscript}_d",
                f"partial factor of this set on {words}, where unfavourable",
                clause="EN 1997-1 Table A.3",
            )
        return gamma, self.favourable * action.favourable

    def shown(self) -> "FactorScale":
        """With a term for each multiplier that is not 1."""

        def given(value: float, symbol: str, actions: str) -> float:
            meaning = f"partial factor of this set on {actions}, over that of the deck"
            source = "the partial factors on actions of EN 1997-1 Table A.3, and those of the deck"
            return value if value == 1 else SHOWN.given(value, symbol, meaning, source=source)

        return replace(
            self,
            adverse=given(self.adverse, "k_G_sup", "unfavourable permanent actions"),
            favourable=given(self.favourable, "k_G_inf", "favourable permanent actions"),
            variable=given(self.variable, "k_Q", "variable actions"),
        )


UNSCALED = FactorScale()
Sum = Literal["forces", "permanent", "characteristic", "quasi_permanent"]
"""Names one of the arrays of `ForceCases`."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Origin:
    """How each of some cases was made, from which its working is written."""

    section: Callable[[], "SectionActions"]
    """It makes them again, since they are too large to keep for every section."""
    combination: AnyCombination
    scale: FactorScale
    situations: Sequence[Situation]
    """By case, as is `directions`. Both repeat for each of `added`."""
    directions: Index
    added: Mapping[str, Array]


@dataclass(frozen=True, eq=False, kw_only=True)
class ForceCases:
    """Named cases of forces that act together, in kN and kNm. Each array is (cases, quantities),
    and a row of each belongs to the same arrangement of the loads."""

    quantities: tuple[str, ...]
    names: list[str]
    forces: Array
    """With the factors of the combination."""
    permanent: Array
    """The part of `forces` that is from permanent actions and prestress."""
    characteristic: Array
    """The same as `forces`, without the partial factors."""
    quasi_permanent: Array
    """With ψ2 on each variable action, and no partial factors."""
    origin: Origin

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, quantity: str) -> Array:
        """One force of every case."""
        return self.forces[:, self.quantities.index(quantity)]

    def term(self, case: int, quantity: str, name: EffectName, of: Sum = "forces") -> float:
        """One force of one case as a term: each action with its factors, and their sum.

        Args:
            name: Such as `EffectName("M_y", "moment along the bridge", "kNm")`, which gives
                M_y_G1, M_y_TS and so on, and M_y_Ed.
            of: The array whose entry it is.
        """
        origin, column = self.origin, self.quantities.index(quantity)
        added, first = divmod(case, len(origin.situations))
        situation = origin.situations[first]
        combination = origin.combination
        if of == "quasi_permanent" or (of == "characteristic" and combination == "ULS"):
            combination = of
        direction = int(origin.directions[first])
        shares = list(origin.section().shares(origin, situation, direction, column, combination))
        if of == "permanent":
            shares = [share for share in shares if share.kind != "Q"]
            name = name._replace(symbol=name.symbol or f"{name.stem}_perm")
            situation = Situation(situation.equation)
        elif origin.added and of != "quasi_permanent":
            words, forces = list(origin.added.items())[added]
            shares.append(Share("A", words[0].lower() + words[1:], forces[column]))
        return situation.total(shares, name, combination)


@dataclass(frozen=True, eq=False, kw_only=True)
class Arranged:
    """A variable action at one section, with its loads at their worst for each direction."""

    actions: Sequence[str]
    """The names of the factors that its parts take."""
    forces: Array
    """(arrangements, actions, directions, quantities), characteristic. One arrangement acts."""
    standing: Array
    """(directions, quantities): what the loads that do not move add to the first action."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionActions:
    """All actions at one section, each at its worst for each direction of a fan.

    The arrays are (directions, quantities), with characteristic values in kN and kNm.
    """

    quantities: tuple[str, ...]
    factors: Factors
    directions: Array
    permanent: Mapping[Permanent, Array]
    prestress: Array
    variable: Mapping[Variable, Arranged]

    def cases(
        self,
        combination: AnyCombination,
        variables: Sequence[Variable],
        *,
        scale: FactorScale,
        added: Mapping[str, Array],
        outermost: bool,
        again: Callable[[], "SectionActions"],
    ) -> ForceCases:
        """The different sums of a combination, for each situation and direction.

        Args:
            variables: The variable actions that take part in it.
            added: Vectors by name, of which one is added to each case with no factor.
            outermost: Whether to keep only the worst situation of each direction.
            again: Gives these actions once more, when a working is written.
        """
        each, sums = zip(*self._situations(combination, variables, scale), strict=True)
        parts = np.array(sums)  # (situations, parts, directions, quantities)
        situation, direction = np.indices((len(each), len(self.directions))).reshape(2, -1)
        if outermost:
            reach = np.einsum("sdq,dq->sd", parts[:, _DESIGN], self.directions)
            situation = first_greatest(reach)
            direction = np.arange(len(self.directions))
        chosen = parts[situation, :, direction]  # (cases, parts, quantities)
        different = different_rows(chosen[:, _DESIGN])
        chosen = chosen[different]
        names = [one.name for one in each]
        kept = situation[different].tolist()
        labels = [names[i] for i in kept]
        if added:
            counts = np.isin(_PARTS, (_DESIGN, _CHARACTERISTIC))
            chosen = np.concatenate([chosen + np.outer(counts, each) for each in added.values()])
            labels = [f"{name}, {label}" for name in added for label in labels]
        return ForceCases(
            quantities=self.quantities,
            names=labels,
            forces=chosen[:, _DESIGN],
            permanent=chosen[:, _PERMANENT],
            characteristic=chosen[:, _CHARACTERISTIC],
            quasi_permanent=chosen[:, _QUASI_PERMANENT],
            origin=Origin(
                section=again,
                combination=combination,
                scale=scale,
                situations=[each[i] for i in kept],
                directions=direction[different],
                added=added,
            ),
        )

    def shares(
        self,
        origin: Origin,
        situation: Situation,
        direction: int,
        column: int,
        combination: AnyCombination,
    ) -> Iterator[Share]:
        """What each action adds to one force of a case, with the factors of `combination`."""
        is_ultimate = combination == "ULS"
        shown, scale = shown_factors(self.factors), origin.scale.shown()
        equation = situation.shown_equation(shown)
        for action, forces in self.permanent.items():
            factor = 1.0
            if is_ultimate:
                adverse, favourable = scale.factors_on(action.with_factors(shown), equation)
                factor = adverse if self._is_adverse(forces)[direction, 0] else favourable
            yield action.share(forces[direction, column], factor)
        gamma_P = shown.P if is_ultimate else 1.0
        yield Share("P", "prestress", self.prestress[direction, column], gamma_P)
        for variable, leading in situation.roles():
            arranged = self.variable[variable]
            weights = self._weights(arranged, origin.combination, origin.scale, leading=leading)
            worst = self._worst(arranged, weights[_DESIGN])[direction, :, column]
            standing = arranged.standing[direction, column]
            worst[0] -= standing
            parts = [*map(Part, arranged.actions, worst)]
            parts.append(Part(variable.action, standing, is_horizontal=bool(variable.group)))
            for part in parts:
                factor = shown_weight(self.factors, part.action, combination, leading)
                factor = scale.variable * factor if is_ultimate else factor
                yield variable.share(part, factor, combination, leading=leading)

    def _situations(
        self, combination: AnyCombination, variables: Sequence[Variable], scale: FactorScale
    ) -> Iterator[tuple[Situation, Array]]:
        """Each, and its sum: (parts, directions, quantities)."""
        effects = {
            (variable, leading): self._variable(variable, combination, scale, leading=leading)
            for variable in variables
            for leading in (True, False)
        }
        for equation in equations(self.factors, combination) if scale.set_B else (SINGLE_EQUATION,):
            base = self._permanent(combination, scale, equation)
            yield Situation(equation), base
            for acting in situations(variables, combination):
                leader = effects[acting[0], equation.has_leader]
                total = sum((effects[other, False] for other in acting[1:]), base + leader)
                yield Situation(equation, acting), total

    def _permanent(
        self, combination: AnyCombination, scale: FactorScale, equation: Equation
    ) -> Array:
        """(parts, directions, quantities). Each action takes one factor on all its forces."""
        unfactored = sum(self.permanent.values(), self.prestress)
        if combination != "ULS":
            return np.array([unfactored] * len(_PARTS))
        design = self.factors.P * self.prestress
        for action, forces in self.permanent.items():
            gammas = scale.factors_on(action, equation)
            design += forces * np.where(self._is_adverse(forces), *gammas)
        return np.array([design, design, unfactored, unfactored])

    def _is_adverse(self, forces: Array) -> Mask:
        """(directions, 1)"""
        return np.sum(forces * self.directions, axis=1, keepdims=True) >= 0

    def _variable(
        self, variable: Variable, combination: AnyCombination, scale: FactorScale, *, leading: bool
    ) -> Array:
        """(parts, directions, quantities), in the arrangement that is worst with these factors."""
        arranged = self.variable[variable]
        by_part = self._weights(arranged, combination, scale, leading=leading)
        return np.einsum("pi,diq->pdq", by_part, self._worst(arranged, by_part[_DESIGN]))

    def _weights(
        self, arranged: Arranged, combination: AnyCombination, scale: FactorScale, *, leading: bool
    ) -> Array:
        """(parts, actions)"""

        def weights(of_combination: AnyCombination) -> Array:
            by_action = weights_of(self.factors, of_combination, leading)
            return np.array([by_action[action] for action in arranged.actions])

        by_part = np.zeros((len(_PARTS), len(arranged.actions)))
        by_part[_DESIGN] = by_part[_CHARACTERISTIC] = weights(combination)
        by_part[_QUASI_PERMANENT] = weights("quasi_permanent")
        if combination == "ULS":
            by_part[_DESIGN] *= scale.variable
            by_part[_CHARACTERISTIC] = weights("characteristic")
        return by_part

    def _worst(self, arranged: Arranged, weights: Array) -> Array:
        """(directions, actions, quantities): the arrangement that reaches farthest."""
        reach = weights @ np.einsum("aidq,dq->aid", arranged.forces, self.directions)
        return arranged.forces[first_greatest(reach), :, np.arange(len(self.directions))]
