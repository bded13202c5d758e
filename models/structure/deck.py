"""The deck: its spans, sections and permanent loads."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import Field

from ..beams.beam import NEAR, Beam
from ..core.errors import Problem
from ..core.inputs import Input, derived
from ..core.messages import entry_key
from ..core.quantities import (
    HEAVIEST_LINE_LOAD,
    Chainage,
    Interval,
    LineLoad,
    Measure,
    Name,
    Offset,
    Size,
    Span,
)
from ..core.size_limits import DECK_LENGTH, STATIONS
from ..core.tables import Array, Mask
from ..sections.kinds import bearing_axis, surface_lever, weight_lever
from ..sections.section import Section, SectionRef

_STEPS_PER_SPAN = 20  # With so many, the greatest station is within 0.25 % of a span's peak.
_FinishesFactor = Annotated[float, Measure("a factor on the finishes", "", 0, 3, ("%",))]


def spacing_for(span: float, spacing: float) -> float:
    """The spacing, divided by a round number until the span has stations enough for its peak."""
    finer = (spacing / parts for parts in (1, 2, 4, 5, 10, 20))
    return next((s for s in finer if s * _STEPS_PER_SPAN <= span + NEAR), spacing / 50)


def grid(start: float, end: float, spacing: float, also: Array | None = None) -> Array:
    """Rising points at a spacing from `start`, with `end` and the points in `also` put in."""
    exact = np.round(np.append(end, [] if also is None else also), 9)
    regular = np.round(start + spacing * np.arange(int((end - start) / spacing) + 1), 9)
    exact = np.unique(exact)
    above = np.minimum(np.searchsorted(exact, regular - 10 * NEAR), len(exact) - 1)
    return np.union1d(exact, regular[np.abs(exact[above] - regular) > 10 * NEAR])


def weight_problems(weight: float) -> Iterator[Problem]:
    """For a weight that was derived from a section, and so has not met its limit yet."""
    if weight > HEAVIEST_LINE_LOAD:
        yield Problem(
            "weight",
            f"would be {weight:.0f} kN/m from the section's area. Give A in m², or give "
            "the weight.",
        )


class DeckZone(Input):
    """A length of deck with another section or weight, measured from the first abutment."""

    name: Name | None = None
    start: Chainage
    """The x at which the zone starts."""
    end: Chainage
    """The x at which the zone ends."""
    section: SectionRef | None = None
    """By default the deck's."""
    weight: LineLoad | None = None
    """Self-weight; by default that of the zone's section, or else the deck's."""

    def _problems(self) -> Iterator[Problem]:
        if self.end <= self.start:
            yield Problem("end", f"is {self.end:g} m, not past start = {self.start:g}. Give more.")
        if self.section is None and self.weight is None:
            yield Problem("", "changes nothing. Give it a section or a weight.")
        if self.section and self.weight is None:
            yield from weight_problems(self.section.weight)


@dataclass(frozen=True)
class DeckPiece:
    start: float
    end: float
    section: Section
    weight: float


