"""The deck in service: stresses, decompression and cracks, fatigue, and deflections."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from loads.combinations import Combination
from models.core.tables import Array, Mask, Table
from models.structure.articulation import DeckJoint

from ..design.decompression import required_force_combination
from ..design.layout import FACES
from ..design.result import DeckDesign
from .blocks import X_COLUMN, Block, Column, Heading, table
from .deck_plots import deck_figure
from .deck_rows import at_rows, checks_named, listed_rows

_CONCRETE = {
    "characteristic": "σ_c,char",
    "quasi_permanent": "σ_c,qp",
    "transfer": "σ_c at transfer",
}
_STEEL = {"bars": "σ_s", "tendons": "σ_p"}
_CONCRETE_CHECKS = ("concrete stress", "concrete stress at transfer", "decompression")
_STEEL_CHECKS = ("bar stress", "tendon stress", "crack width")
_ABBREVIATIONS = {"characteristic": "Char.", "frequent": "Freq.", "quasi_permanent": "Quasi-perm."}


def _with_utilisations(data: Table, figures: list[Column]) -> tuple[Table, list[Column], Mask]:
    """Each of these columns that the table has, followed by its utilisation; and the rows that
    fail. A crack that no steel holds fails with no figure."""
    data, columns = dict(data), list[Column]()
    fails = np.zeros(len(data["x"]), dtype=bool)
    for column in (column for column in figures if column[0] in data):
        columns.append(column)
        if (key := f"{column[0]}_utilisation") in data:
            utilisation: Array = np.asarray(data[key])
            fails |= utilisation > 1
            data[key] = np.where(np.isinf(utilisation), np.nan, np.maximum(utilisation, 0))
            columns.append((key, "Utilisation", "utilisation"))
    return data, columns, fails


def _uncracked(
    result: DeckDesign, shown: tuple[Combination, ...], joints: Sequence[DeckJoint]
) -> Iterator[Block]:
    names = [name.replace("_", "-") for name in shown]
    bounds = (
        ", with r_inf and r_sup on the prestress" if "tendons" in result.sections["service"] else ""
    )
    yield deck_figure(
        f"Stresses of the uncracked section{bounds}: {' and '.join(names)}.",
        *(partial(result.plot, combination=name) for name in shown),
        joints=joints,
        height=2,
    )
    data = result.sections["stresses"]
    columns: list[Column] = [
        (f"{key}_{face}_{end}", f"{_ABBREVIATIONS[key]} {face} {end}", 2)
        for key in shown
        for face in FACES
        for end in ("min", "max")
    ]
    yield at_rows(
        f"The least and the greatest stress of the uncracked section under the {names[0]} and the "
        f"{names[1]} combination, in MPa with compression positive. The checks follow.",
        data,
        listed_rows(result, "stresses", checks_named(result, _CONCRETE_CHECKS)),
        np.zeros(len(data["x"]), dtype=bool),
        *columns,
    )


def _concrete(result: DeckDesign) -> Block:
    figures: list[Column] = [(key, heading, 2) for key, heading in _CONCRETE.items()]
    data, columns, fails = _with_utilisations(result.sections["service"], figures)
    caption = "The concrete's greatest compression in MPa, on the cracked section if that is open."
    rows = listed_rows(result, "service", checks_named(result, _CONCRETE_CHECKS))
    if "decompression" in data and np.isfinite(data["decompression"]).any():
        # The check governs by its utilisation, which need not be where the tension is greatest.
        rows = sorted({*rows, int(np.nanargmax(data["decompression"]))})
        columns.append(("decompression", "Decompression σ_ct", 2))
        fails |= np.asarray(data["decompression"]) > 0
        combination = result.settings.decompression.replace("_", "-")
        stress = "fibre stress"
        if result.settings.decompression_at == "ducts":
            stress = "stress at the edge of the concrete round the ducts that must stay compressed,"
        caption += (
            f" σ_ct is the {stress} under the {combination} combination, with tension "
            "positive: its limit is zero."
        )
    return at_rows(caption, data, rows, fails, *columns)


def _steel(result: DeckDesign) -> Block:
    figures: list[Column] = [(key, heading, 0) for key, heading in _STEEL.items()]
    figures.append(("crack_width", "w_k [mm]", 3))
    data, columns, fails = _with_utilisations(result.sections["service"], figures)
    steel = "bars σ_s and tendons σ_p" if "tendons" in data else "bars σ_s"
    caption = f"The characteristic tension in the {steel} in MPa, and the crack width."
    rows = listed_rows(result, "service", checks_named(result, _STEEL_CHECKS))
    return at_rows(caption, data, rows, fails, *columns)


def _required_prestress(result: DeckDesign) -> Block:
    forces = zip(result.decompression["mean_force"], result.decompression["provided"], strict=True)
    falls_short = [needed is not None and needed > provided for needed, provided in forces]
    is_checked = result.settings.decompression != "none"
    combination = required_force_combination(result.settings).replace("_", "-")
    return table(
        f"The force P_req that each tendon needs for decompression under the {combination} "
        "combination, the others being as they are. Its mean value is P_req/r_inf."
        + ("" if is_checked else " Decompression is not required of this deck."),
        result.decompression,
        ("tendon", "Tendon", None),
        X_COLUMN,
        ("face", "Tension face", None),
        ("M_loads", "M of the loads [kNm]", 0),
        ("m_unit", "M_P/P [m]", 3),
        ("force", "P_req [kN]", 0),
        ("mean_force", "P_m,req [kN]", 0),
        ("provided", "P_m provided [kN]", 0),
        failed=[is_checked and short for short in falls_short],
    )


def serviceability(result: DeckDesign, joints: Sequence[DeckJoint] = ()) -> Iterator[Block]:
    yield Heading("Stresses and cracks in service")
    is_lasting = result.settings.decompression == "quasi_permanent"
    yield from _uncracked(
        result, ("characteristic", "quasi_permanent" if is_lasting else "frequent"), joints
    )
    yield _concrete(result)
    if checks_named(result, _STEEL_CHECKS):
        yield _steel(result)
    if result.decompression["x"]:
        yield _required_prestress(result)


def fatigue(result: DeckDesign) -> Iterator[Block]:
    yield Heading("Fatigue")
    figures: list[Column] = [("M_min", "M_min", 0), ("M_max", "M_max", 0)]
    if "tendons" in result.sections["service"]:
        figures += [("eta", "η", 2), ("bars", "Δσ_s", 1), ("tendons", "Δσ_p", 1)]
        caption = "bars Δσ_s, with their bond factor η, and tendons Δσ_p"
    else:
        figures.append(("bars", "Δσ_s", 1))
        caption = "bars Δσ_s"
    caption = (
        f"The moments of the fatigue load in kNm, and the stress ranges in MPa of the {caption}."
    )
    caption += (
        " The moments include any transverse distribution factor, and on a road the factor on the "
        "axles of EN 1992-2, NN.2.1(101)."
    )
    if factor := result.settings.fatigue_lambda:
        caption += f" The utilisations include λ_s = {factor:g}."
    data, columns, fails = _with_utilisations(result.sections["fatigue"], figures)
    checks = checks_named(result, ("fatigue of bars", "fatigue of tendons"))
    yield at_rows(caption, data, listed_rows(result, "fatigue", checks), fails, *columns)


def deflections(result: DeckDesign, joints: Sequence[DeckJoint] = ()) -> Iterator[Block]:
    yield Heading("Deflections")
    creep = f", and φ = {result.creep_coefficient:.2f}" if result.creep_coefficient else ""
    caption = f"Deflections with uncracked sections{creep}. Precamber mirrors the long-term line."
    yield deck_figure(caption, partial(result.plot, view="deflections"), joints=joints, height=2.1)
    headings = {
        "weight": "Self-weight",
        "finishes": "Superimposed dead load",
        "prestress": "Initial prestress",
        "long_term": "Long-term",
        "long_term_from_chord": "Long-term, from the chord",
        "traffic_from_chord": "Traffic, from the chord",
    }
    data = result.sections["deflections"]
    figures: list[Column] = [
        (key, words, "mm") for key, words in headings.items() if np.any(data[key])
    ]
    data, columns, fails = _with_utilisations(data, figures)
    checks = checks_named(result, ("deflection", "traffic deflection"))
    yield at_rows(
        "Deflections in mm, upward positive, with the nominal permanent loads. Those from the "
        "chord between the bearings, or from the root of a cantilever, are checked. Of the "
        "long-term ones, they alone have the pressure of any backfill.",
        data,
        listed_rows(result, "deflections", checks),
        fails,
        *columns,
    )
