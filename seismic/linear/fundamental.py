"""The fundamental-mode method of EN 1998-2:2005, 4.2.2, and the sharing of a braking force."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from loads.traffic.road import braking_force
from models.core.directions import DIRECTIONS, Direction, axis_of
from models.core.notebook import NotebookDisplay
from models.core.tables import Table, data_frame, to_json_types
from models.core.units import GRAVITY
from models.opensees.frame import Frame
from models.opensees.linear import SYSTEM, load_states
from models.opensees.links import ROTATIONS

from .combination import rigid_share
from .equivalent import at_secant
from .model import SeismicModel
from .response import (
    SpectrumResponse,
    design_acceleration,
    isolator_factors,
    short_period_factor,
    spectrum_response,
)

if TYPE_CHECKING:
    import pandas as pd

_BRAKING_STEPS = 100
_NOTABLE_SHEAR = 0.1  # Of the greatest of any support.
_TOO_LOW = 0.75  # Of the shear from the response spectrum.


@dataclass(frozen=True, eq=False)
class FundamentalMode(NotebookDisplay):
    """By direction: `mass`, `period`, `acceleration`, `force`, `displacement` and `supports`."""

    directions: dict[Direction, dict[str, Any]]
    braking: Table
    warnings: tuple[str, ...]

    def to_frame(self, direction: Direction = "longitudinal") -> "pd.DataFrame":
        return data_frame(self.directions[direction]["supports"])

    def to_dict(self) -> dict[str, Any]:
        return to_json_types({**self.directions, "braking": self.braking})


def _direction(model: SeismicModel, direction: Direction) -> dict[str, Any]:
    """Rayleigh's method on the deck and the tops of the piers that are fixed to it. For a rigid
    deck it is T = 2π·√(M/K)."""
    frame, seismic, axis = model.frame, model.seismic, axis_of(direction)
    rows = list(frame.deck_rows)
    for support, tags in zip(model.bridge.lines, frame.supports, strict=True):
        rows += tags.pier_rows if support.bearings.stiffness(direction) == math.inf else []
    mass = np.isin(np.arange(len(frame.masses)), rows) * frame.masses[:, 0]
    unit = np.eye(6)[axis]
    d = load_states(frame, [np.outer(GRAVITY * mass, unit)])[0].nodes[:, axis]
    T = 2 * math.pi * math.sqrt(mass @ d**2 / (GRAVITY * mass @ d))
    on_elastic, on_design = isolator_factors(model, direction)
    q = model.q(direction)
    Sd = on_design * float(design_acceleration(seismic, T, q=q, main_period=T))
    forces = (2 * math.pi / T) ** 2 / GRAVITY * Sd * d * mass
    # What moves with the ground does so as a whole, and not in the shape of the mode.
    forces += rigid_share(T, T) * (Sd * mass - forces)
    (state,) = load_states(frame, [np.outer(forces, unit)])
    growth = on_elastic * float(seismic.elastic(T)) / Sd * short_period_factor(T, q, seismic.TC)
    supports = {"name": model.bridge.names, "V": np.abs(state.bases[:, axis])}
    supports["M"] = np.round(np.abs(state.bases[:, ROTATIONS[direction][0]]), 6)
    return {
        "mass": mass.sum(),
        "period": T,
        "acceleration": Sd,
        "force": forces.sum(),
        "displacement": growth * state.nodes[frame.deck_rows, axis].max(),
        "supports": supports,
    }


def _braking(model: SeismicModel, of_traffic: float | None) -> tuple[Table, bool]:
    """With uncracked piers, the force spread along the deck's axis, and lead at its secant; and
    whether that secant has settled."""
    bridge, direction = model.bridge, DIRECTIONS[0]
    usual = braking_force(bridge.deck.length, braking_max=model.eurocode.braking_max)
    force = model.seismic.braking_force or of_traffic or float(usual)
    travel = np.zeros(len(bridge.lines))
    for _ in range(_BRAKING_STEPS):
        supports = [
            at_secant(support, {direction: d})
            for support, d in zip(bridge.lines, travel, strict=True)
        ]
        frame = Frame(bridge.replace(supports=supports) if bridge.supports else bridge, "Braking")
        frame.model.static_analysis(SYSTEM)
        loads, deck = np.zeros(frame.masses.shape), frame.masses[frame.deck_rows, 0]
        loads[frame.deck_rows, 0] = force * deck / deck.sum()
        V = np.round(-load_states(frame, [loads])[0].bearings[:, 0], 4)
        travel, before = (
            np.abs(V) / [support.bearings.stiffness(direction) or 1 for support in supports],
            travel,
        )
        if settled := not model.isolation or np.allclose(travel, before, rtol=1e-4):
            break
    return {"name": bridge.names, "V": V, "share": V / force}, settled


def _warnings(model: SeismicModel) -> Iterator[str]:
    """Where the method is outside its range: 4.2.2.2."""
    bridge = model.bridge
    piers = sum(pier.total_weight - pier.head_weight for pier in bridge.piers.values())
    if piers > 0.2 * model.gravity[0].R_bearings.sum():
        yield (
            "The piers weigh over 20 % of the deck, so the fundamental-mode method does not apply."
        )
    loose = [
        bridge.names[i]
        for i, pier in bridge.piers.items()
        if pier.total_weight
        and any(
            bridge.lines[i].bearings.stiffness(direction) < math.inf for direction in DIRECTIONS
        )
    ]
    if loose:
        yield (
            f"The fundamental-mode method leaves out the mass of {', '.join(loose)} where the "
            "bearings move. Take the forces of these piers from the response spectrum."
        )


def _shortfalls(
    model: SeismicModel, by_direction: dict[Direction, dict[str, Any]], response: SpectrumResponse
) -> Iterator[str]:
    """Where one mode does not govern, as in a bridge that turns in plan: 4.2.2.2."""
    for direction, result in by_direction.items():
        V, modal = result["supports"]["V"], response.supports(direction)["V"]
        low = [
            i
            for i, support in enumerate(model.bridge.lines)
            if support.bearings.stiffness(direction) == math.inf
            and modal[i] > _NOTABLE_SHEAR * max(modal)
            and V[i] < _TOO_LOW * modal[i]
        ]
        if low:
            worst = min(low, key=lambda i: V[i] / modal[i])
            yield (
                f"One mode does not govern the {direction} response, so the fundamental-mode "
                f"method does not apply (EN 1998-2, 4.2.2.2). It gives {model.bridge.names[worst]} "
                f"{V[worst]:.0f} kN, and the response spectrum {modal[worst]:.0f} kN. "
                "Use the latter."
            )


def fundamental_mode_of(
    model: SeismicModel,
    response: SpectrumResponse | None = None,
    *,
    traffic_braking: float | None = None,
) -> FundamentalMode:
    """`response` is that of all modes, which shows whether one of them is enough.

    `traffic_braking` is the braking force of the bridge's own traffic, in kN.
    """
    by_direction = {direction: _direction(model, direction) for direction in DIRECTIONS}
    braking, settled = _braking(model, traffic_braking)
    warnings = [
        *_warnings(model),
        *_shortfalls(model, by_direction, response or spectrum_response(model)),
    ]
    if not settled:
        warnings.append(
            f"The secant stiffness of the isolators under braking did not settle in "
            f"{_BRAKING_STEPS} steps, so the shares of the braking force are approximate."
        )
    return FundamentalMode(by_direction, braking, tuple(warnings))
