"""One `[[footings]]` entry."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from loads.earth.actions import ActionComponent, GroundLoads
from models.core.errors import Problem
from models.core.quantities import Flag, Measure, Movement, Name
from models.core.units import GRAVITY
from models.core.working import Place, greatest, least, named, renamed, step, unless_zero
from models.core.working.scalars import radians, sqrt
from models.geotechnics import settlement
from models.geotechnics.soils import SoilRef

from ..abutments.inputs import Abutment, Slab, wall_problems
from ..base.shape import Base, BaseOptions
from ..bridge_loads.seat import ShakenWeight
from ..inputs import Coefficient, Density, Depth, Length
from ..retaining.inputs import RetainingWall


class Footing(BaseOptions):
    """A pad with a `size`, a disc with a `diameter`, or a strip with a `width`."""

    notation: ClassVar = {
        **BaseOptions.notation,
        "diameter": ("d", "diameter of the footing"),
        "width": ("B", "width of the strip"),
        "thickness": ("t", "thickness of the slab"),
        "depth": ("D", "depth of the underside"),
        "unit_weight": ("gamma_con", "unit weight of the concrete"),
        "beta_z": ("beta_z", "shape factor of Whitman and Richart"),
        "settlement_limit": ("s_max", "allowed settlement"),
        "tilt_limit": ("omega_max", "allowed tilt"),
    }

    name: Name = "footing"
    soil: SoilRef
    """The ground, from its surface down."""
    size: tuple[Length, Length] | None = None
    """Of a rectangular pad, along x and y. Under a support, x is along the bridge."""
    diameter: Length | None = None
    """Of a circular footing."""
    width: Length | None = None
    """Of a strip that runs along y, so that `Hx` acts across it. Its loads are per metre."""
    thickness: Length
    """Of the slab."""
    depth: Depth
    """Of the underside below the ground. The fill and water above the slab count as load, less the
    uplift."""
    unit_weight: Density = 25.0
    """Of the slab and the column."""
    column: tuple[Length, Length] | None = None
    """Its sizes along x and y. It replaces the fill from the slab up to the ground; by default
    there is none."""
    tilt: Annotated[float, Measure("an angle in degrees", "", 0, 30)] = 0.0
    """Of the base from the horizontal, in degrees. It is taken to fall whichever way is worse."""
    passive: Flag = False
    """Whether the ground beside the slab resists sliding, with Rankine's pressure on its narrower
    face."""
    loads: GroundLoads = ()
    """On top of the slab. They are required unless it carries a `support` or an `abutment`."""
    support: Name | None = None
    """The name of the bridge's support that stands on it. Its forces add to `loads`."""
    abutment: Abutment | None = None
    """The wall that stands on it, with its fill. The footing then has the checks of a retaining
    wall too, and needs a `size`."""
    terzaghi: tuple[Coefficient, Coefficient, Coefficient] | None = None
    """Terzaghi's Nc, Nq and Nγ from a chart, to show his capacity of a strip beside the checks."""
    beta_z: Annotated[float, Measure("a factor", "", 0.5, 5)] | None = None
    """The shape factor βz of Whitman and Richart, 1.1 for a square. With it a pad or disc settles
    by their formula."""
    settlement_limit: Movement = 0.05
    """The greatest settlement under characteristic loads."""
    tilt_limit: Annotated[float, Measure("a rotation", "rad", 1e-5, 0.05)] = 0.002
    """The greatest rotation under characteristic loads."""

    def _problems(self) -> Iterator[Problem]:
        if sum(bool(value) for value in (self.size, self.diameter, self.width)) != 1:
            yield Problem("", "needs one of size = [x, y], diameter, or width for a strip.")
            return
        yield from self.soil.ground_problems(
            "soil", "a footing", self.depth, self.depth + 2 * min(self.sizes)
        )
        if self.passive:
            yield from self.soil.missing_properties(
                "soil", "its passive resistance", 0, self.depth, "phi", "cu"
            )
        if self.column and any(a > b for a, b in zip(self.column, self.sizes, strict=True)):
            yield Problem("column", "is larger than the footing. Give its two sizes in m.")
        if self.width and (self.support or any(load.Mx for load in self.loads)):
            yield Problem(
                "width", "makes it a strip, which takes no Mx and no support. Give its size."
            )
        if self.abutment:
            yield from self._abutment_problems(self.abutment)
        elif not self.loads and not self.support:
            yield Problem("loads", "are missing. Give them, or the support that it carries.")

    def _abutment_problems(self, abutment: Abutment) -> Iterator[Problem]:
        problems = [problem.under("abutment") for problem in abutment.problems_on(self._slab)]
        problems += [
            Problem(key, "has no use under an abutment. Remove it, and give the slab's size.")
            for key in ("diameter", "width", "column", "tilt", "passive")
            if getattr(self, key)
        ]
        yield from problems or wall_problems(lambda: self.wall)

    def given(self, at: Place) -> "Footing":
        """As `at.inputs`, with its sizes and its soil too."""
        if not at.shown:
            return self
        twin = at.inputs(self, "footings")
        vars(twin).update(
            soil=self.soil.given(at, "footings.soil"),
            tilt=unless_zero(renamed(twin.tilt, "alpha", "tilt of the base", "°")),
        )
        for key, symbol, whose in (("size", "B", "footing"), ("column", "c", "column")):
            if sides := getattr(self, key):
                source = f"footings.{key} of {self.name}"
                vars(twin)[key] = tuple(
                    at.given(
                        side,
                        f"{symbol}_{axis}",
                        f"size of the {whose} along {axis}",
                        "m",
                        source=source,
                    )
                    for side, axis in zip(sides, "xy", strict=True)
                )
        return twin

    @property
    def _slab(self) -> Slab:
        width, length = self.sizes
        return Slab(
            width=width, length=length, thickness=self.thickness, depth=self.depth, soil=self.soil
        )

    @property
    def wall(self) -> RetainingWall | None:
        """The cantilever wall that it forms with its `abutment`."""
        if self.abutment is None:
            return None
        return self.abutment.wall_on(
            self._slab,
            loads=self.loads,
            method="coulomb",
            name=self.name,
            support=self.support,
            unit_weight=self.unit_weight,
            **{key: getattr(self, key) for key in BaseOptions.model_fields},
        )

    @property
    def sizes(self) -> tuple[float, float]:
        return self.size or (
            (self.diameter, self.diameter) if self.diameter else (self.width or 0, math.inf)
        )

    @property
    def rectangle(self) -> tuple[float, float]:
        """Its sizes, or for a disc those of the square of its area."""
        if not self.diameter:
            return self.sizes
        side = step(sqrt(self.base().area), "B_eq", "side of the square of equal area", "m")
        return side, side

    def scaled(self, scale: float) -> "Footing":
        """In plan, with its proportions kept. Its keys are not checked again."""
        x, y = (scale * side for side in self.sizes)
        changed = {"size": (x, y)} if self.size else {"diameter" if self.diameter else "width": x}
        return Footing.model_construct(None, **dict(self) | changed)

    def base(self, scale: float = 1.0) -> Base:
        """Its underside on the ground, with the sizes in plan times `scale`."""
        along_x, along_y = self.sizes
        return Base(
            soil=self.soil,
            size=(scale * along_x, scale * along_y),
            depth=self.depth,
            circular=bool(self.diameter),
            per_metre=bool(self.width),
            tilt=radians(self.tilt),
            passive=least(self.thickness, self.depth) if self.passive else 0.0,
            working=lambda at: self.given(at).base(scale),
            **self.options,
        )

    def _above_slab(self, area: float, column: float) -> float:
        """The weight up to the ground over an area, of which `column` is concrete, both in m²."""
        if self.depth <= self.thickness:
            return 0.0
        cover = step(self.depth - self.thickness, "h_c", "depth of the fill on the slab", "m")
        fill = self.soil.total_stress_at(cover, below=0.0)
        fill = step(fill, "sigma_c", "weight of that fill, with its water", "kPa")
        return unless_zero(self.unit_weight * column * cover) + (area - column) * fill

    def _parts(self, base: Base) -> tuple[float, float]:
        """The weight of the slab, and that of the column and the fill on it, without free water."""
        slab = self.unit_weight * base.area * self.thickness
        above = self._above_slab(base.area, self._column_area(base))
        return (
            step(slab, "W_slab", "weight of the slab", base.unit("kN")),
            step(above, "W_fill", "weight on the slab, up to the ground", base.unit("kN")),
        )

    def _column_area(self, base: Base) -> float:
        if not self.column:
            return 0.0
        x, y = self.column
        area = x if self.width else min(x * y, base.area)
        return step(area, "A_col", "area of the column", base.unit("m²"))

    def water_forces(self, base: Base) -> tuple[float, float]:
        """In kN: of the open water on it, and the uplift."""
        free = self.soil.pore_pressure_at(min(self.depth - self.thickness, 0))
        on_top = unless_zero((base.area - self._column_area(base)) * free)
        uplift = unless_zero(base.area * self.soil.pore_pressure_at(self.depth))
        return (
            step(on_top, "W_w", "weight of the open water on it", base.unit("kN")),
            step(uplift, "U", "uplift on its underside", base.unit("kN")),
        )

    def weight(self, base: Base) -> ActionComponent:
        """With its column, the fill and water on it, and less the uplift."""
        slab, above = self._parts(base)
        on_top, uplift = self.water_forces(base)
        return ActionComponent(
            name="weight",
            V=slab + above + on_top - uplift,
            buoyancy=uplift,
            working=lambda at: self.given(at).weight(base.given(at)),
        )

    def weight_in_place_of(self, area: float, base: Base) -> float:
        """Of the column and the fill where a pier of this area stands, which has its own weight."""
        area = min(area, base.area)
        return self._above_slab(area, min(self._column_area(base), area))

    def shaken(self, base: Base) -> ShakenWeight:
        """The weight that moves with the ground, and its height above the underside."""
        slab, above = self._parts(base)
        moment = slab * self.thickness / 2 + unless_zero(above * (self.thickness + self.depth) / 2)
        return ShakenWeight(weight=slab + above, height=moment / greatest(slab + above, 1e-30))

    def stiffness(self, *, long_term: bool = False) -> tuple[float, float] | None:
        """E and ν of the ground that it loads."""
        reach = settlement.influence_depth(*sorted(self.sizes))
        key = "long_term" if long_term else "young"
        E = settlement.mean_of(self.soil, self.depth, reach, key, -1)
        if not E:
            return None
        nu = settlement.mean_of(self.soil, self.depth, reach, "nu") or 0.0
        return (
            named(E, "E_m", "mean modulus over the depth of influence", "kPa"),
            named(nu, "nu_m", "mean Poisson's ratio over that depth"),
        )

    @property
    def as_cap(self) -> dict[str, float]:
        """Its slab as the cap of its support, in m and t."""
        mass = self.unit_weight * self.base().area * self.thickness / GRAVITY
        return {"thickness": self.thickness, "mass": mass}

    @property
    def as_foundation(self) -> dict[str, Any]:
        """The cap and the springs of its support; none if the ground has no modulus."""
        if (elastic := self.stiffness()) is None:
            return {}
        springs = settlement.footing_springs(self.rectangle, *elastic)
        return {"cap": self.as_cap, "springs": springs}
