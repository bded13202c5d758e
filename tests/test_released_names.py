"""Attributes of public classes that programs written for release 0.1.0 may use."""

import pytest
from pytest import approx

from bridges import Footing, LaunchPrestress
from models import Creep, Deck, Eurocode, Section, Soil, Strand


@pytest.mark.parametrize("kind", [Creep, Deck, Section, Soil])
def test_lacking_is_the_older_name_of_missing_properties(kind):
    assert kind.lacking is kind.missing_properties


@pytest.mark.parametrize("fp01k", [1500, 1700])
def test_a_strand_knows_its_recommended_limits(fp01k):
    strand, code = Strand(fpk=1860, fp01k=fp01k), Eurocode()
    assert strand.jacking_limit == code.jacking_limit(strand) == min(0.8 * 1860, 0.9 * fp01k)
    assert strand.initial_limit == code.initial_limit(strand) == min(0.75 * 1860, 0.85 * fp01k)


def test_a_launching_tendon_knows_its_forces():
    tendons = LaunchPrestress(strand="Y1860", area=1e-3, top=0.9, bottom=0.1, loss=0.2)
    initial = 0.85 * 0.86 * 1860
    assert (tendons.initial_force, tendons.final_force) == approx((initial, 0.8 * initial))


def test_arguments_keep_their_names():
    soil = Soil(layers=[{"gamma": 19, "phi": 32}])
    loads = [{"kind": "permanent", "V": 500}]
    footing = Footing(size=[2, 3], thickness=0.6, depth=1, soil=soil, loads=loads)
    assert footing.base(scale=2).area == approx(24)
    deck = Deck(spans=[20], section=Section(concrete="C40/50", A=6, Iy=2))
    assert len(list(deck.beyond("stations", places=[5, 25]))) == 1
