"""The seismic chapters and sources say what the run used."""

import pytest
from pytest import approx

import bridges
from bridges.report import earthquake
from bridges.report.blocks import Grid, Text
from bridges.report.piers import piers

SLAB = """
format = 1
deck = {{ spans = [20], section = {{ concrete = "C35/45", rectangle = [8, 1.0] }} }}
supports = [{{ name = "A", bearings = {bearings} }}, {{ name = "B", bearings = {bearings} }}]
seismic = {{ agR = 3.0, ground_type = "B", vertical = true, bearing_bounds = [0.8, 1.3] }}
"""
PENDULUM = "{ friction_pendulum = { radius = 3, friction = 0.04 }, travel = 0.3 }"
PADS = "{ pads = { count = 4, diameter = 0.4, rubber_thickness = 0.07, G = 0.9 }, friction = 0.2 }"


def run(folder, bearings):
    path = folder / "slab.toml"
    path.write_text(SLAB.format(bearings=bearings))
    return bridges.run(bridges.load(path), only=["modal", "movements"])


def steps(results, name):
    check = next(check for check in results.checks if check.check == name)
    return {line.symbol: line for line in check.verified_steps()}


@pytest.fixture(scope="module")
def isolated(tmp_path_factory):
    return run(tmp_path_factory.mktemp("isolated"), PENDULUM)


def test_the_action_gives_the_isolators_eta_the_bounds_and_the_vertical_component(isolated):
    model = isolated.seismic_model
    text = " ".join(block.text for block in earthquake.action(model) if isinstance(block, Text))
    _, damping = model.isolation["longitudinal"]
    assert f"η_eff = {max((10 / (5 + 100 * damping)) ** 0.5, 0.55):.3f}" in text
    assert "0.8 and 1.3 times" in text
    assert "a_vg = 2.700" in text


def test_a_working_gives_the_eta_of_its_bound(isolated):
    found = steps(isolated, "bearing travel")
    damping = found["xi_eff_x_LB"].value
    assert found["eta_eff_x_LB"].value == approx((10 / (5 + 100 * damping)) ** 0.5)


def test_the_table_of_modes_has_the_vertical_ones(isolated):
    modes = isolated.modal
    (table,) = (block for block in earthquake.modal(modes) if isinstance(block, Grid))
    heavy = (modes.effective_mass[:, 2] > 0.005 * modes.total_mass).nonzero()[0] + 1
    assert heavy.max() > 6
    assert set(heavy) <= {int(row[0]) for row in table.rows}


def test_friction_that_no_bound_scales_is_not_said_to_be_scaled(tmp_path):
    mu = steps(run(tmp_path, PADS), "pad slip")["mu"]
    assert mu.value == 0.2
    assert mu.source.endswith(".bearings.friction")


def test_the_table_of_shear_ends_with_the_utilisation_of_the_checks(results_of):
    design = results_of("viaduct").pier_design
    table = next(b for b in piers(design) if isinstance(b, Grid) and "V_drag" in b.headings)
    worst = max(
        check.utilisation
        for check in design.checks
        if check.part == "S4" and check.check in ("pier shear", "web crushing")
    )
    shown = max(float(row[-1]) for row in table.rows if row[0] == "S4")
    assert shown == approx(worst, abs=0.01)
