"""Layered ground."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from ..core.errors import Problem
from ..core.inputs import Input
from ..core.messages import entry_key
from ..core.quantities import Measure, Name
from ..core.references import by_name
from ..core.tables import Array
from ..core.working import Place, altered, is_term, renamed, step, symbol_of, total
from .soil_layers import SoilLayer, UnitWeight

__all__ = ["CU_PER_BLOW", "Soil", "SoilLayer", "SoilRef", "Stratum", "UnitWeight", "WaterDepth"]

CU_PER_BLOW = 5.0
"""In kPa: the middle of Stroud's range, for a layer that has nothing but a blow count."""
_SAME_DEPTH = 1e-6  # m
_STRATA_IN_A_LINE = 4
WaterDepth = Annotated[float, Measure("a depth", "m", -100, 500, ("mm",))]


def _cu_of_blows(blows: float) -> float:
    return step(CU_PER_BLOW * blows, "c_u_k_SPT", "undrained strength, taken as clay", "kPa")


class Stratum(NamedTuple):
    """A stretch of one layer between two depths in m, all above or all below the water."""

    top: float
    bottom: float
    layer: SoilLayer
    unit_weight: float
    """The effective one, in kN/m³."""

    def stress_below(self, above: float) -> float:
        """The vertical effective stress at its bottom in kPa, from that at its top."""
        return above + self.unit_weight * (self.bottom - self.top)


