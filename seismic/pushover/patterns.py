"""The shapes Φ that the forces of a push follow."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from models.core.directions import DIRECTIONS, axis_of
from models.core.tables import Array
from models.opensees.cut import Cut, Part
from models.opensees.linear import loadable

from ..linear.model import SeismicModel
from ..settings import Pattern
from .heads import is_turned

_RITZ_VECTORS, _PER_SUPPORT, _MOST_VECTORS = 8, 3, 60
_SPANNED = 1e-7  # Of a deflection: what is left of it once the Ritz vectors span all that matters.
_SAME_PERIOD = 1e-4
_SLIGHT_MODE = 0.1  # Of a part's mass. A mode that moves less is left to the modal response.


class Mode(NamedTuple):
    """Of a part, under the earthquake in its direction."""

    shape: Array
    """(nodes of the linear frame, 2): Γ·φ along X and Y."""
    period: float
    share: float
    """Of the part's mass that it moves."""


def _of_whole_bridge(model: SeismicModel, part: Part) -> list[Mode]:
    """The main one first. Modes of equal period count as one."""
    modes, gamma = model.modes, model.modes.participation[:, axis_of(part.direction)]
    kept = np.ones(2) if is_turned(model.bridge) else part.along
    main, _, _ = modes.dominant(part.direction)
    others = np.flatnonzero(gamma**2 > _SLIGHT_MODE * modes.total_mass).tolist()
    found = []
    for index in dict.fromkeys([main, *others]):
        weights = gamma * (np.abs(modes.period[index] / modes.period - 1) < _SAME_PERIOD)
        shape = np.tensordot(weights, modes.shapes[..., :2], axes=1) * kept
        found.append(Mode(shape, float(modes.period[index]), weights @ weights / modes.total_mass))
    return found


def _ritz_modes(cut: Cut, rows: np.ndarray) -> tuple[Array, Array]:
    """Periods in s, and mass-normalised shapes (modes, rows, 2). They are found among the
    deflection under the inertia of a uniform acceleration, that under its own inertia, and so on.

    The masses of a lone support act only along the push. On a skew its true modes lie along the
    deck, and would bend the pier both ways, with its full strength in each.
    """
    mass, part = cut.masses[rows, None], cut.part
    count = min(_RITZ_VECTORS + _PER_SUPPORT * len(part.supports), _MOST_VECTORS)
    vector, loads = np.tile(part.along, (len(rows), 1)), np.zeros((len(cut.masses), 6))
    basis, deflections = list[Array](), list[Array]()
    acting = np.eye(2) if part.units else np.outer(part.along, part.along)
    with loadable(cut.model) as under:
        while len(basis) < count:
            basis.append(vector / np.sqrt(np.sum(mass * vector**2)))
            loads[rows, :2] = mass * basis[-1]
            ops = under(loads)
            deflections.append([ops.nodeDisp(row + 1)[:2] for row in rows.tolist()] @ acting)
            vector = deflections[-1]
            for known in 2 * basis:  # A second pass takes out the round-off of the first.
                vector = vector - np.sum(mass * known * vector) * known
            if np.abs(vector).max() < _SPANNED * np.abs(deflections[0]).max():
                break
    flexibility = np.einsum("and,bnd->ab", mass * basis, deflections)
    inverses, mixtures = np.linalg.eigh((flexibility + flexibility.T) / 2)
    return 2 * np.pi * np.sqrt(np.abs(inverses)), np.tensordot(mixtures.T, basis, axes=1)


def _of_part(model: SeismicModel, part: Part) -> list[Mode]:
    """Of its own linear model. That which moves most of its deck comes first."""
    cut = Cut(model.frame, part, f"Modes of {part.name}")
    rows = np.flatnonzero(cut.masses)
    periods, shapes = _ritz_modes(cut, rows)
    moved = cut.masses[rows] * (shapes @ part.along)
    gamma = moved.sum(axis=1)
    of_deck = gamma * moved[:, np.isin(rows, cut.deck_rows)].sum(axis=1)
    count = max(np.count_nonzero(of_deck > _SLIGHT_MODE * cut.total_mass), 1)
    found = []
    for index in np.argsort(-of_deck)[:count]:
        shape = np.zeros((len(cut.masses), 2))
        shape[rows] = gamma[index] * shapes[index]
        found.append(Mode(shape, float(periods[index]), float(gamma[index] ** 2 / cut.total_mass)))
    return found


