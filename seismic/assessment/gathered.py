"""The pushovers, own sways and modal responses of an assessment, and the demands of each."""

import math
from dataclasses import dataclass, field

from models.core.directions import DIRECTIONS, Direction, Sense
from models.core.errors import AnalysisError
from models.core.progress import Progress, tracked

from ..pushover.biaxial import paired
from ..pushover.bounded import BearingBound, SoilGivesWay, on_softening_soil
from ..pushover.cases import push_cases
from ..pushover.curves import capacity_of
from ..pushover.demands import CurveReading, HingeDemand, TravelDemand
from ..pushover.free_standing_pier import own_sways
from ..pushover.hinged import HingeLaws
from ..settings import PushoverSettings
from .travels import curve_travels


@dataclass
class Gathered:
    """What is gathered from the analyses with the laws of Annex A, at each bound."""

    laws: HingeLaws
    settings: PushoverSettings
    greatest_scale: float
    curves: list[CurveReading] = field(default_factory=list)
    hinges: list[HingeDemand] = field(default_factory=list)
    travels: list[TravelDemand] = field(default_factory=list)
    unstable: dict[str, str] = field(default_factory=dict)
    """By curve, why it could not start."""
    soil_gives_way: str | None = None
    """Why the soil could not be made linear under the greatest action."""
    soil_holds: float = math.inf
    """The greatest scale at which the soil was found to hold, if it gives way at the next."""
    unsettled: dict[float, float] = field(default_factory=dict)
    """By scale, the share by which the trials of a secant that does not settle differ."""

    @property
    def directions(self) -> list[Direction]:
        """Those that `[pushover]` names."""
        return [direction for direction in DIRECTIONS if getattr(self.settings, direction)]

    def add(self, bound: BearingBound, progress: Progress | None) -> None:
        try:
            soft = bound.response(self.laws, soil_scale=self.greatest_scale)
        except SoilGivesWay as error:
            self.soil_gives_way, soft = str(error), bound.response(self.laws)
            self.soil_holds = 1.0
        model, first = soft.model, len(self.curves)
        cases = push_cases(model, self.settings, laws=self.laws, scale=self.greatest_scale)
        for case in tracked(cases, "Assessment", progress):
            try:
                path = case.pushed()
            except AnalysisError as error:
                self.unstable[case.name + bound.remark] = str(error)
                continue
            curve = capacity_of(case, path, self.settings, bound.remark)
            self.curves.append(CurveReading.inverse_n2(curve, model.seismic))
        piers: dict[tuple[Direction, Sense], set[int]] = {}
        for case in cases:
            piers.setdefault((case.direction, case.sense), set()).update(case.part.piers)
        for (direction, sense), indices in piers.items():
            sways = own_sways(
                model,
                self.laws,
                direction,
                sense,
                piers=sorted(indices),
                p_delta=self.settings.p_delta,
                remark=bound.remark,
            )
            self.curves += [CurveReading.inverse_n2(sway, model.seismic) for sway in sways]
        for curve_reading in self.curves[first:]:
            self.hinges += paired(curve_reading.hinges())
        self.travels += curve_travels(model, self.curves[first:])
        # The stiffness of Annex A is meant for deformations. A stiffer pier draws more shear, and
        # leaves more travel to its bearings.
        stiff = bound.secant_response(bound.growing_scales, ", Annex E stiffness")
        responses = [soft, stiff]
        if on_softening_soil(model) and not self.soil_gives_way:
            # Past the first failure of a hinge, accelerations only rank the parts.
            end = min((c.end_scale for c in self.curves if c.capacity.failed), default=math.inf)
            beyond, holds = bound.on_softer_soil(self.laws, start=self.greatest_scale, end=end)
            responses.append(beyond)
            self.soil_holds = min(self.soil_holds, holds)
        for scale, variation in bound.unsettled.items():
            self.unsettled[scale] = max(variation, self.unsettled.get(scale, 0.0))
        for response in responses:
            self.travels += response.travels()
            for direction in self.directions:
                self.hinges += response.hinges(direction)
