"""Reading and writing instance and solution files. A file's format is told from its content.

``field/`` has the formats with keywords of their own, and ``tables/`` works out plain tables.
The readers are our own, because those of networkx and SciPy round decimal weights to floats.
"""

from doubling.formats.files import dumps, loads, read, read_any, write
from doubling.formats.registry import FORMATS
from doubling.formats.solutions.checking import Verdict, check, check_files

__all__ = [
    "FORMATS",
    "Verdict",
    "check",
    "check_files",
    "dumps",
    "loads",
    "read",
    "read_any",
    "write",
]
