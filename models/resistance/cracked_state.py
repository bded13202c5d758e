"""The working of a cracked section whose strains have been solved.

It takes the neutral axis as it was found, shows that the forces balance, and gives the stresses
from the moment about that axis and the second moment of area of the cracked section.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..core.tables import Array
from ..core.units import MPA
from ..core.working import SHOWN, agrees, settled, step, total
from .widths import widths

_SOLVER = "the equilibrium of the cracked section"
_FURTHEST_AXIS = 100  # Of the depth. Beyond it the section is a tie under an even strain.
_step = partial(step, clause="EN 1992-1-1 7.1(2)")


class SteelLayer(NamedTuple):
    """Bonded steel, as terms in m. `I` is about its own centroid."""

    area: Any
    z: Any
    modular_ratio: Any
    I: Any = 0.0

    @staticmethod
    def of_bars(
        face: str, *, areas: Array, heights: Array, modular_ratio: float, tag: str = ""
    ) -> "SteelLayer":
        """Several layers as one. `tag` tells them from others at the same face."""

        def given(value: float, stem: str, meaning: str, unit: str) -> float:
            symbol = "_".join(filter(None, (stem, face[:3], tag)))
            meaning = f"{meaning} of the {face} bars"
            return SHOWN.given(value, symbol, meaning, unit, source="the layout of the bars")

        z = np.average(heights, weights=areas)
        I = (areas * (heights - z) ** 2).sum()
        return SteelLayer(
            area=given(areas.sum(), "A_s", "area", "m²"),
            z=given(z, "z_s", "height of the centroid", "m"),
            modular_ratio=modular_ratio,
            I=given(I, "I_s", "own second moment of area of the layers", "m⁴"),
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class CrackedState:
    """Heights are in m above the soffit, and compression is positive.

    Attributes:
        faces: The solved stress of the soffit and of the top in MPa: E times their strain.
        M: In kNm, sagging positive.
        compressions: Each force on the section in kN, with its height. The tendons are among
            them, with their force at zero strain of the concrete.
        after: Terms to list first.
    """

    shape: BaseGeometry
    height: Any
    faces: tuple[float, float]
    M: Any
    compressions: Sequence[tuple[Any, Any]]
    steel: Sequence[SteelLayer]
    after: Sequence[object] = ()

    def stress(self, z: Any) -> Any:
        """In MPa at a height. Below zero it is E times the strain."""
        origin, at_origin, gradient = self._plane
        return at_origin + gradient * (z - origin)

    @cached_property
    def _plane(self) -> tuple[Any, Any, Any]:
        """A height, the stress there, and the gradient of the stress."""
        (bottom, top), h = self.faces, float(self.height)
        found = (top - bottom) / h
        inputs = [
            *self.after,
            self.M,
            *(term for pair in self.compressions for term in pair if pair[0]),
        ]
        inputs += [term for layer in self.steel for term in layer if term]
        given = partial(SHOWN.given, source=_SOLVER, after=inputs)
        named = ("k_sigma", "gradient of the stress over the height", "MPa/m")
        if abs(bottom) < _FURTHEST_AXIS * abs(top - bottom):
            axis = given(-bottom / found, "z_n", "height of the neutral axis", "m")
            gradient, balance = self._about(axis)
            if agrees(gradient, found):
                return axis, 0.0, _step(settled(gradient, found), *named, after=balance)
        return (
            0.0,
            given(bottom, "sigma_0", "E_cm times the soffit's shortening", "MPa"),
            given(found, *named),
        )

    def _compressed_zone(self, axis: float) -> tuple[Any, Any, Any] | None:
        """Its area, the height of its centroid, and its second moment about that."""
        section = widths(self.shape, from_top=False)
        level = min(max(float(axis), 0), section.height)
        ends = (level, section.height) if self.faces[1] > self.faces[0] else (0, level)
        A, S, I = np.diff(section.above(np.array(ends)))[:, 0]
        if A <= 0:
            return None
        given = partial(SHOWN.given, source="the section's shape, cut at that axis", after=[axis])
        return (
            given(A, "A_cc", "area of the compressed concrete", "m²"),
            given(S / A, "z_cc", "height of its centroid", "m"),
            given(I - S**2 / A, "I_cc", "its second moment of area about that", "m⁴"),
        )

    def _about(self, axis: float) -> tuple[Any, list[Any]]:
        """The gradient of the stress for this neutral axis, and the forces that must balance."""
        M = self.M + total(N * (z - axis) for N, z in self.compressions if N)
        M = _step(M, "M_n", "moment of all forces about the neutral axis", "kNm", after=[axis])
        of_steel = total(
            layer.modular_ratio * total([layer.I, layer.area * (layer.z - axis) ** 2])
            for layer in self.steel
        )
        I = _step(of_steel, "I_n_s", "steel's transformed second moment about that axis", "m⁴")
        if zone := self._compressed_zone(axis):
            A_cc, z_cc, I_cc = zone
            I = A_cc * (z_cc - axis) ** 2 + I_cc + I
        I = _step(I, "I_cr", "second moment of area of the cracked section", "m⁴")
        S_steel = total(layer.modular_ratio * layer.area * (layer.z - axis) for layer in self.steel)
        F_steel = _step(-M / I * S_steel, "F_s", "tension that the strains add to the steel", "kN")
        balance = []
        if zone:
            F_concrete = M / I * A_cc * (z_cc - axis)
            balance.append(_step(F_concrete, "F_c", "compression of the concrete", "kN"))
            needed = total([*(N for N, _ in self.compressions), F_steel])
            meaning = "force that it balances, which confirms the neutral axis"
            balance.append(_step(needed, "F_bal", meaning, "kN"))
        return M / I / MPA, [*balance, F_steel]
