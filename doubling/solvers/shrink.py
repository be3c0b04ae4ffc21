"""Small weights in place of large, structured ones."""

from doubling.encoding.covers import FINDER
from doubling.encoding.exponents import BOUNDS
from doubling.encoding.shrunk import shrink_with
from doubling.solvers.job import Job
from doubling.solvers.registry import solver


@solver(
    "shrink",
    "combinatorial",
    settings=[FINDER, BOUNDS],
    weight_exponent=0,
    place=3,
    keeps_values=False,
)
def shrink(job: Job) -> None:
    """A combinatorial algorithm on small weights that order all solutions alike."""
    solution = job.solution
    with solution.phase("find"):
        covers = job.covers(job.problem.sums())
    with solution.phase("encode"):
        shrunk = shrink_with(job.problem, covers, job.settings["bounds"])
    solution.gap_dimension, solution.gap_volume = shrunk.gap.dimension, shrunk.gap.volume
    solution.details["shrunk_bits"] = shrunk.bits
    solution.message = shrunk.summary
    job.run(shrunk.problem)
