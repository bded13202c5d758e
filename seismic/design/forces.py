"""The forces in one pier and its resistances in bending, on which all its checks draw."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.directions import DIRECTIONS, Direction, axis_of
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, renamed, step, tagged, times, total
from models.opensees.links import ROTATIONS
from models.resistance.biaxial import Interaction, interaction

from ..linear.axial_swing import axial_swing
from ..linear.combination import with_leading
from ..linear.ductility import (
    greatest_load,
    level_names,
    normalised_load,
    overstrength,
    permanent_load,
    section_depth,
)
from ..linear.effects import Earthquake, Effect
from ..linear.excitation import AXES, q_used
from ..linear.model import JUST_BELOW, SeismicModel
from ..linear.spectrum_result import SpectrumResponse
from .detailing import detailed_length
from .dragging import Drag, Drags
from .laps import lap_share
from .senses import both_senses, in_sense, weaker_sense

MOMENTS = [ROTATIONS[way][0] for way in DIRECTIONS]
AXIAL = 2
NOTABLY_MORE = 1.01
_ROUND_OFF = 1e-9
_FORCES = (
    ("V_L", "longitudinal shear", "kN"),
    ("V_T", "transverse shear", "kN"),
    ("N", "axial force", "kN"),
    ("M_T", "transverse moment", "kNm"),
    ("M_L", "longitudinal moment", "kNm"),
)


class DesignedPier:
    """One pier under the responses of all bounds of the bearings.

    A method that takes a `Place` gives a term at a place that is shown. `dof` counts the forces
    X, Y, Z, rX and rY from 0. Those and each `direction` are the pier's own. A `component`, or the
    one that is `leading`, is that of the earthquake.
    """

    def __init__(
        self,
        model: SeismicModel,
        responses: Sequence[SpectrumResponse],
        index: int,
        code: Eurocode,
        drags: Drags,
        load_over_critical: Array,
    ) -> None:
        self.load_over_critical = load_over_critical
        """N/Ncr along and across the bridge."""
        self.model, self.responses, self.index, self.code = model, responses, index, code
        self.shaft, self.name = model.bridge.piers[index], model.bridge.names[index]
        self.support = model.bridge.lines[index]
        self.drags = drags[index]
        self.q = np.array([model.q(component) for component in DIRECTIONS])
        self.reduced = bool(self.q.max() > 1)
        """Whether a behaviour factor lowers the forces, so that hinges must be detailed."""
        self.levels = sorted(
            {level for way in DIRECTIONS for level in model.hinge_levels(index, way)}
        )
        """Of the hinges."""
        self._curves: dict[tuple[int, float, float], Interaction] = {}
        self._strongest: dict[tuple[Direction, float], Array] = {}
        self.pushed: dict[Direction, float] = {}
        """Its shear in the plastic mechanism of the bridge in kN, where that is needed."""
        self.delta_N = axial_swing(model, responses, index)
        """Of the axial force in the earthquake, with what a permanent torque adds."""
        self.eta = greatest_load(model, index, self.delta_N)
        """ηk of the most loaded section."""

    @cached_property
    def leading(self) -> dict[Direction, Direction]:
        """By direction of the pier, the component that bends its base most when it leads."""
        if not self.model.is_oblique:
            return {direction: direction for direction in DIRECTIONS}
        moments = [
            Earthquake(self.responses, component, combined=True)
            .peaks(f"shaft{self.index}", np.s_[:, 0, MOMENTS])
            .max(axis=(0, 1))
            for component in DIRECTIONS
        ]
        greater = np.round(moments, 6).argmax(axis=0)
        return {way: DIRECTIONS[axis] for way, axis in zip(DIRECTIONS, greater, strict=True)}

    def holds_fill(self, direction: Direction) -> bool:
        """Whether a backfill presses on its shaft in a direction of the pier."""
        walls = [end.support for end in self.model.bridge.filled_ends if end.has_wall]
        return direction == "longitudinal" and self.index in walls

    def leaders(self, direction: Direction) -> Sequence[Direction]:
        """The components that can govern a force in a direction of the pier."""
        return DIRECTIONS if self.model.is_oblique else (direction,)

    def earthquake(self, direction: Direction) -> Earthquake:
        """For a direction of the pier: its component, with 30 % of the others if it is oblique."""
        return Earthquake(self.responses, self.leading[direction], combined=self.model.is_oblique)

    def q_in(self, direction: Direction, at: Place = EVERYWHERE) -> float:
        """The behaviour factor of the component that leads in a direction of the pier."""
        return q_used(at, self.model.seismic, self.leading[direction])

    def height(self, at: Place) -> float:
        source = f"supports.{self.name}.pier.height"
        return at.given(self.shaft.height, "H", "height of the pier", "m", source=source)

    def _swing(self, at: Place) -> float:
        return at.derived(
            self.delta_N, lambda: axial_swing(self.model, self.responses, self.index, at)
        )

    def greatest_eta(self, at: Place) -> float:
        """`eta`, with its working."""
        return greatest_load(self.model, self.index, self._swing(at), at)

    def eta_at(self, level: float, at: Place = EVERYWHERE) -> float:
        """ηk of the section at a level, where that section starts."""
        start = self.shaft.starts[self.shaft.zone_at(level)]
        return normalised_load(self.model, self.index, start, self._swing(at), at)

    def N(self, level: float = 0.0, at: Place = EVERYWHERE) -> float:
        """The permanent axial force of one column, in kN."""
        return permanent_load(self.model, self.index, level, at)

    def anchored(self, level: float, at: Place = EVERYWHERE) -> float:
        """The part of fyd that the bars can develop."""
        return lap_share(self.shaft, self.code, at) if level == 0 else 1.0

    def curve(self, level: float, delta_N: float = 0.0, *, lapped: bool = True) -> Interaction:
        """The resistance, with this added to the permanent axial force.

        A short lap lowers it, but cannot be relied on to lower the overstrength.
        """
        anchored = self.anchored(level) if lapped else 1.0
        return self.curve_under(self.N(level) + delta_N, level=level, anchored=anchored)

    def curve_under(self, N: float, *, level: float, anchored: float = 1.0) -> Interaction:
        """The resistance of the section at a level, under any axial force in kN."""
        if (key := (self.shaft.zone_at(level), N, anchored)) not in self._curves:
            section = self.shaft.section_at(level)
            self._curves[key] = interaction(section, N, eurocode=self.code, anchored=anchored)
        return self._curves[key]

    @cached_property
    def necks(self) -> list[float]:
        """The levels just below each change to a stronger section, as under a flared head."""
        return [
            start - JUST_BELOW
            for start in self.shaft.starts[1:]
            if any(
                (self.M_Rd(way, start) > NOTABLY_MORE * self.M_Rd(way, start - JUST_BELOW)).any()
                for way in DIRECTIONS
            )
        ]

    def part(self, level: float) -> str:
        if level in self.necks:
            return f"{self.name} below {level + JUST_BELOW:g} m"
        return self.name if level == 0 else f"{self.name} {self.shaft.place(level)}"

    def _station(self, level: float) -> int:
        return int(np.searchsorted(self._nodes, level))

    @cached_property
    def _nodes(self) -> Array:
        return self.shaft.levels

    def _worst_column(self, forces: Array, level: float) -> Array:
        """The six forces, from those by column and node."""
        return np.asarray(np.abs(forces[:, self._station(level)]).max(axis=0))

    def seismic(self, direction: Direction, level: float = 0.0) -> Array:
        """The six forces under the `earthquake` of a direction."""
        index = np.s_[:, self._station(level)]
        peaks = self.earthquake(direction).peaks(f"shaft{self.index}", index)
        return np.asarray(peaks.max(axis=(0, 1)))

    @cached_property
    def _permanent(self) -> Array:
        """By column and node, the greater sizes of the `permanent_states`, with earth pressure."""
        states = np.array([state.shafts[self.index] for state in self.model.permanent_states])
        with_earth = self.responses[0].permanent(f"shaft{self.index}")[:, None]
        return np.asarray(np.abs(with_earth + (states - states[0])).max(axis=(0, 1)))

    def permanent(self, level: float = 0.0) -> Array:
        """The six forces in the worst column, with the deck cracked in torsion or not."""
        return self._worst_column(self._permanent, level)

    def effect(self, dof: int, level: float) -> Effect:
        """What a force at a level is called."""
        symbol, meaning, unit = _FORCES[dof]
        subscript, phrase = level_names(self.shaft.height, level)
        return Effect(symbol, f"{meaning} {phrase}", unit, subscript)

    def read(
        self,
        at: Place,
        earthquake: Earthquake,
        dof: int,
        level: float,
        effect: Effect | None = None,
    ) -> float:
        """One force in the worst column, under the name of `effect` if that is given."""
        index = np.s_[:, self._station(level), dof]
        return earthquake.effect(at, f"shaft{self.index}", index, effect or self.effect(dof, level))

    def E(self, at: Place, direction: Direction, dof: int, level: float = 0.0) -> float:
        """One force of `seismic`."""
        return self.read(at, self.earthquake(direction), dof, level)

    def unreduced(self, at: Place, component: str, dof: int, level: float) -> float:
        """One force under one component alone, times its q."""
        force = self.read(at, Earthquake(self.responses, component), dof, level)
        force = tagged(force, "max", "in the column where it is greatest")
        return times(q_used(at, self.model.seismic, component), force)

    def elastic(self, at: Place, leading: Direction, dof: int, level: float) -> float:
        """The `unreduced` force of one component, with 30 % of those of the others."""
        forces = {each: self.unreduced(at, each, dof, level) for each in self.responses[0].peaks}
        force: float = with_leading(forces, leading)
        return force

    def G(self, at: Place, dof: int, level: float = 0.0) -> float:
        """One force of `permanent`."""
        return self.effect(dof, level).permanent(at, self.permanent(level)[dof])

    def dragged(
        self,
        at: Place,
        leading: str,
        dof: int,
        level: float,
        factors: Mapping[Direction, float] | None = None,
    ) -> float:
        """What all bearings add, to the force of the analysis times each component's factor."""
        forces = []
        for drag in self.drags:
            factor = factors[drag.component] if factors else 1.0
            force = self._drag_of(at, drag, dof, level, factor)
            forces.append(drag.of_row(times(drag.share(leading, at), force)))
        return total(forces)

    def drag(
        self, at: Place, direction: Direction, dof: int, level: float = 0.0, factor: float = 1.0
    ) -> float:
        """The force that bearings add in one direction, to that of the analysis times a factor."""
        if self.model.is_oblique:
            factors = dict.fromkeys(DIRECTIONS, factor)
            return max(self.dragged(at, leading, dof, level, factors) for leading in DIRECTIONS)
        alike = (drag for drag in self.drags if drag.direction == direction)
        return total(drag.of_row(self._drag_of(at, drag, dof, level, factor)) for drag in alike)

    def _drag_of(self, at: Place, drag: Drag, dof: int, level: float, factor: float) -> float:
        per_kN = float(self._worst_column(drag.shaft, level)[dof])
        effect, axis = self.effect(dof, level), AXES[drag.direction]
        if at.shown and per_kN < _ROUND_OFF:
            return 0.0
        influence = at.given(
            per_kN,
            f"i_{effect.symbol}_{axis}{effect.place}",
            f"{effect.meaning}, per unit of {drag.direction} force at the bearings",
            "m" if dof in MOMENTS else "",
            source="frame analysis",
        )
        force = times(drag.beyond(factor, at), influence)
        return effect.step(force, f"drag_{axis}", "from the bearings", clause="EN 1998-2 5.3")

    def M_Rd(self, direction: Direction, level: float = 0.0) -> Array:
        """In the two senses."""
        return both_senses(self.curve(level), direction)

    def least_M_Rd(self, at: Place, direction: Direction, level: float = 0.0) -> float:
        """In the weaker sense, in kNm."""
        return weaker_sense(at, self.curve(level), direction, N=self.N(level, at))

    def strongest(self, at: Place, direction: Direction, level: float = 0.0) -> float:
        """The greatest M_Rd within the swing of the axial force."""
        signs = (0, 1, -1)
        curves = [self.curve(level, sign * self.delta_N, lapped=False) for sign in signs]
        if (key := (direction, level)) not in self._strongest:
            self._strongest[key] = np.array([both_senses(curve, direction) for curve in curves])
        moments = self._strongest[key]
        if not at.shown:
            return float(moments.max())
        row, sense = map(int, np.unravel_index(moments.round(6).argmax(), moments.shape))
        N, (subscript, phrase) = self.N(level, at), level_names(self.shaft.height, level)
        if signs[row]:
            meaning = f"axial force {phrase} that gives the greatest resistance"
            N = step(N + signs[row] * self._swing(at), f"N_0{subscript}", meaning, "kN")
        M_Rd = in_sense(at, curves[row], direction, sense, N)
        return renamed(M_Rd, f"M_Rd_h{subscript}", f"greatest resistance of the hinge {phrase}")

    def M_0(self, direction: Direction, level: float = 0.0, *, at: Place = EVERYWHERE) -> float:
        """The overstrength moment in kNm: 5.3."""
        confined, eta_k = bool(self.shaft.section_at(level).cores), self.eta_at(level, at)
        gamma_0 = overstrength(at.inputs(self.code).gamma_0, eta_k, confined)
        subscript, phrase = level_names(self.shaft.height, level)
        M_0 = step(
            gamma_0 * self.strongest(at, direction, level),
            f"M_0{subscript}",
            f"overstrength moment {phrase}",
            "kNm",
            clause="EN 1998-2 5.3(3)",
            after=[eta_k] if confined else [],
        )
        return tagged(M_0, "t" if level else "b", f"hinge {phrase}")

    def swaying_length(self, direction: Direction, level: float) -> float:
        """The shear span in m, or more where the point of contraflexure lies below mid-height,
        as over a base that turns."""
        span, height = self.model.shear_span(self.index, direction, level), self.shaft.height
        if not self.has_top_hinge(direction):
            return span
        dof = MOMENTS[axis_of(direction)]
        base, top = (self.seismic(direction, z)[dof] for z in (0.0, height))
        return max(span, level - height * base / (base + top)) if top > base else span

    def has_top_hinge(self, direction: Direction) -> bool:
        return self.shaft.height in self.model.hinge_levels(self.index, direction)

    def hinge_ends(self, direction: Direction) -> list[float]:
        """The levels of the base, and of the top if it has a hinge."""
        return [0.0, self.shaft.height] if self.has_top_hinge(direction) else [0.0]

    def moment(
        self, direction: Direction, level: float, factor: float = 1.0, at: Place = EVERYWHERE
    ) -> float:
        """In kNm: the permanent one, and that of the analysis times a factor."""
        dof = MOMENTS[axis_of(direction)]
        return times(factor, self.E(at, direction, dof, level)) + self.G(at, dof, level)

    def hinge_length(self, direction: Direction, level: float = 0.0) -> float:
        """To be detailed, in m, from the base or the top: 6.2.1.5."""
        depth = section_depth(self.shaft.section_at(level), direction)
        return detailed_length(depth, self.swaying_length(direction, level), self.eta)
