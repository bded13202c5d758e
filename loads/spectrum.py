"""The horizontal response spectra of EN 1998-1:2004, 3.2.2."""

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from models.core.errors import InputError, Problem
from models.core.inputs import Input, derived
from models.core.notebook import NotebookDisplay
from models.core.plotting import BLUE, RED, axes
from models.core.quantities import Factor, Measure, Share
from models.core.tables import Array
from models.core.working import greatest, step

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LONGEST_PERIOD = 4.0
"""In s. The standard defines the elastic spectrum up to here."""

_SHAPES = {  # S, TB, TC, TD: Tables 3.2 and 3.3
    (1, "A"): (1.0, 0.15, 0.4, 2.0),
    (1, "B"): (1.2, 0.15, 0.5, 2.0),
    (1, "C"): (1.15, 0.20, 0.6, 2.0),
    (1, "D"): (1.35, 0.20, 0.8, 2.0),
    (1, "E"): (1.4, 0.15, 0.5, 2.0),
    (2, "A"): (1.0, 0.05, 0.25, 1.2),
    (2, "B"): (1.35, 0.05, 0.25, 1.2),
    (2, "C"): (1.5, 0.10, 0.25, 1.2),
    (2, "D"): (1.8, 0.10, 0.30, 1.2),
    (2, "E"): (1.6, 0.05, 0.25, 1.2),
}
_KEYS = ("S", "TB", "TC", "TD")
Period = Annotated[float, Measure("a period", "s", 0.005, 20, ("ms",))]
BehaviourFactor = Annotated[float, Measure("a behaviour factor", "", 1, 8)]


def _recommended(key: str) -> Callable[[dict[str, Any]], float]:
    return lambda f: _SHAPES[f["spectrum_type"], f["ground_type"]][_KEYS.index(key)]


def damping_correction(damping: float, symbol: str = "eta") -> float:
    """η, Eq. (3.6). `symbol` names it in a working."""
    eta: float = greatest((10 / (5 + 100 * damping)) ** 0.5, 0.55)
    return step(eta, symbol, "damping correction", clause="EN 1998-1 (3.6)")


def _periods(period: ArrayLike) -> Any:
    """A single period stays as it is, since it may be a term."""
    return period if isinstance(period, float) else np.asarray(period, dtype=float)


