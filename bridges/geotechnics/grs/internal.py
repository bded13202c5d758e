"""Inside a reinforced soil abutment: the allowable stresses of the FHWA guide (Adams et
al. 2011)."""

import math
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

from loads.earth.coefficients import ACTIVE, rankine
from loads.earth.traffic_on_fill import point_stress
from models.core.checks import Check, Comparison
from models.core.tables import Array, Table, with_gaps
from models.core.working import EVERYWHERE, Place, Sides, greatest, least, renamed, step, total
from models.core.working.scalars import radians
from models.geotechnics.settlement import strip_influence

from ..result import Row
from .inputs import least_gap, least_seat, least_width
from .pressures import Pressures

_SAFETY, _CLAUSE = 3.5, "FHWA-HRT-11-026"
_GRID_STRAIN = 0.02  # The most that a grid may stretch.
_FAILURE_STRAIN = 0.05  # Vertical, at which a load test gives the capacity.
_MOST_STRAIN = {"vertical": 0.5, "lateral": 1.0}  # %
NO_STRAINS = (
    "Its strains are not checked: give composite.vertical, from a load test up to the deck's "
    "pressure, with grids as far apart as its own."
)


def _safety(at: Place) -> float:
    return at.given(_SAFETY, "FS", "factor of safety", source=_CLAUSE)


