"""Shaking a frame by Newmark's average acceleration, with steps that are retried."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..directions import DIRECTIONS
from ..tables import Array
from .frame import Frame
from .links import ROTATIONS
from .model import Model
from .push import TOLERANCE, under_gravity
from .stepping import HALVINGS, converge

FINISHED, COLLAPSE, NO_CONVERGENCE = "finished", "collapse", "no convergence"
_FARTHEST = 10.0  # m: a deck that moves so far has fallen.


@dataclass(frozen=True, eq=False)
class Shaking:
    """By time step. Movements count from the state under gravity; hinges and forces include it."""

    status: str
    time: Array
    deck: Array
    """At each support and midspan, along and across."""
    travel: Array
    springs: Array
    """By hinge spring: rotation, moment and shear."""
    columns: Array
    """By column and direction: chord rotation, and moment and shear at its base."""


def add_ground_motion(
    model: Model, ground: Array, dt: float, rayleigh: tuple[float, float]
) -> None:
    """`ground` is the acceleration along and across. The damping is on the mass, and on the
    stiffness of the last step, so it fades where a hinge yields."""
    model.note("Hold gravity, and shake the ground")
    model.add("loadConst", "-time", 0.0)
    model.add("wipeAnalysis")
    model.add("rayleigh", rayleigh[0], 0.0, 0.0, rayleigh[1])
    for dof, values in enumerate(ground, 1):
        if values.any():
            series = model.new("timeSeries", "Path", "-dt", dt, "-values", *values)
            model.new("pattern", "UniformExcitation", dof, "-accel", series)
    model.add("constraints", "Transformation")
    model.add("numberer", "RCM")
    model.add("system", "ProfileSPD")
    model.add("test", "NormDispIncr", TOLERANCE, 25)
    model.add("algorithm", "Newton")
    model.add("integrator", "Newmark", 0.5, 0.25)
    model.add("analysis", "Transient")


def _step(ops: Any, dt: float, halvings: int = HALVINGS // 2) -> bool:
    if ops.analyze(1, dt) == 0:
        return True
    done = converge(ops, TOLERANCE, dt)
    ops.test("NormDispIncr", TOLERANCE, 25)
    ops.algorithm("Newton")
    return done or (halvings > 0 and all(_step(ops, dt / 2, halvings - 1) for _ in range(2)))


class _Gauges:
    """What is read at each step: whole nodes and elements, which are sorted out afterwards."""

    def __init__(self, frame: Frame, ops: Any) -> None:
        ends = [s.deck_node for s in frame.supports]
        self.deck = sorted({*ends, *((a + b) // 2 for a, b in pairwise(ends))})
        self.springs = frame.corners[: len(frame.springs)]
        self.columns = [column for s in frame.supports for column in s.columns]
        self.heights = np.array(
            [frame.places[c.nodes[-1] - 1, 1] - frame.places[c.foot - 1, 1] for c in self.columns]
        )
        self.bearings = np.array([ops.eleNodes(s.bearing) for s in frame.supports])
        self.hinges = np.array([ops.eleNodes(c.element) for c in self.springs], dtype=int).reshape(
            -1, 2
        )
        self.shafts = np.array([(c.foot, c.nodes[-1]) for c in self.columns], dtype=int).reshape(
            -1, 2
        )
        self.nodes = sorted(
            {*self.deck, *np.vstack([self.bearings, self.hinges, self.shafts]).ravel().tolist()}
        )
        self.elements = sorted(
            {*(c.element for c in self.springs), *(c.elements[0] for c in self.columns)}
        )

    def read(self, ops: Any) -> tuple[list[Any], list[Any]]:
        return list(map(ops.nodeDisp, self.nodes)), list(map(ops.eleForce, self.elements))

    def sort(self, steps: list[tuple[list[Any], list[Any]]]) -> tuple[Array, Array, Array, Array]:
        u = np.array([step[0] for step in steps])
        forces = np.array([step[1] for step in steps]).reshape(len(steps), -1, 12)

        def across(pairs: np.ndarray) -> Array:
            return np.diff(u[:, np.searchsorted(self.nodes, pairs)], axis=2)[:, :, 0]

        turns, springs = across(self.hinges), np.zeros((len(steps), len(self.springs), 3))
        for j, c in enumerate(self.springs):
            force = forces[:, self.elements.index(c.element)]
            shear = force[:, 6 + (c.dof == ROTATIONS["transverse"][0])]
            springs[:, j] = np.column_stack(
                [c.sign * turns[:, j, c.dof], c.sign * force[:, 6 + c.dof], shear]
            )
        feet, sway = u[:, np.searchsorted(self.nodes, self.shafts[:, 0])], across(self.shafts)
        bases = -forces[
            :, np.searchsorted(self.elements, [c.elements[0] for c in self.columns]).astype(int)
        ]
        columns = [
            (
                sway[..., axis] / self.heights - sign * feet[..., dof],
                sign * bases[..., dof],
                bases[..., axis],
            )
            for axis, (dof, sign) in enumerate(ROTATIONS[way] for way in DIRECTIONS)
        ]
        deck = u[:, np.searchsorted(self.nodes, self.deck), :2]
        travel = across(self.bearings)[..., :2]
        return deck, travel, springs, np.array(columns).transpose(2, 3, 0, 1)


def shake(
    frame: Frame,
    ground: Array,
    dt: float,
    step: float,
    duration: float,
    rayleigh: tuple[float, float],
    chords: Array,
) -> Shaking:
    """Until `duration` is over, a hinge spring fails, or a column passes its `chords` by direction.

    The frame's own commands are left as they were.
    """
    status = FINISHED
    with under_gravity(frame) as (ops, model):
        built = len(model.commands)
        add_ground_motion(model, ground, dt, rayleigh)
        model.send(ops, built)
        gauges = _Gauges(frame, ops)
        limits = np.array([c.places[2::3] for c in gauges.springs]).reshape(-1, 2)
        steps, count = [gauges.read(ops)], round(duration / step)
        parts = [gauges.sort(steps)]
        while status == FINISHED and (done := sum(len(part[0]) for part in parts) - 1) < count:
            steps = []
            while len(steps) < min(50, count - done) and status == FINISHED:
                if _step(ops, step):
                    steps.append(gauges.read(ops))
                else:
                    status = NO_CONVERGENCE
            if steps:
                deck, _, springs, columns = part = gauges.sort(steps)
                fallen = (springs[..., :1] / limits >= 1).any(axis=(1, 2)) | (
                    np.abs(columns[..., 0]) >= chords
                ).any(axis=(1, 2))
                fallen |= ~(np.abs(deck) < _FARTHEST).all(axis=(1, 2))
                if fallen.any():
                    status, part = COLLAPSE, tuple(values[: fallen.argmax() + 1] for values in part)  # type: ignore[assignment]
                parts.append(part)
    deck, travel, springs, columns = (np.concatenate(values) for values in zip(*parts, strict=True))
    return Shaking(
        status,
        np.arange(len(deck), dtype=np.float64) * step,
        deck - deck[0],
        travel - travel[0],
        springs,
        columns,
    )
