"""Ultimate bending about one axis, for many sections of one shape at once. EN 1992-1-1, 6.1."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..core.roots import rounded_roots
from ..core.tables import Array, Mask
from ..core.units import MPA
from ..core.working import SHOWN, is_term, least, step
from ..materials import Concrete, Steel
from .widths import Widths

_LAYERS = np.linspace(0, 1, 41)
_DEEPEST_AXIS = 4
"""Of the depth. A neutral axis there leaves the section all but uniformly compressed."""
_TABLE = "EN 1992-1-1 Table 3.1"
_PLANE = "EN 1992-1-1 Figure 6.1"
_BENDING = "EN 1992-1-1 6.1"


def design_law(concrete: Concrete) -> tuple[float, float, float]:
    """εc2, εcu2 and n of the parabola-rectangle diagram. Table 3.1."""
    fck = concrete.fck
    peak, ultimate, n = 0.002, 0.0035, 2.0
    if fck > 50:
        fall = ((90 - fck) / 100) ** 4
        ultimate, n = (2.6 + 35 * fall) / 1000, 1.4 + 23.4 * fall
        peak = least((2 + 0.085 * (fck - 50) ** 0.53) / 1000, ultimate)
    if not is_term(fck):
        return peak, ultimate, n

    def named(value: float, symbol: str, meaning: str) -> float:
        source = f"{_TABLE}, up to C50/60"
        return SHOWN.step_or_given(value, symbol, meaning, source=source, clause=_TABLE)

    return (
        named(peak, "epsilon_c2", "strain at which the concrete reaches its strength"),
        named(ultimate, "epsilon_cu2", "ultimate strain of the concrete"),
        named(n, "n", "exponent of the parabola"),
    )


def design_stress(strain: Array, concrete: Concrete, fcd: float) -> Array:
    """In the unit of fcd; compression is positive. Eq. (3.17)."""
    peak, _, n = design_law(concrete)
    return fcd * (1 - (1 - np.clip(strain / peak, 0, 1)) ** n)


def ultimate_curvature(x: Array, height: Array | float, concrete: Concrete) -> Array:
    """For a neutral axis at the depth x. Past the far face the strain pivots: Figure 6.1."""
    peak, ultimate, _ = design_law(concrete)
    pivoted = peak / np.maximum(x - height * (1 - peak / ultimate), 1e-9)
    curvature = np.where(x <= height, ultimate / x, pivoted)
    return step(curvature, "kappa_u", "curvature at failure", "1/m", clause=_PLANE)


def steel_strain(*, curvature: Array, depth: Array, x: Array) -> Array:
    """At a depth in m, with the neutral axis at x. Tension is positive, and prestrain left out."""
    return curvature * (depth - x)


def steel_stress(
    *, strain: Array, E: Array | float, strength: Array | float, prestress: Array | float
) -> Array:
    """In MPa, on a diagram with a level top branch. Figures 3.8 and 3.10."""
    return np.clip(prestress + E * strain, -strength, strength)


def steel_force(*, area: Array, stress: Array) -> Array:
    """In kN, of an area in m² at a stress in MPa."""
    return MPA * area * stress


@dataclass(frozen=True, eq=False)
class Layers:
    """Bonded steel by layer and section. Stresses are in MPa, and here tension is positive."""

    depth: Array
    area: Array
    E: Array
    strength: Array
    """The design value."""
    prestress: Array

    def __getitem__(self, sections: Any) -> "Layers":
        return Layers(*(values[:, sections] for values in vars(self).values()))

    def joined(self, other: "Layers") -> "Layers":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Layers(*map(np.vstack, pairs))


def concrete_resultant(
    widths: Widths, concrete: Concrete, fcd: float, x: Array
) -> tuple[Array, Array]:
    """At failure: the concrete's force in kN, and its moment in kNm about the compressed face."""
    curvature = ultimate_curvature(x, widths.height, concrete)
    depths = np.minimum(x, widths.height)[:, None] * _LAYERS
    area, first = (
        np.diff(np.interp(depths, widths.depths, moment)) for moment in widths.moments[:2]
    )
    middle = (depths[:, 1:] + depths[:, :-1]) / 2
    stress = MPA * design_stress(curvature[:, None] * (x[:, None] - middle), concrete, fcd)
    return (stress * area).sum(axis=1), (stress * first).sum(axis=1)


