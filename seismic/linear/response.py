"""Modal response spectrum analysis, EN 1998-2:2005, 4.2.1."""

from functools import lru_cache

import numpy as np

from loads.spectrum import LONGEST_PERIOD
from models.core.checks import Residual
from models.core.directions import DIRECTIONS, axis_of
from models.core.tables import Mask
from models.core.units import GRAVITY
from models.opensees.linear import FrameState, load_states

from .abutment_movement import abutment_checks
from .accelerations import added_damping, growth_warnings, part_accelerations
from .backfill import under_shaken_fill
from .clear_of_fill import Sway, sways_off_fill
from .combination import RIGID_PERIOD, rigid_share, with_rigid_modes
from .ductility import behaviour_checks, reinforced_piers
from .excitation import Excitation
from .model import SeismicModel
from .modes import COMPONENTS, MASS_SHARE, Modes
from .permanent import permanent_quantities
from .quantities import Peaks, is_movement, quantities_of
from .spectrum_result import SpectrumResponse


def _main_period(model: SeismicModel, axis: int) -> float:
    """In s, of the mode with the most mass along an axis."""
    return float(model.modes.period[model.modes.effective_mass[:, axis].argmax()])


def _peaks(
    model: SeismicModel, axis: int, direction: str, excited: Mask, unit: Peaks, *, elastic: bool
) -> Peaks:
    """Under the earthquake along one axis. `unit` is by excited mode, and then by rest."""
    modes = model.modes
    T, gamma = modes.period[excited], modes.participation[excited, axis]
    # A mode has the damping and the rigid share of the parts that it moves.
    weights, main_periods = modes.part_energies(axis)[:, excited], modes.main_periods(axis)
    for_modes = (weights * part_accelerations(model, direction, T, elastic=elastic)).sum(axis=1)
    alpha = (weights * [rigid_share(T, main) for main in main_periods]).sum(axis=0)
    added = (weights * added_damping(model, direction, T)).sum(axis=0)
    # What the modes leave of a unit acceleration acts as one more, rigid, mode. It may be left out
    # if they move enough of the mass (EN 1998-2, 4.2.1.2), unless a main one is rigid itself.
    last, stiffest = float(modes.period[-1]), float(main_periods.min())
    counts = modes.least_share(axis) < MASS_SHARE or rigid_share(stiffest, stiffest) > 0
    for_rest = part_accelerations(model, direction, np.linspace(0, last, 20), elastic=elastic)
    acting = np.flatnonzero(gamma)  # The others are excited only along another axis.
    periods, rows = np.append(T[acting], min(last, RIGID_PERIOD)), [*acting, len(T) + axis]
    alpha = np.append(np.minimum(alpha[acting], 1.0), 1.0)
    added = np.append(added[acting], 0.0)
    peaks = {}
    for key, values in unit.items():
        kind = int(is_movement(key))
        factors = np.append((gamma * for_modes[kind])[acting], counts * for_rest[kind].max())
        modal = (values[rows].T * factors).T
        peaks[key] = with_rigid_modes(modal, periods, alpha, model.seismic.damping, added=added)
    return peaks


def _excited(modes: Modes, count: int) -> Mask:
    """The modes that move any mass along the first `count` of X, Y and Z."""
    excited: Mask = (modes.participation[:, :count] ** 2).max(axis=1) > 1e-14 * modes.total_mass
    return excited


@lru_cache(maxsize=1)  # The design and the elastic spectrum ask in turn for those of one model.
def _modal_states(modes: Modes, count: int) -> list[FrameState]:
    """Under the inertia of each excited mode, and then of what they leave along each axis."""
    excited = _excited(modes, count)
    gamma, shapes = modes.participation[excited], modes.shapes[excited]
    rest = [np.eye(6)[axis] - np.tensordot(gamma[:, axis], shapes, axes=1) for axis in range(count)]
    return load_states(modes.frame, [modes.frame.masses * shape for shape in (*shapes, *rest)])


