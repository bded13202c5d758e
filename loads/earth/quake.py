"""The seismic thrust on a wall. EN 1998-5:2004, 7.3.2 and Annex E."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, ClassVar

import numpy as np

from models.core.inputs import Input, derived
from models.core.quantities import Flag, Measure
from models.core.tables import Array
from models.core.units import GRAVITY
from models.core.working import (
    EVERYWHERE,
    Place,
    altered,
    angle_step,
    greatest,
    least,
    step,
    tagged,
    unless_one,
    unless_zero,
)
from models.core.working.scalars import atan, sqrt
from models.geotechnics.approaches import LEAST_ANGLE
from models.geotechnics.soils import Soil, SoilLayer

from ..spectrum import Spectrum
from .coefficients import ACTIVE, Coefficients, coulomb
from .pieces import resultant, retained_pieces, with_tag
from .pressure import Pressure, straight

Coefficient = Annotated[float, Measure("a fraction of g", "", 0, 1)]
Angles = Callable[[SoilLayer], tuple[float, float]]
"""φ and δ of a layer, in rad."""


@dataclass(frozen=True)
class Site:
    """The bridge's seismic action, as a ground work takes it."""

    spectrum: Spectrum
    r: float = 1.0
    """Of EN 1998-5:2004, Table 7.1."""
    share: float = 1.0
    """Of the acceleration: a half on slip circles, Eq. (4.1)."""

    def times(self, factor: float) -> "Site":
        """A factor of r gives the acceleration of the ground again."""
        if factor == self.r:
            return replace(self, r=1.0)
        return replace(self, share=factor * self.share)

    def coefficients(self, at: Place) -> dict[str, float]:
        """kh and kv. EN 1998-5:2004, Eqs. (7.1) to (7.3)."""
        spectrum = at.inputs(self.spectrum, "seismic")
        r = at.given(self.r, "r", "factor for the wall's movement", source="retaining_walls.r")
        kh = self.share * over_gravity(at, spectrum.ag * spectrum.S) / unless_one(r)
        clause = "EN 1998-5 7.3.2.2" if self.share == 1 else "EN 1998-5 4.1.3.3"
        kh = step(kh if kh <= 1 else least(kh, 1), *Quake.notation["kh"], clause=clause)
        kv = kh * (0.5 if spectrum.spectrum_type == 1 else 0.33)
        meaning = f"vertical seismic coefficient, for a spectrum of type {spectrum.spectrum_type}"
        return {"kh": kh, "kv": step(kv, "k_v", meaning, clause=clause)}


def over_gravity(at: Place, acceleration: float) -> float:
    """An acceleration in m/s², as a fraction of g."""
    return acceleration / at.given(GRAVITY, "g", "gravity", "m/s²", source="a constant")


class Quake(Input):
    """The seismic coefficients of a wall or a slope, for EN 1998-5."""

    notation: ClassVar = {
        "kh": ("k_h", "horizontal seismic coefficient"),
        "kv": ("k_v", "vertical seismic coefficient"),
    }

    kh: Coefficient
    """Horizontal acceleration over g."""
    kv: Coefficient = derived(lambda f: 0.5 * f["kh"])
    """Vertical acceleration over g, tried upwards and downwards; by default half of `kh`."""
    pervious: Flag = False
    """Whether the water moves freely in the soil, and so adds its own dynamic pressure."""

    @cached_property
    def site(self) -> Site | None:
        """What its coefficients follow from, unless they are typed."""
        return None

    @classmethod
    def of(cls, spectrum: Spectrum, r: float) -> "Quake":
        """With the factor r of Table 7.1, which allows for the wall's movement."""
        return cls._on(Site(spectrum, r=r))

    @classmethod
    def _on(cls, site: Site) -> "Quake":
        coefficients = site.coefficients(EVERYWHERE)
        quake = cls(kh=coefficients["kh"], kv=coefficients["kv"])
        vars(quake)["site"] = site
        return quake

    def given(self, at: Place, *, source: str) -> "Quake":
        """With terms for its coefficients: the formulas of its site, or else from `source`."""
        if not at.shown:
            return self
        if self.site:
            return altered(self, **self.site.coefficients(at))
        kh = at.given(self.kh, *self.notation["kh"], source=source)
        if "kv" not in self.model_fields_set:
            source += ", by default half of kh"
        return altered(self, kh=kh, kv=at.given(self.kv, *self.notation["kv"], source=source))

    def times(self, factor: float) -> "Quake":
        """With both accelerations scaled, up to g."""
        if self.site:
            return self._on(self.site.times(factor))
        return self.replace(kh=min(factor * self.kh, 1), kv=min(factor * self.kv, 1))

    def gravity(self, up: bool) -> float:
        """The factor on weights, with the vertical inertia upwards or downwards."""
        return 1 - self.kv if up else 1 + self.kv


MOST_WALL_FRICTION = 2 / 3
"""δ over φ of the active thrust in an earthquake. EN 1998-5:2004, 7.3.2.3(6)."""


def westergaard(kh: float, gamma_water: float, depth: float) -> tuple[float, float]:
    """The dynamic force of water in kN/m, and its height above the bottom of that water in m.

    EN 1998-5:2004, E.7 and E.8.
    """
    force = 7 / 12 * kh * gamma_water * depth**2
    force = step(force, "E_wd", "hydrodynamic force", "kN/m", clause="EN 1998-5 E.7")
    return force, 0.4 * depth


def westergaard_pressures(kh: float, gamma_water: float, depth: float) -> Array:
    """In kPa, at the top and the bottom of the trapezium with Westergaard's force and lever."""
    force, _ = westergaard(kh, gamma_water, depth)
    return force / depth * np.array([0.4, 1.6])


