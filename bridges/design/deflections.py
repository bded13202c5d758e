"""The deflections of the uncracked deck, and their limits."""

from collections.abc import Iterator

import numpy as np

from loads.combinations import (
    SINGLE_EQUATION,
    Combination,
    Combined,
    Permanent,
    Situation,
    Variable,
    weights_of,
)
from loads.factored import EffectName, Share, summed
from models.core.checks import Check
from models.core.tables import Array
from models.core.units import MM
from models.core.working import EVERYWHERE, SHOWN, Place, Sides, key_source, step
from models.structure.bays import bay_at, bays

from ..actions.deck_actions import DeckActions
from .layout import Columns, DesignSections

_RAILWAY_SPAN_RATIO = 600  # EN 1990, A2.4.4.2.3.
_DEFLECTION = EffectName("w", "upward deflection", "m")
_LONG_TERM_PARTS = {
    "G1": "self-weight, elastic",
    "G2": "nominal superimposed dead load, elastic",
    "P": "final prestress, elastic",
    "cs": "creep and shrinkage",
}


def deflections(actions: DeckActions) -> Columns:
    """In m by row, upward positive. Those `…_from_chord` leave out what the supports give, and
    alone have the earth pressure of a backfill, where it is unfavourable."""
    zeros = np.zeros_like(actions.stations.x)

    def long_term(quantity: str) -> Array:
        if actions.creep_coefficient is None:
            return np.full_like(zeros, np.nan)
        return actions.long_term(quantity)

    from_chord = long_term("w_from_chord")
    if actions.backfills.abutments:
        down, up = (from_chord + _of_fill(actions, sign=sign) for sign in (-1, 1))
        from_chord = np.where(up > -down, up, down)
    return {
        "weight": actions.weight["w"],
        "finishes": actions.finishes["w"],
        "prestress": actions.prestress.initial["w"] if actions.prestress else zeros,
        "long_term": long_term("w"),
        "precamber": -long_term("w"),
        "traffic_down": _of_traffic(actions, "w", sign=-1),
        "traffic_up": _of_traffic(actions, "w", sign=1),
        "long_term_from_chord": from_chord,
        "traffic_from_chord": _of_traffic(actions, _from_chord(actions), sign=-1),
    }


def _earth_pressures(actions: DeckActions, *, phi: float) -> list[tuple[Permanent, float]]:
    """Those of any backfill, each with the factor on its elastic deflection. The pressure up to
    that at rest stays, so it creeps with the coefficient `phi`. What the summer adds does not."""
    factors = {"earth pressure": 1 + phi, "seasonal earth pressure": 1.0}
    return [(each, factors[each.name]) for each in actions.permanent if each.name in factors]


def _of_fill(actions: DeckActions, *, sign: int) -> Array:
    """The most that backfills lift (1) or lower (−1) the deck from the chord, in m by row."""
    pressures = _earth_pressures(actions, phi=actions.creep_coefficient or 0.0)
    return np.sum([factor * each.extreme("w_from_chord", sign) for each, factor in pressures], 0)


def _from_chord(actions: DeckActions) -> str:
    """The quantity that gives it. Where all bearings are rigid, that is the deflection itself."""
    return "w_from_chord" if actions.bridge.supports or actions.bridge.is_jointed else "w"


def _traffic_combination(actions: DeckActions) -> Combination:
    """EN 1990, A2.4."""
    return "characteristic" if actions.tracks else "frequent"


def _by_group(actions: DeckActions, quantity: str, sign: int) -> dict[Variable, Array]:
    """The greatest (1) or least (−1) deflection in m under each group of traffic loads."""
    weights = weights_of(actions.factors, _traffic_combination(actions), leading=True)
    groups = (variable for variable in actions.variable if variable.kind == "traffic")
    return {group: group.extreme(quantity, sign, weights) for group in groups}


def _of_traffic(actions: DeckActions, quantity: str, *, sign: int) -> Array:
    """The same under the worst group."""
    sizes = [sign * values for values in _by_group(actions, quantity, sign).values()]
    greatest: Array = np.max([np.zeros_like(actions.stations.x), *sizes], axis=0)
    return sign * greatest


def _traffic_term(actions: DeckActions, row: int) -> float:
    """`traffic_from_chord` at a row, from the loads of the group that governs."""
    quantity = _from_chord(actions)
    group, values = min(_by_group(actions, quantity, -1).items(), key=lambda pair: pair[1][row])
    alone = Combined(
        value=values,
        case=np.zeros(len(values), dtype=int),
        situations=[Situation(SINGLE_EQUATION, (group,))],
        permanent=[],
        factors=actions.factors,
        combination=_traffic_combination(actions),
        quantity=quantity,
        sign=-1,
    )
    return alone.term(row, _DEFLECTION)


