"""The paper's theorem without Freiman's: interpolate on the sums themselves."""

from doubling.algorithms.interface import Algorithm
from doubling.encoding.exponents import BOUNDS
from doubling.solvers.job import Job
from doubling.solvers.registry import solver

_UNDECLARED = "it expects a range of exponents, as it does not declare sumset=True"


def _objection(algorithm: Algorithm) -> str | None:
    return None if algorithm.sumset is True else algorithm.sumset or _UNDECLARED


@solver("sumset", "algebraic", settings=[BOUNDS], weight_exponent=0, place=4, objection=_objection)
def sumset(job: Job) -> None:
    """An algebraic algorithm, evaluated once for each sum that the weights can have."""
    # Listing the sums is slow, so first refuse a run that is too costly even for one sum.
    job.algorithm.check_limits(job.problem, job.context.options)
    job.algorithm.check_cost(job.problem, job.context)
    with job.solution.phase("encode"):
        encoding = job.sumset(job.sums())
    job.run_encoded(encoding)
