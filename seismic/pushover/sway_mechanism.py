"""The corners of the capacity curve of a pier that sways by itself."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from models.core.tables import Array
from models.core.working import Place, greatest, least, step, tagged
from models.opensees.push import STRENGTH_LOSS

from ..hinges.hinge import Hinge

_BUCKLED = 1e-3  # Of its yield displacement: where the curve of a pier that buckles ends.
_STATICS = "statics of the pier"


class Corners(NamedTuple):
    """Of the force at the top in kN against its movement in m."""

    shear: float
    """In one column at yield."""
    d_y: float
    d_u: float
    """At which the hinge fails."""
    points: tuple[tuple[float, float], ...]
    """The movement and the force at each corner after the origin."""
    end: str | None
    """Why it stops; None if the hinge fails."""

    @property
    def curve(self) -> Array:
        """The movements and the forces, from the origin."""
        return np.array([(0.0, 0.0), *self.points]).T


@dataclass(frozen=True, eq=False, kw_only=True)
class SwayMechanism:
    """A pier that turns about one hinge, in kN and m."""

    height: float
    columns: int
    level: float
    """Of the hinge above the base."""
    hinge: Hinge
    base: Hinge
    moment_ratio: float
    """The moment at the base over that at the hinge."""
    zoned_flexibility: float
    """Of one column with the secant stiffness of each of its zones, in m/kN."""
    ground: float
    """The movement of the top per unit force from the foundation, in m/kN."""
    spring: float
    """The stiffness of the bearings, in kN/m."""
    grip: float | None
    """The friction of bearings that are not anchored."""
    weight: float
    """That moves with the top. It is zero in a first-order analysis."""

    def _restraint(self, at: Place, d: float) -> float:
        """The force with which the bearings' rubber holds a top that has moved by d."""
        if not self.spring:
            return 0.0
        force = d * at.given(self.spring, "k_b", "bearing stiffness", "kN/m", source="bearings")
        if self.grip is None:
            return force
        source = "bearings.friction times their permanent load"
        grip = at.given(self.grip, "F_mu", "force at which the bearings slip", "kN", source=source)
        held: float = least(force, grip)
        return held

    def _yield(self, at: Place, hinge: Hinge, H: float, n: float) -> tuple[float, float]:
        """The shear in one column and the movement of the top, when the hinge yields."""
        if self.level == 0:
            shear = hinge.M_y / hinge.shear_span
            shear = step(shear, "V_y", "shear in a column at yield", "kN", clause=_STATICS)
            bent = hinge.theta_y * H
        else:
            meaning, source = "moment at the base over that at the hinge", "the forces m·Φ"
            ratio = at.given(self.moment_ratio, "r_M", meaning, source=source)
            shear = (
                hinge.M_y * ratio / tagged(self.base.shown_at(at).shear_span, "0", "of the base")
            )
            shear = step(shear, "V_y", "shear in a column at yield", "kN", clause=_STATICS)
            meaning, source = "flexibility of a column", "the secant stiffness of its zones"
            bent = shear * at.given(self.zoned_flexibility, "c_p", meaning, "m/kN", source=source)
        if self.ground:
            meaning, source = "flexibility of the foundation at the top", "its springs"
            bent += n * shear * at.given(self.ground, "c_f", meaning, "m/kN", source=source)
        return shear, step(bent, "d_y", "movement of the top at yield", "m", clause=_STATICS)

    def corners(self, at: Place) -> Corners:
        """Like a pushover, the curve ends if P-Δ takes half of the peak."""
        named, hinge = partial(step, clause=_STATICS), self.hinge.shown_at(at)
        H = arm = at.given(self.height, "H", "height of the pier", "m", source="pier.height")
        if self.level:
            arm = H - at.given(self.level, "z_h", "height of the hinge", "m", source="pier.zones")
        n, W = 1.0, 0.0
        if self.columns > 1:
            n = at.given(self.columns, "n", "number of columns", source="pier.columns")
        if self.weight:
            source = "the load on the bearings, and Σ m·g·Φ of the pier"
            W = at.given(self.weight, "W", "weight that moves with the top", "kN", source=source)

        def p_delta(d: float, lever: float) -> float:
            return W * d / lever if W else 0.0

        shear, d_y = self._yield(at, hinge, H, n)
        d_u = d_y + (hinge.theta_u - hinge.theta_y) * arm
        d_u = named(d_u, "d_u", "movement of the top at failure of the hinge", "m")
        first_order = n * shear + self._restraint(at, d_y)
        F_y = named(first_order - p_delta(d_y, H), "F_top", "force at the top at yield", "kN")
        corners = partial(Corners, shear, d_y, d_u)
        if F_y <= _BUCKLED * first_order:
            meaning = "nominal end of the curve of a pier that buckles"
            d_end = named(_BUCKLED * d_y, "d_end", meaning, "m", after=[F_y])
            return corners(((d_end, _BUCKLED * first_order),), STRENGTH_LOSS)
        gained = self._restraint(at, d_u) - self._restraint(at, d_y)
        lost = greatest(p_delta(d_u - d_y, arm) - gained, 0.0)
        lost = named(lost, "Delta_F", "force lost to second order up to failure", "kN")
        if lost <= F_y / 2:
            return corners(((d_y, F_y), (d_u, F_y - lost)), None)
        d_end = d_y + (d_u - d_y) * F_y / 2 / lost
        d_end = named(d_end, "d_end", "movement at which half the strength is lost", "m")
        return corners(((d_y, F_y), (d_end, F_y / 2)), STRENGTH_LOSS)
