"""The limit states of abutments, foundations and the other ground works."""

from ..limit_state import Condition, LimitState, all_of, always, as_needed, both_terms, checked
from ..parts import Part
from .conditions import assessed, shaken, with_histories

_ENTRY = "Name the support in [[footings]], [[piles]], [[retaining_walls]] or [[grs_abutments]]."

_ABUTMENT = (LimitState("abutment", applies=Part.lacks_a_ground_work, reason=_ENTRY),)

_FOUNDATION = (LimitState("foundation", applies=Part.lacks_a_ground_work, reason=_ENTRY),)


def _base(kind: str) -> tuple[LimitState, ...]:
    """Of a footing, a wall or a block on the ground."""
    bearing = both_terms("bearing", "bearing of a lower layer")
    return (
        checked("bearing", kind, *bearing, reason=_NO_EQUILIBRIUM),
        as_needed("overturning", kind, "overturning", "eccentricity"),
    )


def _carries_a_wall(part: Part) -> bool:
    """Of a footing or piles."""
    return part.entry.abutment is not None


def _overall_stability(kind: str, *, applies: Condition = always) -> LimitState:
    return checked(
        "overall stability",
        kind,
        *both_terms("overall stability"),
        applies=applies,
        reason="No slip circle was found. Check it under [[slopes]].",
    )


def _has_tendons(part: Part) -> bool:
    """Of a staged wall. Its analysis itself lists the anchors without an `area` as unchecked."""
    return any(anchor.area for anchor in part.entry.anchors)


def _knows_its_wall(part: Part) -> bool:
    """Of a row of anchors: by name, or by the depth of its toe."""
    return bool(part.entry.wall or part.entry.toe_depth)


def _anchor(kind: str, *, applies: Condition = always) -> tuple[LimitState, ...]:
    reason = "It needs the tendon's area, the bond length and the force."
    detailing = ("free length", "bond length", "anchor spacing", "steel in the bore")
    terms = both_terms if kind == "staged_walls" else lambda *checks: checks
    return (
        checked(
            "tendon", kind, *terms("tendon", "tendon proof load"), applies=applies, reason=reason
        ),
        checked("pull-out", kind, *terms("pull-out"), applies=applies, reason=reason),
        as_needed("detailing of anchors", kind, *detailing, applies=applies),
    )


_NO_EQUILIBRIUM = "No equilibrium was found, so there are no forces to check."
_HEAVE = ("heave", "heave in total stress", "uplift of the floor")
_LIQUEFACTION = LimitState("liquefaction", applies=all_of(Part.is_shaken, Part.has_ground_water))
_NOT_SHAKEN = LimitState(
    "resistance to the earthquake",
    applies=all_of(shaken, lambda part: not (part.entry.support or part.entry.abutment)),
    reason="It names no support, so it gets no seismic forces. Name one, or verify it apart.",
)
_BEYOND_THE_SPECTRUM = (
    LimitState(
        "resistance in the assessment",
        applies=all_of(assessed, lambda part: part.entry.support),
        reason="It is checked under the action of [seismic] only, not that of near collapse.",
    ),
    LimitState(
        "resistance in the time histories",
        applies=all_of(with_histories, lambda part: part.entry.support),
        reason="It is checked for the forces of the spectrum analysis. The runs may load it more, "
        "and their forces on it are not read. Verify it for them by other means.",
    ),
)
_CONCRETE = "Spanwise gives its forces, but takes no bars. Design them by other means."
_WALL_ON_IT = LimitState("strength of the wall", applies=_carries_a_wall, reason=_CONCRETE)

