import json
import re
from pathlib import Path

import pandas as pd
import pytest

import bridges

LAUNCH, VIADUCT = map(bridges.example_path, ("launch", "viaduct"))


def test_the_demo_writes_both_reports_and_nothing_on_stderr(python, tmp_path):
    done = python("-m", "bridges", "demo")
    assert (done.returncode, done.stderr) == (0, "")
    assert "48 946" in done.stdout
    reports = sorted(path.parent.name for path in tmp_path.rglob("report.html"))
    assert reports == ["launch", "viaduct"]


def test_json_stands_alone_and_writes_no_file(python, tmp_path):
    done = python("-m", "bridges", "run", VIADUCT, "--json", "--only", "modal")
    data = json.loads(done.stdout)
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (0, "", [])
    assert data["modal"]["period"][0] == pytest.approx(1.956, rel=0.01)
    assert "pushover" not in data


def test_help_imports_nothing_heavy(python):
    done = python("-c", "import sys, bridges.cli; print(*sys.modules)")
    assert "typer" in done.stdout.split()
    assert not {"numpy", "pydantic", "matplotlib", "openseespy"} & set(done.stdout.split())


@pytest.mark.parametrize("name", ["models", "loads"])
def test_a_users_file_that_hides_a_package_is_named(python, tmp_path, name):
    (tmp_path / f"{name}.py").write_text("x = 1")
    assert f"{name}.py hides the package" in python("-c", "import bridges").stderr
    done = python("-m", "bridges", "demo")
    assert (done.returncode, "Rename it" in done.stderr, "Traceback" in done.stderr) == (
        2,
        True,
        False,
    )


def test_the_files_of_a_run(command):
    assert command("run", LAUNCH)[0] == 0
    folder = Path("launch-results")
    data = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    envelope = pd.read_csv(folder / "launch_envelope.csv")
    assert envelope["M_max"].tolist() == pytest.approx(data["launch"]["envelope"]["M_max"])
    assert "reactions_5" in pd.read_csv(folder / "launch_stages.csv")

    (folder / "mine.csv").write_text("keep")
    assert command("run", LAUNCH, "--only", "permanent")[0] == 0
    assert not (folder / "launch_envelope.csv").exists()
    assert (folder / "mine.csv").read_text() == "keep"


def test_a_users_files_are_not_replaced(command):
    for name in ("report.html", "launch.toml"):
        Path(name).write_text("mine")
    assert command("run", LAUNCH, "--out", ".")[0] == 2
    assert command("example", "launch")[0] == 2
    assert {path.read_text() for path in Path().iterdir()} == {"mine"}


def test_examples_are_listed_and_copied(command):
    assert re.search(r"^viaduct +A six-span", command("example")[1], flags=re.MULTILINE)
    assert command("example", "viaduct")[0] == 0
    assert Path("viaduct.toml").read_bytes() == VIADUCT.read_bytes()


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["run", "absent.toml"], 2, "absent.toml: cannot be read"),
        (["run", LAUNCH, "--variant", "liftoff"], 2, '"lift_off"'),
        (["run", LAUNCH, "--only", "lanch"], 2, '"launch"'),
        (["run", LAUNCH, "--only", "modal"], 2, "needs a [seismic] table"),
        (["run", LAUNCH, "--set", "launch.step"], 2, "KEY=VALUE"),
        (["run", LAUNCH, "--engine", "sap"], 2, "opensees"),
        (["run", VIADUCT, "--set", "deck.weight=9000"], 2, "supports.S1.pier carries"),
        (["example", "viadukt"], 2, '"viaduct"'),
        (
            [
                "run",
                LAUNCH,
                "--variant",
                "lift_off",
                "--set",
                "deck.spans=[20,116]",
                "--set",
                "launch.temporary_supports=[]",
            ],
            3,
            "overturns",
        ),
    ],
)
def test_exit_status_and_message(command, arguments, status, words):
    found, _, message = command(*arguments)
    assert (found, words in message) == (status, True), message


def test_strict(command):
    strong = ["--set", "seismic.agR=1.2 g", "--set", "pushover.transverse=[]", "--json"]
    strong += ["--only", "pushover"]
    assert command("run", VIADUCT, *strong)[0] == 0
    status, output, _ = command("run", VIADUCT, *strong, "--strict")
    assert (status, json.loads(output)["checks"]["passed"][0]) == (1, False)


def test_an_unexpected_error_is_a_sentence(command, monkeypatch):
    monkeypatch.setattr("bridges.running.runner.run", lambda *_, **__: 1 / 0)
    status, _, message = command("run", LAUNCH)
    assert (status, "ZeroDivisionError" in message, "Traceback" in message) == (3, True, False)


def test_a_console_that_lacks_some_letters(python):
    words = ("--only", "moment_curvature", "--set", 'name="Črnuče\\u001b[2J"')
    done = python("-m", "bridges", "run", VIADUCT, *words, encoding="cp1252")
    assert (done.returncode, done.stdout.split()[:3]) == (0, ["Crnuce", "[2J", "M-phi,"])


def test_verify_fails_on_a_miss(command, monkeypatch):
    status, out, _ = command("verify", "others")
    assert (status, "8936.2" in out) == (0, True)
    monkeypatch.setattr("bridges.verification.values.Value.reference", 1e9)
    assert command("verify", "others", "--json")[0] == 1
    assert command("verify", "jamnic")[0] == 2
