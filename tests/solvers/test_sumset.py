"""The listed sums, sums that share a point, and what `sumset` refuses."""

import random
from collections import Counter
from functools import partial
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import doubling
from doubling import TSP, Refused
from doubling.additive import listing
from doubling.additive.listing import Lister
from doubling.additive.sumsets import iterated_sumset
from doubling.algebra import vandermonde
from doubling.algebra.sparse import Sparse
from doubling.algorithms import get_algorithm
from doubling.algorithms.interface import Algorithm
from doubling.algorithms.minplus_conv import witnesses
from doubling.analysis import analyze
from doubling.encoding import sumset
from doubling.solvers import SOLVERS
from generators import generate
from tests.solvers.cases import BUILDERS, big, cases


def tour(n, **weights):
    return generate({"type": "tsp", "n": n}, {"type": "uniform", "bits": 200} | weights, 0).problem


@pytest.mark.parametrize("bits", [3, 200])
def test_the_sums_are_those_of_all_choices(bits):
    for seed in range(150):
        rng = random.Random(seed)
        numbers = [rng.getrandbits(bits) - 2 ** (bits - 1) for _ in range(4)]
        items, most = rng.choices([0, *numbers], k=rng.randrange(9)), rng.randrange(9)
        fewest = rng.choice([0, most, most // 2])
        wanted = {sum(c) for k in range(fewest, most + 1) for c in combinations(items, k)}
        assert Lister(999, 10**6).chosen(Counter(items), fewest, most) == sorted(wanted)
        groups = [items[:3], numbers]
        assert Lister(999, 10**6).one_of_each(groups) == sorted({*map(sum, product(*groups))})


def test_sampling_refuses_no_set_within_the_limit(monkeypatch):
    monkeypatch.setattr(listing, "_STEPS_BEFORE_SAMPLING", 1)
    copies = {1 << 100 * i: 1 for i in range(13)}
    assert len(Lister(2**13, 10**6).chosen(copies, 0, 13)) == 2**13
    with pytest.raises(Refused, match="drawn"):
        Lister(2**13, 10**6).chosen({1 << 100 * i: 1 for i in range(30)}, 0, 30)


def test_too_many_sums_are_refused_before_they_are_listed():
    with pytest.raises(Refused, match="12 weights, from 66 distinct ones, are more than 1,048,576"):
        sumset.sumset_encoding(problem := tour(12), problem.sums(), budget=2**19)
    with pytest.raises(Refused, match="more than 16,384"):
        doubling.solve(doubling.MinPlusConvolution([3**i for i in range(200)]), "sumset")


def test_the_points_follow_the_sumset_and_analyze_shows_them():
    problem = tour(7, size=5)
    paper = doubling.solve(problem, "sumset", bounds="paper")
    assert paper.encoded_range == len(iterated_sumset(problem.values, 7)) == 330
    tight = doubling.solve(problem, "sumset")
    assert tight.value == paper.value and tight.details["points"] < 330
    assert analyze(problem).ranges["sumset"] == tight.encoded_range
    assert "  sumset            the sums of 12 weights" in str(analyze(tour(12)))


@pytest.mark.parametrize("most", [9, 10**12])
def test_terms_that_share_a_point_are_parted(most):
    rng = random.Random(most)
    exponents = sorted({big(rng) for _ in range(150)})
    counts = [rng.choice([0, most, rng.randint(1, most)]) for _ in exponents]
    fields = []

    def evaluate(field):
        fields.append(field)
        nodes = [pow(field.root, e, field.prime) for e in exponents]
        powers = np.array([field.powers(node, field.points) for node in nodes], dtype=object)
        return (np.array(counts, dtype=object) @ powers % field.prime).astype(np.int64)

    terms = Sparse(exponents, start=128).count(evaluate, most, total=sum(counts))
    assert fields[0].prime == 127 < len(exponents) and fields[-1].points < fields[0].points
    assert dict(zip(terms.positions, terms.counts, strict=True)) == {
        at: count for at, count in enumerate(counts) if count
    }
    for position in terms.positions[:10]:
        field, factors = terms.isolate(position)
        assert evaluate(field) @ factors % field.prime == counts[position] % field.prime != 0


@pytest.mark.parametrize("name", [name for name in BUILDERS if name != "apsp"])
def test_a_small_prime_changes_no_answer(monkeypatch, name):
    monkeypatch.setattr(sumset, "Sparse", partial(Sparse, start=2000 if name == "steiner" else 60))
    counts = get_algorithm(name, SOLVERS["sumset"].algorithms(name)[0]).counts
    for case in cases(name, sizes=(3, 6), seed=1):
        solution = doubling.solve(case.problem, "sumset", polynomial=counts)
        assert solution.value == case.optimum, case
        assert not counts or solution.polynomial == case.polynomial, case


def test_convolution_witnesses_by_isolation_alone(monkeypatch):
    monkeypatch.setattr(witnesses, "_STEPS_A_PRODUCT", 0)
    rng = random.Random(0)
    problem = doubling.MinPlusConvolution(rng.choices([big(rng) for _ in range(5)], k=70))
    assert doubling.solve(problem, "sumset").value == doubling.solve(problem).value


@pytest.mark.parametrize("size", [1, 31, 32, 33, 64, 65, 129, 300])
@pytest.mark.parametrize("prime", [307, (1 << 29) - 3])
def test_the_coefficients_come_back_at_every_depth_of_the_tree(monkeypatch, size, prime):
    monkeypatch.setattr(vandermonde, "_DIRECT", 64)
    rng = random.Random(size)
    nodes, terms = rng.sample(range(1, prime), size), rng.choices(range(prime), k=size)
    values = [
        sum(term * pow(node, t, prime) for term, node in zip(terms, nodes, strict=True)) % prime
        for t in range(size)
    ]
    assert vandermonde.Vandermonde(np.array(nodes), prime).solve(np.array(values)).tolist() == terms


def test_an_algorithm_that_cannot_take_it_says_why():
    with pytest.raises(Refused, match=r"only in GF\(2\^16\).*it can run inclusion-exclusion"):
        doubling.solve(tour(5), "sumset", "bjorklund")
    with pytest.raises(Refused, match="cannot run repeated-squaring: it adds up the minima"):
        doubling.solve(doubling.APSP(nx.path_graph(3)), "sumset")


def test_a_plug_in_has_to_declare_it():
    def only_tour(problem, encoding, context):
        return {sum(encoding.exponents): 1}

    graph = nx.Graph([(0, 1, {"weight": 10**40}), (1, 2, {"weight": -7}), (0, 2, {"weight": 2})])
    mine = partial(Algorithm, "tsp", "mine", "algebraic", only_tour)
    with pytest.raises(Refused, match="does not declare sumset=True"):
        doubling.solve(TSP(graph), "sumset", mine())
    assert doubling.solve(TSP(graph), "sumset", mine(sumset=True)).value == 10**40 - 5


def test_sums_that_no_one_prime_parts_are_refused():
    rng = random.Random(1)
    values = [1, *(rng.getrandbits(40) << 64 for _ in range(60))]
    with pytest.raises(doubling.Refused, match="none of 500 primes separates these 1,891 sums"):
        doubling.solve(doubling.MinPlusConvolution((values * 99)[:4096]), "sumset")
