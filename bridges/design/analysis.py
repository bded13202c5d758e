"""All checks of the deck."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from loads.traffic import rail, road
from models.checks import Check
from models.deck import grid
from models.resistance.walls import tube
from models.tables import Array

from ..launching.analysis import section_extremes
from ..launching.model import SIGNS, LaunchModel, design_weights
from ..launching.result import Extreme
from ..launching.tendons import LaunchTendons
from ..prestress.groups import Group
from .actions import DeckActions
from .decompression import decompression_forces
from .inputs import Design
from .layout import FACES, Layout
from .result import DeckDesign
from .service import SERVICE, Service, State
from .ultimate import Columns, Situation, ultimate

_FATIGUE_STRENGTHS = {"bars": 162.5, "steel": 120.0, "plastic": 150.0}
"""ΔσRsk in MPa of straight bars, and of curved tendons by their duct. Tables 6.3N and 6.4N."""
_RAILWAY_SPAN_RATIO = 600  # EN 1990, A2.4.4.2.3.


def _in_service(actions: DeckActions) -> Situation:
    V, T = (np.array([s * actions.extreme("ULS", q, s) for s in (1, -1)]) for q in "VT")
    shears = [actions.without_prestress("ULS", "V", sign).names for sign in (1, -1)]
    cases: dict[str, Sequence[str]] = {
        "V": [shears[i][row] for row, i in enumerate(V.argmax(axis=0))]
    }
    cases |= {
        face: actions.without_prestress("ULS", "M", sign).names for face, sign in FACES.items()
    }
    M = {sign: actions.extreme("ULS", "M", sign, primary=False) for sign in (1, -1)}
    groups = actions.prestress.groups if actions.prestress else ()
    return Situation("", M, V.max(axis=0), T.max(axis=0), cases, groups, actions.factors.P)


def _in_launch(
    actions: DeckActions, model: LaunchModel, tendons: LaunchTendons | None
) -> Situation:
    x, weights = actions.girder.x, design_weights(actions.factors)
    # The hogging peaks lie on the launch's own stations. Each counts at the row nearest to it.
    own = actions.deck.length - grid(0, model.stages.cast[-1], model.launch.station_spacing)
    places = np.union1d(x, own)
    found, _ = section_extremes(model, places, weights, tendons.secondary if tendons else None)
    rows = np.unique(x)
    nearest = np.searchsorted((rows[:-1] + rows[1:]) / 2, places)
    for name, extreme in found.items():
        order = np.lexsort((-SIGNS[name] * extreme.value, nearest))
        worst = order[np.searchsorted(nearest[order], np.searchsorted(rows, x))]
        found[name] = Extreme(extreme.value[worst], extreme.stage[worst])
    M = {1: found["M_max"].value, -1: found["M_min"].value}
    V = np.array([found["V_max"].value, -found["V_min"].value])
    stages = {"bottom": found["M_max"].stage, "top": found["M_min"].stage}
    stages["V"] = np.where(V.argmax(axis=0), found["V_min"].stage, found["V_max"].stage)
    cases: dict[str, Sequence[str]] = {
        key: [f"position {p:g} m" for p in model.stages.position[rows]]
        for key, rows in stages.items()
    }
    groups: Sequence[Group] = tendons.groups if tendons else ()
    return Situation("launch ", M, V.max(axis=0), 0 * x, cases, groups, actions.factors.P)


def _fatigue_moments(actions: DeckActions) -> tuple[Array, Array] | None:
    """The least and the greatest, with the axle factors of EN 1992-2, NN.2.1 on a road."""
    traffic, girder = actions.project.traffic, actions.girder
    asked = actions.project.design and actions.project.design.fatigue_lambda
    if traffic and ("FLM3" in traffic.models or (asked and traffic.carriageway)):
        model, spans = road.road_model(traffic, "FLM3"), girder.spans
        offset = girder.x[:, None] - girder.supports[1:-1]
        near = ((offset >= -0.15 * spans[:-1]) & (offset <= 0.15 * spans[1:])).any(axis=1)
        factor = np.where(near, 1.75, 1.4)
    elif traffic and traffic.tracks:
        phi = rail.dynamic_factor(traffic, actions.deck.spans)
        model = rail.rail_model(traffic.replace(alpha=1, tracks=traffic.tracks[:2]), "LM71", phi)
        factor = np.ones(len(girder.x))
    else:
        return None
    low, high = (factor * actions.traffic.extreme(model, "M", sign)[0] for sign in (-1, 1))
    return low, high


def _fatigue_checks(service: Service, ranges: Columns) -> Iterator[Check]:
    layout, ducts = service.layout, [group.tendon.duct_material for group in service.groups]
    if layout.design.fatigue_lambda is None:
        return
    for steel, kinds in (("bars", ["bars"]), ("tendons", ducts)):
        if kinds:
            yield from layout.checks(
                layout.design.fatigue_lambda * ranges[steel],
                min(_FATIGUE_STRENGTHS[kind] for kind in kinds) / layout.eurocode.gamma_s_fat,
                lambda _: "equivalent range",
                ranges[steel] > 0,
                check=f"fatigue of {steel}",
                clause="EN 1992-2 Annex NN",
                unit="MPa",
            )


def _deflections(actions: DeckActions) -> Columns:
    found = {"weight": actions.weight["w"], "finishes": actions.finishes["w"]}
    found["prestress"] = (
        actions.prestress.initial["w"] if actions.prestress else 0 * actions.girder.x
    )
    known = 1 if actions.creep_coefficient is not None else np.nan
    found |= {
        "long_term": known * actions.long_term("w"),
        "precamber": -known * actions.long_term("w"),
    }
    # A road is judged under frequent traffic, and a railway under characteristic: EN 1990, A2.4.
    weights = {
        name: 1.0 if actions.tracks else f.psi1 for name, f in actions.factors.variable.items()
    }
    for key, sign in (("traffic_down", -1), ("traffic_up", 1)):
        each = [
            sign * v.extreme("w", sign, weights) for v in actions.variable if v.kind == "traffic"
        ]
        found[key] = sign * np.max([0 * actions.girder.x, *each], axis=0)
    return found


def _deflection_checks(layout: Layout, actions: DeckActions, found: Columns) -> Iterator[Check]:
    girder, design = layout.girder, layout.design
    span = girder.spans[
        np.clip(np.searchsorted(girder.supports, layout.x) - 1, 0, len(girder.spans) - 1)
    ]
    traffic = design.traffic_deflection_limit or (_RAILWAY_SPAN_RATIO if actions.tracks else None)
    for name, case, clause, w, ratio in (
        (
            "deflection",
            "permanent, after creep",
            "EN 1992-1-1 7.4.1",
            np.abs(found["long_term"]),
            design.deflection_limit,
        ),
        ("traffic deflection", "traffic", "EN 1990 A2.4", -found["traffic_down"], traffic),
    ):
        if ratio:
            fields: dict[str, Any] = {"check": name, "clause": clause, "unit": "mm"}
            yield from layout.checks(
                1000 * w, 1000 * span / ratio, lambda _, case=case: case, w > 0, **fields
            )


def _warnings(service: Service, cycled: bool) -> Iterator[str]:
    layout, design = service.layout, service.layout.design
    for section, _ in layout.girder.sections:
        if section.shape is None:
            yield (
                f"Design: {section.label} has no shape, so only its uncracked stresses "
                "are checked, "
                "and not bending, shear, torsion, cracks or fatigue."
            )
    if layout.shaped and not design.reinforcement:
        yield (
            "Design: no [[design.reinforcement]] is described, so the checks that need bars or "
            "links fail. The reinforcement table gives what they need."
        )
    if (cracked := service.cracked).any():
        x = layout.girder.x[cracked]
        yield (
            f"Design: service loads crack {cracked.mean():.0%} of the sections, "
            f"between x = {x.min():g} and {x.max():g} m. Forces and deflections are still those of "
            "the uncracked deck, so the real deflections are larger."
        )
    if design.fatigue_lambda and not cycled:
        yield "Design: fatigue is not checked. It needs a traffic.carriageway or traffic.tracks."
    if any(tube(part.shape).open for part in layout.shaped):
        yield (
            "Design: in the open sections the ribs alone take the torque, as solid rectangles. "
            "What they carry by bending in opposite senses is left out, on the safe side."
        )
    if cycled and design.fatigue_lambda is None:
        yield (
            "Design: fatigue stress ranges are given, but not checked. Give design.fatigue_lambda."
        )


def design_deck(
    actions: DeckActions, launch: LaunchModel | None = None, tendons: LaunchTendons | None = None
) -> DeckDesign:
    project, girder = actions.project, actions.girder
    layout = Layout(girder, project.design or Design(), project.eurocode)
    service = Service(layout, actions)
    resistance, checks = ultimate(layout, _in_service(actions))
    steel = {
        key: resistance.pop(key)
        for key in list(resistance)
        if key.endswith(("required", "minimum"))
    }
    launching: Columns = {}
    if launch:
        launching, more = ultimate(layout, _in_launch(actions, launch, tendons))
        steel = {key: np.maximum(area, launching.pop(key)) for key, area in steel.items()}
        checks += more
    if steel:
        steel |= {f"{face}_provided": layout.bars_near(face) for face in FACES}
        steel |= {f"{key}_provided": layout.provided(key) for key in ("links", "torsion_bars")}

    stresses: Columns = {}
    states: dict[str, list[State]] = {name: service.states(name) for name in SERVICE}
    for combination, own in (
        states | ({"transfer": service.transfer} if service.groups else {})
    ).items():
        each = np.array([service.uncracked(state) for state in own])
        for face, low, high in zip(FACES, each.min(axis=0), each.max(axis=0), strict=True):
            stresses |= {f"{combination}_{face}_min": low, f"{combination}_{face}_max": high}
    checks += [*service.stress_checks(), *service.decompression_checks(), *service.crack_checks()]
    fatigue: Columns = {}
    if moments := _fatigue_moments(actions):
        bars, strands = service.stress_ranges(*moments)
        fatigue = {"M_min": moments[0], "M_max": moments[1], "bars": bars, "tendons": strands}
        checks += _fatigue_checks(service, fatigue)
    deflections = _deflections(actions)
    checks += _deflection_checks(layout, actions, deflections)

    inner = np.clip(np.arange(len(girder.x)), 1, len(girder.x) - 2)  # The ends have one side only.
    tables = {
        "stresses": stresses | {"crack_width": service.crack_widths},
        "resistance": resistance,
        "launch_resistance": launching,
        "reinforcement": steel,
        "fatigue": fatigue,
        "deflections": deflections,
    }
    return DeckDesign(
        settings=layout.design,
        creep_coefficient=actions.creep_coefficient,
        tables={
            name: girder.table(**{key: column[inner] for key, column in columns.items()})
            for name, columns in tables.items()
            if columns
        },
        decompression=decompression_forces(service),
        checks=tuple(checks),
        warnings=tuple(_warnings(service, bool(fatigue))),
    )
