"""The chapter on the launch."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from models.core.checks import check_table
from models.core.tables import Table, from_rows

from ..launching.inputs import Launch
from ..launching.result import LaunchEnvelope
from ..launching.search import NoseStudy
from ..launching.tendons import LaunchTendons
from ..output.formatting import number
from .blocks import Block, Column, Text, figure, some_rows, table
from .slider import launch_slider

_ROWS = 35


def _basis(settings: Launch, result: LaunchEnvelope) -> str:
    """What the forces are of, and what it takes to move the deck."""
    others = {
        "errors of level": settings.level_error,
        "settlement": settings.settlement,
        "the temperature difference": any(settings.gradient),
        "construction loads": settings.construction_load,
    }
    actions = ", ".join(["self-weight", *(name for name, size in others.items() if size)])
    factor = result.load_factor
    scaled = "" if factor == 1 else f" times the load factor {factor:g}, which no check uses"
    push, hold = result.jacking_force.max() / factor, result.holding_force.max() / factor
    return (
        f"Forces and deflections in the tables and figures are characteristic values{scaled}. The "
        f"envelopes are of: {actions}. The characteristic jacking force is up to {number(push)} "
        f"kN, with a friction coefficient of {settings.friction:g} and a slope of "
        f"{settings.slope:.1%}."
        + (f" Without friction, up to {number(hold)} kN must be held back." if hold else "")
        + (f" The jacks can give {number(jacks)} kN." if (jacks := settings.jack_capacity) else "")
    )


def _supports(settings: Launch, result: LaunchEnvelope, data: Table) -> Block:
    caption = "Reactions during the launch. R_Ed is the greatest at the ultimate limit state."
    if result.load_factor != 1:
        caption += " It has its partial factors in place of the load factor."
    if settings.prestress:
        caption += " It includes the secondary reactions of the tendons; R_max and R_min do not."
        if settings.yard:
            caption += " Under the casting bed they count only where they are adverse."
    twisted: list[Column] = []
    if result.twist_max.any():
        twisted.append(("twist_max", "T_max [kNm]", 0))
    if np.any(result.R_bearings > result.R_design):
        twisted.append(("R_bearings", "F_Ed [kN]", 0))
        caption += " F_Ed is twice that of the heavier bearing."
    if settings.bearing_capacity:
        caption += f" The bearings of one support resist {number(settings.bearing_capacity)} kN."
    return table(
        caption,
        data | {"R_bearings": result.R_bearings},
        ("x", "x [m]", 2),
        ("temporary", "Temporary", None),
        ("R_max", "R_max [kN]", 0),
        ("R_max_position", "At position [m]", 2),
        ("R_min", "R_min [kN]", 0),
        ("R_design", "R_Ed [kN]", 0),
        *twisted,
        ("H_max", "Friction and slope, H_max [kN]", 0),
        ("gap_max", "Greatest lift-off [mm]", "mm"),
        failed=(result.R_bearings > (settings.bearing_capacity or np.inf)).tolist(),
    )


def launch(settings: Launch, result: LaunchEnvelope) -> Iterator[Block]:
    data = result.to_dict()
    yield Text(
        f"{len(result.position)} stages, from {result.position[0]:g} to {result.position[-1]:g} m, "
        "with the states just before and just after each landing. A position is that of the nose "
        "joint, and s is the distance of a section behind that joint. "
        + ("The deck may lift off its supports." if settings.lift_off else "The deck is held down.")
    )
    yield Text(_basis(settings, result))
    yield launch_slider(result, settings.nose.length if settings.nose else 0.0)
    plots = {q: partial(result.plot, quantity=q) for q in ("M", "V", "R", "tip")}
    yield figure(
        "Envelopes of each deck section over all stages.", plots["M"], plots["V"], height=2.3
    )
    yield table(
        "Governing forces, in kN and kNm.",
        data["governing"],
        ("force", "Force", None),
        ("value", "Value", 0),
        ("s", "s [m]", 2),
        ("position", "Position [m]", 2),
        ("landed", "Landed", None),
    )
    yield figure(
        "Reactions and the tip of the nose, by stage.", plots["R"], plots["tip"], height=2.1
    )
    yield _supports(settings, result, data["supports"])
    if (before := np.flatnonzero(~result.landed)).size:
        yield table(
            "Landings: the state just before each, and the state just after.",
            some_rows(data["stages"], np.sort(np.append(before, before + 1)).tolist()),
            ("position", "Position [m]", 2),
            ("landed", "Landed", None),
            ("tip_deflection", "Tip deflection [mm]", "mm"),
            ("M_max", "M_max [kNm]", 0),
            ("M_min", "M_min [kNm]", 0),
        )
    peaks = [np.abs(extreme.value).argmax() for extreme in result.extremes.values()]
    rows = np.union1d(np.arange(0, len(result.s), len(result.s) // _ROWS + 1), peaks)
    yield table(
        "The envelope at selected sections, in kN and kNm, with the position that governs each "
        "value. `launch_envelope.csv` has every section.",
        some_rows(data["envelope"], rows.tolist()),
        ("s", "s [m]", 2),
        *(
            column
            for name in result.extremes
            for column in ((name, name, 0), (f"{name}_position", "at [m]", 1))
        ),
    )


def _overstressed(result: LaunchTendons, fibres: Table) -> list[bool]:
    """By row: whether a stress passes the limit of a check that fails in its zone."""
    failed = {(c.part, c.check): c.limit for c in result.checks if not c.passed}
    return [
        -least > failed.get((f"launch zone {zone}", "launch tension"), np.inf)
        or greatest > failed.get((f"launch zone {zone}", "launch compression"), np.inf)
        for zone, least, greatest in zip(fibres["zone"], fibres["min"], fibres["max"], strict=True)
    ]


def tendons(result: LaunchTendons) -> Iterator[Block]:
    yield Text(
        f"The mean force of one tendon is P_m0 = {number(result.initial_force)} kN after "
        f"anchoring, and P_mt = {number(result.final_force)} kN after its losses. Stresses are "
        "characteristic, on the transformed section, at every stage, and include the secondary "
        "moments of the tendons. They take the worse of r_inf·P_mt and r_sup·P_m0."
    )
    yield table(
        "Zones behind the nose joint, with moments in kNm and forces in kN. P_req is the force "
        "required on the gross section without secondary moments, and P the final mean force "
        "provided. A and I are those of the smallest transformed section.",
        result.zones,
        ("name", "Zone", None),
        ("end", "To s [m]", 1),
        ("M_max", "M_max", 0),
        ("M_min", "M_min", 0),
        ("P_top_primary", "P_req,top", 0),
        ("P_bottom_primary", "P_req,bot", 0),
        ("top", "Top tendons", 0),
        ("bottom", "Bottom tendons", 0),
        ("P_top", "P_top", 0),
        ("P_bottom", "P_bot", 0),
        ("A", "A [m²]", "auto"),
        ("I", "I [m⁴]", "auto"),
    )
    yield figure("Fibre stresses over all stages.", result.plot, height=2.3)
    fibres = result.governing()
    limits = [check.limit for check in result.checks if check.check == "launch compression"]
    compression = " or ".join(dict.fromkeys(f"{limit:.4g}" for limit in limits))
    yield table(
        "Governing fibre stresses, with compression positive. The limit of the tensile stress is "
        f"{result.settings.tension_limit:g} MPa, and that of compression {compression} MPa.",
        fibres,
        ("zone", "Zone", None),
        ("face", "Fibre", None),
        *(
            column
            for end in ("min", "max")
            for column in (
                (end, f"σ_{end} [MPa]", 2),
                (f"{end}_s", "At s [m]", 2),
                (f"{end}_position", "At position [m]", 2),
            )
        ),
        failed=_overstressed(result, fibres),
    )
    yield table(
        "The sections that are checked. That of the tension has the greatest utilisation, which is "
        "the tensile stresses over the precompression plus the limit; its stress may not be the "
        "greatest.",
        check_table(result.checks),
        ("part", "Zone", None),
        ("check", "Check", None),
        ("case", "Section", None),
        ("value", "Stress [MPa]", 2),
        ("limit", "Limit [MPa]", 2),
        ("utilisation", "Utilisation", 2),
        failed=[not check.passed for check in result.checks],
    )


def search(result: NoseStudy) -> Iterator[Block]:
    yield Text(
        "Uniform noses, under the weight alone times the launch's load factor. The best is the "
        "shortest, and then the softest, within 1 % of the least hogging moment."
    )
    plots = (partial(result.plot, temporary=temporary) for temporary in (True, False))
    yield figure("The greatest hogging moment of the launch.", *plots, columns=2)
    if best := [vars(trial) for temporary in (True, False) if (trial := result.best(temporary))]:
        yield table(
            "The best nose, with and without temporary supports.",
            from_rows(best),
            ("temporary", "Temporary supports", None),
            ("length", "Length [m]", 1),
            ("stiffness_ratio", "EI ratio", 2),
            ("weight", "Weight [kN/m]", 1),
            ("M_max", "M_max [kNm]", 0),
            ("M_min", "M_min [kNm]", 0),
        )
