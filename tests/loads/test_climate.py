import pytest

from loads import Factors, Temperature, Wind
from loads.climate import peak_pressure
from models import Section


@pytest.mark.parametrize(
    ("terrain", "height", "exposure"), [("II", 10, 2.35), ("0", 20, 3.39), ("IV", 5, 1.18)]
)
def test_exposure_factors(terrain, height, exposure):
    # EN 1991-1-4, Eqs. (4.4) to (4.9), by hand; qb is 0.25 kN/m² at 20 m/s.
    assert peak_pressure(20, terrain, height) / 0.25 == pytest.approx(exposure, abs=0.005)


def test_wind_on_a_deck():
    section = Section(concrete="C40/50", rectangle=(13.2, 3))
    given = Wind(pressure=2.5, pressure_with_traffic=0.9)
    assert given.load(section, 2).sideways == pytest.approx(0.9 * (3 + 2))
    load = Wind(speed=20, height=10).load(section)
    assert (load.sideways, load.vertical) == pytest.approx(
        (0.588 * 1.3 * 3, 0.588 * 0.9 * 13.2), rel=2e-3
    )


def test_uniform_temperature_from_the_shade():
    assert Temperature(shade=(-20, 37)).range == (22, 29)


def test_a_factor_is_overridden_alone():
    factors = Factors(TS={"gamma": 1.5})
    assert (factors.TS.gamma, factors.TS.psi0, factors.UDL.gamma) == (1.5, 0.75, 1.35)
    assert factors.for_tracks(2).rail.psi1 == 0.7
