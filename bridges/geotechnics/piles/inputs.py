"""One `[[piles]]` entry."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from loads.earth.actions import GroundLoads, source_of
from models.codes.eurocode import Eurocode
from models.core.errors import Problem
from models.core.inputs import Input, derived
from models.core.messages import entry_key
from models.core.quantities import (
    Coordinate,
    Count,
    Factor,
    Flag,
    Measure,
    Movement,
    Name,
    Offset,
    Share,
    Weight,
)
from models.core.size_limits import PILES
from models.core.units import GRAVITY
from models.core.working import step, unless_zero
from models.core.working.scalars import cos, radians
from models.geotechnics.piles import CAP_UNIT_WEIGHT, Grid, PileDiameter, spacing_problems
from models.geotechnics.soils import Soil, SoilRef
from models.materials import ConcreteRef
from models.structure.supports import Support

from ..abutments.inputs import Abutment, Slab, wall_problems
from ..inputs import Angle, Coefficient, Density, Depth, Length, Pressure
from ..retaining.inputs import RetainingWall


class BearingFactor(Input):
    """The factor Nq of a pile's base, from Berezantzev's chart.

    A bare number is the characteristic one.
    """

    notation: ClassVar = {
        "characteristic": ("N_q_k", "bearing factor at the tip, for the characteristic strength"),
        "design": ("N_q_d", "bearing factor at the tip, for the design strength"),
    }

    characteristic: Coefficient
    """For the characteristic φ at the tip."""
    design: Coefficient | None = None
    """For the design φ at the tip. Approach 3 needs it."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return {"characteristic": value} if isinstance(value, int | float) else value


class PileRow(Input):
    """Piles in a line across the load, which take only axial force."""

    x: Coordinate
    """Of the heads, from the point at which the loads act."""
    rake: Angle = 0.0
    """From the vertical in degrees, positive with the tip towards +x."""
    count: Count = 1
    """Of piles in the row."""


def _cap_plan(fields: dict[str, Any], edge: float = 1.0) -> tuple[float, float]:
    """In m along x and y: as given, or `edge` diameters beyond the outer piles' centres."""
    if fields["cap_size"]:
        along_x, along_y = fields["cap_size"]
        return along_x, along_y
    width = fields["diameter"] or fields["side"] or 0.0
    rows = fields["rows"]
    extent = [
        unless_zero((n - 1) * s) for n, s in zip(fields["grid"], fields["spacing"], strict=True)
    ]
    if rows:  # Their piles are taken to stand three diameters apart.
        positions = [row.x for row in rows]
        extent = [max(positions) - min(positions), 3 * width * (max(row.count for row in rows) - 1)]
    return extent[0] + 2 * edge * width, extent[1] + 2 * edge * width


def concrete_cap_weight(fields: dict[str, Any], edge: float = 1.0) -> float:
    """In kN, of concrete over the plan of `_cap_plan`."""
    x, y = _cap_plan(fields, edge)
    return unless_zero(CAP_UNIT_WEIGHT * (x * y) * fields["cap_thickness"])


