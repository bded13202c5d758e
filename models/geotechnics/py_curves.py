"""Nonlinear lateral springs of piles: API RP 2A for sand, and Matlock (1970) for soft clay."""

import math
from collections.abc import Callable

import numpy as np

from ..core.errors import AnalysisError
from ..core.tables import Array
from ..core.working import altered
from .piles import PileGroup, Piles, pile_group
from .soils import Soil, SoilLayer

_SLICE = 0.5
_SMALLEST = 1e-3  # Of a pile's diameter: the displacement at which a clay's first secant is taken.
_LARGEST = 0.5  # Of a pile's diameter: the displacement at which the soil has given way.


def sand_coefficients(phi: float) -> tuple[float, float, float]:
    """C1, C2 and C3 for a friction angle in degrees, with K0 = 0.4."""
    tan, f = math.tan, math.radians(phi)
    a, b, K0, Ka = f / 2, math.pi / 4 + f / 2, 0.4, tan(math.pi / 4 - f / 2) ** 2
    wedge = tan(f) * math.sin(b) / (math.cos(a) * tan(b - f)) + tan(b) * (
        tan(f) * math.sin(b) - tan(a)
    )
    C1 = tan(b) ** 2 * tan(a) / tan(b - f) + K0 * wedge
    return C1, tan(b) / tan(b - f) - Ka, Ka * (tan(b) ** 8 - 1) + K0 * tan(f) * tan(b) ** 4


def secant_modulus(layer: SoilLayer, z: float, stress: float, D: float, y: float) -> float:
    """p/(y·D) in kN/m³, at a depth z with an effective stress in kPa. Sand is taken as cyclic."""
    if layer.py == "sand":
        C1, C2, C3 = sand_coefficients(layer.phi or 0)
        limit, y = max(0.9 * min(C1 * z + C2 * D, C3 * D) * stress, 1e-9), max(y, 1e-9)
        return limit * math.tanh((layer.py_modulus or 0) * z * y / limit) / (y * D)
    if layer.py == "clay":
        cu, y = layer.cu or 0, max(y, _SMALLEST * D)
        limit = min(3 * cu + stress + 0.5 * cu * z / D, 9 * cu) * D
        return limit * min(0.5 * (y / (2.5 * (layer.eps50 or 0.01) * D)) ** (1 / 3), 1) / (y * D)
    return layer.subgrade_modulus


def linearised(
    piles: Piles, head_depth: float, depth: Array | None = None, y: Array | None = None
) -> Piles:
    """The piles in thin linear layers, with the secants at y by depth below the head."""
    soil = piles.soil
    if not any(layer.py for layer in soil.layers):
        return piles
    layers, z = [], 0.0
    for thickness, layer in soil.between(0, max(head_depth + piles.length, _SLICE)):
        count = math.ceil(thickness / max(_SLICE * min(piles.diameter, 1), piles.length / 200))
        middles, none = z + thickness * (np.arange(count) + 0.5) / count, np.zeros(count)
        moved = none if depth is None or y is None else np.interp(middles - head_depth, depth, y)
        stresses = soil.effective_stress(middles) if layer.py else none
        keys = dict(layer) | {"thickness": thickness / count, "py": None}
        thin = SoilLayer.model_construct(None, **keys)
        for middle, stress, deflection in np.column_stack([middles, stresses, moved]).tolist():
            modulus = secant_modulus(layer, middle, stress, piles.diameter, deflection)
            layers.append(altered(thin, subgrade_modulus=modulus))
        z += thickness
    return piles.replace(soil=Soil.model_construct(None, layers=tuple(layers)))


def softened_by(
    piles: Piles, head_depth: float, deflection: Callable[[Piles], tuple[Array, Array]]
) -> Piles | None:
    """Linearised at the displacements that they then give; None if the soil gives way."""
    linear, last = linearised(piles, head_depth), 0.0
    for _ in range(200):
        depth, y = deflection(linear)
        if linear is piles or abs(y[0] - last) <= 1e-3 * y[0]:
            return linear
        if y[0] > _LARGEST * piles.diameter:
            break
        linear, last = linearised(piles, head_depth, depth, y), y[0]
    return None


def softened(piles: Piles, head_depth: float, load: Array) -> tuple[Piles, PileGroup]:
    """Linearised at the displacement under six components of load at the pile heads."""

    def deflection(linear: Piles) -> tuple[Array, Array]:
        group = pile_group(linear, head_depth)
        y = np.hypot(*group.displacements(group.movement(load)).transpose(1, 0, 2)).max(axis=0)
        return group.lateral.depth, y

    if linear := softened_by(piles, head_depth, deflection):
        return linear, pile_group(linear, head_depth)
    raise AnalysisError(
        f"the soil gives way round its piles under {math.hypot(*load[:2]):.0f} kN. Add piles, or "
        "enlarge them."
    )


def softened_at(piles: Piles, head_depth: float, *, depth: Array, y: Array) -> Piles:
    """Linearised at known displacements `y` by `depth` below the head, both in m."""
    if y[0] > _LARGEST * piles.diameter:
        raise AnalysisError(
            f"the soil gives way round its piles, whose heads move {y[0]:.2f} m. Add piles, or "
            "enlarge them."
        )
    return linearised(piles, head_depth, depth, y)
