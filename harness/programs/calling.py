"""A program as an algorithm: write the instance, execute, and read the answer."""

import errno
import os
import re
import signal
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from doubling.algorithms.interface import Answer, Context
from doubling.errors import InputError, Refused, WrongAnswer
from doubling.formats import Exchange, read_text, writable_format
from doubling.problems import Problem, problem_class
from harness.execution.isolation import memory, processes
from harness.execution.isolation.clock import SOLVING, Clock
from harness.execution.isolation.fork import Ending, death
from harness.execution.isolation.last_words import quoted
from harness.model.statuses import CRASHED, INFEASIBLE, MEMOUT, OK, REFUSED, TIMEOUT
from harness.model.units import show_seconds, show_size
from harness.programs.output import Spool, Transcript
from harness.programs.program import USER_PYTHONPATH, filled
from harness.programs.program_method import ProgramMethod
from harness.programs.subprocesses import Execution

_LEAST_ROOM = 16 << 20
_ROOM_AN_ITEM = 100
_STARTUP_SECONDS = 2.0
_STARTUP_TRIES = 5
_GIVES_UP = re.compile(r"\W*(status\W+)?time(d?[ _-]?out|[ _-]?limit( \w+)?)\W*", re.IGNORECASE)
_KILL_SECONDS = 1.0
"""The time allowed for killing a heuristic that has not answered within its grace."""


class Ended(Exception):
    """The program gave no answer."""

    def __init__(self, ending: Ending) -> None:
        self.ending = ending


@dataclass
class Call:
    """Runs a program as an algorithm, which is told the ``time_limit``.

    Its ``log`` is kept, and the lines for its metrics go to the file ``spool``.
    """

    method: ProgramMethod
    clock: Clock
    scratch: Path
    time_limit: float
    log: Path | None = None
    spool: Path | None = None

    def __call__(self, problem: Problem, context: Context) -> Answer:
        with self.clock.aside(), tempfile.TemporaryDirectory(dir=self.scratch) as name:
            exchange = Exchange.of(problem, self.method.program.format)
            done = self.execute(exchange, Path(name), context.seed)
            done.transcript.save(is_last=True)
            try:
                return self._answer(done, exchange, Path(name))
            except (WrongAnswer, InputError) as error:
                cause = error.cause if isinstance(error, InputError) else error
                raise WrongAnswer(f"{self.method.algorithm}: {cause}") from None

    def execute(self, exchange: Exchange, folder: Path, seed: int) -> Execution:
        program, clock, problem = self.method.program, self.clock, exchange.problem
        # Some programs name files in their working folder after the instance.
        instance = folder / f"{folder.name}.{writable_format(program.format).suffix}"
        try:
            instance.write_text(exchange.text(), encoding="utf-8")
        except InputError as error:
            raise Refused(f"the format {program.format} cannot hold it: {error}") from None
        solution, workdir = folder / "solution", program.folder
        values = self.method.placeholders(str(instance), str(solution), seed, self.time_limit)
        words = [filled(word, values) for word in program.words[1:]]
        if program.fresh or not workdir.is_dir():
            (workdir := folder / "work").mkdir()
            words = [_from_anywhere(word, program.folder) for word in words]
        stdin = Path(os.devnull) if program.uses("instance") else instance
        if program.stdin:
            (stdin := folder / "stdin").write_text(filled(program.stdin, values), encoding="utf-8")
        spool = Spool(self.spool, program.metrics) if self.spool and program.metrics else None
        execution = Execution(
            [self.method.files[0].place, *words],
            workdir,
            stdin,
            solution if program.uses("solution") else None,
            max(_LEAST_ROOM, _ROOM_AN_ITEM * max(len(problem.slots), problem.n)),
            self.method.grace(self.time_limit),
            Transcript(spool, self.log, clock.tell),
        )
        self._oom_kills = memory.oom_kills()
        environment = _environment() | {key: filled(text, values) for key, text in program.env}
        with clock.program(execution.grace and execution.grace + _KILL_SECONDS) as is_time_up:
            try:
                execution.run(environment, is_time_up)
            except OSError as error:
                raise Ended(_cannot_start(execution, error)) from None
        clock.add(execution.seconds, execution.peak_bytes)
        return execution

    def _answer(self, done: Execution, exchange: Exchange, folder: Path) -> Answer:
        """A heuristic that is out of time may still have an answer, and need not have one."""
        output, heuristic = done.transcript.output, self.method.heuristic
        last = quoted(output.strip().rpartition("\n")[2])
        if done.flooded:
            raise Ended(_crash(f"its answer is longer than {show_size(done.room)}", ""))
        terminated = done.terminated and done.code in (-signal.SIGTERM, 128 + signal.SIGTERM)
        status = OK if terminated or done.killed else self.method.program.meaning(done.code)
        if status == CRASHED:
            ending = death(done.code, output, SOLVING, self._oom_kills)
            if ending.kind == CRASHED:
                cause = processes.ended_by(done.code)
                ending = replace(_crash(cause, last), suspect=ending.suspect)
            raise Ended(ending)
        said = f"the program exited with code {done.code}"
        if status == REFUSED:
            raise Refused(f"{said}: {last}" if last else said)
        if status == MEMOUT:
            raise Ended(Ending(MEMOUT, SOLVING, message=said))
        if status == INFEASIBLE:
            return Answer(None)
        if not done.answer and done.printed:
            (folder / "printed").write_bytes(done.printed)
        path = done.answer or folder / "printed"
        text = read_text(path) if path.is_file() else None
        if _GIVES_UP.fullmatch(last if text is None else text):
            status, text, said = TIMEOUT, None, "the program said that its time was up"
        if heuristic and not (text and text.strip()):
            return Answer(None)
        if status == TIMEOUT and not heuristic:
            message = f"{said}, after {show_seconds(round(done.seconds, 3))}"
            raise Ended(Ending(TIMEOUT, SOLVING, message=message))
        if text is None:
            where = "wrote no {solution}" if done.answer else "printed no answer"
            raise Ended(_crash(f"the program {where}", last))
        return exchange.last_answer(text, done.terminated or status == TIMEOUT)


