"""The `[assessment]` table."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from models.core.errors import Problem
from models.core.inputs import Input, derived
from models.core.quantities import Flag, Measure
from models.core.working import EVERYWHERE, Place, key_source, step

LIMIT_STATES = ("DL", "SD", "NC")
"""Damage limitation, significant damage and near collapse."""
COLLAPSE = LIMIT_STATES[-1]
_Years = Annotated[float, Measure("a return period in years", "", 10, 20_000)]


class AssessmentSettings(Input):
    """An assessment by EN 1998-3: what is known of the bridge, and the action of each limit
    state."""

    notation: ClassVar = {"hazard_exponent": ("k_H", "exponent of the hazard curve")}

    knowledge_level: Literal["KL1", "KL2", "KL3"] = "KL2"
    """How well the bridge is known: limited, normal or full. It sets `confidence_factor`."""
    confidence_factor: Annotated[float, Measure("a factor", "", 1, 2)] = derived(
        lambda f: {"KL1": 1.35, "KL2": 1.2, "KL3": 1.0}[f["knowledge_level"]]
    )
    """Divides the mean strengths; by default 1.35, 1.2 and 1 for KL1, KL2 and KL3."""
    return_periods: tuple[_Years, _Years, _Years] = (225.0, 475.0, 2475.0)
    """In years, of damage limitation, significant damage and near collapse. The action of
    `[seismic]` counts as that of 475 years."""
    hazard_exponent: Annotated[float, Measure("an exponent", "", 1, 6)] = 3.0
    """The exponent k: ag grows with the k-th root of the return period."""
    seismic_detailing: Flag = True
    """Whether the piers are detailed for earthquakes. If not, or if a section has open hoops or no
    core, the rotation capacity is divided by 1.2."""

    def _problems(self) -> Iterator[Problem]:
        if list(self.return_periods) != sorted(self.return_periods):
            yield Problem("return_periods", "do not rise. Give those of DL, SD and NC in turn.")

    def scale(self, limit_state: str, at: Place = EVERYWHERE) -> float:
        """The action of a limit state over that of 475 years. EN 1998-1:2004, 2.1(4)."""
        years = self.return_periods[LIMIT_STATES.index(limit_state)]
        source = key_source(self, "return_periods", "assessment")
        years = at.given(years, "T_R", f"return period of {limit_state}", "years", source=source)
        scale: float = (years / 475) ** (1 / at.inputs(self, "assessment").hazard_exponent)
        meaning = f"action of {limit_state} over that of 475 years"
        return step(scale, "gamma_LS", meaning, clause="EN 1998-1 2.1(4)")

    @property
    def scales(self) -> dict[str, float]:
        """The `scale` of each limit state."""
        return {state: self.scale(state) for state in LIMIT_STATES}

    def confidence(self, at: Place) -> float:
        """The confidence factor, with the key that gave it."""
        source = f"EN 1998-3 Table 3.1, at the knowledge level {self.knowledge_level}"
        if "confidence_factor" in self.model_fields_set:
            source = "assessment.confidence_factor"
        return at.given(self.confidence_factor, "CF", "confidence factor", source=source)
