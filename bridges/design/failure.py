"""The strain plane of a deck section at M_Rd, and the forces on it, as the steps of a working.

EN 1992-1-1:2004, 6.1. The formulas are those that `bending_resistance` solves.
"""

from collections import Counter, defaultdict
from typing import Any, NamedTuple, cast

import numpy as np

from loads.factored import shown_factors
from models.core.tables import Array
from models.core.working import SHOWN, printed, step, tagged, total
from models.resistance import bending
from models.resistance.compressed_zone import compressed_zone
from models.resistance.widths import widths

from ..prestress.losses import tendon_stress
from .layout import BENDING, FACES
from .section_state import SectionState

_CLAUSE = "EN 1992-1-1 6.1"
_NO_DEPTH = 1e-6
"""Of the height. With a neutral axis so high, no concrete is compressed."""
_MOST_LISTED = 4
"""Of the layers of a group, in its source."""


class _Group(NamedTuple):
    """Layers of one steel on one branch of its diagram, so that their centroid gives the force."""

    layers: list[int]
    are_bars: bool
    subscript: str
    words: str


class _Pull(NamedTuple):
    force: Any
    lever: Any


class Failure:
    """At the one row of a shown `state`, under the term of a compression N in kN, or a zero."""

    def __init__(self, state: SectionState, *, face: str, N: float) -> None:
        self.state, self.face, self.N = state, face, N
        sign, concrete = FACES[face], state.solved_concrete
        self.widths = widths(state.part.shape, from_top=sign > 0)
        self.layers = state.situation.layers(state.layout, sign)[state.rows]
        self.solved_x = bending.neutral_axis(
            self.widths, concrete, state.solved_fcd, self.layers, np.array([float(N)])
        )
        self.stresses = bending.layer_stresses(self.widths, concrete, self.layers, self.solved_x)
        self.is_compressed = self.solved_x[0] > _NO_DEPTH * self.widths.height
        self.is_crushed = bending.is_crushed(self.solved_x, self.widths.height)[0]
        self.fcd = state.code.fcd(state.concrete)
        self.height = state.at.dimension(self.widths.height, "h", "depth of the section")
        self.x: Any = SHOWN.given(
            self.solved_x[0] * self.is_compressed,
            "x_u",
            "depth of the neutral axis at failure",
            "m",
            source=self._how_it_was_found(),
            after=[N, self.fcd, self.height],
        )
        self.curvature = bending.ultimate_curvature(self.x, self.height, state.concrete)

    def _how_it_was_found(self) -> str:
        if not self.is_compressed:
            return "none: the steel has no force left to compress the concrete"
        if self.is_crushed:
            return "the deepest that is tried: the section cannot carry the compression"
        return "solved, so that the concrete balances the steel and the axial force"

    def resistance(self) -> float:
        """M_Rd in kNm about the centroid."""
        state, N = self.state, self.N
        pulls = [self._pull(group) for group in self._groups()]
        balance = step(
            total([*(pull.force for pull in pulls), N]),
            "F_bal",
            "force that the concrete has to balance",
            "kN",
            clause=_CLAUSE,
        )
        push, of_concrete = 0.0, 0.0
        if self.is_compressed:
            zone = compressed_zone(
                widths=self.widths, concrete=state.concrete, fcd=self.fcd, x=self.x
            )
            push, of_concrete = zone.force, zone.force * zone.depth
        axis = state.part.height - state.layout.to_face(self.face)[state.row]
        axis = state.at.dimension(axis, "z_c", "from the centroid to the compressed face")
        moment = bending.resisting_moment(
            of_steel=total([pull.force * pull.lever for pull in pulls]),
            of_concrete=of_concrete,
            N=N,
            axis=axis if N else 0.0,
            excess=balance - push if self.is_crushed else 0.0,
            height=self.height if self.is_crushed else 0.0,
        )
        meaning = f"{BENDING[self.face]} resistance"
        if not (pulls or N):
            source = "design.reinforcement and the tendons, which give the section no steel"
            return SHOWN.given(0.0, "M_Rd", meaning, "kNm", source=source)
        meaning += ", from the moments about the compressed face"
        rounded = cast(float, np.round(moment, 2))
        return step(rounded, "M_Rd", meaning, "kNm", clause=_CLAUSE, after=[self.x, balance, push])

    def _groups(self) -> list[_Group]:
        """Bars and then tendons, each from the stretched face."""
        layers, bar_layers = self.layers, self.state.layout.bar_layers
        alike: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        for i in sorted(np.flatnonzero(layers.area).tolist(), key=lambda i: -layers.depth[i, 0]):
            stress, strength = self.stresses[i, 0], layers.strength[i, 0]
            alike[
                i < bar_layers, stress > 0, abs(stress) >= strength, strength, layers.E[i, 0]
            ] += [i]
        groups, numbers = [], Counter[bool]()
        for key in sorted(alike, key=lambda key: not key[0]):
            are_bars, is_stretched, yields, _, E = key
            numbers[are_bars] += 1
            steel = "bars" if are_bars else "tendons" if E else "unbonded tendons"
            sense = "tension" if is_stretched else "compression"
            words = f"{steel} that yield in {sense}" if yields else f"elastic {steel} in {sense}"
            subscript = f"{'s' if are_bars else 'p'}{numbers[are_bars]}"
            groups.append(_Group(alike[key], are_bars, subscript, words))
        return groups

    def _pull(self, group: _Group) -> _Pull:
        """Tension is positive, and the lever arm is about the compressed face."""
        index, words = group.subscript, group.words
        areas, depths = self.layers.area[group.layers, 0], self.layers.depth[group.layers, 0]
        source = self._source(group, areas=areas, depths=depths)
        area = SHOWN.given(areas.sum(), f"A_{index}", f"area of the {words}", "m²", source=source)
        centroid = np.average(depths, weights=areas)
        meaning = "depth of their centroid below the compressed face"
        depth = SHOWN.given(centroid, f"d_{index}", meaning, "m", source=source)
        stress = self._stress(group, area=area, depth=depth)
        force = bending.steel_force(area=area, stress=stress)
        force = step(
            force, f"F_{index}", f"force of the {words}", "kN", clause=_CLAUSE, after=[area, depth]
        )
        forces = areas * self.stresses[group.layers, 0]
        resultant = np.average(depths, weights=forces) if forces.sum() else centroid
        if not np.isclose(resultant, centroid, rtol=1e-9, atol=0):
            meaning = "lever arm of that force about the compressed face"
            source = "the stress of each layer on the strain plane"
            depth = SHOWN.given(resultant, f"a_{index}", meaning, "m", source=source)
        return _Pull(tagged(force, index, f"of the {words}"), depth)

    def _source(self, group: _Group, *, areas: Array, depths: Array) -> str:
        if group.are_bars:
            source = "design.reinforcement and the section's own bars"
            names = [""] * len(areas)
        else:
            source = "tendons"
            names = [f"{self._tendons(i).tendon.name}, " for i in group.layers]
        if len(areas) > _MOST_LISTED:
            return f"{source}, in {len(areas)} layers"
        if len(areas) == 1:
            return source if group.are_bars else f"tendon {names[0].rstrip(', ')}"
        each = zip(names, areas, depths, strict=True)
        return f"{source}: " + "; ".join(
            f"{n}{printed(A)} m² at {printed(d)} m" for n, A, d in each
        )

    def _tendons(self, layer: int) -> Any:
        return self.state.situation.groups[layer - self.state.layout.bar_layers]

    def _stress(self, group: _Group, *, area: Any, depth: Any) -> Any:
        state, first, index = self.state, group.layers[0], group.subscript
        if group.are_bars:
            steel = SHOWN.inputs(state.layout.bar_steels[first])
            E, strength, prestress = steel.E, state.code.fyd(steel), 0.0
            clause = "EN 1992-1-1 3.2.7"
        else:
            strand = SHOWN.inputs(self._tendons(first).tendon.strand)
            E, strength = strand.E, state.code.fpd(strand)
            prestress = self._prestress(group, area=area)
            clause = "EN 1992-1-1 3.3.6"
        if not self.layers.E[first, 0]:
            stress = np.minimum(prestress, strength)
        elif self.is_compressed:
            strain = bending.steel_strain(curvature=self.curvature, depth=depth, x=self.x)
            symbol = f"epsilon_{index}" if group.are_bars else f"Delta_epsilon_{index}"
            meaning = "their strain" if group.are_bars else "their strain beyond the prestrain"
            strain = step(strain, symbol, meaning, clause=_CLAUSE)
            stress = bending.steel_stress(
                strain=strain, E=E, strength=strength, prestress=prestress
            )
        else:
            stress = strength
        return step(
            stress, f"sigma_{index}", "their stress, tension positive", "MPa", clause=clause
        )

    def _prestress(self, group: _Group, *, area: Any) -> Any:
        situation, x = self.state.situation, self.state.layout.x[self.state.rows]
        force = sum(self._tendons(i).force(x, situation.force)[0] for i in group.layers)
        force = SHOWN.given(
            force, f"P_{group.subscript}", "their mean force", "kN", source=situation.force_source
        )
        stress = tendon_stress(force=shown_factors(situation.factors).P * force, area=area)
        symbol, clause = f"sigma_{group.subscript}_0", "EN 1992-1-1 5.10.8"
        return step(stress, symbol, "their design prestress", "MPa", clause=clause)
