"""One `[[staged_walls]]` entry: a jet-grout wall that is dug and anchored in stages."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field

from models.errors import Problem, suggestion
from models.ground.grout import LAWS, Grout, GroutModulus, Law
from models.inputs import Input, derived
from models.limits import WALL_ELEMENTS
from models.materials import Steel, SteelRef, StrandStrength
from models.quantities import BarDiameter, Count, Measure, Name, Share, Size, SteelArea
from models.sections.columns import Columns, GroutSection
from models.soils import SoilRef

from .anchors import Bore
from .inputs import Depth, Dip, Length, Pressure


class WallFriction(Input):
    """δ over φ on each face."""

    active: Share = 0.0
    passive: Share = 0.0

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return {"active": value, "passive": value} if isinstance(value, int | float) else value


class WallSurcharge(Input):
    """It adds to the vertical stress behind the wall, in full from `ramp_depth` down."""

    pressure: Pressure = 0.0
    ramp_depth: Depth = 0.0
    variable: Share = 1.0
    """The part of it that is variable."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return value if isinstance(value, dict) else {"pressure": value}


class StagedAnchor(Input):
    """A row of anchors. With `area`, `fpk`, `bore` and `skin_friction` it is checked too."""

    name: Name
    depth: Depth
    inclination: Dip = 0.0
    spacing: Length
    free_length: Length
    EA: Annotated[float, Measure("a stiffness", "kN", 1e3, 1e8, ("MN",))]
    lock_off: Annotated[float, Measure("a force", "kN", 0, 2e4, ("N",))]
    bond_length: Length = 8.0
    count: Count = 1
    area: SteelArea | None = None
    fpk: StrandStrength | None = None
    bore: Bore | None = None
    skin_friction: Pressure | None = None

    def _problems(self) -> Iterator[Problem]:
        keys = ("area", "fpk", "bore", "skin_friction")
        for key in keys if any(getattr(self, key) for key in keys) else ():
            if not getattr(self, key):
                yield Problem(key, "is missing, and the check of the anchor needs it. Add it.")

    def at(self, distance: float) -> tuple[float, float]:
        """How far behind the wall, and how deep."""
        dip = math.radians(self.inclination)
        return distance * math.cos(dip), self.depth + distance * math.sin(dip)


class Stage(Input):
    """Dig to a depth, or stress an anchor."""

    dig: Length | None = None
    stress: Name | None = None

    def _problems(self) -> Iterator[Problem]:
        if (self.dig is None) == (self.stress is None):
            yield Problem("", "needs either dig or stress. Give one of them.")

    @property
    def label(self) -> str:
        return f"dig to {self.dig:g} m" if self.dig else f"stress {self.stress}"


