"""What ducts take off the webs. EN 1992-1-1:2004, 6.2.3(6)."""

from collections.abc import Sequence

import numpy as np

from models.core.tables import Array, Mask
from models.core.working import Place, step, tagged
from models.sections.webs import Webs

from ..prestress.inputs import Tendon

_ABREAST_IN_A_WEB = 2
_CLAUSE = "EN 1992-1-1 6.2.3(6)"
_NEXT_TO_NOTHING = 1e-6
"""In m. It stands for no width, by which nothing could be divided."""
_OPEN_OR_PLASTIC, _GROUTED_STEEL = 1.2, 0.5  # Of a diameter.


def in_webs(tendon: Tendon, web: Webs, x: Array) -> Mask:
    """Where its duct lies between the heights at which the webs end."""
    z, radius = tendon.path.height(x), tendon.duct / 2
    return tendon.path.covers(x) & (z + radius > web.low) & (z - radius < web.high)


def _share(tendon: Tendon, web: Webs, is_grouted: bool) -> Array:
    """Of a duct's diameter, in each web. Eqs. (6.16) and (6.17)."""
    if not is_grouted or tendon.duct_material == "plastic":
        return np.full(web.count, _OPEN_OR_PLASTIC)
    # A grouted steel duct counts only if it is wider than an eighth of its web.
    return np.where(8 * tendon.duct > np.array(web.each), _GROUTED_STEEL, 0.0)


def _abreast(tendon: Tendon, web: Webs) -> int:
    """Unless given: in a slab or a wide rib as many as fit, one diameter apart (Figure 8.15)."""
    if tendon.abreast:
        return tendon.abreast
    width = web.width / web.count
    if width < web.high - web.low:
        return _ABREAST_IN_A_WEB
    return max(int(width / (2 * tendon.duct)), _ABREAST_IN_A_WEB)


def _ducts(tendon: Tendon, web: Webs) -> Array:
    """How many lie side by side in each web; and last, how many the webs share equally."""
    if not tendon.y:
        shared = min(tendon.count, _abreast(tendon, web) * web.count)
        return np.append(np.zeros(web.count), shared)
    nearest = np.abs(np.subtract.outer(np.unique(tendon.y), web.middles)).argmin(axis=1)
    return np.bincount(nearest, minlength=web.count + 1).astype(float)


def _at_worst_level(web: Webs, x: Array, *, tendons: Sequence[Tendon], taken: Array) -> Array:
    """(webs, tendons, rows): how many ducts lie side by side at the level where they take most.

    `taken` is the width in m that one duct takes, by web and tendon.
    """
    ducts = np.array([_ducts(tendon, web) for tendon in tendons])
    placed, shared = ducts[:, :-1].T, ducts[:, -1]
    radii = np.array([[tendon.duct / 2] for tendon in tendons])
    heights = np.array([tendon.path.height(x) for tendon in tendons])
    counted = np.array([in_webs(tendon, web, x) for tendon in tendons])
    counted &= taken.sum(axis=0)[:, None] > 0
    evenly, one = (placed + shared / web.count)[..., None], taken[..., None]
    numbers = np.arange(len(tendons))[:, None]
    worst = np.zeros((web.count, len(tendons), len(x)))
    for z, radius in zip(heights, radii, strict=True):
        level = counted & (np.abs(heights - z) <= radius + radii)
        # Where the shared ducts do not divide evenly, any web may be the one that has one more.
        widest = (one * (shared[:, None] > 0) * level).argmax(axis=1, keepdims=True)
        counts = evenly * level + (numbers == widest) * (-(shared @ level) % web.count / web.count)
        takes_more = (one * counts).sum(axis=1) > (one * worst).sum(axis=1)
        worst = np.where(takes_more[:, None], counts, worst)
    return worst


def _taken(at: Place, *, count: Array, diameter: float, share: float) -> Array:
    """The width in m that ducts of one kind take off a web."""
    kind = "an open or a plastic duct" if share == _OPEN_OR_PLASTIC else "a grouted steel duct"
    source = "the tendons, at the level where their ducts take most"
    return (
        at.given(share, "k_duct", f"factor on the diameter of {kind}", source=_CLAUSE)
        * at.given(count, "n_duct", "ducts side by side, per web", source=source)
        * at.given(diameter, "phi_duct", "outer diameter of a duct", "m", source="the tendons")
    )


def net_widths(
    at: Place, web: Webs, x: Array, *, grouted: Sequence[Tendon], ungrouted: Sequence[Tendon]
) -> list[Array]:
    """Of each web, in m at each x: what the ducts leave, at the level where most of them lie."""
    ducted = [(t, True) for t in grouted if t.duct] + [(t, False) for t in ungrouted if t.duct]
    tendons = [tendon for tendon, _ in ducted]
    diameters = np.array([tendon.duct for tendon in tendons])
    shares = np.reshape([_share(t, web, is_grouted) for t, is_grouted in ducted], (-1, web.count)).T
    counts = np.zeros((web.count, 0, len(x)))
    if tendons:
        counts = _at_worst_level(web, x, tendons=tendons, taken=diameters * shares)
    widths = []
    for gross, share_of, count_of in zip(web.each, shares, counts, strict=True):
        net = at.dimension(np.full(len(x), gross), "b_web", "least width of one web")
        counted = count_of.any(axis=1) & (share_of > 0)
        kinds = sorted(set(zip(diameters[counted], share_of[counted], strict=True)))
        for number, (diameter, share) in enumerate(kinds, 1):
            count = count_of[(diameters == diameter) & (share_of == share)].sum(axis=0)
            taken = _taken(at, count=count, diameter=diameter, share=share)
            net = net - tagged(taken, str(number), f"kind {number}")
        if kinds:
            net = np.maximum(net, _NEXT_TO_NOTHING)
            net = step(net, "b_w_nom", "width of that web, less its ducts", "m", clause=_CLAUSE)
        widths.append(net)
    return widths
