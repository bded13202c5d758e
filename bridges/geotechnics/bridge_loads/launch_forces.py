"""The forces at the foot of one support while the deck is launched. EN 1991-1-6:2005, A2.5."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from loads.concurrent import FactorScale
from loads.factored import REACTION, Share, summed
from loads.factors import Factors
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, step, unless_zero
from models.structure.bridge import Bridge

from ...launching.model import CHARACTERISTIC, Case, LaunchModel, Weights, design_weights
from ...launching.pushing import driving_forces
from ...launching.torsion import support_torques
from .foot_forces import HX, MX, NAMES, FootForces, V

_PERMANENT = ("weight", "levels")
_VARIABLE = ("gradient", "construction")
_ACTIONS = {
    "weight": ("G", "self-weight"),
    "levels": ("set", "errors of level and settlement"),
    "gradient": ("temp", "the temperature difference"),
    "construction": ("con", "construction loads"),
    "prestress": ("P", "the launching prestress"),
}
"""The subscript of each in a working, and its name."""
_MOVEMENTS = ("pushed", "drawn back", "held")
_ROUND_OFF = 1e-6  # kN
_DIRECTIONS = 24
"""In the plane of V and Hx. The stage that lies furthest in each of them is kept."""


def _scaled_weights(factors: Factors, scale: FactorScale) -> Weights:
    """The launch's factors in a case of EN 1997-1. No adverse permanent one falls below 1."""
    weights = dict(design_weights(factors))
    for action in _PERMANENT:
        adverse, favourable = weights[action]
        weights[action] = (max(scale.adverse * adverse, 1.0), scale.favourable * favourable)
    for action in _VARIABLE:
        adverse, favourable = weights[action]
        weights[action] = (scale.variable * adverse, favourable)
    return weights


def _outermost(forces: Array) -> list[int]:
    """The rows of (stages, 6) forces that can govern."""
    points = forces[:, [V, HX]]
    ranges = np.maximum(np.ptp(points, axis=0), 1e-9)
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    furthest = (points / ranges @ np.array([np.cos(angles), np.sin(angles)])).argmax(axis=0)
    return sorted({*furthest.tolist(), int(np.abs(forces[:, MX]).argmax())})


def _given_weights(at: Place, weights: Weights) -> Weights:
    """The adverse and the favourable factor of each action, as terms."""
    if not at.shown or weights is CHARACTERISTIC:
        return weights
    source = "[factors], scaled to the case of EN 1997-1"

    def given(action: str, side: int) -> float:
        subscript, words = _ACTIONS[action]
        symbol = f"gamma_{subscript}_{('sup', 'inf')[side]}"
        meaning = f"{('unfavourable', 'favourable')[side]} partial factor on {words}"
        return at.given(weights[action][side], symbol, meaning, source=source)

    return {action: (given(action, 0), given(action, 1)) for action in weights}


