"""The chapter on the design of the piers."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from models.core.checks import Check, worst_first
from models.core.tables import Table, from_rows
from seismic.design.result import PierDesign

from ..output.formatting import utilisation_text
from .blocks import Block, Column, Text, figure, some_rows, table

_PIER: tuple[Column, ...] = (("name", "Pier", None), ("direction", "Direction", None))
_SECTION: tuple[Column, ...] = (("part", "Section", None), ("direction", "Direction", None))
_WAYS = {"longitudinal": "along", "transverse": "across"}
_SHEAR = (
    ("V_C", "V_C", 0),
    ("V_resultant", "Resultant", 0),
    ("gamma_Bd", "γ_Bd", 2),
    ("V_Rd_c", "V_Rd,c", 0),
    ("V_Rd_s", "V_Rd,s", 0),
    ("V_Rd_max", "V_Rd,max", 0),
    ("utilisation", "Utilisation", 2),
)


def _shear_table(caption: str, rows: Table, *columns: Column) -> Block:
    """These columns, then the design shear, its resistances and the greatest utilisation."""
    links_or_concrete = np.maximum(rows["V_Rd_c"], rows["V_Rd_s"])
    resistances = np.minimum(links_or_concrete, rows["V_Rd_max"])
    demands = [max(V, both or 0) for V, both in zip(rows["V_C"], rows["V_resultant"], strict=True)]
    pairs = list(zip(demands, resistances, strict=True))
    utilisations = [utilisation_text(V / V_Rd if V_Rd > 0 else math.inf) for V, V_Rd in pairs]
    return table(
        caption,
        _worded(rows) | {"utilisation": utilisations},
        *_PIER,
        *columns,
        *_SHEAR,
        failed=[bool(V_Rd < V) for V, V_Rd in pairs],
    )


def _worded(data: Table) -> Table:
    """With short words for the directions, so that the tables fit a page."""
    keys = {"direction", "leading"} & data.keys()
    return data | {
        key: [_WAYS.get(direction, direction) for direction in data[key]] for key in keys
    }


def _shown_sections(result: PierDesign, checks: list[Check]) -> Table:
    """The rows of the most used section of each pier, and of all that fail."""
    pier_of = dict(zip(result.bending["part"], result.bending["name"], strict=True))
    most_used = {pier_of[check.part]: check.part for check in reversed(checks)}
    parts = {*most_used.values(), *(check.part for check in checks if not check.passed)}
    rows = [i for i, part in enumerate(result.bending["part"]) if part in parts]
    return _worded(some_rows(result.bending, rows))


def _bending(result: PierDesign, *, second_order: bool) -> Iterator[Block]:
    checks = worst_first(check for check in result.checks if check.check == "biaxial bending")
    diagrams = {diagram.part: diagram for diagram in result.diagrams}
    yield figure(
        "The most utilised sections: the design moments of the governing case, and the interaction "
        "curve at its axial force. A point outside the curve fails.",
        *(diagrams[check.part].plot for check in checks[:2]),
        columns=2,
    )
    yield Text(
        "In each direction M = M_G + M_E + M_drag + ΔM. M_G is permanent, M_E is 100 % of the "
        "leading component of the earthquake with 30 % of the others, M_drag comes from sliding "
        "or flexible bearings, and ΔM is the second-order moment. M_Ed is the resultant of the two "
        "directions, and M_Rd the resistance at the same axial force and the same ratio of the "
        "two moments. `pier_design_bending.csv` has every section."
    )
    sections = _shown_sections(result, checks)
    failing = {check.part for check in checks if not check.passed}
    utilisations = {check.part: utilisation_text(check.utilisation) for check in checks}
    failed = [part in failing for part in sections["part"]]
    yield table(
        "Biaxial bending of one column in kN and kNm: the worst case of each pier, and of each "
        "section that fails.",
        sections | {"utilisation": [utilisations[part] for part in sections["part"]]},
        *_SECTION,
        ("leading", "Leading", None),
        ("N", "N_Ed", 0),
        ("M_permanent", "M_G", 0),
        ("M_seismic", "M_E", 0),
        ("M_drag", "M_drag", 0),
        ("M_second_order", "ΔM", 0),
        ("M_total", "M", 0),
        ("M_resultant", "M_Ed", 0),
        ("M_Rd", "M_Rd", 0),
        ("utilisation", "Utilisation", 2),
        failed=failed,
    )
    if not second_order:
        yield Text("ΔM is left out, since seismic.second_order is false.")
        return
    yield table(
        "Their second-order moments, ΔM = N·(k_II·d_Ed + e). N is no less than the permanent "
        "force. d_Ed is the design displacement within the shear span, and e comes from the travel "
        "and the friction of the bearings, and from the roll of the deck. Unless it is given, k_II "
        "is the greater of (1 + q)/2 and 1/(1 − N/N_cr). From N/N_cr = 1 on the pier buckles, and "
        "M_Rd is 0.",
        sections,
        *_SECTION,
        ("N_second_order", "N [kN]", 0),
        ("N_over_N_cr", "N/N_cr", 3),
        ("second_order_factor", "k_II", 3),
        ("d_Ed", "d_Ed [mm]", "mm"),
        ("eccentricity", "e [mm]", "mm"),
        ("M_second_order", "ΔM [kNm]", 0),
    )


def _capacity_design(result: PierDesign) -> Iterator[Block]:
    rows = _worded(result.piers)
    yield table(
        "Capacity design at the base of one column, in kNm and m. These are no checks of bending. "
        "M_0 is the overstrength moment, L_h the length to be detailed as a hinge, and M_C the "
        "capacity design moment at its end. The foundation takes the seismic moment times k_C, "
        "which is q or, for a ductile pier, M_0/M_E if that is less; M_drag; and M_add, which "
        "brings it up to the moment for which the pier is checked.",
        rows,
        *_PIER,
        ("eta_k", "η_k", 3),
        ("shear_span", "L_s", 2),
        ("q_allowed", "q_max", 2),
        ("M_0", "M_0", 0),
        ("detailed_length", "L_h", 2),
        ("M_above", "M_C at L_h", 0),
        ("capacity_factor", "k_C", 2),
        ("M_foundation_added", "M_add", 0),
    )


def _shear_elsewhere(checks: Sequence[Check], piers: Sequence[str]) -> Iterator[Block]:
    """The checks of the sections above the base, which the rows of the base do not show."""
    above = [check for check in checks if check.part not in piers]
    crushing = {(check.part, check.case): check for check in above if check.check == "web crushing"}
    pairs = [(c, crushing[c.part, c.case]) for c in above if c.check == "pier shear"]
    if not pairs:
        return
    rows = [
        {
            "part": shear.part,
            "direction": shear.case,
            "V_C": shear.demand,
            "V_Rd": shear.capacity,
            "V_Rd_max": struts.capacity,
            "utilisation": utilisation_text(worst_first([shear, struts])[0].utilisation),
        }
        for shear, struts in pairs
    ]
    yield table(
        "Shear of each section above the base in kN, with V_Rd = max(V_Rd,c, V_Rd,s).",
        _worded(from_rows(rows)),
        *_SECTION,
        ("V_C", "V_C", 0),
        ("V_Rd", "V_Rd", 0),
        ("V_Rd_max", "V_Rd,max", 0),
        ("utilisation", "Utilisation", 2),
        failed=[not (shear.passed and struts.passed) for shear, struts in pairs],
    )


def _shear(result: PierDesign) -> Iterator[Block]:
    yield Text(
        "The elastic shear is V_el = V_G + q·V_E, with 30 % of what the other components of the "
        "earthquake give in that direction. The design shear V_C is V_drag plus V_el or, in a "
        "ductile pier, the shear at overstrength if that is less: the greatest of M_0/L_s, the M_0 "
        "of both ends over the height, V_E·M_0/M_E and that of a push. A round column of limited "
        "ductility is also checked for the resultant, with that direction leading."
    )
    yield _shear_table(
        "Shear at the base of one column in kN. The resistances are divided by γ_Bd. V_C may "
        "exceed neither V_Rd,max nor the greater of V_Rd,c and V_Rd,s.",
        result.piers,
        ("V_permanent", "V_G", 0),
        ("V_E", "V_E", 0),
        ("V_elastic", "V_el", 0),
        ("V_drag", "V_drag", 0),
    )
    if (above := result.shear_above)["name"]:
        yield _shear_table(
            "Shear higher up, where it is greater, in kN. V_C grows as the elastic shear does.",
            above,
            ("level", "Level [m]", 1),
            ("V_elastic", "V_el", 0),
        )
    yield from _shear_elsewhere(result.checks, result.piers["name"])


def piers(result: PierDesign, *, second_order: bool = True) -> Iterator[Block]:
    if not result.diagrams:
        return
    yield from _bending(result, second_order=second_order)
    yield from _capacity_design(result)
    yield from _shear(result)
    if result.piles["name"]:
        last = {name: i for i, name in enumerate(result.piles["name"])}
        yield table(
            "A corner pile of each group under capacity design, in kN and kNm. "
            "`pier_design_piles.csv` has every pile.",
            some_rows(result.piles, list(last.values())),
            ("name", "Pier", None),
            ("N_permanent", "N_G", 0),
            ("N_max", "N_max", 0),
            ("N_min", "N_min", 0),
            ("V", "V", 0),
            ("M", "M", 0),
        )
