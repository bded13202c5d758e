"""The working of the deck's checks in service, against beams that are worked by hand.

They are rectangles of 1 by 1 m, of C40/50 with E = 35 000 MPa, on a span of 10 m.
"""

from math import exp, sqrt

import pytest

import bridges
from bridges.report.deck_service import serviceability
from models.core.working import Place, settled
from tests.working_rules import assert_sound_working

D, AS, N = 0.94, 60e-4, 200 / 35
AP, FCTM = 3e-3, 0.3 * 40 ** (2 / 3)


def run(q, *, bottom=AS, design=(), **tables):
    section = {"concrete": {"fck": 40, "E": 35_000}, "rectangle": (1, 1)}
    project = bridges.Project(
        deck={"spans": [10], "section": section, "weight": q},
        design={"reinforcement": [{"bottom": bottom, "links": 20e-4}]} | dict(design),
        **tables,
    )
    return bridges.run(project, ["prestress", "design"] if "tendons" in tables else "design")


def straight(height=0.3, **keys):
    profile = [(0, height), (10, height)]
    return [{"name": "A", "strand": "Y1860", "area": AP, "profile": profile} | keys]


def worst(results, name):
    return next(check for check in results.checks if check.check == name)


def values(results, name):
    assert_sound_working(worst(results, name))
    return {step.symbol: step.value for step in worst(results, name).steps}


@pytest.fixture(scope="module")
def reinforced():
    return run(120, design={"crack_width": 1e-4})


@pytest.fixture(scope="module")
def jacked():
    return run(170, tendons=straight(jacking={"stress": 1400, "draw_in": 0}, count=2, area=AP / 2))


def test_the_cracked_section_is_the_classical_one(reinforced):
    n_rho = N * AS / D
    x = D * n_rho * (sqrt(1 + 2 / n_rho) - 1)
    shown = values(reinforced, "bar stress")
    assert shown["z_n"] == pytest.approx(1 - x, rel=1e-4)
    assert shown["I_cr"] == pytest.approx(x**3 / 3 + N * AS * (D - x) ** 2, rel=1e-4)
    assert shown["F_c"] == pytest.approx(1500 / (D - x / 3), rel=1e-4)
    assert shown["F_bal"] == pytest.approx(shown["F_c"], rel=1e-5)
    assert shown["sigma_ct_max"] == pytest.approx(6 * 1500 / 1000)


def test_the_crack_width_shows_its_effective_area_and_spacing(reinforced):
    shown = values(reinforced, "crack width")
    assert (shown["h_c_ef"], shown["rho_p_eff"], shown["k_2"]) == pytest.approx((0.15, 0.04, 0.5))
    assert shown["s_r_max"] == pytest.approx(3.4 * 0.05 + 0.425 * 0.8 * 0.5 * 0.02 / 0.04)


def test_the_minimum_bars_of_a_rectangle_take_half_its_depth(reinforced):
    shown = values(reinforced, "minimum bars for cracks")
    assert (shown["k_c_w"], shown["k_w"], shown["A_ct_w"]) == pytest.approx((0.4, 0.65, 0.5))
    assert shown["A_s_min"] == pytest.approx(0.4 * 0.65 * 0.5 * FCTM / 500)


def test_a_stress_shows_each_loss_of_the_prestress(jacked):
    shown = values(jacked, "tendon stress")
    assert shown["P_max"] == pytest.approx(4200)
    assert shown["P_mu"] == pytest.approx(4200 * exp(-0.19 * 0.005 * shown["x_j"]))
    mean_force = 4200 * (1 - exp(-0.0095)) / 0.0095
    strain = mean_force * (1 + 12 * 0.2**2) / 35e6
    assert shown["Delta_P_el"] == pytest.approx(AP * 195e6 * strain / 4, rel=1e-6)
    assert shown["rho_cp"] == pytest.approx(AP * (1 + 12 * 0.2**2))
    assert shown["M_P_prim"] == pytest.approx(-0.2 * shown["P_m_inf"])


def test_decompression_compares_the_fibre_stress_with_zero():
    found = worst(run(100, tendons=straight(0.4, force=3000)), "decompression")
    tension = (6 * 1250 - 0.9 * 3000 * (1 + 6 * 0.1)) / 1000
    assert (found.quantity, found.limit) == ("tensile stress", 0)
    assert found.value == pytest.approx(tension)
    assert not found.passed


def test_every_working_of_a_cracked_prestressed_beam_is_sound(jacked):
    assert "P_dec" in values(jacked, "tendon stress")
    for check in jacked.checks:
        assert_sound_working(check)


def test_a_crack_that_no_steel_holds_shows_the_stress_that_opens_it():
    results = run(120, bottom=0)
    assert values(results, "concrete stress")["sigma_bot_I"] < -FCTM
    grids = [block for block in serviceability(results.design) if hasattr(block, "failed")]
    assert all(any(grid.failed) for grid in grids[1:])


def test_the_tables_mark_a_failure_where_a_check_fails(reinforced):
    *_, concrete, cracks = serviceability(reinforced.design)
    widths = [float(row[cracks.headings.index("w_k [mm]")]) for row in cracks.rows]
    assert list(cracks.failed) == [width > 0.1 for width in widths]
    assert max(widths) == pytest.approx(worst(reinforced, "crack width").demand, abs=5e-4)
    assert any(concrete.failed) != worst(reinforced, "concrete stress").passed


def test_a_formula_takes_a_solved_value_only_if_it_agrees():
    term = 2 * Place(()).given(1.0, "a", "a length", "m", source="a test")
    assert settled(term, 2.00001) == 2.00001
    with pytest.raises(ArithmeticError, match=r"gives 2 where 2\.01 was found"):
        settled(term, 2.01)
