"""One `[[grs_abutments]]` entry: an abutment of geosynthetic reinforced soil."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from models.errors import Problem
from models.inputs import Input, derived
from models.quantities import Coordinate, Factor, Load, Measure, Name, Span
from models.soils import SoilRef, UnitWeight
from models.tables import Array

from .inputs import Depth, Length, Pressure
from .sheets import Measurements

Curve = Annotated[
    tuple[tuple[Pressure, Annotated[float, Measure("a strain", "", 0, 0.3, ("%",))]], ...],
    Field(max_length=500),
]
Spacing = Annotated[float, Measure("a spacing", "m", 0.02, 1.5, ("mm", "cm"))]


class ReinforcedFill(Input):
    gamma: UnitWeight
    phi: Annotated[float, Measure("a friction angle in degrees", "", 20, 60)]
    max_grain: Annotated[float, Measure("a grain size", "m", 0.001, 0.3, ("mm",))]


class GravelBase(Input):
    """The wrapped pad under the block, which ends on the same line at the rear."""

    width: Length
    depth: Depth


class SeatPressures(Input):
    """Characteristic: two on the seat, and two behind it."""

    deck: Pressure | None = None
    deck_traffic: Pressure | None = None
    road_base: Pressure = 0.0
    fill_traffic: Pressure | None = None
    """By default that of LM1, as an equivalent height of fill."""


class Geogrid(Input):
    strength: Annotated[float, Measure("a strength", "kN/m", 1, 2000, ("N/m",))]
    stiffness: Annotated[float, Measure("a stiffness", "kN/m", 10, 1e5)]


class GridLayers(Input):
    """From one depth below the seat to another."""

    start: Depth
    end: Depth
    spacing: Spacing

    def _problems(self) -> Iterator[Problem]:
        if self.end < self.start:
            yield Problem("end", f"is {self.end:g} m, above its start. Give the greater depth.")


class CompositeTest(Input):
    """A load test of fill with grids: pairs of vertical stress and strain."""

    vertical: Curve = ()
    grid: Curve = ()
    spacing: Spacing | None = None
    """Of its grids."""

    def _problems(self) -> Iterator[Problem]:
        if self.spacing is None and (self.vertical or self.grid):
            yield Problem(
                "spacing",
                "is missing, and the test holds only up to it. Give that of the grids in the test.",
            )
        for key in ("vertical", "grid"):
            if (
                len(curve := getattr(self, key)) > 1
                and (np.diff(curve, axis=0) <= (0, -1e-12)).any()
            ):
                yield Problem(key, "must rise in stress and strain. Sort its points.")

    def covers(self, spacing: Array | float) -> np.ndarray:
        """Whether grids so far apart are as close as in the test, within the 5 % of laying them."""
        return np.asarray(spacing) <= 1.05 * (self.spacing or 0)

    def strain(self, key: str, stress: Array | float) -> Array:
        """NaN more than 1 % past the test."""
        stresses, strains = np.array([(0, 0), *getattr(self, key)]).T
        return np.where(stress <= 1.01 * stresses[-1], np.interp(stress, stresses, strains), np.nan)


class TruckTest(Measurements):
    """Gauges on a grid under a truck. Its table has their `x` and `strain`, and may have `y`."""

    wheels: Annotated[
        tuple[tuple[Coordinate, Coordinate, Load], ...], Field(min_length=1, max_length=100)
    ]
    """x, y and the force of each."""
    depth: Length
    """Of the gauges below the seat."""
    cover: Depth = 0.0
    """From the wheels down to the seat."""

    def reduce(self) -> dict[str, Array]:
        found = self.columns(
            {"x": ("x", "m"), "strain": ("(measured )?strain", "ratio")}, {"y": ("y", "m")}
        )
        return {"y": 0 * found["x"]} | found


def _least(fields: dict[str, float], short: float, long: float) -> float:
    return short if (fields["span"] or math.inf) < 7.5 else long


class GrsAbutment(Input):
    """What is left out of its sizes and layers is laid out by the rules of the FHWA guide."""

    name: Name = "abutment"
    height: Annotated[float, Measure("a height", "m", 0.5, 30, ("mm", "cm"))]
    """Of the facing, from the base."""
    length: Length
    span: Span | None = None
    gap: Depth = derived(lambda f: max(0.08, 0.02 * f["height"]))
    """From the facing up to the deck."""
    facing: Depth = 0.15
    setback: Depth = 0.2
    seat: Length = derived(lambda f: _least(f, 0.6, 0.75))
    width: Length = derived(
        lambda f: max(
            _least(f, 1.5, 1.8),
            f["facing"] + max(0.3 * (f["height"] + f["gap"]), f["setback"] + f["seat"]),
        )
    )
    """With the facing."""
    base: GravelBase = derived(
        lambda f: GravelBase.model_construct(None, width=1.25 * f["width"], depth=0.25 * f["width"])
    )
    fill: ReinforcedFill
    retained: SoilRef
    soil: SoilRef
    """From the ground in front, which is level with the top of the base."""
    pressures: SeatPressures = Field(default_factory=SeatPressures)
    support: Name | None = None
    deck_width: Length = derived(lambda f: f["length"])
    traffic_factor: Factor | None = None
    """In set A1, in place of that of the design approach."""
    grid: Geogrid
    layers: Annotated[tuple[GridLayers, ...], Field(max_length=50)] = ()
    interface: Annotated[
        Literal["angle", "tangent"] | float,
        Measure("an angle in degrees", "", 5, 60, words=("angle", "tangent")),
    ] = "angle"
    """The friction on a grid: two thirds of φ or of tan φ, or a tested angle."""
    bearing_model: Literal["base", "top"] = "base"
    composite: CompositeTest | None = None
    truck: TruckTest | None = None
    settlement_depth: Length | None = None
    """Below the base, down to which the ground is compressed."""

    def _problems(self) -> Iterator[Problem]:
        if self.rear < -1e-9:
            yield Problem(
                "width",
                f"is {self.width:g} m, less than facing, setback and seat together. Give more.",
            )
        if self.base.width < self.width:
            yield Problem(
                "base.width",
                f"is {self.base.width:g} m, narrower than the block. Give at least {self.width:g}.",
            )
        if not isinstance(self.interface, str) and self.interface > self.fill.phi:
            yield Problem(
                "interface",
                f"is {self.interface:g}°, above the fill's phi, so the fill would shear first. "
                f"Give at most {self.fill.phi:g}.",
            )
        for key in ("deck", "deck_traffic") if not self.support else ():
            if getattr(self.pressures, key) is None:
                yield Problem(
                    f"pressures.{key}",
                    "is missing. Give it in kPa, or the support that it carries.",
                )
        for number, (layers, above) in enumerate(
            zip(self.layers, (None, *self.layers), strict=False), 1
        ):
            if layers.end > self.H or (above and layers.start <= above.end):
                yield Problem(
                    f"layers[{number}]",
                    f"must lie below the layers before it, and above {self.H:g} m. Move it.",
                )
        if len(self.retained.layers) > 1 or self.retained.water_depth is not None:
            yield Problem(
                "retained",
                "must be one dry layer, as the method takes it. Give its weakest values.",
            )
        yield from self.retained.lacking("retained", "its thrust", 0, 1, "gamma")
        yield from self.retained.lacking("retained", "its thrust", 0, 1, "phi")
        yield from self.soil.ground_problems("soil", "an abutment", 0, 1e4)
        if self.settlement_depth:
            yield from self.soil.lacking(
                "soil",
                "the settlement",
                self.base.depth,
                self.base.depth + self.settlement_depth,
                "E_oed",
                "E",
            )

    @property
    def H(self) -> float:
        return self.height + self.gap

    @property
    def B(self) -> float:
        """Of the fill alone."""
        return self.width - self.facing

    @property
    def rear(self) -> float:
        """Behind the seat."""
        return self.B - self.setback - self.seat
