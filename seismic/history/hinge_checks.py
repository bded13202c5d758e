"""The plastic rotation and the shear of each hinge in a set of time histories."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.directions import in_direction, letter_of
from models.core.tables import Array
from models.core.working import Place, Sides, step

from ..hinges.hinge import plastic_rotation, plastic_rotation_check
from .biaxial import ductility_of, resultant_shear, rotation_with_limits
from .model import HingeRecorder
from .run import CYCLIC_SHEAR
from .suite import Figure, Suite, worst_motion

_ELLIPSE = "interaction on an ellipse"
_RESULTANTS = (
    Figure("theta_E", "resultant chord rotation", "rad"),
    Figure("theta_y_E", "yield rotation in its direction", "rad"),
    Figure("theta_u_E", "ultimate rotation in its direction", "rad"),
)
_SHEARS = (Figure("V_Ed", "shear", "kN"), Figure("V_Rd", "cyclic shear resistance", "kN"))


def _gauges(suite: Suite, part: str) -> list[HingeRecorder]:
    return [gauge for gauge in suite.rig.gauges if gauge.part == part]


def _read(
    at: Place, gauges: Sequence[HingeRecorder], values: Array, figure: Figure, source: str
) -> list[float]:
    """One step for each direction."""
    symbol, meaning, unit = figure
    return [
        at.given(
            abs(value),
            f"{symbol}_{letter_of(g.direction)}",
            f"{g.direction} {meaning}",
            unit,
            source=source,
        )
        for g, value in zip(gauges, values, strict=True)
    ]


def _one_way(suite: Suite, number: int, code: Eurocode, at: Place) -> Sides:
    law = suite.rig.gauges[number].weaker_law.shown_at(at)
    theta = suite.peak_rotation(at, number)
    theta_pu = law.theta_u - law.theta_y
    return plastic_rotation(at, theta=theta, theta_y=law.theta_y, theta_pu=theta_pu, code=code)


def _both_ways(suite: Suite, part: str, code: Eurocode, at: Place) -> Sides:
    values = np.array([run.resultants[part] for run in suite.runs])
    theta, theta_y, theta_u = values.T
    worst = worst_motion(np.maximum(theta - theta_y, 0), theta_u - theta_y)

    def working() -> list[float]:
        gauges, figure = _gauges(suite, part), Figure("theta", "chord rotation", "rad")
        source = f"{suite.source(worst)}, at its worst instant"
        turned = _read(at, gauges, suite.runs[worst].instants.rotations[part], figure, source)
        laws = {gauge: gauge.weaker_law.shown_at(at) for gauge in gauges}
        yields = [in_direction(law.theta_y, gauge.direction) for gauge, law in laws.items()]
        failures = [in_direction(law.theta_u, gauge.direction) for gauge, law in laws.items()]
        terms = rotation_with_limits(turned, yields=yields, failures=failures)
        clause = _ELLIPSE if any(turned) else ""
        return [
            step(term, *name, clause=clause) for term, name in zip(terms, _RESULTANTS, strict=True)
        ]

    theta, theta_y, theta_u = suite.together(at, _RESULTANTS, values, worst=worst, working=working)
    return plastic_rotation(at, theta=theta, theta_y=theta_y, theta_pu=theta_u - theta_y, code=code)


def rotation_checks(suite: Suite, code: Eurocode) -> Iterator[Check]:
    for number, gauge in enumerate(suite.rig.gauges):
        compare, case = partial(_one_way, suite, number, code), f"{gauge.direction}, {suite.case}"
        yield plastic_rotation_check(compare, part=gauge.part, case=case)
    for part in suite.runs[0].resultants:
        compare, case = partial(_both_ways, suite, part, code), f"both directions, {suite.case}"
        yield plastic_rotation_check(compare, part=part, case=case)


def _shear_in(suite: Suite, number: int, part: str, at: Place) -> list[float]:
    """The terms of the shear and of its resistance, at the worst instant of one motion."""
    gauges, instant = _gauges(suite, part), suite.runs[number].instants.shears[part]
    read = partial(_read, at, gauges)
    limits, source = [gauge.limits[0].shown_at(at) for gauge in gauges], suite.source(number)
    figure = Figure("theta", "chord rotation", "rad")
    turned = read(instant.theta, figure, f"{source}, at the greatest ductility so far")
    yields = [
        in_direction(limit.rotations["DL"], gauge.direction)
        for gauge, limit in zip(gauges, limits, strict=True)
    ]
    ductility = step(ductility_of(turned, yields), "mu_theta", "ductility of the chord rotation")
    so_far = f"{source}, up to its worst instant"
    peak_theta = read(instant.peak_theta, Figure("theta_max", "peak chord rotation", "rad"), so_far)
    peak_V = read(instant.peak_V, Figure("V_max", "peak shear", "kN"), so_far)
    source += ", at its worst instant" + ", within the ellipse of strength" * instant.is_reduced
    shears, resistances = [], []
    for k, V in enumerate(read(instant.V, Figure("V", "shear", "kN"), source)):
        if V:
            span = limits[k].span(peak_theta[k], peak_V[k], at)
            shears.append(V)
            resistance = limits[k].shear_at(ductility, span)
            resistances.append(in_direction(resistance, gauges[k].direction))
    clause = _ELLIPSE if shears[1:] else ""
    terms = zip(resultant_shear(shears, resistances), _SHEARS, strict=True)
    return [step(term, *figure, clause=clause) for term, figure in terms]


def _shear(suite: Suite, part: str, at: Place) -> Sides:
    values = np.array([run.demands[CYCLIC_SHEAR, part] for run in suite.runs])
    worst = worst_motion(*values.T)
    working = partial(_shear_in, suite, worst, part, at)
    return Sides(*suite.together(at, _SHEARS, values, worst=worst, working=working))


def shear_checks(suite: Suite) -> Iterator[Check]:
    for check, part in dict.fromkeys(key for run in suite.runs for key in run.demands):
        if check == CYCLIC_SHEAR:
            yield Check.of(
                partial(_shear, suite.having((check, part)), part),
                part=part,
                check=check,
                case=suite.case,
                clause="EN 1998-3 A.3.3",
                unit="kN",
            )
