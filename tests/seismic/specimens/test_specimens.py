import json
import math
import tomllib

import numpy as np
import pytest
from pytest import approx

import bridges
from bridges.running.workers import workers
from models import Hysteresis, Pier
from seismic import Specimen, pier_test, pier_test_table, predict_pier, read_pier_table
from seismic.assessment import estimate
from seismic.specimens.accuracy import best_threshold

COLUMN = {
    "concrete": {"fck": 23, "fcm": 31},
    "steel": {"fyk": 460, "fym": 460, "ftm": 630, "eps_su": 0.09},
    "circle": 0.6,
    "bars": [{"diameter": 0.016, "count": 22, "radius": 0.265}],
    "cores": [{"diameter": 0.56, "hoop_diameter": 0.0064, "hoop_spacing": 0.032, "spiral": True}],
}
HEADER = (
    "No.;Specimen Name;Diameter;Cross Section;Cover to Ctr of Hoop Bar;Length;f'c;# "
    "Longitudinal Bars;"
    "Diameter Long Bars;fy Long Bars;Hoop Spacing, sv;Diameter, Spiral;fy, "
    "Spiral;P;P-D;Failure Type\n"
)
ROW = "{};{};600;{};20;2400;31;22;16;{};32;6,4;460;650;2;{}\n"


@pytest.fixture(scope="module")
def peer(data):
    folder = data / "pier-tests" / "peer-spd"
    rows = [row for path in sorted(folder.glob("*.txt")) for row in read_pier_table(path)]
    with workers(None) as pool:
        return pier_test_table(rows, folder, executor=pool)


