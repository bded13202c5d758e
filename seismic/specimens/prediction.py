"""What each model expects of a pier, from its properties alone."""

from dataclasses import dataclass

import numpy as np

from models.core.directions import Direction, Engine
from models.core.errors import InputError
from models.structure.piers import Pier

from ..assessment.estimate import Estimate, Failure, best_estimate
from ..hinges.hinge import Hinge, pier_hinge
from ..hinges.member import member_of

MODELS = {"best": "best estimate", "annex_E": "EN 1998-2 Annex E", "en1998_3": "EN 1998-3, mean"}


@dataclass(frozen=True)
class Prediction:
    """The peak base moment in kNm, and displacements of the top in m."""

    moment: float
    yield_displacement: float
    displacement: float
    """At 20 % loss of strength, or at the model's own ultimate state."""
    failure: Failure


@dataclass(frozen=True, eq=False)
class Predictions:
    """By each model, with the hinge and the estimate that they come from."""

    best: Prediction
    annex_E: Prediction
    en1998_3: Prediction
    hinge: Hinge
    estimate: Estimate


def predict_pier(
    pier: Pier, N: float, direction: Direction = "longitudinal", *, engine: Engine = "numpy"
) -> Predictions:
    """Of a cantilever under N in kN. All values are means: none has a safety factor."""
    hinge, L = pier_hinge(pier, N, direction, engine=engine), pier.height
    if hinge.curve is None:
        raise InputError(f"A prediction needs bars, and {pier.section.label} gives its hinge.")
    best = best_estimate(hinge.curve, L, pier.lap_length)
    member = member_of(hinge.curve, L, lap=pier.lap_length, safety=False, terms=hinge.terms())
    M = hinge.curve.peak.M
    ductility = np.linspace(1, member.theta_u / member.theta_y, 200)
    strength = member.shear(ductility)
    lost = strength < M / L
    failure: Failure = "shear" if lost[0] else "flexure-shear" if lost[-1] else "flexure"
    last = L * member.theta_y * float(ductility[lost.argmax() if lost[-1] else -1])
    return Predictions(
        best=Prediction(best.M, L * best.theta_y, L * best.theta_u, best.failure),
        annex_E=Prediction(M, L * hinge.theta_y, L * hinge.theta_u, "flexure"),
        en1998_3=Prediction(min(M, L * float(strength[0])), L * member.theta_y, last, failure),
        hinge=hinge,
        estimate=best,
    )
