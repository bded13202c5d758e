import sys
from functools import cache

import pytest

import bridges
from tests.sharing import shared


@pytest.fixture(scope="session")
def reported(results_of, example):
    """As `results_of`, but the girder has one coarse shell."""
    coarse = {"transverse.mesh": 2, "transverse.stations": [68]}
    girder = cache(lambda: bridges.run(example("girder", changes=coarse)))
    return lambda name: girder() if name == "girder" else results_of(name)


@pytest.fixture(scope="session")
def report_of(reported, common_folder):
    """The report of `reported`, rendered once."""

    def report(name):
        return bridges.report_html(reported(name))

    return shared(report, common_folder)


@pytest.fixture(scope="session", autouse=True)
def _same_ground_is_analysed_once(common_folder):
    """Many tests change a bridge or a wall in a way that leaves these analyses as they were."""
    import bridges.running.analyses  # noqa: F401  It loads the modules that call them.
    from bridges.geotechnics.staged.springs import run_stages
    from models.geotechnics.slip_search import critical

    modules = [module for name, module in sys.modules.items() if name.startswith("bridges.")]
    with pytest.MonkeyPatch.context() as patch:
        for function in (critical, run_stages):
            for module in modules:
                if vars(module).get(function.__name__) is function:
                    patch.setattr(module, function.__name__, shared(function, common_folder))
        yield
