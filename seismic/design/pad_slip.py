"""Bearings that friction alone holds in place: whether they slip, and how far they then move."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from models.core.checks import Check
from models.core.directions import DIRECTIONS, letter_of
from models.core.tables import Array
from models.core.working import EVERYWHERE, Compare, Place, Sides, greatest, magnitude, step, times
from models.structure.bridge import Bridge

from ..linear.combination import with_leading
from ..linear.effects import Earthquake, Effect
from ..linear.excitation import q_used
from ..linear.model import SeismicModel
from ..linear.response import SpectrumResponse
from .slow import Slow

_CLAUSE = "EN 1998-2 6.6.2, EN 1337-3 5.3.3.6"
_LOAD = Effect("R", "load on the bearings", "kN")


@dataclass(frozen=True)
class PadSlip:
    """The shear in the unanchored bearings of a support against their friction, in kN.

    `seismic` grows with the ground acceleration, and `fixed` does not.
    """

    support: int
    name: str
    direction: str
    """Of the earthquake that leads."""
    seismic: float
    fixed: float
    capacity: float
    """μ·N, with the least N that goes with the shear."""
    slow: float
    """The movement along the bridge from creep, shrinkage and temperature, in m."""

    @property
    def total(self) -> float:
        return self.seismic + self.fixed

    def as_check(self, case: str, sides: Compare) -> Check:
        """`sides` gives the working of `total` and `capacity`."""
        slips = self.total > self.capacity
        return Check.of(
            sides,
            part=self.name,
            check="pad slip",
            case=case,
            clause=_CLAUSE,
            unit="kN",
            reason="Friction does not hold the bearings. Anchor them." if slips else None,
        )


def unanchored_stiffness(bridge: Bridge) -> Array:
    """In kN/m by support and direction, and zero where no spring is held by friction alone."""
    return np.array(
        [
            [
                support.bearings.stiffness(direction)
                if support.bearings.is_unanchored(direction)
                else 0.0
                for direction in DIRECTIONS
            ]
            for support in bridge.lines
        ]
    )


@dataclass(frozen=True, eq=False)
class Friction:
    """The unanchored bearings of a bridge in one response. `i` is the index of a support, and
    `leading` the direction of the earthquake that leads."""

    model: SeismicModel
    response: SpectrumResponse

    @cached_property
    def stiffness(self) -> Array:
        return unanchored_stiffness(self.response.bridge)

    def _named(self, value: float, symbol: str, meaning: str, unit: str = "", **more: Any) -> float:
        """A step that differs between the bounds of the bearings."""
        symbol += self.response.excitation.subscript
        return step(value, symbol, meaning, unit, **({"clause": _CLAUSE} | more))

    def _given(self, at: Place, value: float, symbol: str, *label: str, source: str) -> float:
        excitation = self.response.excitation
        symbol, source = symbol + excitation.subscript, source + excitation.bearings
        return at.given(float(value), symbol, *label, source=source)

    def _movement(self, at: Place, i: int, leading: str, axis: int, key: str = "travel") -> float:
        """In m: the travel of the bearings, or with the key "top_d" that of the support."""
        direction = DIRECTIONS[axis]
        symbol, noun = ("d_b", "bearings") if key == "travel" else ("d_top", "support's top")
        meaning = f"{direction} displacement of the {noun}"
        effect = Effect(f"{symbol}_{letter_of(direction)}", meaning, "m")
        earthquake = Earthquake([self.response], leading, combined=True)
        return earthquake.effect(at, key, (i, axis), effect)

    def _shear(self, at: Place, i: int, leading: str, axis: int, slow: float = 0.0) -> float:
        """In kN, if the bearings were not to slip."""
        if not self.stiffness[i, axis]:
            return 0.0
        direction, source = DIRECTIONS[axis], f"supports.{self.model.bridge.names[i]}.bearings"
        letter, meaning = letter_of(direction), f"{direction} stiffness of the bearings"
        K = self._given(at, self.stiffness[i, axis], f"K_{letter}", meaning, "kN/m", source=source)
        shear = times(K, self._movement(at, i, leading, axis) + slow)
        return self._named(shear, f"H_{letter}", f"{direction} elastic shear", "kN")

    def shear(self, at: Place, i: int, leading: str, slow: float = 0.0) -> float:
        """The resultant in kN, with that of a `slow` movement in m along the bridge."""
        shear = magnitude(self._shear(at, i, leading, 0, slow), self._shear(at, i, leading, 1))
        return self._named(shear, "H_Ed", "resultant shear in the bearings", "kN")

    def grip(self, at: Place, i: int, leading: str) -> float:
        """μ·N in kN. Bearings stay elastic, so q does not reduce the swing of N."""
        swings = {
            direction: times(
                q_used(at, self.model.seismic, direction),
                Earthquake([self.response], direction).effect(at, "bearings", (i, 2), _LOAD),
            )
            for direction in self.response.peaks
        }
        permanent = _LOAD.permanent(at, self.response.gravity["bearings"][i, 2])
        N = greatest(permanent - with_leading(swings, leading), 0.0)
        N = self._named(N, "R_min", "least load on the bearings", "kN")
        support = self.response.bridge.lines[i]
        source = f"supports.{support.name}.bearings.friction"
        # This friction is a resistance, which the bounds do not scale.
        mu = at.given(support.bearings.friction, "mu", "friction coefficient", source=source)
        return self._named(mu * N, "H_Rd", "friction that holds the bearings", "kN")

    def _shed(self, at: Place, i: int, leading: str) -> float:
        """The fraction of the elastic shear that friction cannot hold."""
        if not self.stiffness[i].any():
            return 0.0
        shear, grip = self.shear(at, i, leading), self.grip(at, i, leading)
        if shear <= grip:
            return 0.0
        return self._named(1 - grip / shear, "r_slip", "fraction of the shear that slip sheds")

    @cached_property
    def _strength_ratios(self) -> dict[str, Array]:
        """1/qu along and across the bridge, by the direction that leads."""
        ratios: dict[str, Array] = {}
        is_unanchored = self.stiffness > 0
        q = np.array([self.model.q(direction) for direction in DIRECTIONS])
        for leading in DIRECTIONS:
            earthquake = Earthquake([self.response], leading, combined=True)
            (travel,), (forces,) = (earthquake.peaks(key) for key in ("travel", "bearings"))
            shear = self.stiffness * travel[:, :2]
            shed = [self._shed(EVERYWHERE, i, leading) for i in range(len(shear))]
            elastic = np.where(is_unanchored, shear, q * forces[:, :2]).sum(axis=0)
            ratios[leading] = np.maximum(1 - shed @ shear / np.maximum(elastic, 1e-30), 1e-9)
        return ratios

    def _growth(self, at: Place, leading: str, axis: int) -> float:
        """Slip makes the bridge a system that yields, which below TC moves further than an elastic
        one: EN 1998-1:2004, Eq. (B.10)."""
        if (ratio := self._strength_ratios[leading][axis]) == 1:
            return 1.0
        direction, TC = DIRECTIONS[axis], at.inputs(self.model.seismic).TC
        letter, period = letter_of(direction), _period(self.model, self.response, axis)
        if period >= TC:
            return 1.0
        excitation, source = self.response.excitation, "modal analysis with the nominal bearings"
        if excitation.bound > 1:
            source += f", divided by √{excitation.bound:g} for their upper bound"
        symbol, meaning = f"T_{letter}_el{excitation.subscript}", f"{direction} period before slip"
        T = at.given(period, symbol, meaning, "s", source=source)
        meaning = f"{direction} force that the bearings hold, over the elastic one"
        r = self._given(at, ratio, f"r_{letter}", meaning, source="sum over all supports")
        meaning = f"factor for slip on the {direction} displacement"
        return self._named(r + (1 - r) * TC / T, f"k_{letter}", meaning, clause="EN 1998-1 (B.10)")

    def travel(self, at: Place, i: int, leading: str, axis: int) -> float:
        """The movement of the deck over a support in m, along (0) or across (1): rubber and slip.

        A support whose bearings slip follows the deck no further.
        """
        travel = self._movement(at, i, leading, axis)
        if not self.stiffness.any():
            return travel
        shed = self._shed(at, i, leading) if self.stiffness[i, axis] else 0.0
        growth = self._growth(at, leading, axis)
        if not shed and growth == 1:
            return travel
        travel += times(shed, self._movement(at, i, leading, axis, "top_d"))
        direction = DIRECTIONS[axis]
        symbol, meaning = f"d_s_{letter_of(direction)}", f"{direction} travel, with slip"
        return self._named(times(growth, travel), symbol, meaning, "m")

    def slip(self, i: int, leading: str, slow: Slow) -> tuple[PadSlip, Check]:
        def sides(at: Place) -> Sides:
            return Sides(self.shear(at, i, leading, slow.of(at, i)), self.grip(at, i, leading))

        total, grip, *_ = sides(EVERYWHERE)
        seismic = float(self.shear(EVERYWHERE, i, leading))
        slip = PadSlip(
            support=i,
            name=self.model.bridge.names[i],
            direction=leading,
            seismic=seismic,
            fixed=float(total) - seismic,
            capacity=float(grip),
            slow=slow.of(EVERYWHERE, i),
        )
        return slip, slip.as_check(leading, sides)


def pad_slips(frictions: Sequence[Friction], slow: Slow) -> list[tuple[PadSlip, Check]]:
    """H ≤ μ·N at each support with unanchored bearings, in the worst response and direction.

    H is the resultant of the elastic shears along and across, with that of the `slow` movement.
    """

    def rank(found: tuple[PadSlip, Check]) -> tuple[int, float]:
        slip, _ = found
        return slip.support, round(slip.total / max(slip.capacity, 1e-9), 9)

    slips = [
        friction.slip(i, leading, slow)
        for friction in frictions
        for leading in friction.response.peaks
        for i in np.flatnonzero(friction.stiffness.any(axis=1)).tolist()
    ]
    return list({slip.support: (slip, check) for slip, check in sorted(slips, key=rank)}.values())


def _period(model: SeismicModel, response: SpectrumResponse, axis: int) -> float:
    """The main period in s. A stiffer bound shortens it as if all flexibility were the pads'."""
    direction = DIRECTIONS[axis]
    T = float(model.modes.period[model.modes.dominant(direction)[0]])
    nominal, bounded = (
        unanchored_stiffness(b)[:, axis].sum() for b in (model.bridge, response.bridge)
    )
    return T * float(np.sqrt(nominal / bounded)) if bounded > nominal else T
