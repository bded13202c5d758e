"""The footings and piles of integral abutments, against statics."""

import numpy as np
import pytest

import bridges
from bridges.actions.declaration import deck_actions
from bridges.earthquake.declaration import seismic_study
from bridges.geotechnics.bridge_loads.foot_forces import HX, MX, MY
from bridges.geotechnics.bridge_loads.seat import Seat, ShakenWeight
from bridges.geotechnics.bridge_loads.seismic_forces import SeismicForces
from bridges.project.project import Project
from bridges.running.analysis import Run

SPAN, WIDTH, DEPTH, SLAB = 12.0, 10.0, 1.0, 1.5
GAMMA, K_0 = 20.0, 0.5  # φ′ = 30°
FILL = {"soil": {"gamma": GAMMA, "phi": 30}, "subgrade_modulus": 5000}
ROCK = {"gamma": 22, "phi": 42}
SPRINGS = [4e5, 4e5, 3e6, 3e7, 2e6, 8e6]
SEISMIC = {"agR": 2.0, "ground_type": "A", "q": 1.5}


def bank_pads(*, fill=(), support=(), **tables):
    end = {"bearings": "monolithic", "backfill": FILL | dict(fill)} | dict(support)
    deck = {"spans": [SPAN], "section": {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}}
    return Project(deck=deck, supports=[{"name": name} | end for name in "AB"], **tables)


def footings(soil):
    return [
        {"name": f"F{name}", "support": name, "soil": soil, "size": [3, WIDTH]}
        | {"thickness": SLAB, "depth": 2}
        for name in "AB"
    ]


def seismic_forces(project):
    run = Run(project=project, engine="numpy")
    return SeismicForces(index=0, actions=deck_actions(run), study=seismic_study(run))


@pytest.mark.parametrize("soil", [ROCK, ROCK | {"E": "100 MPa"}])
@pytest.mark.parametrize("fill", [{}, {"height": DEPTH + SLAB}])
def test_the_fill_presses_down_to_the_underside_of_a_footing(soil, fill):
    project = bank_pads(fill=fill, footings=footings(soil))
    table = deck_actions(Run(project=project, engine="numpy")).backfills.table()
    assert table["E_at_rest"] == pytest.approx([K_0 * GAMMA * (DEPTH + SLAB) ** 2 / 2 * WIDTH] * 2)


@pytest.mark.parametrize(("cap", "named"), [({}, True), ({"cap": {"thickness": SLAB}}, False)])
def test_a_slab_under_typed_springs_is_told_that_the_fill_stops_above_it(cap, named):
    project = bank_pads(support={"springs": SPRINGS} | cap, footings=footings(ROCK)[:1])
    states = bridges.run(project, ["footings"]).to_dict()["unchecked"]["limit_state"]
    assert ("resistance to earth pressure on its own back" in states) == named


def test_the_moment_under_a_bank_pad_opposes_that_at_the_soffit():
    """Each pad takes the shear V, on a rocking spring k under a deck in double curvature.
    The moment V·a about the deck's axis is shared between k and the deck's 6·EI/L."""
    support = {"springs": SPRINGS, "cap": {"thickness": SLAB}}
    # So little fill has no part in it.
    air = {"width": 0.01, "subgrade_modulus": 100}
    forces = seismic_forces(bank_pads(fill=air, support=support, seismic=SEISMIC))
    design = forces.study.pier_design
    shear = design.foundation_effects(0)["longitudinal"][0]
    # The couple of the vertical springs is in series with the deck's bending.
    deck = 1 / (SPAN / (6 * 34.08e6 * WIDTH * DEPTH**3 / 12) + 2 / (SPRINGS[2] * SPAN**2) * 2)
    moment = shear * (SLAB + DEPTH / 2) * SPRINGS[4] / (SPRINGS[4] + deck)
    assert design.tipping_moments[0]["longitudinal"] == pytest.approx(moment, rel=0.03)

    rows = forces.combined()
    along = rows.design[np.char.startswith(rows.names, "longitudinal")]
    underside = along[:, MY] + SLAB * along[:, HX]
    assert np.ptp(underside) / 2 == pytest.approx(moment, rel=0.03)
    senses = {
        (along[:, HX].mean() < H, underside.mean() < M)
        for H, M in zip(along[:, HX], underside, strict=True)
    }
    assert len(senses) == 4


def test_a_skew_foundation_has_the_earth_pressure_with_an_uncracked_deck_too():
    """With its whole J the earthquake's deck is the uncracked one, so the two states agree."""
    support = {"springs": SPRINGS, "cap": {"thickness": 4.0}, "skew": 30}
    forces = seismic_forces(bank_pads(support=support, seismic=SEISMIC | {"deck_torsion": 1}))
    (reactions,) = forces.study.response.permanent("bases")[:, 0]
    assert forces._gravity(reactions, 1)[MX] == pytest.approx(abs(reactions[3]), rel=0.01)


def test_a_bank_pad_is_shaken_as_hard_as_its_deck():
    """On soft springs that cannot rock, the deck and both pads sway and bounce as one mass. Its
    periods of 0.31 and 0.10 s are on the plateaus of the two spectra."""
    springs = {"springs": [1e5, 1e5, 1e6, 1e10, 1e10, 1e10]}
    pad = 3 * WIDTH * SLAB * 25 / 9.81
    stiff = {"concrete": "C35/45", "rectangle": [WIDTH, 3.0]}
    project = bank_pads(
        support=springs | {"cap": {"thickness": SLAB, "mass": pad}},
        seismic=SEISMIC | {"vertical": True},
    ).replace(deck={"spans": [4.0], "section": stiff})
    rows = seismic_forces(project).combined()
    seat = Seat(height=SLAB, shaken=ShakenWeight(weight=9.81 * pad, height=SLAB / 2))
    loads = seat.loads(rows)
    mass = pad + 4.0 * WIDTH * 3.0 * 25 / 9.81 / 2
    assert loads.force("Hy").max() == pytest.approx(2.5 * 2.0 * mass, rel=0.02)
    vertical = loads.force("V")[np.char.startswith(rows.names, "vertical")]
    assert np.ptp(vertical) / 2 == pytest.approx(3 * 0.9 * 2.0 * mass, rel=0.03)
