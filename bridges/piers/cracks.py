"""The widest crack of a section of a pier. EN 1992-1-1:2004, 7.3.4."""

import math
from functools import lru_cache, partial
from typing import NamedTuple, cast

import numpy as np

from models.beams.influence_lines import Index
from models.codes.eurocode import Eurocode
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, step
from models.resistance.cracked_biaxial import CrackedSection, Plane, strains
from models.resistance.cracking import crack_width
from models.sections.bars import bar_area

_BUNDLED = 2.0  # Bars nearer than this many diameters count as one place.
_EFFECTIVE_DEPTH = 2.5  # hc,ef over the depth of the bars: 7.3.2(3).
_COS_45 = math.sqrt(0.5)
_TINY = 1e-30
_EFFECTIVE_AREA = "EN 1992-1-1 7.3.2(3)"


@lru_cache(maxsize=16)
def _neighbours(cracked: CrackedSection) -> Index:
    """(bars, 2): the nearest bar in each bar's layer, and the nearest in another direction.

    At a corner, one lies on each face. A bar that lacks a neighbour has itself in that place.
    """
    itself = np.arange(len(cracked.bars))
    offsets = cracked.bars - cracked.bars[:, None]
    distances = np.linalg.norm(offsets, axis=-1)
    directions = offsets / (distances[..., None] + _TINY)
    diameters = cracked.diameters[:, None]
    in_layer = np.abs(cracked.bar_depths - cracked.bar_depths[:, None]) <= diameters
    eligible = in_layer & (distances >= _BUNDLED * diameters)
    neighbours = []
    for _ in range(2):
        nearest = np.where(eligible, distances, np.inf).argmin(axis=1)
        neighbours.append(np.where(eligible.any(axis=1), nearest, itself))
        eligible &= np.einsum("bnk,bk->bn", directions, directions[itself, nearest]) < _COS_45
    return np.column_stack(neighbours)


def _bar_pairs(
    cracked: CrackedSection, planes: Array, stretch: Array
) -> tuple[Index, Index, Index]:
    """The case, the bar and its neighbour, for each strip of concrete between two outer bars.

    The bar lies within hc,ef of the face in tension. Its neighbours count that lie within 45° of
    the neutral axis, or else the nearest one. `stretch` is (cases, bars).
    """
    gradient = np.hypot(planes[:, 1], planes[:, 2])
    outermost = stretch.argmax(axis=1)
    depth = cracked.bar_depths[outermost]
    least_stretch = stretch.max(axis=1) - (_EFFECTIVE_DEPTH - 1) * depth * gradient
    in_layer = cracked.bar_depths <= (depth + cracked.diameters[outermost])[:, None]
    cases, bars = np.nonzero(in_layer & (stretch >= least_stretch[:, None]) & (stretch > 0))

    neighbours = _neighbours(cracked)[bars]
    offsets = cracked.bars[neighbours] - cracked.bars[bars, None]
    rise = np.abs(np.einsum("snk,sk->sn", offsets, planes[cases, 1:]))
    counts = rise <= _COS_45 * gradient[cases, None] * np.linalg.norm(offsets, axis=-1)
    counts &= neighbours != bars[:, None]
    counts[:, 0] |= ~counts.any(axis=1)
    strips, sides = np.nonzero(counts)
    return cases[strips], bars[strips], neighbours[strips, sides]


class _Strips(NamedTuple):
    """Of concrete between two outer bars, in m, with tension positive. Each has half of both."""

    cases: Index
    bars: Index
    neighbours: Index
    spacing: Array
    stretch: Array
    """The strain of the bar."""
    greatest: Array
    least: Array
    """The strains of the section's two extreme fibres."""
    h: Array
    """The depth of the section, square to the neutral axis."""


def _strips(cracked: CrackedSection, planes: Array) -> _Strips | None:
    """None if no bar is in tension."""
    stretch = -strains(planes, cracked.bars)
    if not (stretch > 0).any():
        return None
    cases, bars, neighbours = _bar_pairs(cracked, planes, stretch)
    at_corners = -strains(planes, cracked.corners)
    gradient = np.hypot(planes[:, 1], planes[:, 2])
    sizes = np.ptp(cracked.corners, axis=0)
    h = np.where(gradient > 1e-12, np.ptp(at_corners, axis=1) / (gradient + _TINY), sizes.min())
    distance = np.linalg.norm(cracked.bars[neighbours] - cracked.bars[bars], axis=-1)
    return _Strips(
        cases=cases,
        bars=bars,
        neighbours=neighbours,
        spacing=np.where(neighbours == bars, sizes.max(), distance),
        stretch=stretch[cases, bars],
        greatest=at_corners.max(axis=1)[cases],
        least=at_corners.min(axis=1)[cases],
        h=h[cases],
    )


