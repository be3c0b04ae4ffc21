"""Reading and writing instance and solution files. A file's format is told from its content.

``field/`` has the formats with keywords of their own, and ``tables/`` works out plain tables.
The readers are our own, because those of networkx and SciPy round decimal weights to floats.
"""

from doubling.formats.files import dumps, format_for, loads, read, read_any, write
from doubling.formats.reading import instance_in, table_in, weights_in
from doubling.formats.registry import FORMATS, format_named, writable_format
from doubling.formats.request import OPTIONS
from doubling.formats.solutions.checking import Verdict, check, check_files
from doubling.formats.solutions.exchange import Exchange
from doubling.formats.tables.table import Table
from doubling.formats.text.decoding import read_text, write_text
from doubling.formats.text.parameters import format_parameter, parse_parameter
from doubling.formats.text.rows import Row, is_number, parse_name, rows_of

__all__ = [
    "FORMATS",
    "OPTIONS",
    "Exchange",
    "Row",
    "Table",
    "Verdict",
    "check",
    "check_files",
    "dumps",
    "format_for",
    "format_named",
    "format_parameter",
    "instance_in",
    "is_number",
    "loads",
    "parse_name",
    "parse_parameter",
    "read",
    "read_any",
    "read_text",
    "rows_of",
    "table_in",
    "weights_in",
    "writable_format",
    "write",
    "write_text",
]
