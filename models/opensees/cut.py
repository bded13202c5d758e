"""A part of a frame, cut free at its bearings so that it can be analysed by itself.

A cut keeps the commands, and so the tags, of the frame. Arrays by node are those of the frame.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..core.axes import carried_by, level_axes
from ..core.directions import DIRECTIONS, Direction, axis_of
from ..core.tables import Array
from ..structure.articulation import BearingRow
from ..structure.bridge import Bridge
from .contact import units_at
from .frame import Frame
from .links import RIGID, Corners, link
from .model import Model

_NODES = {
    "node": slice(0, 1),
    "fix": slice(0, 1),
    "mass": slice(0, 1),
    "load": slice(0, 1),
    "rigidLink": slice(1, 3),
    "element": slice(2, 4),
}
"""Where the tags of nodes stand among the arguments of a command."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Part:
    """The units of the deck and the supports that move together in one direction.

    A row of bearings is *borrowed* if it stands on the part and carries a unit outside it. It is
    *outer* if it carries a unit of the part and stands outside it.
    """

    bridge: Bridge
    direction: Direction
    units: tuple[int, ...]
    supports: tuple[int, ...]
    heading: float
    """Of its longitudinal direction from X, in rad."""
    name: str = ""
    """Empty for the whole bridge."""
    masses: Mapping[int, float] = field(default_factory=dict)
    """By borrowed row, the mass of the deck that moves with it, in t."""
    torsion: Mapping[int, float] = field(default_factory=dict)
    """By borrowed row, the stiffness with which its deck resists a roll, in kNm/rad."""
    loads: Mapping[int, Array] = field(default_factory=dict)
    """By borrowed row, the six permanent forces on it in the global axes, in kN and kNm."""

    @property
    def is_whole(self) -> bool:
        return not self.name

    @property
    def along(self) -> Array:
        """(2,): X and Y of the direction in which it is pushed."""
        return np.asarray(level_axes(self.heading)[axis_of(self.direction), :2])

    @property
    def piers(self) -> list[int]:
        return [index for index in self.supports if self.bridge.lines[index].pier]

    def seats(self, row: BearingRow) -> bool:
        """Whether the row stands on the part."""
        return row.support in self.supports or row.on_unit in self.units

    @property
    def borrowed(self) -> list[int]:
        rows = enumerate(self.bridge.rows)
        return [i for i, row in rows if row.unit not in self.units and self.seats(row)]

    @property
    def outer(self) -> list[int]:
        rows = enumerate(self.bridge.rows)
        return [i for i, row in rows if row.unit in self.units and not self.seats(row)]


class _Commands:
    """Those of a model, by the nodes that they need. A note goes with the command after it."""

    def __init__(self, model: Model) -> None:
        self.general: list[int] = []
        self.by_node: dict[int, list[tuple[int, tuple[int, ...], int | None]]] = defaultdict(list)
        self.ends: dict[int, tuple[int, ...]] = {}
        self.fixed = {values[0] for command, values in model.commands if command == "fix"}
        notes: list[int] = []
        for place, (command, values) in enumerate(model.commands):
            nodes = tuple(values[_NODES.get(command, slice(0))])
            element = values[1] if command in ("element", "eleLoad") else None
            if element is not None:
                nodes = self.ends.setdefault(element, nodes)
            if command == "#":
                notes.append(place)
            elif nodes:
                for node in nodes:
                    self.by_node[node] += [(each, nodes, element) for each in (*notes, place)]
                notes = []
            else:
                self.general.append(place)

    def reached(self, seeds: Iterable[int], *, barred: set[int]) -> set[int]:
        """The nodes that hang together with these, through elements that are not `barred`."""
        found, pending = set(seeds), list(seeds)
        while pending:
            for _, nodes, element in self.by_node[pending.pop()]:
                new = [] if element in barred else [node for node in nodes if node not in found]
                found.update(new)
                pending += new
        return found

    def among(self, nodes: set[int], *, without: set[int]) -> list[int]:
        """The places of the commands that need no other nodes, but for those of some elements."""
        kept = {
            place
            for node in nodes
            for place, needed, element in self.by_node[node]
            if element not in without and nodes.issuperset(needed)
        }
        return sorted([*kept, *self.general])


_commands = lru_cache(maxsize=8)(_Commands)


@lru_cache(maxsize=4)
def _loaded(frame: Frame, system: str) -> Model:
    return frame.loaded_model(system)


@lru_cache(maxsize=4)
def _corners(frame: Frame) -> list[Corners]:
    return frame.corners


@lru_cache(maxsize=4)
def _connections(frame: Frame) -> set[int]:
    """The elements between two units, or between a unit and a support."""
    elements = (values for command, values in frame.model.commands if command == "element")
    eccentricities = (values[1] for values in elements if values[0] == "twoNodeLink")
    rows = (tag for row in frame.rows for tag in row.elements)
    contacts = (tag for contact in frame.contacts for tag in contact.elements)
    return {*eccentricities, *rows, *contacts, *frame.slabs.values()}


