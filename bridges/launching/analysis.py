"""The launch envelope."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from loads.factors import Factors
from models.beams.beam import NEAR, equilibrium_error, internal_forces
from models.codes.eurocode import Eurocode
from models.core.checks import Residual, Unchecked
from models.core.directions import Engine
from models.core.progress import Progress
from models.core.tables import Array
from models.structure.deck import Deck, grid

from .inputs import Launch
from .model import CHARACTERISTIC, SIGNS, Case, LaunchModel, Weights, design_weights
from .overturning import overturning
from .pushing import LaunchingBearings, driving_forces, equipment_checks
from .result import Extreme, LaunchEnvelope
from .stages import earliest, travel
from .torsion import support_torques

_USUAL_ACTIONS = ("level_error", "gradient", "construction_load")
_LEVEL_SOFFIT = 0.01  # m: the error of level of EN 1991-1-6, A2.3


def launch_envelope(
    deck: Deck,
    launch: Launch,
    *,
    factors: Factors | None = None,
    eurocode: Eurocode | None = None,
    engine: Engine = "numpy",
    progress: Progress | None = None,
) -> LaunchEnvelope:
    """Push the deck over its supports, and envelope the forces of each of its sections.

    Args:
        deck: Only its own weight acts; finishes come later.
        launch: Nose, yard, temporary supports, other actions and the load factor.
        factors: For the checks of overturning and of the bearings.
        eurocode: For the friction that the jack should overcome.
        engine: "opensees" generates a frame model for each stage instead of solving all at once.
        progress: Called with a label, the work done and the total.
    """
    return envelope_of(
        LaunchModel(deck, launch, engine, progress), factors or Factors(), eurocode or Eurocode()
    )


def section_extremes(
    model: LaunchModel, x: Array, weights: Weights = CHARACTERISTIC, prestress: Case | None = None
) -> tuple[dict[str, Extreme], dict[str, Array]]:
    """The extremes at each of the rising places x on the beam, and those of each stage."""
    best = {name: np.full(len(x), -np.inf) for name in SIGNS}
    stage = {name: np.zeros(len(x), dtype=int) for name in SIGNS}
    peaks = {name: np.zeros(len(model.layouts)) for name in SIGNS}
    for rows, cast, forces in model.forces(x, weights, prestress):
        for name, force in forces.items():
            peaks[name][rows], extreme = SIGNS[name] * force.max(axis=1), force.max(axis=0)
            better = np.flatnonzero(extreme > best[name][cast])
            best[name][cast][better] = extreme[better]
            stage[name][cast][better] = rows.start + force[:, better].argmax(axis=0)
    values = {name: np.where(np.isinf(v), 0, SIGNS[name] * v) for name, v in best.items()}
    return {name: Extreme(values[name], stage[name]) for name in SIGNS}, peaks


def _without_relief_on_the_bed(model: LaunchModel, prestress: Case) -> Case:
    """A segment lies on the casting bed before it is stressed, so tendons never unload the bed."""
    if not (yard := model.launch.yard):
        return prestress
    is_under_bed = (model.support_x < 0) & (model.support_x < NEAR - yard.distance)
    adverse = np.maximum(prestress.reactions, 0)
    return replace(prestress, reactions=np.where(is_under_bed, adverse, prestress.reactions))


def envelope_of(
    model: LaunchModel, factors: Factors, eurocode: Eurocode, prestress: Case | None = None
) -> LaunchEnvelope:
    """The secondary reactions of `prestress` count only in the design reactions."""
    deck, launch, stages, solution = model.deck, model.launch, model.stages, model.solution
    layouts, factor = model.layouts, launch.load_factor
    s = grid(0, stages.cast[-1], launch.station_spacing)
    extremes, peaks = section_extremes(model, deck.length - s[::-1])
    deck_moments = factor * model.deck_support_moments
    high, low = model.reactions()
    if prestress:
        prestress = _without_relief_on_the_bed(model, prestress)
    design = model.reactions(design_weights(factors), prestress)[0]
    twist = np.abs(support_torques(model))
    bearings = LaunchingBearings(
        model, factors, reactions=design, torques=twist, prestress=prestress
    )
    push, hold = driving_forces(model)
    result = LaunchEnvelope(
        load_factor=factor,
        s=s,
        **{name: Extreme(factor * e.value[::-1], e.stage[::-1]) for name, e in extremes.items()},
        support_x=model.support_x,
        temporary=np.isin(model.support_x, launch.temporary_supports) | (model.support_x < 0),
        R_design=design.max(axis=0),
        R_bearings=bearings.load().max(axis=0),
        twist_max=factor * twist.max(axis=0),
        H_max=factor * (launch.friction + abs(launch.slope)) * high.max(axis=0),
        position=stages.position,
        landed=stages.landed,
        cast=stages.cast,
        tip_deflection=factor * np.where(np.abs(solution.tip) < 1e-10, 0, solution.tip),
        reactions=factor * solution.reactions,
        reactions_max=factor * high,
        reactions_min=factor * low,
        support_moments=np.round(factor * model.support_moments, 6),
        gaps=factor * solution.gaps * (layouts.active & ~model.contact),
        stage_M_max=factor * peaks["M_max"],
        stage_M_min=np.minimum(factor * peaks["M_min"], deck_moments.min(axis=1)),
        jacking_force=factor * push,
        holding_force=factor * hold,
        moments=partial(_stage_moments, model, s),
        checks=(overturning(model, factors), *equipment_checks(model, bearings)),
        residuals=tuple(_residuals(model)),
        warnings=(),
        unchecked=tuple(_unchecked(model, twist, eurocode)),
    )
    return replace(result, warnings=tuple(_warnings(launch, result, deck_moments)))


def _stage_moments(model: LaunchModel, s: Array, stages: np.ndarray) -> Array:
    x, layouts = model.deck.length - s[::-1], model.layouts[stages]
    M = internal_forces(model.beam, layouts, model.solution.reactions[stages], x)[0]
    return model.launch.load_factor * (M * (x >= layouts.start[:, None]))[:, ::-1]


def _residuals(model: LaunchModel) -> Iterator[Residual]:
    solution = model.solution
    error = equilibrium_error(model.beam, model.layouts, solution.reactions)
    yield Residual("Launch", "equilibrium of every stage", error, 1e-6)
    if model.engine == "numpy":  # In a frame model the supports are held, so this could not fail.
        slip = np.abs(solution.gaps * model.contact).max() / max(np.abs(solution.tip).max(), 1e-3)
        yield Residual("Launch", "no deflection at a support in contact", float(slip), 1e-3)


def _positions_left_out(model: LaunchModel) -> Iterator[str]:
    first, last = travel(model.deck, model.launch)
    if model.launch.yard is None:
        yield f"With no launch.yard, positions before {first:g} m are not analysed."
    elif first > earliest(model.deck, model.launch) + NEAR:
        yield f"launch.start leaves out the positions before {first:g} m."
    if last < model.deck.length - NEAR:
        yield f"launch.end leaves out the positions past {last:g} m."


def _jack_on_default_friction(model: LaunchModel, friction: float) -> Iterator[Unchecked]:
    launch = model.launch
    if not launch.jack_capacity or "friction" in launch.model_fields_set:
        return
    push = driving_forces(model, friction=friction)[0].max()
    if push > launch.jack_capacity:
        yield Unchecked(
            part="deck",
            limit_state="jacking against the recommended friction",
            reason=f"The jack is checked with the default friction, {launch.friction:g}. With the "
            f"{friction:g} of eurocode.launch_friction (EN 1991-1-6, A2.5) it needs "
            f"{push:.0f} kN, more than it can give. Give launch.friction.",
        )


def _uneven_soffit(deck: Deck) -> Iterator[Unchecked]:
    """The top of a deck is flush, so a change of its depth is a step in its soffit."""
    depths = [depth for piece in deck.pieces if (depth := piece.section.properties.depth)]
    if depths and np.ptp(depths) > _LEVEL_SOFFIT + NEAR:
        yield Unchecked(
            part="deck",
            limit_state="uneven soffit in the launch",
            reason=f"The deck is {min(depths):g} to {max(depths):g} m deep, but is launched as if "
            "its soffit were flat. The forces hold only if packing keeps it level over the "
            "bearings, and the launching tendons are placed from each section's own soffit.",
        )


def assumed_strength(launch: Launch) -> Iterator[Unchecked]:
    if launch.strength is None:
        yield Unchecked(
            part="deck",
            limit_state="young concrete in the launch",
            reason="The launch has the strength of 28 days, but segments usually move sooner. "
            "Give launch.fck, as the full strength if they have reached it.",
        )


def _unchecked(model: LaunchModel, twist: Array, eurocode: Eurocode) -> Iterator[Unchecked]:
    if reason := " ".join(_positions_left_out(model)):
        yield Unchecked(part="deck", limit_state="other positions of the launch", reason=reason)
    if absent := [key for key in _USUAL_ACTIONS if key not in model.launch.model_fields_set]:
        yield Unchecked(
            part="deck",
            limit_state="other actions in the launch",
            reason=f"The launch has no {', '.join(absent)}, which EN 1991-1-6 asks for. Give each, "
            "as zero if it cannot occur.",
        )
    yield from _jack_on_default_friction(model, eurocode.launch_friction)
    yield from _uneven_soffit(model.deck)
    yield from assumed_strength(model.launch)
    if twist.any() and model.deck.bearing_spacing is None:
        yield Unchecked(
            part="deck",
            limit_state="launching bearings under the weight's torque",
            reason=f"The weight lies off the axis, and twists a support by up to {twist.max():.0f} "
            "kNm. Give deck.bearing_spacing to share that between its two bearings.",
        )


def _warnings(launch: Launch, result: LaunchEnvelope, deck_moments: Array) -> Iterator[str]:
    if launch.yard is None:
        yield (
            "Launch: no casting yard is modelled. The deck ends in a pin at the first abutment, "
            f"and positions before {result.position[0]:g} m are not analysed."
        )
    elif launch.yard.supports is not None and "support_spacing" in launch.yard.model_fields_set:
        yield "Launch: yard.support_spacing has no effect beside yard.supports. Remove one."
    if launch.step > launch.station_spacing + NEAR:
        yield (
            f"Launch: the step of {launch.step:g} m is coarser than the station spacing of "
            f"{launch.station_spacing:g} m, so sections pass the supports between stages and the "
            "envelope misses hogging peaks. Use a step equal to the spacing."
        )
    else:
        hogging = result.M_min.value
        s = result.position[:, None] - result.support_x
        beside = np.clip(np.searchsorted(result.s, s), 1, len(result.s) - 1)
        missed = np.minimum(hogging[beside - 1], hogging[beside]) - deck_moments
        if (worst := missed[deck_moments < -1e-3].max(initial=0)) > 0.01 * np.abs(hogging).max():
            yield (
                "Launch: supports lie between the stations, and the envelope misses hogging peaks "
                f"by up to {worst:.0f} kNm. The stage table has the moments over the supports. "
                "Use a finer station_spacing, or one that divides the spans and the start."
            )
    yield from _support_warnings(result)


def _support_warnings(result: LaunchEnvelope) -> Iterator[str]:
    """What holds the deck down or back, and what it clears. The values are characteristic."""
    factor = result.load_factor
    positions = result.position.round(2)
    for j, x in enumerate(result.support_x.round(2)):
        R, gap = result.reactions_min[:, j] / factor, result.gaps[:, j] / factor
        if R.min() < -1e-6 * result.reactions.max() / factor:
            yield (
                f"Launch: the support at x = {x:g} m pulls the deck down with up to {-R.min():.0f} "
                f"kN (position {positions[R.argmin()]:g} m). Unless it is tied, set "
                "lift_off = true."
            )
        if gap.max() > 1e-6 and x >= 0:
            yield (
                f"Launch: the support at x = {x:g} m is cleared by up to {1000 * gap.max():.1f} mm "
                f"(position {positions[gap.argmax()]:g} m) and then carries nothing."
            )
    if result.holding_force.any():
        yield (
            "Launch: it runs downhill. Without friction, up to "
            f"{result.holding_force.max() / factor:.0f} kN must be held back."
        )
