"""Taking a wall on springs through its stages."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from loads.earth.coefficients import ACTIVE, PASSIVE, at_rest, coefficients
from loads.earth.quake import (
    MOST_WALL_FRICTION,
    Quake,
    pore_water,
    seismic_thrust,
    shaken_coefficients,
)
from models.core.tables import Array
from models.core.units import MPA
from models.core.working import greatest, least, step
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.grout import Law
from models.geotechnics.soils import SoilLayer
from models.opensees.model import Model
from models.opensees.spring_wall import Springs, SpringWall
from models.opensees.stages import NO_EQUILIBRIUM

from .inputs import StagedWall

INSTALLED = "wall installed"


@dataclass(frozen=True, eq=False)
class StageState:
    """Per metre of wall, by depth; the anchors' forces are those of one anchor."""

    name: str
    forces: dict[str, Array]
    anchors: dict[str, float]


@dataclass(eq=False)
class StagedRun:
    z: Array
    model: Model
    nodes: range
    """Those on its axis."""
    states: list[StageState] = field(default_factory=list)
    stopped: tuple[str, str] | None = None
    """The stage that it did not get through, and why."""
    factored: "StageState | str | None" = None
    """The last stage again with design strengths, or why that has no equilibrium."""
    cracked: bool = False
    """Whether water in tension cracks set the least pressure behind it anywhere."""
    slides: bool = False
    """Whether the ground itself slides in its earthquake."""

    def envelope(self, key: str, sign: int) -> Array:
        return sign * np.max([sign * state.forces[key] for state in self.states], axis=0)

    def magnitude(self, key: str) -> Array:
        """The greatest of any stage, of either sign."""
        return np.maximum(self.envelope(key, 1), -self.envelope(key, -1))


def subgrade_modulus(layer: SoilLayer, EI: float) -> float:
    """As given, or Schmitt's."""
    return layer.subgrade_modulus or 2.1 * (layer.oedometric or 0) ** (4 / 3) / EI ** (1 / 3)


def oedometric_modulus(layer: SoilLayer, EI: float) -> float:
    """As given, or the same rule turned round."""
    return layer.oedometric or (layer.subgrade_modulus * EI ** (1 / 3) / 2.1) ** 0.75


def depths(wall: StagedWall, size: float) -> Array:
    """With a node at each dig, anchor and layer."""
    marks = [0.0]
    needed = sorted(
        {*(s.dig for s in wall.stages if s.dig), *(a.depth for a in wall.anchors), wall.length}
    )
    loose = [
        z
        for z in wall.soil.tops
        if 0 < z < wall.length and min(abs(z - m) for m in (0, *needed)) > size / 3
    ]
    for z in sorted({*needed, *loose}):
        marks += [z] * bool(z - marks[-1] > min(size / 3, 0.02))
    return np.unique(
        np.concatenate(
            [np.linspace(a, b, math.ceil((b - a) / size - 1e-6) + 1) for a, b in pairwise(marks)]
        )
    )


def surcharge_at(wall: StagedWall, z: Array, factor: float = 1.0) -> Array:
    """`factor` is on its variable part."""
    q = wall.surcharge
    return q.factored(factor) * np.minimum(z / (q.ramp_depth or 1e-9), 1)


def water_in_pit(wall: StagedWall, dug: float) -> float | None:
    """Its depth, with the pit pumped to its floor; None in dry ground."""
    return None if wall.soil.water_depth is None else max(wall.soil.water, dug)


def net_water(wall: StagedWall, z: Array, dug: float) -> Array:
    """With the pit pumped to its floor, and still water on both faces."""
    soil = wall.soil
    return soil.pore_pressure(z) - soil.gamma_water * np.maximum(z - max(soil.water, dug), 0)


def farthest(wall: StagedWall) -> float:
    """In m: a wall that moves more has collapsed."""
    movement = least(greatest(0.05 * wall.dig, 0.1), 0.5)
    return step(movement, "u_lim", "movement that counts as a collapse", "m")


