"""Chapters on the checks of the deck, along it and across the box."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from loads.combinations import Combination
from models.core.tables import Table, with_gaps

from ..design.result import DeckDesign
from ..transverse.result import TransverseForces
from .blocks import X_COLUMN, Block, Text, figure, some_rows, table


def _key_rows(x: Any) -> list[int]:
    """Both sides of each support, and the stations nearest to the quarter points."""
    x = np.asarray(x)
    twins = np.flatnonzero(np.diff(x) == 0)
    rows = {*twins[1:], *(twins[:-1] + 1)}
    for start, end in zip(x[twins], x[twins][1:], strict=False):
        points = (0.25, 0.5, 0.75) if len(twins) < 9 else (0.5,)
        rows |= {int(np.abs(x - start - t * (end - start)).argmin()) for t in points}
    return sorted(rows)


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


def design(result: DeckDesign) -> Iterator[Block]:
    tables = {name: with_gaps(data) for name, data in result.tables.items()}
    rows = _key_rows(tables["stresses"]["x"])
    second = result.settings.decompression
    shown: tuple[Combination, ...] = (
        "characteristic",
        "quasi_permanent" if second == "quasi_permanent" else "frequent",
    )
    yield figure(
        "Stresses of the uncracked section, with both bounds of any prestress: "
        f"{' and '.join(shown).replace('_', '-')}.",
        *(partial(result.plot, combination=name) for name in shown),
        height=2,
    )
    if result.decompression["x"]:
        yield table(
            "The force that each tendon needs for decompression, the others being as they are.",
            result.decompression,
            ("tendon", "Tendon", None),
            X_COLUMN,
            ("face", "Face", None),
            ("M_loads", "M of the loads [kNm]", 0),
            ("m_unit", "M of a unit force [m]", 3),
            ("force", "Must act [kN]", 0),
            ("mean_force", "As a mean [kN]", 0),
            ("provided", "Provided [kN]", 0),
        )
    if "resistance" in tables:
        caption = "Ultimate limit state. Moments are shifted, and leave out the primary prestress."
        yield figure(
            caption, *(partial(result.plot, view=v) for v in ("bending", "shear")), height=2
        )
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
            f"{part}_{kind}"
            for part in ("top", "bottom", "links")
            for kind in ("required", "minimum")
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
    if "fatigue" in tables:
        yield table(
            "Fatigue: moments in kNm, and stress ranges in MPa before the factor λ. "
            "That of the bars includes their bond factor η.",
            some_rows(tables["fatigue"], rows),
            X_COLUMN,
            ("M_min", "M min", 0),
            ("M_max", "M max", 0),
            ("eta", "η", 2),
            ("bars", "Bars", 1),
            ("tendons", "Tendons", 1),
        )
    creep = f", and φ = {result.creep_coefficient:.2f}" if result.creep_coefficient else ""
    caption = f"Deflections with uncracked sections{creep}. Precamber mirrors the long-term line."
    yield figure(caption, partial(result.plot, view="deflections"), height=2.1)


def transverse(sections: tuple[TransverseForces, ...]) -> Iterator[Block]:
    yield Text(
        "A shell model under weight, finishes and wheels. A positive moment stretches "
        "the underside "
        "of a slab, or the +y face of a web, and N is compression. The links for shear and torsion "
        "come on top of these bars."
    )
    for section in sections:
        yield figure(
            f"Design moments at x = {section.x:g} m, on the stretched side, from "
            f"{section.elements} elements. Under its weight the shell moves "
            f"{1000 * section.shell_deflection:.1f} mm there, and a beam "
            f"without shear deformation {1000 * section.beam_deflection:.1f} mm.",
            section.plot,
            height=2.6,
        )
        data = section.points
        wall, rows = np.array(data["wall"]), set[int]()
        for on_wall in (np.flatnonzero(wall == name) for name in set(wall)):
            high, low = (
                np.pad(s * data[key][on_wall], 1)
                for key, s in (("M_max_ULS", 1), ("M_min_ULS", -1))
            )
            for M in (high, low):
                rows |= set(
                    on_wall[(M[1:-1] >= np.maximum(M[:-2], M[2:])) & (M[1:-1] > 0.2 * M.max())]
                )
        yield table(
            f"The peaks at x = {section.x:g} m, per metre: design forces in kNm and kN, "
            "bars in cm².",
            some_rows(with_gaps(data), sorted(rows)),
            ("wall", "Wall", None),
            ("y", "y", 2),
            ("z", "z", 2),
            ("thickness", "t", 2),
            ("M_max_ULS", "M max", 0),
            ("N_at_max_ULS", "with N", 0),
            ("M_min_ULS", "M min", 0),
            ("N_at_min_ULS", "with N", 0),
            ("bars_positive", "Bars +", "cm2"),
            ("bars_negative", "Bars −", "cm2"),
            ("bars_minimum", "Minimum", "cm2"),
        )
