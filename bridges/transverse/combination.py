"""The combinations of the transverse effects. An effect's last axis is (M, N), per metre."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from loads.factored import (
    VARIABLE_ACTIONS,
    EffectName,
    Share,
    shown_action_factors,
    summed,
)
from loads.factors import Factors
from loads.traffic.inputs import Traffic
from models.core.tables import Array
from models.core.working import EVERYWHERE, SHOWN, Place

from .wheels import Surfaces, traffic_effect, worse

_ACTIONS = ("TS", "UDL", "footways", "crowd", "LM4", "LM2", "rail")
"""The variable ones that `traffic_effect` weighs."""
_NAMES = (
    EffectName("m", "transverse moment", "kNm/m"),
    EffectName("n", "transverse compression", "kN/m"),
)
_SHELL = "the shell model"


@dataclass(frozen=True, eq=False, kw_only=True)
class TransverseEffects:
    """Characteristic effects, by cut along the deck and by point of the section.

    Attributes:
        bounds: The factors on the finishes.
        surfaces: Of the traffic, if there is any.
        slab_span: In m, for the dynamic factor of a railway.
    """

    weight: Array
    finishes: Array
    bounds: tuple[float, ...]
    surfaces: Surfaces | None
    traffic: Traffic | None
    slab_span: float
    factors: Factors

    def extreme(self, sign: int, *, ultimate: bool) -> Array:
        """(points, 2): the greatest (1) or the least (−1) moment, with its axial force."""
        return worse(sign, *self._by_cut(sign, ultimate=ultimate))

    def _dead_load_factors(self, at: Place, *, ultimate: bool) -> tuple[list[float], list[float]]:
        """Those that the weight may take, and those that the finishes may."""
        factors, bounds = at.inputs(self.factors, "factors"), self.bounds
        gammas = [factors.G_sup, factors.G_inf] if ultimate else [1.0]
        if bounds != (1.0,):
            meaning, source = "bound of the superimposed dead load", "deck.finishes_range"
            bounds = tuple(at.given(k, "k_G2", meaning, source=source) for k in bounds)
        return gammas, [gamma * bound for gamma, bound in product(gammas, bounds)]

    def _by_cut(self, sign: int, *, ultimate: bool) -> Array:
        factors = self.factors
        on_weight, on_finishes = self._dead_load_factors(EVERYWHERE, ultimate=ultimate)
        total = worse(sign, *(factor * self.weight for factor in on_weight))
        total = total + worse(sign, *(factor * self.finishes for factor in on_finishes))
        if self.traffic and self.surfaces:
            weights = {key: f.gamma if ultimate else 1.0 for key, f in factors.variable.items()}
            total += traffic_effect(self.surfaces, self.traffic, sign, weights, self.slab_span)
        return total

    def terms(self, point: int, sign: int) -> tuple[float, float]:
        """The ultimate `extreme` at one point, as the sums of its actions."""
        cut = int((sign * self._by_cut(sign, ultimate=True)[:, point, 0]).argmax())
        weight, finishes = self.weight[cut, point], self.finishes[cut, point]
        of_weight, of_finishes = self._dead_load_factors(SHOWN, ultimate=True)
        on_weight = max(of_weight, key=lambda factor: sign * factor * weight[0])
        on_finishes = max(of_finishes, key=lambda factor: sign * factor * finishes[0])
        traffic = self._traffic_by_action(cut, point, sign)

        def total(i: int) -> float:
            shares = [
                Share("G1", "self-weight", weight[i], on_weight, "G", _SHELL),
                Share("G2", "superimposed dead load", finishes[i], on_finishes, "G", _SHELL),
            ]
            for action, effect in traffic.items():
                gamma = shown_action_factors(self.factors, action).gamma
                source = f"{_SHELL}, with the traffic where the moment is worst"
                shares.append(Share(*VARIABLE_ACTIONS[action], effect[i], gamma, "Q", source))
            return summed(
                shares, _NAMES[i], subscript="Ed", case="ULS", clause="EN 1990 Eq. (6.10)"
            )

        return total(0), total(1)

    def _traffic_by_action(self, cut: int, point: int, sign: int) -> dict[str, Array]:
        """The characteristic (M, N) of each action in the arrangement that governs one point.

        The search carries along whatever follows M on the last axis. So each action is given a
        copy of (M, N) there, which it alone loads, and without its partial factor.
        """
        if not (self.traffic and self.surfaces):
            return {}
        own = np.eye(len(_ACTIONS))
        weights = {
            action: np.repeat([self.factors.variable[action].gamma, *own[i]], 2)
            for i, action in enumerate(_ACTIONS)
        }

        def copied(unit: Array) -> Array:
            return np.tile(unit[:, cut, point], len(_ACTIONS) + 1)

        wheel = self.surfaces.wheel
        surfaces = replace(
            self.surfaces,
            tandem=copied(self.surfaces.tandem),
            wheel=None if wheel is None else copied(wheel),
            line=copied(self.surfaces.line),
        )
        effects = traffic_effect(surfaces, self.traffic, sign, weights, self.slab_span)
        return dict(zip(_ACTIONS, effects.reshape(-1, 2)[1:], strict=True))