class _Ground:
    """Its stresses and limits, at the middle of each half element."""

    def __init__(self, wall: StagedWall, z: Array, EI: float) -> None:
        self.wall = wall
        self.z = np.column_stack([3 * z[:-1] + z[1:], z[:-1] + 3 * z[1:]]).ravel() / 4
        self.index, layers = wall.soil.index_at(self.z), wall.soil.layers
        self.k = np.array([subgrade_modulus(layer, EI) for layer in layers])[self.index]
        self.K0 = np.array(
            [at_rest(PartialFactors().strength(s)[0], 0, s.OCR or 1).weight for s in layers]
        )[self.index]
        self.cracked = self.slides = False

    def stresses(self, dug: float, factor: float) -> Array:
        """Effective and vertical, by face."""
        soil = self.wall.soil
        behind = soil.effective_stress(self.z) + surcharge_at(self.wall, self.z, factor)
        front = np.maximum(soil.effective_stress(self.z) - soil.effective_stress(dug), 0)
        return np.array([behind, front if dug else behind])

    def _crack_water(self, active: Array) -> Array:
        """Above the pore pressure, with each stretch without active pressure full to its top."""
        soil, cracked = self.wall.soil, active <= 0
        upper_edges = np.r_[0, (self.z[1:] + self.z[:-1]) / 2]
        starts = cracked & ~np.r_[False, cracked[:-1]]
        tops = np.maximum.accumulate(np.where(starts, upper_edges, 0))
        water = soil.gamma_water * (self.z - tops) - soil.pore_pressure(self.z)
        return np.where(cracked, np.maximum(water, 0), 0)

    def _shaken_passive(self, dug: float, f: PartialFactors, quake: Quake) -> Array:
        """The coefficient by half element, with the vertical inertia upwards."""
        wall, Kp = self.wall, []
        front = wall.soil.dug_to(dug, water_in_pit(wall, dug))
        foot = float(front.total_stress(wall.length - dug))
        for depth in np.maximum(self.z - dug, 1e-6).tolist():
            phi, c = f.strength(front.layer_at(depth), wall.short_term)
            ratio = foot / c if c else math.inf
            K, _ = shaken_coefficients(
                front, depth, quake, up=True, sign=PASSIVE, phi=phi, clay_ratio=ratio
            )
            Kp.append(max(K.weight, 0))
        return np.array(Kp)

    def springs(
        self, stress: Array, dug: float, f: PartialFactors, quake: Quake | None = None
    ) -> tuple[Springs, Array]:
        """With the friction that the active pressure puts on the back above the dig.

        An earthquake limits the wall friction: EN 1998-5:2004, 7.3.2.3(6).
        """
        wall, by_layer = self.wall, []
        shares = {ACTIVE: wall.wall_friction.active, PASSIVE: wall.wall_friction.passive}
        if quake:
            shares = {ACTIVE: min(shares[ACTIVE], MOST_WALL_FRICTION), PASSIVE: 0.0}
        for layer in wall.soil.layers:
            phi, c = f.strength(layer, wall.short_term)
            Ka, Kp = (
                coefficients(wall.earth_pressure, sign, phi, fraction * phi)
                for sign, fraction in shares.items()
            )
            by_layer.append(
                (Ka.weight, Ka.cohesion * c, Kp.weight, Kp.cohesion * c, math.tan(Ka.inclination))
            )
        Ka, held, Kp, added, friction = np.array(by_layer)[self.index].T
        present = np.array([self.z > 0, self.z > dug])
        lower, upper = np.maximum(Ka * stress - held, 0) * present, (Kp * stress + added) * present
        if quake:
            upper[1] = (self._shaken_passive(dug, f, quake) * stress[1] + added) * present[1]
            lower[1] = np.minimum(lower[1], upper[1])
        dragged = friction * lower[0] * (self.z < dug)
        if dug and wall.crack_water:
            water = self._crack_water(lower[0])
            lower[0] = np.minimum(lower[0] + water, upper[0])
            self.cracked |= bool(water.any())
        return Springs(self.k * present, lower, upper), dragged

    def shaking(self, f: PartialFactors, quake: Quake) -> Array:
        """In kPa: the added thrust and the wall's own inertia, both even; and the pore water."""
        wall, q = self.wall, self.wall.surcharge

        def angles(layer: SoilLayer) -> tuple[float, float]:
            phi = f.strength(layer, wall.short_term)[0]
            return phi, min(wall.wall_friction.active, MOST_WALL_FRICTION) * phi

        present = float(surcharge_at(wall, self.z, q.psi2).mean())
        both = [
            seismic_thrust(wall.soil, wall.length, angles, 0, 0, quake, up, ACTIVE, present, f.cu)
            for up in (False, True)
        ]
        self.slides = any(thrust.unbounded for thrust in both)
        weight = wall.grout.gamma * wall.section().h
        even = max(thrust.of_soil for thrust in both) / wall.length + quake.kh * weight
        water = pore_water(quake, wall.soil, front=max(wall.soil.water, wall.dig), toe=wall.length)
        return sum((pressure.at(self.z) for pressure in water), np.full_like(self.z, even))


