"""A footing under characteristic loads: its settlement and tilt, and what they leave out."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from models.core.checks import Check, Comparison, Unchecked
from models.core.working import (
    EVERYWHERE,
    Place,
    Sides,
    constant,
    magnitude,
    step,
    tagged,
    unless_zero,
)
from models.core.working.scalars import sqrt
from models.geotechnics import settlement
from models.geotechnics.bearing_capacity import fellenius_strip, terzaghi_strip

from ..base.checks import BaseChecks
from ..base.loaded import LoadedBase
from ..base.lower_ground import consolidation_unchecked
from ..result import Row
from .inputs import Footing

_NO_TILT = "No tilt is worked out: give each layer under it E or E_oed."
_LONG_WALL = 4
"""L/B from which a footing is a long wall too."""
_ELASTIC = "EN 1997-1 F.2"
_SAME_TILT = 1.03
"""The most by which the lifting of a base may raise its tilt, and still be left out."""
_PRESSED_ALL_OVER = 0.1
"""The part of an eccentricity inside a base that is sure to lie within its core."""


def _tilt(footing: Footing, loaded: LoadedBase, elastic: tuple[float, float]) -> Any:
    """In rad, by combination. A strip turns only about its length."""
    base, size = loaded.base, footing.rectangle
    turns = []
    for axis, M, sides in (("y", loaded.design.My, size), ("x", loaded.design.Mx, size[::-1])):
        turn = 0.0
        if sides[0] < math.inf:
            turn = unless_zero(
                M
                * settlement.tilt_per_moment(
                    base.soil, base.depth, sides, elastic, circular=base.circular
                )
            )
        turn = step(turn, f"omega_{axis}", f"rotation about {axis}", "rad")
        turns.append(tagged(turn, axis, f"about {axis}"))
    return magnitude(*turns)


def _influence_factor(footing: Footing) -> float:
    B, L = sorted(footing.sizes)
    if footing.diameter:
        Is = constant(settlement.CIRCLE_FACTOR, like=B)
        return step(Is, "I_s", "influence factor of settlement, of a disc", clause=_ELASTIC)
    ratio = L / B if math.inf > L else constant(settlement.STRIP_RATIO, like=B)
    return settlement.settlement_factor(step(ratio, "n_LB", "length over width"))


def _settlements(
    at: Place, footing: Footing, *, V: float, elastic: tuple[float, float] | None, deep: float
) -> Row:
    """In m, with what they come from. `deep` is what soft layers add further down."""
    area, (B, L) = footing.base().area, sorted(footing.sizes)
    q = step(V / area, "q", "mean pressure under the base", "kPa")
    row: Row = {}
    if elastic:
        E, nu = elastic
        Is = _influence_factor(footing)
        if footing.beta_z and math.inf > L:
            s, clause = V * (1 - nu**2) / (E * footing.beta_z * sqrt(area)), "Whitman and Richart"
        else:
            s, clause = q * B * (1 - nu**2) * Is / E, _ELASTIC
        s = step(s, "s_e", "elastic settlement", "m", clause=clause)
        deep = at.given(
            deep,
            "s_deep",
            "what softer layers add further down",
            "m",
            source="the integral of the stress at 2:1 that the mean modulus leaves out, times "
            "1/E − 1/E_m, down to where the stress is a fifth of the overburden (EN 1997-1 6.6.2)",
        )
        row |= {"E": E, "Is": Is, "settlement": s + unless_zero(deep)}
    if L >= _LONG_WALL * B:
        long = settlement.of_long_wall(footing.soil, footing.depth, q, footing.sizes)
        if long is not None:
            long = step(long, "s_w", "settlement of a long wall, by the empirical rule", "m")
            row |= {"settlement_long_wall": long} | ({} if elastic else {"settlement": long})
    return row


def _movements(footing: Footing, checked: BaseChecks) -> tuple[Row, list[Check]]:
    """Its settlement and tilt, where the ground has what they need. EN 1997-1:2004, 6.6.2."""
    heaviest = int(checked.design.V.argmax())
    V, elastic = float(checked.design.V[heaviest]), footing.stiffness(long_term=True)
    pressed = (footing.soil, footing.depth, V, footing.rectangle)
    deep = (elastic and settlement.of_deep_layers(*pressed, elastic)) or 0.0
    row = _settlements(EVERYWHERE, footing, V=V, elastic=elastic, deep=deep)
    settles = row.get("settlement", 0.0)

    def settling(at: Place) -> Sides:
        shown, s = footing.given(at), settles
        if at.shown:
            load, moduli = checked.loaded(at).design.V, shown.stiffness(long_term=True)
            s = _settlements(at, shown, V=load, elastic=moduli, deep=deep)["settlement"]  # type: ignore[arg-type]
        return Sides(
            demand=step(1000 * s, "s", "settlement", "mm"),
            capacity=step(1000 * shown.settlement_limit, "s_lim", "its limit", "mm"),
        )

    def tilting(at: Place) -> Sides:
        shown = footing.given(at)
        moduli = shown.stiffness(long_term=True) if at.shown else elastic
        assert moduli is not None
        return Sides(
            demand=step(1000 * _tilt(shown, checked.loaded(at), moduli), "omega", "tilt", "mrad"),
            capacity=step(1000 * shown.tilt_limit, "omega_lim", "its limit", "mrad"),
        )

    fields: Row = {"part": footing.name, "case": "characteristic", "clause": "EN 1997-1 6.6.2"}
    checks = []
    if settles > 0:
        checks.append(Comparison(settling).at((heaviest,), check="settlement", unit="mm", **fields))
    if elastic:
        tilts = Comparison(tilting)
        most = int(tilts.sides.demand.argmax())
        row["tilt"] = float(tilts.sides.demand[most]) / 1000
        if row["tilt"] > 0:
            checks.append(tilts.at((most,), check="tilt", unit="mrad", **fields))
    return row, checks


def in_service(footing: Footing, checked: BaseChecks) -> tuple[Row, list[Check]]:
    """`checked` holds the characteristic loads."""
    base, soil, D = checked.base, footing.soil, footing.depth
    B, V, row = min(base.size), float(checked.design.V.max()), checked.row
    movements, checks = _movements(footing, checked)
    row |= movements
    layer, overburden = checked.layer, float(soil.effective_stress(D))
    if footing.terzaghi:
        gamma = (float(soil.effective_stress(D + B)) - overburden) / B
        row["q_terzaghi"] = terzaghi_strip(
            footing.terzaghi, checked.factors.strength(layer)[1], overburden, gamma, B
        )
    if layer.cu and footing.width:
        row["q_fellenius"] = fellenius_strip(layer.cu, float(soil.total_stress(D)), D, B)
    pressures = [base.contact(V, My / V, Mx / V) for V, My, Mx in _extremes(checked) if V > 0]
    row |= {"V": V, "q_max": max((p.q_max for p in pressures if p), default=None)}
    return row, checks


def _extremes(checked: BaseChecks) -> Iterator[tuple[float, float, float]]:
    """V, and the moments that move it along x and y, where the edge may be pressed hardest."""
    x, y = checked.base.size
    edge = checked.design.V + 6 * (np.abs(checked.design.My) / x + np.abs(checked.design.Mx) / y)
    if checked.base.circular:
        edge = checked.design.V + 8 * np.hypot(checked.design.My, checked.design.Mx) / x
    for i in {int(edge.argmax()), int((edge / np.maximum(checked.design.V, 1e-9)).argmax())}:
        yield float(checked.design.V[i]), float(checked.design.My[i]), float(checked.design.Mx[i])


def _lifting_factor(checked: BaseChecks) -> float:
    """The most by which a base turns more on springs that cannot pull than on springs that can.

    That holds for a thin layer on rock. Deep ground gives less.
    """
    factors = [1.0]
    for V, My, Mx in _extremes(checked):
        if V <= 0:
            continue
        lifted = checked.base.contact(V, My / V, Mx / V)
        pressed = checked.base.contact(V, _PRESSED_ALL_OVER * My / V, _PRESSED_ALL_OVER * Mx / V)
        if lifted and pressed and lifted.share < 1 - 1e-6:
            linear = math.hypot(*pressed.plane[1:]) / _PRESSED_ALL_OVER
            factors.append(math.hypot(*lifted.plane[1:]) / linear)
    return max(factors)


def lifting_unchecked(footing: Footing, checked: BaseChecks) -> Iterator[Unchecked]:
    """Of a tilt that passes only if the whole base stays in contact. `checked` is in service."""
    tilt = checked.row.get("tilt", 0.0)
    if not 0 < tilt <= footing.tilt_limit:
        return
    factor = _lifting_factor(checked)
    if factor > _SAME_TILT and factor * tilt > footing.tilt_limit:
        yield Unchecked(
            part=footing.name,
            limit_state="tilt as the base lifts",
            reason=f"Its tilt of {1000 * tilt:.2f} mrad is that of a base in full contact, but one "
            f"edge lifts in service. That can raise it to {1000 * factor * tilt:.2f} mrad, which "
            "is over the limit. Widen the base.",
        )


def movements_unchecked(footing: Footing, service: Row, *, tipped: bool) -> Iterator[Unchecked]:
    """What a settlement that has been worked out leaves out. `tipped` is whether moments act."""
    if "settlement" not in service:
        return
    loaded = (footing.soil, footing.depth, service["V"], footing.rectangle)
    elastic = footing.stiffness(long_term=True)
    bottom = footing.depth + settlement.influence_depth(*sorted(footing.sizes))
    yield from consolidation_unchecked(footing.name, footing.soil, footing.depth, bottom)
    gaps = (
        (
            elastic and settlement.of_deep_layers(*loaded, elastic) is None,
            "settlement of deep layers",
            "Its load reaches a deep layer that has no modulus, and whose settlement is left out. "
            "Give that layer E or E_oed.",
        ),
        (
            not elastic and settlement.loads_weaker_layer(*loaded),
            "settlement of deep layers",
            "Its load reaches a deep layer that is weaker, or of another kind, and whose "
            "settlement the rules for spt and cu leave out. Give each layer E or E_oed.",
        ),
        (not elastic and tipped, "tilt", _NO_TILT),
    )
    for applies, limit_state, reason in gaps:
        if applies:
            yield Unchecked(part=footing.name, limit_state=limit_state, reason=reason)


def service_warnings(footing: Footing, service: Row) -> Iterator[str]:
    elastic = "Is" in service
    if "settlement" not in service:
        yield "No settlement is worked out: give each layer under it E or E_oed."
    elif not elastic:
        yield _NO_TILT
    if footing.width and elastic:
        yield "A strip's elastic settlement has no limit. It is that of a length of ten widths."
    if footing.support and not elastic:
        yield "The ground has no E, so its support stays rigid in the bridge's model."
    if footing.beta_z and (footing.width or not elastic):
        yield "beta_z has no effect: it is for a pad or a disc on ground with a modulus."
