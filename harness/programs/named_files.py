"""The files that a command names, so that a rebuilt program is noticed behind any wrapper.

``taskset -c 0 ./solver --tuning p.txt`` names ``solver`` and ``p.txt``. Any word may be a file
beside the config or in a folder that the command names, a program on the ``PATH``, or a module of
Python, Java or Node.js. The programs and modules that a script names count too.
Files that the program writes itself, such as its log, change with every run, and are told apart.
"""

import glob
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from harness.model.records import RUNS, SWEEPS
from harness.model.watched import stamp
from harness.programs.program import SCRIPTS, Program, filled, is_filled

_CODE = (*SCRIPTS, ".class", ".mjs", ".cjs", ".so")
_WORD = re.compile(r"""[^\s=:,;|&<>()\[\]'"`@]+""")
_MODULE = re.compile(r"[\w./-]*\w")
_LOADS_MODULES = re.compile(r"\b(?:import|require|java|node|python[\d.]*|pypy[\d.]*)\b")
_PYTHON_MODULE = re.compile(r"(\S*(?:python|pypy)[\d.]*)(?: -\w+)* -m (\w+)")
_FIND_MODULE = "import importlib.util, sys; print(importlib.util.find_spec(sys.argv[1]).origin)"
_COMMENT = re.compile(r"^\s*(?:#|//).*", re.MULTILINE)
_NO_FILES = ("/dev/", "/proc/", "/sys/")
_LONGEST_SCRIPT = 1 << 20


def named_files(program: Program, in_scripts: bool = True) -> list[str]:
    """Each as an absolute path or glob, or as the bare name of a program on the ``PATH``."""
    texts = [filled(text, {"config_folder": "."}) for text in program.texts]
    text = " ".join(texts)
    words = [*texts[: len(program.words)], *_WORD.findall(text)]
    words = [os.path.expandvars(word) for word in words if not is_filled(word)]
    words = [os.path.expanduser(word) for word in words if word]  # noqa: PTH111
    folders = [program.folder, *(program.folder / word for word in words)]
    folders = [folder for folder in dict.fromkeys(folders) if os.path.isdir(folder)]  # noqa: PTH112
    found = [program.executable, *_files(words, folders, bool(_LOADS_MODULES.search(text)))]
    found += [word for word in words[1:] if os.sep not in word and shutil.which(word)]
    for python, module in _PYTHON_MODULE.findall(" ".join(_WORD.findall(text))):
        found += _installed(python, module, program.folder)
    places = list(dict.fromkeys(map(os.path.normpath, found)))
    if in_scripts:
        for place in places:  # The list grows as scripts name further ones.
            places += [new for new in _in_script(place, program.folder) if new not in places]
    return [place for place in places if not place.startswith(_NO_FILES)]


def is_code(place: str) -> bool:
    """Whether this is a program or a part of one, and not data."""
    return os.sep not in place or place.endswith(_CODE) or os.access(place, os.X_OK)


def _files(words: Sequence[str], folders: Sequence[Path], modules: bool) -> Iterator[str]:
    for folder in folders:
        for word in dict.fromkeys(words):
            if os.path.isfile(folder / word):  # noqa: PTH113
                yield str(folder / word)
            elif word.endswith("/*") and os.path.isdir(folder / word[:-1]):  # noqa: PTH112
                yield _pattern(folder / word[:-1], "*.jar")  # As in Java's class path.
            elif modules and _MODULE.fullmatch(word):
                with suppress(OSError):
                    yield from _module(word, folder, folder is folders[0])


def _module(name: str, folder: Path, has_other_things: bool) -> Iterator[str]:
    """A module's file; or its whole package, since any part of that may be loaded."""
    top = folder / (name.partition(".")[0] or name)
    for suffix in (".py", ".class", ".js", ".mjs", ".cjs"):
        inner = name if os.sep in name else name.replace(".", os.sep)
        parts = [f"{inner}{suffix}", f"{inner}/__main__{suffix}", f"{inner}/__init__{suffix}"]
        if not any((folder / part).is_file() for part in parts):
            continue
        if suffix == ".class" and not has_other_things:
            yield _pattern(folder, "**/*.class")
        elif top.is_dir() and os.sep not in name:
            yield _pattern(top, f"**/*{suffix}")
        else:
            yield _pattern(folder, "*.class") if suffix == ".class" else str(folder / parts[0])


@cache
def _installed(python: str, module: str, folder: Path) -> list[str]:
    """Only the interpreter knows where ``python -m`` finds a module."""
    with suppress(OSError, subprocess.SubprocessError):
        words = [python, "-c", _FIND_MODULE, module]
        said = subprocess.run(words, cwd=folder, capture_output=True, timeout=30, check=True)
        if (file := folder / os.fsdecode(said.stdout.strip())).is_file():
            return [_pattern(file.parent, "**/*.py") if file.stem == "__init__" else str(file)]
    return []


def _in_script(place: str, folder: Path) -> list[str]:
    data = b""
    with suppress(OSError), Path(place if os.sep in place else os.devnull).open("rb") as file:
        data = file.read(_LONGEST_SCRIPT)
    if not (place.endswith(_CODE) or data.startswith(b"#!")) or b"\0" in data:
        return []
    found: list[str] = []
    for line in _COMMENT.sub("", os.fsdecode(data)).splitlines():
        words = _WORD.findall(line)
        # The value of a variable is unknown, so "$HERE/solver" is looked for as "solver".
        words += [word.partition(os.sep)[2] for word in words if word[0] in "$/"]
        folders = list(dict.fromkeys([folder, Path(place).parent]))
        found += _files(words, folders, bool(_LOADS_MODULES.search(line)))
    return [place for place in dict.fromkeys(map(os.path.normpath, found)) if is_code(place)]


def _pattern(folder: Path, ending: str) -> str:
    return f"{glob.escape(str(folder))}{os.sep}{ending}"


@contextmanager
def written_files(program: Program, code_too: bool) -> Iterator[set[str]]:
    """A set that has, after the block, the names of the files that were written during it.

    ``code_too`` is for a trial of a command that may compile its own program. During a real run,
    code that changes has more likely been rebuilt by the user.
    """

    def stamps() -> dict[str, object]:
        places = named_files(program, in_scripts=code_too)
        return {place: stamp(place) for place in places if code_too or not is_code(place)}

    before, written = stamps(), set[str]()
    yield written
    changed = [place for place, now in stamps().items() if now != before.get(place)]
    written.update(map(program.shown, changed))


@contextmanager
def work_files(program: Program) -> Iterator[set[str]]:
    """A set that has, after the block, what was written into the folder that a program shares.

    A file that was made and then removed shows as ``.``, the folder itself.
    """

    def stamps() -> dict[str, object]:
        if program.fresh:
            return {}
        found: dict[str, object] = {}
        with suppress(OSError), os.scandir(program.folder) as entries:
            found["."] = program.folder.stat().st_mtime_ns
            found |= {each.name: each.stat().st_mtime_ns for each in entries if each.is_file()}
        return found

    before, written = stamps(), set[str]()
    yield written
    changed = {name for name, now in stamps().items() if now != before.get(name)} - {RUNS, SWEEPS}
    written.update(changed - {"."} or changed)
