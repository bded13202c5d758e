from itertools import permutations, product

import numpy as np
import pytest

import bridges
from bridges import Project
from bridges.transverse.model import BoxModel
from bridges.transverse.wheels import Surfaces, _lanes
from loads import Traffic
from models import InputError
from models.opensees.linear import load_cases
from tests.working_rules import assert_sound_working

T, B, H = 0.25, 4.0, 2.0  # The walls, and the cell between their centre lines.
BOX = {"concrete": {"fck": 40, "E": 35_000}, "rectangle": {"size": (B + T, H + T), "wall": T}}
WINGS = {
    "concrete": {"fck": 40, "E": 35_000},
    "mirror": ["y"],
    "outline": [(0, 0), (2.2, 0), (2.2, 2.0), (4.5, 2.0), (4.5, 2.3), (0, 2.3)],
    "voids": [[(0, 0.25), (1.8, 0.25), (1.8, 2.0), (0, 2.0)]],
}


def shell(section=BOX, span=60, deck=None, **tables):
    project = Project(
        deck={"spans": [span], "section": section} | (deck or {}), **{"transverse": {}} | tables
    )
    results = bridges.run(project, "transverse")
    return results.transverse[0], results


def point(result, wall, y):
    table = result.to_frame().query("wall == @wall")
    return table.loc[(table.y - y).abs().idxmin()]


def test_a_closed_frame():
    # Kleinlogel, for a load q on the top of a closed frame with equal walls and k = h/b: the top
    # corners take −(q·b²/12)·(2k + 3)/(k² + 4k + 3), and the bottom ones the opposite sign.
    result, _ = shell(deck={"weight": 0, "finishes": 10 * (B + T)}, transverse={"mesh": 0.25})
    k = H / B
    corner, foot = 10 * B**2 / 12 * np.array([2 * k + 3, k]) / (k**2 + 4 * k + 3)
    top, bottom = point(result, "top", 0), point(result, "bottom", 0)
    # The slabs also bend with the girder, and Poisson's ratio turns that into 2 % more.
    assert top.M_permanent == pytest.approx(10 * B**2 / 8 - corner, rel=0.02)
    assert abs(bottom.M_permanent) == pytest.approx(foot, abs=0.02 * top.M_permanent)


def test_the_deflection_of_the_beam():
    result, results = shell()
    p = results.project.deck.section.properties
    q = 25 * p.A
    bending, shear = 5 * q * 60**4 / (384 * 35e6 * p.Iy), q * 60**2 / (8 * 35e6 / 2.4 * 2 * T * H)
    assert result.beam_deflection == pytest.approx(-bending)
    # Walls on their centre lines overlap at the top corners, which adds 2 % to I.
    assert result.shell_deflection == pytest.approx(-bending - shear, rel=0.02)


def test_the_shell_moves_as_when_opensees_solves_it_whole():
    project = Project(deck={"spans": [12, 16], "section": WINGS}, transverse={"mesh": 2})
    box = BoxModel(project.deck, project.transverse, 20)
    load = np.random.default_rng(1).uniform(size=box.weight().shape)
    tags = (box.read[0] * len(box.nodes) + np.arange(len(box.nodes)) + 1).tolist()
    (expected,) = load_cases(
        box.shell.model, [box.shell.nodal(load)], lambda ops: [ops.nodeDisp(n, 3) for n in tags]
    )
    ((_, deflection, _),) = box.shell.solve([load], box.read)
    assert deflection == pytest.approx(expected, rel=1e-8)


@pytest.fixture(scope="module")
def winged():
    traffic = {"carriageway": 8, "models": ["LM1"]}
    return [shell(WINGS, 20, traffic=traffic, transverse={"mesh": size}) for size in (0.6, 0.35)]


def test_a_finer_mesh(winged):
    (coarse, _), (fine, _) = winged
    for y, key in ((2.2, "M_min_ULS"), (0, "M_max_ULS")):
        assert point(coarse, "top", y)[key] == pytest.approx(point(fine, "top", y)[key], rel=0.04)


