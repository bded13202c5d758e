import json
import math
import tomllib
from importlib.resources import files

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import bridges
from bridges.verification.values import check_of
from models import Eurocode, InputError
from models.analysis.linear import LinearAnalysis
from models.frame.load_case import LoadCase
from models.geotechnics.base_pressure import contact_pressure
from models.geotechnics.settlement import footing_springs, settlement_factor

DA2 = Eurocode(design_approaches=["DA2"])
SAND = {"gamma": 19, "gamma_sat": 20, "phi": 33}
LOAD = {"kind": "permanent", "V": 900}
KINDS = {
    "footings": (bridges.Footing, bridges.footing_design),
    "retaining_walls": (bridges.RetainingWall, bridges.retaining_wall_design),
    "embedded_walls": (bridges.EmbeddedWall, bridges.embedded_wall_design),
    "anchors": (bridges.Anchor, bridges.anchor_design),
    "piles": (bridges.PileFoundation, bridges.pile_design),
    "earth_pressures": (bridges.EarthPressure, bridges.earth_pressure),
}


def footing(soil=SAND, **keys):
    keys = {"thickness": 0.5, "depth": 1, "loads": [LOAD]} | keys
    shape = {} if keys.keys() & {"diameter", "width", "size"} else {"size": (2, 3)}
    return bridges.footing_design(bridges.Footing(soil=soil, **shape, **keys), eurocode=DA2)


def wall(soil=SAND, **keys):
    return bridges.embedded_wall_design(
        bridges.EmbeddedWall(soil=soil, height=4, **keys), eurocode=DA2
    )


def pile(soil=SAND, **keys):
    usual = {
        "diameter": 0.5,
        "length": 15,
        "installation": "bored",
        "model_factor": 1,
        "Nq": 40,
        "loads": [LOAD],
    }
    return bridges.pile_design(bridges.PileFoundation(soil=soil, **usual | keys), eurocode=DA2)


def retaining(soil=SAND, **keys):
    usual = {"height": 4, "depth": 1, "width": 4, "toe": 1, "stem": 0.4, "base_thickness": 0.5}
    return bridges.retaining_wall_design(
        bridges.RetainingWall(soil=soil, **usual | keys), eurocode=DA2
    )


def numbers(row):
    return {key: value for key, value in row.items() if isinstance(value, float)}


def test_python_gives_what_the_file_gives():
    path = files("bridges.verification") / "jelusic.toml"
    tables, results = tomllib.loads(path.read_text("utf-8")), bridges.run(bridges.load(path))
    for kind, (make, analyse) in KINDS.items():
        for entry, expected in zip(tables[kind], getattr(results, kind), strict=True):
            soil = (
                tables["soils"][entry["soil"]] if isinstance(entry["soil"], str) else entry["soil"]
            )
            assert analyse(make(**entry | {"soil": soil})).to_dict() == expected.to_dict()


@given(st.floats(0.2, 14), st.floats(0, 8), st.sampled_from([footing, wall, pile, retaining]))
def test_splitting_a_layer_changes_nothing(depth, water, analyse):
    layer = SAND | {"c": 4, "E": 3e4}
    whole, split = (
        analyse({"layers": layers, "water_depth": water})
        for layers in ([layer], [layer | {"thickness": depth}, layer])
    )
    assert len(whole.checks) == len(split.checks)
    for a, b in zip(whole.rows, split.rows, strict=True):
        assert numbers(a) == approx(numbers(b), rel=1e-4, abs=1e-6)


def test_bearing_is_continuous_as_friction_vanishes():
    found = [
        footing(
            {"gamma": 19, "phi": phi, "c": 80}, width=2, loads=[LOAD | {"Hx": 20}], base_friction=0
        ).values("DA2")
        for phi in (0, 0.001, 0.1)
    ]
    assert found[0]["Nc"] == approx(math.pi + 2, rel=1e-4)
    assert [row["q_ult"] for row in found[1:]] == approx([found[0]["q_ult"]] * 2, rel=0.01)


def test_the_two_directions_are_alike():
    along = footing(size=(2, 3), loads=[LOAD | {"Hx": 90, "My": 70, "height": 1}])
    across = footing(size=(3, 2), loads=[LOAD | {"Hy": 90, "Mx": 70, "height": 1}])
    assert [c.utilisation for c in along.checks] == approx([c.utilisation for c in across.checks])
    V = 900 + 6 * (12.5 + 9.5)
    sliding, tipping = check_of(along, "sliding", "DA2"), check_of(along, "overturning", "EQU")
    assert (sliding.demand, sliding.capacity) == approx(
        (1.35 * 90, V * math.tan(math.radians(33)) / 1.1)
    )
    assert (tipping.demand, tipping.capacity) == approx((1.1 * 205, 1.1 * 900 + 0.9 * 132))


