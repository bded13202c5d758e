"""A bridge as a 3D OpenSees frame. X runs along the deck and Z up, from the bearings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..bridge import Bridge
from ..deck import Deck
from ..directions import DIRECTIONS
from ..errors import AnalysisError
from ..piers import Pier
from ..piles import pile_group
from ..sections.section import Section
from ..supports import Support
from ..tables import Array
from ..units import GRAVITY, MPA
from .cyclic_fibres import fibre_section, lobatto_points
from .links import NEVER, ROTATIONS, Corners, HingeSpring, Law, hinge, link, rigid_link
from .model import Model

_SHORTEST_ELEMENT = 0.02
_loaded_group = lru_cache(maxsize=128)(pile_group)


@dataclass
class ColumnTags:
    y: float
    foot: int
    """The node that it stands on."""
    elements: list[int] = field(default_factory=list)
    nodes: list[int] = field(default_factory=list)
    """At the top of each element."""
    hinges: dict[float, int] = field(default_factory=dict)
    """Elements, by level."""


@dataclass
class SupportTags:
    """Where a support line is in the model. Element tags are None where it has no such part."""

    deck_node: int
    bearing: int = 0
    top_node: int = 0
    columns: list[ColumnTags] = field(default_factory=list)
    foundation: int | None = None
    gap: int | None = None

    @property
    def pier_rows(self) -> list[int]:
        """Of the pier's nodes above its base, the top last. The top may be there twice."""
        nodes = [node for column in self.columns for node in column.nodes]
        return [node - 1 for node in [*nodes, self.top_node]] if nodes else []


def deck_nodes(deck: Deck, coarse: bool = False) -> Array:
    """Places for the lumped masses: about 2 m apart, and closer on short spans and decks."""
    changes, x = [piece.start for piece in deck.pieces], [0.0]
    for start, end in pairwise(deck.support_positions):
        span, marks = end - start, [start]
        size = min(max(2.0, span / 24), max(span / 12, 0.5), deck.length / 40)
        size *= 3 if coarse else 1
        for change in changes:
            if marks[-1] + _SHORTEST_ELEMENT < change < end - _SHORTEST_ELEMENT:
                marks.append(change)
        for a, b in pairwise([*marks, end]):
            x += list(np.linspace(a, b, math.ceil((b - a) / size - 1e-9) + 1)[1:])
    return np.array(x)


