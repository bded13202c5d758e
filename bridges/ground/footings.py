"""Spread footings."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np

from loads.earth.actions import GroundLoads, Source, combos, source_of
from models.checks import Check, worst_first
from models.errors import Problem, refuse
from models.eurocode import Eurocode
from models.ground import settlement
from models.ground.bearing import fellenius_strip, terzaghi_strip
from models.inputs import Input
from models.quantities import Flag, Measure, Movement, Name, Share
from models.soils import SoilRef
from models.tables import running_integral
from models.units import GRAVITY

from .base import Base, BaseChecks, base_warnings
from .from_deck import DeckLoads, cases_with, need_deck
from .inputs import Coefficient, Density, Depth, Length
from .result import GroundResult, Row
from .sketch import Diagram, Ground, Sketch, block

_STEP, _LARGEST = 0.05, 60.0  # m


class BaseOptions(Input):
    """How the base of a footing or wall is checked."""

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
        found = {
            "friction": self.base_friction,
            "sealed": self.sealed_base,
            "eccentricity": self.eccentricity_limit,
        }
        return found | {"compressed_area": self.sliding_area == "compressed"}


class Footing(BaseOptions):
    """A spread footing: a pad with a `size`, a disc with a `diameter`, or a strip with a `width`."""

    name: Name = "footing"
    soil: SoilRef
    """The ground, from its surface down."""
    size: tuple[Length, Length] | None = None
    """Of a rectangular pad, along x and y. Under a support, x is along the bridge."""
    diameter: Length | None = None
    """Of a circular footing."""
    width: Length | None = None
    """Of a strip along x. Its loads are per metre."""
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
    """On top of the slab. They are required unless it carries a `support`."""
    support: Name | None = None
    """The name of the bridge's support that stands on it. Its forces add to `loads`."""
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
            yield from self.soil.lacking(
                "soil", "its passive resistance", 0, self.depth, "phi", "cu"
            )
        if self.column and any(a > b for a, b in zip(self.column, self.sizes, strict=True)):
            yield Problem("column", "is larger than the footing. Give its two sizes in m.")
        if self.width and (self.support or any(load.Mx for load in self.loads)):
            yield Problem(
                "width", "makes it a strip, which takes no Mx and no support. Give its size."
            )
        if not self.loads and not self.support:
            yield Problem("loads", "are missing. Give them, or the support that it carries.")

    @property
    def sizes(self) -> tuple[float, float]:
        return self.size or (
            (self.diameter, self.diameter) if self.diameter else (self.width or 0, math.inf)
        )

    def base(self, scale: float = 1.0) -> Base:
        size = (scale * self.sizes[0], scale * self.sizes[1])
        passive = min(self.thickness, self.depth) * self.passive
        keys = {"tilt": math.radians(self.tilt), "passive": passive} | self.options
        return Base(self.soil, size, self.depth, bool(self.diameter), bool(self.width), **keys)

    def _parts(self, base: Base) -> tuple[float, float]:
        """The weight of the slab, and that of the column and the fill on it, without free water."""
        cover, soil = max(self.depth - self.thickness, 0), self.soil
        fill = float(soil.total_stress(cover) - soil.total_stress(0))
        column = self._column_area(base)
        return (
            self.unit_weight * base.area * self.thickness,
            self.unit_weight * column * cover + (base.area - column) * fill,
        )

    def _column_area(self, base: Base) -> float:
        if not self.column:
            return 0.0
        return self.column[0] if self.width else min(math.prod(self.column), base.area)

    def weight(self, base: Base) -> Source:
        """With its column, the fill and water on it, and less the uplift."""
        free = float(self.soil.pore_pressure(min(self.depth - self.thickness, 0)))
        water = (base.area - self._column_area(base)) * free
        uplift = base.area * float(self.soil.pore_pressure(self.depth))
        return Source("weight", sum(self._parts(base)) + water - uplift, buoyancy=uplift)

    def shaken(self, base: Base) -> tuple[float, float]:
        """The weight that moves with the ground, and its height above the underside."""
        slab, above = self._parts(base)
        moment = slab * self.thickness / 2 + above * (self.thickness + self.depth) / 2
        return slab + above, moment / max(slab + above, 1e-30)

    def stiffness(self) -> tuple[float, float] | None:
        """E and ν of the ground that it loads."""
        B, L = sorted(self.sizes)
        reach = settlement.influence_depth(B, L)
        E = settlement.mean_of(self.soil, self.depth, reach, "young", -1)
        return (E, settlement.mean_of(self.soil, self.depth, reach, "nu") or 0.0) if E else None

    @property
    def as_foundation(self) -> dict[str, Any]:
        """The cap and the springs of its support; none if the ground has no modulus."""
        if (elastic := self.stiffness()) is None:
            return {}
        area = self.base().area
        springs = settlement.footing_springs(self.size or (area**0.5, area**0.5), *elastic)
        mass = self.unit_weight * area * self.thickness / GRAVITY
        return {"cap": {"thickness": self.thickness, "mass": mass}, "springs": springs}


