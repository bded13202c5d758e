"""The pressures on an embedded wall down to one toe, and their sums. Depths are in m."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from loads.earth.pieces import Piece
from loads.earth.pressure import Pressure
from loads.earth.quake import dynamic_water, westergaard
from models.core.working import is_term, step, subtotalled, tagged, unless_zero

_CLAUSE = "EN 1997-1 9.7.4"


class Wave(NamedTuple):
    """Water between two depths, which an earthquake throws towards the pit."""

    kh: float
    gamma_water: float
    top: float
    bottom: float
    tag: tuple[str, str]
    """Its subscript and its name in a working."""


class Sums(NamedTuple):
    """In kN/m and kNm/m, of what pushes the wall into the pit and of what resists."""

    thrust: float
    resistance: float
    overturning: float
    restoring: float


class _Pivot(NamedTuple):
    """What a wall turns about. A cantilever falls over its toe; an anchored wall kicks out."""

    depth: float
    is_anchor: bool

    def moment(self, *, force: float, bottom: float, own_moment: float) -> float:
        """From the moment of a force about the level `bottom`. Positive if it turns the wall."""
        if self.is_anchor:
            return unless_zero(force * (bottom - self.depth)) - own_moment
        return own_moment + unless_zero(force * (self.depth - bottom))

    @property
    def meaning(self) -> str:
        return f"its moment about the {'anchor' if self.is_anchor else 'point of rotation'}"


def _of_pieces(
    pieces: Sequence[Piece], pivot: _Pivot, letter: str, what: str
) -> Iterator[tuple[float, float]]:
    """The force and the moment of each that presses."""
    for number, piece in enumerate((p for p in pieces if p.upper or p.lower), 1):
        force = piece.force
        if shown := is_term(force):
            meaning = f"{what} from {piece.top:.3g} to {piece.bottom:.3g} m deep"
            force = step(force, f"F_{letter}_{number}", meaning, "kN/m", clause=_CLAUSE)
        moment = pivot.moment(force=force, bottom=piece.bottom, own_moment=piece.own_moment)
        if shown:
            moment = step(moment, f"M_{letter}_{number}", pivot.meaning, "kNm/m", clause=_CLAUSE)
        yield force, moment


def _of_wave(wave: Wave, pivot: _Pivot) -> tuple[float, float]:
    force, lever = westergaard(wave.kh, wave.gamma_water, wave.bottom - wave.top)
    force = tagged(force, *wave.tag)
    moment = pivot.moment(force=force, bottom=wave.bottom, own_moment=force * lever)
    return force, step(moment, f"M_wd_{wave.tag[0]}", pivot.meaning, "kNm/m", clause=_CLAUSE)


@dataclass(frozen=True, eq=False, kw_only=True)
class Loads:
    """Design pressures. All but the passive one act towards the pit."""

    active: Sequence[Piece]
    passive: Sequence[Piece]
    water: Sequence[Piece]
    """The net pressure."""
    cracks: Sequence[Piece]
    """Of the water in them."""
    gradient: float
    """The hydraulic one in front."""
    cracked: Sequence[float] = ()
    """What decides that a stratum has no active pressure, for a working."""
    inertia: Sequence[Piece] = ()
    waves: Sequence[Wave] = ()
    slides: bool = False
    """Whether the ground itself slides in the earthquake."""

    def sums(self, *, toe: float, anchor: float | None) -> Sums:
        """With moments about the anchor, or about the toe if there is none."""
        pivot = _Pivot(toe, False) if anchor is None else _Pivot(anchor, True)
        pushing = [
            *_of_pieces(self.active, pivot, "a", "active thrust"),
            *_of_pieces(self.water, pivot, "w", "net water thrust"),
            *_of_pieces(self.cracks, pivot, "c", "thrust of water in the crack"),
            *_of_pieces(self.inertia, pivot, "E", "seismic thrust"),
            *(_of_wave(wave, pivot) for wave in self.waves),
        ]
        resisting = list(_of_pieces(self.passive, pivot, "p", "passive resistance"))

        first = (toe, anchor, *self.cracked)

        def summed(parts: Iterator[float], *name: str) -> float:
            return step(subtotalled(parts, *name), *name, clause=_CLAUSE, after=first)

        return Sums(
            summed((F for F, _ in pushing), "F_dst", "thrust towards the pit", "kN/m"),
            summed((F for F, _ in resisting), "F_stb", "passive resistance", "kN/m"),
            summed((M for _, M in pushing), "M_dst", "overturning moment", "kNm/m"),
            summed((M for _, M in resisting), "M_stb", "restoring moment", "kNm/m"),
        )

    @property
    def shaking(self) -> list[Pressure]:
        """All that an earthquake adds."""
        waves = [dynamic_water(w.kh, w.gamma_water, w.top, w.bottom)[0] for w in self.waves]
        return [Pressure.of(self.inertia), *waves] if self.inertia else []
