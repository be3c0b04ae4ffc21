import os
import shutil
from pathlib import Path

import pytest

from doubling.algorithms import REGISTERED, algorithm_names
from doubling.problems import PROBLEMS
from generators import SHAPES, WEIGHT_FAMILIES
from harness.plugins import loading
from harness.store import provenance
from harness.sweep import passes
from tests.runner.conftest import lab

__all__ = ["lab"]


@pytest.fixture(autouse=True)
def _without_waits(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "fsync", lambda _: None)
    monkeypatch.setattr(provenance, "_revision", lambda: (None, None))
    monkeypatch.setattr(passes, "_APART_SECONDS", 0)


@pytest.fixture(autouse=True)
def _forgetting_plugins():
    algorithm_names("subset-sum")
    tables = PROBLEMS, SHAPES, WEIGHT_FAMILIES, loading._ADDED, REGISTERED["subset-sum"]
    before = [dict(table) for table in tables]
    yield
    REGISTERED.pop("spaced", None)
    for table, entries in zip(tables, before, strict=True):
        table.clear()
        table.update(entries)


@pytest.fixture
def case(tmp_path):
    """Put the files of one of the cases into the working folder."""
    cases = Path(__file__).with_name("cases")
    return lambda name: shutil.copytree(cases / name, tmp_path, dirs_exist_ok=True)
