"""A combined effect as the sum of its actions, each with its factors, for the working of a check.

The envelopes and the concurrent forces say which effects make up one of their values. The factors
are those of `loads.combinations`, which is given terms in place of numbers.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from models.core.working import SHOWN, step

from .factors import RAIL_ACTIONS, ActionFactors, Factors

STRUCTURAL_MODEL = "the structural model"
_NEGLIGIBLE = 1e-8  # In the effect's unit, or of the greatest of a sum.

VARIABLE_ACTIONS = {
    "TS": ("TS", "tandem system"),
    "UDL": ("UDL", "distributed load"),
    "footways": ("fw", "footway load"),
    "LM2": ("LM2", "single axle"),
    "braking": ("gr2", "group 2"),
    "crowd": ("crowd", "crowd on the footways"),
    "LM4": ("LM4", "crowd loading"),
    "LM3": ("LM3", "special vehicle"),
    RAIL_ACTIONS[1]: ("rail", "rail traffic"),
    RAIL_ACTIONS[2]: ("rail2", "rail traffic on two tracks"),
    RAIL_ACTIONS[3]: ("rail3", "rail traffic on three or more tracks"),
    "SW2": ("SW2", "heavy train"),
    "wind": ("W", "wind"),
    "wind_on_railway": ("W", "wind"),
    "temperature": ("temp", "temperature"),
    "bearing_replacement": ("jack", "bearing replacement"),
    "construction": ("con", "construction loads"),
}
"""By the name of its factors: the subscript of an action, and its name in words."""
_PSI1_KEYS = {RAIL_ACTIONS[2]: "psi1_two_tracks", RAIL_ACTIONS[3]: "psi1_more_tracks"}


class EffectName(NamedTuple):
    """What an effect is called in a working. Each action adds its subscript to the `stem`."""

    stem: str
    meaning: str
    unit: str
    symbol: str = ""
    """Of the sum. By default the stem, with the subscript of the combination: `M_Ed`, `M_qp`."""
    without: str = ""
    """What the sum leaves out, in words."""


MOMENT = EffectName("M", "bending moment", "kNm")
SHEAR = EffectName("V", "shear force", "kN")
TORQUE = EffectName("T", "torsional moment", "kNm")
AXIAL_FORCE = EffectName("N", "axial force", "kN")
REACTION = EffectName("R", "reaction", "kN")


class Share(NamedTuple):
    """What one action adds to a combined effect."""

    subscript: str
    action: str
    """In words."""
    effect: float
    """Characteristic."""
    factor: float = 1.0
    """A term, or 1."""
    kind: Literal["G", "Q", "other"] = "other"
    """The permanent and the variable actions each have a subtotal."""
    source: str = STRUCTURAL_MODEL
    after: Sequence[float] = ()
    """The terms of what the analysis was given, which are listed first."""

    def term(self, name: EffectName) -> float:
        """The factor times the effect."""
        symbol, meaning = f"{name.stem}_{self.subscript}", f"{name.meaning} from {self.action}"
        return self.factor * SHOWN.given(
            self.effect, symbol, meaning, name.unit, source=self.source, after=self.after
        )


def shown_factors(factors: Factors) -> Factors:
    """With terms for the factors of the permanent actions and of prestress."""
    return SHOWN.inputs(factors, "factors")


def shown_action_factors(factors: Factors, action: str) -> ActionFactors:
    """γ and the ψ of one variable action as terms, with the action's subscript."""
    subscript, words = VARIABLE_ACTIONS[action]
    table = "rail" if action in _PSI1_KEYS else action
    own, of_table = factors.variable[action], getattr(factors, table)

    def given(key: str, symbol: str, meaning: str) -> float:
        path, is_typed = f"{table}.{key}", key in of_table.model_fields_set
        if getattr(own, key) != getattr(of_table, key):
            path = _PSI1_KEYS[action]
            is_typed = path in factors.model_fields_set
        source = f"factors.{path}" + ("" if is_typed else ", by default")
        value: float = getattr(own, key)
        return SHOWN.given(value, f"{symbol}_{subscript}", f"{meaning}, {words}", source=source)

    return ActionFactors.model_construct(
        gamma=given("gamma", "gamma_Q", "partial factor"),
        psi0=given("psi0", "psi_0", "factor for the combination value"),
        psi1=given("psi1", "psi_1", "factor for the frequent value"),
        psi2=given("psi2", "psi_2", "factor for the quasi-permanent value"),
    )


def acting(shares: Iterable[Share]) -> list[Share]:
    """Without those that add nothing."""
    sizes = [(share, abs(float(share.factor) * share.effect)) for share in shares]
    floor = _NEGLIGIBLE * max([1.0, *(size for _, size in sizes)])
    return [share for share, size in sizes if size > floor]


def summed(
    shares: Iterable[Share], name: EffectName, *, subscript: str, case: str, clause: str
) -> float:
    """The step that adds the shares, after subtotals of the permanent and the variable ones.

    Args:
        subscript: Of the sum, unless `name` has a symbol for it.
        case: In words, such as "ULS, gr1a with wind".
    """
    symbol = name.symbol or f"{name.stem}_{subscript}"
    partly = f" without {name.without}" if name.without else ""
    meaning = f"{name.meaning}{partly}, {case}"
    present = acting(shares)
    if not present:
        source = f"{STRUCTURAL_MODEL}, in which no action causes any"
        return SHOWN.given(0.0, symbol, meaning, name.unit, source=source)
    terms = []
    for kind, words in (("G", "permanent"), ("Q", "variable"), ("other", "")):
        of_kind = [share.term(name) for share in present if share.kind == kind]
        if words and 1 < len(of_kind) < len(present):
            about = f"{name.meaning} from the {words} actions"
            of_kind = [step(sum(of_kind), f"{symbol}_{kind}", about, name.unit, clause=clause)]
        terms += of_kind
    return step(sum(terms), symbol, meaning, name.unit, clause=clause)
