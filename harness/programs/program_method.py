"""A method whose algorithm is an outside program."""

import os
import shlex
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from doubling.algorithms.interface import Algorithm
from harness.model.methods import Method
from harness.model.values import identity
from harness.model.watched import Watched
from harness.programs.named_files import named_files
from harness.programs.program import Program, filled


@dataclass(frozen=True, kw_only=True)
class ProgramMethod(Method):
    """The first of its ``files`` is the executable. Its command has also ``named`` other files."""

    program: Program
    named: tuple[Watched, ...]

    @classmethod
    def of(cls, method: Method, program: Program) -> Self:
        files = (*program.watched(), *method.files)
        needed = {os.path.normpath(file.place) for file in files}
        named = tuple(Watched.of(place) for place in named_files(program) if place not in needed)
        method = replace(method, files=files, departures=method.departures | program.parameters)
        return cls(**vars(method), program=program, named=named)

    @property
    def declared(self) -> Algorithm:
        return self.program.algorithm(self.problem)

    @property
    def registered(self) -> list[str]:
        return []

    @property
    def uses_library(self) -> bool:
        """The solver `naive` only hands the instance over."""
        return self.solver != "naive"

    @property
    def format(self) -> str:
        return self.program.format

    @property
    def metrics(self) -> list[str]:
        return [name for name, _ in self.program.metrics]

    def grace(self, time_limit: float) -> float:
        return max(1.0, time_limit / 10) if self.heuristic else 0.0

    def missing_file(self) -> str | None:
        fault, path = super().missing_file(), self.files[0].place
        if not fault and os.sep in path and not os.access(path, os.X_OK):
            return f"{path} is not executable; try chmod +x"
        return fault

    def watched(self) -> list[str]:
        return [self.program.shown(file.place) for file in (*self.files, *self.named)]

    def inputs(self, outputs: Collection[str]) -> list[Watched]:
        """The named files that it does not write itself."""
        return [file for file in self.named if self.program.shown(file.place) not in outputs]

    def build(self, outputs: Collection[str] = ()) -> str:
        digests = [file.digest for file in (*self.files, *self.inputs(outputs))]
        return identity([*digests, *self.program.handling])

    def placeholders(
        self, instance: str, solution: str, seed: int, seconds: float
    ) -> dict[str, str]:
        return {
            "instance": instance,
            "solution": solution,
            "config_folder": str(self.program.folder),
            "seed": str(seed),
            "time_limit": f"{seconds:.10g}",
            "threads": str(self.settings["threads"]),
        }

    def shell_command(self, instance: Path, seed: int, seconds: float) -> str:
        """What a user can type to run the program on a saved instance."""
        program = self.program
        place = os.path.relpath(instance, program.folder)
        values = self.placeholders(place, f"{place}.sol", seed, seconds)
        first = filled(program.words[0], values)
        first = first if os.sep in first or program.executable == first else f"./{first}"
        command = shlex.join([first, *(filled(word, values) for word in program.words[1:])])
        if program.env:
            settings = (f"{name}={filled(value, values)}" for name, value in program.env)
            command = f"env {shlex.join(settings)} {command}"
        if program.stdin:
            typed = shlex.join(filled(program.stdin, values).splitlines())
            command = f"printf '%s\\n' {typed} | {command}"
        elif not program.uses("instance"):
            command += f" < {shlex.quote(place)}"
        folder = os.path.relpath(program.folder)
        return command if folder == "." else f"(cd {shlex.quote(folder)} && {command})"
