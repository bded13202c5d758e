"""One `[[embedded_walls]]` entry."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from models.errors import Problem
from models.inputs import Input, derived
from models.quantities import Flag, Measure, Name, Share
from models.soils import Soil, SoilRef, WaterDepth

from . import inputs
from .inputs import Depth, Dip, Length, default_overdig, slope_problems

Drops = Annotated[float, Measure("a number of drops", "", 0, 200)]


class EmbeddedWall(Input):
    """One `[[embedded_walls]]` entry. Depths are from its top."""

    name: Name = "wall"
    soil: SoilRef
    height: Length
    anchor_depth: Depth | None = None
    overdig: Depth = derived(
        lambda f: default_overdig(max(f["height"] - (f["anchor_depth"] or 0), 0))
    )
    length: Length | None = None
    """As built, to be checked against what it needs."""
    surcharge: inputs.Pressure = 0.0
    """Variable."""
    slope: Dip = 0.0
    slope_height: Length | None = None
    """At which the slope levels off. It limits what the slope puts on undrained layers."""
    method: Literal["annex_C", "coulomb", "rankine"] = "annex_C"
    wall_friction: Share = 0.0
    """δ over the design φ."""
    single_source: Flag = False
    """Whether the passive pressure takes the adverse factor too. EN 1997-1:2004, 2.4.2(9)."""
    water_depth_front: WaterDepth | None = derived(
        lambda f: (
            None
            if f["soil"].water_depth is None
            else max(f["soil"].water, f["height"] + f["overdig"])
        )
    )
    seepage: Literal["linear", "din", "none"] = "linear"
    flow_net: tuple[Drops, Drops, Drops] | None = None
    """For heave: all its drops, and those up to the two lower corners of Terzaghi's prism, the
    farther first."""

    def _problems(self) -> Iterator[Problem]:
        lacking = list(self.soil.ground_problems("soil", "an embedded wall", 0, self.deepest))
        yield from lacking
        drained = [s for _, s in self.soil.between(0, self.deepest) if s.phi is not None]
        if drained and not lacking:
            weakest = min(drained, key=lambda layer: layer.phi or 0)
            yield from slope_problems(self.slope, Soil(layers=(weakest,)), self.deepest)
        if self.slope_height and not self.slope:
            yield Problem(
                "slope_height",
                f"is {self.slope_height:g} m, but there is no slope. Give slope, or remove it.",
            )
        if (self.anchor_depth or 0) >= self.height:
            yield Problem(
                "anchor_depth", f"is {self.anchor_depth:g} m, not above the dig. Give less."
            )
        if self.length and self.length <= self.dig:
            yield Problem(
                "length",
                f"is {self.length:g} m, which ends above the dig. Give it from top to toe.",
            )
        if self.water_depth_front is not None and self.soil.water_depth is None:
            yield Problem(
                "water_depth_front", "needs the water behind too. Give the soil a water_depth."
            )
        if self.flow_net and not 0 < max(self.flow_net[1:]) <= self.flow_net[0]:
            yield Problem("flow_net", "must start with the number of all drops. Give [Ne, Na, Nb].")
        if self.wall_friction and self.method == "rankine":
            yield Problem("wall_friction", 'has no use with "rankine". Remove it.')

    @property
    def dig(self) -> float:
        return self.height + self.overdig

    @property
    def deepest(self) -> float:
        """To which a toe is sought."""
        return 6 * self.dig + 5

    @property
    def slope_rise(self) -> float:
        """The height at which a plane at 45° from the wall meets the slope, over its depth."""
        tan = math.tan(math.radians(self.slope))
        return tan / max(1 - tan, 1e-3)

    @property
    def waters(self) -> tuple[float, float]:
        front = self.soil.water if self.water_depth_front is None else self.water_depth_front
        return self.soil.water, front
