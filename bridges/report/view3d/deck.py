"""The deck as solids: one for each length of constant section and weight."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

import numpy as np

from models.frame.model import StructuralModel
from models.structure.deck import Deck

from .outlines import deck_outline, sides
from .scene import BEARING_HEIGHT, Kind, Node, Solid, Station


def top_level(deck: Deck) -> float:
    """The Z at which its flush top is drawn, in m. A main section whose centroid is unknown
    stands on the bearings."""
    _, depth = sides(deck_outline(deck.section))
    centroid = deck.section.properties.centroid
    soffit = 0.0 if centroid is None else deck.axis_height - centroid
    return BEARING_HEIGHT + soffit + depth


def deck_solids(model: StructuralModel, nodes: Sequence[Node]) -> Iterator[Solid]:
    deck = model.bridge.deck
    top = top_level(deck)
    outline_of = cache(deck_outline)
    members = (model.members[number] for number in model.deck_members)
    for (section, weight), group in groupby(members, lambda m: (m.section, m.weight)):
        run = list(group)
        carriers = [nodes[run[0].nodes[0]], *(nodes[member.nodes[1]] for member in run)]
        kind = Kind.DECK if (section, weight) == (deck.section, deck.weight) else Kind.ZONE
        yield Solid(
            kind=Kind.BY_PROPERTIES if section.shape is None else kind,
            outline=outline_of(section),
            axes=run[0].axes[1:],
            stations=[Station(np.append(node.point[:2], top), node) for node in carriers],
        )
