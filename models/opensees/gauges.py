"""The movements that each row of bearings, its seat and its joint must take, and each backfill.

Each gauge is linear in the movements of the nodes, so it can be read mode by mode, step by step or
instant by instant. Only then is the worse edge, or the worse bearing, chosen.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import scipy  # It loads `sparse`, which is slow to import, on first use.

from ..core.axes import level_axes
from ..core.tables import Array
from ..structure.backfill import FilledEnd
from .frame import Frame

_UP = np.array([0.0, 0.0, 1.0])


class Motion(NamedTuple):
    """At one row of bearings, in m and without sign. Its line is that of its support or half-joint.

    The fields from `overlap` on are zero where the row has no joint. They are square to the line
    and at the worse edge of the deck, unless they say otherwise.
    """

    along: Any = 0.0
    """The travel of the worse outer bearing, in its own axes."""
    across: Any = 0.0
    top_along: Any = 0.0
    """Of what the row stands on over the ground, in the bearings' axes."""
    top_across: Any = 0.0
    deck_along: Any = 0.0
    """Of the deck's axis over the ground, in the bearings' axes."""
    deck_across: Any = 0.0
    overlap: Any = 0.0
    """Of the deck over its seat."""
    overlap_on_axis: Any = 0.0
    opening: Any = 0.0
    """Of one deck against the next, at their top. At an end of the deck it is the `overlap`."""
    opening_on_axis: Any = 0.0
    racking: Any = 0.0
    """Of one side of the joint against the other, along its line."""
    deck: Any = 0.0
    """Of the deck over the ground."""
    top: Any = 0.0
    """Of what the row stands on over the ground, on the deck's axis."""


OVER_THE_GROUND = ("top_along", "top_across", "deck_along", "deck_across", "deck", "top")
"""The fields of `Motion` that are not of one part against another."""


class _Term(NamedTuple):
    """The movement in a direction of a point that is tied rigidly to a node."""

    node: int
    """Its row in `Frame.points`."""
    point: Array
    direction: Array


_Gauge = list[_Term]


def _between(nodes: Sequence[int], points: Sequence[Array], direction: Array) -> list[_Gauge]:
    """At each point, what the second node moves it less what the first does."""
    first, second = nodes
    return [[_Term(first, point, -direction), _Term(second, point, direction)] for point in points]


def _either_side(point: Array, *, line: Array, offset: float, skew: float) -> list[Array]:
    """The two points of a line that are `offset` m from the deck's axis. `skew` is in rad."""
    return [point + sign * offset / math.cos(skew) * line for sign in (-1, 1)]


def _at_bearings(frame: Frame, index: int) -> dict[str, list[_Gauge]]:
    """Without `deck.bearing_spacing` the bearings are taken to lie on the deck's axis."""
    lower, upper = frame.rows[index].lower - 1, frame.rows[index].upper - 1
    skew, centre = math.radians(frame.bridge.rows[index].skew), frame.points[lower]
    _, line, _ = level_axes(skew) @ frame.local.over_rows[index]
    offset = (frame.bridge.deck.bearing_spacing or 0.0) / 2
    outer = _either_side(centre, line=line, offset=offset, skew=skew)
    along, across, _ = frame.local.bearings[index]
    deck = frame.rows[index].deck_node - 1
    return {
        "along": _between((lower, upper), outer, along),
        "across": _between((lower, upper), outer, across),
        "top_along": [[_Term(lower, centre, along)]],
        "top_across": [[_Term(lower, centre, across)]],
        "deck_along": [[_Term(deck, frame.points[deck], along)]],
        "deck_across": [[_Term(deck, frame.points[deck], across)]],
    }


def _over_the_ground(
    frame: Frame, index: int, edges: Sequence[Array], normal: Array
) -> list[_Gauge]:
    """A straight, square deck counts with its node that moves furthest, if it ends on a pier or
    at a gap."""
    bridge, here = frame.bridge, frame.rows[index].deck_node - 1
    support = bridge.rows[index].support
    end = bridge.lines[support or 0]
    faces_ground = end.pier is not None or (end.joint is not None and end.joint.gap is not None)
    if bridge.is_jointed or bridge.is_in_space or not faces_ground:
        return [[_Term(here, edge, normal)] for edge in edges]
    centre = np.mean(edges, axis=0)
    turns = [[_Term(here, edge, normal), _Term(here, centre, -normal)] for edge in edges]
    return [
        [_Term(node, frame.points[node], normal), *turn]
        for node in frame.deck_rows
        for turn in turns
    ]


