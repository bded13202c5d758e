"""A footing that the water lifts: the limit state UPL."""

from collections.abc import Iterator

from loads.earth.actions import Combos
from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.working import EVERYWHERE, Place

from ..base.shape import Base
from ..base.uplift import uplift_check
from .inputs import Footing


def uplift(footing: Footing, base: Base, equilibrium: Combos, *, code: Eurocode) -> Iterator[Check]:
    """The deck's loads are the choices of `equilibrium`, the combinations of EQU."""

    def forces(at: Place) -> tuple[float, float]:
        shown, shown_base = footing.given(at), base.given(at)
        on_top, under = shown.water_forces(shown_base)
        return under - on_top, shown.shaken(shown_base).weight

    water, weight = forces(EVERYWHERE)
    return uplift_check(
        footing.name,
        factors=code.partial_factors("UPL"),
        water=water,
        weight=weight,
        working=forces,
        loads=footing.loads,
        deck=equilibrium.choices,
        per_metre=base.per_metre,
    )
