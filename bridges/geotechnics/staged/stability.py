"""The ground round a staged wall: heave of the floor, and slip circles under the toe."""

import math
from dataclasses import replace

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.working import EVERYWHERE, Place
from models.geotechnics.slip_circles import LineLoad

from ..embedded.floor import Floor
from ..embedded.pit import Pit, anchor_pull
from ..result import GroundResult
from ..slopes.stability import ENDLESS, Strip, worst_of
from .inputs import StagedWall
from .springs import StagedRun


def _pit(wall: StagedWall, dug: float) -> Pit:
    return Pit(
        wall.soil,
        dig=dug,
        toe=wall.length,
        water_front=max(wall.soil.water, dug),
        crack_water=wall.crack_water,
        relief_wells=wall.relief_wells,
    )


def staged_heave(wall: StagedWall, code: Eurocode) -> tuple[list[Check], list[str]]:
    """Checks and warnings of heave and uplift in the finished pit, which is pumped to its floor."""

    def pit_at(at: Place) -> Pit:
        given = wall.given(at)
        return _pit(given, given.dig)

    floor = Floor(wall.name, code, pit_at)
    return floor.checks(), list(floor.warnings())


def _pulls(wall: StagedWall, run: StagedRun, number: int) -> list[LineLoad]:
    """Characteristic, at the end of a stage. One that the run did not reach has the lock-off."""
    stressed = {stage.stress for stage in wall.stages[:number]}
    forces = run.states[number].anchors if number < len(run.states) else {}
    return [
        anchor_pull(
            force=forces.get(a.name, a.lock_off)
            * math.cos(math.radians(a.inclination))
            / a.spacing,
            depth=a.depth,
            inclination=a.inclination,
            free_length=a.free_length,
            bond_length=a.bond_length,
            name=a.name,
            source=f"the wall on springs, stage {number}" if forces else "its lock_off",
        )
        for a in wall.anchors
        if a.name in stressed
    ]


def _strip(wall: StagedWall, *, variable: bool) -> Strip:
    """The variable or the permanent part of its surcharge."""

    def pressure(at: Place) -> float:
        q = at.inputs(wall.surcharge, "staged_walls.surcharge")
        return q.pressure * (q.variable if variable else 1 - q.variable)

    psi2 = wall.surcharge.psi2 if variable else 0.0
    return Strip(0, ENDLESS, pressure(EVERYWHERE), variable, psi2, working=pressure)


def _in_stage(
    wall: StagedWall, code: Eurocode, run: StagedRun, number: int, quake: Quake | None
) -> GroundResult:
    """Stages are counted from 1."""
    strips = [_strip(wall, variable=False), _strip(wall, variable=True)]
    pulls = _pulls(wall, run, number)
    dug = max(stage.dig or 0 for stage in wall.stages[:number])
    result = _pit(wall, dug).stability(wall.name, code, strips=strips, supports=pulls, quake=quake)
    stage = f"stage {number}, {wall.stages[number - 1].label}"
    return replace(
        result,
        rows=[row | {"stage": stage} for row in result.rows],
        checks=[replace(check, case=f"{check.case}, {stage}") for check in result.checks],
    )


def staged_stability(
    wall: StagedWall, code: Eurocode, run: StagedRun, quake: Quake | None
) -> GroundResult:
    """The worst stage of each case. EN 1997-1:2004, 9.7.2.

    It is tried on the finished wall, which alone is shaken, and after each dig that is followed by
    the stressing of an anchor. Any other stage is safer than the next.
    """
    results = [_in_stage(wall, code, run, number, None) for number in wall.digs_before_anchors]
    results.append(_in_stage(wall, code, run, len(wall.stages), quake))
    return worst_of(results)
