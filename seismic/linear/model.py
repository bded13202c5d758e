"""A bridge in the seismic situation: what the linear and nonlinear analyses share."""

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.axes import level_axes, to_local
from models.core.checks import Residual, Unchecked
from models.core.directions import DIRECTIONS, Direction, Engine, Sense, axis_of, check_engine
from models.core.errors import AnalysisError, InputError, raise_if_any
from models.core.tables import Array, to_json_types
from models.core.units import GRAVITY
from models.opensees.frame import Frame
from models.opensees.linear import SYSTEM, FrameState, load_states
from models.opensees.links import ROTATIONS
from models.structure.bridge import Bridge

from ..hinges.hinge import Hinge, HingeKey, pier_hinge, with_shear_span
from ..settings import Seismic, has_hinge, seismic_problems
from .accidental_torsion import accidental_torsion
from .backfill import backfill_left_out, modal_shares, under_fill_at_rest
from .caveats import (
    angle_warnings,
    higher_modes,
    hinge_warnings,
    is_slight,
    linearity_warnings,
    q_warnings,
    support_warnings,
    varying_motion,
)
from .cracking import torsion_factors, torsion_problems, torsion_warnings, with_cracked_torsion
from .end_walls import fill_left_out
from .gravity import Reactions, frame_under_gravity
from .model_tables import hinge_table, pier_table, spectrum_values
from .modes import Modes, find_modes
from .orientation import NOTABLE_PART, bearings_on_pier, chord_heading, is_oblique
from .parts import moving_parts
from .restraint import Restraint, restraints
from .sway_forces import sway_forces

SENSES: tuple[Sense, Sense] = ("positive", "negative")
JUST_BELOW = 1e-3  # In m, under a change of section.
_TURNS = (10, -10, 20, -20, 30, -30, 40, -40)
"""From the chord in degrees, in the search for the worst angle. After 90° the two components have
changed places, and between two steps a peak is at most 0.4 % higher."""


