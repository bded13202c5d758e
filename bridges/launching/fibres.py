"""The stresses at the two faces of a deck during its launch."""

from dataclasses import replace

import numpy as np

from models.beams.beam import NEAR, internal_forces
from models.codes.eurocode import Eurocode
from models.core.tables import Array
from models.core.units import MPA
from models.core.working import step
from models.materials import Strand
from models.sections.elastic import ElasticSection
from models.structure.deck import grid

from .inputs import LaunchPrestress
from .model import LaunchModel


def tendon_forces(
    settings: LaunchPrestress, strand: Strand, eurocode: Eurocode
) -> tuple[float, float]:
    """The mean force of one tendon in kN: just after anchoring, and after its losses."""
    initial = MPA * eurocode.initial_limit(strand) * settings.area
    meaning = "force of one tendon after anchoring"
    initial = step(initial, "P_m0", meaning, "kN", clause="EN 1992-1-1 (5.43)")
    meaning = "force of one tendon after its losses"
    final = step(initial * (1 - settings.loss), "P_mt", meaning, "kN", clause="EN 1992-1-1 5.10.3")
    return initial, final


class Fibres:
    """Stresses by face, stage and station: from the loads, and from one tendon of each group.

    The groups are the top and the bottom tendons of each zone in turn.
    """

    def __init__(self, model: LaunchModel, settings: LaunchPrestress, eurocode: Eurocode) -> None:
        deck, length = model.deck, model.deck.length
        self.model, self.settings = model, settings
        self.initial_force, self.final_force = tendon_forces(settings, settings.strand, eurocode)
        self.ends = np.array([0, *(zone.end or length for zone in settings.zones)])
        self.beam = model.beam.cut(length - self.ends)
        edges = self.beam.x[(self.beam.x > NEAR) & (self.beam.x < length - NEAR)]
        s = grid(0, model.stages.cast[-1], model.launch.station_spacing, length - edges)
        x = length - s[::-1]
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
        primary = self.gross.moment_of(self.final_force, self.levels) * self.member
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
        P = self.final_force * self.member[:, self.piece]
        M = section.moment_of(P, self.levels)[:, None] + self.secondary * secondary
        unit = np.array([section.stress(P[:, None], M, z) for z in section.faces])
        loads = np.array([section.stress(None, self.M, z) for z in section.faces])
        return loads.min(axis=1), loads.max(axis=1), np.moveaxis(unit, 1, -1)
