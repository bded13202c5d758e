"""Piers at the ends of the deck that may be abutments. EN 1998-2:2005, 6.7.

Without a `backfill` a bridge file does not say whether a pier retains fill, so its place and its
shape decide.
"""

from collections.abc import Iterator

from models.core.checks import Unchecked
from models.structure.bridge import Bridge

_WALL = 3.0  # Width across the bridge over thickness.


def end_walls(bridge: Bridge) -> list[int]:
    """The indices of the end supports whose pier is a wall across the bridge."""
    ends = (0, len(bridge.lines) - 1)
    return [
        i
        for i, pier in bridge.piers.items()
        if i in ends
        and pier.section.bending_stiffness("transverse")
        > 0.999 * _WALL**2 * pier.section.bending_stiffness("longitudinal")
    ]


def fill_left_out(bridge: Bridge) -> Iterator[Unchecked]:
    """For end walls, and for columns that are built into an end of the deck."""
    walls = end_walls(bridge)
    described = [end.support for end in bridge.filled_ends if not end.is_screen]
    for i in (0, len(bridge.lines) - 1):
        support = bridge.lines[i]
        remedy = "" if support.backfill else " If it moves with the deck, give it a backfill."
        if i not in described and (i in walls or (support.pier and support.is_built_in)):
            yield Unchecked(
                part=support.name,
                limit_state="earth pressure on the pier in the earthquake",
                reason="It is modelled as a free-standing pier. If it is an abutment, add the "
                "static and seismic pressure of its fill, and if the abutments hold most of the "
                f"deck keep q within 1.5 (EN 1998-2, 6.7).{remedy}",
            )