def dynamic_water(kh: float, gamma_water: float, top: float, bottom: float) -> list[Pressure]:
    """The trapezium with Westergaard's force and lever, if there is water between two depths."""
    if bottom <= top:
        return []
    return [straight(np.array([top, bottom]), westergaard_pressures(kh, gamma_water, bottom - top))]


def pore_water(quake: Quake, soil: Soil, *, front: float, toe: float) -> list[Pressure]:
    """What the free water in pervious ground adds on an embedded wall, towards the pit.

    It pushes behind, and pulls in front from the depth `front` down. EN 1998-5:2004, E.7.
    """
    tops = (max(soil.water, 0), front) if quake.pervious else ()
    return [p for top in tops for p in dynamic_water(quake.kh, soil.gamma_water, top, toe)]


def shaken_coefficients(
    soil: Soil,
    depth: float,
    quake: Quake,
    *,
    up: bool,
    sign: int,
    phi: float,
    delta: float = 0.0,
    beta: float = 0.0,
    eta: float = 0.0,
    clay_ratio: float = math.inf,
) -> tuple[Coefficients, bool]:
    """Mononobe and Okabe's at a depth, times 1 ± kv; and whether the ground itself slides.

    EN 1998-5:2004, E.4 to E.7. Their wedge needs friction. Without any, the worst wedge of
    undrained clay adds 2·kh/(1 + √(1 − kh·σv/(2·cu))) to the coefficient.

    Args:
        clay_ratio: σv/cu at the foot of the wall. Where the root has no value the clay itself
            slides, and the increase is that on a rigid wall, E.9.
    """
    layer, gravity, kh = soil.layer_at(depth), quake.gravity(up), quake.kh
    if depth > soil.water:
        moving = (layer.gamma if quake.pervious else layer.gamma_sat) or 0
        kh = kh * moving / ((layer.gamma_sat or 0) - soil.gamma_water)
    if phi <= LEAST_ANGLE:
        K = coulomb(sign, phi, delta, beta, eta)
        mobilised = quake.kh * clay_ratio / 2 if quake.kh else 0.0
        factor = gravity + sign * 2 * kh / (1 + sqrt(greatest(1 - mobilised, 0)))
        factor = step(factor, "K_uE", "coefficient of undrained clay in the earthquake")
        slides = mobilised > 1
    else:
        theta = atan(kh / gravity) if gravity and kh else math.atan2(kh, gravity)
        theta = angle_step(theta, "theta", "seismic angle", clause="EN 1998-5 E.5 to E.7")
        K = coulomb(sign, phi, delta, beta, eta, theta)
        factor = gravity
        slides = theta + sign * beta > phi
    return replace(K, weight=factor * K.weight, surcharge=factor * K.surcharge), slides


@dataclass(frozen=True)
class SeismicThrust:
    """What the earthquake adds to the static thrust, per metre, and its height above the base."""

    horizontal: float
    downward: float
    moment: float
    K: float
    unbounded: bool
    """Whether the ground itself would slide, so that K is only the standard's bound."""
    of_soil: float
    """The part of `horizontal` that is not from the free water in its pores."""


def seismic_thrust(
    soil: Soil,
    height: float,
    angles: Angles,
    beta: float,
    eta: float,
    quake: Quake,
    up: bool,
    sign: int = ACTIVE,
    surcharge: float = 0.0,
    gamma_cu: float = 1.0,
) -> SeismicThrust:
    """By Mononobe and Okabe, without cohesion. The increase acts at half the height.

    The surcharge, in kPa, is a mass that is shaken with the wedge under it. Cohesion only limits
    the wedge in undrained clay, whose cu is divided by `gamma_cu`.
    """
    slides, stress = [], soil.total_stress_at(height) + surcharge

    def shaken(layer: SoilLayer, depth: float) -> tuple[Coefficients, float]:
        phi, delta = angles(layer)
        K, unbounded = shaken_coefficients(
            soil,
            depth,
            quake,
            up=up,
            sign=sign,
            phi=phi,
            delta=delta,
            beta=beta if phi > LEAST_ANGLE else 0.0,
            eta=eta,
            clay_ratio=stress * gamma_cu / layer.cu if layer.cu else math.inf,
        )
        slides.append(unbounded)
        return with_tag(K, "E", "in the earthquake"), 0.0

    def static(layer: SoilLayer, _: float) -> tuple[Coefficients, float]:
        phi, delta = angles(layer)
        K = coulomb(sign, phi, delta, beta if phi > LEAST_ANGLE else 0.0, eta)
        return with_tag(K, "st", "static"), 0.0

    clause = "EN 1998-5 7.3.2.3"
    moved, still = (
        resultant(
            retained_pieces(soil, height, law, surcharge, name=name),
            depth=height,
            name=name,
            what=f"the {state} pressure without cohesion",
            clause=clause,
        )
        for law, name, state in ((shaken, "E", "seismic"), (static, "st", "static"))
    )
    added = moved.force - still.force
    added = step(added, "Delta_P_E", "seismic increase of the thrust", "kN/m", clause=clause)
    wet = min(max(height - soil.water, 0), height) if quake.pervious else 0.0
    water, lever = westergaard(quake.kh, soil.gamma_water, wet)
    water = unless_zero(tagged(water, "p", "of the water in the pores"))
    return SeismicThrust(
        horizontal=added + sign * water,
        downward=moved.downward - still.downward,
        moment=added * height / 2 + unless_zero(sign * water * lever),
        K=shaken(soil.layer_at(0), 0)[0].K / max(quake.gravity(up), 1e-9),
        unbounded=any(slides),
        of_soil=added,
    )
