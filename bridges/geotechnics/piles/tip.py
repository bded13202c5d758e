"""The resistance under the tip of one pile, in layered ground."""

import math
from functools import cached_property
from itertools import accumulate

import numpy as np

from models.core.working import EVERYWHERE, Place, greatest, least, named, step, subtotalled
from models.core.working.scalars import exp, log
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.bearing_capacity import bearing_factors
from models.geotechnics.shafts import friction_angle
from models.geotechnics.soils import Soil, SoilLayer

from .column import Slice, slices_along
from .given import USUAL, of_layer
from .inputs import BearingFactor, PileFoundation

MEYERHOF = "Meyerhof (1976)"
_MOST_IN_CLAY, _MOST_DRIVEN, _MOST_BORED = 4000.0, 15000.0, 12000.0  # kPa
_CHART = "slope of Berezantzev's chart"
_NQ_GROWTH = 0.2
"""Of ln Nq per degree of φ. Berezantzev's chart goes from 19.8 at 30.2° to 63.4 at 36°."""


def clay_bearing_factor(cu: float) -> float:
    """For 25 to 190 kPa, and held at those ends."""
    ln = step(
        log(least(greatest(cu, 25), 190)), "ln_c_u", "logarithm of the strength", clause=USUAL
    )
    return 0.63 * (8.87 - ln) * (ln - 1.35)


def spt_base(layer: SoilLayer, *, driven: bool) -> float:
    """In kPa, ten diameters or more into a layer. Meyerhof (1976)."""
    in_sand, in_silt = (400, 300) if driven else (140, 100)
    return (in_silt if layer.silt else in_sand) * (layer.spt or 0)


def reach_of_tip(pile: PileFoundation) -> tuple[float, float]:
    """How far above and below the tip a weaker layer lowers its resistance, in m."""
    above, below = (10, 10) if pile.method == "spt" else (3, 4)
    return (
        step(above * pile.width, "l_above", "reach above the tip", "m", clause=USUAL),
        step(below * pile.width, "l_below", "reach below the tip", "m", clause=USUAL),
    )


def situations_of(pile: PileFoundation, soil: Soil) -> tuple[bool, ...]:
    """Whether each check of the piles themselves is short-term."""
    if pile.method == "spt":
        return (False,)
    return soil.situations(pile.head_depth, pile.tip + reach_of_tip(pile)[1])


