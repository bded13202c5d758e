"""How the piles under one cap share its loads, and how they bend."""

import math
from typing import NamedTuple

import numpy as np

from loads.earth.actions import Combos
from loads.earth.coefficients import NoEquilibrium
from models.core.errors import AnalysisError
from models.core.tables import Array
from models.core.units import MPA
from models.core.working import EVERYWHERE, Place, constant, step, unless_zero
from models.geotechnics.piles import Piles, grid_positions
from models.geotechnics.py_curves import softened_by
from models.geotechnics.soils import Soil
from models.geotechnics.winkler import LateralPile, Layers, lateral_pile, rod_stiffness
from models.materials import Concrete

from ..result import Row
from ..sketch import Diagram
from .given import given_pile, of_layer
from .inputs import PileFoundation

_FIRST_ORDER = 1.1
"""The most by which the axial force may amplify the sway, and still be left out."""
_SAME_MOMENT = 1.03
"""The most by which the turning of the cap may raise a pile's moment, and still be left out."""
_STOCKY = 10.0
"""The length in diameters up to which a pile stands on its base, which has no spring here."""
_SPRING_PER_CU = 67.0
"""Of clay: Davisson (1970)."""
_SPRING_PER_DEPTH = ((28, 33, 38), (1300, 4400, 11000))
"""By φ, in kN/m³: loose, medium and dense sand under water. Terzaghi (1955)."""
_TRIAL_LOADS, _HALVINGS = 20, 12
"""In the search for a buckling load."""


class Buckling(NoEquilibrium):
    """Of piles under a force in kN each, on these springs."""

    def __init__(self, N: float, springs: Layers) -> None:
        super().__init__(
            f"The piles buckle under {N:.0f} kN each, with nothing but the soil to hold them "
            "sideways. Enlarge them, or shorten their free length."
        )
        self.springs = springs


def swaying_load(pile: PileFoundation, V: float) -> float:
    """The mean force in kN on a pile of a group under V, without its weight in the ground."""
    in_ground = pile.unit_weight * pile.area * (pile.tip - max(pile.head_depth, 0.0))
    N = max(V / pile.count - unless_zero(in_ground), 0.0)
    return step(N, "N_m", "mean axial force in a pile, without its weight in the ground", "kN")


def _springs(pile: PileFoundation, soil: Soil) -> Layers:
    """Of each layer's `subgrade_modulus`, or else estimated from its strength.

    The estimate is on the soft side, which gives the greater moment at a fixed head.
    """
    top, springs = pile.head_depth, []
    for thickness, layer in soil.with_spt_as_clay().between(top, pile.tip):
        count = math.ceil(thickness / pile.width)
        for depth in top + thickness * (np.arange(count) + 0.5) / count:
            in_sand = depth * float(np.interp(layer.phi or 0, *_SPRING_PER_DEPTH))
            options = [in_sand] if layer.phi is not None else []
            options += [_SPRING_PER_CU * layer.cu] if layer.cu else []
            given = layer.subgrade_modulus * pile.width
            springs.append((thickness / count, given or min(options, default=0.0)))
        top += thickness
    return springs


