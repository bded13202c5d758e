"""Bars that are all lapped at the base of a pier. EN 1992-1-1:2004, 8.7; EN 1998-2:2005, 6.2.3."""

from collections.abc import Iterator

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.working import EVERYWHERE, Place, Sides, greatest, least, step
from models.materials import Concrete
from models.structure.piers import Pier

_BOND = "EN 1992-1-1 8.4.2(2)"
_ALL_LAPPED = 1.5  # α6, Table 8.3.
_STRONGEST_BOND = 3.1  # fctk,0.05 of C60/75 in MPa: 8.4.2(2).
_WEAKEST_BOND = 1e-3  # In MPa. A concrete may be given no tensile strength.


def design_lap_length(
    *, diameter: float, fyd: float, concrete: Concrete, alpha_ct: float, gamma_c: float
) -> float:
    """l0 in m, for straight ribbed bars in good bond, with no gain from cover or links.

    EN 1992-1-1:2004, Eqs. (8.2), (8.3), (8.10) and (8.11). The diameter is in m and fyd in MPa.
    """
    fctd = alpha_ct * least(0.7 * concrete.fctm, _STRONGEST_BOND) / gamma_c
    fctd = step(fctd, "f_ctd", "design tensile strength for bond", "MPa", clause=_BOND)
    eta_2 = least((132 - 1000 * diameter) / 100, 1.0)
    eta_2 = step(eta_2, "eta_2", "factor for the diameter of the bars", clause=_BOND)
    fbd = 2.25 * eta_2 * fctd
    fbd = fbd if fbd > _WEAKEST_BOND else greatest(fbd, _WEAKEST_BOND)
    fbd = step(fbd, "f_bd", "bond strength, in good bond", "MPa", clause="EN 1992-1-1 (8.2)")
    basic = diameter / 4 * fyd / fbd
    basic = step(basic, "l_b_rqd", "basic anchorage length", "m", clause="EN 1992-1-1 (8.3)")
    length: float = greatest(_ALL_LAPPED * basic, 15 * diameter, 0.2)
    meaning = "design lap length, with all bars lapped at one section"
    return step(length, "l_0", meaning, "m", clause="EN 1992-1-1 (8.10), (8.11)")


def _needed(at: Place, pier: Pier, code: Eurocode) -> float:
    section, code = pier.section, at.inputs(code)
    assert section.steel is not None
    diameter, source = max(bars.diameter for bars in section.bars), f"bars of {section.label}"
    return design_lap_length(
        diameter=at.given(diameter, "phi", "diameter of the thickest bars", "m", source=source),
        fyd=code.fyd(at.inputs(section.steel)),
        concrete=at.inputs(section.concrete),
        alpha_ct=code.alpha_ct,
        gamma_c=code.gamma_c,
    )


def _provided(at: Place, pier: Pier) -> float:
    length = pier.lap_length or 0.0
    return at.given(length, "l_lap", "length of the lap", "m", source="pier.lap_length")


def lap_share(pier: Pier, code: Eurocode, at: Place = EVERYWHERE) -> float:
    """The part of fyd that the bars at the base can develop."""
    if not pier.lap_length:
        return 1.0
    share: float = least(_provided(at, pier) / _needed(at, pier, code), 1.0)
    meaning = "fraction of the yield strength that the lapped bars develop"
    return step(share, "k_lap", meaning, clause="EN 1992-1-1 8.7.3")


def lap_checks(part: str, pier: Pier, *, ductile: bool, code: Eurocode) -> Iterator[Check]:
    """The lap that is needed against that given. In a ductile hinge no lap counts."""
    if pier.lap_length is None:
        return
    forbidden = (
        "Bars may not be lapped in the hinge of a ductile pier. Move the lap above it, or design "
        "for limited ductility."
    )

    def sides(at: Place) -> Sides:
        needed = step(1000 * _needed(at, pier, code), "l_req", "lap that is needed", "mm")
        if ductile:
            meaning = "lap that counts in the hinge of a ductile pier"
            return Sides(needed, at.given(0.0, "l_prov", meaning, "mm", source="EN 1998-2 6.2.3"))
        return Sides(needed, step(1000 * _provided(at, pier), "l_prov", "lap provided", "mm"))

    yield Check.of(
        sides,
        part=part,
        check="lap splice",
        case="at the base",
        clause="EN 1998-2 6.2.3" if ductile else "EN 1992-1-1 8.7.3",
        unit="mm",
        reason=forbidden if ductile else None,
    )
