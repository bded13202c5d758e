"""How far the axial force of a pier's columns departs from its permanent value."""

from collections.abc import Sequence

import numpy as np

from models.core.working import EVERYWHERE, Place, step

from .effects import Earthquake, Effect
from .model import SeismicModel
from .spectrum_result import SpectrumResponse

STEADY = 0.01
"""An axial force that swings by less than this share counts as constant."""
_SWING = Effect("Delta_N", "change of the axial force at the base", "kN")


def uneven_load(model: SeismicModel, index: int, at: Place = EVERYWHERE) -> float:
    """The most by which the permanent torque, cracked or not, and any backfill at rest take a
    column's axial force from the mean of the cracked model, in kN."""
    if not (model.bridge.deck.permanent_torques.any() or model.bridge.is_in_space):
        return 0.0
    effect = Effect("Delta_N", "axial force that the deck's torque adds to a column", "kN")
    loads = np.array([state.shafts[index][:, 0, 2] for state in model.permanent_states])
    loads += model.axial_forces_of_fill[index]
    return effect.permanent(at, np.abs(loads - loads[0].mean()).max())


def axial_swing(
    model: SeismicModel, responses: Sequence[SpectrumResponse], index: int, at: Place = EVERYWHERE
) -> float:
    """How far the axial force of a pier's worst column departs from the permanent mean, in kN."""
    delta_N = max(
        Earthquake(responses, leading, combined=True).effect(
            at, f"shaft{index}", np.s_[:, 0, 2], _SWING
        )
        for leading in responses[0].peaks
    )
    delta_N += uneven_load(model, index, at)
    if delta_N <= STEADY * abs(model.axial_force(index)):
        return 0.0
    meaning = "greatest change of the axial force"
    return step(delta_N, "Delta_N_max", meaning, "kN", clause="EN 1998-2 5.5")
