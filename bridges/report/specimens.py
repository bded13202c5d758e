"""Chapters on pier tests, and the report of a table of them."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from models.core.tables import from_rows
from models.io.text import FileRead
from seismic.specimens.comparison import QUANTITIES, PierTest
from seismic.specimens.prediction import MODELS
from seismic.specimens.table import PierTestTable

from .blocks import Block, Chapter, Column, Text, figure, some_rows, table
from .template import page
from .title_block import files_title_block

_OUTCOME: tuple[Column, ...] = (
    ("moment", "M [kNm]", "auto"),
    ("yield_displacement", "d_y [mm]", "mm"),
    ("displacement", "d_u at 20 % loss [mm]", "mm"),
    ("failure", "Failure mode", None),
)
_SYMBOLS = ("M", "d_y", "d_u")
_MOST_LOOPS = 60


def _named(data: dict[str, Any]) -> dict[str, Any]:
    words = {key: [v.replace("_", " ") for v in data[key]] for key in ("quantity",) if key in data}
    return data | words | {"model": [MODELS.get(model, model) for model in data["model"]]}


def _loops(test: PierTest, caption: str) -> Block:
    views: Any = ["backbone", *test.simulations]
    views += ["energy"] * (len(views) == 3)
    return figure(
        caption, *(partial(test.plot, view=view) for view in views), columns=2, height=2.4
    )


def pier_test(test: PierTest) -> Iterator[Block]:
    seen, best = test.observed, test.predicted.estimate
    rows = {key: [seen.get(key), *column] for key, column in _named(test.table).items()}
    yield table(
        "The test and each model, with no safety factor. The ratios are measured over predicted.",
        rows | {"model": ["test", *rows["model"][1:]]},
        ("model", "", None),
        *_OUTCOME,
        *((f"{key}_ratio", f"Ratio {s}", 2) for key, s in zip(QUANTITIES, _SYMBOLS, strict=True)),
    )
    shares = [
        f"{theta / best.theta_y:.0%}"
        for theta in (best.theta_bending, best.theta_slip, best.theta_shear)
    ]
    yield Text(
        f"Of the best estimate's yield, {shares[0]} is bending, {shares[1]} slip of the bars and "
        f"{shares[2]} shear. Its shear strength falls from {best.V_first:.0f} to "
        f"{best.V_last:.0f} kN."
    )
    yield _loops(
        test, f"{test.specimen.name}: backbones, loops and energy. A cross marks a failure."
    )
    if test.measured and test.simulations:
        yield table(
            "The errors of the simulations.",
            from_rows([{"model": name} | s.errors for name, s in test.simulations.items()]),
            ("model", "Model", None),
            *((key, key.capitalize(), "+.0%") for key in ("strength", "stiffness", "energy")),
        )
    if test.calibration_keys:
        yield Text(f"For a pier like it: {test.calibration_keys}")
    if test.measured and test.measured.cycles["cycle"]:
        yield table(
            "The measured cycles, in mm, kN, kN/m and kNm.",
            test.measured.cycles,
            ("cycle", "Cycle", 0),
            ("d_max", "d_max", "mm"),
            ("d_min", "d_min", "mm"),
            ("F_max", "F_max", 1),
            ("F_min", "F_min", 1),
            ("stiffness", "Secant stiffness", 0),
            ("energy", "Dissipated energy", "auto"),
            ("damping", "Equivalent damping", ".1%"),
        )


def _accuracy(result: PierTestTable, data: dict[str, Any]) -> Iterator[Block]:
    yield Text(
        "“Left out” refits the constants without each test series in turn, and predicts "
        "that series."
    )
    if data["accuracy"]["tests"]:
        yield table(
            "Measured over predicted, by the observed kind of failure.",
            _named(data["accuracy"]),
            ("tests", "Tests", None),
            ("quantity", "Quantity", None),
            ("model", "Model", None),
            ("count", "Count", 0),
            ("mean", "Mean", 2),
            ("cov", "CoV", ".1%"),
            ("left_out_mean", "Left out", 2),
            ("left_out_cov", "Its CoV", ".1%"),
        )
        plots = (
            partial(result.plot, quantity=q, by=by)
            for q in QUANTITIES
            for by in ("axial_ratio", "slenderness")
        )
        yield figure(
            "The best estimate. Open marks failed in shear.", *plots, columns=2, height=2.3
        )
    if data["classification"]["model"]:
        yield table(
            "The kind of failure.",
            _named(data["classification"]),
            ("model", "Model", None),
            ("count", "Count", 0),
            ("flexure_or_not", "Flexure or not", ".1%"),
            ("left_out", "Left out", ".1%"),
            ("exact", "Exact kind", ".1%"),
        )
    if data["simulation_errors"]["model"]:
        yield table(
            "Errors of the simulated flexural tests.",
            _named(data["simulation_errors"]),
            ("model", "Model", None),
            ("quantity", "Quantity", None),
            ("count", "Count", 0),
            ("median", "Median", "+.0%"),
            ("median_size", "Median size", ".0%"),
        )


def _overlays(result: PierTestTable) -> Iterator[Block]:
    tests = [(o.row.number, o.test) for o in result.outcomes if o.test and o.test.simulations]
    for number, test in tests[:_MOST_LOOPS]:
        views: Any = ("backbone", "fibres", list(test.simulations)[-1])
        plots = (partial(test.plot, view=view) for view in views)
        caption = f"No. {number}, {test.specimen.name}. {test.calibration_keys or ''}"
        yield figure(caption, *plots, columns=3, height=2.2)
    if len(tests) > _MOST_LOOPS:
        yield Text(f"These are the first {_MOST_LOOPS}. Choose others with --numbers.")


def table_chapters(result: PierTestTable, data: dict[str, Any]) -> list[Chapter]:
    specimens = data["specimens"]
    order = sorted(range(len(result.rows)), key=lambda i: specimens["measured_moment"][i] is None)
    listing = table(
        "The best estimate, with the test's value after it. specimens.csv has every model.",
        some_rows(specimens, order),
        ("number", "No.", None),
        ("name", "Specimen", None),
        *(
            column
            for key, heading, form in _OUTCOME
            for column in ((f"predicted_{key}", heading, form), (f"measured_{key}", "test", form))
        ),
    )
    chapters: dict[str, list[Block]] = {
        "Accuracy": list(_accuracy(result, data)),
        "Specimens": [listing],
    }
    chapters["Loops"] = list(_overlays(result))
    return [Chapter(title, blocks) for title, blocks in chapters.items() if blocks]


def table_html(
    result: PierTestTable, data: dict[str, Any], files_read: Sequence[FileRead] = ()
) -> str:
    predicted, measured = (
        sum(row[key] is not None for row in result.rows)
        for key in ("predicted_moment", "measured_moment")
    )
    return page(
        title="Pier tests",
        title_block=files_title_block(files_read),
        status="none",
        verdict=f"Specimens: {len(result.rows)}. Predicted: {predicted}; measured: {measured}.",
        warnings=data["warnings"],
        headlines=[],
        chapters=table_chapters(result, data),
    )
