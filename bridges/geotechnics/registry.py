"""The lists of ground works in a project: their faults beside the rest, and their analysis."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.errors import InputError, Problem, suggestion
from models.core.progress import Progress
from models.structure.bridge import Bridge
from models.structure.supports import Support
from seismic.settings import Seismic

from .bridge_loads.from_deck import DeckLoads
from .embedded.anchors import Anchor, anchor_design
from .embedded.design import EmbeddedWall, embedded_wall_design
from .footings.design import Footing, footing_design
from .grs.design import grs_abutment_design
from .grs.inputs import GrsAbutment
from .lab.analysis import LabTest, lab_test
from .piles.design import pile_design
from .piles.inputs import PileFoundation
from .result import GroundResult, GroundWorks
from .retaining.design import RetainingWall, retaining_wall_design
from .retaining.earth_pressure import EarthPressure, earth_pressure
from .slopes.analysis import Slope, slope_stability
from .staged.analysis import staged_wall_analysis
from .staged.inputs import StagedWall

KINDS = {
    "earth_pressures": "Earth pressure",
    "footings": "Footing",
    "retaining_walls": "Retaining wall",
    "embedded_walls": "Embedded wall",
    "anchors": "Anchor",
    "piles": "Piles",
    "lab_tests": "Laboratory test",
    "slopes": "Slope",
    "grs_abutments": "Reinforced soil abutment",
    "staged_walls": "Staged wall",
}
"""Each list, with what one of its entries is called."""


_Carrying = Footing | PileFoundation | RetainingWall | GrsAbutment
"""The works that may carry a support."""


def _on_footing(support: Support, footing: Footing | None) -> Support:
    if footing is None or support.springs or support.piles:
        return support
    if foundation := footing.as_foundation:
        return support.replace(**foundation)
    if support.backfill and support.cap is None:  # Its base is rigid, but has the fill behind it.
        return support.replace(cap=footing.as_cap)
    return support


def with_footing_springs(supports: Sequence[Support], footings: Sequence[Footing]) -> list[Support]:
    """The supports, each on the slab and the springs of its footing unless it has its own."""
    under = {footing.support: footing for footing in footings}
    return [_on_footing(support, under.get(support.name)) for support in supports]


def with_footings_in_fill(
    supports: Sequence[Support], footings: Sequence[Footing]
) -> list[Support]:
    """Only those with a backfill on their footings, down to whose undersides the fill may reach."""
    filled = {support.name for support in supports if support.backfill}
    return with_footing_springs(supports, [each for each in footings if each.support in filled])


def _pile_problems(entry: PileFoundation, support: Support, code: Eurocode) -> Iterator[Problem]:
    try:
        pile = entry.on(support)
    except InputError as error:
        yield from error.problems
        return
    yield from pile.problems_under(code)
    if not (pile.soil and pile.length and pile.width):
        yield Problem(
            "support",
            f'is "{support.name}", which has no piles. Give them there, or soil, diameter and '
            "length here.",
        )


def _support_problems(work: _Carrying, bridge: Bridge | None, code: Eurocode) -> Iterator[Problem]:
    name = work.support or ""
    if bridge is None or name not in bridge.names:
        remedy = suggestion(name, bridge.names) if bridge else "Add a [deck]."
        yield Problem("support", f'is "{name}", which is no support. {remedy}')
        return
    index = bridge.names.index(name)
    support = bridge.lines[index]
    if isinstance(work, Footing) and support.piles:
        yield Problem(
            "support",
            f'is "{name}", which stands on piles. Remove them, or check them under [[piles]].',
        )
    holds_fill = isinstance(work, RetainingWall | GrsAbutment) or work.abutment is not None
    if holds_fill and (support.pier or 0 < index < len(bridge.lines) - 1):
        yield Problem(
            "support",
            f'is "{name}", which is no abutment. Name the first or the last, without a pier.',
        )
    elif holds_fill and any(e.support == index and not e.is_screen for e in bridge.filled_ends):
        yield Problem(
            "support",
            f'is "{name}", whose backfill already presses on it, so the earth pressure would count '
            "twice. Check it under [[footings]] or [[piles]], without an abutment.",
        )
    if isinstance(work, PileFoundation):
        yield from _pile_problems(work, support, code)


def _anchor_problems(anchor: Anchor, walls: Sequence[EmbeddedWall]) -> Iterator[Problem]:
    held = {wall.name: wall for wall in walls if wall.anchor_depth is not None}
    name = anchor.wall or ""
    if name not in held:
        yield Problem(
            "wall",
            f'is "{name}", which is no embedded wall with an anchor_depth. '
            f"{suggestion(name, held)}",
        )
    elif anchor.soil is None or anchor.depth is None:
        wall = held[name]
        head = wall.anchor_depth if anchor.depth is None else anchor.depth
        yield from anchor.ground_problems(anchor.soil or wall.soil, head or 0.0)


def ground_problems(
    valid: Mapping[str, Any], given: Mapping[str, Any], bridge: Bridge | None
) -> Iterator[Problem]:
    """A table that is given but not valid has its own errors, so what refers to it is let be."""
    code = valid.get("eurocode") or Eurocode()

    def problems_of(work: object) -> Iterator[Problem]:
        if isinstance(work, _Carrying) and work.support:
            if bridge or not given.get("deck"):
                yield from _support_problems(work, bridge, code)
        elif isinstance(work, PileFoundation):
            yield from work.problems_under(code)
        elif isinstance(work, Anchor) and work.wall and "embedded_walls" in valid:
            yield from _anchor_problems(work, valid["embedded_walls"])

    for kind in KINDS:
        works = valid.get(kind, ())
        for name, count in Counter(work.name for work in works).items():
            if count > 1:
                yield Problem(
                    f"{kind}.{name}", f"is the name of {count} entries. Give each its own name."
                )
        for work in works:
            yield from (problem.under(f"{kind}.{work.name}") for problem in problems_of(work))


@dataclass(frozen=True, eq=False, kw_only=True)
class Surroundings:
    """What the ground works of one project share."""

    eurocode: Eurocode
    seismic: Seismic | None
    deck_loads: Callable[[str], DeckLoads]
    """Gives those of a support, by its name."""
    progress: Progress | None = None

    def quake(self, r: float = 1.0) -> Quake | None:
        """The bridge's ag·S/(g·r); None without an earthquake."""
        return Quake.of(self.seismic, r) if self.seismic else None

    def deck_on(self, support: str | None) -> DeckLoads | None:
        return self.deck_loads(support) if support else None


