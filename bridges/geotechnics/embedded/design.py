"""Embedded walls by limit equilibrium: cantilevers, and walls on one anchor with free
earth support."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

import numpy as np

from loads.earth.coefficients import ACTIVE, NoEquilibrium
from loads.earth.pressure import Pressure
from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked, worst_first
from models.core.tables import Array
from models.core.working import Place
from models.geotechnics.approaches import in_degrees
from models.geotechnics.slip_circles import LineLoad

from ..drainage import in_open_water, long_term
from ..earthquake import (
    SLIDES,
    AnchorShaking,
    Shaking,
    shaking_of,
    sliding_ground,
    unused_without_earthquake,
)
from ..inputs import DRY_CRACKS, ROUGH_PLANE, SHORT_TERM_ONLY, WET_CRACKS
from ..result import GroundResult, Row
from ..sketch import Diagram
from ..slopes.stability import ENDLESS, Strip, with_stability
from .anchor_inputs import Anchor
from .balance import Balance, required_embedment
from .drawings import wall_sketch
from .floor import Floor
from .inputs import EmbeddedWall
from .loadings import SEALED, SHORTEST, loadings
from .pit import Pit, anchor_pull
from .seepage import may_be_sealed, sealed_flow
from .wall_checks import wall_checks, without_balance

__all__ = ["EmbeddedWall", "embedded_wall_design"]

_HEADLINES = ("length", "anchor_force", "M_max")
_FIRST_DIG = "first dig"
_CANTILEVER_GOVERNS = (
    "Until its anchor or prop holds it is a cantilever, and that needs more of it: see the rows "
    f'marked "{_FIRST_DIG}". Give first_dig if it is dug otherwise, or 0 if it is held first.'
)
_SHORT_TOE = (
    "Its toe reaction fails on 20 % more depth than the point of balance, so it may need more "
    "than the length in its table. Give a length, which then counts in full."
)
_NO_WEIGHT = "Its own inertia in the earthquake is left out. Give its weight."


@dataclass(frozen=True, eq=False)
class _Solution:
    """Of one set of loads."""

    row: Row
    checks: list[Check]
    diagrams: list[Diagram] = field(default_factory=list)
    slides: bool = False
    """Whether the ground itself slides in the earthquake."""
    shortest: bool = False
    """Whether it is the balance above a weak layer that the wall's length reaches."""

    def exceeds(self, other: "_Solution") -> bool:
        """Whether it needs more of the wall or its anchor, or has no equilibrium."""
        if None in (self.row["length"], other.row["length"]):
            return other.row["length"] is not None
        return any((self.row[key] or 0) > (other.row[key] or 0) + 1e-9 for key in _HEADLINES)


