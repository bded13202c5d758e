"""Loads on a foundation, and all the ways in which they combine. EN 1997-1:2004, 2.4.7.3."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from models.core.inputs import Input
from models.core.quantities import Flag, Force, Measure, Name, Share
from models.core.tables import Array
from models.core.working import Place, lesser, renamed, unless_zero
from models.geotechnics.approaches import PartialFactors

SignedMoment = Annotated[float, Measure("a moment", "kNm", -1e8, 1e8, ("Nm",))]
_FORCES = ("V", "Hx", "Hy", "Mx", "My", "Mz", "Vx", "buoyancy")


class GroundLoad(Input):
    """A characteristic load on top of a foundation; per metre on a strip or a wall."""

    notation: ClassVar = {
        "V": ("V", "vertical force"),
        "Hx": ("H_x", "horizontal force along x"),
        "Hy": ("H_y", "horizontal force along y"),
        "height": ("h", "height above the foundation"),
        "Mx": ("M_x_top", "applied moment about x"),
        "My": ("M_y_top", "applied moment about y"),
    }

    name: Name | None = None
    kind: Literal["permanent", "variable"]
    """A permanent load is tried adverse and favourable. A variable one leads, accompanies and is
    absent in turn."""
    V: Force = 0.0
    """Vertical force, positive downwards."""
    Hx: Force = 0.0
    """Horizontal force along x: across a strip, and towards the toe of a wall."""
    Hy: Force = 0.0
    """Horizontal force along y."""
    height: Annotated[float, Measure("a height", "m", 0, 300, ("mm",))] = 0.0
    """Of the horizontal forces, above the top of the foundation."""
    Mx: SignedMoment = 0.0
    """Moment about x. A positive one presses the edge at +y down."""
    My: SignedMoment = 0.0
    """Moment about y. A positive one presses the edge at +x down."""
    psi0: Share = 0.7
    """The part of a variable load that is present while another leads."""
    psi2: Share = 0.3
    """The part of a variable load that is present in an earthquake."""
    geotechnical: Flag = False
    """Whether the load comes through the ground, which matters in approach 3."""


GroundLoads = Annotated[tuple[GroundLoad, ...], Field(max_length=12)]


@dataclass(frozen=True)
class ActionComponent:
    """Forces that share one partial factor, about the centre of the underside."""

    name: str
    V: float = 0.0
    Hx: float = 0.0
    Hy: float = 0.0
    Mx: float = 0.0
    My: float = 0.0
    Vx: float = 0.0
    """V times its distance from the centre, beside My."""
    buoyancy: float = 0.0
    """The part of the uplift that is already taken off V."""
    variable: bool = False
    psi0: float = 1.0
    psi2: float = 0.0
    ground: bool = False
    bound: bool = True
    """If not, V is not relied on against sliding to be there whenever H is."""
    Mz: float = 0.0
    """The torque about the vertical."""
    working: Callable[[Place], "ActionComponent"] | None = field(
        default=None, compare=False, repr=False
    )
    """Makes it again, with terms for its forces."""
    origin: str = field(default="the loads of the work", compare=False, repr=False)
    """Where a working says that it comes from, if it has no formulas."""

    def written(self, at: Place) -> "ActionComponent":
        """With the formulas of its forces. One that has been changed since it was made has none."""
        if self.working is None:
            return self
        terms = self.working(at)
        formulas = {
            key: getattr(terms, key)
            for key in _FORCES
            if math.isclose(getattr(terms, key), getattr(self, key), rel_tol=1e-7, abs_tol=1e-9)
        }
        return replace(self, **formulas)


def relied_on(source: ActionComponent, V: float, *, favourable: float) -> float:
    """The most of a source's characteristic V that counts against sliding."""
    if source.bound:
        return math.inf
    return 0.0 if source.variable else favourable * V


def against_sliding(*, factor: Any, V: Any, relied: Any) -> Any:
    """The design value of a characteristic V, up to what is `relied_on`."""
    return lesser(factor * V, relied)


