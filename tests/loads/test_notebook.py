import pytest

from loads import Record, Spectrum, Traffic, influence_line, traffic_envelopes
from models import Bridge, Deck, Section, interaction, moment_curvature, permanent_forces

BARS = [{"diameter": "25 mm", "count": 12, "radius": 0.4}]
PIER = Section(concrete="C35/45", steel="B500B", circle=1, bars=BARS)
DECK = Deck(spans=[20], section={"concrete": "C40/50", "A": 6, "Iy": 3})
RECORD = Record([0, 1, -1, 0], 0.01)


@pytest.mark.parametrize(
    ("make", "picture", "table"),
    [
        (lambda: PIER, True, False),
        (lambda: DECK.section, False, True),
        (lambda: moment_curvature(PIER, 1000), True, True),
        (lambda: interaction(PIER, 1000), True, True),
        (lambda: permanent_forces(Bridge(deck=DECK)), True, True),
        (lambda: Spectrum(agR=2, ground_type="B"), True, False),
        (lambda: RECORD, True, False),
        (RECORD.spectrum, True, True),
        (lambda: traffic_envelopes(DECK, Traffic(carriageway=7))["LM1"], True, True),
        (lambda: influence_line(DECK, 8), True, True),
    ],
)
def test_what_a_notebook_shows(make, picture, table):
    html = make()._repr_html_()
    assert ("<img" in html, "<table" in html) == (picture, table)
