"""The state of a section at its resistance to N and two moments, from which M_Rd is verified."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..codes.eurocode import Eurocode
from ..core.directions import Direction, axis_of
from ..core.tables import Array
from ..core.units import MPA
from ..core.working import Place, step
from ..sections.section import Section
from .ultimate_planes import UltimatePlanes

_CLAUSE = "EN 1992-1-1 6.1"
_PARTS = {"c": "compressed concrete", "sc": "bars in compression", "st": "bars in tension"}
_SOLVED = "strain compatibility"
_ROUND_OFF = 1e-9  # m


@dataclass(frozen=True, eq=False, kw_only=True)
class UltimateState:
    """In kN and m, with compression positive. Rows are of the concrete, the bars in compression
    and those in tension. y and z are measured from the gross centroid."""

    section: Section
    code: Eurocode
    anchored: float
    normal: Array
    """The (y, z) of the direction from the neutral axis to the compressed edge."""
    x: float
    """The depth of the neutral axis."""
    strains: Array
    """Of the compressed edge, and of the bar that is furthest from it."""
    areas: Array
    forces: Array
    moments: Array
    """ΣF·y and ΣF·z of each row."""

    @staticmethod
    def on_plane(
        section: Section, code: Eurocode, *, anchored: float, depths: Array, plane: int
    ) -> "UltimateState":
        """Of one of the `UltimatePlanes`, whose neutral axes lie at these depths."""
        planes = UltimatePlanes(section, code, count=len(depths), anchored=anchored)
        stresses = planes.stresses(depths)
        bars = np.maximum(stresses.bars, 0), np.minimum(stresses.bars, 0)
        areas = [stresses.compressed_area, *((F != 0) @ planes.areas for F in bars)]
        forces = [stresses.concrete, *(F.sum(axis=1) for F in bars)]
        moments = [planes.concrete_moments(stresses), *map(planes.bar_moments, bars)]
        x, deepest_bar = depths[plane], planes.top[plane] - planes.u_bars[plane].min()
        return UltimateState(
            section=section,
            code=code,
            anchored=anchored,
            normal=planes.normal[plane],
            x=x,
            strains=planes.curvature(depths)[plane] * np.array([x, x - deepest_bar]),
            areas=np.array(areas)[:, plane],
            forces=MPA * np.array(forces)[:, plane],
            moments=np.array(moments)[..., plane],
        )

    @staticmethod
    def between(states: Sequence["UltimateState"], weights: Sequence[float]) -> "UltimateState":
        """The weighted mean of states of one section. Its forces give the mean N and moments."""
        means: dict[str, Any] = {
            key: np.average([getattr(state, key) for state in states], axis=0, weights=weights)
            for key in ("normal", "x", "strains", "areas", "forces", "moments")
        }
        first = states[0]
        return UltimateState(
            section=first.section, code=first.code, anchored=first.anchored, **means
        )

    def _plane(self, at: Place, after: Iterable[object], *, inclined: bool) -> list[float]:
        given = partial(at.given, source=_SOLVED)
        x = given(
            self.x,
            "x",
            "depth of the neutral axis at failure",
            "m",
            source=f"{_SOLVED} of {self.section.label} under that axial force, with the "
            "parabola-rectangle diagram and flat-topped steel; interpolated between solved planes",
            after=[*after, *section_inputs(at, self.section, self.code, self.anchored)],
        )
        angle = np.degrees(np.arctan2(self.normal[1], self.normal[0]))
        towards = "angle of the normal to the neutral axis, from the section's y towards z"
        edge, bar = 1000 * self.strains
        return [
            x,
            *([given(angle, "theta_n", towards, "°")] if inclined else []),
            given(edge, "epsilon_c", "strain of the compressed edge", "‰"),
            given(bar, "epsilon_s", "strain of the furthest bar, compression positive", "‰"),
        ]

    def _force(self, at: Place, row: int, *, from_stress: bool) -> float:
        name, part = list(_PARTS.items())[row]
        F, A = self.forces[row], self.areas[row]
        if not from_stress:
            return _solved(at, F, f"F_{name}", f"force of the {part}", "kN")
        area = _solved(at, A, f"A_{'cc' if name == 'c' else name}", f"area of the {part}", "m²")
        stress = _solved(at, F / A / MPA, f"sigma_{name}", f"mean stress of the {part}", "MPa")
        return step(MPA * area * stress, f"F_{name}", f"force of the {part}", "kN", clause=_CLAUSE)

    def _moment(self, at: Place, forces: dict[int, float], axis: int) -> float:
        moment, coordinate = 0.0, "yz"[axis]
        for row, force in forces.items():
            name, part = list(_PARTS.items())[row]
            arm = self.moments[row, axis] / self.forces[row]
            meaning = f"lever arm of the {part}, from the centroid along {coordinate}"
            arm = arm if abs(arm) > _ROUND_OFF else 0.0
            moment += force * _solved(at, arm, f"{coordinate}_{name}", meaning, "m")
        return moment

    def resistance(
        self, at: Place, *, after: Iterable[object] = (), about: Direction | None = None
    ) -> float:
        """M_Rd in kNm as the moment of its forces, with the plane of strain and the equilibrium.

        Args:
            after: The terms of the axial force and of the moments that it was found for.
            about: The direction of bending, if there is only one. The working is then shorter.
        """
        plane = self._plane(at, after, inclined=about is None)
        forces = {
            int(row): self._force(at, int(row), from_stress=about is None)
            for row in np.flatnonzero(self.forces)
        }
        meaning = "sum of the forces, which balances the axial force"
        N = step(sum(forces.values()), "N_R", meaning, "kN", clause=_CLAUSE, after=plane)
        resisting = partial(step, unit="kNm", clause=_CLAUSE, after=[N])
        if about:
            M = abs(self._moment(at, forces, axis_of(about)))
            return resisting(M, "M_Rd", f"design resistance to {about} bending")
        M_L = resisting(self._moment(at, forces, 0), "M_Rd_L", "resisting moment, longitudinal")
        M_T = resisting(self._moment(at, forces, 1), "M_Rd_T", "resisting moment, transverse")
        meaning = "design resistance at that axial force and that ratio of the moments"
        return resisting(np.hypot(M_L, M_T), "M_Rd", meaning)


def _solved(at: Place, value: float, symbol: str, meaning: str, unit: str) -> float:
    return at.given(value, symbol, meaning, unit, source=_SOLVED)


def section_inputs(at: Place, section: Section, code: Eurocode, anchored: float) -> list[float]:
    """The terms that the resistance of a section is solved from."""
    assert section.steel is not None
    code, steel = at.inputs(code), at.inputs(section.steel)
    source = f"section properties of {section.label}"
    bars = f"area of the {len(section.bar_areas)} bars"
    terms = [
        at.given(section.properties.A, "A_c", "gross area of the section", "m²", source=source),
        at.given(section.bar_areas.sum(), "A_s", bars, "m²", source=source),
        code.fcd(at.inputs(section.concrete)),
        code.fyd(steel),
        steel.E,
    ]
    if anchored < 1:
        meaning = "fraction of the yield strength that the lapped bars develop"
        terms.append(at.given(anchored, "k_lap", meaning, source="the lap over its design length"))
    return terms
