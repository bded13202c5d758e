"""What it takes to move the deck: the jacks, and the launching bearings."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from loads.factored import REACTION
from loads.factors import Factors
from models.core.checks import Check, Comparison
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, Sides, greatest, step

from .effects import LaunchEffects
from .model import CHARACTERISTIC, Case, LaunchModel, Weights

_HOLDING_BACK = "The jacks hold the deck back, with no friction."


def driving_forces(
    model: LaunchModel,
    friction: float | None = None,
    *,
    weights: Weights = CHARACTERISTIC,
    at: Place = EVERYWHERE,
) -> tuple[Array, Array]:
    """In kN by stage: the push against friction and slope, and the hold with no friction.

    Args:
        friction: The coefficient; by default that of the launch.
        weights: The partial factors, of which the adverse ones count.
        at: A stage, for a working.
    """
    launch, stages = at.inputs(model.launch), model.stages
    friction = launch.friction if friction is None else friction
    gamma_G, _ = weights.get("weight", (1.0, 1.0))
    gamma_Q, _ = weights.get("construction", (1.0, 1.0))
    source = f"the launch analysis, position {at.pick(stages.position):g} m" if at.shown else ""
    deck = model.solution.reactions.sum(axis=1)
    load = gamma_G * at.given(deck, "G_launch", "weight of deck and nose", "kN", source=source)
    if launch.construction_load:
        cast = at.given(stages.cast, "L_cast", "length of deck that is cast", "m", source=source)
        load = load + gamma_Q * launch.construction_load * cast
        load = step(load, "W_launch", "load on all launching bearings", "kN")
    push = greatest(friction + launch.slope, 0) * load
    hold = greatest(-launch.slope, 0) * load
    return (
        step(push, "F_push", "force to push the deck against friction and slope", "kN"),
        step(hold, "F_hold", "force to hold the deck back, with no friction", "kN"),
    )


def _jacking(model: LaunchModel, at: Place) -> Sides:
    """A place is a stage."""
    push, hold = driving_forces(model, at=at)
    return Sides(np.where(push >= hold, push, hold), at.inputs(model.launch).jack_capacity)


class LaunchingBearings:
    """Their design reactions in kN. A place is a stage and a support.

    Args:
        reactions: The greatest design reaction of each support.
        torques: The size of the weight's characteristic torque on it, in kNm.
        prestress: The secondary effects of the launching tendons, which `reactions` hold.
    """

    def __init__(
        self,
        model: LaunchModel,
        factors: Factors,
        *,
        reactions: Array,
        torques: Array,
        prestress: Case | None,
    ) -> None:
        self.model, self.factors = model, factors
        self.reactions, self.torques = reactions, torques
        self.effects = LaunchEffects(model, factors, prestress)

    def load(self, at: Place = EVERYWHERE) -> Array:
        """A torque loads one bearing of the pair more than the other, and both count as that."""
        R = at.derived(self.reactions, lambda: self._reaction(at))
        spacing = self.model.deck.bearing_spacing
        if not (spacing and np.any(at.pick(self.torques))):
            return R
        source = "the launch analysis"
        T = at.given(self.torques, "T_G", "torque of the self-weight", "kNm", source=source)
        b = at.given(spacing, "b", "spacing of the bearings", "m", source="deck.bearing_spacing")
        uneven = 2 * at.inputs(self.factors, "factors").G_sup * T / b
        return step(R + uneven, "F_Ed", "twice the reaction of the heavier bearing", "kN")

    def _reaction(self, at: Place) -> float:
        assert at.index
        stage, support = at.index
        return self.effects.reaction(support, stage, REACTION)

    def sides(self, at: Place) -> Sides:
        return Sides(self.load(at), at.inputs(self.model.launch).bearing_capacity)


def equipment_checks(model: LaunchModel, bearings: LaunchingBearings) -> Iterator[Check]:
    """Of the jacks and of the launching bearings, where their capacities are given."""
    if model.launch.jack_capacity:
        push, hold = driving_forces(model)
        yield Comparison(partial(_jacking, model)).worst(
            lambda _: "characteristic",
            reason=lambda stage: _HOLDING_BACK if hold[stage] > push[stage] else None,
            part="launch",
            check="jacking force",
            clause="EN 1991-1-6 A2.5",
            unit="kN",
        )
    if model.launch.bearing_capacity:
        comparison = Comparison(bearings.sides)
        loads = comparison.sides.demand
        support = int(loads.max(axis=0).argmax())
        yield comparison.at(
            (int(loads[:, support].argmax()), support),
            part="launch",
            check="launching bearings",
            case=f"ULS, support at x = {model.support_x[support]:g} m",
            clause="EN 1990 Table A2.4(B)",
            unit="kN",
        )
