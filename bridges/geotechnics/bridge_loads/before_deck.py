"""An abutment that holds its fill before the deck weighs on it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from models.core.checks import Check, Unchecked, worst_first

from ...output.formatting import utilisation_text

BEFORE_THE_DECK = "before the deck"


def in_stage_before_deck(check: Check) -> Check:
    """With that stage at the end of its case."""
    return replace(check, case=f"{check.case}, {BEFORE_THE_DECK}")


def before_deck(part: str, checks: Iterable[Check]) -> Iterator[Unchecked]:
    """A row, if one of the checks of the abutment without deck and traffic fails.

    It is no failed check, since the order of building is not known.
    """
    for worst in worst_first(check for check in checks if not check.passed)[:1]:
        by = f", at {utilisation_text(worst.utilisation)}" if worst.utilisation else ""
        yield Unchecked(
            part=part,
            limit_state="backfill before the deck",
            reason=f"It needs the deck's weight. With its whole fill, and no deck or traffic, it "
            f"fails in {worst.check}{by}. Widen it, or place the deck before the top of the fill "
            "and check that stage.",
        )
