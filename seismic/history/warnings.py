"""The warnings of a set of time histories: on its motions, its model and its fragility."""

from collections.abc import Iterator

import numpy as np

from loads.records.scaling import shares_at
from models.core.directions import DIRECTIONS
from models.opensees.transient import COLLAPSE, NO_CONVERGENCE
from models.structure.backfill import FilledEnd
from models.structure.bridge import Bridge

from ..linear.backfill import opposite_ends, passive_limits
from ..linear.orientation import support_heading
from .damping import STIFF_PERIOD
from .model import HistoryModel
from .result import TimeHistory
from .steps import STEPS_PER_PERIOD
from .suite import ENOUGH_FOR_A_MEAN
from .unchecked import FEWEST_MOTIONS, passes_through, recorded, share_as_typed

_FEWEST_STEPS_PER_PERIOD = 10
_STEADY_SHARE, _LEAST_STEADY = 0.45, 10.0  # Of an artificial motion; s by EN 1998-1, 3.2.3.1.2
_TOO_STRONG = 1.15
_ALIKE = 0.01  # Of what describes two backfills.
_UNDER_THE_DECK = ("bearings", "pier", "cap", "piles", "springs")  # Keys of a support.
_LACK_OF_DAMPING, _EXCESS_OF_DAMPING = 0.4, 0.3  # Of that which is stated.
_LOST_FORCE = 0.03
"""Of the force of fixed bearings. It is small because the estimate errs low once piers yield."""
_WEAK_DIRECTION = 0.75
"""Of the elastic spectrum. Two equal components that just meet EN 1998-2, 3.2.3 reach 0.92."""


def _on_motions(result: TimeHistory, rig: HistoryModel) -> Iterator[str]:
    settings, count = result.settings, len(result.motions)
    if count < ENOUGH_FOR_A_MEAN:
        least = " EN 1998-2 asks for at least three." if count < FEWEST_MOTIONS else ""
        yield f"with {count} motions the worst counts, and not the mean.{least}"
    if far := [m.name for m in result.motions if not 0.25 <= m.scale <= 4]:
        yield f"{', '.join(far)} are scaled by more than four, up or down. Choose better ones."
    for motion in result.motions[: len(settings.records)]:
        values = [record.acceleration for record in motion.components.values()]
        if len(values) == 2 and np.array_equal(values[0], values[1]):
            yield f"{motion.name} has the same record in both directions. Give its two components."
    if not settings.artificial and (idle := {"seed", "duration"} & settings.model_fields_set):
        yield f"there is no artificial motion, so nothing uses {' or '.join(sorted(idle))}."
    if settings.artificial and _STEADY_SHARE * settings.duration < _LEAST_STEADY:
        yield (
            f"the artificial motions are steady for {_STEADY_SHARE * settings.duration:.1f} s, and "
            f"EN 1998-1 asks for {_LEAST_STEADY:g} s. Give a duration of 23 s or more."
        )
    short = rig.damping.periods[rig.damping.periods < 0.2 * rig.period]
    if settings.records and len(short):
        shares = shares_at(recorded(result), result.spectrum, short)
        if shares.min() < 0.9:
            yield (
                f"the records reach only {shares.min():.0%} of the spectrum at "
                f"{short[shares.argmin()]:.2f} s, a mode that governs a part but lies below the "
                "periods for which EN 1998-2 scales them. Compare with the spectrum analysis."
            )
    made, periods = result.motions[len(settings.records) :], rig.damping.periods
    for way in settings.directions if made else ():
        mean = np.mean([motion.components[way].spectrum(periods).PSa for motion in made], axis=0)
        shares = mean / result.spectrum.replace(damping=0.05).elastic(periods)
        if shares.min() < 0.9:
            yield (
                f"the {way} artificial motions reach only {shares.min():.0%} of the spectrum at "
                f"{periods[shares.argmin()]:.2f} s. Give more of them, or another seed."
            )


def _on_directions(result: TimeHistory, rig: HistoryModel) -> Iterator[str]:
    """Records are scaled by their resultant, to which one direction may add little."""
    motions = result.motions[: len(result.settings.records)]
    if not motions or len(rig.main_periods) < len(DIRECTIONS):
        return
    periods, target = np.array(rig.main_periods), result.spectrum.replace(damping=0.05)
    resultants = shares_at(recorded(result), result.spectrum, periods)
    for way, period, resultant in zip(DIRECTIONS, periods, resultants, strict=True):
        mean = np.mean([motion.components[way].spectrum([period]).PSa for motion in motions])
        if (ratio := float(mean / target.elastic(period))) < _WEAK_DIRECTION * min(resultant, 1):
            yield (
                f"the {way} records reach only {ratio:.0%} of the spectrum at the main period of "
                f"{period:.2f} s, and the other components are stronger. Swap those of some "
                "motions, or compare with the spectrum analysis."
            )


