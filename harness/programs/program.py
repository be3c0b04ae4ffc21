"""An outside solver, and the placeholders in its command."""

import os
import re
import shlex
import shutil
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from doubling.algorithms.interface import Algorithm, Answer
from harness.model.statuses import CRASHED, OK, TIMEOUT
from harness.model.watched import Watched

PLACEHOLDERS = ("instance", "solution", "seed", "time_limit", "threads", "config_folder")
USER_PYTHONPATH = "DOUBLING_USER_PYTHONPATH"
"""Workers get the sweep's own ``PYTHONPATH``, and programs the user's."""
SCRIPTS = (".py", ".sh", ".jar", ".js", ".jl", ".pl", ".rb", ".R")

PLACEHOLDER = re.compile(r"\{([\w-]+)\}")
_INTERPRETER = re.compile(r"(?:python|pypy|bash|sh|node|julia|perl|ruby|Rscript)[\d.]*")


@dataclass(frozen=True)
class Program:
    """An outside solver: its command in ``words``, and what is typed at it in ``stdin``.

    ``written`` is the command before the values of its ``tuned`` parameters were put in. A
    ``fresh`` one runs in an empty folder, and any other in the config's ``folder``.
    """

    words: tuple[str, ...]
    stdin: str | None
    folder: Path
    format: str
    written: tuple[str, ...] = ()
    tuned: tuple[str, ...] = ()
    env: tuple[tuple[str, str], ...] = ()
    fresh: bool = False
    exit_codes: tuple[tuple[int, str], ...] = ()
    metrics: tuple[tuple[str, str], ...] = ()

    @property
    def executable(self) -> str:
        first = filled(self.words[0], {"config_folder": str(self.folder)})
        if os.sep not in first and (path := dict(self.env).get("PATH")):
            first = shutil.which(first, path=path) or first
        beside = os.sep in first or (not shutil.which(first) and (self.folder / first).is_file())
        return str(self.folder / first) if beside else first

    @property
    def script(self) -> str | None:
        """The file that an interpreter is given."""
        scripts = (word for word in self.words[1:] if word.endswith(SCRIPTS))
        found = (word for word in scripts if os.path.isfile(self.folder / word))  # noqa: PTH113
        first = "".join(self.words[1:2])
        needed = _INTERPRETER.fullmatch(Path(self.words[0]).name) and first.endswith(SCRIPTS)
        return first if needed and not is_filled(first) else next(found, None)

    @property
    def name(self) -> str:
        return Path(self.script or self.words[0]).stem.lower()

    @property
    def title(self) -> str:
        """The name with the arguments that are the same in every run."""
        rest = self.written[self.words.index(self.script or self.words[0]) + 1 :]
        varies = partial(is_filled, names=(*PLACEHOLDERS, *self.tuned))
        fixed = [
            Path(word).name if os.sep in word else word
            for word, after in zip(rest, [*rest[1:], ""], strict=False)
            if not varies(word) and not (word.startswith("-") and varies(after))
        ]
        return " ".join([self.name, *fixed])

    @property
    def parameters(self) -> dict[str, str]:
        """What tells its runs from those of another program."""
        env = " ".join(f"{name}={quoted(value)}" for name, value in self.env)
        further = {key: text for key, text in {"stdin": self.stdin, "env": env}.items() if text}
        return {"command": " ".join(map(quoted, self.words)), "format": self.format, **further}

    @property
    def handling(self) -> list[object]:
        """What else shapes its results. A change to this repeats its runs, under the same ids."""
        stated = [self.fresh, self.exit_codes, self.metrics]
        return stated if any(stated) else []

    @property
    def texts(self) -> list[str]:
        """All that it is told, any of which may hold placeholders and name files."""
        return [*self.words, self.stdin or "", *(value for _, value in self.env)]

    def meaning(self, code: int) -> str:
        """The status that an exit code stands for. GNU ``timeout`` exits with 124."""
        usual = {0: OK}
        if any(re.search(r"(?<![\w-])timeout\b", word) for word in self.words):
            usual[124] = TIMEOUT
        return (usual | dict(self.exit_codes)).get(code, CRASHED)

    def algorithm(
        self, problem: str, run: Callable[..., Answer] = lambda *_: Answer(None)
    ) -> Algorithm:
        """The program as a solver sees it. Without ``run`` it does nothing, as in a warm-up."""
        return Algorithm(problem, self.name, "combinatorial", run)

    def uses(self, placeholder: str) -> bool:
        return any(f"{{{placeholder}}}" in text for text in self.texts)

    def shown(self, place: str) -> str:
        """A file's name for people and records, which hold no absolute path."""
        path = Path(place)
        return str(path.relative_to(self.folder)) if path.is_relative_to(self.folder) else path.name

    def watched(self) -> list[Watched]:
        """The files without which it cannot start."""
        places = [self.executable, *([str(self.folder / self.script)] if self.script else [])]
        return [Watched.of(place) for place in places]


def quoted(word: str) -> str:
    return word if re.fullmatch(r"[\w{}@%+=:,./-]+", word) else shlex.quote(word)


def is_filled(word: str, names: Collection[str] = PLACEHOLDERS) -> bool:
    return any(name in names for name in PLACEHOLDER.findall(word))


def filled(text: str, values: Mapping[str, str]) -> str:
    return PLACEHOLDER.sub(lambda match: values.get(match[1], match[0]), text)
