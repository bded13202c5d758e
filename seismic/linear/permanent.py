"""The quantities of the response spectrum under the loads that are present in the earthquake."""

from models.opensees.frame import Frame
from models.opensees.linear import FrameState, gravity_state

from .backfill import under_fill_at_rest
from .model import SeismicModel
from .quantities import Peaks, quantities_of


def _under_weight(model: SeismicModel, state: FrameState, *, piles: bool) -> Peaks:
    by_state = quantities_of(model.frame, [state], piles=piles)
    quantities = {key: values[0] for key, values in by_state.items()}
    reactions, _ = model.gravity
    pier_weights = reactions.R - reactions.R_bearings
    # The model lumps some of a pier's weight at its foot, where no element carries it.
    quantities["bases"][:, 2] = state.bearings[:, 2] + pier_weights
    return quantities


def _with_fill(weight: Peaks, frame: Frame, *, piles: bool) -> Peaks:
    at_rest = under_fill_at_rest(frame, piles=piles)
    return {key: values + at_rest[key] for key, values in weight.items()}


def permanent_quantities(model: SeismicModel, *, piles: bool) -> list[Peaks]:
    """With gross piers and then, if the bridge holds fill, with those of the linear model.

    At the base of a wall the weight and the pressure at rest oppose each other, so their sum
    depends much on its stiffness. The earthquake may find the wall cracked or not.
    """
    weight = _under_weight(model, model.gravity[1], piles=piles)
    if not model.bridge.filled_ends:
        return [weight]
    gross = _with_fill(weight, model.gross_frame(), piles=piles)
    if all(factors == (1.0, 1.0) for factors in model.stiffness.values()):
        return [gross]
    frame = model.frame_on_fill({})
    weight = _under_weight(model, gravity_state(frame), piles=piles)
    return [gross, _with_fill(weight, frame, piles=piles)]
