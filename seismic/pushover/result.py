"""The result of a pushover: a capacity curve, and the state of the bridge at its target."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from loads.spectrum import Spectrum
from models.core.checks import Check, Residual, Unchecked
from models.core.directions import Direction, Sense
from models.core.notebook import NotebookDisplay
from models.core.tables import Array, columns, data_frame, to_json_types
from models.core.working import Place, renamed
from models.opensees.push import HINGE_FAILURE, NO_CONVERGENCE

from ..hinges.hinge import Hinge
from ..settings import Pattern, PushoverSettings
from .action import Action
from .n2 import N2Method, N2Target, elastic_displacement_for, n2_target
from .sway_mechanism import SwayMechanism

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

PUSHOVER, OWN_SWAY, ELASTIC_MODAL = "pushover", "own sway", "elastic modal"
"""The analyses that give a demand."""
_SAME_SLOPE = 1e-6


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
    direction: Direction = "longitudinal"
    """In which it bends, in the axes of its pier."""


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
    direction: Direction = "longitudinal"
    """In which it bends, in the axes of its pier."""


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

    @property
    def direction(self) -> Direction:
        """In which it bends, in the axes of its pier."""
        assert self.law.site
        return self.law.site.direction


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
    analysis: str = PUSHOVER
    piece: str = ""
    """The name of the part of the bridge that is pushed; empty for all of it."""
    pier: str | None = None
    """The name of that part's only pier."""
    rows: tuple[int, ...] = ()
    """The indices of the rows of bearings that it moves. An own sway has none."""
    motions: Array = field(default_factory=lambda: np.zeros((0, 0, 0)))
    """In m, by point, row and field of `Motion`. In a part they are zero while it is elastic."""
    top_moments: dict[int, Array] = field(default_factory=dict)
    """By support, in kNm: by point, and by direction in its own axes."""
    mechanism: SwayMechanism | None = None
    """That gave the curve of an own sway."""
    fill_yields: dict[str, float] = field(default_factory=dict)
    """By support, the displacement in m at which its backfill first yields."""

    @property
    def failed(self) -> HingeHistory | None:
        """The hinge whose failure ends the curve."""
        if self.end:
            return None
        used: dict[str, float] = {}
        for hinge in self.hinges:
            share = hinge.theta[-1] / hinge.law.theta_u
            used[hinge.part] = math.hypot(used.get(hinge.part, 0.0), share)
        return max(self.hinges, key=lambda hinge: round(used[hinge.part], 6))

    @property
    def is_local(self) -> bool:
        """Whether it is of a part of the bridge."""
        return bool(self.piece)

    @property
    def part(self) -> str:
        """Whose curve it is."""
        return self.hinges[0].part if self.analysis == OWN_SWAY else self.pier or "bridge"

    @property
    def ending(self) -> str:
        if self.failed:
            return f"failure of {self.failed.part}"
        return f"{self.end} of {self.part}" if self.analysis == OWN_SWAY else str(self.end)

    def n2(self, spectrum: Spectrum, **changes: Any) -> N2Target:
        keywords = self.idealisation | changes
        return n2_target(self.d, self.F, self.m_star, self.gamma, spectrum, **keywords)

    def _method(self, **working: Any) -> N2Method:
        fit = self.idealisation
        corner = fit["first_yield"] if fit.get("fit") == "hardening" else None
        return N2Method(self.d, self.F, self.m_star, self.gamma, corner, **working)

    def worked_target(self, at: Place, action: Action) -> float:
        """The target of `n2` in m, with its steps."""
        fit = self.idealisation
        source = f"capacity curve ({self.name})"
        behind: tuple[float, ...] = ()
        subscript, meaning = "", "target displacement"
        if self.mechanism:
            source = "the pier's bilinear curve, whose base shear is Γ times the force at its top"
            behind = self.mechanism.corners(at).points[0]
            subscript, meaning = "_pier", "target displacement of the pier mode"
        method = self._method(source=source, behind=behind, subscript=subscript)
        n2 = method.solved(action, end=fit["end"], iterate=fit.get("iterate", False), at=at)
        return renamed(n2.target, f"d_t{subscript}", meaning)

    def last_displacement(self, at: Place) -> float:
        """In m, where the curve ends."""
        if self.mechanism:
            return self.mechanism.corners(at).points[-1][0]
        meaning = f"displacement at which the curve ends by {self.ending}"
        source = f"capacity curve ({self.name})"
        return at.given(float(self.d[-1]), "d_u", meaning, "m", source=source)

    @property
    def _linear_up_to(self) -> float:
        """The displacement in m up to which the curve, and so its oscillator, stays the same."""
        secants = self.F[1:] / self.d[1:]
        return float(self.d[np.cumprod(np.abs(secants / secants[0] - 1) < _SAME_SLOPE).sum()])

    def scale_for(self, d: Array, spectrum: Spectrum) -> Array:
        """Inverse N2: the factor on the action at which the target is each displacement d."""
        if self.idealisation.get("iterate"):
            # An iterated idealisation ends at its own target, so no search is needed for that.
            method, action = self._method(), Action(spectrum)
            ends = np.clip(d, self._linear_up_to, self.d[-1]).tolist()
            solved = {end: method.solved(action, end=end, iterate=False) for end in set(ends)}
            oscillators = [solved[end] for end in ends]
        else:
            oscillators = [self.n2(spectrum)] * len(d)
        return np.array(
            [
                elastic_displacement_for(target / n2.gamma, n2, spectrum.TC) / n2.det_star
                for target, n2 in zip(d.tolist(), oscillators, strict=True)
            ]
        )


@dataclass(frozen=True, eq=False)
class Pushover(NotebookDisplay):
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
    settings: PushoverSettings = field(default_factory=PushoverSettings)
    bounded: tuple[Capacity, ...] = ()
    """The same push with each of `bearing_bounds` that is not 1."""
    unchecked: tuple[Unchecked, ...] = ()
    part: str = "bridge"
    """What is pushed: "bridge", a support with its share of the deck, or "deck P1 to P3"."""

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

    @property
    def utilisation(self) -> float:
        """Of its worst check."""
        shares = (check.utilisation for check in self.checks)
        return max((math.inf if share is None else share for share in shares), default=0.0)

    def to_frame(self) -> "pd.DataFrame":
        return data_frame({"d": self.d, "F": self.F})

    def to_dict(self) -> dict[str, Any]:
        words = (
            "direction",
            "pattern",
            "sense",
            "part",
            "name",
            "target",
            "beyond_curve",
            "converged",
            "end",
        )
        return to_json_types(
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


def leading_curves(curves: Sequence[Pushover]) -> list[Pushover]:
    """Those of the whole bridge, and in each direction those of the part that is used most."""
    worst = {curve.direction: curve.part for curve in sorted(curves, key=lambda c: c.utilisation)}
    return [curve for curve in curves if curve.part == worst[curve.direction]]
