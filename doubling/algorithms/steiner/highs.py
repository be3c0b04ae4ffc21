"""The Steiner tree problem for HiGHS."""

import networkx as nx
import numpy as np

from doubling.algorithms.highs import Model, highs_algorithm
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.steiner.trees import spanning_tree
from doubling.problems import SteinerTree


def _guess(problem: SteinerTree) -> int:
    return 100 * (len(problem.ends) * len(problem.terminals)) ** 2


@highs_algorithm("steiner", "directed multi-commodity flow", _guess)
def highs(problem: SteinerTree, context: Context) -> Answer:
    """Buy arcs for a unit of flow from a root to each other terminal."""
    if len(problem.terminals) < 2:
        return Answer(0, [])
    if not problem.has_solution():
        return Answer(None)
    root, *others = problem.terminal_numbers
    arcs = np.concatenate([problem.ends, problem.ends[:, ::-1]])
    bought = np.arange(len(arcs))
    context.reserve(1500 * len(arcs) * len(others), f"flows on {len(arcs):,} arcs")
    model = Model(problem.weights * 2, context, len(arcs) * len(others))
    for commodity, terminal in enumerate(others, 1):
        flows, demands = bought + commodity * len(arcs), np.zeros(problem.n)
        demands[root], demands[terminal] = -1, 1
        model.add(arcs.T, np.tile(flows, (2, 1)), [[-1], [1]], demands, demands)
        model.add(np.tile(bought, (2, 1)), np.stack([flows, bought]), [[1], [-1]], -np.inf, 0)
    chosen = model.solve(np.arange(len(model.costs)) < len(arcs))
    assert chosen is not None
    graph: nx.Graph[int] = nx.Graph(arcs[chosen[bought] > 0.5].tolist())
    tree = spanning_tree(problem, nx.bfs_edges(graph, root))
    return Answer(problem.score(tree), tree)
