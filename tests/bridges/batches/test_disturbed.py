"""Whatever is killed on the way, the table is that of a run that was left alone."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from functools import reduce
from operator import getitem
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

import bridges
from bridges.batches import running
from bridges.running import workers
from tests.small_files import TWO_SPANS

ONLY = "modal"
VIADUCT = bridges.example_path("viaduct")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The viaduct, and an inventory of eight others like it."""
    rows = [f"V{n},{0.1 + n / 50:.2f},{12 + n / 2}\n" for n in range(8)]
    path = tmp_path_factory.mktemp("study") / "study.csv"
    path.write_text("name,seismic.agR (g),supports.S2.pier.height\n" + "".join(rows))
    return [VIADUCT, path]


@pytest.fixture(scope="module")
def undisturbed(study):
    table = bridges.batch(study, only=ONLY)
    assert set(table.status) == {"finished"}
    assert table.period_longitudinal.is_monotonic_increasing
    return table


@pytest.fixture(scope="module")
def cluster():
    http = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", scheduler_kwargs=http
    ) as started:
        yield started


def assert_same(table, other):
    pd.testing.assert_frame_equal(table, other, check_exact=True)


def children(process):
    return [
        c for c in process.children() if "models.parallel.worker_process" in " ".join(c.cmdline())
    ]


def test_a_local_worker_is_killed(study, undisturbed):
    killed = []

    def kill(label, done, total):
        for child in children(psutil.Process()) if done == 2 else ():
            killed.append(child.kill())

    assert_same(bridges.batch(study, only=ONLY, progress=kill), undisturbed)
    assert killed


@pytest.mark.parametrize("stop", ["kill", "interrupt"])
def test_the_batch_itself_is_stopped_and_resumes(stop, study, undisturbed, tmp_path):
    if stop == "interrupt" and os.name == "nt":
        pytest.skip("Windows sends Ctrl-C to the whole console.")
    words = [*study, "--only", ONLY, "--jobs", 1, "--out", tmp_path]
    process = psutil.Popen(
        [sys.executable, "-m", "bridges", "batch", *map(str, words)],
        cwd=Path(bridges.__file__).parents[1],
        stderr=subprocess.PIPE,
    )
    journal = tmp_path / "batch.jsonl"
    while not journal.exists() or journal.read_bytes().count(b"\n") < 3:
        assert process.poll() is None
        time.sleep(0.01)
    (child,) = children(process)
    process.kill() if stop == "kill" else process.send_signal(signal.SIGINT)
    assert b"Traceback" not in process.communicate(timeout=60)[1]
    for _ in range(600):  # It must not be left behind.
        if not child.is_running() or child.status() == psutil.STATUS_ZOMBIE:
            break
        time.sleep(0.1)
    else:
        pytest.fail("The worker outlived its batch.")
    assert journal.read_bytes().count(b"\n") < 9
    assert_same(bridges.batch(study, only=ONLY, out=tmp_path), undisturbed)
    inputs = [json.loads(line)["input"] for line in journal.read_text().splitlines()[1:]]
    assert len(inputs) == len(set(inputs)) == 8


FAULTS = """
import time
from bridges.batches.rows import answer_to
from models.opensees.session import quiet_opensees

def faulty(job):
    if job.tables["name"] == "crash":
        ops = quiet_opensees()  # A beam of no length makes OpenSees end the process.
        ops.model("basic", "-ndm", 2)
        ops.node(1, 0, 0), ops.node(2, 0, 0), ops.geomTransf("Linear", 1)
        ops.element("elasticBeamColumn", 1, 1, 2, 1.0, 1.0, 1.0, 1)
    while job.tables["name"] == "endless":
        time.sleep(1)
    return answer_to(job)
"""


def test_a_crash_in_opensees_and_an_endless_run_cost_their_rows(pad, tmp_path, monkeypatch):
    (tmp_path / "faults.py").write_text(FAULTS)
    (tmp_path / "rows.csv").write_text("name,footings.pad.depth\ncrash,1\nendless,1\nsound,1\n")
    monkeypatch.syspath_prepend(tmp_path)
    files, out = [pad, tmp_path / "rows.csv"], tmp_path / "out"
    with monkeypatch.context() as patch:
        patch.setattr(running, "answer_to", __import__("faults").faulty)
        table = bridges.batch(files, timeout=5, out=out)
    assert list(table.status) == ["finished", "crashed", "timed out"]
    assert ["died twice" in table.reason[1], "after 5 s" in table.reason[2]] == [True, True]
    assert list(bridges.batch(files, timeout=5, out=out).status) == list(table.status)
    assert list(bridges.batch(files, out=out).status) == ["finished", "finished", "crashed"]
    assert set(bridges.batch(files, out=out, retry=True).status) == {"finished"}


def test_pier_tests_and_time_histories_on_a_dask_scheduler(cluster, command, tmp_path):
    """The paths count from a folder that is not that of the workers."""
    (tmp_path / "table.csv").write_text(
        "No.,Specimen Name,Diameter,Cross Section,Length,f'c,P,Cover to Ctr of Hoop Bar,"
        "# Longitudinal Bars,Diameter Long Bars,"
        'fy Long Bars,"Hoop Spacing, sv","Diameter, Spiral","fy, Spiral",P-D,Failure Type\n'
        "1,A,600,C,2400,31,650,20,22,16,460,32,6.4,460,2,1\n"
    )
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests" / "1.csv").write_text(
        "d (mm),F (kN)\n" + "".join(f"{d},{200 * np.tanh(d / 20)}\n" for d in range(100))
    )
    tests = ("pier-tests", "table.csv", "--histories", "tests", "--no-simulate")
    (tmp_path / "bridge.toml").write_text(TWO_SPANS)
    ida = ("run", "bridge.toml", "--only", "time_history", "--set")
    ida += ('time_history={artificial=1, duration=5, levels=[2], directions=["transverse"]}',)
    ida += ("--set", "time_history.model=elastic", "--set", "time_history.p_delta=false")
    for words, keys in (
        (tests, ("specimens", "measured_moment")),
        (ida, ("time_history", "runs", "d_transverse")),
    ):
        local, remote = (
            reduce(getitem, keys, json.loads(command(*words, "--json", *more)[1]))
            for more in (["--jobs", 1], ["--scheduler", cluster.scheduler_address])
        )
        assert remote == pytest.approx(local, rel=1e-6)
        assert min(remote) > 0


def test_a_dask_worker_is_killed(cluster, study, undisturbed):
    with Client(cluster, set_as_default=False) as client:
        first, _ = client.run(os.getpid).values()

    def kill(label, done, total):
        if done == 2:
            psutil.Process(first).kill()

    with workers.workers(None, cluster.scheduler_address) as executor:
        table = bridges.batch(study, only=ONLY, executor=executor, progress=kill)
    assert_same(table, undisturbed)
    assert not psutil.pid_exists(first)


def test_a_scheduler_that_does_not_answer(command, pad, monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        status, _, error = command(
            "batch", pad, "--scheduler", f"127.0.0.1:{closed.getsockname()[1]}"
        )
    assert (status, "no Dask scheduler answers" in error) == (2, True)