def _solved(balance: Balance, name: str, shortest: bool = False) -> _Solution:
    case, toe = balance.loading, balance.toe(shortest)
    wall, anchor, checks = case.wall, case.wall.anchor_depth, wall_checks(case, name, toe)
    if toe is None:
        idle: Row = {
            "case": name,
            "length": wall.dig,
            "anchor_force": None if anchor is None else 0.0,
        }
        idle |= {"M_max": 0.0, "overdig": wall.overdig, "d": 0.0}
        return _Solution(idle, checks)
    loads, d = case.loads(toe), toe - wall.dig
    sums, length = loads.sums(toe=toe, anchor=anchor), wall.dig + required_embedment(case, d=d)
    net, shaking = sums.thrust - sums.resistance, loads.shaking
    active, passive, water, cracks = map(
        Pressure.of, (loads.active, loads.passive, loads.water, loads.cracks)
    )
    pushing = [p for p in (passive.times(-1), active, water, cracks, *shaking) if len(p.z)]
    z = np.union1d(
        np.linspace(0, toe, 160), [wall.dig, anchor or 0, min((anchor or 0) + 1e-6, toe)]
    )

    def forces(depths: Array) -> tuple[Array, Array]:
        held = 0.0 if anchor is None else net * (depths > anchor)
        V, M = np.sum([pressure.shear_and_moment(depths) for pressure in pushing], axis=0)
        return V - held, M - held * (depths - (anchor or 0))

    V, M = forces(z)
    turns = np.flatnonzero(V[:-1] * V[1:] < 0)
    no_shear = z[turns] - V[turns] * np.diff(z)[turns] / np.diff(V)[turns]
    peaks = np.append(no_shear, z[np.abs(M).argmax()])
    at_peaks = np.abs(forces(peaks)[1])
    layer = wall.soil.layer_at(wall.dig)
    Ka, _ = case.law(ACTIVE, layer, wall.slope)
    Kp, _ = case.passive_law(case.front, wall.dig, toe)
    row: Row = {"case": name, "length": length, "anchor_force": None if anchor is None else net}
    row |= {
        "M_max": float(at_peaks.max()),
        "z_M_max": peaks[at_peaks.argmax()],
        "V_max": np.abs(V).max(),
        "overdig": wall.overdig,
    }
    row |= {
        "d": d,
        "embedment": length - wall.height,
        "phi": in_degrees(case.f.strength(layer, case.short_term)[0]),
    }
    row |= {"Ka": Ka.weight, "Kac": Ka.cohesion, "Kp": Kp.weight, "Kpc": Kp.cohesion}
    row |= {
        "pa_top": active.p[0, 0],
        "pa_toe": active.p[-1, 1],
        "pp_top": passive.p[0, 0],
        "pp_toe": passive.p[-1, 1],
    }
    row |= {
        "Pa": active.force,
        "Pp": passive.force,
        "M_passive": abs(passive.moment(toe if anchor is None else anchor)),
    }
    row |= {"P_water": water.force, "gradient": loads.gradient} if water.force else {}
    row |= {"P_crack": cracks.force} if cracks.force else {}
    if case.quake:
        row |= {"kh": case.quake.kh, "P_seismic": sum(p.force for p in shaking)}
    row["friction"] = active.downward + passive.downward
    if anchor is None:
        row["toe_force"] = -net
    inside = np.minimum(z, toe - 1e-6)
    curves = {"active": active.at(inside), "passive": -passive.at(inside)}
    curves |= {"net water": water.at(inside)} if water.force else {}
    curves |= {"in the cracks": cracks.at(inside)} if cracks.force else {}
    if shaking:
        curves["earthquake"] = np.sum([p.at(inside) for p in shaking], axis=0)
    diagrams = [
        Diagram("pressure [kPa]", z, dict(curves)),
        Diagram("V [kN/m]", z, {"": V}),
        Diagram("M [kNm/m]", z, {"": M}),
    ]
    return _Solution(row, checks, diagrams, loads.slides)


def _situation(
    wall: EmbeddedWall,
    code: Eurocode,
    case: str,
    short_term: bool,
    quake: Quake | None,
    *,
    finished: EmbeddedWall | None = None,
) -> list[_Solution]:
    """With its surcharge and the vertical inertia downwards; then any other way that needs more."""
    solutions = list[_Solution]()
    for name, loading in loadings(wall, code, case, short_term, quake):
        balance = Balance(replace(loading, finished=finished))
        try:
            solution = _solved(balance, name)
        except NoEquilibrium as error:
            failed = without_balance(balance.loading, name, error)
            solution = _Solution({"case": name} | dict.fromkeys(_HEADLINES), [failed])
        if all(map(solution.exceeds, solutions)):
            solutions.append(solution)
        if balance.unbalanced_again:
            # Its anchor force and its moment may be the greater ones.
            upper = _solved(balance, name + SHORTEST, shortest=True)
            solutions.append(replace(upper, shortest=True))
    return solutions


def _first_dig(wall: EmbeddedWall, code: Eurocode, finished: list[_Solution]) -> list[_Solution]:
    """As a cantilever, wherever that needs more length or moment than the finished wall does.

    The stage is transient, so it has no earthquake. Its only check is the embedment.
    """
    cantilever = wall.before_its_anchor
    if cantilever is None:
        return []
    lasting = [solution for solution in finished if not solution.row["case"].startswith("seismic")]
    terms, governing = cantilever.soil.situations(0, cantilever.deepest), []
    for case, short_term in product(code.ground_cases, terms):
        for solution in _situation(cantilever, code, case, short_term, None, finished=wall):
            if all(map(solution.exceeds, lasting)):
                name = f"{_FIRST_DIG}, {solution.row['case']}"
                checks = [replace(c, case=name) for c in solution.checks if c.check == "embedment"]
                governing.append(
                    replace(solution, row=solution.row | {"case": name}, checks=checks)
                )
    return governing


def _worst_of_each(solutions: list[_Solution]) -> list[Check]:
    checks = [check for solution in solutions for check in solution.checks]
    names = dict.fromkeys(check.check for check in checks)
    return [worst_first(c for c in checks if c.check == name)[0] for name in names]


