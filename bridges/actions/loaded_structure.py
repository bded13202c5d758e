"""The structural model of the finished bridge, with what every action on it needs."""

from collections.abc import Mapping
from functools import cached_property, partial

import numpy as np

from loads.climate import Wind, WindLoad
from loads.combinations import Choice, Extreme, Part
from loads.traffic.axis import about_bearings
from loads.traffic.distribution import WEB_SHEAR, Distribution
from loads.traffic.effects import BEARINGS, TrafficEffects
from loads.traffic.groups import LoadGroup, load_groups
from loads.traffic.rail import TRACK_DEPTH
from loads.traffic.streams import LoadModel
from models.analysis.linear import Effects, EffectsOnDemand, LinearAnalysis
from models.analysis.quantities import TORSIONAL
from models.core.tables import Array
from models.frame.builder import SOFT_IN_TORSION, build_model
from models.frame.known_stiffness import has_stiffness_in_torsion, leans
from models.frame.load_case import LoadCase
from models.sections.section import Section

from ..prestress.analysis import Prestress
from .inputs import ActionInputs

LENGTHWISE = ("u", "travel_along")
"""Movements whose part from the prestress is counted with creep and shrinkage."""
_BY_TORSION = (*TORSIONAL, *BEARINGS, "pier_R")
"""The effects of traffic that depend on the deck's stiffness in torsion."""
_SAME_EFFECT = 1e-7  # Of its size.
_LORRY_HEIGHT, _TRAIN_HEIGHT = 2.0, 4.0  # m, in the wind: EN 1991-1-4, 8.3.1(5).


