"""An abutment that holds its fill before the deck weighs on it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from models.core.checks import Check, Unchecked, worst_first

BEFORE_THE_DECK = "before the deck"


def in_stage_before_deck(check: Check) -> Check:
    """With that stage at the end of its case."""
    return replace(check, case=f"{check.case}, {BEFORE_THE_DECK}")


def before_deck(part: str, checks: Iterable[Check]) -> Iterator[Unchecked]:
    """A row, if one of the checks of the abutment without deck and traffic fails.

    It is no failed check, since the order of building is not known.
    """
    for worst in worst_first(check for check in checks if not check.passed)[:1]:
        by = ""
        if utilisation := worst.utilisation:
            decimals = 2 if round(utilisation, 2) > 1 else 4  # A failure must not read as 1.00.
            by = f", at {utilisation:.{decimals}f}"
        yield Unchecked(
            part=part,
            limit_state="backfill before the deck",
            reason=f"It needs the deck's weight. With its whole fill, and no deck or traffic, it "
            f"fails in {worst.check}{by}. Widen it, or place the deck before the top of the fill "
            "and check that stage.",
        )
