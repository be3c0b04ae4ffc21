"""The questions that can be asked about an instance, each declared once."""

from dataclasses import dataclass

from doubling.errors import InputError, unknown_name

OPTIMUM, COUNT, EXACT = "optimum", "count", "exact"


@dataclass(frozen=True)
class Question:
    """What a question asks, what an algorithm needs to answer it, and how answers are compared.

    Attributes:
        unable: what to say of an algorithm that cannot answer it.
        counts: its answers must also agree on the whole polynomial.
    """

    asks: str
    unable: str
    counts: bool = False


QUESTIONS = {
    OPTIMUM: Question("the best value, and a solution", "does not find the optimum"),
    COUNT: Question(
        "the number of solutions at every value", "does not count solutions", counts=True
    ),
    EXACT: Question(
        "a solution whose value is the target, or that there is none",
        "does not look for a solution of a given value",
    ),
}


def question_named(name: object) -> str:
    if not isinstance(name, str) or name not in QUESTIONS:
        raise InputError(unknown_name("question", name, QUESTIONS))
    return name


def question_of(name: str | None, polynomial: bool, has_target: bool) -> str:
    """The question that some arguments ask: a target means `exact`, and a polynomial `count`."""
    implied = EXACT if has_target else COUNT if polynomial else OPTIMUM
    question = implied if name is None else question_named(name)
    if has_target != (question == EXACT):
        raise InputError(
            f"a target belongs to the question exact, not to {question}"
            if has_target
            else "the question exact needs a target"
        )
    if polynomial and question != COUNT:
        raise InputError(f"the polynomial is the answer to the question count, not to {question}")
    return question
