import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import Check, Concrete, Eurocode
from models.core.checks import NO_WORKING, Comparison, step_table
from models.core.working import (
    EVERYWHERE,
    Place,
    Sides,
    evaluate,
    greatest,
    least,
    printed,
    renamed,
    step,
    steps_of,
    tagged,
)
from tests.working_rules import assert_sound_working, calculate

HERE = Place(())
NAMES = {"part": "S1", "check": "crushing", "clause": "EN 1992-1-1 6.1", "unit": "kN"}


def number(value, symbol):
    return HERE.given(value, symbol, f"the number {symbol}", source="the test")


def last_step(formula, a=3.0, b=-2.0, c=0.5):
    result = formula(number(a, "a"), number(b, "b"), number(c, "c"))
    return steps_of(step(result, "y", "the result"))[-1]


def crushing(N, A, calls=None):
    def compare(at):
        if calls is not None:
            calls.append(at.index)
        fcd = at.inputs(Eurocode()).fcd(at.inputs(Concrete.from_grade("C30/37")))
        area = at.given(A, "A_c", "area", "m²", source="the section")
        return Sides(
            demand=at.given(N, "N_Ed", "axial force", "kN", source="the analysis"),
            capacity=step(1000 * area * fcd, "N_Rd", "squash load", "kN"),
        )

    return compare


@pytest.mark.parametrize(
    ("formula", "in_symbols", "in_numbers"),
    [
        (lambda a, b, c: a - (b + c), "a - (b + c)", "3 - (-2 + 0.5)"),
        (lambda a, b, c: a / (b * c), "a / (b * c)", "3 / (-2 * 0.5)"),
        (lambda a, b, c: (a + b) * c, "(a + b) * c", "(3 + (-2)) * 0.5"),
        (lambda a, b, c: b**2 - -c, "b ** 2 + c", "(-2) ** 2 + 0.5"),
        (lambda a, b, c: -(a**2) * b, "-a ** 2 * b", "-3 ** 2 * (-2)"),
        (lambda a, b, c: (a**c) ** b, "(a ** c) ** b", "(3 ** 0.5) ** (-2)"),
        (lambda a, b, c: sum([1 * a, -1 * c]), "a - c", "3 - 0.5"),
        (lambda a, b, c: np.float64(2) * a**0.5, "2 * sqrt(a)", "2 * sqrt(3)"),
        (lambda a, b, c: a / (2 / 3) + math.pi / 4, "a / (2 / 3) + pi / 4", None),
        (lambda a, b, c: np.hypot(a, b), "sqrt(a ** 2 + b ** 2)", None),
        (lambda a, b, c: np.tan(np.radians(a)), "tan(radians(a))", None),
        (lambda a, b, c: least(a, b, 7), "min(a, b, 7)", "min(3, -2, 7)"),
        (lambda a, b, c: np.clip(a, 1, 2.5), "min(max(a, 1), 2.5)", None),
        (lambda a, b, c: b / greatest(a, 1e-30), "b / a", None),
        (lambda a, b, c: np.where(~(a > b), a / (c - c), c), "c", "0.5"),
        (lambda a, b, c: np.select([a < 0, b < 0], [a, 2 * b]), "2 * b", None),
        (lambda a, b, c: np.interp(c, [0.3, 0.8], [1, 2]), "1 + (c - 0.3) / 0.5", None),
        (lambda a, b, c: np.interp(a, [0.3, 0.8], [1, 2]), "2", "2"),
    ],
)
def test_a_formula_is_written_as_it_was_computed(formula, in_symbols, in_numbers):
    written = last_step(formula)
    with np.errstate(all="ignore"):
        plain = formula(np.float64(3), np.float64(-2), np.float64(0.5))
    assert written.formula == in_symbols
    assert written.expression == (in_numbers or written.expression)
    assert written.value == pytest.approx(plain, rel=1e-14)
    assert calculate(written.expression) == pytest.approx(plain, rel=1e-3)


_LEAVES = st.floats(0.01, 1e5) | st.floats(-1e5, -0.01)
_OPERATIONS = [np.add, np.subtract, np.multiply, np.divide, np.minimum, np.maximum, np.hypot]
_OPERATIONS += [lambda a, b: -a * b, lambda a, b: abs(a) ** 0.3 - b, lambda a, b: -(a - b)]
_TREES = st.recursive(
    _LEAVES, lambda t: st.tuples(st.sampled_from(_OPERATIONS), t, t), max_leaves=8
)


@settings(max_examples=150)
@given(_TREES)
def test_any_arithmetic_reads_back_to_its_value(tree):
    def computed(node, leaf):
        if isinstance(node, float):
            return leaf(node)
        return node[0](computed(node[1], leaf), computed(node[2], leaf))

    try:
        with np.errstate(all="raise"):
            plain = computed(tree, np.float64)
    except FloatingPointError:
        return
    *leaves, result = steps_of(step(computed(tree, lambda v: number(v, "x")), "y", "the result"))
    symbols = {leaf.symbol: leaf.value for leaf in leaves}
    assert calculate(result.expression) == pytest.approx(plain, rel=1.1e-3, abs=1e-7)
    assert evaluate(result.formula, symbols) == pytest.approx(plain, rel=1e-5, abs=1e-4)


