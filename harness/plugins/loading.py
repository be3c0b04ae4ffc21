"""Loading plug-ins, from Python files and from entry points, and remembering what each added."""

import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from importlib import import_module
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import Any

from doubling.algorithms import REGISTERED
from doubling.discovery import is_built_in
from doubling.errors import DoublingError, InputError
from doubling.problems import PROBLEMS
from doubling.solvers import SOLVERS
from harness.model.methods import Method
from harness.model.values import identity
from harness.plugins.digests import source_digest, tree_digest
from harness.plugins.neighbours import PluginFile, is_neighbour, make_importable, read_plugin

ENTRY_POINTS = "doubling.plugins"
PROBLEM, SOLVER, SHAPE, WEIGHTS = "a problem", "a solver", "a shape", "a weight family"
"""The scopes of names. That of an algorithm is the name of its problem."""

_MODULE = "doubling_plugin_"
# (scope, name): what was registered, and the digest of the code that did it.
_ADDED: dict[tuple[str, str], tuple[Any, str]] = {}


def load_plugins(paths: Iterable[Path] = ()) -> list[PluginFile]:
    """Run the installed plug-ins, and then these files. Each registers what it offers."""
    _load_installed()
    plugins = []
    for path in paths:
        with _blaming(path):
            plugins.append((read_plugin(Path(path)), path))
    make_importable([plugin for plugin, _ in plugins])
    imported = {
        p.path.parent / name for p, _ in plugins for m in p.modules for name in p.files_of(m)
    }
    for plugin, path in plugins:
        _load(partial(_run_file, plugin, plugin.path in imported), path)
    return [plugin for plugin, _ in plugins]


def origin(scope: str, name: str) -> str | None:
    """The digest of the plug-in behind a name; ``None`` if it is built in."""
    return _ADDED.get((scope, name), (None, None))[1]


def origin_of(method: Method) -> str | None:
    """The digest of the plug-ins behind a method's algorithm, problem and solver, if any."""
    keys = [(PROBLEM, method.problem), (SOLVER, method.solver)]
    keys += [(method.problem, name) for name in method.registered]
    digests = sorted({code for key in keys if (code := origin(*key))})
    return identity(digests) if len(digests) > 1 else next(iter(digests), None)


def added() -> list[tuple[str, str, Any]]:
    """The scope, name and entry of all that plug-ins have registered."""
    return [(*key, entry) for key, (entry, _) in _ADDED.items()]


def fault_in_plugin(error: BaseException) -> DoublingError | None:
    """If an error was raised while a plug-in's file ran, one message with its last line there."""
    frames = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if is_neighbour(frame.f_globals) or frame.f_globals.get("__name__", "").startswith(_MODULE)
    ]
    if not frames:
        return None
    file, line = frames[-1]
    return DoublingError(f"{os.path.relpath(file)}:{line}: {type(error).__name__}: {error}")


@cache
def _load_installed() -> None:
    for point in sorted(entry_points(group=ENTRY_POINTS), key=lambda point: point.name):
        _load(partial(_run_entry_point, point), point.value)


def _load(run: Callable[[], str], place: Path | str) -> None:
    before = _registered()
    with _blaming(place):
        code = run()
    for key, entry in _registered().items():
        if entry is not before.get(key):
            _ADDED[key] = entry, code


def _registered() -> dict[tuple[str, str], Any]:
    """All that is registered, but the built-in algorithms, which come as they are imported."""
    from generators import SHAPES, WEIGHT_FAMILIES

    tables: dict[str, dict[str, Any]] = {
        problem: {name: entry for name, entry in known.items() if not is_built_in(entry.run)}
        for problem, known in REGISTERED.items()
    }
    tables |= {PROBLEM: PROBLEMS, SOLVER: SOLVERS, SHAPE: SHAPES, WEIGHTS: WEIGHT_FAMILIES}
    return {
        (scope, name): entry for scope, table in tables.items() for name, entry in table.items()
    }


def _run_file(plugin: PluginFile, imported: bool) -> str:
    """A plug-in that another imports must run only once, so it is imported here too."""
    if imported:
        import_module(plugin.path.stem)
        return plugin.digest
    module = ModuleType(_MODULE + plugin.digest)
    module.__file__ = str(plugin.path)
    sys.modules[module.__name__] = module
    source = plugin.files[plugin.path.name]
    exec(compile(source, module.__file__, "exec", dont_inherit=True), module.__dict__)
    return plugin.digest


def _run_entry_point(point: EntryPoint) -> str:
    point.load()
    package = sys.modules[point.module.partition(".")[0]]
    if hasattr(package, "__path__"):
        return tree_digest(map(Path, package.__path__), of=source_digest)
    return source_digest(Path(str(package.__file__)).read_bytes())


@contextmanager
def _blaming(place: Path | str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        raise _failure(error, place) from None


def _failure(error: BaseException, place: Path | str) -> InputError:
    """The place is the last line that ran in the plug-in, or in a module beside it."""
    own = Path(place).absolute()
    frames = traceback.walk_tb(error.__traceback__)
    places: list[tuple[Path, int | None]] = [
        (Path(frame.f_code.co_filename), line)
        for frame, line in frames
        if frame.f_code.co_filename == str(own) or is_neighbour(frame.f_globals)
    ]
    cause = str(error) if isinstance(error, DoublingError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError) and Path(str(error.filename)).is_relative_to(own.parent):
        places, cause = [(Path(str(error.filename)), error.lineno)], f"SyntaxError: {error.msg}"
    elif isinstance(error, OSError) and not places:
        cause = str(error.strerror)
    file, line = places[-1] if places else (own, None)
    if file != own and file.is_relative_to(own.parent):
        place = Path(place).parent / file.relative_to(own.parent)
    return InputError(f"cannot load the plug-in: {cause}", place, line)
