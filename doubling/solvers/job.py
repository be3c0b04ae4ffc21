"""What a solver is given: one solve, with the ways to run its algorithm."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from doubling.additive.gap import GAP
from doubling.algorithms.interface import Algorithm, Answer, Context, Least, Polynomial
from doubling.algorithms.questions import COUNT, OPTIMUM
from doubling.encoding import Encoding, sumset_encoding
from doubling.encoding.covers import FINDER, find_covers
from doubling.encoding.exponents import BOUNDS
from doubling.errors import InvalidWitness, Refused, WrongAnswer, shown
from doubling.problems.base import Problem, Sums
from doubling.solvers.decoding import decode
from doubling.solvers.solution import Solution


@dataclass
class Job:
    """What a solver's function is given: the instance, and the means to run the algorithm on it.

    The solver first treats the weights of ``problem``. It then calls `run` or `run_encoded`, which
    put the answer into ``solution``. ``settings`` has the value of each of the solver's settings.
    """

    problem: Problem
    algorithm: Algorithm
    settings: Mapping[str, Any]
    context: Context
    solution: Solution
    planted: GAP | None = None
    polynomial: bool = False
    on_encoded: Callable[[int], None] | None = None
    has_run: bool = False

    def sums(self) -> Sums:
        """The sums of weights that the algorithm must tell apart."""
        return self.algorithm.sums_of(self.problem)

    def covers(self, sums: Sums) -> list[GAP]:
        """GAPs that contain the weights, the best one first."""
        finder = self.settings.get(FINDER.name, FINDER.default)
        return find_covers(self.problem, sums, finder, self.planted)

    def sumset(self, sums: Sums) -> Encoding:
        """The encoding of the solver ``sumset``, which lists the sums that can occur."""
        bounds = self.settings.get(BOUNDS.name, BOUNDS.default)
        return sumset_encoding(self.problem, sums, bounds, self.algorithm.max_sums)

    def run(self, instance: Problem) -> None:
        """Run a combinatorial algorithm on ``problem``, or on a copy of it with other weights.

        For a copy, the value is that of the witness under the original weights.
        """
        solution, original = self.solution, instance is self.problem
        self._check_question(instance)
        self.algorithm.check_limits(instance, self.context.options)
        self.algorithm.check_cost(instance, self.context)
        # Under other weights, it takes a witness to know the value.
        context = self.context if original else replace(self.context, witness=True)
        with solution.phase("solve"):
            answer = self.algorithm.run(instance, context)
        may_count = self.algorithm.answers(COUNT) and isinstance(answer, Mapping | Polynomial)
        if self.polynomial or may_count:
            recover = self._decode(instance, None, answer)
            best = None if solution.value is None else int(solution.value * instance.scale)
            answer = Answer(best, recover)
        else:
            self._accept(answer, Answer)
        solution.value = solution.witness = None
        if answer.value is None:
            return
        if self.settings["witness"] or not original:
            with solution.phase("witness"):
                solution.witness = answer.witness() if callable(answer.witness) else answer.witness
        with solution.phase("decode"):
            solution.value = self.problem.in_units(
                answer.value if original else self.weighed(solution.witness)
            )
        if not self.settings["witness"]:
            solution.witness = None

    def run_encoded(self, encoding: Encoding) -> None:
        """Run an algebraic algorithm with these exponents, and decode what it returns."""
        solution = self.solution
        self._check_question(encoding.problem)
        solution.encoded_range = encoding.size
        if self.on_encoded:
            self.on_encoded(encoding.size)
        self.algorithm.check_limits(encoding.problem, self.context.options)
        self.algorithm.check_range(encoding)
        self.algorithm.check_cost(encoding.problem, self.context, encoding.size)
        with solution.phase("solve"):
            result = self.algorithm.run(encoding.problem, encoding, self.context)
        recover = self._decode(encoding.problem, encoding, result)
        if self.settings["witness"] and recover and solution.value is not None:
            with solution.phase("witness"):
                solution.witness = recover()

    def solve_other(self, encoding: Encoding, error: float) -> Solution:
        """Solve the instance with other weights, as one run of several. The result has a witness.

        ``solution`` gains its time, its error bound and its range, but no value.
        """
        ours, other = self.solution, Solution(self.solution.solver, self.algorithm.name)
        other.phases, ours.encoded_range = ours.phases, max(ours.encoded_range or 0, encoding.size)
        settings = {**self.settings, "witness": True}
        context = replace(self.context, error=error, witness=True)
        replace(self, settings=settings, context=context, solution=other).run_encoded(encoding)
        self.has_run = True
        ours.error_bound += other.error_bound
        if "picked" in other.details:
            ours.details["picked"] = other.details["picked"]
        return other

    def _check_question(self, instance: Problem) -> None:
        if self.context.question != OPTIMUM and instance != self.problem:
            raise Refused(
                f"{self.solution.solver} changes the weights, so it finds only the optimum"
            )

    def _decode(
        self, problem: Problem, encoding: Encoding | None, result: Any
    ) -> Callable[[], Any] | None:
        with self.solution.phase("decode"):
            if isinstance(result, Mapping):
                result = Polynomial.of(result, encoding)
            self._accept(result, *((Polynomial, Least) if encoding else (Polynomial,)))
            self.solution.value = self.solution.witness = None
            return decode(problem, encoding, result, self.solution, self.context)

    def _accept(self, result: Any, *kinds: type) -> None:
        self.has_run = True
        answered = isinstance(result, kinds)
        if not answered:
            expected = " or ".join(f"doubling.{kind.__name__}" for kind in kinds)
            raise WrongAnswer(f"{self.algorithm.name} returned {shown(result)}, not a {expected}")
        self.solution.error_bound = result.error_bound
        self.solution.details |= result.details
        self.solution.message = "; ".join(filter(None, [self.solution.message, result.message]))

    def weighed(self, witness: Any) -> Any:
        """The value of an algorithm's witness under the problem's original weights."""
        name = self.algorithm.name
        if witness is None:
            raise WrongAnswer(f"{name} gave no witness, and {self.solution.solver} needs one")
        try:
            return self.problem.score(witness)
        except InvalidWitness as error:
            raise WrongAnswer(f"{name} gave an infeasible witness: {error}") from None
