import math

import numpy as np
import pytest
from pytest import approx

import bridges
from bridges.geotechnics.staged.solids import SolidWall
from bridges.geotechnics.staged.springs import run_stages
from models import Eurocode, Grout, InputError, Steel
from models.geotechnics.settlement import strip_influence
from models.opensees.model import Model
from models.opensees.solids import Solids, elastic_material, soil_material
from models.resistance.jet_grout_columns import GroutSection

SAND = {"gamma": 20, "phi": 33, "subgrade_modulus": 3e4, "E": 4e4}
GROUT = {"E": 5000, "fc": 5}
ANCHOR = {
    "name": "A",
    "depth": 1,
    "inclination": 20,
    "spacing": 2,
    "free_length": 6,
    "EA": 1e5,
    "lock_off": 120,
}
STAGES = [{"dig": 1.5}, {"stress": "A"}, {"dig": 5}]


def wall(**keys):
    usual = {
        "soil": SAND,
        "length": 8,
        "thickness": 1,
        "grout": GROUT,
        "anchors": [ANCHOR],
        "stages": STAGES,
    }
    return bridges.StagedWall(**usual | {"wall_friction": 0.5} | keys)


def test_the_example_and_its_contract(results_of, report_of):
    results = results_of("jet-grout-wall")
    table = results.to_dict()["staged_walls"]
    assert table["model"] == ["elastic", "plastic", "softening", "no_tension"]
    assert table["M_max"] == approx([517, 516, 513, 402], rel=0.02)
    assert table["M_of_curvature"][0] == approx(517, rel=0.01)
    assert table["M_of_curvature"][3] > 2 * table["M_max"][3]
    assert "Staged wall: B5_2" in report_of("jet-grout-wall")


def test_the_wall_is_in_equilibrium_with_its_springs_water_and_anchor():
    own = wall(soil=SAND | {"water_depth": 4}, length=10)
    run = run_stages(own, "elastic")
    z, forces, P = run.z, run.states[-1].forces, run.states[-1].anchors["A"]
    net = forces["p_back"] - forces["p_front"] + 10 * np.clip(z - 4, 0, 1)
    assert np.trapezoid(net, z) == approx(P * math.cos(math.radians(20)) / 2, rel=0.02)
    assert np.diff(forces["M"]) / np.diff(z) == approx(forces["V"][1:], abs=1e-4)
    assert forces["N"][-1] > 23 * 10 + P * math.sin(math.radians(20)) / 2


def test_a_cantilever_collapses_where_limit_equilibrium_says():
    pivot = 3 * (1 + 1 / (9 ** (1 / 3) - 1))
    keys = {
        "soil": SAND | {"phi": 30},
        "anchors": [],
        "stages": [{"dig": 3}],
        "wall_friction": 0,
        "models": ["elastic"],
    }
    short, long = (
        bridges.staged_wall_analysis(wall(length=L, **keys)) for L in (pivot, 1.3 * pivot)
    )
    assert (short.rows[0]["status"], short.rows[0]["M_max"], short.rows[0]["u_max"]) == (
        "collapsed",
        None,
        None,
    )
    assert "stage 1, dig to 3 m" in short.checks[0].reason
    assert long.rows[0]["M_min"] == approx(-20 / 6 * (4.5**3 / 3 - 3 * 1.5**3), rel=0.15)


def test_a_cantilever_is_compared_by_its_hogging_moment():
    keys = {"anchors": [], "stages": [{"dig": 3}], "wall_friction": 0, "moduli": [10_000]}
    own = wall(soil=SAND | {"phi": 30}, models=["elastic", "plastic"], **keys)
    result = bridges.staged_wall_analysis(own)
    # By limit equilibrium, which the springs exceed until all the passive pressure is raised.
    least = 20 / 6 * (4.5**3 / 3 - 3 * 1.5**3)
    for row in result.rows:
        assert least < row["M_abs"] == -row["M_min"] < 1.25 * least
        assert (row["ratio"], row["M_of_curvature"]) == approx((1, row["M_abs"]), rel=0.01)
    M = result.tables["sweep"]["M_min"]
    assert result.tables["sweep_fit"]["b"] == approx([(M[1] / M[0] - 1) / math.log(2)])


def test_a_layer_with_phi_and_cu_is_taken_both_ways():
    """With 4·cu below γ·H the pressure behind exceeds that in front at every depth."""
    keys = {"soil": SAND | {"cu": 20}, "models": ["elastic"]}
    both = bridges.staged_wall_analysis(wall(**keys))
    statuses = {row["model"]: row["status"] for row in both.rows}
    assert statuses == {"elastic": "finished", "elastic, undrained": "collapsed"}
    assert "collapse undrained" in {check.check for check in both.checks if not check.passed}
    for drainage, status, left in (
        ("drained", "finished", "short"),
        ("undrained", "collapsed", "long"),
    ):
        one = bridges.staged_wall_analysis(wall(drainage=drainage, **keys))
        assert [row["status"] for row in one.rows] == [status]
        assert any(f"{left} term is not checked" in warning for warning in one.warnings)


