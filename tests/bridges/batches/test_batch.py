import json
import math
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import bridges
from bridges.batches.entries import Entry, Packer
from bridges.batches.inventory import read_inventory
from bridges.batches.rows import answer_to
from models import InputError
from tests.small_files import TWO_SPANS

LOAD = "footings.pad.loads.G.V"


class Counting(ThreadPoolExecutor):
    tasks = 0

    def submit(self, *arguments):
        self.tasks += 1
        return super().submit(*arguments)


def counted(*files, **options):
    with Counting(1) as pool:
        return bridges.batch(*files, executor=pool, **options), pool.tasks


def inventory(folder, text, encoding="utf-8"):
    (path := folder / "inventory.csv").write_bytes(text.encode(encoding))
    return path


def utilisation(V):
    """EN 1997-1 D.3, for the pad of 50 kN."""
    return 1.35 * (V + 50) / (4 * ((math.pi + 2) * 100 * 1.2 + 10) / 1.4)


def test_rows_are_ranked_and_a_bad_one_costs_only_itself(pad, tmp_path):
    rows = f"name,{LOAD},note: road\nlight,300,A1\nbad,heavy,A2\nheavy,1500,\nas drawn,,A4\n"
    table, _ = counted(pad, inventory(tmp_path, rows))
    assert list(table.name) == ["heavy", "as drawn", "light", "bad"]
    assert list(table.utilisation[:3]) == approx([utilisation(V) for V in (1500, 700, 300)])
    assert list(table.passed[:3]) == [False, True, True]
    assert list(table["note: road"]) == ["", "A4", "A1", "A2"]
    bad = table.iloc[3]
    assert (bad.status, pd.isna(bad["rank"]), pd.isna(bad.passed)) == ("refused", True, True)
    assert 'V is "heavy"' in bad.reason


def test_files_and_folders_from_the_command_line(pad, command, tmp_path):
    (folder := tmp_path / "my network").mkdir()
    for name, text in {"a": pad.read_text().replace("700", "2000"), "b": "no = toml!"}.items():
        (folder / f"{name}.toml").write_text(text)
    status, out, _ = command("batch", pad, folder, "absent.toml", "--jobs", 1, "--reports")
    assert status == 3
    text = " ".join(out.split())
    assert "Fail a check: 1; fail none, but are incomplete: 1; have no full result: 2" in text
    table = pd.read_csv(tmp_path / "batch-results" / "batch.csv")
    assert list(table.name) == ["a", "pad", "b", "absent"]
    assert ["TOML" in table.reason[2], "cannot be read" in table.reason[3]] == [True, True]
    page = (tmp_path / "batch-results" / "report.html").read_text("utf-8")
    assert f'href="{table.report[0]}"' in page
    assert (tmp_path / "batch-results" / table.report[0]).is_file()
    assert command("batch", folder / "a.toml", "--reports", "--strict")[0] == 1


def test_json_alone_writes_no_file(pad, command, tmp_path):
    status, out, _ = command("batch", pad, "--json", "--set", f"{LOAD}=400")
    assert (status, list(tmp_path.iterdir())) == (0, [pad])
    assert json.loads(out)["batch"]["utilisation"] == [approx(utilisation(400))]


def test_a_row_is_that_of_a_single_run_and_capacity_ranks_too(tmp_path, results_of):
    rows = inventory(tmp_path, "name,variant,seismic.agR\nnew,,\nold,as_built,0.05 g\n")
    options = {"out": tmp_path / "out", "only": None}
    by_use = bridges.batch(bridges.example_path("viaduct"), rows, **options)
    by_capacity, tasks = counted(bridges.example_path("viaduct"), rows, rank="capacity", **options)
    assert (list(by_use.name), list(by_capacity.name), tasks) == (["old", "new"], ["new", "old"], 0)
    assert "confinement" in by_use.without_capacity[0]
    single, row = results_of("viaduct"), by_capacity.iloc[0]
    assert row.utilisation == approx(single.checks[0].utilisation)
    assert row.capacity == approx(single.assessment.to_frame().ratio.min())
    assert row.N2_target_longitudinal == approx(single.pushover[0].target)


def test_only_what_has_changed_is_run_again(pad, tmp_path):
    out, rows = tmp_path / "out", f"{LOAD}\n100\n200\n200\n"
    assert counted(pad, inventory(tmp_path, rows), out=out)[1] == 2
    table, tasks = counted(pad, inventory(tmp_path, rows.replace("100", "900")), out=out)
    assert (tasks, list(table[LOAD])) == (1, [900, 200, 200])
    pad.write_text(pad.read_text() + "# A comment changes nothing.\n")
    assert counted(pad, tmp_path / "inventory.csv", out=out)[1] == 0
    assert counted(pad, tmp_path / "inventory.csv", out=out, fresh=True)[1] == 2
    pad.write_text(pad.read_text().replace("cu = 100", "cu = 50"))
    weaker, tasks = counted(pad, tmp_path / "inventory.csv", out=out)
    assert (tasks, weaker.utilisation[0] > 1.9 * table.utilisation[0]) == (2, True)


