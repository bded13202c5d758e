"""The types of bearing. Each is one class, which stands for all bearings of a support line."""

import math
from collections.abc import Iterator
from typing import Annotated, ClassVar, NamedTuple, Self

from pydantic import PrivateAttr

from ..core.errors import Problem
from ..core.inputs import Input
from ..core.quantities import Count, Load, Measure
from ..core.units import MPA

MOST_FRICTION = 0.6
RUBBER_STRAIN = 2.0
"""The greatest shear strain of rubber in the earthquake: EN 1998-2:2005, 7.6.2."""
_SERVICE_STRAIN = 0.7
_SHALLOW = 0.25  # Travel over radius, up to which a pendulum's force is linear in its travel.
_SLIP = 0.002  # m before a sliding bearing slips
_FULL_LOOP = 0.01  # m of travel from which the whole loop of a pendulum counts
_LEAST_SLIP = 5e-5  # m: no iteration settles on a stiffer branch than this gives
_LEAST_GRIP = 1e-3  # kN, of a bearing that has lifted off
_DRAG = 1e-3  # Gain of friction per metre of slip, so that a deck that slides has one next step.

Friction = Annotated[float, Measure("a coefficient of friction", "", 0, MOST_FRICTION, ("%",))]
PadSize = Annotated[float, Measure("a pad size", "m", 0.02, 5, ("mm", "cm"))]


class Mounting(NamedTuple):
    """What the keys of `Bearings` say of one horizontal direction."""

    stiffness: float
    """In kN/m: zero if free, and infinite if fixed."""
    is_free: bool
    friction: float
    friction_in_parallel: bool

    @property
    def is_fixed(self) -> bool:
        return self.stiffness == math.inf

    @property
    def is_sprung(self) -> bool:
        return 0 < self.stiffness < math.inf

    @property
    def is_unanchored(self) -> bool:
        """Whether friction alone holds a spring in place, so that the two act in series."""
        return bool(self.is_sprung and self.friction and not self.friction_in_parallel)


class ShearLaw(NamedTuple):
    """A spring in kN/m, beside a slider that reaches its strength in kN at `slip`, in m."""

    spring: float
    strength: float
    slip: float

    def secant(self, travel: float) -> float:
        """The effective stiffness in kN/m at a travel in m. EN 1998-2:2005, 7.5.2.3.2."""
        return self.spring + self.strength / max(travel, self.slip)

    def loop_area(self, travel: float) -> float:
        """The energy in kNm of one cycle to ± a travel in m. EN 1998-2:2005, 7.5.2.3.2."""
        return 4 * self.strength * max(travel - self.slip, 0)


class MovementLimit(NamedTuple):
    """The name of a check, and the movement in m at which it is used up."""

    check: str
    capacity: float
    in_rubber: bool = False
    """Whether only the deformation of the rubber counts, and not the slip."""


class BearingType(Input):
    """Plain restraints, springs and sliders. The other types override what differs from them."""

    is_hysteretic: ClassVar[bool] = False
    """Whether it is an isolator, whose secant and loops the linear seismic analyses count."""
    spring_has_bounds: ClassVar[bool] = True
    """Whether the bounds of its properties act on its stiffness."""
    follows_load: ClassVar[bool] = False
    """Whether its stiffness and strength are those of the vertical load that `under` gives it."""

    @property
    def description(self) -> str:
        """Its name and the properties that its stiffness does not show; empty if it is plain."""
        return ""

    @property
    def size_in_plan(self) -> tuple[float, ...]:
        """Of one bearing in m: its two sides, or its diameter alone. Empty if it is not known."""
        return ()

    def under(self, load: float) -> Self:
        """As it is under a vertical load in kN."""
        return self

    @property
    def lacks_load(self) -> bool:
        """Whether it follows its load, and has not been given one."""
        return False

    @property
    def range_of_law(self) -> float:
        """The travel in m up to which its law holds."""
        return math.inf

    def default_restraint(self) -> float | str:
        """Along and across the bridge: a stiffness in kN/m, or "fixed"."""
        return "fixed"

    def default_travel(self, *, has_sliding_plate: bool) -> float | None:
        """In m, or None if only the maker knows it."""
        return None

    def law(self, mounting: Mounting, *, load: float) -> ShearLaw | None:
        """Of the nonlinear analyses, under a vertical load in kN; or None if it is linear."""
        grip = mounting.friction * load
        if mounting.is_unanchored:
            grip = max(grip, _LEAST_GRIP)
            slip = max(grip / mounting.stiffness, _LEAST_SLIP)
            return ShearLaw(spring=_DRAG * grip, strength=grip, slip=slip)
        if mounting.is_fixed or grip <= 0:
            return None
        return ShearLaw(spring=mounting.stiffness, strength=grip, slip=_SLIP)

    def equivalent_law(self, mounting: Mounting) -> ShearLaw | None:
        """The law that the linear seismic analyses make linear, or None if they take the spring."""
        return None

    def secant(self, mounting: Mounting, *, travel: float) -> float:
        """The stiffness in kN/m of the linear seismic analyses, at a travel in m."""
        law = self.equivalent_law(mounting)
        return law.secant(travel) if law else mounting.stiffness

    def loop_area(self, mounting: Mounting, *, travel: float) -> float:
        """The energy in kNm that those analyses count for one cycle to ± a travel in m."""
        law = self.equivalent_law(mounting)
        return law.loop_area(travel) if law else 0.0

    def scaled(self, factor: float) -> Self:
        """At a bound of its own keys. EN 1998-2:2005, 7.5.2.4."""
        return self

    def checks(self) -> Iterator[MovementLimit]:
        """Its limits of movement in the earthquake, beside `travel`."""
        yield from ()

    def sliding_friction(self, mounting: Mounting) -> float:
        """The coefficient of the friction that acts beside the spring, or 0."""
        return 0.0 if mounting.is_fixed or mounting.is_unanchored else mounting.friction

    def slow_resistance(self, mounting: Mounting, *, load: float) -> float:
        """The force in kN beside the spring's, against a slow movement under a load in kN."""
        return self.sliding_friction(mounting) * max(load, 0.0)

    def offset_on_pier(self, mounting: Mounting) -> float:
        """The fraction of the load times the travel along the bridge that bends the pier.

        What deforms puts half on the pier, and a sliding plate, which is fixed to the deck, none.
        """
        return 0.5 if mounting.is_sprung else 0.0

    def mounting_problems(self, mounting: Mounting, *, key: str) -> Iterator[Problem]:
        """The keys of `Bearings` that do not go with this type. `key` is the direction's."""
        yield from ()

    def mounting_warnings(self, mounting: Mounting, *, key: str, support: str) -> Iterator[str]:
        """On keys that act otherwise than they may seem to. `key` is the direction's."""
        yield from ()


