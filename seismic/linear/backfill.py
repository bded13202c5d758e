"""Integral abutments in the earthquake. EN 1998-2:2005, 6.7.3."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from loads.earth.integral_abutment import FillPressures
from models.core.axes import moved_by, to_local
from models.core.checks import Unchecked
from models.core.tables import Array
from models.frame.fill_face import Diagram, FillFace
from models.opensees.frame import Frame
from models.opensees.linear import FrameState, load_states
from models.structure.backfill import FilledEnd
from models.structure.bridge import Bridge

from ..settings import Seismic
from .parts import moving_parts
from .quantities import Peaks, quantities_of

FrameOnFill = Callable[[Mapping[int, float]], Frame]
"""From the share of the stiffness of each fill, by support, to the linear frame."""

_SLIGHT = 1e-3
"""The cosine between a component of the earthquake and a pressure that it hardly causes."""
_ON_HALF_SPRINGS = (
    "In the modes each end has half of it. The response spectrum also takes each fill whole and "
    "alone, and does not hold it to the passive pressure. Run the file with an upper and a lower "
    "backfill.subgrade_modulus (EN 1998-2, 6.7.3)."
)
_ON_NO_SPRINGS = (
    "The response spectrum has none of it, since the deck can move away from this fill and meet no "
    "other. So the wall and the deck's end get no reaction of the fill that they strike. Verify "
    "them for it, up to the passive pressure (EN 1998-2, 6.7.3)."
)
_ON_STRUCTURE_ALONE = (
    "It loads the structure, but does not raise the earth pressure. Allow for that apart."
)


def opposite_ends(bridge: Bridge) -> dict[int, int]:
    """By a support with backfill, the other, if the deck moves as one between the two."""
    ends = [end.support for end in bridge.filled_ends]
    if len(ends) < 2 or len(moving_parts(bridge, "longitudinal")) > 1:
        return {}
    return dict(zip(ends, ends[::-1], strict=True))


def modal_shares(bridge: Bridge) -> dict[int, float]:
    """By support, of the fill's stiffness in the modes. One end bears at a time, so each has half.
    A deck that can move away from its only fill has none."""
    return dict.fromkeys(opposite_ends(bridge), 0.5)


def passive_limits(bridge: Bridge) -> dict[int, Diagram]:
    """By support: what the fill resists beyond its pressure at rest, with the soil's own φ′."""
    limits = {}
    for end in bridge.filled_ends:
        fill = end.fill.replace(phi_sup=None) if end.fill.phi_sup else end.fill
        pressures = FillPressures(replace(end, fill=fill))
        passive, at_rest = map(pressures.with_coefficient, (pressures.K_p(), pressures.K_0()))
        limits[end.support] = Diagram(passive.depths, passive.pressures - at_rest.pressures)
    return limits


def _pressed(frame: Frame, end: FilledEnd, diagram: Diagram) -> FrameState:
    """Under a pressure on one end. What acts on the cap counts among the forces at the base."""
    face = FillFace(frame.structure, end)
    foot = frame.structure.supports[end.support].foot_node
    loads, on_cap = np.zeros_like(frame.masses), np.zeros(6)
    for strip in face.strips:
        load = face.load(strip, diagram)
        on_cap += load * (strip.node == foot)
        if tag := frame.tags.get(strip.node):
            arm = frame.structure.nodes[strip.node] - frame.points[tag - 1]
            loads[tag - 1] += moved_by(load, -arm)
    (state,) = load_states(frame, [loads])
    state.bases[end.support] -= to_local(face.axes, on_cap)
    return state


def under_fill_at_rest(frame: Frame, *, piles: bool) -> Peaks:
    """The quantities under the static pressure on all ends. The frame has no springs of fill."""
    states = []
    for end in frame.bridge.filled_ends:
        pressures = FillPressures(end)
        states.append(_pressed(frame, end, pressures.with_coefficient(pressures.K_0())))
    return {key: v.sum(axis=0) for key, v in quantities_of(frame, states, piles=piles).items()}


def _shaken(frame: Frame, end: FilledEnd, *, kh: float, piles: bool) -> Peaks:
    """The quantities under each seismic pressure that one fill may have."""
    states = [_pressed(frame, end, each) for each in FillPressures(end).in_earthquake(kh)]
    return quantities_of(frame, states, piles=piles)


def _from_both_fills(frame: Frame, cosines: Array, *, kh: float, piles: bool) -> Peaks:
    """The quantities under these parts of the two seismic pressures, for each pair of them."""
    first, last = (_shaken(frame, end, kh=kh, piles=piles) for end in frame.bridge.filled_ends)
    return {
        key: np.array([cosines[0] * a + cosines[1] * b for a, b in product(first[key], last[key])])
        for key in first
    }


def _shaken_together(frame_on: FrameOnFill, cosines: Array, *, kh: float, piles: bool) -> Peaks:
    """The same, with the springs of a fill only if the other overpowers it."""
    frame = frame_on({})
    clear = _from_both_fills(frame, cosines, kh=kh, piles=piles)
    struck = {
        end: 1.0
        for end, other in opposite_ends(frame.bridge).items()
        if clear[f"fill_d{end}"].mean() > 0 > clear[f"fill_d{other}"].mean()
    }
    return _from_both_fills(frame_on(struck), cosines, kh=kh, piles=piles) if struck else clear


def under_shaken_fill(
    bridge: Bridge, frame_on: FrameOnFill, *, kh: float, piles: bool
) -> list[Peaks]:
    """By horizontal component, the sizes of the quantities under the seismic earth pressure.

    Each face takes the part of the acceleration kh·g that is square to it. One fill at a time
    pushes its end towards the springs of the other. Both also push at once where a component moves
    them both towards the span, as across a curve. Of the pressures that a wet fill may have, the
    worse counts.
    """
    opposite, alone, normals = opposite_ends(bridge), [], []
    for end in bridge.filled_ends:
        frame = frame_on({opposite[end.support]: 1.0} if opposite else {})
        alone.append(_shaken(frame, end, kh=kh, piles=piles))
        normals.append(FillFace(frame.structure, end).towards_span[:2])

    def worst(cosines: Array) -> Peaks:
        """Under the component that makes these cosines with the pressures on the faces."""
        parts = np.abs(cosines)
        cases = [
            {key: part * values for key, values in each.items()}
            for part, each in zip(parts, alone, strict=True)
        ]
        if len(cosines) > 1 and cosines.prod() > _SLIGHT**2:
            cases.append(_shaken_together(frame_on, parts, kh=kh, piles=piles))
        return {
            key: np.abs(np.concatenate([c[key] for c in cases])).max(axis=0) for key in cases[0]
        }

    return [worst(cosines) for cosines in np.transpose(normals)]


def backfill_left_out(bridge: Bridge, seismic: Seismic) -> Iterator[Unchecked]:
    omitted = {
        "traffic on the fill in the earthquake": seismic.traffic_share * seismic.traffic_load,
        "vertical earthquake in the fill": seismic.vertical,
    }
    in_spectrum = _ON_HALF_SPRINGS if opposite_ends(bridge) else _ON_NO_SPRINGS
    for end in bridge.filled_ends:
        yield Unchecked(
            part=end.name,
            limit_state="bounds of the backfill in the earthquake",
            reason=f"The fill has one stiffness, {end.subgrade_modulus:.0f} kN/m³. {in_spectrum}",
        )
        for limit_state in (name for name, acts in omitted.items() if acts):
            yield Unchecked(part=end.name, limit_state=limit_state, reason=_ON_STRUCTURE_ALONE)