def figures(table, **where):
    rows = [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
    (found,) = (row for row in rows if where.items() <= row.items())
    return found


def test_the_accuracy_on_the_peer_tests(peer):
    data = peer.to_dict()
    M, d = (
        figures(data["accuracy"], tests="flexure", quantity=q, model="best")
        for q in ("moment", "displacement")
    )
    assert (M["count"], M["left_out_mean"]) == (35, approx(1, abs=0.05))
    assert d["left_out_mean"] == approx(1, abs=0.1)
    assert M["left_out_cov"] <= 0.085
    assert d["left_out_cov"] <= 0.21
    kinds = figures(data["classification"], model="best")
    assert kinds["count"] == 416
    assert min(kinds["flexure_or_not"], kinds["left_out"]) >= 0.85
    for model in ("fibres", "hinge"):
        assert (
            figures(data["simulation_errors"], model=model, quantity="energy")["median_size"] < 0.2
        )
    runs = [s for o in peer.outcomes if o.test for s in o.test.simulations.values()]
    assert [s.problem for s in runs] == [None] * 92


def test_the_constants_are_those_that_the_data_give(peer):
    table, rows = peer.to_dict()["accuracy"], [r for r in peer.rows if r["shear_ratio"]]
    for quantity in ("moment", "displacement"):
        assert figures(table, tests="flexure", quantity=quantity, model="best")["mean"] == approx(
            1, abs=0.01
        )
    brittle = np.array([row["measured_failure"] != "flexure" for row in rows])
    threshold = best_threshold(np.array([row["shear_ratio"] for row in rows]), brittle)
    assert threshold == approx(estimate.SHEAR_FACTOR, abs=0.05)


@pytest.mark.parametrize(
    ("number", "printed"), [(133, 860), (7, 354), (369, 708), (31, 186), (371, 604)]
)
def test_each_p_delta_convention_gives_the_manuals_moment(peer, number, printed):
    (test,) = (o.test for o in peer.outcomes if o.row.number == number)
    assert test.measured.F.max() * test.specimen.length == approx(printed, rel=0.015)
    assert any("1955 mm" in warning for warning in test.warnings) == (number == 371)


def test_the_best_estimate_by_hand():
    found = predict_pier(Pier(height=2.4, section=COLUMN), 650)
    nu, confined = 0.65 / (0.09 * math.pi * 31), math.pi * 0.0064**2 / (0.56 * 0.032) * 460 / 31
    drift = 0.0325 * (1 + 150 * confined * 0.016 / 0.6) * (1 - nu) * 1.4
    assert found.best.displacement == approx(1.07 * drift * 2.4, rel=1e-3)
    best = found.estimate
    assert best.theta_slip / best.theta_bending == approx(3 * 0.016 * 460 / (6.4 * 31**0.5 * 2.4))
    few = COLUMN | {"cores": [COLUMN["cores"][0] | {"hoop_spacing": 0.3}]}
    kinds = [predict_pier(Pier(height=L, section=few), 650).best.failure for L in (0.6, 1.5, 6)]
    assert kinds == ["shear", "flexure-shear", "flexure"]


def test_the_simulations_follow_their_own_laws():
    test = pier_test(Specimen(section=COLUMN, length=2.4, N=650, protocol=[0.005, 0.06], cycles=1))
    hinge, law = test.simulations["hinge"].response, test.predicted.hinge
    expected = np.interp(0.06 / 2.4, [law.theta_y, law.theta_u], [law.M_y, law.M_u])
    assert hinge.peak * 2.4 == approx(expected, rel=1e-3)
    assert hinge.cycles["stiffness"][0] == approx(3 * law.secant_stiffness / 2.4**3, rel=1e-3)
    assert test.simulations["fibres"].response.peak * 2.4 == approx(expected, rel=0.06)


def test_a_section_turned_by_a_right_angle_is_the_same_test():
    def wall(order):
        bars = [
            {
                "diameter": 0.02,
                "count": 4,
                "start": (0.25, -0.1)[::order],
                "end": (0.25, 0.1)[::order],
            }
        ]
        section = {"concrete": "C30/37", "steel": "B500C", "rectangle": (0.6, 0.3)[::order]}
        section |= {"bars": bars, "mirror": ["y", "z"]}
        direction = "longitudinal" if order > 0 else "transverse"
        return pier_test(
            Specimen(section=section, length=2, N=200, direction=direction, protocol=[0.03])
        )

    for name in ("fibres", "hinge"):
        along, across = (wall(order).simulations[name].response for order in (1, -1))
        assert (along.peak, along.energy) == approx((across.peak, across.energy), rel=1e-4)


def test_calibration_finds_a_known_hysteresis_again(tmp_path):
    rule = Hysteresis(unloading=0.3, pinching=(0.7, 0.35))
    specimen = Specimen(section=COLUMN, length=2.4, N=650, convention="effective")
    made = pier_test(specimen.replace(hysteresis=rule, protocol=[0.03, 0.06, 0.1], cycles=2))
    loops = made.simulations["hinge"].response
    np.savetxt(path := tmp_path / "test.txt", np.column_stack([loops.d, loops.F]))
    test = pier_test(specimen.replace(history=path, units=("m", "kN"), calibrate=True))
    assert test.simulations["hinge"].errors["energy"] > 0.05
    assert test.simulations["calibrated"].errors["energy"] == approx(0, abs=0.02)
    found = Hysteresis(**tomllib.loads(test.calibration_keys)["pier"]["hysteresis"])
    assert found.arguments == approx(rule.arguments, abs=0.06)
    assert not any("converged" in warning for warning in test.warnings)


def test_keys_without_effect_are_warned_of():
    specimen = Specimen(section=COLUMN, length=2.4, units=("mm", "kN"), bottom_length=0.5, cycles=2)
    idle = [w for w in pier_test(specimen, simulations=False).warnings if "no effect" in w]
    assert [warning.split()[2] for warning in idle] == ["units", "bottom_length"]


@pytest.mark.parametrize(("factor", "warned"), [(1, False), (1000, True), (0.1, True)])
def test_a_strength_far_from_the_prediction_is_warned_of(factor, warned):
    """A model pier is so weak that its forces in N stay below 5000."""
    section = COLUMN | {"circle": 0.15, "cores": []}
    section["bars"] = [{"diameter": 0.006, "count": 6, "radius": 0.06}]
    backbone = [(0.01, 2 * factor), (0.04, 4 * factor)]
    test = pier_test(Specimen(section=section, length=1.2, backbone=backbone), simulations=False)
    assert any("times the predicted" in warning for warning in test.warnings) == warned


def test_a_table_with_a_bad_row_and_a_bad_history(command, tmp_path):
    rows = [
        (1, "Ash 1990", "C", 460, 1),
        (2, "Birch 2001", "C", 460, 2),
        (3, "", "X", 460, 1),
        (4, "", "O", 0, 1),
    ]
    (tmp_path / "t.csv").write_text(HEADER + "".join(ROW.format(*row) for row in rows), "utf-8")
    (tmp_path / "h").mkdir()
    (tmp_path / "h" / "test_2.json").write_text("{", "utf-8")
    (tmp_path / "h" / "1.csv").write_text(
        "d (mm),F (kN)\n0,0\n20,250\n50,260\n90,255\n150,100\n", "utf-8"
    )
    status, text, _ = command("pier-tests", "t.csv", "--histories", "h", "--json", "--jobs", 1)
    table = json.loads(text)["specimens"]
    assert (status, [bool(problem) for problem in table["problem"]]) == (
        0,
        [False, True, True, True],
    )
    # Name, number and observed failure differ, and the prediction does not.
    for key in ("moment", "displacement", "failure"):
        assert table[f"predicted_{key}"][0] == table[f"predicted_{key}"][1] is not None
    assert table["measured_moment"][0] == approx(255 * 2.4 + 650 * 0.09)
    assert command("pier-tests", "t.csv", "--histories", "h")[0] == 0
    assert "<svg" in (tmp_path / "t-results" / "report.html").read_text("utf-8")
    assert command("pier-tests", "t.csv", "--numbers", "9")[0] == 2


def test_the_example_shows_how_far_off_the_models_are(results_of):
    (test,) = (results := results_of("pier-test")).pier_tests
    assert test.observed["moment"] == approx(199 * 2.5)
    assert test.prediction("annex_E").moment == test.predicted.annex_E.moment
    assert (
        test.prediction("annex_E").displacement > 2 * 0.08 > test.prediction().displacement > 0.08
    )
    assert "best estimate" in bridges.report_html(results)
    (loose,) = results_of("pier-test", "open_hoops").pier_tests
    assert loose.prediction().displacement < 0.9 * test.prediction().displacement
