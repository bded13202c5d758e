"""The chapters that list a run's checks, and the tests of its own solutions."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from models.core.checks import Check, Residual
from models.core.tables import columns

from ..output.formatting import significant, utilisation_text
from .blocks import Block, Grid, Text, table
from .families import Family


def _check_table(caption: str, checks: Sequence[Check]) -> Grid:
    data = columns(checks, ("id", "part", "case", "value", "limit", "unit"))
    data["clause"] = [re.sub(r"(?<=[^,;]) (?=\d)", "\xa0", check.clause) for check in checks]
    data["part"] = [re.sub(r" (?=\d+$)", "\xa0", check.part) for check in checks]
    data["check"] = [f"{c.check}: {c.quantity}" if c.quantity else c.check for c in checks]
    data["utilisation"] = [utilisation_text(check.utilisation) for check in checks]
    data["result"] = ["pass" if check.passed else "FAIL" for check in checks]
    grid = table(
        caption,
        data,
        ("id", "No.", None),
        ("check", "Check", None),
        ("part", "Part", None),
        ("case", "Case", None),
        ("clause", "Clause", None),
        ("value", "Value", "auto"),
        ("limit", "Limit", "auto"),
        ("unit", "Unit", None),
        ("utilisation", "Utilisation", 2),
        ("result", "Result", None),
        failed=[not check.passed for check in checks],
    )
    return replace(grid, links=[f"#{check.id}" for check in checks])


def check_tables(families: Sequence[Family]) -> Iterator[Block]:
    """Every check, in a table for each family."""
    text = (
        "Each check at its governing place, the worst first. The number is that of its working. "
        "Value and limit are what the clause compares: the demand and the capacity, unless the "
        "check names another quantity after a colon. The utilisation is demand over capacity."
    )
    yield Text(text)
    for family in families:
        if family.checks:
            yield _check_table(f"{family.title}.", [placed.check for placed in family.checks])


def self_checks(residuals: Sequence[Residual]) -> Iterator[Block]:
    worst = {r.condition: r for r in sorted(residuals, key=lambda residual: residual.error)}
    data = columns(worst.values(), ("analysis", "condition", "error", "limit"))
    yield Text("Each solution is tested against a condition that it must meet, or is not reported.")
    yield table(
        "The largest relative error under each condition.",
        data | {key: [significant(value, 1) for value in data[key]] for key in ("error", "limit")},
        ("condition", "Condition", None),
        ("analysis", "Analysis", None),
        ("error", "Error", "auto"),
        ("limit", "Limit", "auto"),
    )
