"""The ends of a bridge that have a backfill, and the faults in how they are described."""

import math
from collections.abc import Iterator, Sequence

from ..core.errors import Problem
from .backfill import FEWEST_SEGMENTS_IN_WALL, FilledEnd
from .deck import Deck
from .piers import Pier
from .supports import Support


def _width_across(pier: Pier) -> float:
    """In m, over the outer faces of its columns, where they are widest."""
    column = max(section.properties.depth or 0.0 for section in pier.sections.values())
    return (pier.columns - 1) * pier.column_spacing + column


def filled_ends(deck: Deck, supports: Sequence[Support]) -> Iterator[FilledEnd]:
    """In the order of the chainage."""
    for index, x in ((0, 0.0), (len(supports) - 1, deck.length)) if supports else ():
        support = supports[index]
        if support.backfill is None:
            continue
        soffit = deck.section_at(x).properties.depth or 0.0
        yield FilledEnd(
            support=index,
            name=support.name,
            fill=support.backfill,
            skew=support.skew,
            deck_width=2 * deck.edge_offset(x),
            pier_width=_width_across(support.pier) if support.pier else 0.0,
            soffit=soffit,
            foot=soffit + support.height,
            underside=soffit + support.height + support.cap_thickness,
            is_screen=support.bearings.stiffness("longitudinal") < math.inf,
        )


def _joint_problems(support: Support) -> Iterator[Problem]:
    """An integral end has no movement joint, but a deck on bearings still has its seat."""
    if support.joint is None:
        return
    key = f"supports.{support.name}.joint"
    if support.bearings.monolithic:
        yield Problem(
            key, "has no place beside backfill, which lies against the deck. Remove one of them."
        )
    elif support.joint.model_dump(exclude_defaults=True).keys() != {"seat"}:
        yield Problem(
            key,
            "has no place beside backfill, which lies against the deck, except to give the seat. "
            "Give it a seat and no other key, or remove it.",
        )


def _wall_problems(end: FilledEnd, pier: Pier | None) -> Iterator[Problem]:
    if not (pier and end.has_wall and "segments" in pier.model_fields_set):
        return
    if pier.segments < FEWEST_SEGMENTS_IN_WALL:
        yield Problem(
            f"supports.{end.name}.pier.segments",
            f"is {pier.segments}, too few to carry the backfill. Give {FEWEST_SEGMENTS_IN_WALL} "
            "or more, or leave it out.",
        )


def backfill_problems(deck: Deck, supports: Sequence[Support]) -> Iterator[Problem]:
    for support in supports[1:-1]:
        if support.backfill:
            yield Problem(
                f"supports.{support.name}.backfill",
                "is on an inner support. Give it only on the first or the last.",
            )
    ends = list(filled_ends(deck, supports))
    if ends and (lacking := list(deck.missing_properties("depth", purpose="a backfill"))):
        yield from (problem.under("deck") for problem in lacking)
        return
    for end in ends:
        key = f"supports.{end.name}"
        yield from (problem.under(f"{key}.backfill") for problem in end.problems())
        yield from _joint_problems(supports[end.support])
        yield from _wall_problems(end, supports[end.support].pier)
        if not any(support.holds_deck("longitudinal") for support in supports):
            yield Problem(
                f"{key}.backfill",
                "cannot hold the deck alone, since the deck shrinks away from it, and every "
                "bearing is free along the bridge. Fix one support, or give it pads.",
            )
