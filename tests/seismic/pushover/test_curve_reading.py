import numpy as np
from pytest import approx

from seismic.pushover.demands import CurveReading
from seismic.pushover.result import Capacity


def test_a_curve_that_ends_standing_still_is_continued_with_a_finite_slope():
    """The deck turns in plan at the end, so a hinge rotates on while d stays at 0.1 m."""
    d = np.array([0, 0.05, 0.1, 0.1 + 1e-10, 0.1 + 2e-10])
    curve = Capacity("across", "transverse", d, 1e3 * d, 100.0, 1.0, {}, (), None)
    reading = CurveReading(curve, np.array([0, 0.075, 0.15]), np.array([0, 1.0, 2.0]))
    theta = reading.greatest(np.array([0, 0.01, 0.02, 0.021, 0.022]))
    assert theta == approx([0, 0.015, 0.022 + 0.05 * (0.022 - 0.018) / 0.01])
