"""Running a set of motions, at one level or many."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from models.checks import Check
from models.directions import DIRECTIONS, axis_of
from models.errors import AnalysisError, refuse
from models.eurocode import Eurocode
from models.isolation import Lost
from models.opensees.frame import Frame
from models.opensees.shake import COLLAPSE, FINISHED, NO_CONVERGENCE
from models.progress import Progress
from models.sharing import shared_out

from ..assessment.limits import hinge_limits
from ..assessment.settings import AssessmentSettings
from ..design.detailing import buckling_warnings
from ..design.movements import Movement
from ..hinged import PlacedHinge, hinged_frame, nonlinear_frame
from ..hinges import plastic_rotation_check
from ..model import SENSES, SeismicModel
from ..settings import has_hinge
from .motions import Motion, motions_of
from .result import TimeHistory
from .run import Gauge, Rig, Run, run_motion, timing
from .settings import TimeHistorySettings

_ENOUGH_FOR_A_MEAN = 7


def rayleigh_factors(damping: float, periods: Sequence[float]) -> tuple[float, float]:
    """On the mass and on the stiffness, for this damping at both periods."""
    a, b = (2 * math.pi / T for T in periods)
    return 2 * damping * a * b / (a + b), 2 * damping / (a + b)


def _frame(model: SeismicModel, settings: TimeHistorySettings) -> tuple[Frame, list[PlacedHinge]]:
    title = f"Time history, {settings.model}"
    if settings.model == "hinges":
        ways = [way for way in DIRECTIONS if way in settings.directions]
        return hinged_frame(model, ways, title, p_delta=settings.p_delta, cyclic=True)
    if settings.model == "fibres":
        lengths = {
            i: model.hinge(i, settings.directions[0], "positive").L_pl for i in model.bridge.piers
        }
        return nonlinear_frame(model, title, settings.p_delta, fibres=lengths, coarse=True), []
    frame = nonlinear_frame(model, title, settings.p_delta, stiffness=model.stiffness, coarse=True)
    return frame, []


def history_rig(
    model: SeismicModel,
    settings: TimeHistorySettings,
    movements: Sequence[Movement],
    assessment: AssessmentSettings,
    code: Eurocode,
) -> tuple[Rig, tuple[float, float]]:
    """With the two periods at which the damping is as stated."""
    bridge = model.bridge
    refuse(settings.problems_on(bridge))
    frame, hinges = _frame(model, settings)
    places = [
        (h.part, h.spring.support, h.spring.level, h.spring.direction, j, h)
        for j, h in enumerate(hinges)
    ]
    columns = [(i, n) for i, pier in bridge.piers.items() for n in range(pier.columns)]
    chords = np.full((len(columns), 2), np.inf)
    for (j, (i, n)), way in product(enumerate(columns), DIRECTIONS) if not hinges else ():
        if way in settings.directions and has_hinge(bridge.piers[i], way):
            part = bridge.names[i] + f" base, column {n + 1}" * (bridge.piers[i].columns > 1)
            places.append((part, i, 0.0, way, j, None))  # type: ignore[arg-type]
            if settings.model == "fibres":
                chords[j, axis_of(way)] = min(
                    model.hinge(i, way, sense).theta_u for sense in SENSES
                )
    gauges = []
    for part, i, level, way, j, hinge in places:
        laws = tuple(model.hinge(i, way, sense, level) for sense in SENSES)
        limits = tuple(hinge_limits(law, bridge.piers[i], level, assessment, code) for law in laws)
        gauges.append(Gauge(part, way, j, hinge, laws, limits))

    cracked = (
        settings.model != "elastic" and model.seismic.stiffness != "secant" and bool(bridge.piers)
    )
    modes = model.cracked(settings.directions).modes if cracked else model.modes
    main = [float(modes.period[modes.dominant(way)[0]]) for way in settings.directions]
    anchors = (max(main), min(*main, max(main) / 3))
    rayleigh = rayleigh_factors(model.seismic.damping, anchors)
    step = settings.time_step or max(min(main) / 40, 0.002)
    return Rig(frame, tuple(gauges), tuple(movements), chords, rayleigh, max(main), step), anchors


def _checks(rig: Rig, runs: Sequence[Run], code: Eurocode) -> Iterator[Check]:
    """The mean of seven or more motions, or else the worst: EN 1998-2:2005, 4.2.4.3."""
    averaged = len(runs) >= _ENOUGH_FOR_A_MEAN and all(run.status == FINISHED for run in runs)
    peaks = (np.mean if averaged else np.max)([run.rotations for run in runs], axis=0)
    unfinished = sum(run.status != FINISHED for run in runs)
    case, found = f"{'mean' if averaged else 'worst'} of {len(runs)} motions", []
    for gauge, theta in zip(rig.gauges, peaks, strict=True):
        law = min(gauge.laws, key=lambda law: law.theta_u)
        rotations = (float(theta), law.theta_y, law.theta_u)
        found.append(
            plastic_rotation_check(gauge.part, f"{gauge.direction}, {case}", rotations, code, None)
        )
    movements = {(m.check, m.name): m for m in rig.movements}
    for key in dict.fromkeys(key for run in runs for key in run.demands):
        pairs = np.array([run.demands[key] for run in runs if key in run.demands])
        worst = pairs[(pairs[:, 0] / pairs[:, 1]).argmax()]
        demand, capacity = (pairs.mean(axis=0) if averaged else worst).tolist()
        if key in movements:
            found.append(replace(movements[key], seismic=demand).as_check(case))
        else:
            values = {"demand": demand, "capacity": capacity, "unit": "kN"}
            found.append(
                Check(part=key[1], check=key[0], case=case, clause="EN 1998-3 A.3.3", **values)
            )
    # A run that stopped early proves no pass.
    yield from (check for check in found if not (unfinished and check.passed))
    if unfinished:
        yield Check(
            part="bridge",
            check="motions that stop early",
            case="level 1",
            clause="EN 1998-2 4.2.4",
            demand=unfinished,
            capacity=0,
            reason=", ".join(f"{r.motion}: {r.status}" for r in runs if r.status != FINISHED),
        )


def _warnings(result: TimeHistory) -> Iterator[str]:
    count = len(result.motions)
    if count < _ENOUGH_FOR_A_MEAN:
        least = " EN 1998-2 asks for at least three." if count < 3 else ""
        yield f"Time history: with {count} motions the worst counts, and not the mean.{least}"
    for status, meaning in (
        (COLLAPSE, "end in a collapse: a hinge passes its ultimate rotation"),
        (NO_CONVERGENCE, "did not converge. They count neither as a collapse nor as survival"),
    ):
        if stopped := sum(run.status == status for run in result.runs):
            yield f"Time history: {stopped} of {len(result.runs)} runs {meaning}."
    if far := [m.name for m in result.motions if not 0.25 <= m.scale <= 4]:
        yield (
            f"Time history: {', '.join(far)} are scaled by more than four, up or down. Choose "
            "better ones."
        )
    if result.settings.levels:
        for state, fit in zip(
            *(result.fragility[key] for key in ("limit_state", "median")), strict=True
        ):
            if fit is None:
                yield f"Fragility: fewer than two motions reach {state}. Add higher levels."
        levels = np.array(sorted({1.0, *result.settings.levels}))
        if (levels[1:] > 2.01 * levels[:-1]).any():
            yield "Fragility: some levels are over twice the one before, so it is rough. Add some."
        if result.settings.artificial:
            yield "Fragility: artificial motions are all alike, so the dispersion is too small."


def _run(rig: Rig, job: tuple[float, Motion]) -> Run:
    return run_motion(rig, job[1], job[0])


def shake_bridge(
    model: SeismicModel,
    settings: TimeHistorySettings,
    movements: Sequence[Movement],
    assessment: AssessmentSettings,
    code: Eurocode,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> TimeHistory:
    rig, anchors = history_rig(model, settings, movements, assessment, code)
    motions = motions_of(settings, model.seismic, rig.period)
    steps = [duration / step for step, duration in (timing(rig, motion) for motion in motions)]
    refuse(problem.under("time_history") for problem in settings.size_problems(steps))
    jobs = list(product(sorted({1.0, *settings.levels}), motions))
    pool = executor if len(jobs) > 1 else None
    ended = shared_out(partial(_run, rig), jobs, "Time histories", pool, progress)
    for (level, motion), run in zip(jobs, ended, strict=True):
        if isinstance(run, Lost):
            raise AnalysisError(
                f"Time history of {motion.name}, times {level:g}: {run.reason} Leave out that "
                "motion or level, or try a shorter time_step."
            )
    runs = tuple(run for run in ended if isinstance(run, Run))
    nominal = [run for run in runs if run.level == 1]
    checks = () if settings.model == "elastic" else tuple(_checks(rig, nominal, code))
    result = TimeHistory(
        settings, model.seismic, tuple(motions), rig.gauges, anchors, runs, checks, ()
    )
    weak = buckling_warnings(model.bridge) if settings.model != "elastic" else []
    return replace(result, warnings=(*_warnings(result), *weak))
