"""Bending, shear and torsion of the deck at the ultimate limit state."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from models.checks import Check
from models.resistance import shear
from models.resistance.bending import bending_resistance, minimum_bar_ratio, required_bars
from models.resistance.walls import Webs, tube, webs
from models.resistance.widths import widths
from models.tables import Array
from models.units import MPA

from ..prestress.groups import Group
from .layout import FACES, Layout, Shaped

Columns = dict[str, Array]
_CM2 = 1e4


@dataclass(frozen=True, eq=False)
class Situation:
    """Design effects by row. The moments leave out the primary prestress, which is resistance."""

    prefix: str
    """Of the names of its checks."""
    M: dict[int, Array]
    """The greatest under 1, and the least under −1."""
    V: Array
    T: Array
    cases: dict[str, Sequence[str]]
    """What governs "bottom", "top" and "V"."""
    groups: Sequence[Group]
    gamma_P: float

    def forces(self, x: Array) -> list[Array]:
        return [self.gamma_P * group.force(x, "final") for group in self.groups]


def ultimate(layout: Layout, situation: Situation) -> tuple[Columns, list[Check]]:
    """Resistances and the steel that is needed, NaN where there is no shape; and the checks."""
    columns: Columns = {}

    def keep(rows: np.ndarray, found: Columns) -> None:
        for key, values in found.items():
            columns.setdefault(key, np.full(len(layout.x), np.nan))[rows] = values

    for part in layout.shaped:
        keep(part.rows, _truss(layout, situation, part))
    if not columns:
        return {}, []
    # The truss pulls on the chords ahead of the moment: EN 1992-1-1, 9.2.1.3(2).
    x, shift = layout.girder.x, np.nan_to_num(columns.pop("shift"))
    ends = zip(np.searchsorted(x, x - shift), np.searchsorted(x, x + shift, "right"), strict=True)
    windows = [slice(*pair) for pair in ends]
    for face, sign in FACES.items():
        M = sign * situation.M[sign]
        edges = (np.interp(x + way * shift, x, M) for way in (-1, 1))
        demand = np.max([np.array([M[window].max() for window in windows]), *edges], axis=0)
        for part in layout.shaped:
            keep(part.rows, _bending(layout, situation, part, face, demand[part.rows]))
    return columns, list(_checks(layout, situation, columns))


def _bending(layout: Layout, situation: Situation, part: Shaped, face: str, M: Array) -> Columns:
    sign, rows, design, concrete = FACES[face], part.rows, layout.design, part.section.concrete
    shape, forces = widths(part.shape, from_top=sign > 0), situation.forces(layout.x)
    section, N = (shape, concrete, layout.eurocode.fcd(concrete)), np.zeros(len(rows))
    tendons, everything = (
        layout.layers(sign, situation.groups, forces, bars)[rows] for bars in (False, True)
    )
    d, steel = part.height - design.bar_depth, design.steel

    elastic = layout.elastic[rows]
    stretched = elastic.centroid if sign > 0 else part.height - elastic.centroid
    area = np.diff(shape.above(np.array([part.height - stretched[0], part.height]))[0])[0]
    least = minimum_bar_ratio(concrete, steel) * area / stretched * d
    # Bars must take the cracking moment if the tendons corrode: EN 1992-2, Eq. (6.101a).
    robust = concrete.fctm * elastic.I / stretched / (0.9 * d * steel.fyk)
    least = np.maximum(least, robust * tendons.area.any(axis=0))
    return {
        f"M_Ed_{face}": M,
        f"M_Rd_{face}": np.round(bending_resistance(*section, everything, N, 0.0), 2),
        f"{face}_required": required_bars(*section, tendons, (N, M), 0.0, d, (steel, layout.fyd)),
        f"{face}_minimum": least * (sign * situation.M[sign][rows] > 1e-6),
    }


def _duct_deduction(layout: Layout, groups: Sequence[Group], part: Shaped, web: Webs) -> Array:
    """From all webs together, at the level where most ducts lie. EN 1992-1-1, 6.2.3(6)."""
    x, found = layout.x[part.rows], []
    for tendon in (group.tendon for group in groups):
        z, radius = tendon.path.height(x), tendon.duct / 2
        within = tendon.path.covers(x) & (z + radius > web.low) & (z - radius < web.high)
        if tendon.duct_material == "plastic":
            share = 1.2
        else:  # A grouted steel duct counts only if it is wider than an eighth of its web.
            share = 0.5 if 8 * tendon.duct > web.width / web.count else 0.0
        abreast = np.ceil(
            (len(set(tendon.y)) or min(tendon.count, tendon.abreast * web.count)) / web.count
        )
        found.append((z, radius, share * tendon.duct * abreast * web.count * within))
    levels = [
        sum(lost * (np.abs(other - z) <= radius + reach) for other, reach, lost in found)
        for z, radius, _ in found
    ]
    return np.max([0 * x, *levels], axis=0)


def _truss(layout: Layout, situation: Situation, part: Shaped) -> Columns:
    rows, design, code, concrete = part.rows, layout.design, layout.eurocode, part.section.concrete
    V, T, fyd, fcd = situation.V[rows], situation.T[rows], layout.fyd, code.fcd_shear(concrete)
    web, ring, d = webs(part.shape), tube(part.shape), part.height - design.bar_depth
    z, forces = 0.9 * d, situation.forces(layout.x)
    bw = np.maximum(web.width - _duct_deduction(layout, situation.groups, part, web), 1e-6)
    sigma = sum(forces, 0 * layout.x)[rows] / layout.elastic.A[rows] / MPA

    plain = np.full(len(rows), np.inf)
    for sign in FACES.values():  # With the steel of each face that can be in tension.
        layers = layout.layers(sign, situation.groups, forces)[rows]
        Asl = (layers.area * (layers.depth > part.height / 2)).sum(axis=0)
        own = shear.concrete_shear(bw, d, Asl, sigma, concrete.fck, fcd, code.gamma_c)
        stretched = sign * situation.M[sign][rows] >= np.minimum(
            -sign * situation.M[-sign][rows], 1e-6
        )
        plain = np.where(stretched, np.minimum(plain, own), plain)
    cracking = 2 * ring.Ak * ring.t * MPA * 0.7 * concrete.fctm / code.gamma_c
    needs_steel = V / plain + T / np.maximum(cracking, 1e-9) > 1  # Eq. (6.31)

    strut = np.maximum(shear.compression_factor(sigma, fcd), 1e-6) * fcd
    walls = ((bw, z), (np.minimum(ring.t, bw / web.count), 2 * ring.Ak))

    def struts(cot: Array | float) -> list[Array]:
        return [shear.strut_shear(*wall, concrete.fck, strut, cot) for wall in walls]

    # The struts' share, Eq. (6.29), goes with cot θ + tan θ. It is kept just below one.
    # At cot θ = 2.5, the most allowed, half of that sum is 1.45.
    room = np.clip(0.99 / np.maximum(V / struts(1)[0] + T / struts(1)[1], 1e-9), 1, 1.45)
    cot = np.full(len(rows), design.cot_theta) if design.cot_theta else room + np.sqrt(room**2 - 1)
    V_max, T_max = struts(cot)
    for_torsion = shear.links_for(T, 2 * ring.Ak, fyd, cot) * ring.legs
    with_links = np.minimum(layout.provided("links")[rows] / shear.links_for(1, z, fyd, cot), V_max)
    return {
        "V_Ed": V,
        "T_Ed": T,
        "bw": bw,
        "cot_theta": cot,
        "V_Rd_c": plain,
        "V_Rd": np.maximum(plain, with_links),
        "V_Rd_max": V_max,
        "T_Rd_max": T_max,
        "struts": V / V_max + T / T_max,
        "links_required": (shear.links_for(V, z, fyd, cot) + for_torsion) * needs_steel,
        "links_minimum": np.full(
            len(rows), shear.minimum_link_ratio(concrete, design.steel) * web.width
        ),
        "torsion_bars_required": shear.torsion_bars(T, ring.Ak, ring.uk, fyd, cot) * needs_steel,
        "shift": np.where(needs_steel, z * cot / 2, d),
    }


def _checks(layout: Layout, situation: Situation, found: Columns) -> Iterator[Check]:
    faces, shaped, twisted = list(FACES), layout.has_shape, found["torsion_bars_required"] > 0

    def both(key: str) -> Array:
        return np.array([found[key.format(face)] for face in faces])

    def bent(face: int, row: int) -> str:
        return f"ULS, {situation.cases[faces[face]][row]}, {('sagging', 'hogging')[face]}"

    def bars(face: int, row: int) -> str:
        area = both("{}_required")[face, row]
        if np.isnan(area):
            return "The compressed zone is too deep for bars to yield. Enlarge the section."
        return f"It needs {_CM2 * area:.0f} cm² of {faces[face]} bars."

    def sheared(row: int) -> str:
        return f"ULS, {situation.cases['V'][row]}"

    def links(row: int) -> str:
        return f"It needs {_CM2 * found['links_required'][row]:.1f} cm²/m of links, with torsion."

    M, provided = both("M_Ed_{}"), np.array([layout.bars_near(face) for face in faces])
    given, twisting = _CM2 * layout.provided("links"), _CM2 * layout.provided("torsion_bars")

    def check(name: str, clause: str, unit: str) -> Callable[..., Iterator[Check]]:
        name, clause = situation.prefix + name, f"EN 1992-1-1 {clause}"
        return partial(layout.checks, check=name, clause=clause, unit=unit)

    M_Rd, least = np.maximum(both("M_Rd_{}"), 0), both("{}_minimum")
    yield from check("bending", "6.1", "kNm")(M, M_Rd, bent, M > 1e-6, bars)
    yield from check("shear", "6.2.3", "kN")(found["V_Ed"], found["V_Rd"], sheared, shaped, links)
    yield from check("struts in shear and torsion", "6.3.2(4)", "")(
        found["struts"], 1.0, sheared, shaped
    )
    yield from check("torsion links", "6.3.2", "cm²/m")(
        _CM2 * found["links_required"], given, sheared, twisted
    )
    yield from check("torsion bars", "6.3.2(3)", "cm²")(
        _CM2 * found["torsion_bars_required"], twisting, sheared, twisted
    )
    yield from check("minimum bars", "9.2.1.1", "cm²")(
        _CM2 * least, _CM2 * provided, lambda face, _: faces[face], least > 0
    )
    if not situation.prefix:
        yield from check("minimum links", "9.2.2", "cm²/m")(
            _CM2 * found["links_minimum"], given, lambda _: "all webs", shaped
        )