def _tension_zone(at: Place, strips: _Strips) -> tuple[Array, Array, Array]:
    """Its depth h − x and the upper limit of hc,ef in m, and k2 of Eq. (7.13)."""
    given = partial(at.given, source="that plane of strain, over the outline of the section")
    h = given(strips.h, "h_n", "depth of the section, square to the neutral axis", "m")
    greatest = given(strips.greatest, "epsilon_1", "strain of the tension face, tension positive")
    least = given(strips.least, "epsilon_2", "strain of the opposite face, tension positive")
    is_bent = least < 0
    depth = np.where(is_bent, h * greatest / (greatest - np.minimum(least, 0.0)), h)
    depth = step(depth, "h_t", "depth in tension, h − x", "m", clause=_EFFECTIVE_AREA)
    k2 = (1 + np.maximum(least, 0.0) / greatest) / 2
    k2 = step(k2, "k_2", "factor for the distribution of strain", clause="EN 1992-1-1 (7.13)")
    return depth, np.where(is_bent, depth / 3, h / 2), k2


def _widths(at: Place, cracked: CrackedSection, strips: _Strips, code: Eurocode) -> Array:
    """wk in m of each strip, with the equivalent diameter of its two bars, Eq. (7.12)."""
    code, steel = at.inputs(code), at.inputs(cracked.steel)
    given = partial(at.given, unit="m", source="the bars of the section")
    phi = given(cracked.diameters[strips.bars], "phi_1", "diameter of that bar")
    other = given(cracked.diameters[strips.neighbours], "phi_2", "diameter of its neighbour")
    spacing = given(strips.spacing, "s", "spacing of the two")
    axis = given(cracked.bar_depths[strips.bars], "a", "depth of the bar's axis below the face")
    tension_depth, greatest_h_ef, k2 = _tension_zone(at, strips)
    h_ef = np.minimum(_EFFECTIVE_DEPTH * axis, greatest_h_ef)
    h_ef = step(h_ef, "h_c_ef", "depth of the effective tension area", "m", clause=_EFFECTIVE_AREA)
    ratio = (bar_area(phi) + bar_area(other)) / 2 / (spacing * h_ef)
    bar = (phi**2 + other**2) / (phi + other)
    return crack_width(
        stress=step(steel.E * strips.stretch, "sigma_s", "stress of that bar", "MPa"),
        ratio=step(
            ratio, "rho_p_eff", "effective reinforcement ratio", clause="EN 1992-1-1 (7.10)"
        ),
        concrete=at.inputs(cracked.section.concrete),
        Es=steel.E,
        cover=step(axis - phi / 2, "c", "cover to the bar", "m"),
        bar=step(bar, "phi_eq", "equivalent diameter", "m", clause="EN 1992-1-1 (7.12)"),
        k2=k2,
        spacing=spacing,
        tension_depth=tension_depth,
        k3=code.k3_crack,
        k4=code.k4_crack,
    )


def crack_widths(cracked: CrackedSection, planes: Array, code: Eurocode) -> Array:
    """(cases,): the greatest wk in m along the tension face, for planes of strain (cases, 3)."""
    widths = np.zeros(len(planes))
    if strips := _strips(cracked, planes):
        np.maximum.at(widths, strips.cases, _widths(EVERYWHERE, cracked, strips, code))
    return widths


def widest_crack(cracked: CrackedSection, plane: Plane, code: Eurocode) -> float:
    """`crack_widths` of one plane of strain, as a term."""
    if (strips := _strips(cracked, plane.as_array())) is None:
        source = "no bar is in tension"
        strain = cracked.strain_of_bar(plane)
        return plane.at.given(0.0, "w_k", "crack width", "m", source=source, after=[strain])
    widest = int(_widths(EVERYWHERE, cracked, strips, code).argmax())
    stretch = cracked.strain_of_bar(plane, int(strips.bars[widest]))
    at = Place((widest,))
    strips = strips._replace(stretch=at.derived(strips.stretch, lambda: stretch))
    return cast(float, _widths(at, cracked, strips, code))
