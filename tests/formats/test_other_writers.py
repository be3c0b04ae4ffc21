"""Random graphs and matrices, as networkx, pandas, numpy and scipy write them.

Each must come back the same, if need be with the option that a note or the refusal names.
"""

import json
import random
import re
import warnings
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import doubling
from doubling import InputError
from doubling.exact import exact

SEEDS = 25
CITIES = ["Bern", "Graz", "Oslo", "Lyon", "Köln", "Rome", "Nice", "Riga"]
NAMES = {
    "from 0": lambda rng, n: list(range(n)),
    "from 1": lambda rng, n: list(range(1, n + 1)),
    "ids": lambda rng, n: rng.sample(range(10, 500), n),
    "letters": lambda rng, n: rng.sample("abcdijuvwxyz", n),
    "words": lambda rng, n: rng.sample(CITIES, n),
}
WEIGHTS = [
    lambda rng: rng.randint(1, 9),
    lambda rng: rng.randint(1, 10**6),
    lambda rng: rng.randint(1, 400) / 8,
    lambda rng: rng.random() * 10 ** rng.randint(-7, 7),
]


def random_graph(rng, complete):
    n, weight = rng.randint(3, 8), rng.choice(WEIGHTS)
    names = NAMES[rng.choice(list(NAMES))](rng, n)
    graph = nx.DiGraph() if rng.random() < 0.4 else nx.Graph()
    graph.add_nodes_from(names)
    ring = set(zip(names, names[1:] + names[:1], strict=True))
    for u, v in (permutations if graph.is_directed() else combinations)(names, 2):
        if complete or {(u, v), (v, u)} & ring or rng.random() < 0.4:
            graph.add_edge(u, v, weight=weight(rng))
    return graph


def dump(path, document):
    path.write_text(json.dumps(document))


def decorated(graph):
    graph = graph.copy()
    for year, (u, v) in enumerate(graph.edges, 2000):
        graph.edges[u, v].update(year=year, color="dark red", length=year % 7)
    return graph


def frame(graph):
    return nx.to_pandas_edgelist(graph)


def square(graph, missing=0.0):
    table = nx.to_pandas_adjacency(graph, nonedge=missing)
    return table.mask(np.eye(len(graph), dtype=bool), 0)


def shuffled(table):
    return table[random.Random(len(table)).sample(list(table.columns), len(table.columns))]


def savetxt(path, array, **options):
    np.savetxt(path, array, **{"fmt": "%s"} | options)


def mmwrite(path, matrix, **options):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, matrix, **options)


def triangle(graph, take, filler):
    array = nx.to_numpy_array(graph.to_undirected())
    return np.where(take(np.ones_like(array)) > 0, array, filler)


def npy(path, array):
    with path.open("wb") as file:
        np.save(file, array)


def cells(graph):
    """The rows of the matrix, with ``None`` for no edge."""
    rows = square(graph, np.nan).to_numpy().tolist()
    return [[None if np.isnan(entry) else entry for entry in row] for row in rows]


def elements(graph):
    def element(entry):
        return {"distance": {"value": entry, "text": "far"}, "duration": {"value": 2 * entry}}

    rows = ([{"status": "NONE"} if e is None else element(e) for e in row] for row in cells(graph))
    return {"status": "OK", "rows": [{"elements": row} for row in rows]}


def indexed(graph):
    return [
        [{"from_index": i, "to_index": j, "distance": entry} for j, entry in enumerate(row)]
        for i, row in enumerate(cells(graph))
    ]


def streets(graph):
    arcs = graph.to_directed()
    rows = [
        (u, v, *(arcs.get_edge_data(a, b, {"weight": -1})["weight"] for a, b in ((u, v), (v, u))))
        for u, v in graph.to_undirected().edges
    ]
    return pd.DataFrame(rows, columns=["source", "target", "cost", "reverse_cost"])


def by_origin(graph):
    return [
        {"origin": u, "to": [{"destination": v, "km": d["weight"]} for v, d in graph[u].items()]}
        for u in graph
    ]


