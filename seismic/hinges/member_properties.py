"""What the formulas of EN 1998-3:2005, A.3 need to know of a concrete member."""

from dataclasses import dataclass, field
from typing import NamedTuple

from models.codes.eurocode import Eurocode
from models.core.working import EVERYWHERE, Place, step

WALL = 4  # The depth over the width of the web, above which a member is a wall.


class ShortLap(NamedTuple):
    """A lap below l_oy,min, in which the bars slip before they yield."""

    stress_share: float
    """The lap over l_oy,min."""
    M_y_outside: float
    """The yield moment outside the lap, in kNm."""


@dataclass(frozen=True, kw_only=True)
class MemberProperties:
    """In m, kN and MPa. Strengths are mean values over the confidence factor."""

    L: float
    """The shear span."""
    h: float
    b: float
    """The width of the compressed zone."""
    bw: float
    d: float
    z: float
    x: float
    """The depth of the compressed zone at the peak moment."""
    x_y: float | None = None
    """That at first yield, which sets the slope of the axial strut in shear. By default `x`."""
    N: float
    fc: float
    fy: float
    fyw: float
    fy_core: float | None = None
    """Of the weakest hoops that confine. By default `fyw`, of the steel that carries the shear."""
    bar: float
    tension_steel: float
    """With that of the web."""
    compression_steel: float
    links: float
    """Asw/s·z, so that the links carry this times fyw."""
    confinement: float
    """α·ρsx·fyw/fc."""
    lap_confinement: float = 0.0
    phi_y: float
    phi_u: float
    M_y: float
    circular: bool = False
    core_area: float = 0.0
    """Of a circular section."""
    detailed: bool = True
    poor_detailing: str = ""
    """Why it is not `detailed`, for the working."""
    lap: float | None = None
    short_lap: ShortLap | None = None
    """None if the bars yield before they slip."""
    confidence: float = 1.0
    """The factor by which the strengths were divided."""
    brittle_steel: bool = False
    """Whether the bars are cold-worked, as those of ductility class A are taken to be."""
    safety: bool = True
    """Whether the factors γel of a primary member apply. Without them the values are means."""
    eurocode: Eurocode = field(default_factory=Eurocode)
    """For V_R,c, which tells whether shear cracks come before yield."""
    at: Place = EVERYWHERE
    """Where it is shown, its values are terms."""

    @property
    def is_wall(self) -> bool:
        return not self.circular and self.h > WALL * self.bw

    def gamma_el(self, value: float, symbol: str = "gamma_el") -> float:
        """The factor γel of a clause, or 1 for mean values."""
        if not self.safety:
            return 1.0
        return self.at.given(value, symbol, "factor for a primary member", source="EN 1998-3 A.3")

    @property
    def area(self) -> float:
        area = self.core_area or self.bw * self.d
        return step(area, "A_c", "area of the web", "m²", clause="EN 1998-3 A.3.3.1")
