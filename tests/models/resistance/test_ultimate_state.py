"""The state of a section from which its resistance to N and two moments is worked out."""

import numpy as np
import pytest
from pytest import approx

from models import Concrete, Section, Steel, interaction
from models.core.working import Place, steps_of

FCD, FYD, BAR = 0.85 * 30 / 1.5, 500 / 1.15, np.pi * 0.025**2 / 4
SECTION = Section(
    rectangle=(1.0, 0.6),
    concrete=Concrete(fck=30),
    steel=Steel(fyk=500),
    bars=[
        {"diameter": 0.025, "count": 2, "start": (y, -0.25), "end": (y, 0.25)}
        for y in (-0.45, 0.45)
    ],
)


def working(N, *moments, **options):
    term = interaction(SECTION, N).working(Place(()), *moments, **options)
    return {line.symbol: line.value for line in steps_of(term)}


def test_the_state_about_one_axis_is_that_of_the_stress_block():
    # The bars of both faces yield. The block fills 17/21 of x, and acts at 99/238 of it.
    N = 2000
    x = N / (17 / 21 * 1000 * FCD * 0.6)
    found = working(N, 1, 0, about="longitudinal")
    assert found["x"] == approx(x, rel=1e-6)
    assert found["epsilon_s"] == approx(3.5 * (x - 0.95) / x, rel=1e-6)
    assert found["F_c"] == approx(N, rel=1e-6)
    assert found["y_c"] == approx(0.5 - 99 / 238 * x, rel=1e-6)
    assert found["F_st"] == approx(-2000 * BAR * FYD)
    assert found["M_Rd"] == approx(N * (0.5 - 99 / 238 * x) + 2000 * BAR * FYD * 0.9, rel=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_the_forces_balance_N_and_have_the_ratio_of_the_moments(seed):
    rng = np.random.default_rng(seed)
    N, moments = rng.uniform(-500, 9000), rng.normal(size=2)
    found = working(N, *moments)
    assert found["N_R"] == approx(N, abs=1e-3)
    assert found["M_Rd_L"] / found["M_Rd_T"] == approx(moments[0] / moments[1])
    assert found["M_Rd"] == approx(interaction(SECTION, N).resistance(*moments))


def test_a_crushed_section_has_no_state():
    assert working(20_000, 1, 1)["M_Rd"] == 0