class Pads(BearingType):
    """The elastomeric pads on one support line, with a shear stiffness of n·G·A/t."""

    count: Count
    """The number of pads."""
    size: tuple[PadSize, PadSize] | None = None
    """The sides of a rectangular pad, along and across the bridge."""
    diameter: PadSize | None = None
    """Of a round pad."""
    rubber_thickness: Annotated[float, Measure("a thickness", "m", 0.002, 1, ("mm", "cm"))]
    """Of all rubber layers together, without the steel plates."""
    G: Annotated[float, Measure("a shear modulus", "MPa", 0.1, 10, ("kPa",))]
    """Shear modulus of the rubber."""

    def _problems(self) -> Iterator[Problem]:
        if (self.size is None) == (self.diameter is None):
            yield Problem("", "needs either size = [along, across] or diameter. Give one of them.")

    @property
    def description(self) -> str:
        return f"pads, {1000 * self.rubber_thickness:g} mm of rubber"

    @property
    def size_in_plan(self) -> tuple[float, ...]:
        return self.size or (self.diameter or 0,)

    @property
    def area(self) -> float:
        """Of one pad, in m²."""
        return math.prod(self.size) if self.size else math.pi * (self.diameter or 0) ** 2 / 4

    @property
    def stiffness(self) -> float:
        """Of all pads in shear, in kN/m: n·G·A/t."""
        return self.count * MPA * self.G * self.area / self.rubber_thickness

    def default_restraint(self) -> float:
        return self.stiffness

    def default_travel(self, *, has_sliding_plate: bool) -> float | None:
        return None if has_sliding_plate else _SERVICE_STRAIN * self.rubber_thickness

    def law(self, mounting: Mounting, *, load: float) -> ShearLaw | None:
        """The rubber under a sliding plate deforms before the plate slips."""
        law = super().law(mounting, load=load)
        if law is None or mounting.stiffness:
            return law
        return law._replace(slip=max(law.strength / self.stiffness, _SLIP))

    def checks(self) -> Iterator[MovementLimit]:
        capacity = RUBBER_STRAIN * self.rubber_thickness
        yield MovementLimit(check="bearing shear strain", capacity=capacity, in_rubber=True)


