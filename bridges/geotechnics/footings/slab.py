"""The envelope of shear and moment in a footing's slab, as a beam on its column or columns."""

from collections.abc import Iterator, Sequence

import numpy as np

from models.core.tables import Array, Table, running_integral

from ..base.checks import BaseChecks
from ..base.shape import Base
from ..result import table_of
from ..sketch import Diagram
from .inputs import Footing

_STATIONS, _STRIPS = 201, 40
WITHOUT_COLUMN = {
    "M_face": "M_max on the axis of the load",
    "M_face_min": "M_min on the axis of the load",
    "V_face": "V on the axis of the load",
}
"""The headings of a slab that has no faces to be cut at."""


def _pressing(case: BaseChecks) -> Iterator[tuple[Array, Array]]:
    """My and Mx with the design V: the design ones, and those at the eccentricity that bears."""
    yield case.design.My, case.design.Mx
    if case.shaping is not case.design:
        ex, ey = case.shaping.eccentricities(case.shaping.V)
        yield case.design.V * ex, case.design.V * ey


def _loads(cases: Sequence[BaseChecks]) -> Array:
    """(combinations, 4): V, My, Mx and the footing's own weight, where the base can carry them."""
    carried = []
    for case in cases:
        V = case.design.V
        weight = case.loads.by_source("V")[:, 0]
        pressed = np.maximum(V, 1e-9)
        for My, Mx in _pressing(case):
            if case.base.circular:  # It is cut square to the resultant.
                My, Mx = np.hypot(My, Mx), np.zeros_like(Mx)
            _, _, area = case.base.effective(My / pressed, Mx / pressed)
            carried.append(np.column_stack([V, My, Mx, weight])[(V > 0) & (area > 0)])
    return np.vstack(carried)


def _outermost(loads: Array, base: Base) -> Array:
    """Those combinations that can give an extreme, which spares solving the contact of all.

    For one weight of the footing, an extreme lies on the convex hull of V and the two moments.
    """
    V, My, Mx, weight = loads.T
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    along_x = np.outer(My / base.size[0], np.cos(turns))
    along_y = np.outer(Mx / base.size[1], np.sin(turns))
    chosen: set[int] = set()
    for value in np.unique(weight):
        alike = np.flatnonzero(weight == value)
        tipping = (along_x + along_y)[alike]
        for lever in np.r_[-1e3, np.linspace(-0.5, 0.5, 41), 1e3]:
            chosen.update(alike[(tipping + lever * V[alike, None]).argmax(axis=0)].tolist())
    return loads[sorted(chosen)]


def _net_load(base: Base, load: Array, axis: int, along: Array) -> Array | None:
    """The ground's pressure less the footing's weight, per metre along an axis."""
    V, My, Mx, weight = load.tolist()
    if (contact := base.contact(V, My / V, Mx / V)) is None:
        return None
    half = np.full_like(along, base.shape.bounds[3 - axis])
    if base.circular:
        half = np.sqrt(np.maximum(half**2 - along**2, 0))
    across = half[:, None] * ((np.arange(_STRIPS) + 0.5) * 2 / _STRIPS - 1)
    x, y = (along[:, None], across) if axis == 0 else (across, along[:, None])
    return 2 * half * (contact.at(x, y).mean(axis=1) - weight / base.area)


def _cantilevers(net: Array, along: Array, face: float) -> tuple[Array, Array]:
    """V and M. Under the column V is zero, and M runs straight from face to face."""
    from_start = running_integral(net, along)
    from_end = from_start[-1] - from_start
    M_start = running_integral(from_start, along)
    M_end = running_integral(from_end, along)
    M_end = M_end[-1] - M_end
    # Without a column the middle station stands twice, once for each side.
    before = np.arange(len(along)) < len(along) / 2
    free = np.abs(along) >= face - 1e-9
    V, M = np.where(before, from_start, -from_end), np.where(before, M_start, M_end)
    return V * free, np.where(free, M, np.interp(along, along[free], M[free]))


