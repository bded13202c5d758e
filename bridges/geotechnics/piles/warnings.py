"""Where the design of piles leaves something out, or departs from what the file gives."""

from collections.abc import Iterator

import numpy as np

from loads.earth.actions import Combos
from models.core.checks import Unchecked
from models.core.units import MPA
from models.geotechnics.approaches import PartialFactors
from models.geotechnics.settlement import influence_depth
from models.geotechnics.soils import Soil

from ..base.lower_ground import (
    consolidation_unchecked,
    lower_ground_unchecked,
    lower_ground_warnings,
)
from ..bridge_loads.from_deck import DeckLoads
from .block import block_size
from .group import PileGroup
from .inputs import PileFoundation
from .settlement import raft_level
from .tip import Tip, reach_of_tip, situations_of


def _close(pile: PileFoundation) -> bool:
    rows = zip(pile.grid, pile.spacing, strict=True)
    return any(count > 1 and spacing < 3 * pile.width - 1e-9 for count, spacing in rows)


def pile_warnings(group: PileGroup, *, pushed: bool, pulled: bool) -> Iterator[str]:
    """`pushed` is whether any load bends the piles, and `pulled` whether one is in tension."""
    pile, soil = group.pile, group.soil
    if pushed and not group.has_springs and not pile.rows:
        yield "The soil has no subgrade_modulus, so its bending under H and M is not worked out."
        if group.has_fixed_heads:
            yield (
                "The moments of its fixed heads, which add to the axial forces, come from springs "
                "that are estimated from the soil's strength. Give a subgrade_modulus."
            )
    elif pushed and not pile.rows:
        yield "Its bending is elastic, and its lateral resistance and section are not checked."
    if pushed and group.has_springs and _close(pile):
        yield (
            "Its piles are closer than three diameters, and their springs have no group effect. "
            "Reduce the soil's stiffness if it does not allow for one."
        )
    if pushed and pile.head == "fixed" and 1 in pile.grid:
        yield "One row cannot fix its own heads. The structure above must keep them from turning."
    if pile.tip > soil.described_depth + 1e-9:
        yield (
            f"Its tip is at {pile.tip:.3g} m, but the soil is described only to "
            f"{soil.described_depth:g} m. The last layer is taken to go on."
        )
    if (level := raft_level(pile)) != pile.raft_depth:
        yield (
            f"raft_depth = {pile.raft_depth:g} m lies under the tips at {pile.tip:.3g} m, and "
            f"would skip the ground between. The raft is taken at {level:.3g} m, two thirds down "
            "the piles."
        )
    if pile.cap_weight and "cap_weight" not in pile.model_fields_set and not pile.cap_size:
        yield (
            f"Its cap is taken to weigh {pile.cap_weight:.0f} kN, reaching one diameter beyond "
            "the centres of the outer piles. Give cap_weight, or the mass of the support's cap."
        )
    if pulled and not pile.cap_thickness and pile.cap_buoyancy:
        yield (
            "Its cap has no thickness, so against tension it is taken as wholly under water, with "
            f"a buoyancy of {pile.cap_buoyancy:.0f} kN. Give cap_thickness."
        )
    for upright in pile.upright.values():
        yield from _tip_warnings(upright, soil)
        if pile.method != "spt":
            yield from lower_ground_warnings(soil, upright.tip)
    yield from _unused_keys(group, pushed)


def _tip_warnings(pile: PileFoundation, soil: Soil) -> Iterator[str]:
    if soil.weaker_below(pile.tip):
        yield "A weaker layer lies under its tips. It is checked under the load spread at 2:1."
        if pile.method == "spt":
            yield "The SPT rule takes a layer without cu as sand or silt. Give a clay cu or f1."
    if _close(pile) and soil.layer_at(pile.tip).cu is None:
        yield "Its piles are closer than three diameters, and count as single ones."
    if pile.base_resistance is not None:
        cu = soil.layer_at(pile.tip).cu
        if cu and pile.base_resistance > 2 * 9 * cu:
            yield (
                f"base_resistance = {pile.base_resistance:g} kPa is used as it is, but its tip at "
                f"{pile.tip:.3g} m is in a layer whose 9·cu is {9 * cu:g} kPa. See that the pile "
                "reaches the layer that is meant."
            )
        return
    for short_term in situations_of(pile, soil):
        tip = Tip(pile, soil, PartialFactors(), short_term)
        formula, limit = tip.formula(tip.layer)
        if formula > limit:
            yield (
                f"The formula gives qb = {formula / MPA:.3g} MPa, which is held to "
                f"{limit / MPA:.3g} MPa. Raise base_limit only on the evidence of load tests."
            )
        if tip.resistance < 0.99 * tip.full(tip.layer):
            yield (
                "Its tip is not far enough into its layer, or is close to a weaker layer, so qb "
                f"is {tip.resistance:.0f} kPa in place of {tip.full(tip.layer):.0f} kPa."
            )


