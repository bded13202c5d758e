"""The working of every check of every example, as results.json holds it."""

import csv
import io
import json

import pytest

from bridges.examples import examples
from bridges.output.spreadsheets import csv_text, tables
from tests.working_rules import assert_sound_working, calculate


def rows_of(table):
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


@pytest.mark.parametrize("name", examples())
def test_every_check_has_a_sound_working(results_of, name):
    for check in results_of(name).checks:
        assert_sound_working(check)


@pytest.mark.parametrize("name", examples())
def test_a_calculator_gives_every_stored_step(results_of, name):
    data = json.loads(json.dumps(results_of(name).to_dict(), allow_nan=False))
    checks = {check["id"]: check for check in rows_of(data["checks"])}
    assert len(checks) == len(data["checks"]["id"])
    assert [calculation["id"] for calculation in data["calculations"]] == list(checks)
    for calculation in data["calculations"]:
        steps, check = rows_of(calculation["steps"]), checks[calculation["id"]]
        for step in steps:
            assert bool(step["expression"]) != bool(step["source"]), step
            if step["expression"]:
                assert calculate(step["expression"]) == pytest.approx(
                    step["value"], rel=1e-3, abs=1e-7
                ), step
        sides = {step["role"]: step["value"] for step in steps}
        for side in ("demand", "capacity"):
            assert sides[side] == pytest.approx(check[side], rel=1e-3, abs=1e-7), check


def test_all_steps_stand_in_one_csv_under_the_id_of_their_check(results_of):
    results = results_of("grs-abutment")
    text = csv_text(tables(results.to_dict())["calculations"]).removeprefix("\ufeff")
    written = [(row["id"], row["symbol"]) for row in csv.DictReader(io.StringIO(text))]
    assert written == [(check.id, step.symbol) for check in results.checks for step in check.steps]
