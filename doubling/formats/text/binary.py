"""Files that are no text: NumPy's arrays are read, and the others are named for what they are."""

import io
import re
import tokenize
import warnings

import numpy as np

from doubling.errors import InputError
from doubling.formats import limits

_AS_CSV = "save its table as CSV"
_KINDS = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "a workbook or a zip archive; save it as CSV, or unpack it",
    rb"(?s:.{257})ustar[\0 ][0 ][0\0]": "a tar archive; unpack it",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive; unpack it",
    rb"\x04\x22\x4d\x18": "compressed with LZ4; unpack it with unlz4",
    rb"\d+\n(?:c.*\n)*p .*\n(?:c.*\n)*\0": "binary DIMACS; convert it to text with bin2asc",
    rb"PAR1\x15|ARROW1\0": f"a Parquet or Arrow file; {_AS_CSV}",
    rb"MATLAB \d\.\d MAT-file": "a MATLAB file; save the matrix with writematrix",
    rb"\x89HDF": f"an HDF5 file; {_AS_CSV}",
    rb"\x80[\x02-\x05](?s:.*)\.\Z": f"a Python pickle, which could run code; {_AS_CSV}",
    rb"(?:RDX\d\n)?X\n\0": f"an R data file; {_AS_CSV}",
    rb"SQLite format 3\0": f"an SQLite database; {_AS_CSV}",
    rb"%PDF-\d|\x89PNG|\xff\xd8\xff": "a PDF or an image",
}


def text_of(data: bytes) -> str | None:
    """The rows of a ``.npy`` file. ``None`` if the bytes are of no known binary kind."""
    for magic, kind in _KINDS.items():
        if re.match(magic, data):
            raise InputError(f"this is {kind}")
    if not data.startswith(b"\x93NUMPY"):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, SyntaxError, TypeError, tokenize.TokenError):
        raise InputError("this NumPy file is damaged, or holds objects and not numbers") from None
    if array.dtype.kind not in "biuf" or array.ndim not in (1, 2):
        held = f"{array.ndim} dimensions of {array.dtype}"
        raise InputError(f"this NumPy array has {held}; expected a matrix or a list of numbers")
    limits.check_content(array.size, limits.MAX_WORDS, "numbers and words")
    rows = np.atleast_2d(array.astype(int) if array.dtype == bool else array)
    return "".join(" ".join(row.astype(str)) + "\n" for row in rows if row.size)
