"""The concurrent first-order forces at the sections of a pier."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from loads.combinations import Combination
from loads.concurrent import ForceCases, Sum
from loads.factored import AXIAL_FORCE, TORQUE, EffectName
from loads.pier_impact import impact_cases
from models.analysis.linear import Effects
from models.core.directions import DIRECTIONS, letter_of
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, step
from models.sections.section import Section

from ..actions.deck_actions import DeckActions

_QUANTITIES = (
    "pier_R",
    "pier_M_along",
    "pier_twist",
    "pier_H_along",
    "pier_H_across",
    "pier_M_turning",
)
_N, _M, _V, _T = 0, slice(1, 3), slice(3, 5), 5
Brief = Literal["M", "V"]
"""The force that a check needs only for its second-order terms."""


def signed(size: Array, sense: Array) -> Array:
    """With the sign of `sense`."""
    return np.where(sense < 0, -size, size)


def _moment_name(axis: int) -> EffectName:
    subscript = letter_of(DIRECTIONS[axis])
    return EffectName(f"M_{subscript}", f"{DIRECTIONS[axis]} moment", "kNm", f"M_0_{subscript}")


def _moment_above(*, M: Array, V: Array, distance: float) -> Array:
    """In kNm, so many m above a section with these forces, where no load acts between."""
    return M - V * distance


class CaseForces(NamedTuple):
    """`SectionForces` as formulas take them: arrays by case, or the terms of one case.

    Moments and shears are pairs, along and across the bridge.
    """

    station: int
    level: float
    N: Array
    M: Sequence[Array]
    V: Sequence[Array]
    N_lasting: Array
    M_lasting: Sequence[Array]

    @property
    def compression(self) -> Array:
        return np.maximum(self.N, 0.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionForces:
    """The cases of one combination at one section of one column, in kN and kNm.

    A last axis of two is along and across the bridge. A positive moment compresses the section's
    +y or +z face.
    """

    station: int
    """Its number among the stations of its pier, or that of the station below it."""
    level: float
    """Above the base, in m."""
    position: str
    """In words: "base", or "column 2, top"."""
    section: Section
    names: Sequence[str]
    N: Array
    """(cases,): compression is positive."""
    M: Array
    """(cases, 2)"""
    V: Array
    """(cases, 2)"""
    T: Array
    """(cases,)"""
    N_lasting: Array
    """(cases,): the quasi-permanent value of the same arrangement of loads."""
    M_lasting: Array
    """(cases, 2): likewise."""
    cases: ForceCases | None = None
    """Those of its station, which know the actions in each force."""
    above_station: float = 0.0
    """In m, of a section that is struck."""

    def __getstate__(self) -> dict[str, object]:
        """The `cases` hold the whole structural model, and are left behind."""
        return vars(self) | {"cases": None}

    def case(self, index: int) -> str:
        """The section, the combination and its axial force, as a check names them."""
        return f"{self.position}, {self.names[index]}, N = {self.N[index]:.0f} kN"

    def adverse_senses(self) -> Array:
        """(2, senses, cases) of ±1: how a moment without a sign may add to those along and across.

        Where the section is symmetric, only the sense of the first-order moment matters.
        """
        choices = [(1,) if self.section.is_symmetric(d) else (1, -1) for d in DIRECTIONS]
        turned = np.array(list(product(*choices))).T
        return turned[:, :, None] * np.where(self.M.T < 0, -1.0, 1.0)[:, None]

    def axial(self, at: Place) -> Array:
        """N, with its actions where it is shown."""
        return self._combined(at, self.N, _N, AXIAL_FORCE)

    def torque(self, at: Place) -> Array:
        """T, with its actions where it is shown."""
        return self._combined(at, self.T, _T, TORQUE)

    def values(self, at: Place = EVERYWHERE, *, brief: Brief = "V") -> CaseForces:
        """Where they are shown, each is the sum of its actions, except the `brief` one."""
        if not at.shown:
            M, V, M_lasting = (tuple(each.T) for each in (self.M, self.V, self.M_lasting))
            return CaseForces(self.station, self.level, self.N, M, V, self.N_lasting, M_lasting)
        axes = range(len(DIRECTIONS))
        shears = [self._shear(at, axis, is_brief=brief == "V") for axis in axes]
        meaning, source = "height of the section above the base", "the sections that are checked"
        return CaseForces(
            station=self.station,
            level=self.level and at.given(self.level, "h_s", meaning, "m", source=source),
            N=self.axial(at),
            M=[self._moment(at, axis, shears[axis], is_brief=brief == "M") for axis in axes],
            V=shears,
            N_lasting=self._combined(at, self.N_lasting, _N, AXIAL_FORCE, of="quasi_permanent"),
            M_lasting=[self._lasting_moment(at, axis, is_brief=brief == "M") for axis in axes],
        )

    def _combined(
        self,
        at: Place,
        forces: Array,
        column: int,
        name: EffectName,
        *,
        of: Sum = "forces",
        is_brief: bool = False,
    ) -> Array:
        if not at.shown:
            return forces
        if (cases := self.cases) is None or is_brief:
            is_lasting = of == "quasi_permanent"
            symbol = name.symbol or f"{name.stem}_{'qp' if is_lasting else 'Ed'}"
            meaning = f"quasi-permanent {name.meaning}" if is_lasting else name.meaning
            source = "the structural model, under the same arrangement of the loads"
            return at.given(forces, symbol, meaning, name.unit, source=source)
        return at.derived(forces, lambda: cases.term(at.row, _QUANTITIES[column], name, of))

    def _lasting_moment(self, at: Place, axis: int, *, is_brief: bool) -> Array:
        M, column = self.M_lasting[:, axis], _M.start + axis
        name = _moment_name(axis)._replace(symbol=f"M_qp_{letter_of(DIRECTIONS[axis])}")
        return self._combined(at, M, column, name, of="quasi_permanent", is_brief=is_brief)

    def _shear(self, at: Place, axis: int, *, is_brief: bool) -> Array:
        subscript, meaning = letter_of(DIRECTIONS[axis]), f"{DIRECTIONS[axis]} shear force"
        name = EffectName(f"V_{subscript}", meaning, "kN", f"V_0_{subscript}")
        return self._combined(at, self.V[:, axis], _V.start + axis, name, is_brief=is_brief)

    def _moment(self, at: Place, axis: int, V: Array, *, is_brief: bool) -> Array:
        name = _moment_name(axis)
        M, column = self.M[:, axis], _M.start + axis
        if is_brief or not self.above_station:
            return self._combined(at, M, column, name, is_brief=is_brief)
        lower = name._replace(symbol=f"M_1_{letter_of(DIRECTIONS[axis])}")
        words = "height of the impact above the section of that moment"
        distance = at.given(
            self.above_station, "Delta_h", words, "m", source="impact of the support"
        )
        M = _moment_above(M=self._combined(at, M, column, lower), V=V, distance=distance)
        return step(M, name.symbol, f"{name.meaning} at the height of the impact", "kNm")


class PierForces:
    """The source of the forces in one pier.

    Attributes:
        rows: Those of its stations, among the stations of all piers.
    """

    def __init__(self, actions: DeckActions, support: int) -> None:
        self.actions, self.support = actions, support
        self.pier = actions.bridge.piers[support]
        self.rows = np.flatnonzero(actions.analysis.piers.support == support)
        self.levels = actions.analysis.piers.level[self.rows]
        self.columns = actions.analysis.piers.column[self.rows]

    def section(self, station: int) -> Section:
        """At one of the pier's stations."""
        analysis = self.actions.analysis
        return analysis.model.members[analysis.piers.member[self.rows[station]]].section

    def at(self, station: int, combination: Combination) -> SectionForces:
        """The cases at one of the pier's stations."""
        source = self.actions.concurrent(_QUANTITIES)
        cases = source.at(int(self.rows[station]), combination, outermost=True)
        return self._section_forces(station, cases)

    def at_the_base(self) -> list[SectionForces]:
        """The ultimate cases of every situation, at the base of each column.

        Buckling needs them all. Creep lowers the buckling load most where the quasi-permanent
        share of the moment is greatest, and that case need not have the outermost forces.
        """
        source = self.actions.concurrent(_QUANTITIES)
        return [
            self._section_forces(station, source.at(int(self.rows[station]), "ULS"))
            for station in np.flatnonzero(self.levels == 0).tolist()
        ]

    def under(self, *combinations: Combination) -> list[Sequence[SectionForces]]:
        """For each combination, the cases at each of the pier's stations."""
        # The source is quickest when it is asked for all combinations of one station in turn.
        stations = range(len(self.rows))
        by_station = [[self.at(station, each) for each in combinations] for station in stations]
        return list(zip(*by_station, strict=True))

    def under_impact(self) -> Iterator[SectionForces]:
        """The accidental cases at each station, and at each section that is struck."""
        cases = impact_cases(self.actions.bridge, self.support)
        effects = self.actions.impact_effects(cases)
        for station in range(len(self.rows) if cases else 0):
            yield self._accidental(station, effects)
        for case in cases:
            (blow,) = case.column_forces
            below = np.flatnonzero((self.columns == blow.column) & (self.levels <= blow.level))[-1]
            forces = self._accidental(int(below), self.actions.impact_effects([case]))
            distance = blow.level - forces.level
            yield replace(
                forces,
                level=blow.level,
                position=self._position(blow.column, blow.level),
                M=_moment_above(M=forces.M, V=forces.V, distance=distance),
                above_station=distance,
            )

    def _accidental(self, station: int, impacts: Mapping[str, Effects]) -> SectionForces:
        source = self.actions.concurrent(_QUANTITIES)
        cases = source.at(int(self.rows[station]), "accidental", added=impacts, outermost=True)
        return self._section_forces(station, cases)

    def _position(self, column: int, level: float) -> str:
        words = self.pier.place(level)
        return f"column {column + 1}, {words}" if self.pier.columns > 1 else words

    def _section_forces(self, station: int, cases: ForceCases) -> SectionForces:
        level = float(self.levels[station])
        return SectionForces(
            station=station,
            level=level,
            position=self._position(int(self.columns[station]), level),
            section=self.section(station),
            names=cases.names,
            N=cases.forces[:, _N],
            M=cases.forces[:, _M],
            V=cases.forces[:, _V],
            T=cases.forces[:, _T],
            N_lasting=cases.quasi_permanent[:, _N],
            M_lasting=cases.quasi_permanent[:, _M],
            cases=cases,
        )
