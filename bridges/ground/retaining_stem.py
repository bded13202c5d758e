"""Shear and moment in the stem of a retaining wall. Depths are from its top."""

import math

import numpy as np

from loads.earth.actions import Source, combos, source_of
from loads.earth.coefficients import Coefficients, at_rest
from loads.earth.pressure import effective_pressure, water_pressure
from loads.earth.quake import Quake
from models.eurocode import Eurocode
from models.ground.approaches import PartialFactors
from models.soils import SoilLayer
from models.tables import Array

from .from_deck import DeckLoads
from .result import Row
from .retaining_input import RetainingWall
from .retaining_loads import WallCase
from .sketch import Diagram


def _at_rest(case: WallCase, z: Array, surcharge: float, f: PartialFactors) -> tuple[float, Array]:
    """K0 at the top; and the pressure, V and M of fill and water, with the factors of `f`."""
    wall, h = case.wall, float(z[-1])

    def law(layer: SoilLayer, _: float) -> tuple[Coefficients, float]:
        phi, delta = case.angles(layer)
        K = at_rest(phi, case.beta, layer.OCR or 1).weight
        delta = delta * (wall.wall_friction is not None)
        return Coefficients(K * math.cos(delta), K * math.cos(delta), 0, delta), 0.0

    levels = wall.fill.levels(0, h)
    earth = effective_pressure(
        wall.fill, levels, wall.fill.effective_stress(levels), law, f.Q * surcharge, f.G
    )
    water, inside = water_pressure(wall.fill, h).times(f.G), np.minimum(z, h - 1e-6)
    parts = [[p.down_to(depth) for p in (earth, water)] for depth in z]
    V = [sum(p.force for p in part) for part in parts]
    M = [
        sum(p.moment(depth) for p in part) - part[0].downward * (wall.stem or 0) / 2
        for part, depth in zip(parts, z, strict=True)
    ]
    return law(wall.fill.layer_at(0), 0)[0].K, np.array([earth.at(inside) + water.at(inside), V, M])


def _from_top(case: WallCase, z: Array, f: PartialFactors) -> Array:
    """The pressure, which is none, V and M of the deck and the loads."""
    sources = [source_of(load, n, 0) for n, load in enumerate(case.wall.loads, 1)]
    top = combos([Source("wall"), *sources], f, case.deck_choices(0), case.case == "seismic")
    H, M = top.total("Hx"), top.total("My")
    return np.array([0 * z, H.max() + 0 * z, (M[:, None] + H[:, None] * z).max(axis=0)])


def _shaken(case: WallCase, z: Array, quake: Quake, surcharge: float) -> Array:
    """The pressure, V and M of the added thrust, spread evenly, and of its own inertia."""
    wall, h = case.wall, float(z[-1])
    added = max(
        (case.added_thrust(wall.fill, h, quake, up, surcharge) for up in (False, True)),
        key=lambda thrust: thrust.moment,
    )
    # Its thickness grows linearly from the top, by the batters of a gravity wall.
    top = wall.top[1] - wall.top[0]
    growth = (wall.front_batter + wall.back_batter) / wall.total_height
    body = quake.kh * wall.unit_weight
    V = added.horizontal * z / h + body * (top * z + growth * z**2 / 2)
    M = added.moment * (z / h) ** 2 + body * (top * z**2 / 2 + growth * z**3 / 6)
    return np.array([added.horizontal / h + 0 * z, V, M])


def stem_forces(
    wall: RetainingWall, code: Eurocode, deck: DeckLoads | None, quake: Quake | None
) -> tuple[list[Row], list[Diagram]]:
    """Under the pressure at rest: with the factors of set B whatever the approach, and in an
    earthquake with the strengths of that case."""
    z = np.linspace(0, wall.total_height - (wall.base_thickness or 0), 41)
    case, f = WallCase(wall, "DA2", PartialFactors(), deck), code.partial_factors("DA2")
    K0, curves = _at_rest(case, z, wall.surcharge, f)
    found = [("stem", "persistent" if quake else "", K0, curves + _from_top(case, z, f))]
    if quake:
        f, q = code.partial_factors("seismic"), wall.surcharge_psi2 * wall.surcharge
        case = WallCase(wall, "seismic", f, deck if deck and deck.study else None)
        K0, curves = _at_rest(case, z, q, f)
        curves = curves + _from_top(case, z, f) + _shaken(case, z, quake, q)
        found.append(("stem, seismic", "seismic", K0, curves))
    rows: list[Row] = [
        {"case": name, "K0": K0, "V_stem": curves[1, -1], "M_stem": curves[2, -1]}
        for name, _, K0, curves in found
    ]
    diagrams = [
        Diagram(label, z, {legend: curves[n] for _, legend, _, curves in found})
        for n, label in enumerate(("pressure [kPa]", "V [kN/m]", "M [kNm/m]"))
    ]
    return rows, diagrams
