"""A reader can find a file of the harness by its name, and take in each folder at a glance."""

from collections import Counter
from pathlib import Path

FILES = [p for p in Path(__file__).parents[2].glob("harness/**/*.py") if p.stem != "__init__"]


def test_no_two_files_have_one_name():
    assert [name for name, count in Counter(p.name for p in FILES).items() if count > 1] == []


def test_no_folder_is_crowded():
    assert max(Counter(path.parent for path in FILES).values()) <= 15
