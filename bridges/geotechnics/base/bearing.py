"""The bearing resistance under a shallow base, or of a lower layer. EN 1997-1:2004, Annex D."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.core.tables import Array, Mask
from models.core.working import angle_step, least, named, step, tagged, unless_zero
from models.geotechnics.bearing_capacity import drained_bearing, undrained_bearing

from .loaded import LIFTED, OUTSIDE, LoadedBase
from .resultants import Resultants
from .shape import Base

_LEAST_FORCE = 1e-9  # kN
_LEAST_LENGTH = 1e-9  # m
_LEAST_AREA = 1e-12  # m²

_Terms = dict[str, Array | float]


class Bearing(NamedTuple):
    """In kN and m. Each array is (combinations,)."""

    demand: Array
    resistance: Array
    reason: Array
    """Why there is no resistance; empty where there is one."""
    forces: _Terms
    terms: _Terms
    """The effective sizes and the terms of Annex D. They mean something only where it `stands`."""
    stands: Mask


class _EffectiveBase(NamedTuple):
    """The part of a plane that is centred on the load, with the forces on it in kN."""

    V: Array
    H: Array
    ex: Array
    ey: Array
    B: Array
    L: Array
    area: Array
    narrow_along_x: Mask


@dataclass(frozen=True, eq=False, kw_only=True)
class BearingPlane:
    """A base's own underside, or the top of a lower layer that its load has spread onto."""

    loaded: LoadedBase
    plane: Base
    undrained: bool

    @property
    def _below(self) -> float:
        """The depth of the plane under the base, in m."""
        return unless_zero(self.plane.depth - self.loaded.base.depth)

    def _overburden(self, depth: float, symbol: str, where: str) -> float:
        soil = self.plane.soil
        if self.undrained:
            return step(soil.total_stress_at(depth), symbol, f"total overburden {where}", "kPa")
        stress = soil.effective_stress_at(depth)
        return step(stress, f"{symbol}_prime", f"effective overburden {where}", "kPa")

    @property
    def _q(self) -> float:
        where = "on the lower layer" if self._below else "beside the base"
        return self._overburden(self.plane.depth, "q", where)

    def _load(self, forces: Resultants) -> Array:
        """On the base. The undrained resistance holds the water's pressure, so the load must."""
        if not self.undrained or not np.any(forces.buoyancy):
            return forces.V
        meaning = "vertical force in total stress, without the uplift"
        return step(forces.V + forces.buoyancy, f"V_tot_{forces.subscript}", meaning, forces.unit)

    def _ground_above(self, load: Array) -> Array | float:
        """In kN: all that stands on the spread area, also the ground and water beside the base."""
        if not self._below:
            return 0.0
        base = self.loaded.base
        on_base = base.area * self._overburden(base.depth, "q_0", "beside the base")
        weight = tagged(self.plane.area, "z", "spread") * self._q - unless_zero(on_base)
        meaning = "weight of the ground on the spread area"
        return np.where(load > 0, step(weight, "W_z", meaning, base.unit("kN")), 0.0)

    def _resolved(self, forces: Resultants, tilt: float) -> tuple[Array, Array]:
        load = self._load(forces)
        if self._below:
            load = load + self._ground_above(load)
            meaning = "vertical force on the lower layer"
            load = step(load, f"V_z_{forces.subscript}", meaning, forces.unit)
        return forces.resolved(load, tilt=tilt)

    def _effective(self, tilt: float) -> _EffectiveBase:
        forces = self.loaded.shaping
        V, H = self._resolved(forces, tilt)
        ex, ey = forces.eccentricities(V, below=self._below)
        along_x, along_y, area = self.plane.effective(ex, ey)
        B, L = along_x, along_y
        if not self.plane.is_strip:
            B = step(np.minimum(along_x, along_y), "B_prime", "effective width", "m")
            L = np.maximum(np.maximum(along_x, along_y), _LEAST_LENGTH)
            L = step(L, "L_prime", "effective length", "m")
        return _EffectiveBase(
            V=V, H=H, ex=ex, ey=ey, B=B, L=L, area=area, narrow_along_x=along_x <= along_y
        )

    def _area_of_forces(self, effective: _EffectiveBase) -> Array:
        return np.maximum(effective.area, _LEAST_AREA)

    def _undrained_terms(self, effective: _EffectiveBase) -> _Terms:
        """D.3."""
        plane = self.plane
        _, cu = self.loaded.factors.strength(plane.soil.layer_at(plane.depth), short_term=True)
        terms = undrained_bearing(
            cu=cu,
            q=self._q,
            ratio=effective.B / effective.L,
            shear=effective.H / self._area_of_forces(effective),
            tilt=plane.tilt,
        )
        return terms | {"cu": cu}

    def _angle_of_H(self, effective: _EffectiveBase) -> Array:
        """From the direction of B′, in rad.

        Without H it is zero: what a tilt leaves along the base then acts across it, which is worse.
        """
        forces = self.loaded.shaping
        if self.plane.circular:  # The lens is narrowest along the eccentricity.
            angle = np.arctan2(effective.ey, effective.ex) - np.arctan2(forces.Hy, forces.Hx)
            along_B = forces.H * np.cos(angle)
            along_L = forces.H * np.sin(angle)
        else:
            along_B = np.where(effective.narrow_along_x, forces.Hx, forces.Hy)
            along_L = np.where(effective.narrow_along_x, forces.Hy, forces.Hx)
        angle = unless_zero(np.arctan2(np.abs(along_L), np.abs(along_B)))
        meaning = "angle between the horizontal force and the effective width"
        return angle_step(angle, "theta_B", meaning, clause="EN 1997-1 D.4")  # type: ignore[return-value]

    def _drained_terms(self, effective: _EffectiveBase) -> _Terms:
        """D.4, with the inertia of the soil by EN 1998-5:2004, 5.4.1.1(8)."""
        plane = self.plane
        layer = plane.soil.layer_at(plane.depth)
        phi, c = self.loaded.factors.strength(layer)
        gamma = plane.soil.mean_unit_weight(plane.depth, least(*plane.size))
        meaning = "effective unit weight, over a depth as great as the width"
        terms = drained_bearing(
            strength=(phi, c),
            q=self._q,
            gamma=named(gamma, "gamma_prime", meaning, "kN/m³"),
            sizes=(effective.B, effective.L),
            pressures=(effective.V, effective.H, self._angle_of_H(effective)),
            area=self._area_of_forces(effective),
            tilt=plane.tilt,
            # Clay is undrained in an earthquake, and loses little.
            kh=self.loaded.kh if layer.cu is None else 0.0,
        )
        return {"phi": math.degrees(phi), "c": c, **terms}

    def _why_it_slips(self, terms: _Terms) -> str:
        if self.undrained:
            return "H is more than the undrained base can take, A′·cu."
        if terms.get("zq") == 0:
            return "The ground itself slides in the earthquake."
        return "The load is too inclined."

    def _cancelled(self) -> Array | float:
        """The soil above a lower layer is both load and overburden. What it weighs beyond the load
        is taken off both sides, or a deep layer would seem fully used by its own overburden."""
        if not self._below:
            return 0.0
        load = self._load(self.loaded.design)
        excess = unless_zero(np.maximum(self._ground_above(load) - np.abs(load), 0))
        meaning = "weight of the ground beyond the load, taken off both sides"
        return step(excess, "Delta_W", meaning, self.loaded.design.unit)

    def bearing(self, *, tilt: float) -> Bearing:
        """The design load and resistance of each combination. EN 1997-1:2004, 6.5.2.

        Args:
            tilt: Of the plane in rad, positive if it falls in the direction of H.
        """
        design, gamma_R = self.loaded.design, self.loaded.factors.bearing
        effective = self._effective(tilt)
        terms = (self._undrained_terms if self.undrained else self._drained_terms)(effective)
        V, H = self._resolved(design, tilt)
        pressed = (V > 0) & (effective.V > 0)
        stands = pressed & (effective.area > 0)
        cancelled = self._cancelled()
        unfactored = effective.area * terms["q_ult"]
        if self._below:
            unfactored = np.maximum(unfactored - cancelled, 0)
        resistance = np.where(stands, unfactored / gamma_R, 0.0)
        reason = np.select(
            [~pressed, ~stands, resistance <= 0],
            [LIFTED, OUTSIDE, self._why_it_slips(terms)],
            default="",
        )
        deciding = [effective.V, effective.area] if np.all(pressed) else [effective.V]
        demand = np.maximum(np.abs(V) - cancelled, _LEAST_FORCE)
        return Bearing(
            demand=step(demand, "V_Ed", "design load normal to the base", design.unit),
            resistance=step(
                resistance, "R_d", "design bearing resistance", design.unit, after=deciding
            ),
            reason=reason,
            forces={"V": V, "H": H, "M": np.hypot(design.Mx, design.My)},
            terms={
                "e": np.hypot(effective.ex, effective.ey),
                "B_eff": effective.B,
                "L_eff": effective.L,
                **terms,
                "q_Rd": terms["q_ult"] / gamma_R,
            },
            stands=stands,
        )
