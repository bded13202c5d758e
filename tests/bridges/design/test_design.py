import json

import numpy as np
import pytest

import bridges
from bridges import Project

CONCRETE = {"fck": 40, "E": 35_000}
SLAB = {"concrete": CONCRETE, "rectangle": (4, 1.5)}  # 150 kN/m


def run(only=None, spans=(20,), deck=None, **tables):
    return bridges.run(
        Project(deck={"spans": spans, "section": SLAB} | (deck or {}), **tables), only
    )


def at(table, x, key):
    return table[key][np.flatnonzero(table["x"] == x)[-1]]


def check(results, name, part="span 1"):
    (found,) = (c for c in results.checks if (c.check, c.part) == (name, part))
    return found


def test_the_four_combinations_by_hand():
    tables = run(
        "combinations",
        spans=(20, 20),
        deck={"finishes": 30},
        traffic={"vehicles": [{"name": "lorry", "axles": [400], "udl": 20}]},
        temperature={"gradient": (10, 5)},
        settlement={"supports": [0, "10 mm", 0]},
    ).combinations.tables
    EI = 35e6 * 1.125
    G, TS, UDL = -180 * 50, -400 * 20 * 3**0.5 / 18, -20 * 50
    heat, cold, sunk = 1.5 * EI * 1e-4 / 1.5, -1.5 * EI * 5e-5 / 1.5, 3 * EI * 0.01 / 400
    least = {
        "ULS": 1.35 * (G + TS + UDL)
        + 0.9 * cold
        + min(0.6 * cold - 1.35 * (0.25 * TS + 0.6 * UDL), 0),
        "characteristic": G + min(TS + UDL + 0.6 * cold, cold + 0.75 * TS + 0.4 * UDL),
        "frequent": G + 0.75 * TS + 0.4 * UDL + 0.5 * cold,
        "quasi_permanent": G + 0.5 * cold,
    }
    assert {name: at(table, 20, "M_min") for name, table in tables.items()} == pytest.approx(
        least, rel=1e-5
    )
    assert at(tables["ULS"], 20, "M_max") == pytest.approx(G + 1.2 * sunk + 1.5 * heat)
    assert at(tables["ULS"], 20, "M_max_case") == "temperature"
    assert at(tables["frequent"], 20, "M_min_case") == "lorry with temperature"


def test_the_worst_group_governs_and_a_factor_can_be_overridden():
    traffic = {"carriageway": 3, "models": ["LM1", "LM2", "LM3"], "special_vehicle": "3600/240"}
    tables = run("combinations", traffic=traffic, factors={"G_sup": 1.2}).combinations.tables
    heavy = 240 * sum(5 - abs(offset) / 2 for offset in 1.5 * np.arange(-6, 7))
    assert at(tables["ULS"], 10, "M_max") == pytest.approx(1.2 * 7500 + 1.35 * heavy)
    assert [at(tables[name], 10, "M_max_case") for name in ("ULS", "frequent")] == ["gr5", "gr1a"]


def test_the_bearing_schedule_by_hand():
    results = run(
        deck={"bearing_spacing": 2},
        traffic={"vehicles": [{"name": "axle", "axles": [400], "y": 1.5}]},
        temperature={"uniform": (25, 30)},
        wind={"pressure": 2},
        bearing_replacement={},
    )
    row = results.bearings.to_frame().set_index(["combination", "name"]).loc["characteristic", "S1"]
    wind = 2 * 3.5 * 10  # With traffic, on 1.5 + 2 m.
    assert (row.R_max, row.R_min, row.H_across) == pytest.approx((1900, 1500, wind))
    assert row.bearing_max == pytest.approx(750 + 200 + 300 + 0.6 * wind * 1.75 / 2)
    shrinkage = results.project.creep.shrinkage(results.project.deck.section)
    assert (row.u_max, row.u_min) == pytest.approx(
        (20 * 50e-5, -20 * (45e-5 + shrinkage)), rel=1e-4
    )


