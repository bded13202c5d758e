import pytest

PAD = """
[eurocode]
design_approaches = ["DA2"]
[soils.clay]
layers = [{ gamma = 20, cu = 100 }]
[[footings]]
name = "pad"
soil = "clay"
size = [2, 2]
thickness = 0.5
depth = 0.5
loads = [{ name = "G", kind = "permanent", V = 700 }]
"""


@pytest.fixture
def pad(tmp_path):
    """A file that runs at once, and whose one check has a closed form."""
    (path := tmp_path / "pad.toml").write_text(PAD, encoding="utf-8")
    return path
