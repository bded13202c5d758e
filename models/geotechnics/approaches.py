"""The design approaches of EN 1997-1:2004 as data, with the values of its Annex A."""

import math
from typing import ClassVar, Literal

from ..core.inputs import Input
from ..core.quantities import Factor
from ..core.working import SHOWN, angle_step, is_term, step
from ..core.working.scalars import atan, radians, tan
from .soils import SoilLayer

Approach = Literal["DA1", "DA1-1", "DA1-2", "DA2", "DA2*", "DA3"]
Case = Literal["DA1-1", "DA1-2", "DA2", "DA3", "EQU", "HYD", "UPL", "seismic", "accidental"]
FACTORED_AT_THE_END = ("DA2*",)
"""The cases in which a base's resistance follows from the characteristic loads."""
INSTALLATIONS = ("driven", "bored", "cfa")
_ByInstallation = tuple[Factor, Factor, Factor]
LEAST_ANGLE = 1e-6
"""In rad. Formulas that divide by tan φ are continuous down to it."""
_DESIGN_VALUE = "EN 1997-1 (2.2)"


class PartialFactors(Input):
    """The partial factors of one case.

    A key that is left out has the recommended value of that case (EN 1997-1, Annex A), not the
    default shown here.
    """

    notation: ClassVar = {
        "G": ("gamma_G", "partial factor on unfavourable permanent actions"),
        "Q": ("gamma_Q", "partial factor on variable actions"),
        "G_ground": ("gamma_G_geo", "partial factor on unfavourable permanent ground actions"),
        "Q_ground": ("gamma_Q_geo", "partial factor on variable actions through the ground"),
        "G_favourable": ("gamma_G_fav", "partial factor on favourable permanent actions"),
        "phi": ("gamma_phi", "partial factor on the tangent of the friction angle"),
        "c": ("gamma_c_prime", "partial factor on the effective cohesion"),
        "cu": ("gamma_cu", "partial factor on the undrained strength"),
        "bearing": ("gamma_R_v", "partial factor on the bearing resistance"),
        "sliding": ("gamma_R_h", "partial factor on the sliding resistance"),
        "passive": ("gamma_R_e", "partial factor on the passive resistance"),
        "slope": ("gamma_R_e_slope", "partial factor on the resistance of a slip surface"),
        "anchor": ("gamma_a", "partial factor on the resistance of an anchor"),
        "pile_tension": ("gamma_s_t", "partial factor on the shaft resistance in tension"),
    }

    G: Factor = 1.0
    """On adverse permanent actions."""
    Q: Factor = 1.0
    """On adverse variable actions."""
    G_ground: Factor = 1.0
    """On adverse permanent actions from or through the ground. Outside DA3 it follows a given
    `G`."""
    Q_ground: Factor = 1.0
    """On adverse variable actions from or through the ground. Outside DA3 it follows a given
    `Q`."""
    G_favourable: Factor = 1.0
    """On favourable permanent actions."""
    phi: Factor = 1.0
    """Divides tan φ′."""
    c: Factor = 1.0
    """Divides the effective cohesion."""
    cu: Factor = 1.0
    """Divides the undrained strength."""
    bearing: Factor = 1.0
    """Divides the bearing resistance of a base."""
    sliding: Factor = 1.0
    """Divides the sliding resistance of a base."""
    passive: Factor = 1.0
    """Divides the passive earth resistance."""
    slope: Factor = 1.0
    """Divides the resistance on a slip circle."""
    anchor: Factor = 1.1
    """Divides the pull-out resistance of an anchor. Its tendon takes the greater of this and that
    of DA2."""
    pile_base: _ByInstallation = (1.0, 1.0, 1.0)
    """Divides the base resistance of driven, bored and CFA piles, in that order."""
    pile_shaft: _ByInstallation = (1.0, 1.0, 1.0)
    """Divides the shaft resistance in compression of driven, bored and CFA piles, in that order."""
    pile_tension: Factor = 1.0
    """Divides the shaft resistance of a pile in tension."""

    @property
    def _no_friction(self) -> float:
        """The least angle, which a working must name."""
        if not is_term(self.phi):
            return LEAST_ANGLE
        source = "taken as almost zero, so that the formulas stay finite"
        return SHOWN.given(LEAST_ANGLE, "phi_0", "angle without friction", "rad", source=source)

    def angle(
        self, phi: float, symbol: str = "phi_prime_d", meaning: str = "design friction angle"
    ) -> float:
        """The design value in rad, of a friction angle in degrees. EN 1997-1:2004, Eq. (2.2)."""
        design = atan(tan(radians(phi)) / self.phi)
        if design <= LEAST_ANGLE:
            return self._no_friction
        return angle_step(design, symbol, meaning, clause=_DESIGN_VALUE)

    def strength(self, layer: SoilLayer, short_term: bool = False) -> tuple[float, float]:
        """The design friction angle in rad, and the cohesion in kPa. EN 1997-1:2004, Eq. (2.2)."""
        if layer.is_undrained(short_term):
            cu = (layer.cu or 0) / self.cu
            meaning = "design undrained strength"
            return self._no_friction, step(cu, "c_u_d", meaning, "kPa", clause=_DESIGN_VALUE)
        c = layer.c / self.c if layer.c else 0.0
        c = step(c, "c_prime_d", "design effective cohesion", "kPa", clause=_DESIGN_VALUE)
        return self.angle(layer.phi or 0), c


def in_degrees(angle: float) -> float:
    """Of a design angle in rad, for a table. The least angle stands for none."""
    return 0.0 if abs(angle) <= LEAST_ANGLE else math.degrees(angle)


def cases_of(approaches: tuple[Approach, ...]) -> list[str]:
    """Approach 1 is two cases."""
    parts = (("DA1-1", "DA1-2") if name == "DA1" else (name,) for name in approaches)
    return list(dict.fromkeys(case for part in parts for case in part))