class PileFoundation(Input):
    """One pile, or a group under a rigid cap.

    With `support`, the soil, sizes, layout, concrete and cap that are left out are those of that
    support.
    """

    notation: ClassVar = {
        "diameter": ("D_p", "diameter of a pile"),
        "side": ("b_p", "side of a pile"),
        "length": ("L_p", "length of a pile"),
        "head_depth": ("z_head", "depth of the pile heads"),
        "cap_thickness": ("t_cap", "thickness of the pile cap"),
        "cap_weight": ("W_cap", "weight of the pile cap"),
        "unit_weight": ("gamma_pile", "unit weight of the piles"),
        "model_factor": ("gamma_Rd", "model factor"),
        "Ks": ("K_s", "coefficient of earth pressure on the shaft"),
        "wall_friction": ("k_delta", "friction angle of the shaft over that of the soil"),
        "adhesion": ("a_s", "adhesion on the shaft in drained layers"),
        "Nc": ("N_c_p", "undrained bearing factor at the tip"),
        "base_resistance": ("q_b_k", "characteristic unit base resistance"),
        "base_limit": ("q_b_max", "limit of the unit base resistance"),
        "shaft_limit": ("q_s_max", "limit of the unit shaft friction"),
        "raft_depth": ("z_r", "depth of the equivalent raft"),
        "settlement_limit": ("s_max", "greatest settlement"),
    }

    name: Name = "pile"
    support: Name | None = None
    """The name of the bridge's support that stands on it. Its forces add to `loads`."""
    soil: SoilRef | None = None
    """The ground, from its surface down."""
    diameter: PileDiameter | None = None
    """Of a round pile."""
    side: PileDiameter | None = None
    """Of a square pile, in place of `diameter`."""
    length: Annotated[float, Measure("a length", "m", 0.05, 150, ("mm", "cm"))] | None = None
    """From head to tip, along the pile."""
    head_depth: Annotated[float, Measure("a depth", "m", -100, 100, ("mm",))] = 0.0
    """Of the heads below the ground, negative above it."""
    grid: Grid = (1, 1)
    """Numbers of piles along x and y."""
    spacing: tuple[Offset, Offset] = (0.0, 0.0)
    """Between the centres of the piles, along x and y."""
    rows: Annotated[tuple[PileRow, ...], Field(max_length=100)] = ()
    """Raked piles, in place of `grid`. They take axial force only, and no `Hy` or `Mx`."""
    cap_thickness: Offset = 0.0
    """From the pile heads up to where the loads act."""
    cap_size: tuple[Length, Length] | None = None
    """In plan, along x and y, centred on the piles. By default the cap reaches one diameter beyond
    the centres of the outer ones."""
    cap_weight: Weight = derived(concrete_cap_weight)
    """A permanent load on the piles; by default that of a concrete cap of `cap_thickness` and
    `cap_size`. Against tension a cap of the default size ends at the faces of the outer piles.
    On `rows` a given weight acts at x = 0, and the default midway over them."""
    installation: Literal["driven", "bored", "cfa"]
    """Driven, bored or by continuous flight auger. It chooses the partial factors and the rules of
    resistance."""
    unit_weight: Density = 25.0
    """Of the piles, whose whole weight is a load."""
    concrete: ConcreteRef | None = None
    """For the stiffness in bending; by default C30/37."""
    head: Literal["free", "fixed"] | None = None
    """Whether the heads can turn; by default fixed in a direction with more than one pile. One row
    takes the cap's moment in bending, so "fixed" is refused if there is a moment across it."""
    model_factor: Factor
    """Divides the calculated resistance, beside the partial factors. It is a national choice."""
    method: Literal["strength", "spt"] = "strength"
    """Whether the resistance comes from the soil's strength, or directly from its `spt`."""
    Ks: Annotated[
        Literal["at_rest"] | float, Measure("a coefficient", "", 0, 5, words=("at_rest",))
    ] = "at_rest"
    """Horizontal over vertical effective stress on the shaft; "at_rest" is 1 − sin φ."""
    wall_friction: Share = 0.75
    """δ over φ on the shaft."""
    adhesion: Pressure = 0.0
    """Adds to the shaft friction in drained layers."""
    Nq: BearingFactor | None = None
    """Base resistance over the effective stress at the tip. A tip in drained ground needs it."""
    Nc: Annotated[Literal["cu"] | float, Measure("a factor", "", 1, 20, words=("cu",))] = 9.0
    """Undrained base resistance over cu; with "cu" it follows the strength at the tip. The default
    is less for a pile shorter than 2.5 diameters."""
    base_resistance: Annotated[float, Measure("a pressure", "kPa", 0, 1e5, ("MPa",))] | None = None
    """Characteristic pressure under the tip, as of rock. It replaces the formulas."""
    base_limit: Annotated[float, Measure("a pressure", "kPa", 100, 1e5, ("MPa",))] | None = None
    """The most that the formulas may give under the tip. By default 4 MPa in clay; in other ground
    15 MPa if driven, and else 12 MPa."""
    shaft_limit: Annotated[float, Measure("a pressure", "kPa", 1, 5000, ("MPa",))] | None = None
    """The most that the formulas may give on the shaft. By default 380 kPa undrained, 200 kPa
    drained, and 100 kPa by the SPT rule."""
    drag_with_variable: Flag = False
    """Whether downdrag and variable loads act together."""
    raft_depth: Depth | None = None
    """Of the equivalent raft below the ground. With it the settlement of a grid is checked, which
    needs `E` or `E_oed` below. One under the tips is taken two thirds down the piles."""
    settlement_limit: Movement = 0.05
    """The greatest settlement under characteristic loads: that of the equivalent raft, and the
    shortening of the piles above it."""
    loads: GroundLoads = ()
    """On top of the cap. They are required unless it carries a `support` or an `abutment`."""
    abutment: Abutment | None = None
    """The wall that stands on the cap, with its fill. It needs a cap with a thickness."""

    def _problems(self) -> Iterator[Problem]:
        if self.diameter and self.side:
            yield Problem("side", "has no use beside diameter. Remove one of them.")
        if self.rows and (self.grid != (1, 1) or self.support):
            yield Problem("rows", "have no use beside a grid or a support. Remove one of them.")
        if self.rows and any(load.Hy or load.Mx for load in self.loads):
            yield Problem("rows", "take loads in one plane. Remove Hy and Mx.")
        count = sum(row.count for row in self.rows)
        yield from PILES.problems(
            count, "rows", f"has {len(self.rows)} entries", "Give fewer piles."
        )
        if self.rows and self.head:
            yield Problem("head", f'is "{self.head}", but rows take only axial force. Remove it.')
        if self.rows and self.raft_depth is not None:
            yield Problem(
                "raft_depth",
                f"is {self.raft_depth:g} m, but rows give the raft no size. Remove it, "
                "or give a grid.",
            )
        if not (self.loads or self.support or self.abutment):
            yield Problem("loads", "are missing. Give them, or the support that it carries.")
        missing = [key for key in ("soil", "length") if getattr(self, key) is None]
        missing += ["diameter"] * (not self.width)
        if not self.support:
            yield from (
                Problem(key, "is missing. Give it, or a support with piles.") for key in missing
            )
        if self.soil and not missing:
            yield from spacing_problems(self.grid, self.spacing, self.width)
            yield from dict.fromkeys(
                problem
                for pile in self.upright.values()
                for problem in pile._ground_problems(self.soil)
            )
            yield from self._drag_problems(self.soil)

    def _drag_problems(self, soil: Soil) -> Iterator[Problem]:
        for i, layer in enumerate(soil.layers):
            if layer.drag_ratio and not any(low.settling for low in soil.layers[i:]):
                yield Problem(
                    f"soil.layers{entry_key(i, layer.name)}.drag_ratio",
                    f"is {layer.drag_ratio:g}, but neither this layer nor one below it settles. "
                    "Add settling = true, or remove it.",
                )

    def _head_problems(self) -> Iterator[Problem]:
        """One row has no lever, so only its heads can take a moment."""
        sources = [source_of(load, 0, self.cap_thickness) for load in self.loads]
        for count, axis, key in zip(self.grid, "xy", ("My", "Mx"), strict=True):
            if (
                self.head == "fixed"
                and count == 1
                and (self.support or self.abutment or any(getattr(s, key) for s in sources))
            ):
                yield Problem(
                    "head",
                    f'is "fixed", but along {axis} there is one pile, so nothing would take the '
                    f"moment {key} on the heads. Remove head: the piles then take it in bending.",
                )

    def _cap_problems(self) -> Iterator[Problem]:
        flush = _cap_plan(dict(self) | {"cap_size": None}, edge=0.5)
        covered = flush[:1] if self.rows else flush  # Rows have no length along y.
        if any(size < least - 1e-9 for size, least in zip(self.cap_plan, covered, strict=False)):
            yield Problem(
                "cap_size",
                f"is too small to cover the piles. Give at least [{flush[0]:g}, {flush[1]:g}].",
            )
        if self.abutment is None:
            return
        problems = [problem.under("abutment") for problem in self.abutment.problems_on(self._cap)]
        if self.rows:
            problems.append(Problem("rows", "take no abutment. Give a grid, or its loads."))
        if not self.cap_thickness:
            text = "is missing, and abutment needs it. Give it in m, or give the support a cap."
            problems.append(Problem("cap_thickness", text))
        if self.head_depth < 0:
            text = (
                f"is {self.head_depth:g} m, but an abutment's cap is in the ground. Give 0 or more."
            )
            problems.append(Problem("head_depth", text))
        yield from problems or wall_problems(lambda: self.wall)

    def _ground_problems(self, soil: Soil) -> Iterator[Problem]:
        top, tip = max(self.head_depth, 0), self.tip
        if tip <= 0:
            yield Problem("length", "ends above the ground. Give it from the head to the tip.")
            return
        if self.method == "spt":
            yield from soil.missing_properties("soil", 'method = "spt"', top, tip + 1e-3, "spt")
            yield from (
                soil.missing_properties("soil", "downdrag", 0, self.drag_depth, "gamma")
                if self.drag_depth
                else ()
            )
            return
        yield from soil.ground_problems(
            "soil", "a pile", top, tip + 1e-3 * (self.base_resistance is None)
        )
        if self.Nq is None and self.base_resistance is None and soil.layer_at(tip).phi:
            yield Problem(
                "Nq",
                "is missing, and its tip is in drained ground. Read it from Berezantzev's chart.",
            )
        for _, layer in (
            soil.between(max(top, self.drag_depth), tip) if self.installation == "driven" else ()
        ):
            if layer.alpha is None and (layer.cu or 0) >= 50:
                yield Problem(
                    "soil",
                    f"has a layer with cu = {layer.cu:g} kPa and no alpha. For a driven "
                    "pile give it, from 0.25 to 1.",
                )

    def problems_under(self, code: Eurocode) -> Iterator[Problem]:
        """Once its support has filled it in."""
        yield from self._head_problems()
        if self.soil and self.width:
            yield from self._cap_problems()
        drained = (
            self.soil
            and self.method != "spt"
            and self.base_resistance is None
            and any(self.soil.layer_at(pile.tip).phi for pile in self.upright.values())
        )
        if "DA3" in code.ground_cases and drained and self.Nq and self.Nq.design is None:
            yield Problem(
                "Nq.design",
                "is missing, and DA3 needs it. Read it for the design φ, or choose "
                "eurocode.design_approaches.",
            )

    def on(self, line: Support) -> "PileFoundation":
        """With what it does not give itself taken from the piles and the cap of its support."""
        keys = ("soil", "diameter", "length", "grid", "spacing", "concrete")
        taken = {key: getattr(line.piles, key) for key in keys} if line.piles else {}
        taken |= {"head_depth": line.head_depth, "cap_thickness": line.cap_thickness}
        if line.cap and "mass" in line.cap.model_fields_set:
            taken["cap_weight"] = GRAVITY * line.cap.mass
        own = self.model_fields_set | ({"diameter"} if self.side else set())
        taken = {key: value for key, value in taken.items() if key not in own}
        filled = self.replace(**taken)
        vars(filled)["keys_of_support"] = self.keys_of_support.union(taken)
        return filled

    @cached_property
    def keys_of_support(self) -> frozenset[str]:
        """The keys that its support has filled in."""
        return frozenset()

    @property
    def cap_plan(self) -> tuple[float, float]:
        """The sizes of its cap along x and y, in m."""
        return _cap_plan(dict(self))

    @property
    def _cap(self) -> Slab:
        assert self.soil
        width, length = self.cap_plan
        return Slab(
            width=width,
            length=length,
            thickness=self.cap_thickness,
            depth=self.head_depth,
            soil=self.soil,
            on_piles=True,
        )

    @property
    def wall(self) -> RetainingWall | None:
        """The cantilever wall that its cap forms with its `abutment`."""
        if self.abutment is None:
            return None
        return self.abutment.wall_on(
            self._cap, loads=self.loads, method="at_rest", name=self.name, support=self.support
        )

    @property
    def least_cap_weight(self) -> float:
        """That is relied on against tension: as given, or of a cap flush with the outer piles."""
        if "cap_weight" in self.model_fields_set:
            return self.cap_weight
        weight = concrete_cap_weight(dict(self), edge=0.5)
        return step(weight, "W_cap_inf", "weight of the cap that is relied on in tension", "kN")

    @property
    def cap_cover(self) -> float:
        """The ground on its cap, in m. A cap with no thickness has that which its weight gives."""
        if not (self.cap_thickness or self.cap_weight):
            return 0.0
        per_metre = concrete_cap_weight(dict(self) | {"cap_thickness": 1.0})
        return self.head_depth - (self.cap_thickness or self.cap_weight / per_metre)

    @property
    def cap_buoyancy(self) -> float:
        """In kN, of the cap that is relied on against tension.

        One with no thickness is taken as wholly under any water that stands above the heads. That
        of an abutment has its uplift among the loads.
        """
        assert self.soil
        if self.abutment:
            return 0.0
        on_top = self.soil.pore_pressure_at(self.head_depth - self.cap_thickness)
        under = self.soil.pore_pressure_at(self.head_depth)
        volume = self.least_cap_weight / CAP_UNIT_WEIGHT
        if self.cap_thickness:
            lift = volume * (under - on_top) / self.cap_thickness
        else:
            lift = volume * self.soil.gamma_water if under > 0 else 0.0
        return step(unless_zero(lift), "U_w_cap", "buoyancy of the cap", "kN")

    @property
    def width(self) -> float:
        return self.diameter or self.side or 0.0

    @property
    def area(self) -> float:
        area = (1 if self.side else math.pi / 4) * self.width**2
        return step(area, "A_p", "area of a pile", "m²")

    @property
    def weight(self) -> float:
        """Of one pile, in kN."""
        weight = self.unit_weight * self.area * (self.length or 0)
        return step(weight, "W_p", "weight of one pile", "kN")

    @property
    def perimeter(self) -> float:
        return step((4 if self.side else math.pi) * self.width, "u_p", "perimeter of a pile", "m")

    @property
    def count(self) -> int:
        count = sum(row.count for row in self.rows) or math.prod(self.grid)
        return step(count, "n_p", "number of piles")

    @property
    def tip(self) -> float:
        """The depth of the deepest."""
        steepest = min((abs(row.rake) for row in self.rows), default=0)
        return step(self.head_depth + self._drop(steepest), "z_b", "depth of the tip", "m")

    def _drop(self, rake: float) -> float:
        """From head to tip in m, measured vertically, at a rake in degrees."""
        return (self.length or 0) * cos(radians(unless_zero(rake)))

    @property
    def upright(self) -> dict[float, "PileFoundation"]:
        """For the size of each rake, a vertical pile that passes through the same ground."""
        if not self.rows:
            return {0.0: self}
        return {
            rake: self.model_construct(
                self.model_fields_set,
                **dict(self) | {"rows": (), "length": self._drop(rake)},
            )
            for rake in sorted({abs(row.rake) for row in self.rows})
        }

    @property
    def drag_depth(self) -> float:
        """Down to the bottom of the lowest layer that settles."""
        if self.soil is None:
            return 0.0
        bottoms = zip(
            self.soil.layers, self.soil.tops, [*self.soil.tops[1:], math.inf], strict=True
        )
        return min(
            max(
                (low for layer, top, low in bottoms if layer.settling and top < self.tip), default=0
            ),
            self.tip,
        )
