"""The resistance of a section to N with two moments, for many cases at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.tables import Array
from models.core.units import MPA
from models.core.working import EVERYWHERE, Place, least, renamed, step, tagged
from models.resistance.bending import design_law
from models.resistance.biaxial import Interaction, interaction
from models.resistance.ultimate_state import UltimateState
from models.sections.section import Section

from .dimensions import Dimensions

_STEPS = 60
"""Between the curves, from pure tension to pure compression."""
_CLAUSE = "EN 1992-1-1 6.1"


class AxialResistances(NamedTuple):
    """To N alone, in kN. Both are positive."""

    compression: float
    tension: float


def axial_resistances(
    section: Section, code: Eurocode, *, anchored: float, at: Place = EVERYWHERE
) -> AxialResistances:
    """In compression the strain is limited to εc2. EN 1992-1-1:2004, 6.1(5)."""
    assert section.steel is not None
    assert section.moments is not None
    concrete, steel = at.inputs(section.concrete), at.inputs(section.steel)
    sizes = Dimensions(section, at)
    Ac, As = sizes.given(section.moments.A, "A_c", "gross area of the section", "m²"), sizes.As
    fyd = anchored * code.fyd(steel)
    eps_c2, _, _ = design_law(concrete)
    compression = MPA * (Ac * code.fcd(concrete) + As * least(fyd, steel.E * eps_c2))
    return AxialResistances(
        step(compression, "N_Rd", "resistance to compression", "kN", clause=f"{_CLAUSE}(5)"),
        step(MPA * As * fyd, "N_Rd", "resistance to tension", "kN", clause=_CLAUSE),
    )


class ResistanceSurface:
    """Curves of resistance at even steps of N, each worked out when it is first needed.

    The surface is convex, so a straight line between two curves lies on its safe side.

    Args:
        anchored: The fraction of fyd that the bars can develop.

    Attributes:
        N_compression: The resistance to compression alone, in kN. EN 1992-1-1:2004, 6.1(5).
        N_tension: That to tension alone, in kN, as a positive number.
    """

    def __init__(self, section: Section, code: Eurocode, *, anchored: float) -> None:
        self.section, self.code, self.anchored = section, code, anchored
        self.N_compression, self.N_tension = axial_resistances(section, code, anchored=anchored)
        self._forces = np.linspace(-self.N_tension, self.N_compression, _STEPS + 1)
        self._curves: dict[int, Interaction] = {}

    def curve(self, N: float) -> Interaction:
        """The exact one under N in kN."""
        return interaction(self.section, N, eurocode=self.code, anchored=self.anchored)

    def _neighbours(self, N: Array) -> Iterator[tuple[Interaction, Array]]:
        """The curves beside these forces, each with its weight for each. The ends have none."""
        position = np.interp(N, self._forces, np.arange(_STEPS + 1))
        for number in range(max(int(position.min()), 1), min(int(position.max()) + 2, _STEPS)):
            weight = 1 - np.abs(position - number)
            if (weight > 0).any():
                if number not in self._curves:
                    self._curves[number] = self.curve(float(self._forces[number]))
                yield self._curves[number], weight

    def M_Rd(self, N: Array, M: Array) -> Array:
        """(cases,): in kNm at the ratio of the moments M, (cases, 2), under N in kN."""
        resistance = np.zeros_like(N)
        for curve, weight in self._neighbours(N):
            near = weight > 0
            resistance[near] += weight[near] * curve.resistance(*M[near].T)
        return resistance

    def working(
        self, at: Place, code: Eurocode, *, anchored: float, N: Array, M: Sequence[Array]
    ) -> float:
        """`M_Rd` of one case as a term. Its other arguments are terms as well."""
        states, weights, forces = [], [], []
        for curve, (weight,) in self._neighbours(np.array([float(N)])):
            if state := curve.state(*map(float, M)):
                # The lap is listed below with its own steps, and not as a bare number.
                states.append(replace(state, code=code, anchored=1.0))
                weights.append(weight)
                forces.append(curve.N)
        if np.isclose(sum(weights), 1, rtol=1e-9):
            return UltimateState.between(states, weights).resistance(at, after=[N, *M, anchored])
        limits = axial_resistances(self.section, code, anchored=anchored, at=at)
        after = [N, tagged(limits.tension if N < 0 else limits.compression, "N", "for N alone")]
        meaning = "design resistance to bending"
        if not states:
            source = "strain compatibility: that axial force leaves nothing for bending"
            return at.given(0.0, "M_Rd", meaning, "kNm", source=source, after=after)
        source = "the last of the section's interaction curves that has a resistance"
        N_1 = at.given(forces[0], "N_1", "axial force nearby", "kN", source=source, after=after)
        M_1 = renamed(states[0].resistance(at, after=[N_1, *M]), "M_Rd_1", "resistance under it")
        source = "linear interpolation in the axial force, to the next curve, which has none"
        weight = at.given(weights[0], "w_1", "weight of that resistance", source=source)
        return step(M_1 * weight, "M_Rd", meaning, "kNm", clause=_CLAUSE)
