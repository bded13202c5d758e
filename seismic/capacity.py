"""The result of a pushover: a capacity curve, and the state of the bridge at its target."""

from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from loads.spectrum import Spectrum
from models.checks import Check, Residual
from models.directions import Direction, Sense
from models.notebook import Shown
from models.opensees.push import HINGE_FAILURE, NO_CONVERGENCE
from models.tables import Array, columns, data_frame, plain

from .hinges import Hinge
from .n2 import N2Target, n2_target
from .settings import Pattern

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def curve_name(direction: Direction, kind: str, sense: Sense) -> str:
    return f"{direction}, {kind}" if sense == "positive" else f"{direction}, {kind}, {sense}"


@dataclass(frozen=True)
class HingeEvent:
    """The point of the curve at which a hinge meets "cracking", "yield" or "failure"."""

    name: str
    end: str
    event: str
    d: float
    F: float


@dataclass(frozen=True)
class HingeState:
    """A hinge that is "elastic", "cracked", "yielded" or "failed". Rotations are of the chord."""

    name: str
    end: str
    state: str
    M: float
    theta: float
    theta_y: float
    theta_u: float


@dataclass(frozen=True, eq=False)
class HingeHistory:
    """The chord rotation and the shear of one hinge, at each point of a curve."""

    support: int
    level: float
    part: str
    sense: Sense
    law: Hinge
    theta: Array
    V: Array


@dataclass(frozen=True, eq=False)
class Capacity:
    """A capacity curve, with what N2 and the limit states need of it."""

    name: str
    direction: Direction
    d: Array
    F: Array
    m_star: float
    gamma: float
    idealisation: dict[str, Any]
    """Keywords of `n2_target`."""
    hinges: tuple[HingeHistory, ...]
    end: str | None
    """Why it stops; None if a hinge fails."""

    def n2(self, spectrum: Spectrum, **changes: Any) -> N2Target:
        keywords = self.idealisation | changes
        return n2_target(self.d, self.F, self.m_star, self.gamma, spectrum, **keywords)

    def rotation(self, hinge: HingeHistory, d: float) -> float:
        """Its chord rotation. Past the end of the curve it goes on turning as it did last."""
        rate = max(np.diff(hinge.theta[-2:])[0] / np.diff(self.d[-2:])[0], 0)
        return float(np.interp(d, self.d, hinge.theta) + rate * max(d - self.d[-1], 0))


@dataclass(frozen=True, eq=False)
class Pushover(Shown):
    """The total force F in kN against the largest displacement d of the deck, in m."""

    name: str
    direction: Direction
    pattern: Pattern
    sense: Sense
    spectrum: Spectrum
    d: Array
    F: Array
    end: str
    """"hinge failure", "loss of half the strength", "displacement limit" or "no convergence"."""
    events: tuple[HingeEvent, ...]
    n2: N2Target
    hinges: tuple[HingeState, ...]
    """At the target or, like `shears`, at the end of a curve that stops short of it."""
    shears: dict[str, float]
    capacities: tuple[Capacity, ...]
    """Its own, and those of the piers that sway by themselves."""
    checks: tuple[Check, ...]
    residuals: tuple[Residual, ...]
    warnings: tuple[str, ...]

    @property
    def target(self) -> float:
        return self.n2.target

    @property
    def beyond_curve(self) -> bool:
        return bool(self.target > self.d[-1])

    @property
    def converged(self) -> bool:
        return self.end != NO_CONVERGENCE

    @property
    def ending(self) -> str:
        """Why the curve ends, naming the pier that fails."""
        failed = [event.name for event in self.events if event.event == "failure"]
        return f"failure of {failed[0]}" if self.end == HINGE_FAILURE else self.end

    def to_frame(self) -> "pd.DataFrame":
        return data_frame({"d": self.d, "F": self.F})

    def to_dict(self) -> dict[str, Any]:
        words = ("direction", "pattern", "sense", "target", "beyond_curve", "converged", "end")
        return plain(
            {
                **{key: getattr(self, key) for key in words},
                **asdict(self.n2),
                "ductility": self.n2.ductility,
                "curve": {"d": self.d, "F": self.F},
                "events": columns(self.events, [f.name for f in fields(HingeEvent)]),
                "hinges": columns(self.hinges, [f.name for f in fields(HingeState)]),
                "supports": {"name": list(self.shears), "V": list(self.shears.values())},
            }
        )

    def plot(self, ax: "Axes | None" = None, view: Literal["curve", "adrs"] = "curve") -> "Axes":
        """The curve with its events, or capacity and demand as acceleration by displacement."""
        from .plots import plot_adrs, plot_capacity

        return (plot_adrs if view == "adrs" else plot_capacity)(self, ax)
