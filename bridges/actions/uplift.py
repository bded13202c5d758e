"""Whether a bearing lifts: static equilibrium by EN 1990, Table A2.4(A)."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from loads.combinations import combine
from loads.factored import REACTION, STRUCTURAL_MODEL, EffectName
from loads.traffic.effects import BEARINGS
from models.analysis.linear import LinearAnalysis
from models.core.checks import Check, Comparison, worst_index
from models.core.tables import Array
from models.core.working import Place, Sides, opposed, step

from .deck_actions import DeckActions

_MOST_LISTED = 8
"""Of the spans' loads in a working. The lesser ones are added together."""


def reaction_name(quantity: str, stem: str = "R") -> EffectName:
    """Of "R", or of one of the BEARINGS."""
    if quantity not in BEARINGS:
        return REACTION._replace(stem=stem)
    side = "+y" if BEARINGS[quantity] > 0 else "−y"
    return REACTION._replace(stem=stem, meaning=f"reaction of the bearing at {side}")


@dataclass(frozen=True, eq=False)
class _DeadLoad:
    """The characteristic reactions in kN by support, under one part of the dead loads."""

    subscript: str
    words: str
    reactions: Array


def _dead_loads(
    actions: DeckActions, analysis: LinearAnalysis, quantity: str
) -> Iterator[_DeadLoad]:
    """The load and the torque of each span, with the bound of the finishes that is worse."""
    deck, stations = actions.deck, actions.stations
    span = np.searchsorted(stations.supports, stations.beam.middles)
    loads = {
        "R": (stations.beam.q, deck.finishes),
        "twist": (stations.weight_torques, deck.finishes_torque),
    }
    bounds = ""
    if deck.finishes_range and len(set(deck.finishes_range) | {1.0}) > 1:
        low, high = deck.finishes_range
        bounds = f", with the finishes at the worse of {low:g} and {high:g} times nominal"
    for number, (effect, (weight, finishes)) in product(np.unique(span), loads.items()):
        lines = analysis.influence_lines(effect)
        each = []
        for factor in deck.finishes_range or (1.0,):
            total = lines.total((weight + factor * finishes) * (span == number))
            reactions = dict.fromkeys(loads, np.zeros_like(total)) | {effect: total}
            each.append(actions.value(reactions, quantity))
        letter, words = ("G", "dead loads") if effect == "R" else ("T", "torque of the dead loads")
        words = f"the {words} on span {number}{bounds}"
        yield _DeadLoad(f"{letter}_span{number}", words, np.min(each, axis=0))


def _shortlist(loads: list[_DeadLoad], support: int) -> list[_DeadLoad]:
    """Those that matter most at a support, and the sums of the others that lift and that hold."""
    by_size = sorted(loads, key=lambda load: -abs(load.reactions[support]))
    lesser = by_size[_MOST_LISTED:]
    listed = [load for load in loads if load not in lesser]
    if not lesser:
        return listed
    rest = np.array([load.reactions for load in lesser])
    return [
        *listed,
        _DeadLoad("G_up", "the other dead loads that lift", np.minimum(rest, 0).sum(axis=0)),
        _DeadLoad("G_down", "the other dead loads that hold", np.maximum(rest, 0).sum(axis=0)),
    ]


class _Equilibrium:
    """Of one bearing of each pair, or of each whole line, in one analysis. A place is a support."""

    def __init__(self, actions: DeckActions, analysis: LinearAnalysis, quantity: str) -> None:
        self.actions, self.quantity = actions, quantity
        self.dead_loads = list(_dead_loads(actions, analysis, quantity))
        imposed = [action for action in actions.permanent if not action.is_dead_load]
        variable = actions.variable_in("ULS")
        self.others = combine(imposed, variable, actions.factors, "ULS", quantity, -1, set_B=False)
        is_soft = analysis is not actions.analysis
        self.source = STRUCTURAL_MODEL + (", with the deck soft in torsion" if is_soft else "")

    def sides(self, at: Place) -> Sides:
        """Each dead load lifts the bearing or holds it down, and takes its factor accordingly."""
        factors, name = at.inputs(self.actions.factors, "factors"), reaction_name(self.quantity)
        factored = []
        for load in _shortlist(self.dead_loads, at.row) if at.shown else self.dead_loads:
            symbol, meaning = f"R_{load.subscript}", f"{name.meaning} from {load.words}"
            R = at.given(load.reactions, symbol, meaning, "kN", source=self.source)
            factored.append(np.where(R < 0, factors.EQU_sup, factors.EQU_inf) * R)
        lifting, holding = opposed(self._other_actions(at, name), *factored)
        clause = "EN 1990 Eq. (6.7)"
        return Sides(
            demand=step(lifting, "E_d_dst", "destabilising actions", "kN", clause=clause),
            capacity=step(holding, "E_d_stb", "stabilising actions", "kN", clause=clause),
        )

    def _other_actions(self, at: Place, name: EffectName) -> Array | float:
        """The least reaction from all but the dead loads."""
        if not at.shown:
            return self.others.value + self.actions.of_prestress("ULS", self.quantity, -1)
        prestress = self.actions.prestress_shares("ULS", self.quantity, -1, at.row)
        total = name._replace(symbol="R_other", without="the dead loads")
        return self.others.term(at.row, total, more=prestress)


def bearing_uplift(actions: DeckActions) -> Iterator[Check]:
    """EQU for the weight and finishes, with the other actions as at the ultimate limit state."""
    quantities = list(BEARINGS) if actions.deck.bearing_spacing else ["R"]
    each = [
        _Equilibrium(actions, analysis, quantity)
        for quantity, analysis in product(quantities, actions.analyses)
    ]
    comparisons = [Comparison(equilibrium.sides) for equilibrium in each]
    demand, capacity = np.swapaxes([comparison.sides[:2] for comparison in comparisons], 0, 1)
    cases = [equilibrium.others.names for equilibrium in each]
    for i, support in enumerate(actions.bridge.lines):
        if not support.bearings.monolithic:
            (worst,) = worst_index(demand[:, i], capacity[:, i])
            yield comparisons[worst].at(
                (i,),
                case=f"EQU, {cases[worst][i]}",
                part=support.name,
                check="bearing uplift",
                clause="EN 1990 Table A2.4(A)",
                unit="kN",
            )
