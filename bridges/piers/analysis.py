"""Checking each pier that has bars, in the persistent situation and under impact."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from loads.combinations import Combination
from models.core.checks import Check, Unchecked, worst_first
from models.frame.ageing import pier_creep_coefficient
from models.resistance.cracked_biaxial import CrackedSection
from models.sections.section import Section
from models.structure.piers import Pier

from ..actions.deck_actions import DeckActions
from .bending import Bending, axial_check, most_used, worst_bending
from .detailing import detailing_checks, undescribed_links
from .forces import PierForces, SectionForces
from .result import PierChecks, PierResult, Strength
from .second_order import eccentricities_at_foot, pier_sways
from .service import Service
from .shear import Shear, shears
from .situations import DesignSection, Situation
from .stability import Stability, stability

_BUCKLED = (
    "The pier buckles under its design load, so this figure is nominal: it is elastic, with "
    "moments that are magnified up to 10 times. Make the pier stable first."
)


def has_bars(pier: Pier) -> bool:
    """Whether it has them over its whole height."""
    return all(section.bars for section in pier.sections.values())


def check_piers(actions: DeckActions) -> PierChecks:
    """The checks of EN 1992-2 outside the earthquake, for each pier that has bars."""
    code = actions.inputs.eurocode
    persistent, accidental = Situation(code, accidental=False), Situation(code, accidental=True)
    cracked = cache(CrackedSection)
    piers = (
        _Pier(actions, support, cracked).result(persistent, accidental)
        for support, pier in actions.bridge.piers.items()
        if has_bars(pier)
    )
    return PierChecks(piers=tuple(piers))


def _governing(checks: Iterable[Check]) -> list[Check]:
    """Of each name, the worst."""
    worst: dict[str, Check] = {}
    for check in worst_first(checks):
        worst.setdefault(check.check, check)
    return list(worst.values())


class _Pier:
    """One pier, with its forces and its sway. `cracked` gives what piers of one section share."""

    def __init__(
        self, actions: DeckActions, support: int, cracked: Callable[[Section], CrackedSection]
    ) -> None:
        self.actions, self.cracked = actions, cracked
        self.support, self.pier = actions.bridge.lines[support], actions.bridge.piers[support]
        self.name, self.code = self.support.name, actions.inputs.eurocode
        self.forces = PierForces(actions, support)
        self.sways = pier_sways(actions)[support]

    def result(self, persistent: Situation, accidental: Situation) -> PierResult:
        ultimate, rare, usual = self.forces.under("ULS", "characteristic", "quasi_permanent")
        bases = self.forces.at_the_base()
        stabilities = [stability(self.name, sway, bases) for sway in self.sways]
        strength = self._strength(ultimate, persistent)
        impact = self._strength(list(self.forces.under_impact()), accidental)
        characteristic = self._service(rare, "characteristic")
        lasting = self._service(usual, "quasi_permanent")
        buckles = any(each.buckles for each in stabilities)
        in_service = self._service_checks(characteristic, lasting, buckles=buckles)
        checks = [
            *(each.check() for each in stabilities),
            *self._persistent_checks(strength),
            *self._impact_checks(impact),
            *in_service,
        ]
        for forces in ultimate:
            checks += detailing_checks(self.support, forces, self.code)
        unchecked = self._unchecked([*strength.shear, *impact.shear], stabilities)
        bases = [forces for forces in ultimate if forces.level == 0]
        return PierResult(
            name=self.name,
            stability=stabilities,
            persistent=strength,
            impact=impact,
            characteristic=characteristic,
            quasi_permanent=lasting,
            in_service=in_service,
            foot_eccentricity=eccentricities_at_foot(self.sways, bases),
            checks=_governing(checks),
            unchecked=list(dict.fromkeys(unchecked)),
        )

    def _strength(self, sections: Sequence[SectionForces], situation: Situation) -> Strength:
        sways = [sway.with_code(situation.code) for sway in self.sways]
        bending: list[Bending] = []
        shear: list[Shear] = []
        for forces in sections:
            design = DesignSection(forces=forces, sways=sways, situation=situation)
            bending.append(worst_bending(design))
            shear += shears(design)
        return Strength(bending=bending, shear=shear)

    def _persistent_checks(self, strength: Strength) -> Iterator[Check]:
        yield most_used(strength.bending).check(self.name, "pier bending")
        for bending in strength.bending:
            yield axial_check(self.name, bending.design)
        for shear in strength.shear:
            yield shear.links_check(self.name, "pier shear and torsion")
            yield shear.struts_check(self.name, "pier struts")

    def _impact_checks(self, strength: Strength) -> Iterator[Check]:
        if strength.bending:
            yield most_used(strength.bending).check(self.name, "impact bending")
        for shear in strength.shear:
            yield shear.links_check(self.name, "impact shear")
            yield shear.struts_check(self.name, "impact struts")

    def _service(
        self, sections: Sequence[SectionForces], combination: Combination
    ) -> list[Service]:
        creep = self.actions.inputs.creep
        phi = cache(lambda section: pier_creep_coefficient(self.pier, section, creep))
        return [
            Service(
                forces=forces,
                sways=self.sways,
                cracked=self.cracked(forces.section),
                combination=combination,
                phi=phi(forces.section),
                pier=self.pier,
                code=self.code,
            )
            for forces in sections
        ]

    def _service_checks(
        self, characteristic: Sequence[Service], lasting: Sequence[Service], *, buckles: bool
    ) -> list[Check]:
        """The worst section for each limit."""
        limits = (
            (state.concrete_check(self.name) for state in characteristic),
            (state.concrete_check(self.name) for state in lasting),
            (state.bar_check(self.name) for state in characteristic),
            (state.crack_check(self.name) for state in lasting),
        )
        worst = (worst_first(checks)[0] for checks in limits)
        return [replace(c, reason=_BUCKLED) if buckles and not c.passed else c for c in worst]

    def _unchecked(
        self, sheared: Sequence[Shear], stabilities: Sequence[Stability]
    ) -> Iterator[Unchecked]:
        for section in self.pier.sections.values():
            yield from undescribed_links(self.name, section)
            if section.moments and section.moments.has_inclined_axes:
                yield Unchecked(
                    part=self.name,
                    limit_state="pier about its principal axes",
                    reason="They are inclined to the bridge, but its stiffness, slenderness and "
                    "shear are taken along and across the bridge. It is more slender about its "
                    "weak axis. Verify buckling, second order and shear in its own axes.",
                )
        if any(shear.needs_torsion_steel for shear in sheared):
            yield Unchecked(
                part=self.name,
                limit_state="torsion steel of the pier",
                reason="The pier cracks under shear with a notable torque. Its struts and links "
                "are checked for it, but not that the outer links are closed and carry it alone, "
                "nor the bars that it adds (EN 1992-1-1, 6.3.2). Verify them by other means.",
            )
        for sway, state in zip(self.sways, stabilities, strict=True):
            is_slender = state.slenderness > state.slenderness_limit
            if is_slender and not sway.column.section.is_symmetric(sway.column.direction):
                yield Unchecked(
                    part=self.name,
                    limit_state="second order of an unsymmetric pier",
                    reason="The nominal curvature is meant for symmetric sections (EN 1992-1-1, "
                    "5.8.8.3). Confirm the moments of this slender pier by the general method.",
                )
            if is_slender and not sway.column.is_uniform:
                yield Unchecked(
                    part=self.name,
                    limit_state="second order of a pier that varies",
                    reason="The nominal curvature is meant for a constant section with constant "
                    "bars (EN 1992-1-1, 5.8.8.3). A lighter zone bends more than it assumes. "
                    "Confirm the moments of this slender pier by the general method.",
                )
