"""The seismic coefficients and the traffic on a fill are formulas, and sources name one origin."""

from pytest import approx

from bridges.geotechnics.earthquake import shaking_of
from bridges.geotechnics.retaining.inputs import RetainingWall
from loads.earth.factors import given_factors
from loads.earth.quake import Quake
from loads.spectrum import Spectrum
from loads.traffic.inputs import Traffic
from models.codes.eurocode import recommended_partial_factors
from models.core.working import Place
from models.core.working.steps import steps_of

HERE = Place(())
WALL = RetainingWall(soil={"gamma": 20, "phi": 35}, height=5, depth=1, crest=3, length=11)


def last(term):
    return steps_of(term)[-1]


def test_the_coefficients_of_the_bridge_are_formulas():
    spectrum = Spectrum(agR="0.2 g", importance=1.3, ground_type="B")
    shaking = shaking_of(None, Quake.of(spectrum, r=1.5), r=1.5)
    for quake, formula, kh in (
        (shaking.wall, "a_g * S / g / r", 0.208),
        (shaking.ground, "a_g * S / g", 0.312),
        (shaking.circles, "0.5 * a_g * S / g", 0.156),
    ):
        line = last(quake.given(HERE, source="unused").kh)
        assert (line.formula, line.value, quake.kv) == (formula, approx(kh), approx(kh / 2))


def test_a_vertical_coefficient_that_is_not_typed_says_so():
    assert "by default" in last(Quake(kh=0.2).given(HERE, source="seismic").kv).source


def test_the_surcharge_of_traffic_is_a_formula():
    rail = last(WALL.under(Traffic(tracks=2, alpha=1.21)).given(HERE).surcharge)
    assert rail.formula == "q_track / max(L / n_tr, b_tr)"
    assert rail.value == approx(156.25 * 1.21 * 2 / 11)
    road = WALL.under(Traffic(carriageway=7, alpha_Q=[1.2, 1, 1]))
    assert last(road.given(HERE).surcharge).formula == "alpha_Q_max * gamma_eq * h_eq"


def test_no_standard_is_cited_for_a_resistance_factor_that_it_lacks():
    factors = given_factors(HERE, recommended_partial_factors("seismic"), "seismic")
    assert last(factors.pile_tension).source == "eurocode.ground.seismic.pile_tension, by default"