def layer_stresses(widths: Widths, concrete: Concrete, layers: Layers, x: Array) -> Array:
    """In MPa at failure, by layer and section."""
    curvature = ultimate_curvature(x, widths.height, concrete)
    return steel_stress(
        strain=steel_strain(curvature=curvature, depth=layers.depth, x=x),
        E=layers.E,
        strength=layers.strength,
        prestress=layers.prestress,
    )


def _resultants(
    widths: Widths, concrete: Concrete, fcd: float, layers: Layers, x: Array
) -> tuple[Array, Array, Array]:
    """In kN: the concrete's force, its moment about the compressed face, and each layer's pull."""
    pull = steel_force(area=layers.area, stress=layer_stresses(widths, concrete, layers, x))
    return *concrete_resultant(widths, concrete, fcd, x), pull


def _forces(
    widths: Widths, concrete: Concrete, fcd: float, layers: Layers, x: Array
) -> tuple[Array, Array]:
    """The net compression in kN, and its moment about the compressed face."""
    force, moment, pull = _resultants(widths, concrete, fcd, layers, x)
    return force - pull.sum(axis=0), moment - (pull * layers.depth).sum(axis=0)


def neutral_axis(widths: Widths, concrete: Concrete, fcd: float, layers: Layers, N: Array) -> Array:
    """Its depth in m at failure, under a compression N in kN."""
    h = np.full(len(N), widths.height)

    def excess(x: Array) -> Array:
        return _forces(widths, concrete, fcd, layers, x)[0] - N

    return rounded_roots(excess, 1e-9 * h, _DEEPEST_AXIS * h, what="The neutral axis")


def is_crushed(x: Array, height: float) -> Mask:
    """Whether no neutral axis is deep enough to balance the axial force."""
    return x > 0.999 * _DEEPEST_AXIS * height


def resisting_moment(
    *,
    of_steel: Array | float,
    of_concrete: Array | float,
    N: Array | float,
    axis: float,
    excess: Array | float,
    height: float,
) -> Array:
    """M_Rd in kNm about the depth `axis` in m, from moments about the compressed face.

    `excess` is the part of the compression N, in kN, that the section cannot carry.
    """
    moment: Array = np.subtract(of_steel - of_concrete + N * axis, excess * height)
    return moment


def bending_resistance(
    widths: Widths, concrete: Concrete, fcd: float, layers: Layers, N: Array, axis: float
) -> Array:
    """M_Rd in kNm about the depth `axis` in m, at which the compression N in kN acts.

    Of an N that the section cannot carry, a tension is taken to act at the compressed face and a
    compression at the other one. No moment then satisfies both senses of bending.
    """
    x = neutral_axis(widths, concrete, fcd, layers, N)
    force, moment, pull = _resultants(widths, concrete, fcd, layers, x)
    return resisting_moment(
        of_steel=(pull * layers.depth).sum(axis=0),
        of_concrete=moment,
        N=N,
        axis=axis,
        excess=np.where(is_crushed(x, widths.height), N - force + pull.sum(axis=0), 0),
        height=widths.height,
    )


class Chords(NamedTuple):
    """Depths in m at M_Rd. Those of the two resultants are a lever arm apart. 6.2.3(1)."""

    neutral_axis: Array
    compression: Array
    tension: Array
    """NaN where no chord pulls."""


