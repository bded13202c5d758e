"""The resultant of the loads on a shallow base, in each of their combinations."""

from dataclasses import dataclass, replace

import numpy as np

from loads.earth.combination import Combination
from models.core.tables import Array
from models.core.working import least, magnitude, named, step, tagged, unless_zero
from models.core.working.scalars import cos, sin

from .shape import Base

_LEAST_PRESSING = 1e-9  # kN
_LEAST_LEVER = 0.01
"""Of a torque, over the size of a base whose resultant lies outside it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Resultants:
    """In kN and kNm about the centre of the underside. Each array is (combinations,)."""

    V: Array
    Hx: Array
    Hy: Array
    H: Array
    """Their resultant, with what a torque about the vertical adds to it."""
    Mx: Array
    My: Array
    least_V: Array
    """The part of V that is relied on against sliding."""
    buoyancy: Array
    """The uplift that is already taken off V."""
    subscript: str
    """In a working: "d" for design loads, and "k" for characteristic ones."""
    unit: str
    """Of its forces."""

    @classmethod
    def of(cls, loads: Combination, base: Base) -> "Resultants":
        V, Hx, Hy, Mx, My, Vx = map(loads.total, ("V", "Hx", "Hy", "Mx", "My", "Vx"))
        if base.is_strip:  # A base without ends is pressed evenly along its length.
            Mx = unless_zero(0 * Mx)
        index, unit = loads.subscript, base.unit("kN")
        forces = cls(
            V=V,
            Hx=Hx,
            Hy=Hy,
            H=named(magnitude(Hx, Hy), f"H_{index}", f"{loads.kind} horizontal resultant", unit),
            Mx=Mx,
            My=My + Vx,
            least_V=loads.least_V,
            buoyancy=loads.total("buoyancy"),
            subscript=index,
            unit=unit,
        )
        torque = loads.total("Mz")
        return forces._with_torque(torque, base) if np.any(torque) else forces

    def _with_torque(self, torque: Array, base: Base) -> "Resultants":
        """With the H that slides the base as H and a torque in kNm do together. Hansen (1978)."""
        along_x, along_y, _ = base.effective(*self.eccentricities(self.V))
        longer, floor = np.maximum(along_x, along_y), _LEAST_LEVER * least(*base.size)
        length = tagged(np.where(longer > floor, longer, floor), "T", "for the torque")
        couple = 2 * np.abs(torque) / length
        clause, index = "Hansen (1978)", self.subscript
        couple = step(couple, f"H_T_{index}", "force of the torque", self.unit, clause=clause)
        H = couple + magnitude(self.H, couple)
        meaning = "equivalent horizontal force, with the torque"
        return replace(self, H=step(H, f"H_eq_{index}", meaning, self.unit, clause=clause))

    def eccentricities(self, V: Array, *, below: float = 0.0) -> tuple[Array, Array]:
        """Along x and y in m, of a normal force V on a plane `below` the base."""
        pressing = np.maximum(V, _LEAST_PRESSING)
        ex = unless_zero((self.My + unless_zero(self.Hx * below)) / pressing)
        ey = unless_zero((self.Mx + unless_zero(self.Hy * below)) / pressing)
        return (
            step(ex, "e_x", "eccentricity along x", "m"),
            step(ey, "e_y", "eccentricity along y", "m"),
        )

    def resolved(self, V: Array, *, tilt: float) -> tuple[Array, Array]:
        """V and H as forces normal to a base and along it, in kN.

        A positive tilt, in rad, falls in the direction of H.
        """
        if not tilt:
            return V, self.H
        normal = V * cos(tilt) - unless_zero(self.H * sin(tilt))
        along = np.abs(unless_zero(self.H * cos(tilt)) + np.maximum(V, 0) * sin(tilt))
        return (
            step(normal, f"V_n_{self.subscript}", "force normal to the tilted base", self.unit),
            step(along, f"H_t_{self.subscript}", "force along the tilted base", self.unit),
        )
