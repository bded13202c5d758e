"""A jet-grout wall in stages: its material models side by side."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loads.earth.quake import Quake
from models.codes.eurocode import Eurocode
from models.core.checks import Unchecked
from models.core.progress import Progress, tracked
from models.core.tables import Table, from_rows
from models.core.units import MPA
from models.geotechnics.grout import Law
from models.materials import Steel
from models.resistance.jet_grout_columns import GroutSection

from ..drainage import long_term
from ..earthquake import SLIDES, AnchorShaking, shaking_of, sliding_ground
from ..embedded.anchors import PROVE_BY_TESTS, long_bond
from ..inputs import DRY_CRACKS, ROUGH_PLANE, SHORT_TERM_ONLY, WET_CRACKS, default_overdig
from ..result import GroundResult, Row, table_of
from ..slopes.stability import with_stability
from .anchors import anchor_layout_checks
from .cases import Situation
from .design import staged_design
from .drawings import staged_diagrams, staged_sketch
from .inputs import StagedWall
from .solids import SolidWall
from .springs import StagedRun, ending, run_stages
from .stability import staged_heave, staged_stability

SOLIDS = "plane_strain"
_MOST_SLENDER = 15


def _without_noise(moment: float) -> float:
    """In kNm/m: zero for what the solver leaves on the unbent side of a cantilever."""
    return moment if abs(moment) > 1e-6 else 0.0


def _row(name: str, run: StagedRun, status: str, section: GroutSection) -> Row:
    """One that stopped early has no envelope."""
    row: Row = {"model": name} | dict.fromkeys(("M_max", "M_min", "u_max")) | {"status": status}
    if run.stopped:
        return row | {"stage": run.stopped[0]}
    most, size = run.envelope("M", 1), run.magnitude("M")
    row |= {
        "M_max": _without_noise(most.max()),
        "M_min": _without_noise(run.envelope("M", -1).min()),
        "z_M_max": run.z[most.argmax()],
        "M_abs": size.max(),
        "z_M_abs": run.z[size.argmax()],
    }
    row["u_max"] = run.magnitude("u").max()
    row |= {
        "V_max": run.magnitude("V").max(),
        "N_max": run.envelope("N", 1).max(),
    }
    if name == SOLIDS:
        thin = {
            "M_max_beam": run.envelope("M_beam", 1).max(),
            "M_min_beam": run.envelope("M_beam", -1).min(),
        }
        return row | thin | {"N_max_beam": run.envelope("N_beam", 1).max()}
    sign = 1 if row["M_max"] >= -row["M_min"] else -1
    curvature = (sign * run.envelope("curvature", sign)).max()
    gross = MPA * section.E_eq * section.h**3 / 12 * curvature
    return row | {"M_of_curvature": gross}


def _sweep(wall: StagedWall) -> dict[str, Table]:
    """With the line M/M0 = a + b·ln(E/E0) of the greatest |M|, from the wall's own E0."""
    law: Law = "softening" if "softening" in wall.models else wall.models[0]
    rows = []
    for E in sorted({*wall.moduli, wall.grout.E}):
        changed = wall.replace(grout=wall.grout.replace(E=E))
        run = run_stages(changed, law)
        summary = _row(law, run, "stopped" if run.stopped else "finished", changed.section())
        rows.append(
            {"modulus": E}
            | {
                key: summary.get(key)
                for key in ("model", "M_max", "M_min", "M_abs", "u_max", "status")
            }
        )
    done = {row["modulus"]: row["M_abs"] for row in rows if row["M_abs"]}
    if len(done) < 2 or wall.grout.E not in done:
        return {"sweep": from_rows(rows)}
    b, a = np.polyfit(
        np.log(np.array(list(done)) / wall.grout.E),
        np.array(list(done.values())) / done[wall.grout.E],
        1,
    )
    return {"sweep": from_rows(rows), "sweep_fit": {"a": [a], "b": [b]}}


