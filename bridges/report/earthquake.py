"""Chapters on modes and spectrum forces."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from models.core.directions import DIRECTIONS
from models.core.units import GRAVITY
from seismic.linear.model import SeismicModel
from seismic.linear.modes import Modes
from seismic.linear.response import SpectrumResponse

from ..output.formatting import number
from .blocks import Block, Column, Text, figure, some_rows, table

_NAME: Column = ("name", "Support", None)
_PILES: tuple[Column, ...] = (
    ("N_pile", "Pile N [kN]", 0),
    ("V_pile", "Pile V [kN]", 0),
    ("M_pile", "Pile M [kNm]", 0),
)


def action(model: SeismicModel) -> Iterator[Block]:
    s, data = model.seismic, model.to_dict()
    yield Text(
        f"a_g = {s.ag / GRAVITY:.3f} g = {s.ag:.3f} m/s², "
        f"S = {s.S:g}, T_B = {s.TB:g} s, T_C = {s.TC:g} s, T_D = {s.TD:g} s, "
        f"ξ = {100 * s.damping:g} %, η = {s.eta:.2f}, β = {s.beta:g}; "
        f"q = {model.q('longitudinal'):g} along the bridge and "
        f"{model.q('transverse'):g} across it. The mass is {number(data['total_mass'])} t, "
        f"of which traffic is {number(data['traffic_mass'])} t. The deck's torsional stiffness is "
        f"{' or '.join(f'{f:.0%}' for f in dict.fromkeys(data['deck_torsion']))} of that of its J."
    )
    for axis, (T, damping) in model.isolation.items():
        yield Text(
            f"In the {axis} direction the isolators give an effective period of {T:.2f} s and an "
            f"effective damping of {damping:.1%}."
        )
    yield figure("Horizontal spectra, EN 1998-1 3.2.2.", s.plot, height=2.1)
    if model.bridge.piers:
        yield table(
            "Axial force of the piers, and their effective stiffness in the linear analyses.",
            data["piers"],
            _NAME,
            ("segments", "Segments", 0),
            ("N", "N at the base [kN]", 0),
            *((f"stiffness_{axis}", f"EI over gross EI, {axis}", 3) for axis in DIRECTIONS),
        )
    if (hinges := data["hinges"])["name"]:
        places = zip(*(hinges[key] for key in ("name", "end", "direction", "sense")), strict=True)
        labels = [
            f"{name}{f' {end}' * (end != 'base')}, "
            f"{axis[:5].rstrip('i')}.{' −' * (sense == 'negative')}"
            for name, end, axis, sense in places
        ]
        yield table(
            "Plastic hinges, in kNm, m and rad, with curvatures φ in 1/m. θ is the chord "
            "rotation over the shear span L_s.",
            hinges | {"name": labels},
            ("name", "Hinge", None),
            ("shear_span", "L_s", 2),
            ("L_pl", "L_pl", 2),
            ("M_cr", "M_cr", 0),
            ("M_y", "M_y", 0),
            ("M_u", "M_u", 0),
            ("phi_y", "φ_y", 5),
            ("phi_u", "φ_u", 4),
            ("theta_y", "θ_y", 4),
            ("theta_u", "θ_u", 4),
            ("failure", "Failure", None),
        )


def modal(modes: Modes) -> Iterator[Block]:
    shares = modes.effective_mass[:, :2] / modes.total_mass
    along, across = shares.sum(axis=0)
    yield Text(
        f"{len(modes.period)} modes move {along:.1%} of the mass along the bridge and {across:.1%} "
        "across it."
    )
    main = [modes.dominant(direction)[0] for direction in DIRECTIONS]
    shown = sorted(list(dict.fromkeys([*main, 0, 1, 2, *np.argsort(-shares.max(axis=1))]))[:6])
    plots = (partial(modes.plot, mode=int(i) + 1) for i in shown)
    caption = "The first modes, and those with the most mass. Squares in plan are the supports."
    yield figure(caption, *plots, columns=2, height=1.35)
    rows = np.union1d(np.arange(6), np.flatnonzero(shares.max(axis=1) > 0.005))
    yield table(
        "Effective modal masses of the first modes, and of those with over 0.5 % of the mass. "
        "`modal.csv` has them all.",
        some_rows(modes.to_dict(), rows.tolist()),
        ("mode", "Mode", 0),
        ("period", "Period [s]", 3),
        ("mass_longitudinal", "Along [t]", 1),
        ("mass_transverse", "Across [t]", 1),
        ("mass_vertical", "Vertical [t]", 1),
        ("cumulative_longitudinal", "Cumulative along", ".1%"),
        ("cumulative_transverse", "Cumulative across", ".1%"),
    )


def spectrum(response: SpectrumResponse) -> Iterator[Block]:
    yield Text(
        "Each quantity is combined over the modes by CQC; rigid modes add with their signs, at no "
        "less than a_g·S. Forces come from the design spectrum and displacements from the elastic "
        "one. Pile forces are those of the worst pile, and are not raised for capacity design."
    )
    plots = (partial(response.plot, quantity=q) for q in ("V", "M"))
    yield figure("Forces at the base of each support.", *plots, columns=2, height=2.2)
    for direction in DIRECTIONS:
        yield table(
            f"The {direction} earthquake alone. The deck's greatest displacement is "
            f"{1000 * response.deck(direction)['d'].max():.1f} mm.",
            response.supports(direction),
            _NAME,
            ("V", "V [kN]", 0),
            ("M", "M [kNm]", 0),
            ("V_bearings", "Bearing V [kN]", 0),
            ("d_top", "Top displacement [mm]", "mm"),
            ("d_bearings", "Bearing travel [mm]", "mm"),
            *_PILES,
        )
    if up := response.to_dict().get("vertical"):
        yield table(
            "The vertical earthquake alone, with its elastic spectrum. The deck's moment is up to "
            f"{number(max(up['deck']['M']))} kNm.",
            up["supports"],
            _NAME,
            ("R_bearings", "On the bearings [kN]", 0),
            ("N", "At the base [kN]", 0),
        )
    combined = response.combined()
    yield table(
        "First-order forces at the base, in kN and kNm: gravity with 100 % of the leading "
        "component and 30 % of the others. The design of the piers adds second-order moments and "
        "capacity design.",
        combined,
        _NAME,
        ("leading", "Leading", None),
        ("N_min", "N_min", 0),
        ("N_max", "N_max", 0),
        ("V_longitudinal", "V along", 0),
        ("M_longitudinal", "M along", 0),
        ("V_transverse", "V across", 0),
        ("M_transverse", "M across", 0),
        ("N_pile_min", "Pile N_min", 0),
        ("N_pile", "Pile N_max", 0),
        ("M_pile", "Pile M", 0),
    )
