"""One `[[embedded_walls]]` entry."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from loads.earth.quake import Quake
from models.core.errors import Problem
from models.core.inputs import Input, derived
from models.core.quantities import Flag, Measure, Name, Share
from models.core.working import Place, altered, greatest, least, renamed, step, unless_zero
from models.core.working.scalars import radians, tan
from models.geotechnics.soils import Soil, SoilRef, WaterDepth

from .. import inputs
from ..inputs import Depth, Dip, Length, default_overdig, slope_problems

Drops = Annotated[float, Measure("a number of drops", "", 0, 200)]
_WORKING_ROOM = 0.5  # m: dug below an anchor, to put it in.
_DROPS = (
    ("N_e", "drops of the flow net"),
    ("N_a", "drops up to the farther corner of the prism"),
    ("N_b", "drops up to its nearer corner"),
)


class EmbeddedWall(Input):
    """An embedded wall by limit equilibrium: a cantilever, or on one row of anchors.

    Depths are from its top.
    """

    notation: ClassVar = {
        "height": ("H", "retained height"),
        "anchor_depth": ("z_A", "depth of the anchor or prop"),
        "first_dig": ("H_1", "depth of the first dig"),
        "overdig": ("Delta_a", "unplanned excavation"),
        "length": ("L", "length of the wall"),
        "surcharge": ("q_k", "surcharge behind the wall"),
        "surcharge_psi2": ("psi_2", "share of the surcharge in an earthquake"),
        "slope": ("beta", "slope of the ground behind the wall"),
        "slope_height": ("H_s", "height of the slope"),
        "wall_friction": ("k_delta", "wall friction over the friction angle"),
        "water_depth_front": ("z_w_p", "depth of the water in the pit"),
        "weight": ("g_w", "weight of a square metre of the wall"),
    }

    name: Name = "wall"
    soil: SoilRef
    """The ground, from the top of the wall down."""
    height: Length
    """Retained, down to the planned floor of the pit."""
    anchor_depth: Depth | None = None
    """Of the anchor or prop, with free earth support; without it the wall is a cantilever."""
    propped: Flag = False
    """Whether the support at `anchor_depth` is a prop, whose force then holds every slip circle.
    That of an anchor counts only as far as `[[anchors]]` put its bond outside the circle."""
    first_dig: Depth | None = None
    """The depth to which it is dug as a cantilever, before its anchor or prop holds; by default
    0.5 m below `anchor_depth`, up to `height`. Give 0 if it is held before it retains anything."""
    overdig: Depth = derived(
        lambda f: default_overdig(max(f["height"] - (f["anchor_depth"] or 0), 0))
    )
    """Unplanned digging; by default a tenth of the height below the anchor or the top, up to 0.5
    m."""
    length: Length | None = None
    """As built, from top to toe. With it the `embedment` is checked against what the wall needs."""
    surcharge: inputs.Pressure = 0.0
    """Uniform variable load behind the wall."""
    surcharge_psi2: Share = 0.0
    """The part of the surcharge that is present, and shaken, in an earthquake."""
    slope: Dip = 0.0
    """Of the ground in degrees, rising behind the wall; at most the φ of each drained layer."""
    slope_height: Length | None = None
    """Above the top, at which the slope levels off; by default it has no end. It counts in
    overall stability, and limits what the slope puts on undrained layers."""
    method: Literal["annex_C", "coulomb", "rankine"] = "annex_C"
    """Of the active and passive coefficients: Annex C of EN 1997-1, Coulomb or Rankine."""
    wall_friction: Share = 0.0
    """δ over the design φ, on both faces. It is refused with "rankine"."""
    single_source: Flag = False
    """Whether the passive pressure takes the adverse factor too. EN 1997-1:2004, 2.4.2(9)."""
    water_depth_front: WaterDepth | None = derived(
        lambda f: (
            None
            if f["soil"].water_depth is None
            else max(f["soil"].water, f["height"] + f["overdig"])
        )
    )
    """Of the water in the pit; by default the floor with its overdig, or the soil's water table if
    that is lower."""
    seepage: Literal["linear", "din", "none"] = "linear"
    """How head is lost round the toe: evenly along both faces, "din" with the gradient 0.7·Δh/(l +
    √(l·l′)) on the face whose wet length is l, or "none" for still water. By default it is
    "linear", and is also tried with all the head lost in any clay that seals the way."""
    flow_net: tuple[Drops, Drops, Drops] | None = None
    """For heave, [Ne, Na, Nb]: all drops of a flow net, and those up to the two lower corners of
    Terzaghi's prism, the farther first. By default half the head is lost there."""
    relief_wells: Flag = False
    """Whether wells lower the head under a clay floor to that of the water in the pit. Without them
    the floor is checked for uplift."""
    crack_water: Flag = True
    """Whether water fills the tension cracks of cohesive ground (EN 1997-1, 9.6(5)). Make it false
    only where drains or a seal prevent that."""
    seismic: Quake | None = None
    """The wall's own coefficients; by default kh = ag·S/g from the bridge's `[seismic]`, if there
    is one."""
    weight: Annotated[float, Measure("a weight per area", "kPa", 0, 100, ("Pa",))] | None = None
    """Of a square metre of the wall, for its inertia in an earthquake; by default none, with a
    warning."""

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
        if self.propped and self.anchor_depth is None:
            yield Problem(
                "propped", "is true, but there is no anchor_depth. Give that of the prop."
            )
        if self.first_dig is not None and self.anchor_depth is None:
            yield Problem("first_dig", "has no use without an anchor_depth. Remove it.")
        elif (self.first_dig or 0) > self.height:
            yield Problem(
                "first_dig", f"is {self.first_dig:g} m, below the floor. Give at most its height."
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

    def given(self, at: Place) -> "EmbeddedWall":
        """As `at.inputs`, with its soil and its flow net too."""
        wall = at.inputs(self, "embedded_walls")
        if at.shown:
            source = f"embedded_walls.flow_net of {self.name}"
            drops = zip(self.flow_net or (), _DROPS, strict=False)
            return altered(
                wall,
                soil=self.soil.given(at, "embedded_walls.soil"),
                slope=renamed(wall.slope, *self.notation["slope"], "°"),
                flow_net=tuple(at.given(n, *name, source=source) for n, name in drops) or None,
            )
        return wall

    @property
    def dig(self) -> float:
        depth = self.height + unless_zero(self.overdig)
        return step(depth, "H_d", "design depth of excavation", "m", clause="EN 1997-1 9.3.2.2")

    @property
    def before_its_anchor(self) -> "EmbeddedWall | None":
        """The cantilever that it is at its first dig, with the pit pumped no lower than that."""
        if self.anchor_depth is None or self.first_dig == 0:
            return None
        below_anchor = least(self.anchor_depth + _WORKING_ROOM, self.height)
        dig = self.first_dig or step(below_anchor, *self.notation["first_dig"], "m")
        if front := self.water_depth_front:
            front = least(front, greatest(self.soil.water, dig))
            front = step(front, "z_w_p_1", "depth of the water in the pit at the first dig", "m")
        return altered(
            self,
            height=dig,
            overdig=0.0,
            anchor_depth=None,
            propped=False,
            first_dig=None,
            water_depth_front=front,
        )

    @property
    def deepest(self) -> float:
        """To which a toe is sought."""
        return 6 * self.dig + 5

    @property
    def slope_rise(self) -> float:
        """The height at which a plane at 45° from the wall meets the slope, over its depth."""
        incline = tan(radians(self.slope))
        rise = incline / max(1 - incline, 1e-3)
        return step(rise, "r_s", "height of slope that weighs on undrained ground, over the depth")

    @property
    def head_lost(self) -> float | None:
        """By its flow net: the share that is lost on the way to under Terzaghi's prism."""
        if self.flow_net is None:
            return None
        drops, farther, nearer = self.flow_net
        share = (farther + 2 * nearer) / (3 * drops)
        return step(share, "r_h", "share of the head that is lost on the way to the prism")

    @property
    def waters(self) -> tuple[float, float]:
        front = self.soil.water if self.water_depth_front is None else self.water_depth_front
        return self.soil.water, front
