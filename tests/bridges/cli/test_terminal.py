"""The terminal says what it leaves out, and a reader that stops loses no file."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from bridges.batches.running import run_batch
from bridges.cli import terminal
from bridges.output.explanation import checks_named, explanation
from models import Check, InputError
from models.core.working import Sides, step

BEAM = """
[deck]
spans = [20]
section = { concrete = "C30/37", rectangle = [2, 1] }
[variants.long]
deck.spans = [24]
"""
WEAK = """
[soils.sand]
layers = [{ gamma = 20, phi = 32 }]  # Without phi_cv, sliding draws a warning.
[[footings]]
name = "pad"
soil = "sand"
size = [2, 2]
thickness = 0.5
depth = 1
loads = [{ kind = "permanent", V = 9000, Hx = 100 }]
"""


def test_files_are_written_although_the_reader_has_gone(command, tmp_path, monkeypatch):
    (tmp_path / "a.toml").write_text(BEAM)
    for name, folder in (("run", "a-results"), ("compare", "a-comparison")):
        reading, writing = os.pipe()
        os.close(reading)
        with open(writing, "w", buffering=1) as pipe, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", pipe)
            assert command(name, "a.toml", "--jobs", 1)[0] == 0
        assert (tmp_path / folder / "report.html").exists()


def test_warnings_that_are_left_out_are_counted(capsys):
    terminal.print_first_warnings([f"Doubt {n}." for n in range(11)])
    text = capsys.readouterr().out
    assert text.count("Warning: ") == 8
    assert "Not shown: 3 more warnings. See the report" in text


def test_a_batch_tells_of_the_warnings_of_its_bridges(tmp_path, capsys):
    (file := tmp_path / "a.toml").write_text(WEAK)
    with ThreadPoolExecutor(1) as pool:
        batch = run_batch([file], executor=pool)
    count = len(batch.rows[0][1]["warnings"])
    terminal.print_batch(batch)
    assert f"the warnings of 1 of 1 bridges, {count} in all" in capsys.readouterr().out


def test_a_working_in_plain_text():
    def crushing(at):
        area = at.given(0.1, "A_c", "area", "m²", source="the section")
        strength = at.given(17.0, "f_cd", "strength", "MPa", source="the concrete")
        return Sides(
            demand=at.given(2000.0, "N_Ed", "axial force", "kN", source="the model"),
            capacity=step(1000 * area * strength, "N_Rd", "squash load", "kN"),
        )

    check = Check.of(crushing, part="P1", check="crushing", case="ULS", clause="6.1", unit="kN")
    *_, formula, numbers, outcome = explanation(check)
    assert formula.startswith("  N_Rd = 1000 * A_c * f_cd  [squash load")
    assert numbers.strip() == "= 1000 * 0.1 * 17 = 1700 kN"
    assert outcome == "  FAILS: 2000 against 1700 kN, utilisation 1.18."


def test_checks_are_explained_by_id_kind_or_part(results_of):
    checks = results_of("viaduct").checks
    assert checks_named(checks, "c1") == checks[:1]
    assert {check.part for check in checks_named(checks, "S3")} == {"S3"}
    found = checks_named(checks, "bar buckling of S1")
    assert {(check.check, check.part) for check in found} == {("bar buckling", "S1")}
    with pytest.raises(InputError, match="bar buckling"):
        checks_named(checks, "bar bukling")


def test_the_option_that_explains(command, tmp_path):
    (tmp_path / "a.toml").write_text(WEAK)
    status, text, _ = command("run", "a.toml", "--explain", "C1", "--jobs", 1)
    assert (status, "\nC1: bearing" in text, "\n  FAILS: " in text) == (0, True, True)
    assert command("run", "a.toml", "--explain", "C1", "--json")[0] == 2
