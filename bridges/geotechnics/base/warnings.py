"""What every shallow base says of its ground."""

from collections.abc import Iterable, Iterator

from .checks import BaseChecks
from .lower_ground import lower_ground_warnings
from .shape import Base


def _peak_angle_warnings(base: Base, depths: Iterable[float]) -> Iterator[str]:
    advice = "is checked with phi. EN 1997-1, 6.5.3 asks for the critical-state angle: give phi_cv."
    for depth in sorted(set(depths)):
        where = f" on the layer at {depth:g} m" if depth > base.depth else ""
        yield f"Sliding{where} {advice}"


def base_warnings(base: Base, solved: Iterable[BaseChecks]) -> Iterator[str]:
    """`solved` holds the cases whose sliding has been checked."""
    layer = base.soil.layer_at(base.depth)
    yield from _peak_angle_warnings(base, (depth for case in solved for depth in case.on_peak))
    if layer.phi is None:
        yield "Its layer has no phi, so only the short term is checked."
    if (base.sealed or base.compressed_area) and layer.cu is None:
        yield "sealed_base and sliding_area have no effect: its layer has no cu."
    if base.soil.weaker_below(base.depth):
        yield "A layer under it may be weaker. It is checked under the load spread at 2:1."
    yield from lower_ground_warnings(base.soil, base.depth)
