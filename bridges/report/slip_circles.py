"""The slices of each critical circle, few enough to work through with a calculator."""

from collections.abc import Iterator

import numpy as np

from models.core.tables import Table
from models.geotechnics.slip_balance import Balance
from models.geotechnics.slip_circles import FINE, level

from ..geotechnics.result import GroundResult
from ..geotechnics.slopes.moments import SlipCheck
from .blocks import Block, Column, Text, table

_SLICES = 16
_LAST_DIGIT = 5e-4
_NO_WIDTH = 1e-6  # m
_SMALL = 1.0  # m
_SMALL_DIGITS = 5
_COLUMNS: tuple[Column, ...] = (
    ("slice", "Slice", None),
    ("x", "x [m]", 2),
    ("b", "b [m]", 3),
    ("h", "h [m]", 2),
    ("alpha", "α [°]", 2),
    ("W", "W [kN/m]", 2),
    ("Q", "Q_d [kN/m]", 2),
    ("u", "u [kPa]", 1),
    ("c", "c_d [kPa]", 2),
    ("phi", "φ_d [°]", 2),
    ("m", "m_α", 3),
    ("inertia", "H_E [kN/m]", 2),
    ("drives", "T_E [kN/m]", 2),
    ("resists", "T_R [kN/m]", 2),
)
_SUMMED = ("b", "W", "Q", "inertia", "drives", "resists")
_ONLY_IF_PRESENT = ("Q", "u", "inertia")
_METHOD = (
    "Slip circles are checked by Bishop's simplified method, F = ΣT_R/ΣT_E. A slice of width b and "
    "height h drives with T_E = (W + Q_d)·sin α + H_E, and resists with T_R = [c_d·b + "
    "(W + Q_d − u·b)·tan φ_d]/m_α, where m_α = cos α + sin α·tan φ_d/F. The effective "
    "weight is at least 0, and m_α at least 0.2·cos α. W is soil and permanent loads, times "
    "1 ± k_v in an earthquake, and free water. Q_d is the variable load, on the slices where it is "
    "unfavourable. H_E is the moment of the horizontal inertia over the radius. A base in several "
    "layers has their mean strength. Beside a wall, x counts from the top of its face, also where "
    "its section counts from the toe."
)


def slices_of(balance: Balance) -> Table:
    """A row for each slice, and one of sums. Forces are in kN/m, and angles in degrees."""
    slices, circle, b = balance.slices, balance.circle, balance.width
    x = slices.edges[0, :-1] + b / 2
    base = circle.centre[0, 1] - circle.radius[0] * np.cos(balance.alpha)
    columns = {
        "x": x,
        "b": b,
        "h": np.maximum(level(balance.problem.terrain.surface, x) - base, 0),
        "alpha": np.degrees(balance.alpha),
        "W": slices.W[0],
        "Q": balance.Q,
        "u": slices.U[0] / np.maximum(b, _NO_WIDTH),
        "c": slices.c[0],
        "phi": np.degrees(np.arctan(slices.tan[0])),
        "m": balance.m_alpha,
        "inertia": balance.inertia,
        "drives": balance.drives,
        "resists": balance.resists,
    }
    kept = b > _NO_WIDTH
    count = int(kept.sum())
    rows: Table = {"slice": [*map(str, range(1, count + 1)), "Σ"]}
    for key, values in columns.items():
        rows[key] = [*values[kept].tolist(), float(values.sum()) if key in _SUMMED else None]
        if key in _ONLY_IF_PRESENT and not values.any():
            rows[key] = [None] * (count + 1)
    return rows


def _columns(*, radius: float) -> Iterator[Column]:
    """The lengths and forces of a small circle, whose radius is in m, get more decimals."""
    for key, heading, digits in _COLUMNS:
        if digits and radius < _SMALL and key in ("x", "h", *_SUMMED):
            yield key, heading, _SMALL_DIGITS
        else:
            yield key, heading, digits


def _table(check: SlipCheck) -> Block:
    fine = Balance.of(check.problem, check.circle)
    few = fine.in_slices(_SLICES)
    (x, y), R = check.circle.centre[0], check.circle.radius[0]
    sentences = [
        f"Slices for the {check.check} ({check.case}): "
        f"centre at x = {x:z.3f} m and y = {y:z.3f} m, radius {R:.3f} m."
    ]
    if few.pushed:
        what = "Free water at the ends adds"
        if check.problem.forces:
            what = "Forces on the wall, and any free water at the ends, add"
        sentences.append(f"{what} {few.pushed:.2f} kN/m to ΣT_E.")
    F = few.resists.sum() / (few.drives.sum() + few.pushed)
    sentences.append(
        f"These slices give F = {F:.3f}. The check has at least {FINE}, which give "
        f"F = {fine.F:.3f}; m_α is taken at that."
    )
    if abs(check.capacity - fine.F) > _LAST_DIGIT:
        sentences.append(f"The factors on effect and resistance leave {check.capacity:.3f}.")
    return table(" ".join(sentences), slices_of(few), *_columns(radius=R))


def slice_tables(result: GroundResult) -> Iterator[Block]:
    """The method, and a table for each check of overall stability."""
    checks = [check for check in result.checks if isinstance(check, SlipCheck)]
    if checks:
        yield Text(_METHOD)
        yield from map(_table, checks)
