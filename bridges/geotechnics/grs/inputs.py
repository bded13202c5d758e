"""One `[[grs_abutments]]` entry: an abutment of geosynthetic reinforced soil."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from loads.earth.quake import Quake
from models.core.errors import Problem
from models.core.inputs import Input, derived
from models.core.quantities import Coordinate, Factor, Load, Measure, Name, Span
from models.core.tables import Array
from models.core.working import Place, altered, least, renamed, step
from models.geotechnics.soils import SoilRef, UnitWeight

from ..inputs import ALL_LAYERS, Depth, Length, Pressure
from ..measurements import Measurements

Curve = Annotated[
    tuple[tuple[Pressure, Annotated[float, Measure("a strain", "", 0, 0.3, ("%",))]], ...],
    Field(max_length=500),
]
Spacing = Annotated[float, Measure("a spacing", "m", 0.02, 1.5, ("mm", "cm"))]
_SHORT_SPAN = 7.5  # m: below it the FHWA guide allows a narrower seat and block.


class ReinforcedFill(Input):
    """The compacted fill between the grids and in the gravel base, with characteristic values."""

    notation: ClassVar = {
        "gamma": ("gamma_r", "unit weight of the reinforced fill"),
        "phi": ("phi_prime_r", "friction angle of the reinforced fill"),
        "max_grain": ("d_max", "largest grain size of the reinforced fill"),
    }

    gamma: UnitWeight
    """Unit weight."""
    phi: Annotated[float, Measure("a friction angle in degrees", "", 20, 60)]
    """Friction angle, in degrees."""
    max_grain: Annotated[float, Measure("a grain size", "m", 0.001, 0.3, ("mm",))]
    """The largest grain size. Coarser fill lowers the force in a grid."""


class GravelBase(Input):
    """The wrapped pad under the block, which ends on the same line at the rear."""

    notation: ClassVar = {
        "width": ("B", "width of the pad"),
        "depth": ("D", "depth of the pad"),
    }

    width: Length
    """From its toe to the rear of the block; at least the block's width."""
    depth: Depth
    """Its thickness, below the ground in front."""


class SeatPressures(Input):
    """Characteristic pressures on a reinforced soil abutment: on its seat, and behind it."""

    notation: ClassVar = {
        "deck": ("q_deck", "permanent pressure of the deck on the seat"),
        "deck_traffic": ("q_LL", "pressure of the deck's traffic on the seat"),
        "road_base": ("q_rb", "pressure of the road base"),
        "fill_traffic": ("q_t", "pressure of the traffic on the fill"),
    }

    deck: Pressure | None = None
    """Permanent, on the seat; by default from the `support`, and required without one."""
    deck_traffic: Pressure | None = None
    """Variable, on the seat; by default from the `support`, and required without one."""
    road_base: Pressure = 0.0
    """Permanent, behind the seat."""
    fill_traffic: Pressure | None = None
    """Variable, behind the seat; by default that of LM1, as an equivalent height of fill, or that
    of the trains if its `support` carries a railway."""


class Geogrid(Input):
    """The reinforcement of the fill, per metre of its width."""

    notation: ClassVar = {
        "strength": ("T_f", "ultimate tensile strength of a grid"),
        "stiffness": ("J", "secant stiffness of a grid"),
    }

    strength: Annotated[float, Measure("a strength", "kN/m", 1, 2000, ("N/m",))]
    """Ultimate tensile strength, of which 1/3.5 is allowed."""
    stiffness: Annotated[float, Measure("a stiffness", "kN/m", 10, 1e5)]
    """Secant stiffness J: the force at 2 % strain, over 0.02."""


class GridLayers(Input):
    """A run of evenly spaced grids."""

    start: Depth
    """Depth of its first grid below the seat."""
    end: Depth
    """Depth below the seat down to which its grids go."""
    spacing: Spacing
    """Vertical, between its grids."""

    def _problems(self) -> Iterator[Problem]:
        if self.end < self.start:
            yield Problem("end", f"is {self.end:g} m, above its start. Give the greater depth.")


