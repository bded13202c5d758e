"""The force with which bearings that slide or give drag a support. EN 1998-2:2005, 5.3(7) and (8).

The linear analysis has no friction, and divides the force of a spring by q. But no hinge limits
either: they follow from the load on the bearings, and from their design displacement.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from models.core.directions import DIRECTIONS, Direction, axis_of
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, least, step
from models.opensees.linear import load_states

from ..linear.ductility import reinforced_piers
from ..linear.excitation import AXES
from ..linear.model import SeismicModel
from ..linear.response import SpectrumResponse

_OVERSTRENGTH = 1.3  # γof on friction, and the same factor on the stiffness of rubber.
_CLAUSE = "EN 1998-2 5.3(7), (8)"
_GIVING = (0.2, 0.5)
"""Of the deck's displacement, the share in the bearings. Below the first they are as good as fixed,
and the pier can yield; from the second on they count in full as springs."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Drag:
    """On one support in one direction. Forces are in kN."""

    direction: Direction
    mu: float
    """The coefficient of friction of sliders, at its upper bound."""
    load: float
    """The permanent one on the bearings."""
    sticking: float = math.inf
    """The force at which the pier follows the deck, so that its bearings need not slip."""
    spring: float
    """At the design displacement; 0 where the support may take q."""
    reduced: float
    """That at the design displacement over q, where the support may take q; else 0."""
    analysed: float
    """The force in the bearings under the design spectrum."""
    base: Array
    """The six reactions at the base, for 1 kN at the bearings."""
    shaft: Array
    """The forces by column and level, for 1 kN."""
    drift: float
    """Of the pier in m, for 1 kN."""

    def _force(self, at: Place, value: float, symbol: str, meaning: str, *, source: str) -> float:
        symbol, meaning = f"{symbol}_{AXES[self.direction]}", f"{self.direction} {meaning}"
        return at.given(value, symbol, meaning, "kN", source=source)

    @property
    def friction(self) -> float:
        return self.sliding_force(EVERYWHERE)

    def sliding_force(self, at: Place) -> float:
        """The friction of sliders, with overstrength."""
        if not self.mu * self.load:
            return 0.0
        source = "bearings.friction, at the upper of seismic.bearing_bounds"
        mu = at.given(self.mu, "mu", "coefficient of friction of the bearings", source=source)
        load = at.given(
            self.load, "R_G", "permanent load on the bearings", "kN", source="frame analysis"
        )
        gamma = at.given(_OVERSTRENGTH, "gamma_of", "overstrength of friction", source=_CLAUSE)
        force = gamma * mu * load
        if self.sticking < force:
            meaning = "force at which the pier follows the deck without slip"
            source = "design displacement of the deck, times the stiffness of the pier"
            force = least(force, self._force(at, self.sticking, "F_stick", meaning, source=source))
        meaning = f"{self.direction} friction on the support"
        return step(force, f"F_f_{AXES[self.direction]}", meaning, "kN", clause=_CLAUSE)

    def beyond(self, factor: float = 1.0, at: Place = EVERYWHERE) -> float:
        """What is missing from the forces of the analysis, once they are raised by a factor."""
        force, friction = partial(self._force, at), self.sliding_force(at)
        law = "law of the bearings at their design displacement"
        if self.spring >= factor * self.reduced:
            source = f"{law}; beside ductile piers times {_OVERSTRENGTH:g} ({_CLAUSE})"
            needed = force(self.spring, "F_b", "force of the flexible bearings", source=source)
        else:
            meaning, source = "reduced force of the flexible bearings", f"{law}, over q"
            needed = factor * force(self.reduced, "F_b", meaning, source=source)
        meaning = "force in the bearings that the seismic effects already hold"
        raised = factor * force(self.analysed, "F_E", meaning, source="response spectrum analysis")
        if needed < raised or math.isclose(needed, raised):
            return friction
        return step(
            friction + needed - raised,
            f"F_drag_{AXES[self.direction]}",
            f"{self.direction} force of the bearings that the analysis lacks",
            "kN",
            clause=_CLAUSE,
        )


Drags = dict[tuple[int, str], Drag]
"""By support and direction, where there is one."""