def test_a_short_end_span_lifts_its_bearings():
    uplift = check(run(spans=(8, 30), settlement={"supports": 0}), "bearing uplift", "S0")
    own, other = 150 * 8 / 2 - 150 * 8**2 / (8 * 38), 150 * 30**3 / (8 * 38 * 8)
    assert (uplift.demand, uplift.capacity) == pytest.approx((1.05 * other, 0.95 * own))


@pytest.fixture(scope="module")
def reinforced():
    design = {
        "reinforcement": [{"bottom": 0.035, "links": 45e-4}],
        "fatigue_lambda": 1.1,
        "cot_theta": 2,
    }
    return run(design=design, traffic={"carriageway": 3, "models": ["LM2", "FLM3"]})


def test_a_reinforced_beam_at_the_ultimate_limit_state(reinforced):
    fyd, T = 500e3 / 1.15, 0.035 * 500e3 / 1.15
    bending = check(reinforced, "bending")
    x = T / (17 / 21 * 0.85 * 40e3 / 1.5 * 4)
    assert (bending.demand, bending.capacity) == pytest.approx(
        (1.35 * 9500, T * (1.44 - 99 / 238 * x)), rel=2e-4
    )
    shear = check(reinforced, "shear")
    assert (shear.demand, shear.capacity) == pytest.approx(
        (1.35 * 1900, 45e-4 * 0.9 * 1.44 * fyd * 2)
    )
    needed = reinforced.design.tables["reinforcement"]["bottom_required"].max()
    again = run(
        design={"reinforcement": [{"bottom": needed}]},
        traffic={"carriageway": 3, "models": ["LM2"]},
    )
    assert check(again, "bending").utilisation == pytest.approx(1, abs=1e-4)


def test_a_reinforced_beam_in_service(reinforced):
    n_rho = 200 / 35 * 0.035 / (4 * 1.44)
    x = 1.44 * n_rho * (np.sqrt(1 + 2 / n_rho) - 1)
    per_kNm = 1 / (0.035 * (1.44 - x / 3)) / 1000
    assert check(reinforced, "bar stress").demand == pytest.approx(9500 * per_kNm, rel=1e-4)
    lorry = 120 * (5 + 4.4 + 2 + 1.4)
    assert at(reinforced.design.tables["fatigue"], 10, "bars") == pytest.approx(
        1.4 * lorry * per_kNm, rel=1e-4
    )
    rho, stress = 0.035 / (4 * 0.15), 7500 * per_kNm
    strain = (stress - 0.4 * 3.5088 / rho * (1 + 200 / 35 * rho)) / 2e5
    # 111.4 bars fit the 3.9 m only as 50.1 pairs and 11.2 single ones.
    diameter = 20 * 111.4 / (11.2 + 50.1 * np.sqrt(2))
    assert check(reinforced, "crack width").demand == pytest.approx(
        (170 + 0.17 * diameter / rho) * strain, rel=1e-3
    )
    phi = reinforced.design.creep_coefficient
    sag = (1 + phi) * 5 * 150 * 20**4 / (384 * 35e6 * 1.125)
    assert at(reinforced.design.tables["deflections"], 10, "precamber") == pytest.approx(sag)


def prestressed(force, **keys):
    profile = [[(0, 0.75), (10, 0.25), (20, 0.75)]]
    return [
        {
            "name": "A",
            "strand": "Y1860",
            "count": 4,
            "area": 3e-3,
            "force": force,
            "profile": profile,
        }
        | keys
    ]


def test_decompression_is_just_met_by_the_force_that_is_reported():
    table = run(tendons=prestressed(5000)).design.decompression
    assert table["force"] == pytest.approx([7500 / (0.5 + 0.25)])
    for scale, passed in ((1.001, True), (0.999, False)):
        assert (
            check(run(tendons=prestressed(scale * table["mean_force"][0])), "decompression").passed
            == passed
        )


def test_ducts_narrow_the_web_and_the_tendon_carries_shear():
    web = {"section": SLAB | {"rectangle": (0.6, 1.5)}, "weight": 150}
    for material, width in (("steel", 0.5), ("plastic", 0.36)):
        tendons = prestressed(5000, duct=0.1, duct_material=material)
        table = run(deck=web, tendons=tendons).design.tables["resistance"]
        assert at(table, 0, "bw") == pytest.approx(width)
    assert at(table, 0, "V_Ed") == pytest.approx(1.35 * 1500 - 5000 * 0.1, rel=1e-6)


