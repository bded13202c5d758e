"""`bridges view` writes one page, and never over a file of the user's."""

import subprocess
import sys

import pytest
from typer.testing import CliRunner

import bridges
from bridges.cli import app
from models import InputError

LAUNCH = str(bridges.example_path("launch"))


def view(*arguments):
    return CliRunner().invoke(app, ["view", *map(str, arguments)], catch_exceptions=False)


def test_a_variant_with_changes_goes_to_its_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = view(LAUNCH, "--variant", "lift_off", "--set", "launch.nose.length=31.5")
    (page,) = (tmp_path / "launch-lift_off-view").iterdir()
    assert page.name in result.stdout
    assert "nose 31.50" in page.read_text(encoding="utf-8")


def test_it_replaces_its_own_page_but_not_an_edited_one(tmp_path):
    page = tmp_path / "view.html"
    view(LAUNCH, "--out", tmp_path)
    view(LAUNCH, "--out", tmp_path, "--set", "launch.nose.length=28")
    edited = page.read_bytes().replace(b"nose 28.00", b"my nose")
    page.write_bytes(edited)
    with pytest.raises(InputError, match="is not as Spanwise wrote it"):
        view(LAUNCH, "--out", tmp_path)
    assert page.read_bytes() == edited


def test_a_file_with_nothing_to_draw_is_refused(tmp_path):
    (file := tmp_path / "empty.toml").write_text("format = 1\n")
    with pytest.raises(InputError, match=r"empty.toml.*nothing to draw"):
        view(file, "--out", tmp_path)


def test_it_loads_no_solver_and_no_plotting(tmp_path):
    slow = {"matplotlib", "pandas", "openseespy", "bridges.running.runner"}
    script = (
        "import sys, bridges\n"
        "bridges.view(bridges.load(bridges.example_path('overpass'))).html\n"
        f"sys.exit(sorted({slow!r} & set(sys.modules)) or 0)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=tmp_path)
