"""What a reader sees of steps, names and units."""

import re
from dataclasses import dataclass

import pytest

import bridges
from bridges.output.equations import Equation, equation
from bridges.report.mathematics import expression_html
from bridges.report.symbols import typeset, unbroken, with_minus_signs
from bridges.running.used_input import used_input
from models.core.notebook import NotebookDisplay
from models.core.working import Step


@pytest.mark.parametrize(
    ("formula", "expression", "value", "shown"),
    [
        ("1", "1", 1, Equation(None, None, 1)),
        ("2 / 3", "2 / 3", 2 / 3, Equation(None, "2 / 3", 2 / 3)),
        ("d_E", "0.02526", 0.025263, Equation("d_E", None, 0.025263)),
        ("max(a, 0)", "max(-2.5, 0)", 0, Equation("max(a, 0)", "max(-2.5, 0)", 0)),
        ("a - b", "1.000000012 - 1", 1.2e-8, Equation("a - b", "1.000000012 - 1", 1.2e-8)),
        (
            "M - V * H",
            "4189.57456408 - 295.040462259 * 14.2",
            0,
            Equation("M - V * H", "4190 - 295 * 14.2", 0, cancels=True),
        ),
    ],
)
def test_a_step_shows_only_what_adds_to_its_result(formula, expression, value, shown):
    step = Step(symbol="x", meaning="x", formula=formula, expression=expression, value=value)
    assert equation(step) == shown


def test_words_and_signs_on_the_page():
    assert typeset("NC, transverse, own sway") == "NC, transverse, pier mode"
    assert unbroken(typeset("EN 1997-1 6.5.2")) == "<span class=whole>EN 1997-1</span> 6.5.2"
    assert with_minus_signs(typeset("M-φ from -24, EN 1998-2")) == "M-φ from −24, EN 1998-2"


def test_a_sum_of_angles_has_one_unit():
    assert "45° + " in expression_html("tan(pi / 4 + radians(30) / 2)")
    assert "π" in expression_html("pi + tan(radians(30))")


def test_each_member_of_a_pair_is_listed_with_its_unit(example):
    settings = used_input(example("pier-test"))["pier_tests.I-section pier"]
    (backbone,) = (setting.value for setting in settings if setting.key == "backbone")
    assert backbone.endswith("[0.08, 184]] in [m, kN]")


def test_a_wide_section_is_dimensioned_in_whole_millimetres():
    outline = [[-3, 0], [3, 0], [3.49412, 0.9], [-3.49412, 0.9]]
    project = bridges.Project(sections={"slab": {"concrete": "C30/37", "outline": outline}})
    labels = re.findall(r">([\d.]+)</text>", bridges.view(project).html)
    assert "6988" in labels
    assert not [label for label in labels if "." in label]


def test_a_notebook_takes_the_short_text_before_the_repr_of_a_dataclass():
    @dataclass
    class Result(NotebookDisplay):
        values: list[float]

    # IPython goes up the classes, and stops at the first with either of the two.
    assert "_repr_pretty_" in vars(Result)
