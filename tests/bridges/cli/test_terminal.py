"""The terminal says what it leaves out, and a reader that stops loses no file."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

from bridges.batches.running import run_batch
from bridges.cli import terminal

BEAM = """
[deck]
spans = [20]
section = { concrete = "C30/37", rectangle = [2, 1] }
[variants.long]
deck.spans = [24]
"""


def test_files_are_written_although_the_reader_has_gone(command, tmp_path, monkeypatch):
    (tmp_path / "a.toml").write_text(BEAM)
    for name, folder in (("run", "a-results"), ("compare", "a-comparison")):
        reading, writing = os.pipe()
        os.close(reading)
        with open(writing, "w", buffering=1) as pipe, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", pipe)
            assert command(name, "a.toml", "--jobs", 1)[0] == 0
        assert (tmp_path / folder / "report.html").exists()


def test_warnings_that_are_left_out_are_counted(capsys):
    terminal.print_first_warnings([f"Doubt {n}." for n in range(11)])
    text = capsys.readouterr().out
    assert text.count("Warning: ") == 8
    assert "Not shown: 3 more warnings. See the report" in text


def test_a_batch_tells_of_the_warnings_of_its_bridges(tmp_path, capsys):
    (file := tmp_path / "a.toml").write_bytes(f'name = "Pont été"{BEAM}'.encode("cp1252"))
    with ThreadPoolExecutor(1) as pool:
        batch = run_batch([file], executor=pool)  # Its encoding is guessed, with a warning.
    count = len(batch.rows[0][1]["warnings"])
    terminal.print_batch(batch)
    assert f"the warnings of 1 of 1 bridges, {count} in all" in capsys.readouterr().out
