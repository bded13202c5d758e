"""The peaks of a response spectrum as tables by row of bearings and by link slab."""

from collections.abc import Callable

import numpy as np

from models.core.tables import Array, Table
from models.structure.articulation import row_names
from models.structure.bridge import Bridge

from .quantities import Peaks

_SLAB_FORCES = {"N": 0, "V_plan": 1, "M_plan": 5}


def _horizontal(peaks: Peaks) -> Table:
    forces, travel = peaks["rows"].round(6), peaks["travel"].round(7)
    return {
        "H_along": forces[:, 0],
        "H_across": forces[:, 1],
        "d_along": travel[:, 0],
        "d_across": travel[:, 1],
    }


def bearing_table(bridge: Bridge, peaks: Peaks) -> Table:
    """In kN and m, in the bearings' axes. `R_single` is on the worse of a row's two bearings."""
    single = peaks["single_R"].max(axis=1).round(6) if "single_R" in peaks else None
    return {
        **row_names(bridge.rows),
        "R": peaks["rows"][:, 2].round(6),
        "R_single": [None] * len(bridge.rows) if single is None else single,
        **_horizontal(peaks),
    }


def combined_bearing_table(
    bridge: Bridge, permanent: Callable[[str], Array], peaks: Peaks
) -> Table:
    """As `bearing_table`, with the worst of the permanent forces, which are by key and state."""

    def extremes(key: str, column: int, name: str) -> Table:
        if key not in peaks:
            return {f"{name}_{extreme}": [None] * len(bridge.rows) for extreme in ("min", "max")}
        loads, swing = permanent(key)[..., column], peaks[key][:, column]
        return {f"{name}_min": loads.min(axis=0) - swing, f"{name}_max": loads.max(axis=0) + swing}

    forces = np.abs(permanent("rows")).max(axis=0) + peaks["rows"]
    return {
        **row_names(bridge.rows),
        **extremes("rows", 2, "R"),
        **extremes("single_R", 0, "R_minus_y"),
        **extremes("single_R", 1, "R_plus_y"),
        **_horizontal(peaks | {"rows": forces}),
    }


def slab_table(bridge: Bridge, forces: np.ndarray) -> Table:
    """In kN and kNm, from the six forces at each joint."""
    linked = [i for i, each in enumerate(bridge.joints) if each.joint.link_slab]
    names: Table = {"name": [bridge.joints[i].part for i in linked]}
    return names | {key: forces[linked, dof].round(6) for key, dof in _SLAB_FORCES.items()}