class _Variant(NamedTuple):
    """One way in which the launch may load a support."""

    is_least: bool
    """Whether the reaction is."""
    pier_factor: int
    """On the weight of the pier: 0 for the adverse one, and 1 for the favourable one."""
    movement: str
    side: int
    """The sign of the torque."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Launching:
    """The launch of a deck."""

    model: LaunchModel
    prestress: Case | None = None
    """The secondary effects of the launching tendons."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LaunchForces:
    """On the foundation of the support with this `index`."""

    index: int
    bridge: Bridge
    launching: Launching
    factors: Factors

    @property
    def takes_the_jacks(self) -> bool:
        abutments = {"first abutment": 0, "last abutment": len(self.bridge.lines) - 1}
        return abutments.get(self.launching.model.launch.jacks_on) == self.index

    @property
    def _column(self) -> int:
        """Of this support among those of the launch, which has temporary ones and a yard too."""
        x = self.bridge.deck.support_positions[self.index]
        return int(np.abs(self.launching.model.support_x - x).argmin())

    def _reaction(self, at: Place, weights: Weights, *, is_least: bool, value: float) -> float:
        """That of one stage, in kN, as the sum of its actions."""
        model, prestress, sign = self.launching.model, self.launching.prestress, 1 - 2 * is_least
        position = f"position {model.stages.position[at.row]:g} m"
        source, shown = f"the launch analysis, {position}", _given_weights(at, weights)

        def effect(case: Case) -> float:
            return float(case.reactions[at.row, self._column])

        parts, _ = model.parts(effect, sign, weights)
        effects = {**parts, "prestress": effect(prestress) if prestress else 0.0}
        shares = []
        for action, part in effects.items():
            adverse, favourable = shown.get(action, (1.0, 1.0))
            factor = adverse if sign * part > 0 else favourable
            shares.append(Share(*_ACTIONS[action], part, factor, source=source))
        rest = value - sum(float(share.factor) * share.effect for share in shares)
        if abs(rest) > _ROUND_OFF:
            shares.append(
                Share("lift", "lift-off, with these actions together", rest, source=source)
            )
        subscript = "char" if weights is CHARACTERISTIC else "Ed"
        return summed(
            shares, REACTION, subscript=subscript, case=position, clause="EN 1990 6.4.3.2"
        )

    def _forces(
        self, at: Place, variant: _Variant, weights: Weights, *, reaction: Any, torque: Any
    ) -> list[Any]:
        """The six forces, by stage.

        The friction acts forwards while the deck is pushed. At rest it may act backwards, or
        not at all: the jacks then hold the whole of a deck that would run downhill.

        Args:
            torque: The characteristic one on the support, in kNm.
        """
        model, support = self.launching.model, self.bridge.lines[self.index]
        launch, weights = at.inputs(model.launch), _given_weights(at, weights)
        on_weight = weights.get("weight", (1.0, 1.0))
        of_pier = partial(at.given, source="the pier's dimensions")
        pier_weight = support.pier.total_weight if support.pier else 0.0
        pier_weight = of_pier(pier_weight, "G_pier", "weight of the pier", "kN")
        height = of_pier(support.height, "h_p", "height of the pier", "m")
        slope = unless_zero(launch.slope)
        drag = {"pushed": slope + launch.friction, "drawn back": slope - launch.friction}
        Hx = drag.get(variant.movement, slope) * np.abs(reaction)
        if self.takes_the_jacks and variant.movement != "drawn back":
            push, hold = driving_forces(model, weights=weights, at=at)
            Hx = Hx - push if variant.movement == "pushed" else Hx + hold
        vertical = reaction + unless_zero(on_weight[variant.pier_factor] * pier_weight)
        Mx = variant.side * on_weight[0] * torque
        return [vertical, Hx, 0.0, Mx, Hx * height, 0.0]

    def _by_stage(self, weights: Weights, torque: Array) -> Iterator[tuple[_Variant, Array]]:
        """The (stages, 6) forces of each variant."""
        greatest, least = self.launching.model.reactions(weights, self.launching.prestress)
        for variant in map(_Variant._make, product((False, True), (0, 1), _MOVEMENTS, (1, -1))):
            reaction = (least if variant.is_least else greatest)[:, self._column]
            forces = self._forces(EVERYWHERE, variant, weights, reaction=reaction, torque=torque)
            yield variant, np.column_stack(np.broadcast_arrays(*forces))

    def _written(
        self, variant: _Variant, weights: Weights, stages: list[int], row: int, factored: bool
    ) -> Sequence[float]:
        """The forces of one of these stages, as terms."""
        model, at = self.launching.model, Place((stages[row],))
        weights = weights if factored else CHARACTERISTIC
        value = model.reactions(weights, self.launching.prestress)[variant.is_least]
        value = value[at.row, self._column]
        reaction = self._reaction(at, weights, is_least=variant.is_least, value=float(value))
        torque = support_torques(model)[:, self._column]
        torque = at.given(
            torque, "T_k", "torque on the support", "kNm", source="the launch analysis"
        )
        forces = self._forces(at, variant, weights, reaction=reaction, torque=torque)
        subscript = "char" if weights is CHARACTERISTIC else "Ed"
        return [
            step(
                force,
                f"{name.stem}_{subscript}",
                f"{name.meaning}, deck {variant.movement}",
                name.unit,
            )
            for force, name in zip(forces, NAMES, strict=True)
        ]

    def combined(self, scale: FactorScale | None) -> FootForces:
        """Those of the stages that can govern; characteristic ones without a `scale`."""
        model = self.launching.model
        weights = CHARACTERISTIC if scale is None else _scaled_weights(self.factors, scale)
        torque = support_torques(model)[:, self._column]
        variants = zip(
            self._by_stage(weights, torque), self._by_stage(CHARACTERISTIC, torque), strict=True
        )
        positions = model.stages.position
        parts = []
        for (variant, design), (_, characteristic) in variants:
            size = "least" if variant.is_least else "most"
            stages = _outermost(design)
            parts.append(
                FootForces(
                    names=[f"launch at {x:g} m, {size} load" for x in positions[stages]],
                    design=design[stages],
                    characteristic=characteristic[stages],
                    least=np.full(len(stages), variant.is_least),
                    working=partial(self._written, variant, weights, stages),
                )
            )
        every = FootForces.joined(parts)
        _, distinct = np.unique(np.c_[every.design, every.least], axis=0, return_index=True)
        return every.rows(np.sort(distinct))
