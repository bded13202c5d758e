"""The law of a pier in an assessment: bilinear, with the yield rotation of EN 1998-3, Annex A."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.directions import DIRECTIONS, Direction, Sense
from models.core.working import EVERYWHERE, Place, greatest, renamed, step, tagged

from ..hinges.hinge import Hinge
from ..hinges.member import member_of
from ..hinges.rotations import AT_YIELD
from ..hinges.section_terms import SectionTerms
from ..linear.model import SENSES, SeismicModel
from ..settings import has_hinge
from .hinged import HingeLaws


def annex_a_hinge(hinge: Hinge, eurocode: Eurocode, at: Place = EVERYWHERE) -> Hinge:
    """With the stiffness My·Lv/3θy of EN 1998-3:2005, A.3.2.4, at mean strengths.

    It is never stiffer than in bending alone, and keeps its plastic rotation. A hinge that a
    section gives only loses its cracking corner.
    """
    theta_y = 0.0
    if hinge.curve:
        terms = SectionTerms(at, hinge.curve, hinge.N)
        member = member_of(hinge.curve, hinge.shear_span, eurocode=eurocode, terms=terms)
        theta_y = tagged(member.theta_y, "A", "by EN 1998-3")
    bending = renamed(hinge.theta_y, "theta_y_f", "chord rotation at yield in bending alone")
    meaning = "chord rotation at yield from shear and the slip of the bars"
    added = hinge.theta_added + greatest(theta_y - bending, 0.0)
    added = step(added, "Delta_theta_y", meaning, "rad", clause=AT_YIELD)
    return replace(hinge, M_cr=None, theta_added=added if hinge.curve else hinge.theta_added)


def annex_a_working(at: Place, law: Hinge, eurocode: Eurocode) -> Hinge:
    """A law of `annex_a_laws`, with all the steps of its yield rotation if the place is shown."""
    if not at.shown:
        return law
    return annex_a_hinge(replace(law, theta_added=0.0).shown_at(at), eurocode, at)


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
