"""The design of a pile foundation, case by case."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from loads.earth.actions import (
    NO_ALTERNATIVES,
    Combos,
    combos,
    source_of,
)
from loads.earth.coefficients import NoEquilibrium
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.errors import raise_if_any
from models.core.working import Place

from ..bridge_loads.before_deck import BEFORE_THE_DECK
from ..bridge_loads.from_deck import WITHOUT_A_LEADING_LOAD, DeckLoads, cases_with, need_deck
from ..bridge_loads.left_out import Carrier, LeftOut
from ..bridge_loads.seat import Seat, ShakenWeight
from ..result import GroundResult, Row, impossible
from ..sketch import Diagram, Ground, Points, Sketch, block
from .abutment import PiledAbutment
from .cap import LoadedCap, weight_source
from .checks import axial_checks, lower_layer_checks
from .group import Buckling, PileGroup, bending
from .inputs import PileFoundation
from .lateral import without_equilibrium
from .settlement import raft_level, settlement
from .support import support_unchecked, support_warnings
from .tip import situations_of
from .warnings import overstress, pile_unchecked, pile_warnings, tilt_unchecked

_LEAST_TORQUE = 1.0  # kNm
_LABELS = {"V": "greatest load on one pile", "settlement": "settlement of the raft"}
_OF_BENDING = (
    "; y, V and M are of the combination that bends a pile most, along x or y, whichever its head "
    "moves more in. The table has the greatest resultants of all combinations"
)


class _Loading(NamedTuple):
    """One case in one stage."""

    case: str
    label: str
    """Of its row."""
    loads: Callable[[str], Combos]
    """Gives them for the case. Raises NoEquilibrium if an abutment's fill cannot stand."""


def _loads(pile: PileFoundation, code: Eurocode, deck: DeckLoads | None, case: str) -> Combos:
    """About the centre of the heads. The weight of the piles and their cap is the first source."""
    weight = weight_source(pile)
    sources = [source_of(load, n, pile.cap_thickness) for n, load in enumerate(pile.loads, 1)]
    cap = ShakenWeight(weight=pile.cap_weight, height=pile.cap_thickness / 2)
    choices = (
        deck.choices(case, Seat(height=pile.cap_thickness, shaken=cap)) if deck else NO_ALTERNATIVES
    )
    factors = code.partial_factors(case)
    return combos([weight, *sources], factors, choices, seismic=case in WITHOUT_A_LEADING_LOAD)


def _loadings(
    pile: PileFoundation, code: Eurocode, deck: DeckLoads | None, abutment: PiledAbutment | None
) -> Iterator[_Loading]:
    """The ultimate ones, and last the characteristic one."""
    loads = abutment.loads if abutment else partial(_loads, pile, code, deck)
    cases = [case for case in cases_with(code, deck) if case != "EQU"]
    if abutment and abutment.shaking and "seismic" not in cases:
        cases.append("seismic")
    for case in cases:
        yield _Loading(case=case, label=case, loads=loads)
    if abutment and abutment.wall.fill_before_deck:
        for case in code.ground_cases:
            label = f"{case}, {BEFORE_THE_DECK}"
            yield _Loading(case=case, label=label, loads=abutment.loads_before_deck)
    yield _Loading(case="characteristic", label="characteristic", loads=loads)


def _torsion_unchecked(pile: PileFoundation, torque: float) -> Iterator[Unchecked]:
    """For the greatest torque about the vertical, in kNm."""
    if pile.count == 1 and torque > _LEAST_TORQUE:
        yield Unchecked(
            part=pile.name,
            limit_state="resistance to the torque",
            reason=f"One pile takes {torque:.0f} kNm about the vertical in torsion, by the "
            "friction on its shaft. Check that apart.",
        )


def _sketch(group: PileGroup) -> Sketch:
    pile, w, head = group.pile, group.pile.width / 2, -group.pile.head_depth
    rows = [(row.x, math.radians(row.rake)) for row in pile.rows] or [
        (x, 0.0) for x in np.unique(group.places[:, 0])
    ]
    solids: list[Points] = []
    for x, rake in rows:
        dx, dy = (pile.length or 0) * math.sin(rake), (pile.length or 0) * math.cos(rake)
        solids.append(
            [(x - w, head), (x + w, head), (x + w + dx, head - dy), (x - w + dx, head - dy)]
        )
    xs = [x for x, _ in rows]
    if pile.cap_thickness:
        solids.append(block(min(xs) - 2 * w, max(xs) + 2 * w, head, head + pile.cap_thickness))
    if wall := pile.wall:  # Its toe points to the right, as x does.
        solids.append([(wall.B / 2 - x, head + y) for x, y in wall.outline])
    far, low = max(map(abs, xs)) + 0.6 * pile.tip, -1.15 * pile.tip
    grounds = [Ground(group.soil, [(-far, low), (-far, 0), (far, 0), (far, low)])]
    if wall:
        back = wall.B / 2 - wall.top[1]
        fill = [(-far, 0), (-far, wall.height), (back, wall.height), (back, 0)]
        grounds.append(Ground(wall.fill, fill, wall.height))
    return Sketch(grounds, solids)


