"""The section through an embedded wall."""

from models.geotechnics.soils import Soil

from ..sketch import Sketch, pit_sketch
from .inputs import EmbeddedWall


def wall_sketch(wall: EmbeddedWall, *, soil: Soil, toe: float) -> Sketch:
    """With its water, slope and surcharge, down to a toe in m."""
    return pit_sketch(
        soil,
        dig=wall.dig,
        water_front=wall.water_depth_front,
        toe=toe,
        thickness=0.03 * toe,
        surcharge=wall.surcharge,
        slope=wall.slope,
        slope_height=wall.slope_height,
    )
