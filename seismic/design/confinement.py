"""The confinement of a plastic hinge. EN 1998-2:2005, 6.2.1."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.directions import DIRECTIONS, axis_of
from models.core.working import EVERYWHERE, Place, Sides, greatest, least, step
from models.sections.cores import Core
from models.sections.section import Section

from ..linear.ductility import Load, gross_area
from .detailing import (
    LIGHT_LOAD,
    OPEN_HOOPS,
    core_inputs,
    hoop_spacing,
    if_closed,
    least_side,
    thinnest_bar,
    worst_by_case,
)

_CLAUSE = "EN 1998-2 6.2.1"
_TABLE_6_1 = {True: (0.37, 0.18), False: (0.28, 0.12)}
"""λ and ω_w,min, by whether the pier is ductile."""


def _tabulated(at: Place, ductile: bool) -> tuple[float, float]:
    slope, omega_min = _TABLE_6_1[ductile]
    source = f"EN 1998-2 Table 6.1, {'ductile' if ductile else 'limited ductile'} behaviour"
    return (
        at.given(slope, "lambda_", "factor on the axial force", source=source),
        at.given(omega_min, "omega_w_min", "least mechanical ratio", source=source),
    )


def _least_in_rectangle(omega_min: float) -> float:
    return 2 / 3 * omega_min


def required_confinement(
    area_ratio: float,
    eta_k: float,
    strength_ratio: float,
    rho_L: float,
    ductile: bool,
    circular: bool,
    at: Place = EVERYWHERE,
) -> float:
    """The least ω_wd, from Ac/Acc, ηk, fyd/fcd and the ratio of bars. Eqs. (6.6) to (6.8)."""
    slope, omega_min = _tabulated(at, ductile)
    needed = area_ratio * slope * eta_k + 0.13 * strength_ratio * (rho_L - 0.01)
    meaning = "mechanical ratio that the axial force and the bars need"
    needed = step(needed, "omega_w_req", meaning, clause="EN 1998-2 (6.7)")
    if circular:
        omega, hoops, equation = greatest(1.4 * needed, omega_min), "circular", "(6.8)"
    else:
        omega = greatest(needed, _least_in_rectangle(omega_min))
        hoops, equation = "rectangular", "(6.6)"
    meaning = f"least mechanical ratio of {hoops} hoops"
    return step(omega, "omega_wd_min", meaning, clause=f"EN 1998-2 {equation}")


@dataclass(frozen=True, kw_only=True)
class _Hinge:
    section: Section
    load: Load
    ductile: bool
    code: Eurocode
    is_beside: bool = False
    """Whether the section lies in the next length, which keeps half the confinement."""

    @property
    def confined_area(self) -> float:
        return float(sum(zone.area for zone, _ in self.section.confined_zones))

    def _here(self, omega: float) -> float:
        if not self.is_beside:
            return omega
        meaning = "least mechanical ratio beside the hinge"
        return step(omega / 2, "omega_wd_half", meaning, clause="EN 1998-2 6.2.1.5")

    def without_cores(self, at: Place) -> Sides:
        needed = step(
            _least_in_rectangle(_tabulated(at, self.ductile)[1]),
            "omega_wd_min",
            "least mechanical ratio of any hoops, above a normalised axial force of 0.08",
            after=[self.load(at)],
        )
        source = f"{self.section.label} has no cores"
        provided = at.given(0.0, "omega_wd", "mechanical ratio of the hoops", source=source)
        return Sides(self._here(needed), provided)

    def confinement(self, at: Place, *, core: Core, axis: int) -> Sides:
        section, code = self.section, at.inputs(self.code)
        assert section.steel is not None
        area = partial(at.given, unit="m²", source=f"section properties of {section.label}")
        A_c, A_cc = gross_area(at, section), area(self.confined_area, "A_cc", "area of the cores")
        A_s = area(section.bar_areas.sum(), "A_s", "area of the longitudinal bars")
        fyd = code.fyd(at.inputs(core.steel or section.steel))
        strength_ratio = fyd / code.fcd(at.inputs(section.concrete))
        needed = required_confinement(
            area_ratio=A_c / A_cc,
            eta_k=self.load(at),
            strength_ratio=strength_ratio,
            rho_L=step(A_s / A_c, "rho_L", "ratio of the longitudinal bars"),
            ductile=self.ductile,
            circular=not core.size,
            at=at,
        )
        rho_w = step(core_inputs(at, section, core).ratio(axis, at), "rho_w", "ratio of the hoops")
        provided = if_closed(at, core, rho_w * strength_ratio)
        return Sides(
            self._here(needed), step(provided, "omega_wd", "mechanical ratio of the hoops")
        )

    def spacing(self, at: Place, *, core: Core) -> Sides:
        limit = 1000 * least(6 * thinnest_bar(at, self.section, core), least_side(at, core) / 5)
        meaning = "greatest spacing of confining hoops, above a normalised axial force of 0.08"
        limit = step(limit, "s_max", meaning, "mm", after=[self.load(at)])
        return Sides(hoop_spacing(at, self.section, core), limit)

    def checks(self, part: str) -> Iterator[Check]:
        eta_k = self.load(EVERYWHERE)
        if eta_k <= LIGHT_LOAD or self.section.steel is None:
            return
        check, checks = partial(Check.of, part=part, clause=_CLAUSE), []
        where = ", beside the hinge" if self.is_beside else ""
        if not self.confined_area:
            case = f"ηk = {eta_k:.2f}{where}"
            yield check(
                self.without_cores, check="confinement", case=case, reason="It has no cores."
            )
        for core in self.section.cores:
            axes = (
                {way: axis_of(way) for way in DIRECTIONS} if core.size else {"both directions": 0}
            )
            for case, axis in axes.items():
                sides = partial(self.confinement, core=core, axis=axis)
                reason = None if core.closed else OPEN_HOOPS
                checks.append(check(sides, check="confinement", case=case + where, reason=reason))
            if not self.is_beside:
                sides = partial(self.spacing, core=core)
                checks.append(check(sides, check="hoop spacing", case="along the pier", unit="mm"))
        yield from worst_by_case(checks)


def confinement_checks(
    part: str, section: Section, load: Load, ductile: bool, code: Eurocode
) -> Iterator[Check]:
    return _Hinge(section=section, load=load, ductile=ductile, code=code).checks(part)


def transition_checks(part: str, section: Section, load: Load, code: Eurocode) -> Iterator[Check]:
    """Over one more hinge length, a ductile pier keeps half the confinement: 6.2.1.5."""
    return _Hinge(section=section, load=load, ductile=True, code=code, is_beside=True).checks(part)
