"""The design situations of a pier, and one of its sections in one of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from loads.combinations import Combination
from models.codes.eurocode import Eurocode
from models.core.working import EVERYWHERE, Place, altered, tagged
from models.sections.section import Section
from seismic.design.laps import lap_share

from .forces import Brief, CaseForces, SectionForces
from .resistance import ResistanceSurface
from .sway import Deflection, Eccentricities, Sway


class Situation:
    """A design situation: its material factors, and the resistances that all piers share.

    Attributes:
        movements: The combination that gives the bearings' travel and the piers' drift.
    """

    def __init__(self, code: Eurocode, *, accidental: bool) -> None:
        self.accidental = accidental
        self.movements: Combination = "frequent" if accidental else "ULS"
        self.code = code.replace(**self._material_factors(code)) if accidental else code
        self._surfaces: dict[tuple[Section, float], ResistanceSurface] = {}

    def _material_factors(self, code: Eurocode) -> dict[str, float]:
        if not self.accidental:
            return {}
        return {"gamma_c": code.gamma_c_accidental, "gamma_s": code.gamma_s_accidental}

    def inputs(self, at: Place) -> Eurocode:
        """The national parameters. Where they are shown, γc and γs name their own keys."""
        code = at.inputs(self.code)
        return altered(code, **self._material_factors(code)) if at.shown else code

    def surface(self, section: Section, *, anchored: float) -> ResistanceSurface:
        """`anchored` is the fraction of fyd that the bars can develop."""
        if (surface := self._surfaces.get((section, anchored))) is None:
            surface = ResistanceSurface(section, self.code, anchored=anchored)
            self._surfaces[section, anchored] = surface
        return surface


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignSection:
    """One section under the ultimate or accidental cases: what its checks of strength share."""

    forces: SectionForces
    sways: Sequence[Sway]
    """Along and across the bridge, with the material factors of the situation."""
    situation: Situation
    at: Place = EVERYWHERE
    brief: Brief = "V"

    def shown(self, at: Place, *, brief: Brief) -> "DesignSection":
        """The same, which gives terms if this place is shown. See `SectionForces.values`."""
        if not at.shown:
            return self
        code = self.situation.inputs(at)
        sways = [sway.with_code(code).shown(at) for sway in self.sways]
        return replace(self, sways=sways, at=at, brief=brief)

    @cached_property
    def code(self) -> Eurocode:
        return self.situation.inputs(self.at)

    @cached_property
    def values(self) -> CaseForces:
        return self.forces.values(self.at, brief=self.brief)

    @cached_property
    def anchored(self) -> float:
        """The fraction of fyd that the bars can develop. Only those at the base may be lapped."""
        if self.forces.level > 0:
            return 1.0
        return tagged(lap_share(self.sways[0].pier, self.code, self.at), "lap", "for the lap")

    @cached_property
    def surface(self) -> ResistanceSurface:
        return self.situation.surface(self.forces.section, anchored=self.anchored)

    @cached_property
    def _deflections(self) -> list[Deflection]:
        return [sway.deflection(self.values) for sway in self.sways]

    def eccentricities(self, axis: int, *, station: int) -> Eccentricities:
        """Those at any station of the pier that go with the cases of this section."""
        return self.sways[axis].eccentricities(
            self._deflections[axis], station=station, movements=self.situation.movements
        )
