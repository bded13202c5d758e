"""One motion at one level, reduced to its peaks. It is sent to another process as a whole."""

from dataclasses import dataclass

import numpy as np

from models.core.directions import DIRECTIONS
from models.core.tables import Array
from models.opensees.transient import COLLAPSE, FINISHED, Shaking, shake

from ..assessment.limit_states import MOVEMENT_STATES
from ..assessment.settings import LIMIT_STATES
from ..design.movement_limits import (
    Movement,
    bearing_offset,
    edge_offset,
    joint_movement,
    seat_movement,
)
from ..design.pad_slip import unanchored_stiffness
from .biaxial import End, ends_of
from .model import HistoryModel
from .motions import Motion
from .settings import LONGEST_STEP

CYCLIC_SHEAR = "cyclic shear"


@dataclass(frozen=True, eq=False)
class Run:
    """Displacements are of the deck, in m, along and across."""

    motion: str
    level: float
    status: str
    end: float
    peak: Array
    residual: Array | None
    rotations: Array
    """The peak of each gauge."""
    resultants: dict[str, tuple[float, float, float]]
    """By part that bends both ways: its worst chord rotation, and those of yield and failure."""
    overstrength: dict[str, float]
    """By part: the most by which its uncoupled hinges pass their ellipse of strength."""
    demands: dict[tuple[str, str], tuple[float, float]]
    """By check and part: the worst shear and its resistance, or a movement and the room for it."""
    ratios: dict[str, tuple[float, str]]
    """For each limit state, the greatest demand over capacity and where it is."""
    pad_slips: Array
    """In kN, for each of the rig's `slips` at its worst instant: the shear of its rubber if that
    took all the travel, and μ·N."""
    at_gaps: dict[int, float]
    """By support with a `gap`: the peak of the deck along the bridge, at the worse edge."""
    shaft_moments: dict[int, Array]
    """By support, level and direction: the peak in any column, in kNm."""
    time: Array
    displacement: Array
    loops: tuple[tuple[Array, Array], ...]
    """These three are kept at level 1 only."""


def _at_the_edge(rig: HistoryModel, index: int, along: Array, shaking: Shaking) -> float:
    """In m: the peak of a movement along the axis, with the deck's turn at a support."""
    turned = edge_offset(rig.frame.bridge.deck, index) * np.abs(shaking.turns[:, index])
    return float((np.abs(along) + turned).max())


def _over_the_ground(rig: HistoryModel, index: int, shaking: Shaking) -> float:
    """In m: the peak of the deck along the bridge, at the worse edge of one end."""
    return _at_the_edge(rig, index, np.abs(shaking.deck[..., 0]).max(axis=1), shaking)


def _at_the_joint(rig: HistoryModel, movement: Movement, shaking: Shaking) -> float:
    """In m, at the worse edge of the deck's end."""
    bridge, i = rig.frame.bridge, movement.support
    travel = _at_the_edge(rig, i, shaking.travel[:, i, 0], shaking)
    deck = _over_the_ground(rig, i, shaking)
    if movement.check == "joint travel":
        return movement.share * float(joint_movement(bridge.lines[i], travel, deck))
    return float(seat_movement(bridge.lines[i], travel, deck, np.abs(shaking.tops[:, i]).max()))


def _moved(rig: HistoryModel, movement: Movement, shaking: Shaking) -> float:
    """In m: what stands in place of the movement's `seismic`, but for the ground's own part."""
    if movement.check in ("joint travel", "seat length"):
        return _at_the_joint(rig, movement, shaking)
    bridge, i = rig.frame.bridge, movement.support
    bearings, travel = bridge.lines[i].bearings, np.abs(shaking.travel[:, i])
    if bearings.stiffness("longitudinal") < np.inf:
        travel[:, 0] += bearing_offset(bridge.deck) * np.abs(shaking.turns[:, i])
    if movement.check == "bearing shear strain":
        load = float(rig.loads[movement.support])
        most = [bearings.most_in_rubber(direction, load) for direction in DIRECTIONS]
        travel = np.minimum(travel, most)
        travel /= np.maximum(np.linalg.norm(travel, axis=1, keepdims=True) / max(most), 1.0)
    along, across = movement.share * travel.T
    return float(np.hypot(along + movement.slow, across).max()) - movement.fixed


