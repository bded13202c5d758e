"""The chord rotation and the shear of a hinge, from the elastic modal response of its pier."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, step
from models.structure.piers import Pier

from ..hinges.hinge import Hinge
from .action import Action, continued
from .demands import SCALES, Strained

_EQUAL_DISPLACEMENTS, _STATICS = "equal displacements", "statics of the pier"


def node_at(pier: Pier, level: float) -> int:
    """The nearest to a height in m above the base."""
    return int(np.abs(pier.levels - level).argmin())


def chord_rotation(law: Hinge, *, M: Any, M_E: Any, drift: Any) -> Any:
    """Of a hinge whose elastic moment is M in kNm, of which M_E is the earthquake's.

    It goes with the moment up to yield. From then on the rest of the pier and its foundation
    deform no further, so by equal displacements the hinge takes all further `drift`: the elastic
    movement of the top over its height above the hinge.
    """
    after_yield = np.clip((M - law.M_y) / np.maximum(M_E, 1e-30), 0, 1)
    meaning = "part of the earthquake that comes after yield"
    after_yield = step(after_yield, "r_y", meaning, clause=_EQUAL_DISPLACEMENTS)
    elastic = M / law.M_y * law.theta_y
    turned = np.maximum(elastic, law.theta_y + after_yield * drift)
    theta = np.where(after_yield > 0, turned, elastic)
    return step(theta, "theta_E", "chord rotation of the hinge", "rad", clause=_EQUAL_DISPLACEMENTS)


class HingePair(NamedTuple):
    """Two levels of a pier in m, with the laws of their hinges in each sense."""

    low: float
    high: float
    lower_laws: Sequence[Hinge]
    upper_laws: Sequence[Hinge]


def _reached(at: Place, laws: Sequence[Hinge], elastic: Any, end: str) -> Any:
    """The moment of the stronger law, at the rotation of an elastic moment."""
    moment = np.max([law.moment(np.asarray(elastic) / law.M_y * law.theta_y) for law in laws], 0)
    meaning, source = f"moment that the {end} hinge takes", "its law, at the rotation θ_y·M/M_y"
    return at.given(moment, f"M_R_{end[:3]}", meaning, "kNm", source=source, after=[elastic])


def _bounded_shear(
    at: Place, pair: HingePair, *, V: Any, V_low: Any, M_low: Any, M_high: Any
) -> Any:
    """The shear that the moments at two hinges explain stops growing when they yield. The rest is
    the inertia of the pier itself, which no hinge limits. The forces are the elastic ones."""
    named = partial(step, clause=_STATICS)
    length = at.given(
        pair.high - pair.low,
        "l_h",
        "length between the lower and the upper end",
        "m",
        source="the pier",
    )
    base = np.maximum(M_low, 1e-30)
    # Peaks have no sign, but the shear tells it: the top's is positive in double curvature.
    top = np.clip(V_low * length - base, -M_high, M_high)
    top = named(top, "M_2", "moment at the upper end, positive in double curvature", "kNm")
    base_left = _reached(at, pair.lower_laws, base, "lower")
    # A top that the deck holds takes more after the base has yielded. One that the deck's
    # inertia tips gets no more than the base lets through.
    top_left = np.where(
        top > 0, _reached(at, pair.upper_laws, top, "upper"), top * base_left / base
    )
    ends = np.maximum(base + top, 1e-30)
    explained = np.minimum(ends / length, V)
    explained = named(explained, "V_M", "shear that the end moments explain", "kN")
    V = V - explained * (1 - (base_left + top_left) / ends)
    return named(V, "V_E", "shear at the hinge, with the moments that it can take", "kN")


@dataclass(frozen=True, eq=False, kw_only=True)
class ModalPier:
    """Elastic peaks in kN and m, by column and node: seismic ones at each of `SCALES`."""

    pier: Pier
    M_E: Array
    M_G: Array
    V_E: Array
    V_G: Array
    sway: Array
    """Of the top, by scale."""
    mechanism: tuple[float, float]
    """The levels between which it turns."""
    pairs: tuple[HingePair, ...]
    """Each bounds the shear."""
    source: str
    permanent_source: str
    """Of the seismic and of the permanent forces, in a working."""

    @cached_property
    def shears(self) -> Array:
        """The greatest up to each scale, by pair and then as the peaks."""
        M, V, bounded = self.M_E + self.M_G, self.V_E + self.V_G, []
        for pair in self.pairs:
            low, high = ([node_at(self.pier, level)] for level in (pair.low, pair.high))
            shear = _bounded_shear(
                EVERYWHERE, pair, V=V, V_low=V[..., low], M_low=M[..., low], M_high=M[..., high]
            )
            bounded.append(np.maximum.accumulate(shear))
        return np.array(bounded)


@dataclass(frozen=True, eq=False)
class ModalHinge:
    modal: ModalPier
    law: Hinge
    level: float
    column: int

    @property
    def _place(self) -> tuple[slice, int, int]:
        return slice(None), self.column, node_at(self.modal.pier, self.level)

    def _drift(self, at: Place, sway: Any) -> Any:
        """Only the hinges between which the pier turns take it."""
        if self.level not in self.modal.mechanism:
            return 0.0
        low, high = self.modal.mechanism
        meaning = "length of the pier that turns"
        return sway / at.given(high - low, "l_m", meaning, "m", source="the pier's hinges")

    def by_scale(self) -> tuple[Array, Array]:
        """The chord rotation and the shear at each of `SCALES`."""
        modal, place = self.modal, self._place
        M_E, drift = modal.M_E[place], self._drift(EVERYWHERE, modal.sway)
        theta = chord_rotation(self.law, M=M_E + modal.M_G[place[1:]], M_E=M_E, drift=drift)
        return theta, modal.shears[:, *place].min(axis=0)

    def formulas(self, at: Place, action: Action) -> Strained:
        """The same under one action, at a place that is shown."""
        modal = self.modal

        def peak(values: Array, symbol: str, meaning: str, unit: str) -> float:
            value = float(continued(action.scale, SCALES, values))
            inputs = [action.ag(at)]
            return at.given(value, symbol, meaning, unit, source=modal.source, after=inputs)

        def elastic(symbol: str, level: float) -> tuple[float, float]:
            """The whole moment "M" or shear "V" at a level, and the earthquake's part."""
            seismic, lasting, name, unit = {
                "M": (modal.M_E, modal.M_G, "moment", "kNm"),
                "V": (modal.V_E, modal.V_G, "shear", "kN"),
            }[symbol]
            node, end = node_at(modal.pier, level), ""
            if level != self.level:
                end = "_low" if level == pair.low else "_upp"
            name += f" at {modal.pier.place(level)}"
            E = peak(seismic[:, self.column, node], f"{symbol}_Ee{end}", f"seismic {name}", unit)
            G, source = lasting[self.column, node], modal.permanent_source
            G = at.given(G, f"{symbol}_G{end}", f"permanent {name}", unit, source=source)
            if not G:
                return E, E
            whole = step(
                G + E, f"{symbol}_el{end}", f"elastic {name}", unit, clause="EN 1998-2 5.5"
            )
            return whole, E

        by_pair = [continued(action.scale, SCALES, V[self._place]) for V in modal.shears]
        pair = modal.pairs[int(np.argmin(by_pair))]
        M, M_E = elastic("M", self.level)
        drift = self._drift(at, peak(modal.sway, "d_top", "elastic movement of the top", "m"))
        V = _bounded_shear(
            at,
            pair,
            V=elastic("V", self.level)[0],
            V_low=elastic("V", pair.low)[0],
            M_low=elastic("M", pair.low)[0],
            M_high=elastic("M", pair.high)[0],
        )
        return Strained(chord_rotation(self.law.shown_at(at), M=M, M_E=M_E, drift=drift), V)