def test_a_line_of_the_journal_that_was_cut_short_is_run_again(pad, tmp_path):
    rows, out = inventory(tmp_path, f"{LOAD}\n100\n200\n"), tmp_path / "out"
    whole, _ = counted(pad, rows, out=out)
    (out / "batch.jsonl").write_bytes((out / "batch.jsonl").read_bytes()[:-30])
    again, tasks = counted(pad, rows, out=out)
    pd.testing.assert_frame_equal(again, whole)
    assert (tasks, counted(pad, rows, out=out)[1]) == (1, 0)


def test_a_journal_of_format_1_is_resumed(pad, tmp_path):
    shutil.copy(Path(__file__).with_name("format-1.jsonl"), tmp_path / "batch.jsonl")
    table, tasks = counted(pad, out=tmp_path)
    assert (tasks, table.utilisation[0]) == (0, approx(utilisation(700)))


def test_a_file_of_the_user_is_not_taken_for_the_journal(pad, tmp_path):
    (tmp_path / "batch.jsonl").write_text("mine\n")
    with pytest.raises(InputError, match="nothing was written"):
        counted(pad, out=tmp_path)
    assert (tmp_path / "batch.jsonl").read_text() == "mine\n"


def test_a_job_carries_its_records_and_changes_with_them(tmp_path):
    (tmp_path / "v.toml").write_text(TWO_SPANS, "utf-8")
    motion = {"longitudinal": "pulse.txt", "dt": 0.02, "unit": "m/s2", "scale": 1}
    changes = (("time_history.records", [motion]), ("time_history.model", "elastic"))
    entry = Entry("v", tmp_path / "v.toml", changes=changes)
    jobs = []
    for size in (0.1, 0.2):
        np.savetxt(tmp_path / "pulse.txt", size * np.sin(np.arange(50) * np.pi / 25))
        jobs.append(Packer(("time_history",), "numpy", False).job(entry))
    shutil.rmtree(tmp_path)
    assert jobs[0].digest != jobs[1].digest
    small, large = (
        answer_to(j).row["figures"]["mean_of_the_time_histories_longitudinal"] for j in jobs
    )
    assert large[1] == approx(2 * small[1], rel=0.02)


CLEAN = (
    ("name", "Črnuče"),
    ("seismic.agR", "0.25 g"),
    ("deck.spans[2]", 1030.5),
    ("pushover.p_delta", True),
)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,seismic.agR,deck.spans[2],pushover.p_delta\nČrnuče,0.25 g,1030.5,true", "utf-8"),
        (
            "Inventory\r\n\r\nID;SEISMIC.AGR [g];Deck.Spans[2];pushover.p_delta;\r\n;;;;\r\n"
            "Črnuče;0,25;1.030,5;TRUE;\r\n",
            "utf-8-sig",
        ),
        (
            "name\tseismic.agR\tdeck.spans[2]\tpushover.p_delta\rČrnuče\t0,25 g\t1030,5\tTrue",
            "utf-16",
        ),
    ],
)
def test_an_inventory_as_people_save_it(text, encoding, tmp_path):
    (entry,), _ = read_inventory(inventory(tmp_path, text, encoding), tmp_path)
    assert entry.changes == CLEAN


def test_an_inventory_from_excel_names_its_own_files(pad, tmp_path):
    book = openpyxl.Workbook()
    for row in (["file", f"{LOAD} (MN)"], ["pad.toml", 0.5], ["pad.toml", 0.6], [None, 1]):
        book.active.append(row)
    book.save(tmp_path / "all.xlsx")
    table, _ = counted(tmp_path / "all.xlsx")
    assert list(table.name) == ["pad (row 2)", "pad (row 1)", "row 3"]
    assert list(table.utilisation[:2]) == approx([utilisation(600), utilisation(500)])
    assert "names no file" in table.reason[2]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("seismic.q,agR\n1,0.2\n", 'column 2, "agR", is no key'),
        ("seismic.q,seismik.agR\n1,0.2\n", 'Did you mean "seismic"'),
        ("seismic.q,Seismic.Q\n1,2\n", "two columns"),
        ("a,b\n1,2\n", "no header row"),
        ("seismic.q\n", "no rows"),
    ],
)
def test_a_column_that_would_be_ignored_stops_the_batch(text, words, pad, tmp_path):
    with pytest.raises(InputError, match=words):
        counted(pad, inventory(tmp_path, text))


@pytest.mark.parametrize(
    "options", [{"timeout": 0}, {"timeout": math.nan}, {"rank": "name"}, {"only": "modes"}]
)
def test_a_wrong_option_is_refused_before_any_row(options, pad):
    with pytest.raises(InputError, match=next(iter(options))):
        counted(pad, **options)
