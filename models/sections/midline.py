"""A box section as the centre lines of its slabs and webs."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.tables import Array
from .webs import cut


@dataclass(frozen=True)
class Strip:
    """From one node to another: towards +y in a slab, and upwards in a web."""

    start: int
    end: int
    wall: str
    joint: bool
    """Whether it lies in the junction of a web and a slab."""


class Box:
    """The walls of a shape whose cells lie side by side. Use `of` to make one."""

    def __init__(self, shape: BaseGeometry, levels: Array, faces: Array) -> None:
        self.shape, self._levels, self._faces = shape, levels, faces
        self.count = faces.shape[1]
        tried = np.linspace(shape.bounds[1], shape.bounds[3], 1201)
        self.low = next(filter(self._has_straight_webs, tried), levels[0])
        self.high = next(filter(self._has_straight_webs, tried[::-1]), levels[1])
        left, _, right, _ = shape.bounds
        self._slabs = {"top": self._slab(left, right, self.high, -1)}
        left, right = self.faces(self.low)[[0, -1], [1, 0]]
        self._slabs["bottom"] = self._slab(left, right, self.low, 0)

    @staticmethod
    def of(shape: BaseGeometry | None) -> "Box | None":
        """None if the shape is no such box."""
        if shape is None or not shape.interiors:
            return None
        _, low, _, high = shapely.MultiLineString(list(shape.interiors)).bounds
        levels = low + (high - low) * np.array([0.4, 0.6])
        faces = [cut(shape, z=z) for z in levels]
        fits = all(len(at_level) == len(shape.interiors) + 1 for at_level in faces)
        return Box(shape, levels, np.array(faces)) if fits else None

    def faces(self, z: float) -> Array:
        """The two y of each web at this level."""
        (z0, z1), (a, b) = self._levels, self._faces
        return a + (b - a) * (z - z0) / (z1 - z0)

    def _has_straight_webs(self, z: float) -> bool:
        """Whether the concrete at this level is the webs alone, without slab or haunch."""
        at_level, webs = cut(self.shape, z=z), self.faces(z)
        return at_level.shape == webs.shape and bool(np.abs(at_level - webs).max() < 2e-3)

    def _slab(self, left: float, right: float, root: float, which: int) -> Array:
        """Rows of y, lower z and upper z, clear of the webs."""
        webs = self.faces(root) + np.array([-5e-3, 5e-3])
        y = np.union1d(
            np.linspace(left, right, 120)[1:-1], np.clip(webs, left + 1e-4, right - 1e-4)
        )
        clear = y[
            ~((y[:, None] > webs[:, 0] + 1e-9) & (y[:, None] < webs[:, 1] - 1e-9)).any(axis=1)
        ]
        return np.array([(position, *cut(self.shape, y=position)[which]) for position in clear]).T

    def level(self, slab: str) -> float:
        _, low, high = self._slabs[slab]
        return float(np.average((low + high) / 2, weights=high - low))

    def thickness(self, wall: str, y: float, z: float) -> float:
        if wall in self._slabs:
            places, low, high = self._slabs[wall]
            return float(np.interp(y, places, high - low))
        web = int(wall.split()[1]) - 1
        lean = (self.faces(1) - self.faces(0))[web].mean()
        return float(np.ptp(self.faces(np.clip(z, self.low, self.high))[web]) / math.hypot(1, lean))

    def mesh(self, size: float) -> tuple[Array, list[Strip]]:
        """Nodes as (y, z), with the top slab's first and in order; and the strips."""
        nodes: dict[tuple[float, float], int] = {}
        strips: list[Strip] = []

        def run(wall: str, points: list[tuple[float, float]], joints: list[bool]) -> None:
            for (a, b), joint in zip(pairwise(points), joints, strict=True):
                if math.dist(a, b) > 0.02 or joint:
                    count = 1 if joint else max(math.ceil(math.dist(a, b) / size), 2)
                    if not joint:
                        count += count % 2  # A node lies at the middle of each wall.
                    places = np.round(np.linspace(a, b, count + 1), 7).tolist()
                    tags = [nodes.setdefault((y, z), len(nodes)) for y, z in places]
                    strips.extend(Strip(i, j, wall, joint) for i, j in pairwise(tags))

        top, bottom = self.level("top"), self.level("bottom")
        for slab, level, root in (("top", top, self.high), ("bottom", bottom, self.low)):
            (left, right), axes = self.faces(root).T, self.faces(level).mean(axis=1)
            y = np.column_stack(
                [np.minimum(left, axes - 0.03), axes, np.maximum(right, axes + 0.03)]
            ).ravel()
            joints = [True, True, False] * self.count
            if slab == "top":
                edges = [min(self.shape.bounds[0], y[0]), *y, max(self.shape.bounds[2], y[-1])]
                run(slab, [(position, level) for position in edges], [False, *joints])
            else:
                run(slab, [(position, level) for position in y[1:-1]], joints[1:-2])
        levels = (bottom, max(self.low, bottom + 0.03), min(self.high, top - 0.03), top)
        for web in range(self.count):
            run(
                f"web {web + 1}",
                [(self.faces(z).mean(axis=1)[web], z) for z in levels],
                [True, False, True],
            )
        return np.array(list(nodes)), strips
