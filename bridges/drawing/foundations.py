"""The geometry of footings, piles and abutments, as their checks and the bridge's model have it.

Places are in m from the foot of the support: x along the bridge, y across it and z upwards.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from models.beams.beam import NEAR
from models.core.directions import Direction, axis_of
from models.core.tables import Array
from models.geotechnics.soils import Soil
from models.structure.supports import Support

from ..geotechnics.footings.inputs import Footing
from ..geotechnics.grs.inputs import GrsAbutment
from ..geotechnics.piles.inputs import PileFoundation
from ..geotechnics.retaining.inputs import RetainingWall
from ..project.project import Project
from .canvas import Points
from .scaled import metres, rectangle

_ROW_SPACING = 3.0  # In diameters: that which the checks take for the piles of a raked row.


@dataclass(frozen=True, kw_only=True)
class Body:
    """A footing, a pile cap or a wall: an outline in (x, z) that runs across the bridge."""

    outline: Points
    width: float | None
    """Across the bridge. None if it has no end."""
    note: str
    round: bool = False
    sized: bool = True
    """Whether the file gives its size in plan."""
    of_soil: bool = False

    @property
    def xs(self) -> list[float]:
        return sorted({x for x, _ in self.outline})

    @property
    def zs(self) -> list[float]:
        return sorted({z for _, z in self.outline})


@dataclass(frozen=True, kw_only=True)
class Pile:
    x: float
    y: float
    head: float
    width: float
    length: float
    rake: float = 0.0
    """In rad, with the tip towards +x."""
    square: bool = False

    @property
    def tip(self) -> float:
        return self.head - self.length * math.cos(self.rake)

    def place(self, direction: Direction) -> float:
        return (self.x, self.y)[axis_of(direction)]


@dataclass(frozen=True, kw_only=True)
class Fill:
    """The ground behind a wall."""

    soil: Soil
    back: float
    """The x of the wall's back, at its top."""
    sense: int
    """1 if the wall faces +x, and else −1."""
    slope: float = 0.0
    """In degrees."""


@dataclass(frozen=True, kw_only=True)
class Foundation:
    bodies: tuple[Body, ...] = ()
    piles: tuple[Pile, ...] = ()
    piles_note: str = ""
    soil: Soil | None = None
    ground: float = 0.0
    """The z of the soil's surface."""
    fill: Fill | None = None
    grids: tuple[Points, ...] = ()
    """Of reinforced soil, in (x, z)."""
    summary: str = ""
    """A few short lines for the elevation."""

    @property
    def underside(self) -> float:
        """Of its lowest body, or the heads of its piles."""
        levels = [body.zs[0] for body in self.bodies] + [pile.head for pile in self.piles]
        return min(levels, default=0.0)

    @property
    def bottom(self) -> float:
        return min([self.underside, *(pile.tip for pile in self.piles)])

    def extent(self, direction: Direction) -> tuple[float, float]:
        """The least and the greatest x or y, without the rake of the piles."""
        places = [0.0]
        for body in self.bodies:
            half = (body.width or 0) / 2
            places += body.xs if direction == "longitudinal" else [-half, half]
        for pile in self.piles:
            places += [pile.place(direction) + side * pile.width / 2 for side in (-1, 1)]
        return min(places), max(places)


def _slab(length: float, thickness: float, centre: float = 0.0) -> Points:
    return rectangle(centre - length / 2, centre + length / 2, -thickness, 0.0)


def of_wall(wall: RetainingWall, sense: int) -> Foundation:
    """The support stands on the middle of its top, and its toe points along `sense`·x."""
    middle = sum(wall.top) / 2
    outline = [(sense * (middle - x), z - wall.total_height) for x, z in wall.outline]
    note = f"{'Cantilever' if wall.stem else 'Gravity'} wall {metres(wall.total_height)} high"
    if wall.length:
        note += f", {metres(wall.length)} long"
    return Foundation(
        bodies=(Body(outline=outline, width=wall.length, note=note),),
        soil=wall.soil,
        ground=-wall.height,
        fill=Fill(
            soil=wall.wet_fill, back=sense * (middle - wall.top[1]), sense=sense, slope=wall.slope
        ),
        summary=f"wall {metres(wall.total_height)} high\nbase {metres(wall.B)}",
    )


