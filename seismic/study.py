"""The seismic analyses of one bridge, with the intermediate results that they share."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cached_property

import numpy as np

from models.bridge import Bridge
from models.directions import Engine
from models.eurocode import Eurocode
from models.progress import Progress
from models.tables import Array

from .assessment.analysis import assess
from .assessment.result import Assessment
from .assessment.settings import AssessmentSettings
from .capacity import Pushover
from .design.movements import Movement, Movements, check_movements, has_movement_limits
from .design.piers import design_piers
from .design.result import PierDesign
from .equivalent import seismic_model, with_action_scaled, with_bearings_scaled
from .history.analysis import shake_bridge
from .history.result import TimeHistory
from .history.settings import TimeHistorySettings
from .model import SeismicModel
from .push_curves import run_pushovers
from .response import SpectrumResponse, spectrum_response
from .settings import PushoverSettings, Seismic

SlowMovements = Callable[[], tuple[Array, Sequence[str]]]
"""Gives the movement at each support from creep, shrinkage and temperature, and warnings on it."""


class SeismicStudy:
    def __init__(
        self,
        bridge: Bridge,
        seismic: Seismic,
        eurocode: Eurocode | None = None,
        engine: Engine = "numpy",
        progress: Progress | None = None,
        slow: SlowMovements | None = None,
    ) -> None:
        self.model: SeismicModel = seismic_model(bridge, seismic, engine)
        self.eurocode, self.progress, self._slow = eurocode or Eurocode(), progress, slow

    @cached_property
    def response(self) -> SpectrumResponse:
        return spectrum_response(self.model)

    @cached_property
    def _bounded_models(self) -> dict[float, SeismicModel]:
        return {
            factor: self.model if factor == 1 else with_bearings_scaled(self.model, factor)
            for factor in dict.fromkeys(self.model.seismic.bearing_bounds)
        }

    @cached_property
    def bounded(self) -> dict[float, SpectrumResponse]:
        """By the factor on the bearings."""
        return {
            factor: self.response if factor == 1 else spectrum_response(model)
            for factor, model in self._bounded_models.items()
        }

    @cached_property
    def pier_design(self) -> PierDesign:
        return design_piers(self.model, list(self.bounded.values()), self.eurocode)

    @cached_property
    def movements(self) -> Movements:
        slow, warnings = self._slow() if self._slow else (self._at_rest, ())
        return check_movements(self.model, self.bounded, slow, self.eurocode, warnings)

    @property
    def _at_rest(self) -> Array:
        """No slow movement at any support."""
        return np.zeros(len(self.model.bridge.lines))

    @property
    def limits(self) -> tuple[Movement, ...]:
        limited = any(map(has_movement_limits, self.model.bridge.lines))
        return self.movements.movements if limited else ()

    def pushovers(self, settings: PushoverSettings | None) -> list[Pushover]:
        return run_pushovers(
            self.model, settings or PushoverSettings(), self.eurocode, self.progress
        )

    def _reaches(self) -> list[tuple[Movement, float]]:
        """The factor on the action that uses up each movement. Isolators soften as it grows."""
        from scipy.interpolate import PchipInterpolator

        found, factor = {1.0: self.limits}, self.model.seismic.bearing_bounds[0]
        for scale in (0.25, 0.5, 2.0, 3.0) if self.model.isolation and self.limits else ():
            if scale < 1 or scale * self.model.seismic.agR < 15:
                model = with_action_scaled(self._bounded_models[factor], scale)
                responses = {factor: spectrum_response(model)}
                moved_by = check_movements(model, responses, self._at_rest, self.eurocode)
                found[scale] = moved_by.movements
        scales, reaches = [0, *sorted(found)], []
        for j, m in enumerate(self.limits):
            moved, room = [0, *(found[s][j].seismic for s in scales[1:])], m.capacity - m.fixed
            if m.seismic > 1e-9:
                beyond = max(room - moved[-1], 0) * np.diff(scales)[-1] / np.diff(moved)[-1]
                fine = np.linspace(0, scales[-1], 200)
                curve = np.maximum.accumulate(PchipInterpolator(scales, moved)(fine))
                reaches.append((m, float(np.interp(room, curve, fine) + beyond)))
        return reaches

    def assessment(
        self, settings: AssessmentSettings | None, pushovers: Sequence[Pushover]
    ) -> Assessment:
        return assess(
            self.model, pushovers, self._reaches(), settings or AssessmentSettings(), self.eurocode
        )

    def time_history(
        self,
        settings: TimeHistorySettings,
        assessment: AssessmentSettings | None,
        executor: Executor | None,
    ) -> TimeHistory:
        known = assessment or AssessmentSettings(knowledge_level="KL3")
        return shake_bridge(
            self.model, settings, self.limits, known, self.eurocode, executor, self.progress
        )