class PileGroup:
    """The piles share the loads by statics. Their heads' moments add to that on the cap.

    `tip_stiffness` is the spring under each pile of the support, in kN/m.
    """

    def __init__(self, pile: PileFoundation, soil: Soil, tip_stiffness: float = 0.0) -> None:
        self.pile, self.soil, self.places = pile, soil, grid_positions(pile.grid, pile.spacing)
        self.concrete = pile.concrete or Concrete.from_grade("C30/37")
        self.EI = self._bending_stiffness(EVERYWHERE)
        layers = [layer for _, layer in soil.between(pile.head_depth, pile.tip)]
        self.has_springs = any(layer.subgrade_modulus or layer.py for layer in layers)
        self.has_fixed_heads = pile.head != "free" and max(pile.grid) > 1
        shaft = [(t, layer.shaft_stiffness) for t, layer in soil.between(pile.head_depth, pile.tip)]
        self.axial_spring = rod_stiffness(self.axial_stiffness(EVERYWHERE), shaft, tip_stiffness)
        """Of one pile at its head, in kN/m; zero if the file gives no vertical springs."""
        self.model = Piles(
            diameter=pile.width, length=pile.length or 1, concrete=self.concrete, soil=soil
        )

    def _modulus(self, at: Place) -> float:
        source = "the piles' concrete" if self.pile.concrete else "C30/37, by default"
        return at.given(self.concrete.E, "E_p", "modulus of the piles", "MPa", source=source)

    def _bending_stiffness(self, at: Place) -> float:
        pile = given_pile(at, self.pile)
        stiffness = MPA * self._modulus(at) * pile.width**4
        shape = 1 / 12 if pile.side else constant(math.pi, like=stiffness) / 64
        return step(stiffness * shape, "EI", "bending stiffness of a pile", "kNm²")

    def axial_stiffness(self, at: Place) -> float:
        """EA of one pile, in kN."""
        EA = MPA * self._modulus(at) * given_pile(at, self.pile).area
        return step(EA, "EA", "axial stiffness of a pile", "kN")

    def _are_estimated(self, springs: Layers | None) -> bool:
        return not self.has_springs or springs == _springs(self.pile, self.soil)

    def lateral_analysis(self, springs: Layers | None = None) -> str:
        """Its name, as the source of what it finds; by default on the springs of `bending`."""
        layers = [layer for _, layer in self.soil.between(self.pile.head_depth, self.pile.tip)]
        held_by = "the layers' subgrade moduli"
        if self._are_estimated(springs) and not all(layer.subgrade_modulus for layer in layers):
            held_by += ", or else springs estimated from their strength (Davisson, Terzaghi)"
        elif any(layer.py for layer in layers):
            held_by += ", or the secants of their p-y curves"
        return f"analysis of the pile as an elastic beam on {held_by}"

    def lateral_inputs(self, at: Place, springs: Layers | None = None) -> list[object]:
        """The terms of what that analysis starts from."""
        pile, estimated = given_pile(at, self.pile), self._are_estimated(springs)
        assert pile.soil
        terms: list[object] = [self._bending_stiffness(at), pile.tip]
        for _, layer in pile.soil.between(self.pile.head_depth, self.pile.tip):
            keys: tuple[str, ...] = ("subgrade_modulus",)
            if layer.py and not estimated:
                keys = ("gamma", "phi", "py_modulus") if layer.py == "sand" else ("cu", "eps50")
            elif estimated and not layer.subgrade_modulus:
                keys = ("phi", "cu", "spt")
            terms += [of_layer(getattr(layer, key), layer) for key in ("thickness", *keys)]
        return terms

    def buckling_load(self, springs: Layers, N: float) -> float:
        """The least in kN, on springs on which a pile buckles under N."""

        def buckles(load: float) -> bool:
            try:
                self._on_springs(springs, load)
            except Buckling:
                return True
            return False

        interval = N / _TRIAL_LOADS
        trials = (interval * count for count in range(1, _TRIAL_LOADS))
        load = next(filter(buckles, trials), N)
        for _ in range(_HALVINGS):
            interval /= 2
            load -= interval * buckles(load - interval)
        return load

    def _solved(self, piles: Piles, N: float) -> LateralPile:
        """Under an axial force in kN."""
        pile = self.pile
        pieces = piles.soil.between(pile.head_depth, pile.tip)
        springs: Layers = [(t, layer.subgrade_modulus * pile.width) for t, layer in pieces]
        return self._on_springs(springs if self.has_springs else _springs(pile, self.soil), N)

    def _on_springs(self, springs: Layers, N: float) -> LateralPile:
        buckled = Buckling(N, springs)
        try:
            lateral = lateral_pile(self.EI, springs, N)
        except AnalysisError as error:
            raise (buckled if N else error) from None
        turning = not all(map(self._is_fixed, (0, 1)))
        if N and (
            lateral.stiffness[0, 0] <= 0 or (turning and np.linalg.det(lateral.stiffness) <= 0)
        ):
            raise buckled
        return lateral

    def _is_fixed(self, axis: int) -> bool:
        return (self.pile.head or ("free" if self.pile.grid[axis] == 1 else "fixed")) == "fixed"

    def _swaying_load(self, loads: Combos) -> float:
        return swaying_load(self.pile, float(loads.total("V").max()))

    def stand(self, loads: Combos) -> None:
        """Raises NoEquilibrium if the piles buckle, which takes no force from the side."""
        springs, N = _springs(self.pile, self.soil), self._swaying_load(loads)
        slender = (self.pile.length or 0) > _STOCKY * self.pile.width
        if N and slender and any(stiffness for _, stiffness in springs):
            self._on_springs(springs, N)

    def _heads(self, lateral: LateralPile, axis: int, H: Array, M: Array, spring: float) -> Array:
        """The displacement and the slope of a head, under a cap that turns on axial springs.

        One row of piles takes the cap's moment itself.
        """
        pile = self.pile
        H, M, single = H / pile.count, M / pile.count, pile.grid[axis] == 1
        if not self._is_fixed(axis):
            return np.asarray(np.linalg.solve(lateral.stiffness, np.array([H, -M * single])), float)
        if single or spring == math.inf:
            return np.array([H / lateral.stiffness[0, 0], 0 * H])
        stiffness = lateral.stiffness + np.diag([0, spring * np.mean(self.places[:, axis] ** 2)])
        if np.linalg.det(stiffness) <= 0:
            raise NoEquilibrium(
                "The cap tips over on its piles. Space them wider, or enlarge them."
            )
        return np.asarray(np.linalg.solve(stiffness, np.array([H, -M])), float)

    def shears(self, loads: Combos) -> Array:
        """(2, combinations): Hx and Hy in kN, as if every pile were loaded like the worst one.

        A torque about the vertical pushes each pile in proportion to its distance from the centre.
        """
        H = np.array([loads.total("Hx"), loads.total("Hy")])
        polar = float((self.places**2).sum())
        if not polar:
            return H
        levers = np.abs(self.places).max(axis=0)[::-1]
        from_torque = self.pile.count * np.outer(levers, np.abs(loads.total("Mz"))) / polar
        return np.asarray(H + np.where(H < 0, -from_torque, from_torque))

    def moved(
        self, lateral: LateralPile, loads: Combos, spring: float, *, twisted: bool = True
    ) -> Array:
        """(2, 2, combinations): by direction, the displacement and the slope of a head.

        They are those of the worst pile, or without `twisted` the mean of all.
        """
        H = self.shears(loads) if twisted else (loads.total("Hx"), loads.total("Hy"))
        M = (loads.total("My"), loads.total("Mx"))
        return np.array([self._heads(lateral, axis, H[axis], M[axis], spring) for axis in (0, 1)])

    def lateral(self, loads: Combos, spring: float = math.inf) -> tuple[LateralPile, Array]:
        """The pile of `at_secants`, with the heads' movements by direction."""
        lateral, _ = self.at_secants(loads, spring)
        return lateral, self.moved(lateral, loads, spring)

    def at_secants(self, loads: Combos, spring: float = math.inf) -> tuple[LateralPile, float]:
        """At the secants of the greatest force, and the axial force in kN that it allows for.

        `spring` is the axial one of a pile in kN/m; by default the cap stays level. The movements
        are of second order where that adds more than a tenth: EN 1992-1-1:2004, 5.8.2(6).
        """

        def moved(lateral: LateralPile) -> Array:
            return self.moved(lateral, loads, spring)

        def softened(N: float) -> Piles:
            def deflection(piles: Piles) -> tuple[Array, Array]:
                heads = moved(lateral := self._solved(piles, N))
                worst = heads[:, :, np.hypot(*heads[:, 0]).argmax()]
                return lateral.depth, np.hypot(*worst @ lateral.displacements.T)

            if (linear := softened_by(self.model, self.pile.head_depth, deflection)) is None:
                raise NoEquilibrium("The soil gives way round the piles.")
            return linear

        def sway(lateral: LateralPile) -> float:
            return float(np.hypot(*moved(lateral)[:, 0]).max())

        linear, N = softened(0.0), self._swaying_load(loads)
        lateral = self._solved(linear, 0.0)
        if sway(lateral) and sway(self._solved(linear, N)) > _FIRST_ORDER * sway(lateral):
            return self._solved(softened(N), N), N
        return lateral, 0.0


