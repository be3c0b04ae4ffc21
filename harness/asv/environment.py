"""An asv plug-in: an empty environment that borrows the packages of the Python that runs asv."""

import os
import shutil
import sys
import sysconfig
import venv
from pathlib import Path
from typing import Any

from asv.environment import Environment


class Borrowing(Environment):  # type: ignore[misc]
    tool_name = "doubling"

    def __init__(self, conf: Any, python: str, requirements: Any, variables: Any) -> None:
        self._python, self._requirements = python, requirements
        super().__init__(conf, python, requirements, variables)

    def create(self) -> None:
        venv.create(self._path, symlinks=True)
        packages = Path(sysconfig.get_path("purelib", "venv", {"base": self._path}))
        standard = Path(os.__file__).parent  # pip's builds would lose it if it were listed.
        with (packages / "borrowed.pth").open("w") as file:
            for folder in map(Path, sys.path):
                # An editable install of the repository must give the commit's code.
                if folder.is_relative_to(Path.cwd()) and not folder.is_relative_to(sys.prefix):
                    folder = self._build_root / folder.relative_to(Path.cwd())
                if folder not in (standard, standard / "lib-dynload"):
                    print(folder, file=file)

    def find_executable(self, name: str) -> str:
        """asv looks only in the environment, but a build needs such programs as ``make``."""
        return shutil.which(name, path=f"{self._path}/bin:{os.environ['PATH']}") or name

    def run(self, args: list[str], **options: Any) -> Any:
        return self.run_executable("python", args, **options)
