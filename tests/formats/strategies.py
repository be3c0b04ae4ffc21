"""Random instances of each problem."""

from fractions import Fraction
from itertools import permutations

from hypothesis import strategies as st

import doubling
from doubling.problems import PROBLEMS, GraphProblem

SIZES = st.one_of(
    st.integers(0, 4),
    st.integers(0, 10**30),
    st.builds(Fraction, st.integers(0, 10**6), st.sampled_from([3, 4, 1000])),
)
WEIGHTS = SIZES | SIZES.map(lambda weight: -weight)
NAMES = st.one_of(
    st.integers(-3, 20),
    st.sampled_from(["a", "c", "e", "p", "u", "v", "inf", "EOF", "7", "Köln", "La Paz", '<&">']),
    st.tuples(st.integers(0, 2), st.integers(0, 2)),
)
VERTICES = st.lists(NAMES, min_size=1, max_size=6, unique_by=str) | st.permutations(range(5))
COUNTED = st.integers(1, 6).map(lambda n: range(1, n + 1))


@st.composite
def problems(draw, name, vertices=VERTICES):
    cls = PROBLEMS[name]
    if not issubclass(cls, GraphProblem):
        return cls(*draw(_operands(name)))
    labels = list(draw(vertices))
    weights = SIZES if name in ("steiner", "apsp") else WEIGHTS
    edges = [(u, v, draw(weights)) for u, v in permutations(labels, 2) if draw(st.booleans())]
    graph = doubling.EdgeList(labels, edges, cls.allows_directed and draw(st.booleans()))
    if name == "clique":
        return cls(graph, draw(st.integers(1, 4)), draw(st.sampled_from(["min", "max"])))
    return cls(graph, draw(st.lists(st.sampled_from(labels)))) if name == "steiner" else cls(graph)


@st.composite
def _operands(draw, name):
    def entries(count):
        return [draw(st.none() | WEIGHTS) for _ in range(count)]

    if name == "subset-sum":
        return [draw(st.lists(WEIGHTS, min_size=1, max_size=5))]
    p, q, r = (draw(st.integers(1, 3)) for _ in range(3))
    if name == "minplus-product":
        return [entries(q) for _ in range(p)], [entries(r) for _ in range(q)]
    return map(entries, (p, q) if name == "minplus-conv" else (2 ** (p - 1),) * 2)
