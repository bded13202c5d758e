"""One `[[staged_walls]]` entry: a jet-grout wall that is dug and anchored in stages."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from loads.earth.quake import Quake
from models.codes.recommended import EUROCODE
from models.core.errors import Problem, suggestion
from models.core.inputs import Input, derived
from models.core.quantities import BarDiameter, Count, Flag, Measure, Name, Share, Size, SteelArea
from models.core.size_limits import WALL_ELEMENTS
from models.core.working import EVERYWHERE, Place, altered
from models.geotechnics.grout import LAWS, Grout, GroutModulus, Law
from models.geotechnics.soils import SoilRef
from models.materials import Steel, SteelRef, StrandStrength
from models.resistance.jet_grout_columns import Columns, GroutSection

from ..embedded.anchor_inputs import Anchor, Bore
from ..inputs import Depth, Dip, Length, Pressure


class WallFriction(Input):
    """δ over φ on each face of a staged wall. A bare number is for both."""

    active: Share = 0.0
    """Behind the wall."""
    passive: Share = 0.0
    """In front of the wall."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return {"active": value, "passive": value} if isinstance(value, int | float) else value


class WallSurcharge(Input):
    """A load on the ground behind a staged wall. A bare number is its pressure."""

    notation: ClassVar = {
        "pressure": ("q_k", "surcharge behind the wall"),
        "variable": ("r_Q", "variable share of the surcharge"),
        "psi2": ("psi_2", "share of the variable part in an earthquake"),
    }

    pressure: Pressure = 0.0
    """Characteristic. It adds to the vertical stress behind the wall."""
    ramp_depth: Depth = 0.0
    """The added stress grows from nothing at the top to all of `pressure` at this
    depth."""
    variable: Share = 1.0
    """The part of the pressure that is variable."""
    psi2: Share = 0.3
    """The share of that variable part that is present in an earthquake."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return value if isinstance(value, dict) else {"pressure": value}

    def factored(self, factor: float) -> float:
        """In kPa, with a factor on its variable part."""
        return self.pressure * (1 + (factor - 1) * self.variable)


class StagedAnchor(Input):
    """A row of anchors. With `area`, `fpk`, `bore` and `skin_friction` it is checked too."""

    notation: ClassVar = {key: Anchor.notation[key] for key in ("inclination", "spacing")}

    name: Name
    depth: Depth
    """Of the heads, below the top of the wall."""
    inclination: Dip = 0.0
    """Below the horizontal, in degrees."""
    spacing: Length
    """Between the anchors, along the wall."""
    free_length: Length
    """From the head to the bond: the length that stretches."""
    EA: Annotated[float, Measure("a stiffness", "kN", 1e3, 1e8, ("MN",))]
    """Axial stiffness of one anchor's tendon."""
    lock_off: Annotated[float, Measure("a force", "kN", 0, 2e4, ("N",))]
    """The force left in one anchor when it is stressed, along it."""
    bond_length: Length = 8.0
    """Of the grouted body."""
    count: Count = 1
    """Of strands in one anchor, for its check."""
    area: SteelArea | None = None
    """Of each strand, for the check of the tendon."""
    fpk: StrandStrength | None = None
    """Characteristic tensile strength, for the check of the tendon."""
    fp01k: StrandStrength | None = None
    """The tendon's 0.1 % proof stress; by default 0.86 times `fpk`."""
    bore: Bore | None = None
    """Diameter of the grouted body, for the check of pull-out."""
    skin_friction: Pressure | None = None
    """Characteristic shear strength between grout and ground, for the check of pull-out."""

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
    """One step of building: dig to a depth, or stress an anchor."""

    notation: ClassVar = {"dig": ("H", "depth of excavation")}

    dig: Length | None = None
    """The new depth of the pit's floor, below the top of the wall."""
    stress: Name | None = None
    """The name of the row of anchors to stress. The pit must be dug down to its heads."""

    def _problems(self) -> Iterator[Problem]:
        if (self.dig is None) == (self.stress is None):
            yield Problem("", "needs either dig or stress. Give one of them.")

    @property
    def label(self) -> str:
        return f"dig to {self.dig:g} m" if self.dig else f"stress {self.stress}"


