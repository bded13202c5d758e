"""Where a project came from and who answers for it: what a report's title block states."""

from dataclasses import dataclass
from typing import Any

from models.core.inputs import Input
from models.core.quantities import Name
from models.io.text import FileRead


class Report(Input):
    """The title block of the report. A field that is left out is printed blank, to be filled in by
    hand."""

    job: Name | None = None
    """The job's number or name, in quotes. It also runs along the head of every printed page."""
    prepared: Name | None = None
    """Who prepared the calculation. The signature and its date are left to the hand."""
    checked: Name | None = None
    """Who checks it. The signature and its date are left to the hand."""


@dataclass(frozen=True, kw_only=True)
class Source:
    """The bridge file of a project, and what was laid over it."""

    file: FileRead
    variant: str | None = None
    changes: tuple[tuple[str, Any], ...] = ()
    """Values by dotted key, as they were given."""
