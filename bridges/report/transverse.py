"""The chapter on transverse bending of the box."""

from collections.abc import Iterator

import numpy as np

from models.core.tables import with_gaps

from ..transverse.result import TransverseForces
from .blocks import Block, Text, figure, some_rows, table


def transverse(sections: tuple[TransverseForces, ...]) -> Iterator[Block]:
    yield Text(
        "A shell model under weight, finishes and wheels. A positive moment stretches "
        "the underside "
        "of a slab, or the +y face of a web, and N is compression. The links for shear and torsion "
        "come on top of these bars."
    )
    for section in sections:
        yield figure(
            f"Design moments at x = {section.x:g} m, on the stretched side, from "
            f"{section.elements} elements. Under its weight the shell moves "
            f"{1000 * section.shell_deflection:.1f} mm there, and a beam "
            f"without shear deformation {1000 * section.beam_deflection:.1f} mm.",
            section.plot,
            height=2.6,
        )
        data = section.points
        wall, rows = np.array(data["wall"]), set[int]()
        for on_wall in (np.flatnonzero(wall == name) for name in set(wall)):
            high, low = (
                np.pad(s * data[key][on_wall], 1)
                for key, s in (("M_max_ULS", 1), ("M_min_ULS", -1))
            )
            for M in (high, low):
                rows |= set(
                    on_wall[(M[1:-1] >= np.maximum(M[:-2], M[2:])) & (M[1:-1] > 0.2 * M.max())]
                )
        yield table(
            f"The peaks at x = {section.x:g} m, per metre: design forces in kNm and kN, "
            "bars in cm².",
            some_rows(with_gaps(data), sorted(rows)),
            ("wall", "Wall", None),
            ("y", "y", 2),
            ("z", "z", 2),
            ("thickness", "t", 2),
            ("M_max_ULS", "M max", 0),
            ("N_at_max_ULS", "with N", 0),
            ("M_min_ULS", "M min", 0),
            ("N_at_min_ULS", "with N", 0),
            ("bars_positive", "Bars +", "cm2"),
            ("bars_negative", "Bars −", "cm2"),
            ("bars_minimum", "Minimum", "cm2"),
        )
