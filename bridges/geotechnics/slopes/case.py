"""The design strengths and loads on slip circles in one case. EN 1997-1:2004, 11.5.1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loads.earth.quake import Quake
from models.core.working import Place, step
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.slip_circles import LayerName, LineLoad, SlipProblem, Terrain

_SOILS = {
    "soil": ("", "the ground"),
    "fill": ("f", "the fill"),
    "retained": ("b", "the retained fill"),
}


class Strip(NamedTuple):
    """A characteristic load on the surface, in kPa from one x to another."""

    start: float
    end: float
    pressure: float
    variable: bool = False
    psi2: float = 0.0
    """The part of a variable load that is present in an earthquake."""
    name: str = "surcharge"
    """A working sums the strips of one name and kind."""
    source: str = "the loads of the work"
    """Where a working says that it comes from."""
    working: Callable[[Place], float] | None = None
    """Gives `pressure` as a term."""


def layer_names(soil: str, count: int) -> list[LayerName]:
    """Of the layers of the soil with this key, as `Soil.given` names them."""
    subscript, whose = _SOILS[soil]
    if count == 1:
        return [LayerName(soil, subscript, whose)]
    return [
        LayerName(f"{soil}.layers[{n}]", f"{subscript}{n}", f"layer {n} of {whose}")
        for n in range(1, count + 1)
    ]


def variable_load(load: float, *, psi2: float, factors: PartialFactors) -> float:
    """Its design value. The factor on permanent actions goes on the effect, so it is taken off."""
    return load * psi2 * factors.Q_ground / factors.G_ground


def line_load(load: LineLoad, factors: PartialFactors) -> LineLoad:
    """A design force, without the factor on permanent actions that goes on the effect."""
    Fx, Fy = (part / factors.G_ground for part in load.force)
    return replace(load, force=(Fx, Fy), working=None)


def design_factor(F: float, factors: PartialFactors) -> float:
    """A factor of safety, over the partial factors on the effect and on the resistance."""
    meaning = "factor of safety left after all partial factors"
    return step(F / (factors.G_ground * factors.slope), "F_d", meaning)


@dataclass(frozen=True, eq=False, kw_only=True)
class SlipCase:
    """The ground and its loads, with the partial factors of the case that `name` is."""

    name: str
    terrain: Terrain
    strips: Sequence[Strip]
    forces: Sequence[LineLoad]
    """Design forces."""
    factors: PartialFactors
    short_term: bool
    quake: Quake | None

    @cached_property
    def problem(self) -> SlipProblem:
        f, quake = self.factors, self.quake
        strengths = np.array([f.strength(soil, self.short_term) for _, soil in self.terrain.layers])
        strengths[:, 0] = np.tan(strengths[:, 0])
        permanent = [(s.start, s.end, s.pressure) for s in self.strips if not s.variable]
        variable = [
            (s.start, s.end, variable_load(s.pressure, psi2=s.psi2 if quake else 1, factors=f))
            for s in self.strips
            if s.variable
        ]
        return SlipProblem(
            self.terrain,
            strengths,
            loads=np.reshape(permanent, (-1, 3)),
            variable=np.reshape(variable, (-1, 3)),
            forces=[line_load(load, f) for load in self.forces],
            kh=quake.kh if quake else 0.0,
            kv=quake.kv if quake else 0.0,
        )
