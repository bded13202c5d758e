"""What a batch does not pay for. These tests count, since times vary between machines."""

from unittest.mock import Mock

import pytest

from bridges import example_path, load, run
from bridges.batches.entries import Entry, Packer
from bridges.batches.rows import FINISHED, answer_to
from models.core.working.terms import Term

ONE_PUSH = (("pushover.transverse", []), ("moment_curvature", "remove"))


@pytest.fixture
def terms(monkeypatch):
    """Counts the terms that are made. No working can be written without them."""
    counter = Mock(wraps=Term.__new__)
    monkeypatch.setattr(Term, "__new__", counter)
    return counter


@pytest.mark.parametrize(("example", "changes"), [("viaduct", ONE_PUSH), ("overpass", ())])
def test_a_batch_without_reports_writes_no_working(terms, example, changes):
    entry = Entry(example, example_path(example), changes=changes)
    row = answer_to(Packer(only=None, engine="numpy", report=False).job(entry)).row
    assert row["status"] == FINISHED
    assert row["checks"] > 50
    assert terms.call_count == 0


def test_terms_are_made_once_the_steps_are_read(terms, pad):
    check = run(load(pad)).checks[0]
    assert terms.call_count == 0
    assert check.steps
    assert terms.call_count > 0