def _case(
    footing: Footing, base: Base, case: str, code: Eurocode, deck: DeckLoads | None
) -> BaseChecks:
    sources = [source_of(load, n, footing.thickness) for n, load in enumerate(footing.loads, 1)]
    f = code.partial_factors(case)
    choices = deck.choices(case, footing.thickness, shaken=footing.shaken(base)) if deck else ()
    loads = combos([footing.weight(base), *sources], f, choices, case == "seismic")
    return BaseChecks(footing.name, case, base, loads, f)


def _service(
    footing: Footing, base: Base, code: Eurocode, deck: DeckLoads | None
) -> tuple[Row, list[Check]]:
    """Under characteristic loads."""
    found, soil, D = _case(footing, base, "characteristic", code, deck), footing.soil, footing.depth
    (B, L), V, row = sorted(base.size), float(found.V.max()), found.row
    q, reach, elastic = V / base.area, settlement.influence_depth(B, L), footing.stiffness()
    if elastic:
        give, ratio = (1 - elastic[1] ** 2) / elastic[0], L / B if math.inf > L else 10.0
        Is = settlement.CIRCLE_FACTOR if base.circular else settlement.settlement_factor(ratio)
        row |= {"E": elastic[0], "Is": Is, "settlement": q * B * give * Is}
        if footing.beta_z and math.inf > L:
            row["settlement"] = V * give / (footing.beta_z * base.area**0.5)
        x, y = (base.area**0.5,) * 2 if base.circular else base.size
        turns = [
            found.My * give * settlement.tilt_factor(y / x) / (x**2 * (y if y < math.inf else 1))
        ]
        turns += (
            [found.Mx * give * settlement.tilt_factor(x / y) / (y**2 * x)]
            if y < math.inf
            else [0 * found.V]
        )
        row["tilt"] = float(np.hypot(*turns).max())
    if L >= 4 * B:
        blows, cu = (settlement.mean_of(soil, D, reach, key) for key in ("spt", "cu"))
        if blows or cu:
            long = (
                settlement.long_wall_on_clay(q, B, cu)
                if cu
                else settlement.long_wall_on_sand(q, B, blows or 1)
            )
            row |= {"settlement_long_wall": long} | ({} if elastic else {"settlement": long})
    layer, overburden = found.layer, float(soil.effective_stress(D))
    if footing.terzaghi:
        gamma = (float(soil.effective_stress(D + B)) - overburden) / B
        row["q_terzaghi"] = terzaghi_strip(
            footing.terzaghi, found.f.strength(layer)[1], overburden, gamma, B
        )
    if layer.cu and footing.width:
        row["q_fellenius"] = fellenius_strip(layer.cu, float(soil.total_stress(D)), D, B)
    pressures = [base.contact(V, Mx / V, My / V) for V, Mx, My in _extremes(found) if V > 0]
    row |= {"V": V, "q_max": max((p.q_max for p in pressures if p), default=None)}
    limits = {"settlement": (footing.settlement_limit, "mm"), "tilt": (footing.tilt_limit, "mrad")}
    checks = [
        Check(
            part=footing.name,
            check=key,
            case="characteristic",
            clause="EN 1997-1 6.6.2",
            demand=1000 * row[key],
            capacity=1000 * limit,
            unit=unit,
        )
        for key, (limit, unit) in limits.items()
        if row.get(key, 0) > 0
    ]
    return row, checks


def _extremes(found: BaseChecks) -> Iterator[tuple[float, float, float]]:
    """V, and the moments that move it along x and y, where the edge may be pressed hardest."""
    x, y = found.base.size
    edge = found.V + 6 * (np.abs(found.My) / x + np.abs(found.Mx) / y)
    for i in {int(edge.argmax()), int((edge / np.maximum(found.V, 1e-9)).argmax())}:
        yield float(found.V[i]), float(found.My[i]), float(found.Mx[i])


