"""What a hinge takes from its section and its moment-curvature, named for a working."""

from dataclasses import dataclass, replace

import numpy as np

from models.analysis.moment_curvature import moment_curvature
from models.core.directions import sign_of
from models.core.working import Place, step
from models.curvature.result import MomentCurvature
from models.resistance.piers import upright

from .laps import bar_stress


def axis_offset(curve: MomentCurvature, curvature: float) -> float:
    """In m, from the centroid to the neutral axis, away from the compressed face."""
    return float(np.interp(curvature, curve.curvature, curve.centroid_strain)) / curvature


@dataclass(frozen=True, eq=False)
class SectionTerms:
    """In m, kN and MPa. They are plain numbers unless `at` is shown."""

    at: Place
    curve: MomentCurvature
    N: float
    """The axial force of the curve."""
    lap: float | None = None
    """Of the bars, if the curve takes account of one."""

    def dimension(self, value: float, symbol: str, meaning: str, unit: str = "m") -> float:
        return self.at.dimension(float(value), symbol, meaning, unit, of=self.curve.section.label)

    def solved(self, value: float, symbol: str, meaning: str, unit: str = "") -> float:
        """What the moment-curvature analysis found, listed after what it was given."""
        if not self.at.shown:
            return value
        section = self.curve.section
        stress = bar_stress(section, self.lap, self.at)
        source = f"moment-curvature of {section.label}, {self.curve.direction}"
        inputs = [self.N, self.fcm, stress]
        return self.at.given(value, symbol, meaning, unit, source=source, after=inputs)

    @property
    def fcm(self) -> float:
        return self.at.inputs(self.curve.section.concrete).fcm

    @property
    def centroid_depth(self) -> float:
        """Below the compressed face."""
        sign = sign_of(self.curve.sense)
        shape = upright(self.curve.section.shape, self.curve.direction)
        return float(sign * (shape.bounds[2 + sign] - shape.centroid.y))

    @property
    def effective_depth(self) -> float:
        return self.dimension(self.curve.effective_depth, "d", "effective depth")

    @property
    def bar_diameter(self) -> float:
        return self.dimension(self.curve.bar_diameter, "d_bL", "diameter of the tension bars")

    @property
    def M_y(self) -> float:
        M_y = self.curve.bilinear_yield.M
        return self.solved(M_y, "M_y", "yield moment of the bilinear fit", "kNm")

    @property
    def M_y_outside_lap(self) -> float:
        """With bars that yield."""
        curve = self.curve
        whole = moment_curvature(curve.section, curve.N, curve.direction, sense=curve.sense)
        meaning = "yield moment outside the lap"
        return replace(self, lap=None).solved(whole.bilinear_yield.M, "M_y_out", meaning, "kNm")

    @property
    def phi_u(self) -> float:
        """The ultimate curvature, from the plane of strain at failure."""
        ultimate = self.curve.ultimate
        x = self.centroid_depth + axis_offset(self.curve, ultimate.curvature)
        state = f"at failure ({ultimate.cause})" if ultimate.cause else "at failure"
        meaning = f"strain of the compressed face {state}"
        strain = self.solved(ultimate.curvature * x, "epsilon_c_u", meaning)
        x = self.solved(x, "x_u", "depth of the neutral axis at failure", "m")
        return step(strain / x, "phi_u", "ultimate curvature", "1/m", clause="EN 1998-2 E.3.2")
