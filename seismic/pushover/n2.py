"""The target displacement of the N2 method, EN 1998-1:2004, Annex B."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from loads.spectrum import Spectrum
from models.core.bilinear import flat_knee, hardening_knee, hardening_yield, up_to
from models.core.errors import InputError
from models.core.roots import bracketed_root
from models.core.size_limits import check_arguments
from models.core.tables import Array
from models.core.units import Quantity
from models.core.working import EVERYWHERE, Place, least, renamed, step

from ..settings import Fit
from .action import Action

_STARRED = {"m": "that displacement", "kN": "that force", "kNm": "deformation energy"}


@dataclass(frozen=True)
class N2Target:
    """The equivalent oscillator, starred, in kN, m, t and s."""

    gamma: float
    m_star: float
    dm_star: float
    """Where the idealisation ends, with the force `Fm_star`."""
    Fm_star: float
    Fy_star: float
    dy_star: float
    T_star: float
    Se: float
    qu: float
    det_star: float
    dt_star: float

    @property
    def target(self) -> float:
        """Of the structure: Γ·dt*."""
        target = self.gamma * self.dt_star
        return step(target, "d_t", "target displacement", "m", clause="EN 1998-1 (B.13)")

    @property
    def ductility(self) -> float:
        return self.dt_star / self.dy_star


def n2_target(
    d: ArrayLike,
    F: ArrayLike,
    m_star: float,
    gamma: float,
    spectrum: Spectrum,
    *,
    end: float | None = None,
    fit: Fit = "flat",
    first_yield: float | None = None,
    iterate: bool = False,
) -> N2Target:
    """Idealise a capacity curve by equal areas, and find the displacement that it must reach.

    Args:
        d: Rising displacements of the structure from zero, in m.
        F: Its total force at each, in kN.
        m_star: Σ m·Φ in t.
        gamma: m*/Σ m·Φ².
        end: The displacement up to which the curve is idealised; by default all of it.
        fit: "flat" is Annex B's, with a flat top at the greatest force. "hardening" runs through
            `first_yield` and ends on the curve.
        first_yield: A displacement; by default that of the curve's second point.
        iterate: Idealise up to the target itself, B.5, instead of up to `end`.
    """
    x, y = np.asarray(d, dtype=float), np.asarray(F, dtype=float)
    if x.ndim != 1 or x.shape != y.shape or x.size < 2 or not np.isfinite(x + y).all():
        raise InputError("d and F must be lists of numbers of one length, with two points or more.")
    if x[0] or y[0] or y[1] <= 0 or (np.diff(x) <= 0).any() or min(m_star, gamma) <= 0:
        raise InputError("The curve must rise from (0, 0), and m_star and gamma must be positive.")
    displacement = Quantity("a displacement", "m", 1e-12, 1e3)
    check_arguments(
        m_star=(m_star, Quantity("a mass", "t", 1e-9, 1e9)),
        gamma=(gamma, Quantity("a factor", "", 1e-6, 1e6)),
        end=(end, displacement),
        first_yield=(first_yield, displacement),
    )
    if fit not in ("flat", "hardening"):
        raise InputError(f'fit is "{fit}". Choose "flat" or "hardening".')
    corner = (first_yield or x[1]) if fit == "hardening" else None
    method = N2Method(x, y, m_star, gamma, corner)
    return method.solved(Action(spectrum), end=end, iterate=iterate)


def participation(*, m_star: float, inertia: float) -> float:
    """Γ, from Σ m·Φ and Σ m·Φ²."""
    return step(m_star / inertia, "Gamma", "transformation factor", clause="EN 1998-1 (B.3)")


class _Bilinear(NamedTuple):
    """The idealised curve of the oscillator, in m and kN."""

    dm: float
    Fm: float
    Fy: float
    dy: float


@dataclass(frozen=True, eq=False)
class N2Method:
    """A capacity curve of the structure, in m and kN, with m* in t and Γ."""

    d: Array
    F: Array
    m_star: float
    gamma: float
    corner: float | None
    """The displacement through which a fit with hardening runs. None gives a flat top."""
    source: str = "the capacity curve"
    behind: tuple[float, ...] = ()
    """Terms that the curve was made from."""
    subscript: str = ""
    """On the symbols of its displacements. Beyond TD all oscillators move alike, and a working
    of two would merge steps that share both symbol and value."""

    def solved(
        self, action: Action, *, end: float | None, iterate: bool, at: Place = EVERYWHERE
    ) -> N2Target:
        """Idealised up to the displacement `end`, or up to the target itself."""
        last = float(self.d[-1] / self.gamma)
        if iterate:
            dm = _fixed_point(partial(self._oscillator, EVERYWHERE, action), last)
        else:
            dm = min((end or math.inf) / self.gamma, last)
        return self._oscillator(at, action, dm, iterated=iterate and dm < last)

    def _idealised(self, at: Place, dm: float, gamma: float, *, iterated: bool) -> _Bilinear:
        """By equal areas, up to the oscillator's displacement dm."""
        d, F = up_to(self.d / self.gamma, self.F / self.gamma, dm)

        def starred(value: float, symbol: str, meaning: str, unit: str, power: int = 1) -> float:
            if not at.shown:
                return float(value)
            whole = value * self.gamma**power
            whole = at.given(whole, symbol, meaning, unit, source=self.source, after=self.behind)
            meaning, clause = f"{_STARRED[unit]} of the oscillator", "EN 1998-1 (B.4), (B.5)"
            return step(whole / gamma**power, f"{symbol}_star", meaning, unit, clause=clause)

        meaning = "displacement up to which the curve is idealised"
        end = starred(d[-1], "d_m", meaning + ", iterated to the target" * iterated, "m")
        area = starred(
            float(np.trapezoid(F, d)), "E_m", "area under the curve up to there", "kNm", 2
        )
        meaning = "yield displacement of the idealised oscillator"
        if self.corner is None:
            Fy = starred(F.max(), "F_y", "greatest force up to there", "kN")
            dy = flat_knee(end=end, area=area, strength=Fy)
            dy = least(dy, end) if dy > end else dy  # A gap that closes stiffens the curve.
            dy = step(dy, "d_y_star", meaning, "m", clause="EN 1998-1 (B.6)")
            return _Bilinear(end, Fy, Fy, dy)
        corner, clause = min(self.corner / self.gamma, d[-1]), "equal areas, with hardening"
        has_knee = hardening_yield(d, F, float(np.interp(corner, d, F) / corner)) is not None
        Fm = starred(F[-1], "F_m", "force at that displacement", "kN")
        d_1 = starred(corner, "d_1", "displacement at the first yield", "m")
        slope = starred(np.interp(corner, d, F), "F_1", "force at the first yield", "kN") / d_1
        slope = step(slope, "k_star", "elastic stiffness of the oscillator", "kN/m", clause=clause)
        dy = hardening_knee(end=end, last=Fm, area=area, slope=slope) if has_knee else d_1
        dy = step(dy, "d_y_star", meaning, "m", clause=clause)
        Fy = step(slope * dy, "F_y_star", "yield force of the oscillator", "kN", clause=clause)
        return _Bilinear(end, Fm, Fy, dy)

    def _oscillator(
        self, at: Place, action: Action, dm: float, *, iterated: bool = False
    ) -> N2Target:
        source = "masses of the frame and the pattern of the push"
        meaning = "mass of the equivalent oscillator, Σ m·Φ"
        m_star = at.given(self.m_star, "m_star", meaning, "t", source=source)
        gamma = self.gamma
        if at.shown:
            inertia = at.given(
                self.m_star / gamma, "m_Phi", "modal mass, Σ m·Φ²", "t", source=source
            )
            gamma = participation(m_star=m_star, inertia=inertia)
        dm, Fm, Fy, dy = self._idealised(at, dm, gamma, iterated=iterated)
        T = 2 * math.pi * (m_star * dy / Fy) ** 0.5
        T = step(T, "T_star", "period of the oscillator", "s", clause="EN 1998-1 (B.7)")
        spectrum = at.inputs(action.spectrum, "seismic")
        Se: Any = spectrum.elastic(T)
        Se = Se if at.shown else float(Se)
        if action.factor:
            Se = action.factor(at) * renamed(Se, "S_e_ref", "elastic spectrum of 475 years")
            meaning = "elastic spectral acceleration of the limit state"
            Se = step(Se, "S_e", meaning, "m/s²", clause="EN 1998-1 2.1(4)", after=[action.ag(at)])
        det = Se * (T / (2 * math.pi)) ** 2
        symbol = f"d_et_star{self.subscript}"
        det = step(det, symbol, "elastic displacement", "m", clause="EN 1998-1 (B.8)")
        qu = step(Se * m_star / Fy, "q_u", "elastic force over strength", clause="EN 1998-1 B.5")
        dt = _target(det=det, qu=qu, T=T, TC=spectrum.TC, symbol=f"d_t_star{self.subscript}")
        return N2Target(gamma, m_star, dm, Fm, Fy, dy, T, Se, qu, det, dt)


