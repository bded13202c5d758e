"""The concurrent forces at the foot of one support, in the persistent and accidental situations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from loads.concurrent import FactorScale, ForceCases
from loads.earth.factors import given_factors
from loads.factors import RAIL_ACTIONS, Factors
from loads.pier_impact import impact_cases
from models.beams.influence_lines import Index
from models.codes.eurocode import Eurocode, recommended_partial_factors
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, altered, greatest, step, tagged
from models.geotechnics.approaches import PartialFactors

from ...actions.deck_actions import DeckActions
from ...piers.second_order import foot_eccentricities, pier_sways
from .foot_forces import BASE_FORCES, NAMES, FootForces, V, lean_name
from .lean import by_nominal_curvature, by_nominal_stiffness

_ON_SET_B = ("DA1-1", "DA2", "DA2*", "DA3")
"""The cases whose structural actions have set B of EN 1990:2002, Table A2.4."""
_SAME_FORCE = 1e-6  # kN


def _variable_scale(case: str, *, code: Eurocode) -> float:
    """What multiplies the deck's γ of each variable action, in a case of EN 1997-1:2004.

    A raised γQ scales them all. A lowered one leaves set B as it is. In the other sets it lowers
    them only as far as leaves that γQ on road traffic of the recommended γ.
    """
    Q = code.partial_factors(case).Q
    Q_of_set_B = recommended_partial_factors("DA2").Q
    if case in _ON_SET_B:
        return max(Q / Q_of_set_B, 1.0)
    as_recommended = recommended_partial_factors(case).Q / Q_of_set_B
    on_road_traffic = Q / Factors().TS.gamma
    return max(Q / Q_of_set_B, min(as_recommended, on_road_traffic))


def factor_scale(case: str, *, code: Eurocode, factors: Factors) -> FactorScale:
    """The factors of a case of EN 1997-1:2004 on actions, over those of the deck.

    Adverse weight has the γG of the case, and in set B at least the deck's. The deck's factors on
    variable actions are taken as those of DA2, and scaled as EN 1997-1 scales its own.
    """
    of_case = code.partial_factors(case)
    recommended = recommended_partial_factors("DA2")
    set_B = case in _ON_SET_B
    adverse = of_case.G / max(factors.G_sup, 1.0)
    if set_B:  # A γG that is left as recommended does not undo a lower one of the deck.
        adverse = max(adverse, 1.0) if of_case.G > recommended.G else 1.0
    return FactorScale(
        adverse=adverse,
        favourable=of_case.G_favourable,
        variable=_variable_scale(case, code=code),
        set_B=set_B,
    )


def _variable_names(actions: DeckActions) -> Iterator[str]:
    """The keys of `Factors.variable` for the variable loads that a deck has."""
    for variable in actions.variable:
        yield variable.action
        if variable.group is not None:
            yield from (load.action for lanes in variable.group.model for load in lanes)


def factors_under_deck(
    case: str, *, code: Eurocode, actions: DeckActions, at: Place = EVERYWHERE
) -> PartialFactors:
    """Those of a case of EN 1997-1:2004, for a work that takes characteristic loads from a deck.

    In set B, those on structural actions are at least the deck's on its weight, and the
    greatest of its variable actions.
    """
    of_case = given_factors(at, code.partial_factors(case), case)
    if case not in _ON_SET_B:
        return of_case
    factors, raised = actions.factors, {}
    if factors.G_sup > of_case.G:
        name = "gamma_G_sup", "partial factor on the deck's unfavourable weight"
        of_deck = at.given(factors.G_sup, *name, source="factors.G_sup")
        meaning = "partial factor on unfavourable structural weight, at least the deck's"
        raised["G"] = step(greatest(of_case.G, of_deck), "gamma_G_B", meaning)
    gammas = {name: factors.variable[name].gamma for name in _variable_names(actions)}
    if gammas and gammas[key := max(gammas, key=gammas.__getitem__)] > of_case.Q:
        name = "gamma_Q_sup", "greatest partial factor on the deck's variable actions"
        table = "rail" if key in RAIL_ACTIONS.values() else key
        of_deck = at.given(gammas[key], *name, source=f"factors.{table}.gamma")
        meaning = "partial factor on variable structural actions, at least the deck's"
        raised["Q"] = step(greatest(of_case.Q, of_deck), "gamma_Q_B", meaning)
    return altered(of_case, **raised)


def _written(cases: ForceCases, rows: Index, row: int, factored: bool) -> list[float]:
    """The forces of one of these rows of `cases`, each as the sum of its actions."""
    case = int(rows[row])
    if factored:
        return [cases.term(case, key, name) for key, name in zip(BASE_FORCES, NAMES, strict=True)]
    return [
        tagged(cases.term(case, key, name, of="characteristic"), "k", "characteristic")
        for key, name in zip(BASE_FORCES, NAMES, strict=True)
    ]


def _by_situation(cases: ForceCases) -> FootForces:
    """Each is named for its situation, and for the half of that one's range that its V lies in."""
    names = np.array(cases.names)
    parts = []
    for situation in dict.fromkeys(cases.names):
        rows = np.flatnonzero(names == situation)
        vertical = cases.forces[rows, V]
        above_middle = vertical - (vertical.max() + vertical.min()) / 2
        for size, sign in (("most", 1), ("least", -1)):
            half = rows[sign * above_middle > -_SAME_FORCE]
            parts.append(
                FootForces(
                    names=[f"{situation}, {size} load"] * len(half),
                    design=cases.forces[half],
                    characteristic=cases.characteristic[half],
                    least=np.full(len(half), size == "least"),
                    working=partial(_written, cases, half),
                )
            )
    return FootForces.joined(parts)


