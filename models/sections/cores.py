"""Confined cores, by Mander's model as given in EN 1998-2:2005, Annex E."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from shapely.geometry.base import BaseGeometry

from ..core.errors import Problem
from ..core.inputs import Input
from ..core.quantities import (
    BarDiameter,
    ConcreteStrain,
    Count,
    Flag,
    Modulus,
    Point,
    Size,
    SteelArea,
)
from ..core.working import EVERYWHERE, Place
from ..materials import Concrete, MeanStrength, Steel, SteelRef
from .bars import bar_area
from .shapes import box, disc
from .shear_links import HoopSpacing


def confinement_factor(sigma_e: float, fcm: float) -> float:
    """λc, the confined over the unconfined strength, for an effective confining stress in MPa.

    EN 1998-2:2005, E.2.1.
    """
    return 2.254 * math.sqrt(1 + 7.94 * sigma_e / fcm) - 2 * sigma_e / fcm - 1.254


@dataclass(frozen=True)
class Confinement:
    """The concrete of a core. Stresses are in MPa."""

    alpha_n: float
    alpha_s: float
    rho_s: float
    sigma_e: float
    fcm: float
    eps_c1: float
    eps_cu: float
    E: float


class Core(Input):
    """Concrete inside hoops, measured to their centre line.

    A rectangular core has `size`, `legs_y`, `legs_z`, `gaps_y` and `gaps_z`.
    A circular one has `diameter` and `hoop_diameter`.
    """

    notation: ClassVar = {
        "hoop_spacing": ("s_L", "spacing of the hoops"),
        "legs_y": ("A_sw_y", "area of the legs along y in one set of hoops"),
        "legs_z": ("A_sw_z", "area of the legs along z in one set of hoops"),
        "diameter": ("D_sp", "diameter of the core"),
        "hoop_diameter": ("phi_h", "diameter of the hoop's bar"),
    }

    centre: Point = (0.0, 0.0)
    """The (y, z) of the middle of the core."""
    hoop_spacing: HoopSpacing
    """Between sets of hoops along the member, or the pitch of a spiral."""
    size: tuple[Size, Size] | None = None
    """The sides of a rectangular core, along y and along z."""
    legs_y: SteelArea | None = None
    """Area of all legs that run along y, in one set of hoops."""
    legs_z: SteelArea | None = None
    """Area of all legs that run along z, in one set of hoops."""
    gaps_y: tuple[Size, ...] | None = None
    """The distances between tied bars on one side that runs along y. By default only the corners
    are tied."""
    gaps_z: tuple[Size, ...] | None = None
    """The distances between tied bars on one side that runs along z. By default only the corners
    are tied."""
    diameter: Size | None = None
    """Of a circular core."""
    hoop_diameter: BarDiameter | None = None
    """Of the bar of a circular hoop. In a rectangle it is optional: that of the thinnest leg, for
    the check of the ties."""
    bars_per_tie: Count | None = None
    """The longitudinal bars that one leg holds against buckling, for the check of the ties. By
    default, as many as lie in the widest gap between tied bars."""
    spiral: Flag = False
    """Whether a circular core has a spiral in place of separate hoops."""
    closed: Flag = True
    """False if the hoops are lapped without 135° hooks: they open, and confine nothing."""
    steel: SteelRef | None = None
    """Of the hoops; by default that of the section."""
    fcm: MeanStrength | None = None
    """Strength of the confined concrete; by default from Mander's model."""
    eps_c1: ConcreteStrain | None = None
    """Strain at the peak stress of the confined concrete; by default from Mander's model."""
    eps_cu: ConcreteStrain | None = None
    """Strain at which the core crushes; by default from EN 1998-2:2005, Annex E."""
    E: Modulus | None = None
    """Modulus of the confined concrete; by default that of the section's concrete."""

    def _problems(self) -> Iterator[Problem]:
        if (self.size is None) == (self.diameter is None):
            yield Problem("", "needs either size, for a rectangle, or diameter, for a circle.")
            return
        shape, needed, foreign = (
            ("rectangular", ["legs_y", "legs_z"], ["spiral"])
            if self.size
            else ("circular", ["hoop_diameter"], ["legs_y", "legs_z", "gaps_y", "gaps_z"])
        )
        for key in needed:
            if getattr(self, key) is None:
                yield Problem(key, f"is missing. Add it: a {shape} core needs it.")
        for key in foreign:
            if getattr(self, key):
                yield Problem(key, f"has no use in a {shape} core. Remove it.")
        for key, side in zip(("gaps_y", "gaps_z"), self.size or (), strict=False):
            gaps = getattr(self, key)
            if gaps is not None and not 0.6 * side <= sum(gaps) <= 1.05 * side:
                yield Problem(
                    key,
                    f"adds up to {sum(gaps):g} m, but that side of the core is {side:g} m long. "
                    "List every gap between tied bars along one side.",
                )

    def ratio(self, axis: int, at: Place = EVERYWHERE) -> float:
        """ρw of the legs that run along y (0) or z (1); of a circle, the volumetric ratio."""
        if self.size:
            meaning = "side of the core across those legs"
            side = at.given(self.size[1 - axis], "b", meaning, "m", source="size of the core")
            return ((self.legs_y, self.legs_z)[axis] or 0) / (self.hoop_spacing * side)
        return 4 * bar_area(self.hoop_diameter or 0) / ((self.diameter or 0) * self.hoop_spacing)

    @property
    def polygon(self) -> BaseGeometry:
        return box(self.size, self.centre) if self.size else disc(self.diameter or 0, self.centre)

    def confinement(self, concrete: Concrete, steel: Steel) -> Confinement:
        """The confined properties, with hoops of `steel` unless the core names its own."""
        steel, s = self.steel or steel, self.hoop_spacing
        if self.size:
            y, z = self.size
            # The gaps are summed round the whole perimeter: EN 1998-1:2004, 5.4.3.2.2(8).
            squares = 2 * sum(b**2 for b in (*(self.gaps_y or [y]), *(self.gaps_z or [z])))
            alpha_n = max(1 - squares / (6 * y * z), 0)
            alpha_s = max(1 - s / (2 * y), 0) * max(1 - s / (2 * z), 0)
            rho_s = 2 * math.sqrt(self.ratio(0) * self.ratio(1))
        else:
            D = self.diameter or 0
            alpha_n, alpha_s = 1.0, max(1 - s / (2 * D), 0) ** (1 if self.spiral else 2)
            rho_s = self.ratio(0)
        alpha_n, rho_s = alpha_n * self.closed, rho_s * self.closed
        sigma_e = alpha_n * alpha_s * rho_s / 2 * steel.fym
        fcm = self.fcm or confinement_factor(sigma_e, concrete.fcm) * concrete.fcm
        return Confinement(
            alpha_n=alpha_n,
            alpha_s=alpha_s,
            rho_s=rho_s,
            sigma_e=sigma_e,
            fcm=fcm,
            eps_c1=self.eps_c1 or concrete.eps_c1 * (1 + 5 * (fcm / concrete.fcm - 1)),
            eps_cu=self.eps_cu or 0.004 + 1.4 * rho_s * steel.fym * steel.eps_su / fcm,
            E=self.E or concrete.E,
        )
