"""From the forces at the foot of a support to the loads on the underside of a ground work."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from loads.earth.actions import Alternatives
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, is_term, step, unless_one, unless_zero

from .foot_forces import FootForces

_MEASURES = ("height", "offset", "length", "shaken", "shaken_across", "not_relied_on")
_OF_THE_WORK = "the dimensions of the work"
_OF_CAP = (
    "response spectrum analysis: what the piles or springs carry beyond the force above the cap"
)


def _inertia(at: Place, axis: str, *, with_ground: Any, in_model: Array) -> Any:
    """In kN, of a footing or a cap. It moves with the ground, or more on its springs or piles."""
    symbol = "V" if axis == "z" else f"H_{axis}"
    meaning = f"inertia of the foundation along {axis}"
    swaying = at.given(in_model, f"{symbol}_cap", meaning, "kN", source=_OF_CAP)
    inertia = np.where(np.abs(with_ground) >= np.abs(swaying), with_ground, swaying)
    return step(unless_zero(inertia), f"{symbol}_E", meaning, "kN")


class ShakenWeight(NamedTuple):
    """A weight that moves with the ground in an earthquake."""

    weight: float
    """In kN."""
    height: float
    """Of its centre above the underside, in m."""

    def named(self, name: Callable[..., float], subscript: str, whose: str) -> "ShakenWeight":
        """As steps, by `step` or by `Place.given`."""
        return ShakenWeight(
            name(self.weight, f"W_{subscript}", f"seismic weight of the {whose}", "kN"),
            name(
                self.height, f"h_{subscript}", f"centroid of the {whose}, above the underside", "m"
            ),
        )


@dataclass(frozen=True, kw_only=True)
class Seat:
    """Where the foot of a support stands on a ground work, and what that work adds to its loads."""

    height: float = 0.0
    """Above the underside, in m."""
    offset: float = 0.0
    """From the centre of the underside, along the work's x, in m."""
    sense: int = 1
    """Of the work's x: 1 along the bridge, and −1 against it."""
    length: float = 1.0
    """In m: the length that the loads are spread over, for a work that takes them per metre."""
    shaken: ShakenWeight | None = None
    """That of the footing or the cap."""
    shaken_across: ShakenWeight | None = None
    """That of a wall, which has its inertia along the bridge among its own loads."""
    not_relied_on: float = 0.0
    """A weight in kN that is taken off the least loads."""
    working: Callable[[Place], "Seat"] | None = field(default=None, repr=False)
    """Makes it again from the keys of its work, as terms."""

    def _given(self, at: Place) -> "Seat":
        seat = self
        if self.working:  # What has been replaced since has no formula.
            terms = self.working(at)
            same = (key for key in _MEASURES if getattr(terms, key) == getattr(self, key))
            seat = replace(self, **{key: getattr(terms, key) for key in same})

        name = partial(at.step_or_given, source=_OF_THE_WORK)
        height = seat.height
        if not is_term(height):
            height = name(height, "h_b", "height of the support's foot above the underside", "m")
        length = seat.length if is_term(seat.length) else name(seat.length, "L", "length", "m")
        offset = name(seat.offset, "x_b", "distance of the support from the centre", "m")
        displaced = name(seat.not_relied_on, "W_pier", "fill in the place of the pier", "kN")
        return replace(
            self,
            height=unless_zero(height),
            offset=unless_zero(offset),
            length=unless_one(length),
            not_relied_on=unless_zero(displaced),
            shaken=seat.shaken and seat.shaken.named(name, "E", "foundation"),
            shaken_across=seat.shaken_across and seat.shaken_across.named(name, "E_y", "wall"),
        )

    def loads(self, at_foot: FootForces) -> Alternatives:
        """About the centre of the underside."""
        added = self._added(EVERYWHERE, at_foot)
        return Alternatives(
            names=at_foot.names,
            design=self._about_underside(list(at_foot.design.T), added),
            unfactored=self._about_underside(list(at_foot.characteristic.T), added),
            working=partial(self._written, at_foot),
        )

    def _written(self, at_foot: FootForces, at: Place, row: int, factored: bool) -> dict[str, Any]:
        seat, place = self._given(at), Place((row,))
        forces = at_foot.written(row, factored=factored)
        return seat._about_underside(forces, seat._added(place, at_foot))

    def _added(self, at: Place, at_foot: FootForces) -> dict[str, Any]:
        """What the work's own weights add about its underside, by row."""
        added: dict[str, Any] = dict.fromkeys(("Hx", "Hy", "Mx", "My"), 0.0)
        added["V"] = unless_zero(-self.not_relied_on * at.pick(at_foot.least))
        if at_foot.ground is None or at_foot.cap is None:
            return added
        working = at_foot.ground_working if at.shown else None
        x, y, z = working(at.row) if working else at_foot.ground.T
        if self.shaken:
            weight, height = self.shaken
            Hx, Hy, V = (
                _inertia(at, axis, with_ground=weight * ground, in_model=cap)
                for axis, ground, cap in zip("xyz", (x, y, z), at_foot.cap.T, strict=True)
            )
            added["V"] = added["V"] + V
            added["Hx"], added["My"] = Hx, unless_zero(Hx * height)
            added["Hy"], added["Mx"] = Hy, unless_zero(Hy * height)
        if self.shaken_across:
            across = unless_zero(self.shaken_across.weight * y)
            added["Hy"] = added["Hy"] + across
            added["Mx"] = added["Mx"] + unless_zero(across * self.shaken_across.height)
        return added

    def _about_underside(self, at_foot: Sequence[Any], added: dict[str, Any]) -> dict[str, Any]:
        V, Hx, Hy, Mx, My, Mz = (unless_zero(force / self.length) for force in at_foot)
        return {
            "V": V + added["V"],
            "Hx": self.sense * (Hx + added["Hx"]),
            "Hy": Hy + added["Hy"],
            "Mx": Mx + unless_zero(self.height * Hy) + added["Mx"],
            "My": self.sense * (My + unless_zero(self.height * Hx) + added["My"]),
            "Mz": self.sense * Mz,
            "Vx": self.offset * V,
        }
