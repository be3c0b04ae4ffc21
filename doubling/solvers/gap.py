"""The paper's Algorithm 1: cover the weights, pair their coordinates, solve, and decode."""

from functools import partial

from doubling.encoding.covers import FINDER
from doubling.encoding.exponents import BOUNDS, gap_encoding
from doubling.solvers.job import Job
from doubling.solvers.registry import solver


@solver("gap", "algebraic", settings=[FINDER, BOUNDS], weight_exponent=0, place=2)
def gap(job: Job) -> None:
    """An algebraic algorithm, with the weights' progression coordinates as exponents."""
    solution = job.solution
    with solution.phase("find"):
        sums = job.sums()
        covers = job.covers(sums)
    with solution.phase("encode"):
        rather = partial(job.algorithm.prefers_order, context=job.context)
        encoding = gap_encoding(job.problem, sums, covers, job.settings["bounds"], rather)
    solution.gap_dimension, solution.gap_volume = encoding.gap.dimension, encoding.gap.volume
    solution.details["found_dimension"] = covers[0].dimension
    solution.details["found_volume_bits"] = covers[0].volume.bit_length()
    if all(encoding.gap is not cover for cover in covers):
        solution.message = "no progression found serves better than the plain weights"
    job.run_encoded(encoding)