class PlaneStrain(Input):
    """The model of soil and wall as solids."""

    mesh: Annotated[float, Measure("an element size", "m", 0.1, 3, ("mm", "cm"))] | None = None
    """At the wall; by default a twentieth of its length."""
    pit_width: Length | None = None
    """From the wall to the middle of the pit; by default the wall's length."""
    exponent: Share = 0.0
    """The moduli grow with this power of the mean stress over 100 kPa."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return {} if value is True else value


class StagedWall(Input):
    """Depths are from its top."""

    name: Name = "wall"
    soil: SoilRef
    length: Annotated[float, Measure("a length", "m", 1, 80, ("mm", "cm"))]
    columns: Columns | None = None
    thickness: Size | None = None
    grout: Grout
    bar: BarDiameter | None = None
    """One in the centre of each column, or of each metre."""
    steel: SteelRef = Field(default_factory=lambda: Steel.from_grade("B500B"))
    earth_pressure: Literal["annex_C", "coulomb", "rankine"] = "annex_C"
    wall_friction: WallFriction = Field(default_factory=WallFriction)
    drainage: Literal["both", "drained", "undrained"] = "both"
    """Of the layers with both phi and cu. "both" is drained, and `design_model` undrained too."""
    models: Annotated[tuple[Law, ...], Field(min_length=1)] = LAWS
    design_model: Law = derived(
        lambda f: "no_tension" if "no_tension" in f["models"] else f["models"][0]
    )
    surcharge: WallSurcharge = Field(default_factory=WallSurcharge)
    anchors: Annotated[tuple[StagedAnchor, ...], Field(max_length=30)] = ()
    stages: Annotated[tuple[Stage, ...], Field(min_length=1, max_length=80)]
    moduli: Annotated[tuple[GroutModulus, ...], Field(max_length=20)] = ()
    """Of the grout, for a sweep."""
    plane_strain: PlaneStrain | None = None

    @classmethod
    def _expand(cls, value: Any) -> Any:
        if isinstance(value, dict) and value.get("plane_strain") is False:
            return value | {"plane_strain": None}
        return value

    def _problems(self) -> Iterator[Problem]:
        if (self.columns is None) == (self.thickness is None):
            yield Problem("", "needs either columns or thickness. Give one of them.")
        if self.design_model not in self.models:
            yield Problem(
                "design_model",
                f'is "{self.design_model}", which is not among models. Add it there.',
            )
        yield from self.soil.ground_problems("soil", "a staged wall", 0, self.deepest)
        for _, layer in self.soil.between(0, self.deepest):
            if not (layer.subgrade_modulus or layer.oedometric):
                yield Problem(
                    "soil", "has a layer with no subgrade_modulus, E or E_oed. Give it one of them."
                )
        if self.soil.water < 0:
            yield Problem("soil.water_depth", "is above the top of the wall. Give 0 or more.")
        if self.plane_strain and (mesh := self.plane_strain.mesh):
            yield from WALL_ELEMENTS.problems(
                self.length / mesh,
                "plane_strain.mesh",
                f"is {mesh:g} m",
                f"Give at least {math.ceil(100 * self.length / WALL_ELEMENTS.most) / 100:g} m.",
            )
        yield from self._stage_problems()

    def _stage_problems(self) -> Iterator[Problem]:
        anchors, dug, stressed = {anchor.name: anchor for anchor in self.anchors}, 0.0, set[str]()
        if len(anchors) < len(self.anchors):
            yield Problem("anchors", "have a name twice. Give each its own.")
        for number, stage in enumerate(self.stages, 1):
            key, name = f"stages[{number}]", stage.stress or ""
            if stage.dig and not dug < stage.dig < self.length:
                yield Problem(
                    f"{key}.dig",
                    f"is {stage.dig:g} m. Dig deeper than the {dug:g} m so far, and above "
                    f"the toe at {self.length:g} m.",
                )
            elif stage.dig:
                dug = stage.dig
            elif name not in anchors:
                yield Problem(
                    f"{key}.stress", f'is "{name}", which is no anchor. {suggestion(name, anchors)}'
                )
            elif name in stressed:
                yield Problem(
                    f"{key}.stress", f'is "{name}", which is stressed already. Remove the stage.'
                )
            elif anchors[name].depth > dug:
                yield Problem(
                    f"{key}.stress",
                    f'is "{name}", whose head at {anchors[name].depth:g} m is still '
                    "buried. Dig below it first.",
                )
            stressed.add(name)
        for name in anchors.keys() - stressed:
            yield Problem(f"anchors.{name}", "is never stressed. Add a stage for it, or remove it.")

    @property
    def dig(self) -> float:
        return max(stage.dig or 0 for stage in self.stages)

    @property
    def short_term(self) -> bool:
        return self.drainage == "undrained"

    @property
    def has_two_strengths(self) -> bool:
        layers = (layer for _, layer in self.soil.between(0, self.deepest))
        return any(layer.cu is not None and layer.phi is not None for layer in layers)

    @property
    def deepest(self) -> float:
        """Of the ground that its models need."""
        return 2 * self.length if self.plane_strain else self.length

    @property
    def buckling_length(self) -> float:
        """The longest of any stage: twice a free top, or a span between anchors and the floor."""
        anchors, held, dug, longest = (
            {a.name: a.depth for a in self.anchors},
            list[float](),
            0.0,
            0.0,
        )
        for stage in self.stages:
            held, dug = held + ([anchors[stage.stress]] if stage.stress else []), stage.dig or dug
            supports = sorted([*held, dug])
            longest = max(longest, 2 * supports[0], *(b - a for a, b in pairwise(supports)))
        return longest

    def section(self, gamma_s: float = 1.15) -> GroutSection:
        return GroutSection(self.columns, self.thickness, self.grout, self.bar, self.steel, gamma_s)
