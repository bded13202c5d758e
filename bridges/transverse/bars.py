"""The transverse bars that the walls of a box need. EN 1992-1-1:2004, 6.1 and 9.2.1.1."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.checks import Check, Comparison
from models.core.tables import Array, Table
from models.core.units import CM2
from models.core.working import EVERYWHERE, Place, Sides, renamed, step
from models.materials import Concrete, Steel
from models.resistance import bending
from models.resistance.compressed_zone import compressed_zone
from models.resistance.widths import Widths, widths
from models.sections.shapes import box

from .combination import TransverseEffects

_FACES = {"positive": ("max", 1), "negative": ("min", -1)}
"""By the moment that stretches it: the extreme that a face is designed for, and its sign."""
_NO_STEEL = bending.Layers(*np.zeros((5, 0, 1)))
_LEAST_DEPTH = 0.51  # Of the thickness: the bars stay in the half of their own face.
_CLAUSE = "EN 1992-1-1 6.1"


def _strip(thickness: float) -> Widths:
    return widths(box((1, float(thickness))), True)


@dataclass(frozen=True, eq=False, kw_only=True)
class WallBars:
    """At each point of `table`, which has the thicknesses and the design forces."""

    table: Table
    effects: TransverseEffects
    bar_depth: float
    concrete: Concrete
    steel: Steel
    code: Eurocode

    def _depths(self, at: Place) -> tuple[Any, Any]:
        """The thickness and the effective depth, in m."""
        h = np.round(self.table["thickness"], 3)
        h = at.given(h, "h", "thickness of the wall, to the millimetre", "m", source="the section")
        meaning = "from a face to the middle of its bars"
        d_1 = at.given(self.bar_depth, "d_1", meaning, "m", source="transverse.bar_depth")
        d = np.maximum(h - d_1, _LEAST_DEPTH * h)
        return h, step(d, "d", "effective depth", "m", clause=_CLAUSE)

    def columns(self) -> dict[str, Array]:
        """In m²/m, at the face that a positive moment stretches and at the other; and the least."""
        concrete, steel, code = self.concrete, self.steel, self.code
        thickness, d = self._depths(EVERYWHERE)
        columns = {}
        for face, (extreme, sign) in _FACES.items():
            N, M = self.table[f"N_at_{extreme}_ULS"], sign * self.table[f"M_{extreme}_ULS"]
            areas = [
                bending.required_bars(
                    widths=_strip(h),
                    concrete=concrete,
                    fcd=code.fcd(concrete),
                    layers=_NO_STEEL,
                    forces=(N[[i]], M[[i]]),
                    axis=h / 2,
                    d=d[i],
                    steel=(steel, code.fyd(steel)),
                )
                for i, h in enumerate(thickness)
            ]
            columns[f"bars_{face}"] = np.concatenate(areas)
        return columns | {"bars_minimum": code.minimum_bar_ratio(concrete, steel) * d}

    def check(self, columns: dict[str, Array], *, part: str) -> Check:
        """That the bars of the `columns` yield, and are no more than a wall may hold."""
        table = self.table
        by_face = np.nan_to_num([columns[f"bars_{face}"] for face in _FACES], nan=np.inf)
        needed = by_face.max(axis=0)

        def most_bars(at: Place) -> Sides:
            area = at.derived(needed, lambda: self._term(at, int(by_face[:, at.row].argmax())))
            t = at.given(
                table["thickness"], "t", "thickness of the wall", "m", source="the section"
            )
            most = CM2 * at.inputs(self.code).rho_max * t
            none = at.given(
                0.0,
                "a_s_max",
                "most bars: none would yield",
                "cm²/m",
                source="the moment about the bars, which is above the greatest at which they yield",
            )
            nominal = "nominal demand: the whole wall as steel"
            whole = step(CM2 * t, "a_s_nom", nominal, "cm²/m", after=[area])
            required = step(CM2 * area, "a_s_req", "bars that are required", "cm²/m")
            return Sides(
                demand=np.where(at.pick(needed) < t, required, whole),
                capacity=np.where(
                    at.pick(np.isfinite(needed)), step(most, "a_s_max", "most bars", "cm²/m"), none
                ),
            )

        return Comparison(most_bars).worst(
            lambda i: (
                f"ULS, {table['wall'][i]} at y = {table['y'][i]:.2f} m, z = {table['z'][i]:.2f} m"
            ),
            reason=lambda i: (
                None if np.isfinite(needed[i]) else "The wall is too thin for its bars to yield."
            ),
            part=part,
            check="most transverse bars",
            clause="EN 1992-1-1 9.2.1.1(3)",
            unit="cm²/m",
        )

    def _term(self, at: Place, face: int) -> Any:
        """The bars in m²/m at one face of one point; or, if they would not yield, the reason."""
        _, sign = list(_FACES.values())[face]
        code, concrete = at.inputs(self.code), at.inputs(self.concrete)
        steel = at.inputs(self.steel)
        fcd, fyd = code.fcd(concrete), code.fyd(steel)
        h, d = self._depths(at)
        forces: tuple[Any, Any] = self.effects.terms(at.row, sign)
        M, N = forces
        about_bars = bending.moment_about_bars(M=sign * M, N=N, d=d, axis=h / 2)
        about_bars = renamed(about_bars, "m_Eds", "design moment about the bars", "kNm/m")
        deepest = bending.balanced_depth(d=d, concrete=concrete, steel=steel, fyd=fyd)
        (x,), (too_deep,) = bending.axis_for_moment(
            _strip(h),
            self.concrete,
            float(fcd),
            _NO_STEEL,
            about_bars=np.array([float(about_bars)]),
            d=np.array([float(d)]),
            deepest=np.array([float(deepest)]),
        )
        source = "solved, so that the concrete resists the moment about the bars"
        x = at.given(x, "x_u", "depth of the neutral axis", "m", source=source, after=[deepest])
        depth: Any = deepest if too_deep else x
        zone = compressed_zone(widths=_strip(h), concrete=concrete, fcd=fcd, x=depth, per="/m")
        meaning = "moment of the concrete about the bars"
        resisted = zone.force * (d - zone.depth)
        resisted = step(resisted, "m_cs", meaning, "kNm/m", clause=_CLAUSE, after=[about_bars])
        if too_deep:
            return renamed(resisted, "m_lim", "greatest moment about the bars at which they yield")
        return bending.bars_for(
            push=zone.force if about_bars > 0 else 0.0,
            N=N,
            about_bars=about_bars,
            d=d,
            height=h,
            fyd=fyd,
            per="/m",
            after=[resisted] if about_bars > 0 else [about_bars],
        )
