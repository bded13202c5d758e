"""The checks that every shallow base shares: bearing, sliding, eccentricity and overturning."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from loads.earth.actions import Combos
from loads.earth.quake import Quake
from models.core.checks import Check, Comparison, worst_first, worst_index
from models.core.tables import Array
from models.core.working import EVERYWHERE, Place, Sides, named, step
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.base_pressure import Contact
from models.geotechnics.soils import SoilLayer

from ..result import Row
from ..sketch import Diagram
from .bearing import Bearing, BearingPlane
from .loaded import LIFTED, OUTSIDE, LoadedBase
from .passive import net_passive
from .shape import Base
from .sliding import SlidingPlane, sliding_plane
from .tipping import eccentricity, edges_of, overturning

_strength = attrgetter("phi", "phi_cv", "c", "cu")

_LOW_CV_FRACTION = 0.75
_LOW_CV_MOST = 30.0
"""A low guess of φcv, as a fraction of φ and at most in degrees. It only decides on a warning."""
_NEGLIGIBLE = 1e-9
_DIAGRAM_POINTS = 101


class _Governing(NamedTuple):
    check: Check
    combination: int
    values: Row


class BaseChecks:
    """The checks of a base in one case, by EN 1997-1:2004, section 6.

    Args:
        part: The name of the ground work.
        case: That of the partial factors, such as "DA1-2".
        kh: The acceleration of the ground in an earthquake, ag·S/g, or the coefficients with it.
    """

    def __init__(
        self,
        part: str,
        case: str,
        base: Base,
        loads: Combos,
        factors: PartialFactors,
        *,
        kh: Quake | float = 0.0,
    ) -> None:
        self.part = part
        self.case = case
        self.base = base
        self.loads = loads
        self.factors = factors
        self.layer = base.soil.layer_at(base.depth)
        self._loaded = partial(
            LoadedBase.of, case=case, base=base, loads=loads, factors=factors, kh=kh
        )
        self._everywhere = self._loaded(EVERYWHERE)
        self.design = self._everywhere.design
        self.shaping = self._everywhere.shaping
        """The loads that give the eccentricity, the inclination and the friction."""
        self.row: Row = {"case": case}
        """The intermediate values of the combinations that govern."""
        self.governing = 0
        """The index of the combination that governs bearing."""
        self.on_peak = set[float]()
        """The depths, in m, of the planes whose sliding takes φ where φcv could govern."""

    def all(self) -> list[Check]:
        if self.case == "EQU":
            return list(self.overturning())
        return [*self.bearing(), *self.sliding(), *self.eccentricity(), *self.overturning()]

    def loaded(self, at: Place) -> LoadedBase:
        """In all combinations, or as the terms of the one at this place."""
        return self._loaded(at) if at.shown else self._everywhere

    def _check(
        self,
        comparison: Comparison,
        name: str,
        *,
        clause: str,
        unit: str,
        index: int | None = None,
        reasons: Array | None = None,
    ) -> Check:
        """In the combination with this index; by default in the worst."""
        if index is None:
            (index,) = worst_index(comparison.sides.demand, comparison.sides.capacity)
        return comparison.at(
            (index,),
            part=self.part,
            check=name,
            case=f"{self.case}, {self.loads.name(index)}",
            clause=f"EN 1997-1 {clause}",
            unit=unit,
            reason=None if reasons is None else str(reasons[index]) or None,
        )

    def bearing(self, *, as_pressure: bool = False) -> Iterator[Check]:
        """Under the base and on each weaker layer lower down, drained and undrained. 6.5.2.

        Args:
            as_pressure: Whether to give those under the base over its effective width, in kPa.
        """
        for undrained in reversed(_drainage_states(self.layer)):
            worst = self._bearing_of_base(undrained=undrained, as_pressure=as_pressure)
            self.governing = worst.combination
            values = {_key(key, undrained): value for key, value in worst.values.items()}
            self.row = {"case": self.case} | values | self.row
            yield worst.check
        if contact := self.contact():
            self.row |= {"q_max": contact.q_max, "q_min": contact.q_min, "contact": contact.share}
        for lower in self.base.weaker_layers():
            for undrained in _drainage_states(self.base.soil.with_spt_as_clay().layers[lower]):
                bearing = partial(self._bearing, lower=lower, undrained=undrained)
                worst = self._governing(bearing, _check_name("bearing of a lower layer", undrained))
                yield _at_depth(worst.check, self.base.top_of(lower))

    def _bearing(
        self, at: Place, *, undrained: bool, lower: int | None = None, sense: int = 1
    ) -> Bearing:
        """Under the base, or on the layer with the index `lower`. `sense` is that of the tilt."""
        loaded = self.loaded(at)
        plane = loaded.base if lower is None else loaded.base.spread_onto(lower)
        ground = BearingPlane(loaded=loaded, plane=plane, undrained=undrained)
        return ground.bearing(tilt=sense * plane.tilt)

    def _bearing_of_base(self, *, undrained: bool, as_pressure: bool) -> _Governing:
        """A tilted base is not relied on to help: it may fall either way."""
        candidates = [
            self._governing(
                partial(self._bearing, undrained=undrained, sense=sense),
                _check_name("bearing", undrained),
                as_pressure=as_pressure,
            )
            for sense in ((1, -1) if self.base.tilt else (1,))
        ]
        worst = worst_first(candidate.check for candidate in candidates)[0]
        return next(candidate for candidate in candidates if candidate.check is worst)

    def _governing(
        self, bearing_at: Callable[[Place], Bearing], name: str, *, as_pressure: bool = False
    ) -> _Governing:
        everywhere = bearing_at(EVERYWHERE)
        (worst,) = worst_index(everywhere.demand, everywhere.resistance)
        over_width = as_pressure and everywhere.stands[worst]

        def compare(at: Place) -> Sides:
            bearing = bearing_at(at) if at.shown else everywhere
            if not over_width:
                return Sides(bearing.demand, bearing.resistance)
            width = np.maximum(bearing.terms["B_eff"], _NEGLIGIBLE)
            return Sides(
                step(bearing.demand / width, "q_Ed", "design bearing pressure", "kPa"),
                step(bearing.resistance / width, "q_Rd", "design resistance as a pressure", "kPa"),
            )

        check = self._check(
            Comparison(compare),
            name,
            clause="6.5.2",
            unit="kPa" if over_width else self.base.unit("kN"),
            index=worst,
            reasons=everywhere.reason,
        )
        columns = everywhere.forces | (everywhere.terms if everywhere.stands[worst] else {})
        columns["R"] = everywhere.resistance
        pick = Place((worst,)).pick
        values = {key: float(pick(column)) for key, column in columns.items()}
        finite = {key: value for key, value in values.items() if math.isfinite(value)}
        return _Governing(check=check, combination=worst, values=finite)

    def sliding(self) -> Iterator[Check]:
        """On the base, and on the lower layer that slides before it does. 6.5.3."""
        depth = self.base.depth
        on_base = []
        for undrained in _drainage_states(self.layer):
            plane = self._on_plane(self._everywhere, self.layer, depth, undrained=undrained)
            if not plane.H.any():
                continue
            check = self._sliding(plane, lower=None, undrained=undrained)
            on_base.append(check)
            self.row[_key("H_sliding", undrained)] = check.demand
            self.row[_key("R_sliding", undrained)] = check.capacity
            if not undrained and self.base.friction > 0 and self.layer.phi_cv is None:
                self.on_peak.add(depth)
        yield from on_base
        if on_base and (worst := worst_first(on_base)[0].utilisation):
            yield from self._sliding_lower_down(worst=worst)

    def _on_plane(
        self, loaded: LoadedBase, layer: SoilLayer, depth: float, *, undrained: bool
    ) -> SlidingPlane:
        return sliding_plane(loaded, layer, depth, undrained=undrained)

    def _sliding_forces(
        self, everywhere: SlidingPlane, *, lower: int | None, undrained: bool
    ) -> Comparison:
        """On the base, or on the layer with the index `lower`, with the passive resistance."""
        unit = self.base.unit("kN")

        def compare(at: Place) -> Sides:
            loaded, plane = self.loaded(at), everywhere
            depth = loaded.base.depth if lower is None else loaded.base.top_of(lower)
            if at.shown:
                layer = loaded.base.soil.with_spt_as_clay().layer_at(depth)
                plane = self._on_plane(loaded, layer, depth, undrained=undrained)
            resistance = plane.resistance
            if passive := net_passive(loaded, undrained=undrained, down_to=depth):
                resistance = step(resistance + passive, "R_tot_d", "whole design resistance", unit)
            return Sides(named(plane.H, "H_Ed", "design force along the plane", unit), resistance)

        return Comparison(compare)

    def _sliding(self, everywhere: SlidingPlane, *, lower: int | None, undrained: bool) -> Check:
        holds, pressed = everywhere.resistance > 0, everywhere.V > 0
        return self._check(
            self._sliding_forces(everywhere, lower=lower, undrained=undrained),
            _check_name("sliding", undrained),
            clause="6.5.3",
            unit=self.base.unit("kN"),
            reasons=np.select([holds, pressed], ["", OUTSIDE], default=LIFTED),
        )

    def _slides_first(
        self, layer: SoilLayer, lower: int, *, undrained: bool, worst: float
    ) -> Check | None:
        """The check on the top of a lower layer, if its utilisation is above `worst`."""
        top = self.base.top_of(lower)
        plane = self._on_plane(self._everywhere, layer, top, undrained=undrained)
        if np.all(worst * plane.resistance >= plane.H):  # Even without the passive resistance.
            return None
        check = self._sliding(plane, lower=lower, undrained=undrained)
        return _at_depth(check, top) if (check.utilisation or math.inf) > worst else None

    def _needs_phi_cv(self, layer: SoilLayer, lower: int, *, worst: float) -> bool:
        """Whether a lower layer lacks φcv, and would slide first at a low one."""
        if not layer.phi or layer.phi_cv is not None:
            return False
        low = layer.replace(phi_cv=min(_LOW_CV_FRACTION * layer.phi, _LOW_CV_MOST))
        plane = self._on_plane(self._everywhere, low, self.base.top_of(lower), undrained=False)
        if np.all(worst * plane.resistance >= plane.H):  # Even without the passive resistance.
            return False
        sides = self._sliding_forces(plane, lower=lower, undrained=False).sides
        return bool(np.any(sides.demand > worst * sides.capacity))

    def _sliding_lower_down(self, *, worst: float) -> list[Check]:
        """On the lower layer that slides first, if it exceeds the base's utilisation `worst`."""
        soil = self.base.soil.with_spt_as_clay()
        under_base = int(soil.index_at(self.base.depth))
        checks = []
        for lower, (above, layer) in enumerate(pairwise(soil.layers[under_base:]), under_base + 1):
            if _strength(layer) == _strength(above):  # One ground, described in two parts.
                continue
            for undrained in _drainage_states(layer):
                if check := self._slides_first(layer, lower, undrained=undrained, worst=worst):
                    checks.append(check)
            if self._needs_phi_cv(layer, lower, worst=worst):
                self.on_peak.add(self.base.top_of(lower))
        return worst_first(checks)[:1]

    def eccentricity(self) -> Iterator[Check]:
        """6.5.4, if the load has any."""
        comparison = Comparison(lambda at: eccentricity(self.loaded(at)))
        if comparison.sides.demand.max() > _NEGLIGIBLE:
            yield self._check(comparison, "eccentricity", clause="6.5.4", unit="")

    def _overturning(self, at: Place, *, edge: str) -> Sides:
        return overturning(self.loaded(at), edge)

    def overturning(self) -> Iterator[Check]:
        """About the worst edge, if anything tips it."""
        edges = (Comparison(partial(self._overturning, edge=edge)) for edge in edges_of(self.base))
        checks = [
            self._check(edge, "overturning", clause="2.4.7", unit=self.base.unit("kNm"))
            for edge in edges
            if edge.sides.demand.max() > _NEGLIGIBLE
        ]
        if checks:
            worst = worst_first(checks)[0]
            self.row |= {"M_dst": worst.demand, "M_stb": worst.capacity}
            yield worst

    def contact(self) -> Contact | None:
        """The design pressure of the combination that governs bearing; None if the base tips.

        A disc's x is along its resultant.
        """
        eccentricities = self.shaping.eccentricities(self.shaping.V)
        ex, ey = (float(e[self.governing]) for e in eccentricities)
        if self.base.circular:
            ex = math.copysign(math.hypot(ex, ey), ex)
            ey = 0.0
        return self.base.contact(float(self.design.V[self.governing]), ex, ey)

    def contact_diagram(self) -> Diagram | None:
        """In kPa along x: the pressure at the more pressed edge, and at the other if it differs."""
        if (contact := self.contact()) is None:
            return None
        x_min, _, x_max, y_max = self.base.shape.bounds
        x = np.linspace(x_min, x_max, _DIAGRAM_POINTS)
        if self.base.circular:
            half_width = np.sqrt(np.maximum(x_max**2 - x**2, 0))
        else:
            half_width = np.full_like(x, y_max)
        edges = contact.at(x[:, None], np.outer(half_width, (-1, 1)))
        curves: dict[str, ArrayLike] = {"": edges.max(axis=1)}
        if not np.allclose(edges[:, 0], edges[:, 1], atol=1e-3):
            curves["opposite edge"] = edges.min(axis=1)
        return Diagram("contact pressure [kPa]", x, curves, "x [m]", unnamed="more pressed edge")


def _drainage_states(layer: SoilLayer) -> list[bool]:
    """Whether each check on a layer is undrained: False if it has φ, and True if it has cu."""
    strengths = {False: layer.phi, True: layer.cu}
    return [undrained for undrained, strength in strengths.items() if strength is not None]


def _check_name(name: str, undrained: bool) -> str:
    return f"{name} undrained" if undrained else name


def _key(name: str, undrained: bool) -> str:
    return f"{name}_undrained" if undrained else name


def _at_depth(check: Check, depth: float) -> Check:
    """With the depth of its lower layer at the end of its case."""
    return replace(check, case=f"{check.case}, at {depth:g} m")
