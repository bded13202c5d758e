"""A shallow base, of a footing or a wall: its shape, and the ground under it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from models.core.inputs import Input
from models.core.quantities import Flag, Measure, Share
from models.core.tables import Array
from models.core.working import Place, magnitude, step, unless_one, unless_zero
from models.core.working.scalars import radians
from models.geotechnics.base_pressure import Contact, contact_pressure
from models.geotechnics.bearing_capacity import effective_circle
from models.geotechnics.soils import Soil
from models.sections.shapes import disc


@dataclass(frozen=True, eq=False)
class Base:
    """Its size is along x and y.

    Forces are per metre along y if that is infinite, or if it says so.
    """

    soil: Soil
    size: tuple[float, float]
    depth: float
    circular: bool = False
    per_metre: bool = False
    tilt: float = 0.0
    friction: float = 1.0
    """δ over φ, or over φcv where the layer gives that."""
    sealed: bool = False
    compressed_area: bool = False
    passive: float = 0.0
    """The characteristic height over which the ground in front resists."""
    eccentricity: float = 1 / 3
    working: Callable[[Place], "Base"] | None = field(default=None, repr=False)
    """Makes it again from the keys of its work, as terms."""

    def given(self, at: Place) -> "Base":
        """With terms for its sizes and its ground, if a working is being written."""
        if not at.shown:
            return self
        if self.working:
            return self.working(at)
        given = partial(at.given, source="the description of the work")
        x, y = self.size
        x = given(x, "B", "width of the base", "m")
        y = y if self.is_strip else given(y, "L", "length of the base", "m")
        tilt = given(math.degrees(self.tilt), "alpha", "tilt of the base", "°")
        return replace(
            self,
            soil=self.soil.given(at),
            size=(x, y),
            depth=given(self.depth, "D", "depth of the underside", "m"),
            tilt=unless_zero(radians(tilt)),
            friction=unless_one(given(self.friction, *BaseOptions.notation["base_friction"])),
            passive=unless_zero(given(self.passive, "h_p", "height of the passive face", "m")),
            eccentricity=given(self.eccentricity, *BaseOptions.notation["eccentricity_limit"]),
        )

    @property
    def is_strip(self) -> bool:
        return self.size[1] == math.inf

    def unit(self, whole: str) -> str:
        """That of a force, a moment or an area on it."""
        return f"{whole}/m" if self.per_metre else whole

    @cached_property
    def shape(self) -> BaseGeometry:
        x, y = self.size[0], self.size[1] if self.size[1] < math.inf else 1.0
        return disc(x, (0, 0)) if self.circular else shapely.box(-x / 2, -y / 2, x / 2, y / 2)

    @property
    def run(self) -> float:
        """The length that a force per metre acts over."""
        return self.size[1] if self.per_metre and self.size[1] < math.inf else 1.0

    @property
    def area(self) -> float:
        """In m², or per metre of its length."""
        x, y = self.size
        if self.per_metre or self.is_strip:
            return x
        return step(math.pi * x**2 / 4 if self.circular else x * y, "A", "area of the base", "m²")

    def effective(self, ex: Array, ey: Array) -> tuple[Array, Array, Array]:
        """Its sizes along x and y, and its area. EN 1997-1:2004, D.1."""
        if self.circular:
            e = step(magnitude(ex, ey), "e", "eccentricity", "m")
            short, long = effective_circle(self.size[0], e)
            along_x = np.abs(ex) >= np.abs(ey)
            x, y = np.where(along_x, short, long), np.where(along_x, long, short)
        else:
            x, y = (
                np.maximum(side - unless_zero(2 * np.abs(offset)), 0)
                for side, offset in zip(self.size, (ex, ey), strict=True)
            )
        if self.is_strip:
            x = step(x, "B_prime", "effective width", "m", clause="EN 1997-1 D.1")
            return x, np.full(np.shape(x), math.inf), x
        x = step(x, "B_prime_x", "effective size along x", "m", clause="EN 1997-1 D.1")
        y = step(y, "B_prime_y", "effective size along y", "m", clause="EN 1997-1 D.1")
        area, deciding = x * y / self.run, []
        if self.circular:
            area, deciding = np.where(e < self.size[0] / 2, area, 0.0), [e, self.size[0]]
        area = step(
            area,
            "A_prime",
            "effective area",
            self.unit("m²"),
            clause="EN 1997-1 D.1",
            after=deciding,
        )
        return x, y, area

    def contact(self, V: float, ex: float, ey: float) -> Contact | None:
        return contact_pressure(self.shape, V * self.run, (ex, ey))

    def top_of(self, layer: int) -> float:
        """The depth of a layer under it, by its index."""
        return step(self.soil.top_of(layer), "z", "depth of the lower layer", "m")

    def spread_onto(self, layer: int) -> "Base":
        """At 2:1 onto a layer under it, by its index."""
        top = self.top_of(layer)
        x, y = self.size
        x = step(x + (top - self.depth), "B_x_z", "size along x, spread at 2:1", "m")
        if not self.per_metre:
            y = step(y + (top - self.depth), "B_y_z", "size along y, spread at 2:1", "m")
        soil = self.soil.with_spt_as_clay()
        return replace(self, soil=soil, size=(x, y), depth=top, tilt=0.0, working=None)

    def weaker_layers(self) -> Iterator[int]:
        """The index of each layer that is weaker than the one above, however deep it lies."""
        for top in self.soil.weaker_below(self.depth):
            yield int(self.soil.index_at(top))


class BaseOptions(Input):
    """How the base of a footing or wall is checked."""

    notation: ClassVar = {
        "base_friction": ("k_delta", "friction angle under the base over that of the soil"),
        "eccentricity_limit": ("e_lim", "greatest eccentricity over the size of the base"),
    }

    base_friction: Share = 1.0
    """δ over φ under the base: 1 if cast in place, and 2/3 if smooth and precast."""
    sealed_base: Flag = False
    """Whether neither water nor air can get under the base. If so, undrained sliding is not limited
    to 0.4·V."""
    sliding_area: Literal["effective", "compressed"] = "effective"
    """The area that resists undrained sliding: the effective one A′, or the compressed one, 1.5·A′
    up to the whole base."""
    eccentricity_limit: Annotated[float, Measure("a fraction of the size", "", 0.05, 0.5)] = 1 / 3
    """The greatest eccentricity of the design load, over the size of the base. A disc is allowed at
    most 0.3."""

    @property
    def options(self) -> dict[str, Any]:
        keywords = {
            "friction": unless_one(self.base_friction),
            "sealed": self.sealed_base,
            "eccentricity": self.eccentricity_limit,
        }
        return keywords | {"compressed_area": self.sliding_area == "compressed"}
