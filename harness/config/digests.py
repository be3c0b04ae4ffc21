"""Short names for values and for source code."""

import ast
import hashlib
import json
from collections.abc import Callable, Collection, Iterable
from pathlib import Path
from typing import Any


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def identity(*parts: Any) -> str:
    """A short name for JSON values that is the same in every process."""
    return digest(json.dumps(parts, sort_keys=True).encode())


def source_digest(source: bytes) -> str:
    """A digest of Python code that ignores its comments, docstrings and layout.

    >>> source_digest(b"x = 1") == source_digest(b"'The first.'\\nx = (1)  # One.")
    True
    """
    try:
        return syntax_digest(ast.parse(source))
    except (SyntaxError, ValueError, RecursionError):
        return digest(source)


def syntax_digest(tree: ast.AST) -> str:
    return digest(_spelled(tree).encode())


def _spelled(node: object) -> str:
    """Unlike `ast.dump`, this leaves out empty fields, which differ between versions of Python."""
    if isinstance(node, list):
        return ",".join([_spelled(each) for each in node if not _is_docstring(each)])
    if not isinstance(node, ast.AST):
        return hex(node) if type(node) is int else ascii(node)
    values = ((name, getattr(node, name, None)) for name in node._fields)
    parts = [f"{k}[{text}]" for k, v in values if v is not None and (text := _spelled(v))]
    return f"{type(node).__name__}({''.join(parts)})"


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def tree_digest(
    folders: Iterable[Path], without: Collection[str] = (), of: Callable[[bytes], str] = digest
) -> str:
    """A digest of the names and contents of the Python files under some folders.

    ``without`` names subfolders to leave out, and ``of`` makes the digest of one file.
    """
    return identity(
        *(
            (path.relative_to(folder.parent).as_posix(), of(path.read_bytes()))
            for folder in folders
            for path in sorted(folder.rglob("[!.]*.py"))
            if path.relative_to(folder).parts[0] not in without
        )
    )
