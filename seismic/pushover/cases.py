"""The cases of a pushover: a hinged frame for each direction, load pattern and sense."""

from dataclasses import dataclass

import numpy as np

from models.core.directions import Direction, Sense, sign_of
from models.core.errors import AnalysisError, raise_if_any
from models.core.tables import Array
from models.opensees.eccentricity import add_eccentricities
from models.opensees.frame import Frame
from models.structure.bridge import Bridge

from ..linear.model import SENSES, SeismicModel
from ..settings import Pattern, PushoverSettings, seismic_problems
from .hinged import HingeLaws, PlacedHinge, hinged_frame
from .n2 import participation
from .result import curve_name


@dataclass(frozen=True, eq=False)
class PushCase:
    """A hinged frame and its lateral forces, ready to be run or exported."""

    direction: Direction
    pattern: Pattern
    sense: Sense
    frame: Frame
    hinges: list[PlacedHinge]
    forces: Array
    m_star: float
    gamma: float
    limit: float

    @property
    def name(self) -> str:
        return curve_name(self.direction, self.pattern, self.sense)


def _is_uneven(bridge: Bridge, direction: Direction) -> bool:
    """Whether the two senses of a push differ."""
    sections = (section for pier in bridge.piers.values() for section in pier.sections.values())
    if not all(section.is_symmetric(direction) for section in sections):
        return True
    if direction != "longitudinal":
        return False
    first, last = (
        (joint.gap, joint.stiffness, joint.strength) if joint and joint.gap is not None else None
        for joint in (bridge.lines[0].joint, bridge.lines[-1].joint)
    )
    # Gravity bends a built-in pier along the bridge, and so helps one sense of sway.
    return first != last or any(bridge.lines[i].bearings.monolithic for i in bridge.piers)


def needed_senses(bridge: Bridge, direction: Direction) -> tuple[Sense, ...]:
    return SENSES if _is_uneven(bridge, direction) else SENSES[:1]


def push_cases(
    model: SeismicModel,
    settings: PushoverSettings,
    *,
    laws: HingeLaws | None = None,
    scale: float = 1.0,
) -> list[PushCase]:
    """`laws` are by default the model's. The push goes well past the target of the action times
    `scale`."""
    raise_if_any(seismic_problems(model.bridge, model.seismic, settings))
    return [
        _case(model, settings, direction, pattern, sense, laws=laws, scale=scale)
        for direction, pattern in settings.cases
        for sense in dict.fromkeys(settings.senses or needed_senses(model.bridge, direction))
    ]


def _case(
    model: SeismicModel,
    settings: PushoverSettings,
    direction: Direction,
    pattern: Pattern,
    sense: Sense,
    *,
    laws: HingeLaws | None,
    scale: float,
) -> PushCase:
    title = f"Pushover, {direction}, {pattern} pattern, {sense} sense"
    frame, hinges = hinged_frame(model, [direction], title, p_delta=settings.p_delta, laws=laws)
    if settings.p_delta:
        add_eccentricities(frame, model.gravity[0].R_bearings.tolist())
    shape, mass = _shape(model, frame, direction, pattern), frame.masses[:, 0]
    m_star = float(mass @ shape)
    if m_star <= 0:
        raise AnalysisError(
            f"{frame.model.title}: no mode moves the deck in this direction, so the pattern has "
            'no mass. Use "uniform".'
        )
    gamma = participation(m_star=m_star, inertia=float(mass @ shape**2))
    demand = gamma * float(model.seismic.displacement(model.seismic.TD))
    failures = [
        hinge.laws[0].theta_u * model.bridge.lines[hinge.spring.support].height
        for hinge in hinges
        if model.takes_deck(hinge.spring.support, direction)
    ]
    reach = max(3, 1.5 * scale) * demand
    limit = settings.max_displacement or max(2 * max(failures, default=0), reach)
    forces = sign_of(sense) * mass * shape / m_star
    return PushCase(direction, pattern, sense, frame, hinges, forces, m_star, gamma, limit)


def _shape(model: SeismicModel, frame: Frame, direction: Direction, pattern: Pattern) -> Array:
    """Φ by node, 1 at most on the deck. It is zero on piers that are not fixed to the deck."""
    deck, shape = frame.deck_rows, np.zeros(len(frame.points))
    mode = model.modes.dominant(direction)[1] if pattern == "mode" else None
    if mode is not None:
        shape[deck] = mode[model.frame.deck_rows]
    else:
        t = frame.x / frame.x[-1]
        shape[deck] = 4 * t * (1 - t) if pattern == "parabolic" else 1
    for i, (support, tags) in enumerate(zip(frame.bridge.lines, frame.supports, strict=True)):
        if support.pier and support.bearings.stiffness(direction) == np.inf:
            rows = tags.pier_rows
            if mode is None:
                fractions = frame.levels_in_pier(i, rows) / support.height
                shape[rows] = shape[tags.deck_node - 1] * fractions
            else:
                shape[rows] = mode[model.frame.supports[i].pier_rows]
    return shape / max(shape[deck].max(), 1e-30)
