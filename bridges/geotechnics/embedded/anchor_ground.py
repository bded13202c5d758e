"""A grouted anchor in the ground: the pull-out of its bond, and the slip plane that it must pass.

EN 1997-1:2004, section 8, with the rules of BS 8081.
"""

import math

from loads.earth.coefficients import ACTIVE, rankine
from models.core.roots import bracketed_root
from models.core.working import Place, step, subtotalled, tagged
from models.core.working.scalars import cos, radians, sin, tan
from models.geotechnics.approaches import LEAST_ANGLE, PartialFactors
from models.geotechnics.shafts import adhesion_factor, friction_angle
from models.geotechnics.soils import Soil, Stratum

from .anchor_inputs import Anchor

USUAL_ADHESION = 0.45
"""Of a straight shaft in stiff clay, over cu: the most that is usual."""
RULES = "BS 8081"
_TABLED_BORE = 0.1  # m: that for which n is given.


def _skin_friction(
    at: Place, anchor: Anchor, soil: Soil, stratum: Stratum, f: PartialFactors
) -> float:
    """On the grout in one stratum, in kPa."""
    layer = stratum.layer
    if anchor.K:
        middle = (stratum.top + stratum.bottom) / 2
        middle = step(middle, "z_m", "depth of the middle of the bond", "m")
        stress = soil.effective_stress_at(middle)
        stress = step(stress, "sigma_prime_v", "vertical effective stress there", "kPa")
        return anchor.K * stress * tan(friction_angle(f, layer.phi or 0))
    if anchor.skin_friction is not None:
        return anchor.skin_friction / f.phi
    return adhesion_factor(at, layer, default=USUAL_ADHESION) * (layer.cu or 0) / f.cu


def pull_out_resistance(
    at: Place, anchor: Anchor, soil: Soil, *, head: float, factors: PartialFactors
) -> float:
    """In kN, with the strengths that `factors` gives. `head` is the depth of the head in m."""
    top, bottom = anchor.bond_depths(head)
    strata = soil.strata(top, bottom, dry=not anchor.K)
    if anchor.skin_friction is not None:
        strata = strata[:1]
    parts = []
    for number, stratum in enumerate(strata, 1):
        length = anchor.bond_length
        if strata[1:]:
            length = length * (stratum.bottom - stratum.top) / (bottom - top)
            length = step(length, f"L_b_{number}", f"length of part {number} of the bond", "m")
        if anchor.n:
            friction = tan(friction_angle(factors, stratum.layer.phi or 0))
            part = anchor.n * length * friction * anchor.bore / _TABLED_BORE
        else:
            tau = _skin_friction(at, anchor, soil, stratum, factors)
            tau = step(tau, "tau", "skin friction on the grout", "kPa", clause=RULES)
            part = math.pi * anchor.bore * length * tau
        if strata[1:]:
            meaning = f"pull-out resistance of part {number}"
            part = step(part, f"R_a_{number}", meaning, "kN", clause=RULES)
        parts.append(tagged(part, str(number), f"in part {number}"))
    name = ("R_a", "pull-out resistance", "kN")
    placing = (top, bottom) if soil.layers[1:] and anchor.skin_friction is None else ()
    return step(subtotalled(parts, *name), *name, clause=RULES, after=placing)


def flattest_plane(soil: Soil, toe: float, beta: float) -> float:
    """Rankine's active plane in rad, of the layers above a toe, under a slope in rad."""
    angles = (friction_angle(PartialFactors(), s.phi or 0) for _, s in soil.between(0, float(toe)))
    planes = (rankine(ACTIVE, phi, min(beta, phi) if phi > LEAST_ANGLE else 0) for phi in angles)
    return min(plane.slip or 0 for plane in planes)


def mean_slope(soil: Soil, toe: float, slope: float, slope_height: float | None) -> float:
    """In rad, up to the slip plane, of ground that rises by `slope` in degrees and levels off."""

    def too_steep(beta: float) -> float:
        """The rise of this slope, up to where its plane reaches the crest, beyond the real one."""
        return (toe + crest) / math.tan(flattest_plane(soil, toe, beta)) * math.tan(beta) - crest

    steepest, crest = math.radians(slope), slope_height or 0.0
    if crest and too_steep(steepest) > 0:
        return bracketed_root(
            too_steep, 0, steepest, tolerance=2e-12, what="The mean slope behind a wall"
        )
    return steepest


def slip_plane(
    soil: Soil, toe: float, slope: float = 0.0, slope_height: float | None = None
) -> float:
    """Of Rankine's active plane from a toe, in rad: the flattest that a layer above it has.

    Ground that rises by `slope` in degrees flattens it. Where that levels off within the wedge, its
    mean slope up to the plane counts.
    """
    return flattest_plane(soil, toe, mean_slope(soil, toe, slope, slope_height))


def free_length_to_slip(*, drop: float, slip: float, inclination: float) -> float:
    """In m, to a plane that rises by `slip` in rad, from a toe that lies `drop` below the head."""
    dip = radians(inclination)
    length = drop / (tan(slip) * cos(dip) + sin(dip))
    return step(length, "L_e", "distance along the anchor to the slip plane", "m")