def _add_sway(sway: Sway, *, peaks: dict[str, Peaks], elastic: bool, piles: bool) -> None:
    """Raise the peaks to those of a sway, but for the movement into a fill that it leaves."""
    model, count = sway.model, len(DIRECTIONS)
    unit = quantities_of(model.frame, _modal_states(model.modes, count), piles=piles)
    excited = _excited(model.modes, count)
    kept = [f"fill_d{support}" for support in sway.left]
    for direction in sway.directions:
        swayed = _peaks(model, axis_of(direction), direction, excited, unit, elastic=elastic)
        peaks[direction] = {
            key: peak if key in kept else np.maximum(peak, swayed[key])
            for key, peak in peaks[direction].items()
        }


def _add_earth_pressure(model: SeismicModel, *, peaks: dict[str, Peaks], piles: bool) -> None:
    """The seismic one, which acts in phase with the peaks. EN 1998-2:2005, 6.7.3."""
    kh = model.seismic.ag * model.seismic.S / GRAVITY
    shaken = under_shaken_fill(model.bridge, model.frame_on_fill, kh=kh, piles=piles)
    for direction, added in zip(DIRECTIONS, shaken, strict=True):
        peaks[direction] = {key: peak + added[key] for key, peak in peaks[direction].items()}


def spectrum_response(
    model: SeismicModel, *, elastic: bool = False, bound: float = 1.0, piles: bool = True
) -> SpectrumResponse:
    """The peaks of the model. If `elastic`, forces too come from the elastic spectrum, and q has
    no part in any result. `bound` is the factor that the model's bearings already have. Without
    `piles` their forces are left out, which are most of the work of combining the modes."""
    frame, modes, seismic = model.frame, model.modes, model.seismic
    directions = COMPONENTS[: 2 + seismic.vertical]
    excited = _excited(modes, len(directions))
    T, shapes = modes.period[excited], modes.shapes[excited]
    gamma = modes.participation[excited, : len(directions)]
    states = _modal_states(modes, len(directions))
    unit = quantities_of(frame, states, piles=piles)
    peaks: dict[str, Peaks] = {
        direction: _peaks(model, axis, direction, excited, unit, elastic=elastic)
        for axis, direction in enumerate(directions)
    }

    # The static response to a mode's own inertia forces must be that mode again.
    echo = np.array([state.nodes for state in states[: len(T)]]).reshape(shapes.shape)
    misfit = ((2 * np.pi / T[:, None, None]) ** 2 * echo - shapes) ** 2 * frame.masses
    error = float(np.sqrt(misfit.sum(axis=(1, 2))) @ (gamma**2).sum(axis=1) / modes.total_mass)
    residual = Residual("Response spectrum", "K·φ = ω²·M·φ, weighted by mass", error, 1e-3)
    warnings = [
        f"The period of {T[0]:.2f} s is beyond the {LONGEST_PERIOD:g} s to which EN 1998-1 defines "
        "the spectrum. Its last branch is continued."
    ] if T.size and T[0] > LONGEST_PERIOD else []  # fmt: skip
    warnings += [] if elastic else growth_warnings(model)
    checks = () if elastic or reinforced_piers(model) else tuple(behaviour_checks(model))
    gravity, *others = permanent_quantities(model, piles=piles)
    for sway in sways_off_fill(model):
        _add_sway(sway, peaks=peaks, elastic=elastic, piles=piles)
    if model.bridge.filled_ends:
        _add_earth_pressure(model, peaks=peaks, piles=piles)
        if not elastic:
            checks += tuple(abutment_checks(model.bridge, peaks, importance=seismic.importance))
    excitation = Excitation(
        seismic=seismic,
        modes=len(modes.period),
        periods={direction: _main_period(model, axis) for axis, direction in enumerate(directions)},
        isolation=dict(model.isolation),
        bound=bound,
        angle=model.angle,
        is_oblique=model.is_oblique,
    )
    return SpectrumResponse(
        bridge=model.bridge,
        x=frame.x,
        peaks=peaks,
        gravity=gravity,
        residuals=(residual,),
        warnings=tuple(warnings),
        checks=checks,
        excitation=excitation,
        other_gravities=tuple(others),
    )
