"""The embedment, toe reaction and anchor force of an embedded wall. EN 1997-1:2004, 9.7.4."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from loads.earth.coefficients import NoEquilibrium
from models.core.checks import Check
from models.core.working import Place, Sides, greatest, step

from ..result import impossible
from .balance import NoBalance, required_embedment, sums_at, toe_resistance
from .loads import Sums
from .pressures import Loading

_CLAUSE = "9.7.4"
_JUST_DUG = 1e-4  # m


class _State(NamedTuple):
    loading: Loading
    toe: float
    sums: Sums
    needed: float


@dataclass(frozen=True, eq=False)
class Balanced:
    """A wall in one case, with the depth in m at which its moments balance."""

    loading: Loading
    toe: float

    def _state(self, at: Place) -> _State:
        loading = self.loading.given(at)
        wall = loading.wall
        place = "point of rotation" if wall.anchor_depth is None else "toe"
        source = "solved: the depth at which the restoring moment overtakes the overturning one"
        toe = at.given(
            self.toe, "z_0", f"depth of the {place}", "m", source=source, after=[wall.dig]
        )
        sums = sums_at(loading, toe)
        d = step(
            toe - wall.dig,
            "d",
            "depth below the excavation at which the moments balance",
            "m",
            after=(sums.overturning, sums.restoring),
        )
        return _State(loading, toe, sums, required_embedment(loading, d=d))

    def embedment(self, at: Place) -> Sides:
        state = self._state(at)
        return Sides(state.needed, _provided(state.loading))

    def toe_reaction(self, at: Place) -> Sides:
        """Of a cantilever."""
        loading, toe, sums, needed = self._state(at)
        reaction = greatest(sums.resistance - sums.thrust, 0.0)
        meaning = "reaction at the point of rotation, for horizontal equilibrium"
        return Sides(
            step(reaction, "R_Ed", meaning, "kN/m", after=[needed]),
            toe_resistance(loading, pivot=toe, needed=needed),
        )

    def anchor_force(self, at: Place) -> float:
        """Horizontal, in kN/m."""
        sums = self._state(at).sums
        return step(
            sums.thrust - sums.resistance,
            "F_A",
            "anchor force, for horizontal equilibrium",
            "kN/m",
            clause=f"EN 1997-1 {_CLAUSE}",
            after=(sums.overturning, sums.restoring),
        )


def _provided(loading: Loading) -> float:
    wall = loading.wall
    return step((wall.length or 0) - wall.dig, "d_prov", "embedment as built", "m")


def _standing_by_itself(at: Place, loading: Loading) -> Sides:
    loading = loading.given(at)
    source = "cohesion alone holds the cut: there is no active pressure above the excavation"
    why = loading.loads(loading.wall.dig + _JUST_DUG).cracked if at.shown else ()
    needed = at.given(0.0, "d_req", "required embedment", "m", source=source, after=why)
    return Sides(needed, _provided(loading))


def wall_checks(loading: Loading, case: str, toe: float | None) -> list[Check]:
    """`toe` is the depth of the balance in m, or None if the cut stands by itself."""
    wall, checks = loading.wall, []
    check = partial(Check.of, part=wall.name, case=case, clause=f"EN 1997-1 {_CLAUSE}")
    if toe is not None and wall.anchor_depth is None:
        checks.append(check(Balanced(loading, toe).toe_reaction, check="toe reaction", unit="kN/m"))
    if wall.length:
        standing = partial(_standing_by_itself, loading=loading)
        compare = standing if toe is None else Balanced(loading, toe).embedment
        checks.append(check(compare, check="embedment", unit="m"))
    return checks


def without_balance(loading: Loading, case: str, error: NoEquilibrium) -> Check:
    """It shows the moments on a trial toe, or the angles with which no pressure can be found."""
    trial = error.toe if isinstance(error, NoBalance) else None

    def shows(at: Place) -> list[float]:
        given = loading.given(at)
        wall = given.wall
        if trial is None:
            layers = [stratum.layer for stratum in wall.soil.strata(0.0, loading.wall.deepest)]
            angles = [given.of_layer(given.f.strength(s, given.short_term)[0], s) for s in layers]
            return [wall.slope, wall.wall_friction, *angles]
        toe = at.given(trial, "z_0", "depth of a trial toe", "m", source="the search for a balance")
        sums = sums_at(given, toe)
        return [wall.dig, sums.overturning, sums.restoring]

    return impossible(loading.wall.name, "embedment", case, _CLAUSE, str(error), shows=shows)
