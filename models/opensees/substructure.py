"""The supports of the structural model in OpenSees, with their masses and all that is nonlinear:
hinges, fibres, slip and second-order effects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from ..core.errors import AnalysisError
from ..core.tables import Array
from ..core.units import GRAVITY
from ..frame.masses import SupportMasses, support_masses
from ..frame.model import GROUND, Link, Member
from ..geotechnics.piles import pile_group
from .cyclic_fibres import fibre_section, lobatto_points
from .links import Corners, HingeSpring, bearing_link, hinge, link
from .structure import Geometry, Translator

_SAME_LEVEL = 1e-6  # m
_FIBRE_ITERATIONS = ("-iter", 30, 1e-9)
_loaded_group = lru_cache(maxsize=128)(pile_group)


@dataclass(frozen=True, eq=False, kw_only=True)
class Nonlinearities:
    """What a frame adds to the structural model. `Frame` describes each."""

    springs: Sequence[HingeSpring]
    p_delta: Sequence[tuple[float, float]] | None
    sliding: Sequence[float] | None
    fibres: Mapping[int, float]
    monotonic: bool


@dataclass
class ColumnTags:
    foot: int
    """The node that it stands on."""
    elements: list[int] = field(default_factory=list)
    nodes: list[int] = field(default_factory=list)
    """At the top of each element."""
    hinges: dict[float, int] = field(default_factory=dict)
    """Elements, by level."""


@dataclass(frozen=True, kw_only=True)
class RowTags:
    """Where a row of bearings is in the commands."""

    deck_node: int
    lower: int
    """The node under the bearings."""
    upper: int
    """The node over them."""
    elements: tuple[int, ...]
    """One for each of its links. The first is that which slips."""

    @property
    def bearing(self) -> int:
        return self.elements[0]


@dataclass(frozen=True, kw_only=True)
class SupportTags:
    """Where a support line is in the commands. A tag is None where it has no such part."""

    deck_node: int
    top_node: int
    cap_node: int | None
    rows: tuple[RowTags, ...]
    columns: list[ColumnTags]
    foundation: int | None

    @property
    def pier_rows(self) -> list[int]:
        """Of the pier's nodes above its base, the top last. The top may be there twice."""
        nodes = [node for column in self.columns for node in column.nodes]
        return [node - 1 for node in [*nodes, self.top_node]] if nodes else []

    @property
    def cap_rows(self) -> list[int]:
        """Of the cap's node, if it has one."""
        return [self.cap_node - 1] if self.cap_node else []


