"""Max-Cut for HiGHS."""

import numpy as np

from doubling.algorithms.highs import Model, highs_algorithm
from doubling.algorithms.interface import Answer, Context
from doubling.problems import MaxCut


def _guess(problem: MaxCut) -> int:
    """The relaxation knows nothing of cycles, so the search grows with how many there are."""
    return 10**6 * len(problem.ends) << max(0, len(problem.ends) - problem.n) // 12


@highs_algorithm("maxcut", "an edge is the XOR of its ends", _guess)
def highs(problem: MaxCut, context: Context) -> Answer:
    """A variable for each edge and each vertex. An edge needs only the bounds that it pushes on."""
    m, n = len(problem.ends), problem.n
    context.reserve(2000 * (m + n), f"a model of {m + n:,} variables")
    model = Model([-weight for weight in problem.weights], context, n)
    columns = np.column_stack([np.arange(m), m + problem.ends])
    gains = model.costs[:m] < 0
    for edges, entries, high in [
        (gains, (1, -1, -1), 0),
        (gains, (1, 1, 1), 2),
        (~gains, (-1, 1, -1), 0),
        (~gains, (-1, -1, 1), 0),
    ]:
        model.add(np.indices(columns[edges].shape)[0], columns[edges], entries, -np.inf, high)
    variables = np.arange(m + n)
    chosen = model.solve(variables >= m, upper=variables < m + n - 1)
    assert chosen is not None
    side = problem.named(np.flatnonzero(chosen[m:] > 0.5))
    return Answer(problem.score(side), side)