def test_no_more_than_10_MPa_resist():
    strong = Grout(E=9000, fc=20)
    assert (strong.fmd, strong.tension) == approx((0.85 * 10 / 1.5, 2))
    section = GroutSection(None, 1.0, strong, 0.032, Steel.from_grade("B500B"))
    v = 0.035 * (1 + math.sqrt(200 / 500)) ** 1.5 * math.sqrt(10)  # EN 1992-1-1, Eq. (6.3N)
    assert section.shear_resistance(np.zeros(1), np.zeros(1)) == approx([500 * v])


def test_the_bar_of_a_cracked_section_by_its_closed_form():
    section = GroutSection(None, 1.0, Grout(**GROUT), 0.04, steel := Steel.from_grade("B500B"))
    nA = steel.E / 5000 * math.pi * 0.02**2
    x = math.sqrt(nA**2 + nA) - nA  # From x²/2 = nA·(0.5 − x).
    EI = 5e6 * (x**3 / 3 + nA * (0.5 - x) ** 2)
    assert section.moments("no_tension", 0, np.array([1e-3])) == approx([EI * 1e-3], rel=1e-3)


def test_slenderness_and_unused_wall_friction_are_warned_of():
    own = wall(thickness=0.6, earth_pressure="rankine", models=["elastic"])
    text = " ".join(bridges.staged_wall_analysis(own).warnings)
    assert f"slenderness is {4 * math.sqrt(12) / 0.6:.0f}" in text
    assert "leave out wall_friction" in text
    assert "principal tension" in text


def test_a_stocky_wall_is_not_warned_of_buckling():
    stocky = wall(thickness=1.0, models=["elastic"])  # 4·√12/1.0 = 13.9, below DIN 4093's 15.
    assert "buckling" not in " ".join(bridges.staged_wall_analysis(stocky).warnings)


@pytest.mark.parametrize(("approach", "listed"), [("DA1", False), ("DA2", True)])
def test_another_design_approach_is_listed_as_unchecked(approach, listed):
    code = Eurocode(design_approaches=[approach])
    result = bridges.staged_wall_analysis(wall(models=["elastic"]), eurocode=code)
    assert any(row.limit_state == "design approach" for row in result.unchecked) == listed


def test_without_tension_a_thin_wall_collapses_though_the_elastic_one_stands():
    result = bridges.staged_wall_analysis(wall(thickness=0.4, models=["elastic", "no_tension"]))
    assert [row["status"] for row in result.rows] == ["finished", "collapsed"]
    assert any("collapses in stage" in warning for warning in result.warnings)


def test_design_values_the_anchor_and_a_sweep():
    anchor = ANCHOR | {"area": 3e-4, "fpk": 1860, "bore": 0.15, "skin_friction": 150}
    own = wall(thickness=1.5, models=["elastic"], anchors=[anchor], moduli=[1250, 10_000], bar=0.04)
    result, run = bridges.staged_wall_analysis(own), run_stages(own, "elastic")
    M = max(np.abs(state.forces["M"]).max() for state in run.states)
    assert max(result.tables["design_DA1-1"]["M_Ed"]) == approx(1.35 * M)
    (pull,) = (c for c in result.checks if (c.check, c.case) == ("pull-out", "DA1-1"))
    assert pull.demand == approx(1.35 * max(s.anchors.get("A", 0) for s in run.states))
    assert result.tables["sweep"]["M_max"] == sorted(result.tables["sweep"]["M_max"])
    assert result.tables["sweep_fit"]["b"][0] > 0


