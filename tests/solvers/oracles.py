"""Brute force from the definitions, on the raw input: it shares no code with the library."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, permutations, product

import networkx as nx

import doubling


@dataclass
class Case:
    """A problem's name and its constructor's arguments."""

    name: str
    arguments: tuple
    note: str = field(default="")

    @property
    def problem(self):
        return CLASSES[self.name](*self.arguments)

    @cached_property
    def solutions(self):
        """The value of each feasible solution, for the problems that have a single value."""
        return SOLUTIONS[self.name](*self.arguments)

    @property
    def optimum(self):
        if self.name in TABLES:
            return TABLES[self.name](*self.arguments)
        maximise = self.name in ("maxcut", "subset-sum") or "max" in self.arguments[2:]
        return (max if maximise else min)(self.solutions.values(), default=None)

    @property
    def polynomial(self):
        return dict(Counter(self.solutions.values()))


def weigh(graph, edges):
    return sum(graph[u][v]["weight"] for u, v in edges)


def tours(graph):
    first, *rest = graph
    if not rest:
        return {(first,): 0}
    found = {}
    for order in permutations(rest):
        cycle = (first, *order)
        legs = list(zip(cycle, (*order, first), strict=True))
        mirrored = not graph.is_directed() and (first, *order[::-1]) in found
        if not mirrored and all(graph.has_edge(*leg) for leg in legs):
            found[cycle] = weigh(graph, legs)
    return found


def cuts(graph):
    rest = list(graph)[1:]
    sides = (side for size in range(len(rest) + 1) for side in combinations(rest, size))
    return {
        s: weigh(graph, [(u, v) for u, v in graph.edges if (u in s) != (v in s)]) for s in sides
    }


def cliques(graph, k, sense="max"):
    return {
        members: weigh(graph, combinations(members, 2))
        for members in combinations(graph, k)
        if all(graph.has_edge(*pair) for pair in combinations(members, 2))
    }


def trees(graph, terminals):
    found = {(): 0} if len(set(terminals)) < 2 else {}
    for size in range(1, len(graph)):
        for edges in combinations(graph.edges, size):
            touched = {v for edge in edges for v in edge}
            spans = len(touched) == size + 1 and touched >= set(terminals)
            if spans and nx.is_connected(nx.Graph(edges)):
                found[edges] = weigh(graph, edges)
    return found


def spanning_trees(graph):
    edges = list(graph.edges(data="weight"))
    found = {}
    for chosen in combinations(range(len(edges)), len(graph) - 1):
        reached = {next(iter(graph))}
        for _, i in product(chosen, chosen):
            if reached & set(edges[i][:2]):
                reached |= set(edges[i][:2])
        if len(reached) == len(graph):
            found[chosen] = sum(edges[i][2] for i in chosen)
    return found


def subsets(weights):
    choices = product((0, 1), repeat=len(weights))
    return {taken: sum(w * x for w, x in zip(weights, taken, strict=True)) for taken in choices}


def least(pairs):
    return min((x + y for x, y in pairs if x is not None and y is not None), default=None)


def convolution(a, b):
    return [least((a[i], b[k - i]) for i in range(k + 1) if k - i < len(b)) for k in range(len(a))]


def subset_convolution(f, g):
    sets = range(len(f))
    return [least((f[t], g[s - t]) for t in sets if t | s == s) for s in sets]


def matrix_product(a, b):
    return [[least(zip(row, col, strict=True)) for col in zip(*b, strict=True)] for row in a]


def distances(graph):
    best = {(v, v): 0 for v in graph}
    for _, source, (u, v) in product(graph, graph, graph.to_directed().edges):
        if (source, u) in best:
            length = best[source, u] + graph[u][v]["weight"]
            best[source, v] = min(best.get((source, v), length), length)
    return [[best.get((u, v)) for v in graph] for u in graph]


CLASSES = {
    "tsp": doubling.TSP,
    "maxcut": doubling.MaxCut,
    "clique": doubling.Clique,
    "steiner": doubling.SteinerTree,
    "minplus-conv": doubling.MinPlusConvolution,
    "subset-conv": doubling.MinSumSubsetConvolution,
    "minplus-product": doubling.MinPlusProduct,
    "apsp": doubling.APSP,
    "spanning-tree": doubling.SpanningTree,
    "subset-sum": doubling.SubsetSum,
}
SOLUTIONS = {"tsp": tours, "maxcut": cuts, "clique": cliques, "steiner": trees}
SOLUTIONS |= {"spanning-tree": spanning_trees, "subset-sum": subsets}
TABLES = {
    "minplus-conv": convolution,
    "subset-conv": subset_convolution,
    "minplus-product": matrix_product,
    "apsp": distances,
}


def shortest_tour(graph):
    home, *others = graph
    paths = {(frozenset([v]), v): graph[home][v]["weight"] for v in graph[home]}
    for _ in others[1:]:
        longer = {}
        for (seen, u), length in paths.items():
            for v in graph[u].keys() - seen - {home}:
                total = length + graph[u][v]["weight"]
                longer[seen | {v}, v] = min(total, longer.get((seen | {v}, v), total))
        paths = longer
    return min(w + graph[v][home]["weight"] for (_, v), w in paths.items() if home in graph[v])


def lightest_tree(graph, terminals):
    others = [v for v in graph if v not in terminals]
    parts = (
        graph.subgraph([*terminals, *extra])
        for size in range(len(others) + 1)
        for extra in combinations(others, size)
    )
    return min(
        weigh(graph, nx.minimum_spanning_edges(part, data=False, algorithm="prim"))
        for part in parts
        if nx.is_connected(part)
    )
