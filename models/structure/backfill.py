"""The fill behind an integral abutment, and the face on which it presses."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from ..core.errors import Problem
from ..core.inputs import Input
from ..core.quantities import Height, Measure, Share, Size
from ..geotechnics.soil_layers import Friction, SoilLayer
from ..geotechnics.soils import SoilRef

_PURPOSE = "the pressure of a backfill"
_ROUND_OFF = 1e-6  # m
FEWEST_SEGMENTS_IN_WALL = 3
"""The fill acts on the nodes between a wall's ends. With fewer, its shear is far too low."""


class Backfill(Input):
    """Granular fill against an end of the deck, level with its top. Where the bearings are
    monolithic or fixed along the bridge it also presses on the pier and the cap, and otherwise on
    an end screen that hangs from the deck."""

    soil: SoilRef
    """One layer with `gamma` and `phi`, from the top of the deck down. Cohesion is not counted."""
    height: Height | None = None
    """Of the face, from the top of the deck down. By default it reaches the underside of the cap,
    and an end screen reaches the soffit."""
    width: Size | None = None
    """Of the face, along the support's line; by default the deck's, measured along that line, or
    that of the wall if it is wider."""
    subgrade_modulus: Annotated[float, Measure("a modulus", "kN/m³", 100, 1e7)] | None = None
    """Pressure over movement into the fill. By default it follows from the soil's `E` and the size
    of the face."""
    phi_sup: Friction | None = None
    """The upper value of the compacted fill's friction angle in degrees, for K*; by default
    the soil's `phi`, with a warning."""
    wall_friction: Share = 0.5
    """δ/φ′ of the passive pressure."""
    movement: Literal["rotation", "translation"] | None = None
    """How the face follows the deck, which selects the rule for K*. By default a pier rotates, and
    all else translates."""
    C: Annotated[float, Measure("a coefficient", "", 20, 66)] = 66.0
    """Of K* in rotation: from 20 on ground with E up to 100 MPa, to 66 on rock with 1000 MPa."""
    K_star: Annotated[float, Measure("a coefficient", "", 0.1, 30)] | None = None
    """The coefficient that the seasons build up; by default that of PD 6694-1, 9.4, from the
    deck's thermal movement."""
    surcharge: Annotated[float, Measure("a pressure", "kPa", 0, 500, ("Pa",))] | None = None
    """Of the traffic on the fill; by default what stands for LM1 or the trains, or 5 kPa
    behind a footbridge."""

    def _problems(self) -> Iterator[Problem]:
        if len(self.soil.layers) > 1:
            yield Problem("soil", f"has {len(self.soil.layers)} layers. Give one, for the fill.")
            return
        for key in ("gamma", "phi"):
            yield from self.soil.missing_properties("soil", _PURPOSE, 0, 0, key)
        if self.subgrade_modulus is None and not self.layer.young:
            yield Problem("subgrade_modulus", "is missing. Give it in kN/m³, or give the soil E.")
        if self.soil.water < 0:
            yield Problem("soil.water_depth", "lies above the deck. Give it from the deck's top.")
        if self.phi_sup and self.phi_sup < (self.layer.phi or 0):
            yield Problem("phi_sup", f"is {self.phi_sup:g}, below the soil's phi. Give more.")
        for key in ("C", "phi_sup") if self.K_star else ():
            if key in self.model_fields_set:
                yield Problem(key, "has no use beside K_star. Remove one of them.")

    @property
    def layer(self) -> SoilLayer:
        return self.soil.layers[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class FilledEnd:
    """An end of the bridge with its backfill. Depths are in m below the top of the deck."""

    support: int
    name: str
    fill: Backfill
    skew: float
    """In degrees."""
    deck_width: float
    pier_width: float
    """Over all its columns, along the support's line; 0 without a pier."""
    soffit: float
    """The depth of the bearings."""
    foot: float
    """That of the foot of the pier, or of the bearings if there is none."""
    underside: float
    """That of the underside of the cap."""
    is_screen: bool
    """Whether the deck moves over its bearings, so that the face hangs from the deck alone."""

    @property
    def towards_span(self) -> int:
        """The sense of the pressure along the support's own x."""
        return -1 if self.support else 1

    @property
    def height(self) -> float:
        return self.fill.height or (self.soffit if self.is_screen else self.underside)

    @property
    def width(self) -> float:
        of_deck = self.deck_width / math.cos(math.radians(self.skew))
        of_wall = self.pier_width if self.has_wall and of_deck else 0.0
        return self.fill.width or max(of_deck, of_wall)

    @property
    def has_wall(self) -> bool:
        """Whether the fill presses on a pier."""
        return not self.is_screen and min(self.foot, self.height) > self.soffit + _ROUND_OFF

    @property
    def kind(self) -> str:
        return "end screen" if self.is_screen else "frame" if self.has_wall else "bank pad"

    @property
    def rotates(self) -> bool:
        return self.fill.movement == "rotation" if self.fill.movement else self.has_wall

    @property
    def subgrade_modulus(self) -> float:
        """In kN/m³: as typed, or (4/π)·E/((B/H)^0.6·H) of an elastic fill, after Lehane."""
        if self.fill.subgrade_modulus:
            return self.fill.subgrade_modulus
        E, shape = self.fill.layer.young or 0.0, (self.width / self.height) ** 0.6
        return float(4 / math.pi * E / (shape * self.height))

    def problems(self) -> Iterator[Problem]:
        """By the keys of its `backfill`."""
        if not self.width:
            yield Problem("width", "is missing, and the deck's section has no shape. Give it in m.")
        if not self.is_screen and self.height > self.underside + _ROUND_OFF:
            yield Problem(
                "height",
                f"is {self.height:g} m, but the abutment ends {self.underside:g} m below the top "
                "of the deck. Give at most that, or give the support a pier or a thicker cap.",
            )
        if "C" in self.fill.model_fields_set and not self.rotates:
            yield Problem("C", "has no use on a face that translates. Remove it.")