def test_the_cantilever_and_its_bars(winged):
    result, results = winged[0]
    root = point(result, "top", 2.2)
    # Statics, with the weight spread over the centre lines.
    assert root.M_permanent == pytest.approx(-25 * 0.3 * 2.3**2 / 2, rel=0.04)
    compression = root.bars_negative * 434.8e3 + root.N_at_min_ULS
    lever = 0.25 - 99 / 238 * compression / (17 / 21 * 22.67e3)
    moment = -root.M_min_ULS + 0.1 * root.N_at_min_ULS
    assert root.bars_negative == pytest.approx(
        (moment / lever - root.N_at_min_ULS) / 434.8e3, rel=0.005
    )
    assert "Transverse bending" in bridges.report_html(results)


def test_the_lanes_are_placed_as_by_trying_every_place():
    rng, y = np.random.default_rng(1), np.linspace(-5, 5, 11)
    tandem = np.stack([rng.normal(size=(11, 6))] * 2, axis=-1)
    surfaces, traffic = Surfaces(y, tandem, None, 0 * tandem, 0.3), Traffic(carriageway=6.5)
    starts = np.arange(71) * 0.05 - 3.25
    effect = [
        np.max(
            [
                0 * tandem[0],
                *(surfaces.axle(tandem, start + 1.5 + shift, 0.4) for shift in (-0.25, 0, 0.25)),
            ],
            axis=0,
        )
        for start in starts
    ]
    pairs = [(i, j) for i, j in product(range(71), repeat=2) if j - i >= 60]
    best = np.max(
        [a * effect[i] + b * effect[j] for i, j in pairs for a, b in permutations((300, 200))],
        axis=0,
    )
    assert _lanes(surfaces, traffic, 1, 1, 1) == pytest.approx(best)


def test_a_solid_deck_is_refused():
    with pytest.raises(InputError, match="needs a box girder"):
        shell({"concrete": "C30/37", "rectangle": (8, 1)})


@pytest.mark.check_case("transverse", "most transverse bars")
def test_the_bars_at_the_root_of_a_loaded_cantilever(expect_check):
    section, fyd, fcd = WINGS | {"concrete": "C50/60"}, 240e3 / 1.15, 0.85 * 50e3 / 1.5
    for load in (100, 150):  # Along both tips, which are 2.3 m from the webs.
        result, _ = shell(
            section,
            span=30,
            deck={"weight": 0, "finishes": 2 * load, "finishes_range": (0.8, 1.2)},
            transverse={"line_loads": [{"y": y, "load": load} for y in (-4.5, 4.5)]},
            design={"steel": {"fyk": 240}},
        )
        # Statics, and the parabola-rectangle block on d = 0.25 m: M = T·(d − 0.514·T/fcd).
        M, lever = 1.35 * 1.2 * load * 2.3, 99 / 238 * 21 / 17 / fcd
        T = (0.25 - (0.25**2 - 4 * lever * M) ** 0.5) / (2 * lever)
        # The shell shares a little of the load along the cantilever, as the span deflects.
        expect_check(result.checks[0], demand=1e4 * T / fyd, capacity=0.04 * 3000, rel=0.03)


def test_the_bars_are_of_the_weaker_steel_that_the_section_names():
    keys = {"deck": {"finishes": 200}, "transverse": {"mesh": 1}}
    usual, weak = (
        point(shell(section, **keys)[0], "top", 0)
        for section in (BOX, BOX | {"steel": {"fyk": 400}})
    )
    assert weak.bars_positive == pytest.approx(usual.bars_positive * 500 / 400, rel=0.01)


def test_the_working_of_the_bars_has_each_action_and_balances(winged):
    (check,) = winged[0][0].checks
    assert_sound_working(check)
    value = {step.symbol: step.value for step in check.steps}
    assert value["m_Ed"] == pytest.approx(1.35 * (value["m_G1"] + value["m_TS"] + value["m_UDL"]))
    # The stress block of a rectangle fills 17/21 of its depth, and acts at 99/238 of it.
    assert value["alpha_R"] == pytest.approx(17 / 21, rel=1e-3)
    assert value["a_c"] == pytest.approx(99 / 238 * value["x_u"], rel=1e-3)
    assert value["m_cs"] == pytest.approx(value["m_Eds"], rel=1e-5)