NAMED = {
    "streets": lambda g, p: streets(g).to_csv(p, index=False),
    "records by origin": lambda g, p: dump(p, {"data": by_origin(g)}),
    "adjacency, -1": lambda g, p: square(g, -1.0).to_csv(p),
    "adjacency, x": lambda g, p: square(g, np.nan).to_csv(p, na_rep="x"),
    "adjacency, N/A": lambda g, p: square(g, np.nan).to_csv(p, na_rep="N/A"),
    "edgelist": nx.write_edgelist,
    "edgelist, commas": lambda g, p: nx.write_edgelist(g, p, delimiter=","),
    "edgelist, attributes": lambda g, p: nx.write_edgelist(decorated(g), p),
    "edgelist, columns": lambda g, p: nx.write_edgelist(decorated(g), p, data=["weight", "year"]),
    "weighted edgelist": nx.write_weighted_edgelist,
    "weighted edgelist, tabs": lambda g, p: nx.write_weighted_edgelist(g, p, delimiter="\t"),
    "graphml": lambda g, p: nx.write_graphml(decorated(g), p),
    "gml": lambda g, p: nx.write_gml(decorated(g), p),
    "gexf": lambda g, p: nx.write_gexf(decorated(g), p),
    "pajek": lambda g, p: nx.write_pajek(decorated(g), p),
    "node-link": lambda g, p: dump(p, nx.node_link_data(decorated(g))),
    "adjacency data": lambda g, p: dump(p, nx.adjacency_data(g)),
    "dict of dicts": lambda g, p: dump(p, nx.to_dict_of_dicts(g)),
    "triples": lambda g, p: dump(p, list(g.edges(data="weight"))),
    "triples with dicts": lambda g, p: dump(p, list(g.edges(data=True))),
    "frame": lambda g, p: frame(g).to_csv(p),
    "frame, no index": lambda g, p: shuffled(frame(decorated(g))).to_csv(p, index=False),
    "frame, no header": lambda g, p: frame(g).to_csv(p, index=False, header=False),
    "frame, German": lambda g, p: frame(g).to_csv(p, sep=";", decimal=",", quoting=1),
    "frame, own titles": lambda g, p: frame(g).set_axis(["a1", "b1", "km"], axis=1).to_csv(p),
    "frame, untitled": lambda g, p: frame(g).set_axis([0, 1, 2], axis=1).to_csv(p),
    "frame, untitled, no index": lambda g, p: (
        frame(g).set_axis([0, 1, 2], axis=1).to_csv(p, index=False)
    ),
    "records": lambda g, p: dump(p, frame(g).to_dict("records")),
    "columns": lambda g, p: dump(p, frame(g).to_dict()),
    "lists": lambda g, p: dump(p, frame(g).to_dict("list")),
    "savetxt, header": lambda g, p: savetxt(p, frame(g).astype(object), header="from to weight"),
    "adjacency": lambda g, p: square(g).to_csv(p),
    "adjacency, shuffled": lambda g, p: shuffled(square(g)).to_csv(p, sep="\t"),
    "adjacency, corner": lambda g, p: square(g, np.inf).to_csv(p, index_label="city"),
    "adjacency, no corner": lambda g, p: square(g, np.inf).to_csv(p, index_label=False),
    "adjacency, gaps": lambda g, p: square(g, np.nan).to_csv(p),
    "adjacency, NA": lambda g, p: square(g, np.nan).to_csv(p, na_rep="NA", quoting=2),
    "adjacency, no index": lambda g, p: square(g).to_csv(p, index=False),
    "adjacency, new index": lambda g, p: square(g).reset_index(drop=True).to_csv(p),
    "adjacency, no header": lambda g, p: square(g).to_csv(p, header=False),
    "adjacency, split": lambda g, p: dump(p, square(g).to_dict("split")),
    "adjacency, index": lambda g, p: dump(p, square(g).to_dict("index")),
}
NUMBERED = {
    "npy": lambda g, p: npy(p, square(g, np.inf).to_numpy()),
    "savetxt, -1": lambda g, p: savetxt(p, square(g, -1.0)),
    "json, deep": lambda g, p: dump(p, {"jobs": [{"id": 1}], "by": {"car": {"km": cells(g)}}}),
    "json, beside points": lambda g, p: dump(p, {"km": cells(g), "locations": [[8, 47]] * len(g)}),
    "json, objects": lambda g, p: dump(p, {"sources_to_targets": indexed(g)}),
    "json, several": lambda g, p: dump(p, elements(g)),
    "savetxt": lambda g, p: savetxt(p, nx.to_numpy_array(g)),
    "savetxt, commas": lambda g, p: savetxt(p, square(g, np.inf), delimiter=","),
    "savetxt, nan": lambda g, p: savetxt(p, nx.to_numpy_array(g, nonedge=np.nan)),
    "frame of an array": lambda g, p: pd.DataFrame(nx.to_numpy_array(g)).to_csv(p),
    "frame of an array, no index": lambda g, p: pd.DataFrame(nx.to_numpy_array(g)).to_csv(
        p, index=False
    ),
    "json": lambda g, p: dump(p, nx.to_numpy_array(g).tolist()),
    "json, inf": lambda g, p: dump(p, {"distances": square(g, np.inf).to_numpy().tolist()}),
    "repr": lambda g, p: p.write_text(repr(square(g, np.inf).to_numpy().tolist())),
    "mmwrite": lambda g, p: mmwrite(p, nx.to_scipy_sparse_array(g)),
    "mmwrite, general": lambda g, p: mmwrite(p, nx.to_scipy_sparse_array(g), symmetry="general"),
    "mmwrite, dense": lambda g, p: mmwrite(p, nx.to_numpy_array(g)),
}
TRIANGLES = {
    f"{take.__name__}, {filler}": lambda g, p, t=take, f=filler: savetxt(p, triangle(g, t, f))
    for take in (np.triu, np.tril)
    for filler in (0, np.nan, np.inf)
} | {"tril, gaps": lambda g, p: pd.DataFrame(triangle(g, np.tril, np.nan)).to_csv(p)}


