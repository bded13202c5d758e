"""Straight launching tendons: how many are needed, and the stresses that they leave."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

import numpy as np

from models.codes.creep import young_concrete
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.directions import Engine
from models.core.errors import AnalysisError, InputError
from models.core.notebook import NotebookDisplay
from models.core.plotting import axes, plot_faces
from models.core.progress import Progress
from models.core.quantities import GREATEST_LOAD
from models.core.tables import Array, Table, data_frame, from_rows, to_json_types
from models.sections.elastic import ElasticSection
from models.structure.deck import Deck

from ..prestress.groups import TendonForces
from ..prestress.inputs import Tendon
from .analysis import assumed_strength
from .fibres import Fibres
from .inputs import Launch, LaunchPrestress
from .model import Case, LaunchModel
from .stresses import FACES, Bounds, LaunchStresses, bounded, force_bounds

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MARGIN = 1e-4  # MPa: keeps round-off from failing tendons that were just sized.
_MOST_SIZINGS = 11
_UNSETTLED = (
    "Launch prestress: the sizing did not settle, because the tendons change the section that they "
    "are sized for. Give the numbers of tendons in launch.prestress.zones."
)


@dataclass(frozen=True, eq=False)
class LaunchTendons(NotebookDisplay):
    """Characteristic stresses in MPa, compression positive, with the worse bound of the prestress.
    Forces are mean ones, in kN."""

    settings: LaunchPrestress
    initial_force: float
    """Of one tendon, just after anchoring."""
    final_force: float
    """Of one tendon, after its losses."""
    zones: Table
    stresses: Table
    """The least and the greatest at each face, by section."""
    stages: Table
    """The same, by stage."""
    governing: Callable[[], Table]
    """Gives the same by zone and face, with the section and the position of each."""
    secondary: Case
    """The reactions that the final prestress causes at each stage."""
    groups: tuple[TendonForces, ...]
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    unchecked: tuple[Unchecked, ...]

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.stresses)

    def to_dict(self) -> dict[str, Any]:
        keys = ("initial_force", "final_force", "zones", "stresses", "stages")
        return to_json_types({key: getattr(self, key) for key in keys})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        ax = axes(ax)
        plot_faces(ax, self.stresses["s"], self.stresses)
        ax.axhline(-self.settings.tension_limit, color="black", linewidth=0.8)
        ax.set(xlabel="s, behind the nose joint [m]")
        return ax


def least_tendons(tension: Array, relief: Array, cost: Array, *, whole: bool) -> Array:
    """The cheapest numbers n ≥ 0 with relief·n ≥ tension in every row.

    Few rows govern, so they are added as they are found to be violated.
    """
    from scipy.optimize import LinearConstraint, milp

    counts, rows = np.zeros(len(cost)), np.zeros(0, dtype=int)
    while (short := tension - relief @ counts).max() > 1e-6:
        worst = [
            part[short[part].argmax()]
            for part in np.array_split(np.arange(len(short)), min(len(short), 200))
        ]
        if np.isin(short.argmax(), rows):
            break
        rows = np.union1d(rows, worst)
        optimum = milp(
            cost, constraints=LinearConstraint(relief[rows], tension[rows]), integrality=whole
        )
        if optimum.x is None:
            raise AnalysisError(
                "Launch prestress: no numbers of tendons keep both faces within the limit. Move "
                "the tendons towards the faces, or raise launch.prestress.tension_limit."
            )
        counts = np.round(optimum.x) if whole else optimum.x
    return counts


def _needed(
    fibres: Fibres, section: ElasticSection, bounds: Bounds, *, secondary: bool, whole: bool
) -> Array:
    """The least steel that keeps the tension within its limit at each bound of its force."""
    low, _, unit = fibres.stresses(section, secondary)
    tension = _MARGIN - low[:, fibres.exists].ravel() - fibres.settings.tension_limit
    # Where the loads alone pass the limit, the least force governs. Elsewhere the greatest does,
    # since the tendons at one face may stretch the other.
    tension = tension / np.where(tension > 0, bounds[0], bounds[1])
    cost = np.repeat(np.diff(fibres.ends), 2)
    return least_tendons(tension, unit[:, fibres.exists].reshape(-1, len(cost)), cost, whole=whole)


def _counts(fibres: Fibres, bounds: Bounds) -> tuple[Array, bool]:
    """The numbers of tendons, given or sized; and whether the sizing came to an end."""
    given = [count for zone in fibres.settings.zones for count in (zone.top, zone.bottom)]
    if None not in given:
        return np.array(given, dtype=float), True
    section = fibres.gross
    for _ in range(_MOST_SIZINGS):  # The tendons change the section that they were sized for.
        counts = _needed(fibres, section, bounds, secondary=True, whole=True)
        section = fibres.transformed(counts)
        low, _, unit = fibres.stresses(section, secondary=True)
        least = (low + bounded(unit @ counts, bounds)[0])[:, fibres.exists].min()
        if least >= -fibres.settings.tension_limit + _MARGIN / 2:
            return counts, True
    return counts, False


def launch_tendons(
    deck: Deck,
    launch: Launch,
    *,
    eurocode: Eurocode | None = None,
    engine: Engine = "numpy",
    progress: Progress | None = None,
) -> LaunchTendons:
    """Size or check the tendons of `launch.prestress`, at every stage and section."""
    model = LaunchModel(deck, launch, engine, progress)
    return tendons_of(model, eurocode or Eurocode())


def tendons_of(model: LaunchModel, eurocode: Eurocode) -> LaunchTendons:
    settings = model.launch.prestress
    if settings is None:
        raise InputError("launch.prestress is missing. Describe the launching tendons.")
    fibres = Fibres(model, settings, eurocode)
    counts, settled = _counts(fibres, force_bounds(settings, eurocode))
    found, exists = LaunchStresses(fibres, eurocode, counts), fibres.exists
    least, most = found.extreme(-1), found.extreme(1)

    def extremes(axis: int, keep: Any) -> Table:
        table = {
            f"{face}_min": v.min(axis=axis)[keep] for face, v in zip(FACES, least, strict=True)
        }
        return table | {
            f"{face}_max": v.max(axis=axis)[keep] for face, v in zip(FACES, most, strict=True)
        }

    cast = np.flatnonzero(exists.any(axis=0))[::-1]
    reactions = np.tensordot(counts, [case.reactions for case in fibres.cases], axes=1)
    secondary = Case(fibres.cases[0].beam, reactions)
    stresses = {"s": model.deck.length - fibres.x[cast]} | extremes(0, cast)
    return LaunchTendons(
        settings=settings,
        initial_force=fibres.initial_force,
        final_force=fibres.final_force,
        zones=_zone_table(fibres, counts),
        stresses=stresses,
        stages={"position": model.stages.position} | extremes(1, slice(None)),
        governing=partial(found.governing, _names(settings)),
        secondary=secondary,
        groups=tuple(_groups(fibres, counts)),
        checks=tuple(found.checks(_names(settings))),
        warnings=() if settled else (_UNSETTLED,),
        unchecked=(*_cracks(model, settings, stresses), *assumed_strength(model.launch)),
    )


def _cracks(model: LaunchModel, settings: LaunchPrestress, stresses: Table) -> Iterator[Unchecked]:
    """The stresses are those of uncracked sections, and hold only up to the fctm of the launch."""
    tension = -np.minimum(stresses["top_min"], stresses["bottom_min"])
    deck, fck = model.deck, model.launch.strength
    strengths = [young_concrete(piece.section.concrete, fck).fctm for piece in deck.pieces]
    fctm = np.array(strengths)[deck.beam().piece(deck.length - np.asarray(stresses["s"]))]
    if tension[worst := (tension - fctm).argmax()] > fctm[worst]:
        yield Unchecked(
            part="deck",
            limit_state="cracks in the launch",
            reason=f"The launch stretches the concrete by {tension[worst]:.1f} MPa, and its fctm "
            f"is then {fctm[worst]:.1f} MPa. The cracks, and the stresses of the cracked sections, "
            "are not checked. Add tendons, or lower launch.prestress.tension_limit.",
        )


def _names(settings: LaunchPrestress) -> list[str]:
    return [zone.name or str(number) for number, zone in enumerate(settings.zones, 1)]


def _zone_table(fibres: Fibres, counts: Array) -> Table:
    settings, rows = fibres.settings, []
    must_act = _needed(fibres, fibres.gross, (1.0, 1.0), secondary=False, whole=False)
    simple = must_act * fibres.final_force
    sections = fibres.transformed(counts)
    for i, (name, (start, end)) in enumerate(
        zip(_names(settings), pairwise(fibres.ends), strict=True)
    ):
        M = fibres.M[:, :, fibres.zone[fibres.piece] == i]
        in_zone = np.flatnonzero(fibres.zone == i)
        piece = in_zone[sections.A[in_zone].argmin()]
        row = {"name": name, "start": start, "end": end}
        row |= {"M_max": M.max(initial=0), "M_min": M.min(initial=0)}
        for j, face in enumerate(FACES, 2 * i):
            row |= {f"P_{face}_primary": simple[j], face: int(counts[j])}
            row[f"P_{face}"] = counts[j] * fibres.final_force
        rows.append(row | {key: getattr(sections, key)[piece] for key in ("A", "centroid", "I")})
    return from_rows(rows)


def _groups(fibres: Fibres, counts: Array) -> Iterator[TendonForces]:
    settings, length = fibres.settings, fibres.model.deck.length
    zones = zip(_names(settings), pairwise(length - fibres.ends), strict=True)
    for count, ((name, (end, start)), face) in zip(counts, product(zones, FACES), strict=True):
        if count * fibres.final_force > GREATEST_LOAD:
            raise AnalysisError(
                f"Launch prestress: zone {name} has {count:g} {face} tendons, with "
                f"{count * fibres.final_force:.0f} kN, which no deck can take. Check the loads "
                "of the launch, and the area of one tendon."
            )
        if count:
            z = getattr(settings, face)
            tendon = Tendon(
                name=f"launch {name} {face}",
                strand=settings.strand,
                count=int(count),
                area=settings.area,
                force=count * fibres.final_force,
                profile=(((max(start, 0), z), (end, z)),),
            )
            yield TendonForces.constant(
                tendon, count * fibres.initial_force, count * fibres.final_force
            )
