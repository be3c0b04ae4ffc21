"""The command that repeats a run outside a sweep."""

import os
import shlex
from collections.abc import Sequence
from pathlib import Path

from doubling.formats import format_parameter
from doubling.solvers import get_solver
from harness.plugins.loading import origin_of
from harness.plugins.neighbours import PluginFile
from harness.programs.program_method import ProgramMethod
from harness.sweep.plan import Run


def solve_command(
    run: Run,
    instance: Path,
    plugins: Sequence[PluginFile],
    seconds: float,
    target: str | None = None,
) -> str:
    method, remark = run.method, ""
    if isinstance(method, ProgramMethod):
        return method.shell_command(instance, run.instance.columns["seed"], seconds)
    words = ["doubling", "solve", method.problem, str(instance)]
    words += ["--solver", method.solver, "--algorithm", method.algorithm]
    for key, setting in get_solver(method.solver).settings.items():
        if (key, method.settings[key]) == ("finder", "planted"):
            remark = "  # with the default finder: a file does not hold the planted progression"
        elif key in method.departures:
            words += [setting.flag, format_parameter(method.settings[key])]
    words += [f"--{key}={value}" for key, value in method.asked.items()]
    words += [f"--target={target}"] if target else []
    words += ["--seed", str(run.instance.columns["seed"])]
    for key, value in method.options.items():
        words += ["--option", f"{key}={value}"]
    if origin_of(method):
        words += [word for plugin in plugins for word in ("--plugin", os.path.relpath(plugin.path))]
    return shlex.join(words) + remark
