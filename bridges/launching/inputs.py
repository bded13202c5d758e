"""The description of a launch."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from models.errors import Problem
from models.inputs import Input, derived
from models.materials import StrandRef
from models.quantities import (
    Chainage,
    Factor,
    Flag,
    Gradient,
    Interval,
    LineLoad,
    Load,
    Measure,
    Movement,
    Name,
    Offset,
    Share,
    Span,
    SteelArea,
)
from models.tables import Array
from models.units import MPA

Ratio = Annotated[float, Measure("a ratio", "", 1e-3, 10, ("%",))]
Position = Annotated[float, Measure("a position", "m", -500, 20_000, ("mm",))]
Tendons = Annotated[int, Field(ge=0, le=500, strict=True)]
_TAPER_PIECES = 24


class NoseSection(Input):
    """The weight and stiffness of the nose at one place."""

    weight: LineLoad
    stiffness_ratio: Ratio | None = None
    """Its EI over that of the deck's main section."""
    EI: Annotated[float, Measure("a bending stiffness", "kNm²", 1e2, 1e12)] | None = None

    def _problems(self) -> Iterator[Problem]:
        if (self.stiffness_ratio is None) == (self.EI is None):
            yield Problem("", "needs either stiffness_ratio, such as 0.2, or EI. Give one of them.")

    def stiffness(self, deck_EI: float) -> float:
        return self.EI or (self.stiffness_ratio or 0) * deck_EI


class NoseStep(NoseSection):
    """The nose from `start`, measured from its joint, to the next step or the tip."""

    start: Span


class Nose(NoseSection):
    """Its weight and stiffness hold at the joint, and to the tip unless it steps or tapers."""

    length: Span
    steps: Annotated[tuple[NoseStep, ...], Field(max_length=100)] = ()
    tip: NoseSection | None = None
    """Weight and EI vary linearly from the joint to these."""

    def _problems(self) -> Iterator[Problem]:
        yield from super()._problems()
        if self.steps and self.tip:
            yield Problem("", "has both steps and tip. Keep one of them.")
        if any(a >= b for a, b in pairwise([*(step.start for step in self.steps), self.length])):
            yield Problem(
                "steps", f"must start in rising order, below {self.length:g} m. Sort them."
            )

    def pieces(self, deck_EI: float) -> tuple[Array, Array, Array]:
        """The far end of each piece from the joint, its EI and its weight."""
        if self.tip is None:
            parts = (self, *self.steps)
            ends = [*(step.start for step in self.steps), self.length]
            EI, q = [p.stiffness(deck_EI) for p in parts], [p.weight for p in parts]
            return np.array(ends), np.array(EI), np.array(q)
        t = (np.arange(_TAPER_PIECES) + 0.5) / _TAPER_PIECES
        EI = np.interp(t, [0, 1], [self.stiffness(deck_EI), self.tip.stiffness(deck_EI)]).tolist()
        q = np.interp(t, [0, 1], [self.weight, self.tip.weight]).tolist()
        return self.length * (t + t[0]), np.array(EI), np.array(q)


class Yard(Input):
    """The casting yard. A segment is cast once the last one has left the bed."""

    distance: Annotated[float, Measure("a distance", "m", 0, 500, ("mm",))] = 0.0
    """From the first abutment back to the front of the casting bed."""
    segments: tuple[Span, ...] = ()
    """Their lengths, from the nose backwards."""
    segment_length: Span | None = None
    """In place of `segments`: equal ones, at most this long."""
    supports: tuple[Span, ...] | None = None
    """Their distances behind the abutment, those under the bed included."""
    support_spacing: Annotated[float, Measure("a spacing", "m", 0.5, 100, ("mm",))] = 5.0
    """The greatest, if `supports` is not given."""

    def _problems(self) -> Iterator[Problem]:
        if bool(self.segments) == bool(self.segment_length):
            yield Problem("", "needs either segments or segment_length. Give one of them.")

    def count(self, deck_length: float) -> int:
        """Of the segments."""
        equal = math.ceil(deck_length / (self.segment_length or deck_length) - 1e-9)
        return len(self.segments) or equal

    def lengths(self, deck_length: float) -> Array:
        count = self.count(deck_length)
        return np.array(self.segments or [deck_length / count] * count)

    def support_positions(self, deck_length: float) -> Array:
        if self.supports is not None:
            return -np.unique(self.supports)[::-1]
        marks = (0, self.distance, self.distance + self.lengths(deck_length).max())
        runs = [
            np.linspace(a, b, math.ceil((b - a) / self.support_spacing - 1e-9) + 1)[1:]
            for a, b in pairwise(marks)
        ]
        return -np.round(np.concatenate(runs), 6)[::-1]


