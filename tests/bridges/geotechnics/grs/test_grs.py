import math

import numpy as np
import pytest
from pytest import approx

import bridges
from models import InputError

PLAIN = {
    "height": 4,
    "length": 9,
    "fill": {"gamma": 22, "phi": 42, "max_grain": 0.032},
    "retained": {"gamma": 20, "phi": 33},
    "soil": {"gamma": 20, "phi": 36},
    "grid": {"strength": 80, "stiffness": 1500},
}


def lab(kind, text, **keys):
    return bridges.lab_test(bridges.LabTest(kind=kind, csv=text, **keys)).rows[0]


def test_the_example_fails_where_it_should(results_of, report_of):
    results = results_of("grs-abutment")
    undrained = [c for c in results.checks if c.check == "bearing undrained"]
    assert [(c.utilisation, "more than" in c.reason) for c in undrained] == [(None, True)] * 3
    assert {"grid strength", "vertical strain", "lateral strain"} < {
        c.check for c in results.checks if not c.passed
    }
    assert any("305 kPa, above 192" in w and "40 kN/m, below 70" in w for w in results.warnings)
    assert results.to_dict()["slopes"]["case"] == ["characteristic", "DA3"]
    assert "Reinforced soil abutment: Žerovinci" in report_of("grs-abutment")


def test_its_overall_stability_on_the_assumed_section(example):
    project = example("grs-abutment")
    clay = {"gamma": 20, "phi": 31, "cu": 37.5}
    wall = project.grs_abutments[0].replace(soil=clay, retained=clay, settlement_depth=None)
    wall = wall.replace(pressures=wall.pressures.replace(fill_traffic=25))
    table = bridges.grs_abutment_design(wall, eurocode=project.eurocode).tables["overall_stability"]
    assert table["F_bishop"][1] == approx(1.042, rel=0.01)


def test_a_first_layout_keeps_the_rules():
    wall = bridges.GrsAbutment(**PLAIN, span=12, pressures={"deck": 90, "deck_traffic": 90})
    result = bridges.grs_abutment_design(wall)
    assert (wall.width, wall.seat, wall.base.width, wall.base.depth) == approx(
        (1.8, 0.75, 2.25, 0.45)
    )
    assert not any("outside the FHWA" in warning for warning in result.warnings)
    assert all(check.passed for check in result.checks if check.check.startswith("grid"))
    assert 20 < result.values("characteristic")["q_fill_traffic"] < 30


def test_the_seat_takes_the_reactions_of_its_deck(example):
    changes = {"retaining_walls": [], "grs_abutments": [PLAIN | {"support": "A3", "deck_width": 8}]}
    results = bridges.run(example("overpass", changes=changes), ["bearings", "grs_abutments"])
    row = results.grs_abutments[0].values("characteristic")
    R = results.bearings.to_frame().set_index(["name", "combination"]).R_max["A3", "characteristic"]
    assert (row["q_deck"] + row["q_deck_traffic"]) * 0.75 * 8 == approx(R)


KA = math.tan(math.radians(24)) ** 2


def abutment(**keys):
    usual = PLAIN | {"gap": 0.1, "pressures": {"deck": 90, "deck_traffic": 90, "fill_traffic": 0}}
    result = bridges.grs_abutment_design(bridges.GrsAbutment(**usual | keys))
    return result, {check.check: check for check in result.checks}


def by_formula(spacing):
    return 0.7 ** (spacing / (6 * 0.032)) * 80 / (spacing * KA) / 3.5


def test_the_fill_under_the_lowest_grid_counts_as_a_spacing():
    _, checks = abutment(layers=[{"start": 0.2, "end": 2.6, "spacing": 0.2}])
    alpha = 2 * math.atan(0.75 / 8.2)
    stress = 22 * 4.1 + 180 * (alpha + math.sin(alpha)) / math.pi
    assert checks["grid strength"].demand == approx(KA * stress * 1.5 / 0.7 ** (1.5 / 0.192))
    assert checks["capacity under the grids"].capacity == approx(by_formula(1.5))
    assert not checks["grid strength"].passed


@pytest.mark.parametrize(
    ("tested", "q_ult", "capacity"),
    [(0.3, 1400, 400), (0.15, 1400, by_formula(0.3)), (0.15, 350, 100)],
)
def test_a_load_test_holds_only_up_to_its_spacing(tested, q_ult, capacity):
    test = {"vertical": [(100, 0.003), (q_ult, 0.05)], "grid": [(400, 0.001)], "spacing": tested}
    result, checks = abutment(layers=[{"start": 0.3, "end": 3.9, "spacing": 0.3}], composite=test)
    assert checks["internal capacity"].capacity == approx(capacity)
    assert ("vertical strain" in checks) == (tested == 0.3)
    assert (result.tables["layers"]["T_test"][0] is None) == (tested < 0.3)