class Tip:
    """In kPa: characteristic, or with the strengths that `f` factors."""

    def __init__(
        self,
        pile: PileFoundation,
        soil: Soil,
        f: PartialFactors,
        short_term: bool,
        *,
        at: Place = EVERYWHERE,
    ) -> None:
        self.at = at
        self.pile, self.f, self.short_term = pile, f, short_term
        self.slices: list[Slice] = slices_along(pile, soil)
        self.stress = self.slices[-1].lower
        """The vertical effective one at the tip."""
        self.soil = soil if pile.method == "spt" else soil.with_spt_as_clay()
        self.layer = self.soil.layer_at(pile.tip)
        self.driven = pile.installation == "driven"
        embedded = pile.tip - max(pile.head_depth, 0.0)
        self.embedded = step(embedded, "L_emb", "embedded length", "m")

    def limit(self, *, clay: bool) -> float:
        in_other_ground = _MOST_DRIVEN if self.driven else _MOST_BORED
        limit = self.pile.base_limit or self.at.given(
            _MOST_IN_CLAY if clay else in_other_ground,
            "q_b_max_u" if clay else "q_b_max",
            "limit of the unit base resistance" + " in clay" * clay,
            "kPa",
            source="piles.base_limit, by default",
        )
        return limit / self.f.cu

    def _in_clay(self, layer: SoilLayer) -> float:
        pile, cu = self.pile, (layer.cu or 0) / self.f.cu
        Nc = clay_bearing_factor(cu) if isinstance(pile.Nc, str) else pile.Nc
        if "Nc" not in pile.model_fields_set:  # Skempton's, for a short pile.
            Nc = least(Nc, 6 * (1 + 0.2 * self.embedded / pile.width))
        return named(Nc, "N_c_b", "bearing factor of the base", clause=USUAL) * cu

    def _given_Nq(self, given: BearingFactor, phi: float) -> float:
        """At the design value of φ. Without a design value it falls as the chart does."""
        if self.f.phi <= 1:
            return given.characteristic
        if given.design is not None:
            return given.design
        design = of_layer(self.f.angle(phi), self.layer)
        Nq = given.characteristic * exp(_NQ_GROWTH * (np.degrees(design) - phi))
        return step(Nq, *BearingFactor.notation["design"], clause=_CHART)

    def _Nq(self, phi: float) -> float:
        """The given Nq belongs to the layer of the tip. Another has at least that of Annex D."""
        given, at_tip = self.pile.Nq, self.layer.phi
        of_annex = bearing_factors(friction_angle(self.f, phi))[0]
        if not phi:
            of_annex = self.at.given(of_annex, "N_q", "bearing factor", source="that of φ = 0")
        if not given or at_tip is None or self.pile.method == "spt":
            return of_annex
        Nq = self._given_Nq(given, at_tip)
        if phi == at_tip:
            return Nq
        Nq = least(Nq, greatest(Nq * exp(_NQ_GROWTH * (phi - at_tip)), of_annex))
        return step(Nq, "N_q_b", "bearing factor of a layer near the tip", clause=_CHART)

    def formula(self, layer: SoilLayer) -> tuple[float, float]:
        """What a tip deep in a layer would have by its formula, and the limit of that."""
        if self.pile.method == "spt":
            by_spt = spt_base(layer, driven=self.driven) / self.f.cu if layer.spt else math.inf
            if layer.cu is not None:  # The rule is for sand and silt, and overrates a clay.
                return least(by_spt, self._in_clay(layer)), self.limit(clay=True)
            if layer.spt:
                return by_spt, self.limit(clay=False)
        if layer.is_undrained(self.short_term):
            return self._in_clay(layer), self.limit(clay=True)
        if layer.phi is not None:
            return self._Nq(layer.phi) * max(self.stress, 0.0), self.limit(clay=False)
        return self.formula(self.layer)

    def full(self, layer: SoilLayer) -> float:
        meaning = "unit base resistance at full embedment"
        clause = MEYERHOF if self.pile.method == "spt" else USUAL
        full = step(least(*self.formula(layer)), "q_b_full", meaning, "kPa", clause=clause)
        return of_layer(full, layer)

    def _after_entering(self, full: float) -> float:
        """A tip gains the resistance of its layer in step with its depth in it.

        It is the mean over the reach above, in which no layer counts for more than any below it.
        """
        tip, reach = self.pile.tip, reach_of_tip(self.pile)[0]
        length = min(reach, self.embedded)
        # Meyerhof's rule starts from nothing at the top of the pile.
        over = reach if self.pile.method == "spt" else length
        start = step(tip - length, "z_above", "depth from which the layers count", "m")
        strata = self.soil.strata(start, tip, dry=True)[::-1]
        fulls = [self.full(stratum.layer) for stratum in strata]
        counted = list(accumulate(fulls, min, initial=full))[1:]
        if counted[-1] == full and over == length:
            if len({full, *fulls}) == 1:
                return full
            meaning = "unit base resistance, which no layer in the reach above lowers"
            return step(full, "q_b_m", meaning, "kPa", clause=USUAL, after=[start, *fulls])
        parts = (q * (s.bottom - s.top) for q, s in zip(counted, strata, strict=True))
        mean = subtotalled(parts, "S_above", "resistance times thickness", "kN/m") / over
        meaning = "its mean over the reach above, where no layer counts for more than one below"
        return step(mean, "q_b_m", meaning, "kPa", clause=USUAL, after=[full, *fulls])

    @cached_property
    def resistance(self) -> float:
        """It falls in a straight line to that of a weaker layer, as the tip comes near that."""
        pile, reach = self.pile, reach_of_tip(self.pile)[1]
        name = ("q_b", "unit base resistance", "kPa")
        if pile.base_resistance is not None:
            return step(pile.base_resistance / self.f.cu, *name)
        passed, resistances = 0.0, list[float]()
        for top, bottom, layer, _ in self.soil.strata(pile.tip, pile.tip + reach, dry=True):
            full = self.full(layer)
            resistance = self._after_entering(full)
            if resistances:
                resistance = (passed + (reach - (top - pile.tip)) * resistance) / reach
                meaning = "unit base resistance on nearing lower ground"
                resistance = step(resistance, "q_b_low", meaning, "kPa", clause=USUAL, after=[full])
            resistances.append(of_layer(resistance, layer))
            passed = passed + (bottom - top) * full
        reaches = reach_of_tip(pile) if self.soil.layers[1:] else ()
        return step(least(*resistances), *name, clause=USUAL, after=reaches)
