"""Counting the cuts of a planar graph, or of a square lattice on a torus, by Pfaffians."""

import random
from collections.abc import Hashable, Sequence

import numpy as np

from doubling.algebra.fields import Field
from doubling.algebra.montgomery import PRIME_LIMIT
from doubling.algebra.support import Interval
from doubling.algebra.vectors import LANES
from doubling.algorithms import algorithm
from doubling.algorithms.cost import Cost
from doubling.algorithms.interface import Context, Limit, Polynomial
from doubling.algorithms.maxcut._elimination import Eliminator, table_bytes
from doubling.algorithms.maxcut._faces import Drawing, draw
from doubling.algorithms.maxcut._guess import guess_cut
from doubling.algorithms.maxcut._mirror import Mirrored, halved
from doubling.algorithms.maxcut._plan import Plan, make_plan
from doubling.algorithms.remembered import for_one_solve
from doubling.arrays import Array
from doubling.encoding import Encoding
from doubling.problems import MaxCut


@for_one_solve
def _planned(
    n: int, ends: tuple[int, ...], weights: tuple[int, ...]
) -> tuple[Drawing, Plan] | None:
    drawing = draw(n, ends, weights)
    return drawing and (drawing, make_plan(drawing))


def _prepared(problem: MaxCut) -> tuple[Drawing, Plan] | None:
    if _weighted_edges(problem) > 3 * problem.n:
        return None
    return _planned(problem.n, tuple(problem.ends.ravel().tolist()), tuple(problem.weights))


def _weighted_edges(problem: MaxCut) -> int:
    zero = problem.values.index(0) if 0 in problem.values else -1
    return int(np.count_nonzero(problem.slots != zero))


def _advice(problem: MaxCut) -> str:
    edges, most = _weighted_edges(problem), 3 * problem.n - 6
    reason = "cannot be drawn in the plane without crossings, and is no such lattice"
    if edges > most:
        reason = f"has {edges:,} edges, where a planar one of its size has at most {most:,}"
    return f"this graph {reason}"


