"""The design cases of a staged wall, by approach 1 of EN 1997-1:2004, and their forces."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from loads.earth.factors import given_factors
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.tables import Array
from models.core.working import Place, step, tagged
from models.geotechnics.approaches import PartialFactors

from ..earthquake import given_quake
from ..result import impossible
from .inputs import StagedWall
from .springs import StagedRun, StageState, farthest, run_stages

_FORCES = {
    "N": ("axial force", "kN/m"),
    "V": ("shear force", "kN/m"),
    "M": ("bending moment", "kNm/m"),
}
_ON_EFFECTS = "EN 1997-1 2.4.7.3.2"


@dataclass(frozen=True, eq=False)
class Situation:
    """What a wall on springs is run with. `case` may be "characteristic"."""

    wall: StagedWall
    code: Eurocode
    case: str
    quake: Quake | None = None
    model: str | None = None
    """By default the wall's `design_model`."""

    def shows(self, at: Place) -> list[float]:
        """The factored inputs of the run, for a working."""
        if not at.shown or self.case == "characteristic":
            return []
        f = given_factors(at, self.code.partial_factors(self.case), self.case)
        q, shown = at.inputs(self.wall.surcharge, "staged_walls.surcharge"), list[float]()
        if q.pressure:
            factor = q.psi2 if self.quake else f.Q / f.G if self.case == "DA1-1" else f.Q_ground
            meaning = "surcharge on the wall on springs"
            shown.append(step(q.factored(factor), "q", meaning, "kPa", clause=_ON_EFFECTS))
        if self.case != "DA1-1":
            shown += self._strengths(at, f)
        if self.quake:
            quake = given_quake(at, self.quake, "staged_walls", own=bool(self.wall.seismic))
            shown += [quake.kh, quake.kv]
        return shown

    def _strengths(self, at: Place, f: PartialFactors) -> Iterator[float]:
        soil = self.wall.soil.given(at, "staged_walls.soil")
        for number, stratum in enumerate(soil.strata(0.0, self.wall.length, dry=True), 1):
            phi, c = f.strength(stratum.layer, self.wall.short_term)
            used = [c] if stratum.layer.is_undrained(self.wall.short_term) else [phi, c]
            yield from (tagged(value, str(number), f"layer {number}") for value in used)

    def collapse(self, case: str, reason: str) -> Check:
        """The failed check of a run that stopped."""
        return impossible(self.wall.name, "collapse", case, "9.7", reason, shows=self._limits)

    def _limits(self, at: Place) -> list[float]:
        wall = self.wall.given(at)
        limits = [wall.length, farthest(wall)]
        if (self.model or wall.design_model) == "no_tension" and not self.wall.bar:
            half = self.wall.section(at=at).h / 2
            meaning = "greatest eccentricity of a thrust without tension"
            limits.append(step(half, "e_max", meaning, "m"))
        return [*limits, *self.shows(at)]


@dataclass(frozen=True, eq=False)
class DesignForces:
    """Those of one case. A place in it is a stage and a depth."""

    situation: Situation
    z: Array
    states: Sequence[StageState]
    weight: Array | None = None
    """The axial force of the wall's own weight, which is not factored, if the effects are."""

    def place(self, stage: int, node: int) -> str:
        return f"{self.states[stage].name}, at {self.z[node]:.1f} m"

    def _source(self, place: str) -> str:
        wall = self.situation.wall
        kind = f"{wall.design_model}, undrained" if wall.short_term else wall.design_model
        return f"the wall on springs, model {kind}: {place}"

    def _factor(self, at: Place) -> float:
        case = self.situation.case
        return given_factors(at, self.situation.code.partial_factors(case), case).G

    def per_metre(self, at: Place, key: str) -> Array:
        """The design value of "N", "V" or "M"."""
        (meaning, unit), symbol = _FORCES[key], key.lower()
        given = partial(
            at.given,
            np.array([state.forces[key] for state in self.states]),
            unit=unit,
            source=self._source(self.place(*at.index)) if at.index else "",
            after=self.situation.shows(at),
        )
        if self.weight is None:
            return given(f"{symbol}_d", f"design {meaning} per metre")
        force = given(f"{symbol}_k", f"{meaning} per metre, before its factor")
        own: Array | float = 0.0
        if key == "N":
            source = self._source("wall installed")
            meaning_own = "axial force from the wall's own weight"
            own = at.given(self.weight, "n_g", meaning_own, unit, source=source)
        force = own + self._factor(at) * (force - own)
        return step(force, f"{symbol}_d", f"design {meaning} per metre", unit, clause=_ON_EFFECTS)

    def in_anchor(self, at: Place, name: str) -> float:
        """The greatest design force of any stage along one anchor, in kN."""
        state = max(self.states, key=lambda state: state.anchors.get(name, 0))
        force = at.given(
            state.anchors.get(name, 0),
            "P",
            "force in one anchor, the greatest of any stage",
            "kN",
            source=self._source(state.name),
            after=self.situation.shows(at),
        )
        return force if self.weight is None else self._factor(at) * force


def _combination_1(wall: StagedWall, code: Eurocode, unfactored: StagedRun) -> DesignForces | Check:
    situation, f, run = Situation(wall, code, "DA1-1"), code.partial_factors("DA1-1"), unfactored
    if wall.surcharge.pressure * wall.surcharge.variable:
        run = run_stages(wall, wall.design_model, f.Q / f.G)
    if run.stopped:
        return situation.collapse("DA1-1", f"In {run.stopped[0]}, {run.stopped[1]}.")
    return DesignForces(situation, run.z, run.states[1:], weight=run.states[0].forces["N"])


def _combination_2(
    wall: StagedWall, code: Eurocode, run: StagedRun
) -> Iterator[DesignForces | Check]:
    """On the finished wall, and after each dig that still waits for its anchor."""
    situation, f = Situation(wall, code, "DA1-2"), code.partial_factors("DA1-2")
    states = list[StageState]()
    for number in wall.digs_before_anchors:
        state = run_stages(wall, wall.design_model, factors=f, until=number).factored
        stage = run.states[number].name
        if isinstance(state, str):
            reason = f"With design strengths in {stage}, {state}."
            yield situation.collapse(f"DA1-2, {stage}", reason)
        elif state:
            states.append(replace(state, name=stage))
    if isinstance(run.factored, str):
        yield situation.collapse("DA1-2", f"With design strengths, {run.factored}.")
    elif run.factored:
        yield DesignForces(situation, run.z, [*states, run.factored])


def design_cases(
    wall: StagedWall, code: Eurocode, run: StagedRun, shaken: StagedRun | None, quake: Quake | None
) -> Iterator[DesignForces | Check]:
    """The forces of each case, or its collapse. `shaken` is the run that ends in the earthquake."""
    yield _combination_1(wall, code, run)
    yield from _combination_2(wall, code, run)
    if shaken and shaken.factored:
        situation, last = Situation(wall, code, "seismic", quake), shaken.factored
        if isinstance(last, str):
            yield situation.collapse("seismic", f"In the earthquake, {last}.")
        else:
            yield DesignForces(situation, shaken.z, [last])