def chords_at_failure(
    widths: Widths, concrete: Concrete, fcd: float, layers: Layers, chord: Array, N: Array
) -> Chords:
    """Where the resultants of all compression and of the tension chord act.

    `N` is the axial compression in kN.
    `chord` is the fraction of each layer that belongs to that chord. The pull of the rest, such as
    tendons in the compressed flange, only deepens the compressed zone.
    """
    x = neutral_axis(widths, concrete, fcd, layers, N)
    force, moment, pull = _resultants(widths, concrete, fcd, layers, x)
    push, tension = np.maximum(-pull, 0), np.maximum(pull, 0) * chord
    total = tension.sum(axis=0)
    return Chords(
        neutral_axis=x,
        compression=(moment + (push * layers.depth).sum(axis=0)) / (force + push.sum(axis=0)),
        tension=(tension * layers.depth).sum(axis=0) / np.where(total > 0, total, np.nan),
    )


def moment_about_bars(*, M: Array, N: Array, d: Array | float, axis: float) -> Array:
    """In kNm about the depth d in m, of M and a compression N in kN at the depth `axis`."""
    moment = M + N * (d - axis)
    return step(moment, "M_Eds", "design moment about the bars", "kNm", clause=_BENDING)


def balanced_depth(*, d: Array, concrete: Concrete, steel: Steel, fyd: float) -> Array:
    """The deepest neutral axis, in m, at which bars at the depth d yield."""
    ultimate = design_law(concrete)[1]
    depth = d * ultimate / (ultimate + fyd / steel.E)
    return step(depth, "x_lim", "deepest neutral axis at which the bars yield", "m", clause=_PLANE)


def axis_for_moment(
    widths: Widths,
    concrete: Concrete,
    fcd: float,
    layers: Layers,
    *,
    about_bars: Array,
    d: Array,
    deepest: Array,
) -> tuple[Array, Mask]:
    """The neutral axis in m that gives a moment about the depth d, and whether it is too deep."""

    def excess(x: Array) -> Array:
        force, moment = _forces(widths, concrete, fcd, layers, x)
        return force * d - moment - about_bars

    x = rounded_roots(excess, 1e-9 * deepest, deepest, what="The neutral axis")
    return x, excess(deepest) < 0


def bars_for(
    *,
    push: Array | float,
    N: Array,
    about_bars: Array,
    d: Array,
    height: float,
    fyd: float,
    per: str = "",
    after: Iterable[object] = (),
) -> Array:
    """The area in m² at the depth d that balances the section's `push` and N, both in kN.

    In a working, `per` is added to the units, and the steps `after` come first.
    """
    # A pull that acts between the bars of the two faces is shared by them.
    shared = -N + about_bars / (2 * d - height)
    pull = np.where((about_bars < 0) & (N < 0), shared, push - N)
    pull = step(pull, "F_s", "force in the bars", f"kN{per}", clause=_BENDING, after=after)
    area: Array = np.maximum(pull, 0) / (MPA * fyd)
    return step(area, "A_s", "bars that carry it as they yield", f"m²{per}", clause=_BENDING)


def required_bars(
    widths: Widths,
    concrete: Concrete,
    fcd: float,
    layers: Layers,
    forces: tuple[Array, Array],
    axis: float,
    d: Array | float,
    steel: tuple[Steel, float],
) -> Array:
    """The area in m² at the depth d that `layers` need beside them, for `forces` (N, M) at `axis`.

    `steel` is that of the bars, with its fyd. The area is NaN where they would not yield.
    """
    (N, M), (bars, fyd) = forces, steel
    area, short = np.zeros(len(M)), (N < 0) | (M > 0)
    if layers.area.any():
        short &= bending_resistance(widths, concrete, fcd, layers, N, axis) < M
    if not short.any():
        return area
    about_bars = moment_about_bars(M=M, N=N, d=d, axis=axis)[short]
    N, layers, d = N[short], layers[short], np.broadcast_to(d, short.shape)[short]
    deepest = balanced_depth(d=d, concrete=concrete, steel=bars, fyd=fyd)
    x, too_deep = axis_for_moment(
        widths, concrete, fcd, layers, about_bars=about_bars, d=d, deepest=deepest
    )
    push = np.where(too_deep, np.nan, _forces(widths, concrete, fcd, layers, x)[0])
    area[short] = bars_for(
        push=push, N=N, about_bars=about_bars, d=d, height=widths.height, fyd=fyd
    )
    return area
