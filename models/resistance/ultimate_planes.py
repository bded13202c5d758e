"""The planes of strain at which any section fails under N and two moments. EN 1992-1-1, 6.1."""

from typing import NamedTuple

import numpy as np

from ..codes.eurocode import Eurocode
from ..core.roots import bracketed_roots
from ..core.tables import Array
from ..core.units import MPA
from ..sections.section import Section
from ..sections.shapes import edges
from .bending import design_law, design_stress, ultimate_curvature

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2
_IMBALANCE = 1e-8
"""The axial force that may stay out of balance, over the range from pure tension to squashing."""
_OVER_CONCRETE = (0, 1, 3)
"""The axes of `Stresses.push` other than that of the planes."""


class Stresses(NamedTuple):
    """On each plane, in MN and m, with compression positive.

    u runs from the gross centroid towards the compressed edge, and v along the neutral axis.
    """

    push: Array
    """On strips of concrete that reach from v = 0 to an edge, which lies at `u` and `v`."""
    u: Array
    v: Array
    thickness: Array
    """Of each strip, signed by the direction of its edge."""
    bars: Array
    """The force in each bar."""

    @property
    def concrete(self) -> Array:
        return np.asarray(self.push.sum(axis=_OVER_CONCRETE))

    @property
    def compressed_area(self) -> Array:
        return np.asarray((self.v * self.thickness).sum(axis=_OVER_CONCRETE))


class UltimatePlanes:
    """One for each of so many angles of the neutral axis, whose depth x in m is left open.

    `anchored` is the fraction of fyd that the bars can develop.
    """

    def __init__(self, section: Section, code: Eurocode, *, count: int, anchored: float) -> None:
        assert section.shape is not None
        assert section.moments is not None
        assert section.steel is not None
        self.concrete, self.Es, self.areas = section.concrete, section.steel.E, section.bar_areas
        self.fcd, self.fyd = code.fcd(section.concrete), anchored * code.fyd(section.steel)
        # Angles that are even on a section scaled to a square give even points on the curve.
        angle = 2 * np.pi * np.arange(count) / count
        sizes = np.ptp(np.reshape(section.shape.bounds, (2, 2)), axis=0)
        normal = np.column_stack([np.cos(angle), np.sin(angle)]) / sizes
        self.normal = normal / np.hypot(*normal.T)[:, None]
        self.tangent = self.normal[:, ::-1] * (1, -1)
        centre = np.array([section.moments.y, section.moments.z])
        (self.u0, self.v0), (self.u1, v1), (self.u_bars, self.v_bars) = (
            (self.normal @ (points - centre).T, self.tangent @ (points - centre).T)
            for points in (*edges(section.shape), np.array(section.bar_layout)[:, :2])
        )
        self.top, self.height = self.u0.max(axis=1), np.ptp(self.u0, axis=1)
        rises = np.abs(self.u1 - self.u0) > 1e-9
        self.lean = np.where(rises, v1 - self.v0, 0) / np.where(rises, self.u1 - self.u0, 1)

    def curvature(self, x: Array) -> Array:
        return ultimate_curvature(x, self.height, self.concrete)

    def stresses(self, x: Array) -> Stresses:
        """Green's theorem along each edge, over the parabola and over the plateau."""
        curvature, axis, top = self.curvature(x), self.top - x, self.top
        plateau = np.minimum(axis + design_law(self.concrete)[0] / curvature, top)
        limits = np.array([axis, plateau, top])[:, :, None]
        a, b = (np.clip(u, limits[:2], limits[1:]) for u in (self.u0, self.u1))
        u = a + (b - a) * _POINTS[:, None, None, None]
        v = self.v0 + self.lean * (u - self.u0)
        thickness = (b - a) * _WEIGHTS[:, None, None, None]
        push = design_stress(curvature[:, None] * (u - axis[:, None]), self.concrete, self.fcd) * v
        push *= thickness
        elastic = self.Es * curvature[:, None] * (self.u_bars - axis[:, None])
        return Stresses(push, u, v, thickness, self.areas * np.clip(elastic, -self.fyd, self.fyd))

    def neutral_axes(self, N: float) -> Array | None:
        """The x of each plane under N in kN, or None if N alone is more than the section takes."""

        def depth(fraction: Array) -> Array:
            return np.asarray(self.height * fraction / (1 - fraction))

        def excess(fraction: Array) -> Array:
            stresses = self.stresses(depth(fraction))
            return np.asarray(MPA * (stresses.concrete + stresses.bars.sum(axis=1)) - N)

        low, high = np.full_like(self.top, 1e-7), np.full_like(self.top, 1 - 1e-7)
        below, above = excess(low), excess(high)
        if below.max() >= 0 or above.min() <= 0:
            return None
        fraction = bracketed_roots(
            excess,
            low,
            high,
            at_ends=(below, above),
            residual=_IMBALANCE * (above - below).max(),
            what="The neutral axis of a section",
        )
        return depth(fraction)

    def _about_axes(self, Mu: Array, Mv: Array) -> Array:
        return np.asarray(MPA * (Mu * self.normal.T + Mv * self.tangent.T))

    def concrete_moments(self, stresses: Stresses) -> Array:
        """(2, planes): ΣF·y and ΣF·z in kNm."""
        Mu = (stresses.push * stresses.u).sum(axis=_OVER_CONCRETE)
        Mv = (stresses.push * stresses.v / 2).sum(axis=_OVER_CONCRETE)
        return self._about_axes(Mu, Mv)

    def bar_moments(self, forces: Array) -> Array:
        """(2, planes): ΣF·y and ΣF·z in kNm, of forces in MN."""
        Mu = (forces * self.u_bars).sum(axis=1)
        Mv = (forces * self.v_bars).sum(axis=1)
        return self._about_axes(Mu, Mv)
