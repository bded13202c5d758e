"""Confined cores, by Mander's model as given in EN 1998-2:2005, Annex E."""

import math
from collections import Counter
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
from ..core.working import EVERYWHERE, Place, greatest, step
from ..materials import Concrete, MeanStrength, Steel, SteelRef
from .bars import bar_area
from .shapes import box, disc
from .shear_links import HoopSpacing

_EFFECTIVENESS = "EN 1998-1 5.4.3.2.2(8)"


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
            side = self._sides(at)[1 - axis]
            return ((self.legs_y, self.legs_z)[axis] or 0) / (self.hoop_spacing * side)
        return 4 * bar_area(self.hoop_diameter or 0) / ((self.diameter or 0) * self.hoop_spacing)

    @property
    def polygon(self) -> BaseGeometry:
        return box(self.size, self.centre) if self.size else disc(self.diameter or 0, self.centre)

    def _sides(self, at: Place) -> list[float]:
        """Of a rectangular core, along y and along z."""
        return [
            at.given(
                side,
                f"b_o_{axis}",
                f"side of the core along {axis}",
                "m",
                source="size of the core",
            )
            for axis, side in zip("yz", self.size or (), strict=False)
        ]

    def _squared_gaps(self, at: Place) -> float:
        """Σb_i² in m², round the whole perimeter. Equal gaps of a side are counted together."""
        squares = []
        for axis, gaps, side in zip("yz", (self.gaps_y, self.gaps_z), self._sides(at), strict=True):
            if not gaps:
                squares.append(side**2)
            for number, (gap, count) in enumerate(Counter(gaps).items(), start=1):
                meaning = f"gap between tied bars along {axis}"
                b = at.given(
                    gap, f"b_{axis}_{number}", meaning, "m", source=f"gaps_{axis} of the core"
                )
                squares.append(count * b**2 if count > 1 else b**2)
        meaning = "sum of the squared gaps round the core"
        total = 2 * sum(squares[1:], squares[0])
        return step(total, "Sigma_b2", meaning, "m²", clause=_EFFECTIVENESS)

    def confined_in_plan(self, at: Place = EVERYWHERE) -> float:
        """αn. EN 1998-1:2004, 5.4.3.2.2(8)."""
        meaning = "part of the core that is confined in plan"
        if not self.closed:
            return at.given(0.0, "alpha_n", meaning, source="the hoops are not closed")
        if not self.size:
            return at.given(1.0, "alpha_n", meaning, source=f"{_EFFECTIVENESS}, circular core")
        y, z = self._sides(at)
        share = greatest(1 - self._squared_gaps(at) / (6 * y * z), 0)
        return step(share, "alpha_n", meaning, clause=_EFFECTIVENESS)

    def confined_between_hoops(self, at: Place = EVERYWHERE) -> float:
        """αs. EN 1998-1:2004, 5.4.3.2.2(8)."""

        def across(width: float) -> float:
            return greatest(1 - self.hoop_spacing / (2 * width), 0)

        if self.size:
            y, z = self._sides(at)
            share = across(y) * across(z)
        else:
            share = across(self.diameter or 0)
            share = share if self.spiral else share**2
        between = "the turns of the spiral" if self.spiral else "hoops"
        meaning = f"part of the core that is confined between {between}"
        return step(share, "alpha_s", meaning, clause=_EFFECTIVENESS)

    def confinement(self, concrete: Concrete, steel: Steel) -> Confinement:
        """The confined properties, with hoops of `steel` unless the core names its own."""
        steel = self.steel or steel
        alpha_n, alpha_s = self.confined_in_plan(), self.confined_between_hoops()
        rho_s = 2 * math.sqrt(self.ratio(0) * self.ratio(1)) if self.size else self.ratio(0)
        rho_s = rho_s * self.closed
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
