"""The design forces of `Combos`: of all combinations as arrays, or of one with its make-up."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from models.core.tables import Array
from models.core.working import Place, is_term, named, step, subtotalled, unless_zero
from models.geotechnics.approaches import PartialFactors

from .actions import ActionComponent, Combos, against_sliding, relied_on

FORCES = {
    "V": ("V", "vertical force", "kN"),
    "Hx": ("H_x", "horizontal force along x", "kN"),
    "Hy": ("H_y", "horizontal force along y", "kN"),
    "Mx": ("M_x", "moment about x", "kNm"),
    "My": ("M_y", "moment about y", "kNm"),
    "Vx": ("M_V", "moment of the vertical force about the centre", "kNm"),
    "Mz": ("M_z", "torque about the vertical", "kNm"),
    "buoyancy": ("U", "uplift of the water", "kN"),
}
"""By its name in `ActionComponent`: the symbol, the meaning and the unit of a force."""


class _Present(NamedTuple):
    """A source that takes part in one combination."""

    number: int
    source: ActionComponent
    factor: float


class Combination:
    """`EVERYWHERE` each force is a (combinations,) array. At one place it is a term.

    Args:
        at: Its last index is that of the combination.
        factors: Those that `loads` were made with, from `given_factors`.
        per_metre: Whether the forces are per metre, which their units then say.
        unfactored: Whether to leave out the partial factors.
    """

    def __init__(
        self,
        at: Place,
        loads: Combos,
        factors: PartialFactors,
        *,
        per_metre: bool = False,
        unfactored: bool = False,
    ) -> None:
        self.at = at
        self.loads = loads.characteristic if unfactored else loads
        self.factors = factors
        self.per = "/m" if per_metre else ""
        self.unfactored = unfactored
        self._by_source: dict[str, Array] = {}
        self.subscript, self.kind = ("k", "characteristic") if unfactored else ("d", "design")

    def _partial_factor(self, source: ActionComponent, value: float, number: int) -> float:
        """The one of `factors` that has this value and suits the source."""
        f = self.factors
        if source.variable:
            candidates = [f.Q_ground if source.ground else f.Q]
        else:
            candidates = [f.G_ground if source.ground else f.G, f.G_favourable]
        if self.loads.own_factors:
            candidates += self.loads.own_factors(self.at, source, f)
        for candidate in candidates:
            if np.isclose(candidate, value, rtol=1e-12) and is_term(candidate):
                return candidate
        meaning = f"partial factor on {source.name}"
        return self.at.given(value, f"gamma_F_{number}", meaning, source="the factors of the case")

    @cached_property
    def _present(self) -> list[_Present]:
        at, loads = self.at, self.loads
        row = at.row // max(len(loads.choices), 1)
        fractions = loads.characteristic.factors[row].tolist()
        present = list[_Present]()
        for source, whole, psi in zip(loads.sources, loads.factors[row], fractions, strict=True):
            if not whole:
                continue
            number = len(present) + 1
            factor = 1.0 if self.unfactored else self._partial_factor(source, whole / psi, number)
            if psi != 1:
                kind = 0 if psi == source.psi0 and loads.leads[row] else 2
                meaning = f"combination factor on {source.name}"
                key = f"psi{kind} of {source.name}"
                factor = factor * at.given(psi, f"psi_{kind}_{number}", meaning, source=key)
            present.append(_Present(number, source.written(at), factor))
        return present

    def _characteristic(self, item: _Present, key: str) -> float:
        value = getattr(item.source, key)
        if not value:
            return 0.0
        symbol, meaning, unit = FORCES[key]
        symbol, meaning = f"{symbol}_{item.number}", f"{item.source.name}: {meaning}"
        if is_term(value):
            return named(value, symbol, meaning, unit + self.per)
        return self.at.given(value, symbol, meaning, unit + self.per, source=item.source.origin)

    @cached_property
    def _chosen(self) -> Mapping[str, float]:
        choices = self.loads.choices
        if not choices:
            return {}
        return choices.written(self.at, self.at.row % len(choices), factored=not self.unfactored)

    def _of_choice(self, key: str) -> float:
        value = unless_zero(self._chosen.get(key, 0.0))
        symbol, meaning, unit = FORCES[key]
        symbol = f"{symbol}_b_{self.subscript}"
        meaning = f"{self.kind} {meaning} from the bridge, at the underside"
        if value and not is_term(value):
            return self.at.given(value, symbol, meaning, unit + self.per, source="the bridge")
        return named(value, symbol, meaning, unit + self.per)

    def _terms(self, key: str) -> Iterator[float]:
        for item in self._present:
            yield unless_zero(item.factor * self._characteristic(item, key))
        yield self._of_choice(key)

    def parts(self, key: str) -> list[Any]:
        """The share of each source in a force; that of the choice, if any, comes last."""
        return list(self._terms(key) if self.at.shown else self.by_source(key).T)

    def by_source(self, key: str) -> Array:
        """(combinations, sources): `parts` of all combinations, worked out once."""
        if key not in self._by_source:
            self._by_source[key] = self.loads.by_source(key)
        return self._by_source[key]

    @property
    def names(self) -> list[str]:
        """Of the `parts` of one combination."""
        return [*(item.source.name for item in self._present), "the bridge"]

    def summed(self, parts: list[Any], symbol: str, meaning: str, unit: str) -> Any:
        """A step that sums some parts, by way of subtotals if there are many."""
        unit += self.per
        clause = "" if self.unfactored else "EN 1997-1 2.4.7.3.2"
        return step(subtotalled(parts, symbol, meaning, unit), symbol, meaning, unit, clause=clause)

    def total(self, key: str) -> Any:
        """A force, by its name in `ActionComponent`. EN 1997-1:2004, 2.4.7.3.2."""
        if not self.at.shown:
            return self.loads.total(key)
        symbol, meaning, unit = FORCES[key]
        names = f"{symbol}_{self.subscript}", f"{self.kind} {meaning}"
        return self.summed(self.parts(key), *names, unit)

    @property
    def least_V(self) -> Any:
        """V with what is not bound to its horizontal force taken as favourable."""
        if not self.at.shown:
            return self.loads.least_V
        favourable = self.loads.favourable
        if favourable == self.factors.G_favourable and not self.unfactored:
            favourable = self.factors.G_favourable
        parts = []
        for item in self._present:
            V = self._characteristic(item, "V")
            relied = relied_on(item.source, V, favourable=favourable)
            parts.append(unless_zero(against_sliding(factor=item.factor, V=V, relied=relied)))
        meaning = f"{self.kind} vertical force that is relied on against sliding"
        return self.summed([*parts, self._of_choice("V")], f"V_{self.subscript}_inf", meaning, "kN")
