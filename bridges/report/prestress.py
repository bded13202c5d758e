"""The chapter on the tendons."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from models.core.tables import from_rows

from ..prestress.analysis import Prestress
from .blocks import X_COLUMN, Block, figure, table


def prestress(result: Prestress, data: dict[str, Any]) -> Iterator[Block]:
    creep, sections = (
        result.creep,
        [s for s, _ in result.stations.sections if result.creep.h0(s) > 0],
    )
    plots = (partial(result.plot, quantity=q) for q in ("P", "M"))
    yield figure(
        "Force of each group (dashed: at transfer), and the final moments.", *plots, height=2.1
    )
    rows = [
        {
            "name": g.tendon.name,
            "count": g.tendon.count,
            "area": 1e4 * g.tendon.total_area,
            "stretch": g.stretch,
        }
        | {"jack": g.friction.max() if g.stretch else None}
        | {
            key: float(np.trapezoid(getattr(g, key), g.x) / np.ptp(g.x))
            for key in ("friction", "draw_in", "initial", "final")
        }
        for g in result.groups
    ]
    yield table(
        "The force of each group at the jack, and its mean along the tendon after each "
        "loss, in kN.",
        from_rows(rows),
        ("name", "Tendon", None),
        ("count", "No.", 0),
        ("area", "Ap [cm²]", 1),
        ("jack", "Jack", 0),
        ("friction", "Friction", 0),
        ("draw_in", "Draw-in", 0),
        ("initial", "Shortening", 0),
        ("final", "Long term", 0),
        ("stretch", "Stretch [mm]", "mm"),
    )
    if sections:
        ageing = [
            {
                "name": s.name,
                "h0": creep.h0(s),
                "phi": creep.coefficient(s),
                "eps": creep.shrinkage(s),
            }
            for s in sections
        ]
        yield table(
            "Final creep and shrinkage, EN 1992-1-1 Annex B.",
            from_rows(ageing),
            ("name", "Section", None),
            ("h0", "h0 [mm]", "mm"),
            ("phi", "φ", 2),
            ("eps", "εcs", ".2e"),
        )
    for tendon in data["tendons"]:
        if any(abs(force) > 1 for force in tendon["equivalent_loads"]["force"]):
            yield table(
                f'Equivalent loads of "{tendon["name"]}" under the final force, upward positive. '
                "They are checked to be in equilibrium.",
                tendon["equivalent_loads"],
                ("kind", "Kind", None),
                ("start", "From [m]", 2),
                ("end", "To [m]", 2),
                ("q_start", "q from [kN/m]", 0),
                ("q_end", "q to [kN/m]", 0),
                ("force", "Resultant [kN]", 0),
                ("moment", "Moment about its start [kNm]", 0),
            )
    if any(data["moments"]["N_secondary"]):
        yield figure(
            "The final axial force, and the part of it that the supports cause.",
            partial(result.plot, quantity="N"),
            height=2,
        )
    supports, moments = data["supports"], data["moments"]
    # The first and the last row lie outside the deck, and a frame has a moment just inside.
    secondary = np.interp(supports["x"], moments["x"][1:-1], moments["secondary"][1:-1])
    yield table(
        "Secondary effects at the supports.",
        supports | {"M": secondary},
        X_COLUMN,
        ("M", "M [kNm]", 0),
        ("R", "R [kN]", 0),
        ("R_initial", "R at transfer [kN]", 0),
    )
