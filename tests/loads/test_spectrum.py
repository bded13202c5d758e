import numpy as np
import pytest

from loads import Spectrum
from models import InputError


def test_each_branch():
    # EN 1998-1:2004, Eqs. (3.2) to (3.5) and (3.13) to (3.16), by hand for ag·S = 2.4.
    spectrum = Spectrum(agR=2, ground_type="B", q=2)
    periods = [0, 0.075, 0.3, 1, 2.5, 4]
    assert spectrum.elastic(periods) == pytest.approx([2.4, 4.2, 6, 3, 0.96, 0.375])
    assert spectrum.design(periods) == pytest.approx([1.6, 2.3, 3, 1.5, 0.48, 0.4])
    assert spectrum.displacement([2, 3]) == pytest.approx(6 / (4 * np.pi**2))


@pytest.mark.parametrize(
    ("kind", "plateaus", "corners"),
    [  # 2.5·S and TC of EN 1998-1:2004, Tables 3.2 and 3.3.
        (1, [2.5, 3.0, 2.875, 3.375, 3.5], [0.4, 0.5, 0.6, 0.8, 0.5]),
        (2, [2.5, 3.375, 3.75, 4.5, 4.0], [0.25, 0.25, 0.25, 0.3, 0.25]),
    ],
)
def test_ground_types(kind, plateaus, corners):
    spectra = [Spectrum(agR=1, spectrum_type=kind, ground_type=ground) for ground in "ABCDE"]
    assert [s.elastic(0.22) for s in spectra] == pytest.approx(plateaus)
    assert [s.elastic(1) for s in spectra] == pytest.approx(np.multiply(plateaus, corners))


@pytest.mark.parametrize(
    ("damping", "eta"), [(0.02, (10 / 7) ** 0.5), ("15 %", 0.5**0.5), (0.35, 0.55)]
)
def test_damping_correction(damping, eta):
    spectrum = Spectrum(agR=1, S=1, TB=0.1, TC=0.4, TD=2, damping=damping)
    assert spectrum.elastic([0, 0.3]) == pytest.approx([1, 2.5 * eta])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"S": 1.2}, "ground_type is missing.*TB, TC, TD"),
        ({"ground_type": "C", "TC": 3}, "TC is 3"),
    ],
)
def test_an_incomplete_spectrum_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        Spectrum(agR=2, **keys)


def test_an_acceleration_that_looks_like_g_is_warned_of():
    assert '"0.225 g"' in Spectrum(agR=0.225, ground_type="A").warnings[0]