def of_footing(footing: Footing, sense: int) -> Foundation:
    if wall := footing.wall:
        return of_wall(wall, sense)
    along, across = footing.sizes
    if footing.diameter:
        plan = f"Ø{metres(along)}"
    else:
        plan = f"{metres(along)} strip" if footing.width else f"{metres(along)} × {metres(across)}"
    note = f"Footing {plan}, {metres(footing.thickness)} thick, {metres(footing.depth)} deep"
    if footing.tilt:
        note += f", tilted by {footing.tilt:g}°"
    slab = Body(
        outline=_slab(along, footing.thickness),
        width=None if footing.width else across,
        note=note,
        round=bool(footing.diameter),
    )
    return Foundation(
        bodies=(slab,),
        soil=footing.soil,
        ground=footing.depth - footing.thickness,
        summary=f"footing\n{plan}",
    )


def _centred(count: int, spacing: float) -> list[float]:
    return ((np.arange(count) - (count - 1) / 2) * spacing).tolist()


def _piles_summary(count: int, width: float, length: float, *, square: bool = False) -> str:
    size = f"{metres(width)} square" if square else f"Ø{metres(width)}"
    return f"{count} pile{'s' if count > 1 else ''} {size}\n{metres(length)} long"


def of_piles(group: PileFoundation, sense: int) -> Foundation:
    """`group` has been completed from its support, if it has one."""
    wall = group.wall
    if wall:
        above = of_wall(wall, sense)
        centre = sense * (sum(wall.top) - wall.B) / 2
        head = -wall.total_height
    else:
        sense, centre, head = 1, 0.0, -group.cap_thickness
        along, across = group.cap_plan
        xs = [row.x for row in group.rows] or [0.0]
        cap = Body(
            outline=_slab(along, group.cap_thickness, (min(xs) + max(xs)) / 2),
            width=across,
            note=f"Pile cap {metres(along)} × {metres(across)}"
            f"{'' if group.cap_size else ' by default'}, {metres(group.cap_thickness)} thick",
        )
        above = Foundation(
            bodies=(cap,) if group.cap_thickness else (),
            soil=group.soil,
            ground=head + group.head_depth,
        )
    places = [
        (row.x, y, row.rake)
        for row in group.rows
        for y in _centred(row.count, _ROW_SPACING * group.width)
    ] or [
        (x, y, 0.0)
        for x in _centred(group.grid[0], group.spacing[0])
        for y in _centred(group.grid[1], group.spacing[1])
    ]
    length = group.length or 0.0
    piles = tuple(
        Pile(
            x=centre + sense * x,
            y=y,
            head=head,
            width=group.width,
            length=length,
            rake=sense * math.radians(rake),
            square=bool(group.side),
        )
        for x, y, rake in places
    )
    summary = _piles_summary(len(piles), group.width, length, square=bool(group.side))
    note = summary.replace("\n", ", ")
    if rakes := sorted({abs(row.rake) for row in group.rows} - {0}):
        note += f", raked by {', '.join(f'{rake:g}°' for rake in rakes)}"
    return replace(above, piles=piles, piles_note=note, summary=summary)


