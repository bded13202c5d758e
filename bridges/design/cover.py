"""The cover of bars and ducts. EN 1992-1-1:2004, 4.4.1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import shapely

from models.core.checks import Check, Unchecked
from models.core.tables import Array, Mask
from models.core.working import EVERYWHERE, Place, Sides, greatest, step
from models.resistance.bar_layers import PAIR
from models.sections.webs import cut, deck_webs

from ..prestress.inputs import Tendon
from .layout import FACES, DesignSections

_FOR_DURABILITY = {
    "X0": (0.010, 0.010),
    "XC1": (0.015, 0.025),
    "XC2": (0.025, 0.035),
    "XC3": (0.025, 0.035),
    "XC4": (0.030, 0.040),
    "XD1": (0.035, 0.045),
    "XS1": (0.035, 0.045),
    "XD2": (0.040, 0.050),
    "XS2": (0.040, 0.050),
    "XD3": (0.045, 0.055),
    "XS3": (0.045, 0.055),
}
"""c_min,dur in m, of bars and of tendons, in structural class S4. Tables 4.4N and 4.5N."""
_MOST_FOR_BOND = 0.08  # m: a duct should have its own diameter, up to this. 4.4.1.2(3).
_LINK = 0.01  # m: a thin link, outside the lengthwise bars.


@dataclass(frozen=True, eq=False, kw_only=True)
class _Covered:
    """Bars of one kind, or the ducts of one group. Lengths are in m."""

    name: str
    present: Mask
    cover: Array
    """By row."""
    least: float
    """Less fails."""
    nominal: float
    """What it should have, with the allowance for deviation."""


def _bars(layout: DesignSections, for_durability: float, at: Place) -> Iterator[_Covered]:
    def covered(name: str, present: Mask, cover: float, diameter: float, source: str) -> _Covered:
        return _Covered(
            name=f"{name} of {1000 * diameter:g} mm",
            present=present,
            cover=at.given(np.full(len(layout.x), cover), "c", "cover", "m", source=source),
            least=greatest(for_durability, diameter),
            nominal=max(for_durability + _LINK, diameter) + layout.eurocode.cover_deviation,
        )

    design, meaning = layout.design, "minimum cover for bond"
    for_bond = partial(at.given, symbol="c_min_b", meaning=f"{meaning}: the bar diameter", unit="m")
    given = sum(layout.provided(key) for key in ("top", "bottom", "torsion_bars"))
    bar = for_bond(design.bar_diameter, source="design.bar_diameter")
    yield covered("bars", layout.has_shape & (given > 0), design.cover, bar, "design.cover")
    paired = np.zeros(len(layout.x), dtype=bool)
    for part in layout.shaped:
        paired[part.rows] = sum(layout.paired_fraction(part, face) for face in FACES) > 0
    pair = at.given(
        round(PAIR * design.bar_diameter, 4),
        "c_min_b",
        f"{meaning}: the equivalent diameter of a pair",
        "m",
        source="√2 times design.bar_diameter",
    )
    yield covered("pairs as bars", paired, design.cover, pair, "design.cover")
    for part in layout.shaped:
        y, z, diameters = np.reshape(part.section.bar_layout, (-1, 3)).T
        clear = shapely.distance(part.shape.exterior, shapely.points(y, z)) - diameters / 2
        rows = np.isin(np.arange(len(layout.x)), part.rows)
        for diameter in np.unique(diameters):
            bar = for_bond(diameter, source="the section's bars")
            nearest = clear[diameters == diameter].min()
            yield covered("the section's bars", rows, nearest, bar, "the section's bars and shape")


def _to_the_surface(layout: DesignSections, tendon: Tendon) -> Array:
    """From its axis, by row. With no `y`, only to the soffit and to the top above the webs."""
    z = tendon.path.height(layout.x)
    distance = np.minimum(z, layout.height - z)
    for part in layout.shaped:
        heights, soffit = z[part.rows], part.shape.bounds[1]
        if tendon.y:
            axes = shapely.points(*np.meshgrid(tendon.y, soffit + heights))
            distance[part.rows] = shapely.distance(part.shape.exterior, axes).min(axis=1)
        else:
            tops = [cut(part.shape, y=y).max() for y in deck_webs(part.shape).middles]
            distance[part.rows] = np.minimum(heights, np.mean(tops) - soffit - heights)
    return distance


def _steel(
    layout: DesignSections, tendons: Sequence[Tendon], at: Place = EVERYWHERE
) -> Iterator[_Covered]:
    design = layout.design
    tables = [f"EN 1992-1-1 Table {n}, {design.exposure} in class S4" for n in ("4.4N", "4.5N")]
    of_bars, of_tendons = (
        at.given(cover, "c_min_dur", "minimum cover for durability", "m", source=source)
        for cover, source in zip(
            design.durability_cover or _FOR_DURABILITY[design.exposure],
            ["design.durability_cover"] * 2 if design.durability_cover else tables,
            strict=True,
        )
    )
    yield from _bars(layout, of_bars, at)
    for tendon in tendons:
        meaning, source = (
            "distance from the tendon's axis to the surface",
            "its profile, and the section",
        )
        axis = at.given(_to_the_surface(layout, tendon), "a_p", meaning, "m", source=source)
        duct = at.given(tendon.duct, "phi_duct", "diameter of the duct", "m", source="tendons.duct")
        yield _Covered(
            name=f'tendon "{tendon.name}"',
            present=tendon.path.covers(layout.x),
            cover=axis - duct / 2,
            least=of_tendons,
            nominal=max(of_tendons, min(tendon.duct, _MOST_FOR_BOND))
            + layout.eurocode.cover_deviation,
        )


def _mm(length: Array | float) -> Any:
    """Rounded, so that a cover which is just enough is so."""
    return np.round(1000 * length, 1)


def cover_checks(layout: DesignSections, tendons: Sequence[Tendon]) -> Iterator[Check]:
    steel = list(_steel(layout, tendons))

    def sides(at: Place) -> Sides:
        least: Any = np.array([[one.least] for one in steel])
        cover: Any = np.array([one.cover for one in steel])
        if at.index:
            one = list(_steel(layout, tendons, at))[at.index[0]]
            least, cover = one.least, one.cover
        return Sides(
            demand=step(_mm(least), "c_min", "minimum cover", "mm", clause="EN 1992-1-1 (4.2)"),
            capacity=step(np.maximum(_mm(cover), 0), "c_prov", "cover provided", "mm"),
        )

    yield from layout.checks(
        sides,
        case=lambda i, _: f"{layout.design.exposure}, {steel[i].name}",
        where=np.array([one.present for one in steel]),
        reason=lambda i, _: f"With allowances, the nominal cover is {_mm(steel[i].nominal):g} mm.",
        check="cover",
        clause="EN 1992-1-1 4.4.1.2",
        unit="mm",
    )


def below_nominal_cover(layout: DesignSections, tendons: Sequence[Tendon]) -> Iterator[Unchecked]:
    """What has the least cover, but not what the recommended values add to it."""
    short = [
        f"{one.name}, {cover:g} for {_mm(one.nominal):g} mm"
        for one in _steel(layout, tendons)
        if _mm(one.least) <= (cover := _mm(one.cover[one.present].min(initial=np.inf)))
        and cover < _mm(one.nominal)
    ]
    if short:
        yield Unchecked(
            part="deck",
            limit_state="nominal cover",
            reason="The least cover is met, but not with room for links, the bond of ducts and "
            f"{_mm(layout.eurocode.cover_deviation):g} mm of deviation: "
            f"{'; '.join(dict.fromkeys(short))}. Give more, "
            "or justify it by EN 1992-1-1, 4.4.1.",
        )