def _target(*, det: float, qu: float, T: float, TC: float, symbol: str) -> float:
    """dt* in m, from the elastic displacement. Eqs. (B.9) to (B.12)."""
    if T >= TC:
        dt, case, equation = det, "at a medium or long period", "B.12"
    elif qu <= 1:
        dt, case, equation = det, "which stays elastic", "B.9"
    else:
        dt = least(det / qu * (1 + (qu - 1) * TC / T), 3 * det)
        case, equation = "which yields at a short period", "B.10"
    meaning = f"target of the oscillator, {case}"
    return step(dt, symbol, meaning, "m", clause=f"EN 1998-1 ({equation})", after=[qu, TC])


def elastic_displacement_for(dt_star: float, n2: N2Target, TC: float) -> float:
    """The det* at which this oscillator has the target dt*: Eqs. (B.9) to (B.12), inverted."""
    ratio = TC / n2.T_star
    if ratio <= 1 or dt_star <= n2.dy_star:
        return dt_star
    return max((dt_star + n2.dy_star * (ratio - 1)) / ratio, dt_star / 3)


def _fixed_point(solve: Callable[[float], N2Target], last: float) -> float:
    """The largest dm* that equals its own target, or the end of a curve that stops short of it."""
    above = None
    for dm in np.geomspace(last, 1e-9 * last, 400):
        if solve(dm).dt_star >= dm:
            if above is None:
                return last
            return bracketed_root(
                lambda x: solve(x).dt_star - x,
                dm,
                above,
                tolerance=1e-13,
                what="The target displacement",
            )
        above = dm
    return float(dm)
