"""The base of a wall, behind which the fill stands higher than the ground in front."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from loads.earth.actions import Combos
from loads.earth.coefficients import ACTIVE
from loads.earth.quake import Quake, shaken_coefficients
from models.core.working import Place, greatest, step, subtotalled, tagged, unless_zero
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.soils import SoilLayer

from .checks import BaseChecks
from .loaded import LoadedBase
from .passive import level_quake
from .shape import Base
from .sliding import SlidingPlane

_BEHIND = {
    "effective": ("sigma_prime_b", "effective stress behind the wall, level with its underside"),
    "water": ("u_b", "water pressure behind the wall, level with its underside"),
    "variable": ("q_b", "variable load behind the wall"),
}


@dataclass(frozen=True, kw_only=True)
class Behind:
    """The characteristic stresses on the ground behind a wall, level with its underside, in kPa."""

    effective: float
    water: float
    variable: float
    working: Callable[[Place], "Behind"] | None = field(default=None, repr=False)
    """Makes it again, with terms."""

    def given(self, at: Place) -> "Behind":
        """With its stresses as steps, if a working is being written."""
        if not at.shown:
            return self
        terms = self.working(at) if self.working else self
        named = step if self.working else partial(at.given, source="the loads of the work")
        return Behind(
            **{
                key: unless_zero(named(getattr(terms, key), *name, "kPa"))
                for key, name in _BEHIND.items()
            }
        )


class WallBaseChecks(BaseChecks):
    """Where the ground under the base slides with it, the fill pushes that ground too."""

    def __init__(
        self,
        part: str,
        case: str,
        base: Base,
        loads: Combos,
        factors: PartialFactors,
        *,
        behind: Behind,
        kh: Quake | float = 0.0,
    ) -> None:
        super().__init__(part, case, base, loads, factors, kh=kh)
        self.behind = behind

    def _thrust_under(self, loaded: LoadedBase, depth: float, undrained: bool) -> float:
        """What the fill adds to Rankine's thrust from the base down to a depth, in kN/m.

        The thrust of level ground is already taken off the passive resistance. That leaves out
        the 2·cu of clay in front, so here they offset the fill.
        """
        f, behind, top = loaded.factors, self.behind.given(loaded.at), loaded.base.depth
        soil, quake = loaded.base.soil.with_spt_as_clay(), level_quake(loaded.kh)
        permanent = greatest(behind.effective - soil.effective_stress_at(top), 0)
        stress = f.G_ground * permanent + unless_zero(f.Q_ground * behind.variable)
        stress = step(stress, "Delta_sigma_d", "design stress behind, above that in front", "kPa")
        water = unless_zero(f.G_ground * greatest(behind.water - soil.pore_pressure_at(top), 0))
        water = step(water, "Delta_u_d", "design water pressure behind, above that in front", "kPa")
        forces = []
        for number, (upper, lower, layer, _) in enumerate(soil.strata(top, depth), 1):
            phi, c = f.strength(layer, undrained)
            if layer.is_undrained(undrained):
                pressure = greatest(stress + water - 2 * c, 0)
            else:
                middle = (upper + lower) / 2
                K, _ = shaken_coefficients(soil, middle, quake, up=False, sign=ACTIVE, phi=phi)
                pressure = K.weight * stress + water
            force = pressure * (lower - upper)
            if loaded.at.shown:
                where = f"under the base from {upper:.3g} m deep"
                force = step(force, f"P_u_{number}", f"added thrust {where}", "kN/m")
                force = tagged(force, f"u{number}", where)
            forces.append(force)
        return subtotalled(forces, "P_u", "added thrust under the base", "kN/m")

    def _on_plane(
        self, loaded: LoadedBase, layer: SoilLayer, depth: float, *, undrained: bool
    ) -> SlidingPlane:
        plane = super()._on_plane(loaded, layer, depth, undrained=undrained)
        if depth > self.base.depth:
            return plane._replace(H=plane.H + self._thrust_under(loaded, depth, undrained))
        return plane
