"""The `[[tendons]]` entries."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from models.core.errors import Problem
from models.core.inputs import Input
from models.core.quantities import Chainage, Coordinate, Count, Load, Measure, Name, SteelArea
from models.core.units import MPA
from models.materials import StrandRef

from .profile import Profile

Piece = Annotated[tuple[tuple[Chainage, Coordinate], ...], Field(min_length=2, max_length=4)]
_JOINT = 1e-3


class Jacking(Input):
    """How a tendon is stressed."""

    notation: ClassVar = {
        "stress": ("sigma_p_0", "stress at the jack"),
        "friction": ("mu", "coefficient of friction"),
        "wobble": ("k", "unintended angle per metre"),
        "draw_in": ("Delta_l_sl", "wedge set"),
    }

    stress: Annotated[float, Measure("a stress", "MPa", 200, 2400, ("kPa",))] | None = None
    """Stress at the jack; by default the most that the strand allows, the lesser of
    `eurocode.k1_jacking`·fpk and `k2_jacking`·fp0.1k."""
    ends: Literal["start", "end", "both"] = "start"
    """Where the tendon is jacked. With "both", its start is stressed first."""
    friction: Annotated[float, Measure("a coefficient of friction", "", 0, 0.7)] = 0.19
    """Coefficient of friction μ between tendon and duct."""
    wobble: Annotated[float, Measure("an angle per metre", "1/m", 0, 0.05)] = 0.005
    """Unintended angle k per metre. It adds to the profile's angle, and μ multiplies both."""
    draw_in: Annotated[float, Measure("a slip", "m", 0, 0.05, ("mm",))] = 0.006
    """Slip of the wedges at each jacked anchorage."""

    @property
    def directions(self) -> tuple[int, ...]:
        """From each jack along the tendon, in the order of stressing: 1 is with rising x."""
        return {"start": (1,), "end": (-1,), "both": (1, -1)}[self.ends]


class Tendon(Input):
    """A group of bonded tendons with one profile, and either a `force` or `jacking` data."""

    name: Name
    strand: StrandRef
    """The prestressing steel: a grade such as "Y1860", a name, or a table."""
    count: Count = 1
    """Number of tendons in the group."""
    area: SteelArea
    """Steel area of one tendon."""
    duct: Annotated[float, Measure("a duct diameter", "m", 0, 0.4, ("mm", "cm"))] = 0.0
    """Outer diameter of one duct. It must lie within the concrete, and weakens the webs in
    shear: more so during a launch and at transfer, when it is not yet grouted."""
    duct_material: Literal["steel", "plastic"] = "steel"
    """Sets how much of the duct is taken off the webs, and the fatigue strength of the tendon."""
    bond_ratio: Annotated[float, Measure("a ratio of bond strengths", "", 0.05, 1)] | None = None
    """ξ, the bond strength of the tendon over that of ribbed bars, for the fatigue of the bars
    beside it. By default that of grouted strands: 0.5 up to C50/60, falling to 0.25 at C70/85."""
    abreast: Count | None = None
    """The most ducts that lie side by side in one web, unless `y` shows that. By default 2; in a
    slab, or a rib that is wider than high, as many as fit."""
    y: tuple[Coordinate, ...] = ()
    """Place of each tendon across the deck; its duct must then lie within the section's shape. By
    default the tendons are shared equally between the webs, and need only lie within the depth."""
    force: Load | None = None
    """Constant effective force of the whole group, after all losses. Give this or `jacking`."""
    jacking: Jacking | None = None
    """How the tendons are stressed, from which the losses are computed. Give this or `force`."""
    profile: Annotated[tuple[Piece, ...], Field(min_length=1, max_length=2000)]
    """Pieces through points (x, height above the soffit): two make a line, three a parabola and
    four a cubic."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        with suppress(TypeError, LookupError):
            if isinstance(value["profile"][0][0], int | float):  # One piece needs no outer list.
                return value | {"profile": [value["profile"]]}
        return value

    def _problems(self) -> Iterator[Problem]:
        if (self.force is None) == (self.jacking is None):
            yield Problem("", "needs either force or jacking. Give one of them.")
        stress = (
            (self.force or 0) / self.total_area / MPA or (self.jacking and self.jacking.stress) or 0
        )
        if stress > self.strand.fpk:
            yield Problem(
                "force" if self.force else "jacking.stress",
                f"gives {stress:.0f} MPa, which breaks a strand of {self.strand.fpk:g} MPa. Lower "
                "it, or check count and area.",
            )
        if self.y and len(self.y) != self.count:
            yield Problem("y", f"has {len(self.y)} values for {self.count} tendons. Give one each.")
        for number, piece in enumerate(self.profile, 1):
            if any(b[0] - a[0] < _JOINT for a, b in pairwise(piece)):
                yield Problem(
                    f"profile[{number}]",
                    f"does not run forwards from x = {piece[0][0]:g} m. Give points with rising x.",
                )
        for number, ((*_, (x, z)), ((u, w), *_)) in enumerate(pairwise(self.profile), 2):
            if max(abs(u - x), abs(w - z)) > _JOINT:
                yield Problem(
                    f"profile[{number}]",
                    f"starts at x = {u:g} m, height {w:g}, but the piece before ends at x "
                    f"= {x:g} m, "
                    f"height {z:g}. Close the gap: let both have the same point.",
                )

    @property
    def total_area(self) -> float:
        return self.count * self.area

    @cached_property
    def path(self) -> Profile:
        return Profile.through(self.profile)
