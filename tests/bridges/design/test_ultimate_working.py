"""The working of the deck's ultimate checks, against a beam that is worked by hand.

It is a rectangle of 1 by 1 m, of C40/50, on a span of 10 m under 100 kN/m. Units are kN and m.
"""

import numpy as np
import pytest

import bridges
from bridges.report.deck_ultimate import ultimate_limit_state
from tests.working_rules import assert_sound_working

L, Q, D = 10.0, 100.0, 0.94
FYD, FCD = 500e3 / 1.15, 0.85 * 40e3 / 1.5
FULLNESS, CENTROID = 17 / 21, 99 / 238  # Of the parabola-rectangle diagram on a rectangle.
STRIPS = 1e-3  # What the 40 strips of the compressed zone may cost.


def run(*steel, fck=40, **tables):
    section = {"concrete": {"fck": fck}, "rectangle": (1, 1)}
    project = bridges.Project(
        deck={"spans": [L], "section": section, "weight": Q},
        design={"reinforcement": [{"links": 20e-4}, *steel], "cot_theta": 2},
        **tables,
    )
    return bridges.run(project, "design").design


def values(design, name):
    (check,) = (check for check in design.checks if check.check == name)
    assert_sound_working(check)
    return {step.symbol: step.value for step in check.steps}


@pytest.fixture(scope="module")
def curtailed():
    """Most of its bars stop 1.7 m from each support."""
    return run({"bottom": 20e-4}, {"bottom": 40e-4, "start": 1.7, "end": 8.3})


def test_the_moment_is_that_at_the_end_of_the_shift(curtailed):
    value = values(curtailed, "bending")
    shift = 0.9 * D * 2 / 2
    assert value["a_l"] == pytest.approx(shift)
    assert min(value["x_s"], L - value["x_s"]) == pytest.approx(1.7 + shift)
    for i in "12":
        x = value[f"x_{i}"]
        assert value[f"M_G1_{i}"] == pytest.approx(Q * x * (L - x) / 2)


def test_the_forces_and_lever_arms_give_the_resistance(curtailed):
    value = values(curtailed, "bending")
    pull = 20e-4 * FYD
    x = pull / (FULLNESS * FCD)
    expected = {
        "F_s1": pull,
        "F_c": pull,
        "x_u": x,
        "a_c": CENTROID * x,
        "epsilon_s1": 0.0035 * (D - x) / x,
        "M_Rd": pull * (D - CENTROID * x),
    }
    assert {symbol: value[symbol] for symbol in expected} == pytest.approx(expected, rel=STRIPS)


def test_the_steps_of_shear(curtailed):
    value = values(curtailed, "shear")
    expected = {
        "V_Ed": 1.35 * Q * L / 2,
        "k": 1 + (0.2 / D) ** 0.5,
        "rho_l": 20e-4 / D,
        "nu": 0.6 * (1 - 40 / 250),
        "V_Rd_s": 20e-4 * 0.9 * D * FYD * 2,
        "V_Rd_max": 0.9 * D * 0.504 * 40e3 / 1.5 / 2.5,
    }
    assert {symbol: value[symbol] for symbol in expected} == pytest.approx(expected)


def test_the_table_of_bending_holds_the_station_that_fails(curtailed):
    (check,) = (check for check in curtailed.checks if check.check == "bending")
    blocks = ultimate_limit_state(curtailed)
    (grid,) = (block for block in blocks if "bending at" in getattr(block, "caption", ""))
    use = grid.headings.index("M_Ed/M_Rd")
    failed = [row[use] for row, fails in zip(grid.rows, grid.failed, strict=True) if fails]
    assert not check.passed
    assert max(failed) == f"{check.utilisation:.3f}"


def test_a_section_without_steel_has_a_working():
    assert values(run(), "bending")["M_Rd"] == 0


def test_transfer_shows_the_young_concrete_and_the_open_ducts():
    tendon = {"name": "A", "strand": "Y1860", "count": 2, "area": 1e-3, "duct": 0.08}
    tendon |= {"force": 2000, "profile": [(0, 0.3), (L, 0.3)]}
    design = run({"bottom": 20e-4}, fck=70, tendons=[tendon], creep={"age": 7})
    value = values(design, "shear at transfer")
    assert value["f_ck_t"] == pytest.approx(78 * np.exp(0.25 * (1 - 2)) - 8)  # Eqs. (3.1), (3.2)
    assert value["b_w_nom"] == pytest.approx(1 - 1.2 * 2 * 0.08)  # Eq. (6.17)
    assert values(design, "bending")["epsilon_cu2"] == pytest.approx(0.002656)  # Table 3.1