class TendonZone(Input):
    """A length of deck with the same launching tendons, up to `end` behind the nose joint."""

    name: Name | None = None
    end: Chainage | None = None
    """By default the rear end of the deck."""
    top: Tendons | None = None
    bottom: Tendons | None = None
    """The numbers of tendons. If no zone gives them, the least that suffice are found."""


class LaunchPrestress(Input):
    """Straight tendons in the top and the bottom slab."""

    strand: StrandRef
    area: SteelArea
    """Of one tendon."""
    top: Offset
    bottom: Offset
    """Their heights above the soffit."""
    zones: Annotated[tuple[TendonZone, ...], Field(min_length=1, max_length=20)] = Field(
        default_factory=lambda: (TendonZone(),)
    )
    loss: Annotated[float, Measure("a fraction", "", 0, 0.6, ("%",))] = 0.15
    """Of the force after anchoring, which is the most that the strand allows."""
    tension_limit: Annotated[float, Measure("a stress", "MPa", 0, 6, ("kPa",))] = 0.0
    fck: Annotated[float, Measure("the cylinder strength", "MPa", 12, 90, ("kPa",))] | None = None
    """Of the concrete when it is launched; by default its full strength."""
    in_service: Flag = True
    """Whether the tendons stay, bonded, in the finished deck."""

    def _problems(self) -> Iterator[Problem]:
        if self.top <= self.bottom:
            yield Problem("top", f"is {self.top:g} m, not above bottom. Measure from the soffit.")
        if len({count is None for zone in self.zones for count in (zone.top, zone.bottom)}) > 1:
            yield Problem("zones", "give some numbers of tendons, but not all. Give all, or none.")
        if any(a >= b for a, b in pairwise([0, *(zone.end or math.inf for zone in self.zones)])):
            yield Problem("zones", "must have rising ends. Only the last needs none.")

    @property
    def initial_force(self) -> float:
        """Of one tendon, in kN."""
        return MPA * self.strand.initial_limit * self.area

    @property
    def final_force(self) -> float:
        return self.initial_force * (1 - self.loss)


class NoseSearch(Input):
    """The noses to compare with the one that is given."""

    lengths: Annotated[tuple[Span, ...], Field(max_length=100)] = ()
    """By default from 0.4 to 0.9 of the longest span."""
    stiffness_ratios: Annotated[tuple[Ratio, ...], Field(min_length=1, max_length=20)] = (
        0.05,
        0.1,
        0.2,
        0.4,
    )
    weight_exponent: Annotated[float, Measure("an exponent", "", 0, 4)] = 2.0
    """The weight per metre goes with this power of the length (Rosignoli 2002)."""


class Launch(Input):
    """The `[launch]` table. A position is that of the nose joint past the first abutment."""

    nose: Nose | None = None
    yard: Yard | None = None
    start: Position | None = None
    """By default with the first segment on the bed or, with no yard, at the first landing."""
    end: Chainage | None = None
    """By default the length of the deck."""
    station_spacing: Interval = 1.0
    step: Interval = derived(lambda f: f["station_spacing"])
    load_factor: Factor = 1.0
    temporary_supports: tuple[Chainage, ...] = ()
    lift_off: Flag = True
    """Whether the deck may leave a support. If not, supports can pull."""
    level_error: Movement = 0.0
    """Up or down, at one support at a time."""
    settlement: Movement = 0.0
    """Of each support where it is adverse."""
    gradient: Gradient = (0.0, 0.0)
    construction_load: LineLoad = 0.0
    """On the adverse lengths of the concrete."""
    friction: Share = 0.04
    slope: Annotated[float, Measure("a gradient, uphill positive", "", -0.15, 0.15, ("%",))] = 0.0
    jack_capacity: Load | None = None
    bearing_capacity: Load | None = None
    """Of the launching bearings of one support together, against the design reaction."""
    prestress: LaunchPrestress | None = None
    search: NoseSearch | None = None

    def _problems(self) -> Iterator[Problem]:
        if self.search and not self.nose:
            yield Problem("nose", "is missing, and the search scales its weight. Give one.")
