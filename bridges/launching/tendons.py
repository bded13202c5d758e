"""Straight launching tendons: how many are needed, and the stresses that they leave."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

import numpy as np

from models.beams.beam import NEAR, internal_forces
from models.checks import Check, opposed, worst_check
from models.deck import Deck, grid
from models.directions import Engine
from models.errors import AnalysisError, InputError
from models.eurocode import Eurocode
from models.plotting import axes, plot_faces
from models.progress import Progress
from models.quantities import GREATEST_LOAD
from models.sections.elastic import ElasticSection
from models.tables import Array, Table, data_frame, from_rows, plain

from ..prestress.groups import Group
from ..prestress.inputs import Tendon
from .inputs import Launch, LaunchPrestress
from .model import Case, LaunchModel

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

FACES = ("top", "bottom")
_MARGIN = 1e-4  # MPa: keeps round-off from failing tendons that were just sized.


@dataclass(frozen=True, eq=False)
class LaunchTendons:
    """Characteristic stresses in MPa, compression positive. Forces are in kN."""

    settings: LaunchPrestress
    zones: Table
    stresses: Table
    """The least and the greatest at each face, by section."""
    stages: Table
    """The same, by stage."""
    secondary: Case
    """The reactions that the final prestress causes at each stage."""
    groups: tuple[Group, ...]
    checks: tuple[Check, ...]

    def to_frame(self) -> "pd.DataFrame":
        return data_frame(self.stresses)

    def to_dict(self) -> dict[str, Any]:
        forces = {key: getattr(self.settings, key) for key in ("initial_force", "final_force")}
        return plain(forces | {key: getattr(self, key) for key in ("zones", "stresses", "stages")})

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
        found = milp(
            cost, constraints=LinearConstraint(relief[rows], tension[rows]), integrality=whole
        )
        if found.x is None:
            raise AnalysisError(
                "Launch prestress: no numbers of tendons keep both faces within the limit. Move "
                "the tendons towards the faces, or raise launch.prestress.tension_limit."
            )
        counts = np.round(found.x) if whole else found.x
    return counts


class _Fibres:
    """Stresses by face, stage and station: from the loads, and from one tendon of each group.

    The groups are the top and the bottom tendons of each zone in turn.
    """

    def __init__(self, model: LaunchModel, settings: LaunchPrestress) -> None:
        deck, length = model.deck, model.deck.length
        self.model, self.settings = model, settings
        self.ends = np.array([0, *(zone.end or length for zone in settings.zones)])
        self.beam = model.beam.cut(length - self.ends)
        edges = self.beam.x[(self.beam.x > NEAR) & (self.beam.x < length - NEAR)]
        x = (
            length
            - grid(0, model.stages.cast[-1], model.launch.station_spacing, length - edges)[::-1]
        )
        # Each change of section or of tendons is looked at from both sides.
        self.x = np.sort(
            np.append(x, x[np.abs(x[:, None] - edges).min(axis=1, initial=1) < 10 * NEAR])
        )
        inside = self.x + np.where(np.append(np.diff(self.x) == 0, True), -100 * NEAR, 100 * NEAR)
        self.piece = self.beam.piece(inside)
        sections = [deck.pieces[i].section for i in deck.beam().piece(self.beam.middles)]
        self.gross = ElasticSection.of(sections)
        self.zone = np.searchsorted(self.ends, length - self.beam.middles) - 1
        self.member = np.repeat(self.zone == np.arange(len(settings.zones))[:, None], 2, axis=0)
        self.levels = np.tile([settings.top, settings.bottom], len(settings.zones))[:, None]

        self.M = np.full((2, len(model.layouts), len(self.x)), -np.inf)
        for rows, cast, forces in model.forces(self.x):
            self.M[:, rows, cast] = forces["M_min"], forces["M_max"]
        self.exists = np.isfinite(self.M[0]) & (inside > model.layouts.start[:, None])
        self.M = np.where(self.exists, self.M, 0) * np.array([-1, 1])[:, None, None]
        primary = settings.final_force * (self.levels - self.gross.centroid) * self.member
        self.cases = [
            model.linear_case(replace(self.beam, q=0 * self.beam.q, curvature=M / self.beam.EI))
            for M in primary
        ]
        self.secondary = np.array(
            [internal_forces(c.beam, model.layouts, c.reactions, self.x)[0] for c in self.cases]
        )

    def transformed(self, counts: Array) -> ElasticSection:
        areas = counts[:, None] * self.settings.area * self.member
        return self.gross.with_steel(areas, self.levels, self.settings.strand.E)

    def stresses(self, section: ElasticSection, secondary: bool) -> tuple[Array, Array, Array]:
        """The least and the greatest from the loads; and, along a last axis, of one tendon."""
        section = section[self.piece]
        P = self.settings.final_force * self.member[:, self.piece]
        M = (P * (self.levels - section.centroid))[:, None] + self.secondary * secondary
        unit = np.array([section.stress(P[:, None], M, z) for z in section.faces])
        loads = np.array([section.stress(0, self.M, z) for z in section.faces])
        return loads.min(axis=1), loads.max(axis=1), np.moveaxis(unit, 1, -1)

    def needed(self, section: ElasticSection, secondary: bool, whole: bool) -> Array:
        low, _, unit = self.stresses(section, secondary)
        tension = _MARGIN - low[:, self.exists].ravel() - self.settings.tension_limit
        cost = np.repeat(np.diff(self.ends), 2)
        return least_tendons(
            tension, unit[:, self.exists].reshape(-1, len(cost)), cost, whole=whole
        )


def _counts(fibres: _Fibres) -> Array:
    given = [count for zone in fibres.settings.zones for count in (zone.top, zone.bottom)]
    if None not in given:
        return np.array(given, dtype=float)
    counts = fibres.needed(fibres.gross, secondary=True, whole=True)
    for _ in range(10):  # The tendons change the section that they were sized for.
        low, _, unit = fibres.stresses(section := fibres.transformed(counts), secondary=True)
        if (low + unit @ counts)[
            :, fibres.exists
        ].min() >= -fibres.settings.tension_limit + _MARGIN / 2:
            break
        counts = fibres.needed(section, secondary=True, whole=True)
    return counts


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
    fibres = _Fibres(model, settings)
    counts, exists = _counts(fibres), fibres.exists
    low, high, unit = fibres.stresses(fibres.transformed(counts), secondary=True)
    prestress = unit @ counts
    least = np.where(exists, low + prestress, np.inf)
    most = np.where(exists, high + np.maximum(prestress, prestress / (1 - settings.loss)), -np.inf)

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
    return LaunchTendons(
        settings=settings,
        zones=_zone_table(fibres, counts),
        stresses={"s": model.deck.length - fibres.x[cast]} | extremes(0, cast),
        stages={"position": model.stages.position} | extremes(1, slice(None)),
        secondary=secondary,
        groups=tuple(_groups(fibres, counts)),
        checks=tuple(_checks(fibres, eurocode, low, prestress, most)),
    )


def _names(settings: LaunchPrestress) -> list[str]:
    return [zone.name or str(number) for number, zone in enumerate(settings.zones, 1)]


def _zone_table(fibres: _Fibres, counts: Array) -> Table:
    settings, rows = fibres.settings, []
    simple = fibres.needed(fibres.gross, secondary=False, whole=False) * settings.final_force
    sections = fibres.transformed(counts)
    for i, (name, (start, end)) in enumerate(
        zip(_names(settings), pairwise(fibres.ends), strict=True)
    ):
        M = fibres.M[:, :, fibres.zone[fibres.piece] == i]
        own = np.flatnonzero(fibres.zone == i)
        piece = own[sections.A[own].argmin()]
        row = {"name": name, "start": start, "end": end}
        row |= {"M_max": M.max(initial=0), "M_min": M.min(initial=0)}
        for j, face in enumerate(FACES, 2 * i):
            row |= {f"P_{face}_primary": simple[j], face: int(counts[j])}
            row[f"P_{face}"] = counts[j] * settings.final_force
        rows.append(row | {key: getattr(sections, key)[piece] for key in ("A", "centroid", "I")})
    return from_rows(rows)


def _groups(fibres: _Fibres, counts: Array) -> Iterator[Group]:
    settings, length = fibres.settings, fibres.model.deck.length
    zones = zip(_names(settings), pairwise(length - fibres.ends), strict=True)
    for count, ((name, (end, start)), face) in zip(counts, product(zones, FACES), strict=True):
        if count * settings.final_force > GREATEST_LOAD:
            raise AnalysisError(
                f"Launch prestress: zone {name} has {count:g} {face} tendons, with "
                f"{count * settings.final_force:.0f} kN, which no deck can take. Check the loads "
                "of the launch, and the area of one tendon."
            )
        if count:
            z = getattr(settings, face)
            tendon = Tendon(
                name=f"launch {name} {face}",
                strand=settings.strand,
                count=int(count),
                area=settings.area,
                force=count * settings.final_force,
                profile=(((max(start, 0), z), (end, z)),),
            )
            yield Group.constant(
                tendon, count * settings.initial_force, count * settings.final_force
            )


def _checks(
    fibres: _Fibres, eurocode: Eurocode, loads: Array, prestress: Array, most: Array
) -> Iterator[Check]:
    settings, model = fibres.settings, fibres.model
    limit = eurocode.k1 * np.minimum(settings.fck or np.inf, fibres.gross.fck[fibres.piece])

    def case(face: int, stage: int, station: int) -> str:
        s, position = model.deck.length - fibres.x[station], model.stages.position[stage]
        return f"characteristic, {FACES[face]} at s = {s:g} m, position {position:g} m"

    pairs: dict[tuple[str, str], tuple[Array, Array]] = {
        ("launch tension", "EN 1992-2 113.3.2"): opposed(loads, prestress, settings.tension_limit),
        ("launch compression", "EN 1992-1-1 5.10.2.2"): (most, limit),
    }
    for (i, name), ((check, clause), (demand, capacity)) in product(
        enumerate(_names(settings)), pairs.items()
    ):
        if (own := fibres.exists & (fibres.zone[fibres.piece] == i)).any():
            yield worst_check(
                demand,
                capacity,
                case,
                where=own,
                part=f"launch zone {name}",
                check=check,
                clause=clause,
                unit="MPa",
            )
