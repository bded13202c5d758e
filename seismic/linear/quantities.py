"""What the response spectrum reports, read from states of the frame. Each quantity is linear."""

from collections.abc import Sequence

import numpy as np

from models.core.axes import moved_by, to_global, to_local
from models.core.tables import Array
from models.opensees.frame import Frame
from models.opensees.gauges import gauges_of
from models.opensees.linear import FrameState
from models.structure.articulation import on_one_bearing
from models.structure.bridge import Bridge
from models.structure.supports import Support

Peaks = dict[str, Array]
_MOVEMENTS = (
    "deck_d",
    "row_d",
    "joint_d",
    "edge_d",
    "travel",
    "top_d",
    "drift",
    "gauges",
    "fill_d",
)


def is_movement(key: str) -> bool:
    """Whether the peaks under this key come from the elastic spectrum."""
    return key.startswith(_MOVEMENTS)


def single_bearings(rows: Array, spacing: float) -> Array:
    """(…, 2): the loads in kN on the bearings at −y and at +y, from the forces (…, 6) of rows whose
    two bearings are `spacing` m apart."""
    R, twist = rows[..., 2], rows[..., 3]
    loads = [on_one_bearing(R=R, twist=twist, side=side, spacing=spacing) for side in (-1, 1)]
    return np.stack(loads, axis=-1)


def quantities_of(frame: Frame, states: Sequence[FrameState], *, piles: bool) -> Peaks:
    """By state, and before any combination. Most keys are those of a `FrameState`, in its axes.

    "base_shear" and "deck_d" are in the axes of the earthquake. "row_d" is the deck's movement at
    each row in its level axes, and "row_d_bearings" the same in those of the bearings. "edge_d" is
    the opening of each joint at its two edges, and "single_R" the `single_bearings`. "fill_d"
    with the index of a support is the movement square to its backfill, at the deck's two edges, and
    "under_cap" the six reactions at the underside of a frame, a bank pad or a cap on springs.
    """

    def stacked(key: str) -> Array:
        return np.array([getattr(state, key) for state in states])

    nodes, bases, joints = stacked("nodes"), stacked("bases"), stacked("joints")
    foundations = stacked("foundations")
    deck = np.zeros((len(states), 2, len(frame.x), 6))
    starts, ends = frame.structure.deck_member_nodes.T
    deck[:, 0, starts], deck[:, 1, ends] = stacked("deck"), stacked("deck_ends")
    over_rows = nodes[:, [row.deck_node - 1 for row in frame.rows]]
    quantities = {
        "bases": bases,
        "bearings": stacked("bearings"),
        "rows": stacked("rows"),
        "slabs": stacked("slabs"),
        "base_shear": to_global(frame.local.supports, bases)[:, :, :2].sum(axis=1),
        "deck": deck,
        "deck_d": nodes[:, frame.deck_rows],
        "top_d": stacked("tops"),
        "travel": stacked("travel"),
        "gauges": gauges_of(frame).read(nodes[:, gauges_of(frame).nodes]),
        "row_d": to_local(frame.local.over_rows, over_rows),
        "row_d_bearings": to_local(frame.local.bearings, over_rows),
        "joint_d": joints,
        "edge_d": np.zeros((*joints.shape[:2], 2)),
    }
    for number, joint in enumerate(frame.structure.joints):
        quantities["edge_d"][:, number] = joint.edge_openings(joints[:, number])
    if spacing := frame.bridge.deck.bearing_spacing:
        quantities["single_R"] = single_bearings(quantities["rows"], spacing)
    for i in states[0].shafts:
        column = frame.supports[i].columns[0]
        rows = np.subtract([column.foot, *column.nodes], 1)
        shaft = to_local(frame.local.supports[i], nodes[:, rows])
        quantities[f"shaft{i}"] = np.array([state.shafts[i] for state in states])
        quantities[f"drift{i}"] = shaft[:, -1] - shaft[:, 0]
        quantities[f"drift_above{i}"] = shaft[:, -1:, :2] - shaft[..., :2]
    into_fills = gauges_of(frame).into_fills(quantities["gauges"])
    for number, end in enumerate(frame.bridge.filled_ends):
        quantities[f"fill_d{end.support}"] = into_fills[:, number]
    for i, support in enumerate(frame.bridge.lines):
        if support.springs or is_integral(frame.bridge, i):
            quantities[f"under_cap{i}"] = _under_cap(
                support, base=bases[:, i], foundation=foundations[:, i]
            )
    if piles:
        quantities |= _in_piles(frame.bridge, bases=bases, foundations=foundations)
    return quantities


def _under_cap(support: Support, *, base: Array, foundation: Array) -> Array:
    """By state, the six reactions at the underside of the cap, in kN and kNm.

    Those of piles or springs follow from their movement `foundation`, so they hold the cap's
    inertia and the reaction of the fill on it.
    """
    if group := support.pile_group:
        flexibility = [group.movement(load) for load in np.eye(6)]
        return np.asarray(-foundation @ np.linalg.inv(flexibility))
    if support.springs:
        return np.asarray(-foundation * support.springs)
    return moved_by(base, np.array([0.0, 0.0, -support.cap_thickness]))


def holds_fill(bridge: Bridge, index: int) -> bool:
    """Whether a support is a frame or a bank pad."""
    return any(end.support == index and not end.is_screen for end in bridge.filled_ends)


def is_integral(bridge: Bridge, index: int) -> bool:
    """Whether a support is a frame or a bank pad, or has its cap built into the deck."""
    support = bridge.lines[index]
    return holds_fill(bridge, index) or (support.is_built_in and support.pier is None)


def _in_piles(bridge: Bridge, *, bases: Array, foundations: Array) -> Peaks:
    """By state, the forces in each group's piles, and the part of them that the cap causes.

    "y_pile" under an integral support is the deflection in m that goes with those forces, by pile,
    direction and depth. It is that of two opposite corners, one of which moves most.
    """
    quantities: Peaks = {}
    for i, support in enumerate(bridge.lines):
        if group := support.pile_group:
            flexibility = [group.movement(load, support.cap_thickness) for load in np.eye(6)]
            # What the forces at the base do not explain comes from the inertia of the cap.
            from_above = -bases[:, i] @ flexibility
            caps = group.pile_forces(foundations[:, i] - from_above)
            quantities |= {f"{key}_cap{i}": force for key, force in zip("NVM", caps, strict=True)}
            piles = group.pile_forces(foundations[:, i])
            quantities |= {f"{key}_pile{i}": force for key, force in zip("NVM", piles, strict=True)}
            if is_integral(bridge, i):
                quantities[f"y_pile{i}"] = group.displacements(foundations[:, i])[:, [0, -1]]
    return quantities
