"""One straight piece of a pressure diagram, and the resultant of several, with their working.

`name` is the subscript that tells one diagram from the others of a working.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from models.core.working import greatest, is_term, step, subtotalled, tagged, total, unless_zero
from models.core.working.scalars import tan
from models.geotechnics.approaches import LEAST_ANGLE
from models.geotechnics.soils import Soil, SoilLayer

from .coefficients import Coefficients

Law = Callable[[SoilLayer, float], tuple[Coefficients, float]]
"""From a layer and a depth in it, to its coefficients and its cohesion, negative if active."""

_NO_PRESSURE = 1e-9  # kPa
_SUMS = (("P", "kN/m"), ("P_v", "kN/m"), ("M", "kNm/m"), ("M_v", "kNm/m"))
"""The symbol and the unit of each part of a `Thrust`."""


class Piece(NamedTuple):
    """A horizontal pressure in kPa that is linear between two depths in m."""

    top: float
    bottom: float
    upper: float
    lower: float
    slope: float = 0.0
    """The downward part over the horizontal one."""

    @property
    def force(self) -> float:
        """In kN/m."""
        return total((self.upper, self.lower)) * (self.bottom - self.top) / 2

    @property
    def own_moment(self) -> float:
        """About its bottom, in kNm/m."""
        return total((2 * self.upper, self.lower)) * (self.bottom - self.top) ** 2 / 6


class Thrust(NamedTuple):
    """The resultant of a pressure, in kN/m and kNm/m."""

    force: float
    downward: float
    moment: float
    """Of `force` times its height above a depth."""
    downward_moment: float
    """Of `downward` times that height."""

    def plus(self, other: "Thrust") -> "Thrust":
        return Thrust(*map(total, zip(self, other, strict=True)))

    def less(self, other: "Thrust") -> "Thrust":
        return Thrust(*(own - unless_zero(part) for own, part in zip(self, other, strict=True)))


def _of_piece(piece: Piece, *, depth: float, index: str, what: str, clause: str) -> Thrust:
    force = piece.force
    if shown := is_term(force):
        where = f"{what} from {piece.top:.3g} to {piece.bottom:.3g} m deep"
        force = step(force, f"P_{index}", f"horizontal force of {where}", "kN/m", clause=clause)
    moment = piece.own_moment + unless_zero(force * (depth - piece.bottom))
    if shown:
        meaning = f"moment of {where}, about the level {depth:.3g} m deep"
        moment = step(moment, f"M_{index}", meaning, "kNm/m", clause=clause)
    downward, of_downward = unless_zero(force * piece.slope), unless_zero(moment * piece.slope)
    if shown:
        meaning = f"downward force of {where}"
        downward = step(downward, f"P_v_{index}", meaning, "kN/m", clause=clause)
        meaning = f"downward force of {where}, times its height"
        of_downward = step(of_downward, f"M_v_{index}", meaning, "kNm/m", clause=clause)
    return Thrust(force, downward, moment, of_downward)


def resultant(
    pieces: Iterable[Piece], *, depth: float, name: str, what: str, clause: str = ""
) -> Thrust:
    """With moments about a depth in m.

    Args:
        what: Says in words whose pressure it is.
        clause: Of its steps; by default that of the check.
    """
    pressed = [piece for piece in pieces if piece.upper or piece.lower]
    parts = []
    for number, piece in enumerate(pressed, 1):
        index = f"{name}_{number}" if pressed[1:] else name
        parts.append(_of_piece(piece, depth=depth, index=index, what=what, clause=clause))
    columns = zip(*parts, strict=True) if parts else [()] * len(_SUMS)
    return Thrust(
        *(
            subtotalled(column, f"{symbol}_{name}", what, unit)
            for column, (symbol, unit) in zip(columns, _SUMS, strict=True)
        )
    )


def earth_pieces(
    depths: tuple[float, float],
    stresses: tuple[float, float],
    *,
    K: Coefficients,
    c: float,
    surcharge: float = 0.0,
    factor: float = 1.0,
    name: str = "a",
) -> list[Piece]:
    """In one layer, from the effective vertical stress at two depths. Soil never pulls.

    EN 1997-1:2004, C.1. `factor` is on the soil's own part; the surcharge comes with its own.
    """
    top, bottom = depths
    of_cohesion = K.cohesion * c if c else 0.0
    of_surcharge = K.surcharge * surcharge if surcharge else 0.0
    upper, lower = (
        unless_zero(factor * (unless_zero(K.weight * stress) + of_cohesion)) + of_surcharge
        for stress in stresses
    )
    if is_term(upper, lower):
        meaning = "horizontal effective pressure at {:.3g} m deep"
        upper = step(upper, f"p_{name}_top", meaning.format(top), "kPa", clause=K.clause)
        lower = step(lower, f"p_{name}_bot", meaning.format(bottom), "kPa", clause=K.clause)
    slope = tan(K.inclination) if abs(K.inclination) > LEAST_ANGLE else 0.0
    if min(upper, lower) < -_NO_PRESSURE and max(upper, lower) > _NO_PRESSURE:
        zero = top + (bottom - top) * upper / (upper - lower)
        zero = step(zero, f"z_{name}", "depth at which the pressure is zero", "m")
        return [
            Piece(top, zero, max(upper, 0.0), 0.0, slope),
            Piece(zero, bottom, 0.0, max(lower, 0.0), slope),
        ]
    return [Piece(top, bottom, max(upper, 0.0), max(lower, 0.0), slope)]


def with_tag(K: Coefficients, subscript: str, phrase: str) -> Coefficients:
    """Tells the steps of these coefficients from those of others in the same working."""
    if not is_term(K.weight, K.cohesion, K.inclination):
        return K
    keys = ("weight", "surcharge", "cohesion", "inclination")
    return replace(K, **{key: tagged(getattr(K, key), subscript, phrase) for key in keys})


def retained_pieces(
    soil: Soil, height: float, law: Law, surcharge: float = 0.0, *, name: str = "a"
) -> list[Piece]:
    """The effective pressure on a wall that starts at the surface, with still water."""
    strata = soil.strata(0.0, height)
    pieces = []
    for number, (stratum, stresses) in enumerate(zip(strata, soil.stresses(strata), strict=True)):
        K, c = law(stratum.layer, (stratum.top + stratum.bottom) / 2)
        index = name
        if strata[1:] and is_term(stresses[1]):
            index = f"{name}_{number + 1}"
            tag = (str(number + 1), f"from {stratum.top:.3g} m deep")
            K, c = with_tag(K, *tag), tagged(c, *tag)
        depths = (stratum.top, stratum.bottom)
        pieces += earth_pieces(depths, stresses, K=K, c=c, surcharge=surcharge, name=index)
    return pieces


def water_pieces(soil: Soil, height: float, *, slope: float = 0.0) -> list[Piece]:
    """Of still water, from the surface down to a depth in m."""
    if soil.water >= height:
        return []
    top = max(soil.water, 0.0)
    upper, lower = (soil.pore_pressure_at(depth) for depth in (top, height))
    upper = step(upper, "u_top", "water pressure at the surface", "kPa")
    lower = step(lower, "u_bot", f"water pressure at {height:.3g} m deep", "kPa")
    return [Piece(top, height, upper, lower, slope)]


def crack_pieces(soil: Soil, active: Iterable[Piece], *, slope: float = 0.0) -> Iterator[Piece]:
    """What water adds to the pore pressure once it fills the tension cracks.

    EN 1997-1:2004, 9.6(5). A crack is a stretch on which the active pressure is zero, and it is
    full up to its own top.
    """
    top = None
    for piece in active:
        if max(piece.upper, piece.lower) > _NO_PRESSURE:
            top = None
            continue
        top = piece.top if top is None else top
        upper, lower = (
            unless_zero(greatest(soil.gamma_water * (z - top) - soil.pore_pressure_at(z), 0.0))
            for z in (piece.top, piece.bottom)
        )
        yield Piece(piece.top, piece.bottom, upper, lower, slope)