def run_stages(
    wall: StagedWall,
    law: Law,
    variable: float = 1.0,
    factors: PartialFactors | None = None,
    quake: Quake | None = None,
    until: int | None = None,
) -> StagedRun:
    """`variable` is the factor on the variable surcharge. With `factors` the last stage is then
    taken on to their strengths and loads, and into the earthquake if there is one. `until` is the
    number of stages to run; by default all."""
    section, z = wall.section(), depths(wall, max(min(0.1, wall.length / 60), wall.length / 300))
    ground = _Ground(wall, z, MPA * section.E_eq * section.h**3 / 12)
    stress, anchors = ground.stresses(0, variable), {anchor.name: anchor for anchor in wall.anchors}
    solver = SpringWall(f"{wall.name}, {law}", z, section, law, ground.K0 * stress)
    run, pulled, dug = StagedRun(z, solver.model, range(1, len(z) + 1)), np.zeros((len(z), 3)), 0.0

    def go(
        name: str, f: PartialFactors, factor: float, shaken: Quake | None = None
    ) -> StageState | str:
        nonlocal stress
        before, stress = stress, ground.stresses(dug, factor)
        springs, friction = ground.springs(stress, dug, f, shaken)
        pushed = net_water(wall, ground.z, dug) + (ground.shaking(f, shaken) if shaken else 0)
        run.cracked, run.slides = ground.cracked, ground.slides
        p = np.clip(solver.p + ground.K0 * (stress - before), springs.least, springs.most)
        down = solver.nodal(wall.grout.gamma * section.h + friction)
        loads = pulled + np.column_stack([solver.nodal(pushed), -down, 0 * z])
        if why := solver.stage(name, springs, p, loads, farthest(wall)):
            return why
        forces = solver.forces()
        # The little stiffness that a crack is left with must not hold the wall up.
        beyond = (
            np.abs(forces["M"])
            > np.maximum(forces["N"], forces.pop("N_below")) * section.h / 2 + 0.5
        )
        if law == "no_tension" and not wall.bar and beyond.any():
            return f"its thrust leaves the section at a depth of {z[beyond][0]:.1f} m"
        forces |= {
            key: np.interp(z, ground.z, values)
            for key, values in zip(("p_back", "p_front"), solver.p, strict=True)
        }
        return StageState(
            name,
            forces,
            {
                n: anchors[n].lock_off + pull * anchors[n].spacing
                for n, pull in solver.pulls().items()
            },
        )

    with solver.running():
        for number, stage in enumerate((None, *wall.stages[:until])):
            name = f"stage {number}, {stage.label}" if stage else INSTALLED
            anchor, dug = anchors.get((stage and stage.stress) or ""), (stage and stage.dig) or dug
            if anchor:
                node = int(np.abs(z - anchor.depth).argmin())
                back, deep = anchor.at(anchor.free_length)
                pulled[node, :2] -= (
                    anchor.lock_off
                    / anchor.spacing
                    * np.array([back, deep - anchor.depth])
                    / anchor.free_length
                )
            if isinstance(state := go(name, PartialFactors(), variable), str):
                run.stopped = (name, state)
                return run
            run.states.append(state)
            if anchor:
                state.anchors[anchor.name] = anchor.lock_off
                solver.lock(
                    anchor.name,
                    node,
                    (-back, -deep),
                    anchor.EA / anchor.spacing,
                    anchor.lock_off / anchor.spacing,
                )
        if factors and quake:
            run.factored = go("earthquake", factors, wall.surcharge.psi2, quake)
        elif factors:
            run.factored = go("design strengths", factors, factors.Q_ground)
    return run


def ending(run: StagedRun, law: Law, bound: StagedRun | None) -> str:
    """A wall that softens is no weaker than one without tension, so if that stands, this only
    failed to converge."""
    if run.stopped is None:
        return "finished"
    numerical = (
        law == "softening" and run.stopped[1] == NO_EQUILIBRIUM and bound and not bound.stopped
    )
    return "no convergence" if numerical else "collapsed"
