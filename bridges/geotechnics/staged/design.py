"""The checks of a staged wall and its anchors."""

import numpy as np
from numpy.typing import ArrayLike

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.tables import Table, with_gaps
from models.core.working import EVERYWHERE

from ..result import Row, table_of
from ..sketch import Diagram
from .anchors import anchor_resistance_checks
from .cases import design_cases
from .grout_checks import GroutChecks
from .inputs import StagedWall
from .springs import StagedRun


def staged_design(
    wall: StagedWall,
    code: Eurocode,
    run: StagedRun,
    shaken: StagedRun | None,
    quake: Quake | None,
) -> tuple[list[Check], dict[str, Table], list[Diagram]]:
    """The checks, tables and diagrams. `shaken` is the run that ends in the earthquake."""
    section = wall.section(code.gamma_s)
    checks = list[Check]()
    tables = dict[str, Table]()
    diagrams = list[Diagram]()
    N_Rd, M_Rd = section.interaction()
    governing = list[Row]()
    uses, points = dict[str, ArrayLike](), {}
    for forces in design_cases(wall, code, run, shaken, quake):
        if isinstance(forces, Check):
            checks.append(forces)
            continue
        case, grout = forces.situation.case, GroutChecks(forces, section)
        for check, row in grout.governing():
            checks.append(check)
            governing.append(row)
        checks += anchor_resistance_checks(forces)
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
