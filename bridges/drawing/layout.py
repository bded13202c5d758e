"""Where each part of the bridge lies. Every drawing takes its positions from here.

x is the chainage, y runs to the left of the line of bearings, and z up from the deck's axis, in m.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from models.beams.beam import NEAR
from models.core.directions import Direction, axis_of
from models.sections.kinds import bearing_axis
from models.sections.section import Section
from models.structure.deck import Deck, DeckPiece
from models.structure.supports import Support

from ..prestress.inputs import Tendon
from ..project.project import Project
from .canvas import Point, Points
from .foundations import Foundation, foundation_of

_TENDON_POINTS = 12  # Along each piece of a profile.


@dataclass(frozen=True, kw_only=True)
class Shaft:
    """A length of a pier's columns with one section. Its levels are above the pier's base."""

    low: float
    high: float
    section: Section

    def extent(self, direction: Direction) -> tuple[float, float] | None:
        """Of a column from its axis, or None if it has no shape."""
        shape, moments = self.section.shape, self.section.moments
        if shape is None or moments is None:
            return None
        if self.section.circle:
            return -self.section.circle.diameter / 2, self.section.circle.diameter / 2
        axis = axis_of(direction)
        centre = (moments.y, moments.z)[axis]
        return shape.bounds[axis] - centre, shape.bounds[axis + 2] - centre


@dataclass(frozen=True, kw_only=True)
class PlacedSupport:
    support: Support
    number: int
    """From 0 at the first abutment."""
    x: float
    seat: float
    """The z of its bearings."""
    piece: DeckPiece
    """Of the deck above it; at a change of section, the deeper."""
    bearing_places: tuple[float, ...]
    """The y of the two bearings that stand for the line; without `deck.bearing_spacing`, of one."""
    foundation: Foundation

    @property
    def base(self) -> float:
        """The z of the foot of its pier."""
        return self.seat - self.support.height

    @property
    def column_places(self) -> list[float]:
        return self.support.pier.column_places.tolist() if self.support.pier else []

    @property
    def shafts(self) -> list[Shaft]:
        pier = self.support.pier
        if pier is None:
            return []
        tops = [*pier.starts[1:], pier.height]
        return [
            Shaft(low=low, high=high, section=section)
            for low, high, section in zip(pier.starts, tops, pier.sections.values(), strict=True)
        ]


@dataclass(frozen=True)
class Layout:
    """Of a project that has a deck."""

    project: Project

    @property
    def deck(self) -> Deck:
        return self.project.bridge.deck

    @cached_property
    def pieces(self) -> list[DeckPiece]:
        return self.deck.pieces

    @cached_property
    def top(self) -> float:
        """The z of the deck's top, which is flush. Without a depth it is that of the axis."""
        main = self.deck.section.properties
        return main.depth - (main.centroid or self.deck.axis_height) if main.depth else 0.0

    def depth(self, piece: DeckPiece) -> float:
        """0 if neither its section nor the main one has a depth."""
        return piece.section.properties.depth or self.deck.section.properties.depth or 0.0

    def soffit(self, piece: DeckPiece) -> float:
        depth = self.depth(piece)
        return self.top - depth if depth else -self.deck.axis_height

    def piece_at(self, x: float) -> DeckPiece:
        """At a change of section, the deeper."""
        here = [piece for piece in self.pieces if piece.start - NEAR < x < piece.end + NEAR]
        return max(here, key=self.depth)

    def pieces_between(self, start: float, end: float) -> list[DeckPiece]:
        """Cut off at these chainages. There are none unless `end` lies beyond `start`."""
        if end < start + NEAR:
            return []
        return [
            DeckPiece(max(piece.start, start), min(piece.end, end), piece.section, piece.weight)
            for piece in self.pieces
            if piece.start < end - NEAR and piece.end > start + NEAR
        ]

    def outline(self, piece: DeckPiece) -> BaseGeometry | None:
        """The deck's section in (y, z), or None if it has no shape."""
        shape = piece.section.shape
        if shape is None:
            return None
        return affinity.translate(shape, -bearing_axis(piece.section), self.top - shape.bounds[3])

    def in_plan(self, x: float, y: float) -> Point:
        """The place in plan of a chainage and an offset. The deck is straight."""
        return x, y

    def band(self, start: float, end: float, low: float, high: float) -> Points:
        """The outline in plan between two chainages and two offsets."""
        corners = [(start, low), (end, low), (end, high), (start, high)]
        return [self.in_plan(x, y) for x, y in corners]

    def tendon_path(self, tendon: Tendon, start: float, end: float) -> Points:
        """Its (x, z) between two chainages."""
        path, points = tendon.path, list[Point]()
        for piece in self.pieces_between(max(start, path.joints[0]), min(end, path.joints[-1])):
            inner = path.joints[(path.joints > piece.start) & (path.joints < piece.end)]
            joints = np.array([piece.start, *inner, piece.end])
            x = np.linspace(joints[:-1] + NEAR, joints[1:] - NEAR, _TENDON_POINTS + 1).T.ravel()
            points += zip(x.tolist(), (self.soffit(piece) + path.height(x)).tolist(), strict=True)
        return points

    @cached_property
    def supports(self) -> list[PlacedSupport]:
        return list(map(self._placed, range(len(self.deck.spans) + 1)))

    def _placed(self, number: int) -> PlacedSupport:
        support = self.project.bridge.lines[number]
        x = float(self.deck.support_positions[number])
        piece = self.piece_at(x)
        seat = self.soffit(piece)
        if "axis_height" in self.deck.model_fields_set:
            seat = min(seat, -self.deck.axis_height)
        spacing = self.deck.bearing_spacing
        places = [-spacing / 2, spacing / 2] if spacing else [0.0]
        return PlacedSupport(
            support=support,
            number=number,
            x=x,
            seat=seat,
            piece=piece,
            bearing_places=() if support.bearings.monolithic else tuple(places),
            foundation=foundation_of(self.project, support, -1 if number else 1),
        )