def arcs(edges, directed, name=str):
    found = {(name(u), name(v)): exact(weight) for u, v, weight in edges}
    return found if directed else found | {(v, u): w for (u, v), w in found.items()}


def read_as_advised(path, truth, holds):
    """Read the file, and take up any advice that agrees with how it was written."""
    options = {}
    for _ in range(len(truth) + 1):
        try:
            problem = doubling.read("apsp", path, **options)
            if holds(problem):
                return
            said = " ".join(problem.reading.notes)
        except InputError as error:
            said = error.cause
            if "is ambiguous: write" in said:
                return
        advised = {key for key in truth.keys() - options if re.search(f"--{key}", said)}
        assert advised, f"{options}: {said}\n{path.read_text()}"
        options |= {key: truth[key] for key in advised}


@pytest.mark.parametrize("name", NAMED | NUMBERED | TRIANGLES)
def test_it_comes_back_the_same(tmp_path, name):
    path = tmp_path / "input"
    for seed in range(SEEDS):
        rng = random.Random(f"{name} {seed}")
        graph = random_graph(rng, complete=name in TRIANGLES or rng.random() < 0.4)
        graph = graph.to_undirected() if name in TRIANGLES else graph
        with warnings.catch_warnings(action="ignore"):
            (NAMED | NUMBERED | TRIANGLES)[name](graph, path)
        is_matrix = name not in NAMED or name.startswith("adjacency,") or name == "adjacency"
        truth = {"direction": "directed" if graph.is_directed() else "undirected"}
        truth |= {"zero": "missing", "format": "matrix" if is_matrix else "edges"}
        truth |= {"header": True} if "untitled" in name or is_matrix else {}
        truth |= {"missing": name.rpartition(" ")[2]} if name.endswith(("-1", " x")) else {}
        truth |= {"weight": "distance"} if name == "json, several" else {}
        truth |= {"weight": 3} if name == "edgelist, columns" else {}

        def holds(problem, graph=graph):
            def namer(vertices):
                return str if name in NAMED else list(vertices).index

            wanted = arcs(graph.edges(data="weight"), graph.is_directed(), namer(graph))
            return arcs(problem.edges(), problem.directed, namer(problem.labels)) == wanted

        read_as_advised(path, truth, holds)
