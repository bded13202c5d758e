"""The steps of the viaduct's seismic checks, held to hand arithmetic from its file."""

import math

import pytest
from pytest import approx

from bridges.report.blocks import Grid
from bridges.report.piers import piers as chapter


@pytest.fixture
def steps(results_of):
    def of(part, name):
        checks = results_of("viaduct").checks
        check = next(c for c in checks if (c.part, c.check) == (part, name))
        return {line.symbol: line.value for line in check.verified_steps()}

    return of


def test_biaxial_bending_is_rebuilt_from_its_working(steps):
    found = steps("S4", "biaxial bending")
    assert (found["a_g"], found["q_x"]) == approx((1.3 * 0.225 * 9.81, 3.5), rel=1e-3)
    N, factor = found["N_G"], (1 + 3.5) / 2
    along = found["M_L_G"] + found["M_L_Ex"] + N * factor * found["d_Ed_L"]
    across = 0.3 * found["M_T_Ey"] + N * (factor * found["d_Ed_T"] + found["e_T"])
    assert found["M_Ed"] == approx(math.hypot(along, across))
    assert found["F_c"] + found["F_sc"] + found["F_st"] == approx(N, rel=1e-6)
    assert found["M_Rd_L"] / found["M_Rd_T"] == approx(along / across, rel=1e-6)
    assert found["A_sc"] + found["A_st"] == approx(found["A_s"])


def test_detailing_and_struts_show_their_factors(steps):
    assert steps("S1", "bar buckling")["delta"] == approx(2.5 * 1.15 + 2.25)
    crushing = steps("S3", "web crushing")
    assert (crushing["nu"], crushing["z"]) == approx((0.6 * (1 - 27 / 250), 0.9 * 4.906))


def test_no_table_shows_a_resistance_of_a_failing_section_as_a_pass(results_of):
    tables = [b for b in chapter(results_of("viaduct").pier_design) if isinstance(b, Grid)]
    marks = [
        failed
        for table in tables
        if "M_Rd" in table.headings
        for row, failed in zip(table.rows, table.failed, strict=True)
        if row[0] == "S4"
    ]
    assert marks == [True, True]
