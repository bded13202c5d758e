"""The checks of the concrete's stresses under the launching tendons."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from loads.factored import MOMENT
from models.codes.eurocode import Eurocode
from models.core.checks import Check, Comparison
from models.core.tables import Array, Mask, Table, from_rows
from models.core.working import SECTION_PROPERTIES, Place, Sides, least, opposed, rounded, step
from models.sections.elastic import ElasticSection

from .effects import LaunchEffects
from .fibres import Fibres, tendon_forces
from .inputs import LaunchPrestress

FACES = ("top", "bottom")
Bounds = tuple[float, float]
_SAME_STRESS = 0.01  # MPa


def force_bounds(settings: LaunchPrestress, eurocode: Eurocode) -> Bounds:
    """The least and the greatest characteristic force over the final mean one: r_inf after the
    losses, and r_sup before them. EN 1992-1-1:2004, 5.10.9."""
    r_inf, r_sup = sorted((eurocode.r_inf, eurocode.r_sup))
    return r_inf, r_sup / (1 - settings.loss)


def bounded(prestress: Array, bounds: Bounds) -> tuple[Array, Array]:
    """The least and the greatest stress from the tendons."""
    lower, upper = (bound * prestress for bound in bounds)
    return np.where(lower <= upper, lower, upper), np.where(lower <= upper, upper, lower)


class LaunchStresses:
    """Characteristic, in MPa with compression positive. A place is a face, a stage and a station.

    Args:
        counts: The number of tendons in each group of `fibres`.

    Attributes:
        loads: Under −1 the least stress from the loads, and under 1 the greatest.
        prestress: The same from the tendons.
    """

    def __init__(self, fibres: Fibres, eurocode: Eurocode, counts: Array) -> None:
        self.fibres, self.eurocode, self.counts = fibres, eurocode, counts
        low, high, unit = fibres.stresses(fibres.transformed(counts), secondary=True)
        self.loads = {-1: low, 1: high}
        by_bound = bounded(unit @ counts, force_bounds(fibres.settings, eurocode))
        self.prestress = dict(zip((-1, 1), by_bound, strict=True))

    def extreme(self, sign: int) -> Array:
        """The greatest (1) or the least (−1); the opposite infinity where no section is cast."""
        return np.where(self.fibres.exists, self.loads[sign] + self.prestress[sign], -sign * np.inf)

    def _in_zone(self, zone: int) -> Mask:
        """By stage and station: whether a section of this zone is cast."""
        return self.fibres.exists & (self.fibres.zone[self.fibres.piece] == zone)

    def governing(self, names: Sequence[str]) -> Table:
        """By zone and face: the least and the greatest stress, each with its s and position."""
        model, rows = self.fibres.model, []
        extremes = {"min": (-1, self.extreme(-1)), "max": (1, self.extreme(1))}
        for (zone, name), face in product(enumerate(names), range(len(FACES))):
            if not (in_zone := self._in_zone(zone)).any():
                continue
            row: dict[str, object] = {"zone": name, "face": FACES[face]}
            for end, (sign, stresses) in extremes.items():
                size = np.where(in_zone, sign * stresses[face], -np.inf)
                stage, station = np.unravel_index(size.argmax(), size.shape)
                row[end] = stresses[face, stage, station]
                row[f"{end}_s"] = model.deck.length - self.fibres.x[station]
                row[f"{end}_position"] = model.stages.position[stage]
            rows.append(row)
        return from_rows(rows)

    def checks(self, names: Sequence[str]) -> Iterator[Check]:
        """Of each zone, by its name, if any of it is cast."""
        tension = Comparison(self._tension_sides)
        compression = Comparison(self._compression_sides)
        least_stress = self.extreme(-1)
        for zone, name in enumerate(names):
            if not (in_zone := self._in_zone(zone)).any():
                continue
            part = f"launch zone {name}"
            yield tension.worst(
                self._case,
                where=in_zone,
                reason=partial(self._greater_tension, np.where(in_zone, -least_stress, -np.inf)),
                part=part,
                check="launch tension",
                clause="EN 1992-2 113.3.2",
                quantity="tensile stress",
                unit="MPa",
            )
            yield compression.worst(
                self._case,
                where=in_zone,
                part=part,
                check="launch compression",
                clause="EN 1992-1-1 5.10.2.2",
                unit="MPa",
            )

    def _greater_tension(self, tension: Array, *checked: int) -> str | None:
        """Names the greatest of these stresses, if the greatest utilisation lies elsewhere."""
        peak = tension.max()
        if peak < max(tension[checked], 0) + _SAME_STRESS:
            return None
        place = self._place(*map(int, np.unravel_index(tension.argmax(), tension.shape)))
        return (
            f"The zone's greatest tension is {peak:.2f} MPa ({place}), where more "
            "precompression gives a lower utilisation."
        )

    def _case(self, face: int, stage: int, station: int) -> str:
        return f"characteristic, {self._place(face, stage, station)}"

    def _place(self, face: int, stage: int, station: int) -> str:
        model = self.fibres.model
        s, position = model.deck.length - self.fibres.x[station], model.stages.position[stage]
        return f"{FACES[face]} at s = {s:g} m, position {position:g} m"

    def _tension_sides(self, at: Place) -> Sides:
        loads, prestress = self._parts(at, -1)
        limit = at.inputs(self.fibres.settings, "launch.prestress").tension_limit
        tensile, resisting = opposed(loads, prestress, limit)
        return Sides(
            demand=step(tensile, "sigma_E", "sum of the tensile stresses", "MPa"),
            capacity=step(resisting, "sigma_R", "precompression and tensile limit", "MPa"),
            value=step(rounded(-(loads + prestress), 5), "sigma_ct", "tensile stress", "MPa"),
            limit=limit,
        )

    def _compression_sides(self, at: Place) -> Sides:
        fibres, launch = self.fibres, self.fibres.model.launch
        loads, prestress = self._parts(at, 1)
        fck = at.given(
            fibres.gross.fck[fibres.piece],
            "f_ck",
            "characteristic cylinder strength at 28 days",
            "MPa",
            source="the concrete of the section",
        )
        if launch.strength:
            key = "launch.fck" if launch.fck else "launch.prestress.fck"
            young = at.given(launch.strength, "f_ck_t", "strength in the launch", "MPa", source=key)
            fck = least(young, fck)
        limit = at.inputs(self.eurocode).k1 * fck
        return Sides(
            demand=step(loads + prestress, "sigma_c", "compressive stress", "MPa"),
            capacity=step(limit, "sigma_c_lim", "limit of the compressive stress", "MPa"),
        )

    def _parts(self, at: Place, sign: int) -> tuple[Array, Array]:
        """The greatest (1) or least (−1) stress from the loads, and that from the tendons."""
        if at.index is None:
            return self.loads[sign], self.prestress[sign]
        return _OneFibre(self, at).stresses(sign)


class _OneFibre:
    """The terms behind the stresses of one place."""

    def __init__(self, stresses: LaunchStresses, at: Place) -> None:
        assert at.index
        self.at, (self.face, self.stage, self.station) = at, at.index
        self.fibres = fibres = stresses.fibres
        self.all_counts = stresses.counts
        self.settings = at.inputs(fibres.settings, "launch.prestress")
        self.strand = at.inputs(fibres.settings.strand, "launch.prestress.strand")
        self.eurocode = at.inputs(stresses.eurocode)
        self.piece = fibres.piece[self.station]
        self.groups = list(self._groups())
        """Those that the section has: the face, the number of tendons and their height."""

    def _groups(self) -> Iterator[tuple[str, float, float]]:
        zone = self.fibres.zone[self.piece]
        for i, face in enumerate(FACES):
            if count := self.all_counts[2 * zone + i]:
                is_typed = getattr(self.fibres.settings.zones[zone], face) is not None
                source = f"launch.prestress.zones.{face}" if is_typed else "sizing of the tendons"
                n = self.at.given(count, f"n_{face[:3]}", f"{face} tendons", source=source)
                yield face, n, getattr(self.settings, face)

    def _section(self) -> ElasticSection:
        gross = self.fibres.gross[self.piece]
        concrete = "the concrete of the section"
        given = partial(self.at.given, source=SECTION_PROPERTIES)
        section = replace(
            gross,
            A=given(gross.A, "A_c", "area of the gross section", "m²"),
            centroid=given(gross.centroid, "z_c", "height of its centroid above the soffit", "m"),
            I=given(gross.I, "I_c", "second moment of area of the gross section", "m⁴"),
            depth=given(gross.depth, "h", "depth of the section", "m"),
            E=given(gross.E, "E_cm", "modulus of the concrete at 28 days", "MPa", source=concrete),
        )
        if not self.groups:
            return section
        areas = [n * self.settings.area for _, n, _ in self.groups]
        return section.with_steel(areas, [z for _, _, z in self.groups], self.strand.E)

    def stresses(self, sign: int) -> tuple[Any, Any]:
        """The greatest (1) or least (−1) from the loads, and that from the tendons."""
        section, fibre = self._section(), f"{FACES[self.face]} fibre"
        z = section.depth if self.face == 0 else 0.0
        sagging_is_worse = (sign > 0) == (self.face == 0)
        M = LaunchEffects(self.fibres.model).force(
            "M_max" if sagging_is_worse else "M_min",
            float(self.fibres.x[self.station]),
            self.stage,
            MOMENT,
        )
        meaning = f"stress at the {fibre} from the loads, compression positive"
        loads = step(section.stress(None, M, z), "sigma_M", meaning, "MPa")
        mean = section.stress(*self._prestress(section), z)
        mean = step(mean, "sigma_Pm", f"stress at the {fibre} from the final mean force", "MPa")
        bounds = force_bounds(self.settings, self.eurocode)
        worse = bounded(mean, bounds)[sign > 0]
        is_lower = worse == bounds[0] * mean
        state = "lower force, after losses" if is_lower else "upper force, before losses"
        meaning = f"stress from the tendons' {state}"
        return loads, step(worse, "sigma_Pk", meaning, "MPa", clause="EN 1992-1-1 5.10.9")

    def _prestress(self, section: ElasticSection) -> tuple[Any, Any]:
        """The final mean axial force in kN and moment in kNm, with its secondary part."""
        _, final = tendon_forces(self.settings, self.strand, self.eurocode)
        secondary = self.at.given(
            self.all_counts @ self.fibres.secondary[:, self.stage, self.station],
            "M_P_sec",
            "secondary moment of all launching tendons",
            "kNm",
            source="the launch analysis, under the final mean force",
        )
        if not self.groups:
            return None, secondary
        forces = [
            (step(n * final, f"P_{face[:3]}", f"final mean force of the {face} tendons", "kN"), z)
            for face, n, z in self.groups
        ]
        N = step(sum(P for P, _ in forces), "N_P", "axial force of the tendons", "kN")
        primary = sum(section.moment_of(P, z) for P, z in forces)
        return N, step(primary + secondary, "M_P", "moment of the tendons", "kNm")
