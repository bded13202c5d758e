"""The fill behind integral abutments, as actions on the finished bridge.

The fill cannot pull, and the deck shrinks away from it. So the structural model has no springs for
it, and its reaction to the deck's expansion is the pressure K*.
"""

from collections.abc import Iterator
from functools import cached_property

from loads.combinations import Choice
from loads.earth.integral_abutment import FillPressures, design_movement
from models.analysis.linear import Effects, LinearAnalysis
from models.core.checks import Unchecked
from models.core.tables import Table, from_rows
from models.core.working import EVERYWHERE, SHOWN, Place, tagged
from models.frame.fill_face import Diagram, FillFace
from models.structure.backfill import FilledEnd

from .choices import summed, times
from .fill_traffic import (
    BEHIND_FOOTBRIDGE,
    is_footbridge,
    left_off_fill,
    name_of_model,
    traffic_on_fill,
)
from .loaded_structure import LoadedStructure

_LEAST_AT_MIDDLE = 0.5
"""Of the deck's movement: what a wall that turns about its foot has at half its height."""
_SLIDING_FOOT = 0.5
"""Of the deck's movement. A wall whose foot moves more than that hardly rotates."""


class Abutment:
    """The pressures on one integral end, and their effects."""

    def __init__(self, structure: LoadedStructure, end: FilledEnd) -> None:
        self.structure, self.end = structure, end
        self.face = FillFace(structure.analysis.model, end)
        self.pressures = FillPressures(end)

    @cached_property
    def _thermal_range(self) -> dict[str, float]:
        """From the coldest deck to the warmest, in m square to the face, as if it had no fill."""
        structure, H = self.structure, self.end.height
        temperature = structure.inputs.temperature
        change = sum((temperature and temperature.range) or ())
        of_nodes = change * structure.analysis.movements(structure.warming)
        on_axis = self.face.depth_of(self.face.model.supports[self.end.support].deck_node)
        depths = {"deck": on_axis, "middle": H / 2, "foot": H}
        return {key: abs(self.face.movement(of_nodes, depth)) for key, depth in depths.items()}

    def _design_movement(self, at: Place) -> float:
        moved = self._thermal_range
        least = moved["deck"] * (_LEAST_AT_MIDDLE if self.end.rotates else 1.0)
        return design_movement(
            d_k=at.given(
                max(moved["middle"], least),
                "d_prime_k",
                "range of the thermal movement at half the height",
                "m",
                source="the structural model, from the coldest to the warmest deck",
            ),
            gamma_Q=at.given(
                self.structure.factors.temperature.gamma,
                "gamma_T",
                "partial factor on temperature",
                source="factors.temperature.gamma",
            ),
        )

    def K_star(self, at: Place = EVERYWHERE) -> float:
        return self.pressures.K_star(at, d=self._design_movement(at))

    def shown(self, coefficient: float) -> float:
        """A term, told from that of the other end."""
        return tagged(coefficient, "end" if self.end.support else "start", f"at {self.end.name}")

    @cached_property
    def surcharge(self) -> float:
        """Of the traffic on the fill, in kPa."""
        end, traffic = self.end, self.structure.inputs.traffic
        if not (groups := self.structure.load_groups):
            return 0.0
        if end.fill.surcharge is not None:
            return end.fill.surcharge
        if is_footbridge(groups):
            return BEHIND_FOOTBRIDGE
        return float(traffic_on_fill(traffic, height=end.height, width=end.width))

    def shown_surcharge(self) -> float:
        source = f"supports.{self.end.name}.backfill.surcharge"
        if self.end.fill.surcharge is None:
            is_crowd = is_footbridge(self.structure.load_groups)
            origin = "EN 1991-2 5.9" if is_crowd else "[traffic] and the size of the face"
            source += f", by default from {origin}"
        meaning = "surcharge of the traffic on the fill"
        return self.shown(SHOWN.given(self.surcharge, "q_fill", meaning, "kPa", source=source))

    @cached_property
    def diagrams(self) -> dict[str, Diagram]:
        pressures = self.pressures
        return {
            "active": pressures.with_coefficient(pressures.K_a()),
            "at_rest": pressures.with_coefficient(pressures.K_0()),
            "summer": pressures.in_summer(self.K_star()),
            "traffic": pressures.uniform(pressures.K_0() * self.surcharge),
        }

    @cached_property
    def effects(self) -> dict[str, list[Effects]]:
        """Of each of the `diagrams`, in each of the structure's `bending_analyses`."""
        return {
            key: self.structure.bending_effects(
                self.face.load_case(f"Earth pressure, {key.replace('_', ' ')},", diagram)
            )
            for key, diagram in self.diagrams.items()
        }

    def growth(self, start: str, end: str) -> list[Effects]:
        """From one of the `effects` to another."""
        pairs = zip(self.effects[start], self.effects[end], strict=True)
        return [summed(after, times(-1, before)) for before, after in pairs]

    @cached_property
    def on_springs(self) -> LinearAnalysis:
        """Of the bridge while it moves into this fill."""
        name = f"against the fill at {self.end.name}"
        return self.structure.analysis.variant(self.face.on_springs(), name)

    @property
    def row(self) -> dict[str, object]:
        """In m, kPa and kN/m³. The thrusts are characteristic, in kN on the whole face."""
        end, pressures = self.end, self.pressures
        return {
            "name": end.name,
            "kind": end.kind,
            "movement": "rotation" if end.rotates else "translation",
            "height": end.height,
            "width": end.width,
            "subgrade_modulus": end.subgrade_modulus,
            "d_deck": self._thermal_range["deck"],
            "d_design": self._design_movement(EVERYWHERE),
            "K_a": pressures.K_a(),
            "K_0": pressures.K_0(),
            "K_p": pressures.K_p(),
            "K_star": self.K_star(),
            "surcharge": self.surcharge,
            "p_summer": float(self.diagrams["summer"].pressures.max()),
        } | {f"E_{key}": end.width * diagram.thrust for key, diagram in self.diagrams.items()}

    def caveats(self) -> Iterator[str | Unchecked]:
        """A string is a warning."""
        yield from self._caveats_of_traffic()
        yield from self._caveats_of_seasons()

    def _caveats_of_traffic(self) -> Iterator[str | Unchecked]:
        end, traffic = self.end, self.structure.inputs.traffic
        if traffic is None or not self.structure.load_groups:
            if end.fill.surcharge:
                yield (
                    f"The backfill of {end.name} has a surcharge, which acts only with [traffic] "
                    "that enters the combinations."
                )
        elif end.fill.surcharge is None and (names := left_off_fill(traffic)):
            yield Unchecked(
                part=end.name,
                limit_state="special vehicles on the fill",
                reason=f"With {', '.join(names)} on the deck, the fill carries only the "
                f"{self.surcharge:.1f} kPa of {name_of_model(traffic)}. Give backfill.surcharge "
                "for the heaviest vehicle that stands behind the abutment.",
            )

    def _caveats_of_seasons(self) -> Iterator[str | Unchecked]:
        end, fill, inputs = self.end, self.end.fill, self.structure.inputs
        if fill.K_star:
            if fill.K_star < self.pressures.K_0():
                yield f"The K_star of {end.name} is below K0, which is taken in its place."
            return
        if not (inputs.temperature and inputs.temperature.range):
            yield Unchecked(
                part=end.name,
                limit_state="earth pressure that the seasons build up",
                reason="The file gives no uniform temperature, so the fill presses no more than "
                "at rest. Give temperature.shade, or backfill.K_star.",
            )
            return
        if fill.phi_sup is None:
            yield (
                f"K* at {end.name} rests on the soil's phi. A stronger fill presses harder: give "
                "backfill.phi_sup, the upper value for the compacted fill."
            )
        moved = self._thermal_range
        if end.rotates and not fill.movement and moved["foot"] > _SLIDING_FOOT * moved["deck"]:
            yield Unchecked(
                part=end.name,
                limit_state="earth pressure on a wall that translates",
                reason=f"K* is that of a wall that rotates, but its foot follows "
                f"{moved['foot'] / moved['deck']:.0%} of the deck's movement. Give "
                'backfill.movement = "translation".',
            )