def _between_columns(
    net: Array, along: Array, places: Array, face: float
) -> Iterator[tuple[Array, Array]]:
    """V and M under a row of columns, which reach `face` from their places.

    They share the load equally. They pass its moment on either by their axial forces or by
    bending, and the truth lies between. Under a column V is zero, and M runs straight.
    """
    V = running_integral(net, along)
    M = running_integral(V, along)
    load, moment = V[-1], V[-1] * along[-1] - M[-1]
    arms = along[:, None] - places
    # Of a station that stands twice, the second lies past the column.
    past = (arms > 1e-9) | ((arms > -1e-9) & np.r_[False, np.diff(along) == 0][:, None])
    free = (np.abs(arms) >= face - 1e-9).all(axis=1)
    for by_bending in (0.0, moment):
        forces = load / len(places) + (moment - by_bending) * places / (places @ places)
        bent = M - (past * (arms * forces - by_bending / len(places))).sum(axis=1)
        straight = np.interp(along, along[free], bent[free])
        yield (V - past @ forces) * free, np.where(free, bent, straight)


def _stand_apart(footing: Footing, places: Array) -> bool:
    """Whether a pier's columns stand on the slab one by one, and not on one `column`."""
    width = footing.column[1] if footing.column else 0.0
    on_slab = np.ptp(places) + width <= footing.sizes[1]
    return bool(footing.size and len(places) > 1 and width < np.diff(places)[0] and on_slab)


def slab_warnings(footing: Footing, places: Array) -> Iterator[str]:
    plinth = footing.column and footing.column[1] >= np.ptp(places)
    if len(places) > 1 and not plinth and not _stand_apart(footing, places):
        yield (
            f"The {len(places)} columns of its pier do not stand apart on a rectangular slab, so "
            "its V and M are those under one central column, and miss any hogging. Give a size "
            "that holds them all, and as column the sizes of one."
        )


def _directions(footing: Footing) -> Iterator[tuple[str, int, float]]:
    """The name and the axis of each, and the distance from the centre to the column's face."""
    column = footing.column or (0.0, 0.0)
    if footing.diameter:
        yield "any", 0, min(column) / 2
        return
    yield "x", 0, column[0] / 2
    if footing.size:
        yield "y", 1, column[1] / 2


def slab_forces(
    footing: Footing, cases: Sequence[BaseChecks], columns: Array
) -> tuple[Table, list[Diagram]]:
    """The extremes at the faces, and the diagrams, in kN and kNm over the slab's whole width.

    `columns` are the places along y of those of its pier. A positive moment stretches the
    underside. Both are empty if no combination can stand.
    """
    base, loads = cases[0].base, _loads(cases)
    loads = _outermost(loads, base) if len(loads) else loads
    rows, diagrams = [], []
    for name, axis, face in _directions(footing):
        several = axis == 1 and _stand_apart(footing, columns)
        faces = np.r_[columns - face, columns + face] if several else np.array([-face, face])
        side = np.union1d(np.linspace(0, base.size[axis] / 2, _STATIONS // 2), [face])
        along = np.r_[-side[::-1], side]
        if several:
            apart = np.abs(along[:, None] - faces).min(axis=1) > 1e-6
            along = np.sort(np.r_[along[apart], faces])
        forces = list[tuple[Array, Array]]()
        for net in (_net_load(base, load, axis, along) for load in loads):
            if net is not None and several:
                forces += _between_columns(net, along, columns, face)
            elif net is not None:
                forces.append(_cantilevers(net, along, face))
        if not forces:
            continue
        V, M = np.array(forces).transpose(1, 0, 2)
        if base.circular:  # The resultant may point any way.
            V, M = np.vstack([V, -V[:, ::-1]]), np.vstack([M, M[:, ::-1]])
        at_face = np.isin(along, faces)
        rows.append(
            {
                "direction": name,
                "M_face": float(M[:, at_face].max()),
                "M_face_min": float(M[:, at_face].min()),
                "V_face": float(np.abs(V[:, at_face]).max()),
            }
            | ({"M_span_min": float(M.min())} if several else {})
        )
        shear = np.take_along_axis(V, np.abs(V).argmax(axis=0)[None], axis=0)[0]
        suffix, label = (" along y", "y [m]") if axis else ("", "x [m]")
        moments = {"": M.max(axis=0), "least": M.min(axis=0)}
        diagrams += [
            Diagram(f"V{suffix} [kN]", along, {"": shear}, label),
            Diagram(f"M{suffix} [kNm]", along, dict(moments), label, unnamed="greatest"),
        ]
    return table_of(rows), diagrams
