"""The checks of a row of grouted anchors, with their working. EN 1997-1:2004, section 8."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

from loads.earth.factors import given_factors
from models.codes.eurocode import Eurocode
from models.core.checks import Check
from models.core.units import MPA
from models.core.working import (
    EVERYWHERE,
    Place,
    Sides,
    altered,
    angle_step,
    greatest,
    is_term,
    named,
    renamed,
    step,
    tagged,
    unless_zero,
)
from models.core.working.scalars import cos, radians
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.soils import Soil

from ..earthquake import AnchorShaking
from .anchor_ground import (
    RULES,
    flattest_plane,
    free_length_to_slip,
    mean_slope,
    pull_out_resistance,
)
from .anchor_inputs import Anchor
from .inputs import EmbeddedWall

ForceWorking = Callable[[Place, str], float | None]
"""From a case, or "characteristic", to the term of the horizontal anchor force in kN/m, if any."""

_FORCE_KEYS = {"characteristic": "service_force", "seismic": "seismic_force"}
_WITH_DESIGN_STRENGTHS = ("DA3", "seismic")


def force_key(case: str) -> str:
    """The key of `Anchor` that gives its force in a case."""
    return _FORCE_KEYS.get(case, "force")


def along_anchor(*, force: float, spacing: float, inclination: float) -> float:
    """In one anchor in kN, from the horizontal force per metre of wall."""
    load = force * spacing / cos(radians(inclination))
    return step(load, "P_d", "design load of one anchor", "kN", clause="EN 1997-1 8.5.5")


def tendon_load(anchor: Anchor, *, stress: float) -> float:
    """In kN, at a stress in MPa."""
    return MPA * anchor.count * anchor.area * stress


def seismic_free_length(*, static: float, alpha_S: float) -> float:
    """In m. EN 1998-5:2004, 7.4.2."""
    return step(static * (1 + 1.5 * alpha_S), "L_e_E", "that distance in the earthquake", "m")


def _rule(at: Place, value: float, symbol: str, meaning: str, unit: str = "") -> float:
    return at.given(value, symbol, meaning, unit, source=RULES)


@dataclass(frozen=True, eq=False, kw_only=True)
class PlacedAnchor:
    """An anchor with what it takes from its wall. Depths are in m."""

    anchor: Anchor
    code: Eurocode
    soil: Soil
    head: float | None
    toe: float | None
    wall: EmbeddedWall | None
    forces: dict[str, float | None]
    """Horizontal and in kN/m, by case and "characteristic"; None where it is not known."""
    force_working: ForceWorking | None = None
    table: str = "anchors"
    """Its key in a bridge file."""
    sources: Mapping[str, str] = field(default_factory=dict)
    """Where its "soil" and its "toe_depth" come from, if not from its own keys."""

    def _given(self, at: Place) -> Anchor:
        anchor = at.inputs(self.anchor, self.table)
        if at.shown:
            source = f"{self.table}.count of {anchor.name}"
            if "count" not in anchor.model_fields_set:
                source += ", by default"
            anchor = altered(
                anchor,
                count=at.given(anchor.count, "n_t", "number of strands or bars", source=source),
                inclination=renamed(anchor.inclination, *Anchor.notation["inclination"], "°"),
            )
            if key := self.sources.get("toe_depth"):
                name = Anchor.notation["toe_depth"]
                anchor = altered(anchor, toe_depth=at.given(self.toe, *name, "m", source=key))
        return anchor

    def _soil(self, at: Place) -> Soil:
        table = f"{self.table}.soil" if self.anchor.soil else "embedded_walls.soil"
        return self.soil.given(at, self.sources.get("soil", table))

    def _head(self, at: Place, anchor: Anchor) -> float:
        if anchor.depth is not None or not self.wall:
            return anchor.depth or 0.0
        source = f"embedded_walls.anchor_depth of {self.wall.name}"
        return at.given(self.head or 0.0, *Anchor.notation["depth"], "m", source=source)

    def _force(self, at: Place, anchor: Anchor, case: str, *, governs: bool) -> float:
        """In kN/m: by `force_working` if it `governs`, or as typed, or from its wall's result."""
        force = self.forces[case] or 0.0
        if not at.shown:
            return force
        name = Anchor.notation[force_key(case)]
        term = self.force_working(at, case) if self.force_working and governs else None
        if term is not None and case == "characteristic":
            term = renamed(term, *name, "kN/m")
        if term is None:
            term = getattr(anchor, force_key(case))
        if term is not None and is_term(term):
            return named(term, *name, "kN/m")
        source = f"limit equilibrium of the wall {anchor.wall}: the greatest in its rows {case}"
        return at.given(force, *name, "kN/m", source=source)

    def design_force(self, at: Place, case: str) -> float:
        """Horizontal, in kN/m. The working has the pressures of the force that governs."""
        anchor, characteristic = self._given(at), self.forces["characteristic"] or 0.0
        by_service = self.anchor.service_factor * characteristic > (self.forces[case] or 0.0)
        force = self._force(at, anchor, case, governs=not (characteristic and by_service))
        if not characteristic:
            return force
        service = self._force(at, anchor, "characteristic", governs=by_service)
        in_service = anchor.service_factor * tagged(service, "sls", "in service")
        return step(greatest(force, in_service), "F_h", "governing horizontal force", "kN/m")

    def _load(self, at: Place, case: str) -> float:
        anchor, force = self._given(at), self.design_force(at, case)
        return along_anchor(force=force, spacing=anchor.spacing, inclination=anchor.inclination)

    def _factors(self, at: Place, case: str) -> PartialFactors:
        return given_factors(at, self.code.partial_factors(case), case)

    def pull_out_resistance(self, at: Place, case: str) -> float:
        """In kN, before its factor. Only approach 3 and the earthquake factor the strengths."""
        anchor = self._given(at)
        factors = self._factors(at, case) if case in _WITH_DESIGN_STRENGTHS else PartialFactors()
        head = self._head(at, anchor)
        return pull_out_resistance(at, anchor, self._soil(at), head=head, factors=factors)

    def _pull_out(self, at: Place, case: str) -> Sides:
        R = self.pull_out_resistance(at, case) / self._factors(at, case).anchor
        R = step(R, "R_a_d", "design pull-out resistance", "kN", clause="EN 1997-1 (8.2)")
        return Sides(self._load(at, case), R)

    def _tendon(self, at: Place, case: str) -> Sides:
        anchor = self._given(at)
        factor, of_DA2 = self._factors(at, case).anchor, self._factors(at, "DA2").anchor
        if of_DA2 != factor:
            of_DA2 = renamed(of_DA2, "gamma_a_DA2", "that of DA2, the least on a tendon")
            factor = greatest(factor, of_DA2)
        breaking = tendon_load(anchor, stress=anchor.fpk)
        breaking = step(breaking, "P_tk", "characteristic breaking load of the tendon", "kN")
        R = step(breaking / factor, "R_t_d", "design resistance of the tendon", "kN")
        return Sides(self._load(at, case), R)

    def _proof_load(self, at: Place, case: str) -> Sides:
        """EN 1997-1:2004, 8.5.4 sends it to EN 1992-1-1, whose design strength is fp0.1k/γs."""
        anchor = self._given(at)
        proof = tendon_load(anchor, stress=anchor.fp01k)
        proof = step(proof, "P_t01k", "characteristic 0.1 % proof load of the tendon", "kN")
        R = proof / at.inputs(self.code).gamma_s
        R = step(R, "R_t_d", "design resistance of the tendon", "kN", clause="EN 1992-1-1 3.3.6")
        return Sides(self._load(at, case), R)

    def resistance_checks(self, case: str) -> list[Check]:
        """The tendon, its proof load and the pull-out, in a case whose force is known."""
        kinds = {
            "tendon": self._tendon,
            "tendon proof load": self._proof_load,
            "pull-out": self._pull_out,
        }
        fields = {"part": self.anchor.name, "case": case, "clause": "EN 1997-1 8.5", "unit": "kN"}
        return [
            Check.of(partial(compare, case=case), check=name, **fields)
            for name, compare in kinds.items()
        ]

    @cached_property
    def _mean_slope(self) -> float:
        wall = self.wall
        return mean_slope(self.soil, self.toe or 1, wall.slope, wall.slope_height) if wall else 0.0

    def slip_plane(self, at: Place) -> float:
        """From the horizontal, in rad."""
        beta = self._mean_slope
        if beta and at.shown:
            source = "the wall's slope, or its mean up to the plane if slope_height ends it sooner"
            meaning = "slope of the ground behind the wall"
            beta = radians(at.given(math.degrees(beta), "beta", meaning, "°", source=source))
        slip = flattest_plane(self._soil(at), self.toe or 1, beta)
        name = ("theta_a", "rise of the active plane, in the layer where it is flattest")
        if at.shown and not is_term(slip):
            return radians(at.given(math.degrees(slip), *name, "°", source="Rankine, for φ = 0"))
        return angle_step(slip, *name, clause="Rankine")

    def length_to_slip(self, at: Place) -> float | None:
        """From the head in m; None if the depth of the head or of the wall's toe is not known."""
        if not self.toe or self.head is None:
            return None
        anchor = self._given(at)
        toe = anchor.toe_depth or at.given(
            self.toe,
            *Anchor.notation["toe_depth"],
            "m",
            source=f"limit equilibrium of the wall {anchor.wall}: the longest of its static cases",
        )
        return free_length_to_slip(
            drop=toe - unless_zero(self._head(at, anchor)),
            slip=self.slip_plane(at),
            inclination=anchor.inclination,
        )

    def _free_length(self, at: Place) -> Sides:
        bar, tendon = self.anchor.bar, "bars" if self.anchor.bar else "strands"
        needed = _rule(at, 2.0 if bar else 5.0, "L_min", f"least free length of {tendon}", "m")
        if (to_slip := self.length_to_slip(at)) is not None:
            needed = step(greatest(needed, to_slip), "L_req", "required free length", "m")
        return Sides(needed, self._given(at).free_length)

    def _at_least(self, at: Place, *, key: str, least: float, unit: str) -> Sides:
        symbol, meaning = Anchor.notation[key]
        needed = _rule(at, least, f"{symbol}_min", f"least {meaning}", unit)
        return Sides(needed, getattr(self._given(at), key))

    def _steel(self, at: Place) -> Sides:
        anchor = self._given(at)
        share = 100 * anchor.count * anchor.area / (math.pi * anchor.bore**2 / 4)
        most, tendon = (
            (20.0, "one bar or strand") if anchor.count == 1 else (15.0, "several bars or strands")
        )
        return Sides(
            step(share, "rho", "share of steel in the bore", "%"),
            _rule(at, most, "rho_max", f"greatest share, for {tendon}", "%"),
        )

    def _cover(self, at: Place) -> Sides:
        cover = self._given(at).cover
        assert cover is not None
        cover = step(1000 * cover, "c_g", "grout cover", "mm")
        return Sides(_rule(at, 10.0, "c_min", "least grout cover", "mm"), cover)

    def _water(self, at: Place) -> Sides:
        start, _ = self.anchor.bond_depths(self.head or 0)
        in_clay = self.soil.layer_at(start).cu is not None
        most, ground = (0.45, "clay") if in_clay else (0.6, "ground without cu")
        most = _rule(at, most, "wc_max", f"greatest water-cement ratio, in {ground}")
        return Sides(self._given(at).water_cement, most)

    def detailing_checks(self) -> Iterator[Check]:
        """Each rule whose key is given."""

        def at_least(key: str, least: float, unit: str) -> tuple[str, Callable[..., Sides], str]:
            return key, partial(self._at_least, key=key, least=least, unit=unit), unit

        rules = {
            "free length": ("free_length", self._free_length, "m"),
            "bond length": at_least("bond_length", 3.0, "m"),
            "anchor spacing": at_least("spacing", 1.5, "m"),
            "anchor clearance": at_least("clearance", 3.0, "m"),
            "steel in the bore": ("area", self._steel, "%"),
            "grout strength": at_least("grout_strength", 40.0, "MPa"),
            "grout cover": ("cover", self._cover, "mm"),
            "water in the grout": ("water_cement", self._water, ""),
            "cement in the grout": at_least("water_cement", 0.35, ""),
        }
        fields = {"part": self.anchor.name, "case": "detailing", "clause": RULES}
        for name, (key, compare, unit) in rules.items():
            if getattr(self.anchor, key) is not None:
                yield Check.of(compare, check=name, unit=unit, **fields)

    def seismic_checks(self, shaking: AnchorShaking) -> Iterator[Check]:
        """The free length, where it and the slip plane are known."""

        def compare(at: Place) -> Sides:
            static = self.length_to_slip(at) or 0.0
            needed = seismic_free_length(static=static, alpha_S=shaking.alpha_S(at))
            return Sides(needed, self._given(at).free_length)

        if self.anchor.free_length and self.length_to_slip(EVERYWHERE) is not None:
            yield Check.of(
                compare,
                part=self.anchor.name,
                check="free length",
                case="seismic",
                clause="EN 1998-5 7.4.2",
                unit="m",
            )