class Backfills:
    """All the integral ends of a bridge. Of each list of choices, one case or none acts."""

    def __init__(self, structure: LoadedStructure) -> None:
        self.abutments = [Abutment(structure, end) for end in structure.bridge.filled_ends]
        self._factors = structure.factors

    def up_to_rest(self) -> list[Choice]:
        """The active pressure on all ends, and its growth to that at rest on each by itself.

        Either end may have the favourable factor on its active pressure, while the other has the
        adverse one.
        """
        lower = self._factors.G_inf / max(self._factors.G_sup, 1.0)
        active: list[Effects] = []
        for of_ends in zip(*(each.effects["active"] for each in self.abutments), strict=True):
            active.append(both := summed(*of_ends))
            active += [summed(both, times(lower - 1, one)) for one in of_ends]
        return [active, *(each.growth("active", "at_rest") for each in self.abutments)]

    def of_seasons(self) -> list[Choice]:
        """From the pressure at rest to K*. The deck expands against all its ends at once."""
        by_end = (each.growth("at_rest", "summer") for each in self.abutments)
        return [[summed(*of_ends) for of_ends in zip(*by_end, strict=True)]]

    def of_traffic(self) -> list[Choice]:
        """On the fill at either end, or at both."""
        return [each.effects["traffic"] for each in self.abutments if each.surcharge]

    def terms_at_rest(self) -> list[float]:
        """K0 of each end, for a working."""
        return [each.shown(each.pressures.K_0(SHOWN)) for each in self.abutments]

    def terms_of_seasons(self) -> list[float]:
        """K* of each end, for a working."""
        return [each.shown(each.K_star(SHOWN)) for each in self.abutments]

    def terms_of_traffic(self) -> list[float]:
        """The surcharge of each end that has one, for a working."""
        return [each.shown_surcharge() for each in self.abutments if each.surcharge]

    def table(self) -> Table:
        return from_rows([each.row for each in self.abutments]) if self.abutments else {}

    def caveats(self) -> Iterator[str | Unchecked]:
        for each in self.abutments:
            yield from each.caveats()
