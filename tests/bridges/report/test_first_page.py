"""The matrix, the grouped failures, the two seismic standards, and the sharing of workings."""

from dataclasses import replace

import pytest

import bridges
from bridges.output.summary import failures, shortfalls
from bridges.report.blocks import table
from bridges.report.conflicts import two_standards
from bridges.report.families import (
    ASSESSMENT,
    DESIGN,
    PUSHOVER,
    Family,
    Placed,
    families,
    placed_checks,
)
from bridges.report.fitting import fitted, type_scale
from bridges.report.matrix import matrices
from bridges.report.workings import workings
from models import Check


def placed(part, name, demand, *, family=DESIGN, case="transverse", capacity=100.0):
    check = Check(
        part=part, check=name, case=case, clause="", demand=demand, capacity=capacity, unit="kN"
    )
    return Placed(replace(check, id=f"C{demand}"), "any", family, part, name)


@pytest.mark.parametrize("name", ["viaduct", "overpass", "launch", "foundations"])
def test_the_matrices_hide_no_failure_and_no_unchecked_limit_state(results_of, name):
    results = results_of(name)
    shown = [matrix for f in families(results) for matrix in matrices(f, results.project)]
    cells = {
        (matrix.title, kind, part): cell.check
        for matrix in shown
        for kind, row in matrix.rows
        for part, cell in zip(matrix.parts, row, strict=True)
    }
    for own in placed_checks(results):
        worst = cells[own.family, own.kind, own.part]
        assert results.checks.index(worst) <= results.checks.index(own.check)
    assert sum(sum(m.unchecked) + m.unchecked_in_deck for m in shown) == len(results.unchecked)


def test_thirty_supports_are_split_into_blocks_that_fit_a_page():
    names = [f"P{number}" for number in range(1, 31)]
    family = Family("Piers", [placed(name, "pier shear", 50) for name in reversed(names)])
    blocks = [matrix.parts for matrix in matrices(family, bridges.Project())]
    assert blocks == [names[:15], names[15:]]


def test_equal_failures_are_grouped_and_the_standards_kept_apart(results_of):
    results = results_of("viaduct")
    found = {(f.family, f.worst.check.check): f for f in failures(results)}
    assert found[DESIGN, "tie spacing"].worst.parts == ["S1", "S2", "S3", "S4", "S5"]
    assert {(DESIGN, "bearing travel"), (ASSESSMENT, "bearing travel")} <= set(found)
    line = "S1, S2, S3, S4, S5 (between tied bars): 300 against 200 mm [design, EN 1998-2]"
    assert ("tie spacing", line) in shortfalls(results)


@pytest.mark.parametrize(
    ("designed", "assessed", "ratio"), [(150, 50, "3"), (60, 120, "0.5"), (150, 120, None)]
)
def test_a_conflict_is_explained_either_way(results_of, designed, assessed, ratio):
    checks = [
        placed("S1", "web crushing", designed),
        placed("S1", "cyclic shear", assessed, family=ASSESSMENT, case="NC, transverse, mode"),
    ]
    standards = two_standards(results_of("viaduct"), checks)
    assert "q = 3.5" in standards.sentences[0]
    assert len(standards.conflicts) == (1 if ratio else 0)
    for conflict in standards.conflicts:
        assert f"demand is {ratio} times that of C{assessed}" in conflict.explanation


def test_a_failure_at_damage_limitation_does_not_hide_a_conflict(results_of):
    checks = [
        placed("S1", "biaxial bending", 130),
        placed("S1", "chord rotation", 110, family=ASSESSMENT, case="DL, transverse"),
        placed("S1", "chord rotation", 40, family=ASSESSMENT, case="SD, transverse"),
    ]
    (conflict,) = two_standards(results_of("viaduct"), checks).conflicts
    assert [check.passed for check in conflict.assessment] == [False, True]


def test_the_target_of_the_assessment_is_set_against_that_of_the_pushover(results_of):
    checks = [
        placed("bridge", "target displacement", 130, family=ASSESSMENT, case="NC, transverse"),
        placed("S1", "pier shear", 60),
        placed("bridge", "target displacement", 50, family=PUSHOVER),
    ]
    standards = two_standards(results_of("viaduct"), checks)
    assert [conflict.matter for conflict in standards.conflicts] == ["target displacement"]
    assert not any("no such rule" in sentence for sentence in standards.sentences)


def test_only_workings_with_the_same_figures_are_shared():
    checks = [placed(part, "pier shear", V) for part, V in (("P1", 60), ("P2", 61), ("P3", 60))]
    shared = [[own.part for own in working.checks] for working in workings(checks)]
    assert shared == [["P1", "P3"], ["P2"]]


def test_a_table_too_wide_for_a_page_is_split_and_loses_no_column():
    data = {f"variant{number}": [123456.0] for number in range(40)}
    grids = list(fitted(table("Wide.", data, *((key, key, 1) for key in data))))
    assert [heading for grid in grids for heading in grid.headings[1:]] == list(data)[1:]
    assert {(grid.headings[0], type_scale(grid)) for grid in grids} == {("variant0", 1)}