def _unchecked(wall: StagedWall, *, code: Eurocode) -> Iterator[Unchecked]:
    reasons, section = {}, wall.section()
    if (slenderness := wall.buckling_length / (section.I / section.A) ** 0.5) > _MOST_SLENDER:
        reasons["buckling"] = (
            f"Its slenderness is {slenderness:.0f}, over a buckling length of "
            f"{wall.buckling_length:g} m. Above {_MOST_SLENDER}, DIN 4093 asks for an analysis of "
            "its stability."
        )
    if wall.has_two_strengths and wall.drainage != "both":
        used, left = ("cu", "long") if wall.short_term else ("phi and c", "short")
        reasons[f"{left} term"] = (
            f'With drainage = "{wall.drainage}" the layers that have phi and cu count by {used} '
            f"in its stages, and the {left} term is not checked."
        )
    below = [layer for _, layer in wall.soil.between(wall.dig, wall.length)]
    if wall.soil.water < wall.dig and any(layer.cu is None for layer in below):
        reasons["seepage"] = (
            "Water that rises into the pit lowers the passive pressure, and the springs leave that "
            "out. Unless clay cuts the flow off, check its toe as an embedded wall too."
        )
    if bare := [anchor.name for anchor in wall.anchors if not anchor.area]:
        reasons["anchors"] = (
            f"The tendons, the pull-out and the free length of {', '.join(bare)} are not checked. "
            "Give their count, area, fpk, bore and skin_friction."
        )
    if not any(case.startswith("DA1") for case in code.ground_cases):
        reasons["design approach"] = (
            "Its grout and anchors are checked in approach 1, and not in "
            f"{', '.join(code.design_approaches)}. Verify that by other means."
        )
    for limit_state, reason in reasons.items():
        yield Unchecked(part=wall.name, limit_state=limit_state, reason=reason)
    yield from long_bond(wall.name, max((a.bond_length for a in wall.anchors if a.area), default=0))


def _warnings(wall: StagedWall) -> Iterator[str]:
    yield from wall.grout.warnings
    yield (
        "Moments on springs can be 50 % off those of a continuum. The bearing of its toe and the "
        "grout's principal tension are not checked."
    )
    lowest = max((anchor.depth for anchor in wall.anchors), default=0)
    yield (
        f"Its last dig, {wall.dig:g} m, is taken as given. It should hold "
        f"{default_overdig(wall.dig - lowest):.2f} m of unplanned digging (EN 1997-1, 9.3.2.2)."
    )
    if any(anchor.area for anchor in wall.anchors):
        yield PROVE_BY_TESTS
    layers = [layer for _, layer in wall.soil.between(0, wall.length)]
    if not wall.crack_water and any(layer.c or layer.cu for layer in layers):
        yield DRY_CRACKS
    if any(layer.phi is None for layer in layers):
        yield SHORT_TERM_ONLY
    if wall.earth_pressure == "rankine" and (
        wall.wall_friction.active or wall.wall_friction.passive
    ):
        yield (
            'With earth_pressure = "rankine" the springs leave out wall_friction. Use "annex_C" '
            "to count it."
        )
    if "softening" in wall.models and not {"plastic", "no_tension"} <= set(wall.models):
        yield 'Softening depends on crack_band. Run "plastic" and "no_tension" too, as its bounds.'
    if wall.soil.water < wall.length:
        yield "On the springs the water is taken as still on both faces, with no seepage."
    if wall.earth_pressure == "coulomb" and wall.wall_friction.passive > 0.5:
        yield ROUGH_PLANE
    if not wall.bar and wall.steel != Steel.from_grade("B500B"):
        yield "steel has no effect without a bar. Give the bar's diameter, or remove steel."
    if wall.columns and wall.columns.diameter < 0.6:
        yield "DIN 4093 asks for free-standing columns of 0.6 m or more."


def _slack(runs: dict[str, StagedRun]) -> Iterator[str]:
    if slack := {
        name
        for run in runs.values()
        for state in run.states
        for name, P in state.anchors.items()
        if P < 1e-3
    }:
        yield f"The anchors {', '.join(sorted(slack))} carry nothing in some stage."