class Cut:
    """What lies beyond the part stands still.

    A borrowed row carries its load and its mass, which slides but does not tilt. An outer row
    stands on the ground, and holds nothing in the part's direction.

    Args:
        drag: By borrowed row, a force in kN on its seat in the part's direction, which acts with
            the permanent loads.

    Attributes:
        model: The commands, without loads.
        deck_rows: The rows of the deck's nodes, with those that stand for a borrowed mass.
        x: Their chainages, in m.
        masses: By node, in t; zero outside the part.
        contacts: Those of the frame whose decks are both in the part.
        corners: Those of the frame that are in the part, in their order.
        holds: By the name of a support, the elements that join the part to the ground there.
    """

    def __init__(
        self, frame: Frame, part: Part, title: str, drag: Mapping[int, float] | None = None
    ) -> None:
        self.frame, self.part, self.second_order = frame, part, frame.second_order
        self._title, self._drag = title, drag or {}
        self._borrowed, self._outer = part.borrowed, part.outer
        joints, own = frame.bridge.joints, np.isin(frame.structure.node_units, part.units)
        self.contacts = [c for c in frame.contacts if {*units_at(joints[c.joint])} <= {*part.units}]
        moving = [row for row in self._borrowed if part.masses.get(row)]
        self._together = moving if self._slide_together(moving) else []
        self._remade = [row for row in self._borrowed if self._slips_alone(row)]
        own_rows = np.array(frame.deck_rows)[own].tolist()
        self.deck_rows = own_rows + [frame.rows[row].deck_node - 1 for row in moving]
        self.x = np.append(frame.x[own], [frame.bridge.rows[row].x for row in moving])
        self._nodes = self._kept_nodes(own_rows)
        self._dropped = {
            *(tag for c in frame.contacts if c not in self.contacts for tag in c.elements),
            *(tag for row in self._remade for tag in frame.rows[row].elements),
        }
        self.masses = self._masses()
        self.total_mass = frame.total_mass if part.is_whole else float(self.masses.sum())
        self.model = self._selected(frame.model)
        self.holds = self._holds(self._add_boundary(self.model))
        idle = {frame.rows[row].bearing for row in self._borrowed if row not in moving}
        watched = (each for each in _corners(frame) if each.element not in idle)
        self.corners = [each for each in watched if self.carries(each.element)]

    def _slide_together(self, rows: list[int]) -> bool:
        """Whether they are the springs of a lone support, which share one mass."""
        bearings = (self.frame.bridge.rows[row].bearings for row in rows)
        sprung = all(each.stiffness(self.part.direction) < np.inf for each in bearings)
        return sprung and not self.part.units

    def _slips_alone(self, row: int) -> bool:
        """If so it is kept elastic, since its mass would run away and end the push of the rest."""
        bearings = self.frame.bridge.rows[row].bearings
        return row not in self._together and any(map(bearings.is_unanchored, DIRECTIONS))

    def _kept_nodes(self, deck_rows: list[int]) -> set[int]:
        frame, commands = self.frame, _commands(self.frame.model)
        supports = [frame.supports[index] for index in self.part.supports]
        seeds = [
            *(row + 1 for row in deck_rows),
            *(tags.top_node for tags in supports),
            *(row.lower for tags in supports for row in tags.rows),
            *(node for c in self.contacts for pair in c.edges.nodes for node in pair),
        ]
        nodes = commands.reached(seeds, barred=_connections(frame))
        for tags in (frame.rows[row] for row in self._borrowed):
            beside = {n for _, pair, _ in commands.by_node[tags.deck_node] for n in pair}
            nodes |= {tags.deck_node, tags.upper, *(beside & commands.fixed)}
        return nodes

    def _masses(self) -> Array:
        masses, rows = np.zeros(len(self.frame.points)), np.array(list(self._nodes)) - 1
        rows = rows[rows < len(masses)]
        masses[rows] = self.frame.masses[rows, 0]
        for row in self._borrowed:
            masses[self.frame.rows[row].deck_node - 1] = self.part.masses.get(row, 0.0)
        return masses

    def _selected(self, whole: Model) -> Model:
        """Without the masses and loads of the nodes that stand for a deck outside the part."""
        model = whole.copy()
        model.title = self._title
        if not self.part.is_whole:
            standing_in = {self.frame.rows[row].deck_node for row in self._borrowed}
            places = _commands(whole).among(self._nodes, without=self._dropped)
            model.commands = [
                (command, values)
                for command, values in map(whole.commands.__getitem__, places)
                if command not in ("mass", "load") or values[0] not in standing_in
            ]
        return model

    def _ground_at(self, model: Model, node: int) -> int:
        ground = model.node(*self.frame.points[node - 1])
        model.add("fix", ground, *[1] * 6)
        return ground

    def _add_elastic_row(self, model: Model, row: int, lower: int, *, kept: Array) -> list[int]:
        """`kept` (6,) are factors on its stiffness."""
        structure, upper = self.frame.structure, self.frame.rows[row].upper
        links = (structure.links[number] for number in structure.rows[row].links)
        return [
            link(model, lower, upper, (np.minimum(e.stiffness, RIGID) * kept).tolist(), axes=e.axes)
            for e in links
        ]

    def _add_borrowed(self, model: Model, row: int) -> None:
        """The span that is left out keeps its end from turning, and from sliding off."""
        frame, tags = self.frame, self.frame.rows[row]
        bearing = frame.structure.bearing_link(row)
        model.note(f"The deck on {frame.bridge.rows[row].label}")
        if row in self._remade:
            self._add_elastic_row(model, row, tags.lower, kept=np.ones(6))
        loose = np.where(bearing.stiffness == 0, RIGID, 0.0)
        if loose[:2].any():
            link(model, tags.lower, tags.upper, loose[:2].tolist() + [0.0] * 4, axes=bearing.axes)
        turns = [0.0, 0.0, 0.0, self.part.torsion.get(row, 0.0), RIGID[4], loose[5]]
        ground = self._ground_at(model, tags.deck_node)
        link(model, ground, tags.deck_node, turns, axes=frame.structure.rows[row].deck_axes)

    def _add_boundary(self, model: Model) -> dict[int, list[int]]:
        """Returns the elements of each outer row."""
        frame, pushed = self.frame, np.eye(6)[axis_of(self.part.direction)]
        for row in self._borrowed:
            self._add_borrowed(model, row)
        for pair in pairwise(frame.rows[row].upper for row in self._together):
            link(model, *pair, (RIGID * pushed).tolist(), axes=level_axes(self.part.heading))
        outer = {}
        for row in self._outer:
            model.note(f"Bearings at {frame.bridge.rows[row].label}, on the ground")
            ground = self._ground_at(model, frame.rows[row].upper)
            outer[row] = self._add_elastic_row(model, row, ground, kept=1 - pushed)
        return outer

    def _holds(self, outer: Mapping[int, list[int]]) -> dict[str, list[int]]:
        frame, holds = self.frame, defaultdict(list)
        for index in self.part.supports:
            rows = (row for row in frame.bridge.rows_on(index) if row not in self._remade)
            feet = [column.elements[0] for column in frame.supports[index].columns]
            holds[frame.bridge.names[index]] = feet or [frame.rows[row].bearing for row in rows]
        for contact in self.contacts:
            if not (joint := frame.bridge.joints[contact.joint]).is_inner:
                holds[joint.part] += contact.elements
        for element, point in frame.fill_springs.items():
            if self.carries(element) and not point.on_cap:
                holds[point.face.end.name].append(element)
        for row, elements in outer.items():
            holds[frame.bridge.rows[row].part] += elements
        return dict(holds)

    def loaded_model(self, system: str) -> Model:
        """With the permanent loads, and a static analysis that applies them."""
        model = self._selected(_loaded(self.frame, system))
        self._add_boundary(model)
        for row in self._borrowed:
            model.add("load", self.frame.rows[row].upper, *self.part.loads[row].tolist())
        for row, force in self._drag.items():
            drag = np.append(force * self.part.along, np.zeros(4))
            model.add("load", self.frame.rows[row].lower, *drag.tolist())
        return model

    def carries(self, element: int) -> bool:
        """Whether an element of the frame is in the part."""
        ends = _commands(self.frame.model).ends[element]
        return element not in self._dropped and self._nodes.issuperset(ends)

    def following(self, rows: Array) -> tuple[np.ndarray, np.ndarray]:
        """Of the nodes in these rows, the places of those that move, and the rows of the nodes that
        each follows rigidly. The deck on a borrowed row that gives and has no mass stands still."""
        frame = self.frame
        leaders = {node - 1: node - 1 for node in self._nodes}
        for row in self._borrowed:
            tags, described = frame.rows[row], frame.bridge.rows[row]
            nodes = [tags.deck_node - 1, tags.upper - 1]
            for joint, parts in zip(frame.bridge.joints, frame.structure.joints, strict=True):
                if row in joint.rows:
                    nodes.append(frame.deck_rows[parts.nodes[joint.after == described.unit]])
            leaders |= dict.fromkeys(nodes, tags.deck_node - 1)
            is_fixed = described.bearings.stiffness(self.part.direction) == np.inf
            if not (is_fixed or self.part.masses.get(row)):
                leaders = {node: leader for node, leader in leaders.items() if node not in nodes}
        places = [place for place, row in enumerate(rows.tolist()) if row in leaders]
        return np.array(places, dtype=int), np.array([leaders[rows[p]] for p in places], dtype=int)

    def movements(self, rows: Array, of_leaders: Array) -> Array:
        """(…, rows, 6), from those of the nodes that they are `following`."""
        places, leaders = self.following(rows)
        moved = np.zeros((*of_leaders.shape[:-2], len(rows), 6))
        offsets = self.frame.points[rows[places]] - self.frame.points[leaders]
        moved[..., places, :] = carried_by(of_leaders, offsets)
        return moved
