"""How the head is lost on the way round the toe of an embedded wall. Depths are from its top."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

from models.core.working import greatest, step, total
from models.core.working.scalars import sqrt
from models.geotechnics.soils import Soil

from .inputs import EmbeddedWall

_Stretch = tuple[float, float]
_step = partial(step, clause="EN 1997-1 9.6")


@dataclass(frozen=True)
class Flow:
    """Along one face: the hydraulic gradient, and the stretches that have it."""

    gradient: float = 0.0
    stretches: Sequence[_Stretch] = ()

    def passes(self, depth: float) -> bool:
        return any(top < depth < bottom for top, bottom in self.stretches)

    def head(self, depth: float) -> float:
        """In m: what is lost between the water's level and a depth."""
        wet = total(min(depth, bottom) - top for top, bottom in self.stretches if depth > top)
        return self.gradient * wet if wet else 0.0


def _head_difference(wall: EmbeddedWall) -> float:
    back, front = wall.waters
    return _step(front - back, "Delta_h", "difference in head", "m")


def even_flow(wall: EmbeddedWall, toe: float) -> tuple[Flow, Flow]:
    """Down behind the wall and up in front, by its `seepage`, as in uniform ground."""
    back, front = wall.waters
    if toe <= max(back, front) or wall.seepage == "none":
        return Flow(), Flow()
    tops = max(back, 0), max(front, wall.dig)
    behind = _step(toe - tops[0], "l_a", "wet length behind the wall", "m")
    ahead = _step(greatest(toe - tops[1], 1e-9), "l_p", "wet length in front", "m")
    if wall.seepage == "din":
        head, between = 0.7 * _head_difference(wall), sqrt(behind * ahead)
        down = _step(head / (behind + between), "i_a", "hydraulic gradient behind the wall")
        up = _step(head / (ahead + between), "i_p", "hydraulic gradient in front")
    else:
        gradient = _head_difference(wall) / (behind + ahead)
        down = up = _step(gradient, "i", "hydraulic gradient, even along both faces")
    return Flow(down, [(tops[0], math.inf)]), Flow(up, [(tops[1], math.inf)])


def _upwards(soil: Soil, top: float, toe: float) -> list[tuple[_Stretch, bool]]:
    """The stretches from the toe up to `top`, and whether each is clay: any layer with cu."""
    strata = soil.strata(top, toe) if top < toe else []
    return [((s.top, s.bottom), s.layer.cu is not None) for s in reversed(strata)]


def sealed_flow(wall: EmbeddedWall, toe: float) -> tuple[Flow, Flow] | None:
    """With all the head lost in clay; None if none seals the way round this toe.

    Pervious ground behind keeps its head, so there only the clay that holds the toe counts.
    Relief wells take the head from pervious ground at the toe.
    """
    back, front = wall.waters
    rising = _upwards(wall.soil, max(front, wall.dig), toe)
    falling = _upwards(wall.soil, max(back, 0), toe)
    behind = [stretch for stretch, _ in takewhile(lambda pair: pair[1], falling)]
    ahead = [stretch for stretch, clay in rising if clay]
    if not ahead or (wall.relief_wells and not behind):
        return None
    path = total(bottom - top for top, bottom in (*behind, *ahead))
    path = _step(path, "l_c", "length of the way through clay", "m")
    gradient = _step(_head_difference(wall) / path, "i", "hydraulic gradient in the clay")
    return Flow(gradient, behind), Flow(gradient, ahead)


def may_be_sealed(wall: EmbeddedWall, toe: float) -> bool:
    """Whether water seeps into the pit through both clay and pervious ground above a depth."""
    back, front = wall.waters
    kinds = {clay for _, clay in _upwards(wall.soil, max(back, 0), toe)} if back < front else set()
    return len(kinds) > 1 and wall.seepage != "none"
