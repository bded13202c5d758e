"""The depth at which the pressures on an embedded wall balance, and the reaction at its toe."""

import numpy as np

from loads.earth.coefficients import ACTIVE, NoEquilibrium
from loads.earth.pressure import Pressure
from models.core.roots import bracketed_root
from models.core.working import greatest, step, subtotalled, tagged

from .loads import Sums
from .pressures import Loading

DEEPER = 1.2  # Of a cantilever below its point of rotation.


class NoBalance(NoEquilibrium):
    """No toe balances the moments. `toe` is a depth in m at which that shows."""

    def __init__(self, reason: str, toe: float) -> None:
        super().__init__(reason)
        self.toe = toe


def sums_at(loading: Loading, toe: float) -> Sums:
    """On a wall that ends, or a cantilever that turns, at this depth."""
    return loading.loads(toe).sums(toe=toe, anchor=loading.wall.anchor_depth)


def required_embedment(loading: Loading, *, d: float) -> float:
    """Below the dig in m, from the depth below it at which the moments balance."""
    if loading.wall.anchor_depth is not None:
        return step(d, "d_req", "required embedment, for free earth support", "m")
    return step(DEEPER * d, "d_req", "required embedment, with 20 % for the toe reaction", "m")


class Balance:
    """The search for the toe."""

    def __init__(self, loading: Loading) -> None:
        self.loading, self.wall = loading, loading.wall
        self.unbalanced_again = False
        """Whether a shorter wall balances, in the ground above a weak layer that it reaches."""

    def unbalanced(self, toe: float) -> float:
        """The moment that turns it into the pit."""
        sums = sums_at(self.loading, toe)
        return sums.overturning - sums.restoring

    def _built_toe(self) -> float:
        """The toe of its `length`, or a cantilever's point of rotation; without one, the dig."""
        wall = self.wall
        embedment = (wall.length or wall.dig) - wall.dig
        return min(
            wall.dig + embedment / (DEEPER if wall.anchor_depth is None else 1), wall.deepest
        )

    def toe(self, shortest: bool = False) -> float | None:
        """The depth at which the moments balance; None if the cut stands by itself.

        Weak ground below a first balance may push more than it resists. A wall whose `length`
        reaches so far has to balance again below that ground, unless the `shortest` is asked for.
        """
        wall = self.wall
        built = wall.dig if shortest else self._built_toe()
        depths = wall.dig + np.r_[1e-4, np.geomspace(0.02 * wall.dig, wall.deepest - wall.dig, 70)]
        marks = [z for z in (*wall.soil.tops, built) if depths[0] < z <= built]
        last = balanced = None
        for depth in np.union1d(depths, marks).tolist():
            if self.unbalanced(depth) > 1e-9:
                self.unbalanced_again |= balanced is not None
                last, balanced = depth, None
            elif last is not None and balanced is None:
                balanced = depth
            if balanced is not None and depth >= built:
                if self.unbalanced(balanced) >= 0:
                    return balanced
                assert last is not None
                return bracketed_root(
                    self.unbalanced, last, balanced, tolerance=1e-9, what="The toe of a wall"
                )
        if last is None:
            cut = self.loading.loads(depths[0])
            pushing = map(Pressure.of, (cut.active, cut.water, cut.cracks))
            if all(abs(pressure.moment(wall.dig)) < 1e-3 for pressure in pushing):
                return None
            raise NoBalance(
                "The water in front pushes it back into the ground. Check water_depth_front."
                if wall.anchor_depth is None
                else "The anchor lies below the thrust, so free earth support does not apply. "
                "Raise it.",
                toe=depths[1],
            )
        raise NoBalance(
            f"No embedment up to {wall.deepest - wall.dig:.0f} m balances the moments.",
            toe=wall.deepest,
        )


def _reversed_pressure(loading: Loading, z: float, number: int) -> float:
    """Passive behind the wall less active in front, in kPa, at the depth `z`."""
    layer = loading.wall.soil.layer_at(z)
    Kp, c = loading.passive_law(loading.behind, z, z)
    Ka, _ = loading.law(ACTIVE, layer)
    behind, in_front = (
        step(face.effective_stress(z), f"sigma_prime_{letter}_R{number}", meaning, "kPa")
        for face, letter, meaning in (
            (loading.behind, "b", "vertical effective stress there, behind the wall"),
            (loading.front, "f", "vertical effective stress there, in front"),
        )
    )
    pressure = tagged(Kp.weight, f"R{number}", "below the point of rotation") * behind
    pressure -= tagged(Ka.weight, "f", "in front") * in_front
    if layer.is_undrained(loading.short_term):
        pressure += (Kp.cohesion + tagged(Ka.cohesion, "f", "in front")) * c
    return step(pressure, f"p_R{number}", "passive pressure behind less active in front", "kPa")


def toe_resistance(loading: Loading, *, pivot: float, needed: float) -> float:
    """Of a cantilever below its point of rotation, where the pressures change sides, in kN/m.

    It counts down to the toe of the embedment that is `needed`, or to that of its `length` if that
    is deeper. That is safe, since a reaction below the point of rotation also turns the wall back.
    """
    wall, forces = loading.wall, []
    toe = greatest(wall.dig + needed, wall.length) if wall.length else wall.dig + needed
    toe = step(toe, "z_toe", "depth of the toe", "m")
    strata = [
        stratum
        for behind in wall.soil.strata(pivot, toe)
        for stratum in loading.front.soil.strata(behind.top, behind.bottom)
    ]
    for number, (top, bottom, *_) in enumerate(strata, 1):
        meaning = "middle of a stratum below the point of rotation"
        middle = step((top + bottom) / 2, f"z_R{number}", meaning, "m")
        forces.append((bottom - top) * _reversed_pressure(loading, middle, number))
    force = subtotalled(forces, "R", "resistance below the point of rotation", "kN/m")
    meaning = "design resistance below the point of rotation"
    return step(loading.passive_factor * force, "R_d", meaning, "kN/m")