class SeismicModel:
    """Axial forces, hinges, pier stiffness and modes, each worked out when first needed.

    `engine` is that of the sections' moment-curvature. A pier goes by the index of its support, and
    a place on it by its level above the base.
    """

    def __init__(
        self,
        bridge: Bridge,
        seismic: Seismic,
        engine: Engine = "numpy",
        eurocode: Eurocode | None = None,
    ) -> None:
        check_engine(engine)
        raise_if_any(seismic_problems(bridge, seismic))
        raise_if_any(torsion_problems(bridge, seismic.deck_torsion))
        self.seismic, self.engine = seismic, engine
        self.eurocode = eurocode or Eurocode()
        self.described = bridge
        """As it was given."""
        along_chord = math.degrees(chord_heading(bridge))
        self.angle = (
            along_chord if seismic.angle is None or seismic.angle == "worst" else seismic.angle
        )
        """Of the longitudinal earthquake from the X of the bridge as it was given, in degrees."""
        self.bridge = with_cracked_torsion(bridge, seismic.deck_torsion).turned(-self.angle)
        """With the cracked torsional stiffness of its deck, and turned in plan so that the
        earthquake acts along X and Y."""
        self.linear = self.bridge
        """With the effective stiffness of its isolators."""
        self.isolation: dict[str, tuple[float, float]] = {}
        """The effective period and damping, if there are isolators: of the most damped part."""
        self.isolated_parts: dict[str, list[tuple[float, float]]] = {}
        """The same, of each part that moves by itself."""
        self.unsettled = 0.0
        """The spread of the displacements, if the secants go round in a cycle."""
        self.traffic = seismic.traffic_share * seismic.traffic_load
        self.coarse = False
        """Whether its deck has a third as many elements."""
        self._uncracked: dict[bool, FrameState] = {}
        self._laws: dict[HingeKey, Hinge] = {}
        self._hinges: dict[HingeKey, Hinge] = {}
        self._top_shares: dict[Direction, dict[int, float]] = {}

    def changed(self, **attributes: Any) -> "SeismicModel":
        """With other bearings, soil or action. Axial forces and hinges are kept, and so are the
        modes if the structure is the same."""
        _, model = self.gravity, copy.copy(self)
        vars(model).update(attributes)
        if "frame" in vars(self) and not self._has_frame_of(model):
            for cached in ("frame", "modes"):
                vars(model).pop(cached, None)
        return model

    def for_piers(self) -> "SeismicModel":
        """For an analysis that reads only the piers, bearings and joints. A jointed deck, of which
        all modes are solved for, is then coarse."""
        if self.coarse or not self.bridge.is_jointed:
            return self
        gravity = frame_under_gravity(self.bridge, extra_load=self.traffic, coarse=True)
        return self.changed(coarse=True, gravity=gravity)

    def _has_frame_of(self, other: "SeismicModel") -> bool:
        return (
            self.bridge is other.bridge
            and self.linear is other.linear
            and self.traffic == other.traffic
            and self.coarse == other.coarse
            and self.stiffness == other.stiffness
            and self.seismic.stiffness == other.seismic.stiffness
        )

    def turned(self, angle: float) -> "SeismicModel":
        """With the earthquake turned anticlockwise by an angle in degrees. The modes are kept."""
        axes, (reactions, at_rest) = level_axes(math.radians(angle)), self.gravity
        modes, bridge = self.modes, self.bridge.turned(-angle)
        model = self.changed(
            angle=self.angle + angle,
            bridge=bridge,
            linear=bridge if self.linear is self.bridge else self.linear.turned(-angle),
            gravity=(reactions, replace(at_rest, nodes=to_local(axes, at_rest.nodes))),
        )
        for cached in ("restraint", "is_oblique"):
            vars(model).pop(cached, None)
        model.modes = replace(modes, frame=model.frame, shapes=to_local(axes, modes.shapes))
        return model

    def at_other_angles(self) -> list["SeismicModel"]:
        """Those that the search for the worst angle tries; none unless it is asked for."""
        return [self.turned(angle) for angle in _TURNS] if self.seismic.angle == "worst" else []

    @cached_property
    def is_oblique(self) -> bool:
        """Whether each component of the earthquake acts in both directions of a support or of a
        bearing, as on a curve, on a skew or at an angle to the deck."""
        return is_oblique(self.bridge)

    def isolation_of_parts(self, direction: str) -> list[tuple[float, float]]:
        """The effective period in s and the damping of each of the `moving_parts`."""
        if direction in self.isolation:
            return self.isolated_parts[direction]
        return [(0.0, self.seismic.damping)] * len(moving_parts(self.bridge, direction))

    def unreduced(self) -> "SeismicModel":
        """With q = 1 in both directions."""
        return self.changed(
            seismic=self.seismic.replace(q=1.0, q_longitudinal=None, q_transverse=None)
        )

    def q(self, direction: str) -> float:
        """The behaviour factor of a direction, as given or chosen. It is 1 for "vertical"."""
        return self.seismic.q_in(direction)

    def cracked(self, directions: Sequence[Direction]) -> "SeismicModel":
        """With the secant stiffness in these directions, whatever the linear analyses use."""
        factors = {
            i: tuple(
                self._secant(i, direction) if direction in directions else f
                for direction, f in zip(DIRECTIONS, pair, strict=True)
            )
            for i, pair in self.stiffness.items()
        }
        return self.changed(stiffness=factors)

    @cached_property
    def gravity(self) -> tuple[Reactions, FrameState]:
        """Under the permanent loads and the share of traffic."""
        return frame_under_gravity(self.bridge, extra_load=self.traffic)

    @property
    def permanent_states(self) -> list[FrameState]:
        """That of `gravity` and, if the permanent loads can twist the deck, that before its torsion
        cracks. The earthquake may find either. Only forces in a part's own axes can be compared."""
        bridge, (_, cracked) = self.described, self.gravity
        if not (bridge.is_in_space or (bridge.is_jointed and bridge.deck.permanent_torques.any())):
            return [cracked]
        if self.coarse not in self._uncracked:
            _, state = frame_under_gravity(bridge, extra_load=self.traffic, coarse=self.coarse)
            self._uncracked[self.coarse] = state
        return [cracked, self._uncracked[self.coarse]]

    def axial_force(self, index: int, level: float = 0.0) -> float:
        """In one column, under `gravity` alone."""
        return self.bridge.piers[index].axial_force(float(self.gravity[0].R[index]), level)

    @cached_property
    def axial_forces_of_fill(self) -> dict[int, Array]:
        """By pier and column, what the backfills at rest add on gross piers, in kN."""
        if not self.bridge.filled_ends:
            return {i: np.zeros(pier.columns) for i, pier in self.bridge.piers.items()}
        at_rest = under_fill_at_rest(self.gross_frame(), piles=False)
        return {i: at_rest[f"shaft{i}"][:, 0, 2] for i in self.bridge.piers}

    def _key(self, index: int, direction: Direction, sense: Sense, level: float) -> HingeKey:
        section = self.bridge.piers[index].section_at(level)
        alike = getattr(section.hinge, direction, None) or section.is_symmetric(direction)
        return index, direction, level, "positive" if alike else sense

    def _law(self, index: int, direction: Direction, sense: Sense, level: float = 0.0) -> Hinge:
        """The hinge as if the pier were a cantilever."""
        name, pier = self.bridge.names[index], self.bridge.piers[index]
        key = self._key(index, direction, sense, level)
        if key not in self._laws:
            N = self.axial_force(index, level)
            try:
                self._laws[key] = pier_hinge(
                    pier, N, direction, sense=key[3], level=level, engine=self.engine
                )
            except InputError as error:
                raise InputError(p.under(f"supports.{name}.pier") for p in error.problems) from None
            except AnalysisError as error:
                raise AnalysisError(f"Pier {name}. {error}") from error
        return self._laws[key]

    def yield_moment(self, index: int, direction: Direction, level: float) -> float:
        """Of the section at a level in its weaker sense, in kNm."""
        return min(self._law(index, direction, sense, level).M_y for sense in SENSES)

    def shear_span(self, index: int, direction: Direction, level: float = 0.0) -> float:
        """From a level to the point of contraflexure."""
        height = self.bridge.piers[index].height
        if level == height:  # A top yields only once the moments at the two ends have evened out.
            return height / 2
        return max(abs(height / (1 + self.top_share(index, direction)) - level), 0.1 * height)

    def bends_back(self, index: int, direction: Direction, level: float) -> bool:
        """Whether a level is in the upper part of a pier in double curvature, where the moment
        grows towards the top."""
        height = self.bridge.piers[index].height
        if height in self.hinge_levels(index, direction):
            return level > height / 2
        return level > height / (1 + self.top_share(index, direction))

    def section_level(self, index: int, direction: Direction, level: float) -> float:
        """Where the hinge at a level has its section: just above it, or just below a change of
        section if the moment grows upwards there and the lower section is the weaker."""
        starts = self.bridge.piers[index].starts
        if level not in starts or not self.bends_back(index, direction, level):
            return level
        strength = partial(self.yield_moment, index, direction)
        below = level - JUST_BELOW
        return below if strength(below) < 0.99 * strength(level) else level

    def hinge(self, index: int, direction: Direction, sense: Sense, level: float = 0.0) -> Hinge:
        hinge_level, level = level, self.section_level(index, direction, level)
        key, pier = self._key(index, direction, sense, level), self.bridge.piers[index]
        if key not in self._hinges:
            law = self._law(index, direction, sense, level)
            span = self.shear_span(index, direction, level)
            if level < hinge_level:  # Like a top, it yields once the moments have evened out.
                span = max(span, hinge_level - pier.height / 2)
            self._hinges[key] = with_shear_span(law, pier, direction, span, level)
        return self._hinges[key]

    def _secant(self, index: int, direction: Direction, level: float = 0.0) -> float:
        laws = [self._law(index, direction, sense, level) for sense in SENSES]
        return min(float(np.mean([law.secant_stiffness / law.EI for law in laws])), 1.0)

    def _zone_ratio(self, index: int, direction: Direction, level: float) -> float:
        """The secant factor of the section at a level, over that of the base."""
        try:
            return self._secant(index, direction, level) / self._secant(index, direction)
        except (InputError, AnalysisError):  # It cannot carry its load, which its checks will show.
            return 1.0

    def zone_ratios(self, factors: Mapping[int, tuple[float, float]]) -> dict[int, Array]:
        """What gives each zone of a pier its own secant stiffness, by section and direction.

        `factors` are those of the bases. A gross stiffness or a typed fraction holds throughout.
        """
        typed = (1.0, self.seismic.stiffness)
        return {
            i: np.array(
                [
                    [
                        1.0 if factor in typed else self._zone_ratio(i, direction, level)
                        for direction, factor in zip(DIRECTIONS, pair, strict=True)
                    ]
                    for level in self.bridge.piers[i].starts
                ]
            )
            for i, pair in factors.items()
            if self.bridge.piers[i].zones
        }

    def _linear_frame(
        self,
        bridge: Bridge,
        title: str,
        factors: Mapping[int, tuple[float, float]],
        fill: Mapping[int, float] | None = None,
    ) -> Frame:
        frame = Frame(
            bridge,
            title,
            extra_load=self.traffic,
            stiffness=factors,
            zone_ratios=self.zone_ratios(factors),
            fill=fill,
            coarse=self.coarse,
        )
        frame.model.static_analysis(SYSTEM)
        return frame

    def top_share(self, index: int, direction: Direction) -> float:
        """The moment at a cracked column's top over that at its base, when it bends in double
        curvature as the bridge sways in that direction of the pier: from 0 for a cantilever to 1.
        """
        if direction not in self._top_shares:
            piers, axis = self.bridge.piers, axis_of(direction)
            cracked = {
                i: self._secant(i, direction) for i in piers if has_hinge(piers[i], direction)
            }
            factors = {i: (f, 1.0) if axis == 0 else (1.0, f) for i, f in cracked.items()}
            frame = self._linear_frame(self.bridge, "Shear spans", factors)
            states = load_states(frame, [sway_forces(frame, each) for each in (0, 1)])
            ends = {
                i: frame.local.supports[i, axis, :2]
                @ [state.shafts[i][0, [0, -1], ROTATIONS[direction][0]] for state in states]
                for i in piers
            }
            self._top_shares[direction] = {
                i: float(np.clip(-top / (base or 1), 0, 1)) for i, (base, top) in ends.items()
            }
        return self._top_shares[direction][index]

    def hinge_levels(self, index: int, direction: Direction) -> list[float]:
        """The base, each change of section, and the top where it is built in or held."""
        pier = self.bridge.piers[index]
        held = self.bridge.lines[index].is_built_in or self.top_share(index, direction) > 0.3
        return pier.starts + [pier.height] * held

    def takes_deck(self, index: int, direction: Direction) -> bool:
        """Whether a row of its bearings holds the deck in this direction of the support's axes."""
        return any(
            row.bearings.stiffness(own) and cosine > NOTABLE_PART
            for row in self.bridge.bearing_rows_on(index)
            for own, cosine in zip(
                DIRECTIONS, bearings_on_pier(row)[axis_of(direction)], strict=True
            )
        )

    def rests_on_springs(self, direction: Direction) -> bool:
        """Whether bearings that give take most of the inertia of a part in this direction."""
        return self.restraint[direction].springs > 0.5

    @cached_property
    def restraint(self) -> dict[Direction, Restraint]:
        """What holds the deck in each direction."""
        return restraints(self.frame)

    @cached_property
    def stiffness(self) -> dict[int, tuple[float, float]]:
        """Each pier's EI over the gross one at its base, along and across the bridge."""

        def factor(index: int, direction: Direction) -> float:
            rule = self.seismic.stiffness
            if rule == "secant":
                return self._secant(index, direction)
            return 1.0 if isinstance(rule, str) else rule

        return {i: (factor(i, "longitudinal"), factor(i, "transverse")) for i in self.bridge.piers}

    @cached_property
    def frame(self) -> Frame:
        """The linear model."""
        return self._linear_frame(self.linear, "Modes", self.stiffness, modal_shares(self.bridge))

    def frame_on_fill(self, shares: Mapping[int, float]) -> Frame:
        """The linear model with these shares of the stiffness of each backfill, by support."""
        return self._linear_frame(self.linear, "Earth pressure", self.stiffness, shares)

    def gross_frame(self) -> Frame:
        """The linear model with uncracked piers, and no springs of fill."""
        return self._linear_frame(self.linear, "Earth pressure", {})

    @cached_property
    def modes(self) -> Modes:
        _ = self.gravity  # A crushed pier is refused before any of its periods is reported.
        return find_modes(self.frame)

    @property
    def residuals(self) -> tuple[Residual, ...]:
        return tuple(r for h in self._laws.values() if h.curve for r in h.curve.residuals)

    @property
    def _coarse_piers(self) -> list[int]:
        """Those with under half the elements that they need, unless their own mass is slight."""
        return [
            i
            for i, pier in self.bridge.piers.items()
            if 2 * pier.segments < pier.segments_needed
            and not is_slight(pier, held=min(r.forces[i] for r in self.restraint.values()))
        ]

    @property
    def warnings(self) -> tuple[str, ...]:
        bridge, seismic = self.bridge, self.seismic
        q_limits = {way: self.restraint[way].q_limit for way in DIRECTIONS if self.q(way) > 1}
        return (
            *seismic.warnings,
            *support_warnings(bridge, seismic),
            *(row.reason for row in higher_modes(bridge, self._coarse_piers)),
            *torsion_warnings(self.described, seismic.deck_torsion),
            *q_warnings(bridge, seismic, q_limits),
            *angle_warnings(seismic, self.angle),
            *linearity_warnings(bridge, isolation=self.isolation, unsettled=self.unsettled),
            *hinge_warnings(bridge, self._laws),
        )

    @property
    def unchecked(self) -> tuple[Unchecked, ...]:
        """What the model is too coarse to show, and what its action leaves out."""
        return (
            *higher_modes(self.bridge, self._coarse_piers),
            *varying_motion(self.bridge, self.seismic, self.eurocode),
            *fill_left_out(self.bridge),
            *accidental_torsion(self.bridge),
            *backfill_left_out(self.bridge, self.seismic),
        )

    def to_dict(self) -> dict[str, Any]:
        """The action, the mass, the stiffness of the piers and the hinges that have been used."""
        return to_json_types(
            {
                "spectrum": spectrum_values(self.seismic),
                "angle": self.angle,
                "deck_torsion": torsion_factors(self.described, self.seismic.deck_torsion),
                "total_mass": self.frame.total_mass,
                "traffic_mass": self.traffic * self.bridge.deck.length / GRAVITY,
                "isolation": {
                    direction: {"period": T, "damping": xi}
                    for direction, (T, xi) in self.isolation.items()
                },
                "piers": pier_table(self.bridge, self.stiffness, N=self.gravity[0].R),
                "hinges": hinge_table(self.bridge, self._hinges),
            }
        )