def _long_term_term(actions: DeckActions, row: int, *, sign: int) -> float:
    """`long_term_from_chord` at a row, where it is upward (1) or downward (−1): from its elastic
    parts, what time adds to them, and any earth pressure."""
    quantity, source = "w_from_chord", "EN 1992-1-1 Annex B, as a mean along the deck"
    phi = SHOWN.given(actions.creep_coefficient or 0, "phi_inf", "creep coefficient", source=source)
    *elastic, of_time = (
        Share(subscript, _LONG_TERM_PARTS[subscript], effects[quantity][row])
        for subscript, effects in actions.long_term_parts.items()
    )
    source = "the structural model, with the age-adjusted modulus"
    shares = [*elastic, of_time._replace(source=source, after=[phi])]
    for pressure, factor in _earth_pressures(actions, phi=phi):
        shares.append(pressure.share(pressure.extreme(quantity, sign)[row], factor))
    return summed(
        shares, _DEFLECTION, subscript="inf", case="in the end", clause="EN 1992-1-1 7.4.3"
    )


def _limit(layout: DesignSections, at: Place, *, ratio: float, source: str) -> Array:
    """In mm by row."""
    all_bays = bays(layout.stations.bridge)
    spans = np.array([2 * bay.span if bay.is_cantilever else bay.span for bay in all_bays])
    source_of_span = "between the bearings, or twice the length of a cantilever"
    span = at.given(spans[bay_at(all_bays, layout.x)], "L", "span", "m", source=source_of_span)
    ratio = at.given(ratio, "n_lim", "least span over deflection", source=source)
    return step(MM * span / ratio, "delta_lim", "limit", "mm")


class DeflectionLimits:
    """Each deflection counts from the chord between the bearings of its span or suspended span, or
    from the root of its cantilever. EN 1992-1-1:2004, 7.4.1(4).

    Args:
        columns: Those of `deflections`.
    """

    def __init__(self, layout: DesignSections, actions: DeckActions, columns: Columns) -> None:
        self.layout, self.actions, self.design = layout, actions, layout.design
        self.permanent = columns["long_term_from_chord"]
        self.traffic = columns["traffic_from_chord"]
        self.limits_traffic = bool(self.design.traffic_deflection_limit or actions.tracks)

    def _in_the_end(self, at: Place) -> Sides:
        def term() -> float:
            return _long_term_term(
                self.actions, at.row, sign=1 if self.permanent[at.row] > 0 else -1
            )

        w = at.derived(self.permanent, term)
        source = key_source(self.design, "deflection_limit", "design")
        return Sides(
            demand=step(MM * np.abs(w), "delta", "long-term deflection from the chord", "mm"),
            capacity=_limit(self.layout, at, ratio=self.design.deflection_limit, source=source),
        )

    def _under_traffic(self, at: Place) -> Sides:
        w = at.derived(self.traffic, lambda: _traffic_term(self.actions, at.row))
        ratio, source = self.design.traffic_deflection_limit, "design.traffic_deflection_limit"
        if ratio is None:
            ratio, source = _RAILWAY_SPAN_RATIO, "EN 1990 A2.4.4.2.3"
        return Sides(
            demand=step(MM * -w, "delta", "deflection from the chord under traffic", "mm"),
            capacity=_limit(self.layout, at, ratio=ratio, source=source),
        )

    def utilisations(self) -> Columns:
        sides = {"long_term": self._in_the_end(EVERYWHERE)}
        if self.limits_traffic:
            sides["traffic"] = self._under_traffic(EVERYWHERE)
        return {f"{key}_from_chord_utilisation": s.demand / s.capacity for key, s in sides.items()}

    def checks(self) -> Iterator[Check]:
        yield from self.layout.checks(
            self._in_the_end,
            check="deflection",
            clause="EN 1992-1-1 7.4.1",
            unit="mm",
            case=lambda _: "permanent, after creep",
            where=np.abs(self.permanent) > 0,
        )
        if self.limits_traffic:
            yield from self.layout.checks(
                self._under_traffic,
                check="traffic deflection",
                clause="EN 1990 A2.4",
                unit="mm",
                case=lambda _: "traffic",
                where=self.traffic < 0,
            )
