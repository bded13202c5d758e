"""The design pressures on an embedded wall in one case. Depths are in m from its top."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

from loads.earth.coefficients import ACTIVE, PASSIVE, Coefficients, coefficients
from loads.earth.factors import given_factors
from loads.earth.pieces import Piece, crack_pieces, earth_pieces, with_tag
from loads.earth.quake import MOST_WALL_FRICTION, Quake, seismic_thrust, shaken_coefficients
from models.core.working import Place, angle_step, is_term, least, step, tagged, total, unless_zero
from models.core.working.scalars import radians
from models.geotechnics.approaches import LEAST_ANGLE, PartialFactors
from models.geotechnics.soils import SoilLayer, Stratum

from ..earthquake import given_quake
from .faces import Face
from .inputs import EmbeddedWall
from .loads import Loads, Wave
from .seepage import Flow, even_flow, sealed_flow

_SAME_DEPTH = 1e-6  # m
_EARTH = "EN 1997-1 9.5.1"
_STATES = {ACTIVE: ("a", "active"), PASSIVE: ("p", "passive")}


def _with_stresses(
    strata: list[Stratum], flow: Flow, *, seepage_weight: float, letter: str, face: str
) -> Iterator[tuple[Stratum, tuple[float, float]]]:
    """With the vertical effective stress at both ends of each, in kPa.

    Args:
        seepage_weight: What the flow adds to the unit weight of the ground that it passes.
    """
    upper = 0.0
    for number, stratum in enumerate(strata, 1):
        weight = stratum.unit_weight
        if flow.passes((stratum.top + stratum.bottom) / 2):
            weight = weight + unless_zero(seepage_weight)
        lower = stratum._replace(unit_weight=weight).stress_below(upper)
        if is_term(lower):
            meaning = f"vertical effective stress {face}, {stratum.bottom:.3g} m deep"
            lower = step(lower, f"sigma_prime_{letter}_{number}", meaning, "kPa", clause=_EARTH)
        yield stratum, (upper, lower)
        upper = lower


@dataclass(frozen=True, eq=False, kw_only=True)
class Loading:
    """A wall with one set of partial factors, and one kind of strength."""

    wall: EmbeddedWall
    case: str
    f: PartialFactors
    short_term: bool
    surcharged: bool = True
    quake: Quake | None = None
    up: bool = False
    """Whether the vertical inertia of the earthquake acts upwards."""
    sealed: bool = False
    """Whether the head is lost in the clay alone, and not by the wall's `seepage`."""
    finished: EmbeddedWall | None = field(default=None, repr=False)
    """The wall of which `wall` is the first dig, if it is one."""

    def given(self, at: Place) -> Self:
        """With its inputs as the terms of a working."""
        if not at.shown:
            return self
        wall = (self.finished or self.wall).given(at)
        quake = self.quake and given_quake(at, self.quake, "embedded_walls", own=bool(wall.seismic))
        return replace(
            self,
            wall=(self.finished and wall.before_its_anchor) or wall,
            f=given_factors(at, self.f, self.case),
            quake=quake,
        )

    @cached_property
    def behind(self) -> Face:
        return Face(self.wall.soil)

    @cached_property
    def front(self) -> Face:
        wall = self.wall
        return Face.in_front(wall.soil, dig=wall.dig, water=wall.water_depth_front)

    @cached_property
    def surcharge(self) -> float:
        """Characteristic, or the part that is present in an earthquake, in kPa."""
        wall = self.wall
        present = wall.surcharge * (wall.surcharge_psi2 if self.quake else 1)
        return unless_zero(present) if self.surcharged else 0.0

    @cached_property
    def passive_factor(self) -> float:
        f = self.f
        factor = (f.G_ground if self.wall.single_source else f.G_favourable) / f.passive
        return step(factor, "eta_p", "factor on the passive pressure", clause="EN 1997-1 2.4.7.3")

    def of_layer(self, value: float, layer: SoilLayer) -> float:
        """Tells the steps of one layer from those of the others."""
        return tagged(value, *self._layer_tag(layer)) if is_term(value) else value

    def _layer_tag(self, layer: SoilLayer) -> tuple[str, str]:
        number = next(n for n, other in enumerate(self.wall.soil.layers, 1) if other is layer)
        return str(number), f"layer {number}"

    def _tagged(self, K: Coefficients, sign: int, layer: SoilLayer) -> Coefficients:
        if not is_term(self.f.phi):
            return K
        return with_tag(with_tag(K, *_STATES[sign]), *self._layer_tag(layer))

    def _wall_friction(self, sign: int, phi: float) -> float:
        """δ in rad. An earthquake limits it: EN 1998-5:2004, 7.3.2.3(6)."""
        share = self.wall.wall_friction
        if not share or (self.quake and sign == PASSIVE):
            return 0.0
        delta = (least(share, MOST_WALL_FRICTION) if self.quake else share) * phi
        if phi <= LEAST_ANGLE:
            return delta
        return angle_step(delta, "delta_d", "design wall friction", clause=_EARTH)

    def law(self, sign: int, layer: SoilLayer, slope: float = 0.0) -> tuple[Coefficients, float]:
        """The coefficients without the earthquake's inertia, and the cohesion with its sign."""
        phi, c = self.f.strength(layer, self.short_term)
        is_surcharge = layer.is_undrained(self.short_term)
        beta = radians(slope) if slope and not is_surcharge else 0.0
        K = coefficients(self.wall.method, sign, phi, self._wall_friction(sign, phi), beta)
        return self._tagged(K, sign, layer), -sign * self.of_layer(c, layer)

    def passive_law(self, face: Face, depth: float, foot: float) -> tuple[Coefficients, float]:
        """At a depth in the ground that resists, on a wall down to `foot`."""
        layer = face.soil.layer_at(depth)
        K, c = self.law(PASSIVE, layer)
        if self.quake is None:
            return K, c
        shaken, _ = shaken_coefficients(
            face.soil,
            depth,
            self.quake,
            up=self.up,
            sign=PASSIVE,
            phi=self.f.strength(layer, self.short_term)[0],
            clay_ratio=face.total_stress(foot) / c if c else math.inf,
        )
        weight = self._tagged(shaken, PASSIVE, layer).weight
        water = ("w", "under water") if depth > face.soil.water else ("d", "above the water")
        return replace(K, weight=tagged(weight, *water)), c

    def _flow(self, toe: float) -> tuple[Flow, Flow]:
        """Behind the wall and in front. It is the wall as built that seals the clay."""
        built = max(toe, self.wall.length or 0)
        return (self.sealed and sealed_flow(self.wall, built)) or even_flow(self.wall, toe)

    def _strata_behind(self, toe: float) -> list[Stratum]:
        """They also part where the weight of a slope on undrained ground stops growing."""
        wall = self.wall
        strata = wall.soil.strata(0.0, toe)
        undrained = any(stratum.layer.is_undrained(self.short_term) for stratum in strata)
        if not (wall.slope and wall.slope_height and undrained):
            return strata
        knee = wall.slope_height / wall.slope_rise
        knee = step(knee, "z_s", "depth from which the whole slope weighs on the wall", "m")
        if knee >= toe - _SAME_DEPTH:
            return strata
        return wall.soil.strata(0.0, knee) + wall.soil.strata(knee, toe)

    def _weight_of_slope(self, depth: float) -> float:
        """In kPa. No coefficient holds for a slope without friction, so there this is added."""
        wall = self.wall
        if not depth:
            return 0.0
        height = least(wall.slope_rise * depth, wall.slope_height or math.inf)
        return (wall.soil.layers[0].gamma or 0) * height

    def _active(self, toe: float, flow: Flow) -> tuple[list[Piece], list[float]]:
        """With what decides that a stratum has no pressure at all, for a working."""
        wall, pieces, cracked = self.wall, list[Piece](), list[float]()
        surcharge = self.f.Q_ground * self.surcharge if self.surcharge else 0.0
        surcharge = step(surcharge, "q_d", "design surcharge", "kPa", clause="EN 1997-1 (2.1a)")
        stressed = _with_stresses(
            self._strata_behind(toe),
            flow,
            seepage_weight=wall.soil.gamma_water * flow.gradient,
            letter="a",
            face="behind the wall",
        )
        for number, (stratum, (upper, lower)) in enumerate(stressed, 1):
            if wall.slope and stratum.layer.is_undrained(self.short_term):
                upper += self._weight_of_slope(stratum.top)
                lower += self._weight_of_slope(stratum.bottom)
            K, c = self.law(ACTIVE, stratum.layer, wall.slope)
            pieces += earth_pieces(
                (stratum.top, stratum.bottom),
                (upper, lower),
                K=K,
                c=c,
                surcharge=surcharge,
                factor=self.f.G_ground,
                name=f"a_{number}",
            )
            if not (pieces[-1].upper or pieces[-1].lower):
                cracked += [K.weight, K.cohesion, c, lower, surcharge]
        return pieces, cracked

    def _passive(self, toe: float, flow: Flow) -> Iterator[Piece]:
        front = self.front
        stressed = _with_stresses(
            front.soil.strata(front.surface, toe),
            flow,
            seepage_weight=-(front.soil.gamma_water * flow.gradient),
            letter="p",
            face="in front",
        )
        for number, (stratum, stresses) in enumerate(stressed, 1):
            depths = (stratum.top, stratum.bottom)
            K, c = self.passive_law(front, sum(depths) / 2, toe)
            yield from earth_pieces(
                depths, stresses, K=K, c=c, factor=self.passive_factor, name=f"p_{number}"
            )

    def _net_water(self, depth: float, down: Flow, up: Flow, number: int) -> float:
        """Towards the pit, in kPa."""
        soil, f = self.wall.soil, self.f
        lost, gained = (unless_zero(soil.gamma_water * flow.head(depth)) for flow in (down, up))
        behind = soil.pore_pressure_at(depth) - lost
        in_front = self.front.soil.pore_pressure_at(depth) + gained
        if is_term(behind) and is_term(in_front):
            meaning = f"pore pressure {{}}, {depth:.3g} m deep"
            back, front = meaning.format("behind the wall"), meaning.format("in front")
            behind = step(behind, f"u_a_{number}", back, "kPa", clause="EN 1997-1 9.6")
            in_front = step(in_front, f"u_p_{number}", front, "kPa", clause="EN 1997-1 9.6")
        if not (behind or in_front):
            return 0.0
        net = (f.G_ground if behind > in_front else f.G_favourable) * (behind - in_front)
        if is_term(net):
            meaning = f"design net water pressure, {depth:.3g} m deep"
            net = step(net, f"p_w_{number}", meaning, "kPa", clause="EN 1997-1 9.6")
        return net

    def _water(self, toe: float, down: Flow, up: Flow) -> list[Piece]:
        wall, levels = self.wall, [0.0]
        if wall.soil.water_depth is None:
            return []
        bottoms = [stratum.bottom for stratum in wall.soil.strata(0.0, toe)]
        for depth in sorted([*bottoms, wall.dig, wall.waters[1]]):
            if levels[-1] + _SAME_DEPTH < depth < toe - _SAME_DEPTH:
                levels.append(depth)
        levels.append(toe)
        net = [self._net_water(z, down, up, number) for number, z in enumerate(levels)]
        return [Piece(*z, *p) for z, p in zip(pairwise(levels), pairwise(net), strict=True)]

    def _cracks(self, active: list[Piece]) -> Iterator[Piece]:
        cracks = crack_pieces(self.wall.soil, active) if self.wall.crack_water else ()
        for number, piece in enumerate(cracks, 1):
            upper, lower = (
                step(
                    self.f.G_ground * pressure if pressure else 0.0,
                    f"p_c_{number}_{end}",
                    f"design water pressure that the crack adds at its {word}",
                    "kPa",
                    clause="EN 1997-1 9.6(5)",
                )
                for pressure, end, word in (
                    (piece.upper, "top", "top"),
                    (piece.lower, "bot", "bottom"),
                )
            )
            yield piece._replace(upper=upper, lower=lower)

    def _inertia(self, quake: Quake, toe: float) -> tuple[Piece, bool]:
        """The added thrust and the wall's inertia, both even; and whether the ground slides."""
        wall = self.wall

        def angles(layer: SoilLayer) -> tuple[float, float]:
            phi = self.f.strength(layer, self.short_term)[0]
            return phi, self._wall_friction(ACTIVE, phi)

        added = seismic_thrust(
            wall.soil,
            toe,
            angles,
            beta=radians(wall.slope) if wall.slope else 0.0,
            eta=0.0,
            quake=quake,
            up=self.up,
            surcharge=self.surcharge,
            gamma_cu=self.f.cu,
        )
        even = total((added.of_soil / toe, quake.kh * (wall.weight or 0)))
        meaning = "even pressure of the earthquake"
        even = step(even, "p_E", meaning, "kPa", clause="EN 1998-5 7.3.2.3")
        return Piece(0.0, toe, even, even), added.unbounded

    def _waves(self, quake: Quake, toe: float) -> list[Wave]:
        """Of open water in the pit, and of free water in the pores on both faces."""
        wall, (back, front) = self.wall, self.wall.waters
        stretches = {("o", "open water"): (max(front, 0), wall.dig)}
        if quake.pervious:
            stretches["a", "pore water behind the wall"] = (max(back, 0), toe)
            stretches["p", "pore water in front"] = (max(front, wall.dig), toe)
        return [
            Wave(quake.kh, wall.soil.gamma_water, top, bottom, tag)
            for tag, (top, bottom) in stretches.items()
            if top < bottom
        ]

    def loads(self, toe: float) -> Loads:
        """On a wall that ends at this depth."""
        down, up = self._flow(toe)
        active, cracked = self._active(toe, down)
        loads = Loads(
            active=active,
            passive=list(self._passive(toe, up)),
            water=self._water(toe, down, up),
            cracks=list(self._cracks(active)),
            gradient=up.gradient,
            cracked=cracked,
        )
        if self.quake is None:
            return loads
        inertia, slides = self._inertia(self.quake, toe)
        return replace(loads, inertia=[inertia], waves=self._waves(self.quake, toe), slides=slides)