@dataclass(frozen=True, eq=False, kw_only=True)
class SupportForces:
    """The structural model's forces on the foundation of the support with this `index`.

    They hold the weight of the pier, and not that of the cap or footing.
    """

    index: int
    actions: DeckActions
    code: Eurocode

    def characteristic(self) -> FootForces:
        """EN 1990:2002, Eq. (6.14b)."""
        return _by_situation(self.actions.concurrent(BASE_FORCES).at(self.index, "characteristic"))

    def persistent(self, case: str) -> FootForces:
        """The ultimate combinations of EN 1990:2002, Annex A2, in a case of EN 1997-1:2004."""
        scale = factor_scale(case, code=self.code, factors=self.actions.factors)
        return self._ultimate(
            self.actions.concurrent(BASE_FORCES).at(self.index, "ULS", scale=scale)
        )

    @property
    def can_be_struck(self) -> bool:
        return bool(impact_cases(self.actions.bridge, self.index))

    def accidental(self) -> FootForces:
        """With each impact on the pier in turn. EN 1990:2002, Eq. (6.11b)."""
        impacts = self.actions.impact_effects(impact_cases(self.actions.bridge, self.index))
        return self._ultimate(
            self.actions.concurrent(BASE_FORCES).at(self.index, "accidental", added=impacts)
        )

    @property
    def eccentricities(self) -> Array:
        """(2,): of the pier's load by the nominal curvature, along and across, in m."""
        if self.actions.bridge.lines[self.index].pier is None:
            return np.zeros(2)
        return np.asarray(foot_eccentricities(self.actions)[self.index])

    def _ultimate(self, cases: ForceCases) -> FootForces:
        """With lean and sway, by the lesser of the two methods of EN 1992-1-1:2004, 5.8.5."""
        forces = _by_situation(cases)
        pier = self.actions.bridge.lines[self.index].pier
        if pier is None:
            return forces
        sways = pier_sways(self.actions)[self.index]
        by_stiffness = np.column_stack(
            [by_nominal_stiffness(EVERYWHERE, pier, sway, list(forces.design.T)) for sway in sways]
        )
        by_curvature = self.eccentricities

        def lean(row: int, axis: int) -> float:
            if by_curvature[axis] <= by_stiffness[row, axis]:
                eccentricity = by_nominal_curvature(sways[axis], float(by_curvature[axis]))
                return step(eccentricity, *lean_name(axis), clause="EN 1992-1-1 5.8.8")
            terms = forces.written(row, factored=True)
            eccentricity = by_nominal_stiffness(Place((row,)), pier, sways[axis], terms)
            return step(eccentricity, *lean_name(axis), clause="EN 1992-1-1 5.8.7")

        return forces.leaning(np.minimum(by_stiffness, by_curvature), lean)
