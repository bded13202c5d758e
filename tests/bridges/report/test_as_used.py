"""The listing and the chapters say what the run used, whatever the keys are."""

import re
from html import unescape

import pytest

import bridges
from bridges.report.listing import input_listing


def load(name, **changes):
    dotted = {key.replace("__", "."): value for key, value in changes.items()}
    return bridges.load(bridges.example_path(name), changes=dotted)


def listed(project, results=None):
    rows = input_listing(project, results=results)
    return {place: {entry.key: entry.value for entry in entries} for place, entries in rows}


def words(results):
    return unescape(re.sub("<[^>]*>", "", bridges.report_html(results)))


def test_piles_list_what_they_take_from_their_support(example):
    piles = listed(example("overpass"))["piles.piles of P2"]
    assert piles["grid"] == "[2, 2] (from support P2)"
    assert piles["spacing"] == "[4.2, 4.2] m (from support P2)"
    assert piles["cap_thickness"] == "1.5 m (from support P2)"
    assert piles["cap_weight"] == "1471.5 kN (from support P2)"  # 150 t
    assert piles["cap_size"].startswith("[6.6, 6.6] m")  # 4.2 m and two diameters


def test_a_footing_replaces_the_cap_of_its_support():
    tables = listed(load("overpass", supports__P1__cap={"thickness": 1.0}))
    assert tables["supports.P1.cap"]["thickness"] == (
        "1.4 m (from its footing, in place of the file's)"
    )
    assert tables["supports.P1"]["springs"].endswith("(from its footing)")


def test_a_key_that_another_replaces_is_not_shown_as_used():
    project = load("overpass", seismic__q_longitudinal=1.2, seismic__q_transverse=1.0)
    assert listed(project)["seismic"]["q"].startswith("not used (the file has 1.5, but")


def test_the_q_that_the_run_chose_is_listed():
    project = load("overpass", seismic__q="remove", seismic__ductility="limited")
    seismic = listed(project, bridges.run(project, "modal"))["seismic"]
    assert "q" not in seismic
    assert seismic["q_longitudinal"] == "1.5"  # EN 1998-2, Table 4.1


def test_units_and_defaults_without_a_use(example):
    tables = listed(example("overpass"))
    assert tables["seismic"]["agR"] == "0.15 g = 1.4715 m/s²"
    assert tables["temperature"]["shade"] == "[-20, 37] °C"
    assert tables["temperature"]["gradient"].startswith("[15, 8] K")  # EN 1991-1-5, Table 6.1
    assert tables["soils.gravel.layers[1]"]["phi"] == "38°"
    assert "column_spacing" not in tables["supports.P1.pier"]
    assert tables["traffic"].keys().isdisjoint({"speed", "special_vehicle"})


def test_a_table_that_was_not_run_says_so(example):
    project = example("overpass")
    tables = listed(project, bridges.run(project, "permanent"))
    assert {"seismic (its analysis was not run)", "deck"} <= tables.keys()


@pytest.mark.parametrize("name", ["foundations", "girder", "launch", "grs-abutment"])
def test_no_placeholder_is_listed(example, name):
    values = [value for table in listed(example(name)).values() for value in table.values()]
    assert values
    assert not [value for value in values if "None" in value or "a table" in value]


def test_the_chapters_follow_the_keys():
    project = load(
        "overpass",
        seismic__second_order=False,
        seismic__damping=0.03,
        pushover={"longitudinal": ["uniform"], "fit": "hardening", "p_delta": False},
    )
    page = words(bridges.run(project, "pier_design,pushover"))
    for phrase in ("ξ = 3 %", "hardening branch", "without second-order", "second_order is false"):
        assert phrase in page