class PlaneStrain(Input):
    """A second model, of soil and wall as solids. `true` takes the defaults."""

    mesh: Annotated[float, Measure("an element size", "m", 0.1, 3, ("mm", "cm"))] | None = None
    """Size of the elements at the wall; by default a twentieth of its length."""
    pit_width: Length | None = None
    """From the wall to the middle of the pit; by default the wall's length."""
    exponent: Share = 0.0
    """The soil's moduli grow with this power of the mean stress over 100 kPa."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        return {} if value is True else value


class StagedWall(Input):
    """A jet-grout wall that is dug and anchored in stages. Depths are from its top."""

    notation: ClassVar = {
        "length": ("L", "length of the wall"),
        "thickness": ("t", "thickness of the wall"),
        "bar": ("phi_s", "diameter of the central bar"),
    }

    name: Name = "wall"
    soil: SoilRef
    """The ground, from the top of the wall down. Each layer needs `subgrade_modulus`, `E_oed` or
    `E`."""
    length: Annotated[float, Measure("a length", "m", 1, 80, ("mm", "cm"))]
    """From top to toe."""
    columns: Columns | None = None
    """The row of columns. The wall is the rectangle with their EA and EI."""
    thickness: Size | None = None
    """Of a plain wall, in place of `columns`."""
    grout: Grout
    """The material of the wall."""
    bar: BarDiameter | None = None
    """Diameter of one bar in the centre of each column, or of each metre; by default there is
    none."""
    steel: SteelRef = Field(default_factory=lambda: Steel.from_grade("B500B"))
    """Of the bar; by default B500B."""
    earth_pressure: Literal["annex_C", "coulomb", "rankine"] = "annex_C"
    """The active and passive limits of the springs: by Annex C of EN 1997-1, Coulomb, or Rankine,
    who has no wall friction."""
    wall_friction: WallFriction = Field(default_factory=WallFriction)
    """δ over φ; by default 0."""
    drainage: Literal["both", "drained", "undrained"] = "both"
    """How the layers with both `phi` and `cu` count. "both" runs all models drained, and
    `design_model` undrained too."""
    models: Annotated[tuple[Law, ...], Field(min_length=1)] = LAWS
    """The grout's laws to run side by side. In "plastic" a crack keeps the tensile strength, and in
    "softening" it loses it as it opens."""
    design_model: Law = derived(
        lambda f: "no_tension" if "no_tension" in f["models"] else f["models"][0]
    )
    """The one of `models` whose forces are checked; by default "no_tension" if it is there, or else
    the first."""
    surcharge: WallSurcharge = Field(default_factory=WallSurcharge)
    """On the ground behind the wall; by default none."""
    anchors: Annotated[tuple[StagedAnchor, ...], Field(max_length=30)] = ()
    """The rows of anchors. Each needs a stage that stresses it."""
    stages: Annotated[tuple[Stage, ...], Field(min_length=1, max_length=80)]
    """In the order of building."""
    moduli: Annotated[tuple[GroutModulus, ...], Field(max_length=20)] = ()
    """Other Young's moduli of the grout, for a sweep with "softening", or else with the first of
    `models`."""
    plane_strain: PlaneStrain | None = None
    """Adds a model of solids as a second opinion; by default there is none."""
    relief_wells: Flag = False
    """Whether wells lower the head under a clay floor to that of the water in the pit. Without them
    the floor is checked for uplift."""
    crack_water: Flag = True
    """Whether water fills the tension cracks of cohesive ground behind the springs (EN 1997-1,
    9.6(5)). Make it false only where drains or a seal prevent that."""
    seismic: Quake | None = None
    """The coefficients for the finished wall; by default kh = ag·S/g from the bridge's `[seismic]`,
    if there is one."""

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

    def given(self, at: Place) -> "StagedWall":
        """As `at.inputs`, with its soil, its section and its digs too."""
        wall = at.inputs(self, "staged_walls")
        if at.shown:
            return altered(
                wall,
                soil=self.soil.given(at, "staged_walls.soil"),
                columns=self.columns and at.inputs(self.columns, "staged_walls.columns"),
                grout=self.grout.given(at, "staged_walls.grout"),
                steel=at.inputs(self._cited_steel, "staged_walls.steel"),
                stages=[
                    at.inputs(stage, f"staged_walls.stages[{number}]")
                    for number, stage in enumerate(self.stages, 1)
                ],
            )
        return wall

    @property
    def _cited_steel(self) -> Steel:
        """Where the file names no steel, all its values are marked as defaults."""
        if "steel" in self.model_fields_set:
            return self.steel
        return Steel.model_construct(set(), **dict(self.steel))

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
    def digs_before_anchors(self) -> list[int]:
        """The stages, counted from 1, that dig and are followed by the stressing of an anchor."""
        stages = self.stages
        return [n for n in range(1, len(stages)) if stages[n - 1].dig and stages[n].stress]

    @property
    def buckling_length(self) -> float:
        """The longest of any stage: twice a free top, or a span between anchors and the floor."""
        anchors = {a.name: a.depth for a in self.anchors}
        held = list[float]()
        dug = 0.0
        longest = 0.0
        for stage in self.stages:
            held, dug = held + ([anchors[stage.stress]] if stage.stress else []), stage.dig or dug
            supports = sorted([*held, dug])
            longest = max(longest, 2 * supports[0], *(b - a for a, b in pairwise(supports)))
        return longest

    def section(
        self, gamma_s: float = EUROCODE["gamma_s"], *, at: Place = EVERYWHERE
    ) -> GroutSection:
        wall = self.given(at)
        return GroutSection(wall.columns, wall.thickness, wall.grout, wall.bar, wall.steel, gamma_s)