def test_cracks_at_transfer_are_checked():
    beam = {"section": SLAB | {"rectangle": (1, 1.6)}, "finishes": 85}
    tendons = prestressed(8000, profile=[(0, 0.8), (10, 0.12), (20, 0.8)])
    results = run(deck=beam, tendons=tendons, design={"reinforcement": [{"bottom": 0.004}]})
    top = 8.8 / 1.6 + (2 - 8.8 * 0.68) / (1.6**2 / 6)
    assert at(results.design.tables["stresses"], 10, "transfer_top_min") == pytest.approx(top)
    assert check(results, "crack width").case.startswith("transfer")


def test_coarse_stations_miss_no_peak():
    results = run(deck={"station_spacing": 50}, design={})
    assert check(results, "bending").demand == pytest.approx(1.35 * 7500)


def test_a_centrifugal_force_tips_the_deck():
    plain, curved = (
        run("bearings", traffic={"tracks": 1, "speed": 127} | keys).bearings.to_frame().iloc[2]
        for keys in ({}, {"radius": 1270})
    )
    force = 0.1 * (1000 * (1 - 2.4 / 20) + 80 * 14.4**2 / 40)  # The reaction of LM71.
    assert (curved.H_across - plain.H_across, curved.twist - plain.twist) == pytest.approx(
        (force, force * 4.05)
    )


def test_a_deck_without_steel_fails_with_no_capacity():
    results = run(design={})
    bending = check(results, "bending")
    assert (bending.utilisation, bending.passed, "cm² of bottom bars" in bending.reason) == (
        None,
        False,
        True,
    )
    assert results.checks[0].utilisation is None
    json.dumps(results.to_dict(), allow_nan=False)


@pytest.mark.parametrize("spans", [(0.8,), (0.5, 61.37, 3.1)])
def test_odd_spans_and_a_section_without_a_shape(spans):
    section = {"concrete": CONCRETE, "A": 6, "Iy": 1.125, "depth": 1.5, "centroid": 0.75}
    results = run(
        spans=spans, deck={"section": section}, design={}, traffic={"tracks": 2}, temperature={}
    )
    assert any("has no shape" in warning for warning in results.warnings)
    assert "Design of the deck" in bridges.report_html(results)


def test_the_girder_example(reported, report_of):
    results = reported("girder")
    assert results.passed
    kinds = {check.check for check in results.checks}
    assert {
        "overturning",
        "launch tension",
        "launch shear",
        "decompression",
        "fatigue of tendons",
    } <= kinds
    data, page = results.to_dict(), report_of("girder")
    assert list(data["combinations"]) == ["ULS", "characteristic", "frequent", "quasi_permanent"]
    assert 'type="range"' in page
    assert all(
        title in page for title in ("Launching tendons", "The best nose", "Bearing schedule")
    )


@pytest.mark.parametrize("k", [1e9, 1e5])
def test_a_support_that_gives_sheds_moment(k):
    # Two spans L on a middle spring lose 5/8·q·L²·r/(1 + r) of their q·L²/8, with r = 6·EI/(k·L³).
    section = {"concrete": {"fck": 40, "E": 30_000}, "A": 4, "Iy": 0.13, "Iz": 9, "J": 1}
    middle = {"name": "B", "springs": [1e9, 1e9, k, 1e9, 1e9, 1e9]}
    project = bridges.Project(
        deck={"spans": [20, 20], "section": section | {"depth": 1}, "weight": 100},
        supports=[{"name": "A"}, middle, {"name": "C"}],
        temperature={"shade": [-10, 30], "gradient": [0, 0]},
    )
    table = bridges.run(project, "combinations").combinations.tables["quasi_permanent"]
    r = 6 * 30e6 * 0.13 / (k * 20**3)
    expected = -100 * 20**2 * (1 / 8 - 5 / 8 * r / (1 + r))
    assert table["M_min"][table["x"] == 20] == pytest.approx(expected, rel=1e-6)
