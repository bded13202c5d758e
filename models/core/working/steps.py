"""From the terms of a check to the lines of its working."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal, NamedTuple

from .expressions import in_numbers, in_symbols
from .places import Place
from .terms import Label, Term

Role = Literal["demand", "capacity", "value", "limit"]


@dataclass(frozen=True, kw_only=True)
class Step:
    """One line of a working. It has a `formula` and an `expression`, or else a `source`."""

    symbol: str
    meaning: str
    formula: str | None = None
    """In the symbols of earlier steps."""
    expression: str | None = None
    """The formula with the numbers put in, in the names of `math`, and min, max and abs."""
    value: float
    unit: str = ""
    clause: str | None = None
    source: str | None = None
    """The key, table or analysis that the value came from."""
    role: Role | None = None
    """Which of the check's own figures it is."""


class Sides(NamedTuple):
    """What a check compares: numbers, arrays that broadcast, or terms."""

    demand: Any
    capacity: Any
    value: Any = None
    limit: Any = None
    """With `value`, what the clause itself compares, where that is not demand and capacity."""


Compare = Callable[[Place], Sides]
"""Computes a check. It runs `EVERYWHERE`, and again at the governing place for a working."""


class WorkingError(Exception):
    """A working does not give the figures of its check."""


_UNNAMED: dict[Role, tuple[str, str]] = {
    "demand": ("E_d", "demand"),
    "capacity": ("R_d", "capacity"),
    "value": ("E", "value"),
    "limit": ("E_lim", "limit"),
}
_Key = tuple[str, str]
"""A symbol and a value. Terms that share both are one step."""


@lru_cache(maxsize=4096)  # A step is looked up for each formula that uses it.
def _rounded(value: float) -> str:
    return f"{value + 0.0:.10g}"


def _key(term: Term) -> _Key:
    assert term.label
    return term.label.symbol, _rounded(float(term))


class _Listing:
    """The steps behind some terms, each once and after those that it uses."""

    def __init__(self) -> None:
        self.terms: dict[_Key, Term] = {}
        self.tags: dict[_Key, tuple[tuple[str, str], ...]] = {}
        self._seen: set[int] = set()

    def add(self, value: object, tags: tuple[tuple[str, str], ...] = ()) -> None:
        if not isinstance(value, Term) or id(value) in self._seen:
            return
        self._seen.add(id(value))
        key = _key(value) if value.label else None
        if key in self.terms:
            return
        inner_tags = (value.tag, *tags) if value.tag else tags
        for earlier in value.after + value.operands:
            self.add(earlier, inner_tags)
        if key:
            self.terms.setdefault(key, value)
            self.tags.setdefault(key, tags)

    def names(self) -> dict[_Key, tuple[str, str]]:
        """The symbol of each step, and what is added to its meaning.

        A symbol with several values takes the subscripts of its tags, or failing that a number.
        """
        by_symbol: dict[str, list[_Key]] = defaultdict(list)
        for key in self.terms:
            by_symbol[key[0]].append(key)
        names: dict[_Key, tuple[str, str]] = {}
        taken = {symbol for symbol, keys in by_symbol.items() if len(keys) == 1}
        for symbol, keys in by_symbol.items():
            if len(keys) == 1:
                names[keys[0]] = (symbol, "")
                continue
            shared = set.intersection(*(set(self.tags[key]) for key in keys))
            for key in keys:
                tags = [tag for tag in dict.fromkeys(self.tags[key]) if tag not in shared]
                subscripts = [subscript for subscript, _ in tags]
                stem = name = "_".join([symbol.rstrip("_"), *subscripts]) if tags else symbol
                repeat = 1
                while name in taken:
                    repeat += 1
                    name = f"{stem.rstrip('_')}_no{repeat}"
                taken.add(name)
                names[key] = (name, "".join(f", {phrase}" for _, phrase in tags))
        return names


def _as_step(value: float, role: Role, taken: Sequence[Term]) -> Term:
    """A side of a check as a step of its own, which it may have been made already."""
    if isinstance(value, Term) and value.tag and not value.label:
        side = _as_step(value.operands[0], role, taken)
        return Term(side, "", side.operands, label=side.label, after=side.after, tag=value.tag)
    if isinstance(value, Term) and value.label and _key(value) not in map(_key, taken):
        return value
    symbol, meaning = _UNNAMED[role]
    if isinstance(value, Term):
        return Term(value, operands=(value,), label=Label(symbol=symbol, meaning=meaning))
    return Term(value, label=Label(symbol=symbol, meaning=meaning, source="the clause"))


def _lines(terms: Iterable[object], roles: Mapping[_Key, Role]) -> tuple[Step, ...]:
    listing = _Listing()
    for term in terms:
        listing.add(term)
    names = listing.names()
    lines = []
    for key, term in listing.terms.items():
        assert term.label
        symbol, phrase = names[key]
        formula = term.operands[0] if term.operands else None
        lines.append(
            Step(
                symbol=symbol,
                meaning=term.label.meaning + phrase,
                formula=None
                if formula is None
                else in_symbols(formula, lambda t: names[_key(t)][0]),
                expression=None if formula is None else in_numbers(formula),
                value=float(term) + 0.0,
                unit=term.label.unit,
                clause=term.label.clause or None,
                source=term.label.source or None,
                role=roles.get(key),
            )
        )
    return tuple(lines)


def steps_of(*terms: float) -> tuple[Step, ...]:
    """The working of any results of formulas."""
    return _lines(terms, {})


class Working:
    """The steps of a check at one place. Nothing is done until they are first read."""

    def __init__(self, compare: Compare, index: tuple[int, ...] = ()) -> None:
        self._compare = compare
        self._index = index

    @cached_property
    def _outcome(self) -> tuple[Step, ...] | Exception:
        try:
            place = Place(self._index)
            sides = self._compare(place)._asdict()
            terms: dict[Role, Term] = {}
            for role in _UNNAMED:
                if sides[role] is not None:
                    terms[role] = _as_step(place.pick(sides[role]), role, list(terms.values()))
            return _lines(terms.values(), {_key(term): role for role, term in terms.items()})
        except Exception as error:  # A fault in the display must not cost the run its results.
            return error

    @property
    def steps(self) -> tuple[Step, ...]:
        if isinstance(self._outcome, Exception):
            raise WorkingError(
                f"{type(self._outcome).__name__}: {self._outcome}"
            ) from self._outcome
        return self._outcome

    def __getstate__(self) -> dict[str, object]:
        """The function cannot be pickled, so its steps travel in its place."""
        return {"_outcome": self._outcome}
