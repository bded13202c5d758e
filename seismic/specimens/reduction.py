"""What a history of force and displacement says of a pier."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from models.core.errors import InputError
from models.core.notebook import NotebookDisplay
from models.core.plotting import BLUE, GREY, axes
from models.core.tables import Array, Table, data_frame, from_rows, running_integral, to_json_types

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_LOSS = 0.8


@dataclass(frozen=True, eq=False)
class Reduction(NotebookDisplay):
    """In m and kN. Single values are sizes, of the stronger direction."""

    d: Array
    F: Array
    backbone: Table
    """`d` and `F`, from the negative end to the positive one."""
    cycles: Table
    peak: float
    peak_displacement: float
    yield_displacement: float
    """Where the secant through three quarters of the peak reaches the peak."""
    last_displacement: float
    """The largest with 80 % of the peak, in either direction."""
    failed: bool
    """Whether the strength then fell below that."""
    energy: float

    @property
    def ultimate_displacement(self) -> float | None:
        return self.last_displacement if self.failed else None

    @property
    def stiffness(self) -> float:
        return self.peak / self.yield_displacement

    @property
    def ductility(self) -> float:
        """A lower bound, unless it `failed`."""
        return self.last_displacement / self.yield_displacement

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.cycles)

    def to_dict(self) -> dict[str, Any]:
        keys = ("peak", "peak_displacement", "yield_displacement", "ultimate_displacement")
        keys += ("last_displacement", "failed", "ductility", "stiffness", "energy")  # type: ignore[assignment]
        return to_json_types({key: getattr(self, key) for key in (*keys, "backbone", "cycles")})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        ax = axes(ax)
        ax.plot(1000 * self.d, self.F, color=GREY, lw=0.5)
        ax.plot(1000 * self.backbone["d"], self.backbone["F"], color=BLUE)
        ax.set(xlabel="displacement [mm]", ylabel="force [kN]")
        return ax


def _noise(x: Array) -> float:
    """Its standard deviation, from third differences, which a smooth curve leaves small."""
    return float(1.48 * np.median(np.abs(np.diff(x, 3))) / math.sqrt(20)) if len(x) > 50 else 0.0


def _smoothed(x: Array, window: int) -> Array:
    noisy = _noise(x) > 0.008 * np.abs(x).max()
    if not noisy or window < 5:
        return x
    from scipy.signal import savgol_filter  # It takes over a second to import.

    return np.asarray(savgol_filter(x, window, 2))


def reversals(d: Array) -> list[int]:
    """The first point, each at which the displacement turns by more than noise, and the last."""
    size = float(np.abs(d).max())
    least = min(max(0.015 * size, 8 * _noise(d)), 0.2 * size)
    values, turns, tip, sense = d.tolist(), [0], 0, 0
    for i, x in enumerate(values):
        moved = x - values[tip]
        if moved * sense > 0:
            tip = i
        elif abs(moved) > least:
            if sense:
                turns.append(tip)
            tip, sense = i, 1 if moved > 0 else -1
    return [*turns, len(d) - 1]


def _envelope(d: Array, F: Array, turns: list[int]) -> tuple[Array, Array]:
    """On the positive side: first loading, but not below the chords between the tips of cycles."""
    before = np.maximum.accumulate(np.r_[0, d[:-1]])
    new, tips = np.flatnonzero(d > before), [(0.0, 0.0)]
    for start, end in pairwise(turns):
        virgin = new[(new >= start) & (new <= end)]
        if len(virgin) and d[virgin[-1]] > 1.05 * tips[-1][0]:
            near = virgin[d[virgin] >= 0.98 * d[virgin[-1]]]
            tips.append((d[virgin[-1]], F[near].max()))
    places, forces = np.array(tips).T
    chords = np.interp(d[new], places, forces, right=-np.inf)
    return np.r_[0, d[new]], np.r_[0, np.maximum(F[new], chords)]


def _cycles(d: Array, F: Array, turns: list[int], work: Array) -> Table:
    """Each starts where the force passes zero on the way out, so that nothing is stored there."""
    sense = np.sign(d[turns[1]] - d[0])
    starts = [
        a + int(np.abs(F[a : b + 1]).argmin())
        for a, b in pairwise(turns)
        if (d[b] - d[a]) * sense > 0
    ]
    rows, bounds = list[dict[str, Any]](), sorted({0, *starts[1:], len(d) - 1})
    for a, b in pairwise(bounds):
        high, low = a + int(d[a : b + 1].argmax()), a + int(d[a : b + 1].argmin())
        stored = max(F[high] * d[high], 0) + max(F[low] * d[low], 0)
        if stored > 0 and high != low and any(a < turn < b for turn in turns):
            row = {"cycle": len(rows) + 1, "d_max": d[high], "d_min": d[low]}
            row |= {"F_max": F[a : b + 1].max(), "F_min": F[a : b + 1].min()}
            energy, secant = work[b] - work[a], (F[high] - F[low]) / (d[high] - d[low])
            rows.append(
                row | {"stiffness": secant, "energy": energy, "damping": energy / math.pi / stored}
            )
    return from_rows(rows, "cycle")


def _last_strong(d: Array, F: Array, limit: float) -> float:
    """The greatest d with F at the limit or above, also between two points."""
    strong = limit <= F
    falls = np.flatnonzero(strong[:-1] & ~strong[1:] & (np.diff(d) > 0))
    between = d[falls] + (d[falls + 1] - d[falls]) * (F[falls] - limit) / (F[falls] - F[falls + 1])
    return float(np.r_[d[strong], between].max(initial=0))


def _has_failed(d: Array, F: Array, turns: list[int], last: float) -> bool:
    """Whether an excursion about as far as `last` ends below 80 % of its own direction's peak."""
    for a, b in pairwise(turns):
        part = slice(a, b + 1)
        far = d[part].max()
        late = d[b] > d[a] and far >= 0.9 * last and b >= F.argmax()
        if late and F[part][d[part] >= 0.97 * far].max() < _LOSS * F.max():
            return True
    return False


