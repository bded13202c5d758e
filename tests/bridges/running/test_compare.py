import json
import re

import numpy as np
import pytest
from pytest import approx

import bridges
from bridges.cli.terminal import print_comparison
from bridges.report.comparison import comparison_html
from tests.small_files import TWO_SPANS


def test_variants_side_by_side(command, tmp_path):
    file = bridges.example_path("viaduct")
    options = ("--variant", "stiff_bearings", "--only", "modal,response_spectrum")
    assert command("compare", file, *options)[0] == 0
    folder = tmp_path / "viaduct-comparison"
    table = json.loads((folder / "results.json").read_text("utf-8"))["comparison"]
    row = table["figure"].index("period, longitudinal")
    assert (table["base"][row], table["stiff_bearings"][row]) == approx((1.956, 1.73), rel=0.01)
    assert "<svg" in (folder / "report.html").read_text("utf-8")


def test_an_unknown_variant_is_refused(command):
    bare = command("compare", bridges.example_path("launch"), "--variant", "absent")
    assert (bare[0], "absent" in bare[2]) == (2, True)


def test_the_spectrum_command(command, tmp_path):
    np.savetxt(tmp_path / "sine.txt", 0.1 * np.sin(np.arange(6000) * np.pi / 50))
    status, _, error = command("spectrum", "sine.txt")
    assert (status, "--dt" in error, "--unit" in error) == (2, True, True)
    options = ("--dt", 0.01, "--unit", "g", "--periods", "0,1", "--json")
    found = json.loads(command("spectrum", "sine.txt", *options)[1])
    read = {"name": "sine.txt", "component": None, "unit": "g", "points": 6000, "dt": 0.01}
    assert found["record"] == read | {"pga": approx(0.981)}
    assert found["spectrum"]["PSa"] == approx([0.981, 9.81], rel=2e-3)  # Resonance: 1/(2ξ).


def test_records_named_in_a_bridge_file(command, tmp_path):
    (folder := tmp_path / "my site").mkdir()
    np.savetxt(folder / "pulse.txt", np.sin(np.arange(100) * np.pi / 25), header="units: m/s2")
    table = """
[time_history]
records = [{ longitudinal = "pulse.txt", dt = 0.02, scale = 1 }]
directions = ["longitudinal"]
levels = [0.5]
model = "elastic"
"""
    (folder / "v.toml").write_text(TWO_SPANS + table, "utf-8")
    assert command("run", folder / "v.toml", "--only", "time_history", "--jobs", 1)[0] == 0
    runs = json.loads((tmp_path / "v-results/results.json").read_text("utf-8"))["time_history"][
        "runs"
    ]
    assert runs["d_longitudinal"][1] == approx(2 * runs["d_longitudinal"][0], rel=0.01)


@pytest.fixture(scope="module")
def retrofit(results_of, example):
    isolated = bridges.run(example("viaduct", "isolated"), "pier_design")
    return bridges.Comparison({"base": results_of("viaduct"), "isolated": isolated})


def test_what_differs_is_listed_as_it_was_used(retrofit):
    rows = {key: values for key, *values in zip(*retrofit.differences.values(), strict=True)}
    assert rows["seismic.q"] == ["3.5", "1"]
    assert rows["supports.K0.joint.seat"] == ["1 m", "1.3 m"]
    assert rows["supports.S2.bearings.lead_rubber"] == [
        "absent",
        "strength = 300 kN; stiffness = 2500 kN/m",
    ]
    assert not [key for key in rows if key.startswith(("deck", "sections", "eurocode"))]
    assert "supports.{K0, K6}.joint.seat" in [row.key for row in retrofit.shown_differences]


def test_equal_inputs_do_not_differ(results_of):
    twins = bridges.Comparison(dict.fromkeys(("key", "b"), results_of("viaduct")))
    assert twins.differences == {"key": [], "key run": [], "b": []}


def test_a_check_that_one_run_lacks_is_not_made(retrofit):
    rows = zip(*(retrofit.checks[key] for key in ("run", "check", "status")), strict=True)
    statuses = {(run, status) for run, check, status in rows if check == "bar buckling"}
    assert statuses == {("base", "fail"), ("isolated", "not made")}


def test_the_terminal_marks_failures_and_gives_ag_in_g(retrofit, capsys):
    print_comparison(retrofit)
    text = capsys.readouterr().out
    assert re.search(r"\nbar buckling +FAIL 1\.03 +not made\n", text)  # 100 mm over 97.38 mm
    stored = retrofit.table["base"][retrofit.table["figure"].index("NC: reached at ag")]
    shown = re.search(r"NC: reached at ag +g +(\S+)", text)[1]
    assert float(shown) == approx(stored / 9.81, rel=1e-3)


def test_the_page_of_a_comparison(retrofit):
    page = comparison_html(retrofit)
    for phrase in ("What differs", "base: FAIL", ">FAIL 1.03<", "not made", "Superelevation"):
        assert phrase in page
