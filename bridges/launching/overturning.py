"""Whether the deck tips as a rigid body: static equilibrium by EN 1990, Table A2.4(A)."""

from dataclasses import replace

import numpy as np

from loads.factors import Factors
from models.core.checks import Check, Comparison
from models.core.tables import Array
from models.core.working import Place, Sides, rounded, step

from .model import LaunchModel

_TIPPING, _HOLDING = range(2)
_NO_LOAD = 1e-6  # kN


class _Overturning:
    """A place is a sense and a stage: forwards about the last support reached, or backwards about
    the rearmost one."""

    def __init__(self, model: LaunchModel, factors: Factors) -> None:
        self.model, self.factors = model, factors
        layouts = model.layouts
        places = np.where(layouts.active, layouts.supports, np.nan)
        self.pivots = np.array([np.nanmax(places, axis=1), np.nanmin(places, axis=1)])
        self.x = np.round(self.pivots + model.stages.position - model.deck.length, 6) + 0.0
        """Of the pivots, on the site."""
        self.is_concrete = model.beam.middles < model.deck.length

    def _loads(self, q: Array) -> tuple[Array, Array]:
        """The resultant of a load in kN/m by piece of the beam, and its moment about the pivot.

        Each is (2, senses, stages): of the part that tips the deck, and of the part that holds it.
        """
        beam = replace(self.model.beam, q=q)
        start, pivot, end = self.model.layouts.start, self.pivots, beam.x[-1:]
        (F0, M0), (F, M), (F1, M1) = (beam.load_left_of(x) for x in (start, pivot, end))

        def by_role(behind: Array, ahead: Array) -> Array:
            return np.array([[ahead[0], behind[1]], [behind[0], ahead[1]]])

        moments = by_role(M - M0 - F0 * (pivot - start), M - M1 + F1 * (end - pivot))
        return by_role(F - F0, F1 - F), moments

    def _moment(self, at: Place, role: int, loads: dict[str, tuple[str, Array]]) -> Array | float:
        """In kNm, of loads in kN/m by their subscripts, each with its name in words."""
        if at.index is None:
            return self._loads(np.sum([q for _, q in loads.values()], axis=0))[1][role]
        side = "ahead of" if role == at.index[0] else "behind"
        pivot = f"the support at x = {at.pick(self.x):g} m"
        source = f"statics of the loads at position {at.pick(self.model.stages.position):g} m"
        moment = 0.0
        for subscript, (words, q) in loads.items():
            force, about_pivot = (at.pick(values[role]) for values in self._loads(q))
            if force > _NO_LOAD:
                index = f"{subscript}_{('dst', 'stb')[role]}"
                W = at.given(force, f"W_{index}", f"{words} {side} {pivot}", "kN", source=source)
                lever = f"lever arm of the {words} {side} the support"
                moment += W * at.given(about_pivot / force, f"e_{index}", lever, "m", source=source)
        return moment

    def sides(self, at: Place) -> Sides:
        factors, q = at.inputs(self.factors, "factors"), self.model.beam.q
        weights = {
            "deck": ("weight of the deck", q * self.is_concrete),
            "nose": ("weight of the nose", q * ~self.is_concrete),
        }
        workers = np.where(self.is_concrete, self.model.launch.construction_load, 0.0)
        tipping = _factored(factors.EQU_sup, self._moment(at, _TIPPING, weights))
        tipping = tipping + _factored(
            factors.EQU_construction,
            self._moment(at, _TIPPING, {"con": ("construction load", workers)}),
        )
        holding = factors.EQU_inf * self._moment(at, _HOLDING, weights)
        clause = "EN 1990 Eq. (6.7)"
        return Sides(
            step(rounded(tipping, 3), "M_d_dst", "destabilising moment", "kNm", clause=clause),
            step(holding, "M_d_stb", "stabilising moment", "kNm", clause=clause),
        )


def _factored(gamma: float, moment: Array | float) -> Array | float:
    """A working leaves out a load that is not there."""
    return gamma * moment if np.any(moment) else moment


def overturning(model: LaunchModel, factors: Factors) -> Check:
    """At the worst stage, forwards or backwards."""
    tipping = _Overturning(model, factors)
    return Comparison(tipping.sides).worst(
        lambda _, stage: f"EQU, position {model.stages.position[stage]:g} m",
        reason=lambda sense, stage: (
            f"{('For', 'Back')[sense]}wards, about x = {tipping.x[sense, stage]:g} m."
        ),
        part="launch",
        check="overturning",
        clause="EN 1990 Table A2.4(A)",
        unit="kNm",
    )
