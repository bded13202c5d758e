"""Ultimate bending of the deck with its axial force. EN 1992-1-1:2004, 6.1 and 9.2.1."""

from typing import cast

import numpy as np

from models.core.tables import Array, Mask
from models.core.units import MPA
from models.core.working import EVERYWHERE, Place, step
from models.resistance.bending import bending_resistance, required_bars
from models.resistance.widths import widths

from .axial import distinct
from .failure import Failure
from .layout import FACES, Columns, SectionGroup
from .section_state import SectionState
from .shift import ShiftedForces
from .truss import DeckTruss

NO_MOMENT = 1e-6
"""In kNm. Less is round-off."""
_LEAST = "EN 1992-1-1 9.2.1.1(1)"
_MOST_TRIES = 40
_SAME_DEPTH = 1e-6  # m
_LEVER_OF_LEAST_BARS = 0.9  # Of d.


class FaceBending:
    """The whole deck under the moments that stretch one face.

    Attributes:
        columns: By row: M_Ed and M_Rd in kNm, the N_Ed in kN that gives the least M_Rd, and the
            bars that are required and the minimum ones, in m².
    """

    def __init__(self, truss: DeckTruss, face: str) -> None:
        self.truss, self.face = truss, face
        self.layout, self.situation = truss.layout, truss.situation
        shift = np.nan_to_num(truss.shift(EVERYWHERE))
        self.forces = ShiftedForces(self.layout, self.situation, face=face, shift=shift)
        self.columns = self.layout.along(self._of_section)

    def _of_section(self, part: SectionGroup) -> Columns:
        section = _BentSection(SectionState(self.layout, self.situation, part), self.face)
        M, N = self.forces.M[part.rows], self.forces.N[:, part.rows]
        return section.columns(M=M, axial_forces=distinct(N))

    def moments_at(self, at: Place) -> tuple[float, float]:
        """The terms of M_Ed and M_Rd at one row."""
        M_Ed = self.forces.moment_term(at.row, shift=cast(float, self.truss.shift(at)))
        N_Ed = self.forces.axial_term(at.row, M=M_Ed, N=self.columns[f"N_Ed_{self.face}"][at.row])
        state = SectionState.shown_at(self.layout, self.situation, at.row)
        return M_Ed, Failure(state, face=self.face, N=N_Ed).resistance()

    def minimum_bars_at(self, at: Place) -> float:
        """The term of the minimum bars at one row."""
        state = SectionState.shown_at(self.layout, self.situation, at.row)
        return cast(float, _BentSection(state, self.face).minimum_bars())


class _BentSection:
    """One section under moments that stretch one face. Arrays have a value for each of its rows."""

    def __init__(self, state: SectionState, face: str) -> None:
        layout, situation, part = state.layout, state.situation, state.part
        self.state, self.face = state, face
        self.layout, self.situation, self.part = layout, situation, part
        self.sign = FACES[face]
        self.widths = widths(part.shape, from_top=self.sign > 0)
        self.concrete, self.fcd = state.solved_concrete, state.solved_fcd
        self.axis = part.height - float(layout.to_face(face)[part.rows[0]])
        """The depth of the centroid below the compressed face, in m."""
        self.tendons = situation.layers(layout, self.sign, bars=False)[part.rows]

    def columns(self, *, M: Array, axial_forces: Array) -> Columns:
        """For moments in kNm, and the (1 or 2, rows) axial forces in kN that go with them."""
        face, rows = self.face, self.part.rows
        resistances = np.array([self.resistance(N) for N in axial_forces])
        required = [self.required_bars(M=M, N=N) for N in axial_forces]
        is_stretched = self.sign * self.situation.M[self.sign][rows] > NO_MOMENT
        return {
            f"M_Ed_{face}": M,
            f"M_Rd_{face}": np.round(resistances.min(axis=0), 2),
            f"N_Ed_{face}": np.choose(resistances.argmin(axis=0), axial_forces),
            f"{face}_required": np.max(required, axis=0),
            f"{face}_minimum": np.where(is_stretched, self.minimum_bars(), 0),
        }

    def resistance(self, N: Array) -> Array:
        """M_Rd in kNm about the centroid, under a compression N in kN."""
        return bending_resistance(
            widths=self.widths,
            concrete=self.concrete,
            fcd=self.fcd,
            layers=self.situation.layers(self.layout, self.sign)[self.part.rows],
            N=N,
            axis=self.axis,
        )

    def required_bars(self, *, M: Array, N: Array) -> Array:
        """In m², beside the tendons; NaN where they would not yield or not fit.

        More bars fill more layers, which shortens d and so calls for more bars still.
        """
        room = self.layout.room(self.part, self.face)
        required = np.zeros_like(M)
        below_face = room.centroid(required)
        unsettled: Mask = np.ones(len(M), dtype=bool)
        for _ in range(_MOST_TRIES):
            required[unsettled] = required_bars(
                widths=self.widths,
                concrete=self.concrete,
                fcd=self.fcd,
                layers=self.tendons[unsettled],
                forces=(N[unsettled], M[unsettled]),
                axis=self.axis,
                d=self.part.height - below_face[unsettled],
                steel=(self.layout.design.steel, self.layout.fyd),
            )
            before = below_face
            below_face = room.centroid(np.nan_to_num(required))
            unsettled = (np.abs(below_face - before) > _SAME_DEPTH) & ~np.isnan(required)
            if not unsettled.any():
                break
        return np.where(unsettled | (required > room.areas.sum()), np.nan, required)

    def minimum_bars(self) -> Array:
        """In m², by Eq. (9.1N). They hold the first crack, so the concrete has its full strength.

        Beside tendons they take the whole cracking moment: EN 1992-2:2005, Eq. (6.101a).
        """
        layout, part, state, face = self.layout, self.part, self.state, self.face
        concrete, steel = state.mature, state.steel
        d = part.height - layout.room(part, face).depths[0]
        d = state.at.dimension(d, "d", f"effective depth of the outer layer of {face} bars")
        to_face = layout.to_face(face)[part.rows]
        area = widths(part.shape, from_top=self.sign < 0).above(to_face)[0]
        area = state.at.dimension(area, "A_ct", f"area between the centroid and the {face}", "m²")
        to_face = state.at.dimension(to_face, "z_t", f"from the centroid to the {face}")
        bt = step(area / to_face, "b_t", "mean width of the tension zone", "m", clause=_LEAST)
        As_min = state.code.minimum_bar_ratio(concrete, steel) * bt * d
        As_min = step(As_min, "A_s_min", "least bars", "m²", clause="EN 1992-1-1 (9.1N)")
        I = state.at.dimension(layout.elastic.I[part.rows], "I", "second moment of area", "m⁴")
        M_rep = MPA * concrete.fctm * I / to_face
        M_rep = step(M_rep, "M_rep", "cracking moment", "kNm", clause="EN 1992-2 6.1(109)")
        for_robustness = step(
            M_rep / (_LEVER_OF_LEAST_BARS * d * MPA * steel.fyk),
            "A_s_rep",
            "bars that hold the cracking moment if the tendons fail",
            "m²",
            clause="EN 1992-2 (6.101a)",
        )
        prestressed = state.at.pick(self.tendons.area.any(axis=0))
        least = np.where(prestressed, np.maximum(As_min, for_robustness), As_min)
        strength = state.at.given(
            layout.strength_fraction(face)[part.rows],
            "k_fy",
            "mean yield strength of the bars that are there, over that of the design's steel",
            source="the section's own bars",
        )
        return np.where(strength < 1, least / strength, least)
