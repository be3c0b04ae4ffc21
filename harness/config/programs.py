"""An entry of ``solvers`` that runs a program."""

import os
import re
import shlex
import shutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from doubling.algorithms.interface import Algorithm, Answer
from harness.config.document import Node
from harness.config.watched import Watched

PLACEHOLDERS = ("instance", "solution", "seed", "time_limit", "threads")
SCRIPTS = (".py", ".sh", ".jar", ".js", ".jl", ".pl", ".rb", ".R")

_PLACEHOLDER = re.compile(r"\{([\w-]+)\}")
_INTERPRETER = re.compile(r"(?:python|pypy|bash|sh|node|julia|perl|ruby|Rscript)[\d.]*")
_OF_A_SHELL = re.compile(r"\s(\|\|?|&&|;|<|2?>>?)\s")


@dataclass(frozen=True)
class Program:
    """An outside solver: its command in ``words``, and what is typed at it in ``stdin``."""

    words: tuple[str, ...]
    stdin: str | None
    folder: Path
    format: str

    @property
    def executable(self) -> str:
        first = self.words[0]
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
        rest = self.words[self.words.index(self.script or self.words[0]) + 1 :]
        fixed = [
            Path(word).name if os.sep in word else word
            for word, after in zip(rest, [*rest[1:], ""], strict=False)
            if not is_filled(word) and not (word.startswith("-") and is_filled(after))
        ]
        return " ".join([self.name, *fixed])

    @property
    def parameters(self) -> dict[str, str]:
        """What tells its runs from those of another program."""
        typed = {"stdin": self.stdin} if self.stdin else {}
        return {"command": " ".join(map(quoted, self.words)), "format": self.format, **typed}

    def algorithm(
        self, problem: str, run: Callable[..., Answer] = lambda *_: Answer(None)
    ) -> Algorithm:
        """The program as a solver sees it. Without ``run`` it does nothing, as in a warm-up."""
        return Algorithm(problem, self.name, "combinatorial", run)

    def uses(self, placeholder: str) -> bool:
        return any(f"{{{placeholder}}}" in text for text in (*self.words, self.stdin or ""))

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


def is_filled(word: str) -> bool:
    return any(name in PLACEHOLDERS for name in _PLACEHOLDER.findall(word))


def filled(text: str, values: Mapping[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda match: values.get(match[1], match[0]), text)


def command_words(node: Node) -> tuple[str, ...]:
    """Text is split as a shell would, and a list is the words themselves."""
    if isinstance(node.content, list):
        words = [with_placeholders(entry) for entry in node.content]
    else:
        try:
            words = shlex.split(with_placeholders(node))
        except ValueError as error:
            raise node.error(f"command: {str(error).lower()}") from None
    if not words or not words[0] or "\0" in "".join(words):
        raise node.error("command: give the program, and then its arguments")
    return tuple(words)


def with_placeholders(node: Node) -> str:
    """Braces stay text, unless they hold a placeholder or nearly one."""
    if isinstance(node.content, dict):
        raise node.error(f"{node.name}: YAML reads braces as a mapping; put the text in quotes")
    for name in _PLACEHOLDER.findall(node.text()):
        near = get_close_matches(name.lower(), PLACEHOLDERS, 1, 0.75)
        if near and name not in PLACEHOLDERS:
            raise node.error(f"{node.name}: unknown placeholder {{{name}}}; write {{{near[0]}}}")
    return node.text()


def shell_remark(node: Node) -> str | None:
    if isinstance(node.content, str) and (sign := _OF_A_SHELL.search(node.content)):
        return str(node.error(f"no shell runs this command, so {sign[1]} is an argument"))
    return None
