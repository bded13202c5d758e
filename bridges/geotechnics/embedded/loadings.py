"""The ways in which one case can load an embedded wall."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode

from ..earthquake import shaking_of
from .inputs import EmbeddedWall
from .pressures import Loading
from .seepage import may_be_sealed

SEALED = "sealed by clay"
SHORTEST = ", shortest"


def loadings(
    wall: EmbeddedWall, code: Eurocode, case: str, short_term: bool, quake: Quake | None
) -> Iterator[tuple[str, Loading]]:
    """Each with its name. The first has the surcharge, and the vertical inertia downwards.

    Without the surcharge the cracks are deeper, and their water may push harder. Where clay seals
    the way round the toe, the pervious ground keeps its head.
    """
    f = code.partial_factors(case)
    first = Loading(wall=wall, case=case, f=f, short_term=short_term, quake=quake)
    cracks = wall.crack_water and any(s.c or s.cu for _, s in wall.soil.between(0, wall.deepest))
    layered = "seepage" not in wall.model_fields_set and may_be_sealed(wall, wall.deepest)
    for sealed, surcharged, up in product(
        (False, True) if layered else (False,),
        (True, False) if first.surcharge and cracks else (True,),
        (False, True) if quake and quake.kv else (False,),
    ):
        marks = {"undrained": short_term, "no surcharge": not surcharged, "upwards": up}
        marks[SEALED] = sealed
        name = ", ".join([case, *(mark for mark, holds in marks.items() if holds)])
        yield name, replace(first, surcharged=surcharged, up=up, sealed=sealed)


def loading_named(name: str, wall: EmbeddedWall, code: Eurocode, quake: Quake | None) -> Loading:
    """That of a row of the finished wall's result. `quake` holds the bridge's ag·S/g."""
    case, *marks = name.split(", ")
    shaking = shaking_of(wall.seismic, quake) if case == "seismic" else None
    ways = loadings(wall, code, case, "undrained" in marks, shaking.wall if shaking else None)
    return dict(ways)[name.removesuffix(SHORTEST)]
