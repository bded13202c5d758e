"""The ground along one pile in slices, with the effective stress at their ends."""

from typing import NamedTuple

from models.core.working import is_term, step
from models.geotechnics.soils import Soil, SoilLayer

from .given import number_of
from .inputs import PileFoundation


class Slice(NamedTuple):
    """Of one layer, all above or all below the water. Depths are in m, and stresses in kPa."""

    top: float
    bottom: float
    layer: SoilLayer
    upper: float
    lower: float
    name: str
    """Its subscript in a working: the layer's number, and "w" for its part under the water."""

    @property
    def where(self) -> str:
        return f"from {self.top:.4g} to {self.bottom:.4g} m deep"


def slices_along(pile: PileFoundation, soil: Soil) -> list[Slice]:
    """From the head, or from the ground if that is lower, to the tip."""
    head = max(pile.head_depth, 0.0)
    upper = soil.effective_stress_at(head)
    upper = step(upper, "sigma_prime_v_0", "vertical effective stress at the head", "kPa")
    slices = list[Slice]()
    strata = soil.strata(head, pile.tip)
    for stratum in strata:
        top, bottom, layer, _ = stratum
        lower, name = stratum.stress_below(upper), ""
        if is_term(lower):
            name = number_of(layer) or "1"
            if slices and slices[-1].layer is layer:
                name += "w"
            index, where = (name, f"{bottom:.4g} m deep")
            if stratum is strata[-1]:
                index, where = ("b", "the tip")
            meaning = f"vertical effective stress at {where}"
            lower = step(lower, f"sigma_prime_v_{index}", meaning, "kPa")
        slices.append(Slice(top, bottom, layer, upper, lower, name))
        upper = lower
    return slices