def _uneven_gaps(result: TimeHistory) -> str | None:
    """Why the gaps of the joints act otherwise in one sense than in the other, if they do."""
    bridge = result.bridge
    laws = {
        each.part: (each.joint.gap, each.joint.stiffness, each.joint.strength)
        for each in bridge.joints
        if each.joint.gap is not None
    }
    if bridge.is_jointed or bridge.is_in_space:
        return "the deck pounds" if result.is_struck else None
    if len(laws) == 1:
        return f"only {next(iter(laws))} has a gap"
    if len(set(laws.values())) > 1:
        return f"the joints of {' and '.join(laws)} differ in gap, stiffness or strength"
    return None


def uneven_fills(bridge: Bridge) -> str | None:
    """Why the backfills resist one sense otherwise than the other, if they do."""
    ends, passive = bridge.filled_ends, passive_limits(bridge)
    if not ends:
        return None
    if len(ends) == 1:
        return f"only {ends[0].name} has a backfill"

    def face(end: FilledEnd) -> list[float]:
        strength = passive[end.support].thrust
        heading = support_heading(bridge, end.support)
        return [end.is_screen, end.height, end.width, end.subgrade_modulus, strength, heading]

    names = " and ".join(end.name for end in ends)
    if not np.allclose(face(ends[0]), face(ends[1]), rtol=_ALIKE, atol=_ALIKE):
        return f"the backfills of {names} differ in their face, stiffness or strength"
    if not opposite_ends(bridge):
        return f"a joint opens between the backfills of {names}"
    if bridge.is_in_space:
        return f"the deck turns in plan between the backfills of {names}"
    first, last = (bridge.lines[end.support] for end in ends)
    if any(getattr(first, key) != getattr(last, key) for key in _UNDER_THE_DECK):
        return f"the supports of {names} differ, and only one bears on its backfill at a time"
    return None


def _on_signs(result: TimeHistory) -> Iterator[str]:
    """A motion and its reverse give the same peaks only between like abutments."""
    is_along = "longitudinal" in result.directions
    cause = _uneven_gaps(result) if is_along else None
    if is_along or result.bridge.is_in_space:
        cause = cause or uneven_fills(result.bridge)
    if cause:
        yield (
            f"{cause}, so the peaks depend on the sign of each motion. Compare with the records "
            "reversed."
        )


def _on_model(result: TimeHistory, rig: HistoryModel) -> Iterator[str]:
    damping, runs = rig.damping, (*result.runs, *result.bound_runs)
    lost = ", ".join(dict.fromkeys(label for run in runs for label in run.unseated))
    endings = [(run.status, bool(run.unseated)) for run in runs]
    for ending, meaning in (
        ((COLLAPSE, False), "end in a collapse: a hinge passes its ultimate rotation"),
        ((COLLAPSE, True), f"end in a collapse: the deck loses its seat at {lost}"),
        (
            (NO_CONVERGENCE, False),
            "did not converge. They count neither as a collapse nor as survival",
        ),
    ):
        if stopped := endings.count(ending):
            yield f"{stopped} of {len(runs)} runs {meaning}."
    lacking = damping.targets - damping.ratios
    if -lacking.min() > _EXCESS_OF_DAMPING * result.spectrum.damping:
        yield (
            f"the mode of {damping.periods[lacking.argmin()]:.2f} s is damped at "
            f"{damping.ratios[lacking.argmin()]:.1%}, so what it loads gets too little. Compare "
            "with the spectrum analysis."
        )
    if result.bridge.is_jointed and lacking.max() > _LACK_OF_DAMPING * result.spectrum.damping:
        yield (
            f"the mode of {damping.periods[lacking.argmax()]:.2f} s is damped at only "
            f"{damping.ratios[lacking.argmax()]:.1%}, as more would damp sliding or a quicker "
            "mode. What it moves errs on the large side."
        )
    yield from _on_signs(result)
    piers = rig.frame.bridge.piers.values()
    if result.settings.model != "hinges" and any("hysteresis" in p.model_fields_set for p in piers):
        yield f'the hysteresis of piers acts on hinges, and the model is "{result.settings.model}".'
    most_by_part = {
        part: max(run.overstrength[part] for run in result.checked_runs)
        for part in runs[0].overstrength
    }
    if strong := [part for part, factor in most_by_part.items() if factor > _TOO_STRONG]:
        yield (
            f"the hinges of {', '.join(strong)} yield along and across independently, and carry up "
            f"to {max(most_by_part.values()) - 1:.0%} more on the diagonal than an ellipse allows. "
            'Compare with model = "fibres".'
        )


