"""The seismic thrust on a wall. EN 1998-5:2004, 7.3.2 and Annex E."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated

from models.inputs import Input, derived
from models.quantities import Flag, Measure
from models.soils import Soil, SoilLayer
from models.units import GRAVITY

from ..spectrum import Spectrum
from .coefficients import ACTIVE, Coefficients, coulomb
from .pressure import retained

Coefficient = Annotated[float, Measure("a fraction of g", "", 0, 1)]
Angles = Callable[[SoilLayer], tuple[float, float]]
"""φ and δ of a layer, in rad."""


class Quake(Input):
    """The seismic coefficients of a wall, for EN 1998-5, Annex E."""

    kh: Coefficient
    """Horizontal acceleration over g."""
    kv: Coefficient = derived(lambda f: 0.5 * f["kh"])
    """Vertical acceleration over g, tried upwards and downwards; by default half of `kh`."""
    pervious: Flag = False
    """Whether the water moves freely in the soil, and so adds its own dynamic pressure."""

    @classmethod
    def of(cls, spectrum: Spectrum, r: float) -> "Quake":
        """With the factor r of Table 7.1, which allows for the wall's movement."""
        kh = min(spectrum.ag * spectrum.S / GRAVITY / r, 1)
        return cls(kh=kh, kv=kh * (0.5 if spectrum.spectrum_type == 1 else 0.33))


@dataclass(frozen=True)
class SeismicThrust:
    """What the earthquake adds to the static thrust, per metre, and its height above the base."""

    horizontal: float
    downward: float
    moment: float
    K: float
    unbounded: bool
    """Whether the ground itself would slide, so that K is only the standard's bound."""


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
) -> SeismicThrust:
    """By Mononobe and Okabe, without cohesion. The increase acts at half the height.

    The surcharge, in kPa, is a mass that is shaken with the wedge under it.
    """
    gravity, slides = 1 + quake.kv * (-1 if up else 1), []

    def law(layer: SoilLayer, depth: float, shaken: bool = True) -> tuple[Coefficients, float]:
        (phi, delta), heavier = angles(layer), 1.0
        if depth > soil.water:
            moving = (layer.gamma if quake.pervious else layer.gamma_sat) or 0
            heavier = moving / ((layer.gamma_sat or 0) - soil.gamma_water)
        theta = math.atan2(heavier * quake.kh, gravity) * shaken
        slides.append(theta + sign * beta > phi)
        K = coulomb(sign, phi, delta, beta, eta, theta)
        factor = gravity if shaken else 1
        return replace(K, weight=factor * K.weight, surcharge=factor * K.surcharge), 0.0

    moved = retained(soil, height, law, surcharge)
    still = retained(soil, height, lambda s, z: law(s, z, False), surcharge)
    added, wet = moved.force - still.force, min(max(height - soil.water, 0), height)
    water = sign * 7 / 12 * quake.kh * soil.gamma_water * wet**2 * quake.pervious
    K = law(soil.layer_at(0), 0)[0].K / gravity
    moment = added * height / 2 + water * 0.4 * wet
    return SeismicThrust(added + water, moved.downward - still.downward, moment, K, any(slides))
