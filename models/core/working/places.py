"""Where a check is worked out: at all places at once, or at one with its working."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numpy as np

from ..inputs import Input
from .naming import step
from .notation import labels_of
from .terms import Label, Term, is_term

T = TypeVar("T")
AnInput = TypeVar("AnInput", bound=Input)

SECTION_PROPERTIES = "section properties"
"""The source of a `Place.dimension`."""
_ROUND_OFF = 1e-10
"""In kN, m, t and s no quantity of a bridge is this small."""


@dataclass(frozen=True)
class Place:
    """Hands a formula its inputs.

    `EVERYWHERE` hands on arrays and numbers as they are. A place with an index takes the entry
    there and makes it a term, so that the same code now gives its working. The index of a check
    that has no arrays is `()`.
    """

    index: tuple[int, ...] | None

    @property
    def shown(self) -> bool:
        """Whether a working is being written."""
        return self.index is not None

    def pick(self, values: Any) -> Any:
        """The entry at this place, of any type. An array broadcasts against the last axes."""
        if self.index is None or not isinstance(values, np.ndarray | list | tuple):
            return values
        array = np.asarray(values)
        if array.ndim > len(self.index):
            raise IndexError(f"An array of shape {array.shape} has no entry at {self.index}.")
        positions = zip(self.index[len(self.index) - array.ndim :], array.shape, strict=True)
        return array[tuple(0 if size == 1 else position for position, size in positions)]

    def given(
        self,
        values: T,
        symbol: str,
        meaning: str,
        unit: str = "",
        *,
        source: str,
        clause: str = "",
        after: Iterable[object] = (),
    ) -> T:
        """A value that no formula of the working gives.

        Args:
            source: The key, table or analysis that it comes from.
            after: Terms to list first, such as the inputs of the analysis that gave it.
        """
        if self.index is None:
            return values
        value = float(self.pick(values))
        label = Label(symbol=symbol, meaning=meaning, unit=unit, clause=clause, source=source)
        return cast(T, Term(0.0 if abs(value) < _ROUND_OFF else value, label=label, after=after))

    def dimension(
        self,
        values: T,
        symbol: str,
        meaning: str,
        unit: str = "m",
        *,
        of: str = "",
        after: Iterable[object] = (),
    ) -> T:
        """As `given`, for a dimension or another property of a section. `of` is its label."""
        if self.index is None:
            return values
        source = f"{SECTION_PROPERTIES} of {of}" if of else SECTION_PROPERTIES
        return self.given(values, symbol, meaning, unit, source=source, after=after)

    def step_or_given(
        self,
        value: T,
        symbol: str,
        meaning: str,
        unit: str = "",
        *,
        source: str,
        clause: str = "",
        after: Iterable[object] = (),
    ) -> T:
        """A `step` by its `clause` if the value has a formula, and else `given` by its `source`."""
        if is_term(value):
            return step(value, symbol, meaning, unit, clause=clause, after=after)
        return self.given(value, symbol, meaning, unit, source=source, after=after)

    def inputs(self, item: AnInput, table: str | None = None) -> AnInput:
        """A copy whose floats are given by their keys, so that its methods show their formulas too.

        Args:
            table: Its key in a bridge file; by default the name of its class.
        """
        if self.index is None:
            return item
        twin = copy(item)
        values = vars(twin)
        for key, label in labels_of(item, table).items():
            if type(value := values[key]) is float:
                values[key] = Term(value, label=label)
        return twin

    def derived(self, values: T, working: Callable[[], float]) -> T:
        """Values that are known already. At one place, `working` gives the term behind them."""
        return values if self.index is None else cast(T, working())

    @property
    def row(self) -> int:
        """The last index, of a place that is shown."""
        if not self.index:
            raise IndexError("This place has no index.")
        return self.index[-1]


EVERYWHERE = Place(None)
"""The place of the plain run."""
SHOWN = Place(())
"""Makes terms of single numbers, in code that runs only for a working."""


def altered(item: AnInput, **values: Any) -> AnInput:
    """A copy with other values, which are not checked. Its `replace` would lose any terms."""
    twin = copy(item)
    vars(twin).update(values)
    return twin
