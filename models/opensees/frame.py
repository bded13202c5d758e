"""The structural model as an OpenSees frame with masses, for the earthquake."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..core.axes import to_global
from ..core.tables import Array
from ..core.units import GRAVITY
from ..frame.builder import build_model
from ..frame.dead_loads import dead_torques
from ..frame.fill_face import Diagram, FillFace
from ..frame.masses import at_deck_nodes, deck_loads, deck_masses, deck_rotary_masses
from ..frame.mesh import mass_mesh
from ..structure.bridge import Bridge
from .backfill import FillPoint, add_fill_contacts, add_fill_points, add_fill_springs
from .contact import Contact, Edges, add_contact, add_edges, closing_at_rest
from .links import ROTATIONS, Corners, HingeSpring
from .local_axes import LocalAxes
from .model import Model
from .structure import Translator
from .substructure import Nonlinearities, RowTags, Substructure


class Frame:
    """The commands of the model, with its masses and the tags needed to read results.

    Arrays by node have a row for each OpenSees node: its tag less one.

    Args:
        extra_load: On the deck in kN/m, as weight and as mass, beside its weight and finishes.
        stiffness: By support, factors on a pier's gross EI along and across the bridge.
        zone_ratios: By support, (sections, 2): further factors for each of a pier's sections.
        springs: The hinges of the piers.
        p_delta: For second-order effects, the load on each support's bearings and base, in kN.
        sliding: The load on each row of bearings. With it they slip, and gaps close.
        fibres: The hinge length of each pier that is made of fibres.
        coarse: With a third as many deck elements.
        monotonic: It is pushed one way, so a joint that has closed never opens.
        fill: By support, the share of its backfill's stiffness that acts as linear springs.
        passive: By support, the pressure up to which its backfill acts as springs that only push.

    Attributes:
        structure: The structural model.
        model: Its commands.
        x: The chainage of each of `structure.deck_nodes`, in m. A joint's is there twice.
        deck_rows: The row of each of them.
        deck_elements: The tags of the elements of `structure.deck_members`.
        supports: The tags of each support.
        rows: The tags of each row of bearings.
        contacts: Of the joints that have a gap, if the frame is `sliding`.
        fill_springs: By the element of each spring of a `passive` backfill, where it acts.
        tags: By the number of a node of the structural model, its tag, unless it is fixed.
        local: Turns what OpenSees reads into the axes of each part.
        points: (nodes, 3): X, Y and Z.
        masses: (nodes, 6): in t and tm².
    """

    def __init__(
        self,
        bridge: Bridge,
        title: str,
        *,
        extra_load: float = 0.0,
        stiffness: Mapping[int, tuple[float, float]] | None = None,
        zone_ratios: Mapping[int, Array] | None = None,
        springs: Sequence[HingeSpring] = (),
        p_delta: Sequence[tuple[float, float]] | None = None,
        sliding: Sequence[float] | None = None,
        fibres: Mapping[int, float] | None = None,
        coarse: bool = False,
        monotonic: bool = False,
        fill: Mapping[int, float] | None = None,
        passive: Mapping[int, Diagram] | None = None,
    ) -> None:
        self.bridge = bridge
        self.springs = springs
        self.second_order = bool(p_delta)
        self._extra_load = extra_load
        # The rigid supports of a deck alone count as described, so that a bearing holds its mass.
        self.structure = build_model(
            bridge if bridge.supports else bridge.replace(supports=bridge.lines),
            mesh=mass_mesh(bridge, coarse=coarse, fibre_hinges=fibres or {}),
            pier_factors=_pier_factors(bridge, stiffness or {}, zone_ratios or {}),
        )
        self.x = self.structure.node_chainages
        translator = Translator(self.structure, title)
        self.model = translator.commands
        self.deck_rows, self.deck_elements = _add_deck(translator)
        nonlinearities = Nonlinearities(
            springs=springs,
            p_delta=p_delta,
            sliding=sliding,
            fibres=fibres or {},
            monotonic=monotonic,
        )
        below = Substructure(translator, nonlinearities)
        self.supports = [below.add(index) for index in range(len(bridge.lines))]
        self.rows = self._all_rows(below)
        if any(parts.slab is not None for parts in self.structure.joints):
            self.model.note("Link slabs")
        self.slabs = {
            index: translator.add_link(self.structure.links[parts.slab])
            for index, parts in enumerate(self.structure.joints)
            if parts.slab is not None
        }
        """By joint, the element of its link slab."""
        edges = [
            add_edges(translator, index)
            for index, joint in enumerate(bridge.joints)
            if sliding is not None and joint.joint.gap is not None
        ]
        against_fill = _add_backfills(translator, fill or {}, passive or {})
        self.tags = translator.tags
        self.points = np.array(translator.points)
        self.local = LocalAxes(
            self.structure, self.supports, self.rows, tags=translator.tags, points=self.points
        )
        self.masses = self._add_masses(below.masses)
        self.total_mass = float(self.masses[:, 0].sum() + below.grounded_mass)
        self.contacts = self._add_contacts(translator, edges, monotonic=monotonic) if edges else []
        self._slips = below.slips + [c for contact in self.contacts for c in contact.corners]
        self.fill_springs = self._add_fills(against_fill, monotonic=monotonic)

    def _add_fills(self, points: Sequence[FillPoint], *, monotonic: bool) -> dict[int, FillPoint]:
        if not points:
            return {}
        loaded = self.loaded_model("BandGeneral")
        springs = add_fill_contacts(self.model, points, loaded=loaded, monotonic=monotonic)
        self._slips += springs
        return {spring.element: point for spring, point in zip(springs, points, strict=True)}

    def _add_contacts(
        self, translator: Translator, joints: Sequence[Edges], *, monotonic: bool
    ) -> list[Contact]:
        closings = closing_at_rest(self.loaded_model("BandGeneral"), joints)
        return [
            add_contact(translator, edges, at_rest=at_rest, monotonic=monotonic)
            for edges, at_rest in zip(joints, closings, strict=True)
        ]

    def _all_rows(self, below: Substructure) -> list[RowTags]:
        """Those of the supports, and those of the half-joints, which it adds."""
        on_supports = (row for tags in self.supports for row in tags.rows)
        rows = []
        for index, row in enumerate(self.bridge.rows):
            if row.support is None:
                self.model.note(f"Half-joint {row.part}")
            rows.append(below.add_row(index) if row.support is None else next(on_supports))
        return rows

    def _add_masses(self, of_supports: Mapping[int, Array]) -> Array:
        masses = np.zeros((len(self.points), 6))
        of_deck = deck_masses(self.structure, extra_load=self._extra_load)
        masses[self.deck_rows, :3] = of_deck[:, None]
        masses[self.deck_rows, 5] = deck_rotary_masses(self.structure, of_deck)
        for tag, mass in of_supports.items():
            masses[tag - 1] = mass
        self.model.note("Lumped masses")
        for row in np.flatnonzero(masses.any(axis=1)).tolist():
            self.model.add("mass", row + 1, *masses[row].tolist())
        return masses

    def element_ends(self) -> dict[int, tuple[int, int]]:
        """By the tag of each element, those of its two nodes."""
        return {v[1]: (v[2], v[3]) for command, v in self.model.commands if command == "element"}

    def levels_in_pier(self, support: int, rows: Sequence[int]) -> Array:
        """Of the nodes in these rows, along a pier's own axis from its base, in m."""
        base = self.structure.nodes[self.structure.supports[support].foot_node]
        upward = self.structure.pier_axes(support)[0]
        return (self.points[list(rows)] - base) @ upward

    @property
    def corners(self) -> list[Corners]:
        """Of the springs, in their order, and then of what slips or closes."""
        of_hinges = []
        for spring in self.springs:
            forward = (theta for theta, _ in spring.positive)
            backward = (-theta for theta, _ in spring.negative)
            element = self.supports[spring.support].columns[spring.column].hinges[spring.level]
            dof, sign = ROTATIONS[spring.direction]
            axes = self.structure.supports[spring.support].axes
            of_hinges.append(Corners(element, dof, sign, (*forward, *backward), axes))
        return of_hinges + self._slips

    def loaded_model(self, system: str) -> Model:
        """A copy of the model with the permanent loads, and a static analysis that applies them."""
        model = self.model.copy()
        model.note("Permanent loads")
        model.pattern("Linear")
        chords, on_deck = self.structure.chords, self._permanent_loads()
        for element, (x, y, z) in zip(self.deck_elements, on_deck[:, :3].tolist(), strict=True):
            model.add("eleLoad", "-ele", element, "-type", "-beamUniform", y, z, x)
        nodal = np.zeros_like(self.masses)
        nodal[:, 2] = -GRAVITY * self.masses[:, 2]
        nodal[self.deck_rows, 2] = 0.0
        lengths = chords.stretch * np.diff(chords.chainages)
        moments = to_global(chords.axes, on_deck[:, 3:]) * lengths[:, None]
        nodal[self.deck_rows, 3:] = at_deck_nodes(self.structure, moments)
        for row in np.flatnonzero(nodal.any(axis=1)).tolist():
            model.add("load", row + 1, *nodal[row].tolist())
        model.static_analysis(system)
        return model

    def _permanent_loads(self) -> Array:
        """(members, 6): per metre of each of the deck's members, in its axes."""
        deck, x = self.bridge.deck, self.structure.chainages
        loads = np.zeros((len(x) - 1, 6))
        loads[:, 2] = -deck_loads(self.structure, extra_load=self._extra_load)
        loads[:, 3] = -dead_torques(deck, x).total
        return self.structure.chords.uniform_load(loads) + 0.0


