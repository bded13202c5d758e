"""The second-order moments of a pier in the earthquake. EN 1998-2:2005, 5.4."""

from dataclasses import dataclass

import numpy as np

from models.core.directions import Direction, axis_of, letter_of
from models.core.working import Place, greatest, step, tagged, times, total
from models.frame.mesh import mass_heights

from ..linear.effects import Earthquake, Effect
from .forces import MOMENTS, DesignedPier
from .offsets import load_offsets

_CLAUSE = "EN 1998-2 5.4"


@dataclass(frozen=True, eq=False)
class Sway:
    """The lever arms of the axial force on a section in one direction, in m."""

    direction: Direction
    d_Ed: float
    """The part of the design displacement that lies within the section's shear span."""
    factor: float
    eccentricity: float
    """From the bearings' travel, what their friction drags the pier by, and the deck's roll."""

    def moment(self, N: float) -> float:
        """ΔM in kNm."""
        return step(
            times(N, times(self.factor, self.d_Ed) + self.eccentricity),
            f"Delta_M_{letter_of(self.direction)}",
            f"{self.direction} second-order moment",
            "kNm",
            clause=_CLAUSE,
        )


def buckling_ratio(at: Place, pier: DesignedPier, direction: Direction) -> float:
    return at.given(
        pier.load_over_critical[axis_of(direction)],
        f"n_cr_{letter_of(direction)}",
        f"axial force over that of {direction} buckling",
        source="sway of the linear seismic model under the loads of all piers",
    )


def second_order_factor(at: Place, pier: DesignedPier, direction: Direction) -> float:
    """On N·d: (1 + q)/2, and no less than 1/(1 − N/Ncr).

    A pier that buckles has no such factor, and fails whatever its moment is.
    """
    if pier.code.second_order_factor:
        return at.inputs(pier.code).second_order_factor or 0.0
    factor = (1 + pier.q_in(direction, at)) / 2
    if (ratio := buckling_ratio(at, pier, direction)) < 1:
        factor = greatest(factor, 1 / (1 - ratio))
    meaning = f"factor on the {direction} displacement"
    return step(factor, f"k_II_{letter_of(direction)}", meaning, clause=_CLAUSE)


def _swaying_part(at: Place, pier: DesignedPier, direction: Direction, level: float) -> float:
    """The fraction of the height that lies between a section and its point of contraflexure."""
    length = at.given(
        pier.swaying_length(direction, level),
        f"L_v_{letter_of(direction)}",
        f"length from the section to the point of contraflexure, {direction}",
        "m",
        source="moments at the two ends of the pier as the bridge sways",
    )
    return length / pier.height(at)


def _travel_offset(
    at: Place, pier: DesignedPier, earthquake: Earthquake, direction: Direction, level: float
) -> float:
    """How far the bearings' travel sets the load off a section, in m.

    Across a single column all of it counts; the deck's torsion is not relied on. Elsewhere the deck
    or the axial forces of the columns take what lies beyond the shear span.
    """
    part = max(pier.swaying_length(direction, z) for z in (level, 0.0)) / pier.shaft.height
    if direction == "longitudinal":
        source = (
            "0.5 for rubber, and 1 for a pendulum or a sliding plate on the pier, times the shear "
            "span over the height"
        )
    else:
        part = 1.0 if pier.shaft.columns == 1 else part
        source = "1 for a single column, and the shear span over the height for a bent"
    if pier.model.is_oblique or pier.model.bridge.is_jointed:
        source += "; times the row's part of the load, and the cosine of its bearings to the pier"
    offsets = []
    for row, own, fraction in load_offsets(pier.model, pier.index, direction):
        letter, side = letter_of(own), pier.model.bridge.rows[row].side
        symbol = f"k_b_{letter}" if own == direction else f"k_b_{letter}{letter_of(direction)}"
        meaning = f"fraction of the bearings' {own} travel that offsets the load"
        share = at.given(part * fraction, symbol, meaning, source=source)
        effect = Effect(f"d_b_{letter}", f"{own} travel of the bearings", "m")
        offset = times(share, earthquake.effect(at, "travel", (row, axis_of(own)), effect))
        offsets.append(tagged(offset, side, f"row {side} the joint") if side else offset)
    return total(offsets)


