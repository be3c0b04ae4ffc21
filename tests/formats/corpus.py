"""The public instances that DOUBLING_CORPUS names, laid out as CONTRIBUTING.md describes."""

import csv
from functools import partial

from doubling import Clique, EdgeList, formats


def instances(folder):
    """Yield each row of ``index.csv`` that has an instance, and a function that loads it."""
    with (folder / "index.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        kind, path = row["problem"], folder / row["path"]
        if kind in ("tsp", "atsp", "tsp-canonical-tour-length"):
            yield row, partial(formats.read, "tsp", path)
        elif kind == "tsp-tour":
            instance = path.with_name(path.name.replace(".opt.tour", ".tsp"))
            yield row, partial(formats.read, "tsp", instance)
        elif kind in ("steiner", "maxcut"):
            yield row, partial(formats.read, kind, path)
        elif kind == "clique-number":
            yield row, partial(formats.read, "clique", path, k=int(row["param"]))
        elif kind == "clique-max-edge-weight":
            yield row, partial(_weighted_clique, path, int(row["param"]))


def _weighted_clique(path, k):
    """A file without weights gets the customary ones: (i + j) mod 200 + 1."""
    problem = formats.read("clique", path, k=k)
    if problem.values != (1,):
        return problem
    edges = [(u, v, (u + v) % 200 + 1) for u, v, _ in problem.edges()]
    return Clique(EdgeList(problem.labels, edges), k)


def optimum(row):
    """The optimal value of the instance that `instances` loads, if the row gives it."""
    value = int(row["optimum"])
    if row["problem"] == "clique-number":
        return value * (value - 1) // 2
    return None if row["problem"].startswith("tsp-") else value
