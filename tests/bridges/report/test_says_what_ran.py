"""Tables, listings and drawings agree with the rest of their run."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import bridges
from bridges.actions.combined import Combinations
from bridges.drawing.layout import Layout
from bridges.drawing.substructure import back_wall, pier_cap
from bridges.report.blocks import table
from bridges.verdict.unchecked import unchecked_limit_states


def overpass(**changes):
    return bridges.load(bridges.example_path("overpass"), changes=changes)


def test_a_failure_in_a_table_never_reads_as_one():
    data = {"use": [0.9996, 1.0, 1.0004, 1.00001, 1.25, None]}
    grid = table("", data, ("use", "Utilisation", "utilisation"))
    assert [row[0] for row in grid.rows] == ["1.000", "1.000", "1.0004", ">1.00", "1.250", "–"]


@pytest.mark.parametrize(("ran", "listed"), [("pier_design", False), ("response_spectrum", True)])
def test_the_behaviour_factor_is_unchecked_only_without_the_analysis_that_checks_it(ran, listed):
    rows = unchecked_limit_states(overpass(), {ran: []}, {})
    on_q = {"behaviour factor of the bridge", "ductility and detailing"}
    assert any(row.limit_state in on_q for row in rows) == listed


@pytest.mark.parametrize(
    ("traffic", "force"),
    [
        ({"carriageway": 7, "alpha_Q": [0.9, 0.8, 0.8]}, 0.6 * 0.9 * 600 + 0.1 * 9 * 3 * 20),
        ({"tracks": 1, "alpha": 1.21}, 1.21 * 20 * 20),
    ],
)
def test_the_supports_share_the_braking_force_of_the_traffic(traffic, force):
    project = bridges.Project(
        deck={"spans": [20], "section": {"concrete": "C40/50", "rectangle": [8, 1.2]}},
        supports=[{"name": "A"}, {"name": "B", "bearings": {"longitudinal": "free"}}],
        seismic={"agR": 1, "ground_type": "A"},
        traffic=traffic,
    )
    result = bridges.run(project, only=["fundamental_mode"]).fundamental_mode
    assert sum(result.braking["V"]) == approx(force)


def test_a_tendon_is_not_drawn_in_a_strip_that_it_does_not_reach():
    tendon = {"name": "T", "strand": "Y1860", "area": 2e-3, "force": 2000}
    project = bridges.Project(
        deck={"spans": [20, 20, 20], "section": {"concrete": "C40/50", "rectangle": [8, 1.2]}},
        tendons=[tendon | {"profile": [[[0, 0.6], [10, 0.2], [20, 0.6]]]}],
    )
    assert Layout(project).tendon_path(project.tendons[0], 40, 60) == []


def test_pier_caps_and_back_walls_are_drawn_where_there_must_be_one():
    abutment, pier, *_ = Layout(overpass(**{"deck.bearing_spacing": 4})).supports
    assert max(y for y, _ in pier_cap(pier)) > 2
    assert all(-0.5 <= x < 0 for x, _ in back_wall(abutment, deck_top=1.0))
    assert back_wall(abutment, deck_top=1.0)
    assert not back_wall(pier, deck_top=1.0)
    assert not pier_cap(Layout(overpass()).supports[1])


def test_the_legend_of_an_envelope_leaves_out_the_rows_outside_the_deck():
    table = {"x": np.array([0, 0, 9, 9]), "N_min": np.array([0, 500, 500, 0])}
    combinations = Combinations(
        tables={"ULS": table | {"N_max": table["N_min"]}},
        moment_range=(0, 0),
        actions={},
        at_supports=np.ones(4, dtype=bool),
        warnings=(),
        unchecked=(),
    )
    _, labels = combinations.plot(Figure().subplots(), "N").get_legend_handles_labels()
    assert "least, down to 500" in labels
