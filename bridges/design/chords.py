"""The tension chord of the deck's truss: its depth, its lever arm, and its steel in V_Rd,c."""

import numpy as np

from models.core.tables import Array, Mask
from models.resistance import shear
from models.resistance.bending import Layers, chords_at_failure
from models.resistance.widths import widths
from models.sections.faces import setback
from models.sections.webs import deck_webs

from .layout import FACES, DesignSections, SectionGroup
from .situations import DesignForces

_USUAL_LEVER = 0.9
"""z over d. EN 1992-1-1:2004, 6.2.3(1)."""
_TOKEN_BARS = 5e-4
"""Of bw·d. Fewer bars beside tendons make less and less of a chord of their own."""
_SHORTEST_LEVER = 0.05
"""Of the depth. It stands for none, where the chords coincide."""
_NO_MOMENT = 1e-6
"""Of the greatest moment. Less is round-off."""


def can_be_stretched(situation: DesignForces, face: str) -> Mask:
    """By row: whether a moment can stretch this face. A row with none is like the nearest."""
    sign = FACES[face]
    moments = np.array([sign * situation.M[sign], -sign * situation.M[-sign]])
    acts = moments > _NO_MOMENT * max(moments.max(), 1)
    bent = np.flatnonzero(acts.any(axis=0))
    rows = np.arange(moments.shape[1])
    if not len(bent):
        return np.ones(len(rows), dtype=bool)
    nearest = bent[np.searchsorted((bent[:-1] + bent[1:]) / 2, rows)]
    return acts[0, nearest]


class TensionChord:
    """The steel on the side of one face, at the rows of one section.

    Attributes:
        As: The area of its bars, in m².
        d: Their depth below the mean level of the compressed face, in m.
    """

    def __init__(
        self, layout: DesignSections, situation: DesignForces, part: SectionGroup, face: str
    ) -> None:
        self.layout, self.part = layout, part
        self.sign = FACES[face]
        self.concrete = situation.concrete(part.section)
        self.compression = np.maximum(situation.N_with_M[self.sign][1, part.rows], 0)
        self.layers = situation.layers(layout, self.sign)[part.rows]
        self.fractions = layout.chord_fractions(self.layers, part.height)
        self.is_bar = np.arange(len(self.fractions))[:, None] < layout.bar_layers
        self.outermost = part.height - layout.bar_centroid(part, face)
        self.setback = setback(part.shape, from_top=self.sign > 0)
        self.anchored = layout.anchored_fraction(face, both_directions=situation.moving)[part.rows]
        self.As, self.d = self._steel(self.is_bar)
        self.is_tendon = (self.layers.area > 0) & ~self.is_bar
        self.tendon_fraction = (self.fractions * self.is_tendon).max(axis=0)

    def _steel(self, counted: Mask | Array) -> tuple[Array, Array]:
        """The area in m² of some layers within the chord, and the depth in m of their centroid
        below the mean level of the compressed face."""
        areas = self.layers.area * self.fractions * counted
        total = areas.sum(axis=0)
        first_moment = (areas * self.layers.depth).sum(axis=0)
        depth = np.where(total > 0, first_moment / np.maximum(total, 1e-30), self.outermost)
        return total, np.maximum(depth - self.setback, _SHORTEST_LEVER * self.part.height)

    def VRd_c(self, *, bw: Array, sigma_cp: Array) -> Array:
        """In kN: of anchored bars and bonded tendons at their centroid, or of the bars alone.

        EN 1992-1-1:2004, 6.2.2(1). `bw` is in m, and `sigma_cp` in MPa with compression positive.
        """
        code = self.layout.eurocode

        def resistance(*, Asl: Array, d: Array) -> Array:
            return shear.VRd_c(
                bw=bw,
                d=d,
                Asl=Asl,
                sigma_cp=sigma_cp,
                fck=self.concrete.fck,
                fcd=code.fcd_shear(self.concrete),
                C_Rdc=code.C_Rdc,
                k1=code.k1_shear,
                v_min_factor=code.v_min_factor,
            )

        is_bonded = self.layers.E > 0
        all_steel, common_depth = self._steel(np.where(self.is_bar, self.anchored, is_bonded))
        anchored_bars = self.As * self.anchored
        together = resistance(Asl=all_steel, d=common_depth)
        bars_alone = resistance(Asl=anchored_bars, d=self.d)
        bar_ratio = anchored_bars / (bw * self.d)
        discount = np.maximum(1 - bar_ratio / _TOKEN_BARS, 0) * self.tendon_fraction
        return together + (1 - discount) * np.maximum(bars_alone - together, 0)

    def lever_arm(self) -> Array:
        """z in m: 0.9·d, but with tendons no more than the lever arm at M_Rd.

        Without tendons, an axial compression shortens it if that at M_Rd falls below 0.9·d, and by
        no more than it shortens that. EN 1992-1-1:2004, 6.2.3(1).
        """
        usual = _USUAL_LEVER * self.d
        prestressed = self.is_tendon.any(axis=0)
        if not (prestressed.any() or self.compression.any()):
            return usual
        at_failure = self._lever_at_failure(self.compression)
        if not self.compression.any():
            return np.where(prestressed, np.minimum(usual, at_failure), usual)
        in_pure_bending = self._lever_at_failure(np.zeros_like(usual))
        allowance = np.where(prestressed, 0, np.maximum(usual - in_pure_bending, 0))
        return np.minimum(usual, at_failure + allowance)

    def _lever_at_failure(self, N: Array) -> Array:
        """In m, at M_Rd under a compression N in kN."""
        layout, part = self.layout, self.part
        # A chord that no tendon lies in has at least the minimum bars, which have their own check.
        ratio = layout.eurocode.minimum_bar_ratio(part.section.concrete, layout.design.steel)
        As_min = ratio * deck_webs(part.shape).width * self.d
        missing = np.maximum(As_min - self.As, 0) * (1 - self.tendon_fraction)
        one_layer = np.ones((1, len(N)))
        missing_bars = Layers(
            depth=one_layer * (self.d + self.setback),
            area=one_layer * missing,
            E=one_layer * layout.design.steel.E,
            strength=one_layer * layout.fyd,
            prestress=np.zeros_like(one_layer),
        )
        chords = chords_at_failure(
            widths=widths(part.shape, from_top=self.sign > 0),
            concrete=self.concrete,
            fcd=layout.eurocode.fcd(self.concrete),
            layers=self.layers.joined(missing_bars),
            chord=np.vstack([self.fractions, one_layer]),
            N=N,
        )
        return np.fmax(chords.tension - chords.compression, _SHORTEST_LEVER * part.height)
