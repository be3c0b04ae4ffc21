import re

from tests.runner.conftest import lab

__all__ = ["lab"]


def answer(output):
    """Without the lines that say how the file was read."""
    return re.sub(r"(?m)^read .*\n(?:note: .*\n)*", "", output)