def _at_joint(frame: Frame, index: int, number: int) -> dict[str, list[_Gauge]]:
    """Of the row with this index, under the joint with this number."""
    joint, parts = frame.bridge.joints[number], frame.structure.joints[number]
    lower, upper = frame.rows[index].lower - 1, frame.rows[index].upper - 1
    normal, line, _ = parts.line_axes
    to_edges = parts.edges @ parts.axes
    on_seat = np.append(parts.point[:2], frame.points[lower, 2])
    sides, in_joint = [lower, upper], on_seat
    if joint.is_inner:
        sides = [frame.deck_rows[node] for node in parts.nodes]
        in_joint = parts.point + parts.top * _UP
    racking = _between(sides, [in_joint], line)
    if not joint.is_inner and frame.bridge.lines[joint.support or 0].pier:
        racking.append([_Term(frame.rows[index].deck_node - 1, parts.point, line)])
    return {
        "overlap": _between((lower, upper), list(on_seat + to_edges), normal),
        "overlap_on_axis": _between((lower, upper), [on_seat], normal),
        "opening": _between(sides, list(in_joint + to_edges), normal),
        "opening_on_axis": _between(sides, [in_joint], normal),
        "racking": racking,
        "deck": _over_the_ground(frame, index, list(parts.point + to_edges), normal),
        "top": [[_Term(lower, on_seat, normal)]],
    }


def _by_row_and_field(frame: Frame) -> Iterator[list[_Gauge]]:
    """A field that a row does not have gets one gauge, which reads zero."""
    joints = {row: n for n, joint in enumerate(frame.bridge.joints) for row in joint.rows}
    for index in range(len(frame.rows)):
        gauges = _at_bearings(frame, index)
        if index in joints:
            gauges |= _at_joint(frame, index, joints[index])
        yield from (gauges.get(name, [[]]) for name in Motion._fields)


def _into_fill(frame: Frame, end: FilledEnd) -> list[_Gauge]:
    """Of the deck, square to the face and at its two edges."""
    deck = frame.supports[end.support].deck_node - 1
    square, line, _ = frame.local.supports[end.support]
    edges = (frame.points[deck] + side * end.width / 2 * line for side in (-1, 1))
    return [[_Term(deck, edge, -end.towards_span * square)] for edge in edges]


class Gauges:
    """Of one frame.

    Attributes:
        nodes: The rows in `Frame.points` of the nodes that are read, rising.
    """

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        fields = list(_by_row_and_field(frame))
        self._starts = np.cumsum([0, *map(len, fields)])
        at_fills = [_into_fill(frame, end) for end in frame.bridge.filled_ends]
        gauges = [gauge for field in (*fields, *at_fills) for gauge in field]
        numbers = np.repeat(np.arange(len(gauges)), [len(gauge) for gauge in gauges])
        terms = [term for gauge in gauges for term in gauge]
        nodes, points, directions = map(np.array, zip(*terms, strict=True))
        weights = np.hstack([directions, np.cross(points - frame.points[nodes], directions)])
        self.nodes, places = np.unique(nodes, return_inverse=True)
        columns = 6 * places[:, None] + np.arange(6)
        self._matrix = scipy.sparse.csr_array(
            (weights.ravel(), (np.repeat(numbers, 6), columns.ravel())),
            shape=(len(gauges), 6 * len(self.nodes)),
        )

    def read(self, movements: Array) -> Array:
        """(…, gauges) in m and signed, from the global movements (…, `nodes`, 6)."""
        flat = movements.reshape(-1, self._matrix.shape[1])
        return np.asarray(self._matrix @ flat.T).T.reshape(*movements.shape[:-2], -1)

    def of(self, row: int, field: str) -> slice:
        """The gauges of which the worst gives a field of `Motion` at a row."""
        number = row * len(Motion._fields) + Motion._fields.index(field)
        return slice(*self._starts[number : number + 2].tolist())

    def motions(self, readings: Array) -> Array:
        """(…, rows, fields of `Motion`), from readings or their peaks (…, gauges)."""
        of_rows = np.abs(readings[..., : self._starts[-1]])
        worst = np.maximum.reduceat(of_rows, self._starts[:-1], axis=-1)
        return np.asarray(worst.reshape(*readings.shape[:-1], -1, len(Motion._fields)))

    def into_fills(self, readings: Array) -> Array:
        """(…, `Bridge.filled_ends`, 2): the movement of the deck into each fill at its two edges,
        from readings or their peaks (…, gauges)."""
        shape = (*readings.shape[:-1], len(self._frame.bridge.filled_ends), 2)
        return readings[..., self._starts[-1] :].reshape(shape)

    def under_sway(self, support: int, axis: int) -> Array:
        """(rows, fields of `Motion`), as the top of a support moves 1 m along one of its own axes
        under a deck that stands still."""
        frame = self._frame
        moved = np.zeros((len(frame.points), 6))
        for tags in frame.supports[support].rows:
            moved[tags.lower - 1, :3] = frame.local.supports[support, axis]
        return self.motions(self.read(moved[self.nodes]))


@lru_cache(maxsize=4)
def gauges_of(frame: Frame) -> Gauges:
    return Gauges(frame)
