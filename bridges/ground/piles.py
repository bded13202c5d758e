"""Piles: the force in each, their resistance, and their bending."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from loads.earth.actions import Combos, Source, combos, source_of
from loads.earth.coefficients import NoEquilibrium
from models.checks import Check, worst_check, worst_first
from models.errors import refuse
from models.eurocode import Eurocode
from models.ground.approaches import INSTALLATIONS, PartialFactors
from models.materials import Concrete
from models.piles import Piles, grid_positions
from models.py_curves import softened_by
from models.soils import Soil
from models.tables import Array
from models.units import MPA
from models.winkler import LateralPile, lateral_pile

from .base import is_weaker
from .from_deck import DeckLoads, cases_with, need_deck
from .pile_resistance import Resistance, raft_settlement
from .piles_input import PileFoundation
from .result import GroundResult, Row, impossible
from .sketch import Diagram, Ground, Points, Sketch, block

_HOLDING_WEIGHT = 0.9  # EN 1997-1:2004, Table A.15


class _Group:
    """The piles share the loads by statics. Their heads' moments add to that on the cap."""

    def __init__(self, pile: PileFoundation, soil: Soil) -> None:
        self.pile, self.soil, self.places = pile, soil, grid_positions(pile.grid, pile.spacing)
        concrete = pile.concrete or Concrete.from_grade("C30/37")
        self.EI = MPA * concrete.E * pile.width**4 * (1 / 12 if pile.side else math.pi / 64)
        layers = [layer for _, layer in soil.between(pile.head_depth, pile.tip)]
        self.bends = not pile.rows and any(layer.subgrade_modulus or layer.py for layer in layers)
        self.model = Piles(
            diameter=pile.width, length=pile.length or 1, concrete=concrete, soil=soil
        )

    def _solved(self, piles: Piles) -> LateralPile:
        pieces = piles.soil.between(self.pile.head_depth, self.pile.tip)
        return lateral_pile(
            self.EI, [(t, layer.subgrade_modulus * self.pile.width) for t, layer in pieces]
        )

    def _heads(self, lateral: LateralPile, axis: int, H: Array, M: Array) -> Array:
        """The displacement and the slope of a head.

        One row of piles takes the cap's moment itself.
        """
        pile = self.pile
        H, M, single = H / pile.count, M / pile.count, pile.grid[axis] == 1
        if (pile.head or ("free" if single else "fixed")) == "fixed":
            return np.array([H / lateral.stiffness[0, 0], 0 * H])
        return np.linalg.solve(lateral.stiffness, np.array([H, -M * single]))

    def lateral(self, loads: Combos) -> tuple[LateralPile, Array]:
        """With the heads' movements by direction, at the secants of the greatest force."""
        H, M = ([loads.total(key) for key in keys] for keys in (("Hx", "Hy"), ("My", "Mx")))

        def moved(lateral: LateralPile) -> Array:
            return np.array([self._heads(lateral, axis, H[axis], M[axis]) for axis in (0, 1)])

        def deflection(piles: Piles) -> tuple[Array, Array]:
            heads = moved(lateral := self._solved(piles))
            worst = heads[:, :, np.hypot(*heads[:, 0]).argmax()]
            return lateral.depth, np.hypot(*worst @ lateral.displacements.T)

        if (linear := softened_by(self.model, self.pile.head_depth, deflection)) is None:
            raise NoEquilibrium("The soil gives way round the piles.")
        return (lateral := self._solved(linear)), moved(lateral)

    def axial(self, loads: Combos, head_moments: Array) -> Array:
        """By combination and pile, or row."""
        V, H, My, Mx = map(loads.total, ("V", "Hx", "My", "Mx"))
        if rows := self.pile.rows:
            rake, x, count = np.array([(math.radians(r.rake), r.x, r.count) for r in rows]).T
            lines, forces = (
                np.array([np.cos(rake), np.sin(rake), x * np.cos(rake)]),
                np.array([V, H, My]),
            )
            N = lines.T @ np.linalg.lstsq((lines * count) @ lines.T, forces, rcond=1e-10)[0]
            if np.abs((lines * count) @ N - forces).max() > 1e-6 * np.abs(forces).max():
                raise NoEquilibrium(
                    "Axial forces in these rows cannot balance the load. Give three that "
                    "neither are parallel nor meet in a point."
                )
            return N.T
        moments = np.array([My, Mx]) + self.pile.count * head_moments
        return (
            V[:, None] / self.pile.count
            + moments.T @ (self.places / np.maximum((self.places**2).sum(axis=0), 1e-30)).T
        )


