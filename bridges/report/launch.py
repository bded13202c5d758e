"""The chapter on the launch."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from models.core.tables import from_rows
from models.structure.deck import Deck

from ..launching.inputs import Launch
from ..launching.result import LaunchEnvelope
from ..launching.search import NoseStudy
from ..launching.tendons import LaunchTendons
from .blocks import Block, Text, figure, some_rows, table
from .slider import launch_slider

_ROWS = 35


def launch(deck: Deck, settings: Launch, result: LaunchEnvelope) -> Iterator[Block]:
    data = result.to_dict()
    yield Text(
        f"{len(result.position)} stages, from {result.position[0]:g} to {result.position[-1]:g} m, "
        "with the states just before and just after each landing. A position is that of the nose "
        f"joint. Forces and deflections include the load factor {result.load_factor:g}. Supports "
        + ("cannot pull." if settings.lift_off else "may pull.")
        + f" The jack needs up to {result.jacking_force.max():.0f} kN, with a friction of "
        f"{settings.friction:g} and a slope of {settings.slope:.1%}."
    )
    yield launch_slider(result, settings.nose.length if settings.nose else 0.0)
    plots = {q: partial(result.plot, quantity=q) for q in ("M", "V", "R", "tip")}
    yield figure(
        "Envelopes of each deck section over all stages.", plots["M"], plots["V"], height=2.3
    )
    yield table(
        "Governing forces, in kN and kNm.",
        data["governing"],
        ("force", "Force", None),
        ("value", "Value", 1),
        ("s", "s [m]", 2),
        ("position", "Position [m]", 2),
        ("landed", "Landed", None),
    )
    yield figure(
        "Reactions and the tip of the nose, by stage.", plots["R"], plots["tip"], height=2.1
    )
    yield table(
        "Supports during the launch.",
        data["supports"],
        ("x", "x [m]", 2),
        ("temporary", "Temporary", None),
        ("R_max", "R max [kN]", 0),
        ("R_max_position", "at position [m]", 2),
        ("R_min", "R min [kN]", 0),
        ("R_design", "R at ULS [kN]", 0),
        *([("twist_max", "Torque [kNm]", 0)] if result.twist_max.any() else []),
        ("H_max", "Friction [kN]", 0),
        ("gap_max", "Greatest gap [mm]", "mm"),
    )
    if (before := np.flatnonzero(~result.landed)).size:
        yield table(
            "Landings: the state just before each, and the state just after.",
            some_rows(data["stages"], np.sort(np.append(before, before + 1)).tolist()),
            ("position", "Position [m]", 2),
            ("landed", "Landed", None),
            ("tip_deflection", "Tip [mm]", "mm"),
            ("M_max", "M max [kNm]", 0),
            ("M_min", "M min [kNm]", 0),
        )
    peaks = [np.abs(extreme.value).argmax() for extreme in result.extremes.values()]
    rows = np.union1d(np.arange(0, len(result.s), len(result.s) // _ROWS + 1), peaks)
    yield table(
        "The envelope at selected sections, in kN and kNm, with the position that governs each "
        "value. launch_envelope.csv has every section.",
        some_rows(data["envelope"], rows.tolist()),
        ("s", "s [m]", 2),
        *(
            column
            for name in result.extremes
            for column in ((name, name.replace("_", " "), 0), (f"{name}_position", "at [m]", 1))
        ),
    )


def tendons(result: LaunchTendons) -> Iterator[Block]:
    yield Text(
        f"One tendon holds {result.initial_force:.0f} kN when it is anchored, and "
        f"{result.final_force:.0f} kN in the end. Stresses are characteristic, on the "
        "transformed section, at every stage, and include the secondary moments of the tendons. "
        "They take the worse of r_inf times the final force and r_sup times the first. The forces "
        "marked 'primary' are what must act on the gross section without those moments."
    )
    yield table(
        "Zones behind the nose joint, in kN and m. A and I are of the lightest "
        "transformed section.",
        result.zones,
        ("name", "Zone", None),
        ("end", "To s", 1),
        ("M_max", "M max", 0),
        ("M_min", "M min", 0),
        ("P_top_primary", "Top, primary", 0),
        ("P_bottom_primary", "Bottom, primary", 0),
        ("top", "Top tendons", 0),
        ("bottom", "Bottom tendons", 0),
        ("P_top", "P top", 0),
        ("P_bottom", "P bottom", 0),
        ("A", "A", 3),
        ("I", "I", 3),
    )
    yield figure("Fibre stresses over all stages.", result.plot, height=2.3)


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
            ("M_max", "M max [kNm]", 0),
            ("M_min", "M min [kNm]", 0),
        )
