"""What every wall round a pit shares: the pit, and slip circles under the toe."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Unchecked
from models.core.tables import Array
from models.geotechnics.slip_circles import LineLoad, Terrain
from models.geotechnics.soils import Soil, SoilLayer

from ..result import GroundResult
from ..slopes.stability import Strip, beside_a_wall, layers_under, overall_stability, reaches


@dataclass(frozen=True)
class Pit:
    """Depths are in m from the top of the wall, which is the origin. The pit lies to the left."""

    soil: Soil
    dig: float
    toe: float
    water_front: float
    """Infinite in dry ground."""
    slope: float = 0.0
    """Of the ground behind, in degrees."""
    slope_height: float | None = None
    seeps: bool = True
    """Whether the water flows round the toe."""
    crack_water: bool = True
    """Whether water can fill a tension crack."""
    relief_wells: bool = False
    """Whether wells lower the head under a clay floor to that in the pit."""
    head_lost: float | None = None
    """The share of the head that is lost on the way to the underside of Terzaghi's prism, if a flow
    net gives it."""

    def _behind(self, distances: list[float]) -> list[tuple[float, float]]:
        """The surface, which rises up to `slope_height`."""
        tan, highest = math.tan(math.radians(self.slope)), self.slope_height or math.inf
        if tan and highest / tan < distances[-1]:
            distances = [highest / tan, *(highest / tan + x for x in distances)]
        return [(x, min(x * tan, highest)) for x in distances]

    def _head(self) -> Array | None:
        """Seepage raises it on the side to which the water flows; its relief is not relied on.

        That at the toe, for an even loss along both faces, fades over twice the wet length.
        """
        back, front = self.soil.water, self.water_front
        if not self.seeps or self.toe <= max(back, front, self.dig) or back == front:
            return None
        behind, ahead = self.toe - max(back, 0), self.toe - max(front, self.dig)
        at_toe = front + (back - front) * ahead / (behind + ahead)
        before, after = min(at_toe, front), min(at_toe, back)
        return np.array([(-2 * ahead, -front), (0, -before), (0, -after), (2 * behind, -back)])

    def _terrain(self, soil: Soil) -> Terrain:
        """With horizontal layers, and every circle under the toe."""
        distances = reaches(soil, 4 * self.dig + 2 * self.toe)
        floor = [(-x, -self.dig) for x in (*distances[::-1], 0)]
        dry = soil.water_depth is None
        return Terrain(
            surface=np.array([*floor, (0, 0), *self._behind(distances)]),
            layers=layers_under(soil, np.zeros((1, 2))),
            water=None if dry else np.array([(0, -self.water_front), (0, -soil.water)]),
            gamma_water=soil.gamma_water,
            encloses=np.array([(0, -self.toe)]),
            head=self._head(),
        )

    def stability(
        self,
        part: str,
        code: Eurocode,
        *,
        strips: Sequence[Strip],
        supports: Sequence[LineLoad],
        quake: Quake | None,
    ) -> GroundResult:
        """On circles under the toe, held by anchors or props. EN 1997-1:2004, 9.7.2."""
        layers = tuple(takewhile(is_described, self.soil.layers))
        soil = self.soil.model_copy(update={"layers": layers})
        result = overall_stability(
            part,
            self._terrain(soil),
            [strip for strip in strips if strip.pressure],
            code,
            quake=quake,
            forces=lambda _: supports,
            crack_water=self.crack_water,
        )
        result = beside_a_wall(result, soil, bool(self.slope and not self.slope_height))
        if len(layers) == len(self.soil.layers):
            return result
        reason = (
            f"The layer at {self.soil.tops[len(layers)]:g} m lacks gamma or a strength, so the "
            "slip circles take the one above to go on. Give it gamma, and phi or cu."
        )
        row = Unchecked(part=part, limit_state="overall stability at depth", reason=reason)
        return replace(
            result, warnings=[*result.warnings, reason], unchecked=[*result.unchecked, row]
        )


def is_described(layer: SoilLayer) -> bool:
    """Whether it has a weight and a strength."""
    return layer.gamma is not None and (layer.phi is not None or layer.cu is not None)


def anchor_pull(
    *,
    force: float,
    depth: float,
    inclination: float,
    free_length: float,
    bond_length: float,
    name: str,
    source: str,
) -> LineLoad:
    """On the wall, from its horizontal part in kN/m. The inclination is in degrees.

    `source` says in a working where the force comes from.
    """
    return LineLoad(
        point=(0, -depth),
        force=(force, -force * math.tan(math.radians(inclination))),
        bond=(free_length, free_length + bond_length),
        name=f"anchor {name}",
        source=source,
    )
