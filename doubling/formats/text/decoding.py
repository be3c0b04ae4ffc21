"""The one place where bytes become text, and text becomes a file."""

import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from doubling.errors import InputError
from doubling.formats import limits
from doubling.formats.text import binary

FilePath: TypeAlias = str | PathLike[str]

_COMPRESSIONS: list[tuple[bytes, Callable[[io.BytesIO], Any]]] = [
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh\d1AY&SY", bz2.open),
    (rb"\xfd7zXZ", lzma.open),
]
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", re.IGNORECASE)
# Windows-1252 with its five holes filled, so that different bytes always stay different names.
# Its keys are the surrogates that stand for bytes which are not UTF-8.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
# Each byte as a space, a separator or a part of a word.
_KINDS = bytes(ord(" " if 0 < b <= 32 else "," if b in b",;" else "w") for b in range(256))
_FENCED = re.compile(r"\s*```.*(?s:(\n.*\n))```\s*")


def read_text(path: FilePath) -> str:
    """Read a text file, however it was saved; the name ``-`` is standard input. See `decode`."""
    if str(path) == "-" and sys.stdin:
        return decode(_bounded(sys.stdin.buffer, path), path)
    try:
        with Path(path).open("rb") as file:
            data = _bounded(file, path)
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    return decode(data, path)


def decode(data: bytes, path: FilePath | None = None) -> str:
    """Decompress and decode ``data``, and end its lines with a line feed alone.

    The encoding is the one that a byte-order mark or an XML declaration names; else UTF-16 if
    every other byte is zero, and else UTF-8, with Windows-1252 for bytes that are not valid in
    it. A Markdown code fence around the whole text is dropped.
    """
    data = _decompressed(data, path)
    with blaming(path):
        if (rows := binary.text_of(data)) is not None:
            return rows
    text = _decoded(data, path).lstrip("\ufeff").rstrip("\x1a")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (at := text.find("\0")) >= 0:
        raise InputError("this is binary data, not text", path, text.count("\n", 0, at) + 1)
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
def blaming(path: FilePath | None) -> Iterator[None]:
    """Name ``path`` in each `InputError` of the block that names no file yet."""
    try:
        yield
    except InputError as error:
        error.path = error.path or path
        raise


def _bounded(file: Any, path: FilePath | None) -> bytes:
    chunks: list[bytes] = []
    size = lines = words = 0
    while chunk := file.read(2**20):
        chunks.append(chunk)
        size += len(chunk)
        lines += max(chunk.count(b"\n"), chunk.count(b"\r"))
        kinds = chunk.translate(_KINDS)
        words += kinds.count(b"w ") + kinds.count(b",")
        with blaming(path):
            limits.check_content(size, limits.MAX_BYTES, "bytes")
            limits.check_content(lines, limits.MAX_LINES, "lines")
            limits.check_content(words, limits.MAX_WORDS, "numbers and words")
    return b"".join(chunks)


def _decompressed(data: bytes, path: FilePath | None) -> bytes:
    for magic, opener in _COMPRESSIONS:
        if re.match(magic, data):
            try:
                return _bounded(opener(io.BytesIO(data)), path)
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                cause = f"the compressed data is truncated or damaged ({error})"
                raise InputError(cause, path) from None
    return data


def _decoded(data: bytes, path: FilePath | None) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
            cause = f"the {encoding.upper()} text is truncated or damaged"
            raise InputError(cause, path, line) from None
    if declared := _XML_ENCODING.match(data):
        with contextlib.suppress(LookupError, ValueError):
            return data.decode(declared[1].decode())
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode(errors="surrogateescape").translate(_WESTERN)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 4, 8 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
