"""Spread footings."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from loads.earth.actions import NO_ALTERNATIVES, combos, source_of
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked, worst_first
from models.core.errors import raise_if_any
from models.core.units import GRAVITY
from models.core.working import EVERYWHERE, SECTION_PROPERTIES, Place
from models.geotechnics.settlement import STRIP_RATIO

from ..base.checks import BaseChecks
from ..base.lower_ground import lower_ground_unchecked
from ..base.shape import Base
from ..base.warnings import base_warnings
from ..bridge_loads.from_deck import WITHOUT_A_LEADING_LOAD, DeckLoads, cases_with, need_deck
from ..bridge_loads.left_out import LeftOut
from ..bridge_loads.seat import Seat
from ..drainage import long_term_under
from ..result import GroundResult
from ..sketch import Ground, Sketch, block
from .abutment import abutment_on_footing
from .inputs import Footing
from .service import in_service, lifting_unchecked, movements_unchecked, service_warnings
from .slab import WITHOUT_COLUMN, slab_forces, slab_warnings
from .uplift import uplift

__all__ = ["Footing", "footing_design"]

_STEP, _LARGEST = 0.05, 60.0  # m
_SAME_CAP = 1.03
_LOST_LENGTH = 0.03
"""The part of a strip's length that a moment along it may unload, and still be left out."""


def _seat(at: Place, *, footing: Footing, base: Base, deck: DeckLoads) -> Seat:
    footing, base = footing.given(at), base.given(at)
    pier_area = at.given(
        deck.pier_area, "A_pier", "area of the pier at its foot", "m²", source=SECTION_PROPERTIES
    )
    return Seat(
        height=footing.thickness,
        shaken=footing.shaken(base),
        not_relied_on=footing.weight_in_place_of(pier_area, base),
    )


def _case(
    footing: Footing, base: Base, case: str, code: Eurocode, deck: DeckLoads | None
) -> BaseChecks:
    sources = [
        source_of(load, number, footing.thickness, per_metre=base.per_metre)
        for number, load in enumerate(footing.loads, 1)
    ]
    f = code.partial_factors(case)
    choices = NO_ALTERNATIVES
    if deck:
        seat = partial(_seat, footing=footing, base=base, deck=deck)
        choices = deck.choices(case, replace(seat(EVERYWHERE), working=seat))
    loads = combos([footing.weight(base), *sources], f, choices, case in WITHOUT_A_LEADING_LOAD)
    ground = deck.quake if deck and case == "seismic" else None
    return BaseChecks(footing.name, case, base, loads, f, kh=ground or 0.0)


def _ultimate(footing: Footing, case: BaseChecks, code: Eurocode) -> list[Check]:
    """Uplift goes with the other loss of equilibrium, whose loads from the deck it shares."""
    lifted = uplift(footing, case.base, case.loads, code=code) if case.case == "EQU" else ()
    return [*case.all(), *lifted]


def smallest_width(footing: Footing, code: Eurocode, deck: DeckLoads | None) -> float | None:
    """Its least size along x, in steps of 5 cm and with its proportions kept, that passes."""

    def passes(steps: int) -> bool:
        resized = footing.scaled(steps * _STEP / footing.sizes[0])
        base = resized.base()
        cases = (_case(resized, base, case, code, deck) for case in cases_with(code, deck))
        if not all(check.passed for case in cases for check in _ultimate(resized, case, code)):
            return False
        _, checks = in_service(resized, _case(resized, base, "characteristic", code, deck))
        return all(check.passed for check in checks)

    along, across = footing.column or (0.0, 0.0)
    across = max(across, float(np.ptp(deck.column_positions))) if deck else across
    to_hold_columns = max(along, across * footing.sizes[0] / footing.sizes[1], 0.3)
    low = high = math.ceil(to_hold_columns / _STEP - 1e-9)
    while not passes(high):
        low, high = high + 1, math.ceil(1.25 * high)
        if high * _STEP > _LARGEST:
            return None
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if passes(middle) else (middle + 1, high)
    return round(high * _STEP, 2)


def _size_warnings(
    footing: Footing, *, smallest: float | None, deck: DeckLoads | None
) -> Iterator[str]:
    """Of the `smallest` size along x in m, whose search leaves the bridge's model as it is."""
    if smallest is None:
        yield f"No size up to {_LARGEST:g} m passes every check."
        return
    rocks = deck is not None and deck.support.pier and deck.support.springs
    if rocks and smallest < footing.sizes[0] - _STEP / 2:
        yield (
            f"The least width B, {smallest:g} m, is for the forces on the present springs. A "
            "smaller footing is softer, and its pier sways more: run again with that width."
        )


