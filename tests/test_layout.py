import ast
import doctest
import importlib
import re
import runpy
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["models", "loads", "seismic", "bridges"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

# A folder, or a module beside the folders, imports only from its own line and from those above it.
FOLDERS = {
    "models": [
        "core",
        "io",
        "parallel",
        "materials",
        "beams",
        "sections",
        "curvature",
        "geotechnics",
        "codes",
        "resistance",
        "structure",
        "frame",
        "opensees",
        "analysis",
    ],
    "loads": [
        "bearing_friction pier_wind pier_impact factors movements spectrum",
        "climate",
        "records",
        "earth",
        "traffic",
        "factored",
        "equations",
        "actions",
        "situations",
        "combinations",
        "fan",
        "concurrent",
    ],
    "seismic": [
        "settings",
        "hinges",
        "linear",
        "design",
        "pushover",
        "assessment",
        "history",
        "specimens",
        "study",
        "analyses",
    ],
    "bridges": [
        "examples shadowing",
        "prestress",
        "launching",
        "actions",
        "design",
        "piers",
        "transverse",
        "geotechnics",
        "project",
        "verdict",
        "drawing",
        "declaration earthquake sections running report output",
        "batches",
        "verification",
        "cli",
        "__main__",
    ],
}


@cache
def parsed(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def modules(layer):
    """Each module of a package by its dotted name, but for the one that exports its names."""
    paths = set((ROOT / layer).rglob("*.py")) - {ROOT / layer / "__init__.py"}
    return {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in sorted(paths)}


def own_imports(module, nodes):
    """The modules of its own package that these nodes of a module import."""
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.level:
            start = module.split(".")[: -node.level]
            names = [node.module] if node.module else [alias.name for alias in node.names]
            yield from (".".join([*start, name]) for name in names if name != "__version__")


def folder_of(module):
    """A declaration joins its folder to the run, so it counts with `running`."""
    return "declaration" if module.endswith(".declaration") else module.split(".")[1]


def outside_functions(node):
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.FunctionDef):
            yield child
            yield from outside_functions(child)


def imported(path):
    for node in ast.walk(parsed(path)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


@cache
def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_package_imports_only_from_those_before_it(layer):
    forbidden = {*LAYERS[LAYERS.index(layer) + 1 :], "openseespy"}
    files = list((ROOT / layer).rglob("*.py"))
    assert files
    assert [(p.name, name) for p in files for name in imported(p) if name in forbidden] == []


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_imports_only_from_those_before_it(layer):
    rank = {name: n for n, names in enumerate(FOLDERS[layer]) for name in names.split()}
    assert set(map(folder_of, modules(layer))) <= set(rank), "Give it a place in FOLDERS."
    upwards = [
        (module, target)
        for module, path in modules(layer).items()
        for target in own_imports(module, ast.walk(parsed(path)))
        if rank[folder_of(target)] > rank[folder_of(module)]
    ]
    assert upwards == []


@pytest.mark.parametrize("layer", LAYERS)
def test_no_modules_import_each_other_even_for_their_types(layer):
    graph = {
        module: set(own_imports(module, outside_functions(parsed(path))))
        for module, path in modules(layer).items()
    }
    assert set(graph) <= set(TopologicalSorter(graph).static_order())  # It refuses a circle.


def test_the_manual_gives_the_folders_in_their_order():
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    tree = re.search(r"```text\n(models/.*?)```", manual, flags=re.DOTALL)[1]
    layers = re.findall(r"^(\w+)/.*\n((?: .*\n)+)", tree, flags=re.MULTILINE)
    assert [layer for layer, _ in layers] == LAYERS
    for layer, entries in layers:
        listed = re.findall(r"^  (\w+)(?:/|\.py)", entries, flags=re.MULTILINE)
        order = " ".join(FOLDERS[layer]).split()
        assert listed == [name for name in order if name not in ("declaration", "__main__")]


def test_every_module_that_the_manual_names_exists():
    files = [
        path.as_posix() for top in (*LAYERS, "tests", "docs") for path in (ROOT / top).rglob("*.py")
    ]
    named = {
        name
        for page in PAGES
        for name in re.findall(r"`(\w+/[\w/]+\.py)`", page.read_text(encoding="utf-8"))
    }
    missing = {name for name in named if not any(file.endswith(f"/{name}") for file in files)}
    assert missing == {"bridges/quantities/declaration.py"}  # The example of a new analysis.


@pytest.mark.parametrize("layer", LAYERS)
def test_every_public_name_exists_and_is_documented(layer):
    package = importlib.import_module(layer)
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in package.__all__ if not getattr(package, name).__name__] == []
    assert [name for name in package.__all__ if f"`{name}" not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_and_links_of_the_manual(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", text, flags=re.DOTALL))
    test = doctest.DocTestParser().get_doctest(sessions, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test).failed == 0
    for name, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_page_of_keys_is_that_of_the_input_classes():
    page = runpy.run_path(str(ROOT / "docs" / "make_keys.py"))["page"]()
    assert (ROOT / "docs" / "keys.md").read_text(encoding="utf-8") == page, "Run docs/make_keys.py."
