"""A column's cracked section under N and two moments. EN 1992-1-1:2004, 7.2 and 7.3.4."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from ..core.errors import AnalysisError, InputError
from ..core.tables import Array
from ..core.units import MPA
from ..core.working import Place, step
from ..sections.section import Section
from ..sections.shapes import edges

_NEWTON_STEPS = 60
_TOLERANCE = 1e-7
_TRACE_OF_CONCRETE = 1e-9
"""Of the uncracked stiffness. It keeps a section solvable whose bars lie in one line."""
_SOLVED = "elastic analysis of the cracked section"
_CLAUSE = "EN 1992-1-1 7.1(2)"
_PARTS = {"c": "compressed concrete", "sc": "bars in compression", "st": "bars in tension"}


class Plane(NamedTuple):
    """One plane of strain in a working. Shortening is positive."""

    at: Place
    terms: tuple[float, ...]
    """ε at the gross centroid, dε/dy and dε/dz."""
    equilibrium: tuple[float, ...]
    """The sums of the forces and of the moments of its stresses."""

    def as_array(self) -> Array:
        """(1, 3)"""
        return np.array([self.terms], dtype=float)

    def strain(self, point: Array, *, of: str) -> float:
        """At a point (y, z) from the centroid, which `of` names."""
        strain, *curvatures = self.terms
        for name, curvature, offset in zip("yz", curvatures, point, strict=True):
            if curvature:
                meaning = f"{name} of {of}, from the centroid"
                offset = self.at.dimension(offset, name, meaning)
                strain += curvature * offset
        return strain


class CrackedSection:
    """Linear concrete that takes no tension, and linear bars.

    A *plane* of strain is (ε at the gross centroid, dε/dy, dε/dz), with shortening positive.

    Attributes:
        corners: (corners, 2): the y and z of the outline, from the centroid, in m.
        bars: (bars, 2): likewise.
    """

    def __init__(self, section: Section) -> None:
        if section.shape is None or section.steel is None or not section.bars:
            raise InputError(f"Stresses need a shape and bars, and {section.label} has no bars.")
        self.section, self.steel = section, section.steel
        centroid = np.array(section.shape.centroid.coords[0])
        starts, ends = edges(section.shape)
        self.corners, self._ends = starts - centroid, ends - centroid
        layout = np.array(section.bar_layout)
        self.bars, self.diameters = layout[:, :2] - centroid, layout[:, 2]
        self.bar_depths = shapely.distance(section.shape.boundary, shapely.points(layout[:, :2]))
        """From the nearest face to the centre of each bar, in m."""
        basis = _with_ones(self.bars)
        self._bar_moments = (section.bar_areas * basis.T) @ basis
        self._of_edges = _triangle_moments(self.corners, self._ends)
        self._gross_moments = self._of_edges.sum(axis=0)

    def planes(self, forces: Array, *, E: float) -> Array:
        """(cases, 3): the plane of strain that balances each case.

        Args:
            forces: (cases, 3): N in kN, and the moments in kNm that compress +y and +z.
            E: Of the concrete, in MPa.
        """
        steel = self.steel.E * self._bar_moments + _TRACE_OF_CONCRETE * E * self._gross_moments
        loads = forces[..., None] / MPA
        planes = np.linalg.solve(steel + E * self._gross_moments, loads)[..., 0]
        moving = np.flatnonzero(strains(planes, self.corners).min(axis=1) < 0)
        for _ in range(_NEWTON_STEPS):
            if not len(moving):
                return planes
            stiffness = steel + E * self._compressed_moments(planes[moving])
            renewed = np.linalg.solve(stiffness, loads[moving])[..., 0]
            change = np.abs(strains(renewed - planes[moving], self.corners)).max(axis=1)
            size = np.abs(strains(renewed, self.corners)).max(axis=1)
            planes[moving] = renewed
            moving = moving[change > _TOLERANCE * size]
        raise AnalysisError(
            f"The neutral axis of {self.section.label} under service loads was not found. Check "
            "that it has bars at each face."
        )

    def _resultants(self, plane: Array, *, E: float) -> Array:
        """(parts, 3): the force in kN and its two moments in kNm, of each of `_PARTS`."""
        concrete = E * self._compressed_moments(plane[None])[0] @ plane
        bars = self.steel.E * self.section.bar_areas * strains(plane, self.bars)
        forces = np.array([np.maximum(bars, 0), np.minimum(bars, 0)])
        return MPA * np.vstack([concrete, forces @ _with_ones(self.bars)])

    def shown(self, at: Place, plane: Array, *, E: float, after: Iterable[object]) -> Plane:
        """One of its `planes` as terms, with the forces that it gives.

        Args:
            E: The modulus of the concrete that it was found with, in MPa.
            after: The terms of the forces that it balances.
        """
        given = partial(at.given, source=_SOLVED)
        bars = f"area of the {len(self.bars)} bars"
        source = f"section properties of {self.section.label}"
        As = at.given(self.section.bar_areas.sum(), "A_s", bars, "m²", source=source)
        centre = at.given(
            plane[0],
            "epsilon_0",
            "strain at the centroid, compression positive",
            source=f"elastic analysis of {self.section.label}, with no tension in the concrete",
            after=[*after, E, at.inputs(self.steel).E, As],
        )
        terms = (
            centre,
            given(plane[1], "kappa_y", "gradient of the strain along y", "1/m"),
            given(plane[2], "kappa_z", "gradient of the strain along z", "1/m"),
        )
        N, moments = 0.0, {"y": 0.0, "z": 0.0}
        resultants = self._resultants(plane, E=float(E))
        for (name, part), (force, *own) in zip(_PARTS.items(), resultants, strict=True):
            if F := given(force, f"F_{name}", f"force of the {part}", "kN"):
                N += F
                for axis, moment in zip("yz", own, strict=True):
                    meaning = f"lever arm of the {part} along {axis}"
                    if arm := given(moment / force, f"{axis}_{name}", meaning, "m"):
                        moments[axis] += F * arm
        total = partial(step, clause=_CLAUSE, after=terms)
        equilibrium = (
            total(N, "N_R", "sum of the forces, which balances the axial force", "kN"),
            total(moments["y"], "M_R_L", "their longitudinal moment, in balance too", "kNm"),
            total(moments["z"], "M_R_T", "their transverse moment, in balance too", "kNm"),
        )
        return Plane(at, terms, equilibrium)

    def strain_of_concrete(self, plane: Plane) -> float:
        """The shortening of the most compressed fibre, as a term."""
        corner = self.corners[strains(plane.as_array(), self.corners).argmax()]
        strain = plane.strain(corner, of="the most compressed fibre")
        meaning = "strain of that fibre, compression positive"
        return step(strain, "epsilon_c", meaning, clause=_CLAUSE, after=plane.equilibrium)

    def strain_of_bar(self, plane: Plane, bar: int | None = None) -> float:
        """The stretch of one bar as a term; by default of the most stretched one."""
        if bar is None:
            bar = int(strains(plane.as_array(), self.bars).argmin())
        strain = -plane.strain(self.bars[bar], of="the governing bar")
        meaning = "strain of that bar, tension positive"
        return step(strain, "epsilon_s", meaning, clause=_CLAUSE, after=plane.equilibrium)

    def _compressed_moments(self, planes: Array) -> Array:
        """(cases, 3, 3): ∫ φ·φᵀ dA over the compressed concrete, with φ = (1, y, z).

        It is the sum of the triangles from the centroid to each edge of that zone. Its edge along
        the neutral axis runs from each crossing of the outline to the first one.
        """
        at_start, at_end = strains(planes, self.corners), strains(planes, self._ends)
        moments = np.tensordot(((at_start > 0) & (at_end > 0)).astype(float), self._of_edges, 1)
        crossed = (at_start > 0) != (at_end > 0)
        case, edge = np.nonzero(crossed)
        start, end = self.corners[edge], self._ends[edge]
        fraction = at_start[crossed] / (at_start[crossed] - at_end[crossed])
        crossing = start + fraction[:, None] * (end - start)
        first = crossing[np.searchsorted(case, case)]
        leaves = at_start[crossed] > 0
        inside = np.where(leaves[:, None], start, end)
        cut = _triangle_moments(inside, crossing) + _triangle_moments(crossing, first)
        np.add.at(moments, case, np.where(leaves[:, None, None], cut, -cut))
        return moments


def _triangle_moments(start: Array, end: Array) -> Array:
    """(edges, 3, 3): ∫ φ·φᵀ dA over the triangle from the origin to each edge, with its sign."""
    areas = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
    corners = _with_ones(np.array([np.zeros_like(start), start, end]))
    terms = np.array([*corners, corners.sum(axis=0)])
    moments: Array = np.einsum("tei,tej->eij", terms, terms)
    return moments * areas[:, None, None] / 12


def strains(planes: Array, points: Array) -> Array:
    """(cases, points): the shortening at points (y, z) from the centroid."""
    return planes @ _with_ones(points).T


def _with_ones(points: Array) -> Array:
    return np.concatenate([np.ones((*points.shape[:-1], 1)), points], axis=-1)
