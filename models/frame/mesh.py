"""Where the structural model has its nodes."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from ..beams.beam import NEAR
from ..core.tables import Array
from ..structure.backfill import FEWEST_SEGMENTS_IN_WALL
from ..structure.bridge import Bridge
from ..structure.deck import Deck
from ..structure.haunches import axis_heights, centroid_drops, haunch_at
from ..structure.piers import Pier

_SHORTEST_ELEMENT = 0.02  # m
_USUAL_ELEMENT = 2.0  # m
_SHORT_SPAN_ELEMENT = 0.5  # m
_FEWEST_IN_SPAN = 12
_MOST_IN_SPAN = 24
_FEWEST_IN_DECK = 40
_COARSENING = 3
_FEWEST_CHORDS = 8  # In a curved span.
_CHORD_ANGLE = math.radians(2.5)
_SHORTEST_CHORD = 0.1  # m
_MEMBERS_IN_WALL = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Mesh:
    """The nodes of the deck and of the columns. Lengths are in m."""

    chainages: Array
    """Of the deck's nodes, with one at each support, row of bearings and joint."""
    axis_heights: Callable[[Array], Array]
    """From the chainages of bearings to the height of the deck's axis above them."""
    column_levels: Mapping[int, Sequence[float]]
    """By support: of the nodes of each column above its base, with one at each change of
    section."""
    drops: Callable[[Array], Array] = np.zeros_like
    """From chainages to the depth of the deck's axis below the centroid of the main section."""


def _between(marks: Sequence[float], others: Iterable[float], *, least: float) -> list[float]:
    """The rising marks, with those of the others that leave no length shorter than `least`."""
    merged = list(marks)
    for x in others:
        if marks[0] < x < marks[-1] and min(abs(x - mark) for mark in merged) > least:
            merged.append(x)
    return sorted(merged)


def _divided(marks: Sequence[float], longest: Callable[[float, float], float]) -> Array:
    """With equal lengths between each two marks, up to the `longest` for the two."""
    chainages = [marks[0]]
    for start, end in pairwise(marks):
        count = max(math.ceil((end - start) / longest(start, end) - 1e-9), 1)
        chainages.extend(np.linspace(start, end, count + 1)[1:])
    return np.array(chainages)


def _span_around(deck: Deck, start: float, end: float) -> float:
    """The length of the span in which two chainages lie."""
    positions = deck.support_positions
    return float(np.diff(positions)[np.searchsorted(positions[1:-1], (start + end) / 2)])


def _longest_chord(deck: Deck, start: float, end: float) -> float:
    if not deck.is_curved or not (curvature := deck.alignment.greatest_curvature(start, end)):
        return math.inf
    return min(_span_around(deck, start, end) / _FEWEST_CHORDS, _CHORD_ANGLE / curvature)


def _held_chainages(bridge: Bridge) -> Array:
    return np.union1d(bridge.deck.support_positions, [row.x for row in bridge.rows])


def section_breaks(bridge: Bridge) -> Array:
    """The chainages of the supports, the rows of bearings and the changes of section or weight."""
    held = _held_chainages(bridge)
    changes = bridge.deck.beam().x
    return np.union1d(held, changes[np.abs(changes[:, None] - held).min(axis=1) > NEAR])


def static_chainages(bridge: Bridge) -> Array:
    """The `section_breaks` and the changes of grade, with chords between them on a curve."""
    deck = bridge.deck
    kinks = (x for x, _ in deck.profile)
    marks = _between(section_breaks(bridge).tolist(), kinks, least=_SHORTEST_CHORD)
    return _divided(marks, partial(_longest_chord, deck))


def static_mesh(bridge: Bridge) -> Mesh:
    """A member for each straight length of constant section, which is exact for static loads."""
    deck = bridge.deck
    straight = Mesh(
        chainages=static_chainages(bridge),
        axis_heights=partial(axis_heights, deck),
        column_levels={i: _static_levels(bridge, i) for i in bridge.piers},
    )
    return _on_own_centroids(straight, bridge)