class Substructure:
    """Adds support lines under a deck that has been translated.

    Attributes:
        masses: By the tag of a node, its six masses in t and tm².
        grounded_mass: In t, at the fixed bases of piers, where it never moves.
        slips: Of the bearings that slip.
    """

    def __init__(self, translator: Translator, nonlinearities: Nonlinearities) -> None:
        self.translator = translator
        self.model = translator.model
        self.commands = translator.commands
        self.nonlinear = nonlinearities
        self.masses: dict[int, Array] = {}
        self.grounded_mass = 0.0
        self.slips: list[Corners] = []

    def add(self, index: int) -> SupportTags:
        """The support with this index, from the ground up."""
        parts, tags = self.model.supports[index], self.translator.tags
        masses = support_masses(self.model, index)
        self.commands.note(f"Support {self.model.bridge.names[index]}, from the ground up")
        foundation = self._add_foundation(index, masses)
        columns = self._add_pier(index, masses) if parts.columns else []
        rows = tuple(map(self.add_row, self.model.bridge.rows_on(index)))
        top_node = self._top_node(index, rows)
        if self.nonlinear.p_delta:
            load, _ = self.nonlinear.p_delta[index]
            self._lean_deck(index, load)
        return SupportTags(
            deck_node=tags[parts.deck_node],
            top_node=top_node,
            cap_node=tags.get(parts.foot_node),
            rows=rows,
            columns=columns,
            foundation=foundation,
        )

    def _top_node(self, index: int, rows: Sequence[RowTags]) -> int:
        """On the support's axis, at the level of its bearings."""
        node = self.model.supports[index].top_node
        point = self.model.nodes[node]
        if np.allclose(self.translator.points[rows[0].lower - 1], point, rtol=0, atol=_SAME_LEVEL):
            return rows[0].lower
        return self.translator.node_at(node, point)

    def _lean_deck(self, index: int, load: float) -> None:
        """Its rows hold the twist, so they roll together, and it matters little how they share the
        `load` in kN."""
        rows = self.model.bridge.rows_on(index)
        for row in rows:
            parts = self.model.rows[row]
            height = self.model.nodes[parts.deck_node, 2] - self.model.bearing_link(row).point[2]
            lost = load / len(rows) * height
            tag = self.translator.tags[parts.deck_node]
            self._lean(tag, about_x=lost, about_y=0.0, axes=parts.deck_axes)

    def _add_mass(self, tag: int, mass: float, *, rocking: float = 0.0) -> None:
        added = np.array([mass, mass, mass, rocking, rocking, 0.0])
        self.masses[tag] = self.masses.get(tag, 0.0) + added

    def _ground_at(self, tag: int) -> int:
        return self.translator.node_at(GROUND, self.translator.points[tag - 1])

    def _lean(self, tag: int, *, about_x: float, about_y: float, axes: Array) -> None:
        """A rigid body that carries a load P over a height h loses P·h of rocking stiffness."""
        if about_x or about_y:
            lost = (0, 0, 0, -about_x, -about_y, 0)
            link(self.commands, self._ground_at(tag), tag, lost, axes=axes)

    def _add_foundation(self, index: int, masses: SupportMasses) -> int | None:
        """The element of its springs; None if the base is fixed."""
        parts, support = self.model.supports[index], self.model.bridge.lines[index]
        foundation = self.model.links[parts.foundation]
        if np.isinf(foundation.stiffness).all():
            self.translator.ground(parts.foot_node)
            self.grounded_mass += masses.feet
            return None
        # With the cap's node at its centre of mass, the mass matrix stays diagonal.
        cap = self.translator.add_node(parts.foot_node, masses.base_centre)
        self._add_mass(cap, masses.base, rocking=masses.base_rocking)
        if self.nonlinear.p_delta:
            _, load = self.nonlinear.p_delta[index]
            half_cap = GRAVITY * support.cap.mass / 2 if support.cap else 0.0
            lost = (load + half_cap) * support.cap_thickness
            self._lean(cap, about_x=lost, about_y=lost, axes=parts.axes)
            foundation = self._with_loaded_piles(index, foundation, N=load + support.cap_weight)
        return self.translator.add_link(foundation)

    def _with_loaded_piles(self, index: int, foundation: Link, *, N: float) -> Link:
        """The foundation with the stiffness that any piles have under a load N, in kN."""
        support = self.model.bridge.lines[index]
        if support.linear_piles is None or support.pile_group is None:
            return foundation
        try:
            group = _loaded_group(support.linear_piles, support.head_depth, N=N)
        except AnalysisError as error:
            raise AnalysisError(f"Support {support.name}: {error}") from None
        deeper = group.centre_depth - support.pile_group.centre_depth
        return replace(foundation, point=foundation.point - (0, 0, deeper), stiffness=group.springs)

    def _add_pier(self, index: int, masses: SupportMasses) -> list[ColumnTags]:
        parts = self.model.supports[index]
        top = self.translator.add_node(parts.top_node)
        self._add_mass(top, masses.head)
        return [self._add_column(index, number, masses) for number in range(len(parts.columns))]

    def _add_column(self, index: int, number: int, masses: SupportMasses) -> ColumnTags:
        """Its members from the base up, with any hinges between them."""
        translator, parts = self.translator, self.model.supports[index]
        members = [self.model.members[member] for member in parts.columns[number]]
        springs = [s for s in self.nonlinear.springs if (s.support, s.column) == (index, number)]
        base, top = members[0].ends[0], members[-1].ends[1]
        height = self.model.bridge.piers[index].height
        at_top = _springs_at(springs, height)
        # A node that is tied to the cap beam can have no mass, so a bent's columns end under it.
        ends_apart = bool(at_top) or len(parts.columns) > 1

        column = ColumnTags(foot=translator.node_at(parts.foot_node, base))
        tag, level = column.foot, 0.0
        for member, mass in zip(members, masses.column.tolist(), strict=True):
            if at_start := _springs_at(springs, level):
                below, tag = tag, translator.new_node(member.ends[0])
                column.hinges[at_start[0].level] = hinge(
                    self.commands, below, tag, at_start, parts.axes
                )
            if member is not members[-1]:
                end = translator.add_node(member.nodes[1])
            elif ends_apart:
                end = translator.new_node(top)
            else:
                end = translator.tags[parts.top_node]
            column.elements.append(self._add_shaft(index, member, ends=(tag, end)))
            column.nodes.append(end)
            self._add_mass(end, mass)
            tag, level = end, level + member.length
        if ends_apart:
            above = translator.node_at(parts.top_node, top)
            column.hinges[height] = hinge(self.commands, tag, above, at_top, parts.axes)
        return column

    def _add_shaft(self, index: int, member: Member, *, ends: tuple[int, int]) -> int:
        """One member of a column, elastic or of fibres."""
        geometry: Geometry = "PDelta" if self.nonlinear.p_delta else "Linear"
        if index not in self.nonlinear.fibres:
            return self.translator.add_member(member, ends, geometry)
        section = fibre_section(self.commands, member.section, GJ=member.rigidity.GJ)
        count = lobatto_points(member.length, self.nonlinear.fibres[index])
        points = self.commands.new("beamIntegration", "Lobatto", section, count)
        transformation = self.translator.transformation(member, geometry)
        return self.commands.new(
            "element", "forceBeamColumn", *ends, transformation, points, *_FIBRE_ITERATIONS
        )

    def add_row(self, index: int) -> RowTags:
        """The row of bearings with this index."""
        parts, sliding = self.model.rows[index], self.nonlinear.sliding
        linear, *of_line = (self.model.links[number] for number in parts.links)
        lower, upper = self.translator.link_ends(linear)
        element, slips = bearing_link(
            self.commands,
            lower,
            upper,
            linear.stiffness.tolist(),
            self.model.bridge.rows[index].bearings,
            None if sliding is None else sliding[index],
            axes=linear.axes,
            coupled=not self.nonlinear.monotonic,
        )
        self.slips += slips
        others = (
            link(self.commands, lower, upper, o.stiffness.tolist(), axes=o.axes) for o in of_line
        )
        deck_node = self.translator.tags[parts.deck_node]
        return RowTags(deck_node=deck_node, lower=lower, upper=upper, elements=(element, *others))


def _springs_at(springs: Sequence[HingeSpring], level: float) -> list[HingeSpring]:
    return [spring for spring in springs if abs(spring.level - level) < _SAME_LEVEL]
