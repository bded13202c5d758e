"""Running the pushovers, and reading each curve: events, target, checks and doubts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loads.spectrum import LONGEST_PERIOD
from models.checks import Check, Residual
from models.eurocode import Eurocode
from models.opensees.push import HINGE_FAILURE, NO_CONVERGENCE, Push, Step, push
from models.progress import Progress, tracked
from models.tables import Array

from .capacity import Capacity, HingeEvent, HingeHistory, HingeState, Pushover
from .design.detailing import buckling_warnings
from .hinges import plastic_rotation_check
from .model import SENSES, SeismicModel
from .n2 import N2Target
from .own_sway import own_sways
from .pushover import PushCase, push_cases
from .settings import PushoverSettings


def run_pushovers(
    model: SeismicModel, settings: PushoverSettings, eurocode: Eurocode, progress: Progress | None
) -> list[Pushover]:
    results = []
    for case in tracked(push_cases(model, settings), "Pushover", progress):
        path = push(case.frame, case.direction, case.forces, case.limit)
        results.append(_read(model, settings, eurocode, case, path))
    return results


def _read(
    model: SeismicModel, settings: PushoverSettings, eurocode: Eurocode, case: PushCase, path: Push
) -> Pushover:
    steps = Step(*map(np.array, zip(*path.steps, strict=True)))
    d, F = steps.deck.max(axis=1), np.asarray(steps.F)
    events = _events(case, steps.rotations, d, F)
    yields = [event.d for event in events if event.event == "yield" and event.d > 0]
    idealisation = {
        # The mechanism has formed with the last yield, unless the curve has peaked before.
        "end": min(max(yields, default=d[-1]), d[F.argmax()]) if settings.fit == "flat" else None,
        "fit": settings.fit,
        "first_yield": min(yields, default=d[-1]),
        # Bearings that slip and gaps that close leave no mechanism to idealise up to.
        "iterate": settings.iterate or len(case.frame.corners) > len(case.hinges),
    }
    histories = []
    for j, hinge in enumerate(case.hinges):
        chord = hinge.chord(steps.rotations[:, j], steps.moments[:, j])
        back, spring = int(chord[-1] < 0), hinge.spring
        place = (spring.support, spring.level, hinge.part, SENSES[back])
        histories.append(
            HingeHistory(*place, hinge.laws[back], np.abs(chord), np.abs(steps.hinge_shears[:, j]))
        )
    end = None if path.end == HINGE_FAILURE else path.end
    own = Capacity(
        case.name,
        case.direction,
        d,
        F,
        case.m_star,
        case.gamma,
        idealisation,
        tuple(histories),
        end,
    )
    n2, alone = own.n2(model.seismic), list(own_sways(model, case.direction, case.sense))

    def at_target(history: Array) -> Array:
        return np.array([np.interp(n2.target, d, column) for column in history.T])

    error = float(np.abs(steps.shears.sum(axis=1) - F).max() / F.max())
    result = Pushover(
        name=case.name,
        direction=case.direction,
        pattern=case.pattern,
        sense=case.sense,
        spectrum=model.seismic,
        d=d,
        F=F,
        end=path.end,
        events=tuple(events),
        n2=n2,
        hinges=tuple(_states(case, at_target(steps.rotations), at_target(steps.moments))),
        shears=dict(zip(model.bridge.names, at_target(steps.shears).tolist(), strict=True)),
        capacities=(own, *alone),
        checks=(),
        residuals=(Residual(f"Pushover ({case.name})", "horizontal equilibrium", error, 1e-3),),
        warnings=(),
    )
    iterated, top = own.n2(model.seismic, iterate=True), np.abs(at_target(steps.top_moments))
    doubts = [
        f"Pushover ({case.name}): {doubt}" for doubt in _doubts(model, case, result, iterated, top)
    ]
    warnings = (*doubts, *buckling_warnings(model.bridge))
    return replace(result, checks=tuple(_checks(result, eurocode, case)), warnings=warnings)


def _events(case: PushCase, rotations: Array, d: Array, F: Array) -> list[HingeEvent]:
    events = []
    for hinge, theta in zip(case.hinges, rotations.T, strict=False):
        for corner, event in enumerate(("cracking", "yield", "failure")):
            backward = -theta >= hinge.spring.negative[corner][0]
            reached = backward | (theta >= hinge.spring.positive[corner][0])
            step = int(reached.argmax())
            if reached[step] and (corner or hinge.laws[int(backward[step])].M_cr):
                events.append(
                    HingeEvent(hinge.name, hinge.end, event, float(d[step]), float(F[step]))
                )
    return sorted(events, key=lambda event: event.d)


def _states(case: PushCase, rotations: Array, moments: Array) -> Iterator[HingeState]:
    for hinge, theta, M in zip(case.hinges, rotations, moments, strict=False):
        law, chord = hinge.laws[int(theta < 0)], abs(float(hinge.chord(theta, M)))
        limits = (law.theta_cr or law.theta_y, law.theta_y, law.theta_u)
        state = ("elastic", "cracked", "yielded", "failed")[sum(chord >= x for x in limits)]
        yield HingeState(
            hinge.name, hinge.end, state, abs(float(M)), chord, law.theta_y, law.theta_u
        )


def _checks(result: Pushover, eurocode: Eurocode, case: PushCase) -> Iterator[Check]:
    yield Check(
        part="bridge",
        check="target displacement",
        case=result.name,
        clause="EN 1998-1 Annex B",
        demand=result.target,
        capacity=float(result.d[-1]),
        unit="m",
        reason=f"The curve ends by {result.ending}.",
    )
    unloaded = set()
    for sway in result.capacities[1:]:
        (own,), top = sway.hinges, sway.n2(result.spectrum).target
        rotations = (sway.rotation(own, top), own.law.theta_y, own.law.theta_u)
        reason = f"It slides under the deck, and its own mass moves its top by {top:.3f} m."
        unloaded.add(own.part)
        yield plastic_rotation_check(own.part, sway.name, rotations, eurocode, reason)
    for hinge, placed in zip(result.hinges, case.hinges, strict=True):
        check = plastic_rotation_check(
            placed.part,
            result.name,
            (hinge.theta, hinge.theta_y, hinge.theta_u),
            eurocode,
            "At the end of the curve, short of the target." if result.beyond_curve else None,
        )
        # Short of the target, or in a pier that takes no force, a pass proves nothing.
        if not (check.passed and (result.beyond_curve or hinge.name in unloaded)):
            yield check


def _doubts(
    model: SeismicModel, case: PushCase, result: Pushover, iterated: N2Target, top_moments: Array
) -> Iterator[str]:
    d, F, target = result.d, result.F, result.target
    if result.end == NO_CONVERGENCE:
        yield (
            f"no equilibrium was found beyond {d[-1]:.3f} m, with smaller steps or other "
            "algorithms. The curve ends there, and not because a hinge failed."
        )
    if result.beyond_curve:
        verdict = "The bridge fails first" if result.end == HINGE_FAILURE else "It is not reached"
        yield (
            f"the target of {target:.3f} m lies beyond the end of the curve at {d[-1]:.3f} m "
            f"({result.ending}). {verdict}; the hinge states are those at the end of the curve."
        )
    elif (left := np.interp(target, d, F) / F[d <= target].max(initial=1e-30)) < 0.8:
        yield f"only {left:.0%} of the peak force is left at the target. N2 is unsafe so far down."
    if result.n2.T_star > LONGEST_PERIOD:
        yield (
            f"T* = {result.n2.T_star:.2f} s is beyond the spectrum, whose last branch is continued."
        )
    if abs(iterated.target / target - 1) > 0.15:
        yield (
            f"idealising up to the target itself gives {iterated.target:.3f} m instead of "
            f"{target:.3f} m. Consider pushover.iterate = true."
        )
    if case.direction in model.isolation:
        yield "N2 leaves out the damping of the isolators, so its target is on the high side."
    share = model.modes.dominant(case.direction)[2] / model.modes.total_mass
    if share < 0.7:
        yield (
            f"the strongest mode moves only {share:.0%} of the mass. N2 assumes that one mode "
            "governs: check the result against the modal response."
        )
    for hinge in case.hinges:
        index, pier = hinge.spring.support, model.bridge.piers[hinge.spring.support]
        hinged = pier.height in model.hinge_levels(index, case.direction)
        if not hinged and top_moments[index] > hinge.laws[0].M_y:
            yield f"the top of {hinge.name} passes its yield moment, but has no hinge in the model."
