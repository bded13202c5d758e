"""What an assessment leaves unchecked, and its warnings."""

from collections.abc import Iterator, Sequence

from models.core.checks import Unchecked
from models.core.directions import DIRECTIONS, Direction
from models.core.units import GRAVITY
from models.opensees.push import NO_CONVERGENCE
from models.sections.mean_strengths import mean_strength_warnings

from ..design.detailing import buckling_warnings
from ..design.movements import has_movement_limits
from ..linear.model import SeismicModel
from ..pushover.bounded import on_softening_soil
from ..pushover.senses import needed_senses
from ..pushover.tributary import parts_of
from ..pushover.warnings import piers_without_hinges, unhinged_tops, weakened
from ..pushover.yielding_fill import gap_doubt, gaps_left_out
from ..settings import has_hinge
from .gathered import Gathered
from .hinges import AssessedHinge
from .settings import COLLAPSE


def _left_out(model: SeismicModel, gathered: Gathered) -> Iterator[Unchecked]:
    """The directions and senses that `[pushover]` does not name."""
    bridge, senses = model.bridge, gathered.settings.senses
    loaded = [
        support.name for support in bridge.lines if support.pier or has_movement_limits(support)
    ]
    for direction in DIRECTIONS:
        if direction not in gathered.directions:
            reason = (
                f"[pushover] has no {direction} pattern, so the assessment leaves it out. Give one."
            )
        elif senses and any(
            set(needed_senses(model, part)) > set(senses) for part in parts_of(model, direction)
        ):
            reason = "The two senses differ, and only one is pushed. Remove pushover.senses."
        else:
            continue
        for part in loaded or ["deck"]:
            yield Unchecked(part=part, limit_state=f"{direction} assessment", reason=reason)


def _zones_without_hinge(model: SeismicModel, direction: Direction) -> Iterator[Unchecked]:
    """Shear is checked at the hinges, and those at both ends of a zone may take other sections."""
    for index, pier in model.bridge.piers.items():
        if not has_hinge(pier, direction):
            continue
        levels = model.hinge_levels(index, direction)
        seen = {pier.zone_at(model.section_level(index, direction, level)) for level in levels}
        for zone, start in enumerate(pier.starts):
            if zone not in seen:
                yield Unchecked(
                    part=model.bridge.names[index],
                    limit_state=f"{direction} shear of the zone from {start:g} m",
                    reason="No hinge forms in it, and shear is checked at the hinges only.",
                )


def _soil_doubt(cause: str) -> str:
    return (
        f"Under the action of {COLLAPSE}: {cause} The assessment keeps the soil's stiffness under "
        "the action of [seismic], so greater movements are too low."
    )


def _link_steel_warnings(model: SeismicModel, gathered: Gathered) -> Iterator[str]:
    """Links have no steel of their own, and may be of the same weak steel as the hoops."""
    for index, pier in model.bridge.piers.items():
        for section in pier.sections.values():
            hoops = [core.steel.fym for core in section.cores if core.steel]
            linked = any(
                getattr(section.links, direction, None) for direction in gathered.directions
            )
            if linked and hoops and section.steel and min(hoops) < section.steel.fym:
                yield (
                    f"Assessment: the links of {model.bridge.names[index]} carry shear with the "
                    f"section's steel, fym = {section.steel.fym:.0f} MPa, though its hoops have "
                    f"{min(hoops):.0f} MPa. If the links are as weak, lower their area in that "
                    "ratio."
                )
                break


def assessment_unchecked(
    model: SeismicModel, gathered: Gathered, hinges: Sequence[AssessedHinge]
) -> Iterator[Unchecked]:
    yield from _left_out(model, gathered)
    if gathered.soil_gives_way:
        for index in on_softening_soil(model):
            yield Unchecked(
                part=model.bridge.names[index],
                limit_state=f"soil round its piles at {COLLAPSE}",
                reason=_soil_doubt(gathered.soil_gives_way),
            )
    for direction in gathered.directions:
        yield from piers_without_hinges(model, direction)
        yield from _zones_without_hinge(model, direction)
    for reading in gathered.curves:
        target = reading.target(gathered.greatest_scale)
        yield from unhinged_tops(model, reading.capacity, target)
        yield from gaps_left_out(reading.capacity, target)
    for hinge in hinges:
        if hinge.limits.member is None:
            support = model.bridge.lines[hinge.envelope.support]
            lapped = support.pier and support.pier.lap_length and hinge.envelope.level == 0
            for limit_state in ("cyclic shear", "lap splice") if lapped else ("cyclic shear",):
                yield Unchecked(
                    part=support.name,
                    limit_state=limit_state,
                    reason="Its section gives its hinge, which tells nothing of this. Give its "
                    "bars and hoops instead.",
                )


def assessment_warnings(
    model: SeismicModel, gathered: Gathered, hinges: Sequence[AssessedHinge]
) -> Iterator[str]:
    if gathered.soil_gives_way:
        yield f"Assessment. {_soil_doubt(gathered.soil_gives_way)}"
    if gathered.unsettled:
        actions = ", ".join(
            f"{scale * model.seismic.ag / GRAVITY:.3f}" for scale in sorted(gathered.unsettled)
        )
        yield (
            f"Assessment: at ag = {actions} g the effective stiffness of the isolators or the "
            "soil does not settle, and the displacements vary by up to "
            f"{max(gathered.unsettled.values()):.0%}. The greatest are taken. Run a time history."
        )
    unknown = sorted({hinge.envelope.part for hinge in hinges if hinge.limits.member is None})
    if names := ", ".join(unknown):
        yield (
            f"Assessment: {names} gave their hinges, so their shear is not checked. The hinges "
            "are used as given: the confidence factor, seismic_detailing and a lap do not act on "
            "them, and they get no rotation from shear or slip."
        )
    for reading in gathered.curves:
        curve, target = reading.capacity, reading.target(gathered.greatest_scale)
        if curve.end == NO_CONVERGENCE:
            yield (
                f"Assessment ({curve.name}): no equilibrium was found beyond {curve.d[-1]:.3f} m. "
                "The curve ends there, and not because a hinge failed."
            )
        in_gap = gap_doubt(curve, target, model.seismic, scale=gathered.greatest_scale)
        for doubt in filter(None, (weakened(curve, target), in_gap)):
            yield f"Assessment ({COLLAPSE}, {curve.name}): {doubt}"
    yield from _link_steel_warnings(model, gathered)
    piers = model.bridge.piers.values()
    yield from mean_strength_warnings(s for pier in piers for s in pier.sections.values())
    yield from buckling_warnings(model.bridge)
