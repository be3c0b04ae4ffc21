"""The guarantee of `scaled`, on weights of any spread."""

import random
from fractions import Fraction

import networkx as nx
import pytest

import doubling
from doubling import InputError, MaxCut, Refused
from generators import generate
from tests.solvers.cases import BUILDERS
from tests.solvers.oracles import Case


@pytest.mark.parametrize("name", ["tsp", "maxcut", "clique", "steiner"])
@pytest.mark.parametrize("epsilon", [2, 0.25, 0.02])
def test_the_guarantee_holds_at_any_spread(name, epsilon):
    inexact = 0
    for seed in range(80):
        rng = random.Random(f"{name} {seed}")
        lengths = [rng.randrange(rng.choice([12, 3000])) + 1 for _ in range(rng.randint(1, 4))]
        palette = [rng.getrandbits(rng.choice(lengths)) for _ in range(12)]
        case = Case(name, BUILDERS[name](rng, rng.randint(4, 7), palette), "spread")
        solution = doubling.solve(case.problem, "scaled", epsilon=epsilon)
        assert (solution.value is None) == (case.optimum is None), case
        if case.optimum is not None:
            low, high = sorted([solution.value, case.optimum])
            assert high <= (1 + Fraction(str(epsilon))) * low, case
            assert low == high or "proved" not in solution.message
            inexact += low < high
        assert solution.details["runs"] <= 15
    assert inexact or epsilon < 1


@pytest.mark.parametrize("bits", [30, 3000])
def test_the_range_follows_epsilon_and_not_the_weights(bits):
    problem = generate({"type": "tsp", "n": 6}, {"type": "uniform", "bits": bits}, 0).problem
    for epsilon in 0.1, 0.01:
        size = doubling.solve(problem, "scaled", epsilon=epsilon).encoded_range
        assert 6 / epsilon < size < 4 * 6**2 / epsilon


def test_decimals_and_no_witness():
    problem = MaxCut(nx.Graph([(0, 1, {"weight": "0.25"}), (1, 2, {"weight": "1/3"})]))
    solution = doubling.solve(problem, "scaled", witness=False)
    assert (solution.value, solution.witness) == (Fraction(7, 12), None)


def test_what_it_does_not_take():
    with pytest.raises(Refused, match="no negative weight, and the least is -2"):
        doubling.solve(MaxCut(nx.Graph([(0, 1, {"weight": -2})])), "scaled")
    with pytest.raises(Refused, match="many outputs"):
        doubling.solve(doubling.MinPlusConvolution([1]), "scaled")
    for keywords in {"polynomial": True}, {"epsilon": 0}, {"epsilon": float("nan")}:
        with pytest.raises(InputError):
            doubling.solve(MaxCut.examples()[0], "scaled", **keywords)


def test_a_monte_carlo_run_proves_nothing():
    problem = doubling.TSP.examples()[0]
    assert "proved" in doubling.solve(problem, "scaled").message
    assert "proved" not in doubling.solve(problem, "scaled", "bjorklund").message
