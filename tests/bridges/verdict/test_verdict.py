"""The verdict says what it covers, wherever it is shown."""

import json
import math
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import bridges
from bridges.batches.report import batch_html
from bridges.batches.running import run_batch
from bridges.geotechnics.registry import KINDS
from bridges.report.comparison import comparison_html
from bridges.running.analyses import ANALYSES
from bridges.verdict.limit_states import LIMIT_STATES
from models import AnalysisError, Check

SLOPE = """
[[slopes]]
name = "cutting"
surface = [[-10, 0], [0, 0], [20, 5], [40, 5]]
soil = { layers = [{ gamma = 20, phi = 33, c = 5 }] }
"""
BEAM = """
[deck]
spans = [10]
section = { concrete = "C35/45", rectangle = [1, 1] }
[design]
reinforcement = [{ top = "30 cm2", bottom = "40 cm2", links = "20 cm2/m" }]
"""
# Traffic puts about 8000 kN on a column whose squash load is 6060 kN.
THIN_PIER = """
[sections.pier]
concrete = "C30/37"
steel = "B500B"
circle = 0.6
bars = [{ diameter = "20 mm", count = 10, radius = 0.235 }]
cores = [{ diameter = 0.505, hoop_diameter = "14 mm", hoop_spacing = 0.05, spiral = true }]
[deck]
spans = [16, 16]
section = { concrete = "C35/45", rectangle = [8, 0.9] }
finishes = 30
[traffic]
carriageway = 7
[seismic]
agR = "0.10 g"
ground_type = "B"
[design]
reinforcement = [{ top = "900 cm2", bottom = "700 cm2", links = "120 cm2/m", torsion_bars = 0.05 }]
[[supports]]
name = "A0"
[[supports]]
name = "P1"
pier = { height = 7, section = "pier" }
[[supports]]
name = "A2"
bearings = { longitudinal = "free" }
"""


