"""What one motion asks of the joints, the seats and the bearings."""

from typing import Any, NamedTuple

import numpy as np

from models.core.directions import DIRECTIONS, letter_of
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, step
from models.opensees.transient import Shaking

from ..design.movement_limits import (
    Movement,
    bearing_offset,
    edge_offset,
    joint_movement,
    seat_movement,
)
from ..design.pad_slip import PadSlip, unanchored_stiffness
from .model import HistoryModel

JOINT_CHECKS = ("joint travel", "seat length")


class Travel(NamedTuple):
    """In m: of bearings at their worst instant, and of a joint the peaks at the deck's edge."""

    along: Any
    """Of the deck over its support."""
    across: Any = 0.0
    deck: Any = 0.0
    """Over the ground, along the bridge."""
    top: Any = 0.0
    """Of the support, likewise."""


class Grip(NamedTuple):
    """Of bearings that friction holds: their travel in m, and their load in kN."""

    along: Any
    across: Any
    load: Any


def _at_the_edge(rig: HistoryModel, index: int, along: Array, shaking: Shaking) -> float:
    """In m: the peak of a movement along the axis, with the deck's turn at a support."""
    turned = edge_offset(rig.frame.bridge.deck, index) * np.abs(shaking.turns[:, index])
    return float((np.abs(along) + turned).max())


def over_the_ground(rig: HistoryModel, index: int, shaking: Shaking) -> float:
    """In m: the peak of the deck along the bridge, at the worse edge of one end."""
    return _at_the_edge(rig, index, np.abs(shaking.deck[..., 0]).max(axis=1), shaking)


def in_bearings(travel: Travel, *, share: float, slow: float) -> Any:
    """The resultant design displacement in m. `share` is the factor on the seismic travel."""
    return np.hypot(share * travel.along + slow, share * travel.across)


def at_joint(rig: HistoryModel, movement: Movement, travel: Travel) -> Any:
    """The seismic displacement in m of a joint or a seat, without the ground's own."""
    support = rig.frame.bridge.lines[movement.support]
    if movement.check == "joint travel":
        return joint_movement(support, travel.along, travel.deck)
    return seat_movement(support, travel.along, travel.deck, travel.top)


def travel_of(rig: HistoryModel, movement: Movement, shaking: Shaking) -> Travel:
    bridge, i = rig.frame.bridge, movement.support
    if movement.check in JOINT_CHECKS:
        return Travel(
            along=_at_the_edge(rig, i, shaking.travel[:, i, 0], shaking),
            deck=over_the_ground(rig, i, shaking),
            top=float(np.abs(shaking.tops[:, i]).max()),
        )
    bearings, travel = bridge.lines[i].bearings, np.abs(shaking.travel[:, i])
    if bearings.stiffness("longitudinal") < np.inf:
        travel[:, 0] += bearing_offset(bridge.deck) * np.abs(shaking.turns[:, i])
    if movement.check == "bearing shear strain":
        load = float(rig.loads[movement.support])
        most = [bearings.most_in_rubber(direction, load) for direction in DIRECTIONS]
        travel = np.minimum(travel, most)
        travel /= np.maximum(np.linalg.norm(travel, axis=1, keepdims=True) / max(most), 1.0)
    needed = in_bearings(Travel(*travel.T), share=movement.share, slow=movement.slow)
    return Travel(*travel[needed.argmax()].tolist())


def moved(rig: HistoryModel, movement: Movement, travel: Travel) -> float:
    """In m: what stands in place of the movement's `seismic`, but for the ground's own part."""
    if movement.check in JOINT_CHECKS:
        return movement.share * float(at_joint(rig, movement, travel))
    return float(in_bearings(travel, share=movement.share, slow=movement.slow)) - movement.fixed


def shear_and_friction(
    rig: HistoryModel, slip: PadSlip, grip: Grip, *, slow: float, at: Place = EVERYWHERE
) -> tuple[Any, Any]:
    """In kN: the shear of the rubber if that took all the travel, and μ·N.

    N is that of the instant, but at most the permanent one, at which the model slips.
    """
    bridge, i = rig.frame.bridge, slip.support
    source = f"supports.{slip.name}.bearings"
    K_L, K_T = (
        at.given(K, f"K_{letter_of(direction)}", f"{direction} stiffness", "kN/m", source=source)
        for K, direction in zip(unanchored_stiffness(bridge)[i], DIRECTIONS, strict=True)
    )
    shear = np.hypot(K_L * (grip.along + slow), K_T * grip.across)
    meaning = "permanent load on the bearings"
    permanent = at.given(rig.loads[i], "R_G", meaning, "kN", source="the frame under gravity")
    friction = bridge.lines[i].bearings.friction
    mu = at.given(friction, "mu", "friction coefficient", source=f"{source}.friction")
    held = mu * np.maximum(np.minimum(grip.load, permanent), 0.0)
    return step(shear, "H_Ed", "shear in the bearings", "kN"), step(held, "H_Rd", "friction", "kN")


def worst_grip(rig: HistoryModel, slip: PadSlip, shaking: Shaking) -> Grip:
    """At the instant when the shear is greatest beside the friction."""
    along, across = np.abs(shaking.travel[:, slip.support]).T
    history = Grip(along, across, shaking.loads[:, slip.support])
    shear, friction = shear_and_friction(rig, slip, history, slow=slip.slow)
    worst = (shear / np.maximum(friction, 1e-9)).argmax()
    return Grip(*(float(values[worst]) for values in history))
