"""The one place where bytes become text, and text becomes a file."""

import contextlib
import gzip
import io
import json
import re
import sys
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import IO, TypeAlias

from doubling.errors import InputError
from doubling.formats import limits
from doubling.formats.text import binary

FilePath: TypeAlias = str | PathLike[str]

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252", "latin-1")
"""UTF-16 without a byte-order mark is left out, since chardet often reverses a table of numbers."""
# Each byte as a space, a separator or a part of a word.
_KINDS = bytes(ord(" " if 0 < b <= 32 else "," if b in b",;" else "w") for b in range(256))
_BINARY = "this is binary data, not text; if it is text, save it as UTF-8"
_FENCED = re.compile(r"\s*```.*(?s:(\n.*\n))```\s*")


def read_text(path: FilePath) -> str:
    """Read a text file, however it was saved; the name ``-`` is standard input. See `decode`."""
    with blaming(path):
        if str(path) == "-" and sys.stdin:
            return decode(_bounded(sys.stdin.buffer))
        try:
            with Path(path).open("rb") as file:
                data = _bounded(file)
        except OSError as error:
            raise InputError(error.strerror or str(error)) from None
        return decode(data)


def decode(data: bytes) -> str:
    """Decompress and decode ``data``, and end its lines with a line feed alone.

    A Markdown code fence around the whole text is dropped.
    """
    data = _decompressed(data)
    if (rows := binary.text_of(data)) is not None:
        return rows
    text = _decoded(data).lstrip("\ufeff").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (at := text.find("\0")) >= 0:
        raise InputError(_BINARY, line=text.count("\n", 0, at) + 1)
    if fenced := _FENCED.fullmatch(text):
        return "\n" * text.count("\n", 0, fenced.start(1)) + fenced[1]
    return text


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8, through gzip if the name ends in ``.gz``."""
    target, data = Path(path), text.encode()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(gzip.compress(data, mtime=0) if target.suffix == ".gz" else data)
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror}", path) from None


@contextlib.contextmanager
def blaming(path: FilePath) -> Iterator[None]:
    """Name ``path`` in each `InputError` of the block that names no file yet."""
    try:
        yield
    except InputError as error:
        error.path = error.path or path
        raise


def _bounded(file: IO[bytes]) -> bytes:
    chunks: list[bytes] = []
    size = lines = words = 0
    while chunk := file.read(2**20):
        chunks.append(chunk)
        size += len(chunk)
        lines += max(chunk.count(b"\n"), chunk.count(b"\r"))
        kinds = chunk.translate(_KINDS)
        words += kinds.count(b"w ") + kinds.count(b",")
        limits.check_content(size, limits.MAX_BYTES, "bytes")
        limits.check_content(lines, limits.MAX_LINES, "lines")
        limits.check_content(words, limits.MAX_WORDS, "numbers and words")
    return b"".join(chunks)


def _decompressed(data: bytes) -> bytes:
    from xopen import xopen  # Slow to import, as is chardet.

    try:
        with xopen(io.BytesIO(data), "rb", threads=0) as file:
            return _bounded(file)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Each of xopen's back ends has an error class of its own.
        raise InputError(f"the compressed data is truncated or damaged ({error})") from None


def _decoded(data: bytes) -> str:
    import chardet

    detected = chardet.detect(
        data, include_encodings=_ENCODINGS, no_match_encoding="latin-1", max_bytes=len(data) + 1
    )
    # chardet names no encoding for what looks binary, such as a table that begins with "BMW", or
    # UTF-16 without its mark. The standard library tells the forms of Unicode apart.
    encoding = detected["encoding"] or json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
        if detected["encoding"] is None:
            raise InputError(_BINARY, line=line) from None
        cause = f"the {encoding.upper()} text is truncated or damaged; save it as UTF-8"
        raise InputError(cause, line=line) from None