@dataclass(frozen=True, eq=False, kw_only=True)
class Alternatives:
    """Loads that exclude one another, and that already hold their partial factors.

    The forces are (loads,) arrays by their names in `ActionComponent`. One that is absent is zero.
    """

    names: Sequence[str] = ()
    design: Mapping[str, Array] = field(default_factory=dict)
    unfactored: Mapping[str, Array] = field(default_factory=dict)
    """The same loads without their partial factors."""
    working: Callable[[Place, int, bool], Mapping[str, float]] | None = None
    """The terms of the forces of one load, from its index and whether it is factored."""

    def __len__(self) -> int:
        return len(self.names)

    def written(self, at: Place, index: int, *, factored: bool = True) -> dict[str, float]:
        """The forces of one load, as terms where its `working` gives them."""
        forces = self.design if factored else self.unfactored
        terms = self.working(at, index, factored) if self.working else {}
        written = {key: float(values[index]) for key, values in forces.items()}
        for key in written.keys() & terms.keys():
            if math.isclose(terms[key], written[key], rel_tol=1e-6, abs_tol=1e-6):
                written[key] = terms[key]
        return written

    def force(self, key: str) -> Array:
        return self.design.get(key, np.zeros(len(self)))


NO_ALTERNATIVES = Alternatives()


def given_load(at: Place, load: GroundLoad, number: int, *, per_metre: bool = False) -> GroundLoad:
    """As `at.inputs`, with its number among the `loads` on each symbol."""
    twin = at.inputs(load, f"loads[{number}]")
    for key, (symbol, meaning) in load.notation.items() if at.shown else ():
        value = getattr(twin, key)
        unit = value.label.unit + "/m" * (per_metre and key != "height")
        meaning = f"{load.name or f'load {number}'}: {meaning}"
        vars(twin)[key] = unless_zero(renamed(value, f"{symbol}_L{number}", meaning, unit))
    return twin


def _written_source(
    at: Place, *, load: GroundLoad, number: int, thickness: float, x: float, per_metre: bool
) -> ActionComponent:
    geometry = partial(at.given, unit="m", source="the dimensions of the foundation")
    thickness = geometry(thickness, "h_top", "height of its top above the underside")
    x = geometry(x, "x_L", "distance of the loads from the centre")
    load = given_load(at, load, number, per_metre=per_metre)
    return source_of(load, number, unless_zero(thickness), unless_zero(x))


def source_of(
    load: GroundLoad, number: int, thickness: float, x: float = 0.0, *, per_metre: bool = False
) -> ActionComponent:
    """A load on top of a foundation that is `thickness` high, at `x` from its centre, in m."""
    arm, variable = load.height + thickness, load.kind == "variable"
    return ActionComponent(
        name=load.name or f"load {number}",
        V=load.V,
        Hx=load.Hx,
        Hy=load.Hy,
        Mx=load.Mx + unless_zero(load.Hy * arm),
        My=load.My + unless_zero(load.Hx * arm),
        Vx=load.V * x,
        working=partial(
            _written_source, load=load, number=number, thickness=thickness, x=x, per_metre=per_metre
        ),
        variable=variable,
        psi0=load.psi0,
        psi2=load.psi2,
        ground=load.geotechnical,
        bound=False,
    )


