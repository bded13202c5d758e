"""How the hoops of a section confine its hinge and a lap in it. EN 1998-3:2005, A.3.2.2."""

from models.core.working import EVERYWHERE, Place, renamed, step, tagged
from models.sections.cores import Core
from models.sections.section import Section

from .rotations import AT_FAILURE

_RATIO = "ratio of closed hoops along the loading"


def core_inputs(at: Place, section: Section, core: Core) -> Core:
    """The core with its keys as terms, if the place is shown."""
    table = f"cores[{section.cores.index(core) + 1}]"
    return at.inputs(core, f"sections.{section.name}.{table}" if section.name else table)


def _hoop_ratio(at: Place, core: Core, axis: int) -> float:
    """ρsx. That of a circle is half its volumetric ratio."""
    if not core.closed:
        return at.given(0.0, "rho_sx", _RATIO, source="the hoops are not closed")
    ratio = core.ratio(axis, at) if core.size else core.ratio(axis, at) / 2
    return step(ratio, "rho_sx", _RATIO, clause="EN 1998-3 (A.1)")


def _held_share(at: Place, section: Section) -> float:
    cores = section.core_images
    tied = min(
        (2 * (len(c.gaps_y or [0]) + len(c.gaps_z or [0])) for c in cores if c.size), default=0
    )
    held = min(tied * len(cores) / len(section.bar_layout), 1) if tied else 1
    meaning = "part of the lapped bars that a hoop or a tie holds"
    return at.given(held, "r_restr", meaning, source=f"cores and bars of {section.label}")


def hoop_confinement(
    at: Place, section: Section, axis: int, *, confidence: float, fc: float
) -> tuple[float, float]:
    """α·ρsx·fyw/fc of Eq. (A.1), and the same for a lap. Each factor is of the weakest core."""
    steels = [(core, steel) for core in section.cores if (steel := core.steel or section.steel)]
    if not steels:
        source = f"{section.label} has no cores"
        none = at.given(0.0, "omega_sx", "mechanical ratio of the hoops", source=source)
        return none, none

    core, steel = min(steels, key=lambda pair: _hoop_ratio(EVERYWHERE, pair[0], axis) * pair[1].fym)
    ratio = _hoop_ratio(at, core_inputs(at, section, core), axis)
    meaning = "mean yield strength of those hoops"
    fym = renamed(at.inputs(steel).fym, "f_yhm", meaning)
    mechanical = ratio * fym / (confidence * fc)
    mechanical = step(mechanical, "omega_sx", "mechanical ratio of the hoops", clause=AT_FAILURE)

    loosest = min(section.cores, key=lambda c: c.confined_in_plan() * c.confined_between_hoops())
    shown = core_inputs(at, section, loosest)
    alpha = shown.confined_in_plan(at) * shown.confined_between_hoops(at)
    alpha = tagged(alpha, "c", "of the least confined core")
    alpha = step(alpha, "alpha", "confinement effectiveness", clause="EN 1998-3 (A.2)")

    sparsest = core_inputs(at, section, min(section.cores, key=Core.confined_between_hoops))
    between = tagged(sparsest.confined_between_hoops(at), "l", "at the lap")
    meaning = "confinement effectiveness at the lap"
    alpha_l = step(between * _held_share(at, section), "alpha_l", meaning, clause=AT_FAILURE)
    return alpha * mechanical, alpha_l * mechanical
