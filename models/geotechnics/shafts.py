"""What the shaft of a pile and the bond of an anchor take from the layers that they pass."""

from ..core.working import Place, is_term
from ..core.working.scalars import radians
from .approaches import PartialFactors
from .soils import SoilLayer


def friction_angle(factors: PartialFactors, phi: float) -> float:
    """The design value in rad of φ′ in degrees. A working leaves out a factor of 1."""
    if is_term(phi) and phi > 0 and factors.phi == 1:
        return radians(phi)
    return factors.angle(phi)


def adhesion_factor(at: Place, layer: SoilLayer, *, default: float) -> float:
    """α, the shear strength on a shaft over cu, with where it comes from."""
    if isinstance(layer.alpha, float):
        return layer.alpha
    alpha, meaning = layer.adhesion(default), "adhesion factor"
    rule = "O'Neill and Reese (1999)"
    source = f"{rule}, for this strength" if layer.alpha else "the layer's alpha, by default"
    return at.step_or_given(alpha, "alpha", meaning, source=source, clause=rule)