def _supports(wall: EmbeddedWall, anchors: Sequence[Anchor], rows: list[Row]) -> list[LineLoad]:
    """The least characteristic force of its prop, or of anchors whose place is known."""
    forces = [row["anchor_force"] or 0 for row in rows if row["case"].startswith("characteristic")]
    force, depth = max(min(forces), 0), wall.anchor_depth or 0
    source = "limit equilibrium of the wall: the least force of its characteristic cases"
    if wall.propped:
        return [LineLoad((0, -depth), (force, 0), name="prop", source=source)]
    return [
        anchor_pull(
            force=force / len(anchors),
            depth=depth,
            inclination=anchor.inclination,
            free_length=anchor.free_length,
            bond_length=anchor.bond_length,
            name=anchor.name,
            source=source,
        )
        for anchor in anchors
        if anchor.free_length
    ]


def _pit(at: Place, *, wall: EmbeddedWall, toe: float) -> Pit:
    """`toe` is that of its `length`, or else the deepest that a case needs."""
    wall = wall.given(at)
    source = "limit equilibrium of the wall: the greatest length of its cases"
    return Pit(
        wall.soil,
        dig=wall.dig,
        toe=wall.length or at.given(toe, *wall.notation["length"], "m", source=source),
        water_front=wall.waters[1],
        slope=wall.slope,
        slope_height=wall.slope_height,
        seeps=wall.seepage != "none",
        crack_water=wall.crack_water,
        relief_wells=wall.relief_wells,
        head_lost=wall.head_lost,
    )


def _stability(
    wall: EmbeddedWall, pit: Pit, code: Eurocode, supports: list[LineLoad], shaking: Shaking | None
) -> GroundResult:
    """With a remedy, if it fails while its anchor is not counted."""
    source = f"embedded_walls.surcharge of {wall.name}"
    load = Strip(0, ENDLESS, wall.surcharge, variable=True, psi2=wall.surcharge_psi2, source=source)
    quake = shaking.circles if shaking else None
    result = pit.stability(wall.name, code, strips=[load], supports=supports, quake=quake)
    if wall.anchor_depth is not None and not supports and not all(c.passed for c in result.checks):
        unplaced = (
            "Its overall stability has the anchor inside every circle. To count its force, give "
            "[[anchors]] with this wall and their free_length, or propped = true."
        )
        result = replace(result, warnings=[*result.warnings, unplaced])
    return result


def _warnings(
    wall: EmbeddedWall, solutions: list[_Solution], toe: float, shaking: Shaking | None
) -> Iterator[str]:
    rows = [solution.row for solution in solutions]
    if upward := [
        row["case"]
        for row in rows
        if row.get("friction", 0) < -1e-6 and not row["case"].startswith("char")
    ]:
        yield (
            f"In {'; '.join(upward)} the friction in front lifts it by more than that "
            "behind pulls it down. Unless its "
            "weight and anchor make that up, lower wall_friction (EN 1997-1, 9.7.5)."
        )
    layers = [layer for _, layer in wall.soil.between(0, toe or wall.deepest)]
    if standing := [row["case"] for row in rows if row.get("d") == 0]:
        yield (
            f"In {'; '.join(standing)} cohesion alone holds the cut, so the wall carries nothing "
            "and needs no embedment."
        )
    if any(solution.shortest for solution in solutions):
        yield (
            'A shorter wall would balance, as in the rows marked "shortest". But its length '
            "reaches ground that pushes more than it resists, so it has to balance below that."
        )
    if any(SEALED in row["case"] for row in rows):
        yield (
            f'In the rows marked "{SEALED}" the water loses its head in the layers with cu alone, '
            "which needs more of the wall. If they are as pervious as the others, give seepage."
        )
    if any(row.get("P_crack") for row in rows):
        yield WET_CRACKS
    elif not wall.crack_water and any(layer.c or layer.cu for layer in layers):
        yield DRY_CRACKS
    if any(layer.phi is None for layer in layers):
        yield SHORT_TERM_ONLY
    if wall.slope and any(layer.cu for layer in layers):
        yield (
            "On undrained layers the slope counts as a surcharge, of its height where a plane "
            "at 45° from each depth meets it, up to slope_height. Check the slope's own "
            "stability under [[slopes]]."
        )
    if wall.method == "coulomb" and wall.wall_friction > 1 / 3:
        yield ROUGH_PLANE
    if wall.flow_net and not wall.waters[0] < wall.waters[1] < toe:
        yield "flow_net has no effect, since no water flows round its toe into the pit."
    if shaking is None:
        yield from unused_without_earthquake(surcharge_psi2=wall.surcharge_psi2, weight=wall.weight)
        return
    yield from shaking.warnings(wall.dig)
    if any(solution.slides for solution in solutions):
        yield SLIDES
    if wall.weight is None:
        yield _NO_WEIGHT