def _bent_offset(
    at: Place, pier: DesignedPier, earthquake: Earthquake, direction: Direction, level: float
) -> float:
    """How far the point of contraflexure moves beyond a section between the ends, in m.

    A bent shaft is steepest there, so this exceeds the section's share of a straight drift.
    """
    key = f"drift_above{pier.index}"
    offsets = earthquake.peaks(key).max(axis=0) + pier.responses[0].permanent_size(key)
    levels = [level, pier.model.shear_span(pier.index, direction, 0.0)]
    here, there = np.interp(levels, pier.shaft.levels, offsets[:, axis_of(direction)])
    return at.given(
        abs(here - there),
        f"d_bent_{letter_of(direction)}",
        f"{direction} offset of the point of contraflexure from the section",
        "m",
        source="deflected shape of the pier, in the same combination",
    )


def _displacement(
    at: Place, pier: DesignedPier, earthquake: Earthquake, direction: Direction, level: float
) -> float:
    """d_Ed in m."""
    axis, letter, key = axis_of(direction), letter_of(direction), f"drift{pier.index}"
    effect = Effect(f"d_{letter}", f"{direction} displacement of the top over the base", "m")
    drift = earthquake.effect(at, key, axis, effect)
    drift += effect.permanent(at, pier.responses[0].permanent_size(key)[axis])
    d_Ed = times(drift, _swaying_part(at, pier, direction, level))
    if 0 < level < pier.shaft.height:
        d_Ed = greatest(d_Ed, _bent_offset(at, pier, earthquake, direction, level))
    meaning = f"{direction} design displacement within the shear span"
    return step(d_Ed, f"d_Ed_{letter}", meaning, "m", clause=_CLAUSE)


def _roll_offset(at: Place, pier: DesignedPier, earthquake: Earthquake) -> float:
    """In m. The deck rolls with a column's top, so its weight moves further than the bearings."""
    effect = Effect("theta", "roll of the pier's top", "rad")
    roll = earthquake.effect(at, "top_d", (pier.index, MOMENTS[axis_of("transverse")]), effect)
    height = at.given(
        mass_heights(pier.model.bridge.deck)[pier.index],
        "h_m",
        "height of the deck's centre of mass above the bearings",
        "m",
        source="dimensions of the deck",
    )
    return times(roll, height)


def _eccentricity(
    at: Place, pier: DesignedPier, earthquake: Earthquake, direction: Direction, level: float
) -> float:
    """In m."""
    axis, letter = axis_of(direction), letter_of(direction)
    eccentricity = _travel_offset(at, pier, earthquake, direction, level)
    if direction == "transverse" and pier.shaft.columns == 1:
        eccentricity += _roll_offset(at, pier, earthquake)
    for drag in pier.drags:
        is_across = drag.direction != direction
        if not drag.friction or (is_across and not pier.model.is_oblique):
            continue
        flexibility = at.given(
            drag.drift[axis],
            f"delta_{letter}{letter_of(drag.direction) if is_across else ''}",
            f"{direction} flexibility of the pier's top, under {drag.direction} friction",
            "m/kN",
            source="frame analysis",
        )
        dragged = drag.sliding_force(at) * flexibility * _swaying_part(at, pier, direction, level)
        eccentricity += drag.of_row(drag.share(earthquake.direction, at) * dragged)
    meaning = f"further {direction} eccentricity of the deck's weight"
    return step(eccentricity, f"e_{letter}", meaning, "m", clause=_CLAUSE)


def sway_of(
    at: Place, pier: DesignedPier, earthquake: Earthquake, direction: Direction, level: float
) -> Sway:
    """In one direction of the pier."""
    factor = second_order_factor(at, pier, direction)
    if not pier.model.seismic.second_order:
        return Sway(direction, d_Ed=0.0, factor=factor, eccentricity=0.0)
    return Sway(
        direction,
        d_Ed=_displacement(at, pier, earthquake, direction, level),
        factor=factor,
        eccentricity=_eccentricity(at, pier, earthquake, direction, level),
    )
