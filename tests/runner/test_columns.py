"""Each column is declared once, and the table, merging and the report follow the declaration."""

import json

import pytest

from harness import load
from harness.model import columns
from harness.model.records import only, without
from harness.store import read_runs
from harness.store.frame import to_frame


def test_a_sweep_records_only_declared_columns(lab):
    lab.configure(["naive", "gap", "embedding"], rounds=2)
    lab.run()
    declared = {*columns.column_names(), "format", "score"}
    for record in read_runs(lab.out).values():
        assert {"".join(key.partition(".")[:2]) for key in record} <= declared


def test_an_unknown_key_passes_through_whole(tmp_path):
    record = {"format": 1, "run_id": "a", "status": "ok", "mine": 2**60 + 1, "note": "x"}
    (tmp_path / "runs.jsonl").write_text(json.dumps(record) + "\n")
    frame = load(tmp_path)
    assert list(frame.columns[-2:]) == ["mine", "note"]
    assert int(frame["mine"][0]) == 2**60 + 1


@pytest.fixture
def declared():
    columns.COLUMNS.insert(1, columns.Column("round", "joules", "real", "the energy", "fastest"))
    columns.column_names.cache_clear()
    yield
    del columns.COLUMNS[1]
    columns.column_names.cache_clear()


def test_one_declaration_places_types_and_classifies_a_column(declared):
    record = {"run_id": "a", "joules": 3}
    frame = to_frame([record])
    assert frame.columns[1] == "joules" and frame["joules"].dtype == float
    assert only(record, merge="fastest") == {"joules": 3}
    assert without(record, belongs_to="round") == {"run_id": "a"}
