"""Björklund's algorithm for undirected tours, in its narrow-sieve form."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import repeat

import networkx as nx
import numpy as np

from doubling.algebra.binary_field import UNITS, interpolate, shifted, tables
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Limit, Polynomial
from doubling.algorithms.tsp.narrow_sieve import Split, sieve
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.errors import WrongAnswer
from doubling.problems import TSP
from doubling.problems.base import ABSENT

_RETRIES = 20


@algorithm(
    "tsp",
    "bjorklund",
    "algebraic",
    cost=Cost("1.657^n n^4 R + R^2", bipartite="2^(n/2) n^3 R / 16 + R^2"),
    max_range=UNITS,
    limits=(Limit("undirected graphs", lambda problem: not problem.directed),),
    memory="n^2 + n R",
    source="Björklund 2010; narrow sieve of Björklund, Husfeldt, Kaski and Koivisto 2010",
    monte_carlo=True,
    sumset="it works only in GF(2^16), where two different sums could not be told apart",
)
def bjorklund(problem: TSP, encoding: Encoding, context: Context) -> Polynomial:
    """Find the exponents of tours by sieving over half of the vertices and some labels.

    Monte Carlo with one-sided error: each exponent found belongs to a tour, and the optimal one is
    missed with at most the probability returned. There are no counts, as the field is GF(2¹⁶).
    A loop cancels against its reverse, which is why the graph must be undirected.
    """
    if problem.n == 1:
        return Polynomial(np.array([0]), None, lambda _: problem.named([0]))
    if not nx.is_connected(graph := problem.graph):
        return Polynomial(np.array([], np.int64))
    rng = np.random.default_rng(context.seed)
    if nx.is_bipartite(graph):
        colours = nx.bipartite.color(graph)
        near = [
            v for v in range(problem.n) if colours[problem.labels[v]] == colours[problem.labels[0]]
        ]
        if 2 * len(near) != problem.n:
            return Polynomial(np.array([], np.int64))
        far = sorted(set(range(problem.n)) - set(near))
        suits, splits = 1.0, repeat(Split(tuple(near), tuple(far), 0))
        return _search(problem, encoding, context, rng, suits, splits)
    labels, suits = best_labels(problem.n)
    return _search(problem, encoding, context, rng, suits, _random_splits(problem.n, labels, rng))


def best_labels(n: int) -> tuple[int, float]:
    """The number of labels that costs least, and the chance that a random split then suits a tour.

    With ``r`` runs of sieved vertices on the tour, ``free - r`` edges join two free ones. The best
    choice tends to 0.207 n, which gives the base 1.657.
    """
    sieved, free = n // 2, n - n // 2
    chances = {
        free - r: math.comb(sieved, r) * math.comb(free - 1, r - 1) / math.comb(n - 1, sieved - 1)
        for r in range(1, sieved + 1)
    }
    return min(chances.items(), key=lambda item: 2 ** item[0] / item[1])


def _random_splits(n: int, labels: int, rng: np.random.Generator) -> Iterator[Split]:
    while True:
        order = [0, *(1 + rng.permutation(n - 1)).tolist()]
        yield Split(tuple(order[: n // 2]), tuple(order[n // 2 :]), labels)


def _search(
    problem: TSP,
    encoding: Encoding,
    context: Context,
    rng: np.random.Generator,
    suits: float,
    splits: Iterator[Split],
) -> Polynomial:
    # A coefficient has degree n in the variables, so vanishes with probability at most n / UNITS.
    miss = 1 - suits * (1 - problem.n / UNITS)
    trials = max(1, math.ceil(math.log(context.error) / math.log(miss)))
    tried = [next(splits) for _ in range(trials)]
    tours = _Tours(problem.matrix(encoding.residues(UNITS)), encoding.size, rng)
    found_by = np.full(encoding.size, ABSENT)
    for trial, split in enumerate(tried):
        closed = tours.closed(split, 0, -encoding.base % UNITS)
        found_by[interpolate(np.bitwise_xor.reduce(closed)) != 0] = trial

    def witness(position: int) -> list[Hashable]:
        return problem.named(
            tours.peel(tried[found_by[position]], -encoding.base % UNITS, position)
        )

    details = {"trials": trials, "labels": tried[0].labels}
    details |= {"work": tours.counts["subsets"], "multiplications": tours.counts["multiplications"]}
    return Polynomial(np.flatnonzero(found_by >= 0), None, witness, miss**trials, details)


class _Tours:
    """Evaluations of the tours of one graph."""

    def __init__(self, exponents: Array, points: int, rng: np.random.Generator) -> None:
        self.exponents, self.points, self.rng = exponents, points, rng
        self.counts: Counter[str] = Counter()

    def closed(self, split: Split, after: int, shift: int) -> Array:
        """For each end, its paths times x^shift and a variable for the edge to ``after``."""
        last = self.exponents[split.vertices, after]
        values = shifted(
            sieve(split, self.exponents, self.points, self.rng, self.counts), last + shift
        )
        powers, logarithms = tables()
        variables = self.rng.integers(UNITS, size=(len(values), 1))
        return np.where(
            (values != 0) & (last[:, None] >= 0), powers[logarithms[values] + variables], 0
        )

    def peel(self, split: Split, shift: int, position: int) -> list[int]:
        """Recover, from its end, a tour that is known to suit ``split``."""
        tour, after_is_free = [0], False
        while len(split.vertices) > 1:
            end, labels = self._last_vertex(split, tour[-1], after_is_free, shift, position)
            shift += int(self.exponents[end, tour[-1]])
            tour.append(end)
            after_is_free = end in split.free
            sieved, free = (
                tuple(v for v in side if v != end) for side in (split.sieved, split.free)
            )
            split = Split(sieved, free, labels)
        return tour

    def _last_vertex(
        self, split: Split, after: int, after_is_free: bool, shift: int, position: int
    ) -> tuple[int, int]:
        """The vertex before ``after``, and the labels that are left for the path to it."""
        everyone, sieved = range(len(split.vertices)), len(split.sieved)
        cases = [(split.labels, everyone)]
        if after_is_free:
            cases = [(split.labels - 1, everyone[sieved:]), (split.labels, everyone[:sieved])]
        for _ in range(_RETRIES):
            for labels, ends in cases:
                closed = self.closed(Split(split.sieved, split.free, labels), after, shift)
                if self._has_term(closed[ends], position):
                    while len(ends) > 1:
                        low, high = ends[: len(ends) // 2], ends[len(ends) // 2 :]
                        ends = low if self._has_term(closed[low], position) else high
                    return split.vertices[ends[0]], labels
        raise WrongAnswer("bjorklund found an exponent for which it cannot recover a tour")

    @staticmethod
    def _has_term(rows: Array, position: int) -> bool:
        return bool(interpolate(np.bitwise_xor.reduce(rows))[position])
