"""One motion at one level, reduced to its peaks. It is sent to another process as a whole."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.core.directions import DIRECTIONS
from models.core.tables import Array
from models.opensees.gauges import Motion as Travel
from models.opensees.gauges import gauges_of
from models.opensees.transient import COLLAPSE, FINISHED, Shaking, shake

from ..assessment.limit_states import MOVEMENT_STATES
from ..assessment.settings import LIMIT_STATES
from .biaxial import End, ShearInstant, ends_of
from .joint_peaks import JointPeaks, LeastLoad, fixed_forces, joint_peaks, least_loads
from .model import HistoryModel
from .motions import Motion
from .settings import LONGEST_STEP
from .travels import Grip, lasting_in, moved, shear_and_friction, travel_of, worst_grip

CYCLIC_SHEAR = "cyclic shear"


class Instants(NamedTuple):
    """The state behind each demand of a run, from which its working is written."""

    rotations: dict[str, Array]
    """By part that bends both ways, and by direction."""
    shears: dict[str, ShearInstant]
    travels: dict[tuple[str, str], Travel]
    """By check, and by the label of the row."""
    grips: list[Grip]
    """For each of the rig's `slips`."""


@dataclass(frozen=True, eq=False)
class Run:
    """Displacements are of the deck, in m, along and across the earthquake."""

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
    joints: tuple[JointPeaks, ...]
    least_loads: tuple[LeastLoad, ...]
    """By row of bearings."""
    fixed_forces: Array
    """In kN, by row of bearings and their own direction; NaN where they are not fixed."""
    into_fills: Array
    """By end with a backfill: the peak movement of the deck into it, at the worse edge."""
    unseated: tuple[str, ...]
    """The labels of the rows of bearings that the deck has left."""
    shaft_moments: dict[int, Array]
    """By support, level and direction: the peak in any column, in kNm."""
    time: Array
    displacement: Array
    loops: tuple[tuple[Array, Array], ...]
    """These three are kept at level 1 only."""
    instants: Instants

    @property
    def ending(self) -> str:
        """Its status, with any seat that was lost."""
        return f"{self.status} off the seat of {self.unseated[0]}" if self.unseated else self.status


def _instants(rig: HistoryModel, shaking: Shaking, ends: dict[str, End]) -> Instants:
    at_rows = gauges_of(rig.frame).motions(shaking.gauges)
    return Instants(
        rotations={part: end.worst_rotation() for part, end in ends.items() if end.gauges[1:]},
        shears={part: shear for part, end in ends.items() if (shear := end.worst_shear())},
        travels={
            (m.check, m.label): travel_of(rig, m, at_rows[:, m.row], shaking.travel[:, m.row])
            for m in rig.movements
        },
        grips=[worst_grip(rig, slip, shaking) for slip in rig.slips],
    )


def _demands(
    rig: HistoryModel, instants: Instants, level: float
) -> dict[tuple[str, str], tuple[float, float]]:
    demands = {(CYCLIC_SHEAR, part): (V.demand, V.capacity) for part, V in instants.shears.items()}
    for m in rig.movements:
        seismic = moved(rig, m, instants.travels[m.check, m.label]) + level * m.ground
        demands[m.check, m.label] = (seismic, max(m.capacity - m.fixed, 1e-6))
    return demands


def _resultant(end: End, rotations: Array) -> tuple[float, float, float]:
    theta, theta_y, theta_u = end.rotation_limits(rotations)
    return float(theta), float(theta_y), float(theta_u)


def _ratios(
    status: str,
    unseated: tuple[str, ...],
    ends: dict[str, End],
    demands: dict[tuple[str, str], tuple[float, float]],
) -> dict[str, tuple[float, str]]:
    collapse = f"loss of the seat of {unseated[0]}" if unseated else "collapse"
    by_state = {
        state: [(1.0, collapse) if status == COLLAPSE else (0.0, "")] for state in LIMIT_STATES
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
    shaking = shake(
        rig.frame,
        level * ground,
        motion.dt,
        step=step,
        substeps=rig.substeps,
        duration=duration,
        viscosity=rig.damping.viscosity,
        failures=rig.failures(level),
    )
    unseated = tuple(rig.frame.bridge.rows[row].label for row in shaking.unseated)
    readings, deck = [gauge.read(shaking) for gauge in rig.gauges], shaking.deck
    ends = ends_of(rig.gauges, readings)
    instants = _instants(rig, shaking, ends)
    demands = _demands(rig, instants, level)
    grips = zip(rig.slips, instants.grips, strict=True)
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
        resultants={
            part: _resultant(ends[part], theta) for part, theta in instants.rotations.items()
        },
        overstrength={part: float(end.overstrength().max()) for part, end in ends.items()},
        demands=demands,
        ratios=_ratios(shaking.status, unseated, ends, demands),
        pad_slips=np.array(
            [shear_and_friction(rig, s, grip, slow=lasting_in(rig, s)) for s, grip in grips]
        ),
        joints=tuple(joint_peaks(rig.frame, shaking)),
        least_loads=tuple(
            least_loads(rig.frame.bridge, loads=rig.loads_in(shaking), twists=shaking.twists)
        ),
        fixed_forces=fixed_forces(rig.frame, shaking, rig.damping.viscosity),
        into_fills=gauges_of(rig.frame).into_fills(shaking.gauges).max(axis=(0, 2), initial=0.0),
        unseated=unseated,
        shaft_moments=shaking.shaft_moments,
        time=shaking.time[keep],
        displacement=deck[keep][:, worst, range(len(DIRECTIONS))],
        loops=tuple((theta[keep], M[keep]) for theta, M, _ in readings),
        instants=instants,
    )
