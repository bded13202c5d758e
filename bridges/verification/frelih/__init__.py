"""Frelih (2006), quoted at second hand: a launched box girder."""

from collections.abc import Iterator

from ..values import Value
from . import launch, sections, service


def values() -> Iterator[Value]:
    for part in (launch, service, sections):
        yield from part.values()