def _friction(response: SpectrumResponse, index: int, direction: Direction) -> float:
    """μ of sliders. That of unanchored pads only limits the force of their rubber."""
    bearings = response.bridge.lines[index].bearings
    if bearings.stiffness(direction) == math.inf or bearings.is_unanchored(direction):
        return 0.0
    return bearings.friction


def _at_design_travel(
    model: SeismicModel, response: SpectrumResponse, index: int, direction: Direction
) -> float:
    """The force in kN of bearings that give, by their law at the design displacement."""
    bearings = response.bridge.lines[index].bearings
    travel = float(response.peaks[direction]["travel"][index, axis_of(direction)])
    if law := bearings.equivalent_law(direction):
        return law.secant(travel) * travel
    force = bearings.stiffness(direction) * travel
    if bearings.is_unanchored(direction):
        return min(force, bearings.friction * float(model.gravity[0].R_bearings[index]))
    return force


def _giving(response: SpectrumResponse, index: int, direction: Direction) -> float:
    """From 0 for bearings that are as good as fixed to their pier, to 1 for springs."""
    peaks, axis = response.peaks[direction], axis_of(direction)
    travel = peaks["travel"][index, axis]
    fraction = travel / max(travel + peaks["top_d"][index, axis], 1e-12)
    return float(np.interp(fraction, _GIVING, [0, 1]))


def _spring(
    model: SeismicModel, response: SpectrumResponse, index: int, direction: Direction
) -> tuple[float, float]:
    """The least forces in kN from bearings that give: `spring` and `reduced` of a `Drag`.

    Below 1.25·TC their force at the design displacement is more than q times the analysis. A pier
    beside ductile ones takes it with overstrength, and an abutment or a pier without bars as it
    is. With limited ductility, or a deck that rests on springs, q is at most 1.5, which a pier
    with bars may take in bending.
    """
    support, q = response.bridge.lines[index], model.q(direction)
    if q == 1 or not 0 < support.bearings.stiffness(direction) < math.inf:
        return 0.0, 0.0
    force = _at_design_travel(model, response, index, direction)
    if support.pier is None:
        return force, 0.0
    without_hinge = 0.0 if index in reinforced_piers(model) else force
    on_pier = force * _giving(response, index, direction)
    if model.seismic.ductile and not model.rests_on_springs(direction):
        return max(_OVERSTRENGTH * on_pier, without_hinge), 0.0
    return without_hinge, on_pier / q


def _drag(
    model: SeismicModel, responses: Sequence[SpectrumResponse], index: int, direction: Direction
) -> Drag | None:
    mu = max(_friction(response, index, direction) for response in responses)
    load = max(float(model.gravity[0].R_bearings[index]), 0.0)
    springs = [_spring(model, response, index, direction) for response in responses]
    spring, reduced = map(max, zip(*springs, strict=True))
    if not (mu * load or spring or reduced):
        return None
    frame, axis, peaks = (
        model.frame,
        axis_of(direction),
        [response.peaks[direction] for response in responses],
    )
    analysed = max(float(peak["bearings"][index, axis]) for peak in peaks)
    drag = partial(
        Drag,
        direction=direction,
        mu=mu,
        load=load,
        spring=spring,
        reduced=reduced,
        analysed=analysed,
    )
    if index not in model.bridge.piers:
        return drag(base=-np.eye(6)[axis], shaft=np.zeros(0), drift=0.0)
    tags, push = frame.supports[index], np.zeros(frame.masses.shape)
    push[tags.top_node - 1, axis] = 1.0
    (state,) = load_states(frame, [push])
    taken = abs(state.bases[index, axis])  # Springs pass the rest to the deck.
    drift = float(abs(state.nodes[tags.top_node - 1, axis]) / taken)
    # A slender pier follows the deck before its bearings slip.
    sticking = max(float(peak["deck_d"][tags.deck_node - 1, axis]) for peak in peaks) / drift
    return drag(
        sticking=sticking,
        base=state.bases[index] / taken,
        shaft=state.shafts[index] / taken,
        drift=drift,
    )


def drags_of(model: SeismicModel, responses: Sequence[SpectrumResponse]) -> Drags:
    """`responses` are those of the bearings' bounds."""
    return {
        (index, direction): drag
        for index in range(len(model.bridge.lines))
        for direction in DIRECTIONS
        if (drag := _drag(model, responses, index, direction))
    }