def _analysis(
    wall: StagedWall, code: Eurocode, quake: Quake | None, progress: Progress | None
) -> tuple[GroundResult, StagedRun]:
    """With one kind of strength and the warnings of its runs; and the run that is checked."""
    section = wall.section()
    laws = list(dict.fromkeys(wall.models))
    runs: dict[str, StagedRun] = {
        law: run_stages(
            wall, law, factors=code.partial_factors("DA1-2") if law == wall.design_model else None
        )
        for law in tracked(laws, "Material models", progress)
    }
    statuses: dict[str, str] = {law: ending(runs[law], law, runs.get("no_tension")) for law in laws}
    if wall.plane_strain:
        runs[SOLIDS] = solid = SolidWall(wall, wall.plane_strain).run()
        statuses[SOLIDS] = "finished"
        if solid.stopped:
            statuses[SOLIDS] = "collapsed" if "moves" in solid.stopped[1] else "no convergence"
    rows = [_row(name, run, statuses[name], section) for name, run in runs.items()]
    checks = []
    warnings = list(_slack(runs))
    elastic = next((row.get("M_abs") for row in rows if row["model"] == "elastic"), None)
    rows = [
        row | {"ratio": row["M_abs"] / elastic} if elastic and "M_abs" in row else row
        for row in rows
    ]
    for name, run in runs.items():
        if run.stopped:
            verb = "collapses" if statuses[name] == "collapsed" else "does not converge"
            text = f"With the model {name} it {verb} in {run.stopped[0]}: {run.stopped[1]}."
            warnings.append(text)
            if statuses[name] == "collapsed":
                situation = Situation(wall, code, "characteristic", model=name)
                checks.append(situation.collapse(f"characteristic, {name}", text))
    properties = {
        "A": section.A,
        "I": section.I,
        "kern": section.kern,
        "h": section.h,
        "E_eq": section.E_eq,
        "K": section.lever_ratio,
    }
    tables = {"section": from_rows([properties | {"fmk": wall.grout.fmk, "fmd": wall.grout.fmd}])}
    tables["stages"] = table_of(
        [
            {
                "model": name,
                "stage": s.name,
                "M_max": round(s.forces["M"].max(), 4),
                "M_min": round(s.forces["M"].min(), 4),
                "u_max": np.abs(s.forces["u"]).max(),
            }
            | {f"{anchor} [kN]": P for anchor, P in s.anchors.items()}
            for name, run in runs.items()
            for s in run.states[1:]
        ]
    )
    diagrams = staged_diagrams(wall, runs, section)
    checked = runs[wall.design_model]
    if checked.cracked:
        warnings.append(WET_CRACKS)
    if not checked.stopped:
        shaken = None
        if quake:
            f = code.partial_factors("seismic")
            shaken = run_stages(wall, wall.design_model, factors=f, quake=quake)
            warnings += [SLIDES] if shaken.slides else []
        new_checks, design, plots = staged_design(wall, code, checked, shaken, quake)
        checks, tables, diagrams = checks + new_checks, tables | design, diagrams + plots
    tables |= _sweep(wall) if wall.moduli else {}
    caption = f"characteristic envelopes, and the checks with the model {wall.design_model}"
    sketch = staged_sketch(wall, section)
    return GroundResult(
        wall.name, rows, checks, warnings, sketch, diagrams, caption, tables
    ), checked


def _with_short_term(long: GroundResult, short: GroundResult) -> GroundResult:
    tables = {
        f"{name}_undrained": table
        for name, table in short.tables.items()
        if name.startswith(("stages", "design", "governing"))
    }
    undrained = [replace(check, check=f"{check.check} undrained") for check in short.checks]
    return replace(
        long,
        rows=[*long.rows, *(row | {"model": f"{row['model']}, undrained"} for row in short.rows)],
        checks=[*long.checks, *undrained],
        warnings=[*long.warnings, *(f"Undrained: {warning}" for warning in short.warnings)],
        caption=f"drained, {long.caption}",
        tables=long.tables | tables,
    )


def staged_wall_analysis(
    wall: StagedWall,
    *,
    eurocode: Eurocode | None = None,
    progress: Progress | None = None,
    quake: Quake | None = None,
) -> GroundResult:
    """Characteristic envelopes with each material model, and the checks with `design_model`.

    `quake` holds the bridge's ag·S/g, and serves if the wall has no `seismic`.
    """
    code, law, shaking = eurocode or Eurocode(), wall.design_model, shaking_of(wall.seismic, quake)
    on_anchors = AnchorShaking(own=wall.seismic, bridge=quake, table="staged_walls")
    on_wall = wall.seismic or quake
    result, run = _analysis(wall, code, on_wall, progress)
    if wall.drainage == "both" and wall.has_two_strengths:
        undrained = wall.replace(
            drainage="undrained", models=[law], design_model=law, moduli=(), plane_strain=None
        )
        result = _with_short_term(result, _analysis(undrained, code, on_wall, progress)[0])
    unchecked = list(_unchecked(wall, code=code))
    warnings = [*_warnings(wall), *(row.reason for row in unchecked), *result.warnings]
    if all(row.limit_state != "long term" for row in unchecked):
        unchecked += long_term(wall.name, wall.soil, wall.length)
    if shaking:
        warnings += shaking.warnings(wall.dig)
        warnings += on_anchors.warnings() if wall.anchors else ()
        unchecked += shaking.unchecked(wall.name, wall.dig)
        unchecked += sliding_ground(wall.name, warnings)
    heave, heave_warnings = staged_heave(wall, code)
    warnings += heave_warnings
    checks = [*result.checks, *anchor_layout_checks(wall, code, on_anchors), *heave]
    result = replace(result, checks=checks, warnings=warnings, unchecked=unchecked)
    stability = staged_stability(wall, code, run, shaking.circles if shaking else None)
    return with_stability(result, stability)