class LeadRubber(BearingType):
    """The lead-rubber bearings of one support line, together."""

    is_hysteretic: ClassVar[bool] = True

    strength: Load
    """The characteristic strength, which is the force at zero displacement."""
    stiffness: Annotated[float, Measure("a stiffness", "kN/m", 10, 1e7)]
    """The shear stiffness after the lead has yielded."""
    elastic_ratio: Annotated[float, Measure("a ratio", "", 2, 100)] = 10.0
    """The stiffness before the lead yields, over the one after."""

    @property
    def description(self) -> str:
        return f"lead-rubber, F0 = {self.strength:g} kN"

    @property
    def yield_displacement(self) -> float:
        """In m."""
        return self.strength / ((self.elastic_ratio - 1) * self.stiffness)

    def default_restraint(self) -> float:
        return self.stiffness

    def law(self, mounting: Mounting, *, load: float) -> ShearLaw | None:
        return self.equivalent_law(mounting)

    def equivalent_law(self, mounting: Mounting) -> ShearLaw | None:
        if mounting.is_fixed or mounting.is_free:
            return None
        return ShearLaw(
            spring=mounting.stiffness, strength=self.strength, slip=self.yield_displacement
        )

    def scaled(self, factor: float) -> Self:
        return self.replace(strength=factor * self.strength, stiffness=factor * self.stiffness)

    def slow_resistance(self, mounting: Mounting, *, load: float) -> float:
        """The whole strength, which is on the safe side: lead creeps at a lower force."""
        return self.strength if self.equivalent_law(mounting) else 0.0

    def mounting_problems(self, mounting: Mounting, *, key: str) -> Iterator[Problem]:
        if mounting.friction:
            yield Problem(
                "friction",
                f"is {mounting.friction:g}, but lead_rubber bearings are anchored and do not slip. "
                "Remove one of them.",
            )

    def mounting_warnings(self, mounting: Mounting, *, key: str, support: str) -> Iterator[str]:
        if mounting.is_free:
            yield (
                f'The bearings of {support} are "free" in the {key} direction, so their lead does '
                f"not act in it. For lead without rubber, give {key} = 0."
            )


class FrictionPendulum(BearingType):
    """The friction pendulum isolators of one support line: F = μ·N + N·d/R under their load N.

    EN 1998-2:2005, 7.5.2.3.5.
    """

    is_hysteretic: ClassVar[bool] = True
    follows_load: ClassVar[bool] = True
    spring_has_bounds: ClassVar[bool] = False

    radius: Annotated[float, Measure("a radius", "m", 0.3, 50, ("mm",))]
    """The effective radius R of the sliding surface; of two surfaces, the sum of theirs."""
    friction: Friction
    """The dynamic coefficient of friction μ. It also resists slow movements."""

    _load: float = PrivateAttr(default=0.0)
    """N in kN. It is zero until a bridge has put its deck on them."""

    @property
    def description(self) -> str:
        return f"friction pendulum, R = {self.radius:g} m, μ = {self.friction:g}"

    def under(self, load: float) -> Self:
        loaded = self.replace()
        loaded._load = max(load, _LEAST_GRIP)
        return loaded

    @property
    def lacks_load(self) -> bool:
        return not self._load

    def default_restraint(self) -> float:
        return max(self._load, _LEAST_GRIP) / self.radius

    def law(self, mounting: Mounting, *, load: float) -> ShearLaw | None:
        strength = self.slow_resistance(mounting, load=load)
        if not strength:
            return None
        return ShearLaw(spring=mounting.stiffness, strength=strength, slip=_SLIP)

    def equivalent_law(self, mounting: Mounting) -> ShearLaw | None:
        return self.law(mounting, load=self._load)

    def loop_area(self, mounting: Mounting, *, travel: float) -> float:
        """4·μ·N·d. It fades out where they barely slip, or no iteration on it would settle."""
        fraction = min(max((travel - _SLIP) / (_FULL_LOOP - _SLIP), 0.0), 1.0)
        return fraction * 4 * self.slow_resistance(mounting, load=self._load) * travel

    def scaled(self, factor: float) -> Self:
        """The friction has bounds, and the radius none."""
        return self.replace(friction=min(factor * self.friction, MOST_FRICTION)).under(self._load)

    @property
    def range_of_law(self) -> float:
        return _SHALLOW * self.radius

    def sliding_friction(self, mounting: Mounting) -> float:
        return 0.0 if mounting.is_fixed else self.friction

    def offset_on_pier(self, mounting: Mounting) -> float:
        """All of it, as with the dish on the pier, which is the worse way up for the pier."""
        return 0.0 if mounting.is_fixed else 1.0

    def mounting_problems(self, mounting: Mounting, *, key: str) -> Iterator[Problem]:
        if mounting.friction:
            yield Problem(
                "friction",
                f"is {mounting.friction:g}, but friction_pendulum has its own friction. Remove it.",
            )
        if not mounting.stiffness:
            typed = '"free"' if mounting.is_free else "0"
            yield Problem(
                key,
                f"is {typed}, but the dish of a friction_pendulum always pulls the deck back. "
                'Remove the key, or make it "fixed" for a guided one.',
            )

    def mounting_warnings(self, mounting: Mounting, *, key: str, support: str) -> Iterator[str]:
        if mounting.is_sprung and mounting.stiffness != self.default_restraint():
            yield (
                f"The {key} stiffness of {support} is typed, and takes the place of the "
                f"{self.default_restraint():.0f} kN/m that its pendulums have by N/R."
            )
