"""Behaviour factor, overstrength and the safety factor against brittle failure."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np

from models.core.checks import Check
from models.core.directions import DIRECTIONS, Direction, axis_of
from models.core.units import MPA
from models.core.working import EVERYWHERE, Place, Sides, greatest, least, step
from models.sections.section import Section

from ..hinges.hinge import short_pier_factor
from ..settings import LIMITED_Q, has_hinge
from .excitation import q_used
from .model import JUST_BELOW, SeismicModel
from .orientation import NOTABLE_PART
from .restraint import LOCKED_IN_PERIOD

_TABLE_4_1 = "EN 1998-2 Table 4.1"
_DUCTILE_Q = 3.5  # Of a vertical concrete pier in bending.
_LIGHT_LOAD, _HEAVY_LOAD = 0.3, 0.6  # The ηk between which q falls to 1.

Load = Callable[[Place], float]
"""Gives an ηk."""


def gross_area(at: Place, section: Section) -> float:
    """Ac in m²."""
    source = f"section properties of {section.label}"
    return at.given(section.properties.A, "A_c", "gross area of the section", "m²", source=source)


def level_names(height: float, level: float) -> tuple[str, str]:
    """The subscript and the phrase of a level on a pier of this height, in m."""
    if level == 0:
        return "", "at the base"
    return ("_top", "at the top") if level == height else ("_z", f"at {level:.2f} m")


def permanent_load(model: SeismicModel, index: int, level: float, at: Place = EVERYWHERE) -> float:
    """The axial force of one column in kN, with any backfill at rest."""
    N = model.axial_force(index, level) + float(model.axial_forces_of_fill[index].mean())
    if not at.shown:
        return N
    subscript, phrase = level_names(model.bridge.piers[index].height, level)
    source = "frame analysis under the permanent loads and any traffic in the earthquake"
    return at.given(N, f"N_G{subscript}", f"axial force {phrase}, permanent", "kN", source=source)


def normalised_load(
    model: SeismicModel, index: int, level: float, delta_N: float, at: Place = EVERYWHERE
) -> float:
    """ηk = N/(Ac·fck) at a level of a pier, with the swing added to the permanent axial force."""
    section = model.bridge.piers[index].section_at(level)
    N = permanent_load(model, index, level, at) + delta_N
    eta_k = N / (MPA * gross_area(at, section) * at.inputs(section.concrete).fck)
    return step(eta_k, "eta_k", "normalised axial force", clause="EN 1998-2 5.3(4)")


def greatest_load(
    model: SeismicModel, index: int, delta_N: float = 0.0, at: Place = EVERYWHERE
) -> float:
    """ηk in the most loaded section of a pier."""
    starts = model.bridge.piers[index].starts
    return max(normalised_load(model, index, level, delta_N, at) for level in starts)


def section_depth(section: Section, direction: Direction) -> float:
    """In m; with no shape, that of the rectangle with the same radius of gyration."""
    if section.shape is not None:
        return float(np.ptp(section.shape.bounds[axis_of(direction) :: 2]))
    return (
        12
        * section.bending_stiffness(direction)
        / (MPA * section.concrete.E * section.properties.A)
    ) ** 0.5


def _shortening(model: SeismicModel, index: int, direction: Direction) -> float:
    """What a strong head leaves of the shear span of a pier in double curvature, up to 1.

    The upper hinge forms where that takes the least shear: at the top, or just below a zone.
    The moment is then zero at a level which, in a uniform pier, is half the height.
    """
    pier = model.bridge.piers[index]
    if not pier.zones or not has_hinge(pier, direction):
        return 1.0
    if pier.height not in model.hinge_levels(index, direction):
        return 1.0
    strength = partial(model.yield_moment, index, direction)
    levels = [start - JUST_BELOW for start in pier.starts[1:]] + [pier.height]
    base = strength(0.0)
    shear = min((base + strength(level)) / level for level in levels)
    return min(base / shear / (pier.height / 2), 1.0)


def shear_span(
    model: SeismicModel, index: int, direction: Direction, at: Place = EVERYWHERE
) -> float:
    """Ls in m, from the base of a pier to its point of contraflexure."""
    source = "moments at the two ends of the cracked pier as the bridge sways"
    span = model.shear_span(index, direction)
    return at.given(span, "L_s", "shear span from the base", "m", source=source)


def shear_span_ratio(
    model: SeismicModel, index: int, direction: Direction, at: Place = EVERYWHERE
) -> float:
    """Ls/h of the hinge at the base of a pier. Table 4.1."""
    section, span = model.bridge.piers[index].section, shear_span(model, index, direction, at)
    if (fraction := _shortening(model, index, direction)) < 1:
        meaning = "fraction of the shear span that a stronger head leaves"
        span *= at.given(fraction, "k_s", meaning, source="yield moments of the pier's zones")
    depth = at.dimension(
        section_depth(section, direction),
        "h",
        f"depth of the section in {direction} bending",
        of=section.label,
    )
    return step(span / depth, "alpha_s", "shear span ratio", clause=_TABLE_4_1)


def behaviour_factor(
    ductile: bool, shear_span_ratio: float, eta_k: float, at: Place = EVERYWHERE
) -> float:
    """The most for a vertical concrete pier in bending. Table 4.1 and Eq. (4.2)."""

    def tabulated(q: float, pier: str, *deciding: float) -> float:
        meaning = f"greatest behaviour factor of a pier {pier}"
        return at.given(q, "q_max", meaning, source=_TABLE_4_1, after=deciding)

    if eta_k > _HEAVY_LOAD:
        return tabulated(1.0, "with a normalised axial force above 0.6", eta_k)
    if not ductile:
        return tabulated(LIMITED_Q, "of limited ductility, or under flexible bearings", eta_k)
    if shear_span_ratio < 1:
        return tabulated(1.0, "whose shear span is less than its depth", shear_span_ratio)
    q = _DUCTILE_Q * short_pier_factor(shear_span_ratio)
    meaning = "greatest behaviour factor of a ductile pier, up to a normalised axial force of 0.3"
    if eta_k <= _LIGHT_LOAD:
        return step(q, "q_max", meaning, clause=_TABLE_4_1, after=[eta_k])
    q = step(q, "q_0", meaning, clause=_TABLE_4_1)
    reduced = q - (eta_k - _LIGHT_LOAD) / (_HEAVY_LOAD - _LIGHT_LOAD) * (q - 1)
    meaning = "greatest behaviour factor, reduced for the axial force"
    return step(reduced, "q_max", meaning, clause="EN 1998-2 (4.2)")


def _bent_by(model: SeismicModel, index: int, component: Direction) -> list[Direction]:
    """The directions of a pier in which it holds the deck against a component of the earthquake."""
    held = [direction for direction in DIRECTIONS if model.takes_deck(index, direction)]
    if not model.is_oblique:
        return [direction for direction in held if direction == component]
    forces = {each: model.restraint[each].in_own_axes[index] for each in DIRECTIONS}
    is_notable = forces[component] >= NOTABLE_PART * np.maximum(*forces.values())
    return [direction for direction in held if is_notable[axis_of(direction)]]


def _holding_piers(model: SeismicModel) -> list[tuple[int, Direction]]:
    """Each pier, with each component against which it holds the deck."""
    return [(i, way) for i in model.bridge.piers for way in DIRECTIONS if _bent_by(model, i, way)]


def _q_of_pier(
    at: Place, model: SeismicModel, index: int, component: Direction, eta_k: float
) -> float:
    """A deck on springs keeps its piers all but elastic: 4.1.6(11). A pier that the component bends
    both ways has the lesser of its two shear span ratios: Table 4.1."""
    ductile = model.seismic.ductile and not model.rests_on_springs(component)
    direction = min(_bent_by(model, index, component), key=partial(shear_span_ratio, model, index))
    return behaviour_factor(ductile, shear_span_ratio(model, index, direction, at), eta_k, at)


def allowed_q(
    model: SeismicModel, etas: Mapping[int, float] | None = None
) -> Iterator[tuple[int, Direction, float]]:
    """For each pier and direction in which it holds the deck; by default with its permanent ηk."""
    for i, direction in _holding_piers(model):
        eta_k = (etas or {}).get(i, greatest_load(model, i))
        yield i, direction, _q_of_pier(EVERYWHERE, model, i, direction, eta_k)


def q_limits(model: SeismicModel, etas: Mapping[int, float]) -> dict[tuple[int, Direction], float]:
    """`allowed_q` by support and direction, and no more than what holds the deck allows."""
    return {
        (i, direction): min(q, overall.q) if (overall := model.restraint[direction].q_limit) else q
        for i, direction, q in allowed_q(model, etas)
    }


def _pier_sides(
    at: Place, *, model: SeismicModel, index: int, direction: Direction, load: Load | None
) -> Sides:
    eta_k = load(at) if load else greatest_load(model, index, at=at)
    allowed = _q_of_pier(at, model, index, direction, eta_k)
    return Sides(q_used(at, model.seismic, direction), allowed)


def _bridge_sides(at: Place, *, model: SeismicModel, direction: Direction) -> Sides:
    restraint = model.restraint[direction].governing
    assert restraint.q_limit is not None
    given = partial(at.given, source="frame analysis under a uniform acceleration")
    deciding = [
        given(restraint.period, "T", f"period of {restraint.subject}, by Rayleigh's method", "s")
    ]
    if restraint.period <= LOCKED_IN_PERIOD:
        meaning = "greatest behaviour factor of a bridge that moves with the ground"
    else:
        meaning = "greatest behaviour factor where abutments and flexible bearings take over half"
        inertia = "fraction of the deck's inertia that goes"
        deciding += [
            given(restraint.abutments, "r_a", f"{inertia} into abutments through fixed bearings"),
            given(restraint.springs, "r_b", f"{inertia} through flexible bearings"),
        ]
    q_max = at.given(
        restraint.q_limit.q, "q_max", meaning, source="EN 1998-2 4.1.6", after=deciding
    )
    return Sides(q_used(at, model.seismic, direction), q_max)


def behaviour_checks(
    model: SeismicModel, loads: Mapping[int, Load] | None = None
) -> Iterator[Check]:
    """The q in use against what each pier allows, and what holds the deck as a whole: 4.1.6.

    `loads` are by support; by default a pier has its permanent ηk. A q of 1, or one that is just
    the limit, needs no check.
    """
    if max(model.seismic.behaviour_factors) == 1:
        return
    check, checks = partial(Check.of, check="behaviour factor", clause="EN 1998-2 4.1.6"), []
    for i, direction in _holding_piers(model):
        load = (loads or {}).get(i)
        sides = partial(_pier_sides, model=model, index=i, direction=direction, load=load)
        checks.append(check(sides, part=model.bridge.names[i], case=direction))
    for direction in DIRECTIONS:
        if limit := model.restraint[direction].q_limit:
            remedy = f"{limit.cause} Give q_{direction} = {limit.q:g}."
            sides = partial(_bridge_sides, model=model, direction=direction)
            reason = remedy if model.q(direction) > limit.q else None
            checks.append(check(sides, part="bridge", case=direction, reason=reason))
    yield from (made for made in checks if made.demand not in (1, made.capacity))


def reinforced_piers(model: SeismicModel) -> list[int]:
    """The indices of the supports whose piers have bars all the way up."""
    return [
        i for i, pier in model.bridge.piers.items() if all(s.bars for s in pier.sections.values())
    ]


def overstrength(gamma_0: float, eta_k: float, confined: bool) -> float:
    """M0/M_Rd. 5.3(4)."""
    if not confined or eta_k <= 0.1:
        return gamma_0
    raised = gamma_0 * (1 + 2 * (eta_k - 0.1) ** 2)
    meaning = "overstrength factor of a confined section under this axial force"
    return step(raised, "gamma_0_N", meaning, clause="EN 1998-2 5.3(4)")


def brittle_factor(gamma_Bd1: float, elastic_shear: float, capacity_shear: float) -> float:
    """γBd from q·V_Ed and V_C,0. 5.6.3.3."""
    unlimited = gamma_Bd1 + 1 - elastic_shear / greatest(capacity_shear, 1e-9)
    gamma_Bd: float = least(greatest(unlimited, 1.0), gamma_Bd1)
    meaning = "safety factor against brittle failure"
    return step(gamma_Bd, "gamma_Bd", meaning, clause="EN 1998-2 5.6.3.3")
