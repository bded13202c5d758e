"""What differs between the inputs of several runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from .results import Results
from .used_input import Setting, used_input

ABSENT = "absent"
NOT_GIVEN = "not given"
_Tables = Mapping[str, Sequence[Setting]]


@dataclass(frozen=True)
class Difference:
    """A key, or a whole table that some runs lack."""

    key: str
    values: tuple[str, ...]
    """Of each run: as it was used, with its unit. A table may be "absent", a key "not given"."""


def _values(settings: Sequence[Setting]) -> dict[str, str]:
    return {setting.key: setting.value for setting in settings}


def _is_within(path: str, outer: str) -> bool:
    return path.startswith((f"{outer}.", f"{outer}["))


def _summary(path: str, tables: _Tables, inner: Sequence[str]) -> str:
    """What the file gives in a table, and in those `inner` ones that come and go with it."""
    if path not in tables:
        return ABSENT
    given = [
        f"{place}.{setting.key}".removeprefix(path).lstrip(".") + f" = {setting.value}"
        for place in (path, *inner)
        for setting in tables[place]
        if setting.given or setting.note
    ]
    return "; ".join(given) or "the defaults"


def _of_keys(path: str, inputs: Sequence[_Tables]) -> Iterator[Difference]:
    values = [_values(tables[path]) for tables in inputs]
    for key in dict.fromkeys(key for of_run in values for key in of_run):
        row = tuple(of_run.get(key, NOT_GIVEN) for of_run in values)
        if len(set(row)) > 1 and (path, key) != ("", "name"):
            yield Difference(f"{path}.{key}".lstrip("."), row)


def differences(runs: Sequence[Results]) -> list[Difference]:
    """Each key whose value, as it was used, is not the same in all runs."""
    inputs = [used_input(run.project, results=run) for run in runs]
    paths = dict.fromkeys(path for tables in inputs for path in tables)
    presence = {path: [path in tables for tables in inputs] for path in paths}
    found: list[Difference] = []
    summarised: set[str] = set()
    for path in paths:
        if all(presence[path]):
            found += _of_keys(path, inputs)
        elif path not in summarised:
            inner = [p for p in paths if _is_within(p, path) and presence[p] == presence[path]]
            summarised.update(inner)
            found.append(Difference(path, tuple(_summary(path, t, inner) for t in inputs)))
    return found


def grouped(rows: Sequence[Difference]) -> list[Difference]:
    """With one row for the entries of a list that differ alike: supports.{P1, P2}.pier.height."""
    names: dict[tuple[str, str, tuple[str, ...]], list[str]] = {}
    for row in rows:
        table, _, rest = row.key.partition(".")
        name, dot, key = rest.partition(".")
        place = (f"{table}.", f".{key}") if dot else (row.key, "")
        names.setdefault((*place, row.values), []).append(name if dot else "")
    return [
        Difference(start + (f"{{{', '.join(of)}}}" if len(of) > 1 else of[0]) + end, values)
        for (start, end, values), of in names.items()
    ]