def smallest_width(footing: Footing, code: Eurocode, deck: DeckLoads | None) -> float | None:
    """Its first size, in steps of 5 cm and with its proportions kept, at which every
    check passes."""

    def passes(steps: int) -> bool:
        scale = steps * _STEP / footing.sizes[0]
        base = footing.base(scale)
        key, value = next(
            (k, v) for k in ("size", "diameter", "width") if (v := getattr(footing, k))
        )
        resized = Footing.model_construct(
            None, **dict(footing) | {key: base.size if key == "size" else scale * value}
        )
        checks = (
            c
            for case in cases_with(code, deck)
            for c in _case(resized, base, case, code, deck).all()
        )
        return all(c.passed for c in checks) and all(
            c.passed for c in _service(resized, base, code, deck)[1]
        )

    low = high = math.ceil(max(footing.column[0] if footing.column else 0, 0.3) / _STEP)
    while not passes(high):
        low, high = high + 1, math.ceil(1.25 * high)
        if high * _STEP > _LARGEST:
            return None
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if passes(middle) else (middle + 1, high)
    return round(high * _STEP, 2)


def _diagrams(footing: Footing, found: BaseChecks) -> list[Diagram]:
    """The two cantilevers from its edges, under the ground's pressure less their own weight."""
    if (contact := found.contact_diagram()) is None:
        return []
    (diagram, line), x = contact, np.asarray(contact[0].along)
    widths = np.sqrt(np.maximum(x[-1] ** 2 - x**2, 0)) if footing.diameter else np.ones(len(x))
    factor = found.loads.factors[found.governing // max(len(found.loads.choices), 1), 0]
    net = line - factor * found.loads.sources[0].V * widths / np.trapezoid(widths, x)
    left, right = running_integral(net, x), running_integral(net[::-1], x)
    V, M = (left, right[::-1]), (running_integral(left, x), running_integral(right, x)[::-1])
    free = np.abs(x) >= (footing.column[0] / 2 if footing.column else 0) - 1e-9
    shear, moment = np.where(x <= 0, V[0], -V[1]) * free, np.where(x <= 0, *M)
    curves = {"V [kN]": shear, "M [kNm]": np.interp(x, x[free], moment[free])}
    return [
        diagram,
        *(Diagram(label, x, {"": values}, "x [m]") for label, values in curves.items()),
    ]


def _sketch(footing: Footing) -> Sketch:
    B, D, t = footing.sizes[0] / 2, footing.depth, footing.thickness
    column = footing.column[0] / 2 if footing.column else 0.15 * B
    ground = [(-2 * B, -D - 1.5 * B), (-2 * B, 0), (2 * B, 0), (2 * B, -D - 1.5 * B)]
    solids = [block(-B, B, -D, t - D), block(-column, column, t - D, max(t - D, 0) + 0.4 * B)]
    return Sketch([Ground(footing.soil, ground)], solids)


def footing_design(
    footing: Footing, *, eurocode: Eurocode | None = None, deck: DeckLoads | None = None
) -> GroundResult:
    """Bearing, sliding, overturning and settlement, and the smallest size that passes them."""
    refuse(need_deck(footing.support, deck))
    code, base = eurocode or Eurocode(), footing.base()
    cases = [_case(footing, base, case, code, deck) for case in cases_with(code, deck)]
    checks = [check for case in cases for check in case.all()]
    row, service = _service(footing, base, code, deck)
    row["smallest_width"] = smallest_width(footing, code, deck)
    worst = worst_first(check for check in checks if check.check.startswith("bearing"))[0]
    shown = next(case for case in cases if worst.case.startswith(case.case))
    doubts = {
        "No settlement is worked out: give each layer under it E or E_oed.": "settlement"
        not in row,
        "A strip's elastic settlement has no limit. It is that of a length of ten widths.": bool(
            footing.width and "Is" in row
        ),
        "The ground has no E, so its support stays rigid in the bridge's model.": bool(
            footing.support and "Is" not in row
        ),
    }
    return GroundResult(
        footing.name,
        [*(case.row for case in cases if len(case.row) > 1), row],
        [*checks, *service],
        [
            *base_warnings(base, checks),
            *(deck.warnings() if deck else ()),
            *(text for text, holds in doubts.items() if holds),
        ],
        _sketch(footing),
        _diagrams(footing, shown),
        f"{shown.case}, {shown.loads.name(shown.governing)}",
    )
