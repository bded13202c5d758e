"""The vertical loads that keep bearings down, and in place, during the earthquake."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from models.core.checks import Unchecked
from models.core.tables import Array
from models.core.working import Place, times

from ..linear.combination import with_leading
from ..linear.effects import Earthquake, Effect
from ..linear.excitation import q_used
from ..linear.model import SeismicModel
from ..linear.quantities import single_bearings
from ..linear.spectrum_result import SpectrumResponse
from ..settings import Seismic

SIDES = ("bearing at −y", "bearing at +y")
"""The two of a row."""
PERMANENT_SOURCE = "frame analysis under the permanent loads, with the deck cracked or not"


def _permanent_rows(model: SeismicModel, response: SpectrumResponse) -> Array:
    """(states, rows, 6): the forces in each of the `permanent_states`, without and with the
    pressure of any backfill at rest, so that it never helps."""
    states = np.array([state.rows for state in model.permanent_states])
    from_fill = response.permanent("rows") - states[0]
    return np.concatenate([states, *(states + each for each in from_fill)])


def least_row_loads(model: SeismicModel, response: SpectrumResponse) -> Array:
    """The permanent load on each row in kN, with the deck cracked in torsion or not."""
    return np.asarray(_permanent_rows(model, response)[..., 2].min(axis=0))


def least_single_loads(model: SeismicModel, response: SpectrumResponse) -> Array:
    """(rows, 2): the same on each bearing. The torsion that relieves an acute corner is there until
    the deck cracks. Without `deck.bearing_spacing` the two share their row's load equally."""
    spacing = model.bridge.deck.bearing_spacing or np.inf
    return np.asarray(single_bearings(_permanent_rows(model, response), spacing).min(axis=0))


def load_lost(
    at: Place,
    response: SpectrumResponse,
    key: str,
    index: Any,
    effect: Effect,
    *,
    leading: str,
    elastic: Collection[str],
) -> float:
    """What the earthquake takes off a load under a key of `SpectrumResponse.peaks`, in kN.

    The `elastic` components are those that q does not reduce.
    """

    def swing(direction: str) -> float:
        q = q_used(at, response.excitation.seismic, direction) if direction in elastic else None
        peak = Earthquake([response], direction).effect(at, key, index, effect)
        return peak if q is None else times(q, peak)

    loss: float = with_leading({way: swing(way) for way in response.peaks}, leading)
    return loss


def vertical_left_out(seismic: Seismic, *, matter: str) -> Iterator[Unchecked]:
    """For a check that relies on the load on bearings. EN 1998-2:2005, 4.1.7."""
    if not seismic.vertical:
        yield Unchecked(
            part="deck",
            limit_state=f"vertical earthquake in {matter}",
            reason="The vertical component also takes load off the bearings, and EN 1998-2, 4.1.7 "
            "asks for it there in any earthquake. Set seismic.vertical = true.",
        )
