"""The deck at the ultimate limit state: bending, shear and torsion, and the steel that it needs."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from models.core.tables import Table, with_gaps

from ..design.result import DeckDesign
from .blocks import X_COLUMN, Block, figure, some_rows, table
from .deck_rows import key_rows


def _truss_table(subject: str, data: Table, rows: list[int]) -> Block:
    """At these rows, and where the struts and the links are used most."""
    V_Ed, V_Rd, struts = (
        np.array(data[key], dtype=float) for key in ("V_Ed_web", "V_Rd", "struts")
    )
    worst = (int(np.nan_to_num(use).argmax()) for use in (V_Ed / np.maximum(V_Rd, 1e-9), struts))
    has_axial_force = any(data["N_Ed_min"]) or any(data["N_Ed_max"])
    axial = [("N_Ed_min", "NEd,min", 0)] if has_axial_force else []
    return table(
        f"{subject}: ultimate limit state, in kN, kNm and m. bw is net of the ducts.",
        some_rows(data, sorted({*rows, *worst})),
        X_COLUMN,
        ("V_Ed", "VEd", 0),
        ("V_Ed_web", "VEd,web", 0),
        ("T_Ed", "TEd", 0),
        *axial,
        ("bw", "bw", 3),
        ("z", "z", 3),
        ("cot_theta", "cot θ", 2),
        ("V_Rd_c", "VRd,c", 0),
        ("V_Rd", "VRd", 0),
        ("V_Rd_max", "VRd,max", 0),
        ("T_Rd_max", "TRd,max", 0),
        ("struts", "Struts", 2),
    )


def _axial_force(result: DeckDesign, resistance: Table) -> Iterator[Block]:
    yield figure(
        "Axial force at the ultimate limit state, with the secondary force of prestress.",
        partial(result.plot, view="axial"),
        height=2,
    )
    yield table(
        "Bending with the least favourable axial force that goes with the moment, in kNm and kN. "
        "Compression is positive.",
        resistance,
        X_COLUMN,
        ("M_Ed_bottom", "MEd, sagging", 0),
        ("N_Ed_bottom", "with NEd", 0),
        ("M_Rd_bottom", "MRd", 0),
        ("M_Ed_top", "MEd, hogging", 0),
        ("N_Ed_top", "with NEd", 0),
        ("M_Rd_top", "MRd", 0),
    )


def ultimate_limit_state(result: DeckDesign) -> Iterator[Block]:
    tables = {name: with_gaps(data) for name, data in result.tables.items()}
    rows = key_rows(tables["stresses"]["x"])
    caption = "Ultimate limit state. Moments are shifted, and leave out the primary prestress."
    yield figure(caption, *(partial(result.plot, view=v) for v in ("bending", "shear")), height=2)
    if result.has_axial_force:
        yield from _axial_force(result, some_rows(tables["resistance"], rows))
    yield _truss_table("Shear and torsion of the finished bridge", tables["resistance"], rows)
    if "launch_resistance" in tables:
        caption = "The launch, with open ducts and the concrete's strength at that time"
        yield _truss_table(caption, tables["launch_resistance"], rows)
    plots = (partial(result.plot, view=v) for v in ("bars", "links"))
    yield figure(
        "Reinforcement beside the tendons, for the finished bridge and any launch.",
        *plots,
        height=2,
    )
    keys = [
        f"{part}_{kind}" for part in ("top", "bottom", "links") for kind in ("required", "minimum")
    ]
    yield table(
        "Reinforcement in cm², and links in cm²/m over all webs. A dash: bars cannot do it.",
        some_rows(tables["reinforcement"], rows),
        X_COLUMN,
        *(
            (key, key.replace("_", " ").capitalize(), "cm2")
            for key in [*keys, "torsion_bars_required"]
        ),
    )
