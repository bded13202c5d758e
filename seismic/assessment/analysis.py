"""The ground acceleration at which each part reaches each limit state."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from loads.spectrum import Spectrum
from models.checks import Check, worst_first
from models.eurocode import Eurocode
from models.tables import Array, from_rows

from ..capacity import Capacity, HingeHistory, Pushover
from ..design.detailing import buckling_warnings
from ..design.movements import Movement
from ..model import SeismicModel
from .estimate import best_estimate
from .limits import MOVEMENT_STATES, HingeLimits, hinge_limits
from .result import Assessment, PartCapacity
from .settings import LIMIT_STATES, AssessmentSettings

_STRONGEST = 30.0  # m/s²


def _scaled(spectrum: Spectrum, scale: float) -> Spectrum:
    return Spectrum.model_construct(
        None,
        **{k: getattr(spectrum, k) for k in Spectrum.model_fields} | {"agR": scale * spectrum.agR},
    )


@dataclass(frozen=True, eq=False)
class _Curve:
    capacity: Capacity
    spectrum: Spectrum

    def scale_for(self, d: Array) -> Array:
        """The factor on the action at which the target is d."""
        fixed = not self.capacity.idealisation.get("iterate")
        found = []
        for place in d.tolist():
            # An iterated idealisation ends at its own target, so no search is needed for that.
            n2 = self.capacity.n2(
                self.spectrum, **({} if fixed else {"iterate": False, "end": place})
            )
            dt, r = place / n2.gamma, self.spectrum.TC / n2.T_star
            if r > 1 and dt > n2.dy_star:  # Eq. (B.10), turned round
                dt = max((dt + n2.dy_star * (r - 1)) / r, dt / 3)
            found.append(dt / n2.det_star)
        return np.array(found)

    def reach(self, ratio: Array) -> float | None:
        """The displacement at which a ratio of demand to capacity first passes one."""
        if not (ratio >= 1).any():
            return None
        i = int((ratio >= 1).argmax())
        return (
            float(np.interp(1, ratio[i - 1 : i + 1], self.capacity.d[i - 1 : i + 1])) if i else 0.0
        )


def _parts(
    curve: _Curve, hinge: HingeHistory, limits: HingeLimits
) -> Iterator[tuple[str, str, float]]:
    """Limit state, mode and displacement. A failure in shear counts for every limit state."""
    brittle = curve.reach(hinge.V / limits.shear(hinge.theta))
    for state, rotation in limits.rotations.items():
        for mode, d in (
            ("chord rotation", curve.reach(hinge.theta / rotation)),
            ("cyclic shear", brittle),
        ):
            if d is not None:
                yield state, mode, d


def _checks(
    curve: _Curve, hinge: HingeHistory, limits: HingeLimits, targets: dict[str, float]
) -> Iterator[Check]:
    d, name = curve.capacity.d, curve.capacity.name
    for state, target in targets.items():
        theta = curve.capacity.rotation(hinge, target)
        reason = "The target lies past the end of the curve." if target > d[-1] else None
        check = partial(Check, part=hinge.part, case=f"{state}, {name}", reason=reason)
        yield check(
            check="chord rotation",
            clause="EN 1998-3 A.3.2",
            demand=theta,
            capacity=limits.rotations[state],
            unit="rad",
        )
        if limits.member and state == LIMIT_STATES[-1]:
            V = float(np.append(hinge.V[d <= target], np.interp(target, d, hinge.V)).max())
            yield check(
                check="cyclic shear",
                clause="EN 1998-3 A.3.3",
                demand=V,
                capacity=float(limits.shear(np.array(theta))),
                unit="kN",
            )
    if limits.member and limits.member.lap:
        needed, lap = limits.member.lap_needed, limits.member.lap
        reason = (
            f"The plastic rotation capacity is cut to {lap / needed:.0%}." if lap < needed else None
        )
        yield Check(
            part=hinge.part,
            check="lap splice",
            case=curve.capacity.direction,
            clause="EN 1998-3 A.3.2.2",
            demand=needed,
            capacity=lap,
            unit="m",
            reason=reason,
        )


def _best(hinge: HingeHistory, limits: HingeLimits) -> dict[str, Any]:
    law, lap = hinge.law, limits.member.lap if limits.member else None
    best = best_estimate(law.curve, law.shear_span, lap) if law.curve else None
    return {
        f"best_{key}": best and getattr(best, key) for key in ("M", "theta_y", "theta_u", "failure")
    } | {"best_within_range": best and not best.warnings}


def assess(
    model: SeismicModel,
    pushovers: Sequence[Pushover],
    movements: Sequence[tuple[Movement, float]],
    settings: AssessmentSettings,
    code: Eurocode,
) -> Assessment:
    """Each of `movements` comes with the factor on the action that uses it up."""
    spectrum, ag = model.seismic, model.seismic.ag
    capacities = {
        (c.name, c.hinges[0].part if n else ""): c
        for p in pushovers
        for n, c in enumerate(p.capacities)
    }
    alone = {(c.direction, c.hinges[0].support) for p in pushovers for c in p.capacities[1:]}
    parts, checks, members, ends = [], list[Check](), dict[Any, dict[str, Any]](), []
    for (_, own), capacity in capacities.items():
        curve = _Curve(capacity, spectrum)
        targets = {
            state: capacity.n2(_scaled(spectrum, s)).target for state, s in settings.scales.items()
        }
        if capacity.end:
            ends.append(ag * float(curve.scale_for(capacity.d[-1:])[0]))
        for hinge in (
            h for h in capacity.hinges if own or (capacity.direction, h.support) not in alone
        ):
            limits = hinge_limits(
                hinge.law, model.bridge.piers[hinge.support], hinge.level, settings, code
            )
            for state, mode, d in _parts(curve, hinge, limits):
                scale = float(curve.scale_for(np.array([d]))[0]) if d else 0.0
                parts.append(PartCapacity(state, hinge.part, mode, capacity.name, ag * scale))
            checks += _checks(curve, hinge, limits, targets)
            ductile = limits.member and limits.shear(np.array([0, 1e3])).tolist()
            members[hinge.part, capacity.direction, hinge.sense] = {
                "part": hinge.part,
                "direction": capacity.direction,
                "sense": hinge.sense,
                **{f"theta_{state}": rotation for state, rotation in limits.rotations.items()},
                "theta_annex_E": hinge.law.theta_u,
                **_best(hinge, limits),
                **dict(zip(("V_R_first", "V_R_last"), ductile or (None, None), strict=True)),
            }
    for m, scale in movements:
        # What is lost at one limit state is lost at the milder ones too.
        for state in LIMIT_STATES[: LIMIT_STATES.index(MOVEMENT_STATES[m.check]) + 1]:
            parts.append(PartCapacity(state, m.name, m.check, m.direction, ag * scale))
    lowest = {(p.limit_state, p.part, p.mode): p for p in sorted(parts, key=lambda p: -p.ag)}
    worst = {(c.part, c.check, c.case.split(",")[0]): c for c in worst_first(checks)[::-1]}
    rows = list(members.values())
    unknown = sorted({row["part"] for row in rows if row["V_R_first"] is None})
    warnings = buckling_warnings(model.bridge)
    if names := ", ".join(unknown):
        warnings.insert(0, f"Assessment: {names} gave their hinges, so their shear is not checked.")
    return Assessment(
        settings=settings,
        demands={state: ag * scale for state, scale in settings.scales.items()},
        parts=tuple(
            sorted(
                lowest.values(), key=lambda p: (LIMIT_STATES.index(p.limit_state), round(p.ag, 9))
            )
        ),
        explored=min(ends, default=_STRONGEST),
        members=from_rows(rows, "part"),
        checks=tuple(worst.values()),
        warnings=tuple(warnings),
    )