def _unchecked(wall: EmbeddedWall, toe: float, shaking: Shaking | None) -> Iterator[Unchecked]:
    if not toe:
        reason = "No length balances the wall, so there is no toe to pass under. Give its length."
        yield Unchecked(part=wall.name, limit_state="overall stability", reason=reason)
    if "seepage" in wall.model_fields_set and may_be_sealed(wall, toe) and sealed_flow(wall, toe):
        reason = (
            f'seepage = "{wall.seepage}" is used as typed, but it holds for uniform ground. Clay '
            "seals the way round its toe, so the water may press harder. Remove seepage."
        )
        yield Unchecked(part=wall.name, limit_state="seepage in layered ground", reason=reason)
    yield from long_term(wall.name, wall.soil, toe or wall.deepest)
    if wall.waters[1] < wall.height:
        yield in_open_water(wall.name)
    if shaking:
        yield from shaking.unchecked(wall.name, wall.dig)
    if shaking and wall.weight is None:
        yield Unchecked(part=wall.name, limit_state="inertia of the wall", reason=_NO_WEIGHT)


def embedded_wall_design(
    wall: EmbeddedWall,
    *,
    eurocode: Eurocode | None = None,
    quake: Quake | None = None,
    anchors: Sequence[Anchor] = (),
) -> GroundResult:
    """The length that it needs, its anchor force, shear and moment, heave and overall stability.

    Args:
        quake: The bridge's ag·S/g, which serves if the wall has no `seismic`.
        anchors: Those that hold it, whose bonds may lie outside a slip circle.
    """
    code, shaking = eurocode or Eurocode(), shaking_of(wall.seismic, quake)
    cases: dict[str, Quake | None] = dict.fromkeys((*code.ground_cases, "characteristic"))
    if shaking:
        cases["seismic"] = shaking.wall
    solutions, designs, checks = list[_Solution](), list[_Solution](), list[Check]()
    for case, short_term in product(cases, wall.soil.situations(0, wall.deepest)):
        of_case = _situation(wall, code, case, short_term, cases[case])
        solutions += of_case
        if case != "characteristic":
            designs += of_case
            checks += _worst_of_each(of_case)
    rows = [solution.row for solution in solutions]
    shown = max(designs, key=lambda solution: solution.row["length"] or 0)
    first = _first_dig(wall, code, designs)
    rows += [solution.row for solution in first]
    checks += _worst_of_each(first)
    toe = wall.length or max(solution.row["length"] or 0.0 for solution in (shown, *first))
    drawn = toe or 2 * wall.dig
    sketch = wall_sketch(wall, soil=wall.soil, toe=drawn)
    if wall.anchor_depth is not None:
        end = (-0.4 if wall.propped else 0.8) * drawn
        sketch = replace(sketch, lines=[[(0, -wall.anchor_depth), (end, -wall.anchor_depth)]])
    warnings = list(_warnings(wall, solutions, toe, shaking))
    warnings += [_CANTILEVER_GOVERNS] if first else []
    if wall.anchor_depth is not None:
        warnings += AnchorShaking(own=wall.seismic, bridge=quake).warnings()
    if not wall.length and any(c.check == "toe reaction" and not c.passed for c in checks):
        warnings.append(_SHORT_TOE)
    caption = shown.row["case"] if shown.diagrams else ""
    result = GroundResult(wall.name, rows, checks, warnings, sketch, shown.diagrams, caption)
    unchecked = [*_unchecked(wall, toe, shaking), *sliding_ground(wall.name, warnings)]
    result = replace(result, unchecked=unchecked)
    if not toe:
        return result
    floor = Floor(wall.name, code, partial(_pit, wall=wall, toe=toe))
    stability = _stability(wall, floor.pit, code, _supports(wall, anchors, rows), shaking)
    result = replace(
        result, checks=[*checks, *floor.checks()], warnings=[*warnings, *floor.warnings()]
    )
    return with_stability(result, stability)