def _on_fixed_bearings(result: TimeHistory) -> Iterator[str]:
    rows, losses = result.bridge.rows, result.damping.force_losses
    low = [
        f"{rows[row].label} {('along', 'across')[axis]} ({losses[row, axis]:.0%})"
        for row, axis in np.argwhere(losses > _LOST_FORCE)
    ]
    if low:
        yield (
            "quick modes that load fixed bearings are overdamped, so these forces are too low, by "
            f"about the share given or more: {', '.join(low)}. The least loads of the rows may be "
            "too high too. Compare with the spectrum analysis."
        )


def _on_the_step(result: TimeHistory) -> Iterator[str]:
    step, damping = result.step, result.damping
    shortest = float(damping.periods.min())
    if shortest >= STIFF_PERIOD and step > shortest / _FEWEST_STEPS_PER_PERIOD:
        yield (
            f"the step of {step:g} s is coarse for the mode of {shortest:.3f} s. Try a time_step "
            f"of {shortest / STEPS_PER_PERIOD:.2g} s."
        )
    quickest = min(damping.blows, key=lambda blow: blow.period, default=None)
    if quickest and step / result.substeps > quickest.period / _FEWEST_STEPS_PER_PERIOD:
        place = "between two decks" if quickest.is_between_decks else "on an abutment"
        yield (
            f"the step of {step:g} s is coarse for a blow {place}, which lasts "
            f"{quickest.period / 2:.2g} s. Give a shorter time_step, or check joint.stiffness."
        )


def _on_missing_gaps(result: TimeHistory) -> Iterator[str]:
    """The checks rest on level 1, but the curves on the higher levels too."""
    for number, joint in enumerate(result.bridge.joints):
        levels = [r.level for r in result.runs if passes_through(joint, r.joints[number].closing)]
        if levels:
            yield (
                f"at level {min(levels):g} the decks at {joint.part} pass through each other, so "
                f"the curves have no pounding there. Give {joint.key}.gap."
            )


def _on_fragility(result: TimeHistory, rig: HistoryModel) -> Iterator[str]:
    table = result.fragility
    if not 0.9 <= (ratio := share_as_typed(result, rig)) <= 1.1:
        yield (
            f"its ag takes level 1 for the earthquake of [seismic], but with their given scales "
            f"the records are {ratio:.2f} times as strong. Multiply the medians by that, or leave "
            "the scales out."
        )
    if result.settings.model == "elastic" and result.gauges:
        yield 'its piers never yield, so it holds only up to DL. Use model = "hinges".'
    if full := [f"{m.check} of {m.label}" for m in rig.movements if m.fixed >= m.capacity]:
        yield (
            f"{', '.join(full)} fail without any earthquake, so the medians of their limit states "
            "are close to zero. A seat counts the 0.4 m that EN 1998-2 keeps in hand. Only the "
            "runs that end in a collapse tell when a deck falls."
        )
    yield from _on_missing_gaps(result)
    for state, median in zip(table["limit_state"], table["median"], strict=True):
        if weak := result.unbounded(state):
            yield (
                f"{', '.join(weak)} reach {state} and stop early even at the lowest level, so "
                "there is no median. Add lower levels."
            )
        elif median is None:
            wanted = "higher levels" if len(result.motions) > 1 else "more motions"
            yield f"fewer than two motions reach {state}. Add {wanted}."
    levels = np.array(sorted({1.0, *result.settings.levels}))
    if (levels[1:] > 2.01 * levels[:-1]).any():
        yield "some levels are over twice the one before, so it is rough. Add some."
    if result.settings.artificial:
        yield "artificial motions are all alike, so the dispersion is too small."
    if result.bounded:
        yield "it is that of the bearings as given. Only the checks take their bounds."


def history_warnings(result: TimeHistory, rig: HistoryModel) -> Iterator[str]:
    records = (record for motion in result.motions for record in motion.components.values())
    yield from dict.fromkeys(warning for record in records for warning in record.warnings)
    on_motions = (*_on_motions(result, rig), *_on_directions(result, rig))
    on_model = (*_on_model(result, rig), *_on_fixed_bearings(result), *_on_the_step(result))
    for doubt in (*on_motions, *on_model):
        yield f"Time history: {doubt}"
    for doubt in _on_fragility(result, rig) if result.settings.levels else ():
        yield f"Fragility: {doubt}"
