"""The lightest spanning tree, greedily."""

from doubling.algorithms import algorithm
from doubling.algorithms.interface import Answer, Context
from doubling.problems import SpanningTree


@algorithm(
    "spanning-tree",
    "kruskal",
    "combinatorial",
    cost="m log(m)",
    default=True,
    memory="m",
    source="Kruskal 1956",
)
def kruskal(problem: SpanningTree, context: Context) -> Answer:
    """Go through the edges from the lightest, and take each that closes no cycle."""
    edges = problem.lightest_forest(problem.slots)
    if len(edges) < problem.n - 1:
        return Answer(None)
    value = sum(problem.values[slot] for slot in problem.slots[edges].tolist())
    return Answer(value, lambda: problem.tree(edges.tolist()))
