"""From a bridge as it is described to its structural model."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from ..core.tables import Array
from ..core.units import MPA
from ..sections.section import Section
from ..structure.bridge import Bridge
from ..structure.deck import Deck
from ..structure.supports import Support
from .known_stiffness import has_stiffness_in_plan, leans, torsion_constants
from .mesh import Mesh, static_mesh
from .model import (
    GLOBAL_AXES,
    GROUND,
    UPRIGHT_AXES,
    Link,
    Member,
    Rigidity,
    StructuralModel,
    SupportParts,
)
from .steps import carrying_steps

SOFT_IN_TORSION = 1e-5
"""A factor on GJ with which a member keeps its own torque, but passes none on as its ends lean."""
_OUT_OF_PLANE = [1, 3, 5]


def build_model(
    bridge: Bridge | Deck,
    *,
    torsion_factor: float = 1.0,
    mesh: Mesh | None = None,
    pier_factors: Mapping[int, Array] | None = None,
    geometry_only: bool = False,
) -> StructuralModel:
    """The nodes, members and links of the finished bridge. The deck is uncracked.

    Where a section does not say how it bends across the bridge, the supports are rigid that way.

    Args:
        bridge: A deck alone stands on rigid bearings.
        torsion_factor: On the GJ of the deck.
        mesh: By default there is a member for each length of constant section.
        pier_factors: By support, (sections, 2): on the gross EI of each of a pier's sections,
            along and across the bridge. By default its `cracked_stiffness` holds.
        geometry_only: For a drawing, not for an analysis. The torsion constants of shapes, which
            are slow to find, are left unknown.
    """
    if isinstance(bridge, Deck):
        bridge = Bridge(deck=bridge)
    builder = _Builder(bridge, pier_factors=pier_factors or {}, geometry_only=geometry_only)
    needs_J = mesh is not None or _shares_torque_by_stiffness(bridge)
    mesh = mesh or static_mesh(bridge)
    chainages = mesh.chainages
    deck_members = builder.add_deck(mesh, torsion_factor=torsion_factor, needs_J=needs_J)
    deck_nodes = np.abs(chainages[:, None] - bridge.deck.support_positions).argmin(axis=0)
    supports = tuple(
        builder.add_support(index, deck_node=int(node), mesh=mesh)
        for index, node in enumerate(deck_nodes)
    )
    datum = builder.add_datum(supports[0].deck_node)
    builder.hold_in_plan(supports)
    return StructuralModel(
        bridge=bridge,
        nodes=np.array(builder.nodes),
        members=tuple(builder.members),
        links=tuple(builder.links),
        deck_members=deck_members,
        chainages=chainages,
        supports=supports,
        datum=datum,
    )


def _shares_torque_by_stiffness(bridge: Bridge) -> bool:
    """A shape's J is slow to find, and one section on supports that cannot lean has no use for
    it."""
    sections = {piece.section for piece in bridge.deck.pieces}
    return len(sections) > 1 or any(map(leans, bridge.lines))


def _rigidity(section: Section, *, J: float | None) -> Rigidity:
    """The gross one. An unknown second moment of area is taken as the other, and an unknown J as
    next to nothing."""
    properties, E = section.properties, MPA * section.concrete.E
    known = properties.Iy or properties.Iz or 0.0
    return Rigidity(
        EA=E * properties.A,
        GJ=MPA * section.concrete.G * (J or SOFT_IN_TORSION * known),
        EIy=E * (properties.Iy or known),
        EIz=E * (properties.Iz or known),
    )


class _Builder:
    """Gathers nodes, members and links. Each method returns the numbers of what it has added."""

    def __init__(
        self, bridge: Bridge, *, pier_factors: Mapping[int, Array], geometry_only: bool
    ) -> None:
        self.bridge = bridge
        self.pier_factors = pier_factors
        self.nodes: list[Array] = []
        self.members: list[Member] = []
        self.links: list[Link] = []
        self._geometry_only = geometry_only
        self._gives_across = has_stiffness_in_plan(bridge)

    def _node(self, point: Array) -> int:
        self.nodes.append(point)
        return len(self.nodes) - 1

    def _member(self, member: Member) -> int:
        self.members.append(member)
        return len(self.members) - 1

    def _link(self, lower: int, upper: int, *, point: Array, stiffness: Array) -> int:
        link = Link(nodes=(lower, upper), point=point, axes=GLOBAL_AXES, stiffness=stiffness)
        self.links.append(link)
        return len(self.links) - 1

    def add_deck(self, mesh: Mesh, *, torsion_factor: float, needs_J: bool) -> tuple[int, ...]:
        """On its centroidal axis. Its nodes come first."""
        deck = self.bridge.deck
        pieces = deck.pieces
        chainages = mesh.chainages
        node_levels = np.full(len(chainages), deck.axis_height) - mesh.node_drops
        member_levels = np.full(len(chainages) - 1, deck.axis_height) - mesh.member_drops
        nodes = [
            self._node(np.array([x, 0.0, z])) for x, z in zip(chainages, node_levels, strict=True)
        ]
        rigidities = self._deck_rigidities([piece.section for piece in pieces], needs_J=needs_J)
        within = deck.beam().piece((chainages[:-1] + chainages[1:]) / 2)
        of_members = carrying_steps(
            [rigidities[i]._replace(GJ=torsion_factor * rigidities[i].GJ) for i in within],
            chainages=chainages,
            levels=member_levels,
            supports=deck.support_positions,
        )
        return tuple(
            self._member(
                Member(
                    nodes=(start, end),
                    ends=np.array([[chainages[start], 0.0, z], [chainages[end], 0.0, z]]),
                    axes=GLOBAL_AXES,
                    section=pieces[i].section,
                    rigidity=rigidity,
                    weight=pieces[i].weight,
                )
            )
            for (start, end), i, z, rigidity in zip(
                pairwise(nodes), within, member_levels, of_members, strict=True
            )
        )

    def _torsion_constants(self, sections: list[Section]) -> list[float] | None:
        return None if self._geometry_only else torsion_constants(sections)

    def _deck_rigidities(self, sections: list[Section], *, needs_J: bool) -> list[Rigidity]:
        """If one section lacks a property, all do, so that the ratios between them make sense."""
        constants = self._torsion_constants(sections) if needs_J else None
        if constants is None:
            rigidities = [_rigidity(section, J=None) for section in sections]
            rigidities = [each._replace(GJ=rigidities[0].GJ) for each in rigidities]
        else:
            rigidities = [_rigidity(s, J=J) for s, J in zip(sections, constants, strict=True)]
        if all(section.properties.Iz for section in sections):
            return rigidities
        return [each._replace(EIz=each.EIy) for each in rigidities]

    def add_support(self, index: int, *, deck_node: int, mesh: Mesh) -> SupportParts:
        """The foundation, pier and bearings of the support with this index."""
        support = self.bridge.lines[index]
        levels = mesh.column_levels.get(index)
        seat = self.nodes[deck_node] - (0, 0, mesh.axis_heights[index])
        foot = self._node(seat - (0, 0, support.height))
        top = self._node(seat) if support.pier else foot
        return SupportParts(
            deck_node=deck_node,
            top_node=top,
            foot_node=foot,
            foundation=self._add_foundation(support, foot),
            columns=self._add_columns(index, levels, foot=foot, top=top) if levels else (),
            bearings=self._link(top, deck_node, point=seat, stiffness=self._bearings(support)),
        )

    def _bearings(self, support: Support) -> Array:
        bearings = support.bearings
        across = bearings.stiffness("transverse")
        return np.array(
            [
                bearings.stiffness("longitudinal") if self.bridge.supports else 0.0,
                math.inf if across and not self._gives_across else across,
                math.inf,
                math.inf,
                math.inf if bearings.monolithic else 0.0,
                bearings.stiffness("plan_rotation"),
            ]
        )

    def _add_foundation(self, support: Support, foot: int) -> int:
        """Under the cap; for piles, at the depth at which sway and rocking do not couple."""
        depth, stiffness = support.cap_thickness, np.full(6, math.inf)
        if group := support.pile_group:
            depth, stiffness = depth + group.centre_depth, group.springs
        elif support.springs:
            stiffness = np.array(support.springs)
        if not self._gives_across:
            stiffness[_OUT_OF_PLANE] = math.inf
        return self._link(GROUND, foot, point=self.nodes[foot] - (0, 0, depth), stiffness=stiffness)

    def _add_columns(
        self, index: int, levels: Sequence[float], *, foot: int, top: int
    ) -> tuple[tuple[int, ...], ...]:
        """Between a rigid cap below and a rigid cap beam above."""
        pier = self.bridge.piers[index]
        cracked = np.full((len(pier.starts), 2), pier.cracked_stiffness)
        factors = self.pier_factors.get(index, cracked).tolist()
        sections = list(pier.sections.values())
        rigidities = [
            self._column_rigidity(section, along=along, across=across)
            for section, (along, across) in zip(sections, factors, strict=True)
        ]
        zones = [pier.zone_at(level) for level in levels[:-1]]
        weights = [pier.weight_between(low, high) / (high - low) for low, high in pairwise(levels)]
        columns = []
        for y in pier.column_places:
            points = [self.nodes[foot] + (0, y, level) for level in levels]
            nodes = [foot, *map(self._node, points[1:-1]), top]
            members = (
                Member(
                    nodes=(nodes[i], nodes[i + 1]),
                    ends=np.array(points[i : i + 2]),
                    axes=UPRIGHT_AXES,
                    section=sections[zone],
                    rigidity=rigidities[zone],
                    weight=weights[i],
                )
                for i, zone in enumerate(zones)
            )
            columns.append(tuple(map(self._member, members)))
        return tuple(columns)

    def _column_rigidity(self, section: Section, *, along: float, across: float) -> Rigidity:
        """With these factors on its gross EI."""
        constants = self._torsion_constants([section])
        gross = _rigidity(section, J=constants[0] if constants else None)
        rigidity = gross._replace(EIy=across * gross.EIy, EIz=along * gross.EIz)
        if self._gives_across:
            return rigidity
        return rigidity._replace(EIy=rigidity.EIy / SOFT_IN_TORSION)

    def add_datum(self, deck_node: int) -> int | None:
        """Holds the deck lengthwise, at its axis, if no described bearing does."""
        if self.bridge.supports and self.bridge.held_lengthwise:
            return None
        return self._hold(deck_node, movements=[0])

    def hold_in_plan(self, supports: tuple[SupportParts, ...]) -> None:
        """Keeps a deck that is a mechanism in plan solvable. The combinations report it."""
        stiffness = np.array([self.links[parts.bearings].stiffness for parts in supports])
        holding = np.flatnonzero(stiffness[:, 1])
        movements = [] if len(holding) else [1]
        if len(holding) < 2 and not stiffness[:, 5].any():
            movements.append(5)
        if movements:
            self._hold(supports[holding[0] if len(holding) else 0].deck_node, movements=movements)

    def _hold(self, node: int, *, movements: list[int]) -> int:
        stiffness = np.zeros(6)
        stiffness[movements] = math.inf
        return self._link(GROUND, node, point=self.nodes[node], stiffness=stiffness)