def _sketch(footing: Footing) -> Sketch:
    B, D, t = footing.sizes[0] / 2, footing.depth, footing.thickness
    column = footing.column[0] / 2 if footing.column else 0.15 * B
    ground = [(-2 * B, -D - 1.5 * B), (-2 * B, 0), (2 * B, 0), (2 * B, -D - 1.5 * B)]
    solids = [block(-B, B, -D, t - D), block(-column, column, t - D, max(t - D, 0) + 0.4 * B)]
    return Sketch([Ground(footing.soil, ground)], solids)


def _cap_unchecked(footing: Footing, deck: DeckLoads) -> Iterator[Unchecked]:
    """The cap of a support is the slab of its footing, so one that is larger does not fit."""
    if (cap := deck.described_cap) is None:
        return
    mass = footing.shaken(footing.base()).weight / GRAVITY
    if cap.thickness > _SAME_CAP * footing.thickness or cap.mass > _SAME_CAP * mass:
        yield Unchecked(
            part=footing.name,
            limit_state="resistance to the support's cap",
            reason=f"The cap of {footing.support} has {cap.thickness:g} m and {cap.mass:g} t, but "
            f"the pier is taken to stand on the footing, of {footing.thickness:g} m and {mass:.0f} "
            "t with its fill. Make the two agree, or give a plinth as a zone of the pier.",
        )


def _ends_unchecked(footing: Footing, cases: list[BaseChecks]) -> Iterator[Unchecked]:
    """A strip has no ends for Hy to tip it over. One of ten widths shows whether that matters."""
    if not footing.width:
        return
    M = np.concatenate([np.abs(case.loads.total("Mx")) for case in cases])
    V = np.concatenate([np.maximum(case.design.V, 0) for case in cases])
    if np.any(_LOST_LENGTH * STRIP_RATIO * footing.width * V < 2 * M):
        yield Unchecked(
            part=footing.name,
            limit_state="resistance to the moment along the strip",
            reason=f"Hy acts along the strip, and its moment of {M.max():.0f} kNm/m presses one "
            "end, which is left out. Give its size, or use Hx for a force across it.",
        )


def footing_design(
    footing: Footing,
    *,
    eurocode: Eurocode | None = None,
    deck: DeckLoads | None = None,
    quake: Quake | None = None,
) -> GroundResult:
    """Bearing, sliding, overturning and settlement, and the smallest size that passes them.

    `quake` holds the bridge's ag·S/g, and serves for the fill of an `abutment`.
    """
    raise_if_any(need_deck(footing.support, deck))
    code, base = eurocode or Eurocode(), footing.base()
    if footing.abutment:
        return abutment_on_footing(footing, code=code, deck=deck, quake=quake)
    cases = [_case(footing, base, case, code, deck) for case in cases_with(code, deck)]
    checks = [check for case in cases for check in _ultimate(footing, case, code)]
    characteristic = _case(footing, base, "characteristic", code, deck)
    row, service = in_service(footing, characteristic)
    smallest = smallest_width(footing, code, deck)
    row["smallest_width"] = smallest
    worst = worst_first(check for check in checks if check.check.startswith("bearing"))[0]
    shown = next(case for case in cases if worst.case.startswith(f"{case.case},"))
    left_out = LeftOut()
    if deck:
        left_out = deck.left_out(
            footing.name, "foundation", in_water=footing.soil.water < 0, thickness=footing.thickness
        )
    unchecked = [*lower_ground_unchecked(footing.name, footing.soil, footing.depth)]
    tipped = any(case.design.Mx.any() or case.design.My.any() for case in cases)
    unchecked += movements_unchecked(footing, row, tipped=tipped)
    unchecked += lifting_unchecked(footing, characteristic)
    unchecked += _ends_unchecked(footing, cases)
    if deck:
        unchecked += [*_cap_unchecked(footing, deck), *deck.unshaken(footing.name, footing.loads)]
    warnings = [*base_warnings(base, cases), *service_warnings(footing, row)]
    warnings += _size_warnings(footing, smallest=smallest, deck=deck)
    warnings += [*left_out.warnings, *(item.reason for item in unchecked)]
    warnings += deck.settlement_warnings(service) if deck else ()
    contact = shown.contact_diagram()
    columns = deck.column_positions if deck else np.zeros(1)
    slab, diagrams = slab_forces(footing, [case for case in cases if case.case != "EQU"], columns)
    warnings += slab_warnings(footing, columns)
    unchecked += long_term_under(  # The base warns of its own layer.
        footing.name, footing.soil, depth=footing.depth, width=min(footing.sizes)
    )
    return GroundResult(
        footing.name,
        [*(case.row for case in cases if len(case.row) > 1), row],
        [*checks, *service],
        list(dict.fromkeys(warnings)),
        _sketch(footing),
        [contact, *diagrams] if contact else diagrams,
        f"{shown.case}, {shown.loads.name(shown.governing)}; V and M are envelopes of all cases",
        tables={"slab": slab} if slab else {},
        labels={} if footing.column else WITHOUT_COLUMN,
        unchecked=[*unchecked, *left_out.unchecked],
    )
