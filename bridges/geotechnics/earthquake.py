"""Which earthquake a ground work gets, and the limits of its pseudo-static method."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from loads.earth.quake import Quake
from models.core.checks import Unchecked
from models.core.working import Place, greatest, step

SLIDES = "The ground itself slides in the earthquake. Its thrust is the standard's bound."
_ON_CIRCLES = 0.5  # Of ag·S. EN 1998-5:2004, Eq. (4.1).
_ROUNDING = 1.03  # By which a kh that is typed may fall short of ag·S/g.
_HIGHEST = 10.0  # m: up to which the acceleration is the same at all heights.


@dataclass(frozen=True)
class Shaking:
    """The seismic coefficients of one work."""

    wall: Quake
    """For its thrust and inertia."""
    ground: Quake
    """Those with r = 1, for free water."""
    circles: Quake
    """For its overall stability."""
    typed: bool = False
    """Whether they are the work's own, and not those of the bridge."""

    def warnings(self, height: float) -> Iterator[str]:
        """For a wall that retains a height in m."""
        if height > _HIGHEST:
            yield (
                f"It retains {height:.1f} m. Above {_HIGHEST:g} m the acceleration grows with the "
                "height (EN 1998-5, E.2): give its mean, from an analysis of the site, as seismic."
            )

    def unchecked(self, part: str, height: float) -> Iterator[Unchecked]:
        """A work's own coefficients are taken to allow for its height."""
        for reason in () if self.typed else self.warnings(height):
            yield Unchecked(part=part, limit_state="amplification over its height", reason=reason)


def shaking_of(typed: Quake | None, bridge: Quake | None, r: float = 1.0) -> Shaking | None:
    """A work's own coefficients serve throughout as they are typed.

    Without them it gets those of the bridge, which are ag·S/(g·r).
    """
    if typed is not None:
        return Shaking(wall=typed, ground=typed, circles=typed, typed=True)
    if bridge is None:
        return None
    ground = bridge.times(r)
    return Shaking(wall=bridge, ground=ground, circles=ground.times(_ON_CIRCLES))


def given_quake(at: Place, quake: Quake, table: str, *, own: bool) -> Quake:
    """As `at.inputs`, for coefficients that are a work's `own`, or else those of the bridge."""
    return at.inputs(quake, f"{table}.seismic") if own else quake.given(at, source="[seismic]")


@dataclass(frozen=True, kw_only=True)
class AnchorShaking:
    """The coefficients that an anchored wall may have: its `own`, and those of the `bridge`.

    EN 1998-5:2004, Table 7.1 gives such a wall r = 1, so either kh stands for α·S.
    """

    own: Quake | None = None
    bridge: Quake | None = None
    table: str = "embedded_walls"
    """The wall's key in a bridge file."""

    def __bool__(self) -> bool:
        return bool(self.own or self.bridge)

    def alpha_S(self, at: Place) -> float:
        """The acceleration of the ground over g. A wall's own kh never lowers the bridge's."""
        known = []
        if self.own:
            known.append(given_quake(at, self.own, self.table, own=True).kh)
        if self.bridge:
            meaning, source = "peak ground acceleration over g", "ag·S/g of [seismic]"
            known.append(at.given(self.bridge.kh, "alpha_S", meaning, source=source))
        if len(known) == 1:
            return known[0]
        return step(greatest(*known), "alpha_S_max", "governing acceleration over g")

    def warnings(self) -> Iterator[str]:
        """If the wall is shaken less than the bridge's ground."""
        if self.own and self.bridge and _ROUNDING * self.own.kh < self.bridge.kh:
            yield (
                f"Its seismic.kh of {self.own.kh:g} is below the bridge's ag·S/g of "
                f"{self.bridge.kh:.3f}, but an anchored or propped wall has r = 1 (EN 1998-5, "
                "Table 7.1). Remove seismic, unless an analysis of the site gives that kh."
            )


def sliding_ground(part: str, warnings: Iterable[str]) -> Iterator[Unchecked]:
    """A row, if the warnings of a work say that the ground behind it slides."""
    if any(SLIDES in warning for warning in warnings):
        yield Unchecked(
            part=part,
            limit_state="sliding of the ground behind",
            reason=f"{SLIDES} Check that ground, with its real extent, under [[slopes]].",
        )


def unused_without_earthquake(**values: float | None) -> Iterator[str]:
    """A warning for each of these keys that is given to a work that is not shaken."""
    for key, value in values.items():
        if value:
            yield f"{key} has no effect, since it has no earthquake. Add one, or remove the key."