def _primes(problem: MaxCut) -> int:
    return -(-problem.n // (PRIME_LIMIT.bit_length() - 1))


def _operations(problem: MaxCut) -> int:
    prepared = _prepared(problem)
    return 1 + _primes(problem) * (prepared[1].products if prepared else problem.n**3) // 2


@algorithm(
    "maxcut",
    "pfaffian",
    "algebraic",
    cost=Cost("n^2.5 R", count=_operations),
    memory="n + R",
    source="Kasteleyn 1963; Galluccio, Loebl and Vondrák 2000",
    counts=True,
    sumset=True,
    limits=(
        Limit(
            "planar graphs and square lattices on a torus",
            lambda problem: _prepared(problem) is not None,
            _advice,
        ),
    ),
)
def pfaffian(problem: MaxCut, encoding: Encoding, context: Context) -> Polynomial:
    """A cut crosses each face an even number of times, and a Pfaffian counts such sets of edges.

    A torus takes four Pfaffians. One vertex stays on its side, so each of the 2ⁿ⁻¹ cuts counts
    once. The time and memory are those of a lattice, which short lines cut into halves.
    """
    prepared = _prepared(problem)
    assert prepared, "the limit has been checked"
    (drawing, plan), support, rng = prepared, encoding.support, random.Random(context.seed)
    if not drawing.forest:
        return Polynomial([support.position(0)], [1 << (problem.n - 1)], lambda _: [])
    tables = table_bytes(plan, 2 * len(problem.values) + 2)
    context.reserve(
        tables + encoding.size * (support.bytes_per_point + problem.n // 2),
        f"{encoding.size:,} counts, and the matrices of a graph with {problem.n:,} vertices",
    )
    cuts = _Cuts(problem, encoding, drawing, Eliminator(drawing, plan, rng))
    mirrored, period = False, 1
    if isinstance(support, Interval):
        # Flipping one class of a bipartite graph exchanges the edges that are cut and the others.
        is_centred = sum(cuts.exponents) == 2 * support.base + support.size - 1
        if mirrored := is_centred and cuts.is_bipartite():
            support = Mirrored(support.base, support.size)
        period = 2 if cuts.are_all_even() else 1
    details = {"points": 0, "vanished_pivots": 0}

    def evaluate(field: Field) -> Array:
        """The second half of the points negates the first, which even exponents do not notice."""
        field = halved(field) if mirrored else field
        points, ones = field.points // period, np.ones(drawing.edges, np.int64)

        def done(batch: int) -> None:
            details["points"] += batch
            context.progress(min(1, details["points"] / (points * _primes(problem))))

        monomials = field.monomials(cuts.codes)
        values = cuts.eliminator.values(field, points, monomials, cuts.rows, ones, done)
        doubled = pow(2, problem.n - len(drawing.forest) - 1, field.prime)  # For each component.
        return np.tile(values.astype(np.int64) * doubled % field.prime, period)

    total, granule = 1 << (problem.n - 1), LANES * period * (2 if mirrored else 1)
    terms = support.count(evaluate, total, granule, total=total, shift=rng)
    details["vanished_pivots"] = cuts.eliminator.vanished

    def witness(position: int) -> list[Hashable]:
        field, factors = terms.isolate(position)
        value = int(encoding.values(np.array([position]))[0])
        while True:
            sides = cuts.search(field, factors, guess_cut(problem, value, rng), rng)
            if sum(cuts.crossing(sides, cuts.exponents)) == support.exponent(position):
                return problem.named(np.flatnonzero(sides).tolist())

    return Polynomial(terms.positions, terms.counts, witness, details=details)


class _Cuts:
    """The cuts of one instance. Edge e has the exponent ``codes[rows[e]]``, and a chord has 0."""

    def __init__(
        self, problem: MaxCut, encoding: Encoding, drawing: Drawing, eliminator: Eliminator
    ) -> None:
        self.problem, self.forest, self.eliminator = problem, drawing.forest, eliminator
        pairs = zip(encoding.codes, problem.values, strict=True)
        self.codes = [*(code if value else 0 for code, value in pairs), 0]
        self.exponents: list[int] = problem.spread(self.codes).tolist()
        self.rows = np.full(drawing.edges, len(problem.values))
        self.rows[: len(problem.slots)] = problem.slots

    def sides(self, is_cut: Sequence[bool]) -> Array:
        """The side of each vertex, given which edges of the forest are cut."""
        sides = [False] * self.problem.n
        for (parent, child, _), differs in zip(self.forest, is_cut, strict=True):
            sides[child] = sides[parent] != differs
        return np.array(sides)

    def crossing(self, sides: Array, per_edge: Sequence[int]) -> list[int]:
        """The entries of the edges that are cut."""
        tails, heads = sides[self.problem.ends.T]
        return [per_edge[edge] for edge in np.flatnonzero(tails != heads).tolist()]

    def is_bipartite(self) -> bool:
        """Whether some cut has all edges whose exponent is not 0."""
        sizes = [*map(abs, self.exponents)]
        return sum(self.crossing(self.sides([True] * len(self.forest)), sizes)) == sum(sizes)

    def are_all_even(self) -> bool:
        """Whether the exponent of each cut is even, as it is if that of each single vertex is."""
        odd = np.array([code & 1 for code in self.codes], bool)[self.problem.slots]
        return not (np.bincount(self.problem.ends[odd].ravel()) & 1).any()

    def search(self, field: Field, factors: Array, guess: Array, rng: random.Random) -> Array:
        """The sides of a cut in the term that the ``factors`` isolate, unless a sum is 0 by chance.

        With the exponents of the guessed cut's edges negated, the polynomial counts the differences
        from that cut, so x = 0 makes an edge agree with it. That is tried on runs of the forest's
        edges, and kept if the term survives.
        """
        prime, rows = field.prime, self.rows.copy()
        is_cut = [bool(guess[parent] != guess[child]) for parent, child, _ in self.forest]
        rows[self.crossing(guess, range(len(self.exponents)))] += len(self.codes)
        step = pow(field.root, sum(self.crossing(guess, self.exponents)) % field.order, prime)
        factors = factors * field.powers(step, field.points) % prime
        codes = self.codes + [-code for code in self.codes]
        scales = np.array([rng.randrange(1, prime) for _ in rows])

        def agree(run: range) -> bool:
            tried = scales.copy()
            tried[[self.forest[at][2] for at in run]] = 0
            monomials = field.monomials(codes)
            values = self.eliminator.values(field, field.points, monomials, rows, tried)
            if survives := bool((values * factors % prime).sum() % prime):
                scales[:] = tried
            return survives

        rest, length = range(len(self.forest)), len(self.forest)
        while rest:
            run, length = rest[:length], 2 * length
            if agree(run):
                rest = rest[len(run) :]
                continue
            while len(run) > 1:  # Halve it, to find the first edge that must differ.
                half = run[: len(run) // 2]
                run = run[len(half) :] if agree(half) else half
            is_cut[run[0]] ^= True
            rest, length = range(run.stop, rest.stop), run.stop - rest.start
        return self.sides(is_cut)
