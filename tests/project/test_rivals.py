"""The study's rivals give the answers of a brute force.

They run in a process of their own, since importing them registers their algorithms for good.
"""

import itertools
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import networkx as nx

import doubling


def weight(graph, edges):
    return sum(graph[u][v]["weight"] for u, v in edges)


def check_rivals():
    for seed in range(25):
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(rng.randint(3, 6), 0.8, seed)
        for u, v in graph.edges:
            graph[u][v]["weight"] = rng.randint(-2, 2) * 10**40 + rng.randint(0, 2)
        subsets = itertools.combinations(graph.edges, len(graph) - 1)
        spanning = (edges for edges in subsets if len(nx.Graph(edges)) == len(graph))
        trees = Counter(weight(graph, edges) for edges in spanning if nx.is_tree(nx.Graph(edges)))
        walks = ([0, *order, 0] for order in itertools.permutations(range(1, len(graph))))
        tours = {weight(graph, nx.utils.pairwise(w)) for w in walks if nx.is_path(graph, w)}

        problem = doubling.SpanningTree(graph)
        found = doubling.solve(problem, "naive", "sparse-determinant", question="count")
        assert (found.polynomial or {}) == trees
        for problem, values in [
            (doubling.SpanningTree(graph), trees),
            (doubling.TSP(graph), tours),
        ]:
            for target in sorted(values)[::3]:
                found = doubling.solve(problem, "naive", "random-search", target=target)
                assert problem.evaluate(found.witness) == target


def test_the_rivals_agree_with_brute_force():
    code = f"import study.rivals, {__name__} as test; test.check_rivals()"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)