def test_a_plain_rectangle_by_its_closed_form():
    section, e = GroutSection(None, 2.0, Grout(**GROUT)), np.array([0.1, 0.5, 0.9])
    x, f = 3 * (1 - e), 0.7 * 0.85 * 5000 / 1.5
    N_Rd = np.array([2 * f / 1.3, *(f * x[1:] / 2)])
    assert section.plain(e)["N_Rd"] == approx(N_Rd, rel=2e-3)
    assert section.plain(e[1:])["EI_secant"] == approx(
        54 * e[1:] / 2 * (0.5 - e[1:] / 2) ** 2, rel=5e-3
    )
    assert section.utilisation(np.full(3, 100.0), 100 * e) == approx(100 / N_Rd, rel=2e-3)
    assert section.utilisation(np.array([100.0, -5]), np.array([101.0, 0])).tolist() == [np.inf] * 2
    assert section.interaction(tension=True)[1].max() > section.interaction()[1].max()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"stages": [{"stress": "A"}, {"dig": 5}]}, "still buried"),
        ({"stages": [*STAGES, {"dig": 4}]}, "Dig deeper"),
        ({"stages": [*STAGES, {"dig": 9}]}, "above the toe"),
        ({"stages": [*STAGES, {"stress": "A"}]}, "stressed already"),
        ({"stages": [{"dig": 2}]}, "never stressed"),
        ({"grout": {"E": 5000, "cylinders": [8.6, 5.3]}}, "at least 4"),
    ],
)
def test_what_is_impossible_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        wall(**keys)


def test_the_exported_script_repeats_the_stages(tmp_path, python):
    own = wall(models=["softening"])
    (script,) = bridges.export_scripts(bridges.Project(staged_walls=[own]), tmp_path)
    moved = run_stages(own, "softening").states[-1].forces["u"].max()
    assert float(python(script).stdout.split()[-2]) == approx(moved, abs=1e-6)


def test_solids_under_a_strip_as_boussinesq_has_it():
    x, depth = (
        np.r_[np.linspace(0, 2, 11), np.geomspace(2.3, 80, 20)],
        np.r_[np.linspace(0, 4, 21), np.geomspace(4.3, 80, 14)],
    )
    model = Model("Strip", dimensions=2)
    solids = Solids(model, x, -depth, np.array(elastic_material(model, 3e4, 0.3)))
    with solids.running():
        solids.loads[0, :6, 1] = -100 * np.array([0.1, 0.2, 0.2, 0.2, 0.2, 0.1])
        assert solids.solve("Load", 1, 1e-6) is None
        found = -solids.stresses(solids.cells[2:20, 0])[:, 1]
    assert found == approx(100 * strip_influence(depth[2:20] + 0.1, 2), rel=0.015)


@pytest.mark.parametrize(
    ("phi", "c", "K", "stands"),
    [
        *((30, 0, K, True) for K in (1.08 / 3, 0.93 * 3)),
        *((30, 0, K, False) for K in (0.9 / 3, 1.08 * 3)),
        # Clay under 300 to 380 kPa gives way where the stresses differ by 2·cu.
        (0, 120, 1 + 0.9 * 240 / 380, True),
        (0, 120, 1 + 1.08 * 240 / 340, False),
    ],
)
def test_solids_stand_between_rankines_limits(phi, c, K, stands):
    model, depth = Model("Rankine", dimensions=2), np.linspace(0, 4, 5)
    solids = Solids(
        model,
        np.array([0.0, 1.0]),  # The stresses are the same across any width.
        -depth,
        np.array(soil_material(model, 1e5, 1 / 3, math.radians(phi), c)),
        rough=False,
    )
    solids.held[:, 0, 0] = False
    shares = np.array([0.5, 1, 1, 1, 0.5])
    thrust = shares * (300 + 20 * depth) + np.array([5, 0, 0, 0, -5]) * 2 / 3
    with solids.running():
        solids.loads += solids.weights(np.full((4, 1), 20.0))
        solids.loads[0, :, 1] -= 300 / 2
        solids.loads[:, 0, 0] = 0.5 * thrust
        assert solids.solve("At rest", 1, 0.01) is None
        solids.plastic()
        solids.loads[:, 0, 0] = K * thrust
        assert (solids.solve("Limit", 20, 1.0, (solids.nodes, 0.5)) is None) == stands


def test_the_wall_in_plane_strain_at_rest_in_equilibrium_and_on_a_finer_mesh():
    models = [
        SolidWall(own := wall(plane_strain={"mesh": size}), own.plane_strain) for size in (0.8, 0.4)
    ]
    coarse, fine = (model.run() for model in models)
    stress, z = -models[1].at_rest, models[1].depth[:, 0]
    assert stress[:, :2] == approx(
        20 * np.outer(z, (1 - math.sin(math.radians(33)), 1)), rel=0.01, abs=0.1
    )
    assert coarse.envelope("M", 1).max() == approx(fine.envelope("M", 1).max(), rel=0.1)
    last = fine.states[-1].forces
    assert last["M_beam"].max() == approx(last["M"].max(), rel=0.1)
    assert last["N"].max() - last["N_beam"].max() == approx(20 * 8, rel=0.25)
    springs = run_stages(wall(), "elastic")
    assert fine.envelope("M", 1).max() == approx(springs.envelope("M", 1).max(), rel=0.5)
