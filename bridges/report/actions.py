"""Chapters on traffic, its combinations with the other actions, and the bearings."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from loads.factors import Factors
from loads.traffic.envelopes import TrafficEnvelopes
from models.core.plotting import literal
from models.core.tables import Table, from_rows

from ..actions.combined import BearingSchedule, Combinations
from .blocks import X_COLUMN, Block, Text, figure, some_rows, table

_EXTREMES = [f"{force}_{end}" for force in "MVT" for end in ("max", "min")]


def _peak(data: Table, key: str) -> int:
    return int(np.argmax(data[key]) if key.endswith("max") else np.argmin(data[key]))


def _overlay(envelopes: TrafficEnvelopes, quantity: str, ax: Axes) -> None:
    for name, envelope in envelopes.items():
        (line,) = ax.plot(envelope.x, envelope.extreme(quantity, 1), label=literal(name), lw=1)
        ax.plot(envelope.x, envelope.extreme(quantity, -1), color=line.get_color(), lw=1)
    ax.set(xlabel="x [m]", ylabel=f"{quantity} [{'kN' if quantity == 'V' else 'kNm'}]")
    if quantity == "M":
        ax.legend(ncols=7, loc="lower center", bbox_to_anchor=(0.5, 1))


def _worst_girder(envelopes: TrafficEnvelopes, ax: Axes) -> None:
    for name, envelope in envelopes.items():
        (line,) = ax.plot(envelope.x, envelope.girder_moment(1), label=literal(name), lw=1)
        ax.plot(envelope.x, envelope.girder_moment(-1), color=line.get_color(), lw=1)
        for sign in (1, -1):
            ax.plot(envelope.x, envelope.extreme("M", sign), ":", color=line.get_color(), lw=1)
    ax.set(xlabel="x [m]", ylabel="M [kNm]")
    ax.legend(ncols=7, loc="lower center", bbox_to_anchor=(0.5, 1))


def _distribution(envelopes: TrafficEnvelopes, factors: Table) -> Iterator[Block]:
    yield Text(
        "The deck does not bend as one. Each span is solved as an elastic prism of its own "
        "section, continuous over diaphragms at the supports, with the lanes at their worst for "
        "each rib, box or strip of slab. The deck's checks use the moment that would strain the "
        "whole section as much as the worst of these, and likewise the shear of the worst rib or "
        "web."
    )
    yield figure(
        "Moments of the worst girder, scaled to the whole section, and of the beam (dotted).",
        partial(_worst_girder, envelopes),
        height=2.2,
    )
    yield table(
        "Transverse distribution factors, and their moments in kNm.",
        factors,
        ("model", "Model", None),
        X_COLUMN,
        ("moment", "Moment", None),
        ("M_beam", "As one beam", 0),
        ("M", "Worst girder, scaled", 0),
        ("factor", "Factor", 2),
    )


def traffic(
    envelopes: TrafficEnvelopes, data: dict[str, Any], loads: dict[str, Any]
) -> Iterator[Block]:
    lanes = ", and the lanes are numbered for the worst effect at each station"
    yield Text(
        "Characteristic effects of each model by itself. Distributed loads lie on the adverse "
        f"lengths only{lanes if 'lanes' in loads else ''}."
    )
    if "lanes" in loads:
        yield table(
            "Notional lanes, as they lie for the greatest torque at a support. Lane 0 is the "
            "remaining area.",
            loads["lanes"],
            ("number", "Lane", 0),
            ("low", "From y [m]", 2),
            ("high", "To y [m]", 2),
            ("axle", "Axle [kN]", 0),
            ("pressure", "Pressure [kN/m²]", 2),
        )
    if "dynamic_factor" in loads:
        yield Text(
            f"The effects include the dynamic factor {loads['dynamic_factor']:.3f}. The "
            f"determinant length is {loads['determinant_length']:.1f} m."
        )
    yield figure(
        "Envelopes of the load models.", *(partial(_overlay, envelopes, q) for q in "MVT"), height=2
    )
    rows = []
    for name, model in data.items():
        for key in _EXTREMES[:5]:
            i, beside = _peak(model["envelope"], key), model["concurrent"]
            forces = {q: beside.get(f"{key}_{q}", model["envelope"][key])[i] for q in "MVT"}
            rows.append(
                {
                    "model": name,
                    "key": key.replace("_", " "),
                    "x": beside["x"][i],
                    "loads": beside[f"{key}_loads"][i],
                }
                | forces
            )
    yield table(
        "The extremes of each model, with the forces that go with them, in kN and kNm. The "
        "concurrent tables have this for every station.",
        from_rows(rows),
        ("model", "Model", None),
        ("key", "Extreme", None),
        X_COLUMN,
        *((q, q, 0) for q in "MVT"),
        ("loads", "Loads [m]", None),
    )
    if loads.get("distribution"):
        yield from _distribution(envelopes, loads["distribution"])
    ends = [(name, end) for name in data for end in ("max", "min")]
    reactions = {f"{name} {end}": data[name]["supports"][f"R_{end}"] for name, end in ends}
    yield table(
        "Reactions, in kN.",
        {"x": next(iter(data.values()))["supports"]["x"]} | reactions,
        X_COLUMN,
        *((key, key, 0) for key in reactions),
    )
    if loads["forces"]["name"]:
        yield table(
            "Horizontal and accidental forces, EN 1991-2.",
            loads["forces"],
            ("name", "Force", None),
            ("force", "kN", 1),
            ("acts", "Acts", None),
            ("clause", "Clause", None),
        )
    if lines := envelopes.influence_lines:
        plots = (lambda ax, q=q: [line.plot(ax, q) for line in lines] for q in "MV")
        yield figure("Influence lines.", *plots, columns=2, height=2)


def combinations(result: Combinations, factors: Factors) -> Iterator[Block]:
    equation = "Eq. (6.10)"
    if factors.equation == "6.10ab":
        equation = f"the worse of Eqs. (6.10a) and (6.10b), ξ = {factors.xi:g},"
    yield Text(
        f"EN 1990 Annex A2, with {equation} for the ultimate limit state. Each variable action "
        "leads in turn, and each action counts only as it is adverse. The whole effect of the mean "
        "prestress is included, at transfer or in the end. These are the forces of the whole "
        "section, with no transverse distribution factor. N is positive in compression."
    )
    plots = (partial(result.plot, quantity=q) for q in ("M", "V", "T", "N"))
    yield figure("Ultimate limit state.", *plots, height=1.9)
    rows = [
        {"name": name.replace("_", "-"), "key": key.replace("_", " "), "value": data[key][i]}
        | {"x": data["x"][i], "case": data[f"{key}_case"][i]}
        for name, data in result.tables.items()
        for key in (*_EXTREMES[:5], "N_max", "N_min")
        for i in [_peak(data, key)]
    ]
    yield table(
        "The extremes, in kN and kNm. The leading action is named first.",
        from_rows(rows),
        ("name", "Combination", None),
        ("key", "Extreme", None),
        ("value", "Value", 0),
        X_COLUMN,
        ("case", "Governed by", None),
    )


def bearings(result: BearingSchedule) -> Iterator[Block]:
    data = result.table | {
        f"turn_{end}": 1000 * np.array(result.table[f"rotation_{end}"]) for end in ("min", "max")
    }
    rows = [i for i, name in enumerate(data["combination"]) if name != "frequent"]
    names = [name.replace("_", "-") for name in data["combination"]]
    shown = some_rows(data | {"combination": names}, rows)
    yield Text(
        "Where piers or foundations lean, the deck passes torque on to the stiffer supports. Each "
        "action counts with the deck uncracked or soft in torsion, whichever is worse. The "
        "horizontal forces include the stated friction of sliding bearings, by EN 1337-1."
    )
    yield table(
        "Forces in kN on each support line and on one bearing. The movement u of the deck's axis, "
        "and its travel over the bearings, in mm; its rotation in mrad. The extremes do not act "
        "together.",
        shown,
        ("name", "Support", None),
        ("combination", "Combination", None),
        ("R_max", "R max", 0),
        ("R_min", "R min", 0),
        ("bearing_max", "One max", 0),
        ("bearing_min", "One min", 0),
        ("H_along", "Along", 0),
        ("H_across", "Across", 0),
        ("u_min", "u min", "mm"),
        ("u_max", "u max", "mm"),
        ("travel_min", "Travel min", "mm"),
        ("travel_max", "Travel max", "mm"),
        ("turn_min", "θ min", 1),
        ("turn_max", "θ max", 1),
    )
    held = np.flatnonzero(np.add(shown["M_along"], shown["M_turning"]))
    if held.size:
        yield table(
            "Moments in kNm on the supports that are built in, or that guide the deck in plan.",
            some_rows(shown, held.tolist()),
            ("name", "Support", None),
            ("combination", "Combination", None),
            ("M_along", "Along the bridge", 0),
            ("twist", "Across the bridge", 0),
            ("M_turning", "In plan", 0),
        )