class CompositeTest(Input):
    """A load test of the fill with its grids."""

    vertical: Curve = ()
    """Rising pairs of vertical stress and vertical strain. They give the capacity, at 5 % strain,
    and the abutment's strains."""
    grid: Curve = ()
    """Rising pairs of vertical stress and the strain of a grid. They give the grid forces
    `T_test`."""
    spacing: Spacing | None = None
    """Of the grids in the test, which either curve needs. The test holds for grids up to 5 %
    farther apart."""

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
    """The x, y and force of each wheel, in the plan coordinates of the gauges."""
    depth: Length
    """Of the gauges below the seat."""
    cover: Depth = 0.0
    """Height of the wheels above the seat."""

    def reduce(self) -> dict[str, Array]:
        readings = self.columns(
            {"x": ("x", "m"), "strain": ("(measured )?strain", "ratio")}, {"y": ("y", "m")}
        )
        return {"y": 0 * readings["x"]} | readings


def least_seat(span: float | None) -> float:
    return 0.6 if span and span < _SHORT_SPAN else 0.75


def least_width(span: float | None) -> float:
    return 1.5 if span and span < _SHORT_SPAN else 1.8


def least_gap(height: float) -> float:
    return max(0.08, 0.02 * height)


class GrsAbutment(Input):
    """An abutment of geosynthetic reinforced soil.

    What is left out of its sizes and layers is laid out by the rules of the FHWA guide.
    """

    notation: ClassVar = {
        "height": ("h_f", "height of the facing"),
        "length": ("L", "length of the abutment"),
        "gap": ("d_e", "clear space under the deck"),
        "facing": ("t_f", "thickness of the facing"),
        "setback": ("a_b", "setback of the seat"),
        "seat": ("b", "width of the seat"),
        "width": ("B_total", "width of the block with its facing"),
        "deck_width": ("L_b", "width of the deck"),
        "traffic_factor": ("gamma_Q_A1", "the abutment's own partial factor on traffic in set A1"),
        "interface": ("delta_k", "friction angle on a grid"),
    }

    name: Name = "abutment"
    height: Annotated[float, Measure("a height", "m", 0.5, 30, ("mm", "cm"))]
    """Of the facing, from the top of the gravel base."""
    length: Length
    """Of the abutment, across the bridge."""
    span: Span | None = None
    """Of the deck, which sets the least seat and width; by default that beside its `support`, or
    else 7.5 m or more."""
    gap: Depth = derived(lambda f: least_gap(f["height"]))
    """From the top of the facing up to the deck; by default 2 % of `height`, and at least 80 mm."""
    facing: Depth = 0.15
    """Thickness of the concrete facing."""
    setback: Depth = 0.2
    """From the back of the facing to the seat."""
    seat: Length = derived(lambda f: least_seat(f["span"]))
    """Width of the deck's bearing area, along the bridge; by default 0.75 m, or 0.6 m for a span
    below 7.5 m."""
    width: Length = derived(
        lambda f: max(
            least_width(f["span"]),
            f["facing"] + max(0.3 * (f["height"] + f["gap"]), f["setback"] + f["seat"]),
        )
    )
    """Of the block with its facing. By default the least that holds setback and seat, has fill 0.3
    times as wide as `height` and `gap`, and is 1.8 m, or 1.5 m for a span below 7.5 m."""
    base: GravelBase = derived(
        lambda f: GravelBase.model_construct(None, width=1.25 * f["width"], depth=0.25 * f["width"])
    )
    """The gravel pad; by default 1.25 times as wide as the block, and 0.25 times that `width`
    deep."""
    fill: ReinforcedFill
    """Between the grids, and in the gravel base."""
    retained: SoilRef
    """The ground behind the block: one dry layer with `gamma` and `phi`."""
    soil: SoilRef
    """The ground under it, with its depths from the surface in front, which is level with the top
    of the base."""
    pressures: SeatPressures = Field(default_factory=SeatPressures)
    """Of the deck, the road and their traffic."""
    support: Name | None = None
    """The name of the bridge's first or last support, whose characteristic reactions the seat then
    takes."""
    deck_width: Length = derived(lambda f: f["length"])
    """Across the bridge, over which the reactions and the traffic on the fill spread; by default
    `length`, which is also the most that counts."""
    traffic_factor: Factor | None = None
    """Partial factor on traffic in set A1; by default that of the design approach. That of set A2
    changes in proportion."""
    grid: Geogrid
    """The reinforcement."""
    layers: Annotated[tuple[GridLayers, ...], Field(max_length=50)] = ()
    """Runs of grids from the top down; by default a first layout at up to 0.3 m, with extra grids
    under the seat."""
    interface: Annotated[
        Literal["angle", "tangent"] | float,
        Measure("an angle in degrees", "", 5, 60, words=("angle", "tangent")),
    ] = "angle"
    """The friction on a grid: two thirds of the fill's φ ("angle") or of its tan φ ("tangent"), or
    a tested angle of at most φ."""
    bearing_model: Literal["base", "top"] = "base"
    """Where the loads for bearing are summed: at founding level, or at the "top" of the pad, which
    leaves out the thrust on it as the FHWA guide does, and centres the weight of the facing."""
    composite: CompositeTest | None = None
    """A load test of the reinforced fill. Without it the strains are not checked."""
    truck: TruckTest | None = None
    """Strains measured under a truck, to compare with the calculated grid forces."""
    settlement_depth: Length | None = None
    """Below the base, down to which the ground is compressed. With it settlement and precamber are
    worked out."""
    seismic: Quake | None = None
    """The abutment's own coefficients; by default kh = ag·S/g from the bridge's `[seismic]`, if
    there is one."""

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
        yield from self.retained.missing_properties("retained", "its thrust", 0, 1, "gamma")
        yield from self.retained.missing_properties("retained", "its thrust", 0, 1, "phi")
        yield from self.soil.ground_problems("soil", "an abutment", 0, ALL_LAYERS)
        if self.settlement_depth:
            yield from self.soil.missing_properties(
                "soil",
                "the settlement",
                self.base.depth,
                self.base.depth + self.settlement_depth,
                "E_oed",
                "E",
            )

    def given(self, at: Place) -> "GrsAbutment":
        """As `at.inputs`, with its fill, pad, grid and soils too."""
        if not at.shown:
            return self
        table = "grs_abutments"
        twin, base = at.inputs(self, table), self.base
        if "base" not in self.model_fields_set:
            base = GravelBase.model_construct(set(), **dict(base))
        fill = at.inputs(self.fill, f"{table}.fill")
        fill = altered(fill, phi=renamed(fill.phi, *fill.notation["phi"], "°"))
        if not isinstance(twin.interface, str):
            interface = renamed(twin.interface, *self.notation["interface"], "°")
            twin = altered(twin, interface=interface)
        return altered(
            twin,
            fill=fill,
            base=at.inputs(base, f"{table}.base"),
            grid=at.inputs(self.grid, f"{table}.grid"),
            soil=self.soil.given(at),
            retained=self.retained.given(at, "retained", subscript="b", whose="the retained fill"),
        )

    @property
    def H(self) -> float:
        return step(self.height + self.gap, "H", "height of the seat above the pad", "m")

    @property
    def B(self) -> float:
        """Of the fill alone."""
        return step(self.width - self.facing, "B_r", "width of the reinforced fill", "m")

    @property
    def loaded_length(self) -> float:
        """A deck that is wider than the abutment still puts all its load on it."""
        return least(self.deck_width, self.length)

    @property
    def rear(self) -> float:
        """Behind the seat."""
        width = self.B - self.setback - self.seat
        return step(width, "b_rb", "width of the block behind the seat", "m")

    @property
    def to_seat(self) -> float:
        """From the rear of the block to the middle of the seat."""
        lever = self.rear + self.seat / 2
        return step(lever, "x_b", "distance from the rear to the middle of the seat", "m")