def earth_pressures(entries: Sequence[EarthPressure], around: Surroundings) -> GroundWorks:
    return GroundWorks.of(earth_pressure(entry, quake=around.quake()) for entry in entries)


def footings(entries: Sequence[Footing], around: Surroundings) -> GroundWorks:
    return GroundWorks.of(
        footing_design(
            footing,
            eurocode=around.eurocode,
            deck=around.deck_on(footing.support),
            quake=around.quake(),
        )
        for footing in entries
    )


def retaining_walls(entries: Sequence[RetainingWall], around: Surroundings) -> GroundWorks:
    return GroundWorks.of(
        retaining_wall_design(
            wall,
            eurocode=around.eurocode,
            deck=around.deck_on(wall.support),
            quake=around.quake(wall.r),
        )
        for wall in entries
    )


def embedded_walls(
    entries: Sequence[EmbeddedWall], around: Surroundings, *, anchors: Sequence[Anchor]
) -> GroundWorks:
    return GroundWorks.of(
        embedded_wall_design(
            wall,
            eurocode=around.eurocode,
            quake=around.quake(),
            anchors=[anchor for anchor in anchors if anchor.wall == wall.name],
        )
        for wall in entries
    )


def anchors(
    entries: Sequence[Anchor],
    around: Surroundings,
    *,
    walls: Sequence[EmbeddedWall],
    designed: GroundWorks | None,
) -> GroundWorks:
    """`designed` holds the results of the `walls`, if an anchor names one."""
    held = {wall.name: (wall, designed[wall.name]) for wall in walls} if designed else {}
    return GroundWorks.of(
        anchor_design(
            anchor,
            eurocode=around.eurocode,
            wall=held[anchor.wall] if anchor.wall else None,
            quake=around.quake(),
        )
        for anchor in entries
    )


def piles(entries: Sequence[PileFoundation], around: Surroundings) -> GroundWorks:
    def design(pile: PileFoundation) -> GroundResult:
        deck = around.deck_on(pile.support)
        completed = pile.on(deck.support) if deck else pile
        return pile_design(completed, eurocode=around.eurocode, deck=deck, quake=around.quake())

    return GroundWorks.of(map(design, entries))


def lab_tests(entries: Sequence[LabTest], _: Surroundings) -> GroundWorks:
    return GroundWorks.of(map(lab_test, entries))


def slopes(entries: Sequence[Slope], around: Surroundings) -> GroundWorks:
    return GroundWorks.of(
        slope_stability(slope, eurocode=around.eurocode, quake=around.quake()) for slope in entries
    )


def grs_abutments(entries: Sequence[GrsAbutment], around: Surroundings) -> GroundWorks:
    return GroundWorks.of(
        grs_abutment_design(
            wall, eurocode=around.eurocode, deck=around.deck_on(wall.support), quake=around.quake()
        )
        for wall in entries
    )


def staged_walls(entries: Sequence[StagedWall], around: Surroundings) -> GroundWorks:
    return GroundWorks.of(
        staged_wall_analysis(
            wall, eurocode=around.eurocode, progress=around.progress, quake=around.quake()
        )
        for wall in entries
    )
