"""The bars that hold the cracks of a face. EN 1992-1-1:2004, 7.3.4."""

from dataclasses import dataclass

import numpy as np

from models.core.tables import Array
from models.core.working import Place
from models.resistance.bar_layers import PAIR
from models.sections.webs import cut

from .inputs import Design
from .layout import DesignSections, SectionGroup

TIE = 2.5
"""The depth of the effective area, over that of the bars' centroid. Figure 7.1."""


@dataclass(frozen=True, eq=False)
class OuterBars:
    """In m, at the rows of one section."""

    level: Array
    """From the extreme fibre to the bars whose stress opens the crack."""
    centroid: Array
    """Below the face."""
    cover: Array
    diameter: Array
    """The equivalent one, Eq. (7.12), with a pair as one bar."""

    def shown(self, at: Place, design: Design) -> "OuterBars":
        """As terms, at a place among the rows of their section."""
        if not at.shown:
            return self

        def given(values: Array, symbol: str, meaning: str, key: str = "") -> Array:
            is_typed = key and np.isclose(at.pick(values), getattr(design, key))
            source = f"design.{key}" if is_typed else "the layout of the bars"
            return at.given(values, symbol, meaning, "m", source=source)

        return OuterBars(
            level=given(self.level, "a_s", "distance from the extreme fibre to the outer bars"),
            centroid=given(
                self.centroid, "d_1", "depth of the bars' centroid below the face, h − d"
            ),
            cover=given(self.cover, "c", "cover to the bars", "cover"),
            diameter=given(self.diameter, "phi_eq", "equivalent bar diameter", "bar_diameter"),
        )


def _drawn(part: SectionGroup, face: str) -> tuple[float, Array]:
    """Of the section's own bars near a face: their area, and their level, centroid, cover and
    the inverse of their diameter."""
    _, soffit, _, top = part.shape.bounds
    near_face = []
    for (y, z, diameter), area in zip(part.section.bar_layout, part.section.bar_areas, strict=True):
        level = top - z if face == "top" else z - soffit
        if level <= part.height / 2:
            upright = cut(part.shape, y=y)
            depth = upright.max(initial=z) - z if face == "top" else z - upright.min(initial=z)
            near_face.append((level, depth, diameter, area))
    if not near_face:
        return 0.0, np.zeros(4)
    bars = np.array(near_face)
    levels, depths, diameters, areas = bars[bars[:, 1] <= TIE * bars[:, 1].min()].T
    cover = (depths - diameters / 2).min()
    centroid, inverse = np.average([depths, 1 / diameters], weights=areas, axis=1)
    return float(areas.sum()), np.array([levels.min(), centroid, cover, inverse])


def outer_bars(layout: DesignSections, part: SectionGroup, face: str) -> OuterBars:
    """Those of `reinforcement` and the section's own, each by its share of their area."""
    design, provided = layout.design, layout.provided(face)[part.rows]
    centroid = layout.bar_centroid(part, face) - part.setback(face)
    paired = layout.paired_fraction(part, face)
    inverse = (1 - paired + paired / PAIR) / design.bar_diameter
    given = np.array(np.broadcast_arrays(design.bar_depth, centroid, design.cover, inverse))
    area, drawn = _drawn(part, face)
    counted = area * ((provided == 0) | (drawn[1] <= TIE * centroid))
    fraction = counted / np.maximum(counted + provided, 1e-30)
    level, centroid, cover, inverse = given + fraction * (drawn[:, None] - given)
    return OuterBars(level=level, centroid=centroid, cover=cover, diameter=1 / inverse)
