"""The limits on a tendon's stress as it is stressed. EN 1992-1-1:2004, 5.10.2.1 and 5.10.3."""

from collections.abc import Iterator
from functools import partial

from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.working import Place, Sides, is_term, step

from .force_terms import TendonAt
from .groups import TendonForces
from .losses import tendon_stress

_DECIMALS = 6  # So that a stress which is just at its limit passes.


def _at_transfer(group: TendonForces, eurocode: Eurocode, at: Place) -> Sides:
    tendon = TendonAt(group, group.x[group.initial.argmax()], eurocode) if at.shown else None
    force = tendon.force("initial") if tendon else float(group.initial.max())
    area = tendon.area if tendon else group.tendon.total_area
    stress = tendon_stress(force=force, area=area)
    stress = step(stress, "sigma_pm0", "greatest stress just after anchoring", "MPa")
    limit = at.inputs(eurocode).initial_limit(at.inputs(group.tendon.strand))
    return Sides(_figure(stress), _figure(limit))


def _at_the_jack(group: TendonForces, eurocode: Eurocode, at: Place) -> Sides:
    assert group.tendon.jacking
    stress = at.inputs(group.tendon.jacking, "tendons.jacking").stress
    assert stress
    limit = at.inputs(eurocode).jacking_limit(at.inputs(group.tendon.strand))
    return Sides(_figure(stress), _figure(limit))


def _figure(stress: float) -> float:
    """Without round-off. A step stays as it is."""
    return stress if is_term(stress) else round(stress, _DECIMALS)


def tendon_checks(group: TendonForces, eurocode: Eurocode) -> Iterator[Check]:
    """A stress that was set to its limit is not checked against it."""
    tendon, kinds = group.tendon, []
    if tendon.jacking or group.initial[0] == group.final[0]:
        kinds.append(("tendon stress at transfer", "5.10.3", _at_transfer, group.initial))
    if tendon.jacking and tendon.jacking.stress:
        kinds.append(("tendon stress at the jack", "5.10.2.1", _at_the_jack, group.friction))
    for name, clause, sides, force in kinds:
        yield Check.of(
            partial(sides, group, eurocode),
            part=f"tendon {tendon.name}",
            check=name,
            case=f"x = {group.x[force.argmax()]:.1f} m" if tendon.jacking else "as given",
            clause=f"EN 1992-1-1 {clause}",
            unit="MPa",
        )