def _pad_slips(rig: HistoryModel, shaking: Shaking) -> Array:
    """N is that of each instant, but at most the permanent one, at which the model slips."""
    bridge = rig.frame.bridge
    stiffness, pairs = unanchored_stiffness(bridge), []
    for slip in rig.slips:
        travel = np.abs(shaking.travel[:, slip.support]) + np.array([slip.slow, 0.0])
        shear = np.linalg.norm(stiffness[slip.support] * travel, axis=1)
        load = np.minimum(shaking.loads[:, slip.support], rig.loads[slip.support])
        grip = bridge.lines[slip.support].bearings.friction * np.maximum(load, 0.0)
        worst = (shear / np.maximum(grip, 1e-9)).argmax()
        pairs.append((shear[worst], grip[worst]))
    return np.array(pairs)


def _demands(
    rig: HistoryModel, shaking: Shaking, ends: dict[str, End], level: float
) -> dict[tuple[str, str], tuple[float, float]]:
    demands = {
        (CYCLIC_SHEAR, part): shear for part, end in ends.items() if (shear := end.worst_shear())
    }
    for m in rig.movements:
        moved = _moved(rig, m, shaking) + level * m.ground
        demands[m.check, m.name] = (moved, max(m.capacity - m.fixed, 1e-6))
    return demands


def _ratios(
    status: str,
    ends: dict[str, End],
    demands: dict[tuple[str, str], tuple[float, float]],
) -> dict[str, tuple[float, str]]:
    by_state = {
        state: [(1.0, "collapse") if status == COLLAPSE else (0.0, "")] for state in LIMIT_STATES
    }
    for rank, state in enumerate(LIMIT_STATES):
        by_state[state] += [
            (float(end.share_of(state).max()), f"chord rotation of {part}")
            for part, end in ends.items()
        ]
        by_state[state] += [
            (demand / capacity, f"{check} of {part}")
            for (check, part), (demand, capacity) in demands.items()
            if LIMIT_STATES.index(MOVEMENT_STATES.get(check, "NC")) >= rank
        ]
    return {state: max(ratios) for state, ratios in by_state.items()}


def timing(rig: HistoryModel, motion: Motion) -> tuple[float, float]:
    """The time step and the duration of a run, with the free swing after the motion."""
    step = min(rig.step, max(motion.dt, LONGEST_STEP))
    return step, motion.dt * motion.points + 4 * max(rig.swing_period, 2 * step)


def run_motion(rig: HistoryModel, motion: Motion, level: float) -> Run:
    ground = motion.ground
    # The deck swings on for a while, and the middle of its last swings is where it will rest.
    step, duration = timing(rig, motion)
    viscosity = rig.damping.viscosity
    shaking = shake(rig.frame, level * ground, motion.dt, step, duration, viscosity, rig.chords)
    readings, deck = [gauge.read(shaking) for gauge in rig.gauges], shaking.deck
    ends = ends_of(rig.gauges, readings)
    demands = _demands(rig, shaking, ends, level)
    last = deck[shaking.time > duration - 3 * max(rig.swing_period, 2 * step)]
    weights = np.hanning(len(last))
    worst = np.abs(deck).max(axis=0).argmax(axis=0)
    keep = slice(None, None if level == 1 else 0, max(round(0.02 / step), 1))
    return Run(
        motion=motion.name,
        level=level,
        status=shaking.status,
        end=float(shaking.time[-1]),
        peak=np.abs(deck).max(axis=(0, 1)),
        residual=np.abs(np.average(last, 0, weights)).max(axis=0)
        if shaking.status == FINISHED
        else None,
        rotations=np.array([np.abs(theta).max() for theta, _, _ in readings]),
        resultants={part: end.worst_rotation() for part, end in ends.items() if end.gauges[1:]},
        overstrength={part: float(end.overstrength().max()) for part, end in ends.items()},
        demands=demands,
        ratios=_ratios(shaking.status, ends, demands),
        pad_slips=_pad_slips(rig, shaking),
        at_gaps={
            i: _over_the_ground(rig, i, shaking)
            for i, support in enumerate(rig.frame.bridge.lines)
            if support.joint and support.joint.gap is not None
        },
        shaft_moments=shaking.shaft_moments,
        time=shaking.time[keep],
        displacement=deck[keep][:, worst, range(len(DIRECTIONS))],
        loops=tuple((theta[keep], M[keep]) for theta, M, _ in readings),
    )
