"""The commands that read records and tests."""

from pathlib import Path
from typing import Annotated

import typer

from .console import say
from .options import (
    Excel,
    Jobs,
    Json,
    Out,
    Scheduler,
    default_folder,
    destination,
    numbers_in,
)

_MOST_SPECIMENS = 40


def spectrum(
    record: Annotated[Path, typer.Argument(metavar="RECORD", help="An agency's file, or columns.")],
    periods: Annotated[str | None, typer.Option(metavar="0.5,1,2", help="In s.")] = None,
    damping: Annotated[float, typer.Option(metavar="RATIO", help="Of critical.")] = 0.05,
    dt: Annotated[
        float | None, typer.Option(metavar="S", help="If the file states no step.")
    ] = None,
    unit: Annotated[str | None, typer.Option(metavar="g", help="If the file states none.")] = None,
    component: Annotated[
        str | None, typer.Option(metavar="NS", help="Its name or number, if there are several.")
    ] = None,
    json: Json = False,
) -> None:
    """Print the elastic response spectrum of a ground-motion record, in m and m/s²."""
    from json import dumps

    from loads.records.reading import read_record
    from loads.records.record import PERIODS
    from models.core.units import GRAVITY

    from .terminal import print_table, print_warnings

    chosen = PERIODS if periods is None else numbers_in("--periods", periods, float, "0.5,1,2")
    motion = read_record(record, dt=dt, unit=unit, component=component)
    table = motion.spectrum(chosen, damping).to_dict()
    if json:
        data = {"format": 1, "record": motion.to_dict(), "damping": damping, "spectrum": table}
        say(dumps(data | {"warnings": motion.warnings}))
    else:
        name = f"{motion.name}, component {motion.component}" if motion.component else motion.name
        say(
            f"{name}: {len(motion.time)} points, dt = {motion.dt:g} s, peak "
            f"{motion.pga:.4g} m/s² = {motion.pga / GRAVITY:.4g} g, read in {motion.unit}"
        )
        print_table(
            {"period [s]": table["period"], "Sd [m]": table["Sd"], "PSa [m/s²]": table["PSa"]}
        )
        print_warnings(motion.warnings)


def pier_tests(
    tables: Annotated[list[Path], typer.Argument(metavar="TABLE...", help="PEER's properties.")],
    numbers: Annotated[
        str | None, typer.Option(metavar="369,372", help="Only these tests.")
    ] = None,
    histories: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Files named with the number of their test.")
    ] = None,
    simulate: Annotated[bool, typer.Option(help="Simulate the tests that have a history.")] = True,
    calibrate: Annotated[
        bool, typer.Option("--calibrate", help="Fit each hinge's hysteresis.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: Out = None,
    excel: Excel = False,
    json: Json = False,
) -> None:
    """Predict a table of column tests, and compare the predictions with what was measured."""
    from models.io.text import noting_reads
    from seismic.specimens.peer import read_pier_table
    from seismic.specimens.table import pier_test_table

    from ..output.folder import json_text, write_pier_tests
    from ..running.results import stamped
    from ..running.workers import workers
    from . import terminal

    chosen = None if numbers is None else numbers_in("--numbers", numbers, int, "369,372")
    with noting_reads() as tables_read:
        rows = [row for table in dict.fromkeys(tables) for row in read_pier_table(table, chosen)]
    folder = destination(None if json else out or default_folder(tables[0], None, "results"), excel)
    with (
        noting_reads() as histories_read,
        workers(jobs, scheduler) as executor,
        terminal.progress_bars() as progress,
    ):
        result = pier_test_table(
            rows,
            histories,
            numbers=chosen,
            simulations=simulate,
            calibrate=calibrate,
            executor=executor,
            progress=progress,
        )
    data = result.to_dict()
    if folder is None:
        say(json_text(stamped(data)), end="")
        return
    keys = ("number", "name", "predicted_moment", "predicted_displacement", "predicted_failure")
    shown = [{key: data["specimens"][key] for key in keys}] * (len(result.rows) <= _MOST_SPECIMENS)
    for table in (*shown, data["accuracy"], data["classification"], data["simulation_errors"]):
        if any(table.values()):
            terminal.print_table(table)
            say()
    if not shown:
        say(f"The {len(result.rows)} specimens are in the report and in specimens.csv.")
    terminal.print_first_warnings(data["warnings"])
    report = write_pier_tests(result, folder, excel, [*tables_read, *histories_read])
    say(f"\nReport: {report}")