@lru_cache(maxsize=4)
def modes_to_push(model: SeismicModel, part: Part) -> list[Mode]:
    """The main mode and, in a jointed bridge, each other that sways one of the piers most."""
    modes = (_of_whole_bridge if part.is_whole else _of_part)(model, part)
    if not model.bridge.is_jointed:
        return modes[:1]
    tops = [model.frame.supports[index].top_node - 1 for index in part.piers]
    sways = [
        np.hypot(*mode.shape[tops].T) * model.seismic.displacement(mode.period) for mode in modes
    ]
    return [modes[number] for number in sorted({0, *np.argmax(sways, axis=0).tolist()})]


def _fixed_share(cut: Cut, index: int) -> tuple[Array, int]:
    """What turns the movement of the deck into that of a pier's top, (2, 2), and the row of that
    node of the deck. The top follows only in the directions that a row of bearings fixes."""
    frame, along = cut.frame, cut.part.along
    best = np.zeros((2, 2)), 0
    for row in frame.bridge.rows_on(index):
        fixed = [frame.bridge.rows[row].bearings.stiffness(way) == np.inf for way in DIRECTIONS]
        axes, node = frame.local.bearings[row, :2, :2][fixed], frame.rows[row].deck_node - 1
        follows = axes.T @ axes
        if node in cut.deck_rows and along @ follows @ along > along @ best[0] @ along:
            best = follows, node
    return best


def _integral_caps(cut: Cut) -> list[int]:
    """The supports of the part that are frames or bank pads, and whose cap has a mass."""
    ends = [end.support for end in cut.frame.bridge.filled_ends if not end.is_screen]
    return [index for index in ends if cut.masses[cut.frame.supports[index].cap_rows].any()]


def shape_of(model: SeismicModel, cut: Cut, pattern: Pattern, mode: Array | None) -> Array:
    """(nodes, 2): Φ along X and Y, which on the deck is at most 1 in the direction of the push.

    It is zero on piers that are not fixed to the deck. The mode of a part of the bridge has them
    too if springs hold the deck on them, since their own mass may then be much of the whole.
    The cap of an integral abutment follows the mode. In the other patterns a bank pad moves as the
    deck does, and the cap under a wall stands still.
    `mode` is the shape of the pattern "mode".
    """
    frame, part, deck = cut.frame, cut.part, cut.deck_rows
    shape = np.zeros((len(frame.points), 2))
    if mode is not None:
        shape[frame.deck_rows] = mode[model.frame.deck_rows]
    else:
        t = cut.x / frame.x[-1]
        curved = pattern == "parabolic" and part.units
        shape[deck] = np.outer(4 * t * (1 - t) if curved else np.ones_like(t), part.along)
    for index in part.piers:
        rows, (follows, node) = frame.supports[index].pier_rows, _fixed_share(cut, index)
        if mode is None:
            fractions = frame.levels_in_pier(index, rows) / model.bridge.lines[index].height
            shape[rows] = np.outer(fractions, follows @ shape[node])
        elif part.is_whole or not model.takes_deck(index, part.direction):
            shape[rows] = mode[model.frame.supports[index].pier_rows] @ follows
        else:
            shape[rows] = mode[model.frame.supports[index].pier_rows]
    for index in _integral_caps(cut):
        rows, (follows, node) = frame.supports[index].cap_rows, _fixed_share(cut, index)
        if mode is not None:
            shape[rows] = mode[model.frame.supports[index].cap_rows] @ follows
        elif index not in part.piers:
            shape[rows] = follows @ shape[node]
    return shape / max((shape[deck] @ part.along).max(), 1e-30)