def _no_equilibrium(
    error: NoEquilibrium,
    loading: _Loading,
    *,
    group: PileGroup,
    code: Eurocode,
    loads: Combos | None,
    abutment: PiledAbutment | None,
) -> Check:
    """`loads` is None if it is an abutment's fill that cannot stand."""
    shows: Callable[[Place], Iterable[object]] | None = None
    if loads is not None:
        shows = partial(
            without_equilibrium,
            group=group,
            case=loading.case,
            loads=loads,
            factors=code.partial_factors(loading.case),
            buckled_on=error.springs if isinstance(error, Buckling) else None,
        )
    elif abutment:
        shows = partial(abutment.angles_of_fill, case=loading.case)
    name = group.pile.name
    return impossible(name, "lateral equilibrium", loading.label, "7.7", str(error), shows=shows)


def pile_design(
    pile: PileFoundation,
    *,
    eurocode: Eurocode | None = None,
    deck: DeckLoads | None = None,
    quake: Quake | None = None,
) -> GroundResult:
    """Compression, tension and block failure, with downdrag; bending; and a group's settlement.

    `quake` holds the bridge's ag·S/g, and serves for the fill of an `abutment`.
    """
    code, soil = eurocode or Eurocode(), pile.soil
    raise_if_any([*need_deck(pile.support, deck), *pile.problems_under(code)])
    assert soil
    modelled = deck.support.piles if deck else None
    group = PileGroup(pile, soil, modelled.tip_stiffness if modelled else 0.0)
    abutment = PiledAbutment(pile, code=code, deck=deck, quake=quake) if pile.abutment else None
    rows, checks, unchecked = list[Row](), list[Check](), list[Unchecked]()
    pushed = may_turn = False
    torque = 0.0
    shown: tuple[float, str, list[Diagram]] = (-1.0, "", [])
    for loading in _loadings(pile, code, deck, abutment):
        (case, label, loads_in), loads = loading, None
        try:
            loads = loads_in(case)
            lateral = ("Hx", "Hy", "Mx", "My") if 1 in pile.grid else ("Hx", "Hy", "Mz")
            pushed |= any(loads.total(key).any() for key in lateral)
            bent = bending(group, loads)
            cap = LoadedCap(
                group=group,
                case=case,
                loads=loads,
                factors=code.partial_factors(case),
                head_moments=bent.on_cap,
                swaying=bent.swaying,
            )
            N = cap.forces
        except NoEquilibrium as error:
            if case != "characteristic":
                checks.append(
                    _no_equilibrium(
                        error, loading, group=group, code=code, loads=loads, abutment=abutment
                    )
                )
            continue
        may_turn |= bent.may_turn
        torque = max(torque, float(np.abs(loads.total("Mz")).max()))
        if case == "characteristic":
            settled, in_service = settlement(cap)
            rows.append({"case": case, "V": N.max()} | bent.values | settled)
            checks += in_service
            unchecked += tilt_unchecked(pile, loads) if settled else ()
            continue
        thrust = abutment.thrusts[case] if abutment and label == case else {}
        for short_term in situations_of(pile, soil):
            row, axial, friction = axial_checks(
                cap, short_term=short_term, uplift=code.partial_factors("UPL")
            )
            name = f"{label}, undrained" if short_term else label
            rows.append({"case": name} | thrust | row | bent.values)
            checks += axial
            shown = max(
                shown,
                (axial[0].utilisation or math.inf, name, [friction, *bent.diagrams]),
                key=lambda item: item[0],
            )
        checks += lower_layer_checks(cap)
    carrier: Carrier = "wall" if abutment else "foundation"
    left_out = LeftOut()
    if deck:
        left_out = deck.left_out(
            pile.name, carrier, in_water=soil.water < 0, thickness=pile.cap_thickness
        )
    unchecked += _torsion_unchecked(pile, torque)
    pulled = any("N_min" in row for row in rows)
    unchecked += pile_unchecked(pile, soil, deck, pulled=pulled, may_turn=may_turn)
    if deck:
        unchecked += support_unchecked(pile, deck.support)
    if abutment:
        unchecked += abutment.unchecked()
    elif deck:
        unchecked += deck.unshaken(pile.name, pile.loads)
    warnings = [
        *pile_warnings(group, pushed=pushed, pulled=pulled),
        *overstress(group, max((row["V"] for row in rows), default=0), code.gamma_c),
        *(item.reason for item in unchecked),
        *left_out.warnings,
    ]
    if deck:
        warnings += [*support_warnings(deck.support), *deck.settlement_warnings(checks)]
    if abutment:
        rows += abutment.stem_rows()
        warnings += abutment.warnings()
    if pile.raft_depth is not None and not any("settlement" in row for row in rows):
        warnings.append(
            f"No settlement is worked out: give each layer below raft_depth = "
            f"{raft_level(pile):g} m E or E_oed."
        )
    return GroundResult(
        pile.name,
        rows,
        checks,
        list(dict.fromkeys(warnings)),
        _sketch(group),
        diagrams=shown[2],
        caption=shown[1] + _OF_BENDING * (len(shown[2]) > 1),
        labels=_LABELS,
        unchecked=[*unchecked, *left_out.unchecked],
    )
