"""The tension chord of the deck's truss: its depth, its lever arm, and its steel in V_Rd,c."""

import numpy as np

from models.core.tables import Array, Mask
from models.core.working import step, tagged
from models.resistance import shear
from models.resistance.bending import Layers, chords_at_failure
from models.resistance.widths import widths
from models.sections.faces import setback
from models.sections.webs import deck_webs

from .layout import BENDING, FACES
from .section_state import SectionState
from .situations import DesignForces

_WITHOUT_LINKS, _LEVER = "EN 1992-1-1 6.2.2(1)", "EN 1992-1-1 6.2.3(1)"
_ROUND_OFF = 1e-12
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
        depth: Theirs below the mean level of the compressed face, in m.
        d: The same, as a formula takes it.
    """

    def __init__(self, state: SectionState, face: str) -> None:
        layout, situation, part = state.layout, state.situation, state.part
        self.state, self.at, self.face = state, state.at, face
        self.layout, self.part = layout, part
        self.sign = FACES[face]
        self.compression = np.maximum(situation.N_with_M[self.sign][1, part.rows], 0)
        self.layers = situation.layers(layout, self.sign)[part.rows]
        self.fractions = layout.chord_fractions(self.layers, part.height)
        self.is_bar = np.arange(len(self.fractions))[:, None] < layout.bar_layers
        self.outermost = part.height - layout.bar_centroid(part, face)
        self.setback = setback(part.shape, from_top=self.sign > 0)
        self.anchored = layout.anchored_fraction(face, both_directions=situation.moving)[part.rows]
        self.As, self.depth = self._steel(self.is_bar)
        self.d = self.at.given(
            self.depth,
            "d",
            f"effective depth of the {face} bars",
            "m",
            source="the section: their centroid, or with none the outer layer, below the mean "
            "level of the compressed face",
        )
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
        at, code, concrete = self.at, self.state.code, self.state.concrete

        def resistance(*, Asl: Array, d: Array) -> Array:
            return shear.VRd_c(
                bw=bw,
                d=d,
                Asl=Asl,
                sigma_cp=sigma_cp,
                fck=concrete.fck,
                fcd=code.fcd_shear(concrete),
                C_Rdc=code.C_Rd_c,
                k1=code.k1_shear,
                v_min_factor=code.v_min_factor,
            )

        anchored_bars = self._anchored_bars()
        bars_alone = resistance(Asl=anchored_bars, d=self.d)
        all_steel, common_depth = self._with_tendons(anchored_bars)
        together = resistance(Asl=all_steel, d=common_depth)
        tendon_fraction = at.given(
            self.tendon_fraction,
            "k_p",
            "share of the tendons that lies in the tension chord",
            source="their level: 1 in the tension half, and 0 at a third of the depth",
        )
        discount = step(
            np.maximum(1 - anchored_bars / (bw * self.d) / _TOKEN_BARS, 0) * tendon_fraction,
            "k_few",
            "discount on bars that are too few to make a chord beside the tendons",
            clause=_WITHOUT_LINKS,
        )
        with_tendons = tagged(together, "sp", "bars and tendons")
        gain = tagged(bars_alone, "s", "bars alone") - with_tendons
        blended = step(
            with_tendons + (1 - discount) * gain,
            "V_Rd_c",
            "shear resistance without links",
            "kN",
            clause=_WITHOUT_LINKS,
        )
        is_same = np.abs(gain) <= _ROUND_OFF * together
        return np.select(
            [is_same, gain < 0, discount == 0], [bars_alone, together, bars_alone], blended
        )

    def _anchored_bars(self) -> Array:
        """In m²."""
        source = "design.reinforcement and the section's own bars"
        bars = self.at.given(self.As, "A_s", f"area of the {self.face} bars", "m²", source=source)
        meaning = "share of them that goes on for d past the section"
        share = self.at.given(self.anchored, "k_anch", meaning, source=source)
        anchored = step(
            bars * share, "A_sl", "anchored bars in tension", "m²", clause="EN 1992-1-1 Figure 6.3"
        )
        return np.where(share == 1, bars, anchored)

    def _with_tendons(self, anchored_bars: Array) -> tuple[Array, Array]:
        """The area in m² of these bars and the bonded tendons, and the depth of their centroid."""
        is_bonded = ~self.is_bar & (self.layers.E > 0)
        tendons, _ = self._steel(is_bonded)
        _, depth = self._steel(np.where(self.is_bar, self.anchored, is_bonded))
        meaning = "area of the bonded tendons in the tension chord"
        tendons = self.at.given(tendons, "A_p", meaning, "m²", source="the tendons")
        meaning = "anchored bars and bonded tendons"
        return (
            step(anchored_bars + tendons, "A_sp", meaning, "m²", clause=_WITHOUT_LINKS),
            self.at.given(
                depth,
                "d_sp",
                f"effective depth of the {meaning}",
                "m",
                source="the section: their centroid, below the mean level of the compressed face",
            ),
        )

    def lever_arm(self) -> Array:
        """z in m: 0.9·d, but with tendons no more than the lever arm at M_Rd.

        Without tendons, an axial compression shortens it if that at M_Rd falls below 0.9·d, and by
        no more than it shortens that. EN 1992-1-1:2004, 6.2.3(1).
        """
        z = usual = _USUAL_LEVER * self.d
        prestressed = self.at.pick(self.is_tendon.any(axis=0))
        if np.any(prestressed) or self.compression.any():
            at_failure = self._lever_at_failure(self.compression)
            limit = np.where(prestressed, at_failure, usual)
            if self.compression.any():
                in_pure_bending = self._lever_at_failure(np.zeros_like(self.depth))
                allowance = np.maximum(usual - tagged(in_pure_bending, "0", "in pure bending"), 0)
                shortened = np.where(at_failure < usual, at_failure + allowance, at_failure)
                limit = np.where(prestressed, at_failure, shortened)
            z = np.minimum(usual, limit)
        return step(z, "z", "lever arm of the truss", "m", clause=_LEVER)

    def _lever_at_failure(self, N: Array) -> Array:
        """In m, at M_Rd under a compression N in kN."""
        layout, part, at = self.layout, self.part, self.at
        # A chord that no tendon lies in has at least the minimum bars, which have their own check.
        ratio = layout.eurocode.minimum_bar_ratio(part.section.concrete, layout.design.steel)
        As_min = ratio * deck_webs(part.shape).width * self.depth
        missing = np.maximum(As_min - self.As, 0) * (1 - self.tendon_fraction)
        one_layer = np.ones((1, len(N)))
        missing_bars = Layers(
            depth=one_layer * (self.depth + self.setback),
            area=one_layer * missing,
            E=one_layer * layout.design.steel.E,
            strength=one_layer * layout.fyd,
            prestress=np.zeros_like(one_layer),
        )
        chords = chords_at_failure(
            widths=widths(part.shape, from_top=self.sign > 0),
            concrete=self.state.solved_concrete,
            fcd=self.state.solved_fcd,
            layers=self.layers.joined(missing_bars),
            chord=np.vstack([self.fractions, one_layer]),
            N=N,
        )
        source = f"the strain plane at the {BENDING[self.face]} resistance"
        if at.shown and N.any():
            source += f", under a compression of {N[0]:.0f} kN"
        x = at.given(chords.neutral_axis, "x_u", "depth of the neutral axis", "m", source=source)
        pull = at.given(
            chords.tension, "a_t", "depth of the tension chord", "m", source=source, after=[x]
        )
        push = at.given(chords.compression, "a_c", "depth of the compression", "m", source=source)
        shortest = _SHORTEST_LEVER * at.dimension(part.height, "h", "depth of the section")
        z = np.where(pull - push > shortest, pull - push, shortest)
        return step(z, "z_u", "lever arm at the bending resistance", "m", clause=_LEVER)
