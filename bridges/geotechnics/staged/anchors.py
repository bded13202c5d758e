"""The checks of a staged wall's anchors: those with an `area`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.working import EVERYWHERE, Place, renamed
from models.core.working.scalars import cos, radians

from ..earthquake import AnchorShaking
from ..embedded.anchor_checks import PlacedAnchor
from ..embedded.anchor_inputs import Anchor
from .cases import DesignForces
from .inputs import StagedAnchor, StagedWall

_TABLE = "staged_walls.anchors"
_SHARED_KEYS = (
    *("name", "depth", "inclination", "spacing", "free_length", "bond_length"),
    *("count", "area", "fpk", "fp01k", "bore", "skin_friction"),
)


def _placed(anchor: StagedAnchor, wall: StagedWall, code: Eurocode) -> PlacedAnchor:
    """With no forces yet. The keys that the file left out stay marked as defaults."""
    keys = {key: getattr(anchor, key) for key in _SHARED_KEYS if getattr(anchor, key) is not None}
    row = Anchor(**keys, soil=wall.soil, force=0, toe_depth=wall.length)
    return PlacedAnchor(
        anchor=Anchor.model_construct(anchor.model_fields_set & set(keys), **dict(row)),
        code=code,
        soil=wall.soil,
        head=anchor.depth,
        toe=wall.length,
        wall=None,
        forces={},
        table=_TABLE,
        sources={"soil": "staged_walls.soil", "toe_depth": f"staged_walls.length of {wall.name}"},
    )


def _horizontal(at: Place, _case: str, *, anchor: StagedAnchor, forces: DesignForces) -> float:
    """The design force in kN/m."""
    row = at.inputs(anchor, _TABLE)
    dip = renamed(row.inclination, *Anchor.notation["inclination"], "°")
    return forces.in_anchor(at, anchor.name) * cos(radians(dip)) / row.spacing


def anchor_resistance_checks(forces: DesignForces) -> Iterator[Check]:
    """The tendons and the pull-out, in one case."""
    wall, code, case = forces.situation.wall, forces.situation.code, forces.situation.case
    for anchor in (anchor for anchor in wall.anchors if anchor.area):
        horizontal = partial(_horizontal, anchor=anchor, forces=forces)
        loaded = replace(
            _placed(anchor, wall, code),
            forces={case: horizontal(EVERYWHERE, case), "characteristic": None},
            force_working=horizontal,
        )
        for check in loaded.resistance_checks(case):
            yield replace(check, part=f"{wall.name}, {anchor.name}")


def anchor_layout_checks(
    wall: StagedWall, code: Eurocode, shaking: AnchorShaking
) -> Iterator[Check]:
    """Free length and detailing. They need no force, so a wall that collapses has them too."""
    for anchor in (anchor for anchor in wall.anchors if anchor.area):
        placed = _placed(anchor, wall, code)
        seismic = placed.seismic_checks(shaking) if shaking else ()
        for check in (*placed.detailing_checks(), *seismic):
            yield replace(check, part=f"{wall.name}, {anchor.name}")
