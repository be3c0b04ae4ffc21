"""Whether a process that died says that it ran out of memory.

A mere mention of memory is no evidence: a usage text or a log may have one.
"""

import re

from harness.model.records import clipped

# What the runtimes of C++, Rust, Python, Java, Node.js and Go print, from the start of a line.
_OF_A_RUNTIME = re.compile(
    r"^(?:(?:terminate called|libc\+\+abi).*bad_alloc"
    r"|memory allocation of \d+ bytes failed"
    r"|[\w.]*MemoryError\b"
    r"|(?:Exception in thread .*|Caused by: )java\.lang\.OutOfMemoryError"
    r"|# There is insufficient memory for the Java"
    r"|Could not reserve enough space"
    r"|FATAL ERROR: .*out of memory"
    r"|fatal error: (?:runtime: )?out of memory).*",
    re.MULTILINE,
)
# A program's own complaint: a clause that begins so, as in "solver: out of memory".
_OWN_WORDS = re.compile(
    r"(?:^|[:\]!] +)\W*(?:error\W+)?"
    r"(?:(?:ran )?out of memory|(?:not enough|insufficient) memory|(?:std::)?bad_alloc"
    r"|(?:cannot|could not|unable to|failed to) allocate"
    r"|(?:[mc]alloc|realloc|(?:memory )?allocation)\W* fail)",
    re.IGNORECASE,
)
_USAGE = re.compile(r"^\W*(?:usage|options)\b", re.IGNORECASE | re.MULTILINE)
_LAST_LINES = 3
_SHOWN = 800


def quoted(line: str) -> str:
    """A line from a solver, for a message."""
    return clipped(line, _SHOWN) or ""


def out_of_memory(printed: str) -> str | None:
    """The line that says so, if there is one.

    >>> out_of_memory("reading\\nsolver: out of memory\\n")
    'solver: out of memory'
    >>> out_of_memory("--spill uses the disk when out of memory")
    """
    lines = _OF_A_RUNTIME.findall(printed)
    if not _USAGE.search(printed):
        # Python's fault handler adds a stack below what the process itself printed.
        own = printed.partition("Fatal Python error")[0].strip().splitlines()
        lines += filter(_OWN_WORDS.search, own[-_LAST_LINES:])
    return quoted(lines[0].strip("# ")) if lines else None
