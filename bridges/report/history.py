"""Chapters on the movements of joints and bearings, and on time histories."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from models.core.units import GRAVITY
from seismic.assessment.settings import LIMIT_STATES
from seismic.design.movements import Movements
from seismic.history.result import TimeHistory

from .blocks import Block, Column, Text, figure, some_rows, table

_PEAKS: tuple[Column, ...] = (
    ("status", "Status", None),
    ("d_longitudinal", "Along", "mm"),
    ("d_transverse", "Across", "mm"),
    ("residual_longitudinal", "Left along", "mm"),
    ("residual_transverse", "Left across", "mm"),
    *((f"ratio_{state}", state, 2) for state in LIMIT_STATES),
)
_PIERS = {
    "hinges": "Piers have plastic hinges, with the yield rotation of EN 1998-3, Annex A.",
    "fibres": "Piers are of fibres, with springs for the shear and slip of EN 1998-3, Annex A.",
    "elastic": "Piers are elastic, and nothing is checked.",
}


def movements(result: Movements) -> Iterator[Block]:
    data = result.to_dict()
    if result.movements:
        yield table(
            "In mm. The slow part is creep, shrinkage and the quasi-permanent temperature; for a "
            "seat it includes the least support length. Joints and seats are read at the edge of "
            "the deck, and a seat on a pier includes the movement of its top.",
            data["supports"],
            ("name", "Support", None),
            ("check", "Check", None),
            ("direction", "Leading", None),
            ("seismic", "Seismic", "mm"),
            ("fixed", "Slow", "mm"),
            ("total", "Total", "mm"),
            ("capacity", "Capacity", "mm"),
            failed=[m.total > m.capacity for m in result.movements],
        )
    if result.slips:
        yield table(
            "Bearings that are not anchored: their elastic shear against their friction, in kN. "
            "Where they slip, the movements count that.",
            data["pad_slip"],
            ("name", "Support", None),
            ("direction", "Leading", None),
            ("seismic", "Seismic", 0),
            ("fixed", "Slow", 0),
            ("total", "Total", 0),
            ("capacity", "μ·N", 0),
            failed=[slip.total > slip.capacity for slip in result.slips],
        )
    if result.isolators.recentring:
        yield table(
            "Recentring of the isolators, in mm. The design displacement must reach a part of the "
            "greatest at which the deck can rest, or else the bearings need more travel.",
            data["recentring"],
            ("name", "Support", None),
            ("direction", "Direction", None),
            ("factor", "Bound", 2),
            ("d_0", "At rest", "mm"),
            ("least_d_cd", "To reach", "mm"),
            ("d_cd", "Design", "mm"),
            ("travel_needed", "Else travel", "mm"),
            failed=[not recentring.check.passed for recentring in result.isolators.recentring],
        )
    if len(result.bounds["factor"]) > 1:
        yield table(
            "With the bounds of the bearings. Each check takes the worse.",
            result.bounds,
            ("factor", "Factor", 2),
            ("d_longitudinal", "Along [mm]", "mm"),
            ("d_transverse", "Across [mm]", "mm"),
            ("base_shear_longitudinal", "Shear along [kN]", 0),
            ("base_shear_transverse", "Shear across [kN]", 0),
        )


def _model(result: TimeHistory, data: dict[str, Any]) -> Iterator[Block]:
    counts = ", ".join(f"{count} {status}" for status, count in data["counts"].items())
    yield Text(
        f"{_PIERS[result.settings.model]} The viscous damping is set to "
        f"{result.spectrum.damping:.1%}, on the mass and the current stiffness. Isolators and "
        "sliders have only their loops. Second-order effects are "
        f"{'included' if result.settings.p_delta else 'left out'}. Runs: {counts}."
    )
    modes = data["damping"]["modes"]
    yield table(
        "The viscous damping of the modes that govern the deck, a pier or a bearing.",
        modes | {"ratio": [100 * ratio for ratio in modes["ratio"]]},
        ("period", "Period [s]", 3),
        ("ratio", "Damping [%]", 1),
    )
    if records := data.get("records"):
        yield table(
            "The records as they were read, before scaling.",
            records | {"pga": [pga / GRAVITY for pga in records["pga"]]},
            ("file", "Record", None),
            ("direction", "Direction", None),
            ("component", "Component", None),
            ("unit", "Unit", None),
            ("dt", "Step [s]", 4),
            ("points", "Points", 0),
            ("pga", "Peak [g]", 3),
        )


def time_history(result: TimeHistory, data: dict[str, Any]) -> Iterator[Block]:
    yield from _model(result, data)
    yield figure(
        "Spectra of the motions as they are scaled, at 5 %.",
        partial(result.plot, view="spectra"),
        height=2.2,
    )
    hinge = ", and the busiest hinge" if result.gauges else ""
    for direction in result.settings.directions:
        views: Any = ("displacement", "loop")[: 1 + bool(result.gauges)]
        plots = (partial(result.plot, view=view, direction=direction) for view in views)
        yield figure(
            f"The worst motion in the {direction} direction{hinge}.",
            *plots,
            columns=2,
            height=2.2,
        )
    nominal = [i for i, level in enumerate(data["runs"]["level"]) if level == 1]
    yield table(
        "Each motion: peak and residual displacements in mm, and demand over capacity by "
        "limit state.",
        some_rows(data["runs"], nominal) | {"scale": data["motions"]["scale"]},
        ("motion", "Motion", None),
        ("scale", "Scale", 2),
        *_PEAKS,
    )
    if bounds := data.get("bounds"):
        yield table(
            "The same with the bounds of the bearings. Each check takes the worst of all.",
            bounds,
            ("motion", "Motion", None),
            ("factor", "Factor", 2),
            *_PEAKS,
        )
    if result.gauges:
        yield table(
            "Chord rotations.",
            data["hinges"],
            ("part", "Part", None),
            ("direction", "Direction", None),
            ("theta_mean", "Mean peak", 4),
            ("theta_max", "Greatest", 4),
            ("theta_y", "θy", 4),
            ("theta_u", "θu", 4),
        )
    if result.settings.levels:
        plots = (partial(result.plot, view=view) for view in ("ida", "fragility"))
        yield figure("Incremental dynamic analysis, and the fragility curves.", *plots, columns=2)
        medians = [median and median / GRAVITY for median in result.fragility["median"]]
        added = f" {len(result.added)} runs at other levels were added." if result.added else ""
        yield table(
            f"Lognormal fragility.{added}",
            result.fragility | {"median": medians},
            ("limit_state", "State", None),
            ("median", "Median ag [g]", 3),
            ("beta", "β", 2),
            ("reached", "Motions that reach it", 0),
            ("survived", "That do not", 0),
        )
