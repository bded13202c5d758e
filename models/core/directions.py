"""The words for directions and engines that inputs and results share."""

from typing import Literal, TypeVar, get_args

from .errors import InputError, suggestion
from .working import tagged

T = TypeVar("T")

Direction = Literal["longitudinal", "transverse"]
"""Along the bridge (global X, a pier's y) or across it (global Y, a pier's z)."""
DIRECTIONS: tuple[Direction, Direction] = get_args(Direction)

Sense = Literal["positive", "negative"]
"""Positive moves the deck towards +X or +Y, and compresses the +y or +z face of a section."""

Engine = Literal["numpy", "opensees"]


def axis_of(direction: Direction) -> int:
    """0 for longitudinal, 1 for transverse: the index both in (X, Y, Z) and in (y, z)."""
    return DIRECTIONS.index(direction)


def letter_of(direction: Direction) -> str:
    """The subscript of a force or a movement in a working: L or T."""
    return direction[0].upper()


def in_direction(value: T, direction: Direction) -> T:
    """Tells the steps behind a value from those of the other direction."""
    return tagged(value, letter_of(direction), direction)


def sign_of(sense: Sense) -> int:
    return 1 if sense == "positive" else -1


def check_engine(engine: str) -> None:
    if engine not in get_args(Engine):
        raise InputError(
            f'The engine "{engine}" is unknown. {suggestion(engine, get_args(Engine))}'
        )
