"""The checks of a staged wall and its anchors."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.tables import Table, with_gaps
from models.core.working import EVERYWHERE, Place, renamed
from models.core.working.scalars import cos, radians

from ..earthquake import AnchorShaking
from ..embedded.anchors import Anchor, anchor_design
from ..result import Row, table_of
from ..sketch import Diagram
from .cases import DesignForces, design_cases
from .grout_checks import GroutChecks
from .inputs import StagedAnchor, StagedWall
from .springs import StagedRun

_ANCHORS = "staged_walls.anchors"
_ANCHOR_KEYS = (
    *("name", "depth", "inclination", "spacing", "free_length", "bond_length"),
    *("count", "area", "fpk", "fp01k", "bore", "skin_friction"),
)


def _anchor_checks(
    anchor: StagedAnchor, forces: DesignForces, shaking: AnchorShaking
) -> Iterator[Check]:
    wall, code, case = forces.situation.wall, forces.situation.code, forces.situation.case

    def horizontal(at: Place, _: str = case) -> float:
        """In kN/m."""
        row = at.inputs(anchor, _ANCHORS)
        dip = renamed(row.inclination, *Anchor.notation["inclination"], "°")
        return forces.in_anchor(at, anchor.name) * cos(radians(dip)) / row.spacing

    force = horizontal(EVERYWHERE)
    designed = Anchor(
        **{key: getattr(anchor, key) for key in _ANCHOR_KEYS if getattr(anchor, key) is not None},
        soil=wall.soil,
        force=force,
        seismic_force=force if case == "seismic" else None,
        toe_depth=wall.length,
    )
    result = anchor_design(
        designed,
        eurocode=code.replace(design_approaches=["DA1"]),
        shaking=shaking,
        force_working=horizontal,
        table=_ANCHORS,
        sources={"soil": "staged_walls.soil", "toe_depth": f"staged_walls.length of {wall.name}"},
    )
    # The detailing is the same in each case.
    cases = (case, "detailing") if case == "DA1-1" else (case,)
    part = f"{wall.name}, {anchor.name}"
    yield from (replace(check, part=part) for check in result.checks if check.case in cases)


def staged_design(
    wall: StagedWall,
    code: Eurocode,
    run: StagedRun,
    shaken: StagedRun | None,
    shaking: AnchorShaking,
) -> tuple[list[Check], dict[str, Table], list[Diagram]]:
    """The checks, tables and diagrams. `shaken` is the run that ends in the earthquake."""
    section = wall.section(code.gamma_s)
    checks = list[Check]()
    tables = dict[str, Table]()
    diagrams = list[Diagram]()
    N_Rd, M_Rd = section.interaction()
    governing = list[Row]()
    uses, points = dict[str, ArrayLike](), {}
    for forces in design_cases(wall, code, run, shaken, shaking.own or shaking.bridge):
        if isinstance(forces, Check):
            checks.append(forces)
            continue
        case, grout = forces.situation.case, GroutChecks(forces, section)
        for check, row in grout.governing():
            checks.append(check)
            governing.append(row)
        for anchor in wall.anchors:
            checks += _anchor_checks(anchor, forces, shaking) if anchor.area else ()
        points[case] = [grout.force(EVERYWHERE, key).ravel() for key in "NM"]
        table = grout.table()
        tables[f"design_{case}"] = with_gaps(table)
        uses |= {
            f"{key}, {case}": np.minimum(np.nan_to_num(table[key], nan=3), 3)
            for key in ("bending", "shear")
        }
    if uses:
        tables["governing_sections"] = table_of(governing)
        diagrams.append(Diagram("utilisation, up to 3", run.z, dict(uses)))
        N, M = np.hstack(list(points.values()))
        diagrams.append(
            Diagram(
                "M of a column [kNm]",
                N_Rd,
                {"resistance": M_Rd},
                "N [kN]",
                (N[:: len(N) // 400 + 1], M[:: len(N) // 400 + 1]),
            )
        )
    return checks, tables | {"interaction": {"N_Rd": N_Rd, "M_Rd": M_Rd}}, diagrams
