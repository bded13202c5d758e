import sys

import pytest

from tests.sharing import shared


@pytest.fixture(scope="session", autouse=True)
def _same_ground_is_analysed_once(tmp_path_factory, worker_id):
    """Many tests change a bridge or a wall in a way that leaves these analyses as they were."""
    import bridges.running.analyses  # noqa: F401  It loads the modules that call them.
    from bridges.geotechnics.staged.springs import run_stages
    from models.geotechnics.slip_search import critical

    own = tmp_path_factory.getbasetemp()
    (folder := (own if worker_id == "master" else own.parent) / "shared").mkdir(exist_ok=True)
    modules = [module for name, module in sys.modules.items() if name.startswith("bridges.")]
    with pytest.MonkeyPatch.context() as patch:
        for function in (critical, run_stages):
            for module in modules:
                if vars(module).get(function.__name__) is function:
                    patch.setattr(module, function.__name__, shared(function, folder))
        yield
