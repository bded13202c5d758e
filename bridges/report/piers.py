"""The chapter on the design of the piers."""

from collections.abc import Iterator

import numpy as np

from models.core.checks import Check, worst_first
from models.core.tables import Table
from seismic.design.result import PierDesign

from .blocks import Block, Column, Text, figure, some_rows, table

_PIER: tuple[Column, ...] = (("name", "Pier", None), ("direction", "Direction", None))
_SECTION: tuple[Column, ...] = (("part", "Section", None), ("direction", "Direction", None))
_WAYS = {"longitudinal": "along", "transverse": "across"}
_SHEAR = (
    ("V_C", "VC", 0),
    ("V_resultant", "Resultant", 0),
    ("gamma_Bd", "γBd", 2),
    ("V_Rd_c", "VRd,c", 0),
    ("V_Rd_s", "VRd,s", 0),
    ("V_Rd_max", "VRd,max", 0),
)


def _fails_in_shear(rows: Table) -> list[bool]:
    links_or_concrete = np.maximum(rows["V_Rd_c"], rows["V_Rd_s"])
    resistances = np.minimum(links_or_concrete, rows["V_Rd_max"])
    demands = [max(V, both or 0) for V, both in zip(rows["V_C"], rows["V_resultant"], strict=True)]
    return [bool(V_Rd < V) for V, V_Rd in zip(demands, resistances, strict=True)]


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
        "Design resistance of the most used sections under their permanent axial force, with "
        "their design moments.",
        *(diagrams[check.part].plot for check in checks[:2]),
        columns=2,
    )
    yield Text(
        "In each direction M = MG + ME + M drag + ΔM. MG is permanent, ME is 100 % of the leading "
        "component of the earthquake with 30 % of the others, and M drag is what bearings that "
        "slide or give add. The check is of the resultant of the two, against MRd at the same "
        "ratio of moments and the same N. pier_design_bending.csv has every section."
    )
    sections = _shown_sections(result, checks)
    failing = {check.part for check in checks if not check.passed}
    yield table(
        "Biaxial bending of one column in kN and kNm: the worst case of each pier, and of each "
        "section that fails.",
        sections,
        *_SECTION,
        ("leading", "Leading", None),
        ("N", "N", 0),
        ("M_permanent", "MG", 0),
        ("M_seismic", "ME", 0),
        ("M_drag", "M drag", 0),
        ("M_second_order", "ΔM", 0),
        ("M_total", "M", 0),
        ("M_resultant", "Resultant", 0),
        ("M_Rd", "MRd", 0),
        failed=[part in failing for part in sections["part"]],
    )
    if not second_order:
        yield Text("ΔM is left out, since seismic.second_order is false.")
        return
    yield table(
        "Their second-order moments, ΔM = N·(f·dEd + e). N is no less than the permanent force. "
        "dEd is the design displacement within the shear span, and e comes from the travel and "
        "the friction of the bearings, and from the roll of the deck. Unless it is given, f is the "
        "greater of (1 + q)/2 and 1/(1 − N/Ncr). From N/Ncr = 1 on the pier buckles, and MRd "
        "is 0.",
        sections,
        *_SECTION,
        ("N_second_order", "N [kN]", 0),
        ("N_over_N_cr", "N/Ncr", 3),
        ("second_order_factor", "f", 3),
        ("d_Ed", "dEd [mm]", "mm"),
        ("eccentricity", "e [mm]", "mm"),
        ("M_second_order", "ΔM [kNm]", 0),
    )


def _capacity_design(result: PierDesign) -> Iterator[Block]:
    rows = _worded(result.piers)
    yield table(
        "Capacity design at the base of one column in kNm and m, under one direction alone. "
        "MEd = MG + ME, and M0 is the overstrength moment. Lh is the length to be detailed, and "
        "M above acts beyond it. The foundation takes ME times the factor min(q, M0/ME), the drag, "
        "and M added, which brings it up to the moment for which the pier is checked.",
        rows,
        *_PIER,
        ("eta_k", "ηk", 3),
        ("shear_span", "Ls", 2),
        ("q_allowed", "q allowed", 2),
        ("M_Ed", "MEd", 0),
        ("M_Rd", "MRd", 0),
        ("M_0", "M0", 0),
        ("detailed_length", "Lh", 2),
        ("M_above", "M above", 0),
        ("capacity_factor", "Factor", 2),
        ("M_foundation_added", "M added", 0),
    )
    yield Text(
        "The elastic shear is VG + q·VE, with 30 % of what the other components of the earthquake "
        "give in that direction. VC is V drag plus the elastic shear or, in a ductile pier, the "
        "shear that goes with M0 if that is less: M0/Ls, the M0 of both ends over the height, "
        "VE·M0/ME or that of a push, whichever is greatest. A round column of limited ductility "
        "is also checked for the resultant, with that direction leading."
    )
    yield table(
        "Shear at the base of one column in kN. The resistances are divided by γBd.",
        rows,
        *_PIER,
        ("V_permanent", "VG", 0),
        ("V_E", "VE", 0),
        ("V_elastic", "Elastic", 0),
        ("V_drag", "V drag", 0),
        *_SHEAR,
        failed=_fails_in_shear(rows),
    )
    if (above := result.shear_above)["name"]:
        yield table(
            "Shear higher up, where it is greater, in kN. VC grows as the elastic shear does.",
            _worded(above),
            *_PIER,
            ("level", "Level (m)", 1),
            ("V_elastic", "Elastic", 0),
            *_SHEAR,
            failed=_fails_in_shear(above),
        )


def piers(result: PierDesign, *, second_order: bool = True) -> Iterator[Block]:
    if not result.diagrams:
        return
    yield from _bending(result, second_order=second_order)
    yield from _capacity_design(result)
    if result.piles["name"]:
        last = {name: i for i, name in enumerate(result.piles["name"])}
        yield table(
            "A corner pile of each group under capacity design, in kN and kNm. "
            "pier_design_piles.csv has every pile.",
            some_rows(result.piles, list(last.values())),
            ("name", "Pier", None),
            ("N_permanent", "N permanent", 0),
            ("N_max", "N max", 0),
            ("N_min", "N min", 0),
            ("V", "V", 0),
            ("M", "M", 0),
        )
