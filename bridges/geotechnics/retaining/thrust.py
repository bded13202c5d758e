"""The thrust of the fill on a retaining wall, in one case."""

from dataclasses import replace

from loads.earth.actions import (
    ActionComponent,
)
from loads.earth.coefficients import ACTIVE, Coefficients, at_rest, coefficients
from loads.earth.pieces import (
    Piece,
    Thrust,
    crack_pieces,
    resultant,
    retained_pieces,
    with_tag,
)
from loads.earth.pressure import Pressure
from loads.earth.quake import MOST_WALL_FRICTION, Quake, SeismicThrust, seismic_thrust
from models.core.working import angle_step, least, step, tagged, unless_zero
from models.core.working.scalars import atan, radians, tan
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.soils import Soil, SoilLayer

from .inputs import RetainingWall

_OF_FILL = ("f", "in the fill")


class WallThrust:
    """On the wall's back, or on the vertical through its heel.

    Args:
        short_term: Whether the layers of the fill that have both strengths count by cu.
    """

    def __init__(
        self, wall: RetainingWall, case: str, f: PartialFactors, *, short_term: bool
    ) -> None:
        self.wall = wall
        self.case = case
        self.f = f
        self.short_term = short_term
        self.H = wall.back_height
        self.beta = radians(wall.slope)
        eta = unless_zero(atan(wall.back_batter / wall.total_height))
        self.eta = angle_step(eta, "eta", "lean of the wall's back from the vertical")
        self.fill = wall.wet_fill
        if self.fill.water_depth is not None:
            # Over the heel the ground lies higher, and the water does not.
            self.fill = self.fill.dug_to(0, self.fill.water + wall.rise)

    def angles(self, layer: SoilLayer) -> tuple[float, float]:
        """The design φ and δ of a layer of the fill, in rad."""
        phi = tagged(self.f.strength(layer, self.short_term)[0], *_OF_FILL)
        fraction = self.wall.wall_friction
        if fraction is None and self.wall.stem:
            return phi, min(self.beta, phi)
        fraction = 2 / 3 if fraction is None else fraction
        if self.case == "seismic":
            fraction = least(fraction, MOST_WALL_FRICTION)
        delta = self.f.angle(fraction * (layer.phi or 0), "delta_d", "design wall friction")
        return phi, min(delta, phi)

    def law(self, layer: SoilLayer, _: float = 0) -> tuple[Coefficients, float]:
        phi, delta = self.angles(layer)
        if self.wall.method == "at_rest":
            return with_tag(at_rest(phi, self.beta, layer.OCR or 1), *_OF_FILL), 0.0
        K = coefficients(self.wall.method, ACTIVE, phi, delta, self.beta, self.eta)
        c = self.f.strength(layer, self.short_term)[1]
        return with_tag(K, *_OF_FILL), -tagged(c, *_OF_FILL)

    def _cracks(self, fill: Soil, earth: list[Piece]) -> list[Piece]:
        return list(crack_pieces(fill, earth, slope=tan(self.eta))) if self.wall.crack_water else []

    def in_cracks(self, fill: Soil, earth: Pressure) -> Pressure:
        """The water in the cracks that an earth pressure leaves, normal to the wall's back."""
        return Pressure.of(self._cracks(fill, earth.pieces))

    def _pressure(self, surcharge: float) -> tuple[Thrust, Thrust, list[Piece]]:
        """The thrusts of the fill and of the water in its cracks, and the pieces of that water."""
        suffix, what = ("q", "the surcharged fill") if surcharge else ("", "the fill")
        earth = retained_pieces(self.fill, self.H, self.law, surcharge, name=f"a{suffix}")
        cracks = self._cracks(self.fill, earth)
        return (
            resultant(earth, depth=self.H, name=f"a{suffix}", what=what),
            resultant(cracks, depth=self.H, name=f"c{suffix}", what="the water in the cracks"),
            cracks,
        )

    def _thrust(self, name: str, thrust: Thrust) -> ActionComponent:
        """Its downward part acts on the wall's back."""
        on_batter = unless_zero(thrust.downward_moment * tan(self.eta))
        Vx = on_batter - unless_zero(thrust.downward * self.wall.B / 2)
        return ActionComponent(
            name, V=thrust.downward, Hx=thrust.force, My=thrust.moment, Vx=Vx, ground=True
        )

    def added_thrust(
        self, fill: Soil, height: float, quake: Quake, up: bool, q: float
    ) -> SeismicThrust:
        added = seismic_thrust(
            fill, height, self.angles, self.beta, self.eta, quake, up, ACTIVE, q, self.f.cu
        )
        if self.wall.method != "at_rest":
            return added
        force = quake.kh * (fill.total_stress_at(height) + q) * height
        meaning = "seismic increase of the thrust on a rigid wall"
        force = step(force, "Delta_P_d", meaning, "kN/m", clause="EN 1998-5 E.9")
        return replace(added, horizontal=force, downward=0.0, moment=force * height / 2)
