"""The Steiner tree problem for CP-SAT."""

from typing import Any

import networkx as nx

from doubling.algorithms.cpsat import Model, cpsat_algorithm
from doubling.algorithms.interface import Answer, Context
from doubling.algorithms.steiner.trees import Tree, spanning_tree
from doubling.problems import SteinerTree


@cpsat_algorithm("steiner", "directed multi-commodity flow")
def cpsat(problem: SteinerTree, context: Context) -> Answer:
    """Buy arcs for a unit of flow from a root to each terminal."""
    arcs = problem.ends.tolist() + problem.ends[:, ::-1].tolist()
    model = Model(problem.weights * 2)
    if len(problem.terminals) < 2:
        return Answer(0, [])
    root, *others = problem.terminal_numbers
    for terminal in others:
        balance: list[list[Any]] = [[] for _ in range(problem.n)]
        for (u, v), bought, flow in zip(
            arcs, model.weighted, model.booleans(len(arcs)), strict=True
        ):
            model.cp.add_implication(flow, bought)
            balance[u].append(-flow)
            balance[v].append(flow)
        demand = [0] * len(balance)
        demand[terminal] += 1
        demand[root] -= 1
        for v, flows in enumerate(balance):
            model.cp.add(sum(flows) == demand[v])

    def tree(is_true: Any) -> Tree:
        bought: nx.Graph[int] = nx.Graph(
            [tuple(arc) for arc, x in zip(arcs, model.weighted, strict=True) if is_true(x)]
        )
        return spanning_tree(problem, nx.bfs_edges(bought, root))

    return model.solve("min", context, tree)
