"""The eccentricity of the load on a shallow base, and its overturning. EN 1997-1:2004."""

from typing import Any, NamedTuple

import numpy as np

from models.core.working import Sides, angle_step, least, magnitude, step, unless_zero

from .loaded import LoadedBase
from .shape import Base

_DISC_ECCENTRICITY = 0.3  # Of the diameter: 6.5.4(1)
_MOST_ECCENTRICITY = 99.0
"""Over the size. It stands for that of a base that nothing presses."""
_EDGES = {"+x": (1, 0), "+y": (0, 1), "−x": (-1, 0), "−y": (0, -1)}
"""The cosine and the sine of the direction of each from x."""
_RIM = "the rim"


def eccentricity(loaded: LoadedBase) -> Sides:
    """Over the size of the base; in two directions, on an ellipse. 6.5.4."""
    base, forces = loaded.base, loaded.shaping
    normal, _ = forces.resolved(forces.V, tilt=base.tilt)
    ex, ey = forces.eccentricities(normal)
    relative = magnitude(ex / base.size[0], unless_zero(ey / base.size[1]))
    relative = np.where(relative < _MOST_ECCENTRICITY, relative, _MOST_ECCENTRICITY)
    limit = base.eccentricity
    if base.circular:
        limit = step(least(limit, _DISC_ECCENTRICITY), "e_lim_o", "limit for a circular base")
    meaning = "eccentricity over the size of the base"
    return Sides(demand=step(relative, "e_rel", meaning, after=[normal]), capacity=limit)


def edges_of(base: Base) -> list[str]:
    """Those that it may tip over."""
    if base.circular:
        return [_RIM]
    return [name for name, (_, sine) in _EDGES.items() if not (sine and base.is_strip)]


class _Edge(NamedTuple):
    distance: float
    """From the centre, in m."""
    cos: Any
    sin: Any
    """Of its direction from x."""

    @classmethod
    def of(cls, loaded: LoadedBase, name: str) -> "_Edge":
        """A disc tips along the resultant moment of each combination."""
        size = loaded.base.size
        if name != _RIM:
            cosine, sine = _EDGES[name]
            return cls(distance=size[1 if sine else 0] / 2, cos=cosine, sin=sine)
        angle: Any = np.arctan2(loaded.design.Mx, loaded.design.My)
        if loaded.at.shown:
            angle = angle_step(angle, "theta_M", "direction of the resultant moment from x")
        else:
            angle = angle[:, None]
        return cls(distance=size[0] / 2, cos=np.cos(angle), sin=np.sin(angle))

    def moments(self, *, V: Any, Vx: Any, Mx: Any, My: Any) -> tuple[Any, Any]:
        """Of the vertical and of the horizontal part of a load. Positive ones hold the base."""
        of_vertical = unless_zero(V * self.distance) - unless_zero(Vx * self.cos)
        of_horizontal = -unless_zero(My * self.cos) - unless_zero(Mx * self.sin)
        return of_vertical, of_horizontal


def _each_moment(loaded: LoadedBase, edge: _Edge, name: str) -> list[float]:
    """As steps, for the sources of one combination."""
    loads, unit = loaded.combination, loaded.base.unit("kNm")
    forces = zip(*map(loads.parts, ("V", "Vx", "Mx", "My")), loads.names, strict=True)
    where = name if name == _RIM else f"the edge at {name}"
    moments = []
    for number, (V, Vx, Mx, My, source) in enumerate(forces, 1):
        both = edge.moments(V=V, Vx=Vx, Mx=Mx, My=My)
        for moment, part in zip(both, ("vertical", "horizontal"), strict=True):
            kind, verb, sign = ("stb", "holding", 1) if moment > 0 else ("dst", "overturning", -1)
            meaning = f"{source}: {verb} moment of the {part} part about {where}"
            symbol = f"M_{kind}_{part[0]}{number}"
            moments.append(sign * step(sign * moment, symbol, meaning, unit))
    return moments


def overturning(loaded: LoadedBase, edge_name: str) -> Sides:
    """About one edge, 2.4.7.2. The vertical and the horizontal part of each source count apart."""
    edge, loads = _Edge.of(loaded, edge_name), loaded.combination
    if not loaded.at.shown:
        V, Vx, Mx, My = map(loads.by_source, ("V", "Vx", "Mx", "My"))
        moments = np.hstack(edge.moments(V=V, Vx=Vx, Mx=Mx, My=My))
        return Sides(np.maximum(-moments, 0).sum(axis=1), np.maximum(moments, 0).sum(axis=1))
    each = _each_moment(loaded, edge, edge_name)
    tipping = [-moment for moment in each if moment < 0]
    holding = [moment for moment in each if moment > 0]
    return Sides(
        demand=loads.summed(tipping, "M_dst_d", "destabilising moment", "kNm"),
        capacity=loads.summed(holding, "M_stb_d", "stabilising moment", "kNm"),
    )
