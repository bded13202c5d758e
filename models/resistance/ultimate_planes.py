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


class Stresses(NamedTuple):
    """On each plane, in MN and m, with compression positive.

    u runs from the gross centroid towards the compressed edge, and v along the neutral axis.
    """

    push: Array
    """On strips of concrete that reach from v = 0 to an edge, which lies at `u` and `v`.

    They go by Gauss point, and by compressed piece of an edge.
    """
    u: Array
    v: Array
    thickness: Array
    """Of each strip, signed by the direction of its edge."""
    bars: Array
    """The force in each bar, by plane."""
    plane: np.ndarray
    """That to which each piece of an edge belongs."""

    def by_plane(self, on_strips: Array) -> Array:
        """The sum over the strips of each plane."""
        return np.bincount(self.plane, on_strips.sum(axis=0), len(self.bars)).astype(float)

    @property
    def concrete(self) -> Array:
        return self.by_plane(self.push)

    @property
    def compressed_area(self) -> Array:
        return self.by_plane(self.v * self.thickness)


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
        self._lower, self._upper = np.minimum(self.u0, self.u1), np.maximum(self.u0, self.u1)

    def curvature(self, x: Array) -> Array:
        return ultimate_curvature(x, self.height, self.concrete)

    def stresses(self, x: Array) -> Stresses:
        """Green's theorem along each edge, over the parabola and over the plateau."""
        curvature, axis, top = self.curvature(x), self.top - x, self.top
        plateau = np.minimum(axis + design_law(self.concrete)[0] / curvature, top)
        limits = np.array([axis, plateau, top])
        start, end = limits[:2], limits[1:]  # Of each zone, by plane.
        # An edge outside a zone adds nothing to it, and most are.
        inside = (self._upper > start[..., None]) & (self._lower < end[..., None])
        zone, piece = np.divmod(np.flatnonzero(inside), self.u0.size)
        plane = piece // self.u0.shape[1]
        u0, u1, v0, lean = (of.take(piece) for of in (self.u0, self.u1, self.v0, self.lean))
        a, b = np.clip([u0, u1], start[zone, plane], end[zone, plane])

        u = a + (b - a) * _POINTS[:, None]
        v = v0 + lean * (u - u0)
        thickness = (b - a) * _WEIGHTS[:, None]
        stress = design_stress(curvature[plane] * (u - axis[plane]), self.concrete, self.fcd)
        elastic = self.Es * curvature[:, None] * (self.u_bars - axis[:, None])
        bars = self.areas * np.clip(elastic, -self.fyd, self.fyd)
        return Stresses(stress * v * thickness, u, v, thickness, bars, plane)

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
        Mu = stresses.by_plane(stresses.push * stresses.u)
        Mv = stresses.by_plane(stresses.push * stresses.v / 2)
        return self._about_axes(Mu, Mv)

    def bar_moments(self, forces: Array) -> Array:
        """(2, planes): ΣF·y and ΣF·z in kNm, of forces in MN."""
        Mu = (forces * self.u_bars).sum(axis=1)
        Mv = (forces * self.v_bars).sum(axis=1)
        return self._about_axes(Mu, Mv)
