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
import pytest

import doubling
import generators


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


COUNTERS = [
    ("maxcut", "gap", "gray-code-array", "gray-code-count"),
    ("maxcut", "naive", "gray-code-residues", "gray-code-count"),
    ("clique", "gap", "triangle-array", "enumeration-count"),
    ("clique", "naive", "triangle-classes", "enumeration-count"),
    ("subset-sum", "gap", "shift-and-add", "bellman"),
    ("subset-sum", "naive", "numbered-table", "bellman"),
    ("tsp", "naive", "half-tour-rows", "held-karp-count"),
]


def small_instance(name, seed):
    """Weights of both signs and 0, on graphs that may lack edges where the rivals allow it."""
    rng = random.Random(seed)

    def draw():
        return rng.randint(-2, 2) * 10**40 + rng.randint(0, 2)

    if name == "subset-sum":
        return doubling.SubsetSum([draw() for _ in range(1 + 6 * seed)])
    n, density = 3 + seed % (7 if name == "tsp" else 14), 0.7 if seed % 3 else 1
    directed = name == "tsp" and seed % 4 == 3
    graph = nx.gnp_random_graph(n, 1 if name == "clique" else density, seed, directed)
    nx.set_edge_attributes(graph, {edge: draw() for edge in graph.edges}, "weight")
    if name == "clique":
        return doubling.Clique(graph, k=3)
    return doubling.TSP(graph) if name == "tsp" else doubling.MaxCut(graph)


def check_counters():
    def count(problem, solver, algorithm, **settings):
        return doubling.solve(
            problem, solver, algorithm, question="count", witness=False, **settings
        ).polynomial

    for name, solver, rival, built_in in COUNTERS:
        for seed in range(14):
            problem = small_instance(name, seed)
            assert count(problem, solver, rival) == count(problem, "naive", built_in), (rival, seed)
        problem = generators.generate({"type": name, "n": 9}, {"type": "gap"}, 0).problem
        with pytest.raises(doubling.Refused):
            count(problem, solver, rival, memory=100)


def test_the_counting_rivals_agree_with_the_built_in_counters():
    code = f"import study.rivals_gap, study.rivals_plain, {__name__} as test; test.check_counters()"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)


def test_the_rivals_agree_with_brute_force():
    code = f"import study.rivals, {__name__} as test; test.check_rivals()"
    subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2], check=True)