def _pier_factors(
    bridge: Bridge,
    stiffness: Mapping[int, tuple[float, float]],
    zone_ratios: Mapping[int, Array],
) -> dict[int, Array]:
    """By support, (sections, 2): on the gross EI along and across the bridge."""
    return {
        i: zone_ratios.get(i, np.ones((len(pier.starts), 2))) * stiffness.get(i, (1.0, 1.0))
        for i, pier in bridge.piers.items()
    }


def _add_backfills(
    translator: Translator, shares: Mapping[int, float], passive: Mapping[int, Diagram]
) -> list[FillPoint]:
    """Linear springs are there even with no stiffness, so that linear frames have the same nodes.
    Returns the points of those that only push."""
    points = []
    for end in translator.model.bridge.filled_ends:
        face = FillFace(translator.model, end)
        if end.support in passive:
            points += add_fill_points(translator, face, passive[end.support])
        else:
            add_fill_springs(translator, face, share=shares.get(end.support, 0.0))
    return points


def _add_deck(translator: Translator) -> tuple[list[int], list[int]]:
    """The rows of its nodes, and the tags of its elements."""
    model = translator.model
    translator.commands.note("Deck, on its centroidal axis")
    rows = [translator.add_node(node) - 1 for node in model.deck_nodes]
    members = (model.members[number] for number in model.deck_members)
    return rows, [translator.add_member(m, translator.member_ends(m)) for m in members]