def _holds_fill(bridge: Bridge, support: int) -> bool:
    return any(end.support == support and end.has_wall for end in bridge.filled_ends)


def _static_levels(bridge: Bridge, support: int) -> list[float]:
    """A wall that holds fill has further nodes, for the springs and for the peak of its moment."""
    pier = bridge.piers[support]
    marks = [*pier.starts, pier.height]
    if not _holds_fill(bridge, support):
        return marks
    return list(_divided(marks, lambda *_: pier.height / _MEMBERS_IN_WALL).tolist())


def mass_mesh(bridge: Bridge, *, coarse: bool, fibre_hinges: Mapping[int, float]) -> Mesh:
    """Nodes close enough to carry lumped masses.

    Args:
        coarse: With a third as many members in the deck.
        fibre_hinges: By support, the hinge length in m of each pier that is made of fibres.
    """
    straight = Mesh(
        chainages=_mass_chainages(bridge, coarse=coarse),
        axis_heights=partial(mass_heights, bridge.deck),
        column_levels={
            i: _mass_levels(
                pier, fibre_hinge=fibre_hinges.get(i), holds_fill=_holds_fill(bridge, i)
            )
            for i, pier in bridge.piers.items()
        },
    )
    return _on_own_centroids(straight, bridge)


def _on_own_centroids(straight: Mesh, bridge: Bridge) -> Mesh:
    """On described supports each member lies on its own centroid, so a haunched deck arches."""
    if not bridge.supports:
        return straight
    return replace(
        straight,
        drops=partial(centroid_drops, bridge.deck),
        axis_heights=partial(axis_heights, bridge.deck, on_own_centroids=True),
    )


def centroids_above_members(bridge: Bridge, x: Array, *, middles: Array) -> Array:
    """In m: of the true centroid at each chainage, above the axis of the member that has its middle
    at another. A member is level with the deck's top, so that is 0 but in a haunch."""
    deck = bridge.deck
    if not (deck.haunches and bridge.supports):
        return np.zeros(len(x))
    return centroid_drops(deck, middles) - centroid_drops(deck, x)


def mass_heights(deck: Deck, x: Array | None = None) -> Array:
    """Of the deck's mass above the bearings at `x`, or else of each support, in m.

    As one lever, the mass lies at the centroid of the main section. The top of the deck is flush,
    so the bearings under a haunch lie lower by all its added depth. A typed `axis_height` holds
    everywhere.
    """
    x = deck.support_positions if x is None else x
    heights = axis_heights(deck, x)
    if "axis_height" in deck.model_fields_set:
        return heights
    return heights + haunch_at(deck, x).above


def _mass_chainages(bridge: Bridge, *, coarse: bool) -> Array:
    """About 2 m apart, and closer on short spans and decks and on tight curves."""
    deck = bridge.deck

    def longest(start: float, end: float) -> float:
        span = _span_around(deck, start, end)
        size = min(
            max(_USUAL_ELEMENT, span / _MOST_IN_SPAN),
            max(_SHORT_SPAN_ELEMENT, span / _FEWEST_IN_SPAN),
            deck.length / _FEWEST_IN_DECK,
        )
        return min(size * _COARSENING if coarse else size, _longest_chord(deck, start, end))

    changes = [piece.start for piece in deck.pieces]
    marks = _between(_held_chainages(bridge).tolist(), changes, least=_SHORTEST_ELEMENT)
    return _divided(marks, longest)


def _mass_levels(pier: Pier, *, fibre_hinge: float | None, holds_fill: bool) -> list[float]:
    """Elements of fibres stay long, for the strain gathers at their ends: in short ones the hinge
    would be too short. But a wall needs nodes between its ends for the springs of its fill."""
    if fibre_hinge is not None and "segments" not in pier.model_fields_set:
        most = int(pier.height / (2 * fibre_hinge))
        pier = pier.replace(segments=max(min(pier.segments // _COARSENING, most), 1))
    if holds_fill and pier.segments < FEWEST_SEGMENTS_IN_WALL:
        pier = pier.replace(segments=FEWEST_SEGMENTS_IN_WALL)
    return list(pier.levels.tolist())
