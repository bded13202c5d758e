"""A wall of overlapping jet-grout columns: its equivalent rectangle, and its resistance."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from ..codes.eurocode import Eurocode
from ..codes.recommended import EUROCODE
from ..core.roots import bracketed_roots
from ..core.tables import Array, Table
from ..core.units import MPA
from ..core.working import EVERYWHERE, SECTION_PROPERTIES, Place, step
from ..core.working.scalars import sqrt
from ..geotechnics.grout import Grout, Law
from ..materials import Steel
from ..sections.bars import bar_area
from ..sections.column_row import Columns
from ..sections.shapes import area_moments, box, disc
from .shear import VRd_c

__all__ = ["Columns", "GroutSection", "eccentricity_of"]

_LAYERS = 400  # Over the thickness, for the moment at a curvature.
_SHEAR_SHARE = 0.2  # Of the design strength, on the compressed area.
_CRACKED = f"{SECTION_PROPERTIES}, with a linear stress and no tension"


def eccentricity_of(*, N: Array, M: Array, least: float = 1e-9) -> Array:
    """In m, from a compression in kN, of no less than `least`, and a moment in kNm."""
    return step(M / np.maximum(N, least), "e", "eccentricity", "m")


@dataclass(frozen=True, eq=False)
class GroutSection:
    """One column, or a metre of plain wall, with or without a central bar. Forces are its own."""

    columns: Columns | None
    thickness: float | None
    grout: Grout
    bar: float | None = None
    steel: Steel | None = None
    gamma_s: float = EUROCODE["gamma_s"]

    @property
    def width(self) -> float:
        return self.columns.spacing if self.columns else 1.0

    @property
    def r(self) -> float:
        depth = self.columns.diameter if self.columns else self.thickness or 0
        return step(
            depth / 2, "r", "distance from the axis to the face", "m", clause=SECTION_PROPERTIES
        )

    @property
    def A(self) -> float:
        return self.columns.A if self.columns else 2 * self.r

    @property
    def I(self) -> float:  # noqa: E743
        return self.columns.I if self.columns else 2 * self.r**3 / 3

    @property
    def kern(self) -> float:
        kern = self.I / (self.r * self.A)
        return step(
            kern, "e_k", "kern, within which all stays compressed", "m", clause=SECTION_PROPERTIES
        )

    @property
    def h(self) -> float:
        """Of the rectangle with the same EA and EI."""
        meaning = "thickness of the rectangle with the same stiffnesses"
        return step(sqrt(12 * self.I / self.A), "h_eq", meaning, "m", clause=SECTION_PROPERTIES)

    @property
    def E_eq(self) -> float:
        return self.grout.E * self.A / (self.width * self.h)

    @property
    def lever_ratio(self) -> float:
        """K, by which the rectangle's skin friction must grow to have the columns' moment."""
        return 2 * self.r / self.h

    @cached_property
    def shape(self) -> BaseGeometry:
        """With its y across the wall."""
        depth = 2 * float(self.r)
        whole = box((depth, float(self.width)))
        return whole & disc(depth) if self.columns else whole

    def _beyond(self, axes: Array, edges: Array) -> Array:
        """For each neutral axis, over the part beyond an edge: A, ∫g, ∫g·y, and I about its own
        centroid, where g is the stress over the greatest."""
        rows, r, width = [], float(self.r), float(self.width)
        for axis, edge in zip(axes, edges, strict=True):
            p = area_moments(self.shape & shapely.box(edge, -width, 2 * r, width))
            first = p.A * (p.y - axis)
            rows.append((p.A, first / (r - axis), (p.Iz + first * p.y) / (r - axis), p.Iz))
        return np.array(rows).T

    @cached_property
    def _axes(self) -> Array:
        """From the compressed edge to far beyond the other."""
        return self.r * (
            1
            - np.r_[
                np.geomspace(5e-3, 0.1, 15)[:-1],
                np.linspace(0.1, 2, 115),
                2 / np.linspace(1, 1e-4, 25)[1:],
            ]
        )

    @cached_property
    def _cracked(self) -> Array:
        return self._beyond(self._axes, self._axes)

    def _plain_shear(self, area: Array) -> Array:
        """In kN, of a compressed area in m²."""
        strength = _SHEAR_SHARE * self.grout.fmd
        strength = step(strength, "tau_Rd", "design shear strength of the grout", "MPa")
        return step(MPA * strength * area, "V_Rd", "shear resistance", "kN")

    def plain(self, eccentricity: ArrayLike, share: float | None = None) -> Table:
        """Without bar and tension, at eccentricities.

        `share` is that of fmd; EI is over the gross one.
        """
        e, (area, n, m, I_cracked) = (
            np.abs(np.asarray(eccentricity, dtype=float)),
            self._cracked[:, ::-1],
        )
        f, axes = MPA * self.grout.fmd * (share or self.grout.compression_share), self._axes[::-1]

        def at(values: Array) -> Array:
            return np.interp(e, np.r_[m / n, self.r], np.r_[values, 0])

        N = f * np.where(e <= self.kern, self.A / (1 + e / self.kern), at(n))
        table = {
            "e": e,
            "y_n": self.r - 1 / np.maximum(np.interp(e, m / n, 1 / (self.r - axes)), 1e-9),
            "A_c": at(area),
        }
        table |= {"N_Rd": N, "M_Rd": N * e, "V_Rd": self._plain_shear(at(area))}
        secant = np.where(e <= self.kern, 1, at(m * (self.r - axes)) / self.I)
        return table | {"EI_secant": secant, "EI_tangent": np.minimum(at(I_cracked) / self.I, 1)}

    def interaction(self, share: float | None = None, tension: bool = False) -> tuple[Array, Array]:
        """N_Rd and M_Rd, from pure tension to pure compression. With `tension` the grout takes a
        tenth of fmd, and nothing once it has cracked."""
        share, axes = share or self.grout.compression_share, self._axes
        _, n, m, _ = (
            self._beyond(axes, axes - 0.1 / share * (self.r - axes)) if tension else self._cracked
        )
        N, M = self._resistance(share=share, depth=self.r - axes, n=n, m=np.maximum(m, 0))
        return np.r_[-self._yield_force, N], np.r_[0, M]

    @property
    def _yield_force(self) -> float:
        """Of the bar, in kN."""
        if not (self.bar and self.steel):
            return 0.0
        force = MPA * self._bar_area * self.steel.fyk / self.gamma_s
        return step(force, "F_yd", "design yield force of the bar", "kN")

    @property
    def _bar_area(self) -> float:
        return step(
            bar_area(self.bar or 0.0), "A_s", "area of the bar", "m²", clause=SECTION_PROPERTIES
        )

    def _resistance(
        self, *, share: float, depth: Array, n: Array, m: Array, point: str = ""
    ) -> tuple[Array, Array]:
        """N in kN and M in kNm, with a linear stress that reaches a share of fmd at the face.

        Args:
            depth: Of the neutral axis below that face, in m.
            n: The integral over the section of the stress over the greatest, in m².
            m: Its moment about the axis, in m³.
            point: Its number in a working.
        """
        stress = step(share * self.grout.fmd, "sigma_Rd", "greatest design compression", "MPa")
        N = MPA * stress * n
        if self.bar and self.steel:
            strain = stress / self.grout.E * (depth - self.r) / depth
            most = self._yield_force
            force = np.clip(MPA * self._bar_area * self.steel.E * strain, -most, most)
            N = N + step(force, f"F_s_{point}", "force in the bar, compression positive", "kN")
        return (
            step(N, f"N_Rd_{point}", f"axial resistance at point {point}", "kN"),
            step(MPA * stress * m, f"M_Rd_{point}", f"bending resistance at point {point}", "kNm"),
        )

    def _polar(self, N: Array, M: Array, name: str, whose: str) -> tuple[Array, Array]:
        """The direction in rad and the size in kN of forces, in the plane of N and M/r."""
        angle, size = np.arctan2(M / self.r, N), np.hypot(N, M / self.r)
        return (
            step(angle, f"theta_{name}", f"direction of {whose} in the interaction diagram", "rad"),
            step(size, f"R_{name}", f"distance of {whose} from its origin", "kN"),
        )

    def _point(self, at: Place, row: int, point: str) -> tuple[Array, Array]:
        """As `_polar`, of one point of the interaction diagram, with its working."""
        _, n, m, _ = self._cracked[:, row]
        source = "the point of the interaction diagram next to the design forces"
        meaning = f"depth of the neutral axis at point {point}"
        depth = at.given(self.r - self._axes[row], f"x_{point}", meaning, "m", source=source)
        meaning = "compressed area, weighted by its stress over the greatest"
        n = at.given(n, f"A_sigma_{point}", meaning, "m²", source=_CRACKED, after=[depth])
        meaning = "its moment about the axis"
        m = at.given(np.maximum(m, 0), f"S_sigma_{point}", meaning, "m³", source=_CRACKED)
        share = self.grout.compression_share
        N, M = self._resistance(share=share, depth=depth, n=n, m=m, point=point)
        return self._polar(N, M, point, f"point {point}")

    def utilisation(self, N: Array, M: Array, *, at: Place = EVERYWHERE) -> Array:
        """At constant eccentricity; infinite where there is no equilibrium.

        The resistance is interpolated by direction between two points of the interaction diagram.
        """
        angle, size = self._polar(N, M if at.shown else np.abs(M), "Ed", "the design forces")
        N_Rd, M_Rd = self.interaction()
        angles, sizes = self._polar(N_Rd[:0:-1], M_Rd[:0:-1], "Rd", "the resistance")
        beyond = angle > angles[-1]
        if at.shown:
            after, last = int(np.searchsorted(angles, float(angle), side="right")), len(angles) - 1
            rows = [last - point for point in (after - 1, after) if 0 <= point <= last]
            points = (self._point(at, row, str(number)) for number, row in enumerate(rows, 1))
            angles, sizes = zip(*points, strict=True)  # type: ignore[assignment]
        reach = np.where(beyond, self._yield_force, np.interp(angle, angles, sizes))
        meaning = "distance to the interaction curve in the direction of the design forces"
        reach = step(reach, "R_Rd", meaning, "kN", after=[angle])
        use = np.where(reach > 0, size / np.where(reach > 0, reach, 1), np.inf)
        return step(use, "eta", "utilisation at constant eccentricity")

    def shear_resistance(
        self, N: Array, M: Array, eurocode: Eurocode | None = None, *, at: Place = EVERYWHERE
    ) -> Array:
        """V_Rd in kN, under N in kN and M in kNm.

        Of the part that stays compressed; with a bar, by EN 1992-1-1:2004, 6.2.2 with its γm.
        """
        if self.bar:
            code = eurocode or Eurocode()
            coefficient = code.C_Rdc_unfactored / self.grout.gamma_m
            return VRd_c(
                bw=self.width,
                d=step(self.h / 2, "d", "effective depth, to the central bar", "m"),
                Asl=self._bar_area,
                sigma_cp=step(N / self.A / MPA, "sigma_cp", "mean compression", "MPa"),
                fck=self.grout.fmk,
                fcd=self.grout.fmd,
                C_Rdc=step(coefficient, "C_Rd_c_m", "coefficient, with the grout's partial factor"),
                k1=code.k1_shear,
                v_min_factor=code.v_min_factor,
            )
        e = eccentricity_of(N=N, M=M if at.shown else np.abs(M))
        zone = self.plain(e)
        depth = np.where(zone["A_c"] > 0, np.minimum(self.r - zone["y_n"], 2 * self.r), 0)
        meaning = "depth of the compressed zone at that eccentricity"
        depth = at.given(depth, "x", meaning, "m", source=_CRACKED, after=[e, self.r, self.width])
        return self._plain_shear(
            at.given(
                zone["A_c"],
                "A_c",
                "area of the compressed zone",
                "m²",
                source=_CRACKED,
                after=[depth],
            )
        )

    def moments(self, law: Law, N: float, curvatures: Array) -> Array:
        """Of a metre of the rectangle with its bar, under N; NaN where it cannot carry that."""
        y = self.h * ((np.arange(_LAYERS) + 0.5) / _LAYERS - 0.5)
        phi = np.asarray(curvatures, dtype=float)[:, None]

        def stresses(strain: Array) -> Array:
            return MPA * self.h / _LAYERS * self.grout.stress(law, strain + phi * y, self.E_eq)

        def force(strain: Array) -> Array:
            """The bar lies on the axis, so it acts on the moment only through the strain there."""
            total = stresses(strain).sum(axis=1, keepdims=True)
            if self.bar and self.steel:
                stress = np.clip(self.steel.E * strain, -self.steel.fym, self.steel.fym)
                total += MPA * stress * bar_area(self.bar) / self.width
            return total

        high = 2 * abs(N) / (MPA * self.E_eq * self.h) + phi * self.h
        high += self.steel.eps_y if self.bar and self.steel else 0
        strain = bracketed_roots(
            lambda strain: force(strain) - N,
            -high,
            high,
            tolerance=1e-13,
            what="The strain of a jet-grout wall",
        )
        balanced = np.abs(force(strain)[:, 0] - N) < 1e-3 * max(abs(N), 1)
        return np.where(balanced, stresses(strain) @ y, np.nan)
