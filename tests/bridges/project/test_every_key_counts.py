"""A change to any number of an example moves a result, a check or a warning.

The suite tries a seeded sample. SPANWISE_SEED draws another, and SPANWISE_EFFORT=1000 tries all.
"""

import copy
import math
import os
import random
import re
from fnmatch import fnmatchcase
from functools import cache

import pytest

import bridges
from bridges.project.loader import changed_tables, read_tables
from bridges.running.selection import described
from models import InputError

SEED, EFFORT = (int(os.environ.get(f"SPANWISE_{name}", 1)) for name in ("SEED", "EFFORT"))
SAMPLE = {
    "launch": 6,
    "foundations": 5,
    "grs-abutment": 5,
    "overpass": 3,
    "viaduct": 2,
    "girder": 2,
    "pier-test": 2,
    "jet-grout-wall": 1,
}
FACTORS = (0.93, 1.07, 0.5, 2, 0.1, 10)
"""A limit that does not govern moves nothing until it does, so the changes grow."""
QUICK = ("permanent", "footings")
"""Analyses that most keys reach."""
QUANTITY = re.compile(r"(-?\d+(?:\.\d+)?)( \S+)")
IDLE = {
    "launch:concretes.C40.fck": "E is given, and no strength is checked.",
    "foundations:footings.0.loads.1.psi0": "The only variable load always leads.",
    "girder:sections.span.outline.6.0": "On the axis of a mirror, whose halves then overlap.",
    "pier-test:sections.specimen.outline.[015].*": "On an axis of the mirror, likewise.",
    "viaduct:sections.pier.outline.[015].*": "On an axis of the mirror, likewise.",
    "viaduct:supports.*.pads.[csG]*": "Typed restraints take their place, as a warning says.",
    "viaduct:temperature.shade.1": "Contraction with shrinkage governs every movement.",
    "viaduct:concretes.MB40.fctm": "The deck is not checked, and is listed so.",
    "viaduct:concretes.MB30.f*": "E is given. The piles are not checked, and are listed so.",
    "pier-test:sections.specimen.*.f[cyt]k": "A test is predicted with the mean strengths.",
    "pier-test:sections.specimen.concrete.fctm": "A specimen is predicted as cracked.",
    "pier-test:sections.specimen.bars.*.1": "Along the neutral axis.",
    "pier-test:sections.specimen.cores.0.steel.ftm": "Hoops confine with their yield strength.",
}
"""Keys that rightly move nothing in their example, as "example:key", with the reason."""


@cache
def tables_of(example):
    return changed_tables(read_tables(bridges.example_path(example)), None, ())[0]


@cache
def project_of(example):
    return bridges.Project(**tables_of(example))


def numbers(value, path=()):
    """The path of each number, with or without a unit."""
    if isinstance(value, dict | list):
        for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(inner, (*path, step))
    elif type(value) in (int, float) or (isinstance(value, str) and QUANTITY.fullmatch(value)):
        yield path


def others(value):
    if isinstance(value, str):
        number, unit = QUANTITY.fullmatch(value).groups()
        return [f"{other:g}{unit}" for other in others(float(number))]
    whole = [value + 1, value - 1, 2 * value] if isinstance(value, int) else []
    return [*(value * factor for factor in FACTORS), *whole] if value else [0.01, 1, -0.01]


def changed_files(tables, path):
    tables = parent = copy.deepcopy(tables)
    for step in path[:-1]:
        parent = parent[step]
    for other in others(parent[path[-1]]):
        parent[path[-1]] = other
        yield tables


def selections(example, path):
    """The analyses in which to look for a change, the quick ones first. The shell is slow."""
    table = "nose_study" if "search" in path else path[0]
    if table == "transverse":
        return [(table,)]
    whole = tuple(name for name in described(project_of(example)) if name != "transverse")
    quick = tuple(name for name in whole if name in (table, *QUICK))
    return [quick, whole] if quick and quick != whole else [whole]


def outcome(tables, selection):
    project = bridges.Project(**tables)
    only = [name for name in described(project) if name in selection]
    try:
        results = bridges.run(project, only)
    except bridges.IncompleteRun as error:
        results = error.results
    return {key: value for key, value in results.to_dict().items() if key != "self_checks"}


@cache
def unchanged(example, selection):
    return outcome(tables_of(example), selection)


def alike(a, b):
    """But for round-off."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(alike(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(alike, a, b))
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-7)
    return a == b


def is_ignored(example, path):
    """A key whose every change is refused is not ignored."""
    looked_at, accepted = selections(example, path), False
    for tables in changed_files(tables_of(example), path):
        try:
            if not all(
                alike(outcome(tables, only), unchanged(example, only)) for only in looked_at
            ):
                return False
        except InputError:
            continue
        accepted = True
    return accepted


def label(example, path):
    return f"{example}:{'.'.join(map(str, path))}"


@pytest.mark.parametrize("example", SAMPLE)
def test_a_changed_number_moves_something(example):
    paths = [
        path
        for path in numbers(tables_of(example))
        if not any(fnmatchcase(label(example, path), idle) for idle in IDLE)
        and (EFFORT > 1 or path[0] != "transverse")  # The shell is slow.
    ]
    random.Random(SEED).shuffle(paths)
    sample = paths[: SAMPLE[example] * EFFORT]
    assert [label(example, path) for path in sample if is_ignored(example, path)] == []


def test_a_key_that_moves_nothing_is_seen():
    assert is_ignored("launch", ("concretes", "C40", "fck"))
    assert not is_ignored("launch", ("concretes", "C40", "E"))


def test_pads_whose_stiffness_is_overruled_are_warned_of(example):
    def idle(changes):
        return [w for w in example("viaduct", changes=changes).bridge.warnings if "pads of S1" in w]

    assert len(idle({})) == 1
    assert idle({"supports.S1.bearings.transverse": "remove"}) == []