def test_contact_pressure_by_closed_forms():
    pad, disc = shapely.box(-1, -1.5, 1, 1.5), shapely.Point(0, 0).buffer(1, 200)
    assert contact_pressure(pad, 600, (0.1, 0.2)).q_max == approx(100 * (1 + 0.3 + 0.4))
    assert contact_pressure(pad, 600, (0.5, 0)).q_max == approx(2 * 600 / (1.5 * 3))
    # Near a corner the pressure is a pyramid, whose legs are four times the distances to the edges.
    assert contact_pressure(pad, 600, (0.7, 1.1)).q_max == approx(6 * 600 / (1.2 * 1.6))
    assert contact_pressure(disc, math.pi, (0.25, 0)).q_max == approx(2, rel=1e-3)
    assert contact_pressure(pad, 600, (1.01, 0)) is None


def test_a_circle_a_tilt_and_the_classical_strips():
    row = footing(diameter=2).values("DA2")
    assert (row["sgamma"], row["B_eff"] * row["L_eff"]) == approx((0.7, math.pi))
    bq = footing(tilt=10).values("DA2")["bq"]
    assert bq == approx((1 - math.radians(10) * math.tan(math.radians(33))) ** 2)
    strip = footing(
        {"gamma": 20, "cu": 50}, width=2, terzaghi=(5.7, 1, 0), loads=[LOAD | {"V": 155}]
    )
    expected = {
        "q_terzaghi": 305,
        "q_fellenius": 100 * (math.pi + 0.5) + 20,
        "settlement": 15 * 100 * 2 / 50e3,
    }
    assert {key: strip.values("characteristic")[key] for key in expected} == approx(expected)


def test_the_undrained_load_keeps_its_uplift_and_a_soft_layer_is_found():
    row = footing({"gamma": 20, "cu": 60, "water_depth": 0}).values("DA2")
    assert (row["V_undrained"], row["q_undrained"]) == approx((1.35 * (900 + 6 * 22.5), 20))
    layers = [SAND | {"thickness": 2}, {"gamma": 17, "cu": 15}]
    lower = check_of(footing({"layers": layers}), "bearing of a lower layer undrained", "DA2")
    assert lower.capacity == approx(12 * (5.1416 * 15 * 1.15 + 38) / 1.4, rel=1e-4)
    assert not lower.passed


def test_the_smallest_size_passes_and_the_next_does_not():
    soil, loads = SAND | {"E": 4e4}, [LOAD, {"kind": "variable", "Hx": 60, "height": 3}]
    width = footing(soil, loads=loads).values("characteristic")["smallest_width"]
    passed = [
        all(c.passed for c in footing(soil, loads=loads, size=(b, 1.5 * b)).checks)
        for b in (width, width - 0.05)
    ]
    assert passed == [True, False]


def test_settlement_factors_and_springs_against_closed_forms():
    assert settlement_factor(5.001) == approx(1.83, abs=0.005)
    assert settlement_factor(10) == approx(2.25, abs=0.005)
    G, r, rocking = 1e4 / 2.6, 2 / math.pi**0.5, (16 / (3 * math.pi)) ** 0.25
    disc = [8 * G * r / 1.7, 4 * G * r / 0.7, 8 * G * rocking**3 / 2.1]
    assert np.array(footing_springs((2, 2), 1e4, 0.3))[[0, 2, 3]] == approx(disc, rel=0.05)
    long = footing_springs((6, 2), 1e4, 0.3)
    assert long[4] > 3 * long[3]