class Deck(Input):
    """A straight, level deck that is continuous over its supports."""

    spans: Annotated[tuple[Span, ...], Field(min_length=1, max_length=300)]
    """Their lengths, from the first abutment."""
    section: SectionRef
    """Wherever no zone gives another."""
    zones: tuple[DeckZone, ...] = ()
    """Lengths with another section or weight. They must not overlap."""
    weight: LineLoad = derived(lambda f: f["section"].weight)
    """Self-weight; by default the section's area times its concrete's unit weight."""
    finishes: LineLoad = 0.0
    """Surfacing, kerbs and other permanent load, placed after launching."""
    finishes_range: tuple[_FinishesFactor, _FinishesFactor] | None = None
    """The lower and the upper value of the finishes over their nominal one, for the combinations
    and checks. EN 1991-1-1, 5.2.3 has [0.8, 1.2] for surfacing and [0.7, 1.3] for ballast."""
    finishes_torque: Annotated[float, Measure("a torque per metre", "kNm/m", -5000, 5000)] = (
        derived(lambda f: f["finishes"] * surface_lever(f["section"]))
    )
    """Of the finishes about the axis: their load times their y. By default they are spread evenly
    over the section's width, but for any `transverse.line_loads`."""
    axis_height: Offset = derived(lambda f: f["section"].properties.centroid or 0.0)
    """Of the deck's axis above the bearings; by default the section's `centroid`, or 0 if it has
    none."""
    station_spacing: Interval = 1.0
    """Between the sections at which results are reported. The default is divided in spans under
    20 m."""
    extra_stations: Annotated[tuple[Chainage, ...], Field(max_length=20_000)] = ()
    """The x of further sections to report."""
    bearing_spacing: Size | None = None
    """Across the deck, between the two bearings of each support."""

    def _problems(self) -> Iterator[Problem]:
        yield from weight_problems(self.weight)
        yield from self.missing_properties("Iy", purpose="a deck")
        yield from DECK_LENGTH.problems(
            self.length, "spans", f"has {len(self.spans)} entries", "Give the spans in m."
        )
        yield from STATIONS.problems(
            self.length / self.station_spacing,
            "station_spacing",
            f"is {self.station_spacing:g} m",
            "Give more.",
        )
        yield from self.beyond("extra_stations", self.extra_stations)
        if self.finishes_range and not self.finishes_range[0] <= 1 <= self.finishes_range[1]:
            yield Problem(
                "finishes_range",
                f"is {list(self.finishes_range)}, which leaves out the nominal value, 1. Give "
                "[lower, upper], such as [0.8, 1.2].",
            )
        shape = self.section.shape
        if shape is not None and (self.bearing_spacing or 0) > (width := np.ptp(shape.bounds[::2])):
            yield Problem(
                "bearing_spacing",
                f"is {self.bearing_spacing:g} m. Give at most the deck's {width:g} m.",
            )
        keyed = [("zones" + entry_key(i, zone.name), zone) for i, zone in enumerate(self.zones)]
        for key, zone in keyed:
            if zone.end > self.length + NEAR:
                yield Problem(
                    f"{key}.end",
                    f"is {zone.end:g} m, past the end of the deck. Give at most {self.length:g}.",
                )
        for (first, a), (second, b) in pairwise(sorted(keyed, key=lambda pair: pair[1].start)):
            if min(a.end, b.end) - max(a.start, b.start) > NEAR:
                yield Problem(second, f"overlaps {first}. Let one end where the other starts.")

    def beyond(self, key: str, places: Iterable[float]) -> Iterator[Problem]:
        """A problem for each of these chainages that lies past the end of the deck."""
        length = self.length
        for x in places:
            if x > length + NEAR:
                yield Problem(
                    key, f"has {x:g} m, past the end of the deck. Give at most {length:g}."
                )

    def missing_properties(self, *keys: str, purpose: str) -> Iterator[Problem]:
        """A problem for each section of the deck that is without one of these properties."""
        yield from self.section.missing_properties("section", keys, purpose)
        for i, zone in enumerate(self.zones):
            if zone.section:
                yield from zone.section.missing_properties(
                    f"zones{entry_key(i, zone.name)}.section", keys, purpose
                )

    lacking = missing_properties  # Its name in release 0.1.0.

    @property
    def warnings(self) -> list[str]:
        messages = (
            f"In {piece.section.label} y = 0 is not near the middle of the foot, or comes from a "
            f"drawing with no origin. Torques are taken about y = {axis:g} m, as the axis of the "
            "bearings. If that is wrong, put y = 0 midway between the bearings."
            for piece in self.pieces
            if (axis := bearing_axis(piece.section))
        )
        return list(dict.fromkeys(messages))

    @cached_property
    def _support_positions(self) -> tuple[float, ...]:
        """A tuple, since pydantic cannot compare two inputs that hold an array."""
        return tuple(np.round(np.append(0.0, np.cumsum(self.spans)), 9).tolist())

    @property
    def support_positions(self) -> Array:
        return np.array(self._support_positions)

    @property
    def length(self) -> float:
        return self._support_positions[-1]

    @property
    def stations(self) -> tuple[Array, Mask]:
        """The reported places, with each support twice, and whether a row is a support's left."""
        supports = self.support_positions
        wanted = np.array([*self.extra_stations, *self._short_span_stations()])
        off_supports = np.abs(wanted[:, None] - supports).min(axis=1) > 10 * NEAR
        exact = np.append(supports, wanted[off_supports])
        x = np.sort(np.append(grid(0, self.length, self.station_spacing, exact), supports))
        return x, np.append(x[:-1] == x[1:], False)

    def _short_span_stations(self) -> Iterator[float]:
        if "station_spacing" in self.model_fields_set:
            return
        for start, end in pairwise(self.support_positions.tolist()):
            if (step := spacing_for(end - start, self.station_spacing)) < self.station_spacing:
                yield from step * np.arange(np.ceil(start / step), end / step)

    @property
    def peak_stations(self) -> Array:
        """Further places, which are not reported, in spans whose stations could miss a peak."""
        fractions = np.linspace(0, 1, 31)[1:-1]
        spans = np.array(self.spans)
        coarse = self.station_spacing > spans / 25
        return (self.support_positions[:-1][coarse, None] + spans[coarse, None] * fractions).ravel()

    @property
    def weight_torques(self) -> Array:
        """Of the self-weight about the axis of the bearings, by piece, in kNm/m."""
        return np.array([p.weight * weight_lever(p.section) for p in self.pieces])

    @property
    def permanent_torques(self) -> Array:
        """Of the self-weight and the finishes, by piece, in kNm/m."""
        return self.weight_torques + self.finishes_torque

    @property
    def pieces(self) -> list[DeckPiece]:
        """Lengths of constant section and weight, in order."""
        marks = [0.0]
        for mark in sorted(end for zone in self.zones for end in (zone.start, zone.end)):
            if marks[-1] + NEAR < mark < self.length - NEAR:
                marks.append(mark)
        pieces = []
        for start, end in pairwise([*marks, self.length]):
            section, weight = self.section, self.weight
            for zone in self.zones:
                if zone.start < (start + end) / 2 < zone.end:
                    if zone.section:
                        section, weight = zone.section, zone.section.weight
                    weight = weight if zone.weight is None else zone.weight
            pieces.append(DeckPiece(start, end, section, weight))
        return pieces

    def beam(self, extra_load: float = 0.0) -> Beam:
        """The deck in vertical bending, under its own weight and an extra load in kN/m."""
        pieces = self.pieces
        return Beam(
            x=np.array([0.0, *(piece.end for piece in pieces)]),
            EI=np.array([piece.section.EI("Iy") for piece in pieces]),
            q=np.array([piece.weight + extra_load for piece in pieces]),
        )