class Bending(NamedTuple):
    """Of the piles in one case."""

    values: Row
    on_cap: Array
    """The moment of a head on the level cap, by direction and combination."""
    diagrams: list[Diagram]
    may_turn: bool = False
    """Whether the turning of the cap, which is not known, could raise the piles' moment."""
    swaying: float = 0.0
    """The axial force in kN that enters `on_cap`; zero where that is of first order."""


def _most_bent(lateral: LateralPile, heads: Array) -> tuple[float, Array]:
    """The greatest moment in kNm, and the movements of the heads in its combination."""
    sample = slice(None, None, max(len(lateral.depth) // 150, 1))
    sizes = np.hypot(*np.einsum("zk,akc->azc", lateral.moments[sample], heads))
    worst = heads[:, :, sizes.max(axis=0).argmax()]
    return float(np.hypot(*worst @ lateral.moments.T).max()), worst


def _may_turn(group: PileGroup, lateral: LateralPile, loads: Combos, M_level: float) -> bool:
    """Whether a cap that the piles' axial forces did not hold at all would bend them more."""
    try:
        M_free, _ = _most_bent(lateral, group.moved(lateral, loads, spring=0.0))
    except NoEquilibrium:
        return True
    return M_free > _SAME_MOMENT * M_level


def _diagrams(lateral: LateralPile, heads: Array, head_depth: float) -> list[Diagram]:
    """In the direction in which the heads move most."""
    main = heads[np.abs(heads[:, 0]).argmax()]
    M, z = lateral.moments @ main, head_depth + lateral.depth
    curves = {
        "y [mm]": 1000 * lateral.displacements @ main,
        "V [kN]": np.gradient(M, z),
        "M [kNm]": M,
    }
    return [Diagram(label, z, {"": values}) for label, values in curves.items()]


def bending(group: PileGroup, loads: Combos) -> Bending:
    """The worse of a level cap and one that turns on the piles' axial springs.

    The level cap gives the greater axial forces, so those rest on it alone.
    """
    pile = group.pile
    pushed = any(loads.total(key).any() for key in ("Hx", "Hy", "Mx", "My", "Mz"))
    if not pile.rows:
        group.stand(loads)
    if pile.rows or not pushed or not (group.has_springs or group.has_fixed_heads):
        return Bending({}, np.zeros((2, len(loads))), [])
    level, swaying = group.at_secants(loads)
    mean_heads = group.moved(level, loads, spring=math.inf, twisted=False)
    on_cap = -np.einsum("k,akc->ac", level.moments[0], mean_heads)
    if not group.has_springs:  # Estimated ones serve for the axial forces, but not for bending.
        return Bending({}, on_cap, [], swaying=swaying)
    states = [(level, group.moved(level, loads, math.inf))]
    if group.has_fixed_heads and group.axial_spring:
        states.append(group.lateral(loads, group.axial_spring))
    M, worst, lateral = max(
        ((*_most_bent(*state), state[0]) for state in states), key=lambda bent: bent[0]
    )
    values: Row = {
        "H_pile": float(np.hypot(*group.shears(loads)).max()) / pile.count,
        "y_head": max(float(np.hypot(*moved[:, 0]).max()) for _, moved in states),
        "M_pile": M,
    }
    unknown = group.has_fixed_heads and not group.axial_spring
    may_turn = unknown and _may_turn(group, level, loads, M)
    return Bending(values, on_cap, _diagrams(lateral, worst, pile.head_depth), may_turn, swaying)