@pytest.fixture
def file(tmp_path):
    def write(text, name="bridge"):
        (path := tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")
        return path

    return write


def states_of(results, part):
    return {row.limit_state for row in results.unchecked if row.part == part}


def banner(html):
    return re.search(r'<p class="verdict (\w+)">', html)[1]


@pytest.mark.parametrize("text", [SLOPE, BEAM], ids=["slope", "beam"])
def test_a_part_whose_limit_states_are_all_checked_passes(text, file):
    results = bridges.run(bridges.load(file(text)))
    assert (results.verdict, results.unchecked) == ("pass", [])
    assert results.to_dict()["unchecked"] == {"part": [], "limit_state": [], "reason": []}
    assert banner(bridges.report_html(results)) == "passed"


def test_a_failed_check_outweighs_all_else(file):
    project = bridges.load(file(BEAM), changes={"deck.finishes": 500, "traffic.carriageway": 3})
    results = bridges.run(project)
    assert results.unchecked
    assert results.verdict == replace(results, failures={"modal": "Stuck."}).verdict == "fail"


def test_an_analysis_that_did_not_finish_is_no_pass(file):
    results = bridges.run(bridges.load(file(BEAM)))
    stopped = replace(results, design=None, failures={"design": "Stuck."})
    assert stopped.verdict == "incomplete"
    assert {row.reason for row in stopped.unchecked} == {'"design" did not finish.'}
    assert replace(results, failures={"traffic": "Stuck."}).verdict == "incomplete"


def test_a_seismic_model_that_fails_loses_no_other_result(example, monkeypatch):
    def stuck(*_, **__):
        raise AnalysisError("Stuck.")

    monkeypatch.setattr("seismic.linear.model.pier_hinge", stuck)
    with pytest.raises(bridges.IncompleteRun) as stop:
        bridges.run(example("overpass"))
    results = stop.value.results
    assert {"permanent", "traffic", "bearings"} <= set(results.to_dict())
    assert (results.verdict, banner(bridges.report_html(results))) == ("incomplete", "failed")


@pytest.mark.parametrize("only", ["modal", "fundamental_mode", "pier_design", "footings"])
def test_the_seismic_model_comes_with_each_result_that_uses_it(only, example):
    assert bridges.run(example("overpass"), only).seismic_model is not None


def test_a_pier_that_traffic_crushes_fails(file, command, tmp_path):
    status, out, _ = command("run", file(THIN_PIER), "--strict", "--out", "out")
    data = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    rows = set(zip(data["unchecked"]["part"], data["unchecked"]["limit_state"], strict=True))
    crushing = data["checks"]["check"].index("pier axial force")
    squash_load = 17e3 * math.pi * 0.3**2 + 400e3 * 10 * math.pi * 0.01**2
    assert (status, data["verdict"], banner(page)) == (1, "fail", "failed")
    assert data["checks"]["capacity"][crushing] == pytest.approx(squash_load)
    assert data["checks"]["demand"][crushing] == pytest.approx(8000, rel=0.02)
    assert "It is crushed" in page
    assert "Piers outside the earthquake" in page
    assert {("P1", "foundation"), ("deck", "deck in the earthquake")} <= rows
    assert not {("P1", "pier bending in the earthquake"), ("deck", "bending")} & rows
    assert ("P1", "pier under traffic and other persistent actions") not in rows
    assert "Every check passes" not in out + page
    for _, limit_state in rows:
        assert limit_state in " ".join(out.split())
        assert limit_state in page[: page.index("<nav>")]
    assert (tmp_path / "out" / "unchecked.csv").is_file()


def test_a_pier_is_not_covered_by_the_checks_of_another(example):
    bare = {"concrete": "C30/37", "circle": 1.5}
    changes = {"sections.bare": bare, "supports.P2.pier.section": "bare", "seismic.stiffness": 0.5}
    results = bridges.run(example("overpass", changes=changes), "pier_design")
    assert "pier shear in the earthquake" in states_of(results, "P2") - states_of(results, "P1")


def test_an_assessment_does_not_speak_for_the_foundations(example):
    for changes, listed in (({"assessment": {}}, True), ({}, False)):
        results = bridges.run(example("overpass", changes=changes), "permanent")
        assert ("resistance in the assessment" in states_of(results, "piles of P2")) == listed


def test_wet_ground_that_is_shaken_may_liquefy(file):
    wet = SLOPE.replace("c = 5 }]", "c = 5 }], water_depth = 3")
    for text, listed in ((wet, set()), (wet + "seismic = { kh = 0.03 }", {"liquefaction"})):
        assert states_of(bridges.run(bridges.load(file(text))), "cutting") == listed


@pytest.mark.parametrize("pendulum", [True, False])
def test_a_friction_pendulum_must_recentre(pendulum, file):
    bearings = {"longitudinal": 2000, "friction": 0.04, "friction_in_parallel": pendulum}
    project = bridges.load(file(THIN_PIER), changes={"supports.A2.bearings": bearings})
    assert ("recentring" in states_of(bridges.run(project, "permanent"), "A2")) == pendulum


def test_a_part_named_bridge_covers_no_other(file):
    flat = SLOPE.replace("[[-10, 0], [0, 0], [20, 5], [40, 5]]", "[[0, 0], [30, 0]]")
    results = bridges.run(bridges.load(file(SLOPE.replace("cutting", "bridge") + flat)))
    assert "overall stability" in states_of(results, "cutting")


@pytest.mark.parametrize("pair", [(math.nan, math.nan), (math.nan, 0), (0, math.nan)])
def test_a_check_without_a_number_fails(pair):
    assert not Check(part="", check="", case="", clause="", demand=pair[0], capacity=pair[1]).passed


def test_a_launch_names_what_it_leaves_out(results_of):
    results = results_of("launch")
    wanted = {"bending in the launch", "torque in the launch", "shear lag", "launching nose"}
    assert results.verdict == "incomplete"
    assert wanted <= states_of(results, "deck")
    assert "overturning in the launch" not in states_of(results, "deck")


@pytest.mark.parametrize("name", ["overpass", "viaduct", "foundations", "grs-abutment", "launch"])
def test_leaving_out_any_analysis_with_checks_adds_unchecked_rows(name, results_of):
    whole = results_of(name)
    checking = [analysis for analysis, own in whole.checks_by_analysis.items() if own]
    assert checking
    for analysis in checking:
        added = set(replace(whole, **{analysis: None}).unchecked) - set(whole.unchecked)
        assert any(f'"{analysis}" was not run' in row.reason for row in added), analysis


@pytest.fixture(scope="module")
def uncracked(example):
    return bridges.run(example("overpass", changes={"seismic.stiffness": "gross"}))


@pytest.mark.parametrize(
    ("only", "sources"),
    [
        ("bearings", ["permanent", "traffic", "combinations"]),
        ("footings", ["permanent", "combinations", "seismic_model", "response_spectrum"]),
        ("pier_design", ["seismic_model", "modal", "response_spectrum"]),
    ],
)
def test_the_warnings_of_a_model_travel_with_each_result(only, sources, uncracked):
    wanted = {w for name in sources for w in getattr(getattr(uncracked, name), "warnings", ())}
    assert wanted
    assert wanted <= set(bridges.run(uncracked.project, only).warnings)


def test_the_frame_action_of_a_built_in_pier_is_checked(file):
    project = bridges.load(file(THIN_PIER), changes={"supports.P1.bearings": "monolithic"})
    results = bridges.run(project, "design,piers")
    assert "frame action" not in states_of(results, "deck")
    assert "fatigue of the pier" in states_of(results, "P1")


def test_a_comparison_gives_each_verdict_and_what_it_leaves_out(file, command):
    files = file(BEAM, "plain"), file(BEAM + "[wind]\nspeed = 20\nheight = 8", "windy")
    runs = {path.stem: bridges.run(bridges.load(path)) for path in files}
    comparison = bridges.Comparison(runs)
    table = comparison.to_frame().set_index("figure")
    assert list(table.loc["verdict", ["plain", "windy"]]) == ["pass", runs["windy"].verdict]
    assert set(comparison.to_dict()["unchecked"]["run"]) == {"windy"}
    assert "bending in plan" in comparison_html(comparison)
    assert "bending in plan" in " ".join(command("compare", *files)[1].split())


def test_a_batch_is_green_only_if_nothing_is_unchecked(file, tmp_path):
    whole, bare = file(SLOPE, "whole"), file(BEAM.partition("[design]")[0], "bare")
    with ThreadPoolExecutor(1) as pool:
        alone = run_batch([whole], executor=pool, out=tmp_path / "out")
        both = run_batch([whole, bare], executor=pool, out=tmp_path / "out")
    assert (banner(batch_html(alone)), banner(batch_html(both))) == ("passed", "incomplete")
    table = both.to_frame().set_index("name")
    assert dict(table.verdict) == {"whole": "pass", "bare": "incomplete"}
    assert "bending (deck)" in table.unchecked["bare"]

    ((entry, row),) = alone.rows
    saved = {key: value for key, value in row.items() if key not in ("verdict", "unchecked")}
    older = replace(alone, rows=((entry, saved | {"version": "0.1.0"}),))
    assert (older.table["verdict"], banner(batch_html(older))) == (["incomplete"], "incomplete")
    assert "come from Spanwise 0.1.0" in older.warnings[0]


def test_the_list_names_each_limit_state_once_and_only_real_analyses():
    assert set(KINDS) <= set(LIMIT_STATES)
    for states in LIMIT_STATES.values():
        assert len({state.name for state in states}) == len(states)
        assert {state.analysis for state in states} <= {None, *ANALYSES}