@pytest.mark.parametrize(
    ("result", "check", "reason"),
    [
        (lambda: footing(loads=[LOAD | {"My": 1500}]), "bearing", "outside the base"),
        (lambda: footing(loads=[LOAD | {"V": -900}]), "bearing", "lift"),
        (
            lambda: footing({"gamma": 19, "cu": 20}, loads=[LOAD | {"Hx": 200}]),
            "bearing undrained",
            "more than",
        ),
        (lambda: wall({"gamma": 19, "cu": 10}), "embedment", "No embedment"),
        (lambda: wall(anchor_depth=3.9), "embedment", "anchor lies below"),
        (lambda: retaining(slope=31), "earth pressure", "slopes at"),
        (
            lambda: pile(rows=[{"x": -1}, {"x": 1}], loads=[LOAD | {"Hx": 9}]),
            "lateral equilibrium",
            "cannot balance",
        ),
    ],
)
def test_what_cannot_stand_is_a_failed_check(result, check, reason):
    found = result()
    assert any(
        c.check == check and c.utilisation is None and reason in c.reason for c in found.checks
    )
    json.dumps(found.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: footing(thickness=-1), "thickness is -1"),
        (lambda: footing({"gamma": 19}), r"layers\[1\].phi is missing"),
        (lambda: footing({"gamma": 19, "phi": 30, "E": 30}), "30 MPa"),
        (lambda: footing(support="S1"), "need its bridge"),
        (lambda: wall(slope=40), "slope is 40°"),
        (lambda: pile(Nq=None), "Nq is missing"),
        (lambda: retaining(crest=1), "either crest"),
    ],
)
def test_impossible_input_is_refused_by_key(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_cantilever_by_its_closed_form():
    row = wall({"gamma": 20, "phi": 30}, overdig=0).values("characteristic")
    assert row["d"] == approx(4 / (9 ** (1 / 3) - 1))
    assert row["M_max"] == approx(20 / 6 * (6**3 / 3 - 3 * 2**3), rel=1e-4)
    single = wall({"gamma": 20, "phi": 30}, overdig=0, single_source=True).values("DA2")
    assert single["d"] == approx(4 / ((9 / 1.4) ** (1 / 3) - 1))


def test_seepage_round_a_wall():
    row = wall(SAND | {"water_depth": 0}, water_depth_front=3, overdig=0, anchor_depth=0).values(
        "characteristic"
    )
    d, Ka = row["d"], row["Ka"]
    i = 3 / (3 + 1 + 2 * d)
    assert row["gradient"] == approx(i)
    assert (row["Pa"], row["Pp"]) == approx(
        (Ka * (10 + 10 * i) * (4 + d) ** 2 / 2, (10 - 10 * i) * d**2 / 2 / Ka)
    )
    assert row["P_water"] == approx(5 * (1 - i) * (4 + d) ** 2 - 5 - 10 * d - 5 * (1 + i) * d**2)


def test_water_and_an_earthquake_on_a_retaining_wall():
    dry, wet = (retaining(fill=SAND | extra).values("DA2") for extra in ({}, {"water_depth": 2}))
    Ka = math.tan(math.radians(28.5)) ** 2
    assert wet["H"] - dry["H"] == approx(1.35 * 4.5 * (10 - 9 * Ka))
    weight = 25 * (2 + 0.4 * 4.5) + 19 * 2.6 * 4.5
    shaken = retaining(seismic={"kh": 0.1, "kv": 0}).values("seismic")
    assert shaken["H"] == approx(shaken["Ea"] + shaken["P_seismic"] + 0.1 * weight)


def test_anchors_by_each_rule():
    keys = {
        "force": 100,
        "spacing": 2,
        "inclination": 30,
        "bond_length": 6,
        "bore": 0.15,
        "area": 6e-4,
        "fpk": 1860,
    }
    keys |= {"depth": 1, "free_length": 5, "toe_depth": 11}
    sand, clay = (
        bridges.anchor_design(bridges.Anchor(**keys, **own), eurocode=DA2)
        for own in ({"soil": {"gamma": 20, "phi": 30}, "K": 1.4}, {"soil": {"gamma": 20, "cu": 90}})
    )
    assert sand.rows[0]["Re"] == approx(1.4 * 100 * math.pi * 0.9 / 3**0.5, rel=1e-5)
    assert clay.rows[0]["Re"] == approx(0.45 * math.pi * 0.9 * 90)
    assert check_of(sand, "free length", "detailing").demand == approx(5)
    assert not check_of(clay, "free length", "detailing").passed


def test_piles_by_the_spt_and_in_clay():
    row = pile({"gamma": 19, "spt": 20}, method="spt", installation="driven").values("DA2")
    assert (row["qb"], row["Rs"]) == approx((8000, 40 * math.pi * 7.5))
    clay = {"gamma": 19, "spt": 40, "f1": 5, "alpha": "oneill_reese", "E_oed": 2e4}
    group = pile(clay, grid=(3, 3), spacing=(1, 1), raft_depth=10, Nc="cu")
    assert group.values("DA2")["Rs"] == approx(
        (0.55 - 0.1 * (200 / 101.3 - 1.5)) * 200 * math.pi * 7.5
    )
    assert group.values("DA2")["R_block"] == approx(9 * 200 * 6.25 + 10 * 15 * 200)
    V, z = 900 + 9 * 25 * 15 * math.pi / 16, np.linspace(0, 30, 9001)
    last = z[(V / (2.5 + z / 2) ** 2 > 0.2 * 19 * (10 + z))][-1]
    assert group.values("characteristic")["settlement"] == approx(
        2 * V / 2e4 * (1 / 2.5 - 1 / (2.5 + last / 2)), rel=0.01
    )


def test_a_group_shares_its_loads_and_raked_piles_take_the_shear():
    group = pile(grid=(2, 2), spacing=(2, 2), unit_weight=0, loads=[LOAD | {"My": 1200}])
    assert (group.values("DA2")["V"], group.values("DA2")["N_min"]) == approx(
        (1.35 * 525, -1.35 * 75)
    )
    rows = [{"x": -1}, {"x": 0}, {"x": 1, "rake": 15}]
    raked = pile(rows=rows, unit_weight=0, loads=[LOAD | {"Hx": 150, "My": 400}]).values(
        "characteristic"
    )
    assert raked["V"] == approx(150 / math.sin(math.radians(15)))


@pytest.mark.parametrize(("head", "y", "M"), [("free", 2, 0.3224), ("fixed", 1, 0.5)])
def test_a_long_pile_as_in_hetenyi(head, y, M):
    soil, concrete = SAND | {"subgrade_modulus": 4e4}, {"fck": 30, "E": 30e3}
    row = pile(soil, head=head, concrete=concrete, loads=[LOAD | {"Hx": 50}]).values(
        "characteristic"
    )
    decay = (2e4 / (4 * 3e7 * math.pi / 64 / 16)) ** 0.25
    assert (row["y_head"], row["M_pile"]) == approx(
        (y * 50 * decay / 2e4, M * 50 / decay), rel=2e-3
    )


def test_from_the_deck_to_the_ground(results_of, report_of, example):
    results = results_of("overpass")
    schedule = results.bearings.to_frame().set_index(["name", "combination"])
    pier, pad = 25 * 6.5 * math.pi * 0.75**2, 39 * (25 * 1.4 + 20 * 0.8)
    found = results.footings[0]
    assert found.values("characteristic")["V"] == approx(
        schedule.R_max["P1", "characteristic"] + pier + pad
    )
    # Braking governs, and the greatest force across the bridge does not come with it.
    assert check_of(found, "sliding", "DA1-1").demand == approx(
        schedule.H_along["P1", "ULS"], rel=0.03
    )
    V_C = results.pier_design.to_frame().set_index(["name", "direction"]).V_C["P1"]
    inertia = 0.15 * 1.2 * pad  # ag·S on ground type B
    assert check_of(found, "sliding", "seismic").demand == approx(
        math.hypot(V_C.iloc[0] + inertia, 0.3 * (V_C.iloc[1] + inertia)), rel=0.02
    )
    alone = example("overpass").retaining_walls[0].replace(support=None)
    bare = bridges.retaining_wall_design(alone, eurocode=results.project.eurocode).values("DA1-1")
    assert results.retaining_walls[0].values("DA1-1")["V"] > bare["V"]
    assert results.piles[0].values("DA1-1")["V"] > schedule.R_max["P2", "ULS"] / 4
    assert "Intermediate values" in report_of("overpass")


def test_a_footing_softens_its_pier(example):
    project = example("overpass")
    k, EI = project.bridge.lines[1].springs, project.sections["pier"].EI("Iz")
    expected = 1 / (1 / k[0] + 7.9**2 / k[4] + 6.5**3 / (3 * EI))
    free = project.bridge.lines[1].replace(bearings={"longitudinal": "free"})
    bridge = project.bridge.replace(
        supports=[project.bridge.lines[0], free, *project.bridge.lines[2:]]
    )
    push = LoadCase(name="push", bearing_forces=np.outer([0, 1, 0, 0], [1.0, 0]))
    assert 1 / LinearAnalysis.of(bridge).effects(push)["sway_along"][1] == approx(expected)
    rigid = example("overpass", changes={"footings": []})
    soft, stiff = (bridges.run(p, "modal").modal.period[0] for p in (project, rigid))
    assert 1.005 < soft / stiff < 1.1


def test_the_example_and_its_contract(results_of):
    data = results_of("foundations").to_dict()
    table = data["embedded_walls"]
    row = table["case"].index("DA1-2")
    assert [table[key][row] for key in ("length", "anchor_force", "M_max")] == approx(
        [5.327, 35.63, 30.35], rel=2e-3
    )
    assert data["anchors"]["Pd"][1] == approx(35.63 * 3 / math.cos(math.radians(20)), rel=2e-3)