class Frame:
    """The commands of the model, with its masses and the tags needed to read results.

    Args:
        extra_load: On the deck in kN/m, as weight and as mass, beside its weight and finishes.
        stiffness: Factors on a pier's gross EI along and across the bridge, by support.
        springs: The hinges of the piers.
        p_delta: For second-order effects, the load on each support's bearings and base, in kN.
        sliding: The load on each support's bearings. With it they slip, and gaps close.
        fibres: The hinge length of each pier that is made of fibres.
        coarse: With a third as many deck elements.
        planar: Only the vertical plane matters: what is free or unknown out of it is filled in.
    """

    def __init__(
        self,
        bridge: Bridge,
        title: str,
        *,
        extra_load: float = 0.0,
        stiffness: Mapping[int, tuple[float, float]] | None = None,
        springs: Sequence[HingeSpring] = (),
        p_delta: Sequence[tuple[float, float]] | None = None,
        sliding: Sequence[float] | None = None,
        fibres: Mapping[int, float] | None = None,
        planar: bool = False,
        coarse: bool = False,
    ) -> None:
        self.bridge, self.model = bridge, Model(title, dimensions=3)
        self._stiffness, self.springs = stiffness or {}, springs
        self._p_delta, self._planar = p_delta, planar
        self._sliding, self._fibres, self._coarse = sliding, fibres or {}, coarse
        self._slips: list[Corners] = []
        self._places: list[tuple[float, float]] = []
        self._points: list[tuple[float, float, float]] = []
        self._masses: dict[int, Array] = {}
        self.grounded_mass = 0.0
        """In t, at the fixed bases of piers, where it never moves."""

        self._add_deck(extra_load)
        self._upright = self.model.new("geomTransf", "PDelta" if p_delta else "Linear", 0, 1, 0)
        self.supports = [self._add_support(i, line) for i, line in enumerate(bridge.lines)]
        self.places = np.array(self._places)
        """(X, Z) of each node. A node's row is its tag less one; the deck's come first."""
        self.masses = np.zeros((len(self.places), 6))
        self.model.note("Lumped masses")
        for node, mass in self._masses.items():
            self.masses[node - 1] = mass
            self.model.add("mass", node, *mass)

    @property
    def second_order(self) -> bool:
        return bool(self._p_delta)

    @property
    def total_mass(self) -> float:
        return float(self.masses[:, 0].sum() + self.grounded_mass)

    @property
    def corners(self) -> list[Corners]:
        """Of the springs, in their order, and then of what slips or closes."""
        found = []
        for s in self.springs:
            places = (*(theta for theta, _ in s.positive), *(-theta for theta, _ in s.negative))
            element = self.supports[s.support].columns[s.column].hinges[s.level]
            found.append(Corners(element, *ROTATIONS[s.direction], places))
        return found + self._slips

    def loaded_model(self, system: str) -> Model:
        """A copy of the model with the permanent loads, and a static analysis that applies them."""
        model = self.model.copy()
        model.note("Permanent loads")
        model.pattern("Linear")
        for element, q in enumerate(self.q, 1):
            model.add("eleLoad", "-ele", element, "-type", "-beamUniform", 0.0, -q)
        for node, mass in self._masses.items():
            if node > len(self.x):
                model.add("load", node, 0.0, 0.0, -GRAVITY * mass[2], 0.0, 0.0, 0.0)
        model.static_analysis(system)
        return model

    def _node(
        self, x: float, z: float, y: float = 0.0, *, fixed: bool = False, master: int = 0
    ) -> int:
        node = self.model.node(x, y, z)
        self._places.append((x, z))
        self._points.append((x, y, z))
        if fixed:
            self.model.add("fix", node, *[1] * 6)
        if master:
            rigid_link(self.model, master, node, math.dist(self._points[master - 1], (x, y, z)))
        return node

    def _add_mass(self, node: int, mass: float, rocking: float = 0.0) -> None:
        if mass:
            added = np.array([mass, mass, mass, rocking, rocking, 0])
            self._masses[node] = self._masses.get(node, 0) + added

    def _beam(
        self, i: int, j: int, section: Section, transform: int, factors: tuple[float, float]
    ) -> int:
        p, c = section.properties, section.concrete
        known = p.Iy or p.Iz or 0.0
        J = known if self._planar else section.torsion_constant
        Iy, Iz = factors[1] * (p.Iy or known), factors[0] * (p.Iz or known)
        properties = (p.A, MPA * c.E, MPA * c.G, J, Iy, Iz)
        return self.model.new("element", "elasticBeamColumn", i, j, *properties, transform)

    def _add_deck(self, extra_load: float) -> None:
        deck, model = self.bridge.deck, self.model
        self.x, pieces = deck_nodes(deck, self._coarse), deck.pieces
        beam = deck.beam(deck.finishes + extra_load)
        within = beam.piece((self.x[:-1] + self.x[1:]) / 2)
        self.q = beam.q[within]
        model.note("Deck, on its centroidal axis")
        for x in self.x:
            self._node(x, deck.axis_height)
        transform = model.new("geomTransf", "Linear", 0, 0, 1)
        for node, (piece, weight) in enumerate(
            zip(within, self.q * np.diff(self.x), strict=True), 1
        ):
            self._beam(node, node + 1, pieces[piece].section, transform, (1, 1))
            self._add_mass(node, weight / GRAVITY / 2)
            self._add_mass(node + 1, weight / GRAVITY / 2)

    def _add_support(self, index: int, line: Support) -> SupportTags:
        deck, bearings = self.bridge.deck, line.bearings
        x = float(deck.support_positions[index])
        tags = SupportTags(deck_node=int(np.abs(self.x - x).argmin()) + 1)
        self.model.note(f"Support {line.name}, from the ground up")
        cap = self._add_foundation(index, line, x, tags)
        if line.pier:
            self._add_pier(index, line.pier, x, cap, tags)
        else:
            tags.top_node = self._node(x, 0, fixed=not cap, master=cap)

        along, across = bearings.stiffness("longitudinal"), bearings.stiffness("transverse")
        if self._planar:
            across = math.inf
            along = math.inf if index == 0 and not self.bridge.held_lengthwise else along
        bending = math.inf if bearings.monolithic else 0.0
        k = (along, across, math.inf, math.inf, bending, bearings.stiffness("plan_rotation"))
        load = None if self._sliding is None else self._sliding[index]
        sliders = {
            dof: slider
            for dof, way in enumerate(DIRECTIONS)
            if load is not None and (slider := bearings.slider(way, load))
        }
        laws: list[Law] = [
            (dof, ("ElasticPP", F / slip, slip)) for dof, (F, slip) in sliders.items()
        ]
        seat = self._node(x, 0, master=tags.deck_node)
        tags.bearing = link(self.model, tags.top_node, seat, k, laws)
        for dof, (_, slip) in sliders.items():
            self._slips.append(
                Corners(tags.bearing, dof, 1, (slip, NEVER, NEVER, -slip, -NEVER, -NEVER))
            )
        if load is not None:
            self._add_gap(line, 1 if index else -1, tags)
        if self._p_delta:
            self._lean(tags.deck_node, self._p_delta[index][0] * deck.axis_height, (1, 0))
        return tags

    def _add_gap(self, line: Support, side: int, tags: SupportTags) -> None:
        joint = line.joint
        if joint and joint.gap is not None and joint.stiffness:
            strength, ground = (
                joint.strength or NEVER,
                self._node(*self._places[tags.deck_node - 1], fixed=True),
            )
            law = (
                "ElasticPPGap",
                joint.stiffness,
                side * strength,
                side * joint.gap,
                1e-4,
                "damage",
            )
            tags.gap = link(self.model, ground, tags.deck_node, [0] * 6, [(0, law)])
            places = (
                max(joint.gap, 1e-9),
                joint.gap + strength / joint.stiffness,
                NEVER,
                *[-NEVER] * 3,
            )
            self._slips.append(Corners(tags.gap, 0, side, places))

    def _lean(self, node: int, moment: float, about: tuple[int, int]) -> None:
        """A rigid link that carries a load P over a height h loses P·h of rocking stiffness."""
        if moment:
            ground = self._node(*self._places[node - 1], fixed=True)
            link(self.model, ground, node, (0, 0, 0, -moment * about[0], -moment * about[1], 0))

    def _add_foundation(self, index: int, line: Support, x: float, tags: SupportTags) -> int:
        """Returns the node of the cap, or 0 if the base is fixed."""
        z, pier, group = -line.height, line.pier, line.pile_group
        foot = pier.columns * pier.weight_between(0, pier.levels[1]) / GRAVITY / 2 if pier else 0.0
        if group is None and line.springs is None:
            self.grounded_mass += foot
            return 0
        # Half the cap lies at each of its faces. One node at their common centre of mass, with
        # a rocking inertia, is the same rigid body and keeps the mass matrix diagonal.
        t, upper = line.cap_thickness, line.cap.mass / 2 if line.cap else 0.0
        lower = upper + line.free_pile_weight / GRAVITY / 2
        mass = lower + upper + foot
        if self._p_delta and line.linear_piles:
            load = self._p_delta[index][1] + GRAVITY * (upper + lower)
            try:
                group = _loaded_group(line.linear_piles, line.head_depth, N=load)
            except AnalysisError as error:
                raise AnalysisError(f"Support {line.name}: {error}") from None
        drop = t * lower / mass if mass else 0.0
        cap = self._node(x, z - drop)
        self._add_mass(cap, mass, lower * t**2 - mass * drop**2)
        level = z - t - (group.centre_depth if group else 0)
        ground, spring = self._node(x, level, fixed=True), self._node(x, level, master=cap)
        tags.foundation = link(
            self.model, ground, spring, group.springs.tolist() if group else line.springs or ()
        )
        if self._p_delta:
            self._lean(cap, (self._p_delta[index][1] + GRAVITY * upper) * t, (1, 1))
        return cap

    def _add_pier(self, index: int, pier: Pier, x: float, cap: int, tags: SupportTags) -> None:
        beam = self._node(x, 0) if pier.columns > 1 else 0
        for number, y in enumerate(pier.column_places.tolist()):
            column = ColumnTags(y, self._node(x, -pier.height, y, fixed=not cap, master=cap))
            tags.columns.append(column)
            springs = [s for s in self.springs if (s.support, s.column) == (index, number)]
            node, levels = column.foot, pier.levels.tolist()
            for low, high, above in zip(
                levels, levels[1:], [*levels[2:], pier.height], strict=False
            ):
                if hinges := [spring for spring in springs if spring.level == low]:
                    below, node = node, self._node(x, low - pier.height, y)
                    column.hinges[low] = hinge(self.model, below, node, hinges)
                below, node = node, self._node(x, high - pier.height, y)
                column.elements.append(
                    self._shaft(index, below, node, pier.section_at(low), high - low)
                )
                column.nodes.append(node)
                self._add_mass(node, pier.weight_between(low, above) / GRAVITY / 2)
            if (hinges := [spring for spring in springs if spring.level == pier.height]) or beam:
                below, node = node, self._node(x, 0, y, master=beam)
                column.hinges[pier.height] = hinge(self.model, below, node, hinges)
        tags.top_node = beam or node
        self._add_mass(tags.top_node, pier.head_weight / GRAVITY)

    def _shaft(self, index: int, i: int, j: int, section: Section, length: float) -> int:
        if index not in self._fibres:
            return self._beam(i, j, section, self._upright, self._stiffness.get(index, (1.0, 1.0)))
        GJ = MPA * section.concrete.G * (section.torsion_constant or 0)
        rule = (
            fibre_section(self.model, section, GJ=GJ),
            lobatto_points(length, self._fibres[index]),
        )
        points = self.model.new("beamIntegration", "Lobatto", *rule)
        return self.model.new(
            "element", "forceBeamColumn", i, j, self._upright, points, "-iter", 30, 1e-9
        )
