"""What a pushover leaves unchecked, and the doubts on its curve and target."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from loads.spectrum import LONGEST_PERIOD
from models.core.checks import Check, Unchecked
from models.core.directions import Direction, axis_of
from models.opensees.cut import Part
from models.opensees.push import HINGE_FAILURE, NO_CONVERGENCE

from ..linear.model import SENSES, SeismicModel
from ..settings import has_hinge
from .cases import PushCase
from .envelopes import Envelope
from .heads import bending_directions
from .hinged import top_hinge_level
from .patterns import modes_to_push
from .result import PUSHOVER, Capacity, Pushover
from .yielding_fill import gap_doubt, gaps_left_out


def piers_without_hinges(model: SeismicModel, earthquake: Direction) -> Iterator[Unchecked]:
    """Under sliding bearings a pier needs no hinge for the push to run."""
    ways = bending_directions(model.bridge, earthquake)
    for (index, pier), direction in product(model.bridge.piers.items(), ways):
        if not has_hinge(pier, direction):
            yield Unchecked(
                part=model.bridge.names[index],
                limit_state=f"{direction} rotation and shear of its hinges",
                reason=f"A section of it has neither bars nor hinge.{direction}. Give one of them.",
            )


def _yielding_tops(
    model: SeismicModel, curve: Capacity, target: float
) -> Iterator[tuple[str, Direction]]:
    """The piers whose top has no hinge, and passes its yield moment on the way to the target."""
    if curve.analysis != PUSHOVER:
        return
    for index, direction in dict.fromkeys((h.support, h.direction) for h in curve.hinges):
        pier, levels = model.bridge.piers[index], model.hinge_levels(index, direction)
        if pier.height not in levels:
            peaks = np.maximum.accumulate(curve.top_moments[index][:, axis_of(direction)])
            level = top_hinge_level(model, index, direction)
            laws = (model.hinge(index, direction, sense, level) for sense in SENSES)
            if pier.columns * min(law.M_y for law in laws) < np.interp(target, curve.d, peaks):
                yield model.bridge.names[index], direction


def unhinged_tops(model: SeismicModel, curve: Capacity, target: float) -> Iterator[Unchecked]:
    for name, direction in _yielding_tops(model, curve, target):
        yield Unchecked(
            part=name,
            limit_state=f"{direction} rotation of its top",
            reason="The top passes its yield moment, but has no hinge in the model.",
        )


def short_of_target(
    model: SeismicModel, hinges: Sequence[Envelope], *, failed: Sequence[Check]
) -> Iterator[Unchecked]:
    """The piers of a push that ends before its target, but for those with a hinge that fails."""
    parts = {check.part for check in failed}
    failing = {hinge.support for hinge in hinges if hinge.part in parts}
    for hinge in hinges:
        if hinge.support not in failing:
            yield Unchecked(
                part=model.bridge.names[hinge.support],
                limit_state=f"{hinge.direction} plastic rotation",
                reason="A pushover ends short of its target, so the rotation there is not known. "
                "Remove what ends the curve, and run it again.",
            )


def pushover_unchecked(model: SeismicModel, result: Pushover) -> Iterator[Unchecked]:
    yield from piers_without_hinges(model, result.direction)
    yield from unhinged_tops(model, result.capacities[0], result.target)
    yield from gaps_left_out(result.capacities[0], result.target)


def weakened(curve: Capacity, target: float) -> str | None:
    """A doubt on a target that lies on the curve, but far down its falling branch."""
    left = np.interp(target, curve.d, curve.F) / curve.F[curve.d <= target].max(initial=1e-30)
    if left >= 0.8 or target > curve.d[-1]:
        return None
    return f"only {left:.0%} of the peak force is left at the target. N2 is unsafe so far down."


def _has_isolators(part: Part) -> bool:
    rows = (row for row in part.bridge.rows if part.seats(row))
    return part.is_whole or any(row.bearings.equivalent_law(part.direction) for row in rows)


def pushover_doubts(model: SeismicModel, case: PushCase, result: Pushover) -> Iterator[str]:
    d, target = result.d, result.target
    iterated = result.capacities[0].n2(model.seismic, iterate=True)
    for curve in result.bounded:
        if curve.end == NO_CONVERGENCE:
            yield f"no equilibrium was found beyond {curve.d[-1]:.3f} m in the case {curve.name}."
    if result.end == NO_CONVERGENCE:
        yield (
            f"no equilibrium was found beyond {d[-1]:.3f} m, with smaller steps or other "
            "algorithms. The curve ends there, and not because a hinge failed."
        )
    if result.beyond_curve:
        pushed = "The bridge" if case.part.is_whole else "The part"
        verdict = f"{pushed} fails first" if result.end == HINGE_FAILURE else "It is not reached"
        yield (
            f"the target of {target:.3f} m lies beyond the end of the curve at {d[-1]:.3f} m "
            f"({result.ending}). {verdict}; the hinge states are those at the end of the curve."
        )
    if doubt := weakened(result.capacities[0], target):
        yield doubt
    if doubt := gap_doubt(result.capacities[0], target, model.seismic):
        yield doubt
    if result.n2.T_star > LONGEST_PERIOD:
        yield (
            f"T* = {result.n2.T_star:.2f} s is beyond the spectrum, whose last branch is continued."
        )
    if abs(iterated.target - target) > max(0.15 * target, 0.001):
        yield (
            f"idealising up to the target itself gives {iterated.target:.3f} m instead of "
            f"{target:.3f} m. Consider pushover.iterate = true."
        )
    if result.direction in model.isolation and _has_isolators(case.part):
        yield "N2 leaves out the damping of the isolators, so its target is on the high side."
    if (mass_ratio := case.mode_share) < 0.7:
        several = len(modes_to_push(model, case.part)) > 1
        strongest = "the modes that are pushed move" if several else "the strongest mode moves"
        yield (
            f"{strongest} only {mass_ratio:.0%} of the mass. N2 assumes that one mode "
            "governs, so the curve may understate a part. The checks take the elastic modal "
            "response where that is greater."
        )
    for index in sorted({h.support for h in result.capacities[0].hinges if h.law.curve is None}):
        pier = model.bridge.piers[index]
        if pier.lap_length and getattr(pier.section.hinge, result.direction, None):
            yield f"{model.bridge.names[index]} gives its hinge, so lap_length does not act on it."
    for name in dict(_yielding_tops(model, result.capacities[0], target)):
        yield f"the top of {name} passes its yield moment, but has no hinge in the model."
