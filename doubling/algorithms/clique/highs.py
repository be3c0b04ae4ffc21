"""The edge-weighted k-clique problem for HiGHS."""

import numpy as np

from doubling.algorithms.clique.density import expected_cliques
from doubling.algorithms.highs import Model, highs_algorithm
from doubling.algorithms.interface import Answer, Context
from doubling.problems import Clique


def _guess(problem: Clique) -> int:
    return 10**5 * len(problem.ends) + 1000 * expected_cliques(problem, min(problem.k // 2, 20))


@highs_algorithm("clique", "degree equations", lambda problem: problem.n * _guess(problem))
def highs(problem: Clique, context: Context) -> Answer:
    """Choose k vertices, each with k − 1 chosen edges, whose other ends must be chosen too."""
    m, n, k = len(problem.ends), problem.n, problem.k
    if k > n:
        return Answer(None)
    context.reserve(2000 * (m + n), f"a model of {m + n:,} variables")
    costs = [weight if problem.sense == "min" else -weight for weight in problem.weights]
    model = Model(costs, context, n)
    edges, vertices = np.arange(m), np.arange(n)
    for end in problem.ends.T:
        model.add(np.tile(edges, (2, 1)), np.stack([edges, m + end]), [[1], [-1]], -np.inf, 0)
    rows = np.concatenate([*problem.ends.T, vertices])
    entries = np.concatenate([np.ones(2 * m), np.full(n, 1 - k)])
    model.add(rows, np.concatenate([edges, edges, m + vertices]), entries, 0, 0)
    model.add(np.zeros(n, int), m + vertices, 1, k, k)
    chosen = model.solve(np.arange(m + n) >= m)
    if chosen is None:
        return Answer(None)
    members = problem.named(np.flatnonzero(chosen[m:] > 0.5))
    return Answer(problem.score(members), members)
