"""Grouted anchors. EN 1997-1:2004, section 8, with the pull-out rules of BS 8081."""

import math
from collections.abc import Iterator
from dataclasses import replace

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.errors import InputError
from models.core.working import EVERYWHERE, Place
from models.geotechnics.soils import Soil

from ..earthquake import AnchorShaking
from ..result import GroundResult, Row, impossible
from ..sketch import WIDTH_BEHIND, Diagram, Sketch, pit_sketch
from .anchor_checks import ForceWorking, PlacedAnchor, force_key, tendon_load
from .anchor_ground import USUAL_ADHESION
from .anchor_inputs import Anchor
from .drawings import wall_sketch
from .inputs import EmbeddedWall
from .loadings import loading_named
from .wall_checks import Balanced

__all__ = ["Anchor", "anchor_design"]

PROVE_BY_TESTS = "EN 1997-1, 8.5.2 asks for the pull-out resistance to be proved by tests."
_ROUNDING = 1.01  # By which a force that is typed may fall short of that of the wall.
_SAME_LEVEL = 0.1  # m
_LONGEST_BOND = 10.0  # m: beyond it a bond fails bit by bit, and gains little.


def long_bond(part: str, bond_length: float) -> Iterator[Unchecked]:
    """A row, if a bond is too long for its resistance to grow with it."""
    if bond_length > _LONGEST_BOND:
        yield Unchecked(
            part=part,
            limit_state="progressive failure of the bond",
            reason=f"Its bond is {bond_length:g} m long. Beyond about {_LONGEST_BOND:g} m the "
            "resistance no longer grows in proportion, so the pull-out may be overstated.",
        )


def _force_of_wall(wall: GroundResult | None, case: str) -> float | None:
    """The greatest of the rows of a case; None without a wall, or if that has no equilibrium."""
    rows = wall.rows if wall else ()
    forces = [row["anchor_force"] for row in rows if row["case"].startswith(case)]
    return max(forces) if forces and None not in forces else None


def _forces(anchor: Anchor, code: Eurocode, wall: GroundResult | None) -> dict[str, float | None]:
    """Horizontal and per metre, by case; None where it is not known."""
    forces: dict[str, float | None] = dict.fromkeys(code.ground_cases, anchor.force)
    forces["characteristic"] = anchor.service_force
    rows = wall.rows if wall else ()
    if anchor.seismic_force is not None or any(row["case"].startswith("seismic") for row in rows):
        forces["seismic"] = anchor.seismic_force
    return {
        case: _force_of_wall(wall, case) if given is None else given
        for case, given in forces.items()
    }


def _working_of_wall(
    anchor: Anchor,
    code: Eurocode,
    wall: EmbeddedWall,
    result: GroundResult,
    forces: dict[str, float | None],
    quake: Quake | None,
) -> ForceWorking:
    """The pressures behind a force that is not typed."""
    rows = result.rows

    def working(at: Place, case: str) -> float | None:
        if getattr(anchor, force_key(case)) is not None:
            return None
        row = next(
            r for r in rows if r["case"].startswith(case) and r["anchor_force"] == forces[case]
        )
        if not row["d"]:
            return None
        loading = loading_named(row["case"], wall, code, quake)
        return Balanced(loading, wall.dig + row["d"]).anchor_force(at)

    return working


def _against_its_wall(
    anchor: Anchor, wall: EmbeddedWall, result: GroundResult, forces: dict[str, float]
) -> Iterator[Unchecked]:
    """A row, if the forces that it is checked for are not those that its wall needs."""
    reasons = [
        f"In {case} it is checked for the {force:.0f} kN/m that is typed, but its wall needs "
        f"{needed:.0f} kN/m. Remove the typed force."
        for case, force in forces.items()
        if (needed := _force_of_wall(result, case) or 0) > _ROUNDING * force
    ]
    if anchor.depth is not None and abs(anchor.depth - (wall.anchor_depth or 0)) > _SAME_LEVEL:
        reasons.append(
            f"Its depth is {anchor.depth:g} m, but its wall is balanced with the anchor at "
            f"{wall.anchor_depth:g} m. Give both the same."
        )
    for reason in reasons[:1]:
        yield Unchecked(part=anchor.name, limit_state="force of its wall", reason=reason)


def _warnings(anchor: Anchor, soil: Soil, head: float) -> Iterator[str]:
    yield PROVE_BY_TESTS
    layers = [layer for _, layer in soil.between(*anchor.bond_depths(head))]
    if (anchor.n or anchor.K) and any(layer.cu is not None for layer in layers):
        yield "Its bond lies in a layer with cu, but n and K hold only for sand and gravel."
    alpha = max(layer.adhesion(USUAL_ADHESION) for layer in layers)
    if (anchor.n, anchor.K, anchor.skin_friction) == (None, None, None) and alpha > USUAL_ADHESION:
        yield (
            f"Its bond takes the layer's alpha of {alpha:.2f}, but a straight grouted shaft in "
            f"stiff clay seldom reaches more than {USUAL_ADHESION}."
        )


def _unchecked(anchor: Anchor, placed: bool, lacks_earthquake: bool) -> Iterator[Unchecked]:
    yield from long_bond(anchor.name, anchor.bond_length)
    if not placed:
        yield Unchecked(
            part=anchor.name,
            limit_state="free length",
            reason="Its free length is not checked against the slip plane: give free_length, "
            "depth and toe_depth.",
        )
    if lacks_earthquake:
        yield Unchecked(
            part=anchor.name,
            limit_state="earthquake",
            reason="The file has an earthquake, but its force in that is not known. Give "
            "seismic_force, or the wall that it holds.",
        )


