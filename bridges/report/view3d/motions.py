"""The mode shapes at the nodes of the structural model, and between them."""

from collections.abc import Iterator, Sequence

import numpy as np

from models.analysis.equations import Equations
from models.core.directions import DIRECTIONS
from models.core.tables import Array
from models.frame.model import StructuralModel
from models.opensees.frame import Frame
from models.opensees.links import RIGID
from seismic.linear.modes import Modes

from .scene import Node

_FIRST_MODES = 6
_FEWEST_MODES, _MOST_MODES = 8, 40
_MOST_NODE_MOTIONS = 15_000  # Nodes times modes: some 300 kB of a page.


def shown_modes(modes: Modes) -> list[int]:
    """The indices of as many as a page has room for: the dominant ones, the first, and then those
    with the most mass."""
    room = _MOST_NODE_MOTIONS // len(modes.frame.structure.nodes)
    count = min(max(room, _FEWEST_MODES), _MOST_MODES)
    dominant = [modes.dominant(direction)[0] for direction in DIRECTIONS]
    first = range(min(_FIRST_MODES, len(modes.period)))
    by_mass = np.argsort(-modes.effective_mass.max(axis=1), kind="stable").tolist()
    return sorted(list(dict.fromkeys([*dominant, *first, *by_mass]))[:count])


def carried(node: Node, point: Array) -> Node:
    """A point that is tied rigidly to a node."""
    translation, rotation = np.hsplit(node.motion, 2)
    return Node(point, np.hstack([translation + np.cross(rotation, point - node.point), rotation]))


def nodes_at_rest(model: StructuralModel) -> list[Node]:
    return [Node(point, np.zeros((0, 6))) for point in model.nodes]


def moving_nodes(modes: Modes, shown: Sequence[int]) -> list[Node]:
    """Each node of the modes' structural model, with its motion in the modes with these indices."""
    frame, model = modes.frame, modes.frame.structure
    shapes = modes.shapes[list(shown)]
    rows = {node: row for node, row in _frame_rows(frame) if frame.masses[row].any()}
    motions = np.zeros((len(model.nodes), len(shown), 6))
    for node, row in rows.items():
        motions[node] = carried(Node(frame.points[row], shapes[:, row]), model.nodes[node]).motion
    supports = zip(model.supports, frame.supports, strict=True)
    fixed = {parts.foot_node for parts, tags in supports if tags.cap_node is None}
    if massless := sorted(set(range(len(model.nodes))) - set(rows) - fixed):
        motions[massless] = _condensed_motions(model, motions, massless=massless)
    return [Node(point, motion) for point, motion in zip(model.nodes, motions, strict=True)]


def _frame_rows(frame: Frame) -> Iterator[tuple[int, int]]:
    """Each node of the structural model, with each row of the frame that is tied rigidly to it."""
    model = frame.structure
    yield from zip(model.deck_nodes, frame.deck_rows, strict=True)
    for parts, tags in zip(model.supports, frame.supports, strict=True):
        for members, column in zip(parts.columns, tags.columns, strict=True):
            for member, tag in zip(members, column.nodes, strict=True):
                yield model.members[member].nodes[1], tag - 1
        yield parts.top_node, tags.top_node - 1
        if tags.cap_node is not None:
            yield parts.foot_node, tags.cap_node - 1


def _condensed_motions(model: StructuralModel, motions: Array, *, massless: list[int]) -> Array:
    """The shapes hold only nodes with mass. The others bear no inertia, so statics gives them.

    Args:
        motions: (nodes, modes, 6), with zeros for the `massless` nodes.
    """
    from scipy import sparse  # It is slow to import, and a view without modes does not need it.
    from scipy.sparse.linalg import splu

    equations = Equations(model)
    springs = 1 / np.maximum(equations.flexibility, 1 / np.array(RIGID))
    B = equations.compatibility
    K = (B.T @ sparse.diags_array(springs.ravel()) @ B).tocsr()
    unknown = equations.of_nodes(np.array(massless)).ravel()
    known = motions.transpose(0, 2, 1).reshape(K.shape[0], -1)
    solved = splu(K[unknown][:, unknown].tocsc()).solve(-K[unknown] @ known)
    return np.asarray(solved.reshape(len(massless), 6, -1).transpose(0, 2, 1))


def between(start: Node, end: Node, share: float) -> Node:
    """At a share of the length of a beam that is loaded only at its ends, so bends as a cubic."""
    chord = end.point - start.point
    length = np.linalg.norm(chord)
    axis = chord / length
    chord_rotation = np.cross(axis, end.motion[:, :3] - start.motion[:, :3]) / length

    def bending(node: Node) -> Array:
        rotation = node.motion[:, 3:]
        return np.asarray(rotation - np.outer(rotation @ axis, axis) - chord_rotation)

    at_start, at_end = bending(start), bending(end)
    rest = 1 - share
    motion = rest * start.motion + share * end.motion
    motion[:, :3] += share * rest * np.cross(rest * at_start - share * at_end, chord)
    motion[:, 3:] -= 3 * share * rest * (at_start + at_end)
    return Node(start.point + share * chord, motion)
