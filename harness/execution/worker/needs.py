"""What keeps a method from running on this machine."""

import os
from collections.abc import Collection

from doubling.algorithms import get_algorithm
from doubling.algorithms.interface import Algorithm
from doubling.errors import InputError
from doubling.problems import problem_class
from doubling.solvers import get_solver
from harness.model.methods import Method
from harness.programs.named_files import is_code


def algorithm_of(method: Method) -> Algorithm:
    if method.program:
        return method.program.algorithm(method.problem)
    return get_algorithm(method.problem, method.algorithm)


def missing_requirement(method: Method) -> str | None:
    try:
        problem_class(method.problem), get_solver(method.solver)
        return missing_file(method) or algorithm_of(method).missing_module()
    except InputError as error:
        return (
            f"{str(error).partition(';')[0]}. Runs happen in separate processes, which load only "
            "the config's `plugins`, so move it from the script or notebook into such a file"
        )


def missing_file(method: Method) -> str | None:
    if fault := next(filter(None, (file.fault() for file in method.files)), None):
        return fault
    path = method.files[0].place if method.program else ""
    if os.sep in path and not os.access(path, os.X_OK):
        return f"{path} is not executable; try chmod +x"
    return None


def other_build(method: Method, outputs: Collection[str]) -> str | None:
    """Which program behind a wrapper is not the one that the sweep began with, if any.

    The system's own programs may differ between the nodes of a cluster.
    """
    program = method.program
    own = [file for file in method.named if os.sep in file.place and is_code(file.place)]
    faults = (file.fault() for file in own if program and program.shown(file.place) not in outputs)
    return next(filter(None, faults), None)
