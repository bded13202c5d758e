"""The axial checks of piles: compression, tension, and the group as a block."""

import math
from functools import partial

import numpy as np

from loads.earth.actions import Combos
from models.checks import Check, worst_check, worst_first
from models.ground.approaches import INSTALLATIONS, PartialFactors
from models.tables import Array

from .pile_group import PileGroup
from .pile_resistance import Resistance
from .result import Row
from .sketch import Diagram

_HOLDING_WEIGHT = 0.9  # EN 1997-1:2004, Table A.15


def axial_checks(
    group: PileGroup, case: str, loads: Combos, N: Array, f: PartialFactors, short_term: bool
) -> tuple[Row, list[Check], Diagram]:
    """Each rake ends at its own depth. The values are of the one that governs compression."""
    rakes = np.array([abs(row.rake) for row in group.pile.rows] or [0.0] * group.pile.count)
    found = [
        _axial_at(group, rake, case, loads, N[:, rakes == rake], f, short_term)
        for rake in group.pile.upright
    ]
    checks: dict[str, Check] = {}
    for check in worst_first(check for _, own, _ in found for check in own):
        checks.setdefault(check.check, check)
    names = dict.fromkeys(check.check for _, own, _ in found for check in own)
    kept = [checks[name] for name in names]
    row, _, diagram = next(item for item in found if item[1][0] is kept[0])
    for values, own, _ in found:
        if "N_min" in values and own[1] in kept:
            row = row | {key: values[key] for key in ("N_min", "R_tension")}
    return row, kept, diagram


def _axial_at(
    group: PileGroup,
    rake: float,
    case: str,
    loads: Combos,
    N: Array,
    f: PartialFactors,
    short_term: bool,
) -> tuple[Row, list[Check], Diagram]:
    pile, kind = group.pile.upright[rake], INSTALLATIONS.index(group.pile.installation)
    surface = pile.perimeter / math.cos(math.radians(rake))  # Per metre of depth.
    # Only approach 3 factors the strength. Elsewhere that factor raises the drag, as an action.
    ground = Resistance(pile, group.soil, f if case == "DA3" else PartialFactors(), short_term)
    shaft = ground.along(drag=False)
    dragged = Resistance(pile, group.soil, PartialFactors(), short_term).along(drag=True)
    Rb = ground.base * pile.area
    Rs = shaft.force * surface
    drag = dragged.force * surface
    base, side = (pile.model_factor * factors[kind] for factors in (f.pile_base, f.pile_shaft))
    variable = loads.each(
        loads.factors @ loads.of("variable")[0],
        np.array([not s.name.startswith("permanent") for s in loads.choices], float),
    )
    added = f.G_ground * f.phi * drag * (pile.drag_with_variable | (variable == 0))
    check = partial(
        worst_check, case=lambda i: f"{case}, {loads.name(i)}", part=pile.name, unit="kN"
    )
    suffix = " undrained" * short_term
    checks = [
        check(
            N.max(axis=1) + added,
            Rb / base + Rs / side,
            check="compression" + suffix,
            clause="EN 1997-1 7.6.2",
        )
    ]
    row: Row = {
        "V": checks[0].demand,
        "stress_tip": float(group.soil.effective_stress(pile.tip)),
        "qb": ground.base,
    }
    row |= {"Rb": Rb, "Rs": Rs, "R": checks[0].capacity} | ({"drag": drag} if drag else {})
    if N.min() < 0:
        # In the ground the pile's weight is buoyant.
        lift = pile.area * float(np.ptp(group.soil.pore_pressure([pile.head_depth, pile.tip])))
        checks.append(
            check(
                lift - N.min(axis=1),
                Rs / (pile.model_factor * f.pile_tension),
                check="tension" + suffix,
                clause="EN 1997-1 7.6.3",
            )
        )
        row |= {"N_min": N.min(), "R_tension": checks[-1].capacity}
        if pile.count > 1 and (pull := pile.count * lift - loads.total("V")).max() > 0:
            weight, sides = ground.block_uplift()
            checks.append(
                check(
                    pull,
                    _HOLDING_WEIGHT * weight + sides / (pile.model_factor * f.pile_tension),
                    check="block uplift" + suffix,
                    clause="EN 1997-1 7.6.3.1",
                )
            )
    if whole := ground.block():
        total = loads.total("V") + pile.count * added
        checks.append(
            check(
                total,
                whole[0] / base + whole[1] / side,
                check="block failure",
                clause="EN 1997-1 7.6.2.1",
            )
        )
        row |= {"R_block": sum(whole), "efficiency": sum(whole) / (pile.count * (Rb + Rs))}
    z = np.linspace(max(pile.head_depth, 0), pile.tip - 1e-6, 200)
    return row, checks, Diagram("shaft friction [kPa]", z, {"": shaft.at(z) - dragged.at(z)})
