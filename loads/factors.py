"""Partial and combination factors, with the recommended values of EN 1990, Annex A2."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from models.codes.recommended import FACTORS
from models.core.errors import Problem
from models.core.inputs import Input
from models.core.quantities import Measure, Share

Gamma = Annotated[float, Measure("a partial factor", "", 0, 3)]


class ActionFactors(Input):
    """The factors of one variable action. Those left out keep their recommended values."""

    gamma: Gamma
    """Partial factor where the action is adverse."""
    psi0: Share
    """Factor for the combination value."""
    psi1: Share
    """Factor for the frequent value."""
    psi2: Share
    """Factor for the quasi-permanent value."""

    def replace(self, **changes: Any) -> Self:
        """A changed copy, checked again. It keeps the factors that were left as recommended."""
        return super().replace(**dict(self) | changes)


_VARIABLE = {action: row for action, row in FACTORS.items() if isinstance(row, dict)}
RAIL_ACTIONS = {1: "rail", 2: "rail on two tracks", 3: "rail on more tracks"}
"""By the number of tracks that are loaded together, on which ψ1 depends."""


def _recommended(action: str) -> dict[str, Any]:
    return dict(_VARIABLE[action])


def _default(action: str) -> Any:
    return Field(
        default_factory=lambda: ActionFactors.model_construct(set(), **_recommended(action))
    )


class Factors(Input):
    """Partial and combination factors, by EN 1990 Annex A2. The defaults of a variable action are
    listed as γ, ψ0, ψ1, ψ2, and its table needs only those that differ."""

    notation: ClassVar = {
        "G_sup": ("gamma_G_sup", "partial factor on unfavourable permanent actions"),
        "G_inf": ("gamma_G_inf", "partial factor on favourable permanent actions"),
        "xi": ("xi", "reduction factor on unfavourable permanent actions"),
        "settlement": ("gamma_G_set", "partial factor on settlement"),
        "P": ("gamma_P", "partial factor on prestress"),
        "EQU_sup": ("gamma_G_dst", "partial factor on destabilising permanent actions"),
        "EQU_inf": ("gamma_G_stb", "partial factor on stabilising permanent actions"),
        "EQU_construction": ("gamma_Q_dst", "partial factor on destabilising construction loads"),
    }

    G_sup: Gamma = FACTORS["G_sup"]
    """On weight and finishes where they are adverse."""
    G_inf: Gamma = FACTORS["G_inf"]
    """On weight and finishes where they are favourable."""
    equation: Literal["6.10", "6.10ab"] = FACTORS["equation"]
    """Of the ultimate limit state of the finished bridge: Eq. (6.10) of EN 1990, or the worse of
    Eqs. (6.10a) and (6.10b). Static equilibrium, set C and a launch keep Eq. (6.10)."""
    xi: Annotated[float, Measure("a reduction factor", "", 0.5, 1)] = FACTORS["xi"]
    """ξ of Eq. (6.10b), on weight and finishes where they are adverse."""
    settlement: Gamma = FACTORS["settlement"]
    """On settlements, and on errors of level while launching."""
    P: Gamma = FACTORS["P"]
    """On prestress at the ultimate limit state."""
    EQU_sup: Gamma = FACTORS["EQU_sup"]
    """On permanent loads that lift or overturn the deck."""
    EQU_inf: Gamma = FACTORS["EQU_inf"]
    """On permanent loads that hold the deck down."""
    EQU_construction: Gamma = FACTORS["EQU_construction"]
    """On construction loads that overturn the deck while launching."""
    TS: ActionFactors = _default("TS")
    """The tandems of LM1: 1.35, 0.75, 0.75, 0."""
    UDL: ActionFactors = _default("UDL")
    """The distributed load of LM1: 1.35, 0.4, 0.4, 0."""
    footways: ActionFactors = _default("footways")
    """The load on the footways in group 1a: 1.35, 0.4, 0.4, 0."""
    LM2: ActionFactors = _default("LM2")
    """The single axle, group 1b: 1.35, 0, 0.75, 0."""
    braking: ActionFactors = _default("braking")
    """Horizontal road forces, group 2: 1.35, 0, 0, 0."""
    crowd: ActionFactors = _default("crowd")
    """A crowd on the footways alone, group 3: 1.35, 0, 0.4, 0."""
    LM4: ActionFactors = _default("LM4")
    """A crowd on the whole deck, group 4: 1.35, 0, 0.75, 0."""
    LM3: ActionFactors = _default("LM3")
    """The special vehicle, group 5: 1.35, 0, 0, 0."""
    rail: ActionFactors = _default("rail")
    """LM71 and SW/0: 1.45, 0.8, 0.8, 0."""
    psi1_two_tracks: Share = FACTORS["psi1_two_tracks"]
    """ψ1 of trains on two tracks together. If only `rail` is given, its ψ1 counts."""
    psi1_more_tracks: Share = FACTORS["psi1_more_tracks"]
    """ψ1 of trains on three or more tracks together. If only `rail` is given, its ψ1 counts."""
    SW2: ActionFactors = _default("SW2")
    """The heavy train SW/2: 1.2, 0, 1, 0."""
    wind: ActionFactors = _default("wind")
    """Wind on a road bridge: 1.5, 0.6, 0.2, 0."""
    wind_on_railway: ActionFactors = _default("wind_on_railway")
    """Wind on a railway bridge: 1.5, 0.75, 0.5, 0."""
    temperature: ActionFactors = _default("temperature")
    """Thermal actions: 1.5, 0.6, 0.6, 0.5."""
    bearing_replacement: ActionFactors = _default("bearing_replacement")
    """Jacking at a support: 1.5, 0, 0, 0."""
    construction: ActionFactors = _default("construction")
    """Construction loads: 1.5, 1, 0, 0.2."""

    @classmethod
    def _expand(cls, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return value
        return {
            key: _recommended(key) | dict(item)
            if key in _VARIABLE and isinstance(item, Mapping)
            else item
            for key, item in value.items()
        }

    @model_validator(mode="wrap")
    @classmethod
    def _mark_given(cls, value: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        """A factor that is left out does not count as given, so that of a national set holds."""
        factors = handler(value)
        tables = value if isinstance(value, Mapping) else {}
        for action, given in tables.items():
            if action in _VARIABLE and isinstance(given, Mapping):
                getattr(factors, action).model_fields_set.intersection_update(given)
        return factors

    def _problems(self) -> Iterator[Problem]:
        for upper, lower in (("G_sup", "G_inf"), ("EQU_sup", "EQU_inf")):
            if (value := getattr(self, upper)) < getattr(self, lower):
                yield Problem(upper, f"is {value:g}, below {lower}. Give at least that.")

    @cached_property
    def variable(self) -> dict[str, ActionFactors]:
        """By the name of the action."""
        rail = {action: self.for_tracks(count).rail for count, action in RAIL_ACTIONS.items()}
        return {action: getattr(self, action) for action in _VARIABLE} | rail

    def for_tracks(self, count: int) -> "Factors":
        """With the ψ1 of trains on this many tracks."""
        key = "psi1_two_tracks" if count == 2 else "psi1_more_tracks"
        typed = self.model_fields_set
        if count < 2 or ("rail" in typed and key not in typed):
            return self
        return self.replace(rail=self.rail.model_dump() | {"psi1": getattr(self, key)})
