"""A base that the water lifts: the limit state UPL."""

from collections.abc import Callable, Iterator, Sequence

from loads.earth.actions import Alternatives, GroundLoad, combos, given_load, source_of
from loads.earth.combination import Combination
from loads.earth.factors import given_factors
from models.core.checks import Check
from models.core.working import Place, Sides, step, total
from models.geotechnics.approaches import PartialFactors

_NO_WATER = 1e-6  # kN
_WATER = ("U_k", "uplift of the water, net of any on top")
_WEIGHT = ("G_stb_k", "weight that holds it down")


def _pull(
    at: Place, loads: Sequence[GroundLoad], factors: PartialFactors, *, per_metre: bool
) -> float:
    """The greatest design pull of the loads that act upwards, in kN."""
    pulling = [
        source_of(load, number, thickness=0, per_metre=per_metre)
        for number, load in enumerate(loads, 1)
        if load.V < 0
    ]
    if not pulling:
        return 0.0
    combined = combos(pulling, factors)
    V = combined.total("V")

    def written() -> float:
        worst, shown = Place((int(V.argmin()),)), given_factors(at, factors, "UPL")
        return Combination(worst, combined, shown, per_metre=per_metre).total("V")

    return -at.derived(float(V.min()), written)


def uplift_check(
    part: str,
    *,
    factors: PartialFactors,
    water: float,
    weight: float,
    loads: Sequence[GroundLoad],
    deck: Alternatives,
    per_metre: bool,
    working: Callable[[Place], tuple[float, float]] | None = None,
) -> Iterator[Check]:
    """EN 1997-1:2004, 2.4.7.4, in kN: water and pull against the whole weight, not the buoyant one.

    No friction on the sides is relied on. A base that no water lifts has no check.

    Args:
        factors: Those of UPL, whose G is that on the water.
        water: Net of any open water on top.
        deck: The deck's loads in EQU.
        working: Gives `water` and `weight` as terms.
    """
    if water < _NO_WATER:
        return
    unit = "kN/m" if per_metre else "kN"
    least = int(deck.force("V").argmin()) if deck else None

    def named(at: Place, value: float, name: tuple[str, str]) -> float:
        return at.step_or_given(value, *name, unit, source="the loads of the work")

    def compare(at: Place) -> Sides:
        f = given_factors(at, factors, "UPL")
        U, G = working(at) if working and at.shown else (water, weight)
        pressing = total(
            given_load(at, load, number, per_metre=per_metre).V
            for number, load in enumerate(loads, 1)
            if load.V > 0 and load.kind == "permanent"
        )
        lifting = f.G * named(at, U, _WATER) + _pull(at, loads, factors, per_metre=per_metre)
        holding = f.G_favourable * (named(at, G, _WEIGHT) + pressing)
        if least is not None:
            V = deck.written(at, least)["V"] if at.shown else float(deck.force("V")[least])
            V = named(at, V, ("V_b_d", "least design vertical force from the bridge"))
            lifting, holding = (lifting - V, holding) if V < 0 else (lifting, holding + V)
        return Sides(
            demand=step(lifting, "V_dst_d", "destabilising vertical force", unit),
            capacity=step(holding, "G_stb_d", "stabilising vertical force", unit),
        )

    yield Check.of(
        compare,
        part=part,
        check="uplift",
        case="UPL" if least is None else f"UPL, {deck.names[least]}",
        clause="EN 1997-1 2.4.7.4",
        unit=unit,
    )
