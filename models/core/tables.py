"""Results as plain data: a table is a dictionary of equal-length columns."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .errors import AnalysisError

if TYPE_CHECKING:
    import pandas as pd

Array = NDArray[np.float64]
Value = TypeVar("Value", Array, float)
"""Of a formula that gives an array for arrays, and a number for numbers."""
Mask = NDArray[np.bool_]
Table = dict[str, Any]
_AS_THEY_ARE = frozenset({str, int, bool, type(None)})


def columns(rows: Iterable[Any], names: Sequence[str]) -> Table:
    """A table of the named attributes of each row."""
    rows = list(rows)
    return {name: [getattr(row, name) for row in rows] for name in names}


def from_rows(rows: Sequence[Mapping[str, Any]], *keys: str) -> Table:
    """A table of dictionaries with the same keys. With no rows, it has the columns `keys`."""
    return {key: [row[key] for row in rows] for key in (rows[0] if rows else keys)}


def stacked(tables: Iterable[Table]) -> Table:
    """One table with the rows of all these, which have the same columns."""
    whole: Table = {}
    for table in tables:
        for key, column in table.items():
            whole.setdefault(key, []).extend(column)
    return whole


def zero_round_off(values: Array) -> Array:
    """The values, with what is only round-off beside the largest of them set to zero."""
    return np.where(np.abs(values) < 1e-9 * np.abs(values).max(initial=0), 0.0, values)


def with_gaps(table: Table) -> Table:
    """The table with None for NaN, where NaN stands for a value that does not exist."""
    return {
        key: [None if v != v else v for v in np.asarray(column).tolist()]
        for key, column in table.items()
    }


def to_json_types(value: Any, key: str = "result") -> Any:
    """The value in JSON's own types. A number that is not finite is an error, never a result."""
    if isinstance(value, float) and math.isfinite(value):
        return float(value) + 0.0
    if type(value) in _AS_THEY_ARE:
        return value
    if isinstance(value, Mapping):
        return {name: to_json_types(item, f"{key}.{name}") for name, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind == "f" and np.isfinite(value).all():
            return (np.asarray(value, dtype=float) + 0.0).tolist()  # Adding zero turns −0 into 0.
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [item if type(item) in _AS_THEY_ARE else to_json_types(item, key) for item in value]
    if isinstance(value, float):
        raise AnalysisError(f"{key} came out as {value}. Check the input for extreme values.")
    return value


def data_frame(table: Table) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(to_json_types(table))


def running_integral(values: Array, x: Array) -> Array:
    """From the first point to each, by trapezoids."""
    return np.r_[0, np.cumsum(np.diff(x) * (values[1:] + values[:-1]) / 2)]
