"""The files beside a plug-in that it imports.

They are found in its source, so that they can be watched and sent to workers. The plug-in's folder
is not put on ``sys.path``: no other file there can hide a module, or be imported unwatched.
"""

import ast
import importlib.util
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader, all_suffixes
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from doubling.errors import InputError
from harness.model.values import digest, identity
from harness.plugins.digests import source_digest

_OUR_PACKAGES = ("doubling", "generators", "harness")


@dataclass(frozen=True)
class PluginFile:
    """A plug-in's own file and those that it imports, by their paths within its folder."""

    path: Path
    files: dict[str, bytes]
    modules: list[str]

    @cached_property
    def digest(self) -> str:
        digests = {
            name: (source_digest if name.endswith(".py") else digest)(data)
            for name, data in self.files.items()
        }
        return identity(digests) if len(digests) > 1 else digests[self.path.name]

    def files_of(self, module: str) -> dict[str, bytes]:
        first = {name: Path(name).parts[0].partition(".")[0] for name in self.files}
        return {name: data for name, data in self.files.items() if first[name] == module}


def read_plugin(path: Path) -> PluginFile:
    """Follow the imports of a file, also those inside functions, through its folder."""
    path = path.absolute()
    files, modules, pending = {path.name: path.read_bytes()}, [], [path.name]
    while pending:
        for module in _imported(files[pending.pop()]):
            found = [] if module in modules else _files_beside(module, path.parent)
            if found:
                modules.append(module)
            for file in found:
                name = file.relative_to(path.parent).as_posix()
                files[name] = file.read_bytes()
                if file.suffix == ".py":
                    pending.append(name)
    return PluginFile(path, files, modules)


def _imported(source: bytes) -> Iterator[str]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # Running it will say so, with the line.
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]


def _files_beside(module: str, folder: Path) -> list[Path]:
    """The files of a module or package in the folder. An installed one of that name comes first."""
    importlib.invalidate_caches()
    beside = None if module in _OUR_PACKAGES else PathFinder.find_spec(module, [str(folder)])
    if beside is None:
        return []
    other = None if module in _FINDER.folders else importlib.util.find_spec(module)
    if other and other.origin not in (None, beside.origin):
        return []
    if beside.submodule_search_locations is None:
        return [Path(str(beside.origin))]
    code = tuple(suffix for suffix in all_suffixes() if suffix != ".pyc")
    return sorted(file for file in (folder / module).rglob("[!.]*") if file.name.endswith(code))


def make_importable(plugins: Sequence[PluginFile]) -> None:
    """Let the plug-ins import their neighbours, which are then read anew."""
    owners: dict[str, PluginFile] = {}
    for plugin in plugins:
        for module in plugin.modules:
            first = owners.setdefault(module, plugin)
            if first.files_of(module) != plugin.files_of(module):
                raise InputError(
                    f"this plug-in and {first.path} each import a {module!r} from their own "
                    "folder; rename one of the two",
                    plugin.path,
                )
    for name in [*sys.modules]:
        if name.partition(".")[0] in owners.keys() & _FINDER.folders.keys():
            del sys.modules[name]
    _FINDER.folders |= {module: plugin.path.parent for module, plugin in owners.items()}
    if owners and _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)


def is_neighbour(namespace: dict[str, Any]) -> bool:
    """Whether these are the globals of a module that was imported from beside a plug-in."""
    return isinstance(namespace.get("__loader__"), _Source)


class _Source(SourceFileLoader):
    """Keeps no bytecode, which could outlive an edit made within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


class _Finder(MetaPathFinder):
    def __init__(self) -> None:
        self.folders: dict[str, Path] = {}

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        folder = self.folders.get(fullname.partition(".")[0])
        spec = None if folder is None else PathFinder.find_spec(fullname, path or [str(folder)])
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Source(fullname, str(spec.origin))
        return spec


_FINDER = _Finder()
