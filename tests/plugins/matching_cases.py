"""The matching example against brute force. As a script, it keeps the plug-in to itself."""

import random
from itertools import combinations

import networkx as nx

import doubling
from doubling.problems import PROBLEMS
from doubling.solvers import SOLVERS
from harness.plugins.loading import load_plugins
from tests.runner.conftest import ROOT
from tests.solvers.cases import PALETTES, SMALL


def optimum(graph):
    """Of all sets of n/2 edges, those that touch every vertex."""
    choices = combinations(graph.edges(data="weight"), len(graph) // 2)
    perfect = (c for c in choices if len({v for edge in c for v in edge[:2]}) == len(graph))
    return min((sum(weight for *_, weight in edges) for edges in perfect), default=None)


def random_graph(rng, n, palette):
    names, graph = rng.sample([*range(n), "a", "b c", (1, 2)], n), nx.Graph()
    graph.add_nodes_from(rng.sample(names, n))
    cut, density = n // 2 - (rng.random() < 0.1), rng.choice([0.4, 0.8, 1])
    pairs = [(u, v) for u in names[:cut] for v in names[cut:] if rng.random() < density]
    graph.add_weighted_edges_from((u, v, rng.choice(palette)) for u, v in pairs)
    return graph


if __name__ == "__main__":
    load_plugins([ROOT / "examples/matching/matching.py"])
    optima = []
    for note, draw in PALETTES.items():
        for n in (1, 2, 4, 5, 6, 6, 8, 8, 10):
            rng = random.Random(f"{note} {len(optima)}")
            graph = random_graph(rng, n, list(draw(rng)))
            optima.append(optimum(graph))
            for solver in SOLVERS.keys() - (() if note in SMALL else ["embedding"]):
                problem = PROBLEMS["matching"](graph)
                if solver == "scaled" and min(problem.values, default=0) < 0:
                    continue
                solution = doubling.solve(problem, solver)
                if solver == "scaled" and optima[-1] is not None:
                    assert 10 * optima[-1] <= 10 * solution.value <= 11 * optima[-1], (note, n)
                else:
                    assert solution.value == optima[-1], (note, n, solver)
                assert (solution.witness is None) == (optima[-1] is None)
    print(len(optima), optima.count(None))
