"""The problems by name."""

import inspect
from typing import TypeVar, get_args

from doubling.discovery import NEWER_NAMES, check_name, is_built_in
from doubling.errors import InputError, unknown_name
from doubling.parameters import Parameter
from doubling.problems.base import Form, Problem
from doubling.problems.graph import GraphProblem

Declared = TypeVar("Declared", bound=type[Problem])

PROBLEMS: dict[str, type[Problem]] = {}


def problem(cls: Declared) -> Declared:
    """Add a problem, by decorating a subclass of `Problem`. Commands then know its ``name``.

    >>> from doubling import Sums
    >>> @problem
    ... class LightestPair(Problem):
    ...     name = "lightest-pair"
    ...     def sums(self):
    ...         return Sums.of_any(2, 2)
    ...     def score(self, witness):
    ...         return sum(self.weights[i] for i in self.indices(witness))
    >>> problem_class("lightest-pair")([5, 1, 3]).evaluate([1, 2])
    4
    """
    if not (isinstance(cls, type) and issubclass(cls, Problem)):
        raise InputError("@doubling.problem goes, with no arguments, on a subclass of Problem")
    check_name("problem", getattr(cls, "name", None))
    if is_built_in(PROBLEMS.get(cls.name)) and cls.name not in NEWER_NAMES:
        raise InputError(f"{cls.name!r} is a built-in problem; choose another name")
    _check_facts(cls)
    PROBLEMS[cls.name] = cls
    return cls


def _check_facts(cls: type[Problem]) -> None:
    if inspect.isabstract(cls):
        raise InputError(f"{cls.name} must define {' and '.join(sorted(cls.__abstractmethods__))}")
    if cls.sense not in ("min", "max"):
        raise InputError(unknown_name("sense", cls.sense, ["min", "max"]))
    declared = cls.parameters
    if not isinstance(declared, tuple | list) or not all(type(p) is Parameter for p in declared):
        raise InputError(f"the parameters of {cls.name} must be a tuple of doubling.Parameter")
    sizes = ["n", *(p.name for p in declared if p.kind in (int, list))]
    if cls.size_axis not in sizes:
        raise InputError(unknown_name("size axis", cls.size_axis, sizes))
    form, on_graph = getattr(cls.witness, "form", None), issubclass(cls, GraphProblem)
    forms = get_args(Form) if on_graph else ["indices"]
    if not callable(form) and form not in forms:
        raise InputError(unknown_name(f"form of witness for {cls.name}:", form, forms))
    for name in cls.item_numbers:
        Parameter(name, int, "a further number of each item")  # Raises if the name is invalid.
        if on_graph or not cls.single_valued:
            raise InputError(f"{cls.name}: only a plain list of items can have `item_numbers`")
    if not on_graph and any(p.kind is list for p in declared):
        raise InputError(f"{cls.name} has no graph, so no parameter can be a list of vertices")


def problem_class(name: str) -> type[Problem]:
    """Look up a problem by name."""
    if name not in PROBLEMS:
        raise InputError(unknown_name("problem", name, PROBLEMS))
    return PROBLEMS[name]


def problems_with(parameter: str) -> list[str]:
    """The problems that take a parameter, the built-in ones first."""
    return [
        name for name, cls in PROBLEMS.items() if any(p.name == parameter for p in cls.parameters)
    ]


def parameter_of(problem: str, name: str) -> Parameter:
    """Look up a parameter, or say which problems it belongs to."""
    declared = {parameter.name: parameter for parameter in problem_class(problem).parameters}
    if name in declared:
        return declared[name]
    if owners := problems_with(name):
        raise InputError(f"`{name}` belongs to {', '.join(owners)}, not to {problem}")
    raise InputError(unknown_name(f"parameter of {problem}", name, declared))
