"""Pressure along a wall, in straight pieces that are integrated exactly."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from models.core.tables import Array, Mask
from models.geotechnics.soils import Soil

from .pieces import Law, Piece, crack_pieces, earth_pieces, retained_pieces

__all__ = [
    "Law",
    "Pressure",
    "crack_water",
    "effective_pressure",
    "retained",
    "straight",
    "water_pressure",
]


@dataclass(frozen=True, eq=False)
class Pressure:
    """Horizontal, in kPa: by piece, at its top and its bottom. Depths are in m."""

    z: Array
    p: Array
    slope: Array
    """The downward part over the horizontal one, in each piece."""

    @classmethod
    def of(cls, pieces: Iterable[Piece]) -> "Pressure":
        columns = np.array(list(pieces), dtype=float).reshape(-1, len(Piece._fields))
        return cls(columns[:, :2], columns[:, 2:4], columns[:, 4])

    @property
    def pieces(self) -> list[Piece]:
        return [Piece(*row) for row in np.column_stack([self.z, self.p, self.slope]).tolist()]

    @property
    def _columns(self) -> Piece:
        """All its pieces as one, of arrays."""
        return Piece(self.z[:, 0], self.z[:, 1], self.p[:, 0], self.p[:, 1])  # type: ignore[arg-type]

    @property
    def _forces(self) -> Array:
        return np.asarray(self._columns.force)

    @property
    def _moments(self) -> Array:
        """About the depth zero."""
        return self._forces * self.z[:, 1] - self._columns.own_moment

    @property
    def force(self) -> float:
        return float(self._forces.sum())

    @property
    def downward(self) -> float:
        return float(self._forces @ self.slope)

    def moment(self, depth: float, downward: bool = False) -> float:
        """Of the force, or its downward part, times its height above a depth."""
        return float(
            (depth * self._forces - self._moments)
            @ (self.slope if downward else 1 + 0 * self.slope)
        )

    def at(self, z: Array) -> Array:
        """Zero outside its pieces; where it jumps, the value below."""
        if not len(self.z):
            return np.zeros_like(z, dtype=float)
        just_below = z + 1e-9
        piece = np.maximum(np.searchsorted(self.z[:, 0], just_below) - 1, 0)
        pressure = np.interp(just_below, self.z.ravel(), self.p.ravel(), left=0)
        return np.where(just_below <= self.z[piece, 1], pressure, 0.0)

    def down_to(self, depth: float) -> "Pressure":
        keep = self.z[:, 0] < depth
        z, p = self.z[keep], self.p[keep]
        fraction = (np.minimum(z[:, 1], depth) - z[:, 0]) / (z[:, 1] - z[:, 0])
        cut = np.column_stack([p[:, 0], p[:, 0] + fraction * (p[:, 1] - p[:, 0])])
        return Pressure(np.minimum(z, depth), cut, self.slope[keep])

    def shear_and_moment(self, depths: Array) -> tuple[Array, Array]:
        """The force above each of many depths, and its moment about that depth."""
        whole, depth = self._columns, depths[:, None]
        bottom = np.clip(depth, whole.top, whole.bottom)
        fraction = (bottom - whole.top) / (whole.bottom - whole.top)
        lower = whole.upper + fraction * (whole.lower - whole.upper)
        above = whole._replace(bottom=bottom, lower=lower)  # type: ignore[arg-type]
        moments = above.own_moment + above.force * (depth - bottom)
        return np.sum(above.force, axis=1), moments.sum(axis=1)

    def only(self, pieces: Mask) -> "Pressure":
        return Pressure(self.z[pieces], self.p[pieces], self.slope[pieces])

    def beside(self, other: "Pressure") -> "Pressure":
        """With the pieces of another, which lie where it has none or no pressure."""
        z, p, slope = (
            np.concatenate(pair)
            for pair in ((self.z, other.z), (self.p, other.p), (self.slope, other.slope))
        )
        order = z.mean(axis=1).argsort()
        return Pressure(z[order], p[order], slope[order])

    def times(self, factor: float) -> "Pressure":
        return Pressure(self.z, factor * self.p, self.slope)


def straight(levels: Array, values: Array) -> Pressure:
    """Linear between levels, and with no friction, as of water."""
    z, p = (np.column_stack([x[:-1], x[1:]]) for x in (levels, values))
    return Pressure(z, p, np.zeros(len(z)))


def effective_pressure(
    soil: Soil, levels: Array, stress: Array, law: Law, surcharge: float = 0.0, factor: float = 1.0
) -> Pressure:
    """From the effective vertical stress at each level, never pulling.

    `factor` is on the soil's own part; the surcharge comes with its own.
    """
    pieces = []
    for depths, stresses in zip(pairwise(levels), pairwise(stress), strict=True):
        K, c = law(soil.layer_at(depths[0]), (depths[0] + depths[1]) / 2)
        pieces += earth_pieces(depths, stresses, K=K, c=c, surcharge=surcharge, factor=factor)
    return Pressure.of(pieces)


def retained(soil: Soil, height: float, law: Law, surcharge: float = 0.0) -> Pressure:
    """On a wall that starts at the surface, with still water."""
    return Pressure.of(retained_pieces(soil, height, law, surcharge))


def water_pressure(soil: Soil, height: float) -> Pressure:
    levels = soil.levels(0, height)
    return straight(levels, soil.pore_pressure(levels))


def crack_water(soil: Soil, active: Pressure) -> Pressure:
    """What water adds to the pore pressure once it fills the tension cracks of `active`."""
    return Pressure.of(crack_pieces(soil, active.pieces))
