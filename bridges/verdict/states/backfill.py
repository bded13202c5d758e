"""The limit states of an integral abutment, beside those of its pier and its foundation."""

from ..limit_state import LimitState, all_of, as_needed
from ..parts import Part
from .conditions import assessed, given, shaken, trafficked, with_histories


def _is_pushed(part: Part) -> object:
    return any(given(table)(part) for table in ("pushover", "assessment"))


def _is_followed_past_yield(part: Part) -> object:
    return _is_pushed(part) or with_histories(part)


def _has_cyclic_shear(part: Part) -> object:
    return assessed(part) or with_histories(part)


def _is_on_bearings(part: Part) -> bool:
    return not part.entry.is_built_in


def _has_wall(part: Part) -> bool:
    return any(end.name == part.name and end.has_wall for end in part.project.bridge.filled_ends)


def _is_skew(part: Part) -> object:
    return part.entry.skew


def _has_pier_under_screen(part: Part) -> bool:
    screens = [end.name for end in part.project.bridge.filled_ends if end.is_screen]
    return part.name in screens and part.entry.pier is not None


BACKFILL_STATES = (
    LimitState(
        "earth pressure on the pier under the screen",
        applies=_has_pier_under_screen,
        reason="Its bearings move along the bridge, so the fill presses on an end screen alone, "
        "and the pier is checked as if it stood free. If it retains fill, add that pressure by "
        "other means, or describe it as the abutment of a footing or of piles.",
    ),
    LimitState(
        "end beam, screen and wing walls",
        reason="The earth pressure is in the forces of the bridge. The members that spread it "
        "across the bridge, any wing walls and any approach slab are not checked. Verify them by "
        "other means. The backfill adds no weight or mass for them: give those in a zone of the "
        "deck or in the cap.",
    ),
    LimitState(
        "backfilling and compaction",
        reason="The fill is taken as placed behind all ends together, once the deck stands, and "
        "with no pressure from compaction. Verify any other order of building by other means.",
    ),
    LimitState(
        "fatigue from the traffic on the fill",
        applies=trafficked,
        reason="It is in the combinations, but in no range of stress. Add it by other means.",
    ),
    LimitState(
        "friction of the fill on a skew abutment",
        applies=_is_skew,
        reason="The pressure acts square to the face, and the supports alone resist its turning of "
        "the deck. The friction along the face, and a turn that grows over the years, are left "
        "out. Allow for them apart.",
    ),
    as_needed(
        "movement into the fill in the earthquake",
        "response_spectrum",
        "abutment displacement",
        applies=shaken,
    ),
    as_needed(
        "movement into the fill in the time histories",
        "time_history",
        "abutment displacement",
        applies=with_histories,
    ),
    LimitState(
        "earth pressure in the pushover and the time histories",
        applies=all_of(shaken, _is_followed_past_yield),
        reason="There the fill is a set of springs that push up to the passive pressure. Its "
        "pressure at rest and its own inertia do not load the wall, its hinges or its foundation. "
        "Nor do they load the other supports, which hold the deck against one fill, unequal fills "
        "or skew ones. Of the analyses behind the assessment, only the elastic modal response has "
        "them. Allow for them apart.",
    ),
    LimitState(
        "wall between its hinges in the pushover and the assessment",
        applies=all_of(shaken, _is_pushed, _has_wall),
        reason="The fill bends the wall between its ends, where the model has no hinge. If it "
        "yields there first, the curves are too strong and the ag of the limit states too high. "
        "Only pier_design checks its bending there, under the earthquake of [seismic].",
    ),
    LimitState(
        "cyclic shear at the top of the wall",
        applies=all_of(shaken, _has_cyclic_shear, _has_wall, _is_on_bearings),
        reason="The deck pushes the wall into its fill, so the shear under the bearings can be far "
        "greater than at the base. Along the bridge the wall has no hinge there, and cyclic shear "
        "is checked at hinges only, so the limit states may be reached sooner. Only pier_design "
        "checks the shear there, under the earthquake of [seismic].",
    ),
)
