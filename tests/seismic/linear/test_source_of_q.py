"""A working says whether the behaviour factor was given or chosen."""

import pytest

from models.core.working import Place
from seismic import Seismic
from seismic.linear.excitation import q_used, with_chosen_factors

SITE = Seismic(agR=2.0, ground_type="B")
PARTLY_CHOSEN = with_chosen_factors(
    SITE.replace(ductility="ductile", q_transverse=2), {"q_longitudinal": 3.5, "q_transverse": 2}
)


@pytest.mark.parametrize(
    ("seismic", "direction", "source"),
    [
        (SITE, "transverse", "seismic.q, by default"),
        (SITE.replace(q=3, ductility="ductile"), "transverse", "seismic.q, as given"),
        (PARTLY_CHOSEN, "transverse", "seismic.q_transverse, as given"),
        (PARTLY_CHOSEN, "longitudinal", "chosen: "),
    ],
)
def test_the_source_of_q(seismic, direction, source):
    assert q_used(Place(()), seismic, direction).label.source.startswith(source)