@dataclass(frozen=True, eq=False)
class Combos:
    """A row of factors on the sources for each combination. `choices` exclude one another."""

    sources: Sequence[ActionComponent]
    factors: Array
    leads: list[str]
    favourable: float = 1.0
    choices: Alternatives = NO_ALTERNATIVES
    label: str = ""
    """In place of the names that the factors give."""
    psi: Array | None = None
    """`factors` without the partial ones; by default 1 for each source that is present."""
    own_factors: Callable[[Place, ActionComponent, PartialFactors], list[float]] | None = None
    """The terms of the partial factors that a source may have, beside those of the case."""

    def __len__(self) -> int:
        return len(self.factors) * max(len(self.choices), 1)

    def each(self, values: Array, chosen: Array) -> Array:
        """The sum in each combination, of a value for each row of factors and for each choice."""
        return np.add.outer(values, chosen).ravel() if self.choices else values

    def of(self, key: str) -> tuple[Array, Array]:
        """One attribute of each source, and of each choice."""
        of_sources = np.array([getattr(source, key) for source in self.sources], dtype=float)
        return of_sources, self.choices.force(key)

    def total(self, key: str) -> Array:
        """(combinations,): a design force."""
        of_sources, of_choices = self.of(key)
        return self.each(self.factors @ of_sources, of_choices)

    def by_source(self, key: str) -> Array:
        """(combinations, sources): a design force. That of the choice, if any, comes last."""
        of_sources, of_choices = self.of(key)
        factored = self.factors * of_sources
        if not self.choices:
            return factored
        repeated = np.repeat(factored, len(of_choices), axis=0)
        return np.column_stack([repeated, np.tile(of_choices, len(factored))])

    @property
    def characteristic(self) -> "Combos":
        """The same combinations in the same order, without their partial factors."""
        return replace(
            self,
            factors=np.sign(self.factors) if self.psi is None else self.psi,
            favourable=1.0,
            choices=replace(self.choices, design=self.choices.unfactored),
        )

    @property
    def least_V(self) -> Array:
        """With what is not bound to its horizontal force taken as favourable."""
        V, chosen = self.of("V")
        relied = [relied_on(s, s.V, favourable=self.favourable) for s in self.sources]
        counted = against_sliding(factor=self.factors, V=V, relied=np.array(relied))
        return self.each(counted.sum(axis=1), chosen)

    def name(self, index: int) -> str:
        if self.label:
            return self.label
        row, choice = divmod(index, max(len(self.choices), 1))
        pairs = list(zip(self.sources, self.factors[row], self.factors[0], strict=True))
        present = [s.name for s, f, _ in pairs if s.variable and f and s.name != self.leads[row]]
        light = [s.name for s, f, full in pairs if not s.variable and 0 < f < full]
        parts = [f"{self.leads[row]} leads"] if self.leads[row] else []
        if present:
            parts.append(f"with {' and '.join(present)}")
        if light:
            parts.append(f"{' and '.join(light)} favourable")
        return ", ".join([*parts, *self.choices.names[choice : choice + 1]]) or "permanent"


def combos(
    sources: Sequence[ActionComponent],
    f: PartialFactors,
    choices: Alternatives = NO_ALTERNATIVES,
    seismic: bool = False,
) -> Combos:
    """Each permanent source adverse and favourable; each variable one leading, along or absent.

    In an earthquake none leads.
    """
    permanent, variable = {False: f.G, True: f.G_ground}, {False: f.Q, True: f.Q_ground}
    gammas = np.array([(variable if s.variable else permanent)[s.ground] for s in sources])
    options = [
        dict.fromkeys((g, 0.0 if s.variable else f.G_favourable))
        for s, g in zip(sources, gammas, strict=True)
    ]
    along = np.array([(s.psi2 if seismic else s.psi0) if s.variable else 1 for s in sources])
    rows, psi, leads = [], [], []
    for row in map(np.array, product(*options)):
        present = [s.name for s, g in zip(sources, row, strict=True) if s.variable and g]
        for lead in dict.fromkeys(present) if present and not seismic else [""]:
            fractions = np.where([s.name == lead for s in sources], 1, along)
            rows.append(row * fractions)
            psi.append(np.sign(row) * fractions)
            leads.append(lead)
    return Combos(sources, np.array(rows), leads, f.G_favourable, choices, psi=np.array(psi))


def joined(first: Combos, second: Combos) -> Combos:
    """The combinations of both, which have the same choices."""
    added = [source for source in second.sources if source not in first.sources]
    sources = [*first.sources, *added]
    columns = [sources.index(source) for source in second.sources]

    def stacked(upper: Array, lower: Array) -> Array:
        rows = np.zeros((len(upper) + len(lower), len(sources)))
        rows[: len(upper), : len(first.sources)] = upper
        rows[len(upper) :, columns] = lower
        return rows

    return Combos(
        sources=sources,
        factors=stacked(first.factors, second.factors),
        leads=first.leads + second.leads,
        favourable=first.favourable,
        choices=first.choices,
        psi=stacked(first.characteristic.factors, second.characteristic.factors),
        own_factors=first.own_factors,
    )
