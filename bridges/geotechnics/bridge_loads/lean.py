"""How far lean and sway move the load of a pier off its foot. EN 1992-1-1:2004, 5.2 and 5.8."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from models.core.tables import Array
from models.core.working import SHOWN, Place, step, total, unless_zero
from models.structure.piers import Pier

from ...actions.deck_actions import DeckActions
from ...piers.column import NEAR_BUCKLING
from ...piers.second_order import FOOT, Sway, foot_eccentricities, pier_sways
from .foot_forces import HX, HY, MX, MY, V

_LEAST_BAR_RATIO = 0.002  # Below it the nominal stiffness does not apply: 5.8.7.2(2).
_BETA = math.pi**2 / 8  # Eq. (5.29) for a constant moment, the worst distribution.
_OF_BUCKLING = "the pier's buckling load, with its nominal stiffness and all creep"
_OF_CURVATURE = "the pier by nominal curvature, EN 1992-1-1 5.8.8: the greatest of its ULS cases"
_LEAST_FORCE = 1.0  # kN
_SAME_LENGTH = 1e-3  # m


def _has_nominal_stiffness(pier: Pier) -> bool:
    """Whether the forces at its foot tell how it bends, and it has the bars for the method."""
    section = pier.section
    has_bars = section.bar_areas.sum() >= _LEAST_BAR_RATIO * section.properties.A
    return bool(has_bars and pier.columns == 1 and not pier.zones)


def _is_bent(sway: Sway, eccentricity: float) -> bool:
    """Whether this eccentricity at the foot, in m, is more than those of first order give."""
    first_order = sway.travel["ULS"] + sway.imperfection(FOOT) + sway.drift_lever(FOOT, "ULS")
    return eccentricity > first_order + _SAME_LENGTH


def sway_warnings(actions: DeckActions, index: int) -> tuple[str, ...]:
    """For the foundation of the support with this `index`, if its slender pier has no bars."""
    support = actions.bridge.lines[index]
    if support.pier is None or support.pier.section.bar_areas.size:
        return ()
    eccentricities = foot_eccentricities(actions)[index]
    bent = [
        f"{eccentricity:.2f} m {way}"
        for sway, eccentricity, way in zip(
            pier_sways(actions)[index], eccentricities, ("along", "across"), strict=True
        )
        if _is_bent(sway, eccentricity)
    ]
    if not bent:
        return ()
    return (
        f"{support.name} is slender and has no bars, so lean and sway put its load "
        f"{' and '.join(bent)} the bridge off its foot. That is the sway of a section at yield, "
        "an upper bound if the pier itself holds. Give its bars, which as a rule lowers it.",
    )


def _load_over_buckling(sway: Sway, N: Array) -> Array:
    """N/NB with all creep. Piers lean on each other, so it is at least that at the greatest N."""
    column = sway.column
    loads = np.append(N, sway.N.max())
    ratios = loads / column.buckling_load(N=loads, phi_ef=np.full_like(loads, column.phi))
    return np.maximum(ratios[:-1], ratios[-1])


def by_nominal_curvature(sway: Sway, eccentricity: float) -> float:
    """One of `foot_eccentricities` in m, as a term: the sum of its three parts."""
    axis = "xy"[sway.axis]
    travel, imperfection = sway.travel["ULS"], sway.imperfection(FOOT)
    parts = (
        (travel, "e_t", "travel of the bearings", "the structural model"),
        (imperfection, "e_i", "imperfection", "the pier, EN 1992-1-1 5.2"),
        (eccentricity - travel - imperfection, "e_2", "second-order eccentricity", _OF_CURVATURE),
    )
    return total(
        SHOWN.given(value, f"{symbol}_{axis}", meaning, "m", source=source)
        for value, symbol, meaning, source in parts
    )


def by_nominal_stiffness(at: Place, pier: Pier, sway: Sway, forces: Sequence[Any]) -> Any:
    """(rows,): travel, imperfection and sway together, in m. Eq. (5.28).

    It is infinite where the method does not apply, or the pier is near buckling.

    Args:
        forces: The six design forces of first order at the foot, each (rows,), in kN and kNm.
    """
    if not _has_nominal_stiffness(pier):
        return np.full(np.shape(forces[V]), math.inf)
    axis = "xy"[sway.axis]

    def given(value: Any, symbol: str, meaning: str, source: str, unit: str = "m") -> Any:
        return unless_zero(at.given(value, f"{symbol}_{axis}", meaning, unit, source=source))

    N = np.maximum(forces[V], _LEAST_FORCE)
    M_foot = forces[(MY, MX)[sway.axis]]
    height = at.given(pier.height, "h_p", "height of the pier", "m", source="pier.height")
    M_top = M_foot - unless_zero(forces[(HX, HY)[sway.axis]] * height)
    e_first_order = np.maximum(np.abs(M_foot), np.abs(M_top)) / N
    e_first_order = step(e_first_order, f"e_0_{axis}", "first-order eccentricity of the pier", "m")
    travel = given(sway.travel["ULS"], "e_t", "travel of the bearings", "the structural model")
    e_imperfection = max(sway.imperfection(FOOT), sway.imperfection(sway.buckling.critical))
    e_imperfection = given(e_imperfection, "e_i", "imperfection", "the pier, EN 1992-1-1 5.2")
    drift = given(sway.drift_lever(FOOT, "ULS"), "e_d", "drift of the pier", "the structural model")
    ratio = _load_over_buckling(sway, np.atleast_1d(N))
    ratio = given(ratio, "n_B", "axial force over the buckling load", _OF_BUCKLING, unit="")
    is_stable = ratio < NEAR_BUCKLING
    growth = _BETA * ratio / (1 - np.where(is_stable, ratio, NEAR_BUCKLING))
    e_sway = np.maximum(growth * (e_first_order + travel + e_imperfection), drift)
    meaning = "second-order deflection of the pier"
    e_sway = step(e_sway, f"e_2_{axis}", meaning, "m", clause="EN 1992-1-1 (5.28)")
    return np.where(is_stable, travel + e_imperfection + e_sway, math.inf)
