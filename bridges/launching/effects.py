"""An extreme of a launch as the sum of its actions, for the working of a check."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from loads.factored import EffectName, Share, shown_action_factors, shown_factors, summed
from loads.factors import Factors
from models.beams.beam import NEAR, internal_forces
from models.core.working import SHOWN, altered

from .model import CHARACTERISTIC, SIGNS, Case, LaunchModel, Weights, design_weights

_ROUND_OFF = 1e-7  # Of an effect.


@dataclass(frozen=True, eq=False)
class LaunchEffects:
    """Terms for single values of `LaunchModel.forces` and `LaunchModel.reactions`.

    Attributes:
        factors: For the ultimate limit state; None for characteristic effects.
        prestress: The secondary effects of the launching tendons.
    """

    model: LaunchModel
    factors: Factors | None = None
    prestress: Case | None = None

    def force(self, extreme: str, x: float, stage: int, name: EffectName) -> float:
        """M in kNm or V in kN, with its own sign.

        Args:
            extreme: "M_max", "M_min", "V_max" or "V_min". V is that of the section's worse side.
            x: The place on the beam in m, as `section_extremes` takes it.
            stage: The row of the stage table.
        """
        model, sign = self.model, SIGNS[extreme]
        rows = slice(stage, stage + 1)
        layouts = model.layouts[rows]
        moment, left, right = range(3)
        if extreme.startswith("M"):
            columns = [moment]
        elif x - layouts.start[0] < NEAR:
            columns = [right]
        else:
            columns = [left] if model.beam.x[-1] - x < NEAR else [left, right]

        def term(column: int) -> float:
            def effect(case: Case) -> float:
                forces = internal_forces(case.beam, layouts, case.reactions[rows], np.array([x]))
                return float(forces[column][0, 0])

            place = f"{model.deck.length - x:.4g} m behind the nose joint"
            return self._total(effect, sign, name, stage=stage, place=place)

        return max(map(term, columns), key=lambda force: sign * float(force))

    def reaction(self, support: int, stage: int, name: EffectName) -> float:
        """The greatest, in kN."""
        place = f"support at x = {self.model.support_x[support]:g} m"
        return self._total(
            lambda case: float(case.reactions[stage, support]), 1, name, stage=stage, place=place
        )

    def _total(
        self, effect: Callable[[Case], float], sign: int, name: EffectName, stage: int, place: str
    ) -> float:
        position = f"position {self.model.stages.position[stage]:g} m"
        source = f"the launch analysis, {position}, {place}"
        weights = design_weights(self.factors) if self.factors else CHARACTERISTIC
        parts, joint = self.model.parts(effect, sign, weights)
        shown = self._shown_weights()
        shares = []
        for action, part in parts.items():
            adverse, favourable = shown.get(action, (1.0, 1.0))
            factor = adverse if sign * part > 0 else favourable
            origin = source + (self._how_levels_add if action == "levels" else "")
            shares.append(Share(*self._notation(action), part, factor, source=origin))
        apart = sum(float(share.factor) * share.effect for share in shares)
        if joint is not None and sign * (joint - apart) > _ROUND_OFF * max(abs(apart), 1):
            shares = [self._solved_together(joint, shown, source=source)]
        if self.prestress:
            words = "launching prestress, secondary effect"
            gamma_P, _ = shown.get("prestress", (1.0, 1.0))
            shares.append(Share("P_sec", words, effect(self.prestress), gamma_P, source=source))
        if self.factors:
            subscript, case, clause = "Ed", "ULS", "EN 1990 Eq. (6.10)"
        else:
            subscript, case, clause = "char", "characteristic", "EN 1990 Eq. (6.14b)"
        return summed(shares, name, subscript=subscript, case=f"{case}, {position}", clause=clause)

    @property
    def _how_levels_add(self) -> str:
        """Under lift-off their sum can be more than they do together."""
        launch = self.model.launch
        if not (launch.lift_off and launch.settlement):
            return ""
        return (
            "; each movement of a support is solved with the weight, and what each adds is summed"
        )

    def _solved_together(self, effect: float, shown: Weights, *, source: str) -> Share:
        """Under lift-off the actions do not add, so their factors go into the analysis."""
        launch = SHOWN.inputs(self.model.launch)
        present = dict.fromkeys(["weight", *(action for action, _ in self.model.choices)])
        sizes = (launch.level_error, launch.settlement, launch.construction_load)
        inputs = [size for size in sizes if size]
        inputs += [shown[action][0] for action in present if shown]
        actions = ", ".join(self._notation(action)[1] for action in present)
        factored = "factored and " if shown else ""
        words = f"{actions}: {factored}solved together, since the deck lifts off a support"
        return Share("all", words, effect, source=source, after=inputs)

    def _shown_weights(self) -> Weights:
        if self.factors is None:
            return CHARACTERISTIC
        actions = ("temperature", "construction")
        variable = {action: shown_action_factors(self.factors, action) for action in actions}
        return design_weights(altered(shown_factors(self.factors), **variable))

    def _notation(self, action: str) -> tuple[str, str]:
        """Its subscript, and its name in words."""
        launch = self.model.launch
        levels = {"errors of level": launch.level_error, "settlement": launch.settlement}
        return {
            "weight": ("G", "self-weight of deck and nose" if launch.nose else "self-weight"),
            "levels": ("set", " and ".join(words for words, size in levels.items() if size)),
            "gradient": ("temp", "the temperature difference"),
            "construction": ("con", "construction loads"),
        }[action]
