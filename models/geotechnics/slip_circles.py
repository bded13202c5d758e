"""Slip circles by the simplified methods of Bishop and Janbu, many at once. y is up, in m."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, combinations, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.tables import Array
from ..core.working import Place, step, unless_zero
from .slip_slices import BISHOP, JANBU, Slices
from .soils import SoilLayer

FINE = 400
"""The slices of a reported factor."""


def level(line: Array, x: Array) -> Array:
    """Of a line of points that may step vertically, and goes on level past its ends."""
    return np.interp(x, line[:, 0] + 1e-9 * np.arange(len(line)), line[:, 1])


class LayerName(NamedTuple):
    """How a working refers to a layer."""

    key: str
    subscript: str
    whose: str


@dataclass(frozen=True, eq=False)
class Terrain:
    """Each layer lies below its line, the surface, and the lines before it."""

    surface: Array
    layers: Sequence[tuple[Array, SoilLayer]]
    water: Array | None = None
    gamma_water: float = 10.0
    encloses: Array = field(default_factory=lambda: np.zeros((0, 2)))
    """Points that every circle must pass below."""
    head: Array | None = None
    """The line to which the pore water would rise, if seepage sets it apart from `water`."""
    names: Sequence[LayerName] = ()
    """Of its layers, if they are not just the layers of `soil`."""

    @cached_property
    def along(self) -> Array:
        return np.r_[0, np.cumsum(np.hypot(*np.diff(self.surface, axis=0).T))]

    def point(self, s: Array) -> Array:
        return np.column_stack([np.interp(s, self.along, column) for column in self.surface.T])

    @cached_property
    def _sharpest(self) -> np.ndarray:
        dx, dy = np.diff(self.surface, axis=0).T
        return np.argsort(
            -np.r_[np.inf, np.abs(np.diff(np.arctan2(dy, dx))), np.inf], kind="stable"
        )

    def corners(self, most: int) -> Array:
        """How far along the surface its ends and its sharpest corners are."""
        return self.along[self._sharpest[:most]]

    def tops(self, x: Array) -> Array:
        """Of each layer."""
        lines = (self.surface, *(line for line, _ in self.layers[1:]))
        return np.array([*accumulate((level(line, x) for line in lines), np.minimum)])

    def water_over(self, points: Array) -> Array:
        """Its depth over points, whose last axis is x and y."""
        x, y = np.moveaxis(points, -1, 0)
        return np.zeros_like(y) if self.water is None else np.maximum(level(self.water, x) - y, 0)

    def slips_on(self, centre: tuple[float, float], radius: float) -> "Circles | None":
        """Each stretch of a circle's lower half that lies in the ground, from surface to surface.

        A corner that it misses by a thousandth of its radius counts as an end too: a circle
        through the toe must still end there once its figures are rounded.
        """
        points, near = self.surface - centre, 1e-3 * radius
        lengths = np.diff(self.along)
        ways = np.diff(points, axis=0) / lengths[:, None]
        foot = -(points[:-1] * ways).sum(axis=1)
        square = radius**2 + foot**2 - (points[:-1] ** 2).sum(axis=1)
        cuts = foot + np.sqrt(np.maximum(square, 0)) * [[-1], [1]]
        cuts = (self.along[:-1] + cuts)[(square > 0) & (cuts >= 0) & (cuts <= lengths)]
        corners = self.along[np.abs(np.hypot(*points.T) - radius) < near]
        s = np.unique(np.r_[cuts, corners].round(9))
        s = s[self.point(s)[:, 1] <= centre[1] + near]

        def depth(at: Array) -> Array:
            x, y = (self.point(at) - centre).T
            return y + np.sqrt(np.maximum(radius**2 - x**2, 0))

        ends = np.array(
            [
                pair
                for a, b in combinations(s, 2)
                if np.ptp((pair := self.point(np.array([a, b])))[:, 0]) > 2 * near
                and depth(np.r_[(a + b) / 2, self.along[(self.along > a) & (self.along < b)]]).min()
                > -near
            ]
        )
        if not len(ends):
            return None
        return Circles(np.tile(centre, (len(ends), 1)), np.full(len(ends), radius), ends)


@dataclass(frozen=True, eq=False)
class Circles:
    """By circle: its centre, its radius, and the points at which it leaves the ground."""

    centre: Array
    radius: Array
    ends: Array

    def __getitem__(self, which: slice | list[int]) -> "Circles":
        return Circles(self.centre[which], self.radius[which], self.ends[which])

    def arc(self, index: int = 0) -> Array:
        x = np.linspace(*self.ends[index, :, 0], 80)  # type: ignore[call-overload]
        drop = np.sqrt(np.maximum(self.radius[index] ** 2 - (x - self.centre[index, 0]) ** 2, 0))
        return np.column_stack([x, self.centre[index, 1] - drop])


Slip = tuple[float, Circles]
"""A factor of safety, and its one circle."""


@dataclass(frozen=True)
class LineLoad:
    """A force in kN/m on a wall that every circle passes under. It adds no friction."""

    point: tuple[float, float]
    force: tuple[float, float]
    bond: tuple[float, float] | None = None
    """Of an anchor: how far along the force its bond starts and ends. Only the share of the bond
    that lies outside a circle holds that circle."""
    name: str = "anchor or prop"
    source: str = "the analysis of the wall"
    """Where a working says that the force comes from."""
    working: Callable[[Place], tuple[float, float]] | None = field(default=None, compare=False)
    """Gives `force` as terms."""

    def holding(self, *, x: Any, y: Any, R: Any) -> Any:
        """The share of it that acts on a circle, from whose centre its point lies at x and y."""
        Fx, Fy = self.force
        if self.bond is None or not (Fx or Fy):
            return 1.0
        start, end = self.bond
        along = (x * Fx + unless_zero(y * Fy)) / np.hypot(Fx, Fy)
        along = step(along, "s_P", "distance from the centre to the head, along the anchor", "m")
        to_circle = np.sqrt(np.maximum(along**2 + R**2 - x**2 - y**2, 0)) - along
        to_circle = step(to_circle, "l_P", "distance from the head to the circle", "m")
        share = np.clip((end - to_circle) / (end - start), 0, 1)
        return step(share, "eta_P", "share of the bond outside the circle")

    def moment(self, *, x: Any, y: Any) -> Any:
        """Clockwise, in kNm/m, about a centre from which its point lies at x and y."""
        Fx, Fy = self.force
        return unless_zero(y * Fx) - unless_zero(x * Fy)

    def drives(self, circles: Circles) -> Array:
        """What it drives to the left, by circle and method."""
        (Fx, Fy), R = self.force, circles.radius
        x, y = (np.array(self.point) - circles.centre).T
        tan_alpha = x / np.sqrt(np.maximum(R**2 - x**2, 1e-9))
        whole = np.array([self.moment(x=x, y=y) / R, -Fx - Fy * tan_alpha])
        return (self.holding(x=x, y=y, R=R) * whole).T


def water_thrust(*, depth: Any, gamma_water: float) -> Any:
    """Of still water on a vertical face, in kN/m. It acts at a third of its depth."""
    return gamma_water * depth**2 / 2


def water_moment(*, thrust: Any, depth: Any, below_centre: Any) -> Any:
    """Of that thrust about the centre of a circle, on an end that lies so far below it."""
    return thrust * (below_centre - depth / 3)


@dataclass(frozen=True, eq=False)
class SlipProblem:
    """With tan φ and c of each layer, and strips of load as start, end and pressure."""

    terrain: Terrain
    strengths: Array
    loads: Array = field(default_factory=lambda: np.zeros((0, 3)))
    variable: Array = field(default_factory=lambda: np.zeros((0, 3)))
    """Strips that act on just those slices of a circle where they lower its factor."""
    forces: Sequence[LineLoad] = ()
    kh: float = 0.0
    """The horizontal acceleration of the ground and its strips over g, in the worse sense."""
    kv: float = 0.0
    """The vertical one, which is tried upwards and downwards."""

    @cached_property
    def load_edges(self) -> Array:
        return np.unique(np.vstack([self.loads, self.variable])[:, :2])

    def _edges(self, circles: Circles, count: int) -> tuple[Array, Array]:
        """The x and the angle of the slices': even along the arc, and at each corner and load."""
        (xc, _), R = circles.centre.T[:, :, None], circles.radius[:, None]
        left, right = circles.ends[:, :, 0].T[:, :, None]
        corners = self.terrain.point(self.terrain.corners(max(count, 30)))
        breaks = np.unique(np.r_[corners[:, 0], self.load_edges])
        breaks = breaks[(breaks > left.min()) & (breaks < right.max())]
        a, b, marks = (
            np.arcsin(np.clip((x - xc) / R, -1, 1))
            for x in (left, right, np.clip(breaks, left, right))
        )
        angles = np.sort(np.hstack([a + (b - a) * np.linspace(0, 1, count + 1), marks]), axis=1)
        return xc + R * np.sin(angles), angles

    def _layers(self, circles: Circles, edges: Array, angles: Array) -> tuple[Array, Array]:
        """By slice: the top of each layer, and the share of its base below each but the first."""
        (xc, yc), R = circles.centre.T[:, :, None], circles.radius[:, None]
        w, x = np.diff(edges), (edges[:, 1:] + edges[:, :-1]) / 2
        before, after = self.terrain.tops(x - w / 4), self.terrain.tops(x + w / 4)
        tops, rise = (before + after) / 2, 2 * (after - before)[1:] / np.maximum(w, 1e-9)
        # The arc lies below a straight top within an angle to either side of the top's normal.
        normal, distance = np.arctan(rise), (yc - tops[1:] + rise * (x - xc)) / np.sqrt(1 + rise**2)
        half = np.arccos(np.clip(distance / R, -1, 1))
        below = np.minimum(angles[:, 1:], normal + half) - np.maximum(angles[:, :-1], normal - half)
        fraction = np.clip(below / np.maximum(np.diff(angles), 1e-12), 0, 1)
        for upper, lower in pairwise(fraction):  # `accumulate` is slow along the first axis.
            np.minimum(upper, lower, out=lower)
        return tops, fraction

    def _strength(self, below_tops: Array) -> Array:
        """tan φ and c of each slice, by the length of its base in each layer."""
        steps = np.tensordot(np.diff(self.strengths, axis=0).T, below_tops, 1)
        return np.maximum(self.strengths[0][:, None, None] + steps, 0)

    def slices(self, circles: Circles, count: int) -> Iterator[Slices]:
        """For each sense of the vertical earthquake."""
        t, (edges, angles) = self.terrain, self._edges(circles, count)
        w, x = np.diff(edges), (edges[:, 1:] + edges[:, :-1]) / 2
        alpha = (angles[:, 1:] + angles[:, :-1]) / 2
        yc = circles.centre[:, 1:]
        R = circles.radius[:, None]
        base = yc - R * np.cos(alpha)
        tops, below_tops = self._layers(circles, edges, angles)
        tan, c = self._strength(below_tops)
        levels = np.maximum([*tops, base], base)
        dry, wet = np.array([(s.gamma or 0, s.gamma_sat or 0) for _, s in t.layers]).T
        table = base if t.water is None else np.maximum(level(t.water, x), base)

        def weigh(power: int) -> Array:
            """Of the soil of each slice: its weight, or its moment about the centre's level."""
            total = np.tensordot(dry, np.diff((yc - levels) ** power, axis=0), 1)
            if t.water is not None:
                under = (yc - np.minimum(levels, table)) ** power
                total += np.tensordot(wet - dry, np.diff(under, axis=0), 1)
            return w * total / power

        ponded = w * t.gamma_water * np.maximum(table - levels[0], 0)
        head = table if t.head is None else np.maximum(level(t.head, x), base)
        U = w * t.gamma_water * (head - base)
        pushed = sum((force.drives(circles) for force in self.forces), np.zeros((len(w), 2)))
        if t.water is not None:
            # Free water pushes on the two ends, towards each other.
            depth = t.water_over(circles.ends)
            push = water_thrust(depth=depth, gamma_water=t.gamma_water) * (-1, 1)
            moment = water_moment(thrust=push, depth=depth, below_centre=yc - circles.ends[..., 1])
            pushed += np.sum([moment / R, push], axis=2).T
        G, Q = (
            sum((p * np.diff(np.clip(edges, a, b)) for a, b, p in strips), np.zeros_like(w))
            for strips in (self.loads, self.variable)
        )
        soil, surface_lever = weigh(1), (yc - levels[0]) / R
        shaken = soil + G
        inertia, swung = np.zeros_like(pushed), None
        if self.kh:
            swung = weigh(2) / R + G * surface_lever
            inertia = self.kh * np.sum([swung, shaken], axis=2).T
        for gravity in {1 - self.kv, 1 + self.kv}:
            W = gravity * shaken + ponded
            friction, loaded = (np.maximum(W + added - U, 0) * tan for added in (0, gravity * Q))
            yield Slices(
                edges=edges,
                below_tops=below_tops,
                gravity=gravity,
                soil=soil,
                ponded=ponded,
                U=U,
                c=c,
                swung=swung,
                alpha=alpha,
                tan=tan,
                W=W,
                S=c * w + friction,
                Q=gravity * Q,
                S_Q=loaded - friction,
                pushed=pushed,
                inertia=inertia,
                kh=self.kh / max(gravity, 1e-9),
                surface_lever=surface_lever,
            )

    def factors(
        self, circles: Circles, methods: ArrayLike = ((BISHOP,), (JANBU,)), count: int = FINE
    ) -> Array:
        """By row of `methods`, which has one for all circles or for each, and by circle.

        It is infinite where nothing drives the slip.
        """
        total, tolerance = len(circles.radius), 1e-7 if count == FINE else 1e-4
        rows = np.atleast_2d(methods) + np.zeros(total, int)
        least = np.full(rows.shape, np.inf)
        # In batches that stay in the processor's cache, however many layers there are.
        size = max(60_000 // (count * max(len(self.strengths), 4)), 1)
        for batch in (slice(start, start + size) for start in range(0, total, size)):
            for slices in self.slices(circles[batch], count):
                by_method = [slices.factors(row[batch], tolerance) for row in rows]
                least[:, batch] = np.minimum(least[:, batch], by_method)
        return least

    def worst(self, circles: Circles) -> list[Slip | None]:
        """Of these circles, by method."""
        return [
            (float(F.min()), circles[[int(F.argmin())]]) if np.isfinite(F).any() else None
            for F in self.factors(circles)
        ]
