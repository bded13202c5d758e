"""Typesetting keeps the meaning of a formula, and sets symbols as engineers write them."""

import math
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bridges.output.formatting import compared_text, significant, utilisation_text
from bridges.report.blocks import figure
from bridges.report.mathematics import expression_html, formula_html, symbol_html
from bridges.report.symbols import typeset
from models import Check

NUMBERS = st.sampled_from(["2", "0.5", "3.75", "(-1.25)", "1e-2", "pi"])
FORMS = (
    *("({} + {})", "({} - {})", "({} * {})", "({} / {})", "({} / {})", "min({}, {})", "(-{})"),
    *("({} ** 2)", "(abs({}) ** sin({}))", "sqrt(abs({}))", "cbrt({})", "atan({})"),
    *("tan(radians({}))", "radians({})", "degrees({})", "log(abs({}))", "log10(abs({}))"),
)
EXPRESSIONS = st.recursive(
    NUMBERS,
    lambda parts: st.builds(str.format, st.sampled_from(FORMS), parts, parts),
    max_leaves=12,
)


@settings(max_examples=60)
@given(expression=EXPRESSIONS)
def test_any_expression_reads_back_to_its_value(calculator, expression):
    try:
        expected = eval(expression, dict(vars(math)))
    except (ArithmeticError, ValueError):
        assume(False)
    assume(abs(expected) < 1e6)
    assert calculator(str(expression_html(expression))) == pytest.approx(expected, 1e-7, 1e-9)


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("V_Rd_c", "V_Rd,c"),
        ("gamma_c", "γ_c"),
        ("lambda_", "λ"),
        ("Delta_M", "ΔM"),
        ("Delta_sigma_Rsk", "Δσ_Rsk"),
        ("B_prime", "B′"),
        ("phi_prime_d", "φ′_d"),
        ("N_gamma", "N_γ"),
        ("k1", "k_1"),
        ("f_p01k", "f_p01k"),
        ("cot_theta_max", "cot\u202fθ_max"),
    ],
)
def test_symbols(name, shown):
    assert re.sub("<.*?>", "", str(symbol_html(name)).replace("<sub>", "_")) == shown


def test_a_copied_formula_keeps_its_meaning_and_a_number_its_digits():
    copied = re.sub("<.*?>", "", formula_html("(a + b) / (c * d) * sqrt(e) ** (f + 1)"))
    assert copied == "(a + b)/(c·d)·(√(e))^(f + 1)"
    assert expression_html("0.10 * 1.234567e-5 - -3") == "0.10\xa0×\xa01.234567e-5 − (−3)"


def test_a_sum_of_a_thousand_terms(calculator):
    assert calculator(str(expression_html(" + ".join(["1.5"] * 1000)))) == 1500


def test_text_gets_subscripts_but_keys_and_names_stay():
    assert typeset("V_Rd,c, <b>") == "<var>V</var><sub>Rd,c</sub>, &lt;b&gt;"
    assert typeset("`q_k`") == "<code>q_k</code>"
    kept = "q_transverse, rubber_thickness, deck.k_v, B5_2 and P_1"
    assert typeset(kept, names=["P_1"]) == kept


def test_a_plot_gets_subscripts():
    svg = figure("", lambda ax: ax.set(xlabel="M_Ed [kNm]")).svg
    assert re.search(r">M<tspan dy[^>]*>Ed</tspan>", svg)


def test_digits():
    values = (22859.3, 97.384, 0.120001, -0.0, 999.99, 2.5e-7, math.inf)
    assert list(map(significant, values)) == [
        "22 859",
        "97.38",
        "0.12",
        "0",
        "1 000",
        "2.5e-7",
        "∞",
    ]


def test_rounding_never_hides_a_failure():
    assert list(map(utilisation_text, (0.999, 1.004, 1.00001))) == ["1.00", "1.004", ">1.00"]
    check = Check(part="P", check="c", case="", clause="", demand=2.50004, capacity=2.5, unit="MPa")
    assert compared_text(check) == "2.50004 against 2.5 MPa"
