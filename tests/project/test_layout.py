"""Files of the harness can be found by name, folders are small, and the help starts quickly."""

import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[2]
FILES = [p for p in ROOT.glob("harness/**/*.py") if p.stem != "__init__"]


def test_no_two_files_have_one_name():
    assert [name for name, count in Counter(p.name for p in FILES).items() if count > 1] == []


def test_no_folder_is_crowded():
    assert max(Counter(path.parent for path in FILES).values()) <= 15


def test_the_help_is_shown_without_importing_the_library():
    code = "import sys, harness.cli; harness.cli.build_app(); print('doubling' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout == "False\n"
