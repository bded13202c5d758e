"""Chapters on modes and spectrum forces."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from loads.spectrum import damping_correction
from models.core.directions import DIRECTIONS
from models.core.plotting import BLUE
from models.core.units import GRAVITY
from seismic.linear.model import SeismicModel
from seismic.linear.modes import Modes
from seismic.linear.response import SpectrumResponse, isolator_factors

from ..output.formatting import number
from .blocks import Block, Column, Text, figure, some_rows, table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NAME: Column = ("name", "Support", None)
_PILES: tuple[Column, ...] = (
    ("N_pile", "Pile N [kN]", 0),
    ("V_pile", "Pile V [kN]", 0),
    ("M_pile", "Pile M [kNm]", 0),
)


def _plot_spectra(model: SeismicModel, ax: "Axes") -> "Axes":
    """With the elastic acceleration at the effective period and damping of any isolators."""
    model.seismic.plot(ax)
    for (direction, (T, damping)), marker in zip(model.isolation.items(), "os", strict=False):
        on_elastic, _ = isolator_factors(model, direction)
        label = f"elastic, {damping:.0%} damping: isolators, {direction}"
        ax.plot(T, on_elastic * model.seismic.elastic(T), marker, color=BLUE, label=label)
    ax.legend()
    return ax


def _isolators(model: SeismicModel) -> Iterator[Block]:
    for direction, (T, damping) in model.isolation.items():
        _, on_design = isolator_factors(model, direction)
        yield Text(
            f"In the {direction} direction the isolators give an effective period of {T:.2f} s and "
            f"an effective damping of {damping:.1%}. For the modes from 0.8 times that period on, "
            f"the elastic spectrum has η_eff = {damping_correction(damping):.3f} in place of η, "
            f"and the design spectrum is multiplied by {on_design:.3f}."
        )


def _bounds(model: SeismicModel) -> Iterator[Block]:
    lower, upper = model.seismic.bearing_bounds
    if (lower, upper) != (1, 1):
        yield Text(
            "The modes, the response spectrum and the fundamental mode are shown with the nominal "
            "properties of the bearings. The design of the piers and the movements take the worse "
            f"of the bounds, {lower:g} and {upper:g} times those, so their figures differ."
        )


def _vertical(model: SeismicModel) -> Iterator[Block]:
    if model.seismic.vertical:
        a_vg = float(model.seismic.vertical_elastic(0.0))
        yield Text(
            f"The vertical component has the elastic spectrum of EN 1998-1, 3.2.2.3 with "
            f"a_vg = {a_vg:.3f} m/s², and q = 1."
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
    yield from _vertical(model)
    yield from _isolators(model)
    yield from _bounds(model)
    yield figure("Horizontal spectra, EN 1998-1 3.2.2.", partial(_plot_spectra, model), height=2.1)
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
    shares = modes.effective_mass / modes.total_mass
    along, across, vertical = shares.sum(axis=0)
    yield Text(
        f"{len(modes.period)} modes move {along:.1%} of the mass along the bridge, {across:.1%} "
        f"across it and {vertical:.1%} vertically."
    )
    main = [modes.dominant(direction)[0] for direction in DIRECTIONS]
    by_horizontal_mass = np.argsort(-shares[:, :2].max(axis=1))
    shown = sorted(list(dict.fromkeys([*main, 0, 1, 2, *by_horizontal_mass]))[:6])
    plots = (partial(modes.plot, mode=int(i) + 1) for i in shown)
    caption = (
        "The first modes, and those with the most horizontal mass. Squares in plan are the "
        "supports."
    )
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
    has_piles = any(support.piles for support in response.bridge.lines)
    on_piles = " Pile forces are those of the worst pile, and are not raised for capacity design."
    yield Text(
        "Each quantity is combined over the modes by CQC; rigid modes add with their signs, at no "
        "less than a_g·S. Forces come from the design spectrum and displacements from the elastic "
        f"one.{on_piles if has_piles else ''}"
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