class Spectrum(Input, NotebookDisplay):
    """The seismic action: a ground type, or S and the corner periods, or some of each."""

    notation: ClassVar = {
        "agR": ("a_gR", "reference peak ground acceleration"),
        "importance": ("gamma_I", "importance factor"),
        "S": ("S", "soil factor"),
        "TB": ("T_B", "period at which the plateau starts"),
        "TC": ("T_C", "period at which the plateau ends"),
        "TD": ("T_D", "period from which the displacement is constant"),
        "damping": ("xi", "viscous damping ratio"),
    }

    agR: Annotated[float, Measure("an acceleration", "m/s²", 0.001, 30, ("cm/s2",))]
    """Reference peak ground acceleration on rock."""
    importance: Factor = 1.0
    """Importance factor γI, which multiplies agR."""
    spectrum_type: Literal[1, 2] = 1
    """Of EN 1998-1:2004, 3.2.2.2: type 2 is for earthquakes of magnitude up to 5.5."""
    ground_type: Literal["A", "B", "C", "D", "E"] | None = None
    """Of EN 1998-1:2004, Table 3.1. It is needed unless S, TB, TC and TD are all given."""
    S: Factor = derived(_recommended("S"))
    """Soil factor; by default that of the ground type."""
    TB: Period = derived(_recommended("TB"))
    """The period at which the plateau starts; by default that of the ground type."""
    TC: Period = derived(_recommended("TC"))
    """The period at which the plateau ends; by default that of the ground type."""
    TD: Period = derived(_recommended("TD"))
    """The period from which the displacement is constant; by default that of the ground type."""
    damping: Annotated[float, Measure("a damping ratio", "", 0.001, 0.4, ("%",))] = 0.05
    """Viscous damping ratio. It scales the elastic spectrum, but not the design spectrum."""
    q: BehaviourFactor = 1.0
    """Behaviour factor, which reduces the design spectrum."""
    beta: Share = 0.2
    """From TC on, the design spectrum is not taken below beta·ag."""

    def _problems(self) -> Iterator[Problem]:
        if absent := [key for key in _KEYS if math.isnan(getattr(self, key))]:
            yield Problem(
                "ground_type", f'is missing. Give "A" to "E", or else {", ".join(absent)}.'
            )
        elif not self.TB <= self.TC <= self.TD:
            yield Problem(
                "TC",
                f"is {self.TC:g} s, not between TB = {self.TB:g} and TD = {self.TD:g}. "
                "Give corner periods that rise.",
            )

    @property
    def ag(self) -> float:
        """Design ground acceleration on rock, in m/s²."""
        ag = self.importance * self.agR
        return step(ag, "a_g", "design ground acceleration", "m/s²", clause="EN 1998-1 3.2.1(3)")

    @property
    def eta(self) -> float:
        return damping_correction(self.damping)

    @property
    def behaviour_factors(self) -> list[float]:
        """Each q that is in use, the greatest first."""
        return [self.q]

    def _curve(self, period: ArrayLike, at_zero: float, plateau: float) -> Array:
        T = _periods(period)
        if not np.all(T >= 0):
            raise InputError(f"A period is {np.min(T):g} s. Give periods of zero or more.")
        divisor = np.maximum(T, 1e-9)
        shape = np.where(T < self.TB, at_zero + T / self.TB * (plateau - at_zero), plateau)
        shape = np.where(T > self.TC, shape * self.TC / divisor, shape)
        shape = np.where(T > self.TD, shape * self.TD / divisor, shape)
        return self.ag * self.S * shape

    def elastic(self, period: ArrayLike) -> Array:
        """Se in m/s² for periods in s. Eqs. (3.2) to (3.5), the last continued past 4 s."""
        return step(
            self._curve(period, 1, 2.5 * self.eta),
            "S_e",
            "elastic spectral acceleration",
            "m/s²",
            clause="EN 1998-1 3.2.2.2",
            after=[period, self.TB, self.TC, self.TD],
        )

    def displacement(self, period: ArrayLike) -> Array:
        """SDe in m, Eq. (3.7)."""
        SDe: Array = self.elastic(period) * (_periods(period) / (2 * np.pi)) ** 2
        return step(SDe, "S_De", "elastic spectral displacement", "m", clause="EN 1998-1 (3.7)")

    def design(self, period: ArrayLike, *, q: float | None = None) -> Array:
        """Sd in m/s², Eqs. (3.13) to (3.16), by default with the spectrum's own q.

        It takes no damping correction: q stands for it.
        """
        q = self.q if q is None else q
        floor = self.beta * self.ag * (np.asarray(period, dtype=float) >= self.TC)
        return np.maximum(self._curve(period, 2 / 3, 2.5 / q), floor)

    def vertical_elastic(self, period: ArrayLike) -> Array:
        """Sve in m/s², Eqs. (3.8) to (3.11) and Table 3.4."""
        avg = self.ag * (0.9 if self.spectrum_type == 1 else 0.45)
        shape = Spectrum(agR=1, S=1, TB=0.05, TC=0.15, TD=1)
        return avg * shape._curve(period, 1, 3 * self.eta)

    @property
    def warnings(self) -> list[str]:
        q = max(self.behaviour_factors)
        messages = {
            f"agR is read as {self.agR:g} m/s², a very low seismicity. If you mean g, write "
            f'"{self.agR:g} g".': self.agR < 0.5 and "agR" not in self.keys_with_units,
            f"The damping of {self.damping:.1%} scales the elastic spectrum (displacements and N2) "
            f"by {self.eta:.2f}, but not the design spectrum (forces), where q stands for it.": (
                abs(self.damping - 0.05) > 1e-9
            ),
            f"q = {q:g} is above 3.5, the most that EN 1998-2 allows a concrete bridge.": q > 3.5,
        }
        return [doubt for doubt, holds in messages.items() if holds]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        ax = axes(ax)
        T = np.union1d(np.linspace(0, LONGEST_PERIOD, 201), [self.TB, self.TC, self.TD])
        ax.plot(T, self.elastic(T), color=BLUE, label=f"elastic, {self.damping:.0%} damping")
        for q, style in zip(self.behaviour_factors, ("-", "--"), strict=False):
            ax.plot(T, self.design(T, q=q), style, color=RED, label=f"design, q = {q:g}")
        ax.set(xlabel="period [s]", ylabel="acceleration [m/s²]", ylim=(0, None))
        ax.legend()
        return ax