def _outcrop(wall: EmbeddedWall | None, *, toe: float, slip: float) -> tuple[float, float]:
    """Where a plane that rises by `slip` in rad meets the ground, or else leaves the sketch."""
    slope, crest = (wall.slope, wall.slope_height or math.inf) if wall else (0.0, 0.0)
    gain = max(math.tan(slip) - math.tan(math.radians(slope)), 1 / WIDTH_BEHIND)
    x = min(toe / gain, (toe + crest) / math.tan(slip))
    return x, x * math.tan(slip) - toe


def _sketch(
    anchor: Anchor,
    soil: Soil,
    *,
    head: float,
    free: float,
    wall: EmbeddedWall | None,
    toe: float | None,
    slip: float | None,
) -> Sketch:
    """A wall that is not known is drawn to suit the anchor. `slip` is in rad."""
    dip, whole = math.radians(anchor.inclination), free + anchor.bond_length
    toe = toe or head + 0.7 * whole
    places = [(s * math.cos(dip), -head - s * math.sin(dip)) for s in (0, free, whole)]
    bond = [
        (x, y + side * anchor.bore / 2)
        for (x, y), side in zip([*places[1:], *places[:0:-1]], (1, 1, -1, -1), strict=True)
    ]
    if wall:
        sketch = wall_sketch(wall, soil=soil, toe=wall.length or toe)
    else:
        sketch = pit_sketch(soil, 0.7 * toe, None, toe, 0.03 * toe, 0)
    slips = [[(0, -toe), _outcrop(wall, toe=toe, slip=slip)]] if slip else []
    return replace(sketch, solids=[*sketch.solids, bond], lines=[places], slips=slips)


def anchor_design(
    anchor: Anchor,
    *,
    eurocode: Eurocode | None = None,
    wall: tuple[EmbeddedWall, GroundResult] | None = None,
    quake: Quake | None = None,
) -> GroundResult:
    """Tendon, pull-out, free length and detailing.

    Args:
        wall: That which it names, with its result.
        quake: The bridge's ag·S/g.
    """
    code, soil, head, toe = eurocode or Eurocode(), anchor.soil, anchor.depth, anchor.toe_depth
    forces = _forces(anchor, code, wall[1] if wall else None)
    force_working = None
    if wall:
        soil, head = soil or wall[0].soil, wall[0].anchor_depth if head is None else head
        static = (r for r in wall[1].rows if not r["case"].startswith(("seismic", "first dig")))
        toe = toe or max(row["length"] or 0 for row in static)
        force_working = _working_of_wall(anchor, code, *wall, forces, quake)
    if soil is None or (anchor.wall and not wall):
        raise InputError(
            f'wall is "{anchor.wall}", whose forces need its analysis. Use bridges.run.'
        )
    placed = PlacedAnchor(
        anchor=anchor,
        code=code,
        soil=soil,
        head=head,
        toe=toe,
        wall=wall[0] if wall else None,
        forces=forces,
        force_working=force_working,
    )
    needed = placed.length_to_slip(EVERYWHERE)
    rows, checks, used = list[Row](), list[Check](), dict[str, float]()
    for case in (case for case in forces if case != "characteristic"):
        if forces[case] is None:
            checks.append(
                impossible(anchor.name, "tendon", case, "8.5", "Its wall has no equilibrium.")
            )
            continue
        used[case] = placed.design_force(EVERYWHERE, case)
        resisting = placed.resistance_checks(case)
        checks += resisting
        rows.append(
            {
                "case": case,
                "Pd": resisting[0].demand,
                "breaking_load": tendon_load(anchor, stress=anchor.fpk),
                "proof_load": tendon_load(anchor, stress=anchor.fp01k),
                "Re": placed.pull_out_resistance(EVERYWHERE, case),
                "R": min(check.capacity for check in resisting),
                "free_length_needed": needed,
            }
        )
    checks += placed.detailing_checks()
    shaking = AnchorShaking(own=wall[0].seismic if wall else None, bridge=quake)
    if shaking:
        checks += placed.seismic_checks(shaking)
    has_place = None not in (needed, anchor.free_length)
    unchecked = list(_unchecked(anchor, has_place, bool(shaking) and "seismic" not in forces))
    if wall:
        unchecked += _against_its_wall(anchor, *wall, used)
    warnings = [*_warnings(anchor, soil, head or 0), *(row.reason for row in unchecked)]
    free = anchor.free_length or max(needed or 0, 5)
    sketch = _sketch(
        anchor,
        soil,
        head=head or 0,
        free=free,
        wall=wall[0] if wall else None,
        toe=toe,
        slip=placed.slip_plane(EVERYWHERE) if needed else None,
    )
    P = max((row["Pd"] for row in rows), default=0)
    diagram = Diagram(
        "force [kN]", [0, free, free + anchor.bond_length], {"": [P, P, 0]}, "along it [m]"
    )
    return GroundResult(
        anchor.name,
        rows,
        checks,
        warnings,
        sketch,
        [diagram],
        "the design force",
        unchecked=unchecked,
    )
