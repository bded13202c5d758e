"""What the working shows of piles that find no lateral equilibrium. EN 1997-1:2004, 7.7."""

import numpy as np

from loads.earth.actions import Combos
from loads.earth.combination import Combination
from loads.earth.factors import given_factors
from models.core.working import Place
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.winkler import Layers

from .given import given_pile
from .group import PileGroup, swaying_load
from .rows import layout_of_rows


def without_equilibrium(
    at: Place,
    *,
    group: PileGroup,
    case: str,
    loads: Combos,
    factors: PartialFactors,
    buckled_on: Layers | None,
) -> list[object]:
    """The loads of the combination that pushes hardest, and what should have held them.

    Args:
        buckled_on: The springs on which the piles buckle, if they do. The combination is then the
            heaviest, and their buckling load is shown.
    """
    pile = given_pile(at, group.pile)
    if buckled_on is not None:
        size = loads.total("V")
    else:
        size = np.hypot(loads.total("Hx"), loads.total("Hy"))
        size = size if size.any() else np.hypot(loads.total("Mx"), loads.total("My"))
    worst = Combination(Place((int(size.argmax()),)), loads, given_factors(at, factors, case))
    if buckled_on is None:
        forces = [worst.total(key) for key in ("V", "Hx", "Hy", "Mx", "My", "Mz")]
        holding = layout_of_rows(pile) if pile.rows else [pile.count, *group.lateral_inputs(at)]
        return [*forces, *holding]
    N = swaying_load(pile, worst.total("V"))
    critical = at.given(
        group.buckling_load(buckled_on, float(N)),
        "N_cr",
        "buckling load of one pile, which that force exceeds",
        "kN",
        source=group.lateral_analysis(buckled_on),
        after=group.lateral_inputs(at, buckled_on),
    )
    return [N, critical]