class Internal(Pressures):
    """The grids and the fill between them, under the characteristic pressures."""

    @property
    def Ka(self) -> float:
        Ka = rankine(ACTIVE, radians(self.wall.fill.phi)).weight
        return renamed(Ka, "K_ar", "active earth pressure coefficient of the reinforced fill")

    @property
    def on_seat(self) -> float:
        """In kPa."""
        pressure = total([self.deck, self.deck_traffic])
        return step(pressure, "V_applied", "pressure on the seat, unfactored", "kPa")

    def stress(self, z: Any) -> Any:
        """Vertical, in kPa at a depth below the middle of the seat."""
        behind = total([self.road_base, self.fill_traffic])
        behind = step(behind, "q_rear", "pressure behind the seat, taken to act everywhere", "kPa")
        of_seat = greatest(self.on_seat - behind, 0) * strip_influence(z, self.wall.seat)
        of_seat = step(of_seat, "Delta_sigma_v", "vertical stress that the seat adds", "kPa")
        stress = self.wall.fill.gamma * z + of_seat + behind
        return step(stress, "sigma_v", "vertical stress", "kPa")

    def _spacing_factor(self, spacing: Any) -> Any:
        factor = 0.7 ** (spacing / (6 * self.wall.fill.max_grain))
        return step(factor, "W", "factor for the spacing of the grids")

    def force(self, stress: Any, spacing: Any) -> Any:
        """In a grid in kN/m, under a vertical stress."""
        horizontal = step(self.Ka * stress, "sigma_h", "horizontal stress", "kPa")
        force = horizontal * spacing / self._spacing_factor(spacing)
        return step(force, "T_req", "required force of the grid", "kN/m")

    def _by_strength(self, at: Place) -> float:
        allowed = self.wall.grid.strength / _safety(at)
        return step(allowed, "T_allow", "allowable force of a grid", "kN/m")

    def _by_strain(self, at: Place) -> float:
        strain = at.given(_GRID_STRAIN, "epsilon_lim", "greatest strain of a grid", source=_CLAUSE)
        force = strain * self.wall.grid.stiffness
        return step(force, "T_2", "force of a grid at that strain", "kN/m")

    @property
    def allowed(self) -> float:
        """In a grid, in kN/m."""
        return min(self._by_strength(EVERYWHERE), self._by_strain(EVERYWHERE))

    @cached_property
    def layers(self) -> tuple[Array, Array]:
        """The depth of each grid, and the height of fill that it holds."""
        wall = self.wall
        if wall.layers:
            runs = [np.arange(s.start, s.end + 1e-6, s.spacing) for s in wall.layers]
            z = np.concatenate(runs)
            given = np.repeat([s.spacing for s in wall.layers], list(map(len, runs)))
            return z, np.maximum(given, np.diff(z, prepend=0).round(9))
        # A first layout: five extra layers at half the spacing, and more while they are needed.
        for spacing in (0.3, 0.25, 0.2, 0.15, 0.1):
            z = np.arange(spacing / 2, wall.H, spacing / 2)
            over = self.force(self.stress(z), spacing) > self.allowed
            bed = z <= max(5 * spacing + 1e-6, z[over].max(initial=0))
            lowest = self.force(self.stress(np.array([z[-1], wall.H])), spacing).max()
            if max(lowest, self.force(self.stress(z), spacing / 2).max()) <= self.allowed:
                break
        z = z[bed | (np.arange(len(z)) % 2 == 1)]
        return z, np.diff(z, prepend=0).round(9)

    @property
    def lowest_fill(self) -> float:
        """The height under the lowest grid, which only the wrapping of the base holds."""
        return round(self.wall.H - float(self.layers[0][-1]), 9)

    def ultimate(self, spacing: float) -> float:
        """The pressure on the seat that breaks grids so far apart, by the guide's formula."""
        strength = self._spacing_factor(spacing) * self.wall.grid.strength
        meaning = "ultimate capacity, by the analytical formula"
        return step(strength / (self.Ka * spacing), "q_ult_an", meaning, "kPa")

    def _load_test(self, at: Place) -> tuple[list[float], list[float]]:
        """Its vertical stresses and strains, from zero."""
        test = self.wall.composite
        stress, strain = np.array([(0, 0), *(test.vertical if test else ())]).T.tolist()
        for n in range(1, len(stress)) if at.shown else ():
            given = partial(at.given, source=f"grs_abutments.composite.vertical[{n}]")
            stress[n] = given(stress[n], f"sigma_{n}", f"stress at point {n} of the test", "kPa")
            strain[n] = given(strain[n], f"epsilon_{n}", f"strain at point {n} of the test")
        return stress, strain

    def _tested(self, at: Place) -> float:
        """The stress at which the load test fails, or else its last, in kPa."""
        stress, strain = self._load_test(at)
        failure = at.given(_FAILURE_STRAIN, "epsilon_ult", "strain at failure", source=_CLAUSE)
        meaning = "ultimate capacity, by the load test"
        if is_short := bool(strain[-1] < failure):
            meaning += ": its last stress, as it ends below the strain at failure"
        deciding = [strain[-1]] if is_short else []
        return step(np.interp(failure, strain, stress), "q_ult_emp", meaning, "kPa", after=deciding)

    def _capacity(self, at: Place, *, spacing: float, meaning: str) -> Sides:
        """Of the seat. A test with closer grids can only lower that of the formula."""
        loads, test = self.given(at), self.wall.composite
        spacing = at.given(spacing, "S_v", meaning, "m", source=self._layout)
        ultimate, deciding, meaning = loads.ultimate(spacing), [], "allowable pressure on the seat"
        if test and test.vertical:
            name, source = ("S_test", "spacing in the load test"), "grs_abutments.composite.spacing"
            deciding = [spacing, at.given(test.spacing, *name, "m", source=source)]
            if test.covers(spacing):
                ultimate = self._tested(at)
                meaning += ", as the test holds up to 5 % above its spacing"
            else:
                ultimate = least(self._tested(at), ultimate)
                meaning += ", as the test had closer grids"
        allowed = step(ultimate / _safety(at), "V_allow", meaning, "kPa", after=deciding)
        return Sides(loads.on_seat, allowed)

    def _strain(self, at: Place, *, kind: str) -> Sides:
        """In per cent, under the deck's permanent pressure. The fill keeps its volume."""
        stresses, strains = self._load_test(at)
        strain = 100 * np.interp(self.given(at).deck, stresses, strains)
        strain = step(strain, "epsilon_v", "vertical strain, from the load test", "%")
        if kind == "lateral":
            strain = step(2 * strain, "epsilon_L", "lateral strain, at constant volume", "%")
        name = "epsilon_lim", f"greatest {kind} strain"
        return Sides(strain, at.given(_MOST_STRAIN[kind], *name, "%", source=_CLAUSE))

    @property
    def _layout(self) -> str:
        return "grs_abutments.layers" if self.wall.layers else "the first layout of the grids"

    def _grid(self, at: Place, *, by_strain: bool) -> Sides:
        """By row of `table`, in kN/m."""
        loads, given = self.given(at), partial(at.given, unit="m", source=self._layout)
        is_pad = at.shown and at.row == len(self.layers[0])
        what = "wrapping of the pad" if is_pad else "grid"
        z = given(self.table["depth"], "z", f"depth of the {what} below the seat")
        spacing = given(self.table["spacing"], "S_v", "height of fill that it holds")
        limit = loads._by_strain(at) if by_strain else loads._by_strength(at)
        return Sides(loads.force(loads.stress(z), spacing), limit)

    @cached_property
    def table(self) -> Table:
        """By grid, and for the top of the base as one more."""
        (z, spacing), test = self.layers, self.wall.composite
        if self.lowest_fill > 1e-3:
            z, spacing = np.r_[z, self.wall.H], np.r_[spacing, self.lowest_fill]
        columns = {
            "depth": z,
            "spacing": spacing,
            "sigma_v": self.stress(z),
            "sigma_h": self.Ka * self.stress(z),
        }
        columns["T_fhwa"] = self.force(columns["sigma_v"], spacing)
        if test and test.grid:
            strain = np.where(test.covers(spacing), test.strain("grid", columns["sigma_v"]), np.nan)
            columns["T_test"] = self.wall.grid.stiffness * strain
        return columns

    @cached_property
    def row(self) -> Row:
        wall, test, widest = self.wall, self.wall.composite, self.layers[1].max()
        row: Row = {
            "Ka_fill": self.Ka,
            "q_ult_formula": float(self.ultimate(widest)),
        }
        if test and test.vertical:
            row["q_ult_test"] = float(self._tested(EVERYWHERE))
            eps = float(test.strain("vertical", self.deck))
            if test.covers(widest) and math.isfinite(eps):
                row |= {
                    "vertical_strain": eps,
                    "D_v": eps * wall.H,
                    "D_L": 2 * (wall.seat + wall.setback) * eps,
                }
        return row

    def checks(self) -> Iterator[Check]:
        name, widest = self.wall.name, self.layers[1].max()
        check = partial(Check.of, part=name, case="characteristic", clause=_CLAUSE)
        between = partial(self._capacity, spacing=widest, meaning="widest spacing of the grids")
        yield check(between, check="internal capacity", unit="kPa")
        if (lowest := self.lowest_fill) > widest + 1e-3:
            under = partial(self._capacity, spacing=lowest, meaning="fill under the lowest grid")
            yield check(under, check="capacity under the grids", unit="kPa")
        for kind in _MOST_STRAIN if "D_v" in self.row else ():
            yield check(partial(self._strain, kind=kind), check=f"{kind} strain", unit="%")
        for kind, by_strain in (("strength", False), ("strain", True)):
            yield Comparison(partial(self._grid, by_strain=by_strain)).worst(
                lambda row: f"characteristic, at {self.table['depth'][row]:.2f} m",
                part=name,
                check=f"grid {kind}",
                clause=_CLAUSE,
                unit="kN/m",
            )

    def warnings(self) -> Iterator[str]:
        wall, spacing, test = self.wall, self.layers[1], self.wall.composite
        width, seat = least_width(wall.span), least_seat(wall.span)
        q = self.on_seat
        bed = int((spacing <= spacing.max() / 2 + 1e-6).sum())
        toe = wall.base.width - wall.width
        limits = {
            f"a seat pressure of {q:.0f} kPa, above 192": q > 192,
            f"a grid of {wall.grid.strength:g} kN/m, below 70": wall.grid.strength < 70,
            f"a height of {wall.H:.1f} m, above 9.1": wall.H > 9.1,
            f"a span of {wall.span or 0:g} m, above 43": (wall.span or 0) > 43,
            f"a width of {wall.width:g} m, below {width}": wall.width < width - 1e-9,
            f"a seat of {wall.seat:g} m, below {seat}": wall.seat < seat - 1e-9,
            f"B/H = {wall.B / wall.H:.2f}, below 0.3": wall.B / wall.H < 0.3 - 1e-9,
            f"a setback of {wall.setback:g} m, below 0.2": wall.setback < 0.2,
            f"a gap of {wall.gap:g} m to the deck": wall.gap < least_gap(wall.height) - 1e-9,
            f"a toe of {toe:.2f} m, below a quarter of the width": toe < wall.width / 4 - 1e-9,
            f"a base {wall.base.depth:g} m deep, below a quarter of the width": wall.base.depth
            < 0.25 * wall.width - 1e-9,
            f"grids {spacing.max():g} m apart, above 0.3": spacing.max() > 0.3 + 1e-6,
            f"{self.lowest_fill:.2f} m of fill under the lowest grid": self.lowest_fill
            > 0.3 + 1e-3,
            "fewer than five extra grids under the seat": bed < 10,
        }
        if outside := [text for text, holds in limits.items() if holds]:
            yield f"It is outside the FHWA guide, with {'; '.join(outside)}."
        if "D_v" not in self.row:
            yield NO_STRAINS
        widest = max(spacing.max(), self.lowest_fill)
        if test and test.spacing and not test.covers(widest):
            yield (
                f"The composite was tested with grids {test.spacing:g} m apart, and it has "
                f"{widest:.2f} m of fill without one. There the lesser capacity of the test and "
                "the formula counts, and the test's strains do not hold."
            )

    def truck(self) -> Table | None:
        """What the wheels add to the force in the gauged grid: measured, and by both methods."""
        if (truck := self.wall.truck) is None:
            return None
        gauges, (x, y, P), (z, spacing) = truck.reduce(), np.array(truck.wheels).T, self.layers
        distances = np.hypot(gauges["x"][:, None] - x, gauges["y"][:, None] - y)
        added = point_stress(P, distances, truck.depth + truck.cover).sum(axis=1)
        J = self.wall.grid.stiffness
        table = {"x": gauges["x"], "added_stress": added, "T_measured": J * gauges["strain"]}
        gauged = spacing[np.abs(z - truck.depth).argmin()]
        table["T_fhwa"] = self.force(added, gauged)
        if (test := self.wall.composite) and test.grid and test.covers(gauged):
            before = Internal(self.wall, self.deck, 0, self.road_base, 0).stress(
                np.array(truck.depth)
            )
            table["T_test"] = J * (
                test.strain("grid", before + added) - test.strain("grid", before)
            )
        return with_gaps(table)
