"""Running the pushovers, and reading each curve: events, target and checks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.checks import Check, Residual, worst_first
from models.core.progress import Progress, tracked
from models.core.tables import Array
from models.core.working import Place, Sides, tagged
from models.opensees.gauges import gauges_of
from models.opensees.push import HINGE_FAILURE, STRENGTH_LOSS, Push, failure_shares

from ..design.detailing import buckling_warnings
from ..hinges.hinge import plastic_rotation, plastic_rotation_check
from ..linear.model import SENSES, SeismicModel
from ..settings import PushoverSettings
from .action import Action
from .bents import SwungHinges
from .biaxial import Limits, equivalent, paired
from .bounded import BearingBound
from .cases import PushCase, push_cases
from .demands import CurveReading
from .envelopes import Envelope, envelopes
from .free_standing_pier import own_sways
from .hinged import PlacedHinge
from .result import PUSHOVER, Capacity, HingeEvent, HingeHistory, HingeState, Pushover
from .warnings import pushover_doubts, pushover_unchecked, short_of_target
from .yielding_fill import first_yields


def run_pushovers(
    model: SeismicModel,
    bounds: Sequence[BearingBound],
    settings: PushoverSettings,
    eurocode: Eurocode,
    progress: Progress | None,
) -> list[Pushover]:
    """Each curve has the nominal bearings, and its checks take the worst of the `bounds` too."""
    cases = push_cases(model, settings)
    others: dict[tuple[str, ...], list[tuple[PushCase, str]]] = defaultdict(list)
    for bound in (each for each in bounds if each.factor != 1):
        for case in push_cases(bound.model, settings):
            others[case.family].append((case, bound.remark))
    responses = [bound.secant_response() for bound in bounds]
    modal = {
        direction: [demand for response in responses for demand in response.hinges(direction)]
        for direction in dict.fromkeys(case.direction for case in cases)
    }
    swung, results, buckling = SwungHinges(model), [], tuple(buckling_warnings(model.bridge))
    for case in tracked(cases, "Pushover", progress):
        result = _read(model, settings, case, case.pushed())
        bounded = tuple(
            capacity_of(other, other.pushed(), settings, remark)
            for other, remark in others.pop(case.family, [])
        )
        result = replace(result, bounded=bounded)
        shaken = [d for d in modal[case.direction] if d.hinge.support in case.part.supports]
        readings = [
            CurveReading.at_target(curve, result.spectrum)
            for curve in (*result.capacities, *bounded)
        ]
        pushed = [demand for reading in readings for demand in paired(reading.hinges())]
        hinges = envelopes(model.bridge, model.hinge, [*pushed, *shaken])
        left_out = [row for hinge in hinges for row in swung.unchecked(hinge)]
        checks = list(_checks(readings, hinges, swung, eurocode))
        if not checks[0].passed:
            # Short of the target, a pass proves nothing.
            checks = [check for check in checks if not check.passed]
            left_out += short_of_target(model, hinges, failed=checks)
        doubts = pushover_doubts(model, case, result)
        warnings = [f"Pushover ({case.name}): {doubt}" for doubt in doubts]
        results.append(
            replace(
                result,
                checks=tuple(checks),
                warnings=(*warnings, *buckling),
                unchecked=tuple(dict.fromkeys([*pushover_unchecked(model, result), *left_out])),
            )
        )
    return results


def _motions(case: PushCase, path: Push, yielding: float) -> tuple[tuple[int, ...], Array]:
    """The rows of bearings that a push moves, and their motions by point.

    Beyond a part all stands still, which overstates what moves against it. So a part's motions
    count only from where it leaves the elastic range, in which the modal response is exact.
    `yielding` is the displacement at which its first hinge yields.
    """
    gauges, cut = gauges_of(case.frame), case.cut
    motions = gauges.motions(gauges.read(cut.movements(gauges.nodes, path.steps.gauged)))
    if case.part.is_whole:
        return tuple(range(motions.shape[1])), motions
    others = slice(len(case.hinges), None)
    first = np.reshape([corners.places[::3] for corners in cut.corners[others]], (-1, 2))
    has_slipped = (path.steps.rotations[:, others, None] / first >= 1).any(axis=(1, 2))
    counts = np.maximum.accumulate(has_slipped | (path.d >= yielding))
    rows = np.flatnonzero(motions.any(axis=(0, 2)))
    return tuple(rows.tolist()), motions[:, rows] * counts[:, None, None]


def capacity_of(
    case: PushCase, path: Push, settings: PushoverSettings, remark: str = ""
) -> Capacity:
    """The curve of a push, and how it is idealised. `remark` ends its name."""
    steps, part = path.steps, case.part
    d, F = path.d, np.asarray(steps.F)
    events = _events(case, steps.rotations, d, F)
    yields = [event.d for event in events if event.event == "yield" and event.d > 0]
    idealisation = {
        # The mechanism has formed with the last yield, unless the curve has peaked before.
        "end": min(max(yields, default=d[-1]), d[F.argmax()]) if settings.fit == "flat" else None,
        "fit": settings.fit,
        "first_yield": min(yields, default=d[-1]),
        # Bearings that slip and gaps that close leave no mechanism to idealise up to.
        "iterate": settings.iterate or len(case.cut.corners) > len(case.hinges),
    }
    histories = []
    for j, hinge in enumerate(case.hinges):
        chord = hinge.chord(steps.rotations[:, j], steps.moments[:, j])
        back = int(chord[-1] < 0)
        histories.append(
            HingeHistory(
                support=hinge.spring.support,
                level=hinge.spring.level,
                part=hinge.part,
                sense=SENSES[back],
                law=hinge.laws[back],
                theta=np.abs(chord),
                V=np.abs(steps.hinge_shears[:, j]),
            )
        )
    rows, motions = _motions(case, path, min(yields, default=np.inf))
    is_one_pier = len(part.piers) == 1 and not part.is_whole
    return Capacity(
        name=case.name + remark,
        direction=case.direction,
        d=d,
        F=F,
        m_star=case.m_star,
        gamma=case.gamma,
        idealisation=idealisation,
        hinges=tuple(histories),
        end=None if path.end == HINGE_FAILURE else path.end,
        piece=part.name,
        pier=part.bridge.names[part.piers[0]] if is_one_pier else None,
        rows=rows,
        motions=motions,
        top_moments=dict(zip(part.supports, np.abs(steps.top_moments).swapaxes(0, 1), strict=True)),
        fill_yields=first_yields(case.cut, path),
    )


def _read(model: SeismicModel, settings: PushoverSettings, case: PushCase, path: Push) -> Pushover:
    """Without its checks and doubts."""
    steps, capacity = path.steps, capacity_of(case, path, settings)
    d, F, n2 = capacity.d, capacity.F, capacity.n2(model.seismic)

    def at_target(history: Array) -> Array:
        return np.array([np.interp(n2.target, d, column) for column in history.T])

    sways = own_sways(
        model,
        model.hinge,
        case.direction,
        case.sense,
        piers=case.part.piers,
        p_delta=settings.p_delta,
    )
    above_caps = F * (1 - _share_on_caps(case))
    error = float(np.abs((steps.shears - steps.shears[0]).sum(axis=1) - above_caps).max() / F.max())
    return Pushover(
        name=case.name,
        direction=case.direction,
        pattern=case.pattern,
        sense=case.sense,
        spectrum=model.seismic,
        d=d,
        F=F,
        end=path.end,
        events=tuple(_events(case, steps.rotations, d, F)),
        n2=n2,
        hinges=tuple(_states(case, at_target(steps.rotations), at_target(steps.moments))),
        shears=dict(zip(case.cut.holds, at_target(steps.shears).tolist(), strict=True)),
        capacities=(capacity, *sways),
        checks=(),
        residuals=(Residual(f"Pushover ({case.name})", "horizontal equilibrium", error, 1e-3),),
        warnings=(),
        settings=settings,
        part=case.part.name or "bridge",
    )


def _share_on_caps(case: PushCase) -> float:
    """Of the force of the push. The shears of the supports are read above their caps."""
    caps = [row for tags in case.cut.frame.supports for row in tags.cap_rows]
    along = case.forces @ case.part.along
    return float(along[caps].sum() / along.sum())


def _events(case: PushCase, rotations: Array, d: Array, F: Array) -> list[HingeEvent]:
    """A hinge that bends both ways fails in the direction in which it is nearer to that."""

    def event(hinge: PlacedHinge, name: str, step: int) -> HingeEvent:
        way = hinge.spring.direction
        return HingeEvent(hinge.name, hinge.end, name, float(d[step]), float(F[step]), way)

    events, (alone, used) = [], failure_shares(case.cut, rotations[-1])
    for number, (hinge, theta) in enumerate(zip(case.hinges, rotations.T, strict=False)):
        for corner, name in enumerate(("cracking", "yield")):
            backward = -theta >= hinge.spring.negative[corner][0]
            reached = backward | (theta >= hinge.spring.positive[corner][0])
            step = int(reached.argmax())
            if reached[step] and (corner or hinge.laws[int(backward[step])].M_cr):
                events.append(event(hinge, name, step))
        if used[number] >= 1 and 2 * alone[number] ** 2 >= used[number] ** 2:
            events.append(event(hinge, "failure", -1))
    return sorted(events, key=lambda each: each.d)


def _states(case: PushCase, rotations: Array, moments: Array) -> Iterator[HingeState]:
    for hinge, theta, M in zip(case.hinges, rotations, moments, strict=False):
        law, chord = hinge.laws[int(theta < 0)], abs(float(hinge.chord(theta, M)))
        limits = (law.theta_cr or law.theta_y, law.theta_y, law.theta_u)
        state = ("elastic", "cracked", "yielded", "failed")[sum(chord >= x for x in limits)]
        yield HingeState(
            hinge.name,
            hinge.end,
            state,
            abs(float(M)),
            chord,
            law.theta_y,
            law.theta_u,
            hinge.spring.direction,
        )


def _allowed_rotation(envelope: Envelope, swung: SwungHinges, code: Eurocode) -> float:
    """The chord rotation in rad that uses all the design capacity of the worst column."""
    plastic = min(hinge.theta_u - hinge.theta_y for hinge in (envelope.law, *swung.of(envelope)))
    return envelope.law.theta_y + plastic / code.gamma_Rp


def _rotation(
    envelope: Envelope, swung: SwungHinges, action: Action, code: Eurocode, at: Place
) -> Sides:
    """In a bent, the capacity is the least of its columns."""
    theta = envelope.greatest_rotation(action.scale).under(at, action).theta
    law = weakest = envelope.law.shown_at(at)
    plastic = [hinge.theta_u - hinge.theta_y for hinge in (envelope.law, *swung.of(envelope))]
    if number := int(np.argmin(plastic)):
        N = swung.axial_force(at, envelope, number - 1)
        weakest = swung.of(envelope)[number - 1].shown_at(at, N)
    theta_pu = weakest.theta_u - weakest.theta_y
    return plastic_rotation(
        at,
        theta=theta,
        theta_y=law.theta_y,
        theta_pu=tagged(theta_pu, "col", "of the outer column") if number else theta_pu,
        code=code,
    )


def _checks(
    readings: Sequence[CurveReading],
    hinges: Sequence[Envelope],
    swung: SwungHinges,
    eurocode: Eurocode,
) -> Iterator[Check]:
    """The target, and each hinge under the worst of the curves, its own sway and the modes."""
    action = Action(swung.model.seismic)
    targets = [
        reading.target_check(action, case=reading.capacity.name)
        for reading in readings
        if reading.capacity.analysis == PUSHOVER or reading.capacity.end == STRENGTH_LOSS
    ]
    target = worst_first(targets)[0]
    yield target
    worst: dict[str, Check] = {}
    for envelope in hinges:
        if envelope.beside:
            allowed = (_allowed_rotation(e, swung, eurocode) for e in (envelope, envelope.beside))
            envelope = equivalent(envelope, Limits(*allowed))
        demand = envelope.greatest_rotation(1.0)
        continued = not target.passed and demand.analysis.startswith(PUSHOVER)
        reason = "The target lies past the end of the curve, which is continued."
        check = plastic_rotation_check(
            partial(_rotation, envelope, swung, action, eurocode),
            part=envelope.part,
            case=demand.case,
            reason=reason if continued else None,
        )
        worst[check.part] = worst_first([worst.get(check.part, check), check])[0]
    yield from worst.values()
