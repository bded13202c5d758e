import gc
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from hypothesis import Phase, settings

import bridges
from tests.working_rules import assert_sound_working

ROOT = Path(__file__).parents[1]

# Nothing has imported NumPy yet. Its threads only slow down tests that run side by side.
os.environ |= {"MPLBACKEND": "Agg", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
# Shrinking a failed analysis takes minutes.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    phases=[Phase.explicit, Phase.generate],
)
settings.load_profile("seeded")
gc.set_threshold(200_000, 50)  # As the command line does: most objects stay in use.


@pytest.fixture(scope="session")
def common_folder(tmp_path_factory, worker_id):
    """One that all the workers of this run of the suite see."""
    own = tmp_path_factory.getbasetemp()
    (folder := (own if worker_id == "master" else own.parent) / "shared").mkdir(exist_ok=True)
    return folder


@pytest.fixture(scope="session", autouse=True)
def _subprocesses_compile_once(common_folder):
    """Where Python may write no bytecode beside the sources, they share a cache of their own."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.dont_write_bytecode:
            patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
            patch.setenv("PYTHONPYCACHEPREFIX", str(common_folder / "bytecode"))
        yield


@pytest.fixture(scope="session")
def example():
    """Load a bundled example, with a variant and changes."""

    def load(name, variant=None, changes=()):
        return bridges.load(bridges.example_path(name), variant=variant, changes=changes)

    return load


@pytest.fixture(scope="session")
def results_of(example):
    """The whole run of a bundled example, made once."""
    return cache(lambda name, variant=None: bridges.run(example(name, variant)))


@pytest.fixture(scope="session")
def data():
    """The folder of real records and pier tests, which are not ours to redistribute."""
    folder = Path(os.environ.get("SPANWISE_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("Set SPANWISE_DATA to the folder of records and pier tests.")
    return folder


@pytest.fixture(scope="session")
def findings():
    """The folder of other people's records and drawings that showed faults in the readers."""
    folder = Path(os.environ.get("SPANWISE_FINDINGS", ROOT.parent / "shared" / "findings"))
    if not folder.is_dir():
        pytest.skip("Set SPANWISE_FINDINGS to the folder of public records and drawings.")
    return folder


@pytest.fixture(scope="session", autouse=True)
def _every_check_is_listed():
    """Whatever any test runs, each check must stand in the list of limit states.

    test_check_cases.py then asks for its passing and its failing case.
    """
    from bridges.running.results import Results
    from bridges.verdict.limit_states import CHECK_NAMES

    build = Results.__init__

    def listed(self, **parts):
        build(self, **parts)
        made = {(name, c.check) for name, own in self.checks_by_analysis.items() for c in own}
        assert made <= CHECK_NAMES, f"Add to bridges/verdict/limit_states.py: {made - CHECK_NAMES}"

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Results, "__init__", listed)
        yield


class ExpectedChecks:
    """Holds checks to values from outside the code, and notes which way each went."""

    def __init__(self):
        self.seen = set()

    def __call__(self, check, *, demand, capacity, rel=1e-3):
        assert rel <= 0.1, "A tolerance over 10 % guards nothing."
        assert check.demand == pytest.approx(demand, rel=rel), f"demand of {check}"
        assert check.capacity == pytest.approx(capacity, rel=rel), f"capacity of {check}"
        assert check.passed == (demand <= capacity), f"outcome of {check}"
        self.seen.add((check.check, check.passed))
        assert_sound_working(check)


@pytest.fixture
def expect_check():
    """`expect_check(check, demand=..., capacity=...)`, for tests marked `check_case`."""
    return ExpectedChecks()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """A test marked `check_case` must have seen each check that it names pass and fail.

    `only_fails=True` is for a check that is made only when there is no equilibrium at all.
    """
    outcome = yield
    for mark in item.iter_markers("check_case"):
        outcomes = [False] if mark.kwargs.get("only_fails") else [True, False]
        wanted = {(name, passed) for name in mark.args[1:] for passed in outcomes}
        missing = wanted - item.funcargs["expect_check"].seen
        assert not missing, f"No case was held to outside values for (check, passed): {missing}"
    return outcome


@pytest.fixture
def python(tmp_path):
    """Run Python in an empty folder, with this checkout importable."""

    def run(*arguments, encoding="utf-8"):
        environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": encoding}
        return subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            encoding=encoding,
            check=False,
        )

    return run


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run the command line in this process, in an empty folder: (status, stdout, stderr)."""
    from bridges.cli import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SPANWISE_DEBUG", raising=False)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["bridges", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture(autouse=bool(os.environ.get("SPANWISE_WORKINGS")))
def _every_working_is_sound():
    """With SPANWISE_WORKINGS=1, the working of every check that a test makes is tried."""
    from models.core.checks import Comparison

    made, make = [], Comparison.at

    def noted(*arguments, **fields):
        made.append(make(*arguments, **fields))
        return made[-1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Comparison, "at", noted)
        yield
    for check in dict.fromkeys(made):
        assert_sound_working(check)