class LoadedStructure:
    """Quantities are those of the structural model, WEB_SHEAR, and the bearings' reactions.

    Attributes:
        traffic_loads: The `[traffic]` table, with its y from the axis of the bearings.
        weight: The effects of the nominal weight of the deck and the piers.
        finishes: The effects of the nominal superimposed dead load.
    """

    def __init__(
        self, inputs: ActionInputs, traffic: TrafficEffects, prestress: Prestress | None
    ) -> None:
        self.inputs = inputs
        self.traffic = traffic
        self.prestress = prestress
        self.analysis, self.stations = traffic.analysis, traffic.stations
        self.bridge, self.deck = inputs.bridge, inputs.bridge.deck
        self.factors, self.eurocode = inputs.factors, inputs.eurocode
        self.traffic_loads = inputs.traffic and about_bearings(inputs.traffic, self.deck.section)
        self.tracks = len(inputs.traffic.tracks) if inputs.traffic else 0
        self.weight_in_each = self.effects(
            LoadCase(
                name="Self-weight",
                downward=self.stations.beam.q,
                torque=self.stations.weight_torques,
                pier_weights=True,
            )
        )
        self.finishes_in_each = self.effects(
            LoadCase(name="Finishes", downward=self.deck.finishes, torque=self.deck.finishes_torque)
        )
        self.weight, self.finishes = self.weight_in_each[0], self.finishes_in_each[0]
        self._distribution: Distribution | None = None

    @cached_property
    def analyses(self) -> list[LinearAnalysis]:
        """Of the uncracked structure and, if supports lean, of one with a deck soft in torsion.

        An uncracked deck passes torque from piers that lean to stiffer supports, and a cracked one
        less of it. So each action counts on whichever of the two is worse.
        """
        if not (any(map(leans, self.bridge.lines)) and has_stiffness_in_torsion(self.bridge)):
            return [self.analysis]
        soft = build_model(self.bridge, torsion_factor=SOFT_IN_TORSION)
        return [self.analysis, self.analysis.variant(soft, "deck soft in torsion")]

    def effects(self, case: LoadCase) -> list[Effects]:
        """In each of the `analyses`."""
        return [analysis.effects(case) for analysis in self.analyses]

    def value(self, effects: Effects, quantity: str) -> Array:
        """One quantity of a load case, at each of its rows."""
        if quantity in BEARINGS:
            couple = effects["twist"] / (self.deck.bearing_spacing or np.inf)
            return effects["R"] / 2 + BEARINGS[quantity] * couple
        return effects[_of_beam(quantity)]

    def adverse(self, *choices: Choice) -> Extreme:
        """The sum of the worst case of each choice, or of none where all relieve."""

        def extreme(quantity: str, sign: int) -> Array:
            total = np.zeros_like(self.value(self.weight, quantity))
            for cases in choices:
                effects = [sign * self.value(case, quantity) for case in cases]
                total += np.max(effects, axis=0, initial=0)
            return sign * total

        return extreme

    @cached_property
    def load_groups(self) -> list[LoadGroup]:
        """Of the traffic; empty without it."""
        if self.traffic_loads is None:
            return []
        cap = self.eurocode.braking_max
        return load_groups(self.traffic_loads, self.deck.spans, self.factors, braking_max=cap)

    def traffic_extreme(
        self, model: LoadModel, quantity: str, sign: int, weights: Mapping[str, float] | None = None
    ) -> Array:
        """The greatest (1) or least (−1) effect of a load model, with factors by action."""
        if self._distribution:
            uncracked = self._distribution.extreme(model, quantity, sign, weights)
        else:
            uncracked = self.traffic.extreme(model, _of_beam(quantity), sign, weights)[0]
        if quantity in _BY_TORSION and self._traffic_if_soft:
            soft = self._traffic_if_soft.extreme(model, quantity, sign, weights)[0]
            return sign * np.maximum(sign * uncracked, sign * soft)
        return uncracked

    def traffic_parts(
        self, model: LoadModel, quantity: str, sign: int, weights: Mapping[str, float], row: int
    ) -> list[Part]:
        """The characteristic effects by action that make up `traffic_extreme` at one row."""
        total = self.traffic_extreme(model, quantity, sign, weights)[row]
        effects, of_beam = self.traffic, _of_beam(quantity)
        beam = effects.extreme(model, of_beam, sign, weights)[0][row]
        if total != beam and quantity in _BY_TORSION and self._traffic_if_soft:
            effects, beam = self._traffic_if_soft, total
        parts = effects.parts(model, of_beam, sign, weights, row)
        if abs(total - beam) <= _SAME_EFFECT * max(abs(total), _SAME_EFFECT):
            return [Part(action, effect) for action, effect in parts.items()]
        if abs(beam) > _SAME_EFFECT * abs(total):
            return [Part(name, effect, distribution=total / beam) for name, effect in parts.items()]
        action = max(parts, key=weights.__getitem__)  # One girder has an effect, and the beam none.
        return [Part(action, total / weights[action])]

    @cached_property
    def _traffic_if_soft(self) -> TrafficEffects | None:
        return TrafficEffects(self.analyses[1]) if len(self.analyses) > 1 else None

    def pushed_along(self, force: float) -> Effects:
        """Under a force in kN towards +x that is spread along the deck's axis."""
        return self.analysis.effects(LoadCase(name="Force along", along=force / self.deck.length))

    @cached_property
    def warmed(self) -> Effects:
        """Per K of uniform warming. Each zone expands as its concrete does."""

        def strain(x: Array) -> Array:
            return self.stations.section_values(lambda section: section.concrete.expansion, x)

        return self.analysis.effects(LoadCase(name="Warming by 1 K", strain=strain))

    def supports_moved(self, levels: Array, *, name: str) -> list[Effects]:
        """A case for each support, which alone is raised to its level in m."""
        return [
            self.analysis.effects(LoadCase(name=f"{name} at {support}", levels=alone))
            for support, alone in zip(self.bridge.names, np.diag(levels), strict=True)
        ]

    @cached_property
    def creep_coefficient(self) -> float | None:
        """φ(∞, t0), as a mean along the deck; None if the sections' notional size is not known."""
        beam = self.stations.beam
        phi = self.stations.section_values(self.inputs.creep.coefficient, beam.middles)
        return None if np.isnan(phi).any() else float(np.average(phi, weights=np.diff(beam.x)))

    @cached_property
    def prestress_states(self) -> list[Effects]:
        """The mean prestress at transfer and in the end; empty without tendons."""

        def read(state: Effects, quantity: str) -> Array:
            return np.zeros_like(state[quantity]) if quantity in LENGTHWISE else state[quantity]

        states = (self.prestress.initial, self.prestress.final) if self.prestress else ()
        return [EffectsOnDemand(partial(read, state)) for state in states]

    @cached_property
    def deepest_section(self) -> Section:
        return max((p.section for p in self.deck.pieces), key=lambda s: s.properties.depth or 0)

    def wind_loads(self, wind: Wind) -> dict[str, WindLoad]:
        """On the bare deck, and then on the deck and its vehicles: EN 1991-1-4, 8.3.1(5).

        A crowd alone adds no face to the wind, unless `wind.pressure_with_traffic` says so.
        """
        sections = [section for section, _ in self.stations.sections]
        loads = {"wind": wind.greatest_load(sections)}
        traffic = self.inputs.traffic
        if traffic is None:
            return loads
        crowd_alone = set(traffic.models) == {"LM4"} and not traffic.vehicles
        if wind.pressure_with_traffic or not crowd_alone:
            height = TRACK_DEPTH + _TRAIN_HEIGHT if self.tracks else _LORRY_HEIGHT
            loads["wind on traffic"] = wind.greatest_load(sections, height)
        return loads


def _of_beam(quantity: str) -> str:
    """All but traffic is shared evenly between the webs."""
    return "V" if quantity == WEB_SHEAR else quantity
