"""The chapter on the pushover."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from models.core.checks import worst_first
from models.core.tables import from_rows
from seismic.pushover.hinged import hinge_part
from seismic.pushover.result import Pushover, leading_curves

from .blocks import Block, Text, figure, table

_FITS = {
    "flat": "idealised as elastic-perfectly plastic up to d_m*",
    "hardening": "but idealised with a hardening branch, through the first yield and up to d_m*",
}
_EVENTS = ("cracking", "yield", "failure")


def _targets(curves: Sequence[Pushover]) -> Block:
    rows = [curve.to_dict() | {"d_u": curve.d[-1]} for curve in curves]
    return table(
        "The N2 method: the equivalent oscillator, the target displacement d_t, and the "
        "displacement d_u at which the curve ends.",
        from_rows(rows),
        ("name", "Case", None),
        ("m_star", "m* [t]", 0),
        ("gamma", "Γ", 3),
        ("dm_star", "d_m* [mm]", "mm"),
        ("Fy_star", "F_y* [kN]", 0),
        ("dy_star", "d_y* [mm]", "mm"),
        ("T_star", "T* [s]", 3),
        ("Se", "S_e [m/s²]", 2),
        ("qu", "q_u", 2),
        ("dt_star", "d_t* [mm]", "mm"),
        ("target", "d_t [mm]", "mm"),
        ("d_u", "d_u [mm]", "mm"),
        failed=[curve.beyond_curve for curve in curves],
    )


def _hinges(curve: Pushover) -> Block:
    reached = {(e.name, e.end, e.direction, e.event): e.d for e in curve.events}
    events = {
        event: [reached.get((h.name, h.end, h.direction, event)) for h in curve.hinges]
        for event in _EVENTS
    }
    both_ways = len({hinge.direction for hinge in curve.hinges}) > 1
    by_part = {check.part: check for check in curve.checks if check.check == "plastic rotation"}
    checks = [by_part.get(hinge_part(hinge.name, hinge.end)) for hinge in curve.hinges]
    more = {
        "V": [curve.shears[hinge.name] for hinge in curve.hinges],
        "utilisation": [check and check.utilisation for check in checks],
    }
    return table(
        f"Hinges at the {'end of the curve' if curve.beyond_curve else 'target'} ({curve.name}), "
        "with chord rotations in rad, and the deck displacement at each of their events. M is "
        "the moment of one hinge, and ΣV the shear that its whole support takes, with any "
        "backfill or closed gap at that end of the deck. The utilisation is that of the plastic "
        "rotation, under the worst of this curve, any bound of the bearings, the pier's own mode "
        "and the modal response."
        + " Each hinge bends about both of its pier's axes, and its check combines the two."
        * both_ways
        + " A hinge without one is not checked." * (None in checks),
        curve.to_dict()["hinges"] | events | more,
        ("name", "Support", None),
        ("end", "End", None),
        *[("direction", "Bending", None)] * both_ways,
        ("state", "State", None),
        ("V", "ΣV [kN]", 0),
        ("M", "M [kNm]", 0),
        ("theta", "θ", 4),
        ("theta_y", "θ_y", 4),
        ("theta_u", "θ_u", 4),
        *((event, f"{event.capitalize()} [mm]", "mm") for event in _EVENTS),
        ("utilisation", "Utilisation", "utilisation"),
        failed=[
            hinge.state == "failed" or bool(check and not check.passed)
            for hinge, check in zip(curve.hinges, checks, strict=True)
        ],
    )


def _parts(curves: Sequence[Pushover]) -> Iterator[Block]:
    yield Text(
        "The joints let parts of the bridge move by themselves, so each is pushed alone, along its "
        "own axes. A case that ends in the name of a support is that support with its share of the "
        "spans on it. One that ends in a length of deck is that deck with its supports. The modal "
        "response of the whole bridge is a floor under every check. The curves that are drawn are "
        "those of the worst part in each direction."
    )
    worst = {}
    for curve in sorted(curves, key=lambda each: each.utilisation):
        worst[curve.part, curve.direction] = curve
    rows: list[dict[str, Any]] = []
    for key in dict.fromkeys((curve.part, curve.direction) for curve in curves):
        check = worst_first(worst[key].checks)[0]
        found: dict[str, Any] = {"place": check.part, "check": check.check, "case": check.case}
        found["failed"] = not check.passed
        rows.append({"part": key[0], "direction": key[1], "utilisation": check.utilisation} | found)
    yield table(
        "The worst check of each part.",
        from_rows(rows),
        ("part", "Part", None),
        ("direction", "Direction", None),
        ("check", "Check", None),
        ("place", "Of", None),
        ("case", "Case", None),
        ("utilisation", "Utilisation", "utilisation"),
        failed=[row["failed"] for row in rows],
    )


def pushover(curves: tuple[Pushover, ...]) -> Iterator[Block]:
    settings = curves[0].settings
    yield Text(
        "The base shear is plotted against the largest displacement of the deck, "
        f"{'with' if settings.p_delta else 'without'} second-order effects. Starred values are "
        f"those of the equivalent oscillator of EN 1998-1 Annex B, {_FITS[settings.fit]}."
    )
    if any(curve.capacities[0].is_local for curve in curves):
        yield from _parts(curves)
    yield _targets(curves)
    for curve in leading_curves(curves):
        yield figure(
            f"Pushover ({curve.name}), which ends by {curve.ending}; and capacity against demand.",
            curve.plot,
            partial(curve.plot, view="adrs"),
            columns=2,
        )
        if curve.hinges:
            yield _hinges(curve)
