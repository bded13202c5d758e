"""The tables and the sources of a ground work say what was used."""

import pytest
from matplotlib.figure import Figure

import bridges
from bridges.report.blocks import Grid
from bridges.report.ground import ground_work
from models import Eurocode
from models.structure.supports import Support

SAND = {"gamma": 19, "phi": 34, "E": "60 MPa"}
CLAY = {"gamma": 19, "cu": 120, "E_oed": "20 MPa", "subgrade_modulus": 2e4, "shaft_stiffness": 3e4}
CODE = Eurocode(design_approaches=["DA2"])


def tables(result):
    return [block for block in ground_work(result) if isinstance(block, Grid)]


def labels(result):
    return [row[0] for grid in tables(result) for row in grid.rows]


def steps(result, name):
    check = next(check for check in result.checks if check.check == name)
    return {line.symbol: line for line in check.steps}


@pytest.fixture(scope="module")
def abutment():
    wall = {"height": 5, "stem": 1, "fill": SAND, "method": "at_rest"}
    footing = bridges.Footing(soil=SAND, size=[5, 9], thickness=1, depth=1.5, abutment=wall)
    return bridges.footing_design(footing, eurocode=CODE)


def test_a_failure_of_a_lower_layer_is_in_the_chapter():
    soil = {"layers": [SAND | {"thickness": 2}, {"gamma": 17, "cu": 15}]}
    loads = [{"kind": "permanent", "V": 1200}]
    pad = bridges.Footing(soil=soil, size=[2.5, 2.5], thickness=0.6, depth=1, loads=loads)
    checks, *_, slab = tables(bridges.footing_design(pad, eurocode=CODE))
    failed = [row[0] for row, fails in zip(checks.rows, checks.failed, strict=True) if fails]
    assert "bearing of a lower layer undrained" in failed
    assert not any("column" in heading for heading in slab.headings)


def test_a_fill_at_rest_is_not_called_active(abutment):
    assert "K_0" in labels(abutment)
    assert "K_a" not in labels(abutment)
    assert steps(abutment, "sliding")["p_a_bot"].clause == "EN 1997-1 9.5.2"


def test_an_abutment_settles_under_its_whole_load(abutment):
    (service,) = (grid for grid in tables(abutment) if "characteristic" in grid.headings)
    assert "whole wall" in service.caption
    assert "per metre" not in service.caption


def test_the_sizes_of_an_abutment_name_their_keys(abutment):
    lines = steps(abutment, "sliding")
    assert lines["b_s"].source.startswith("abutment.stem")
    assert lines["h"].source.startswith("abutment.height + footings.thickness − footings.depth")


def test_piles_tell_their_own_keys_from_those_of_the_support():
    modelled = {"diameter": 0.9, "length": 18, "grid": [2, 2], "spacing": [3, 3], "soil": CLAY}
    support = Support(name="P", piles=modelled | {"concrete": "C30/37"})
    entry = bridges.PileFoundation(
        support="P", length=20, installation="bored", model_factor=1.4, raft_depth=13
    ).on(support)
    loads = [{"kind": "permanent", "V": 3000}]
    alone = entry.replace(support=None, loads=loads)
    assert "diameter" in entry.keys_of_support
    assert "length" not in entry.keys_of_support
    shown = labels(bridges.pile_design(alone, eurocode=CODE))
    assert "greatest load on one pile [kN]" in shown
    assert "settlement of the raft [mm]" in shown


def test_the_governing_checks_have_their_utilisation(abutment):
    governing = tables(abutment)[0]
    worst = max(check.utilisation for check in abutment.checks)
    assert governing.headings[-1] == "Utilisation"
    assert float(governing.rows[0][-1]) == pytest.approx(worst, abs=0.005)


def test_the_soil_of_a_sketch_has_its_units(abutment):
    texts = [text.get_text().strip() for text in abutment.plot(Figure().subplots()).texts]
    assert "γ = 19 kN/m³, φ′ = 34°" in texts