GROUND_STATES: dict[str, tuple[LimitState, ...]] = {
    "abutment": _ABUTMENT,
    "foundation": _FOUNDATION,
    "earth_pressures": (),
    "lab_tests": (),
    "footings": (
        *_base("footings"),
        as_needed("uplift", "footings", "uplift"),
        as_needed("sliding", "footings", *both_terms("sliding")),
        checked(
            "settlement",
            "footings",
            *("settlement", "tilt"),
            reason="It needs the stiffness of the layers under it. Give their E.",
        ),
        LimitState("strength of the slab", reason=_CONCRETE),
        as_needed("equilibrium of the fill", "footings", "earth pressure"),
        _overall_stability("footings", applies=_carries_a_wall),
        _WALL_ON_IT,
        _NOT_SHAKEN,
        *_BEYOND_THE_SPECTRUM,
        _LIQUEFACTION,
    ),
    "piles": (
        checked(
            "compression",
            "piles",
            *both_terms("compression", "bearing of a lower layer"),
            "block failure",
            reason=_NO_EQUILIBRIUM,
        ),
        as_needed("tension", "piles", *both_terms("tension", "block uplift")),
        as_needed("equilibrium on the springs", "piles", "lateral equilibrium"),
        LimitState(
            "lateral resistance of the ground",
            applies=Part.is_pushed_sideways,
        ),
        checked("settlement", "piles", reason="It needs raft_depth, and the E of the layers."),
        LimitState("strength of the piles and their cap", reason=_CONCRETE),
        _WALL_ON_IT,
        _NOT_SHAKEN,
        *_BEYOND_THE_SPECTRUM,
        LimitState("kinematic bending", applies=shaken),
        _LIQUEFACTION,
    ),
    "retaining_walls": (
        as_needed("equilibrium of the fill", "retaining_walls", "earth pressure"),
        *_base("retaining_walls"),
        as_needed("uplift", "retaining_walls", "uplift"),
        as_needed("sliding", "retaining_walls", *both_terms("sliding")),
        _overall_stability("retaining_walls"),
        *_BEYOND_THE_SPECTRUM,
        LimitState("settlement"),
        LimitState("strength of the wall", reason=_CONCRETE),
        _LIQUEFACTION,
    ),
    "embedded_walls": (
        checked(
            "embedment",
            "embedded_walls",
            *("embedment", "toe reaction"),
            reason="The length that it needs is given, and none to check. Give its length.",
        ),
        as_needed("heave", "embedded_walls", *_HEAVE),
        _overall_stability("embedded_walls"),
        LimitState("vertical equilibrium"),
        LimitState("props", applies=lambda part: part.entry.propped),
        LimitState("movements"),
        LimitState("strength of the wall", reason=_CONCRETE),
        LimitState(
            "anchors",
            applies=lambda part: (
                part.entry.anchor_depth is not None
                and not part.entry.propped
                and all(anchor.wall != part.name for anchor in part.project.anchors)
            ),
            reason="Name the wall in an entry of [[anchors]].",
        ),
        _LIQUEFACTION,
    ),
    "anchors": (
        *_anchor("anchors"),
        as_needed(
            "grout of anchors",
            "anchors",
            *("anchor clearance", "grout strength", "grout cover"),
            *("water in the grout", "cement in the grout"),
        ),
        LimitState("block between wall and anchors", applies=_knows_its_wall),
    ),
    "slopes": (_overall_stability("slopes"), _LIQUEFACTION),
    "grs_abutments": (
        *_base("grs_abutments"),
        as_needed("sliding", "grs_abutments"),
        as_needed("sliding under the base", "grs_abutments", *both_terms("sliding under the base")),
        as_needed("uplift", "grs_abutments", "uplift"),
        _overall_stability("grs_abutments"),
        *_BEYOND_THE_SPECTRUM,
        as_needed(
            "internal stability",
            "grs_abutments",
            *("internal capacity", "capacity under the grids", "grid strength", "grid strain"),
            *("vertical strain", "lateral strain"),
        ),
        LimitState("facing and pull-out of the grids"),
        LimitState(
            "settlement", reason="It has no limit. Judge the settlement against the deck's."
        ),
        _LIQUEFACTION,
    ),
    "staged_walls": (
        as_needed("collapse", "staged_walls", *both_terms("collapse")),
        checked(
            "strength of the wall",
            "staged_walls",
            *both_terms("grout bending", "grout shear", "grout eccentricity"),
            reason=_NO_EQUILIBRIUM,
        ),
        *_anchor("staged_walls", applies=_has_tendons),
        LimitState("block between wall and anchors", applies=lambda part: part.entry.anchors),
        as_needed("heave", "staged_walls", *_HEAVE),
        _overall_stability("staged_walls"),
        LimitState("bearing of the toe"),
        LimitState("principal tension of the grout"),
        LimitState("movements", reason="They have no limit. Judge them against what stands near."),
        _LIQUEFACTION,
    ),
}
"""By the kind of part."""
