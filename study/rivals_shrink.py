"""A plug-in with the simple method that might overturn a win of `shrink`. It looks for no GAP."""

from functools import reduce
from operator import or_

import doubling


@doubling.solver("squeezed", "combinatorial", weight_exponent=0, keeps_values=False)
def squeezed(job: doubling.Job) -> None:
    """A combinatorial algorithm on the weights without the binary digits that no sum can have."""
    values, carries = job.problem.values, job.sums().most.bit_length()
    if min(values, default=0) < 0:
        raise doubling.Refused("squeezed takes no negative weight")
    used = reduce(or_, (value << carry for value in values for carry in range(carries + 1)), 0)
    kept = [digit for digit in range(used.bit_length()) if used >> digit & 1]
    short = [sum((value >> digit & 1) << at for at, digit in enumerate(kept)) for value in values]
    job.run(job.problem.with_values(short))
