"""Making a bridge linear: the behaviour factor, soil that softens, and isolators."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.directions import DIRECTIONS, Direction, Engine, axis_of
from models.core.errors import AnalysisError
from models.core.tables import Array
from models.geotechnics.piles import PileGroup, Piles, pile_group
from models.geotechnics.py_curves import softened, softened_at
from models.opensees.links import ROTATIONS
from models.structure.bridge import Bridge
from models.structure.supports import Support

from ..settings import Seismic, has_hinge
from .behaviour import with_chosen_q
from .model import SeismicModel
from .parts import moving_parts
from .response import spectrum_response
from .spectrum_result import SpectrumResponse

_MOST_TRIALS = 100
_MOST_DAMPING = 0.4
_SETTLED = 2e-3  # The change of the displacements between two trials.
_SETTLED_ISOLATION = 0.01  # The same, of the period and the damping of the isolators.
_REPEATED = 1e-4  # The difference within which a trial is an earlier one again.


class _Trial(NamedTuple):
    model: SeismicModel
    displacements: Array
    """(2,): of the deck in m, along and across."""
    isolation: Array
    """The period in s and the damping that follow from them, by direction and part; or empty."""

    def repeats(self, earlier: "_Trial", *, displacements: float, isolation: float) -> bool:
        """Within these fractions. Past TD the displacement does not grow with the period, so it can
        repeat while the secant is still far from settled."""
        same_displacements = np.allclose(
            earlier.displacements, self.displacements, rtol=displacements, atol=0
        )
        return same_displacements and np.allclose(earlier.isolation, self.isolation, rtol=isolation)


def seismic_model(
    bridge: Bridge, seismic: Seismic, engine: Engine = "numpy", eurocode: Eurocode | None = None
) -> SeismicModel:
    """With its behaviour factor chosen, and its isolators and soil made linear."""
    model = SeismicModel(bridge, seismic, engine, eurocode)
    if any(row.bearings.behaviour.follows_load for row in bridge.rows):
        loaded = model.bridge.under(model.gravity[0].R_rows)
        model = model.changed(bridge=loaded, linear=loaded)
    return _linear(with_chosen_q(model))


def with_bearings_scaled(model: SeismicModel, factor: float) -> SeismicModel:
    """With all bearings at one bound of their properties. EN 1998-2:2005, 7.5.2.4."""
    bridge = model.bridge.with_bearings([row.bearings.scaled(factor) for row in model.bridge.rows])
    return _linear(model.changed(bridge=bridge, linear=bridge, isolation={}))


def with_action_scaled(model: SeismicModel, factor: float) -> SeismicModel:
    seismic = model.seismic.replace(agR=factor * model.seismic.agR)
    return _linear(model.changed(seismic=seismic))


def at_other_angles(model: SeismicModel) -> list[SeismicModel]:
    """As `SeismicModel.at_other_angles`, each with the damping that its isolators have there."""
    return [_linear(each) if each.isolation else each for each in model.at_other_angles()]


def _linear(model: SeismicModel) -> SeismicModel:
    """Repeat the spectrum analysis until the secants are those of its own displacements."""
    supports = model.bridge.lines
    soft = [bool(each.piles and each.piles is not each.linear_piles) for each in supports]
    isolated = any(row.bearings.behaviour.is_hysteretic for row in model.bridge.rows)
    if not any(soft) and not isolated:
        return model
    trials: list[_Trial] = []
    for _ in range(_MOST_TRIALS):
        response = spectrum_response(model)
        isolation = {each: _isolation(model, response, each) for each in DIRECTIONS if isolated}
        moved = np.array([response.deck(direction)["d"].max() for direction in DIRECTIONS])
        pairs = [pair for of_parts in isolation.values() for pair in of_parts]
        trial = _Trial(model, displacements=moved, isolation=np.array(pairs))
        if trials and trial.repeats(
            trials[-1], displacements=_SETTLED, isolation=_SETTLED_ISOLATION
        ):
            return model
        trials.append(trial)
        if worst := _worst_of_cycle(trials):
            return worst
        ground = [
            _on_soft_soil(model, response, i, support) if soft[i] else support
            for i, support in enumerate(supports)
        ]
        bridge = model.bridge.replace(supports=ground)
        secants = [
            row.bearings.at_secant({each: _travel(response, i, each) for each in DIRECTIONS})
            for i, row in enumerate(bridge.rows)
        ]
        model = model.changed(bridge=bridge, linear=bridge.with_bearings(secants), unsettled=0.0)
        model.isolated_parts = {
            direction: [
                (period, damping)
                for period, (_, damping) in zip(
                    _main_periods(model, direction), before, strict=True
                )
            ]
            for direction, before in isolation.items()
        }
        model.isolation = {
            direction: max(of_parts, key=lambda pair: pair[1])
            for direction, of_parts in model.isolated_parts.items()
        }
    raise AnalysisError("The effective stiffness of the isolators or the soil did not settle.")


def _main_periods(model: SeismicModel, direction: Direction) -> list[float]:
    """In s, by part. The isolators damp the modes above 0.8 times this, so it must be the model's
    own: that of the trial before can be so much longer that the main mode loses its damping."""
    modes = model.modes
    periods = modes.main_periods(axis_of(direction))
    if len(periods) == 1:
        periods = modes.period[[modes.dominant(direction)[0]]]
    return list(periods.tolist())


def _worst_of_cycle(trials: Sequence[_Trial]) -> SeismicModel | None:
    """The model that moves most, if the trials have come back to an earlier one.

    The damping is that of the main mode. Where two modes take turns as that, no secant is exact.
    """
    repeated = [
        number
        for number, earlier in enumerate(trials[:-1])
        if trials[-1].repeats(earlier, displacements=_REPEATED, isolation=_SETTLED_ISOLATION)
    ]
    if not repeated:
        return None
    cycle = trials[repeated[-1] :]
    moved = np.array([trial.displacements for trial in cycle])
    fractions = moved / moved.max(axis=0)
    worst = cycle[int(fractions.sum(axis=1).argmax())]
    return worst.model.changed(unsettled=float(1 - fractions.min()))


def _travel(response: SpectrumResponse, row: int, direction: Direction) -> float:
    """In m, in one direction of the bearings, for which they are made linear: 7.5.2.3."""
    return float(response.in_own(direction, "travel")[row, axis_of(direction)].round(7))


def _isolation(
    model: SeismicModel, response: SpectrumResponse, direction: Direction
) -> list[tuple[float, float]]:
    """Of each part that moves by itself, the main period in s and its damping: the isolators' loops
    over the strain energy. EN 1998-2:2005, 7.5.4."""
    loops, work = _loops(model, response, direction), _work(model, response, direction)
    bridge, parts = model.bridge, moving_parts(model.bridge, direction)
    # The main mode lacks much of it if sway and turning have like periods, as on pendulums.
    least = _energy_of_main_mode(model, response, direction) if len(parts) == 1 else 0.0
    of_parts = []
    for part, period in zip(parts, _main_periods(model, direction), strict=True):
        rows = [i for i, row in enumerate(bridge.rows) if row.unit in part.units]
        energy = max(work[rows].sum(), least)
        damping = float(loops[rows].sum() / (2 * math.pi * energy)) if energy else 0.0
        of_parts.append((period, max(min(damping, _MOST_DAMPING), model.seismic.damping)))
    return of_parts


def _energy_of_main_mode(
    model: SeismicModel, response: SpectrumResponse, direction: Direction
) -> float:
    """M·ω²·d² in kNm."""
    mode, shape, mass = model.modes.dominant(direction)
    T, peak = float(model.modes.period[mode]), np.abs(shape[: len(response.x)]).max()
    return float(mass * (2 * math.pi / T * response.deck(direction)["d"].max() / peak) ** 2)


def _loops(model: SeismicModel, response: SpectrumResponse, direction: Direction) -> Array:
    """By row, the energy in kNm of one cycle under one component. Where both move a bearing in
    one of its directions, they share its loop as the squares of their travels."""
    loops, travels = np.zeros(len(model.bridge.rows)), response.peaks[direction]["travel"]
    for i, row in enumerate(model.bridge.rows):
        for own in DIRECTIONS if model.is_oblique else (direction,):
            if whole := _travel(response, i, own):
                share = (travels[i, axis_of(own)].round(7) / whole) ** 2
                loops[i] += share * row.bearings.loop_area(own, travel=whole)
    return loops


def _work(model: SeismicModel, response: SpectrumResponse, direction: Direction) -> Array:
    """By row, Keff·d² in kNm: the force of its bearings times the deck's displacement.

    Fixed bearings count only on a jointed deck, where no one mode can stand for a part's energy.
    """
    peaks, bridge = response.peaks[direction], model.linear
    stiffness = np.array([list(map(row.bearings.stiffness, DIRECTIONS)) for row in bridge.rows])
    fixed = np.isinf(stiffness)
    forces = np.where(fixed, 0.0, stiffness) * peaks["travel"][:, :2]
    if bridge.is_jointed:
        forces += fixed * model.q(direction) * peaks["rows"][:, :2]
    work = forces * peaks["row_d_bearings"][:, :2]
    return np.asarray(work.sum(axis=1) if model.is_oblique else work[:, axis_of(direction)])


def _to_elastic_or_yield(
    model: SeismicModel, response: SpectrumResponse, index: int, direction: Direction
) -> float:
    """The factor from the design forces of a support to the elastic ones, or to those that yield
    its pier if they are less."""
    pier, (dof, _) = model.bridge.lines[index].pier, ROTATIONS[direction]
    scale = max(model.seismic.behaviour_factors) if model.is_oblique else model.q(direction)
    if (
        pier
        and has_hinge(pier, direction)
        and (M := response.in_own(direction, f"shaft{index}")[:, 0, dof].max())
    ):
        return min(scale, model.hinge(index, direction, "positive").M_y / M)
    return scale


def _secant_piles(
    model: SeismicModel, response: SpectrumResponse, index: int, direction: Direction, piles: Piles
) -> tuple[Piles, PileGroup]:
    """The `piles` of a support, made linear under the earthquake in one of its directions.

    At an integral support the peaks at the base do not give their load: the deck's moment may
    oppose that of the shear, and the fill takes a part. So their own deflections are used.
    """
    support, axis = model.linear.lines[index], axis_of(direction)
    scale = _to_elastic_or_yield(model, response, index, direction)
    if (key := f"y_pile{index}") in response.peaks[direction] and (group := support.pile_group):
        y = scale * response.in_own(direction, key)[:, axis].max(axis=0)
        linear = softened_at(piles, support.head_depth, depth=group.lateral.depth, y=y)
        return linear, pile_group(linear, support.head_depth)
    dof, sign = ROTATIONS[direction]
    V, M = scale * response.in_own(direction, "bases")[index, [axis, dof]]
    load: Array = V * np.eye(6)[axis] + sign * (M + V * support.cap_thickness) * np.eye(6)[dof]
    return softened(piles, support.head_depth, load)


def _on_soft_soil(
    model: SeismicModel, response: SpectrumResponse, index: int, support: Support
) -> Support:
    """With the secants of the direction that softens the soil round its piles more."""
    if not (piles := support.piles):
        return support
    try:
        candidates = [_secant_piles(model, response, index, way, piles) for way in DIRECTIONS]
    except AnalysisError as error:
        raise AnalysisError(f"Support {support.name}: {error}") from None
    softest, _ = min(candidates, key=lambda pair: pair[1].springs[0])
    return support.replace(piles=softest)