def of_reinforced_soil(wall: GrsAbutment, sense: int) -> Foundation:
    """The support stands on the middle of its seat."""
    seat = wall.facing + wall.setback + wall.seat / 2

    def placed(points: Points) -> Points:
        """From the foot of the facing's front."""
        return [(sense * (seat - x), z - wall.H) for x, z in points]

    grid_depths = [
        z for run in wall.layers for z in np.arange(run.start, run.end + NEAR, run.spacing)
    ]
    grids = f"{len(grid_depths)} grids" if grid_depths else "grids laid out by its design"
    block = Body(
        outline=placed(rectangle(wall.facing, wall.width, 0, wall.H)),
        width=wall.length,
        note=f"Reinforced soil with {grids}. Seat {metres(wall.seat)} wide, set back by "
        f"{metres(wall.setback)}",
        of_soil=True,
    )
    facing = Body(
        outline=placed(rectangle(0, wall.facing, 0, wall.height)),
        width=wall.length,
        note=f"Facing {metres(wall.height)} high, {metres(wall.length)} long",
    )
    base = Body(
        outline=placed(rectangle(wall.width - wall.base.width, wall.width, -wall.base.depth, 0)),
        width=wall.length,
        note=f"Gravel base {metres(wall.base.width)} wide, {metres(wall.base.depth)} deep",
        of_soil=True,
    )
    return Foundation(
        bodies=(base, block, facing),
        soil=wall.soil,
        ground=-wall.H,
        fill=Fill(soil=wall.retained, back=sense * (seat - wall.width), sense=sense),
        grids=tuple(
            placed([(wall.facing, wall.H - z), (wall.width, wall.H - z)]) for z in grid_depths
        ),
        summary=f"reinforced soil\n{metres(wall.height)} high",
    )


def _of_model(support: Support) -> Foundation:
    """The cap and the piles of a support that no ground work describes further."""
    thickness, given = support.cap_thickness, support.piles
    foundation = Foundation(summary="springs" if support.springs else "")
    if given:
        summary = _piles_summary(len(given.positions), given.diameter, given.length)
        foundation = Foundation(
            piles=tuple(
                Pile(x=x, y=y, head=-thickness, width=given.diameter, length=given.length)
                for x, y in given.positions[:, :2].tolist()
            ),
            piles_note=summary.replace("\n", ", "),
            soil=given.soil,
            ground=support.head_depth - thickness,
            summary=summary,
        )
    if not thickness:
        return foundation
    # With no size in plan, it is drawn just round its piles, or as wide as twice its thickness.
    along = 2 * (foundation.extent("longitudinal")[1] or thickness)
    across = 2 * (foundation.extent("transverse")[1] or thickness)
    if support.pier:
        across = max(across, float(np.ptp(support.pier.column_places)) + thickness)
    cap = Body(
        outline=_slab(along, thickness),
        width=across,
        note=f"{'Pile cap' if given else 'Cap'} {metres(thickness)} thick, with no size in plan",
        sized=False,
    )
    return replace(foundation, bodies=(cap,))


def _group_size(foundation: Foundation) -> Array:
    """Between its outer piles, along x and y."""
    return np.ptp([(pile.x, pile.y) for pile in foundation.piles], axis=0)


def foundation_of(project: Project, support: Support, sense: int) -> Foundation:
    """What a support stands on. `sense` is 1 if the span lies towards +x, and else −1."""
    modelled = _of_model(support)
    walls = [
        *(of_wall(w, sense) for w in project.retaining_walls if w.support == support.name),
        *(of_reinforced_soil(w, sense) for w in project.grs_abutments if w.support == support.name),
    ]
    groups = [of_piles(g.on(support), sense) for g in project.piles if g.support == support.name]
    footings = [of_footing(f, sense) for f in project.footings if f.support == support.name]
    checked = next(iter([*walls, *groups, *footings]), None)
    if checked is None:
        return modelled
    piled = groups[0] if groups else modelled
    if piled.piles and not checked.piles:
        under = tuple(replace(pile, head=checked.underside) for pile in piled.piles)
        return replace(checked, piles=under, piles_note=piled.piles_note)
    if not modelled.piles:
        return checked
    note = f"Checked as {checked.piles_note}. The bridge's model has"
    if modelled.summary != checked.summary:
        return replace(checked, piles_note=f"{note} {modelled.piles_note}")
    if not np.allclose(_group_size(modelled), _group_size(checked)):
        return replace(checked, piles_note=f"{note} them at another spacing")
    return checked