def _from_anywhere(word: str, folder: Path) -> str:
    """Make a path absolute, alone or after ``=``, if it names something beside the config."""
    option, equals, path = word.rpartition("=")
    exists = os.path.exists if os.sep in path else os.path.isfile
    return f"{option}{equals}{folder / path}" if exists(folder / path) else word


def _crash(cause: str, last: str) -> Ending:
    return Ending(
        CRASHED,
        SOLVING,
        message=f"{cause}; the last line that it printed: {last}" if last else cause,
    )


def _cannot_start(execution: Execution, error: OSError) -> Ending:
    if error.errno not in (errno.ENOENT, errno.EACCES, errno.ENOEXEC):
        return Ending("accident", message=f"the program could not be started: {error.strerror}")
    hint = "is it built for this machine, and does a script's first line name its interpreter?"
    return Ending("missing", message=f"cannot start {execution.words[0]}: {error.strerror}; {hint}")


def _environment() -> dict[str, str]:
    environment = dict(os.environ)
    environment["PYTHONPATH"] = environment.pop(USER_PYTHONPATH, "")
    return {key: value for key, value in environment.items() if value or key != "PYTHONPATH"}


def startup(call: Call) -> float | Ending | None:
    """The least time of the program on a tiny instance, whatever it makes of that."""
    method, times = call.method, []
    for example in problem_class(method.problem).examples()[:1] * _STARTUP_TRIES:
        call.clock.start(_STARTUP_SECONDS)
        with call.clock.aside(), tempfile.TemporaryDirectory(dir=call.scratch) as name:
            try:
                done = call.execute(Exchange.of(example, method.program.format), Path(name), 0)
            except Ended as ended:
                return ended.ending
        if done.terminated or done.flooded:
            return None
        times.append(done.seconds)
        if sum(times) > _STARTUP_SECONDS / 4:
            break
    return round(min(times), 9) if times else None
