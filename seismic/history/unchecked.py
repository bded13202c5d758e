"""What a set of time histories leaves unchecked."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loads.records.record import Record
from loads.records.scaling import share_of_target
from models.core.checks import Unchecked
from models.core.directions import DIRECTIONS, axis_of
from models.core.working import EVERYWHERE
from models.opensees.links import ROTATIONS
from models.structure.articulation import DeckJoint
from models.structure.bridge import Bridge

from ..design.movement_limits import SEAT
from ..design.pounding import blow_in_joint
from ..design.shaken_rows import off_the_seat
from ..design.slow import Slow
from ..linear.backfill import under_fill_at_rest
from ..linear.model import SeismicModel
from .joint_peaks import LeastLoad
from .model import HistoryModel, is_oblique
from .motions import count_independent, least_share
from .result import TimeHistory
from .suite import ENOUGH_FOR_A_MEAN, Suite

FEWEST_MOTIONS = 3
_ESSENTIALLY_ELASTIC = 1.5
"""The most q under isolators by EN 1998-2, 7.6.3, taken as a ductility."""
_LEAST_FORCE = 1.0  # kN
_NOTABLE_SHARE = 0.05  # Of the strength of a hinge.
_WHERE = "in the time histories"
_USUAL_GAP = 0.02
"""In m: the closing that a joint of unknown gap and travel is taken to have room for."""


def recorded(result: TimeHistory) -> list[list[Record]]:
    return [list(m.components.values()) for m in result.motions[: len(result.settings.records)]]


def share_as_typed(result: TimeHistory, rig: HistoryModel) -> float:
    """Of the spectrum, which records reach with their given scales; 1 if they have none."""
    if not any(record.scale for record in result.settings.records):
        return 1.0
    motions, spectrum = recorded(result), result.spectrum
    in_range = share_of_target(motions, spectrum, rig.period)
    return min(in_range, least_share(motions, spectrum, rig.longer_periods))


def _of_the_motions(
    result: TimeHistory, rig: HistoryModel, vertical: bool
) -> Iterator[tuple[str, str]]:
    """Limit states and reasons."""
    settings, count = result.settings, len(result.motions)
    for way in (way for way in DIRECTIONS if way not in settings.directions):
        yield (
            f"{way} time history",
            f"No motion acts in the {way} direction, and EN 1998-2, 4.2.4 asks for both at once. "
            "Add it to time_history.directions, with a file for each record.",
        )
    if vertical:
        yield (
            "vertical time history",
            "seismic.vertical is set, but only the response spectrum analysis has vertical motion.",
        )
    if count < FEWEST_MOTIONS:
        yield (
            "time history with enough motions",
            f"It has {count}, and EN 1998-2, 3.2.3 asks for at least three. Add some.",
        )
    needed = ENOUGH_FOR_A_MEAN if count >= ENOUGH_FOR_A_MEAN else min(count, FEWEST_MOTIONS)
    if (independent := count_independent(result.motions)) < needed:
        yield (
            "time history with independent motions",
            f"Its {count} motions are only {independent}, swapped or scaled. EN 1998-2 asks for "
            "three that are independent, and for seven before their mean counts. Replace the "
            "repeats.",
        )
    if (fraction := share_as_typed(result, rig)) < 0.99:
        yield (
            "time history at the design earthquake",
            f"With their given scales the records fall to {fraction:.0%} of the spectrum that "
            "EN 1998-2, 3.2.3 asks for. Raise the scales, or leave them out.",
        )


def _yielding_elsewhere(result: TimeHistory, rig: HistoryModel) -> Iterator[Unchecked]:
    """Where a column passes its strength away from all the places at which it is checked."""
    bridge, runs = rig.frame.bridge, result.checked_runs
    for i in bridge.piers:
        peaks = np.max([run.shaft_moments[i] for run in runs], axis=0)
        rows = [node - 1 for node in rig.frame.supports[i].columns[0].nodes]
        levels = [0.0, *np.round(rig.frame.levels_in_pier(i, rows), 6).tolist()]
        for direction in rig.directions:
            gauges = [g for g in rig.gauges if (g.support, g.direction) == (i, direction)]
            for level, M in zip(levels, peaks[:, axis_of(direction)], strict=True):
                if any(abs(level - g.level) <= 2 * g.laws[0].L_pl for g in gauges):
                    continue
                below = max((g for g in gauges if g.level <= level + 1e-6), key=lambda g: g.level)
                if (strength := below.strength) < M:
                    yield Unchecked(
                        part=bridge.names[i],
                        limit_state=f"{direction} yield outside its hinges",
                        reason=f"At {level:g} m above its base the time history gives {M:.0f} kNm, "
                        f"past its strength of {strength:.0f} kNm. No rotation is checked there.",
                    )
                    break


def _holding_the_fill(rig: HistoryModel, model: SeismicModel) -> Iterator[Unchecked]:
    """Piers with no fill of their own, which the pressure at rest bends through the deck."""
    bridge = model.bridge
    if not bridge.filled_ends:
        return
    at_rest = under_fill_at_rest(model.frame_on_fill({}), piles=False)
    walls = {end.support for end in bridge.filled_ends if end.has_wall}
    for i in (i for i in bridge.piers if i not in walls):
        bent = []
        for gauge in (gauge for gauge in rig.gauges if gauge.support == i):
            M = np.abs(at_rest[f"shaft{i}"][..., ROTATIONS[gauge.direction][0]]).max()
            bent.append((float(M) / gauge.strength, float(M)))
        share, moment = max(bent, default=(0.0, 0.0))
        if share > _NOTABLE_SHARE:
            yield Unchecked(
                part=bridge.names[i],
                limit_state="holding the deck against the fill in the time histories",
                reason=f"The earth pressure at rest bends it by {moment:.0f} kNm, which is "
                f"{share:.0%} of its strength, and the time histories leave that out. So its "
                "rotations and shears are too small, and once it yields it drifts one way. Allow "
                "for that apart.",
            )


def _of_bents(rig: HistoryModel) -> Iterator[Unchecked]:
    bridge = rig.frame.bridge
    for i, pier in bridge.piers.items() if "transverse" in rig.directions else ():
        if pier.columns > 1:
            yield Unchecked(
                part=bridge.names[i],
                limit_state="swing of the axial force in the time histories",
                reason="Their limits of rotation and shear are those of the permanent axial force. "
                "As a bent sways, one column gains compression and the other loses it.",
            )


def _yielding_under_isolators(
    result: TimeHistory, rig: HistoryModel, model: SeismicModel
) -> Iterator[Unchecked]:
    """`plastic rotation` has the limit of a ductile hinge, which such a pier may not use."""
    ductilities: dict[int, float] = {}
    for runs in ([run for run in result.runs if run.level == 1], *result.bounded.values()):
        suite = Suite.of(rig, runs)
        for number, gauge in enumerate(rig.gauges):
            theta = suite.peak_rotation(EVERYWHERE, number)
            bent_by = DIRECTIONS if is_oblique(model.bridge) else (gauge.direction,)
            if any(map(model.rests_on_springs, bent_by)):
                ductility = theta / min(law.theta_y for law in gauge.laws)
                ductilities[gauge.support] = max(ductilities.get(gauge.support, 0.0), ductility)
    for i, ductility in ductilities.items():
        if ductility > _ESSENTIALLY_ELASTIC:
            yield Unchecked(
                part=model.bridge.names[i],
                limit_state="elastic behaviour under isolators or pads",
                reason=f"The time histories take it to {ductility:.1f} times its yield rotation. "
                "Under a deck on isolators or pads, EN 1998-2, 7.6.3 asks for piers that stay "
                "essentially elastic, with q up to 1.5. Strengthen it, or soften the bearings.",
            )


def passes_through(joint: DeckJoint, closing: float) -> bool:
    """Whether two decks with no `gap` between them would have met. `closing` is in m."""
    room = _USUAL_GAP if joint.joint.travel is None else joint.joint.travel
    return joint.is_inner and joint.joint.gap is None and closing > room


def _never_closing(joint: DeckJoint, closing: float) -> Iterator[Unchecked]:
    if passes_through(joint, closing):
        yield Unchecked(
            part=joint.part,
            limit_state="pounding of the decks in the time histories",
            reason=f"The decks close by {1000 * closing:.0f} mm, but the joint has no gap, so they "
            f"never meet in the model. Give {joint.key}.gap.",
        )


def _blows(result: TimeHistory, slow: Slow) -> Iterator[Unchecked]:
    """The worst run counts: a contact cuts off the peaks, so their mean would hide a blow."""
    for number, joint in enumerate(result.bridge.joints):
        peaks = [run.joints[number] for run in result.checked_runs]
        closing = max(each.at_gap for each in peaks)
        closing += slow.of_joint(EVERYWHERE, result.bridge, number)
        force = max(each.force for each in peaks)
        if force and joint.joint.gap is not None:  # A blow can be over between two readings.
            closing = max(closing, math.nextafter(joint.joint.gap, math.inf))
        hardest = f" The hardest blow is {force:.0f} kN." if force else ""
        for row in blow_in_joint(joint, closing, _WHERE):
            yield replace(row, reason=row.reason + hardest)
        yield from _never_closing(joint, closing)


def _at_the_edge_of_seats(result: TimeHistory, rig: HistoryModel) -> Iterator[Unchecked]:
    """The worst run counts: the model goes on after its bearings have left their seat."""
    bridge = result.bridge
    joints = {row: joint for joint in bridge.joints for row in joint.rows}
    for seat in (movement for movement in rig.movements if movement.check == SEAT):
        overlap = max(run.instants.travels[SEAT, seat.label].overlap for run in result.checked_runs)
        yield from off_the_seat(
            bridge.rows[seat.row], joints[seat.row], seat, overlap=overlap, where=_WHERE
        )


def _holding_the_blows(result: TimeHistory) -> Iterator[Unchecked]:
    """Fixed bearings and link slabs, whose forces by the spectrum analysis have no blow in them."""
    forces = np.max([run.fixed_forces for run in result.checked_runs], axis=0)
    for row, of_row in zip(result.bridge.rows, forces.tolist(), strict=True):
        held = [
            f"a {direction} force of {force:.0f} kN"
            for direction, force in zip(DIRECTIONS, of_row, strict=True)
            if force >= _LEAST_FORCE
        ]
        if held and not row.bearings.monolithic:
            yield Unchecked(
                part=row.part,
                limit_state="fixed bearings under pounding",
                reason=f"The deck pounds, and the time histories give {row.label} "
                f"{' and '.join(held)}. The forces of the spectrum analysis have no blow in them. "
                "Verify the bearings and what holds them for both.",
            )
    for joint in result.bridge.joints:
        if joint.joint.link_slab:
            yield Unchecked(
                part=joint.part,
                limit_state="link slab under pounding",
                reason="The deck pounds, and the slab's forces are those of the spectrum analysis, "
                "which has no blow. Allow for the hardest blow too.",
            )


def _lifting(result: TimeHistory) -> Iterator[Unchecked]:
    """The model holds every row down, in tension too."""
    bridge = result.bridge
    for number, row in enumerate(bridge.rows):
        least = max((run.least_loads[number] for run in result.checked_runs), key=lambda x: x.lift)
        if least.lift and not row.bearings.monolithic:
            side = f"The {'left' if least.at_left else 'right'} side of {row.label}"
            place = side if least.bearing is not None else row.label
            yield Unchecked(
                part=row.part,
                limit_state="lift of the bearings in the time histories",
                reason=f"{place}{_corner(bridge, number, least)} takes a tension of "
                f"{least.lift:.0f} kN. The model holds it down, so what follows from lifting is "
                "not analysed. Tie the deck down, or set the bearings further apart.",
            )


def _corner(bridge: Bridge, number: int, least: LeastLoad) -> str:
    """Names the corner of a skew unit that lifts. One that is turned anticlockwise is acute at
    the left of its start, and at the right of its end."""
    row = bridge.rows[number]
    unit = bridge.units[row.unit]
    line = row.x if row.support is None else bridge.deck.support_positions[row.support]
    at_start, at_end = (math.isclose(line, x, abs_tol=1e-6) for x in (unit.start, unit.end))
    if not row.skew or least.bearing is None or not (at_start or at_end):
        return ""
    is_acute_at_left = (row.skew > 0) == at_start
    return ", an acute corner," if least.at_left == is_acute_at_left else ", an obtuse corner,"


def unchecked_rows(
    result: TimeHistory, rig: HistoryModel, model: SeismicModel, slow: Slow
) -> Iterator[Unchecked]:
    for limit_state, reason in _of_the_motions(result, rig, model.seismic.vertical):
        yield Unchecked(part="deck", limit_state=limit_state, reason=reason)
    yield from _yielding_under_isolators(result, rig, model)
    yield from _blows(result, slow)
    yield from _at_the_edge_of_seats(result, rig)
    if result.is_struck:
        yield from _holding_the_blows(result)
    if model.bridge.is_in_space or model.bridge.is_jointed:
        yield from _lifting(result)
    if result.settings.model != "elastic":
        yield from _yielding_elsewhere(result, rig)
        yield from _holding_the_fill(rig, model)
        yield from _of_bents(rig)
