"""The earth pressures on an integral abutment, PD 6694-1:2011, 9.4. Depths are in m below the top
of the deck, and pressures in kPa."""

from typing import NamedTuple

import numpy as np

from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, least, step
from models.core.working.scalars import radians
from models.frame.fill_face import Diagram
from models.structure.backfill import FilledEnd

from .coefficients import ACTIVE, PASSIVE, annex_c, at_rest, rankine
from .quake import westergaard_pressures

_IN_TRANSLATION = 40
_CLAUSES = {True: "PD 6694-1 9.4.3", False: "PD 6694-1 9.4.4"}


def design_movement(*, d_k: float, gamma_Q: float) -> float:
    """In m: the range `d_k` of the thermal movement, with a partial factor on its warm half."""
    meaning = "design range of the movement at half the height"
    return step(d_k * (1 + gamma_Q) / 2, "d_prime_d", meaning, "m", clause="PD 6694-1 9.4.2")


def K_star(*, K0: float, Kp: float, d: float, H: float, C: float | None) -> float:
    """The coefficient that many seasons build up.

    Args:
        d: The design range of the movement at half the height `H`, in m.
        C: Of a wall that rotates or bends; None for a face that translates.
    """
    mobilised = (_IN_TRANSLATION * d / H) ** 0.4 if C is None else (C * d / H) ** 0.6
    meaning = "coefficient of the earth pressure that the seasons build up"
    return step(least(K0 + mobilised * Kp, Kp), "K_star", meaning, clause=_CLAUSES[C is not None])


class FillPressures(NamedTuple):
    """On one end. Each diagram but `uniform` holds the pressure of any ground water."""

    end: FilledEnd

    def _given(self, at: Place, key: str, symbol: str, meaning: str) -> float:
        fill = self.end.fill
        source = f"supports.{self.end.name}.backfill.{key}"
        if key not in fill.model_fields_set:
            source += ", by default"
        return at.given(getattr(fill, key) or 0.0, symbol, meaning, source=source)

    def _phi(self, at: Place) -> float:
        source = f"phi of supports.{self.end.name}.backfill.soil"
        phi = self.end.fill.layer.phi or 0.0
        return radians(at.given(phi, "phi_prime_k", "friction angle", "°", source=source))

    def K_a(self) -> float:
        return rankine(ACTIVE, self._phi(EVERYWHERE)).weight

    def K_0(self, at: Place = EVERYWHERE) -> float:
        OCR = self.end.fill.layer.OCR
        source = f"OCR of supports.{self.end.name}.backfill.soil"
        ratio = at.given(OCR, "OCR", "overconsolidation ratio", source=source) if OCR else 1.0
        return at_rest(self._phi(at), OCR=ratio).weight

    def K_p(self, at: Place = EVERYWHERE) -> float:
        """Horizontal, with the upper friction angle and the wall's friction."""
        phi, upper = self._phi(at), self.end.fill.phi_sup
        if upper:
            source = f"supports.{self.end.name}.backfill.phi_sup"
            phi = radians(at.given(upper, "phi_sup", "upper friction angle", "°", source=source))
        ratio = self._given(at, "wall_friction", "k_delta", "wall friction over friction angle")
        return annex_c(PASSIVE, phi, ratio * phi).weight

    def K_star(self, at: Place, *, d: float) -> float:
        """As typed, or from the `design_movement` in m; at least that at rest."""
        end = self.end
        if end.fill.K_star:
            typed = self._given(at, "K_star", "K_star", "coefficient that the seasons build up")
            return max(typed, self.K_0())
        source = f"supports.{end.name}.backfill.height, or the abutment's sizes"
        return K_star(
            K0=self.K_0(at),
            Kp=self.K_p(at),
            d=d,
            H=at.given(end.height, "H", "retained height", "m", source=source),
            C=self._given(at, "C", "C", "coefficient of the ground") if end.rotates else None,
        )

    @property
    def _depths(self) -> Array:
        return self.end.fill.soil.levels(0.0, self.end.height, self.end.height / 2)

    def with_coefficient(self, K: float) -> Diagram:
        soil, z = self.end.fill.soil, self._depths
        return Diagram(z, K * soil.effective_stress(z) + soil.pore_pressure(z))

    def in_summer(self, K: float) -> Diagram:
        """With K* over the whole of a face that translates. On one that rotates it holds down to
        half the height, and from there the pressure runs straight to that at rest at the foot."""
        if not self.end.rotates:
            return self.with_coefficient(K)
        soil, z, H = self.end.fill.soil, self._depths, self.end.height
        lower = np.array([H / 2, H])
        straight = np.interp(z, lower, soil.effective_stress(lower) * (K, self.K_0()))
        earth = np.where(z < H / 2, K * soil.effective_stress(z), straight)
        return Diagram(z, earth + soil.pore_pressure(z))

    def uniform(self, pressure: float) -> Diagram:
        return Diagram(np.array([0.0, self.end.height]), np.full(2, pressure))

    def in_earthquake(self, kh: float) -> list[Diagram]:
        """What shaking at kh·g may add on a wall that is held: kh·γ·H², at half the height.
        EN 1998-5:2004, E.9.

        Ground water may move with the soil, which then has its saturated weight, or freely in it.
        So a wet fill has a diagram for each.
        """
        soil, H = self.end.fill.soil, self.end.height
        impervious = self.uniform(kh * float(soil.total_stress(H)))
        return [impervious, self._shaken_pervious(kh)] if soil.water < H else [impervious]

    def _shaken_pervious(self, kh: float) -> Diagram:
        """The soil with its dry weight `gamma`, and the water by itself. EN 1998-5:2004, E.7."""
        fill, H = self.end.fill, self.end.height
        level = fill.soil.water
        of_soil = kh * (fill.layer.gamma or 0.0) * H
        of_water = westergaard_pressures(kh, fill.soil.gamma_water, H - level)
        return Diagram(np.array([0.0, level, level, H]), of_soil + np.r_[0.0, 0.0, of_water])
