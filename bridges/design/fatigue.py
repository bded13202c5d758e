"""Fatigue of the bars and tendons, by damage equivalent stress ranges. EN 1992-2, Annex NN."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.tables import Mask
from models.core.working import EVERYWHERE, Place, Sides, step, tagged
from models.resistance.fatigue import bond_factor, bundle_diameter, strand_bond_ratio

from .fatigue_loads import fatigue_load, other_actions, together, traffic_cycles
from .layout import Columns
from .service import Service
from .service_section import ServiceSection
from .service_state import StateAt


def _chord_bond(section: ServiceSection, sign: int) -> tuple[Mask, Any]:
    """The bars of the chord that a moment of this sign stretches, by layer and row; and its η."""
    service, layout, at = section.service, section.layout, section.at
    layers = layout.layers(sign, service.groups, [np.zeros_like(layout.x)] * len(service.groups))
    fractions = layout.chord_fractions(layers, layout.height)
    bars, areas = np.split(fractions * layers.area, [layout.bar_layers])
    largest = (layout.bar_diameters[:, None] * (bars > 0)).max(axis=0)
    largest = np.where(largest > 0, largest, layout.design.bar_diameter)
    given = partial(at.given, source="the steel in the tension chord")
    tendons = []
    for number, (tendon, area) in enumerate(zip(service.tendons, areas, strict=True), 1):
        if not np.any(at.pick(area)):
            continue
        words, key = f'tendon "{tendon.name}"', f"tendons.bond_ratio of {tendon.name}"
        xi: Any = strand_bond_ratio(section.strength("fck"))
        if tendon.bond_ratio:
            xi = at.given(tendon.bond_ratio, "xi", "ratio of the bond strengths", source=key)
        one = at.given(
            tendon.area, "A_one", "steel area of one tendon", "m²", source="tendons.area"
        )
        Ap = given(area, f"A_pt{number}", f"area of {words} in that chord", "m²")
        xi, bundle = (tagged(term, f"t{number}", words) for term in (xi, bundle_diameter(one)))
        tendons.append((Ap, xi, bundle))
    eta = 1.0
    if tendons:
        eta = bond_factor(
            As=given(bars.sum(axis=0), "A_st", "bars in the tension chord", "m²"),
            bar=given(largest, "phi_s", "their largest diameter", "m"),
            tendons=tendons,
        )
    return fractions[: layout.bar_layers] > 0, eta


def _bond_factors(section: ServiceSection, layer: int | None = None) -> Any:
    """η by layer of bars and row; or in a working, that of one layer."""
    factors: Any = np.ones((section.layout.bar_layers, len(section.layout.x)))
    if layer is not None:
        factors = 1.0
    for sign in (1, -1) if section.service.groups else ():
        in_chord, eta = _chord_bond(section, sign)
        if layer is None:
            factors = np.where(in_chord, eta, factors)
        elif in_chord[layer, section.at.row]:
            factors = eta
    return factors


class Fatigue:
    """The traffic cycles on top of the frequent combination of all other actions, Eq. (6.69), and
    the concrete takes no tension.

    Attributes:
        columns: The largest ranges in the bars and in the tendons, in MPa; none with no fatigue
            load. That of the bars includes their bond factor, `eta`.
    """

    def __init__(self, service: Service) -> None:
        self.service, self.layout = service, service.layout
        self.columns: Columns = {}
        self._everywhere = np.ones(len(self.layout.x), dtype=bool)
        if (load := fatigue_load(service)) is None:
            return
        cycles = traffic_cycles(service, *load)
        bases = [other_actions(service, sign) for sign in (1, -1)]
        self._pairs = [
            [service.state(together(base, traffic), age="final", r=r) for traffic in cycle]
            for base, r, cycle in product(bases, service.bounds, cycles)
        ]
        stresses = np.array(
            [[service.solve(state, self._everywhere)[1] for state in pair] for pair in self._pairs]
        )
        bars, tendons = np.split(_range(*stresses.swapaxes(0, 1)), [self.layout.bar_layers], axis=1)
        eta = _bond_factors(ServiceSection(service, EVERYWHERE))
        self._ranges = {"bars": eta * bars, "tendons": tendons}
        """By pair of states, layer and row."""
        in_bars = self._ranges["bars"].max(axis=0)
        known = np.where(self.layout.has_shape, 1, np.nan)
        self.columns = {
            "M_min": cycles[0][0].M,
            "M_max": cycles[0][1].M,
            "bars": known * in_bars.max(axis=0),
            "tendons": known * tendons.max(axis=(0, 1), initial=0),
            "eta": known * eta[in_bars.argmax(axis=0), np.arange(len(self.layout.x))],
        }

    def _term(self, steel: str, section: ServiceSection) -> tuple[Any, list[Any]]:
        """One of the ranges of `columns`, and what shows a crack that no steel holds."""
        ranges = self._ranges[steel][..., section.at.row]
        pair, layer = map(int, np.unravel_index(ranges.argmax(), ranges.shape))
        states = [
            StateAt(section, state, cracked=self._everywhere, with_losses=False)
            for state in self._pairs[pair]
        ]
        if if_loose := [term for state in states for term in state.if_loose]:
            return np.nan, if_loose[:1]
        stress = StateAt.bar_stress if steel == "bars" else StateAt.tendon_stress
        low, high = (
            tagged(stress(state, layer), end, f"at the {words} moment")
            for state, end, words in zip(states, ("min", "max"), ("least", "greatest"), strict=True)
        )
        eta = _bond_factors(section, layer) if steel == "bars" else 1.0
        return step(_range(low, high) * eta, "Delta_sigma_Ec", "stress range", "MPa"), []

    def _resistance(self, steel: str, code: Eurocode) -> Any:
        """In MPa. Of tendons, the weakest kind of duct counts."""
        ducts = dict.fromkeys(tendon.duct_material for tendon in self.service.tendons)
        keys = ["fatigue_bars"] if steel == "bars" else [f"fatigue_{duct}_duct" for duct in ducts]
        return min(getattr(code, key) for key in keys) / code.gamma_s_fat

    def _sides(self, steel: str, at: Place) -> Sides:
        section = ServiceSection(self.service, at)
        stress, if_loose = self._term(steel, section) if at.shown else (self.columns[steel], [])
        meaning, key = "damage equivalent factor", "design.fatigue_lambda"
        factor = at.given(self.layout.design.fatigue_lambda or 1.0, "lambda_s", meaning, source=key)
        return Sides(
            demand=step(
                factor * stress, "Delta_sigma_equ", "damage equivalent stress range", "MPa"
            ),
            capacity=step(
                self._resistance(steel, section.code),
                "Delta_sigma_Rd",
                "design fatigue strength",
                "MPa",
                clause="EN 1992-1-1 (6.71)",
                after=if_loose,
            ),
        )

    @property
    def _checked(self) -> list[str]:
        if not self.columns or self.layout.design.fatigue_lambda is None:
            return []
        return ["bars", "tendons"] if self.service.groups else ["bars"]

    def _is_loose(self, steel: str) -> Mask:
        return np.isnan(self.columns[steel]) & self.layout.has_shape

    def utilisations(self) -> Columns:
        columns = {}
        for steel in self._checked:
            demand, capacity, *_ = self._sides(steel, EVERYWHERE)
            columns[f"{steel}_utilisation"] = np.where(
                self._is_loose(steel), np.inf, demand / capacity
            )
        return columns

    def checks(self) -> Iterator[Check]:
        for steel in self._checked:
            yield from self.layout.cracked_checks(
                partial(self._sides, steel),
                case=lambda _: "equivalent range",
                where=self.columns[steel] > 0,
                loose=self._is_loose(steel),
                check=f"fatigue of {steel}",
                clause="EN 1992-2 Annex NN",
                unit="MPa",
            )


def _range(low: Any, high: Any) -> Any:
    return np.abs(high - low)


def couplers_in_doubt(service: Service, ranges: Columns) -> Iterator[Unchecked]:
    """Launching tendons are coupled at joints of the segments, whose places are not known."""
    layout, draped = service.layout, service.actions.inputs.tendons
    factor = layout.design.fatigue_lambda
    if not ranges or factor is None or all(tendon in draped for tendon in service.tendons):
        return
    greatest = factor * np.nan_to_num(ranges["tendons"]).max()
    if greatest > (limit := layout.eurocode.fatigue_coupler / layout.eurocode.gamma_s_fat):
        yield Unchecked(
            part="deck",
            limit_state="fatigue of couplers",
            reason=f"The equivalent range in the tendons reaches {greatest:.0f} MPa, and a coupler "
            f"takes {limit:.0f} MPa (EN 1992-1-1, Table 6.4N). Verify the joints at which the "
            "launching tendons are coupled.",
        )
