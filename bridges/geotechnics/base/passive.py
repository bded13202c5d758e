"""The resistance of the ground beside a shallow base to its sliding."""

from loads.earth.coefficients import ACTIVE, PASSIVE, Coefficients, rankine
from loads.earth.pieces import earth_pieces, resultant, with_tag
from loads.earth.quake import Quake, shaken_coefficients
from models.core.working import greatest, is_term, least, step, tagged
from models.geotechnics.soils import Stratum

from .loaded import LoadedBase


def net_passive(loaded: LoadedBase, *, undrained: bool, down_to: float) -> float:
    """In kN on the narrower face, less the active thrust on the one opposite.

    It acts from where the ground beside the base counts, down to a depth in m.
    """
    base = loaded.base
    top = base.depth - base.passive
    if down_to <= top:
        return 0.0
    face = 1.0 if base.per_metre else least(*base.size)
    passive, active = (
        _on_face(loaded, (top, down_to), sign=sign, undrained=undrained)
        for sign in (PASSIVE, ACTIVE)
    )
    net = face * greatest(passive / loaded.factors.passive - active, 0)
    meaning = "design passive resistance, less the active thrust opposite"
    return step(net, "R_p_d", meaning, base.unit("kN"))


def level_quake(kh: float) -> Quake:
    """One with no vertical part, which keeps the term of a working."""
    return Quake.model_construct(None, kh=kh, kv=0.0)


def _law(
    loaded: LoadedBase, stratum: Stratum, *, sign: int, undrained: bool
) -> tuple[Coefficients, float]:
    """Of the soil's cohesion only cu counts, and only to lessen the active thrust."""
    phi, c = loaded.factors.strength(stratum.layer, undrained)
    if stratum.layer.is_undrained(undrained):
        return rankine(sign, phi), -c if sign == ACTIVE else 0.0
    middle, quake = (stratum.top + stratum.bottom) / 2, level_quake(loaded.kh)
    K, _ = shaken_coefficients(loaded.base.soil, middle, quake, up=False, sign=sign, phi=phi)
    return K, 0.0


def _on_face(
    loaded: LoadedBase, depths: tuple[float, float], *, sign: int, undrained: bool
) -> float:
    """Per metre of a smooth face: Rankine's, or Mononobe and Okabe's in an earthquake."""
    soil = loaded.base.soil
    name, state = ("fa", "active") if sign == ACTIVE else ("fp", "passive")
    upper = soil.effective_stress_at(depths[0])
    upper = step(upper, "sigma_prime_f_0", "effective stress at the top of the face", "kPa")
    pieces = []
    for number, stratum in enumerate(soil.strata(*depths), 1):
        K, c = _law(loaded, stratum, sign=sign, undrained=undrained)
        lower = stratum.stress_below(upper)
        index = name
        if is_term(lower):
            meaning = f"vertical effective stress at {stratum.bottom:.3g} m deep"
            lower = step(lower, f"sigma_prime_f_{number}", meaning, "kPa")
            index = f"{name}_{number}"
            tag = (index, f"{state} side, from {stratum.top:.3g} m deep")
            K, c = with_tag(K, *tag), tagged(c, *tag)
        pieces += earth_pieces(stratum[:2], (upper, lower), K=K, c=c, name=index)
        upper = lower
    return resultant(pieces, depth=depths[1], name=name, what=f"the {state} pressure").force
