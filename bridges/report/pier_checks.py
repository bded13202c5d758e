"""The chapter on the piers outside the earthquake."""

from collections.abc import Iterator

from models.core.checks import check_table, worst_first
from models.core.directions import DIRECTIONS
from models.core.tables import Table

from ..piers.result import PierChecks
from .blocks import Block, Column, Heading, Text, figure, some_rows, table

_SECTION: tuple[Column, ...] = (
    ("name", "Pier", None),
    ("situation", "Situation", None),
    ("position", "Section", None),
)
_TERMS = ("M_first_order", "M_travel", "M_imperfection", "M_second_order", "M")
_DIAGRAMS = 2
_SHEAR_CASE: tuple[Column, ...] = (
    *_SECTION,
    ("direction", "Direction", None),
    ("case", "Combination", None),
    ("V", "V", 0),
    ("T", "T_Ed", 0),
    ("cot_theta", "cot θ", 2),
    ("V_Ed", "V_Ed,eq", 0),
)
_IN_SERVICE = ("σ_c [MPa]", "σ_c [MPa]", "σ_s [MPa]", "w_k [mm]")
"""What each of a pier's checks in service limits."""


def _most_used(data: Table, *, demand: str, capacity: str) -> Table:
    """The row of the most used section of each pier, in each situation."""
    ratios = [d / max(c, 1e-30) for d, c in zip(data[demand], data[capacity], strict=True)]
    worst: dict[tuple[str, str], int] = {}
    for row, key in enumerate(zip(data["name"], data["situation"], strict=True)):
        if key not in worst or ratios[row] > ratios[worst[key]] * (1 + 1e-9):
            worst[key] = row
    return some_rows(data, list(worst.values()))


def _exceeds(data: Table, *, demand: str, capacity: str) -> list[bool]:
    return [bool(d > c) for d, c in zip(data[demand], data[capacity], strict=True)]


def _source_of_lengths(result: PierChecks) -> str:
    states = [state for pier in result.piers for state in pier.stability]
    given = [f"{s.name} ({s.direction})" for s in states if s.sway.has_typed_length]
    if len(given) == len(states):
        return "as given"
    analysed = "from a buckling analysis of the whole bridge"
    return f"as given for {', '.join(given)}, and otherwise {analysed}" if given else analysed


def _slenderness(result: PierChecks) -> Iterator[Block]:
    yield table(
        "Slenderness of one column, in the case nearest to buckling. The effective length l_0 is "
        f"{_source_of_lengths(result)}. N_B is the buckling load with the nominal stiffness. The "
        "foundation takes its load at the eccentricity e.",
        result.slenderness,
        ("name", "Pier", None),
        ("direction", "Direction", None),
        ("effective_length", "l_0 [m]", 2),
        ("length_factor", "l_0/H", 2),
        ("slenderness", "λ", 1),
        ("slenderness_limit", "λ_lim", 1),
        ("phi_ef", "φ_ef", 2),
        ("N", "N_Ed [kN]", 0),
        ("N_B", "N_B [kN]", 0),
        ("foot_eccentricity", "e [mm]", "mm"),
        failed=_exceeds(result.slenderness, demand="N", capacity="N_B"),
    )


def _bending(result: PierChecks) -> Iterator[Block]:
    piers = {pier.name: pier for pier in result.piers}
    kinds = ("pier bending", "impact bending")
    checks = worst_first(check for check in result.checks if check.check in kinds)
    crushed = {check.part for check in checks if not check.capacity}
    names = dict.fromkeys(check.part for check in checks if check.part not in crushed)
    if drawn := [piers[name].plot for name in names][:_DIAGRAMS]:
        yield figure(
            "Interaction curves of the governing sections, under the axial force of their "
            "governing case, with its moments.",
            *drawn,
            columns=_DIAGRAMS,
        )
    yield Text(
        "In each direction the design moment is M_0 + M_b + M_i + M_2. M_0 is of first order, M_b "
        "comes from the travel of the bearings, M_i from the imperfection, and M_2 from the "
        "nominal curvature or, if that is more, from the first-order drift. M_i acts in one "
        "direction at a time, and there the moment is at least N_Ed·e_0. The resultant M_Ed is "
        "checked against M_Rd at the same axial force and the same ratio of the two moments. "
        "`piers_bending.csv` has every section."
    )
    rows = _most_used(result.bending, demand="M_Ed", capacity="M_Rd")
    yield table(
        "Biaxial bending of one column in kN and kNm: the governing section of each pier.",
        rows,
        *_SECTION,
        ("case", "Combination", None),
        ("N", "N_Ed", 0),
        ("M_Ed", "M_Ed", 0),
        ("M_Rd", "M_Rd", 0),
        failed=_exceeds(rows, demand="M_Ed", capacity="M_Rd"),
    )
    terms = some_rows(rows, [row for row in range(len(rows["name"])) for _ in range(2)])
    terms["direction"] = list(DIRECTIONS) * len(rows["name"])
    suffixes = ["along", "across"] * len(rows["name"])
    for term in _TERMS:
        terms[term] = [terms[f"{term}_{d}"][row] for row, d in enumerate(suffixes)]
    yield table(
        "The terms of those moments, in kNm.",
        terms,
        *_SECTION,
        ("direction", "Direction", None),
        ("M_first_order", "M_0", 0),
        ("M_travel", "M_b", 0),
        ("M_imperfection", "M_i", 0),
        ("M_second_order", "M_2", 0),
        ("M", "Design moment", 0),
    )


def _shear(result: PierChecks) -> Iterator[Block]:
    rows = _most_used(result.shear, demand="V_Ed", capacity="V_Rd")
    yield table(
        "Shear and torsion of one column in kN and kNm: the governing section of each pier. V "
        "includes the slope of M_i and M_2. V_Ed,eq adds the equivalent of the torque, on the "
        "concrete or on the links, whichever has the lower utilisation; V_Rd is that resistance.",
        rows,
        *_SHEAR_CASE,
        ("V_Rd_c", "V_Rd,c", 0),
        ("V_Rd_s", "V_Rd,s", 0),
        ("V_Rd", "V_Rd", 0),
        failed=_exceeds(rows, demand="V_Ed", capacity="V_Rd"),
    )
    rows = _most_used(result.struts, demand="V_Ed", capacity="V_Rd_max")
    yield table(
        "Crushing of the struts in kN and kNm: the governing section of each pier. V_Ed,eq is "
        "V + V_Rd,max·T_Ed/T_Rd,max.",
        rows,
        *_SHEAR_CASE,
        ("V_Rd_max", "V_Rd,max", 0),
        failed=_exceeds(rows, demand="V_Ed", capacity="V_Rd_max"),
    )


def _service(result: PierChecks) -> Iterator[Block]:
    checks = [check for pier in result.piers for check in pier.in_service]
    yield table(
        "The greatest stresses and crack width of each pier, with no tension in the concrete. "
        "`piers_service.csv` has every section.",
        check_table(checks) | {"quantity": list(_IN_SERVICE) * len(result.piers)},
        ("part", "Pier", None),
        ("quantity", "Quantity", None),
        ("case", "Combination and section", None),
        ("demand", "Value", "auto"),
        ("capacity", "Limit", "auto"),
        failed=[not check.passed for check in checks],
    )


def pier_checks(result: PierChecks) -> Iterator[Block]:
    yield Heading("Slenderness and buckling")
    yield from _slenderness(result)
    yield Heading("Bending with axial force")
    yield from _bending(result)
    yield Heading("Shear and torsion")
    yield from _shear(result)
    yield Heading("Stresses and cracks in service")
    yield from _service(result)