def test_a_flooded_block_slides_with_its_buoyant_weight():
    dry, wet = (
        abutment(soil=PLAIN["soil"] | {"water_depth": depth})[0].values("DA2, I")
        for depth in (0, -2)
    )
    lost = 10 * 2 * (1.8 - 0.15)
    assert dry["R_top"] - wet["R_top"] == approx(lost * math.tan(math.radians(28)) / 1.1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"interface": 50}, "interface is 50°.*at most 42"),
        ({"composite": {"vertical": [(100, 0.003)]}}, "composite.spacing is missing"),
    ],
)
def test_abutments_that_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        abutment(**keys)


@pytest.mark.parametrize("reloading", ["200,19\n", "400,18.5\n"])
def test_the_oedometer_takes_first_loading_and_unloading_apart(reloading):
    row = lab(
        "oedometer", "stress (kPa),height (mm)\n0,20\n100,19.5\n200,19.1\n50,19.2\n" + reloading
    )
    assert (row["E_oed"], row["E_ur"]) == approx((100 * 19.5 / 0.4, 150 * 19.1 / 0.1))


def test_gauges_count_from_their_reading_without_force():
    text = "shortening (mm),force (kN)\n5,0\n5.1,20\n5.8,50\n7.3,30\n"
    row = lab("compression", text, diameter=0.1, height=0.2)
    assert (row["modulus"], row["eps_cp"]) == approx((40 / (math.pi * 0.0025), 0.00275))
    text = "strain (%),force (N)\n1,0\n5,6400\n8,8000\n"
    assert lab("grid_tension", text, ribs=5, ribs_per_metre=25)["J"] == approx(800)


def test_squat_cylinders_are_warned_of():
    for height, count in ((0.1, 1), (0.2, 0)):
        keys = {"csv": "force (kN)\n40\n41\n42\n43\n", "diameter": 0.1, "height": height}
        assert len(bridges.lab_test(bridges.LabTest(kind="cylinders", **keys)).warnings) == count


def test_direct_shear_and_grid_tension(tmp_path):
    (path := tmp_path / "shear č.csv").write_text(
        "Normal stress [kPa];Shear stress [kPa]\n50;39,0\n100;64\n200;114\n", "utf-16"
    )
    row = bridges.lab_test(bridges.LabTest(kind="direct_shear", file=path)).rows[0]
    assert (row["cohesion"], row["friction_angle"]) == approx((14, math.degrees(math.atan(0.5))))
    row = lab(
        "grid_tension",
        "strain (%),force (N)\n1,1600\n4,6400\n7,8000\n8,100\n",
        ribs=5,
        ribs_per_metre=25,
    )
    assert (row["strength"], row["J"]) == approx((40, 800))


def test_grout_cylinders():
    strengths = [4.1, 5.2, 6.3, 5.5, 4.9, 7.0, 6.1, 5.8, 4.4, 6.6]
    text = "strength (MPa)\n" + "\n".join(map(str, strengths))
    assert lab("cylinders", text)["fmk"] == approx(5.59 * (0.6 + 0.15 * 1.59 / 8))
    logs = np.log(strengths)
    assert lab("cylinders", text, rule="statistical")["fmk"] == approx(
        math.exp(logs.mean() - 1.28 * logs.std(ddof=1))
    )
    size = {"diameter": 0.1, "height": 0.2}
    assert lab("splitting", "force (kN)\n17.37\n17.22\n", **size)["ft"] == approx(0.49545, rel=1e-3)
    row = lab("compression", "shortening (mm),force (kN)\n0.1,20\n0.8,50\n2.3,30\n", **size)
    A = math.pi * 0.0025
    assert (row["modulus"], row["eps_cp"], row["G_c"], row["f_cfn"]) == approx(
        (40 / A, 0.00275, 0.064 / A, 0.6)
    )


@pytest.mark.parametrize(
    ("kind", "text", "keys", "message"),
    [
        ("cylinders", "strength (MPa)\n8.6\n5.3\n", {}, "2 cylinders.*at least 4"),
        (
            "cylinders",
            "strength (MPa)\n5\n6\n7\n8\n",
            {"rule": "statistical"},
            "at least 10. Test 6 more",
        ),
        (
            "direct_shear",
            "normal stress (kPa),shear stress (kPa)\n50,30\n100,60\n",
            {},
            "at least 3",
        ),
        ("cylinders", "strength (MPa)\n5000\n6\n7\n8\n", {}, "5000 MPa, outside.*unit"),
        ("sieving", "sieve (mm),passing (%)\n1,80\n2,20\n", {}, "not what stays"),
        ("proctor", "soil (g),wet (g),dry (g)\n1,1,1\n", {}, "needs diameter and height"),
        ("oedometer", "stress,height\n0,20\n50,19\n", {}, "states no unit"),
    ],
)
def test_tables_that_cannot_be_reduced(kind, text, keys, message):
    with pytest.raises(InputError, match=message):
        lab(kind, text, **keys)
