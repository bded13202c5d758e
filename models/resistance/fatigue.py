"""The different bond of bars and tendons at a crack. EN 1992-1-1:2004, 6.8.2."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core.tables import Array
from ..core.working import step


def strand_bond_ratio(fck: Array) -> Array:
    """ξ of bonded, post-tensioned strands. Table 6.2."""
    xi = np.interp(fck, [50, 70], [0.5, 0.25])
    meaning = "bond strength of grouted strands over that of ribbed bars"
    return step(xi, "xi", meaning, clause="EN 1992-1-1 Table 6.2")


def bundle_diameter(area: float) -> Any:
    """φp in m, of a tendon with this steel area in m². 6.8.2(2)."""
    return 1.6 * np.sqrt(area)


def bond_factor(*, As: Any, bar: Any, tendons: Iterable[tuple[Any, Any, Any]]) -> Any:
    """η, which raises the stress range of the bars. Eq. (6.64), and at least 1.

    Args:
        As: Area of the bars in m².
        bar: Their largest diameter in m.
        tendons: Of each group: its area in m², its ξ, and its `bundle_diameter`.
    """
    steel = bonded = As
    for Ap, xi, bundle in tendons:
        steel, bonded = steel + Ap, bonded + Ap * np.sqrt(xi * bar / bundle)
    eta = np.maximum(steel / np.maximum(bonded, 1e-30), 1)
    meaning = "factor for the different bond of bars and tendons"
    return step(eta, "eta", meaning, clause="EN 1992-1-1 (6.64)")
