"""The forces on a plane that a shallow base may slide on. EN 1997-1:2004, 6.5.3."""

from typing import NamedTuple

import numpy as np

from models.core.tables import Array
from models.core.working import step
from models.core.working.scalars import tan
from models.geotechnics.soils import SoilLayer

from .loaded import LoadedBase

_COMPRESSED_OVER_EFFECTIVE = 1.5
"""The area under a triangle of pressure, over that under a block with the same resultant."""
_OPEN_BASE_FRICTION = 0.4  # Eq. (6.5)


class SlidingPlane(NamedTuple):
    """The forces on a plane, in kN by combination."""

    V: Array
    H: Array
    resistance: Array
    """Without the passive resistance."""


def _drained(loaded: LoadedBase, layer: SoilLayer, V: Array, *, roughness: float) -> Array:
    factors = loaded.factors
    angle = roughness * (layer.phi_cv or layer.phi or 0)
    delta = factors.angle(angle, "delta_b_d", "design friction angle of the sliding plane")
    resistance = V * tan(delta) / factors.sliding
    meaning = "design sliding resistance"
    return step(resistance, "R_d", meaning, loaded.design.unit, clause="EN 1997-1 (6.3)")


def _undrained(loaded: LoadedBase, layer: SoilLayer, V: Array, *, is_open: bool) -> Array:
    """`is_open` is whether water or air can reach the plane."""
    base, factors, unit = loaded.base, loaded.factors, loaded.design.unit
    # A block with soil round it does not tip, so the lever of H is that on the base.
    _, _, area = base.effective(*loaded.shaping.eccentricities(V))
    if base.compressed_area:
        area = np.minimum(_COMPRESSED_OVER_EFFECTIVE * area, base.area)
        area = step(area, "A_c", "area in compression", base.unit("m²"))
    _, cu = factors.strength(layer, short_term=True)
    resistance = area * cu / factors.sliding
    meaning, clause = "design sliding resistance, undrained", "EN 1997-1 (6.4)"
    if is_open:
        resistance = np.minimum(resistance, _OPEN_BASE_FRICTION * V)
        meaning, clause = f"{meaning}, of a base that is not sealed", f"{clause}, (6.5)"
    return step(resistance, "R_d", meaning, unit, clause=clause)


def sliding_plane(
    loaded: LoadedBase, layer: SoilLayer, depth: float, *, undrained: bool
) -> SlidingPlane:
    """On the base, or on the top of a layer under it at a depth in m.

    The ground between the two slides with the base, and no gap opens under it.
    """
    base, design, shaping = loaded.base, loaded.design, loaded.shaping
    is_base = depth == base.depth
    # A tilted base is not relied on to help: it may slide either way.
    tilt = base.tilt if is_base else 0.0
    V, _ = shaping.resolved(shaping.least_V, tilt=tilt)
    _, H = design.resolved(design.least_V, tilt=tilt)
    V = np.maximum(V, 0)
    if not is_base:
        weight = base.area * base.soil.effective_stress_at(depth, below=base.depth)
        V = V + step(weight, "W_z", "effective weight of the ground above the plane", design.unit)
    if not is_base and loaded.kh:
        inertia = loaded.kh * base.area * base.soil.total_stress_at(depth, below=base.depth)
        H = H + step(inertia, "H_z", "inertia of the ground above the plane", design.unit)
    V = step(V, "V_prime", "effective force normal to the sliding plane", design.unit)
    if undrained:
        resistance = _undrained(loaded, layer, V, is_open=is_base and not base.sealed)
    else:
        resistance = _drained(loaded, layer, V, roughness=base.friction if is_base else 1.0)
    return SlidingPlane(V=V, H=H, resistance=resistance)
