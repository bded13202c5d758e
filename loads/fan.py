"""A fan of directions in the space of a section's forces, and what reaches farthest in each."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import combinations, permutations, product

import numpy as np

from models.beams.influence_lines import Index
from models.core.tables import Array

_HALF_OCTANT = math.tan(math.pi / 8)
_SAME_WITHIN = 1e-9  # Of the greatest size of a force.
_SIDEWAYS = ("base_H_across", "base_twist", "base_M_turning")
"""The forces on a foundation that change sign when the loads change sides of the deck."""
_NUDGE = 1e-7  # Of a direction: enough to decide a tie, and nothing else.


@cache
def unit_fan(count: int) -> Array:
    """(directions, count): every 22.5° in the plane of any two axes, and the diagonals of any
    three axes and of all."""
    axes = np.eye(count)
    sums = [axes[[i]] for i in range(count)]
    for size in sorted({2, 3, max(count, 2)}):
        sums += [axes[list(chosen)] for chosen in combinations(range(count), size)]
    sums += [np.array([axes[i], _HALF_OCTANT * axes[j]]) for i, j in permutations(range(count), 2)]
    return np.array([signs @ terms for terms in sums for signs in _signs(len(terms))])


def _signs(count: int) -> Array:
    return np.array(list(product((1.0, -1.0), repeat=count)))


def fan(ranges: Array) -> Array:
    """(directions, quantities), for forces that vary over these ranges. Each force is measured by
    its own range, and one that does not vary takes no part."""
    varies = ranges > _SAME_WITHIN * ranges.max()
    if not varies.any():
        return np.zeros((1, len(ranges)))
    unit = unit_fan(int(varies.sum()))
    directions = np.zeros((len(unit), len(ranges)))
    directions[:, varies] = unit / ranges[varies]
    return directions


def to_both_sides(directions: Array, *, ranges: Array, quantities: Sequence[str]) -> Array:
    """The fan, with each direction that has no part across the bridge turned slightly either way.

    In such a direction the left and the right lane reach equally far, and both must be kept.
    """
    sideways = np.isin(quantities, _SIDEWAYS) & directions.any(axis=0)
    if not sideways.any():
        return directions
    nudge = np.divide(_NUDGE, ranges, out=np.zeros_like(ranges), where=sideways)
    is_tied = ~directions[:, sideways].any(axis=1)
    tied = directions[is_tied]
    return np.vstack([directions[~is_tied], tied + nudge, tied - nudge])


def farthest(candidates: Array, directions: Array) -> Array:
    """(directions, quantities): of (candidates, quantities), the first that reaches farthest."""
    return candidates[(directions @ candidates.T).argmax(axis=1)]


def first_greatest(reach: Array) -> Index:
    """For each column, the first row that is the greatest but for round-off."""
    greatest = reach.max(axis=0)
    return (reach >= greatest - 1e-12 * np.abs(greatest)).argmax(axis=0)


def different_rows(forces: Array) -> Index:
    """The first of each set of equal rows, in their order."""
    step = _SAME_WITHIN * np.abs(forces).max(initial=1.0)
    rounded = np.round(forces / step)
    order = np.lexsort(rounded.T)
    is_first = np.append(True, np.diff(rounded[order], axis=0).any(axis=1))
    return np.sort(order[is_first])
