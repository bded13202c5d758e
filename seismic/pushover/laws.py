"""The law of a pier in an assessment: bilinear, with the yield rotation of EN 1998-3, Annex A."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.directions import DIRECTIONS, Direction, Sense

from ..hinges.hinge import Hinge
from ..linear.model import SENSES, SeismicModel
from ..settings import has_hinge
from .hinged import HingeLaws


def annex_a_hinge(hinge: Hinge, eurocode: Eurocode) -> Hinge:
    """With the stiffness My·Lv/3θy of EN 1998-3:2005, A.3.2.4, at mean strengths.

    It is never stiffer than in bending alone, and keeps its plastic rotation. A hinge that a
    section gives only loses its cracking corner.
    """
    return replace(hinge.with_shear_and_slip(eurocode), M_cr=None)


def annex_a_laws(model: SeismicModel) -> HingeLaws:
    """As `model.hinge`, with the laws of Annex A."""
    converted = cache(partial(annex_a_hinge, eurocode=model.eurocode))

    def law(index: int, direction: Direction, sense: Sense, level: float = 0.0) -> Hinge:
        return converted(model.hinge(index, direction, sense, level))

    return law


def secant_factors(model: SeismicModel, laws: HingeLaws) -> dict[int, tuple[float, float]]:
    """Each pier's EI at yield over the gross one, along and across the bridge, from its base.

    A pier that has no hinge keeps the stiffness of the linear analyses.
    """

    def factor(index: int, axis: int) -> float:
        if not has_hinge(model.bridge.piers[index], DIRECTIONS[axis]):
            return model.stiffness[index][axis]
        both = [laws(index, DIRECTIONS[axis], sense) for sense in SENSES]
        return min(float(np.mean([law.secant_stiffness / law.EI for law in both])), 1.0)

    return {i: (factor(i, 0), factor(i, 1)) for i in model.bridge.piers}
