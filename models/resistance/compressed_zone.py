"""The compressed concrete of a section at failure, as the steps of a working. EN 1992-1-1, 6.1."""

from typing import NamedTuple

import numpy as np

from ..core.units import MPA
from ..core.working import SHOWN, step
from ..materials import Concrete
from .bending import concrete_resultant, design_law
from .widths import Widths

_STRESS_BLOCK = "the parabola-rectangle diagram, EN 1992-1-1 (3.17), integrated over that area"


class CompressedZone(NamedTuple):
    force: float
    """In kN."""
    depth: float
    """Of that force below the compressed face, in m."""


def compressed_zone(
    *, widths: Widths, concrete: Concrete, fcd: float, x: float, per: str = ""
) -> CompressedZone:
    """Of the terms of a concrete, its fcd in MPa, and the depth x of the neutral axis in m.

    `per` is added to the units, such as "/m" for a strip.
    """
    plain = concrete.model_copy(update={"fck": float(concrete.fck)})
    (force,), (moment,) = concrete_resultant(widths, plain, float(fcd), np.array([float(x)]))
    area = SHOWN.given(
        float(widths.above(np.array(float(x)))[0]),
        "A_cc",
        "area of the compressed concrete",
        f"m²{per}",
        source="the section's shape, as far as the neutral axis",
        after=[x],
    )
    fullness = SHOWN.given(
        force / (MPA * float(fcd) * float(area)),
        "alpha_R",
        "mean stress of that concrete over its design strength",
        source=_STRESS_BLOCK,
        after=[area, *design_law(concrete)],
    )
    return CompressedZone(
        force=step(
            MPA * fullness * fcd * area,
            "F_c",
            "force of the concrete",
            f"kN{per}",
            clause="EN 1992-1-1 3.1.7",
        ),
        depth=SHOWN.given(
            moment / force,
            "a_c",
            "lever arm of the concrete about the compressed face",
            "m",
            source=_STRESS_BLOCK,
        ),
    )