class Soil(Input):
    """Layered ground. The keys of one layer may stand in place of `layers`."""

    notation: ClassVar = {
        "water_depth": ("z_w", "depth of the water table"),
        "gamma_water": ("gamma_w", "unit weight of water"),
    }

    name: Name | None = None
    layers: Annotated[tuple[SoilLayer, ...], Field(min_length=1, max_length=500)]
    """From the ground surface down. The last one goes on without end."""
    water_depth: WaterDepth | None = None
    """Of the water table below the surface, negative above it; by default the ground is dry."""
    gamma_water: Annotated[float, Measure("a unit weight", "kN/m³", 9, 11, ("N/m3",))] = 10.0
    """Unit weight of water."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        """One layer may stand for the whole."""
        if isinstance(value, SoilLayer):
            return {"layers": [value]}
        if (
            isinstance(value, dict)
            and "layers" not in value
            and value.keys() & {"gamma", "phi", "cu", "spt"}
        ):
            soil_keys = {key: item for key, item in value.items() if key in cls.model_fields}
            return soil_keys | {"layers": [{k: v for k, v in value.items() if k not in soil_keys}]}
        return value

    def _problems(self) -> Iterator[Problem]:
        for i, (layer, bottom) in enumerate(
            zip(self.layers, [*self.tops[1:], math.inf], strict=True)
        ):
            key = self._key(i)
            if layer.thickness is None and i < len(self.layers) - 1:
                yield Problem(
                    f"{key}.thickness", "is missing. Give it in m: only the last layer needs none."
                )
            if layer.gamma is None and any(below.py for below in self.layers[i + 1 :]):
                yield Problem(
                    f"{key}.gamma", "is missing, and the p-y springs below need it. Add it."
                )
            if bottom > self.water and (layer.gamma_sat or math.inf) <= self.gamma_water:
                yield Problem(
                    f"{key}.gamma_sat",
                    f"is {layer.gamma_sat:g}, so the layer floats. Give the saturated "
                    "weight, not the buoyant one.",
                )

    def _key(self, index: int) -> str:
        return f"layers{entry_key(index, self.layers[index].name)}"

    def given(
        self, at: Place, table: str = "soil", *, subscript: str = "", whose: str = "the ground"
    ) -> "Soil":
        """As `at.inputs`, with its layers too. Where there are several, they are numbered.

        Args:
            table: Its key, unless it has a name under `[soils]`.
            subscript: With `whose`, it tells one soil from another in the same working.
        """
        if not at.shown:
            return self
        table = f"soils.{self.name}" if self.name else table
        twin = at.inputs(altered(self, name=None), table)
        if subscript and twin.water_depth is not None:
            meaning = f"depth of the water table in {whose}"
            twin = altered(twin, water_depth=renamed(twin.water_depth, f"z_w_{subscript}", meaning))
        if len(self.layers) == 1:
            layers = [self.layers[0].given(at, table, subscript=subscript, whose=whose)]
        else:
            layers = [
                layer.given(
                    at,
                    f"{table}.layers[{number}]",
                    subscript=f"{subscript}{number}",
                    whose=f"layer {number} of {whose}",
                )
                for number, layer in enumerate(self.layers, 1)
            ]
        return altered(twin, name=self.name, layers=tuple(layers))

    def missing_properties(
        self, place: str, purpose: str, top: float, bottom: float, *keys: str
    ) -> Iterator[Problem]:
        """A problem for each layer between two depths that has none of these keys."""
        for i in dict.fromkeys(
            self.index_at(self.levels(top, max(bottom, top + 1e-3))[:-1]).tolist()
        ):
            if all(getattr(self.layers[i], key) is None for key in keys):
                home = f' of the soil "{self.name}"' if self.name else ""
                yield Problem(
                    f"{place}.{self._key(i)}.{keys[0]}",
                    f"is missing, and {purpose} needs "
                    f"{' or '.join(keys) if keys[1:] else 'it'}. Add it to that layer{home}.",
                )

    lacking = missing_properties  # Its name in release 0.1.0.

    def ground_problems(
        self, place: str, purpose: str, top: float, bottom: float
    ) -> Iterator[Problem]:
        """Weights down to a depth, and strengths between two."""
        yield from self.missing_properties(place, purpose, 0, bottom, "gamma")
        yield from self.missing_properties(place, purpose, top, bottom, "phi", "cu")

    @property
    def described_depth(self) -> float:
        return sum(layer.thickness or math.inf for layer in self.layers)

    @property
    def water(self) -> float:
        """The depth of the water table; infinite in dry ground."""
        return math.inf if self.water_depth is None else self.water_depth

    @property
    def tops(self) -> Array:
        """The depth at which each layer starts."""
        return np.cumsum([0.0, *(layer.thickness or 0 for layer in self.layers[:-1])])

    def index_at(self, depth: ArrayLike) -> np.ndarray:
        """Of the layer just below each depth."""
        return np.maximum(np.searchsorted(self.tops, np.add(depth, 1e-7)) - 1, 0)

    def layer_at(self, depth: float) -> SoilLayer:
        return self.layers[int(self.index_at(depth))]

    def levels(self, top: float, bottom: float, *others: float) -> Array:
        """Two depths, and those between them at which the layer or the water changes."""
        inner = np.unique(np.round([*self.tops, min(self.water, bottom), *others], 9))
        return np.r_[top, inner[(inner > top + 1e-6) & (inner < bottom - 1e-6)], bottom]

    def between(self, top: float, bottom: float) -> list[tuple[float, SoilLayer]]:
        """Thickness and layer of each piece between two depths. Above the ground there is air."""
        edges = np.clip([-math.inf, *self.tops, math.inf], top, bottom)
        pieces = zip(np.diff(edges).tolist(), (_AIR, *self.layers), strict=True)
        return [(thickness, layer) for thickness, layer in pieces if thickness > 1e-9]

    def situations(self, top: float, bottom: float) -> tuple[bool, ...]:
        """Whether each is short-term. There are two if a layer has both kinds of strength."""
        both = any(s.cu is not None and s.phi is not None for _, s in self.between(top, bottom))
        return (False, True) if both else (False,)

    def effective_stress(self, depth: ArrayLike) -> Array:
        """Vertical, in kPa."""
        z, edges = np.asarray(depth, dtype=float)[..., None], np.append(self.tops, math.inf)
        whole = np.diff(np.minimum(edges, z))
        dry = np.diff(np.minimum(edges, np.minimum(z, self.water)))
        moist, wet = np.array([(s.gamma or 0, s.gamma_sat or 0) for s in self.layers]).T
        return dry @ moist + (whole - dry) @ (wet - self.gamma_water)

    def pore_pressure(self, depth: ArrayLike) -> Array:
        return self.gamma_water * np.maximum(np.asarray(depth, dtype=float) - self.water, 0)

    def total_stress(self, depth: ArrayLike) -> Array:
        return self.effective_stress(depth) + self.pore_pressure(depth)

    def top_of(self, index: int) -> float:
        """The depth at which a layer starts, in m."""
        return total(layer.thickness or 0 for layer in self.layers[:index])

    def strata(self, top: float, bottom: float, *, dry: bool = False) -> list[Stratum]:
        """Between two depths in m. Unlike `levels`, it keeps the terms of a working.

        Args:
            dry: Whether to leave the water out, so that each layer is one stratum.
        """
        strata, end, water = [], 0.0, math.inf if dry else self.water
        for number, layer in enumerate(self.layers, 1):
            end = end + (layer.thickness or 0) if number < len(self.layers) else math.inf
            if number > 1 and end < bottom and (thickness := symbol_of(layer.thickness)):
                end = step(end, f"z{thickness[1:]}", "depth of the bottom of that layer", "m")
            if end <= top + _SAME_DEPTH:
                continue
            is_last = end >= bottom - _SAME_DEPTH
            lower = bottom if is_last else end
            inner = [water] if top + _SAME_DEPTH < water < lower - _SAME_DEPTH else []
            for start, stop in pairwise([top, *inner, lower]):
                is_wet = (start + stop) / 2 > water
                weight = (layer.gamma_sat or 0) - self.gamma_water if is_wet else layer.gamma or 0
                strata.append(Stratum(start, stop, layer, weight))
            if is_last:
                break
            top = lower
        return strata

    @staticmethod
    def stresses(strata: list[Stratum]) -> Iterator[tuple[float, float]]:
        """The vertical effective stress in kPa at both ends of strata that start at the surface."""
        upper = 0.0
        for number, stratum in enumerate(strata, 1):
            lower = stratum.stress_below(upper)
            if is_term(lower) and (number < len(strata) or number > 1):
                meaning = f"vertical effective stress at {stratum.bottom:.3g} m deep"
                lower = step(
                    lower, f"sigma_prime_v_{number}", meaning, "kPa", clause="EN 1997-1 9.5.1"
                )
            yield upper, lower
            upper = lower

    def effective_stress_at(self, depth: float, *, below: float = 0.0) -> float:
        """At one depth in kPa, with its formula: the weight of the ground `below` another depth."""
        if depth <= below:
            return 0.0
        stress = 0.0
        for number, stratum in enumerate(self.strata(below, depth)):
            if number and number % _STRATA_IN_A_LINE == 0 and is_term(stress):
                meaning = f"effective weight from {below:.3g} to {stratum.top:.3g} m deep"
                stress = step(stress, f"sigma_prime_{below:.0f}_{number}", meaning, "kPa")
            stress = stratum.stress_below(stress)
        return stress

    def mean_unit_weight(self, top: float, depth: float) -> float:
        """The effective one in kN/m³, over a depth from `top` down."""
        first, *others = self.strata(top, top + depth)
        if not others:
            return first.unit_weight
        return self.effective_stress_at(top + depth, below=top) / depth

    def pore_pressure_at(self, depth: float) -> float:
        """At one depth in kPa, with its formula."""
        return self.gamma_water * (depth - self.water) if depth > self.water else 0.0

    def total_stress_at(self, depth: float, *, below: float | None = None) -> float:
        """As `effective_stress_at`, with the water: all of it, or that `below` another depth."""
        if below is None or below <= self.water:
            water = self.pore_pressure_at(depth)
        else:
            water = self.gamma_water * (depth - below) if depth > below else 0.0
        return self.effective_stress_at(depth, below=below or 0.0) + water

    def with_spt_as_clay(self) -> "Soil":
        """With a cu for each layer that has only a blow count. Clay is its weaker reading."""
        if all(layer.has_strength or not layer.spt for layer in self.layers):
            return self
        layers = tuple(
            SoilLayer.model_construct(None, **dict(layer) | {"cu": _cu_of_blows(layer.spt)})
            if layer.spt and not layer.has_strength
            else layer
            for layer in self.layers
        )
        return Soil.model_construct(None, **dict(self) | {"layers": layers})

    def weaker_below(self, depth: float) -> list[float]:
        """The top of each layer below a depth that is weaker than the one above it."""
        first, layers = int(self.index_at(depth)), self.with_spt_as_clay().layers
        return [
            float(top)
            for top, (above, layer) in zip(
                self.tops[first + 1 :], pairwise(layers[first:]), strict=True
            )
            if layer.is_weaker_than(above)
        ]

    def dug_to(self, depth: float, water_depth: float | None) -> "Soil":
        """What is left below a depth. The water's is counted from the old surface."""
        first = int(self.index_at(depth))
        top, *rest = self.layers[first:]
        if rest:
            left = {"thickness": self.top_of(first + 1) - depth}
            top = SoilLayer.model_construct(top.model_fields_set | set(left), **dict(top) | left)
        water = None if water_depth is None else water_depth - depth
        return Soil.model_construct(
            None, **dict(self) | {"layers": (top, *rest), "water_depth": water}
        )


_AIR = SoilLayer.model_construct(None, gamma_sat=None, cu=None, E=None, eps50=None)
SoilRef = Annotated[Soil, by_name("soils", Soil)]