def _yield_displacement(d: Array, sides: list[tuple[Array, Array]]) -> float:
    """The mean of the two directions, unless the first is well past yield before the second."""
    yields, strongest = [], max(F.max() for _, F in sides)
    for sign, (ds, Fs) in zip((1, -1), sides, strict=True):
        if Fs.max() > 0.6 * strongest > 0:
            i = int((Fs >= 0.75 * Fs.max()).argmax())
            d_75 = float(np.interp(0.75 * Fs.max(), Fs[i - 1 : i + 1], ds[i - 1 : i + 1]))
            yields.append((int((sign * d >= d_75).argmax()), d_75 / 0.75))
    if not yields:
        raise InputError("The force never rises with the displacement. Check the two columns.")
    first = min(yields)[1]
    return float(
        np.mean([dy for when, dy in yields if dy == first or np.abs(d[:when]).max() < 1.25 * first])
    )


def reduce_history(d: ArrayLike, F: ArrayLike) -> Reduction:
    """Of displacements in m and forces in kN: cyclic, one-sided or monotonic."""
    x, y = np.asarray(d, dtype=float), np.asarray(F, dtype=float)
    if (
        x.ndim != 1
        or x.shape != y.shape
        or len(x) < 2
        or not (np.isfinite(x + y).all() and x @ y > 0)
    ):
        raise InputError("d and F must be lists of one length, with F mostly along d.")
    window = min(len(x) // len(reversals(x)) // 20, 15) * 2 + 1
    x, y = _smoothed(x, window), _smoothed(y, window)
    turns, peak = reversals(x), float(np.abs(y).max())
    (d_plus, F_plus), (d_minus, F_minus) = sides = [_envelope(s * x, s * y, turns) for s in (1, -1)]
    yielded = _yield_displacement(x, sides)
    last = max(_last_strong(s * x, s * y, _LOSS * peak) for s in (1, -1))
    work = running_integral(y, x) - y**2 * yielded / (2 * peak)
    return Reduction(
        d=x,
        F=y,
        backbone={"d": np.r_[-d_minus[:0:-1], d_plus], "F": np.r_[-F_minus[:0:-1], F_plus]},
        cycles=_cycles(x, y, turns, work),
        peak=peak,
        peak_displacement=float(abs(x[np.abs(y).argmax()])),
        yield_displacement=yielded,
        last_displacement=last,
        failed=any(_has_failed(s * x, s * y, turns, last) for s in (1, -1)),
        energy=max(float(work[-1]), 0.0),
    )
