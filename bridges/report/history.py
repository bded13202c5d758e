"""Chapters on time histories."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from models.core.checks import Check, check_table, worst_first
from models.core.units import GRAVITY
from seismic.assessment.settings import LIMIT_STATES
from seismic.history.model import HingeRecorder, is_oblique
from seismic.history.result import TimeHistory

from .blocks import Block, Column, Text, figure, some_rows, table

_PEAKS: tuple[Column, ...] = (
    ("status", "Status", None),
    ("d_longitudinal", "Peak along", "mm"),
    ("d_transverse", "Peak across", "mm"),
    ("residual_longitudinal", "Residual along", "mm"),
    ("residual_transverse", "Residual across", "mm"),
    *((f"ratio_{state}", state, 2) for state in LIMIT_STATES),
)
_PIERS = {
    "hinges": "Piers have plastic hinges, with the yield rotation of EN 1998-3, Annex A.",
    "fibres": "Piers are of fibres, with springs for the shear and slip of EN 1998-3, Annex A.",
    "elastic": "Piers are elastic, so only bearings, joints, seats and fills that fail are listed.",
}


def _model(result: TimeHistory, data: dict[str, Any]) -> Iterator[Block]:
    counts = ", ".join(f"{count} {status}" for status, count in data["counts"].items())
    levels = sorted(set(data["runs"]["level"]))
    runs = "Runs"
    if len(levels) > 1:
        runs += f" at {', '.join(f'{level:g}' for level in levels)} times the motions"
    yield Text(
        f"{_PIERS[result.settings.model]} The viscous damping is set to "
        f"{result.spectrum.damping:.1%}, on the mass and the current stiffness. Isolators and "
        "sliders have only their loops. Second-order effects are "
        f"{'included' if result.settings.p_delta else 'left out'}. {runs}: {counts}."
    )
    if is_oblique(result.bridge):
        yield Text(
            f"The longitudinal motions act at {result.angle:.1f}° from X, anticlockwise, and the "
            "deck's displacements are along and across them. Piers, bearings and joints are read "
            "in their own axes."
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
            ("pga", "PGA [g]", 3),
        )


def _rotation_check(result: TimeHistory, gauge: HingeRecorder) -> Check | None:
    """The worst that the rotation at this gauge enters."""
    checks = worst_first(
        check
        for check in result.checks
        if (check.check, check.part) == ("plastic rotation", gauge.part)
        and check.case.startswith((gauge.direction, "both"))
    )
    return checks[0] if checks else None


def _other_checks(result: TimeHistory) -> Iterator[Block]:
    """Those that the table of chord rotations does not hold."""
    if checks := worst_first(c for c in result.checks if c.check != "plastic rotation"):
        yield table(
            "Joints, seats, bearings and shear, under the worst bound of the bearings.",
            check_table(checks),
            ("part", "Part", None),
            ("check", "Check", None),
            ("case", "Case", None),
            ("value", "Value", "auto"),
            ("limit", "Limit", "auto"),
            ("unit", "Unit", None),
            ("utilisation", "Utilisation", "utilisation"),
            failed=[not check.passed for check in checks],
        )


def _joints(result: TimeHistory, data: dict[str, Any]) -> Iterator[Block]:
    if not (joints := data.get("joints")):
        return
    caption = (
        "Joints under the motions, with the bearings as given: peaks in mm at the worse edge of "
        "the deck, square to the joint's line."
    )
    blows: tuple[Column, ...] = ()
    if result.damping.blows:
        caption += (
            " A joint with a gap closes at each edge. Its force follows from the stiffness of the "
            f"contact. The time step is {1000 * result.step:.2g} ms, and "
            f"{1000 * result.step / result.substeps:.2g} ms around a blow."
        )
        blows = (
            ("gap", "Gap", "mm"),
            ("impacts_max", "Most blows", 0),
            ("force_mean", "Mean force [kN]", 0),
            ("force_max", "Greatest force [kN]", 0),
            ("edge_force_max", "At one edge [kN]", 0),
        )
    yield table(
        caption,
        joints,
        ("name", "Joint", None),
        ("opening_mean", "Mean opening", "mm"),
        ("opening_max", "Greatest opening", "mm"),
        ("closing_max", "Greatest closing", "mm"),
        *blows,
    )


def _bearing_forces(result: TimeHistory, data: dict[str, Any]) -> Iterator[Block]:
    on_one_side: tuple[Column, ...] = (("R_bearing_min", "On one side", 0),)
    yield table(
        "The least load on each row of bearings under any motion, and the greatest seismic force "
        "in each direction in which it is fixed, in kN. The model holds a row down where its load "
        "is negative.",
        data["rows"] | {"name": [row.label for row in result.bridge.rows]},
        ("name", "Row", None),
        ("R_min", "On the row", 0),
        *(on_one_side if result.bridge.deck.bearing_spacing else ()),
        ("H_along", "Along", 0),
        ("H_across", "Across", 0),
    )


def time_history(result: TimeHistory, data: dict[str, Any]) -> Iterator[Block]:
    yield from _model(result, data)
    yield figure(
        "Spectra of the motions as they are scaled, at 5 %.",
        partial(result.plot, view="spectra"),
        height=2.2,
    )
    hinge = ", and the hinge with the greatest ductility" if result.gauges else ""
    for direction in result.directions:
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
        "Each motion: peak and residual displacements in mm, and the greatest utilisation "
        "at each limit state of EN 1998-3 under that motion.",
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
        checks = [_rotation_check(result, gauge) for gauge in result.gauges]
        yield table(
            "Chord rotations in rad, with the bearings as given. The utilisation is that of the "
            "plastic rotation, under the worst bound of the bearings and both directions.",
            data["hinges"] | {"utilisation": [check and check.utilisation for check in checks]},
            ("part", "Part", None),
            ("direction", "Direction", None),
            ("theta_mean", "Mean peak", 4),
            ("theta_max", "Greatest peak", 4),
            ("theta_y", "θ_y", 4),
            ("theta_u", "θ_u", 4),
            ("utilisation", "Utilisation", "utilisation"),
            failed=[bool(check and not check.passed) for check in checks],
        )
    yield from _joints(result, data)
    yield from _bearing_forces(result, data)
    yield from _other_checks(result)
    if result.settings.levels:
        plots = (partial(result.plot, view=view) for view in ("ida", "fragility"))
        yield figure("Incremental dynamic analysis, and the fragility curves.", *plots, columns=2)
        medians = [median and median / GRAVITY for median in result.fragility["median"]]
        added = f" {len(result.added)} runs at other levels were added." if result.added else ""
        yield table(
            f"Lognormal fragility.{added}",
            result.fragility | {"median": medians},
            ("limit_state", "Limit state", None),
            ("median", "Median a_g [g]", 3),
            ("beta", "Dispersion β", 2),
            ("reached", "Motions that reach it", 0),
            ("survived", "That do not", 0),
        )
