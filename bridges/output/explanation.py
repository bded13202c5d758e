"""The working of a check, as plain text."""

from collections.abc import Iterator, Sequence

from models.core.checks import Check
from models.core.errors import InputError, suggestion
from models.core.working import Step

from .equations import equation
from .formatting import significant, utilisation_text


def checks_named(checks: Sequence[Check], what: str) -> list[Check]:
    """Those with this id, kind or part, or with a kind and part as in "pier shear of P1"."""

    def names(check: Check) -> tuple[str, ...]:
        return check.id, check.check, check.part, f"{check.check} of {check.part}"

    wanted = what.strip().casefold()
    if found := [check for check in checks if wanted in map(str.casefold, names(check))]:
        return found
    if not checks:
        raise InputError(f'--explain is "{what}", but this run made no check. Leave it out.')
    known = dict.fromkeys(name for check in checks for name in (check.check, check.part))
    raise InputError(
        f'--explain is "{what}", which names no check of this run. {suggestion(what, known)} '
        f"The ids run from {checks[0].id} to {checks[-1].id}."
    )


def _amount(value: float, unit: str) -> str:
    return f"{significant(value).replace(' ', '')} {unit}".rstrip()


def _lines(step: Step) -> Iterator[str]:
    role = f" ({step.role})" if step.role and step.role != step.meaning else ""
    origin = step.source or step.clause
    note = step.meaning + role + (f"; {origin}" if origin else "")
    shown = equation(step)
    numbers = f"= {shown.expression} " if shown.expression else ""
    result = f"{numbers}{'≈' if shown.cancels else '='} {_amount(shown.value, step.unit)}"
    if shown.formula is None:
        yield f"  {step.symbol} {result}  [{note}]"
        return
    yield f"  {step.symbol} = {shown.formula}  [{note}]"
    yield f"  {' ' * len(step.symbol)} {result}"


def explanation(check: Check) -> Iterator[str]:
    """Its title, each step in symbols and in numbers, and its outcome."""
    yield f"{check.id}: {check.check} of {check.part} ({check.case}), {check.clause}"
    for step in check.steps:
        yield from _lines(step)
    compared = f"{_amount(check.value, '')} against {_amount(check.limit, check.unit)}"
    quantity = f"{check.quantity} " if check.quantity else ""
    utilisation = "utilisation " * (check.utilisation is not None)
    outcome = "Passes" if check.passed else "FAILS"
    yield f"  {outcome}: {quantity}{compared}, {utilisation}{utilisation_text(check.utilisation)}."
    if check.reason:
        yield f"  {check.reason}"
