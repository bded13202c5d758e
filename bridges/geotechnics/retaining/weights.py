"""The weights on the base of a retaining wall, and the water round it, per metre."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from loads.earth.actions import ActionComponent
from models.core.working import Place, is_term, least, step, total, unless_zero

from ..base.shape import Base
from .inputs import RetainingWall

_NO_AREA = 1e-9  # m²


class Weight(NamedTuple):
    """In kN/m and m."""

    V: float
    x: float
    """From the centre of the base towards the toe."""
    y: float = 0.0
    """Above the underside."""

    def named(self, subscript: str, what: str) -> "Weight":
        """As steps."""
        if not is_term(self.V):
            return self
        return Weight(
            V=step(self.V, f"W_{subscript}", f"weight of {what}", "kN/m"),
            x=step(self.x, f"x_{subscript}", f"lever arm of {what}, towards the toe", "m"),
            y=step(self.y, f"y_{subscript}", f"centroid of {what}, above the underside", "m"),
        )


def as_source(name: str, weights: Sequence[Weight], *, ground: bool = True) -> ActionComponent:
    return ActionComponent(
        name=name,
        V=total(weight.V for weight in weights),
        Vx=total(weight.V * weight.x for weight in weights),
        ground=ground,
    )


def of_wall(wall: RetainingWall, *, with_slab: bool) -> Iterator[Weight]:
    """Its rectangles and triangles."""
    gamma, B, H = wall.unit_weight, wall.B, wall.total_height
    front, back = wall.top
    t = wall.base_thickness or 0.0
    body = gamma * (wall.stem or wall.crest or 0) * (H - t)
    yield Weight(body, wall.top_offset, (H + t) / 2).named("s", "the stem" if t else "the core")
    if t and with_slab:
        yield Weight(gamma * B * t, 0.0, t / 2).named("b", "the base slab")
    if wall.front_batter:
        x = B / 2 - 2 * front / 3
        yield Weight(gamma * front * H / 2, x, H / 3).named("fb", "the front batter")
    if batter := wall.back_batter:
        x = B / 2 - back - batter / 3
        yield Weight(gamma * batter * H / 2, x, H / 3).named("bb", "the back batter")


def of_fill(wall: RetainingWall) -> Iterator[Weight]:
    """Over the heel, with the water in it."""
    heel, B, H = wall.heel, wall.B, wall.total_height
    depth = H - (wall.base_thickness or 0)
    depth = step(depth, "h_s", "depth of the fill on the heel", "m")
    block = heel * wall.wet_fill.total_stress_at(depth, below=0.0)
    yield Weight(block, (heel - B) / 2, H - depth / 2).named("f", "the fill on the heel")
    if rise := wall.rise:
        wedge = (wall.fill.layers[0].gamma or 0) * heel * rise / 2
        yield Weight(wedge, heel / 3 - B / 2, H + rise / 3).named("sl", "the slope above the heel")


def of_surcharge(wall: RetainingWall, q: float) -> Weight:
    """Of a pressure in kPa over the heel."""
    weight = Weight(q * wall.heel, (wall.heel - wall.B) / 2, wall.total_height + wall.rise / 2)
    return weight.named("q", "the surcharge on the heel")


def _of_region(
    at: Place, wall: RetainingWall, region: BaseGeometry, *, gamma: float, name: tuple[str, str]
) -> Weight:
    """Of a part of the wall's cross-section. `name` is a subscript, and what lies there."""
    subscript, what = name
    area, centre = region.area, region.centroid.x
    if at.shown:
        source = "the cross-section of the wall"
        area = at.given(area, f"A_{subscript}", f"area of {what}", "m²", source=source)
        centre = at.given(centre, f"a_{subscript}", "its centroid from the toe", "m", source=source)
    return Weight(gamma * area, wall.B / 2 - centre).named(subscript, what)


def _in_front(wall: RetainingWall, height: float) -> BaseGeometry:
    """What lies on the toe or the battered face, up to a height above the underside."""
    return shapely.box(0, 0, wall.top[0], height) - shapely.Polygon(wall.outline)


def of_soil_on_toe(at: Place, wall: RetainingWall, front: Base) -> Iterator[Weight]:
    """Without the water in it. EN 1997-1:2004, 6.5.2.1(3)."""
    ahead = _in_front(wall, front.depth)
    if not wall.toe_soil or ahead.area < _NO_AREA:
        return
    for number, stratum in enumerate(front.soil.strata(0.0, front.depth), 1):
        part = ahead & shapely.box(
            0, front.depth - stratum.bottom, wall.B, front.depth - stratum.top
        )
        if part.area:
            name = (f"t{number}", "the soil on the toe")
            yield _of_region(at, wall, part, gamma=stratum.unit_weight, name=name)


def of_open_water(at: Place, wall: RetainingWall, *, head: float) -> Iterator[Weight]:
    """On the toe, the crest and over the heel, less what a slope displaces of it.

    Args:
        head: Of the water in front, above the underside, in m.
    """
    gamma, top, fill = wall.soil.gamma_water, wall.total_height, wall.wet_fill
    if head and (ahead := _in_front(wall, head)).area:
        yield _of_region(at, wall, ahead, gamma=gamma, name=("wt", "the water on the toe"))
    behind = top - fill.water
    if behind < top + 1e-6:
        return
    if (depth := least(head, behind) - top) > 0:
        on_crest = gamma * (wall.stem or wall.crest or 0) * depth
        yield Weight(on_crest, wall.top_offset).named("wc", "the water on the crest")
    over_heel = Weight(wall.heel * fill.pore_pressure_at(0.0), (wall.heel - wall.B) / 2)
    yield over_heel.named("wh", "the water over the heel")
    if wall.rise > 0:
        back = wall.top[1]
        slope = shapely.Polygon([(back, top), (wall.B, top), (wall.B, wall.back_height)])
        displaced = slope & shapely.box(back, top, wall.B, behind)
        name = ("wd", "the water that the slope displaces")
        yield _of_region(at, wall, displaced, gamma=-fill.gamma_water, name=name)


def front_and_uplift(at: Place, wall: RetainingWall, *, u_back: float) -> ActionComponent:
    """The water in front, on the wall, and under the base, where it is linear from end to end.

    Args:
        u_back: The pressure under the heel, in kPa.
    """
    B, gamma = wall.B, wall.soil.gamma_water
    head = max(wall.depth - wall.soil.water, 0.0)
    head = step(head, "h_w", "height of the water in front, above the underside", "m")
    u_front = step(unless_zero(gamma * head), "u_toe", "water pressure under the toe", "kPa")
    # Open water above the wall and its fill has nothing to press on.
    wet = min(head, wall.back_height)
    u_top = unless_zero(gamma * (head - wet))
    force = step((u_front + u_top) * wet / 2, "P_w_f", "thrust of the water in front", "kN/m")
    uplift = step(unless_zero(B * (u_back + u_front) / 2), "U", "uplift under the base", "kN/m")
    on_top = as_source("water", list(of_open_water(at, wall, head=head)))
    return ActionComponent(
        name="water",
        V=on_top.V - uplift,
        Hx=-force,
        My=-(u_front + 2 * u_top) * wet**2 / 6,
        Vx=on_top.Vx + unless_zero((u_back - u_front) * B**2 / 12),
        # Only the uplift of the water in front is in the undrained resistance.
        buoyancy=u_front * B,
    )
