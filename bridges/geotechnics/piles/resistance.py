"""The axial resistance of one pile, from the strength of the ground. EN 1997-1:2004, 7.6.2.3."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from loads.earth.pieces import Piece
from loads.earth.pressure import Pressure
from models.core.working import Place, is_term, least, step, subtotalled, total, unless_zero
from models.core.working.scalars import radians, sin, tan
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.shafts import adhesion_factor
from models.geotechnics.soils import SoilLayer

from .column import Slice
from .given import USUAL, of_layer
from .inputs import PileFoundation
from .tip import Tip

_MOST_ON_SHAFT = {"undrained": 380.0, "drained": 200.0, "SPT": 100.0}  # kPa
_DRAG_RATIO = 0.25
"""Of a layer without φ: the middle of the usual 0.2 to 0.3."""


class _Law(NamedTuple):
    """The shear stress on a shaft in kPa is `adhesion` + `beta`·σ′v, up to `limit`."""

    adhesion: float = 0.0
    beta: float = 0.0
    limit: float = math.inf
    clause: str = ""


def _pieces(part: Slice, law: _Law, stem: str, what: str) -> list[Piece]:
    """The shear stress along one slice, which has a kink where it reaches its limit."""

    def named(stress: float, end: str = "", depth: float | None = None) -> float:
        if not is_term(stress):
            return stress
        where = part.where if depth is None else f"at {depth:.4g} m deep"
        symbol, stress = f"q_{stem}_{part.name}{end}", of_layer(stress, part.layer)
        return step(stress, symbol, f"unit {what} {where}", "kPa", clause=law.clause)

    if not law.beta:
        stress = named(least(law.adhesion, law.limit))
        return [Piece(part.top, part.bottom, stress, stress)]
    upper, lower = (total((law.adhesion, law.beta * stress)) for stress in (part.upper, part.lower))
    if upper < law.limit < lower:
        upper, lower = named(upper, "_top", part.top), named(lower, "_bot", part.bottom)
        kink = part.top + (part.bottom - part.top) * (law.limit - upper) / (lower - upper)
        kink = step(kink, f"z_{stem}_{part.name}", "depth at which it reaches its limit", "m")
        return [
            Piece(part.top, kink, upper, law.limit),
            Piece(kink, part.bottom, law.limit, law.limit),
        ]
    upper = named(unless_zero(least(upper, law.limit)), "_top", part.top)
    lower = named(least(lower, law.limit), "_bot", part.bottom)
    return [Piece(part.top, part.bottom, upper, lower)]


def _force(piece: Piece) -> float:
    """In kN per metre of perimeter."""
    return piece.upper * (piece.bottom - piece.top) if piece.upper is piece.lower else piece.force


@dataclass(frozen=True)
class Friction:
    """The shear stress along a shaft, slice by slice."""

    at: Place
    parts: list[tuple[Slice, list[Piece]]]

    @property
    def diagram(self) -> Pressure:
        return Pressure.of(piece for _, pieces in self.parts for piece in pieces)

    def force(self, perimeter: float, symbol: str, meaning: str) -> float:
        """In kN, on a surface in m² per metre of depth."""
        forces = []
        for part, pieces in self.parts:
            force = perimeter * total(map(_force, pieces))
            if self.at.shown and self.parts[1:]:
                force = step(force, f"{symbol}_{part.name}", f"{meaning} {part.where}", "kN")
            forces.append(force)
        whole = subtotalled(forces, symbol, meaning, "kN")
        none = "no ground along the shaft gives any"
        return self.at.step_or_given(whole, symbol, meaning, "kN", source=none)


class Resistance:
    """Characteristic, or with the strengths that `f` factors. Stresses are in kPa."""

    def __init__(
        self, at: Place, pile: PileFoundation, f: PartialFactors, short_term: bool
    ) -> None:
        assert pile.soil
        self.at = at
        self.pile = pile
        self.soil = pile.soil
        self.f = f
        self.short_term = short_term
        self.driven = pile.installation == "driven"
        self.tip = Tip(pile, pile.soil, f, short_term, at=at)
        self.head = max(pile.head_depth, 0.0)

    def _beta(self, layer: SoilLayer, roughness: float, f: PartialFactors) -> float:
        """Ks·tan δ, where δ is `roughness` times φ."""

        def ratio(phi: float) -> float:
            Ks = 1 - sin(phi) if isinstance(self.pile.Ks, str) else self.pile.Ks
            return Ks * tan(roughness * phi)

        if not layer.phi:
            return 0.0
        beta = ratio(radians(layer.phi))
        if f.phi != 1:
            # In dense sand K0 rises faster than tan δ falls, so the factor would add resistance.
            beta = least(ratio(f.angle(layer.phi)), beta)
        return step(beta, "beta_s", "friction over the vertical effective stress", clause=USUAL)

    def _limit(self, kind: str, factor: float) -> float:
        limit = self.pile.shaft_limit or self.at.given(
            _MOST_ON_SHAFT[kind],
            f"q_s_max_{kind[0]}",
            f"limit of the unit shaft friction, {kind}",
            "kPa",
            source="piles.shaft_limit, by default",
        )
        return limit / factor

    def _on_shaft(self, layer: SoilLayer) -> _Law:
        pile, f = self.pile, self.f
        if pile.method == "spt":
            friction = (2 if self.driven else 2 / 3) * (layer.spt or 0) / f.cu
            return _Law(friction, limit=self._limit("SPT", f.cu), clause="Meyerhof (1976)")
        if layer.is_undrained(self.short_term):
            alpha = adhesion_factor(self.at, layer, default=1.0 if self.driven else 0.45)
            adhesion = alpha * (layer.cu or 0) / f.cu
            return _Law(adhesion, limit=self._limit("undrained", f.cu), clause="α method")
        return _Law(
            adhesion=unless_zero(pile.adhesion / f.c),
            beta=self._beta(layer, pile.wall_friction, f),
            limit=self._limit("drained", f.phi),
            clause="β method",
        )

    def _in_soil(self, layer: SoilLayer) -> _Law:
        if layer.is_undrained(self.short_term):
            return _Law((layer.cu or 0) / self.f.cu)
        if self.pile.method == "spt" or layer.phi is None:
            return self._on_shaft(layer)
        beta = self._beta(layer, 1.0, self.f)
        return _Law(beta=beta, limit=self._limit("drained", self.f.phi), clause="β method")

    def _dragging(self, layer: SoilLayer) -> _Law:
        """Characteristic. The ground settles as it drains, so cu has no part in it."""
        clause = "EN 1997-1 7.3.2.2"
        if layer.drag_ratio is not None:
            return _Law(beta=layer.drag_ratio, clause=clause)
        if layer.phi:
            beta = self._beta(layer, self.pile.wall_friction, PartialFactors())
            return _Law(self.pile.adhesion, beta, clause=clause)
        name = SoilLayer.notation["drag_ratio"]
        beta = self.at.given(_DRAG_RATIO, *name, source="the layer's drag_ratio, by default")
        return _Law(beta=beta, clause=clause)

    def _friction(
        self, law: Callable[[SoilLayer], _Law], stem: str, what: str, *, settling: bool = False
    ) -> Friction:
        """Along the ground that settles, or else below it."""
        neutral = self.pile.drag_depth
        parts = [s for s in self.tip.slices if ((s.top + s.bottom) / 2 < neutral) == settling]
        return Friction(self.at, [(s, _pieces(s, law(s.layer), stem, what)) for s in parts])

    @cached_property
    def shaft(self) -> Friction:
        """What resists, below any ground that settles."""
        return self._friction(self._on_shaft, "s", "shaft friction")

    @cached_property
    def drag(self) -> Friction:
        return self._friction(self._dragging, "n", "negative skin friction", settling=True)

    @property
    def round_block(self) -> Friction:
        """On the outline of a group, where soil shears against soil."""
        return self._friction(self._in_soil, "g", "friction of soil on soil")

    def downdrag(self, perimeter: float) -> float:
        """Characteristic, in kN on one pile."""
        if not self.drag.parts:
            return 0.0
        return self.drag.force(perimeter, "F_n", "downdrag")
