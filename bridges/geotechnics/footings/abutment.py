"""An abutment on a footing: a cantilever wall, with the settlement and tilt of a footing."""

from dataclasses import replace

from loads.earth.coefficients import NoEquilibrium
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Unchecked

from ..abutments.loads import on_whole_wall
from ..base.checks import BaseChecks
from ..base.lower_ground import lower_ground_unchecked
from ..bridge_loads.from_deck import DeckLoads
from ..result import GroundResult
from ..retaining.design import retaining_wall_design, with_traffic_on_fill
from ..retaining.loads import WallCase
from .inputs import Footing
from .service import in_service, lifting_unchecked, movements_unchecked, service_warnings


def abutment_on_footing(
    footing: Footing, *, code: Eurocode, deck: DeckLoads | None, quake: Quake | None
) -> GroundResult:
    """The ultimate checks are those of a retaining wall, per metre of its length.

    Args:
        quake: The bridge's ag·S/g.
    """
    wall = footing.wall
    assert wall is not None
    result = retaining_wall_design(wall, eurocode=code, deck=deck, quake=quake)
    wall, _ = with_traffic_on_fill(wall, deck)
    unfactored = code.partial_factors("characteristic")
    try:
        per_metre = WallCase(wall, "characteristic", unfactored, deck).in_both_terms(None)
    except NoEquilibrium:  # The wall has failed for that.
        return result
    loads = on_whole_wall(per_metre, length=footing.sizes[1])
    characteristic = BaseChecks(footing.name, "characteristic", footing.base(), loads, unfactored)
    row, service = in_service(footing, characteristic)
    unchecked = [
        *lower_ground_unchecked(footing.name, footing.soil, footing.depth),
        *movements_unchecked(footing, row, tipped=True),
        *lifting_unchecked(footing, characteristic),
        Unchecked(
            part=footing.name,
            limit_state="settlement under the embankment",
            reason="Its settlement and tilt are those of the loads on the footing. The embankment "
            "behind its heel settles it further, and tilts it backwards.",
        ),
    ]
    warnings = [*service_warnings(footing, row), *(item.reason for item in unchecked)]
    if deck:
        warnings += deck.settlement_warnings(service)
    return replace(
        result,
        rows=[*result.rows, row],
        checks=[*result.checks, *service],
        warnings=list(dict.fromkeys([*result.warnings, *warnings])),
        unchecked=[*result.unchecked, *unchecked],
        whole=("characteristic",),
    )
