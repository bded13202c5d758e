"""Chapters on the structure, its permanent forces and its sections."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np

from models.analysis.permanent import PermanentForces
from models.core.tables import Table, from_rows
from models.curvature.result import MomentCurvature
from models.sections.section import Section
from models.structure.bridge import Bridge
from models.structure.supports import Support

from ..drawing.sheets import bridge_drawings, part_drawings
from ..output.formatting import number
from ..project.project import Project
from .blocks import Block, Grid, Text, figure, table
from .drawings import figures
from .view3d import view_3d


def _restraint(value: Any) -> str:
    return value if isinstance(value, str) else number(value)


def _support_row(x: float, support: Support) -> dict[str, Any]:
    piles, bearings = support.piles, support.bearings
    held = {key: _restraint(getattr(bearings, key)) for key in ("longitudinal", "transverse")}
    return {
        "name": support.name,
        "x": x,
        "bearings": bearings.description or None,
        **(dict.fromkeys(held, "built in") if bearings.monolithic else held),
        "plan": _restraint(bearings.plan_rotation),
        "height": support.pier and support.height,
        "columns": support.pier.columns if support.pier and support.pier.columns > 1 else None,
        "section": support.pier
        and ", ".join(s.name or "inline" for s in support.pier.sections.values()),
        "base": f"{len(piles.positions)} piles Ø{piles.diameter:g} × {piles.length:g} m"
        if piles
        else "springs"
        if support.springs
        else "rigid",
    }


def supports_table(bridge: Bridge) -> Grid:
    rows = map(_support_row, bridge.deck.support_positions, bridge.lines)
    caption = "Supports. Springs are in kN/m and kNm/rad."
    if any(support.bearings.behaviour.is_hysteretic for support in bridge.lines):
        caption += " Those of isolators are their stiffness K_p once they slip or yield."
    return table(
        caption,
        from_rows(list(rows)),
        ("name", "Support", None),
        ("x", "x [m]", 2),
        ("bearings", "Bearings", None),
        ("longitudinal", "Along", None),
        ("transverse", "Across", None),
        ("plan", "Turning in plan", None),
        ("height", "Pier [m]", 2),
        ("columns", "Columns", 0),
        ("section", "Section", None),
        ("base", "Base", None),
    )


def _core_rows(sections: dict[str, Section]) -> Iterator[dict[str, Any]]:
    for name, section in sections.items():
        for _, law in section.confined_zones:
            yield {"name": name if law.rho_s else f"{name}, open hoops"} | asdict(law)


def structure(project: Project, properties: Table) -> Iterator[Block]:
    """The bridge as it was understood. `properties` has a row for each gross section."""
    if project.deck:
        bridge = project.bridge
        yield from figures(bridge_drawings(project))
        yield view_3d(project).block
        if project.supports:
            yield supports_table(bridge)
        springs = {s.name: (0.0, s.springs) for s in bridge.lines if s.springs}
        groups = {s.name: s.pile_group for s in bridge.lines if s.pile_group}
        if springs := springs | {n: (g.centre_depth, tuple(g.springs)) for n, g in groups.items()}:
            keys = ("X", "Y", "Z", "rX", "rY", "rZ")
            yield table(
                "Foundations as six springs, in MN/m and MNm/rad, at a depth below their "
                "underside.",
                {"name": list(springs), "depth": [depth for depth, _ in springs.values()]}
                | {key: [k[i] / 1000 for _, k in springs.values()] for i, key in enumerate(keys)},
                ("name", "Support", None),
                ("depth", "Depth [m]", 2),
                *((key, f"k_{key}", 0) for key in keys),
            )
    sections = project.all_sections
    yield from figures(part_drawings(project))
    if not sections:
        return
    yield table(
        "Gross sections. A property that was given overrides that of the shape.",
        properties | {"bars": [1e4 * s.bar_areas.sum() or None for s in sections.values()]},
        ("name", "Section", None),
        ("A", "A [m²]", ".5g"),
        ("centroid", "Centroid [m]", 3),
        ("Iy", "I_y [m⁴]", ".5g"),
        ("Iz", "I_z [m⁴]", ".5g"),
        ("J", "J [m⁴]", ".5g"),
        ("bars", "Bars [cm²]", 1),
    )
    if cores := list(_core_rows(sections)):
        yield table(
            "Concrete of the cores, by EN 1998-2 Annex E unless a core gives its own values. Open "
            "hoops confine nothing.",
            from_rows(cores),
            ("name", "Section", None),
            ("alpha_n", "α_n", 3),
            ("alpha_s", "α_s", 3),
            ("rho_s", "ρ_s", 4),
            ("sigma_e", "σ_e [MPa]", 2),
            ("fcm", "f_cm,c [MPa]", 1),
            ("eps_c1", "ε_c1,c", 4),
            ("eps_cu", "ε_cu,c", 4),
        )


def permanent(forces: PermanentForces) -> Iterator[Block]:
    text = "Self weight and finishes, unfactored, on the finished structure with gross sections"
    for index, pier in forces.bridge.piers.items():
        if pier.cracked_stiffness < 1:
            name = forces.bridge.names[index]
            text += f"; the EI of {name} is {pier.cracked_stiffness:g} of the gross one"
    yield Text(f"{text}.")
    plots = (partial(forces.plot, quantity=q) for q in ("M", "V"))
    yield figure("Bending moment and shear in the deck.", *plots, height=1.9)
    data, piers = forces.to_dict()["supports"], bool(forces.bridge.piers)
    at_base = [("R", "At the base [kN]", 0), ("H", "Along the bridge [kN]", 0)]
    at_base += [("M_base", "Base moment [kNm]", 0)]
    yield table(
        "Reactions.",
        data | {"M": np.interp(data["x"], forces.x, forces.M)},
        ("name", "Support", None),
        ("x", "x [m]", 2),
        ("R_bearings", "Bearings [kN]", 0),
        *(at_base if piers else [("M", "Deck moment [kNm]", 0)]),
        ("N_pile", "Greatest pile [kN]", 0),
    )


def moment_curvatures(curves: tuple[MomentCurvature, ...]) -> Iterator[Block]:
    yield Text(
        "Mean strengths, Mander's law in any confined core, no tension in the concrete, and cover "
        "that is lost at its ultimate strain. The cracking point is that of the gross section, so "
        "it lies off the curve. The bilinear fit runs through first yield and encloses the same "
        "area."
    )
    for curve in curves:
        case = f"{curve.section.label}, {curve.direction}, {curve.sense}, N = {number(curve.N)} kN"
        yield figure(f"Moment-curvature of {case}.", curve.plot)
        points = [{"event": k.replace("_", " ")} | asdict(p) for k, p in curve.points.items() if p]
        yield table(
            f"Events of {case}.",
            from_rows(points),
            ("event", "Event", None),
            ("curvature", "Curvature [1/m]", 6),
            ("M", "M [kNm]", 0),
            ("cause", "Cause", None),
        )