def test_a_small_difference_gets_the_digits_that_a_calculator_needs():
    assert last_step(lambda a, b, _: a - b, 7.38123456, 7.38012345).expression == (
        "7.3812346 - 7.3801235"
    )
    assert last_step(lambda a, b, _: a + b, 7.38123456, 7.38012345).expression == "7.381 + 7.38"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (22859.4, "22859"),
        (0.089861, "0.08986"),
        (2.5, "2.5"),
        (-0.0, "0"),
        (1.23456e-5, "1.235e-5"),
    ],
)
def test_the_digits_of_a_result(value, text):
    assert printed(value) == text


def test_the_worst_of_many_has_the_working_of_its_own_place():
    N, A = np.array([[900.0, 2000], [1500, 1000]]), np.array([0.2, 0.1])
    check = Comparison(crushing(N, A)).worst(lambda case, row: f"{case}, {row}", **NAMES)
    assert (check.case, check.demand, check.capacity) == ("0, 1", 2000, pytest.approx(1700))
    assert [(s.symbol, s.expression or s.source, s.role) for s in check.steps] == [
        ("N_Ed", "the analysis", "demand"),
        ("A_c", "the section", None),
        ("alpha_cc", "eurocode.alpha_cc, by default", None),
        ("f_ck", "concrete.fck of C30/37", None),
        ("gamma_c", "eurocode.gamma_c, by default", None),
        ("f_cd", "0.85 * 30 / 1.5", None),
        ("N_Rd", "1000 * 0.1 * 17", "capacity"),
    ]
    assert [s.clause for s in check.steps[-2:]] == ["EN 1992-1-1 (3.15)", "EN 1992-1-1 6.1"]
    assert (check.steps[3].unit, check.steps[4].meaning) == ("MPa", "partial factor on concrete")
    assert_sound_working(check)


def test_no_working_is_written_until_it_is_read():
    calls = []
    check = Check.of(crushing(900.0, 0.1, calls), case="ULS", **NAMES)
    assert check.passed
    assert type(check.capacity) is float
    assert calls == [None]
    assert check.steps == replace(check, case="other").steps
    assert calls == [None, ()]


def test_a_working_that_misses_its_check_is_not_shown():
    check = replace(Check.of(crushing(900.0, 0.1), case="ULS", **NAMES), demand=950.0)
    assert [(s.role, s.value) for s in check.steps] == [("demand", 950), ("capacity", 1700)]
    assert check.steps[0].source == f"{NO_WORKING}: its demand came out as 900, not 950"


def test_a_pickled_check_keeps_its_working():
    check = Check.of(crushing(900.0, 0.1), case="ULS", **NAMES)
    assert step_table(pickle.loads(pickle.dumps(check)).steps) == step_table(check.steps)


def test_a_formula_that_is_used_twice_has_distinct_symbols():
    def stress(M):
        return step(number(M, "M") / number(2.0, "W"), "sigma", "stress")

    total = tagged(stress(4.0), "y", "along") + tagged(stress(6.0), "z", "across")
    steps = steps_of(renamed(step(total, "s", "sum"), "sigma_max", "corner stress"))
    assert [s.symbol for s in steps] == ["M_y", "W", "sigma_y", "M_z", "sigma_z", "sigma_max"]
    assert (steps[4].meaning, steps[5].formula) == ("stress, across", "sigma_y + sigma_z")


def test_the_value_and_the_limit_of_the_clause_stand_beside_demand_and_capacity():
    def compare(at):
        loads = at.given(6.3, "sigma_G", "tension", "MPa", source="the analysis")
        prestress = at.given(3.9, "sigma_P", "compression", "MPa", source="the analysis")
        limit = at.given(2.5, "f_ct", "limit", "MPa", source="the file")
        return Sides(demand=loads, capacity=prestress + limit, value=loads - prestress, limit=limit)

    check = Check.of(compare, quantity="tensile stress", case="", **NAMES | {"unit": "MPa"})
    assert (check.value, check.limit, check.capacity) == pytest.approx((2.4, 2.5, 6.4))
    assert_sound_working(check)


def test_everywhere_leaves_arrays_and_inputs_as_they_are():
    values, code = np.ones(3), Eurocode()
    assert step(EVERYWHERE.given(values, "x", "x", source="x"), "y", "y") is values
    assert EVERYWHERE.inputs(code) is code
    assert HERE.inputs(code) == code
    assert type(code.gamma_c) is float


def test_a_value_is_a_step_if_it_has_a_formula_and_else_has_its_source():
    def line(value):
        return steps_of(HERE.step_or_given(value, "F", "force", source="no load", clause="6.1"))[-1]

    worked, typed = line(2 * number(3.0, "a")), line(6.0)
    assert (worked.formula, worked.clause, worked.source) == ("2 * a", "6.1", None)
    assert (typed.formula, typed.clause, typed.source) == (None, None, "no load")
    assert worked.value == typed.value == 6


def test_a_dimension_names_its_section():
    (line,) = steps_of(HERE.dimension(1.2, "h", "depth", of="pier"))
    assert (line.value, line.unit, line.source) == (1.2, "m", "section properties of pier")
    assert type(EVERYWHERE.dimension(1.2, "h", "depth")) is float
