"""What each hinge, bearing and joint can take at each limit state."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, greatest, least, step, tagged
from models.structure.piers import Pier

from ..hinges.hinge import Hinge
from ..hinges.member import Member, member_of
from ..hinges.rotations import AT_FAILURE, AT_YIELD, GAMMA_EL_CURVATURE
from .settings import AssessmentSettings

MOVEMENT_STATES = {
    "joint travel": "DL",
    "bearing travel": "DL",
    "bearing shear strain": "SD",
    "seat length": "NC",
}
"""The limit state that the loss of each belongs to."""
_ROUND_OFF = 1e-12
_JUST_SHORT = 0.9999


@dataclass(frozen=True, eq=False)
class HingeLimits:
    rotations: dict[str, float]
    """The chord rotation of each limit state. In a brittle member that of SD is the least."""
    member: Member | None
    """None if the section gave its hinge, which tells nothing of its shear."""
    resistance: Callable[..., Array] | None
    law: Hinge | None = None
    level: float = 0.0
    """Of the hinge above the pier's base, in m."""
    rules: "tuple[Pier, AssessmentSettings, Eurocode] | None" = None
    """What they were worked out with."""

    def shown_at(self, at: Place, N: float | None = None) -> "HingeLimits":
        """The same as terms, if the place is shown. `N` is the term of the axial force."""
        if not (at.shown and self.law and self.rules):
            return self
        pier, settings, code = self.rules
        return hinge_limits(self.law.shown_at(at, N), pier, self.level, settings, code, at)

    def span(self, theta: Any, V: Any, at: Place = EVERYWHERE) -> Array | None:
        """M/V in m: at least the shear span of the law, and at most the way down to the base.

        Over a base that turns, the point of contraflexure lies lower than the law has it.
        It is None where the law's holds throughout.
        """
        if self.law is None or self.level <= self.law.shear_span:
            return None
        meaning, source = "moment of the hinge", "its law, at that chord rotation"
        M = self.law.moment(np.asarray(theta))
        M = at.given(M, "M_h", meaning, "kNm", source=source, after=[theta])
        level = at.given(self.level, "z_h", "height of the hinge", "m", source="the pier")
        span = np.clip(M / np.maximum(np.abs(V), 1e-9), self.law.shear_span, level)
        return step(span, "L_V_E", "shear span of the demand", "m", clause="EN 1998-3 A.3.3.1")

    def shear(self, theta: Any, span: Array | None = None) -> Array:
        """The resistance in kN at these chord rotations, by default with the law's shear span."""
        return self.shear_at(theta / self.rotations["DL"], span)

    def shear_at(self, ductility: Any, span: Array | None = None) -> Any:
        """As `shear`, at chord rotations over that of yield."""
        if self.resistance is None:
            return np.full(np.shape(ductility), np.inf)
        return self.resistance(ductility, span=span)


def annex_e_rotation(hinge: Hinge) -> float:
    """The ultimate chord rotation of EN 1998-2, Annex E, which has no shear or slip at yield."""
    meaning = "ultimate chord rotation by EN 1998-2, without shear and slip"
    theta = hinge.theta_y_bending + hinge.theta_pu
    if hinge.theta_u > hinge.theta_y + hinge.theta_pu:  # The law of a brittle section goes on.
        theta = hinge.theta_u - hinge.theta_added
    return step(theta, "theta_u_E", meaning, "rad", clause="EN 1998-2 E.3.2")


def hinge_limits(
    hinge: Hinge,
    pier: Pier,
    level: float,
    settings: AssessmentSettings,
    code: Eurocode,
    at: Place = EVERYWHERE,
) -> HingeLimits:
    """Of a hinge from `annex_a_laws`. No limit lies past the corner of the law that it names."""
    of_law, member = partial(tagged, subscript="law", phrase="of the hinge's law"), None
    if hinge.curve:
        member = member_of(
            hinge.curve,
            hinge.shear_span,
            confidence=settings.confidence(at),
            detailed=settings.seismic_detailing,
            lap=pier.lap_length if level == 0 else None,
            eurocode=code,
            terms=hinge.terms(at),
        )
        theta_y, theta_u = member.theta_y, member.theta_u
    else:
        meaning = "factor for a primary member"
        gamma_el = at.given(GAMMA_EL_CURVATURE, "gamma_el", meaning, source="EN 1998-3 A.3")
        theta_y, theta_u = hinge.theta_y, greatest(hinge.theta_u / gamma_el, hinge.theta_y)
    if hinge.theta_y < theta_y * (1 - _ROUND_OFF):
        theta_y = least(theta_y, of_law(hinge.theta_y))
    theta_y = step(theta_y, "theta_DL", "chord rotation of DL", "rad", clause=AT_YIELD)
    # Annex E may end the hinge before a rotation of EN 1998-3 is reached.
    theta_u = greatest(least(theta_u, _JUST_SHORT * of_law(annex_e_rotation(hinge))), theta_y)
    meaning = "chord rotation of NC, which stays short of the hinge's failure"
    theta_u = step(theta_u, "theta_NC", meaning, "rad", clause=AT_FAILURE)
    clause = "EN 1998-3 A.3.2.3"
    damaged = step(0.75 * theta_u, "theta_SD", "chord rotation of SD", "rad", clause=clause)
    return HingeLimits(
        rotations={"DL": theta_y, "SD": damaged, "NC": theta_u},
        member=member,
        resistance=partial(member.shear, code=code) if member else None,
        law=hinge,
        level=level,
        rules=(pier, settings, code),
    )