def _loads(pile: PileFoundation, case: str, f: PartialFactors, deck: DeckLoads | None) -> Combos:
    weight = pile.cap_weight + pile.count * pile.unit_weight * pile.area * (pile.length or 0)
    sources = [source_of(load, n, pile.cap_thickness) for n, load in enumerate(pile.loads, 1)]
    cap = (pile.cap_weight, pile.cap_thickness / 2)
    choices = deck.choices(case, pile.cap_thickness, shaken=cap) if deck else ()
    return combos([Source("weight", weight), *sources], f, choices, case == "seismic")


def _bending(group: _Group, loads: Combos) -> tuple[Row, Array, list[Diagram]]:
    """With the moment of a head on the cap, by direction and combination."""
    pushed = any(loads.total(key).any() for key in ("Hx", "Hy", "Mx", "My"))
    if not (group.bends and pushed):
        return {}, np.zeros((2, len(loads))), []
    lateral, heads = group.lateral(loads)
    sample = slice(None, None, max(len(lateral.depth) // 150, 1))
    sizes = np.hypot(*np.einsum("zk,akc->azc", lateral.moments[sample], heads))
    worst = heads[:, :, sizes.max(axis=0).argmax()]
    main = worst[np.abs(worst[:, 0]).argmax()]
    M, z = lateral.moments @ main, group.pile.head_depth + lateral.depth
    row = {"H_pile": float(np.hypot(loads.total("Hx"), loads.total("Hy")).max()) / group.pile.count}
    row |= {
        "y_head": np.hypot(*heads[:, 0]).max(),
        "M_pile": np.hypot(*worst @ lateral.moments.T).max(),
    }
    curves = {
        "y [mm]": 1000 * lateral.displacements @ main,
        "V [kN]": np.gradient(M, z),
        "M [kNm]": M,
    }
    on_cap = -np.einsum("k,akc->ac", lateral.moments[0], heads)
    return row, on_cap, [Diagram(label, z, {"": values}) for label, values in curves.items()]


def _axial(
    group: _Group, case: str, loads: Combos, N: Array, f: PartialFactors, short_term: bool
) -> tuple[Row, list[Check], Diagram]:
    """Each rake ends at its own depth. The values are of the one that governs compression."""
    rakes = np.array([abs(row.rake) for row in group.pile.rows] or [0.0] * group.pile.count)
    found = [
        _axial_at(group, rake, case, loads, N[:, rakes == rake], f, short_term)
        for rake in group.pile.upright
    ]
    checks: dict[str, Check] = {}
    for check in worst_first(check for _, own, _ in found for check in own):
        checks.setdefault(check.check, check)
    names = dict.fromkeys(check.check for _, own, _ in found for check in own)
    kept = [checks[name] for name in names]
    row, _, diagram = next(item for item in found if item[1][0] is kept[0])
    for values, own, _ in found:
        if "N_min" in values and own[1] in kept:
            row = row | {key: values[key] for key in ("N_min", "R_tension")}
    return row, kept, diagram


def _axial_at(
    group: _Group,
    rake: float,
    case: str,
    loads: Combos,
    N: Array,
    f: PartialFactors,
    short_term: bool,
) -> tuple[Row, list[Check], Diagram]:
    pile, kind = group.pile.upright[rake], INSTALLATIONS.index(group.pile.installation)
    surface = pile.perimeter / math.cos(math.radians(rake))  # Per metre of depth.
    # Only approach 3 factors the strength. Elsewhere that factor raises the drag, as an action.
    ground = Resistance(pile, group.soil, f if case == "DA3" else PartialFactors(), short_term)
    shaft, dragged = (
        ground.along(drag=False),
        Resistance(pile, group.soil, PartialFactors(), short_term).along(drag=True),
    )
    Rb, Rs, drag = (
        ground.base * pile.area,
        shaft.force * surface,
        dragged.force * surface,
    )
    base, side = (pile.model_factor * factors[kind] for factors in (f.pile_base, f.pile_shaft))
    variable = loads.each(
        loads.factors @ loads.of("variable")[0],
        np.array([not s.name.startswith("permanent") for s in loads.choices], float),
    )
    added = f.G_ground * f.phi * drag * (pile.drag_with_variable | (variable == 0))
    check = partial(
        worst_check, case=lambda i: f"{case}, {loads.name(i)}", part=pile.name, unit="kN"
    )
    suffix = " undrained" * short_term
    checks = [
        check(
            N.max(axis=1) + added,
            Rb / base + Rs / side,
            check="compression" + suffix,
            clause="EN 1997-1 7.6.2",
        )
    ]
    row: Row = {
        "V": checks[0].demand,
        "stress_tip": float(group.soil.effective_stress(pile.tip)),
        "qb": ground.base,
    }
    row |= {"Rb": Rb, "Rs": Rs, "R": checks[0].capacity} | ({"drag": drag} if drag else {})
    if N.min() < 0:
        # In the ground the pile's weight is buoyant.
        lift = pile.area * float(np.ptp(group.soil.pore_pressure([pile.head_depth, pile.tip])))
        checks.append(
            check(
                lift - N.min(axis=1),
                Rs / (pile.model_factor * f.pile_tension),
                check="tension" + suffix,
                clause="EN 1997-1 7.6.3",
            )
        )
        row |= {"N_min": N.min(), "R_tension": checks[-1].capacity}
        if pile.count > 1 and (pull := pile.count * lift - loads.total("V")).max() > 0:
            weight, sides = ground.block_uplift()
            checks.append(
                check(
                    pull,
                    _HOLDING_WEIGHT * weight + sides / (pile.model_factor * f.pile_tension),
                    check="block uplift" + suffix,
                    clause="EN 1997-1 7.6.3.1",
                )
            )
    if whole := ground.block():
        total = loads.total("V") + pile.count * added
        checks.append(
            check(
                total,
                whole[0] / base + whole[1] / side,
                check="block failure",
                clause="EN 1997-1 7.6.2.1",
            )
        )
        row |= {"R_block": sum(whole), "efficiency": sum(whole) / (pile.count * (Rb + Rs))}
    z = np.linspace(max(pile.head_depth, 0), pile.tip - 1e-6, 200)
    return row, checks, Diagram("shaft friction [kPa]", z, {"": shaft.at(z) - dragged.at(z)})


def _warnings(group: _Group, pushed: bool) -> Iterator[str]:
    pile, soil = group.pile, group.soil
    if pushed and not group.bends and not pile.rows:
        yield "The soil has no subgrade_modulus, so its bending under H and M is not worked out."
    elif pushed and not pile.rows:
        yield "Its bending is elastic, and its lateral resistance and section are not checked."
    if pushed and pile.head == "fixed" and 1 in pile.grid:
        yield "One row cannot fix its own heads. The structure above must keep them from turning."
    if pile.tip > soil.described_depth + 1e-9:
        yield (
            f"Its tip is at {pile.tip:.3g} m, but the soil is described only to "
            f"{soil.described_depth:g} m. The last layer is taken to go on."
        )
    if pile.drag_depth and any(row.rake for row in pile.rows):
        yield "The settling ground bends its raked piles, which is not worked out."
    for own in pile.upright.values():
        yield from _tip_warnings(own, soil)


def _tip_warnings(pile: PileFoundation, soil: Soil) -> Iterator[str]:
    above, layer = soil.layer_at(max(pile.tip - 3 * pile.width, 0)), soil.layer_at(pile.tip)
    if is_weaker(above, layer) and pile.tip > 3 * pile.width and pile.base_resistance is None:
        yield (
            "Its tip is less than three diameters into a firmer layer, which may not give "
            "its full resistance."
        )
    if any(
        is_weaker(low, layer)
        for _, low in soil.between(pile.tip, pile.tip + max(1.5, 4 * pile.width))
    ):
        yield "A weaker layer lies close under its tip, and is not allowed for."
    if (
        pile.count > 1
        and layer.cu is None
        and any(n > 1 and s < 3 * pile.width for n, s in zip(pile.grid, pile.spacing, strict=True))
    ):
        yield "Its piles are closer than three diameters, and count as single ones."
    if pile.method == "spt" and pile.installation != "driven" and pile.tip > 10 * pile.width:
        yield (
            "The SPT rule for the base of a bored pile has no upper limit. Check qb against "
            "experience."
        )


def _sketch(group: _Group) -> Sketch:
    pile, w, head = group.pile, group.pile.width / 2, -group.pile.head_depth
    rows = [(row.x, math.radians(row.rake)) for row in pile.rows] or [
        (x, 0.0) for x in np.unique(group.places[:, 0])
    ]
    solids: list[Points] = []
    for x, rake in rows:
        dx, dy = (pile.length or 0) * math.sin(rake), (pile.length or 0) * math.cos(rake)
        solids.append(
            [(x - w, head), (x + w, head), (x + w + dx, head - dy), (x - w + dx, head - dy)]
        )
    xs = [x for x, _ in rows]
    solids += [block(min(xs) - 2 * w, max(xs) + 2 * w, head, head + pile.cap_thickness)] * bool(
        pile.cap_thickness
    )
    far, low = max(map(abs, xs)) + 0.6 * pile.tip, -1.15 * pile.tip
    return Sketch([Ground(group.soil, [(-far, low), (-far, 0), (far, 0), (far, low)])], solids)


def pile_design(
    pile: PileFoundation, *, eurocode: Eurocode | None = None, deck: DeckLoads | None = None
) -> GroundResult:
    """Compression, tension and block failure, with downdrag; bending; and a group's settlement."""
    code, soil = eurocode or Eurocode(), pile.soil
    refuse([*need_deck(pile.support, deck), *pile.problems_under(code)])
    assert soil
    group, rows, checks, pushed = _Group(pile, soil), list[Row](), list[Check](), False
    shown: tuple[float, str, list[Diagram]] = (-1.0, "", [])
    for case in (*(name for name in cases_with(code, deck) if name != "EQU"), "characteristic"):
        loads = _loads(pile, case, f := code.partial_factors(case), deck)
        pushed |= any(
            loads.total(key).any() for key in ("Hx", "Hy", *["Mx", "My"] * (1 in pile.grid))
        )
        try:
            bent, on_cap, diagrams = _bending(group, loads)
            N = group.axial(loads, on_cap)
        except NoEquilibrium as error:
            checks += [impossible(pile.name, "lateral equilibrium", case, "7.7", str(error))] * (
                case != "characteristic"
            )
            continue
        if case == "characteristic":
            rows.append({"case": case, "V": N.max()} | bent)
            V = float(loads.total("V").max())
            if (
                pile.raft_depth is not None
                and (s := raft_settlement(pile, soil, V, pile.raft_depth)) is not None
            ):
                rows[-1]["settlement"] = s
                checks.append(
                    Check(
                        part=pile.name,
                        check="settlement",
                        case=case,
                        clause="EN 1997-1 7.6.4",
                        demand=1000 * s,
                        capacity=1000 * pile.settlement_limit,
                        unit="mm",
                    )
                )
            continue
        for short_term in (
            (False,) if pile.method == "spt" else soil.situations(pile.head_depth, pile.tip + 1e-3)
        ):
            row, own, friction = _axial(group, case, loads, N, f, short_term)
            rows.append({"case": case + ", undrained" * short_term} | row | bent)
            checks += own
            shown = max(
                shown,
                (own[0].utilisation or math.inf, rows[-1]["case"], [friction, *diagrams]),
                key=lambda item: item[0],
            )
    warnings = [*dict.fromkeys(_warnings(group, pushed)), *(deck.warnings() if deck else ())]
    if pile.raft_depth is not None and not any("settlement" in row for row in rows):
        warnings.append(
            f"No settlement is worked out: give each layer below raft_depth = "
            f"{pile.raft_depth:g} m E or E_oed."
        )
    if pile.rows and any("N_min" in row for row in rows):
        warnings.append("Its rows are checked in tension pile by pile, and not as a block.")
    return GroundResult(pile.name, rows, checks, warnings, _sketch(group), shown[2], shown[1])
