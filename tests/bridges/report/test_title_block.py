"""The title block names what was really read."""

import hashlib

import pytest

import bridges
from bridges.batches.entries import Entry, Packer
from bridges.batches.rows import answer_to
from bridges.report.title_block import joint_title_block, title_block
from models import InputError
from models.io.text import FileRead

BEAM = """national_parameters = "office.toml"
[deck]
spans = [20]
section = { concrete = "C40/50", A = 6, Iy = 2 }
[variants.long]
deck.spans = [24]
"""
OFFICE = "[eurocode]\ngamma_c = 1.4\n"


def sha(text):
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def lines(block):
    return {line.label: (line.text, line.digest) for line in block.particulars}


@pytest.fixture
def beam(tmp_path):
    (tmp_path / "office.toml").write_bytes(OFFICE.encode())
    (path := tmp_path / "beam.toml").write_bytes(BEAM.encode())
    return path


def test_the_digests_are_of_the_bytes_that_were_read(beam):
    project = bridges.load(beam, variant="long", changes={"deck.section.A": 7})
    beam.write_text("changed since")
    (beam.parent / "office.toml").unlink()
    shown = lines(title_block(project))
    assert shown["File"] == ("beam.toml", sha(BEAM))
    assert shown["Also read"] == ("office.toml", sha(OFFICE))
    assert (shown["Variant"][0], shown["Changes"][0]) == ("long", "deck.section.A = 7")


def test_a_project_changed_in_python_claims_no_file(beam):
    project = bridges.load(beam)
    changed = title_block(project.replace(deck=project.deck.replace(spans=[21])))
    assert lines(changed)["File"] == ("none: the project was built or changed in Python", None)
    assert changed.digest != title_block(project).digest


def test_the_digest_of_the_input_follows_its_files_and_not_the_names_that_sign(beam):
    project = bridges.load(beam)
    signed = bridges.load(beam, changes={"report.checked": "B. Horvat"})
    assert title_block(signed).digest == title_block(project).digest
    other = FileRead(project.national_parameters, "another content")
    assert title_block(project, [other]).digest != title_block(project).digest


def test_a_run_notes_the_files_that_it_reads(example, tmp_path):
    history = "displacement (mm),force (kN)\n0,0\n10,50\n20,60\n0,-20\n-20,-60\n0,20\n"
    (path := tmp_path / "loops.csv").write_bytes(history.encode())
    project = example("pier-test")
    specimen = project.pier_tests[0].replace(history=path, backbone=())
    results = bridges.run(project.replace(pier_tests=[specimen]), only="pier_tests")
    assert [(file.path, file.digest[:16]) for file in results.files_read] == [(path, sha(history))]


def test_a_comparison_names_its_file_once_and_the_input_of_each_run(beam):
    blocks = {name: title_block(bridges.load(beam, variant=name)) for name in (None, "long")}
    joint = joint_title_block({name or "base": block for name, block in blocks.items()})
    labels = [line.label for line in joint.particulars]
    assert labels == ["File", "Also read", "Input as used", "Input as used"]


def test_a_bridge_of_a_batch_names_its_file(beam):
    job = Packer(None, "numpy", report=True).job(Entry("beam", beam))
    assert sha(BEAM) in answer_to(job).files["report.html"]


def test_a_job_must_be_text(beam):
    with pytest.raises(InputError, match=r"report\.job"):
        bridges.load(beam, changes={"report.job": ["a"]})
