"""A row of grouted anchors, as a file describes it."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from models.core.errors import Problem
from models.core.inputs import Input, derived
from models.core.quantities import Count, Factor, Flag, Measure, Name, SteelArea
from models.core.working import is_term, step, total
from models.core.working.scalars import radians, sin
from models.geotechnics.soils import Soil, SoilRef
from models.materials import StrandStrength

from ..inputs import Coefficient, Depth, Dip, Length, Pressure

PerMetre = Annotated[float, Measure("a force per metre", "kN/m", 0, 1e4, ("N/m",))]
Bore = Annotated[float, Measure("a bore", "m", 0.03, 1, ("mm", "cm"))]
_LEAST_DROP = 1e-6  # m: it gives a level bond a stretch of ground to lie in.


class Anchor(Input):
    """A row of equal grouted anchors.

    The pull-out resistance comes from one of `n`, `K` and `skin_friction`, or else from the soil's
    `cu` times its `alpha`, which is 0.45 by default.
    """

    notation: ClassVar = {
        "force": ("F_h_d", "design horizontal force per metre of wall"),
        "service_force": ("F_h_k", "characteristic horizontal force per metre of wall"),
        "seismic_force": ("F_h_E", "horizontal force per metre of wall in the earthquake"),
        "service_factor": ("gamma_serv", "factor on the characteristic force"),
        "depth": ("z_a", "depth of the anchor head"),
        "toe_depth": ("z_toe", "depth of the wall's toe"),
        "spacing": ("s_a", "spacing of the anchors"),
        "inclination": ("alpha_a", "inclination of the anchor below the horizontal"),
        "free_length": ("L_free", "free length"),
        "bond_length": ("L_b", "bond length"),
        "bore": ("D", "diameter of the grouted body"),
        "area": ("A_t", "area of one strand or bar"),
        "fpk": ("f_pk", "characteristic tensile strength of the tendon"),
        "fp01k": ("f_p01k", "0.1 % proof stress of the tendon"),
        "n": ("n", "pull-out resistance per metre over tan φ′, for a bore of 0.1 m"),
        "K": ("K", "pressure on the grout over the vertical effective stress"),
        "skin_friction": ("tau_k", "characteristic skin friction"),
        "grout_strength": ("f_g", "strength of the grout"),
        "water_cement": ("wc", "water-cement ratio"),
        "cover": ("c", "cover of grout over the tendon"),
        "clearance": ("a", "distance from the bond to other foundations"),
    }

    name: Name = "anchor"
    wall: Name | None = None
    """The name of the embedded wall that it holds, which gives its forces, soil, depth and toe."""
    soil: SoilRef | None = None
    """The ground, from the top of the wall down; by default that of `wall`."""
    force: PerMetre | None = None
    """Design force, horizontal and per metre of wall; by default that of `wall` in each case."""
    service_force: PerMetre | None = None
    """Characteristic force, horizontal and per metre of wall; by default that of `wall`, or
    none."""
    seismic_force: PerMetre | None = None
    """Force in the earthquake, horizontal and per metre of wall; by default that of `wall`, or
    none."""
    service_factor: Factor = 1.35
    """The design force is at least this times `service_force`."""
    depth: Depth | None = None
    """Of the head; by default the `anchor_depth` of `wall`. In layered soil it places the bond,
    with `free_length`."""
    toe_depth: Depth | None = None
    """Of the wall's toe, where the slip plane starts that the free length must pass; by default the
    deepest that `wall` needs."""
    spacing: Length
    """Between the anchors, along the wall."""
    inclination: Dip
    """Below the horizontal, in degrees."""
    free_length: Length | None = None
    """From the head to the bond. It is checked if it is given, and layered soil needs it unless
    `skin_friction` is given."""
    bond_length: Length
    """Of the grouted body."""
    bore: Bore
    """Diameter of the grouted body."""
    count: Count = 1
    """Of strands or bars in one anchor."""
    area: SteelArea
    """Of each strand or bar."""
    bar: Flag = False
    """Whether the tendon is of bars, whose least free length is 2 m in place of 5 m."""
    fpk: StrandStrength
    """Characteristic tensile strength of the tendon."""
    fp01k: StrandStrength = derived(lambda f: 0.86 * f["fpk"])
    """The tendon's 0.1 % proof stress; by default 0.86 times `fpk`."""
    n: Annotated[float, Measure("a resistance per metre", "kN/m", 10, 2000)] | None = None
    """Pull-out resistance per metre of bond over tan φ, for a bore of 0.1 m, from the tables of BS
    8081. It grows in proportion to the bore."""
    K: Coefficient | None = None
    """Pressure on the grout over the vertical effective stress, from tables. Times tan φ it gives
    the skin friction. It needs `depth` and `free_length`."""
    skin_friction: Pressure | None = None
    """Characteristic shear strength between grout and ground, from tables or tests."""
    grout_strength: Annotated[float, Measure("a strength", "MPa", 5, 150)] | None = None
    """If given, it is checked to be at least 40 MPa."""
    water_cement: Annotated[float, Measure("a ratio", "", 0.2, 1.5)] | None = None
    """Ratio in the grout. If given, it is checked to be 0.35 to 0.6, or to 0.45 in clay."""
    cover: Annotated[float, Measure("a cover", "m", 0, 0.2, ("mm",))] | None = None
    """Of grout over the tendon. If given, it is checked to be at least 10 mm."""
    clearance: Depth | None = None
    """From the bond length to other foundations. If given, it is checked to be at least 3 m."""

    def _problems(self) -> Iterator[Problem]:
        for key in ("soil", "force") if not self.wall else ():
            if getattr(self, key) is None:
                yield Problem(key, "is missing. Give it, or the wall that the anchor holds.")
        if sum(value is not None for value in (self.n, self.K, self.skin_friction)) > 1:
            yield Problem("", "has more than one of n, K and skin_friction. Keep one.")
        if self.K and not self.wall and None in (self.depth, self.free_length):
            yield Problem("K", "needs the depth of the bond. Give depth and free_length.")
        if not self.soil or (self.wall and self.depth is None):
            return  # It is checked beside its wall.
        by_layer = self.skin_friction is None or self.water_cement is not None
        if self.depth is None and len(self.soil.layers) > 1 and by_layer:
            yield Problem(
                "depth",
                f"is missing, and it decides which of the {len(self.soil.layers)} layers holds "
                "the bond. Give that of the head in m, or the wall that the anchor holds.",
            )
        else:
            yield from self.ground_problems(self.soil, self.depth or 0)

    def bond_depths(self, head: float) -> tuple[float, float]:
        """Of the two ends of its bond in m, for the depth of its head."""
        dip, start = sin(radians(self.inclination)), self.free_length or 0
        top = total((head, dip * start))
        bottom = total((head, dip * (start + self.bond_length)))
        if not is_term(bottom):
            bottom += _LEAST_DROP
        return (
            step(top, "z_top", "depth at which the bond starts", "m"),
            step(bottom, "z_bot", "depth at which the bond ends", "m"),
        )

    def ground_problems(self, soil: Soil, head: float) -> Iterator[Problem]:
        if self.skin_friction is None:
            key, purpose = (
                ("phi", "n or K")
                if self.n or self.K
                else ("cu", "an anchor without n, K or skin_friction")
            )
            yield from soil.missing_properties("soil", purpose, *self.bond_depths(head), key)
        if self.K:
            yield from soil.missing_properties("soil", "K", 0, self.bond_depths(head)[1], "gamma")
        if len(soil.layers) > 1 and self.skin_friction is None and self.free_length is None:
            yield Problem(
                "free_length", "is missing, and it decides which layer holds the bond. Give it."
            )
