"""Seeded random instances for every problem, over weight sets chosen to be awkward."""

import random
from itertools import combinations, permutations, product

import networkx as nx

from tests.solvers.oracles import Case


def progression(offset, generators, bounds):
    points = product(*(range(bound + 1) for bound in bounds))
    return [offset + sum(x * c for x, c in zip(generators, p, strict=True)) for p in points]


def big(rng, bits=200):
    return rng.getrandbits(bits) | 1 << (bits - 1)


# Each gives the weights that an instance draws from.
PALETTES = {
    "small": lambda rng: range(1, 10),
    "signed": lambda rng: range(-6, 7),
    "zeros and ties": lambda rng: [0, 0, 1, 2],
    "all zero": lambda rng: [0],
    "all equal": lambda rng: [big(rng)],
    "order differs": lambda rng: progression(0, (9, 10), (2, 2)),
    "improper": lambda rng: progression(5, (2, 3), (3, 2)),
    "line": lambda rng: progression(big(rng, 210), (big(rng),), (4,)),
    "word line": lambda rng: progression(big(rng, 45), (big(rng, 40),), (4,)),
    "word edge": lambda rng: progression(2**63 - 1, (-(2**60),), (3,)),
    "sums beyond a word": lambda rng: progression(1, (2**60 + 1,), (3,)),
    "signed, sums beyond a word": lambda rng: [1 - 2**62, 0, 2**62 - 1],
    "plane": lambda rng: progression(big(rng, 210), (big(rng), -big(rng)), (2, 1)),
    "full plane": lambda rng: progression(0, (3**126, 7 * 5**85), (2, 2)),
    "wide plane": lambda rng: progression(0, (3**126, 7 * 5**85), (3, 2)),
    "signed plane": lambda rng: progression(0, (big(rng), -big(rng)), (1, 2)),
    "huge improper": lambda rng: progression(0, (2 * (x := big(rng)), 3 * x, big(rng)), (1, 1, 1)),
    "space": lambda rng: progression(big(rng, 203), (big(rng), big(rng), -big(rng)), (1, 1, 1)),
    "lexicographic": lambda rng: progression(0, (1, 2**200), (2, 2)),
    "far from zero": lambda rng: progression(2**300, (1,), (5,)),
}
SMALL = ["small", "signed", "zeros and ties", "all zero", "order differs", "improper"]


def random_graph(rng, n, palette, directed=False, density=None):
    graph = nx.DiGraph() if directed else nx.Graph()
    names = rng.sample([0, 1, 4, 5, "a", "b", "c d", (1, 2), 99, -1, *range(100, 100 + n)], n)
    graph.add_nodes_from(names)
    density = density or rng.choice([0.35, 0.7, 0.85, 1])
    for u, v in (permutations if directed else combinations)(names, 2):
        if rng.random() < density:
            graph.add_edge(u, v, weight=rng.choice(palette))
    return graph


def entries(rng, count, palette):
    gaps = rng.choice([0, 0, 0.3])
    return [None if rng.random() < gaps else rng.choice(palette) for _ in range(count)]


def tsp(rng, size, palette):
    return (random_graph(rng, size, palette, directed=rng.random() < 0.25),)


def maxcut(rng, size, palette):
    return (random_graph(rng, size, palette),)


def clique(rng, size, palette):
    graph = random_graph(rng, size + rng.randrange(3), palette)
    return graph, rng.randint(1, size + 1), rng.choice(["min", "max"])


def steiner(rng, size, palette):
    graph = random_graph(rng, min(size, 6), [w - min(0, *palette) for w in palette])
    return graph, rng.sample(list(graph), rng.randint(len(graph) // 3, len(graph)))


def spanning_tree(rng, size, palette):
    graph = random_graph(rng, min(size, 6), palette)
    if size == 4:
        graph = nx.MultiGraph(graph)
        graph.add_weighted_edges_from([(*edge[:2], rng.choice(palette)) for edge in graph.edges])
    return (graph,)


def subset_sum(rng, size, palette):
    return (rng.choices(palette, k=size + size // 3),)


def convolution(rng, size, palette):
    a = entries(rng, rng.choice([size, size * size * 3]), palette)
    return a, rng.choice([a, entries(rng, rng.randint(1, 2 * len(a)), palette)])


def subset_convolution(rng, size, palette):
    return entries(rng, 1 << (size - 1), palette), entries(rng, 1 << (size - 1), palette)


def matrix_product(rng, size, palette):
    rows, inner, columns = (rng.randint(1, 3 * size - 2) for _ in range(3))
    return tuple(
        [entries(rng, width, palette) for _ in range(height)]
        for height, width in ((rows, inner), (inner, columns))
    )


def apsp(rng, size, palette):
    graph = random_graph(rng, min(size, 5), palette, directed=rng.random() < 0.6)
    if nx.is_negatively_weighted(graph) if graph.edges else False:
        if graph.is_directed():  # Without cycles, no cycle is negative.
            order = list(graph)
            graph.remove_edges_from(
                [e for e in graph.edges if order.index(e[0]) > order.index(e[1])]
            )
        else:
            for _, _, data in graph.edges(data=True):
                data["weight"] -= min(palette)
    return (graph,)


BUILDERS = {
    "tsp": tsp,
    "maxcut": maxcut,
    "clique": clique,
    "steiner": steiner,
    "minplus-conv": convolution,
    "subset-conv": subset_convolution,
    "minplus-product": matrix_product,
    "apsp": apsp,
    "spanning-tree": spanning_tree,
    "subset-sum": subset_sum,
}


def cases(name, sizes=(1, 2, 3, 4, 5, 6, 7), seed=0):
    for note, size in product(PALETTES, sizes):
        rng = random.Random(f"{name} {note} {size} {seed}")
        yield Case(name, BUILDERS[name](rng, size, list(PALETTES[note](rng))), note)