def _unused_keys(group: PileGroup, pushed: bool) -> Iterator[str]:
    pile, soil = group.pile, group.soil
    by_strength, by_formula = pile.method == "strength", pile.base_resistance is None
    along = [layer for _, layer in soil.between(pile.head_depth, pile.tip)]
    near = [layer for _, layer in soil.between(0, pile.tip + reach_of_tip(pile)[1])]
    drained = any(layer.phi for layer in along) and (by_strength or pile.drag_depth > 0)
    at_tips = [soil.layer_at(upright.tip) for upright in pile.upright.values()]
    uses = {
        "Ks": drained,
        "wall_friction": drained,
        "adhesion": drained,
        "Nq": by_strength and by_formula and any(layer.phi for layer in at_tips),
        "Nc": by_formula and any(layer.cu for layer in near),
        "base_limit": by_formula,
        "drag_with_variable": pile.drag_depth > 0,
        "settlement_limit": pile.raft_depth is not None,
        "head": pushed,
    }
    if idle := [key for key, used in uses.items() if key in pile.model_fields_set and not used]:
        yield f"With this soil, method and load, {', '.join(idle)} has no effect."


def overstress(group: PileGroup, N: float, gamma_c: float) -> Iterator[str]:
    """For the greatest design force in a pile, in kN."""
    stress, fcd = N / group.pile.area / MPA, group.model.concrete.fck / gamma_c
    if stress > fcd:
        yield (
            f"The axial force alone puts {stress:.0f} MPa on a pile, above the {fcd:.0f} MPa of "
            "its concrete. Its section is not checked: enlarge it, or add piles."
        )


def tilt_unchecked(pile: PileFoundation, loads: Combos) -> Iterator[Unchecked]:
    """Of a group whose settlement has been worked out, under its characteristic loads."""
    moments = [loads.total(key) for key, n in zip(("My", "Mx"), pile.grid, strict=True) if n > 1]
    if moments and (M := float(np.linalg.norm(moments, axis=0).max())):
        yield Unchecked(
            part=pile.name,
            limit_state="tilt",
            reason=f"Its settlement is that of a centric load. The moment of {M:.0f} kNm also "
            "tilts the group and the ground under it, which is not worked out.",
        )


def pile_unchecked(
    pile: PileFoundation, soil: Soil, deck: DeckLoads | None, *, pulled: bool, may_turn: bool
) -> Iterator[Unchecked]:
    """Loads that are left out, and methods that are out of their range.

    `may_turn` is whether the turning of the cap is not known, and could raise the piles' moment.
    """
    shallowest = min(upright.tip for upright in pile.upright.values())
    gaps = (
        (
            pile.cap_cover > 1e-6 and not pile.abutment,
            "resistance to the fill on the cap",
            f"The {pile.cap_cover:.3g} m of ground on its cap counts only if it is given under "
            "loads.",
        ),
        (
            pile.head_depth < 0 < pile.cap_weight and deck and deck.study and not deck.shakes_cap,
            "resistance to the sway of the cap",
            "Its cap stands clear of the ground, and can be shaken 2.5 times as hard as the ag·S "
            "that it gets. Give its support the piles and cap.mass.",
        ),
        (
            may_turn,
            "bending as the cap turns",
            "Its cap is taken to stay level, so the moment on it bends no pile, and M_pile and "
            "y_head can be several times too low. Give the layers a shaft_stiffness.",
        ),
        (
            pile.drag_depth > 0 and any(row.rake for row in pile.rows),
            "bending by settling ground",
            "The settling ground bends its raked piles, which is not worked out.",
        ),
        (
            bool(pile.rows) and pile.head_depth < 0,
            "buckling",
            "Its rows stand clear of the ground, and their buckling is not worked out.",
        ),
        (
            bool(pile.rows) and pulled,
            "block uplift",
            "Its rows are checked in tension pile by pile, and not as a block.",
        ),
        (
            bool(pile.rows)
            and bool(soil.weaker_below(shallowest) or soil.layer_at(shallowest).cu is not None),
            "block failure",
            "Its rows have no size across the load, so the clay or the weaker layer under them is "
            "checked pile by pile, and not under the whole group. Check them as a grid too.",
        ),
    )
    for applies, limit_state, reason in gaps:
        if applies:
            yield Unchecked(part=pile.name, limit_state=limit_state, reason=reason)
    yield from lower_ground_unchecked(pile.name, soil, shallowest)
    if (raft := raft_level(pile)) is not None:
        bottom = raft + influence_depth(*sorted(block_size(pile)))
        yield from consolidation_unchecked(pile.name, soil, raft, bottom)
